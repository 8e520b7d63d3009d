"""What each operator and function does to arrays. NaN marks a value that is undefined."""

import math
import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.lazy import special

CONSTANTS = {"pi": math.pi, "π": math.pi, "e": math.e, "inf": math.inf, "∞": math.inf}
RELATIONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "!=": operator.ne,
}
_RELATION_SIGNS = {"<=": "≤", ">=": "≥", "!=": "≠"}
# Other books' names for the same functions.
SPELLINGS = {
    "log": "ln",
    "ceiling": "ceil",
    "ifelse": "if",
    "cosec": "csc",
    "comb": "choose",
    "ncr": "choose",
    "variance": "var",
}
SPELLINGS |= {"Γ": "gamma", "Φ": "Phi", "φ": "phi", "ϕ": "phi"}
SPELLINGS |= {f"arc{name}": f"a{name}" for name in ("sin", "cos", "tan", "sec", "csc", "cot")}


@dataclass(frozen=True)
class Operation:
    compute: Callable[..., Array]
    fewest: int = 1
    most: float = 1


def compare(relations: Sequence[str], operands: Sequence[Array]) -> Array:
    pairs = zip(relations, operands, operands[1:], strict=False)
    holds = reduce(np.logical_and, (RELATIONS[relation](left, right) for relation, left, right in pairs))
    return np.where(reduce(np.logical_or, map(np.isnan, operands)), math.nan, holds)


def chain_text(relations: Sequence[str], operands: Sequence[str]) -> str:
    links = zip(relations, operands[1:], strict=True)
    return operands[0] + "".join(f" {_RELATION_SIGNS.get(each, each)} {right}" for each, right in links)


def _if(condition: Array, then: Array, otherwise: Array) -> Array:
    return np.where(np.isnan(condition), math.nan, np.where(condition != 0, then, otherwise))


def _and(left: Array, right: Array) -> Array:
    """One false side settles it, so that `x > 0 and ln(x) < 1` is defined everywhere."""
    return np.where((left == 0) | (right == 0), 0.0, np.abs(np.sign(left) * np.sign(right)))


def _or(left: Array, right: Array) -> Array:
    return 1 - _and(1 - np.abs(np.sign(left)), 1 - np.abs(np.sign(right)))


def _power(base: Array, exponent: Array) -> Array:
    # NumPy makes 1 of NaN^0 and of 1^NaN.
    return np.where(np.isnan(base) | np.isnan(exponent), math.nan, np.power(base, exponent))


def _gamma(x: Array) -> Array:
    return np.where((x <= 0) & (x == np.floor(x)), math.nan, special.gamma(x))


def _choose(n: Array, k: Array) -> Array:
    whole = (n == np.floor(n)) & (k == np.floor(k))
    ways = special.binom(n, k)
    return np.where(whole, np.where((k < 0) | ((k > n) & (n >= 0)), 0, np.rint(ways)), ways)


def _many(combine: Callable[[Array, Array], Array]) -> Operation:
    return Operation(lambda *values: reduce(combine, values), 1, math.inf)


_OPERATORS = {
    "+": Operation(np.add, 2, 2),
    "-": Operation(np.subtract, 2, 2),
    "*": Operation(np.multiply, 2, 2),
    "/": Operation(np.divide, 2, 2),
    "^": Operation(_power, 2, 2),
    "negative": Operation(np.negative),
    "and": Operation(_and, 2, 2),
    "or": Operation(_or, 2, 2),
}
FUNCTIONS = {
    "ln": Operation(np.log),
    "log10": Operation(np.log10),
    "log2": Operation(np.log2),
    "exp": Operation(np.exp),
    "sqrt": Operation(np.sqrt),
    "abs": Operation(np.abs),
    "sign": Operation(np.sign),
    "sin": Operation(np.sin),
    "cos": Operation(np.cos),
    "tan": Operation(np.tan),
    "sec": Operation(lambda x: 1 / np.cos(x)),
    "csc": Operation(lambda x: 1 / np.sin(x)),
    "cot": Operation(lambda x: 1 / np.tan(x)),
    "asin": Operation(np.arcsin),
    "acos": Operation(np.arccos),
    "atan": Operation(np.arctan),
    "asec": Operation(lambda x: np.arccos(np.divide(1, x))),
    "acsc": Operation(lambda x: np.arcsin(np.divide(1, x))),
    "acot": Operation(lambda x: np.arctan2(1, x)),
    "sinh": Operation(np.sinh),
    "cosh": Operation(np.cosh),
    "tanh": Operation(np.tanh),
    "erf": Operation(lambda x: special.erf(x)),
    "erfc": Operation(lambda x: special.erfc(x)),
    "Phi": Operation(lambda x: special.ndtr(x)),
    "phi": Operation(lambda x: np.exp(-x * x / 2) / math.sqrt(2 * math.pi)),
    "floor": Operation(np.floor),
    "ceil": Operation(np.ceil),
    "round": Operation(np.rint),
    "mod": Operation(np.mod, 2, 2),
    "factorial": Operation(lambda x: _gamma(x + 1)),
    "gamma": Operation(_gamma),
    "choose": Operation(_choose, 2, 2),
    "if": Operation(_if, 3, 3),
    "min": _many(np.minimum),
    "max": _many(np.maximum),
    "sum": _many(np.add),
    "mean": Operation(lambda *values: reduce(np.add, values) / len(values), 1, math.inf),
}
OPERATIONS = _OPERATORS | FUNCTIONS
# In a formula of random variables only: the functions with rules of their own, and their name=value's.
STATISTICS = ("sum", "mean", "min", "max", "median", "var", "sd", "skewness", "kurtosis", "order", "quantile")
KEYWORDS: dict[str, tuple[str, ...]] = dict.fromkeys((*STATISTICS, "sample"), ("times",))
KEYWORDS |= {"truncate": ("low", "high"), "antithetic": (), "resample": (), "pdf": (), "pmf": (), "cdf": ()}
# The fewest and the most values that they take. The other statistics take any number.
VALUE_COUNTS = {"truncate": (1, 3), "sample": (1, 1), "antithetic": (1, 1)}
VALUE_COUNTS |= dict.fromkeys(("order", "quantile", "pdf", "pmf", "cdf"), (2, 2))
FUNCTION_NAMES = {*FUNCTIONS, *SPELLINGS, *KEYWORDS}
