"""A tree's value at arrays of its names: plainly, and by logarithms where doubles overflow."""

import math
from collections.abc import Callable, Mapping
from functools import reduce
from typing import NamedTuple

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.lazy import special
from rvg_tui.formulas.builtin_functions import OPERATIONS, compare
from rvg_tui.formulas.tree import (
    Apply,
    ComparisonChain,
    Computed,
    Fractional,
    Name,
    Node,
    Number,
    function_of,
)

# Divisible by 10^6 and by every whole number up to 16.
_DENOMINATOR = 9009e6
# How far, in units in the last place, rounding may have moved a result from its fraction.
_ROUNDING_ULPS = 4
# Past this size one of those fractions always lies that close, and is no evidence of rounding.
_LARGEST_SNAPPED = 1e5
# e can be raised to a power up to this without overflow.
LOG_NEAR_OVERFLOW = 700


class Logarithm(NamedTuple):
    """The value sign·exp(size). Zero has size −inf, and an undefined value size NaN."""

    sign: Array
    size: Array


@np.errstate(all="ignore")
def evaluate(tree: Node, names: Mapping[str, Array] | None = None) -> Array:
    """NaN where undefined. A constant tree gives an array of no dimensions."""
    return np.asarray(_value(tree, names or {}))


@np.errstate(all="ignore")
def evaluate_log(tree: Node, names: Mapping[str, Array]) -> Logarithm:
    return _log(tree, names)


def is_condition(node: Node) -> bool:
    return isinstance(node, ComparisonChain) or function_of(node) in ("and", "or")


def operate(node: Node, values: list[Array]) -> Array:
    """One node's value from its children's. A false condition makes a product 0, whatever it multiplies."""
    if isinstance(node, ComparisonChain):
        return compare(node.relations, values)
    assert isinstance(node, Apply)
    result = (node if isinstance(node, Computed) else OPERATIONS[node.function]).compute(*values)
    for index in _indicator_factors(node):
        result = np.where(values[index] == 0, 0.0, result)
    return _nearest_fraction(result, node.function, values) if isinstance(node, Fractional) else result


def arithmetic(operator: str, left: Array, right: Array | float, is_discrete: bool = True) -> Array:
    """Just as that operator works in a formula, so that discrete results are the same doubles."""
    return operate((Fractional if is_discrete else Apply)(operator, ()), [left, np.asarray(right, float)])


def _nearest_fraction(result: Array, function: str, operands: list[Array]) -> Array:
    """Undo the last bits' rounding where a plain fraction lies that close, so that 0.1 + 0.2 is 0.3."""
    size = reduce(np.maximum, map(np.abs, operands)) if function in ("+", "-", "mod") else np.abs(result)
    fraction = np.rint(result * _DENOMINATOR) / _DENOMINATOR + 0.0
    is_rounding = np.abs(fraction - result) <= _ROUNDING_ULPS * np.spacing(size)
    return np.where(is_rounding & (size < _LARGEST_SNAPPED), fraction, result)


def _indicator_factors(node: Node) -> list[int]:
    """The factors that hold a condition, as in (x > 0)*sqrt(x)."""
    if (function := function_of(node)) not in ("*", "/"):
        return []
    factors = node.children if function == "*" else node.children[:1]
    return [index for index, each in enumerate(factors) if is_condition(each) or _indicator_factors(each)]


def _value(node: Node, names: Mapping[str, Array]) -> Array:
    if isinstance(node, Number):
        return np.asarray(node.value)
    if isinstance(node, Name):
        return names[node.name]
    return operate(node, [_value(child, names) for child in node.children])


def _log(node: Node, names: Mapping[str, Array]) -> Logarithm:
    function, parts = function_of(node), node.children
    if function in ("+", "-", "*", "/"):
        logs = left, right = [_log(part, names) for part in parts]
        if function in ("+", "-"):
            return _log_add(left, right if function == "+" else Logarithm(-right.sign, right.size))
        size = left.size + right.size if function == "*" else left.size - right.size
        for index in _indicator_factors(node):
            size = np.where(logs[index].size == -math.inf, -math.inf, size)
        return Logarithm(left.sign * right.sign, size)
    if function in ("^", "sqrt"):
        base, exponent = _log(parts[0], names), _value(parts[1], names) if parts[1:] else np.asarray(0.5)
        sign = np.power(np.where(base.size == -math.inf, 1.0, base.sign), exponent)
        size = np.where((exponent == 0) & ~np.isnan(base.size), 0, exponent * base.size)
        return Logarithm(sign, np.where(np.isnan(sign), math.nan, size))
    if function in ("negative", "abs"):
        sign, size = _log(parts[0], names)
        return Logarithm(-sign if function == "negative" else np.abs(sign), size)
    if function == "if":
        condition, branches = _value(parts[0], names), [_log(part, names) for part in parts[1:]]
        return Logarithm(
            *(OPERATIONS["if"].compute(condition, *pair) for pair in zip(*branches, strict=True))
        )
    if function == "ln":
        sign, size = _log(parts[0], names)
        return _from_value(np.where((sign < 0) & (size > -math.inf), math.nan, size))
    if not function:
        return _from_value(_value(node, names))
    values = [_value(part, names) for part in parts]
    plain = _from_value(operate(node, values))
    if function not in _LOG_SIZES:
        return plain
    size = _LOG_SIZES[function](*values)
    is_lost = function in _UNDERFLOWING or plain.size > LOG_NEAR_OVERFLOW
    return Logarithm(plain.sign, np.where(is_lost, size, plain.size))


def _from_value(value: Array) -> Logarithm:
    return Logarithm(np.where(value < 0, -1.0, 1.0), np.log(np.abs(value)))


def _log_add(left: Logarithm, right: Logarithm) -> Logarithm:
    larger, smaller = np.maximum(left.size, right.size), np.minimum(left.size, right.size)
    gap = np.where(smaller == -math.inf, -math.inf, smaller - larger)
    less = np.where(gap < -1, np.log1p(-np.exp(gap)), np.log(-np.expm1(gap)))
    size = np.where(left.sign == right.sign, np.logaddexp(larger, smaller), larger + less)
    return Logarithm(np.where(left.size >= right.size, left.sign, right.sign), size)


_UNDERFLOWING: dict[str, Callable[..., Array]] = {
    "exp": lambda x: x,
    "erfc": lambda x: math.log(2) + special.log_ndtr(-math.sqrt(2) * x),
    "Phi": lambda x: special.log_ndtr(x),
    "phi": lambda x: -(x * x + math.log(2 * math.pi)) / 2,
}
_LOG_SIZES: dict[str, Callable[..., Array]] = _UNDERFLOWING | {
    "cosh": lambda x: np.abs(x) - math.log(2),
    "sinh": lambda x: np.abs(x) - math.log(2),
    "factorial": lambda x: special.gammaln(x + 1),
    "gamma": lambda x: special.gammaln(x),
    "choose": lambda n, k: -np.log1p(n) - special.betaln(n - k + 1, k + 1),
}
