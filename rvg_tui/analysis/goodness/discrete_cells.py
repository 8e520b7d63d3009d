"""Chi-square cells for a discrete distribution, and the tests on their counts."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from rvg_tui.analysis.goodness.results import ChiSquareTable, Result, pearson
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.lazy import special, stats
from rvg_tui.laws.law import Law
from rvg_tui.sources.pcg64 import Pcg64

LEAST_EXPECTED = 5
# Keeps rounding error from putting a count or a statistic below a bound that it equals.
ROUNDING_ALLOWANCE = 1 - 1e-9
_MOST_SINGLE_VALUES = 200
# Below this size the statistic takes too few values for the chi-square approximation, so it is simulated.
_SIMULATE_BELOW = 50
_SIMULATIONS = 39_999


def equal_cell_count(size: int) -> int:
    """Moore's (1986) 2·n^0.4 cells, with at least 5 expected in each."""
    return min(size // LEAST_EXPECTED, math.ceil(2 * size**0.4), 100)


@dataclass(frozen=True, eq=False)
class DiscreteCells:
    """Cell i holds cuts[i − 1] < x ≤ cuts[i]. They depend on the distribution and n, not the data."""

    cuts: Array
    probabilities: Array
    size: int

    @property
    def expected(self) -> Array:
        return self.size * self.probabilities

    def chi_square(self, table: ChiSquareTable, estimated: int) -> Result:
        result = table.chi_square(estimated)
        if estimated or self.size >= _SIMULATE_BELOW or len(self.cuts) == 1:
            return result
        as_large = int((self._null_statistics >= result.statistic * ROUNDING_ALLOWANCE).sum())
        p_value = (as_large + 1) / (_SIMULATIONS + 1)
        p_value = p_value if as_large else min(p_value, result.p_value)
        return replace(result, p_value=p_value, critical=self._simulated_critical, basis="simulated")

    def exact_binomial(self, observed: Array) -> Result:
        """For two cells. The statistic is the count in the upper one."""
        rare = int(self.probabilities.argmin())
        chance = float(self.probabilities[rare])
        p_value = stats.binomtest(int(observed[rare]), self.size, chance).pvalue
        least_p = chance**self.size * (2 if chance == 0.5 else 1)
        return Result("exact-binomial", int(observed[1]), float(p_value), basis="exact", least_p=least_p)

    def probability_of(self, observed: Array) -> float:
        """The probability of exactly these counts."""
        logs = special.xlogy(observed, self.probabilities) - special.gammaln(observed + 1)
        return math.exp(math.lgamma(self.size + 1) + logs.sum())

    @cached_property
    def _null_statistics(self) -> Array:
        u = Pcg64().open(0).take(_SIMULATIONS * self.size).reshape(self.size, _SIMULATIONS)
        up_to = [(u <= edge).sum(axis=0, dtype=np.int8) for edge in np.cumsum(self.probabilities)[:-1]]
        return np.sort(pearson(np.diff(up_to, axis=0, prepend=0, append=self.size).T, self.expected))

    def _simulated_critical(self, alpha: float) -> float:
        return float(np.quantile(self._null_statistics, 1 - alpha, method="higher"))


def pooled_cuts(cdf: Array, size: int) -> list[int]:
    """Which of the cuts with this CDF to keep, so that every cell expects enough."""
    kept, reached, least = [], 0.0, LEAST_EXPECTED / size * ROUNDING_ALLOWANCE
    for index, level in enumerate(cdf.tolist()):
        if level - reached >= least and 1 - level >= least:
            kept.append(index)
            reached = level
    return kept


def plan_cells(law: Law, size: int) -> DiscreteCells:
    """One cell a value, pooled until each expects 5; or cells of equal probability when values are many."""
    tail = min(1 / size, 0.01)
    low, high = law.quantile(np.array([tail, 1 - tail]))
    candidates = law.points(low - law.whole, high, _MOST_SINGLE_VALUES)
    if candidates is None:
        count = max(2, equal_cell_count(size))
        quantiles = law.quantile(np.append(np.arange(1, count) / count, [tail, 1 - tail]))
    else:
        quantiles = np.array([low])
    # A cut just below a value gives a likely one a cell apart from the unlikely ones before it.
    just_below = quantiles - 1 if law.whole else np.nextafter(quantiles, -np.inf)
    heavy = law.density(quantiles) * size >= LEAST_EXPECTED if candidates is None else [True]
    candidates = np.union1d(quantiles if candidates is None else candidates, just_below[heavy])
    cdf = law.cdf(candidates)
    kept = pooled_cuts(cdf, size)
    if not kept:  # too few expected for chi-square: split as evenly as can be, for the exact test
        evenness = np.minimum(cdf, 1 - cdf)
        kept = [int(evenness.argmax())] if evenness.max() > 0 else []
    return DiscreteCells(candidates[kept], np.diff(cdf[kept], prepend=0, append=1), size)
