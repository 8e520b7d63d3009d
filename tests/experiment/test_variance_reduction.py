"""The variance that antithetic pairs save, and the intervals of a mean and of a bootstrap."""

import itertools
import math
import re

import numpy as np
import pytest
from scipy import stats

from rvg_tui import means, report
from tests.support.commands import flat

E = math.e


@pytest.mark.parametrize(
    ("formula", "saved", "slack", "words"),
    [
        ("antithetic(exp(U))", ((E - 1) ** 2 - E) / ((E**2 - 1) / 2 - (E - 1) ** 2), 0.002, "save about 96."),
        ("5 - 2*antithetic(exponential)", math.pi**2 / 6 - 1, 0.02, "save about 6"),
        ("antithetic(dice)", 1, 0, "save about 100%"),
        ("antithetic(Z^2)", -1, 1e-9, "save nothing: they add about 100%"),
    ],
)
def test_the_saving_is_minus_the_correlation_within_a_pair(formula, saved, slack, words):
    found = report(formula, 10_000, seed=1).to_dict()
    assert found["variance_saved"] == pytest.approx(saved, abs=slack)
    assert any(words in note and "20,000 independent evaluations" in note for note in found["notes"])


@pytest.mark.parametrize("formula", ["exp(U)", "antithetic(1/U)", "antithetic(0*U)"])
def test_no_saving_is_claimed_without_pairs_or_a_finite_variance(formula):
    assert report(formula, 100, seed=1).to_dict()["variance_saved"] is None


def test_the_flag_points_to_pairs(rvg):
    assert "antithetic(exp(U))" in flat(rvg('report "sqrt(U)" --antithetic -n 50')[1])


def test_the_size_that_is_advised_halves_the_interval():
    first, second = (report("exp(U)", size, seed=1).to_dict() for size in (2000, 8000))
    assert "n = 8,000 would halve it" in first["notes"][-1]
    assert np.ptp(second["mean_interval"]) / np.ptp(first["mean_interval"]) == pytest.approx(0.5, abs=0.02)
    assert "halve" not in report("antithetic(1/U)", 4000, seed=1).notes[-1]


def test_a_bootstrap_gives_its_own_interval_and_not_that_of_its_mean():
    found = report("mean(resample(data=3,5,8,13,21), times=5)", 20_000, seed=1)
    every = np.mean(list(itertools.product([3, 5, 8, 13, 21], repeat=5)), axis=1)
    (note,) = found.notes
    error, low, high = map(float, re.findall(r"[\d.]*\d(?![\d%])", note))
    assert error == pytest.approx(every.std(), rel=0.02)
    slack = 3 * math.sqrt(0.025 * 0.975 / 20_000)
    for end, level in ((low, 0.025), (high, 0.975)):
        assert np.mean(every < end - 1e-9) - slack < level < np.mean(every < end + 1e-9) + slack


@pytest.mark.parametrize(
    ("formula", "starts"),
    [
        ("S = sample(resample(data=3:2,5:1), times=3); sd(S)", ["Bootstrap"]),
        ("abs(mean(resample(data=3,5,8), times=3) - 5) < 1", ["Mean"]),
        (
            "median(resample(data=3,5,8,8), times=3)",
            ["A bootstrap of these data takes times=4; got 3", "Mean"],
        ),
        ("sum(resample(data=3,5,8), times=7)", ["Mean"]),
        ("sum(resample(data=3,5,8), times=dice)", ["Mean"]),
        ("mean(resample(data=1,2,4)*resample(data=3,5,8), times=3)", ["Each resample picks", "Bootstrap"]),
    ],
)
def test_only_a_bootstrap_is_called_one(formula, starts):
    notes = report(formula, 100, seed=1).notes
    assert all(note.startswith(start) for note, start in zip(notes, starts, strict=True)), notes


def test_an_event_that_never_came_up_gets_a_bound_and_no_interval_of_zero_width():
    found = report("Z > 5", 1000, seed=1).to_dict()
    assert found["mean_interval"] is None
    assert found["notes"][-1].endswith(f"below {stats.beta.ppf(0.95, 1, 1000):.3}.")
    assert means("Z > 5", k=1, seed=1).to_dict()["running_mean"]["interval"] is None
