"""Statistics, p-values, outcomes, warnings and their wording."""

import math

import numpy as np
import pytest
from scipy import stats

from rvg_tui import InputError, check, report
from rvg_tui.analysis.goodness.edf_tests import ks_p_value
from rvg_tui.analysis.goodness.probability_transform import sorted_cdf
from rvg_tui.distributions.catalogue import read_expression
from tests.support.known import ANSWERS, column


def results(result):
    return {test["name"]: test for test in result.to_dict()["tests"]}


def warned(result, words):
    return any(words in warning for warning in result.warnings)


def shuffled(values):
    return np.random.default_rng(0).permutation(values)


def test_equals_r():
    (known,) = ANSWERS["tests"]
    tests = results(check(column(known["file"], known["column"]), "exponential", rate=0.02))
    ks, ad = tests["kolmogorov-smirnov"], tests["anderson-darling"]
    assert [ks["statistic"], ks["p_value"]] == pytest.approx([known["ks_statistic"], known["ks_p"]], rel=1e-9)
    assert [ad["statistic"], ad["p_value"]] == pytest.approx([known["ad_statistic"], known["ad_p"]], rel=1e-6)


@pytest.mark.parametrize("size", [5, 20, 1000, 40_000])
def test_continuous_tests_equal_scipy(size):
    law = stats.gamma(2.5, scale=1 / 3)
    x = law.rvs(size, random_state=size)
    result = check(x, "gamma", shape=2.5, rate=3, alpha=0.01)
    tests, expected = results(result), stats.kstest(x, law.cdf, method="exact")
    ks = tests["kolmogorov-smirnov"]
    assert (result.verdict.test, result.verdict.p_value) == ("kolmogorov-smirnov", ks["p_value"])
    assert [ks["statistic"], ks["p_value"]] == pytest.approx([expected.statistic, expected.pvalue], abs=2e-6)
    assert ks["critical_value"] == pytest.approx(stats.kstwo.isf(0.01, size), rel=1e-4)
    assert result.findings.gap.x == expected.statistic_location
    ordered, odd = np.sort(x), np.arange(1, 2 * size, 2)
    a2 = -size - (odd * (law.logcdf(ordered) + law.logsf(ordered[::-1]))).mean()
    assert tests["anderson-darling"]["statistic"] == pytest.approx(a2, rel=1e-6)


@pytest.mark.parametrize("z", [1.42, 1.63, 2.5])
def test_the_large_sample_tail_is_close_to_the_exact_one(z):
    assert ks_p_value(z / 10_001**0.5, 10_001) == pytest.approx(
        stats.kstwo.sf(z / 10_001**0.5, 10_001), rel=2e-3
    )


@pytest.mark.parametrize(("alpha", "tabled"), [(0.1, 1.933), (0.05, 2.492), (0.01, 3.878)])
def test_anderson_darling_critical_values_are_the_tabled_ones(alpha, tabled):
    test = results(report("normal", 5000, seed=1, alpha=alpha))["anderson-darling"]
    assert test["critical_value"] == pytest.approx(tabled, abs=0.002)


def test_continuous_chi_square_has_cells_of_equal_probability():
    result = report("normal", 1000, seed=1)
    table, test = result.to_dict()["chi_square_table"], results(result)["chi-square"]
    cuts = stats.norm.ppf(np.arange(1, 32) / 32)
    observed = np.histogram(result.values, [-np.inf, *cuts, np.inf])[0]
    assert table["cuts"] == pytest.approx(cuts)
    assert table["observed"] == observed.tolist()
    assert (test["statistic"], test["p_value"]) == pytest.approx(tuple(stats.chisquare(observed)))
    assert (test["df"], test["critical_value"]) == (31, pytest.approx(stats.chi2.isf(0.05, 31)))


