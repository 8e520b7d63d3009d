"""The Poisson process: at a steady rate, from given uniforms, and by thinning."""

import json
import math

import numpy as np
import pytest
from scipy import integrate, stats

from rvg_tui import InputError, arrivals, uniforms
from tests.support.step_arithmetic import check_steps
from tests.tools.calibrations.labs import arrival_outcomes

SIX = [0.62, 0.15, 0.88, 0.47, 0.09, 0.73]


def document(*arguments, **settings):
    return json.loads(json.dumps(arrivals(*arguments, **settings).to_dict(), allow_nan=False))


def thinned(rate, bound, horizon, u):
    """Lewis and Shedler's algorithm, a candidate at a time."""
    u, t, kept, dropped = iter(u), 0, [], []
    while (t := t - math.log(1 - next(u)) / bound) <= horizon:
        (kept if next(u) <= rate(t) / bound else dropped).append(t)
    return kept, dropped


def test_arrivals_are_exponential_gaps_laid_end_to_end():
    found = document(horizon=100.5, seed=1, **{"lambda": 2})
    gaps = -np.log1p(-uniforms(400, seed=1)) / 2
    times = np.cumsum(gaps)[np.cumsum(gaps) <= 100.5]
    assert found["times"] == pytest.approx(times)
    assert found["counts"]["values"] == np.histogram(times, range(101))[0].tolist()
    assert "Poisson(rate 2)" in found["counts"]["verdict"]["message"]
    assert found["gaps"]["verdict"]["p_value"] == pytest.approx(stats.kstest(2 * gaps[:201], "expon").pvalue)


@pytest.mark.parametrize("rate", [3, "3", "6/2", "sqrt(9)"])
def test_a_steady_rate_keeps_its_seeds_however_it_is_written(rate, request):
    saved = json.loads((request.config.rootpath / "tests/data/format-1/arrivals.json").read_text())
    assert arrivals(rate, 10, seed=5).values == pytest.approx(saved["times"], rel=1e-14)


def test_no_arrivals_at_all_is_a_result():
    for rate in (1e-6, "t/1e5"):
        found = document(rate, 1, seed=1)
        assert (found["times"], found["counts"]["values"]) == ([], [0])
        assert found["gaps"]["verdict"]["outcome"] == "inconclusive"


def test_given_uniforms_make_all_the_arrivals_that_they_can():
    found = document(4, uniforms=SIX)
    assert found["times"][:3] == pytest.approx([0.24190, 0.28253, 0.81259], abs=5e-6)
    assert (found["size"], found["uniforms_left_over"], found["gaps"]["size"]) == (6, 0, 6)
    assert "antithetic=True" in found["notes"][-1]
    assert arrivals(4, uniforms=SIX, antithetic=True).values == pytest.approx(-np.log(np.cumprod(SIX)) / 4)


def test_a_horizon_takes_one_uniform_more_than_its_arrivals():
    found = document(4, 0.5, uniforms=SIX)
    assert (found["size"], found["uniforms_left_over"]) == (2, 3)
    assert found["notes"][0] == "Your 6 uniforms made 2 arrivals, with 3 left over."
    assert found["steps"][-1].endswith("past the horizon, so stop")


@pytest.mark.parametrize(
    ("settings", "relations"),
    [({"rate": 4, "uniforms": SIX}, 12), ({"rate": "3t^2", "horizon": 2, "seed": 1}, 50)],
)
def test_the_steps_add_up(settings, relations):
    checked = check_steps(arrivals(**settings).steps)
    assert (checked.wrong, checked.unread) == ([], [])
    assert checked.compared >= relations


@pytest.mark.parametrize(
    ("text", "rate", "horizon", "bound"),
    [
        ("3t^2", lambda t: 3 * t * t, 2, 12),
        ("2 + sin(t)", lambda t: 2 + math.sin(t), 20, 3),
        ("2 + sin(t)", lambda t: 2 + math.sin(t), 1, 2.85),  # 2.8415, rounded up
        ("if(3 < t < 5, 8, 0)", lambda t: 8 * (3 < t < 5), 8, 8),
        ("t(10 - t)/3", lambda t: t * (10 - t) / 3, 10, 8.34),
    ],
)
def test_thinning_equals_the_algorithm_by_hand(text, rate, horizon, bound):
    found = document(text, horizon, seed=3)
    kept, dropped = thinned(rate, bound, horizon, uniforms(1000, seed=3))
    assert (found["bound"], found["times"], found["dropped"]) == (
        bound,
        pytest.approx(kept),
        pytest.approx(dropped),
    )
    assert found["mean_count"] == pytest.approx(integrate.quad(rate, 0, horizon, points=[3, 5])[0])


