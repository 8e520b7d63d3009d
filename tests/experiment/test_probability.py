"""Events as they are written, and quantiles."""

import math

import mpmath as mp
import numpy as np
import pytest
from scipy import stats

from rvg_tui import InputError, probability, quantile, report
from rvg_tui.experiment.probability import compute_probabilities
from tests.support.commands import document, flat

COUNTS = np.arange(80)
EVENTS = {
    "X >= 3": lambda x: x >= 3,
    "P(X ≥ 3)": lambda x: x >= 3,
    ">=3": lambda x: x >= 3,
    "3 <= x": lambda x: x >= 3,
    "X > 2.5": lambda x: x >= 3,
    "X = 3": lambda x: x == 3,
    "X = 2.5": lambda x: x == 2.5,
    "X = -1": lambda x: x == -1,
    "X != 3": lambda x: x != 3,
    "X < 3": lambda x: x < 3,
    "2 <= X <= 5": lambda x: (x >= 2) & (x <= 5),
    "2 < X < 5": lambda x: (x > 2) & (x < 5),
    "5 > X >= 2": lambda x: (x >= 2) & (x < 5),
    "5 < X < 2": lambda x: x < 0,
    "X < 2 or X > 6": lambda x: (x < 2) | (x > 6),
    "X < 5 or X < 3": lambda x: x < 5,
    "X > 1 and X != 4": lambda x: (x > 1) & (x != 4),
    "|X - 4| <= 2": lambda x: abs(x - 4) <= 2,
    "abs(X - 4) > 1": lambda x: abs(x - 4) > 1,
    "X < sqrt(10)": lambda x: x <= 3,
    "X < inf": lambda x: x >= 0,
}


@pytest.mark.parametrize("event", EVENTS)
def test_an_event_has_the_mass_and_the_share_of_its_values(event):
    holds, result = EVENTS[event], report("poisson", 300, rate=4, seed=1)
    expected = stats.poisson.pmf(COUNTS, 4)[holds(COUNTS)].sum()
    assert probability("poisson", event, rate=4) == pytest.approx(expected, abs=1e-14)
    answers = compute_probabilities(result.model, event, None, result.margins[0])
    assert answers.sample_probability == pytest.approx(holds(result.values).mean())
    assert np.array_equal(answers.event.region.holds(COUNTS), holds(COUNTS))


@pytest.mark.parametrize(
    ("law", "event", "expected"),
    [
        ("normal", "X = 1", 0),
        ("normal", "X != 1", 1),
        ("normal", "-1 <= X < 2", mp.ncdf(2) - mp.ncdf(-1)),
        ("normal", "X > 20", mp.ncdf(-20)),
        ("normal", "|X| > 9", 2 * mp.ncdf(-9)),
        ("normal", "X > 41 | X > 40", mp.ncdf(-41) / mp.ncdf(-40)),
        ("exponential(rate=2)", "X > 5 | X > 2", math.exp(-6)),
        ("exponential(rate=2)", "X < 1e-20", 2e-20),
        ("poisson(rate=3)", "X >= 60", mp.gammainc(60, 0, 3, regularized=True)),
        ("poisson(rate=1e12)", "X = 1e12", 1 / math.sqrt(2 * math.pi * 1e12)),
        ("dice", "X = 6 | X > 3", 1 / 3),
        ("empirical(data=1,2,2,2,5)", "X = 2", 0.5),
        ("categorical(values=red,green, weights=1,3)", "X = green", 0.75),
    ],
)
def test_far_tails_conditions_and_atoms(rvg, law, event, expected):
    found = document(rvg, f'probability "{law}" --of "{event}"')["probability"]
    assert found == pytest.approx(float(expected), rel=1e-8, abs=0)


def test_quantiles():
    shares = [0, 1e-30, 0.1, 0.5, 1 - 1e-12, 1]
    assert quantile("gamma", shares, shape=2, rate=1) == pytest.approx(stats.gamma.ppf(shares, 2))
    assert quantile("poisson", [0.1, 0.9], rate=4).tolist() == stats.poisson.ppf([0.1, 0.9], 4).tolist()
    assert quantile("dice", 0.5).tolist() == [3]


@pytest.mark.parametrize(
    ("event", "printed"),
    [
        ("X >= 3", "P(X ≥ 3) 0.76190"),
        ("X = 3", "P(X = 3) 0.19537"),
        ("2 <= X <= 5", "P(2 ≤ X ≤ 5) 0.69355"),
        ("X >= 400", f"P(X ≥ 400) {mp.nstr(mp.gammainc(400, 0, 4, regularized=True), 5)}"),
        ("X < 30", f"P(X < 30) 1 − {stats.poisson.sf(29, 4):.4g}"),
    ],
)
def test_the_command_prints_the_digits(rvg, event, printed):
    assert printed in flat(rvg(f'probability poisson rate=4 --of "{event}"')[1])


@pytest.mark.parametrize(
    ("event", "message"),
    [
        ("3", "a comparison is missing"),
        ("X >", "at the end"),
        ("count > 3", "The variable is X"),
        ("at least 3", "Write it like X >= 3"),
        ("X^2 > 4", "only X or"),
        ("1 < 2", "X must be compared with a number"),
        ("X > 1 | X < -1", "condition has a probability above 0"),
        ("", "an event"),
    ],
)
def test_a_bad_event_is_refused(event, message):
    with pytest.raises(InputError, match=message) as refused:
        probability("exponential", event)
    assert refused.value.field == "of"


def test_a_percentile_is_pointed_to_its_form():
    with pytest.raises(InputError, match=r"got 95\. For a percentage, write 95%"):
        quantile("normal", [0.5, 95])
