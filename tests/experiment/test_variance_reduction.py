"""The variance that antithetic pairs save, and the size that halves a mean's interval."""

import math

import numpy as np
import pytest

from rvg_tui import report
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