@pytest.mark.parametrize(
    ("name", "parameters", "law"),
    [
        ("poisson", {"rate": 4}, stats.poisson(4)),
        ("poisson", {"rate": 1e6}, stats.poisson(1e6)),
        ("geometric", {"p": 0.3}, stats.geom(0.3)),
        ("binomial", {"trials": 1000, "p": 0.999}, stats.binom(1000, 0.999)),
    ],
)
def test_discrete_cells_expect_five_and_hold_the_whole_tails(name, parameters, law):
    result = report(name, 500, seed=2, **parameters)
    table = result.to_dict()["chi_square_table"]
    expected = 500 * np.diff([0, *law.cdf(table["cuts"]), 1])
    observed = np.histogram(result.values, [-np.inf, *np.add(table["cuts"], 0.5), np.inf])[0]
    assert expected.min() >= 5
    assert (table["observed"], table["expected"]) == (observed.tolist(), pytest.approx(expected))
    verdict = result.verdict
    assert verdict.test == "chi-square"
    assert (verdict.statistic, verdict.p_value) == pytest.approx(tuple(stats.chisquare(observed, expected)))


def test_a_small_sample_gets_the_multinomial_p_value_rather_than_the_curve():
    observed, p = np.array([9, 9, 7]), np.array([0.2, 0.5, 0.3])
    tables = np.array([(a, b, 25 - a - b) for a in range(26) for b in range(26 - a)])
    as_far = stats.chisquare(tables, 25 * p, axis=1)[0] >= stats.chisquare(observed, 25 * p)[0] - 1e-9
    exact = stats.multinomial.pmf(tables[as_far], 25, p).sum()
    verdict = check(np.repeat([1, 2, 3], observed), "categorical").verdict
    assert verdict.p_value == pytest.approx(exact, abs=4 * math.sqrt(exact / 40_000))
    assert "simulated" in verdict.message


@pytest.mark.parametrize(
    ("ones", "size", "p"), [(14, 20, 0.5), (3, 1000, 0.001), (1, 20, 0.001), (90, 99, 0.97)]
)
def test_two_outcomes_get_the_exact_binomial_test(ones, size, p):
    verdict = check(np.arange(size) < ones, "bernoulli", p=p).verdict
    assert (verdict.test, verdict.statistic) == ("exact-binomial", ones)
    assert verdict.p_value == pytest.approx(stats.binomtest(ones, size, p).pvalue)


@pytest.mark.parametrize(
    ("name", "size", "parameters", "reason"),
    [
        ("normal", 4, {}, "at least 5 values"),
        ("multinormal", 4, {}, "at least 5 values"),
        ("bernoulli", 5, {}, "no sample this small could be rejected"),
        ("bernoulli", 100, {"p": 1}, "one value is certain"),
        ("poisson", 100, {"rate": 0}, "one value is certain"),
        ("normal", 100, {"mean": 1e15, "sd": 1e-3}, "every value is 1000000000000000"),
        ("gamma", 100, {"shape": 1e-50}, "every value is 0"),
        ("multinormal", 100, {"cov": [[0, 0], [0, 0]]}, "one vector is certain"),
        ("multinormal", 100, {"mean": [1e15, 0]}, "too coarse"),
    ],
)
def test_inconclusive_gives_its_reason(name, size, parameters, reason):
    verdict = report(name, size, seed=1, **parameters).verdict
    assert (verdict.outcome, verdict.p_value) == ("inconclusive", None)
    assert reason in verdict.message


def test_a_constant_sample_is_rejected_when_its_value_is_only_the_commonest():
    # The point mass is 2/3, so 60 in a row have a chance of 3e-11.
    assert check([2] * 60, "empirical", data=[1, 2, 2, 2, 2, 2, 3]).verdict.outcome == "rejected"


