"""Formulas for moments: of affine maps, sums and mixtures, and of families for which SciPy's fail."""

import math
from collections.abc import Callable, Sequence
from dataclasses import astuple

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.laws.law import Moments
from rvg_tui.laws.no_exact_distribution import NO_MOMENTS

_SYMMETRY = 1e-13  # relative: what rounding leaves of a mean or skewness that is 0
_NO_SPREAD = np.zeros(1)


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
    return pooled_moments(weights / weights.sum(), values)


def affine_moments(moments: Moments, location: float, scale: float) -> Moments:
    """Of location + scale·X. A negative scale reflects it."""
    if moments is NO_MOMENTS:
        return NO_MOMENTS
    skewness = moments.skewness * math.copysign(1, scale) + 0.0  # adding zero turns -0.0 into 0.0
    return Moments(location + scale * moments.mean, abs(scale) * moments.sd, skewness, moments.kurtosis)


def moments_of_sum(parts: Sequence[Moments], counts: Sequence[int]) -> Moments:
    """Cumulants add."""
    if any(part is NO_MOMENTS for part in parts):
        return NO_MOMENTS
    means, sds, skews, kurtoses = np.array([astuple(part) for part in parts]).T
    with np.errstate(all="ignore"):
        mean, unit = float(means @ counts), float(sds.max())
        if not math.isfinite(mean) or not 0 < unit < math.inf:
            return Moments(mean, unit if math.isfinite(mean) else abs(mean), math.nan, math.nan)
        sd = unit * math.sqrt((sds / unit) ** 2 @ counts)
        third = np.where(sds > 0, np.where(np.isfinite(skews), skews * (sds / sd) ** 3, skews), 0)
        fourth = np.where(sds > 0, np.where(np.isfinite(kurtoses), kurtoses * (sds / sd) ** 4, kurtoses), 0)
        return Moments(mean, sd, float(third @ counts), float(fourth @ counts))


def moments_of_mixture(weights: Array, parts: Sequence[Moments]) -> Moments:
    if any(part is NO_MOMENTS for part in parts):
        return NO_MOMENTS
    return pooled_moments(weights, *np.array([astuple(part) for part in parts]).T)


def pooled_moments(
    weights: Array,
    means: Array,
    sds: Array = _NO_SPREAD,
    skews: Array | float = 0,
    kurtoses: Array | float = 0,
) -> Moments:
    """The moments of a mixture, from those of its components. Without `sds`, those are single values."""
    if not np.isfinite(means).all():
        mean = float(weights @ means)
        return Moments(mean, abs(mean), math.nan, math.nan)
    # Measured from the heaviest component, so that a light one far away costs no digits.
    origin = means[weights.argmax()]
    shift = weights @ (means - origin)
    mean, gaps = float(origin + shift), means - origin - shift
    unit = max(np.abs(gaps).max(), sds.max())  # keeps fourth powers from overflowing
    if not 0 < unit < math.inf:
        return Moments(mean, float(unit), math.nan, math.nan)
    d, s = gaps / unit, sds / unit
    # A moment that diverges does so however narrow its component; a point mass has none.
    third = np.where(sds > 0, np.where(np.isfinite(skews), skews * s**3, skews), 0)
    fourth = np.where(sds > 0, np.where(np.isfinite(kurtoses), (kurtoses + 3) * s**4, kurtoses), 0)
    m2 = weights @ (d**2 + s**2)
    m3 = weights @ (d**3 + 3 * d * s**2 + third)
    m4 = math.inf if np.isinf(fourth).any() else weights @ (d**4 + 6 * (d * s) ** 2 + 4 * d * third + fourth)
    sd, skewness = float(unit * np.sqrt(m2)), float(m3 / m2 / np.sqrt(m2))
    mean = 0.0 if abs(mean) < _SYMMETRY * (weights @ np.abs(means)) else mean
    return Moments(mean, sd, 0.0 if abs(skewness) < _SYMMETRY else skewness, float(m4 / m2 / m2 - 3))
