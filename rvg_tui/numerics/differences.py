"""The gradient and the Hessian at the origin, by central differences."""

from collections.abc import Callable
from itertools import combinations

import numpy as np

from rvg_tui.basics.arrays import Array

# A curvature this small beside the largest is mostly the error of the differences.
_ILL_CONDITIONED = 1e-3
_PASSES = 3


def gradient(function: Callable[[Array], float], dimensions: int, step: float) -> Array:
    return np.array([function(move) - function(-move) for move in step * np.eye(dimensions)]) / (2 * step)


def hessian(function: Callable[[Array], float], dimensions: int, step: float) -> Array:
    """`step` suits a curvature near 1. A narrow valley is measured again along its own principal axes."""
    centre, basis = function(np.zeros(dimensions)), np.eye(dimensions)

    def curvature(direction: Array) -> float:
        return (function(step * direction) + function(-step * direction) - 2 * centre) / step**2

    for _ in range(_PASSES):
        found, back = np.diag([curvature(each) for each in basis]), np.linalg.inv(basis)
        for i, j in combinations(range(dimensions), 2):
            found[i, j] = found[j, i] = (curvature(basis[i] + basis[j]) - found[i, i] - found[j, j]) / 2
        if not np.isfinite(found).all():
            break
        sizes, directions = np.linalg.eigh(found)
        if not sizes[-1] > 0 or sizes[0] > _ILL_CONDITIONED * sizes[-1]:
            break
        basis = (directions / np.sqrt(np.maximum(np.abs(sizes), _ILL_CONDITIONED**2 * sizes[-1]))).T @ basis
    return back @ found @ back.T
