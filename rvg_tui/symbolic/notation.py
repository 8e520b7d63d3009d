"""From our trees to SymPy's expressions, and from those to text in our language, as a student writes it."""

import math
import operator
import re
from collections.abc import Callable
from fractions import Fraction
from functools import cache
from typing import Any

import sympy as sp

from rvg_tui.formulas.tree import Apply, Name, Node, Number

_SAME_NAME = "exp sin cos tan sec csc cot asin acos atan sinh cosh tanh erf erfc sign"
_FUNCTIONS = {"ln": sp.log, "abs": sp.Abs} | {name: getattr(sp, name) for name in _SAME_NAME.split()}
# SymPy would turn the books' tan(pi*(U - 1/2)) into a cotangent.
INERT_TAN = sp.Function("tan")
_NAMES = {function: name for name, function in _FUNCTIONS.items()} | {INERT_TAN: "tan"}
_OPERATIONS: dict[str, Callable[..., Any]] = _FUNCTIONS | {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": operator.pow,
    "negative": operator.neg,
    "sqrt": sp.sqrt,
    "gamma": sp.gamma,
    "factorial": sp.factorial,
    "choose": sp.binomial,
    "log10": lambda x: sp.log(x, 10),
    "log2": lambda x: sp.log(x, 2),
    "Phi": lambda x: (1 + sp.erf(x / sp.sqrt(2))) / 2,
    "phi": lambda x: sp.exp(-(x**2) / 2) / sp.sqrt(2 * sp.pi),
}
# A double is taken for a fraction, or for one of these functions of a fraction, if it is this close.
_SAME_NUMBER, _LARGEST_DENOMINATOR = 1e-14, 1000
# A fraction with both parts above this is written as a decimal.
_LONG_FRACTION = 10**5
_CONSTANT_FORMS = (
    (lambda value: value, lambda ratio: ratio),
    (lambda value: value / math.pi, lambda ratio: ratio * sp.pi),
    (lambda value: value * value, sp.sqrt),
    (math.log, sp.exp),
    (lambda value: math.exp(min(value, 7)), sp.log),
)


def exact_number(value: float) -> sp.Expr:
    """The number that was meant: 1/10 for 0.1, and pi/2 for 1.5707963267948966."""
    size = abs(value)
    if float(f"{size:.12g}") == size:
        return sp.Rational(Fraction(repr(value))) if size < math.inf else sp.oo * sp.sign(value)
    for inverse, form in _CONSTANT_FORMS:
        meant = form(sp.Rational(Fraction(inverse(size)).limit_denominator(_LARGEST_DENOMINATOR)))
        if meant.is_real and math.isclose(meant, size, rel_tol=_SAME_NUMBER):
            return meant if value > 0 else -meant
    return sp.Rational(Fraction(f"{value:.14g}"))


def to_sympy(tree: Node, x: sp.Symbol) -> sp.Expr:
    match tree:
        case Number(value):
            return exact_number(value)
        case Name():
            return x
        case Apply(function, arguments) if function in _OPERATIONS:
            return _OPERATIONS[function](*(to_sympy(each, x) for each in arguments))
    raise NotImplementedError(tree)


def to_text(form: sp.Expr) -> str:
    """Raises NotImplementedError for what our language lacks, such as i or Lambert's W."""
    if form.is_Symbol or form.is_Integer or form in (sp.pi, sp.E, sp.oo, -sp.oo):
        return str(form).replace("E", "e").replace("oo", "inf")
    if form.is_Float:
        return f"{float(form):.11g}"
    if form.is_Add:
        terms = sorted(form.args, key=_term_order)
        terms.insert(0, terms.pop(next((i for i, t in enumerate(terms) if not _is_negative(t)), 0)))
        return " + ".join(map(to_text, terms)).replace("+ -", "- ")
    if form.func in _NAMES:
        return f"{_NAMES[form.func]}({_shortest_text(form.args[0])})"
    if form.is_Pow and not _is_negative(form.exp):
        return _power_text(form.base, form.exp)
    if form.is_Mul or form.is_Pow or form.is_Rational:
        return _product_text(form)
    raise NotImplementedError(form)


def clutter(text: str) -> int:
    """How hard a formula is to read. Fraction bars and repeats of the variable count for extra."""
    return len(text) + 3 * text.count("/") + 2 * len(re.findall(r"(?<!e)x|U", text))


def _is_negative(term: sp.Expr) -> bool:
    return bool(term.as_coeff_Mul()[0] < 0)


def _is_root(factor: sp.Expr) -> bool:
    return bool(factor.is_Pow and factor.exp.is_Rational and factor.exp.q > 1)


def _term_order(term: sp.Expr) -> tuple[float, str]:
    """Rising powers, with a constant that is subtracted last."""
    if term.is_number:
        return math.inf if _is_negative(term) else -1, str(term)
    power = term.as_coeff_exponent(*term.free_symbols)[1]
    return abs(float(power)), str(term.as_coeff_Mul()[1])


@cache  # each level of a form asks for the one below it three times
def _shortest_text(form: sp.Expr) -> str:
    """With a common factor taken out where that is hardly longer, as in 2(1 - U)."""
    texts = to_text(sp.factor_terms(form)), to_text(form) + "  ", to_text(sp.together(form)) + "  "
    return min(texts, key=clutter).strip()


def _power_text(base: sp.Expr, exponent: sp.Expr) -> str:
    if exponent == sp.S.Half:
        return f"sqrt({_shortest_text(base)})"
    texts = [(each, _shortest_text(each)) for each in (base, exponent)]
    return "^".join(
        text if each.is_Function or (each.is_Atom and text.isalnum()) else f"({text})" for each, text in texts
    )


def _product_text(form: sp.Expr) -> str:
    number, factors = form.as_coeff_mul()
    sign, number = "-" * bool(number < 0), abs(number)
    constant = sp.Mul(number, *(each for each in factors if each.is_number))
    varying = [each for each in factors if not each.is_number]
    if len(varying) == 1 and varying[0].is_Pow and constant.is_positive:
        base, exponent = varying[0].args
        # SymPy splits sqrt(2U) into sqrt(2)*sqrt(U).
        if exponent.is_Rational and exponent.p == 1 and any(map(_is_root, sp.Mul.make_args(constant))):
            return sign + _power_text(sp.factor_terms(constant**exponent.q * base), exponent)
    is_long = min(number.p, number.q) > _LONG_FRACTION
    above, below = ([sp.Float(number)], []) if is_long else ([sp.Integer(number.p)], [sp.Integer(number.q)])
    for factor in sorted(
        factors, key=lambda each: (not each.is_number, each.func != sp.sign, each.is_Function, each.is_Add)
    ):
        is_divisor = factor.is_Pow and _is_negative(factor.exp)
        (below if is_divisor else above).append(factor.base**-factor.exp if is_divisor else factor)
    top, bottom = (_factors_text([each for each in side if each != 1]) for side in (above, below))
    if bottom == "1":
        return sign + top
    return f"{sign}{top}/{bottom if sum(each != 1 for each in below) == 1 else f'({bottom})'}"


def _factors_text(factors: list[sp.Expr]) -> str:
    text = ""
    for factor in factors:
        part = f"({to_text(factor)})" if factor.is_Add or factor.is_Mul else to_text(factor)
        is_implied = not text or (text.replace(".", "").isdigit() and (part[0] in "xU(" or part == "pi"))
        text += part if is_implied else f"*{part}"
    return text or "1"
