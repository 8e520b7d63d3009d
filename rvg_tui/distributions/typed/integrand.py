"""A typed function as an integrand: safe evaluation, and the subexpressions that locate its breakpoints."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError
from rvg_tui.basics.limits import DENSITY_TERMS
from rvg_tui.distributions.typed.catastrophic_cancellation import FACTORIALS, repair_cancellation
from rvg_tui.formulas.evaluation import evaluate, operate
from rvg_tui.formulas.tree import Apply, Node, Number, function_of, is_constant, walk
from rvg_tui.formulas.user_function import Function
from rvg_tui.numerics.breakpoints import find_breakpoints
from rvg_tui.numerics.integrand import Integrand, Subexpression

# Nearer to 0 than this, exp(x) − 1 and ln(1 + x) lose digits that logarithms keep.
_SMALL = 1e-5
# Beyond this, a power of x may overflow and leave a finite, wrong value, as in 1 + x/√(1 + x²).
_LARGE = 1e30
# Beyond this, 1 + 1/x is about to round to 1, which only logarithms keep from spoiling (1 + 1/x)^x.
_LOST_IN_SUM = 1e15
# The relative rounding error allowed for in each term of a sum.
_TERM_ROUNDING = 1e-15
_SUMS, _PRODUCTS = ("+", "-"), ("*", "/")


def integrand_of(function: Function, low: float, high: float, field: str) -> Integrand:
    nodes = list(walk(function.tree))
    if len(nodes) > DENSITY_TERMS:
        rule = f"at most {DENSITY_TERMS} numbers, names and operations"
        raise InputError(f"{field} must have {rule}; got {len(nodes):,}", field)
    functions = set(map(function_of, nodes))
    has_sums = not functions.isdisjoint(_SUMS)
    cancels = has_sums and not functions.isdisjoint(("exp", "ln"))
    # floor(u) jumps where sin(πu) is 0.
    sines = [Apply("sin", (Apply("*", (Number(math.pi), each.tree)),)) for each in function.staircases]
    trees = dict.fromkeys(
        [*(each.tree for each in function.switches), *sines, *_critical_parts(function.tree)]
    )
    parts = [_subexpression(tree, function.variable) for tree in trees if tree.children]
    large = _LOST_IN_SUM if any(map(_is_power_of_sum, nodes)) else math.inf
    values, log = partial(_values, function, cancels, large), partial(_log, function, has_sums)
    integrand = Integrand(
        values, low, high, field, function.variable, log, subexpressions=parts, has_steps=bool(sines)
    )
    if field == "cdf" or low == high or not any(map(_may_cancel, nodes)):
        return integrand
    # Terms that cancel do harm only far out, or over a divisor that vanishes with them.
    sums = (each for node in nodes for each in _divisor_parts(node) if function_of(each) in _SUMS)
    zeros = [_subexpression(tree, function.variable) for tree in dict.fromkeys(sums) if not is_constant(tree)]
    with np.errstate(all="ignore"):
        breakpoints, _ = find_breakpoints(Integrand(values, low, high, subexpressions=zeros))
    return repair_cancellation(integrand, function.tree, breakpoints, tails_only=field == "pmf")


def _is_power_of_sum(node: Node) -> bool:
    is_power = function_of(node) == "^" and not any(map(is_constant, node.children))
    return is_power and function_of(node.children[0]) in _SUMS


def _may_cancel(node: Node) -> bool:
    """x and the numbers are exact, so 1 − x loses nothing."""
    function = function_of(node)
    if function == "+" and all(map(_never_negative, node.children)):
        return False
    rounded = any(child.children and not is_constant(child) for child in node.children)
    return function in FACTORIALS or (rounded and function in (*_SUMS, "ln", "log10", "log2"))


def _never_negative(node: Node) -> bool:
    match node:
        case Number(value):
            return value >= 0
        case Apply("^", (_, Number(power))):
            return power % 2 == 0
    return function_of(node) in ("exp", "abs", "sqrt")


def _divisor_parts(node: Node) -> Iterable[Node]:
    match node:
        case Apply("^", (_, Number(power))) if power >= 0:
            return ()
        case Apply("/", (_, divisor)) | Apply("^", (divisor, _)):
            return walk(divisor)
    return ()


def _subexpression(tree: Node, variable: str) -> Subexpression:
    def noise(node: Node, x: Array) -> Array:
        if function_of(node) in _SUMS:
            return noise(node.children[0], x) + noise(node.children[1], x)
        return _TERM_ROUNDING * np.abs(evaluate(node, {variable: x}))

    part = Subexpression(lambda x: evaluate(tree, {variable: x}))
    return replace(part, noise=partial(noise, tree)) if function_of(tree) in _SUMS else part


def _values(function: Function, cancels: bool, large: float, x: Array) -> Array:
    f = function(x)
    doubtful = (f == 0) | (np.abs(x) > _LARGE)
    if doubtful.any():
        doubtful[doubtful] = _value_and_loss(function.tree, x[doubtful])[1]
    doubtful |= np.abs(x) > large
    if cancels:
        doubtful |= np.abs(x) < _SMALL
    if doubtful.any():
        sign, size = function.log(x[doubtful])
        f[doubtful] = np.where(np.isnan(size), f[doubtful], sign * np.exp(size) + 0.0)
    return f


def _log(function: Function, has_sums: bool, x: Array) -> Array:
    sign, size = function.log(x)
    zero = np.zeros(x.shape, bool)
    if has_sums:
        with np.errstate(all="ignore"):
            value, lost = _value_and_loss(function.tree, x)
        # Terms that cancel exactly need not do so as logarithms.
        zero = (value == 0) & ~lost & (np.abs(x) >= _SMALL)
    return np.where(zero | (size == -math.inf), -math.inf, np.where(sign < 0, math.nan, size))


def _value_and_loss(node: Node, x: Array) -> tuple[Array, Array]:
    """A node's value, and where anything overflowed or underflowed on the way to it."""
    if not node.children:
        return np.asarray(node.value if isinstance(node, Number) else x), np.zeros(x.shape, bool)
    values, losses = zip(*(_value_and_loss(child, x) for child in node.children), strict=True)
    value = operate(node, list(values))
    lost = np.isinf(value) | np.logical_or.reduce(losses)
    if function_of(node) in (*_PRODUCTS, "^", "exp"):
        lost |= (value == 0) & np.all(np.broadcast_arrays(*values), axis=0)
    return value, lost


def _critical_parts(node: Node, within: str = "") -> Iterator[Node]:
    """The parts that can be zero, or turn, where none of their own parts does."""
    if is_constant(node):
        return
    function = function_of(node)
    for child in node.children:
        yield from _critical_parts(child, function)
    whole_sum = function in _SUMS and within not in _SUMS
    product = function in (*_PRODUCTS, "^") and within and not any(map(is_constant, node.children))
    if whole_sum or product or function in ("sin", "cos", "ln", "log10", "log2"):
        yield node
