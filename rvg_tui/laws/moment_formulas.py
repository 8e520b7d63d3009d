"""Formulas for a family's moments, where SciPy's cancel, overflow, or call an infinite one undefined."""

import math
from collections.abc import Callable

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.laws.law import Moments, pooled_moments
from rvg_tui.laws.no_exact_distribution import NO_MOMENTS


def power_tail_moments(index: float, *formulas: Callable[[], float]) -> Moments:
    """The mean, sd, skewness and kurtosis where P(X > x) falls like x^−index, so that higher ones diverge."""
    mean, sd, skewness, kurtosis = (
        formula() if order < index else math.inf for order, formula in enumerate(formulas, 1)
    )
    return Moments(mean, sd, skewness, kurtosis) if index > 2 else Moments(mean, sd, math.nan, math.nan)


def moments_from_logs(log_power: Callable[[int], float], index: float = math.inf) -> Moments:
    """From ln E[X^k], by ratios to powers of the mean, which do not overflow."""

    def r(k: int) -> float:
        return math.expm1(log_power(k) - k * log_power(1))

    return power_tail_moments(
        index,
        lambda: math.exp(log_power(1)),
        lambda: math.exp(log_power(1)) * math.sqrt(r(2)),
        lambda: (r(3) - 3 * r(2)) / r(2) ** 1.5,
        lambda: (r(4) - 4 * r(3) + 6 * r(2)) / r(2) ** 2 - 3,
    )


def weighted_moments(values: Array, weights: Array) -> Moments:
    """Of a sum over counts, or of an integral by the trapezoid rule, which is exact for a smooth bump."""
    zeros = np.zeros(len(values))
    return pooled_moments(weights / weights.sum(), values, zeros, zeros, zeros)


def affine_moments(moments: Moments, location: float, scale: float) -> Moments:
    """Of location + scale·X. A negative scale reflects it."""
    if moments is NO_MOMENTS:
        return NO_MOMENTS
    skewness = moments.skewness * math.copysign(1, scale) + 0.0  # adding zero turns -0.0 into 0.0
    return Moments(location + scale * moments.mean, abs(scale) * moments.sd, skewness, moments.kurtosis)
