"""Where a verdict turns: at α exactly, and at a value that is too far out."""

import numpy as np
import pytest
from scipy import stats

from rvg_tui import check, repeat, report
from tests.support.known import column

TEN = [-1.2, -0.7, -0.3, 0.1, 0.4, 0.8, 1.1, -0.1, 0.5, 30]


@pytest.mark.parametrize(
    "judged",
    [
        lambda alpha: check(stats.norm.rvs(0.2, size=60, random_state=1), "normal", alpha=alpha),
        lambda alpha: check(stats.norm.rvs(0.1, size=300, random_state=1).round(1), "normal", alpha=alpha),
        lambda alpha: check(stats.poisson.rvs(4.3, size=200, random_state=1), "poisson", rate=4, alpha=alpha),
        lambda alpha: check([0, 1], "bernoulli", frequencies=[42, 58], p=0.5, alpha=alpha),
        lambda alpha: check(["0-1", "1-2"], "uniform", frequencies=[42, 58], high=2, alpha=alpha),
        lambda alpha: report("multinormal", 100, seed=1, against="multinormal(mean=0.2,0)", alpha=alpha),
    ],
    ids=["exact", "rounded", "counts", "two cells", "classes", "vectors"],
)
def test_a_verdict_turns_exactly_at_alpha(judged):
    p_value = judged(0.05).verdict.p_value
    outcomes = [judged(p_value * factor).verdict.outcome for factor in (0.999, 1, 1.001)]
    assert outcomes == ["consistent", "rejected", "rejected"]


def test_repeats_count_the_p_values_at_or_below_alpha():
    document = repeat("exponential", 30, times=400, seed=1, alpha=0.1).to_dict()
    assert document["rejection_rate"] == np.mean(np.array(document["p_values"]) <= 0.1)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("far", [8, 30, 500])
def test_anderson_darling_is_not_capped(far, sign):
    x = np.sort(sign * np.array([*TEN[:-1], far]))
    expected = -10 - (np.arange(1, 20, 2) * (stats.norm.logcdf(x) + stats.norm.logsf(x[::-1]))).mean()
    statistics = {test.name: test.statistic for test in check(x, "normal").tests}
    assert statistics["anderson-darling"] == pytest.approx(expected, rel=1e-9)
    assert far != 30 or round(expected, 2) == 45.44


def test_a_far_value_rejects_and_is_named():
    verdict = check(TEN, "normal").verdict
    assert (verdict.outcome, verdict.test, verdict.statistic) == ("rejected", "far-value", 30)
    assert f"P(X ≥ 29.95) is about {stats.norm.sf(29.95):.1e}" in verdict.message  # the data have one decimal
    verdict = check(column("cases/wild-count.csv", "x"), "poisson", rate=3).verdict
    assert verdict.p_value == pytest.approx(100 * stats.poisson.sf(59, 3))
    assert "the value 60 is too far out, as P(X ≥ 60) is about 2.7e-55" in verdict.message


@pytest.mark.parametrize(
    ("name", "parameters", "law", "upper"),
    [
        ("normal", {}, stats.norm(), True),
        ("normal", {}, stats.norm(), False),
        ("cauchy", {}, stats.cauchy(), True),
        ("lognormal", {"sdlog": 1}, stats.lognorm(1), False),
        ("beta", {"a": 20, "b": 20}, stats.beta(20, 20), True),
    ],
)
def test_the_line_is_one_run_in_a_million(name, parameters, law, upper):
    body = law.ppf((np.arange(49) + 0.5) / 49)
    for factor, test in ((0.9, "far-value"), (1.1, "kolmogorov-smirnov")):
        value = (law.isf if upper else law.ppf)(factor * 1e-6 / 50)
        assert check([*body, value], name, **parameters).verdict.test == test


def test_a_value_rounded_onto_an_end_is_not_far():
    x = np.round(stats.weibull_min.ppf((np.arange(200) + 0.5) / 200, 0.5), 3)
    assert x[0] == 0
    assert check(x, "weibull", shape=0.5, scale=1).verdict.outcome == "consistent"
    far_from_0 = np.exp(5 + stats.norm.rvs(0, 0.1, size=50, random_state=1))
    assert check([0, *far_from_0], "lognormal", meanlog=5, sdlog=0.1).verdict.statistic == 0


def test_a_wholly_wrong_law_keeps_its_usual_test_and_no_seed_is_advised():
    verdict = report("normal", 500, mean=50, seed=1, against="normal").verdict
    assert verdict.test == "kolmogorov-smirnov"
    assert "too far out" in verdict.message


@pytest.mark.parametrize(
    ("source", "size"), [("lcg(a=5, c=3, m=16)", 1000), ("lcg(a=21, c=3, m=1000)", 10**6)]
)
def test_another_seed_is_not_advised_where_it_cannot_help(source, size):
    verdict = report("exponential", size, seed=1, source=source, alpha=0.5).verdict
    assert verdict.outcome == "rejected"
    assert "another seed" not in verdict.message


def test_another_seed_is_advised_after_bad_luck():
    verdicts = [report("exponential", 50, seed=seed, alpha=0.5).verdict for seed in range(20)]
    assert all(("another seed" in each.message) == (each.outcome == "rejected") for each in verdicts)
    assert any(each.outcome == "rejected" for each in verdicts)
