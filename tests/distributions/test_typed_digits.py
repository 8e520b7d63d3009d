"""What is said of a typed function is right to the digits shown, or is said to be unknown."""

import math
import re
from dataclasses import astuple

import mpmath
import numpy as np
import pytest
from scipy import stats

from rvg_tui import InputError, explain, probability
from rvg_tui.distributions.catalogue import model_of
from rvg_tui.experiment.probability import compute_probabilities
from tests.support.typed_functions import INF, custom


def of_scipy(law):
    mean, variance, skewness, kurtosis = map(float, law.stats("mvsk"))
    return mean, math.sqrt(variance), skewness, kurtosis


def area_ratio(f, x, end):
    return mpmath.quad(f, [0, x]) / mpmath.quad(f, [0, x, end])


def area_to(x):
    """Under x²·sin²(1/x)."""
    return x**3 * (1 / 3 - mpmath.expint(4, 2j / x).real) / 2


def of_raw(raw):
    """From a function that gives the raw moments, not yet normalised."""
    a, b, c, d = (float(raw(order) / raw(0)) for order in (1, 2, 3, 4))
    sd = math.sqrt(b - a * a)
    return a, sd, (c - 3 * a * b + 2 * a**3) / sd**3, (d - 4 * a * c + 6 * a * a * b - 3 * a**4) / sd**4 - 3


@pytest.mark.parametrize(
    ("kind", "text", "low", "moments"),
    [
        ("cdf", "x^5/(1+x^5)", 0, of_scipy(stats.fisk(5))),
        ("cdf", "1 - 1/(1+x^4.2)", 0, of_scipy(stats.fisk(4.2))),
        ("cdf", "x^7.5/(1+x^7.5)", 0, of_scipy(stats.fisk(7.5))),
        ("cdf", "((1+x)^5 - 1)/(1+x)^5", 0, of_scipy(stats.lomax(5))),
        ("cdf", "(1 + tanh(x))/2", -INF, of_scipy(stats.logistic(0, 0.5))),
        ("cdf", "1/2 + x*(x^2+6)/(2(x^2+4)^1.5)", -INF, (0, math.sqrt(2), 0, INF)),
        ("pmf", "gamma(x)/gamma(x + 5.3)", 1, of_scipy(stats.yulesimon(4.3))),
        ("pmf", "(x-1)!/(x+11)!", 1, of_scipy(stats.yulesimon(11))),
        ("pmf", "1e6^x/x!", 0, of_scipy(stats.poisson(1e6))),
    ],
)
def test_moments_are_right_to_five_digits(kind, text, low, moments):
    assert astuple(custom(kind, text, low).law.moments) == pytest.approx(moments, rel=1e-5, abs=0)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kind", "text", "low", "moments"),
    [
        ("cdf", "x^4.2/(1+x^4.2)", 0, of_scipy(stats.fisk(4.2))),
        ("cdf", "x^4.0005/(1+x^4.0005)", 0, of_scipy(stats.fisk(4.0005))),
        ("pdf", "sin(x)^2/x^6", 1, of_raw(lambda k: 1 / (5 - k) - mpmath.expint(6 - k, 2j).real)),
        ("pmf", "mod(x, 2)/x^6", 1, of_raw(lambda k: mpmath.zeta(6 - k) + mpmath.altzeta(6 - k))),
        ("pmf", "mod(x, 2)/x^4", 1, (float(0.875 * mpmath.zeta(3) * 96 / math.pi**4), 0.3759604, INF, INF)),
    ],
)
def test_a_moment_that_rests_on_lost_digits_is_right_or_unknown(kind, text, low, moments):
    found = np.array(astuple(custom(kind, text, low).law.moments))
    assert not math.isnan(found[0])
    assert np.where(np.isnan(found), moments, found) == pytest.approx(moments, rel=5e-5)


