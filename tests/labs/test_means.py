"""Sample means."""

import json

import numpy as np
import pytest
from scipy import stats

from rvg_tui import InputError, means, sample


def test_means_are_of_successive_draws_and_are_tested_against_the_limit():
    study, draws = means("exponential(rate=2)", 4, 500, seed=1), sample("exponential", 2000, rate=2, seed=1)
    expected = draws.reshape(500, 4).mean(axis=1)
    found = json.loads(json.dumps(study.to_dict(), allow_nan=False))
    assert found["means"] == pytest.approx(expected)
    assert found["limit"] == {"mean": 0.5, "sd": 0.25}
    assert found["verdict"]["p_value"] == pytest.approx(
        stats.kstest(expected, stats.norm(0.5, 0.25).cdf).pvalue
    )
    assert found["running_mean"]["interval"] == pytest.approx(
        stats.norm.interval(0.95, draws[:500].mean(), stats.sem(draws[:500])), rel=1e-4
    )
    running = study.running
    assert running.means == pytest.approx([draws[:count].mean() for count in running.counts])
    assert running.margins == pytest.approx([1.96 * stats.sem(draws[:count]) for count in running.counts])


def test_means_grow_normal():
    few, many = (means("exponential", k, seed=1).verdict for k in (1, 400))
    assert few.message.startswith("Not yet the limit")
    assert many.statistic < few.statistic / 3


def test_the_classroom_demo_first_passes_where_its_page_says():
    assert next(k for k in range(1, 60) if means(k=k, seed=42).verdict.outcome == "consistent") == 36


def test_antithetic_means_mirror_the_plain_ones():
    plain, mirrored = (means("uniform", 3, 10, seed=1, antithetic=each).values for each in (False, True))
    assert plain + mirrored == pytest.approx(np.ones(10))


def test_a_rejection_that_is_mostly_the_steps_says_so():
    study = means("dice", 2, seed=42)
    gap = np.mean(study.values == 3.5) / 2
    assert f"that alone gives D = {gap:.2g}." in study.lesson
    assert gap <= study.verdict.statistic
    assert "steps" not in means("exponential", 2, seed=42).lesson


def test_means_of_counts_leave_no_false_gaps():
    bins = means("bernoulli", 7, 5000, seed=1).margin.histogram(50)
    assert np.diff(bins.edges) == pytest.approx([1 / 7] * 8)
    assert bins.counts.min() > 0


@pytest.mark.parametrize(
    ("parent", "lesson"),
    [("cauchy", "never settles"), ("pareto(shape=1.5)", "infinite variance"), ("bernoulli(p=1)", "always 1")],
)
def test_means_say_why_there_is_no_normal_limit(parent, lesson):
    found = means(parent, 10, 100, seed=1).to_dict()
    assert (found["limit"], found["verdict"]["outcome"]) == (None, "inconclusive")
    assert lesson in found["lesson"]
    assert found["running_mean"]["interval"] == ([1, 1] if lesson == "always 1" else None)


@pytest.mark.parametrize(
    ("parent", "k", "size", "field"),
    [
        ("multinormal", 2, 10, "of"),
        ("categorical(values=red,green)", 2, 10, "of"),
        ("normal", 0, 10, "k"),
        ("normal", 10_000, 2000, "k"),
        ("normal", 2, 1, "size"),
    ],
)
def test_means_refuse_bad_input(parent, k, size, field):
    with pytest.raises(InputError, match=f"{field} must be"):
        means(parent, k, size, seed=1)
