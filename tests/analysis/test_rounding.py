"""Finding the step of rounded data, and judging the law as rounded."""

from itertools import product

import numpy as np
import pytest
from scipy import stats

from rvg_tui import InputError, check
from rvg_tui.analysis.rounding import find_step
from tests.support.known import column

NORMAL = np.random.default_rng(0).normal(size=150)


def to_step(x, step):
    return np.round(x / step) * step


@pytest.mark.parametrize(
    ("values", "step"),
    [
        (NORMAL.round(1), 0.1),
        (to_step(NORMAL, 0.25), 0.25),
        (to_step(100 + 15 * NORMAL, 5), 5),
        (to_step(1e6 * NORMAL, 1e5), 1e5),
        (to_step(NORMAL, 0.2) + 0.05, 0.2),
        ((100.0023 + 0.0004 * NORMAL).round(4), 1e-4),
        (to_step(NORMAL, 1 / 3), 1 / 3),
        (to_step(NORMAL, np.pi / 10) + np.e, np.pi / 10),
        (to_step(170 + 8 * NORMAL, 2.54), 2.54),
        (to_step(3 + NORMAL / 4, 1 / 60).round(3), 1 / 60),
        (np.random.default_rng(0).normal(size=100_000).round(2), 0.01),
        (np.array([2, 4, 10.0]), 1),
        (NORMAL, 0),
        (np.ones(9), 0),
    ],
    ids=range(14),
)
def test_the_step_is_found(values, step):
    assert find_step(np.sort(values)) == pytest.approx(step, rel=1e-3)


def test_the_p_value_is_that_of_every_possible_table():
    """Three cells and 12 values: few enough tables to list."""
    size, cdf = 12, np.array([0.25, 0.75])
    tables = [(a, b, size - a - b) for a, b in product(range(size + 1), repeat=2) if a + b <= size]
    distances = np.array([np.abs(np.cumsum(table)[:2] / size - cdf).max() for table in tables])
    chances = stats.multinomial.pmf(tables, size, [0.25, 0.5, 0.25])
    for table in ((3, 6, 3), (6, 5, 1), (1, 3, 8), (4, 6, 2)):
        verdict = check(np.repeat([0, 1, 2], table), "uniform", low=0, high=2, step=1).verdict
        distance = distances[tables.index(table)]
        assert verdict.statistic == pytest.approx(distance)
        assert verdict.p_value == pytest.approx(chances[distances >= distance - 1e-12].sum())


@pytest.mark.slow
@pytest.mark.parametrize(("size", "step"), [(150, 0.25), (40, 0.5), (1000, 0.1)])
def test_a_true_law_is_rejected_in_a_share_alpha(size, step):
    samples = to_step(np.random.default_rng(size).normal(size=(150, size)), step)
    rejected = sum(check(x, "normal", alpha=0.2).verdict.outcome == "rejected" for x in samples)
    assert stats.binom.ppf(1e-4, 150, 0.2) <= rejected <= stats.binom.isf(1e-4, 150, 0.2)


def test_power_is_kept():
    samples = np.random.default_rng(1).normal(0.25, size=(60, 150))
    rounded = sum(check(to_step(x, 0.5), "normal").verdict.outcome == "rejected" for x in samples)
    assert rounded >= 0.9 * sum(stats.kstest(x, "norm").pvalue <= 0.05 for x in samples)


def test_the_step_is_said_and_can_be_set():
    x = column("cases/rounded.csv", "x")
    found = check(x, "normal", mean=2.957, sd=0.37).to_dict()
    assert (found["rounding"], found["verdict"]["outcome"]) == (0.1, "consistent")
    assert "steps of 0.1" in found["notes"][0]
    exact = check(x, "normal", mean=2.957, sd=0.37, step=0).verdict
    assert exact.statistic == pytest.approx(stats.kstest(x, stats.norm(2.957, 0.37).cdf).statistic)
    with pytest.raises(InputError, match=r"step must be the spacing of the values; got 0\.5"):
        check(x, "normal", step=0.5)


@pytest.mark.parametrize(("cuts", "warned"), [([-0.5, 0.5], True), ([-0.55, 0.45], False)])
def test_cuts_that_are_not_between_two_steps_are_pointed_out(cuts, warned):
    assert ("halfway between two" in " ".join(check(NORMAL.round(1), "normal", cuts=cuts).warnings)) == warned


def test_fine_rounding_leaves_the_usual_test():
    x = NORMAL.round(3)
    assert check(x, "normal").verdict.p_value == pytest.approx(stats.kstest(x, "norm").pvalue)
    assert not check(column("cases/weighings.csv", "grams"), "normal", mean=100.00227, sd=0.00038).warnings
    assert "ties" in " ".join(check(np.tile(NORMAL.round(8), 2), "normal").warnings)


def test_a_heap_at_the_maximum_is_called_censoring():
    warnings = check(np.minimum(NORMAL, 0.8).round(4), "normal").warnings
    assert [("censoring" in each, "ties" in each) for each in warnings] == [(True, False)]
    assert not check(to_step(np.random.default_rng(0).uniform(size=500), 0.1), "uniform").warnings


@pytest.mark.parametrize("values", [[0.3, 0.1 + 0.2], [1e20, 1e20 + 2**15, 1e20 + 2**17]])
def test_values_that_differ_only_in_a_double_s_last_digits_have_no_step(values):
    assert find_step(np.array(values)) == 0
