"""A test of a fit that allows for the estimating."""

import math
from dataclasses import replace
from zlib import crc32

import numpy as np

from rvg_tui.analysis.goodness.results import Findings, Result, chi_square_result, pearson
from rvg_tui.analysis.goodness.univariate import Rules, UnivariateTester
from rvg_tui.basics.lazy import special
from rvg_tui.basics.progress import Progress, unwatched
from rvg_tui.fitting import replicates
from rvg_tui.fitting.bootstrap import sequential_p_value
from rvg_tui.fitting.fit import Fit
from rvg_tui.fitting.sample import Sample

FEWEST_UNCENSORED = 10
_KS = "kolmogorov-smirnov"


def examine_fit(fit: Fit, rules: Rules, alpha: float, seed: int, progress: Progress = unwatched) -> Findings:
    sample = fit.sample
    step = sample.step if fit.feels_rounding else 0
    judge = UnivariateTester(fit.law, sample.size, fit.df_lost, replace(rules, step=step))
    if sample.ordered is None:
        plain = judge.examine_rows(sample.with_empty or sample.rows)
    else:
        plain = judge.examine(sample.ordered, sample.ordered, full=not rules.own_cells)
    test = plain.deciding
    # What is doubtful about the data themselves is said once, by the ranking.
    plain = replace(plain, warnings=plain.warnings if rules.own_cells or sample.in_classes else [])
    if not fit.df_lost or rules.own_cells:
        return plain
    # A family gets one verdict from one seed, whichever others are fitted beside it.
    generator = np.random.default_rng([abs(seed), crc32(fit.family.name.encode())])
    if test and test.name == "chi-square":
        test = _on_cells(fit, plain, alpha, generator, progress) if sample.rows.exact.all() else test
        return replace(plain, deciding=test, tests=[test])
    plain = replace(plain, tests=_chi_square_beside(plain, fit.df_lost), notes=[])
    if test is None:
        return plain
    if test.name in ("support", "far-value"):
        return replace(plain, tests=[test, *plain.tests])
    if obstacle := _obstacle(fit):
        return replace(plain, deciding=None, obstacle=obstacle)
    test = _by_distance(fit, alpha, generator, progress)
    return replace(plain, deciding=test, tests=[test, *plain.tests])


def _on_cells(
    fit: Fit, plain: Findings, alpha: float, generator: "np.random.Generator", progress: Progress
) -> Result:
    """With estimates from the values and not the cells, the true p lies between the curve's with and without
    the lost degrees of freedom (Chernoff and Lehmann 1954). The bootstrap settles it when α does too.
    """
    test, table = plain.deciding, plain.table
    assert test and test.df and table
    if not test.p_value <= alpha < special.chdtrc(test.df + fit.df_lost, test.statistic):
        return test
    as_far = replicates.of_counts(fit, table.cuts(), test.statistic, generator)
    return _bootstrapped(replace(test, critical=None), as_far, alpha, progress)


def _by_distance(fit: Fit, alpha: float, generator: "np.random.Generator", progress: Progress) -> Result:
    sample = fit.sample
    # Allowing for the rounding can move the CDF by about a step's probability.
    if bound := _beyond_doubt(fit.distance - fit.coarseness / math.sqrt(sample.size), sample, alpha):
        return Result(_KS, fit.distance, bound, basis="upper bound")
    if not fit.feels_rounding and not sample.censored:
        as_far, distance = replicates.of_exact_values(fit, generator), fit.distance
    else:
        judged = fit.allowing_for_rounding if fit.biased else fit
        as_far, distance = replicates.of_intervals(judged, sample, generator), sample.distance(judged.law)
    return _bootstrapped(Result(_KS, distance, math.nan), as_far, alpha, progress)


def _bootstrapped(test: Result, as_far: replicates.AsFar, alpha: float, progress: Progress) -> Result:
    p_value, bound = sequential_p_value(as_far, alpha, progress)
    return replace(test, p_value=p_value, basis="bootstrap upper bound" if bound else "bootstrap")


def _beyond_doubt(distance: float, sample: Sample, alpha: float) -> float:
    """A bound on p, where it is far below α. Fitting only brings a law closer, so Massart's (1990) holds."""
    bound = max(2 * math.exp(-2 * sample.size * max(distance, 0) ** 2), 1e-300)
    return bound if bound < alpha / 25 else 0


def _obstacle(fit: Fit) -> str:
    sample, rows = fit.sample, fit.sample.rows
    if sample.step and not sample.censored and len(rows.counts) <= fit.df_lost + 1:
        return f"{len(rows.counts)} distinct values are too few to test {fit.df_lost} estimates"
    if not sample.censored:
        return ""
    if not (rows.exact | rows.open_ended).all():
        return "the test of a fit is not calibrated for intervals that overlap"
    if rows.counts[rows.exact].sum() < FEWEST_UNCENSORED:
        return f"a test needs at least {FEWEST_UNCENSORED} values that are not censored"
    if rows.high[np.isinf(rows.low)].max(initial=-np.inf) > rows.low[np.isinf(rows.high)].min(initial=np.inf):
        return "the test of a fit is not calibrated for values censored from both sides across one range"
    return ""


def _chi_square_beside(plain: Findings, estimated: int) -> list[Result]:
    table = plain.table
    if table is None or (df := len(table.observed) - 1 - estimated) < 1:
        return []
    return [chi_square_result("chi-square", float(pearson(table.observed, table.expected)), df)]
