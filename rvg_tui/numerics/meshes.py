"""Geometric meshes, which resolve a function at every scale beside a point, and the cutting of cells."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from rvg_tui.basics.arrays import Array

# Distances run from 2^−1000 to 2^1000, which leaves doubles some room at both ends.
_OCTAVES = 1000
SHORTEST = 2.0**-_OCTAVES
# Keeps a gap at 0 clear of the subnormal numbers.
LEAST_GAP = 1e-305
_POWERS = np.ldexp(1.0, np.arange(-_OCTAVES, _OCTAVES + 1))
# Below the first a double is about to lose digits, and above the second a sum is about to overflow.
NEAR_UNDERFLOW, NEAR_OVERFLOW = 1e-290, 1e300
# Few brackets are best searched in a few fine steps, and many in many coarse ones.
_FINE, _COARSE, _FEW = np.linspace(0, 1, 129), np.linspace(0, 1, 9), 50
MOST_GRID_STEPS = 32
_ZOOMS, _ZOOM_POINTS = 12, 65  # each narrows a bracket 32 times, so to the last bit


@dataclass(frozen=True)
class GeometricMesh:
    """Points on one side (±1) of `origin`, each twice as far from it as the last, up to `length` from it."""

    origin: float
    side: int
    length: float
    distances: Array

    @property
    def points(self) -> Array:
        return self.origin + self.side * self.distances

    @property
    def infinite(self) -> bool:
        return math.isinf(self.length)


def geometric_meshes(breakpoints: Array, low: float, high: float) -> list[GeometricMesh]:
    """Meshes that cover the range, from left to right. The sorted breakpoints include its finite ends."""
    spans = [(breakpoints[0], -1, math.inf)] if math.isinf(low) else []
    for left, right in pairwise(breakpoints):
        spans += [(left, 1, (right - left) / 2), (right, -1, (right - left) / 2)]
    spans += [(breakpoints[-1], 1, math.inf)] if math.isinf(high) else []
    return [
        GeometricMesh(
            float(origin), side, length, _POWERS[slice(*_POWERS.searchsorted([math.ulp(origin), length]))]
        )
        for origin, side, length in spans
    ]


def evaluate_on(meshes: list[GeometricMesh], function: Callable[[Array], Array]) -> list[Array]:
    """The function's values on each mesh, from one call."""
    values = function(np.concatenate([mesh.points for mesh in meshes]))
    return np.split(values, np.cumsum([len(mesh.distances) for mesh in meshes])[:-1])


def subdivide(left: Array, right: Array, pieces: Array) -> tuple[Array, Array]:
    """Each cell cut into its number of equal pieces, less any that rounding leaves empty."""
    cell = np.repeat(np.arange(len(left)), pieces)
    rank = np.arange(len(cell)) - (np.cumsum(pieces) - pieces)[cell]
    start, step = left[cell], ((right - left) / pieces)[cell]
    lefts = start + step * rank
    rights = np.where(rank + 1 == pieces[cell], right[cell], start + step * (rank + 1))
    return lefts[lefts < rights], rights[lefts < rights]


def refine_mesh(edges: Array, pieces: int) -> Array:
    """The edges, with each interval cut into equal pieces.

    `subdivide` divides the width before it multiplies, and this after. They round differently, and
    seeded variates depend on both.
    """
    inner = edges[:-1, None] + np.diff(edges)[:, None] * (np.arange(pieces) / pieces)
    return np.unique(np.append(inner, edges[-1]))


def spacing(left: Array, right: Array, *, outward: bool = False) -> Array:
    """The widest gap between doubles in each interval. An interval no wider cannot be cut.

    `outward` counts the gap just past the larger end, which is twice as wide at a power of 2. A formula's
    table counts it and a typed function's does not, and seeded variates depend on both.
    """
    largest = np.maximum(np.abs(left), np.abs(right))
    if outward:
        return np.maximum(np.spacing(largest), LEAST_GAP)
    return np.maximum(np.spacing(np.nextafter(largest, 0)), SHORTEST)


def move_inside(x: Array) -> Array:
    """Rows of points across cells, moved off the cells' ends, where a function may jump or be undefined."""
    return np.minimum(np.maximum(x, np.nextafter(x[0], np.inf)), np.nextafter(x[-1], -np.inf))


def find_maxima(
    function: Callable[[Array], Array], left: Array, right: Array, tolerance: float = -1
) -> Array:
    """The maximum in each bracket, by nested grids: to one double, or until f varies by `tolerance`."""
    rows = np.arange(len(left))
    for _ in range(MOST_GRID_STEPS):
        x, y = sample_brackets(function, left, right)
        best = np.where(np.isnan(y), -np.inf, y).argmax(axis=1)
        before, after = np.maximum(best - 1, 0), np.minimum(best + 1, x.shape[1] - 1)
        left, right = x[rows, before], x[rows, after]
        flat = y[rows, best] - np.minimum(y[rows, before], y[rows, after]) <= tolerance
        if np.all(flat | (right - left <= spacing(left, right))):
            break
    return x[rows, best]


def find_extrema(function: Callable[[Array], Array], left: Array, right: Array, signs: Array) -> Array:
    """The maximum of sign·f in each bracket, by a fixed number of nested grids.

    `find_maxima` would end on another double of a flat top, and seeded variates depend on both.
    """
    rows = np.arange(len(left))
    for _ in range(_ZOOMS if len(left) else 0):
        x = left[:, None] + (right - left)[:, None] * np.linspace(0, 1, _ZOOM_POINTS)
        heights = np.nan_to_num(function(x) * signs[:, None], nan=-math.inf)
        best = heights.argmax(axis=1).clip(1, _ZOOM_POINTS - 2)
        left, right = x[rows, best - 1], x[rows, best + 1]
    return left + (right - left) / 2


def sample_brackets(function: Callable[[Array], Array], left: Array, right: Array) -> tuple[Array, Array]:
    """A row of equally spaced points across each bracket, and the function there."""
    x = left[:, None] + (right - left)[:, None] * (_FINE if len(left) <= _FEW else _COARSE)
    x[:, -1] = right
    return x, function(x.ravel()).reshape(x.shape)
