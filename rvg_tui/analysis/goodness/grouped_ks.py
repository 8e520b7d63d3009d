"""The Kolmogorov–Smirnov test for grouped data, whose empirical CDF is known only at the cells' edges."""

import math
from functools import partial

import numpy as np

from rvg_tui.analysis.cumulative_counts import CumulativeCounts
from rvg_tui.analysis.goodness.edf_tests import ks_p_value
from rvg_tui.analysis.goodness.results import Gap, Result
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.lazy import special
from rvg_tui.laws.law import Law

_MOST_EDGES = 200
# Below this the exact p-value is lost in rounding, and the continuous one stands, as it is never smaller.
_LEAST_EXACT_P = 1e-8
# Past this size the counts are as good as normal, and those of this size stand in for them.
_LARGEST_SIZE = 100_000
# Taken off the band, so that a distance equal to the data's counts however it was rounded.
_COUNT_ROUNDING = 1e-7


def edges_for(law: Law, counts: CumulativeCounts, step: float, most: int = _MOST_EDGES) -> Array:
    """Edges of about equal probability, each moved to the nearest place between two rounded values."""
    edges = law.quantile(np.arange(1, most) / most)
    if step and len(counts.points):
        origin = counts.points[0]
        edges = origin + (np.floor((edges - origin) / step) + 0.5) * step
    else:
        edges = np.concatenate([edges, counts.interval_ends])
    edges = np.unique(edges[np.isfinite(edges)])
    return edges[~counts.splits(edges)]


def kolmogorov_smirnov_at(edges: Array, law: Law, counts: CumulativeCounts) -> tuple[Result, Gap]:
    size, theory = counts.size, law.cdf(edges)
    sample = counts.at_most(edges) / size
    widest = int(np.abs(sample - theory).argmax())
    distance = float(abs(sample[widest] - theory[widest]))
    p_value, critical = _p_value(theory, size, distance), partial(_critical_value, theory, size)
    result = Result("kolmogorov-smirnov", distance, p_value, critical=critical, basis="at the cells' edges")
    return result, Gap(edges[widest], sample[widest], theory[widest])


def _p_value(cdf: Array, size: int, distance: float) -> float:
    """The probability that D is at least `distance`.

    A multinomial is a set of independent Poisson counts, given their total. So carry the Poisson probability
    of each running count that has stayed inside the band, from edge to edge.
    """
    if size > _LARGEST_SIZE:
        size, distance = _LARGEST_SIZE, distance * math.sqrt(size / _LARGEST_SIZE)
    if (bound := ks_p_value(min(distance, 1), size)) < _LEAST_EXACT_P:
        return bound
    band = size * distance - _COUNT_ROUNDING
    probabilities, first, reached = np.ones(1), 0, 0.0
    for level in [*cdf[(cdf > 0) & (cdf < 1)].tolist(), 1.0]:
        low, high = max(0, math.ceil(size * level - band)), min(size, math.floor(size * level + band))
        low, high = (size, size) if level == 1 else (low, high)
        if high < low:
            return 1.0
        mean = size * max(level - reached, 0)
        reach = 9 * math.sqrt(mean) + 20
        jumps = np.arange(max(0, int(mean - reach)), int(mean + reach))
        spread = np.convolve(probabilities, _poisson_pmf(jumps, mean))
        places = np.arange(low, high + 1) - first - jumps[0]
        probabilities = spread.take(places, mode="clip") * ((places >= 0) & (places < len(spread)))
        first, reached = low, level
    return float(np.clip(1 - probabilities[0] / _poisson_pmf(np.array(size), size), 0, 1))


def _poisson_pmf(counts: Array, mean: float) -> Array:
    return np.exp(special.xlogy(counts, mean) - mean - special.gammaln(counts + 1))


def _critical_value(cdf: Array, size: int, alpha: float) -> float:
    low, high = 0.0, math.sqrt(math.log(2 / alpha) / (2 * size))  # Dvoretzky, Kiefer and Wolfowitz
    for _ in range(11):
        middle = (low + high) / 2
        low, high = (middle, high) if _p_value(cdf, size, middle) > alpha else (low, middle)
    return high