@pytest.mark.parametrize(
    ("values", "name", "parameters", "example"),
    [
        ([0.5, 1, 2, 0.1, 0.7, -0.25], "exponential", {}, "-0.25"),
        ([-1], "exponential", {}, "-1"),
        ([3, 4, 5, 4, 2, 6.5], "poisson", {}, "6.5"),
        ([3, 4, 5, 6, 5, 11], "binomial", {}, "11"),
        ([1] * 99 + [0], "bernoulli", {"p": 1}, "0"),
        ([1, 3, 2, 1, 3], "categorical", {"weights": [1, 0, 1]}, "2"),
        ([0.5, 2.5, 1.5], "mixture", {"components": "0.5*uniform(0, 1) + 0.5*uniform(2, 3)"}, "1.5"),
        ([[1, 1], [2, 3]], "multinormal", {"cov": [[1, 1], [1, 1]]}, "(2, 3)"),
    ],
)
def test_one_impossible_value_rejects(values, name, parameters, example):
    verdict = check(values, name, **parameters).verdict
    assert (verdict.outcome, verdict.p_value) == ("rejected", 0)
    assert verdict.message.endswith(f"cannot produce {example}.")


def test_a_fit_that_is_too_good_is_pointed_out():
    assert warned(check(shuffled((np.arange(200) + 0.5) / 200), "uniform"), "too good")
    assert warned(check(shuffled(np.repeat(np.arange(1, 7), 200)), "discrete-uniform"), "too good")


def test_a_perfect_split_of_coin_tosses_is_not_unusual():
    result = check(shuffled([0, 1] * 50), "bernoulli")  # it happens in 8% of runs
    assert (result.verdict.p_value, result.warnings) == (1, [])


def test_correlated_values_with_the_right_histogram_are_pointed_out():
    z = np.random.default_rng(0).normal(size=20_001)
    x = (z[1:] + z[:-1]) / 2**0.5
    clipped = np.clip(x, *np.quantile(x, [0.1, 0.9]))
    r = np.corrcoef(clipped[1:], clipped[:-1])[0, 1]
    assert warned(check(x, "normal"), f"correlated (lag-1 r = {r:.2f}): a sample can")
    for in_order in (np.sort(x), np.sort(x)[::-1]):
        result = check(in_order, "normal")
        assert warned(result, "in order of size") and not warned(result, "correlated")
    assert not warned(check(shuffled(x), "normal"), "correlated")


@pytest.mark.parametrize("name", ["cauchy", "geometric", "multinormal"])
def test_sound_samples_are_seldom_warned_about(name):
    # Each of two warnings comes once in 1,000 runs, so three in 100 runs has a chance near 1e-3.
    assert sum(bool(report(name, 100, seed=seed).warnings) for seed in range(100)) < 3


def test_rounding_underflow_and_rare_events_are_pointed_out():
    assert warned(check(np.random.default_rng(0).normal(size=200).round(1), "normal", step=0), "ties")
    tiny = report("gamma", 1000, shape=0.005, seed=1)
    assert warned(tiny, f"{(tiny.values == 0).sum()} values underflowed to 0")
    assert warned(report("bernoulli", 1000, p=0.001, seed=1), "only a gross error")


def test_wording_claims_no_more_than_a_test_can():
    hours = column("aircondit.csv", "hours")
    assert check(hours, "exponential", rate=0.02).verdict.message == (
        "Consistent with Exponential(rate 0.02): Kolmogorov–Smirnov D = 0.138, p = 0.7 (α = 0.05)."
    )
    own_data = check(hours, "exponential", rate=1, alpha=0.01).verdict.message
    assert own_data.startswith("Rejected as Exponential(rate 1)")
    assert "Chance alone does this in under 1 run in a million." in own_data
    narrowly = check(hours, "exponential", rate=0.04, alpha=0.01).verdict
    assert narrowly.p_value > 1e-4
    assert narrowly.message.endswith("Chance alone rejects a true model in 1% of runs.")


