"""Functions, dice, events and mixtures as a course's sheet writes them, and the forms that get a warning."""

import math
import re
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import rvg_tui
from rvg_tui import InputError
from rvg_tui.distributions.catalogue import model_names, model_of
from rvg_tui.formulas.builtin_functions import FUNCTIONS, SPELLINGS
from rvg_tui.formulas.errors import LocatedError
from rvg_tui.formulas.events import read_event
from rvg_tui.formulas.user_function import read_function

SIN, COS = math.sin(3), math.cos(3)


@pytest.mark.parametrize(
    ("text", "at_3"),
    {
        "choose(10,x)0.3^x0.7^(10-x)": stats.binom.pmf(3, 10, 0.3),
        "C(10, x) 0.3^x 0.7^(10-x)": stats.binom.pmf(3, 10, 0.3),
        "e^(-4)4^x/x!": stats.poisson.pmf(3, 4),
        "e^-4 4^x/Γ(x+1)": stats.poisson.pmf(3, 4),
        "1/2 + x2^{-x}": 0.875,
        "sin^2(x)": SIN**2,
        "cos^2 x - sin²x": math.cos(6),
        "2sinx cos x + sin 2x": 4 * SIN * COS,
        "xlnx": 3 * math.log(3),
        "erf(x) - erfc(x/3)": math.erf(3) - math.erfc(1),
        "2phi(x)Phi(-x)": stats.skewnorm.pdf(3, -1),
        "f(x) = 2(1-x)": -4,
        "abs(x) = 3": 1,
        "2(x) = 6": 1,
    }.items(),
)
def test_a_function_means_what_the_sheet_means(text, at_3):
    assert read_function(text, "x", "pdf")(3) == pytest.approx(at_3)


def test_the_normal_curve_keeps_its_logarithm_where_it_underflows():
    size = read_function("phi(x)Phi(-x)/erfc(x/√2)", "x", "pdf").log(50).size
    assert size == pytest.approx(stats.norm.logpdf(50) - math.log(2))


@pytest.mark.parametrize(
    ("text", "words"),
    {
        "(1-x)2": "or ^ for a power",
        "1 000^x": "an operator is missing",
        "1/(x+1)2^x": "where the denominator ends",
        "sin x/2": "needs brackets",
        "sin x^2": "needs brackets",
        "sin^-1(x)": "asin(…) for the inverse",
        "asinh(x)": "unknown name",
        "F(x) = x": "Give it as cdf=",
        "P(X = x) = x": "Give it as pmf=",
        "h(x) = x": "does not usually name a pdf",
        "a e^(-ax)": "only if it multiplies the whole",
        "if(x < k, k, 0)": "only if it multiplies the whole",
        "kx + c": "only one constant",
        "k(x + 2k)": "means a thousand",
    }.items(),
)
def test_an_unclear_density_is_refused(text, words):
    with pytest.raises(InputError, match=re.escape(words)):
        model_of("custom", {"pdf": text, "low": 0, "high": 1})


@pytest.mark.parametrize(
    ("kind", "text", "low", "high", "found", "below_1"),
    [
        ("pdf", "k*x^2", 0, 2, "k = 3/8 = 0.375 ", 1 / 8),
        ("pdf", "c(1-x^2)", -1, 1, "c = 3/4 = 0.75 ", 1),
        ("pdf", "f(x) = Cx e^(-x)", 0, "inf", "C = 1 ", 1 - 2 / math.e),
        ("pdf", "x/k", 0, 3, "k = 9/2 = 4.5 ", 1 / 9),
        ("pdf", "if(x < 1, kx, if(x < 2, k, 0))", 0, 3, "k = 2/3 = ", 1 / 3),
        ("pdf", "ce^(-x^2/2)", "-inf", "inf", "c = 0.3989423 ", stats.norm.cdf(1)),
        ("pmf", "p(x) = c/x", 1, 4, "c = 12/25 = 0.48 ", 0.48),
        ("cdf", "F(x) = kx^2", 0, 2, "k = 1/4 = 0.25 ", 0.25),
    ],
)
def test_an_unknown_constant_is_found_and_said_and_reopens(kind, text, low, high, found, below_1):
    model = model_of("custom", {kind: text, "low": low, "high": high})
    for each in (model, model_of("custom", model.to_json()), model_of(model.expression, {})):
        assert each.notes[0].startswith(found)
        assert each.law.cdf(np.array([1.0])) == pytest.approx(below_1)