@pytest.mark.parametrize(
    ("event", "parameters", "p"),
    [
        ("X >= 10", {"pmf": "(x-1)!/(x+3)!", "low": 1}, 6 / (10 * 11 * 12)),
        ("X >= 1e11", {"pmf": "(x-1)!/(x+1)!", "low": 1}, 1e-11),
        ("X = 0", {"pmf": "choose(2x, x)/4^x/(x+1)^2", "low": 0}, 1 / (4 - 4 * math.log(2))),
        (
            "X < 1/2",
            {"pdf": "exp(1/x)*exp(-2/x)", "low": 0, "high": 1},
            area_ratio(lambda x: mpmath.exp(-1 / x), 0.5, 1),
        ),
        (
            "X < 1",
            {"pdf": "(1 + 1/x)^(-x^2)", "low": 0},
            area_ratio(lambda x: (1 + 1 / x) ** -(x**2), 1, 80),
        ),
    ],
)
def test_a_formula_whose_terms_outgrow_doubles_still_works(event, parameters, p):
    assert probability("custom", event, **parameters) == pytest.approx(float(p), rel=1e-7, abs=0)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kind", "text", "low", "high"),
    [
        ("pdf", "sin(1/x)^2", 0, 1),
        ("pdf", "sin(1/(1-x))^2", 0, 1),
        ("pdf", "mod(1/x, 1)", 0, 1),
        ("pdf", "(1-x)^-0.995", 0, 1),
        ("pdf", "ln(x)^3/x^1.001", 1, INF),
        ("cdf", "1 - x^-0.01", 1, INF),
        ("pmf", "(x-1)!/(x+50)!", 1, INF),
        ("pmf", "exp(-x)*x^(x-1)/x!", 1, INF),
    ],
)
def test_a_valid_distribution_beyond_doubles_is_not_called_invalid(kind, text, low, high):
    with pytest.raises(InputError, match="cannot be worked out for sure"):
        custom(kind, text, low, high).law.cdf(np.ones(1))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("event", "parameters", "p"),
    [
        ("X < 1e-4", {"pdf": "x^2*sin(1/x)^2", "low": 0, "high": 1}, area_to(1e-4) / area_to(1)),
        ("X > 300", {"cdf": "x^5/(1+x^5)", "low": 0}, 1 / (1 + 300**5)),
        ("X > 1e4", {"cdf": "x^5/(1+x^5)", "low": 0}, 1e-20),
        ("X > 0.9999999", {"cdf": "2x - x^2", "low": 0, "high": 1}, 1e-14),
    ],
)
def test_a_tail_that_has_lost_its_digits_is_given_as_bounds_that_hold(event, parameters, p):
    found = compute_probabilities(model_of("custom", parameters), event)
    assert not found.odds.is_known
    assert found.bounds[0] <= p <= found.bounds[1]


@pytest.mark.parametrize(
    ("text", "uniforms", "shown"),
    [
        ("custom(pdf=2(1-x), low=0, high=1)", [0.19], 0.1),
        ("mean(custom(pdf=2(1-x), low=0, high=1), times=3)", [0.19] * 3, 0.1),
        ("mixture(0.3*custom(pdf=2(1-x), low=0, high=1) + 0.7*normal)", [0.3, 0.19], 0.1),
        ("truncate(custom(pdf=2(1-x), low=0, high=1), low=0.5)", [0.75], 0.75),
        ("custom(pdf=3x^2, low=0, high=1, envelope=custom(pdf=2x, low=0, high=1))", [0.25, 0.1], 0.5),
        ("custom(pdf=2x, low=0, high=1)", [1e-18], 1e-9),
        ("custom(pdf=exp(-x^2))", [0.5], 0),
        ("truncate(dice/3, low=1)", [0.3], 4 / 3),
        ("U/3", [0.19], 0.19 / 3),
    ],
)
def test_a_worked_variate_is_shown_without_the_digits_of_a_table_s_error(text, uniforms, shown):
    assert next(explain(text, uniforms=uniforms).request.walk()).shown == shown


def test_the_steps_show_no_digit_that_the_table_does_not_have():
    u = 1e-13
    step = next(explain("custom", pdf="exp(-x^2/2)", uniforms=[u]).request.walk()).steps[-1]
    shown = re.search(r"X = −(.*)", step)[1]
    assert shown == f"{-stats.norm.ppf(u):.{len(shown) - 2}f}"
