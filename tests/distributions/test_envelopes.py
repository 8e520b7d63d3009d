"""Rejection under a box or an envelope: the least c, the variates, the steps and the refusals."""

import math
import re

import numpy as np
import pytest
from scipy import stats

from rvg_tui import InputError, explain, sample, uniforms
from rvg_tui.distributions.catalogue import distributions, model_of
from tests.support.commands import document
from tests.support.scipy_laws import scipy_law
from tests.support.step_arithmetic import check_steps

CUBIC = {"pdf": "3x^2", "low": 0, "high": 1}
BELL = {"pdf": "exp(-x^2/2)", "envelope": "cauchy"}
BELL_BOUND = math.sqrt(2 * math.pi / math.e)


@pytest.mark.parametrize(
    ("name", "parameters", "c"),
    [
        ("custom", BELL, BELL_BOUND),
        ("custom", CUBIC, 3),
        ("custom", {"pdf": "x(1-x)^3", "low": 0, "high": 1}, 135 / 64),
        ("custom", {"pdf": "1 + 1000(0.3 < x < 0.3001)", "low": 0, "high": 1}, 910),
        ("custom", {"cdf": "1 - exp(-x)", "low": 0, "envelope": "exponential(rate=0.5)"}, 2),
        ("custom", CUBIC | {"envelope": "custom(pdf=2x, low=0, high=1)"}, 1.5),
        ("custom", CUBIC | {"envelope": "sqrt(U)"}, 1.5),
        ("half-normal", {"envelope": "-ln(U)"}, math.sqrt(2 * math.e / math.pi)),
        ("gamma", {"shape": 1.5, "envelope": "exponential(rate=2/3)"}, math.sqrt(27 / 2 / math.pi / math.e)),
        ("logistic", {"envelope": "laplace"}, 2),
        ("normal", {"envelope": "Z1 + Z2"}, math.sqrt(2)),
        ("normal", {"envelope": "normal"}, 1),
        ("formula", {"of": "U1 + U2"}, 2),
    ],
)
def test_c_is_the_least_that_will_do(name, parameters, c):
    assert model_of(name, parameters).rejection.c == pytest.approx(c, rel=1e-6)


@pytest.mark.parametrize("given", [None, 2, "sqrt(2pi/e)"])
def test_the_variates_are_those_of_the_algorithm_by_hand(given):
    first, second = uniforms(600, seed=3).reshape(-1, 2).T
    x, c = stats.cauchy.ppf(first), 2 if given == 2 else BELL_BOUND
    kept = x[c * stats.cauchy.pdf(x) * second <= stats.norm.pdf(x)]
    assert sample("custom", 100, seed=3, c=given, **BELL) == pytest.approx(kept[:100])


def test_given_uniforms_are_thrown_into_a_box():
    found = sample("custom", method="rejection", uniforms=[0.5, 0.26, 0.5, 0.24, 0.9, 0.8], **CUBIC)
    assert found.tolist() == [0.5, 0.9]


@pytest.mark.parametrize(
    "name", [each.name for each in distributions() if each.kind == "continuous" and each.name != "empirical"]
)
def test_every_continuous_family_takes_an_envelope(name):
    model = model_of(name, {"envelope": "cauchy"})
    law = scipy_law(model)
    assert model.method().name == "rejection"
    assert stats.kstest(sample(name, 400, seed=1, envelope="cauchy"), law.cdf).pvalue > 1e-5


@pytest.mark.parametrize(
    ("parameters", "known"),
    [
        (BELL, {"f": stats.norm.pdf, "g": stats.cauchy.pdf, "c": BELL_BOUND}),
        (CUBIC, {"f": lambda x: 3 * x**2}),
    ],
)
def test_the_steps_work_out(parameters, known):
    variates = explain("custom", size=8, seed=1, method="rejection", **parameters).request.walk()
    steps = [step for variate in variates for step in variate.steps]
    checked = check_steps(steps, known)
    assert (checked.wrong, checked.unread) == ([], [])
    assert checked.compared > 40 and any(step.endswith("reject") for step in steps)


