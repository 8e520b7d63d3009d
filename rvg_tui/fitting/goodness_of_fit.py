"""The goodness-of-fit test of a fitted distribution, which allows for its parameters being estimated."""

import math
from dataclasses import dataclass, replace
from zlib import crc32

import numpy as np

from rvg_tui.analysis.goodness.results import Findings, Result
from rvg_tui.analysis.goodness.univariate import Rules, UnivariateTester
from rvg_tui.basics.lazy import special
from rvg_tui.basics.progress import Progress
from rvg_tui.fitting import replicates
from rvg_tui.fitting.bootstrap import Exceedances, sequential_p_value
from rvg_tui.fitting.fit import Fit
from rvg_tui.fitting.sample import Sample
from rvg_tui.laws.law import TINY

_FEWEST_UNCENSORED = 10
# A bound on p spares the bootstrap when it is so many times smaller than α.
_FAR_BELOW = 25
_KS = "kolmogorov-smirnov"


@dataclass(frozen=True)
class VerdictSettings:
    rules: Rules
    alpha: float
    seed: int

    @property
    def without_rules(self) -> "VerdictSettings":
        """For other data than those that the user's cells were meant for."""
        return replace(self, rules=Rules())


def examine_fit(fit: Fit, testing: VerdictSettings, progress: Progress) -> Findings:
    sample, rules, alpha = fit.sample, testing.rules, testing.alpha
    step = sample.step if fit.feels_rounding else 0
    tester = UnivariateTester(fit.law, sample.size, fit.df_lost, replace(rules, step=step))
    if sample.ordered is None:
        naive = tester.examine_rows(sample.with_empty or sample.rows)
    else:
        naive = tester.examine(sample.ordered, sample.ordered, full=not rules.own_cells)
    test = naive.deciding
    # What is doubtful about the data themselves is said once, by the ranking.
    naive = replace(naive, warnings=naive.warnings if rules.own_cells or sample.in_classes else [])
    if not fit.df_lost or rules.own_cells:
        return naive
    # A family gets one verdict from one seed, whichever others are fitted beside it.
    generator = np.random.default_rng([abs(testing.seed), crc32(fit.family.name.encode())])
    if test and test.name == "chi-square":
        test = _chi_square_test(fit, naive, alpha, generator, progress) if sample.rows.exact.all() else test
        return replace(naive, deciding=test, tests=[test])
    table = naive.table
    beside = [table.chi_square(fit.df_lost)] if table and len(table.observed) - 1 > fit.df_lost else []
    naive = replace(naive, tests=beside, notes=[])
    if test is None:
        return naive
    if test.name in ("support", "far-value"):
        return replace(naive, tests=[test, *naive.tests])
    if obstacle := _why_untestable(fit):
        return replace(naive, deciding=None, obstacle=obstacle)
    test = _ks_test(fit, alpha, generator, progress)
    return replace(naive, deciding=test, tests=[test, *naive.tests])


def _chi_square_test(
    fit: Fit, naive: Findings, alpha: float, generator: "np.random.Generator", progress: Progress
) -> Result:
    """With estimates from the values and not the cells, the true p lies between chi-square's with and without
    the lost degrees of freedom (Chernoff and Lehmann 1954). The bootstrap settles it when α does too.
    """
    test, table = naive.deciding, naive.table
    assert test and test.df and table
    if not test.p_value <= alpha < special.chdtrc(test.df + fit.df_lost, test.statistic):
        return test
    exceedances = replicates.of_counts(fit, table.cuts(), test.statistic, generator)
    return _bootstrap(replace(test, critical=None), exceedances, alpha, progress)


def _ks_test(fit: Fit, alpha: float, generator: "np.random.Generator", progress: Progress) -> Result:
    sample = fit.sample
    # Allowing for the rounding can move the CDF by about a step's probability.
    if bound := _massart_bound(fit.distance - fit.coarseness / math.sqrt(sample.size), sample, alpha):
        return Result(_KS, fit.distance, bound, basis="upper bound")
    if not fit.feels_rounding and not sample.censored:
        exceedances, distance = replicates.of_exact_values(fit, generator), fit.distance
    else:
        tested = fit.allowing_for_rounding if fit.biased else fit
        exceedances = replicates.of_intervals(tested, sample, generator)
        distance = sample.distance(tested.law)
    return _bootstrap(Result(_KS, distance, math.nan), exceedances, alpha, progress)


def _bootstrap(test: Result, exceedances: Exceedances, alpha: float, progress: Progress) -> Result:
    p_value, bound = sequential_p_value(exceedances, alpha, progress)
    return replace(test, p_value=p_value, basis="bootstrap upper bound" if bound else "bootstrap")


def _massart_bound(distance: float, sample: Sample, alpha: float) -> float:
    """A bound on p, if far below α. Fitting only brings the CDFs closer, so Massart's (1990) holds."""
    bound = max(2 * math.exp(-2 * sample.size * max(distance, 0) ** 2), TINY)
    return bound if bound < alpha / _FAR_BELOW else 0


def _why_untestable(fit: Fit) -> str:
    sample, rows = fit.sample, fit.sample.rows
    if sample.step and not sample.censored and len(rows.counts) <= fit.df_lost + 1:
        return f"{len(rows.counts)} distinct values are too few to test {fit.df_lost} estimates"
    if not sample.censored:
        return ""
    if not (rows.exact | rows.open_ended).all():
        return "the test of a fit is not calibrated for intervals that overlap"
    if rows.counts[rows.exact].sum() < _FEWEST_UNCENSORED:
        return f"a test needs at least {_FEWEST_UNCENSORED} values that are not censored"
    if rows.high[np.isinf(rows.low)].max(initial=-np.inf) > rows.low[np.isinf(rows.high)].min(initial=np.inf):
        return "the test of a fit is not calibrated for values censored from both sides across one range"
    return ""
