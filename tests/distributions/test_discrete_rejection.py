"""Rejection for discrete distributions: the least c, the variates, the steps, the picture and refusals."""

import math

import numpy as np
import pytest
from scipy import stats

from rvg_tui import InputError, explain, report, sample, uniforms
from rvg_tui.charts.chart import Bars, Marks
from rvg_tui.charts.drawing import describe_figure
from rvg_tui.charts.view_state import ViewState
from tests.support.commands import flat
from tests.support.step_arithmetic import check_steps

BINOMIAL = {"trials": 8, "p": 0.3, "method": "rejection"}
GEOMETRIC = "geometric(p=0.2, counts=failures)"


@pytest.mark.parametrize(
    ("name", "parameters", "c"),
    [
        ("binomial", {"trials": 8, "p": 0.3}, 9 * stats.binom.pmf(2, 8, 0.3)),
        ("binomial", {"trials": 8, "p": 0.3, "c": 3}, 3),
        ("categorical", {"values": "a,b,c", "weights": "1,0,3"}, 2 * 3 / 4),
        ("custom", {"pmf": "x", "low": 1, "high": 4}, 4 * 4 / 10),
        ("formula", {"of": "(dice + dice)/10"}, 11 / 6),
        ("poisson", {"rate": 4, "envelope": GEOMETRIC}, stats.poisson.pmf(4, 4) / stats.geom.pmf(5, 0.2)),
        ("formula", {"of": "poisson(rate=4)/2", "envelope": "poisson(rate=5)/2"}, math.e),
        ("custom", {"pmf": "1/(x*(x+1))", "low": 1, "envelope": "zipf(2)"}, math.pi**2 / 6),
        ("bernoulli", {"p": 0.5, "envelope": "(dice - 1)/2"}, 3),
        ("beta", {"a": 2, "b": 2}, 1.5),
        ("custom", {"pdf": "3x^2", "low": 0, "high": 1}, 3),
    ],
)
def test_a_report_gives_c_and_one_candidate_in_c_is_kept(name, parameters, c):
    found = report(name, 2000, seed=1, method="rejection", **parameters).to_dict()
    assert found["c"] == pytest.approx(c, rel=1e-8)
    assert any(f"c = {c:.7g}, so" in note for note in found["notes"])
    assert found["acceptance_rate"] == pytest.approx(1 / c, rel=0.08)
    assert found["verdict"]["p_value"] > 1e-4


def test_the_candidates_uniform_comes_first_and_then_the_heights():
    first, second = uniforms(2000, seed=5).reshape(-1, 2).T
    x = np.floor(9 * first)
    kept = x[second <= stats.binom.pmf(x, 8, 0.3) / stats.binom.pmf(2, 8, 0.3)]
    found = sample("binomial", 300, seed=5, **BINOMIAL)
    assert (found.dtype, found.tolist()) == (np.int64, kept[:300].tolist())


def test_given_uniforms_on_a_boundary_go_as_they_do_by_hand():
    # c = 5/3, and 0.6 is exactly P(1)/P(2). In doubles, 100·0.29 falls short of 29.
    found = sample("categorical", values="1,2,3", weights="3,5,1", method="rejection", uniforms=[0.1, 0.6])
    assert found.tolist() == [1]
    flat_table = {"low": 0, "high": 99, "uniforms": [0.29, 0.5]}
    for way in ({"method": "rejection"}, {"envelope": "discrete-uniform(low=0, high=99)"}):
        assert sample("discrete-uniform", **flat_table, **way).tolist() == [29]


def test_the_steps_work_out_and_the_picture_is_true(rvg):
    known = {"f": lambda x: stats.binom.pmf(np.rint(x), 8, 0.3), "g": lambda x: 1 / 9, "c": 2.668279}
    explained = explain("binomial", 20, seed=1, **BINOMIAL)
    for variate in explained.to_dict()["variates"]:
        assert check_steps(variate["steps"], known).wrong == []
    [chart], *_ = describe_figure(explained, "steps", ViewState())
    [bars], [marks] = ([each for each in chart.series if isinstance(each, kind)] for kind in (Bars, Marks))
    assert (bars.left + bars.right) / 2 == pytest.approx(range(9))
    assert bars.heights == pytest.approx(stats.binom.pmf(range(9), 8, 0.3))
    assert marks.heights == pytest.approx([bars.heights.max()] * 9)
    page = flat(rvg("explain binomial trials=8 p=0.3 --method rejection --uniforms 0.62,0.5,0.3,0.9")[1])
    assert "⌊9·0.6200⌋ = 5" in page
    assert "= 0.1482 > f(X) = 0.0467 → reject" in page


@pytest.mark.parametrize(
    ("name", "parameters", "message"),
    [
        ("poisson", {}, "needs an envelope, since Poisson.* has infinitely many values"),
        ("binomial", {"trials": 8, "p": 0.3, "c": 2}, "c must be at least 2.668279.* at x = 2; got 2"),
        ("poisson", {"envelope": "geometric(p=0.2, counts=trials)"}, "never gives x = 0,"),
        ("poisson", {"envelope": "discrete-uniform(low=0, high=1000)"}, "never gives x = 1001,"),
        ("binomial", {"envelope": "2*poisson"}, "never gives x = 1,"),
        ("poisson", {"rate": 4, "envelope": "poisson(rate=3)"}, "too light a tail"),
        ("formula", {"of": f"{GEOMETRIC} + {GEOMETRIC}", "envelope": GEOMETRIC}, "too light a tail"),
        ("poisson", {"envelope": "normal"}, "envelope must be a discrete distribution"),
        ("categorical", {"values": "a,b", "weights": "1,2", "envelope": "bernoulli"}, "the same categories"),
        ("formula", {"of": "min(1, 2U)"}, "a known density or mass function"),
        ("formula", {"of": "max(-3.5, Z)", "envelope": "cauchy"}, "a known density or mass function"),
        ("normal", {"envelope": "if(U < 0.1, 0, cauchy)"}, "with a known density"),
    ],
)
def test_where_no_c_will_do_the_refusal_says_why(name, parameters, message):
    with pytest.raises(InputError, match=message):
        sample(name, method="rejection", **parameters)
