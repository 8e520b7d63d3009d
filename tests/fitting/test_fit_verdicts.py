"""Verdicts that allow for the estimating, and the rule for what leads."""

import numpy as np
import pytest
from scipy import special, stats

from rvg_tui import fit
from rvg_tui.basics.progress import ignore_progress
from rvg_tui.fitting.bootstrap import Censoring, LocalFamily, sequential_p_value
from tests.support.known import column
from tests.tools.calibrations import fits as calibration


def deciding(values, name, **settings):
    ranking = fit(values, name, **settings)
    return ranking.reading.findings(ranking.fits[0]).deciding


def test_a_replicate_is_refitted_to_its_own_maximum_likelihood():
    k, generator = np.arange(30), np.random.default_rng(1)
    family = LocalFamily(stats.poisson.pmf(k, 4), [k / 4 - 1], Censoring.none(30))
    counts = family.draw(20, 50, generator)
    assert family.refit(counts) == pytest.approx(stats.poisson.pmf(k, (counts @ k / 20)[:, None]), abs=1e-3)


def test_a_censored_replicate_is_refitted_to_its_own_maximum_likelihood():
    k, generator = np.arange(200), np.random.default_rng(1)
    family = LocalFamily(
        0.2 * 0.8**k, [k * 1.0], Censoring(1.0 * (k >= np.array([[3], [6]])), np.array([0.5, 0.5]))
    )
    counts = family.draw(60, 50, generator)
    seen = counts[:, :200].sum(axis=1)
    assert not counts[:, 6:200].any()
    assert family.refit(counts)[:, 0] == pytest.approx(seen / (seen + counts @ [*k, 3, 6]), abs=1e-3)


def test_the_bootstrap_finds_lilliefors_critical_value():
    # Stephens (1974): for a fitted normal, D·(√n − 0.01 + 0.85/√n) passes 0.895 in 5% of samples.
    z = stats.norm.ppf((np.arange(100) + 0.5) / 100)
    bent = z + np.arange(0, 0.5, 0.001)[:, None] * z**2
    distances = stats.ks_1samp(stats.zscore(bent, axis=1), special.ndtr, method="asymp", axis=1).statistic
    x = bent[distances * 10.075 > 0.895][0]
    assert stats.kstest(stats.zscore(x), stats.norm.cdf).pvalue > 0.3  # what a plain test would say
    assert deciding(x, "normal").p_value == pytest.approx(0.05, abs=0.013)


@pytest.mark.parametrize(("true_p", "most"), [(0.5, 250), (0.035, 4000), (0.065, 4000), (0.0005, 1000)])
def test_replicates_are_spent_where_the_verdict_is_in_doubt(true_p, most):
    generator, asked, wrong = np.random.default_rng(1), [], 0

    def exceedances(count):
        asked[-1] += count
        return generator.binomial(count, true_p)

    for _ in range(1000):
        asked.append(0)
        found = sequential_p_value(exceedances, 0.05, ignore_progress)
        wrong += (found.value <= 0.05) != (true_p <= 0.05)
        assert not found.bound or found.value > true_p
    assert wrong <= 5 and max(asked) == most


def test_a_p_value_below_the_bootstraps_reach_is_printed_as_a_bound():
    z = stats.norm.ppf((np.arange(100) + 0.5) / 100)
    message = fit(z + 0.27 * z**2, "normal").verdicts[0].message
    assert "p < 0.00" in message and "bootstrap upper bound" in message


def test_chi_square_loses_a_degree_of_freedom_for_each_estimate():
    x = column("discoveries.csv", "discoveries")
    observed = np.bincount(np.clip(x, 1, 6).astype(int))[1:]
    expected = 100 * np.diff([0, *stats.poisson.cdf(range(1, 6), 3.1), 1])
    test = deciding(x, "poisson")
    assert (test.statistic, test.p_value) == pytest.approx(tuple(stats.chisquare(observed, expected, ddof=1)))


def test_a_rejection_by_fewer_degrees_of_freedom_is_checked():
    # Whole trials cost no degree of freedom once they are plain, so the truth lies near 2 df, not 1.
    test = deciding(np.repeat([0, 1, 2, 3], [20, 89, 64, 27]), "binomial")
    assert stats.chi2.sf(test.statistic, 1) < 0.05 < stats.chi2.sf(test.statistic, 2)
    assert (test.df, test.basis) == (1, "bootstrap")
    assert test.p_value > 0.05


@pytest.mark.slow
@pytest.mark.parametrize(
    ("drawn", "size", "options"),
    [
        ("pareto", 20, {}),
        ("normal", 1000, {"step": 0.5}),
        ("exponential", 60, {"censoring": "at random"}),
    ],
)
def test_true_families_are_seldom_rejected(drawn, size, options):
    fewest = 20 - stats.binom.isf(1e-3, 20, 0.05)
    assert calibration.outcomes(drawn, size, 20, **options)["consistent"] >= fewest


@pytest.mark.parametrize("options", [{"step": 0.5}, {"censoring": "at one time"}, {"censoring": "at random"}])
def test_a_wrong_family_is_still_rejected(options):
    assert calibration.outcomes("weibull(shape=1.7)", 200, 5, "exponential", **options)["rejected"] == 5


def test_a_wild_value_is_not_rounded_away():
    x = np.round(np.append(stats.norm.rvs(size=200, random_state=1), 40) * 2) / 2
    assert fit(x, "normal").verdicts[0].outcome == "rejected"


@pytest.mark.parametrize(
    ("values", "reason"),
    [
        ([1.1, 2.3, 3.2, 4.6, "2+", "5+", "5+"], "at least 10 values that are not censored"),
        ([*np.linspace(1, 9, 20).astype(str), "2-6", "4-8"], "intervals that overlap"),
        ([*np.linspace(1, 9, 20).astype(str), "<7", "3+"], "censored from both sides"),
    ],
)
def test_what_is_not_calibrated_is_inconclusive_with_the_reason(values, reason):
    (verdict,) = fit(values, "weibull").verdicts
    assert verdict.outcome == "inconclusive" and reason in verdict.message


@pytest.mark.slow
def test_an_end_taken_from_the_data_must_earn_its_place():
    normal = calibration.leaders("normal(mean=10, sd=2)", 12, 14)
    assert normal["uniform"] + normal["triangular"] < 3
    assert calibration.leaders("uniform", 100, 10)["uniform"] > 8
