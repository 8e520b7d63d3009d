"""Estimates, their ranking, and verdicts that allow for the estimating."""

import json
import math
from functools import cache

import numpy as np
import pytest
from scipy import stats

from rvg_tui import InputError, fit, sample
from rvg_tui.analysis.fitting.fit import examine_fit, fit_family
from rvg_tui.basics.progress import unwatched
from rvg_tui.distributions.catalogue import distributions, find
from rvg_tui.experiment.dataset import dataset_of
from rvg_tui.experiment.ranking import rank
from rvg_tui.sources.catalogue import DEFAULT_SOURCE
from tests.support.known import ANSWERS, column
from tests.tools import calibration

HOURS, DISCOVERIES = ANSWERS["fits"]
SKEWED = np.random.default_rng(0).gamma(3, size=20)


@cache
def ranked(file, name, kind=None):
    return fit(column(file, name), kind=kind).to_dict()


def by_name(document):
    return {each["distribution"]: each for each in document["fits"]}


def deciding_test(name, x, alpha=0.05):
    ordered = np.sort(x).astype(float)
    return examine_fit(
        fit_family(find(name), ordered), ordered, alpha, DEFAULT_SOURCE.open(1), unwatched
    ).deciding


@pytest.mark.parametrize("name", HOURS["fits"])
def test_continuous_fits_equal_r(name):
    found, known = by_name(ranked("aircondit.csv", "hours", "continuous"))[name], HOURS["fits"][name]
    assert found["parameters"] == pytest.approx(known["estimate"], rel=1e-4)
    assert [found["log_likelihood"], found["aic"]] == pytest.approx([known["log_likelihood"], known["aic"]])
    assert found["bic"] == pytest.approx(2 * math.log(24) - 2 * known["log_likelihood"])


def test_discrete_fits_equal_r():
    found, known = by_name(ranked("discoveries.csv", "discoveries")), DISCOVERIES["fits"]
    for name, each in known.items():
        assert [found[name]["log_likelihood"], found[name]["aic"]] == pytest.approx(
            [each["log_likelihood"], each["aic"]]
        )
    size, mu = known["negative-binomial"]["estimate"].values()
    successes, p, counts = found["negative-binomial"]["parameters"].values()
    assert ((successes, p), counts) == (pytest.approx((size, size / (size + mu)), rel=1e-4), "failures")
    assert found["poisson"]["parameters"] == pytest.approx({"rate": 3.1})


@pytest.mark.parametrize(
    ("name", "law", "fixed"),
    [
        ("beta", stats.beta(2, 5), {"floc": 0, "fscale": 1}),
        ("cauchy", stats.cauchy(3, 2), {}),
        ("chi-square", stats.chi2(4), {"floc": 0, "fscale": 1}),
        ("exponential", stats.expon(0, 3), {"floc": 0}),
        ("f", stats.f(5, 10), {"floc": 0, "fscale": 1}),
        ("gumbel", stats.gumbel_r(3, 2), {}),
        ("laplace", stats.laplace(3, 2), {}),
        ("logistic", stats.logistic(3, 2), {}),
        ("pareto", stats.pareto(3, 0, 2), {"floc": 0}),
        ("rayleigh", stats.rayleigh(0, 2), {"floc": 0}),
        ("student-t", stats.t(4), {"floc": 0, "fscale": 1}),
        ("uniform", stats.uniform(3, 2), {}),
    ],
)
def test_the_other_likelihoods_peak_where_scipys_do(name, law, fixed):
    x = law.rvs(200, random_state=1)
    peak = law.dist.logpdf(x, *law.dist.fit(x, **fixed)).sum()
    assert fit_family(find(name), x).log_likelihood == pytest.approx(peak, abs=1e-4)


def test_whole_parameters_equal_a_search():
    x = stats.binom.rvs(12, 0.4, size=300, random_state=1).astype(float)
    trials = max(range(int(x.max()), 200), key=lambda n: stats.binom.logpmf(x, n, x.mean() / n).sum())
    assert fit_family(find("binomial"), x).model.values["trials"] == trials
    stages = max(range(1, 50), key=lambda k: stats.gamma.logpdf(SKEWED, k, scale=SKEWED.mean() / k).sum())
    assert fit_family(find("erlang"), SKEWED).model.values["stages"] == stages


@pytest.mark.parametrize(
    ("kind", "taken", "best"), [("continuous", "continuous", "exponential"), (None, "discrete", "geometric")]
)
def test_each_family_of_one_kind_is_ranked_or_has_a_reason(kind, taken, best):
    document = ranked("aircondit.csv", "hours", kind)
    listed = [each["distribution"] for each in document["fits"] + document["not_fitted"]]
    assert sorted(listed) == sorted(each.name for each in distributions() if each.kind == taken)
    assert (document["kind"], document["size"], listed[0]) == (taken, 24, best)
    assert (np.diff([each["aic"] for each in document["fits"]]) >= 0).all()
    assert any('kind="continuous"' in warning for warning in document["warnings"]) == (kind is None)


