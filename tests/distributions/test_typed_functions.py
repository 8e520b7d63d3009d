"""Typed densities, CDFs and mass functions: inverted to 1e-9, or refused with a place that shows why."""

import math
import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rvg_tui import InputError, explain, report, sample
from rvg_tui.distributions.catalogue import find, model_of
from rvg_tui.formulas.user_function import read_function
from rvg_tui.methods.show import SILENT
from rvg_tui.numerics.integrand import Integrand
from tests.support.step_arithmetic import check_steps
from tests.support.typed_functions import CDFS, DENSITIES, INF, MASSES, custom

_TAIL = 10.0 ** np.arange(-15, -3.1, 0.5)
UNIFORMS = np.concatenate([_TAIL, np.linspace(0, 1, 1009)[1:-1], 1 - _TAIL[::-1]])
CASES = [
    (kind, *case) for kind, cases in (("pdf", DENSITIES), ("cdf", CDFS), ("pmf", MASSES)) for case in cases
]


def inverted(model):
    return model.inverse().attempt(UNIFORMS[None], SILENT).astype(float)


def miss(model, x, cdf):
    """How far U lies outside what the CDF passes between the values on either side of X."""
    if model.law.discrete:
        before, after = x - 1, x
    else:
        before, after = (np.nextafter(x, end) for end in model.law.support)
    with np.errstate(all="ignore"):
        return np.max(np.maximum(cdf(before) - UNIFORMS, UNIFORMS - cdf(after)))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kind", "text", "low", "high", "reference"), CASES, ids=[f"{case[0]} {case[1]}" for case in CASES]
)
def test_the_sampler_and_the_law_match_the_reference(kind, text, low, high, reference):
    model = custom(kind, text, low, high)
    x = inverted(model)
    assert miss(model, x, reference.cdf) <= 1e-9
    assert np.all(np.diff(x) >= 0)
    with np.errstate(all="ignore"):
        assert np.abs(model.law.cdf(x) - reference.cdf(x)).max() <= 1e-9
        moments = reference.stats(moments="mv") if hasattr(reference, "stats") else ()
    for ours, theirs in zip((model.law.moments.mean, model.law.moments.sd**2), moments, strict=False):
        assert ours == pytest.approx(theirs, rel=1e-6) if np.isfinite(theirs) else not np.isfinite(ours)


@pytest.mark.parametrize(
    ("parameters", "x", "notes"),
    [
        ({"pdf": "3x^2", "low": 0, "high": 1}, 0.62 ** (1 / 3), []),
        ({"cdf": "1 - exp(-x^2)", "low": 0}, math.sqrt(-math.log(0.38)), []),
        (
            {"pdf": "x*exp(-x^2)", "low": 0},
            math.sqrt(-math.log(0.38)),
            ["The pdf was divided by 0.5, its integral."],
        ),
        ({"pdf": "10^500", "low": 0, "high": 1}, 0.62, ["The pdf was divided by 1e500, its integral."]),
        ({"pmf": "x", "low": 1, "high": 4}, 4, ["The pmf was divided by 10, its sum."]),
        (
            {"pdf": "exp(x)", "high": 1000},
            1000 + math.log(0.62),
            ["The pdf was divided by 1.970071e434, its integral."],
        ),
    ],
)
def test_a_given_uniform_gives_the_value_by_hand_and_the_divisor_is_named(parameters, x, notes):
    assert sample("custom", uniforms=[0.62], **parameters) == pytest.approx([x], abs=1e-8)
    assert list(model_of("custom", parameters).notes) == notes


def test_a_miss_that_doubles_force_is_owned_up_to():
    model = custom("pdf", "x^-0.99", 0, 1)
    (said,) = re.findall(r"near x = 0 apart, so F\(X\) may miss U by (\S+) there", model.notes[-1])
    assert 1e-4 < miss(model, inverted(model), lambda x: x**0.01) <= 1.05 * float(said)


@pytest.mark.parametrize(
    ("kind", "text", "low", "high", "moments"),
    [
        ("pdf", "1/x^2 - 1/(x+1)^2", 1, INF, (1 + 2 * math.log(2), INF)),
        ("pdf", "1/x - 1/(x+1)", 1, INF, (INF, INF)),
        ("pdf", "1 - exp(-1/x^2)", 0, INF, (INF, INF)),
        ("pdf", "1 - x^4/(1+x^4)", 0, INF, (0.5**0.5, 0.5**0.5)),
        ("pmf", "1/x^2 - 1/(x+1)^2", 1, INF, (math.pi**2 / 6, INF)),
    ],
)
def test_terms_that_cancel_leave_the_moments_right(kind, text, low, high, moments):
    found = custom(kind, text, low, high).law.moments
    assert (found.mean, found.sd) == pytest.approx(moments)


def test_a_far_peak_survives_the_extrapolation_of_a_tail():
    law = custom("pdf", "1/x - 1/(x+1) + exp(-((x - 1e13)/1e6)^2)/1e6", 1).law
    assert law.sf(np.array([1e12])) == pytest.approx(1 / (1 + math.log(2) / math.sqrt(math.pi)))


