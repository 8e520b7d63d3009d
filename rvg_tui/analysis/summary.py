"""Summary statistics of a sample, beside their theoretical values."""

import math
from typing import NamedTuple

import numpy as np

from rvg_tui.basics.arrays import Array, block_slices
from rvg_tui.laws.law import Law, Moments, zero_if_noise
from rvg_tui.laws.no_exact_distribution import NO_MOMENTS

# Values that span less than this count as equal, since dividing by their range could overflow.
LEAST_SPREAD = 1e-290


class Statistic(NamedTuple):
    sample: float
    theory: float


class KeyQuantiles(NamedTuple):
    """The theoretical quantiles that the summary and the histogram need, kept since they can be slow."""

    least: float
    low: float
    q1: float
    median: float
    q3: float
    high: float
    most: float


def key_quantiles(law: Law) -> KeyQuantiles:
    levels = np.array([0.001, 0.05, 0.25, 0.5, 0.75, 0.95, 0.999])
    return KeyQuantiles(*zero_if_noise(law, levels, law.quantile(levels)).tolist())


def moments_are_incomplete(law: Law) -> bool:
    """Whether the first moment that is NaN has a value, finite or not, which could not be worked out.

    Only an odd moment can be undefined while those before it are finite, and only with two unbounded tails.
    """
    moments = law.moments
    in_order = moments.mean, moments.sd, moments.skewness, moments.kurtosis
    order = next((order for order, each in enumerate(in_order, 1) if not math.isfinite(each)), None)
    if order is None or math.isinf(in_order[order - 1]) or moments.sd == 0:
        return False
    return moments is NO_MOMENTS or order % 2 == 0 or not all(map(math.isinf, law.support))


def sample_quantiles(ordered: Array, q: Array) -> Array:
    """Linear between order statistics, which is the default of both R and NumPy."""
    position = q * (len(ordered) - 1)
    before = position.astype(np.intp)
    return ordered[before] + (position - before) * (ordered.take(before + 1, mode="clip") - ordered[before])


def sample_quartiles(ordered: Array) -> list[float]:
    """The lower and the upper."""
    return sample_quantiles(ordered, np.array([0.25, 0.75])).tolist()


def sample_moments(ordered: Array) -> Moments:
    """The sd divides by n − 1; skewness and kurtosis are the plain moment ratios, as in SciPy."""
    size, centre = len(ordered), float(ordered[len(ordered) // 2])
    if ordered[0] == ordered[-1]:
        return Moments(centre, 0 if size > 1 else math.nan, math.nan, math.nan)
    # Centring keeps the digits of values near 1e15, and scaling keeps fourth powers finite.
    unit = math.ldexp(1, math.frexp(ordered[-1] - ordered[0])[1])
    sums = np.zeros(4)
    for block in block_slices(size):
        d = (ordered[block] - centre) / unit
        squares = d * d
        sums += d.sum(), squares.sum(), (squares * d).sum(), (squares * squares).sum()
    r1, r2, r3, r4 = (sums / size).tolist()
    m2 = r2 - r1**2
    m3 = r3 - 3 * r1 * r2 + 2 * r1**3
    m4 = r4 - 4 * r1 * r3 + 6 * r1**2 * r2 - 3 * r1**4
    return Moments(centre + unit * r1, unit * math.sqrt(m2 * size / (size - 1)), m3 / m2**1.5, m4 / m2**2 - 3)