def test_a_peak_too_narrow_for_a_grid_is_in_the_bound():
    assert document("1 + 999exp(-(1e5(t - 7.3))^2)", 10, seed=1)["bound"] == 1000


def test_thinning_keeps_its_seeds():
    assert arrivals("3t^2", 2, seed=42).values[:3] == pytest.approx(
        [1.1247946560584334, 1.313447073265815, 1.4227656126370698], rel=1e-14
    )


def test_a_varying_rate_is_tested_in_rescaled_time():
    process = arrivals("3t^2", 4, seed=1)
    rescaled = process.values**3
    assert process.gaps.values[:-1] == pytest.approx(np.diff(rescaled, prepend=0))
    assert process.counts.values.tolist() == np.histogram(rescaled, [0, 16, 32, 48, 64])[0].tolist()
    assert process.counts.model.values["rate"] == pytest.approx(16)


def test_given_uniforms_are_thinned_under_the_user_s_bound():
    found = document("3 + 4/(t + 1)", bound=10, uniforms=[*SIX, 0.5])
    kept, dropped = thinned(lambda t: 3 + 4 / (t + 1), 10, 0.4, [*SIX, 0.999])
    assert (found["times"], found["dropped"]) == (pytest.approx(kept), pytest.approx(dropped))
    assert (found["size"], found["uniforms_left_over"]) == (2, 1)


@pytest.mark.slow
@pytest.mark.parametrize(("rate", "horizon"), [(0.5, 60), ("1 + t", 8)])
def test_verdicts_reject_no_more_often_than_alpha(rate, horizon):
    for outcomes in arrival_outcomes(rate, horizon, 80):
        assert sum(outcomes == "rejected") <= stats.binom.isf(1e-4, 80, 0.05)
        assert "consistent" in outcomes


def test_a_bad_source_spoils_the_rescaled_gaps():
    assert arrivals("1 + t", 60, seed=1, source="lcg", antithetic=True).gaps.verdict.p_value < 1e-6


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"rate": 0}, "rate must be a positive number"),
        ({"rate": "1 - 2"}, "rate must be a positive number"),
        ({"rate": "1,000"}, "could mean 1000 or 1"),
        ({"rate": 1e4, "horizon": 1e4}, "rate × horizon must be"),
        ({"interval": 11}, "interval must be"),
        ({"horizn": 5}, "Did you mean horizon"),
        ({"source": "lcg(a=1, m=1000)", "seed": 1}, "too far from random"),
        (
            {"rate": 4, "horizon": 5, "uniforms": SIX},
            "6 uniforms ran out after making 6 arrivals, at t = 1.3",
        ),
        ({"rate": "t", "horizon": 5, "uniforms": SIX}, "leave out horizon= and give bound=5"),
        ({"rate": "t", "uniforms": SIX}, "horizon or bound must be given"),
        ({"rate": "t", "bound": 1, "uniforms": [0.5]}, "at least 2 numbers"),
        ({"uniforms": [0.5, 0]}, "got 0 at position 2"),
        ({"rate": "sin(t)"}, "not be negative; it is -0.75.* at t = 4"),
        ({"rate": "sqrt(5 - t)"}, "undefined at t = 6"),
        ({"rate": "1/sqrt(t)"}, "bounded.* at t = 0"),
        ({"rate": "1/(t - 2)^2"}, "towards t = 2"),
        ({"rate": "exp(t)", "horizon": 50}, "stay below .* at t = 50"),
        ({"rate": "3t^2", "horizon": 2, "bound": 11}, "which is 12 at t = 2; got 11"),
        ({"rate": 2, "bound": 3}, "bound is for a rate that varies"),
        ({"rate": "x^2"}, "The variable is t"),
    ],
)
def test_bad_input_is_refused(settings, message):
    with pytest.raises(InputError, match=message):
        arrivals(**settings)
