"""One statistical test for any sample and any law.

The line is cut at quantiles, far into both tails. The count below each cut, the count between
neighbouring cuts, and the count of successive pairs that both fall below a cut are each exactly
binomial, whether the law is continuous, discrete or both. The smallest of their p-values, times
their number, is a p-value for the whole (Bonferroni) that needs no approximation.
"""

from functools import lru_cache

import numpy as np
from scipy import stats

from tests.support.scipy_laws import projected_laws, projections, scipy_law

_TAIL = np.array([1e-6, 1e-5, 1e-4, 1e-3, 0.003, 0.01, 0.03])
LEVELS = np.concatenate([_TAIL, np.linspace(0.05, 0.95, 19), 1 - _TAIL[::-1]])


def cuts(law):
    """Quantiles, moved off the last few doubles beside 0 and 1, where a pole's values are rounded."""
    with np.errstate(all="ignore"):
        points = np.asarray(law.ppf(LEVELS), dtype=float)
    beside_one = (np.abs(1 - points) < 1e-12) & (
        law.cdf(np.array([1 - 1e-16])) > law.cdf(np.array([1 - 1e-12]))
    )
    points = np.where(beside_one, 1 - 1e-12, np.where(np.abs(points) < 1e-290, 1e-290, points))
    return np.unique([*points, points.min() - 1])


def are_quantiles(model, x, levels):
    """Whether SciPy's CDF reaches each level at each x, give or take rounding."""
    law, rounding = scipy_law(model), 4 * np.spacing(np.abs(x)) + (1e-9 if model.law.discrete else 1e-290)
    with np.errstate(all="ignore"):
        return (law.cdf(x - rounding) - 1e-7 <= levels) & (levels <= law.cdf(x + rounding) + 1e-7)


def p_value(model, values):
    """The chance that a sample from the model is as far off as these values, or a bound above it."""
    tables = [
        _counts(sample, *cut) for sample, cut in zip(projections(model, values), _cdfs(model), strict=True)
    ]
    counts, sizes, chances = np.concatenate(tables, axis=1)
    chances = np.clip(chances, 0, 1)
    tails = np.minimum(stats.binom.cdf(counts, sizes, chances), stats.binom.sf(counts - 1, sizes, chances))
    return 2 * tails.min() * len(tails)


@lru_cache(256)
def _cdfs(model):
    """For each projection, its cuts and the CDF there."""
    laws = projected_laws(model)
    with np.errstate(all="ignore"):
        return [(points, law.cdf(points)) for law, points in zip(laws, map(cuts, laws), strict=True)]


def _counts(values, points, cdf):
    """Three rows: each count, its number of trials and its chance."""
    below = np.searchsorted(np.sort(values), points, side="right")
    larger_of_pair = np.maximum(values[0:-1:2], values[1::2])
    pairs_below = np.searchsorted(np.sort(larger_of_pair), points, side="right")
    binomials = [
        (below, len(values), cdf),
        (np.diff(below), len(values), np.diff(cdf)),
        (pairs_below, len(larger_of_pair), cdf**2),
    ]
    return np.concatenate([np.broadcast_arrays(*each) for each in binomials], axis=1)
