"""A typed function as a curve, with all that its formula tells about it."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError
from rvg_tui.basics.limits import DENSITY_TERMS
from rvg_tui.distributions.typed.cancellation import mended
from rvg_tui.formulas.evaluation import evaluate, operate
from rvg_tui.formulas.functions import Function
from rvg_tui.formulas.tree import Apply, Node, Number, is_constant, walk
from rvg_tui.numerics.breakpoints import find_anchors
from rvg_tui.numerics.integrand import Curve, Part

# Nearer to 0 than this, exp(x) − 1 and ln(1 + x) lose digits that logarithms keep.
_SMALL = 1e-5
# Beyond this, a power of x may overflow and leave a finite, wrong value, as in 1 + x/√(1 + x²).
_LARGE = 1e30
_SUMS, _PRODUCTS = ("+", "-"), ("*", "/")


def curve_of(function: Function, low: float, high: float, field: str) -> Curve:
    nodes = list(walk(function.tree))
    if len(nodes) > DENSITY_TERMS:
        rule = f"at most {DENSITY_TERMS} numbers, names and operations"
        raise InputError(f"{field} must have {rule}; got {len(nodes):,}", field)
    cancels = any(_function(node) in ("exp", "ln") for node in nodes) and any(
        _function(node) in _SUMS for node in nodes
    )
    waves = [Apply("sin", (Apply("*", (Number(math.pi), each.tree)),)) for each in function.staircases]
    trees = dict.fromkeys([*(each.tree for each in function.switches), *waves, *_turning(function.tree)])
    parts = [_part(tree, function.variable) for tree in trees if tree.children]
    values, log = partial(_values, function, cancels), partial(_log, function)
    curve = Curve(values, low, high, field, function.variable, log, parts=parts, stepped=bool(waves))
    if field == "cdf" or low == high or not any(map(_may_cancel, nodes)):
        return curve
    # Terms that cancel do harm only far out, or over a divisor that vanishes with them.
    sums = (each for node in nodes for each in _divisor_parts(node) if _function(each) in _SUMS)
    zeros = [_part(tree, function.variable) for tree in dict.fromkeys(sums) if not is_constant(tree)]
    with np.errstate(all="ignore"):
        anchors, _ = find_anchors(Curve(values, low, high, parts=zeros))
    return mended(curve, function.tree, anchors, tails_only=field == "pmf")


def _may_cancel(node: Node) -> bool:
    """x and the numbers are exact, so 1 − x loses nothing."""
    function = _function(node)
    if function == "+" and all(map(_never_negative, node.children)):
        return False
    rounded = any(child.children and not is_constant(child) for child in node.children)
    return rounded and function in (*_SUMS, "ln", "log10", "log2")


def _never_negative(node: Node) -> bool:
    match node:
        case Number(value):
            return value >= 0
        case Apply("^", (_, Number(power))):
            return power % 2 == 0
    return _function(node) in ("exp", "abs", "sqrt")


def _divisor_parts(node: Node) -> Iterable[Node]:
    match node:
        case Apply("^", (_, Number(power))) if power >= 0:
            return ()
        case Apply("/", (_, divisor)) | Apply("^", (divisor, _)):
            return walk(divisor)
    return ()


def _part(tree: Node, variable: str) -> Part:
    def noise(node: Node, x: Array) -> Array:
        if _function(node) in _SUMS:
            return noise(node.children[0], x) + noise(node.children[1], x)
        return 1e-15 * np.abs(evaluate(node, {variable: x}))

    part = Part(lambda x: evaluate(tree, {variable: x}))
    return replace(part, noise=partial(noise, tree)) if _function(tree) in _SUMS else part


def _values(function: Function, cancels: bool, x: Array) -> Array:
    f = function(x)
    doubtful = (f == 0) | (np.abs(x) > _LARGE)
    if doubtful.any():
        doubtful[doubtful] = _lost(function.tree, x[doubtful])[1]
    if cancels:
        doubtful |= np.abs(x) < _SMALL
    if doubtful.any():
        sign, size = function.log(x[doubtful])
        f[doubtful] = np.where(np.isnan(size), f[doubtful], sign * np.exp(size) + 0.0)
    return f


def _log(function: Function, x: Array) -> Array:
    sign, size = function.log(x)
    zero = np.zeros(x.shape, bool)
    if any(_function(node) in _SUMS for node in walk(function.tree)):
        with np.errstate(all="ignore"):
            value, lost = _lost(function.tree, x)
        # Terms that cancel exactly need not do so as logarithms.
        zero = (value == 0) & ~lost & (np.abs(x) >= _SMALL)
    return np.where(zero | (size == -math.inf), -math.inf, np.where(sign < 0, math.nan, size))


def _lost(node: Node, x: Array) -> tuple[Array, Array]:
    """A node's value, and where anything overflowed or underflowed on the way to it."""
    if not node.children:
        return np.asarray(node.value if isinstance(node, Number) else x), np.zeros(x.shape, bool)
    values, losses = zip(*(_lost(child, x) for child in node.children), strict=True)
    value = operate(node, list(values))
    lost = np.isinf(value) | np.logical_or.reduce(losses)
    if _function(node) in (*_PRODUCTS, "^", "exp"):
        lost |= (value == 0) & np.all(np.broadcast_arrays(*values), axis=0)
    return value, lost


def _turning(node: Node, within: str = "") -> Iterator[Node]:
    """The parts that can be zero, or turn, where none of their own parts does."""
    if is_constant(node):
        return
    function = _function(node)
    for child in node.children:
        yield from _turning(child, function)
    whole_sum = function in _SUMS and within not in _SUMS
    product = function in (*_PRODUCTS, "^") and within and not any(map(is_constant, node.children))
    if whole_sum or product or function in ("sin", "cos", "ln", "log10", "log2"):
        yield node


def _function(node: Node) -> str:
    return node.function if isinstance(node, Apply) else ""
