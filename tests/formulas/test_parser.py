"""The one grammar: what a text means, where an error points, and what no text can do."""

import math
import operator
import re
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import rvg_tui
from rvg_tui import InputError
from rvg_tui.distributions.catalogue import model_of, read_expression
from rvg_tui.formulas.calls import read_call
from rvg_tui.formulas.errors import LocatedError
from rvg_tui.formulas.events import read_event
from rvg_tui.formulas.parsing import parse_formula
from rvg_tui.formulas.tree import Apply, Number
from rvg_tui.formulas.user_function import read_function


def value(text, x=3.0):
    return float(read_function(text, "x", "pdf")(x))


def refusal(text):
    with pytest.raises(InputError) as caught:
        model_of("formula", {"of": text})
    return caught.value


@pytest.mark.parametrize(
    ("text", "at_3"),
    {
        "3x^2": 27,
        "2(1-x)": -4,
        "x(1-x)(2+x)": -30,
        "-x^2": -9,
        "2^-x": 0.125,
        "2^x^2": 512,
        "2**x": 8,
        "12/x/2": 2,
        "1/2x": 1.5,
        "10 - x - 1": 6,
        "2·x×x − 1": 17,
        "x² + x⁻¹": 9 + 1 / 3,
        "√x^2": 3,
        "2pi": 2 * math.pi,
        "xe^-x": 3 * math.exp(-3),
        "2e-1x": 0.6,
        "2^x!": 64,
        "|1 - |x - 7||": 3,
        "log(e^x) + log10(1000)": 6,
        "arctan(tan(x - 2)) + sin(x)^2 + cos(x)^2": 2,
        "floor(-x/2) + ceil(x/2) + round(x/4)": 1,
        "min(x, 2, 5) + max(x, 1)": 5,
        "choose(5, x) + choose(2, x)": 10,
        "1 < x <= 3": 1,
        "5 > x > 4": 0,
        "x = 3 or x < 0 and x > 9": 1,
        "if(x ≠ 3, ln(-x), 7)": 7,
        "(x < 0)*sqrt(-x)": 0,
        "50% + 1k": 1000.5,
    }.items(),
)
def test_a_text_means_what_a_textbook_means(text, at_3):
    assert value(text) == pytest.approx(at_3)


# A tree is its text, with only the brackets that it needs, its binding strength, and its value at x = 0.7.
_OPERATORS = {
    "+": (1, operator.add),
    "-": (1, operator.sub),
    "*": (2, operator.mul),
    "/": (2, operator.truediv),
    "^": (4, operator.pow),
}
_FUNCTIONS = {"sin": np.sin, "exp": np.exp, "abs": np.abs, "ln": np.log, "sqrt": np.sqrt, "atan": np.arctan}


def _at_least(strength, tree):
    return tree[0] if tree[1] >= strength else f"({tree[0]})"


def _tree(text, strength, function, *parts):
    with np.errstate(all="ignore"):
        result = function(*(part[2] for part in parts))
    is_sound = all(np.isfinite(part[2]) for part in parts)
    return text, strength, result if is_sound else np.float64(math.nan)


def _binary(sign, space, left, right):
    strength, function = _OPERATORS[sign]
    needed = (5, 3) if sign == "^" else (strength, strength + 1)
    text = f"{_at_least(needed[0], left)}{space}{sign}{space}{_at_least(needed[1], right)}"
    return _tree(text, strength, function, left, right)


TREES = st.recursive(
    st.just(("x", 5, np.float64(0.7))) | st.floats(0.1, 9).map(lambda x: (repr(x), 5, np.float64(x))),
    lambda inner: st.one_of(
        st.builds(_binary, st.sampled_from(list(_OPERATORS)), st.sampled_from(["", " "]), inner, inner),
        inner.map(lambda tree: _tree("-" + _at_least(3, tree), 3, operator.neg, tree)),
        st.builds(
            lambda name, tree: _tree(f"{name}({tree[0]})", 5, _FUNCTIONS[name], tree),
            st.sampled_from(list(_FUNCTIONS)),
            inner,
        ),
    ),
    max_leaves=10,
)


@settings(max_examples=100)
@given(TREES.filter(lambda tree: np.isfinite(tree[2])))
def test_any_tree_is_read_back_from_its_text(tree):
    assert value(tree[0], 0.7) == pytest.approx(tree[2], rel=1e-9)


_PIECES = [*"UZx()[],;=+-*/^!|<>.%'\" √²∞019", "1e308", "dice", "normal", "exp", "ln(", "max(", "if(", "sum("]
_PIECES += [", times=", "truncate(", ", low=", "X = ", "X", " and ", "student-t", "mixture(", "formula("]