def test_alpha_moves_the_outcome_and_not_the_p_value():
    tosses = [1] * 15 + [0] * 5
    strict, usual = (check(tosses, "bernoulli", alpha=alpha).verdict for alpha in (0.01, 0.05))
    assert (strict.outcome, usual.outcome) == ("consistent", "rejected")
    assert [strict.p_value, usual.p_value] == pytest.approx([2 * 21_700 / 2**20] * 2)


def test_against_takes_test_and_theory_from_the_other_law():
    result = report("student-t", 2000, df=2, seed=3, against="normal(mean=0, sd=1)")
    document = result.to_dict()
    assert result.verdict.statistic == pytest.approx(stats.kstest(result.values, stats.norm.cdf).statistic)
    assert result.verdict.message.startswith("Rejected as Normal")
    assert "seed" not in result.verdict.message
    assert (document["distribution"], document["summary"]["sd"]["theory"]) == ("student-t", 1)
    assert document["command"].endswith("--against 'normal(mean=0, sd=1)'")


@pytest.mark.parametrize(
    ("wrong", "noticed_by"),
    [("cov=1,0.3;0.3,1", "covariance"), ("cov=1,-0.5;-0.5,1", "covariance"), ("mean=0,0.2", "mean")],
)
def test_multinormal_notices_what_is_wrong(wrong, noticed_by):
    result = report("multinormal", 3000, seed=1, against=f"multinormal({wrong})")
    assert result.verdict.outcome == "rejected"
    assert results(result)[noticed_by]["p_value"] < 1e-6


def test_multinormal_notices_a_wrong_shape_with_the_right_moments():
    x = np.random.default_rng(0).uniform(-(3**0.5), 3**0.5, (2000, 2))
    assert results(check(x, "multinormal", cov=np.eye(2)))["kolmogorov-smirnov"]["p_value"] < 1e-6


def test_multinormal_mean_test_is_the_textbook_quadratic_form():
    result = report("multinormal", 20_000, seed=1)
    mean = result.values.mean(axis=0)
    statistic = 20_000 * mean @ np.linalg.solve([[1, 0.5], [0.5, 1]], mean)
    assert results(result)["mean"]["p_value"] == pytest.approx(stats.chi2.sf(statistic, 2))
    assert result.to_dict()["covariance"]["sample"] == pytest.approx(np.cov(result.values.T))


@pytest.mark.parametrize(
    ("call", "field"),
    [
        (lambda: report("normal", alpha=0), "alpha"),
        (lambda: report("normal", alpha=math.nan), "alpha"),
        (lambda: report("beta", alpha=0.5), "alpha"),
        (lambda: report("normal", 10**7 + 1), "size"),
        (lambda: report("normal", bins=0), "bins"),
        (lambda: report("normal", against="normol"), "against"),
        (lambda: report("normal", against="multinormal"), "against"),
        (lambda: check([], "normal"), "data"),
        (lambda: check([1, math.nan], "normal"), "data"),
        (lambda: check([1e308, -1e308], "normal"), "data"),
        (lambda: check([[1, 2], [3, 4]], "normal"), "data"),
        (lambda: check([1, 2], "multinormal"), "data"),
    ],
)
def test_bad_input_names_its_field(call, field):
    with pytest.raises(InputError, match=field) as caught:
        call()
    assert caught.value.field == field


@pytest.mark.parametrize(
    ("expression", "law"),
    [
        ("gamma(shape=0.3, rate=1)", stats.gamma(0.3)),
        ("cauchy", stats.cauchy()),
        ("triangular(low=0, mode=0.2, high=1)", stats.triang(0.2)),
        ("laplace", stats.laplace()),
    ],
)
def test_the_short_cut_for_large_samples_gives_the_cdf(expression, law):
    x = np.sort(np.append(law.rvs(150_000, random_state=0), [0.1] * 300))
    np.testing.assert_allclose(sorted_cdf(x, read_expression(expression, "law").law), law.cdf(x), rtol=1e-7)
