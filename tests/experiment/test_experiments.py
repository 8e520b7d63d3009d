"""Compare, Repeat, cancelling, and a short form of the calibration."""

import json
import math

import numpy as np
import pytest
from scipy import stats

from rvg_tui import InputError, report
from rvg_tui.analysis.goodness.two_sample import two_sample, two_sample_vectors
from rvg_tui.analysis.goodness.verdict import word_comparison
from rvg_tui.distributions.catalogue import read_expression
from rvg_tui.experiment.hypothesis_test import read_hypothesis_test
from rvg_tui.experiment.repeat import Repeats
from rvg_tui.experiment.report import add_comparison, run
from rvg_tui.experiment.request import read_request
from tests.tools.calibrations import catalogue as calibration


def law_of(expression):
    return read_expression(expression, "law").joint


def repeated(name, size, times, against=None, source=None, **parameters):
    request = read_request(name, parameters, size, 1, source)
    return Repeats(request, read_hypothesis_test(request.model, 0.05, against), times).complete()


@pytest.mark.parametrize(("size", "shift"), [(1, 0), (7, 0), (7, 9), (300, 0), (300, 0.4), (20_000, 0.02)])
@pytest.mark.parametrize("decimals", [1, 12])
def test_two_sample_kolmogorov_smirnov_equals_scipy(size, shift, decimals):
    first, second = np.sort(np.random.default_rng(size).normal([[0], [shift]], 1, (2, size)).round(decimals))
    expected = stats.ks_2samp(first, second, method="exact")
    for pair in ((first, second), (second, first)):
        test = two_sample(*pair, law_of("normal"))
        assert (test.statistic, test.p_value) == pytest.approx(
            (expected.statistic, expected.pvalue), rel=1e-9
        )


def test_counts_are_compared_by_chi_square_and_two_outcomes_by_fisher():
    table = [[20, 55, 25], [30, 40, 30]]
    test = two_sample(*(np.repeat([1.0, 2, 3], row) for row in table), law_of("categorical"))
    assert (test.statistic, test.p_value, test.df) == pytest.approx(stats.chi2_contingency(table)[:3])
    table = [[12, 8], [5, 15]]
    test = two_sample(*(np.repeat([0.0, 1], row) for row in table), law_of("bernoulli"))
    assert test.p_value == pytest.approx(stats.fisher_exact(table).pvalue)


def test_vectors_with_another_correlation_differ():
    draw = np.random.default_rng(0).multivariate_normal
    ours, theirs = (draw([0, 0], [[1, r], [r, 1]], 2000) for r in (0.5, 0))
    test = two_sample_vectors(ours, theirs, law_of("multinormal"))
    assert test.p_value < 1e-6
    assert word_comparison(test, 0.05).message.startswith("Differs from SciPy's own sample")


def test_scipy_gets_a_stream_of_its_own_that_follows_the_seed():
    first, again, other = (report("uniform", seed=seed, source="pcg64", compare=True) for seed in (1, 1, 2))
    theirs = [set(each.comparison.margins[0].ordered) for each in (first, again, other)]
    assert theirs[0] == theirs[1]
    assert not theirs[0] & (theirs[2] | set(first.values))
    assert first.to_dict()["tests"][-1]["name"] == "two-sample"
    assert first.verdict == report("uniform", seed=1, source="pcg64").verdict


def test_compare_notices_a_bad_source():
    assert report("exponential", 10_000, seed=1, source="lcg", compare=True).comparison.test.p_value < 1e-6


@pytest.mark.parametrize("source", ["mrg32k3a", "pcg64", "minstd"])
def test_repeat_starts_with_the_reports_own_sample_and_never_reuses_one(source):
    p_values = repeated("normal", 50, 30, source=source).p_values
    assert p_values[0] == report("normal", 50, seed=1, source=source).verdict.p_value
    assert len(set(p_values)) == 30


def test_repeat_gives_the_rate_with_an_exact_interval():
    repeats = repeated("normal", 50, 100, against="normal(mean=0.3, sd=1)")
    document = json.loads(json.dumps(repeats.to_dict(), allow_nan=False))
    rejections = sum(p <= 0.05 for p in document["p_values"])
    assert (document["times"], document["alpha"], document["rejection_rate"]) == (100, 0.05, rejections / 100)
    assert document["interval"] == pytest.approx(tuple(stats.binomtest(rejections, 100).proportion_ci()))
    assert rejections > 20
    assert "power" in document["message"]


def test_repeat_counts_inconclusive_runs_and_suspects_a_bad_source():
    certain = repeated("bernoulli", 50, 3, p=1).to_dict()
    assert (certain["p_values"], certain["inconclusive"], certain["rejection_rate"]) == ([None] * 3, 3, 0)
    assert "suspect the source" in repeated("uniform", 1000, 10, source="lcg").message


def test_repeat_refuses_too_much_work_at_once():
    with pytest.raises(InputError, match="times must be at most 100 for samples of 10,000,000; got 101"):
        repeated("normal", 10**7, 101)


@pytest.mark.parametrize("name", ["normal", "poisson", "multinormal"])
def test_progress_only_rises_and_any_call_of_it_can_cancel(name):
    request = read_request(name, {}, 100_000, 1)
    drawing, comparing = [], []
    add_comparison(
        run(request, read_hypothesis_test(request.model), progress=drawing.append), comparing.append
    )
    for seen in (drawing, comparing):
        assert (np.diff([0, *seen, 1]) > -1e-9).all()
    assert min(len(drawing), 2 * len(comparing)) > 5

    def cancel_at_the_last(fraction):
        if fraction == drawing[-1]:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        run(request, read_hypothesis_test(request.model), progress=cancel_at_the_last)


@pytest.mark.slow
@pytest.mark.parametrize("size", [20, 300])
@pytest.mark.parametrize("drawn", ["normal", "geometric", "multinormal", *calibration.HARD_CASES])
def test_a_true_law_is_rejected_no_more_often_than_alpha(drawn, size):
    """At several levels at once, by the one-sided Dvoretzky–Kiefer–Wolfowitz bound of 1 in 10,000."""
    p_values = np.sort(calibration.repeats(drawn, size, 300).p_values)
    assert (np.arange(1, 301) / 300 - p_values).max() < math.sqrt(math.log(10_000) / 600)
    assert (p_values <= 0.05).sum() <= stats.binom.isf(1e-4, 300, 0.05)


@pytest.mark.parametrize(
    ("drawn", "against"),
    [
        ("gamma(shape=0.007)", "gamma(shape=0.005)"),
        ("beta(a=0.015, b=0.01)", "beta(a=0.01, b=0.01)"),
        ("normal(mean=1e15, sd=1.4)", "normal(mean=1e15, sd=1)"),
        ("empirical(data=1,2,2,5,5,9,9)", "empirical(data=1,2,2,2,5,9,9)"),
        ("poisson(rate=1000300)", "poisson(rate=1e6)"),
        ("bernoulli(p=0.02)", "bernoulli(p=0.001)"),
    ],
)
def test_the_hard_cases_keep_their_power(drawn, against):
    assert calibration.repeats(drawn, 2000, 10, against).rejections == 10
