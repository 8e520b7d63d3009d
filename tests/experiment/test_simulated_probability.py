"""Probabilities and quantiles by simulation, and their intervals."""

import json

import numpy as np
import pytest
from scipy import stats

from rvg_tui import InputError, probability, quantile, sample
from rvg_tui.analysis.intervals import proportion_interval, quantile_intervals
from rvg_tui.app.opening.files import saved_destination
from tests.support.commands import document, flat

INEXACT = "A = U; sin(A*U2) + A"


@pytest.mark.parametrize("size", [1, 7, 200])
def test_the_interval_covers_every_probability_at_least_95_percent_of_the_time(size):
    hits, small = np.arange(size + 1), np.geomspace(1e-5, 0.5, 200)
    low, high = np.transpose([proportion_interval(each, size) for each in hits])
    p = np.append(small, 1 - small)[:, None]
    coverage = (stats.binom.pmf(hits, size, p) * ((low <= p) & (p <= high))).sum(axis=1)
    assert 0.95 <= coverage.min() < (0.96 if size == 200 else 0.99)


@pytest.mark.parametrize("size", [1, 7, 200])
def test_a_quantiles_interval_covers_at_least_95_percent_of_the_time(size):
    levels = np.linspace(0.001, 0.999, 101)
    ranks = quantile_intervals(np.arange(1.0, size + 1), levels)
    # The k-th smallest of n uniforms is beta(k, n + 1 − k).
    above = stats.beta.sf(levels, ranks[:, 0], size + 1 - ranks[:, 0])
    below = stats.beta.cdf(levels, ranks[:, 1], size + 1 - ranks[:, 1])
    misses = np.nan_to_num([above, below])
    assert 0.02 < misses.max() <= 0.025


def test_a_conditional_estimate_counts_only_the_variates_that_meet_the_condition(rvg):
    found = document(rvg, f'probability "{INEXACT}" --of "X > 1 | X > 0.5" --quantiles 0.9 -n 500 --seed 3')
    x, simulated = sample(INEXACT, 500, seed=3), found["simulated"]
    test = stats.binomtest((x > 1).sum(), (x > 0.5).sum())
    assert (found["probability"], found["quantiles"]) == (None, [None])
    assert (simulated["probability"], simulated["size"], simulated["seed"]) == (test.statistic, 500, 3)
    assert simulated["interval"] == pytest.approx(tuple(test.proportion_ci()))
    assert simulated["quantiles"] == pytest.approx([np.quantile(x, 0.9)])
    assert probability(INEXACT, "X > 1 | X > 0.5", size=500, seed=3) == test.statistic
    assert quantile(INEXACT, 0.9, size=500, seed=3) == pytest.approx([np.quantile(x, 0.9)])


def test_the_command_simulates_only_when_it_must_or_is_asked_to(rvg):
    assert document(rvg, 'probability normal --of "X > 5" --seed 1')["simulated"] is None
    both = document(rvg, 'probability normal --of "X > 5" -n 100 --seed 1')
    assert both["probability"] == pytest.approx(stats.norm.sf(5))
    assert both["simulated"]["interval"] == pytest.approx([0, 1 - 0.025 ** (1 / 100)])
    page = flat(rvg(f'probability "{INEXACT}" --of "X > 1"')[1])
    assert all(words in page for words in ("n = 100,000", "estimate 95% interval", "by simulation"))


def test_python_returns_no_estimate_unless_it_is_given_a_size():
    with pytest.raises(InputError, match=r"no exact distribution.*give size="):
        probability(INEXACT, "X > 1", seed=1)
    with pytest.raises(InputError, match="No variate met the condition"):
        probability(INEXACT, "X > 1 | X > 5", size=100, seed=1)


def test_a_simulated_quantile_of_counts_is_one_of_the_values():
    levels = np.arange(11) / 10
    expected = np.quantile(sample("dice", 10, seed=1), levels, method="inverted_cdf")
    assert quantile("dice", levels, size=10, seed=1).tolist() == expected.tolist()


@pytest.mark.parametrize(("event", "holds"), [("X = 3", 1), ("X > 3", 0), ("X < 3", 0), ("X >= 3", 1)])
def test_a_value_that_differs_by_rounding_is_the_same_point(event, holds):
    formula = "A = U; sin(A*U2)*0 + sqrt(3 + A*0)^2"
    assert sample(formula, 1, seed=1)[0] != 3
    assert probability(formula, event, size=20, seed=1) == holds


def test_a_saved_estimate_is_repeated_by_its_command_and_opens_on_its_sample(rvg, tmp_path):
    path = tmp_path / "p.json"
    rvg(f'probability "{INEXACT}" --of "X > 1" -n 300 --source pcg64 --antithetic -o p.json')
    saved = json.loads(path.read_text())
    assert document(rvg, saved["command"].removeprefix("rvg ")) == saved
    wanted = {"size": "300", "seed": str(saved["simulated"]["seed"]), "source": "pcg64", "antithetic": "yes"}
    assert saved_destination(str(path), {}, {}, None).texts.items() >= (wanted | {"event": "X > 1"}).items()