@pytest.mark.parametrize(
    ("distribution", "event", "expected"),
    [
        ("3d6", "X = 10", 27 / 216),
        ("2d6 + 3", "X = 10", 1 / 6),
        ("max(d20, d20)", "X = 20", 39 / 400),
        ("D5 = coin; D6 = U; 3D6", "X < 1", 1 / 3),
        ("mixture(0.3*0 + 0.7*poisson(rate=4))", "X = 0", 0.3 + 0.7 * math.exp(-4)),
        ("mixture(0.3*0 + 0.7*exponential)", "X <= 1", 1 - 0.7 / math.e),
        ("normal", "Z > 1.96", stats.norm.sf(1.96)),
        ("(normal(mean=5, sd=2) - 5)/2", "P(|z| > 1)", 2 * stats.norm.sf(1)),
        ("student-t(df=5)", "P(T > 2)", stats.t.sf(2, 5)),
        ("exponential", "P{T > 2 given T > 1}", 1 / math.e),
        ("S = dice + dice", "S = 7", 1 / 6),
        ("dice", "|3 - X| < 2 | |1 + X| > 3", 1 / 2),
        ("dice", " != ".join(["X", "2"] * 700), 5 / 6),
    ],
    ids=lambda each: str(each)[:20],
)
def test_a_probability_as_the_sheet_asks_it(distribution, event, expected):
    assert rvg_tui.probability(distribution, event) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("distribution", "event", "words"),
    [
        ("2 d6", "X > 1", "2d6 for two dice"),
        ("D1 + D2", "X > 1", "unknown"),
        ("D5 = dice; D5 + D6", "X > 1", "unknown name 'D6'"),
        ("mixture(2d6 + 3)", "X > 1", "a constant needs a weight"),
        ("normal(envelope=" * 450 + "cauchy" + ")" * 450, "X > 1", "at most 120 deep"),
        (
            "normal(envelope=" * 115 + "formula(" * 3 + "U" + ("+1" * 98 + ")") * 3 + ")" * 115,
            "X > 1",
            "deep",
        ),
        ("normal", " or ".join(["X > 1"] * 500), "at most 100 deep"),
        ("normal", "T > 1 | X > 0", "unknown name 'T'"),
        ("normal(mean=5)", "Z > 1.96", "Z is a standard normal"),
        ("Z^2", "Z > 1", "Z is a standard normal"),
        ("-ln(U)", "U > 0.5", "U is uniform"),
        ("T = exponential; 2T", "T > 1", "T is only a part"),
    ],
    ids=lambda each: each[:20],
)
def test_an_unclear_or_endless_question_is_refused(distribution, event, words):
    with pytest.raises(InputError, match=words):
        rvg_tui.probability(distribution, event)


def test_a_zero_inflated_poisson_is_drawn_as_whole_numbers():
    components = "0.3*0 + 0.7*poisson(rate=4)"
    drawn = rvg_tui.sample("mixture", 2, components=components, uniforms=[0.29, 0.5, 0.31, 0.5])
    assert (drawn.dtype.kind, drawn.tolist()) == ("i", [0, 4])
    assert model_of("mixture", {"components": components}).law.moments.mean == pytest.approx(2.8)


_PIECES = [*"XXZT()|||<>=+-/,!{}&0123", " and ", " or ", " given ", "P(", "<=", "abs(", "inf", "1e308", "0.5"]
_PIECES += ["X > 1", "|X - 1|", "|2 - X|", " < 3", "sin ", "^2", "1/0"]


