"""The shapes of Johnson's families, in which a + b·Y is standard normal for an increasing Y = g(X)."""

import math

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.distributions.estimators.estimator import at_edge
from rvg_tui.distributions.parameters.scalars import Positive, Real

A = Real("a", "Shape a", 1, "above 0 it moves the mass left", -20, 20, symbols=("gamma", "γ", "alpha1"))
B = Positive(
    "b", "Shape b", 1.5, "the larger, the nearer to a normal", 0.2, 100, symbols=("delta", "δ", "alpha2")
)


def normal_log_likelihood(y: Array) -> float:
    """The mean for the values of Y at the best shapes, less a constant."""
    a, b = _estimate_shapes(y)
    return math.log(b) - np.square(a + b * y).mean() / 2


def shapes(y: Array) -> dict[str, float]:
    found = zip((A, B), _estimate_shapes(y), strict=True)
    return {
        each.name: at_edge(each.name, value) if _near_a_bound(each, value) else value for each, value in found
    }


def _near_a_bound(parameter: Real, value: float) -> bool:
    return any(math.isclose(value, end, rel_tol=0.01) for end in (parameter.low, parameter.high))


def _estimate_shapes(y: Array) -> tuple[float, float]:
    b = np.clip(1 / y.std(), B.low, B.high)
    return np.clip(-b * y.mean(), A.low, A.high), b