@pytest.mark.parametrize(
    ("kind", "text", "low", "high", "rule", "shows"),
    [
        ("pdf", "sin(x)", 0, 7, "not be negative", lambda y: y < 0),
        ("pdf", "sin(x)", 0, 3.1416, "not be negative", lambda y: y < 0),
        ("pdf", "1 - 2exp(-1e8(x-0.7)^2)", 0, 1, "not be negative", lambda y: y < 0),
        ("pdf", "sqrt(x)", -1, 1, "be a finite number", math.isnan),
        ("pdf", "sqrt((x-0.5)^2 - 1e-10)", 0, 1, "be a finite number", math.isnan),
        ("pdf", "9^9^9^9", 0, 1, "be a finite number", math.isinf),
        ("pdf", "1/x", 1, INF, "no finite integral", lambda y: y > 0),
        ("pdf", "ln(1 + 1/x)", 1, INF, "no finite integral", lambda y: y > 0),
        ("pdf", "sin(pi*x)^2", 0, INF, "no finite integral", lambda y: y > 0.1),
        ("pdf", "exp(-x^2) + 1e-12", -INF, INF, "no finite integral", lambda y: y > 0),
        ("pdf", "1/abs(x - 0.3)", 0, 1, "no finite integral", math.isinf),
        ("pdf", "tan(x)", 0, "pi/2", "no finite integral", lambda y: abs(y) > 1e8),
        ("cdf", "x^2", 0, 2, "stay between 0 and 1", lambda y: y > 1),
        ("cdf", "x^2", 0, 0.9, "reach 1", lambda y: y < 1),
        ("cdf", "x^2", 0.1, 1, "start from 0", lambda y: y > 0),
        ("cdf", "if(x < 1, x/4, x/2)", 0, 2, "jumps by 0.25", lambda y: y == 0.5),
        ("pmf", "x - 3", 1, 6, "not be negative", lambda y: y < 0),
        ("pmf", "2^-x - (x = 70000)", 1, INF, "not be negative", lambda y: y < 0),
        ("pmf", "1/x", 0, 1, "be a finite number", math.isinf),
        ("pmf", "1/x", 1, INF, "no finite sum", lambda y: y > 0),
        ("pmf", "1e-100*1e-100", 1, INF, "no finite sum", lambda y: y > 0),
    ],
)
def test_what_is_no_distribution_is_refused_with_an_x_that_shows_it(kind, text, low, high, rule, shows):
    with pytest.raises(InputError, match=rule) as caught:
        custom(kind, text, low, high)
    x = float(re.findall(r"x = (-?[\d.e-]*\d)", str(caught.value))[0])
    assert caught.value.field == kind
    assert shows(float(read_function(text, "x", kind)(x)))


@pytest.mark.parametrize("text", ["x + 0.2sin(4pi*x)", "x - 1e-6exp(-1e14(x - 0.4)^2)"])
def test_a_cdf_that_falls_is_refused_with_two_places(text):
    with pytest.raises(InputError, match="never fall") as caught:
        custom("cdf", text, 0, 1)
    x = np.array(re.findall(r"x = ([\d.]*\d)", str(caught.value)), dtype=float)
    assert np.diff(x) > 0 > np.diff(read_function(text, "x", "cdf")(x))


@pytest.mark.parametrize(
    ("kind", "text", "low", "high"),
    [
        ("pdf", "x^-1.01", 1, INF),
        ("pdf", "exp(-x/1e300)", 0, INF),
        ("pdf", "1/(1 + (x/1e305)^2)", -INF, INF),
        ("pdf", "1/(x + 1e-320)", 0, 1),
        ("pdf", "1/(x*ln(x)^2)", 0, 0.5),
        ("pdf", "1/ln(x) - 1/ln(x+1)", 2, INF),
        ("pdf", "exp(-(x - 1e20)^2)", -INF, INF),
        ("pdf", "sin(x)^2/x^2", -INF, INF),
        ("pdf", "x - floor(x)", 0, INF),
        ("pdf", "exp(-(x*cos(x))^2)", 0, INF),
        ("pdf", "1/cos(x)^2", 0, 3000),
        ("pmf", "x^-1.5", 1, INF),
        ("pmf", "mod(x, 1000) = 3", 1, 1e9),
        ("pmf", "1 + (mod(x, 1000) = 3)", 1, 1e9),
    ],
)
def test_what_cannot_be_made_sure_of_is_refused_as_that(kind, text, low, high):
    with pytest.raises(InputError, match=r"cannot be worked out for sure: .* low= and high="):
        custom(kind, text, low, high)


@pytest.mark.parametrize(
    ("span", "text"),
    [((-(2.0**35), 2.0**35), "-3.436e10 to x = 3.436e10"), ((1000, 1000.5), "1000 to x = 1000.5")],
)
def test_the_ends_of_a_range_that_oscillates_are_written_alike_and_apart(span, text):
    assert f"from x = {text}." in str(Integrand(np.sin, *span).oscillation_error(*span))