@pytest.mark.slow
@settings(max_examples=300)
@given(st.lists(st.sampled_from(_PIECES), max_size=8).map("".join), st.sampled_from(["normal", "dice"]))
def test_any_event_has_a_probability_or_is_refused_at_a_place_inside_it(text, distribution):
    try:
        assert 0 <= rvg_tui.probability(distribution, text) <= 1
    except InputError as error:
        assert str(error).isprintable()
        if isinstance(error, LocatedError):
            assert 0 <= error.place[0] <= error.place[1] <= len(text)


@pytest.mark.parametrize(
    ("distribution", "parameters", "words"),
    [
        ("poisson(rate=gamma(5))", {}, "fixed at 24. To draw it, write poisson(rate=gamma(shape=5))"),
        ("poisson", {"rate": "2gamma(5)"}, "poisson(rate=2gamma(shape=5))"),
        ("1 + normal(variance=exp(2))", {}, "normal(variance=exponential(rate=2))"),
        ("mixture(0.5*dice + 0.5*binomial(trials=gamma(4)))", {}, "trials is fixed at 6"),
        ("mean(empirical(data=3,5,8), times=3)", {}, "resample(data=…)"),
        ("empirical(data=3,5,8) + empirical(data=3,5,8)", {}, "not a bootstrap"),
        ("pi = U; normal(mean=pi)", {}, "mean=pi is a constant"),
        ("0.3*0 + 0.7*poisson(rate=4)", {}, "write mixture(…)"),
        ("custom", {"pdf": "p(x) = x", "low": 1, "high": 4}, "taken as a density"),
    ],
)
def test_what_probably_means_something_else_gets_a_warning(distribution, parameters, words):
    with pytest.warns(UserWarning, match=re.escape(words)):
        rvg_tui.sample(distribution, seed=1, **parameters)


@pytest.mark.parametrize(
    "text",
    ["poisson(rate=Γ(5))", "poisson(rate=e^2)", "bernoulli(p=exp(-2))", "1 + empirical(data=3,5,8)"],
)
def test_what_has_one_meaning_gets_no_warning(text):
    assert model_of(text, {}).warnings == ()


def test_the_warning_outlasts_the_texts_that_commands_and_forms_are_filled_from():
    model = model_of("poisson(rate=gamma(5))", {})
    assert model_of(model.name, model.texts).warnings == model.warnings != ()


def test_a_repeat_carries_the_warning_of_what_it_tests_against():
    repeats = rvg_tui.repeat("poisson", 20, rate=24, times=2, seed=1, against="poisson(rate=gamma(5))")
    assert "rate is fixed at 24" in repeats.to_dict()["warnings"][0]


def test_every_function_that_shares_a_distribution_s_name_gets_the_warning():
    shared = {*FUNCTIONS, *SPELLINGS} & set(model_names())
    assert shared and all(model_of("normal", {"mean": f"{name}(3)"}).warnings for name in shared)


def test_the_manual_s_table_lists_every_function_and_no_other():
    page = (Path(__file__).parents[2] / "docs/formulas.md").read_text("utf-8")
    table = page.split("\n## The language")[1].split("\n## ")[0]
    rows = "".join(line for line in table.splitlines() if line.startswith("|"))
    listed = {
        SPELLINGS.get(word) or SPELLINGS.get(word.lower(), word)
        for word in re.findall(r"`([^\W\d²]\w*)[`(]", rows)
    }
    assert listed - {"pi", "e", "inf", "and", "or", "C"} == set(FUNCTIONS)


@pytest.mark.parametrize(
    ("typed", "shown"),
    [
        ("P(T > 2 | T > 1)", "T > 2 | T > 1"),
        ("|Y - 3| < 2", "|Y − 3| < 2"),
        ("x > 1", "X > 1"),
        ("> 1", "X > 1"),
    ],
)
def test_an_event_is_answered_in_its_own_letter(typed, shown):
    assert read_event(typed, "of").text == shown
