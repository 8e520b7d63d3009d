"""95% confidence intervals for a proportion and for quantiles. Each covers at least 95% at any size."""

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.lazy import special, stats

_TAIL = 0.025


def proportion_interval(hits: int, trials: int) -> tuple[float, float]:
    """Clopper and Pearson's, which keeps a width at 0 and at 1."""
    misses = trials - hits
    low = special.betaincinv(hits, misses + 1, _TAIL) if hits else 0
    return float(low), float(special.betaincinv(hits + 1, misses, 1 - _TAIL) if misses else 1)


def quantile_intervals(ordered: Array, levels: Array) -> Array:
    """A row for each level: the number of values below a quantile is binomial, so two of them bracket it.

    An end is infinite where the sample is too small to bound the quantile.
    """
    ranks = stats.binom.ppf([_TAIL, 1 - _TAIL], len(ordered), levels[:, None]).astype(int) - [1, 0]
    ends = ordered.take(ranks, mode="clip")
    return np.where(ranks < 0, -np.inf, np.where(ranks < len(ordered), ends, np.inf))
