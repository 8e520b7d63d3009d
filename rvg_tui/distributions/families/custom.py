"""The catalogue's entry for a typed density, CDF or mass function."""

import math
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from rvg_tui.distributions.distribution import Distribution
from rvg_tui.distributions.parameters.scalars import Alternative
from rvg_tui.distributions.typed.parameters import FunctionOfX, Limit, Typed
from rvg_tui.formulas.user_function import read_function
from rvg_tui.methods.method import Inversion

if TYPE_CHECKING:
    from rvg_tui.distributions.typed.model import TypedModel


def example_density() -> Typed:
    return Typed("pdf", read_function("3x^2", "x", "pdf"), is_example=True)


def alternative(kind: str, label: str, meaning: str) -> Alternative:
    """Choosing another form keeps the text, and changes what it means."""
    parameter = FunctionOfX(kind, label, None, meaning)
    return Alternative(
        parameter, lambda typed, _: typed, lambda typed, _: replace(typed, kind=kind), named_only=True
    )


def default_low(pdf: Typed, **_: Any) -> float:
    return 0 if pdf.is_example else -math.inf


def default_high(pdf: Typed, **_: Any) -> float:
    return 1 if pdf.is_example else math.inf


def model(**values: Any) -> "TypedModel":
    from rvg_tui.distributions.typed.model import typed_model  # late, as the menu loads every family

    return typed_model(**values)


_OTHER_FORMS = (
    alternative("cdf", "CDF F(x)", "the probability of a value up to x"),
    alternative("pmf", "Mass p(x)", "the probability of each whole number x, or any multiple of it"),
)

DISTRIBUTION = Distribution(
    name="custom",
    story="Your own distribution: type its density, its CDF or its mass function, as a formula in x.",
    formula="f(x) = pdf(x)/∫pdf,  F(x) = cdf(x),  or P(X = x) = pmf(x)/Σpmf",
    support="from low to high (−∞ and ∞ when left out); for a pmf, the whole numbers there",
    moments="worked out numerically",
    conventions="A pdf or pmf need not add up to 1: it is divided by its total. Write pieces with "
    "if(condition, a, b), and an end as a number, a constant such as pi/2, or inf. Method rejection draws "
    "under a box, or under an envelope such as cauchy, with the least c unless you give one.",
    pitfalls=(
        "A formula may hold on a range only: 1 − exp(−x) is a CDF from low = 0, and is negative before it.",
        "In rejection, c bounds the density after it is divided by its total.",
    ),
    relatives={'custom(pdf="exp(-x^2/2)")': "normal(mean=0, sd=1): its density, without the constant"},
    uses=("own density", "pdf", "cdf", "pmf", "typed", "homework", "inverse transform", "envelope"),
    examples=(
        {"pdf": "3x^2", "low": "0", "high": "1"},
        {"pdf": "x*exp(-x^2)", "low": "0"},
        {"pdf": "sin(x)", "low": "0", "high": "pi"},
        {"pdf": "if(x < 1, x, 2 - x)", "low": "0", "high": "2"},
        {"pdf": "exp(-(x+2)^2) + 2exp(-(x-2)^2)"},
        {"pdf": "1/sqrt(x)", "low": "0", "high": "1"},
        {"cdf": "1 - exp(-x^2)", "low": "0"},
        {"pmf": "1/(x*(x+1))", "low": "1", "high": "20"},
        {"pmf": "4^x/x!", "low": "0"},
    ),
    parameters=(
        FunctionOfX(
            "pdf",
            "Density f(x)",
            example_density,
            "the density, or any multiple of it",
            alternatives=_OTHER_FORMS,
        ),
        Limit("low", "Low", default_low, "the lower end; left out, −∞", symbols=("a", "min", "from")),
        Limit("high", "High", default_high, "the upper end; left out, ∞", symbols=("b", "max", "to")),
    ),
    check=model,
    law=lambda **values: model(**values).law,
    notes=lambda **values: model(**values).notes,
    open_ends=lambda **values: model(**values).poles,
    methods=(Inversion("solve F(X) = U for X", lambda **values: model(**values).sampler),),
    estimator="its formula is yours to choose",
)