@pytest.mark.slow
@settings(max_examples=250)
@given(st.lists(st.sampled_from(_PIECES), max_size=10).map("".join) | st.text(max_size=12))
def test_any_text_is_read_or_refused_at_a_place_inside_it(text):
    for read in (
        lambda: rvg_tui.sample("formula", 3, seed=1, of=text),
        lambda: read_expression(text, "against"),
        lambda: read_function(text, "x", "pdf")(np.array([-1.0, 2.0])),
        lambda: read_event(text, "of").region.spans,
    ):
        try:
            read()
        except InputError as error:
            assert str(error).isprintable()
            if isinstance(error, LocatedError):
                assert 0 <= error.place[0] <= error.place[1] <= len(text)


@pytest.mark.parametrize(
    ("text", "marked", "words"),
    [
        ("1 + normla", "normla", "Did you mean normal?"),
        ("2*sqr(U)", "sqr", "Did you mean sqrt?"),
        ("u1 + 1", "u1", "Did you mean U1?"),
        ("wait = exponential; wiat^2", "wiat", "Did you mean wait?"),
        ("sum(U, time=3)", "3", "Did you mean times?"),
        ("3x^2", "x", "belongs in custom"),
        ("U(2, 5) + 1", "(", "Write uniform(low=…, high=…)"),
        ("N(0, 1) + 1", "(", "Write normal(mean=…, sd=…)"),
        ("dice +", "+", "is missing at the end"),
        ("2*(dice + 1", "(", "every bracket must be closed"),
        ("U 3", "3", "Write * for a product"),
        ("1,5*U", ",", "Write decimals with a point"),
        ("U @ 2", "@", "has no meaning at character 3"),
        ("1 + ln(U, 2)", "ln", "takes one value; got 2"),
        ("1 + normal(sd=-1)", "normal", "sd must be"),
        ("X = U; X = Z; X", "X", "one name keeps one value"),
        ("order(U, dice, times=9)", "dice", "the rank must be a fixed number"),
        ("Z + truncate(Z, low=0)", "Z", "Name the result"),
        ("truncate(U, low=2)", "truncate", "which holds none"),
        ("truncate(sin(U1 + U2)*U1, low=0.5)", "truncate", "no exact distribution is known, since"),
        ("truncate(U1 + U2 + U3, high=1e-4)", "truncate", "too far out in a tail"),
        ("truncate(poisson(rate=1) + poisson(rate=2), low=75)", "truncate", "too far out in a tail"),
        ("truncate(U)", "truncate", "needs low, high or both"),
        ("truncate(3, low=0)", "3", "needs something random"),
        ("truncate(U, 0, low=1)", "1", "low is given twice"),
        ("truncate(U, low=1, high=0)", "truncate", "high must be at least low"),
        ("sum(U, Z, times=2)", "sum", "with times, sum takes one value"),
        ("sum(U, times=2, times=3)", "3", "times is given twice"),
        ("S = sample(U, times=3); sum(mean(S*Z), times=3)", "mean", "cannot be combined with fresh draws"),
        ("antithetic(3) + U", "antithetic", "needs a draw of its own"),
        ("pdf(normal(mean=Z), U)", "pdf", "needs fixed parameters"),
        ("cdf(sin(U1 + U2)*U1, U)", "cdf", "needs an exact distribution"),
        ("custom(pdf=x, low=0, high=1 + U)", "custom", "its high must be fixed"),
        ("normal(mean=Y = U; Y)", "Y", "names are given at the start"),
        ("U + (-1)^0.5", "^", "the number is undefined"),
        ("multinormal + 1", "multinormal", "got vectors"),
        ("2e^-2U", "-", "unclear where the exponent ends"),
        ("e^-Z^2/2", "-", "e^(-x/2)"),
        ("e^3(U + 1)", "3", "Put the whole of it in brackets"),
        ("3 + 4", "3", "nothing is random"),
        ("__import__('os')", "__import__", "unknown name"),
    ],
)
def test_an_error_points_at_its_place(text, marked, words):
    error = refusal(text)
    assert (text[slice(*error.place)], error.field) == (marked, "of")
    assert words in str(error)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("normla(mean=1)", "unknown distribution 'normla'. Did you mean normal?"),
        ("gama", "unknown distribution 'gama'. Did you mean gamma?"),
        ("sqr(U)", "Did you mean sqrt?"),
        ("ln U/2", "Write ln(…)"),
        ("U(0, 1)", "Write uniform("),
    ],
)
def test_a_mistyped_name_is_taken_for_what_it_is_nearest_to(text, words):
    with pytest.raises(InputError) as caught:
        rvg_tui.sample(text)
    assert words in str(caught.value)


_DOUBLINGS = "A0 = U;" + "".join(f"A{n + 1} = A{n}*A{n};" for n in range(60)) + "A60"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("9^9^9^9", "infinite or too large"),
        ("U*1e9!", "infinite or too large"),
        ("U + choose(1e9, 5e8)", "infinite or too large"),
        ("U + 1e999", "below 1e308"),
        ("U" + " " * 10_000, "at most 10,000 characters"),
        ("-" * 5000 + "U", "at most 100 deep"),
        ("U" + "+U" * 101, "at most 100 deep"),
        (_DOUBLINGS, "at most 2,000 parts"),
        (f"max({', '.join(['dice'] * 201)})", "at most 200 draws"),
        ("sum(U, times=10001)", "from 1 to 10,000; got 10001"),
        ("sum(U, times=2.5)", "from 1 to 10,000; got 2.5"),
        ("sum(sum(U, times=101), times=100)", "at most 10,000 uniforms; got 10,100"),
        ("formula(formula(formula(U)))", "at most 3 deep"),
    ],
    ids=lambda text: text[:20],
)
def test_past_a_limit_a_formula_is_refused(text, words):
    assert words in str(refusal(text))