def test_reasons_name_the_obstacle():
    unfitted = rank(dataset_of([-1.5, 2, 3, 4, 8])).unfitted
    assert unfitted["gamma"] == "needs values above 0; the smallest is -1.5"
    assert "between 0 and 1" in unfitted["beta"]
    assert "variance is not below the mean" in rank(dataset_of([0, 1, 2, 9, 20])).unfitted["binomial"]


def test_nothing_fits_two_humps():
    document = ranked("faithful.csv", "eruptions")
    assert {each["verdict"]["outcome"] for each in document["fits"]} == {"rejected"}
    assert "ties" in document["warnings"][0]
    assert document["warnings"][-1].startswith("Nothing fits: every family is rejected. Use the empirical")
    assert not any("Nothing fits" in each for each in ranked("discoveries.csv", "discoveries")["warnings"])


def test_values_beyond_every_family_are_not_called_rejected():
    document = fit(SKEWED * 1e290).to_dict()
    assert document["fits"] == []
    assert "no family can be estimated" in document["warnings"][-1]


def test_the_bootstrap_finds_lilliefors_critical_value():
    # Stephens (1974): for a fitted normal, D·(√n − 0.01 + 0.85/√n) passes 0.895 in 5% of samples.
    z = stats.norm.ppf((np.arange(100) + 0.5) / 100)
    bent = (z + bend * z**2 for bend in np.arange(0, 0.5, 0.001))
    x = next(x for x in bent if stats.kstest(stats.zscore(x), stats.norm.cdf).statistic * 10.075 > 0.895)
    assert stats.kstest(stats.zscore(x), stats.norm.cdf).pvalue > 0.3  # what a plain test would say
    # The bootstrap stops at 20 hits, so its p-value is good to a factor of two at three sigma.
    assert 0.025 < deciding_test("normal", x, alpha=0.01).p_value < 0.1


def test_chi_square_loses_a_degree_of_freedom_for_each_estimate():
    x = column("discoveries.csv", "discoveries")
    observed = np.bincount(np.clip(x, 1, 6).astype(int))[1:]
    expected = 100 * np.diff([0, *stats.poisson.cdf(range(1, 6), 3.1), 1])
    test = deciding_test("poisson", x)
    assert (test.statistic, test.p_value) == pytest.approx(tuple(stats.chisquare(observed, expected, ddof=1)))


def test_a_rejection_by_fewer_degrees_of_freedom_is_checked():
    # Whole trials cost no degree of freedom once they are plain, so the truth lies near 2 df, not 1.
    test = deciding_test("binomial", np.repeat([0, 1, 2, 3], [20, 89, 64, 27]))
    assert stats.chi2.sf(test.statistic, 1) < 0.05 < stats.chi2.sf(test.statistic, 2)
    assert (test.df, test.basis) == (1, "bootstrap")
    assert test.p_value > 0.05


def test_true_families_are_seldom_rejected():
    outcomes = calibration.fit_outcomes("exponential", 30, 60)
    assert outcomes["consistent"] >= 60 - stats.binom.isf(1e-4, 60, 0.05)


def test_the_ranking_comes_first_and_the_verdicts_can_be_resumed():
    ranking = rank(dataset_of(column("discoveries.csv", "discoveries")))
    assert (len(ranking.fits), ranking.verdicts) == (4, [])
    next(ranking.judging())
    assert len(ranking.verdicts) == 1
    assert ranking.complete().to_dict() == ranked("discoveries.csv", "discoveries")


def test_the_same_data_get_the_same_bootstrap():
    first, second = (rank(dataset_of(SKEWED)) for _ in range(2))
    for ranking in (first, second):
        next(ranking.judging())
    assert first.verdicts == second.verdicts
    assert "bootstrap" in first.verdicts[0].message


@pytest.mark.parametrize(
    "values",
    [
        -SKEWED,
        SKEWED * 1e-90,
        SKEWED * 1e-320,
        1e15 + SKEWED,
        10 ** (30 * SKEWED - 99).clip(max=99),
        [*SKEWED, 1e50],
        [-1e300, 1e300, 0, 5, 3],
        [1.5] * 19 + [2.5],
        [0, 1] * 10,
        [-3, -1, -2, -2, 0],
        [10**15, 3, 10**14, 7, 10**12],
    ],
    ids=range(11),
)
def test_awkward_data_give_usable_parameters_or_reasons(values):
    document = json.loads(json.dumps(fit(values).to_dict(), allow_nan=False))
    assert document["not_fitted"]
    assert all(each["reason"] for each in document["not_fitted"])
    for each in document["fits"]:
        assert each["aic"] is not None
        assert np.isfinite(sample(each["distribution"], 5, seed=1, **each["parameters"])).all()


@pytest.mark.parametrize(
    ("values", "options", "message"),
    [
        ([1, 2, 3, 4], {}, "at least 5 values"),
        ([2.5] * 9, {}, "must vary"),
        ([[1, 2]] * 9, {}, "a flat list"),
        (SKEWED, {"kind": "discrete"}, "needs whole numbers"),
        (SKEWED, {"kind": "counts"}, "kind must be continuous or discrete"),
        (SKEWED, {"alpha": 1e-5}, "alpha must be"),
    ],
)
def test_bad_input_is_refused(values, options, message):
    with pytest.raises(InputError, match=message):
        fit(values, **options)