@pytest.mark.parametrize(
    ("kind", "text", "low", "high", "words"),
    [
        ("pdf", "1", 1e16, 1e16 + 4, "high must be further above low"),
        ("pdf", f"max({'x,' * 400}1)", 0, 1, "at most 400 numbers, names and operations; got 402"),
        ("cdf", "k*x", 0, INF, "a positive, finite value at high"),
        ("pmf", "1", 0.2, 0.8, "needs a whole number from low to high"),
        ("pmf", "1", 0, 1e16, "high must be at most 1e15"),
    ],
    ids=lambda each: str(each)[:20],
)
def test_a_range_or_a_length_that_cannot_be_worked_with_is_refused(kind, text, low, high, words):
    with pytest.raises(InputError, match=words):
        custom(kind, text, low, high)


@pytest.mark.parametrize(
    ("parameters", "advice"),
    [
        ({"pdf": "3x^2"}, {"low": "0", "high": "1"}),
        ({"pdf": "3x^2/8", "low": 0}, {"high": "2"}),
        ({"pdf": "2exp(-2x)"}, {"low": "0"}),
        ({"pdf": "sin(x)/2"}, {"low": "0", "high": "pi"}),
        ({"pdf": "3(1 - x^2)/4"}, {"low": "-1", "high": "1"}),
        ({"cdf": "1 - exp(-x)"}, {"low": "0"}),
        ({"pmf": "1/6"}, {"low": "1", "high": "6"}),
    ],
)
def test_a_range_that_was_left_out_is_suggested_and_works(parameters, advice):
    with pytest.raises(InputError) as caught:
        model_of("custom", parameters)
    assert dict(re.findall(r'(low|high)="?(-?\w+)', str(caught.value))) == advice
    assert model_of("custom", parameters | advice).notes == ()


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("7x^2", "If it holds on a range only, give low= and high="),
        ("f(y) = 3y^2", "Type only what follows the = sign"),
        ("3x^2, 0 < x < 1", "Give the range with low= and high="),
        ("3x^2 for x in [0, 1]", "Give the range with low= and high="),
        ("k + x^2", "only if it multiplies the whole"),
        ("3y^2", "The variable is x"),
    ],
)
def test_a_density_copied_from_a_book_gets_advice(text, advice):
    with pytest.raises(InputError, match=advice):
        custom("pdf", text)


@pytest.mark.parametrize("example", find("custom").examples, ids=lambda example: next(iter(example.values())))
def test_the_steps_of_each_example_agree_with_its_law(example):
    model = model_of("custom", example)
    at = (lambda x: np.max(x, keepdims=True)) if model.law.discrete else np.asarray
    for variate in explain("custom", size=4, seed=1, **example).request.walk():
        checked = check_steps(variate.steps, {"F": lambda x: model.law.cdf(at(np.atleast_1d(x)))})
        assert (checked.wrong, checked.unread) == ([], [])
        assert checked.compared >= 2


def test_a_typed_density_serves_wherever_a_model_does():
    assert sample("2*custom(pdf=3x^2, low=0, high=1) + U1", uniforms=[0.5, 0.125]) == pytest.approx([1.5])
    components = '0.25*custom(pdf="2x", low=0, high=1) + 0.75*custom(cdf=1-exp(-x), low=0)'
    mixture = model_of("mixture", {"components": components})
    assert mixture.law.cdf(np.array([0.5])) == pytest.approx(0.25 / 4 + 0.75 * -math.expm1(-0.5))
    own, typed, wrong = (
        report("normal", size=2000, seed=1, against=law).verdict
        for law in (None, 'custom(pdf="exp(-x^2/2)")', "custom(pdf=exp(-x^4))")
    )
    assert (typed.p_value, wrong.outcome) == (pytest.approx(own.p_value), "rejected")


_FORMULAS = st.recursive(
    st.sampled_from(["x", "x^2", "x^3", "(1-x)", "(x-2.5)", "2", "0.5"]),
    lambda inner: (
        st.builds("({}{}{})".format, inner, st.sampled_from("+-*/"), inner)
        | st.builds("{}({})".format, st.sampled_from(["exp", "sqrt", "abs", "ln", "atan", "cos"]), inner)
    ),
    max_leaves=5,
)


@settings(max_examples=80)
@given(
    st.sampled_from(["pdf", "pdf", "pmf"]),
    st.builds(str.format, st.sampled_from(["exp(-({})^2)", "abs({})exp(-x^2)"]), _FORMULAS),
    st.sampled_from([(0, 1), (-2, 3), (1, INF), (-INF, INF)]),
)
def test_any_formula_is_refused_or_its_sampler_agrees_with_its_law(kind, text, ends):
    try:
        model = custom(kind, text, *ends)
    except InputError as error:
        assert error.field == kind
        return
    assert miss(model, inverted(model), model.law.cdf) <= 1e-9