@pytest.mark.parametrize(
    ("text", "at_a_half"),
    [
        ("U" + "+U" * 100, 50.5),
        ("(" * 1000 + "U" + ")" * 1000, 0.5),
        (f"sum({', '.join(['bernoulli(p=0.6)'] * 200)})", 200),
        ("sum(U, times=10000)", 5000),
        ("formula(formula(U))", 0.5),
    ],
    ids=lambda text: str(text)[:20],
)
def test_at_a_limit_a_formula_is_drawn(text, at_a_half):
    assert rvg_tui.sample("formula", 1, of=text, uniforms=[0.5] * 10_000) == [at_a_half]


@pytest.mark.parametrize(
    ("text", "name", "values"),
    [
        ("NORMAL()", "normal", {"mean": 0, "sd": 1}),
        ("exp(1)", "exponential", {"rate": 1}),
        ("Student t (df = 1e+1,)", "student-t", {"df": 10}),
        ("binomial(1k, '50%')", "binomial", {"trials": 1000, "p": 0.5}),
        ("uniform(low=−1/2, high=2*pi)", "uniform", {"low": -0.5, "high": 2 * math.pi}),
    ],
)
def test_a_call_is_its_distribution_and_no_formula(text, name, values):
    model = read_expression(text, "against")
    assert (model.name, model.values) == (name, values)


def test_a_call_s_values_may_hold_commas():
    call = read_call("table(3, values=1,2,[3, 4], name='a, (b')", "source", "")
    assert (call.name, call.positional) == ("table", ["3"])
    assert call.named == {"values": "1,2,[3, 4]", "name": "a, (b"}


def test_a_call_s_arguments_are_nodes_that_know_their_place():
    text = "1 + table(2*pi, values=1,2, sd = 'sqrt(2)', counts=failures, p=1/3)"
    draw = parse_formula(text, "of", {"table"}).arguments[1]
    assert [(each.name, each.tree) for each in draw.arguments] == [
        ("", Apply("*", (Number(2), Number(math.pi)))),
        ("values", None),
        ("sd", Apply("sqrt", (Number(2),))),
        ("counts", None),
        ("p", None),
    ]
    assert [text[each.at :][: len(each.text)] for each in draw.arguments] == [
        "2*pi",
        "1,2",
        "sqrt(2)",
        "failures",
        "1/3",
    ]
    assert draw.arguments[2].tree.at == text.index("sqrt")


@pytest.mark.parametrize(
    ("name", "key", "text", "expected"),
    [
        ("normal", "mean", "sqrt(2)", math.sqrt(2)),
        ("normal", "sd", "2pi", 2 * math.pi),
        ("poisson", "rate", "gamma(5)", 24),
        ("binomial", "p", "1 - 1/4", 0.75),
        ("binomial", "trials", "choose(5, 2)", 10),
    ],
)
@pytest.mark.filterwarnings("ignore:.*is a number here")
def test_a_constant_expression_is_the_same_in_a_call_in_a_formula_and_by_name(name, key, text, expected):
    assert model_of(name, {key: text}).values[key] == expected
    assert model_of(f"{name}({key}={text})", {}).values[key] == expected
    typed, plain = (rvg_tui.sample(f"1 + {name}({key}={each})", size=3, seed=1) for each in (text, expected))
    assert typed.tolist() == plain.tolist()


@pytest.mark.parametrize("text", ["x", "V", "1/0", "sqrt(-1)", "2*", "5e", "1e-400", "1,000"])
def test_what_is_not_a_finite_constant_is_refused_by_its_parameter(text):
    with pytest.raises(InputError, match=r"^mean .*" + re.escape(text)):
        model_of("normal", {"mean": text})


def test_a_whole_parameter_refuses_a_fractional_constant():
    with pytest.raises(InputError, match=r"trials must be a whole number .* got 1\.414"):
        model_of("binomial", {"trials": "sqrt(2)"})


def test_a_mixture_s_weight_is_never_an_expression():
    with pytest.raises(InputError, match="weight must be"):
        model_of("mixture", {"components": "0.5*normal + 5 - 2*exponential"})


def test_a_plain_sample_loads_no_parser_and_no_heavy_library():
    code = (
        "import sys; from rvg_tui.cli.entry import run; run(['sample', 'normal', 'mean=3', '-n', '1']);"
        "print(*sys.modules)"
    )
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert "families.normal" in loaded
    heavy = ("lark", "scipy", "textual", "formulas.tree", "distributions.formulas", ".derived")
    assert [each for each in heavy if each in loaded] == []
