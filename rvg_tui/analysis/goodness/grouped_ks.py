"""Kolmogorov–Smirnov at fixed edges, for data whose CDF is known only there: rounded or censored ones."""

import math
from functools import partial

import numpy as np

from rvg_tui.analysis.cumulative_counts import Counted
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


def edges_for(law: Law, counted: Counted, step: float, most: int = _MOST_EDGES) -> Array:
    """Edges of about equal probability, each moved to the nearest place between two rounded values."""
    edges = law.quantile(np.arange(1, most) / most)
    if step and len(counted.points):
        origin = counted.points[0]
        edges = origin + (np.floor((edges - origin) / step) + 0.5) * step
    else:
        edges = np.concatenate([edges, counted.wide_ends])
    edges = np.unique(edges[np.isfinite(edges)])
    return edges[~counted.splits(edges)]


def kolmogorov_smirnov_at(edges: Array, law: Law, counted: Counted) -> tuple[Result, Gap]:
    size, theory = counted.size, law.cdf(edges)
    sample = counted.at_most(edges) / size
    widest = int(np.abs(sample - theory).argmax())
    distance = float(abs(sample[widest] - theory[widest]))
    p_value, critical = _p_value(theory, size, distance), partial(_critical, theory, size)
    result = Result("kolmogorov-smirnov", distance, p_value, critical=critical, basis="at the cells' edges")
    return result, Gap(edges[widest], sample[widest], theory[widest])


def _p_value(cdf: Array, size: int, distance: float) -> float:
    """The chance of a gap as wide at some edge.

    A multinomial is a set of independent Poisson counts, given their total. So carry the Poisson chance of
    each running count that has stayed inside the band, from edge to edge.
    """
    if size > _LARGEST_SIZE:
        size, distance = _LARGEST_SIZE, distance * math.sqrt(size / _LARGEST_SIZE)
    if (bound := ks_p_value(min(distance, 1), size)) < _LEAST_EXACT_P:
        return bound
    band = size * distance - 1e-7  # a gap as wide counts, however it was rounded
    chances, first, reached = np.ones(1), 0, 0.0
    for height in [*cdf[(cdf > 0) & (cdf < 1)].tolist(), 1.0]:
        low, high = max(0, math.ceil(size * height - band)), min(size, math.floor(size * height + band))
        low, high = (size, size) if height == 1 else (low, high)
        if high < low:
            return 1.0
        mean = size * max(height - reached, 0)
        reach = 9 * math.sqrt(mean) + 20
        jumps = np.arange(max(0, int(mean - reach)), int(mean + reach))
        spread = np.convolve(chances, _poisson(jumps, mean))
        places = np.arange(low, high + 1) - first - jumps[0]
        chances = spread.take(places, mode="clip") * ((places >= 0) & (places < len(spread)))
        first, reached = low, height
    return float(np.clip(1 - chances[0] / _poisson(np.array(size), size), 0, 1))


def _poisson(counts: Array, mean: float) -> Array:
    return np.exp(special.xlogy(counts, mean) - mean - special.gammaln(counts + 1))


def _critical(cdf: Array, size: int, alpha: float) -> float:
    low, high = 0.0, math.sqrt(math.log(2 / alpha) / (2 * size))  # Dvoretzky, Kiefer and Wolfowitz
    for _ in range(11):
        middle = (low + high) / 2
        low, high = (middle, high) if _p_value(cdf, size, middle) > alpha else (low, middle)
    return high
