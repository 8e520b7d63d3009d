"""The generator lab, the Poisson process and sample means."""

import itertools
import json
import math

import numpy as np
import pytest
from scipy import stats

from rvg_tui import InputError, sample, uniforms
from rvg_tui.analysis.generators.period import period_of, prime_factors
from rvg_tui.analysis.generators.randomness import examine_uniforms
from rvg_tui.labs.arrivals import simulate_arrivals
from rvg_tui.labs.generator import UNIFORMS, study_source
from rvg_tui.labs.means import study_means
from rvg_tui.sources.catalogue import read_constants, read_source
from tests.tools import calibration


@pytest.mark.parametrize(
    ("source", "length", "full", "reason"),
    [
        ("lcg(a=5, c=3, m=16)", 16, True, "Hull–Dobell holds"),
        ("lcg(a=3, c=3, m=16)", 8, False, "4 divides m but not a − 1"),
        ("lcg(a=5, c=2, m=16)", 8, False, "share the factor 2"),
        ("lcg(a=6, c=0, m=13)", 12, True, "6 is a primitive root"),
        ("lcg(a=5, c=0, m=13)", 4, False, "5 is not a primitive root"),
        ("lcg(a=2, c=0, m=16)", 1, False, "never comes back"),
        ("minstd", 2**31 - 2, True, "16807 is a primitive root"),
        ("randu", 2**29, False, "m/4, which this reaches"),
        ("java", 2**48, True, "two steps"),
        ("lcg(a=6364136223846793005, c=1442695040888963407, m=2^64)", 2**64, True, "Hull–Dobell holds"),
        ("lcg(a=2, c=0, m=2^61-1)", 61, False, "not a primitive root"),
        ("mrg32k3a", (4294967087**3 - 1) * (4294944443**3 - 1) // 2, True, "m³ − 1"),
        ("pcg64", 2**128, True, "128-bit"),
    ],
)
def test_known_periods(source, length, full, reason):
    period = period_of(read_source(source), 1)
    assert (period.length, period.full) == (length, full)
    assert reason in period.reason


@pytest.mark.parametrize("m", [2, 3, 4, 8, 9, 12, 13, 16, 18, 25])
def test_periods_equal_a_walk(m):
    for a, c, seed in itertools.product(range(1, m), range(m), {1, m // 2, m - 1}):
        visits, x = {}, seed
        while x not in visits:
            visits[x], x = len(visits), (a * x + c) % m
        period = period_of(read_constants(a, c, m), seed)
        assert period.length == len(visits) - visits[x]
        assert ("never comes back" in period.reason) == (x != seed)
        assert ("holds" in period.reason) == (period.length == m)


def test_prime_factors_of_awkward_numbers():
    assert prime_factors(2**64 - 1) == [3, 5, 17, 257, 641, 65537, 6700417]
    assert prime_factors(4294967087 * 4294944443) == [4294944443, 4294967087]
    assert prime_factors(4294967087**2) == [4294967087]
    assert prime_factors(3215031751) == [151, 751, 28351]  # a strong pseudoprime to 2, 3, 5 and 7


def test_source_tests_equal_their_textbook_forms():
    u = uniforms(6000, seed=1)
    findings = examine_uniforms(u)
    tests = {test.name: test for test in findings.tests}
    for name, dimensions, divisions in (("uniformity", 1, 100), ("pairs", 2, 24), ("triples", 3, 7)):
        grid = np.histogramdd(u.reshape(-1, dimensions), divisions, [(0, 1)] * dimensions)[0]
        assert (tests[name].statistic, tests[name].p_value) == pytest.approx(
            tuple(stats.chisquare(grid.ravel()))
        )
    runs = len(list(itertools.groupby(np.diff(u) > 0)))
    z = (runs - 11_999 / 3) / math.sqrt(95_971 / 90)
    assert tests["runs-up-and-down"].p_value == pytest.approx(2 * stats.norm.sf(abs(z)))
    r = np.corrcoef(u[1:], u[:-1])[0, 1]
    assert tests["autocorrelation"].statistic == pytest.approx(r * 6000**0.5, abs=0.05)
    assert findings.deciding.p_value == pytest.approx(1 - (1 - min(t.p_value for t in tests.values())) ** 5)


@pytest.mark.parametrize("seed", [1, 42, 123_456_789])
def test_randu_is_rejected_for_its_triples(seed):
    verdict = study_source(read_source("randu"), seed).verdict
    assert verdict.p_value < 1e-6
    assert verdict.message.endswith("The worst test is triples.")


@pytest.mark.parametrize("name", ["mrg32k3a", "pcg64"])
def test_good_sources_are_rejected_at_about_alpha(name):
    low, high = stats.binom.interval(0.9999, 1000, 0.05)
    assert low <= calibration.source_rejections(name, 1000, 1000) <= high


def test_the_generator_document():
    document = json.loads(json.dumps(study_source(read_source("lcg"), 7, 200).to_dict(), allow_nan=False))
    assert (document["period"], document["full_period"], document["states"][:3]) == (
        16,
        True,
        ["6", "1", "8"],
    )
    assert document["uniforms"][:3] == [6 / 16, 1 / 16, 8 / 16]
    assert document["verdict"]["outcome"] == "rejected"
    assert "shorter than the sample" in document["warnings"][0]
    with pytest.raises(InputError, match="size must be a whole number from 200"):
        study_source(read_source("lcg"), 7, UNIFORMS.low - 1)


def test_arrivals_are_exponential_gaps_laid_end_to_end():
    arrivals = simulate_arrivals({"lambda": 2, "horizon": 100.5}, seed=1)
    gaps = -np.log1p(-uniforms(400, seed=1)) / 2
    times = np.cumsum(gaps)[np.cumsum(gaps) <= 100.5]
    assert arrivals.times == pytest.approx(times)
    assert arrivals.counts.values.tolist() == np.histogram(times, range(101))[0].tolist()
    assert arrivals.counts.model.values == {"rate": 2}
    assert arrivals.gaps.verdict.p_value == pytest.approx(
        stats.kstest(2 * gaps[:201], stats.expon.cdf).pvalue
    )
    assert json.loads(json.dumps(arrivals.to_dict(), allow_nan=False))["times"] == arrivals.times.tolist()


def test_arrivals_verdicts_reject_no_more_often_than_alpha():
    studies = [simulate_arrivals({"rate": 0.5, "horizon": 60}, seed) for seed in range(150)]
    for part in ("gaps", "counts"):
        rejections = sum(getattr(each, part).verdict.outcome == "rejected" for each in studies)
        assert rejections <= stats.binom.isf(1e-4, 150, 0.05)


def test_no_arrivals_at_all_is_a_result():
    document = simulate_arrivals({"rate": 1e-6, "horizon": 1}, seed=1).to_dict()
    assert (document["times"], document["counts"]["values"]) == ([], [0])
    assert document["gaps"]["verdict"]["outcome"] == "inconclusive"


@pytest.mark.parametrize(
    ("parameters", "source", "message"),
    [
        ({"rate": 0}, None, "rate must be a positive number"),
        ({"rate": 1e4, "horizon": 1e4}, None, "rate × horizon must be"),
        ({"interval": 11}, None, "interval must be"),
        ({"horizn": 5}, None, "Did you mean horizon"),
        ({"rate": 1, "lambda": 2}, None, "rate is given twice"),
        ({}, "lcg(a=1, m=1000)", "too far from random"),
    ],
)
def test_arrivals_refuse_bad_input(parameters, source, message):
    with pytest.raises(InputError, match=message):
        simulate_arrivals(parameters, 1, source)


def test_means_are_of_successive_draws_and_are_tested_against_the_limit():
    study, draws = (
        study_means("exponential(rate=2)", 4, 500, 1, None),
        sample("exponential", 2000, rate=2, seed=1),
    )
    means = draws.reshape(500, 4).mean(axis=1)
    assert study.margin.ordered == pytest.approx(np.sort(means))
    assert study.verdict.p_value == pytest.approx(stats.kstest(means, stats.norm(0.5, 0.25).cdf).pvalue)
    running = study.running
    assert running.means == pytest.approx([draws[:count].mean() for count in running.counts])
    assert running.margins == pytest.approx([1.96 * stats.sem(draws[:count]) for count in running.counts])


def test_means_grow_normal():
    few, many = (study_means("exponential", k, 2000, 1, None).verdict for k in (1, 400))
    assert few.message.startswith("Not yet the limit")
    assert many.statistic < few.statistic / 3


def test_means_of_counts_leave_no_false_gaps():
    bins = study_means("bernoulli", 7, 5000, 1, None).margin.histogram(50)
    assert np.diff(bins.edges) == pytest.approx([1 / 7] * 8)
    assert bins.counts.min() > 0


@pytest.mark.parametrize(
    ("parent", "lesson"),
    [("cauchy", "never settles"), ("pareto(shape=1.5)", "infinite variance"), ("bernoulli(p=1)", "always 1")],
)
def test_means_say_why_there_is_no_normal_limit(parent, lesson):
    study = study_means(parent, 10, 100, 1, None)
    assert study.verdict is None
    assert lesson in study.lesson


@pytest.mark.parametrize(
    ("parent", "k", "size", "field"),
    [
        ("multinormal", 2, 10, "of"),
        ("normal", 0, 10, "k"),
        ("normal", 10_000, 2000, "k"),
        ("normal", 2, 1, "size"),
    ],
)
def test_means_refuse_bad_input(parent, k, size, field):
    with pytest.raises(InputError, match=f"{field} must be"):
        study_means(parent, k, size, 1, None)