@pytest.mark.parametrize(
    "line",
    [
        'custom pdf="exp(-x^2/2)" envelope=cauchy c=1.6',
        'custom pdf="sin(x)" low=0 high=pi --method rejection',
        'custom pmf="4^x/x!" low=0',
        "triangular low=0 mode=1 high=3 c=2.5",
        'half-normal envelope="-ln(U)"',
    ],
)
def test_a_report_s_command_and_parameters_make_it_again(rvg, line):
    first = document(rvg, f"report {line} -n 50 --seed 1")
    assert document(rvg, first["command"].removeprefix("rvg ")) == first
    again = sample(first["distribution"], 50, seed=1, method=first["method"], **first["parameters"])
    assert again == pytest.approx([float(x) for x in rvg(f"sample {line} -n 50 --seed 1")[1].split()])


@pytest.mark.parametrize(
    ("name", "parameters", "message", "f", "g", "c"),
    [
        ("normal", {"envelope": "cauchy", "c": 1.52}, "at least 1.520347", stats.norm, stats.cauchy, 1.52),
        ("custom", CUBIC | {"c": 2.9}, "at least 3", stats.powerlaw(3), stats.uniform, 2.9),
        ("cauchy", {"envelope": "normal"}, "too light a tail", stats.cauchy, stats.norm, 1000),
        ("normal", {"envelope": "normal(mean=0.01, sd=1)"}, "too light", stats.norm, stats.norm(0.01), 1000),
        ("student-t", {"df": 0.9, "envelope": "cauchy"}, "too light", stats.t(0.9), stats.cauchy, 1000),
        ("normal", {"envelope": "exponential"}, "never gives", stats.norm, stats.expon, 1e300),
        (
            "normal",
            {"mean": 1000, "envelope": "cauchy"},
            "under 1",
            stats.norm(1000),
            stats.cauchy,
            1000,
        ),
    ],
)
def test_a_bound_that_fails_is_refused_with_an_x_where_it_does(name, parameters, message, f, g, c):
    with pytest.raises(InputError, match=message) as caught:
        model_of(name, parameters)
    x = float(re.findall(r"x = (-?[\d.e]*\d)", str(caught.value))[0])
    assert f.logpdf(x) - g.logpdf(x) > np.log(c)


@pytest.mark.parametrize(
    ("name", "parameters", "message"),
    [
        ("custom", {"pdf": "1/sqrt(x)", "low": 0, "high": 1}, "without bound towards x = 0"),
        ("custom", {"pdf": "exp(-x)", "low": 0}, "needs an envelope"),
        ("custom", CUBIC | {"c": 1e4}, "c must be at most 1,000"),
        ("gamma", {"shape": 0.5, "envelope": "exponential(rate=0.5)"}, "fails towards x = 0"),
        ("uniform", {"envelope": "sqrt(U)"}, "fails towards x = 0"),
        ("beta", {"a": 1.9, "b": 2, "envelope": "(U1 + U2)/2"}, "fails towards x = 0"),
        (
            "uniform",
            {"envelope": "custom(pdf=abs(x-0.45)>0.05, low=0, high=1)"},
            "never gives x = 0.4[1-9]",
        ),
        ("normal", {"envelope": "poisson"}, "envelope must be a continuous distribution"),
        ("normal", {"envelope": "cauchy", "c": "x"}, "c must be a finite number"),
        ("normal", {"envelope": "cauchy", "method": "polar"}, "envelope goes with method rejection"),
        ("weibull", {"c": 2}, "Weibull itself takes shape and scale"),
        ("triangular", {"c": 0.5}, "books disagree"),
    ],
)
def test_bad_input_is_refused(name, parameters, message):
    with pytest.raises(InputError, match=message):
        sample(name, 5, **{"method": "rejection"} | parameters)
