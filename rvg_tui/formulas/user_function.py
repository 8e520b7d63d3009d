"""A typed function of one variable, such as a density or a rate, and the value of a constant one."""

import math
from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, pairwise
from numbers import Real

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.formulas.calls import require_text
from rvg_tui.formulas.evaluation import Logarithm, evaluate, evaluate_log, is_condition
from rvg_tui.formulas.parsing import parse_function
from rvg_tui.formulas.tree import Apply, ComparisonChain, Node, Number, is_constant, walk


@dataclass(frozen=True)
class Function:
    tree: Node
    variable: str = "x"
    text: str = ""

    def __call__(self, x: Array | float) -> Array:
        """Floats of x's shape, NaN where undefined. Where a part overflows, logarithms take over."""
        x = np.asarray(x, dtype=float)
        values = np.array(np.broadcast_to(evaluate(self.tree, {self.variable: x}), x.shape), dtype=float)
        if (lost := ~np.isfinite(values)).any():
            sign, size = self.log(x[lost])
            with np.errstate(over="ignore", invalid="ignore"):
                values[lost] = np.where(np.isnan(size), values[lost], sign * np.exp(size))
        return values

    def log(self, x: Array | float) -> Logarithm:
        """The sign and ln|f(x)|, which hold where f(x) itself is too large or too small for a double."""
        x = np.asarray(x, dtype=float)
        parts = evaluate_log(self.tree, {self.variable: x})
        return Logarithm(*(np.array(np.broadcast_to(part, x.shape), dtype=float) for part in parts))

    @property
    def is_constant(self) -> bool:
        return is_constant(self.tree)

    @cached_property
    def switches(self) -> tuple["Function", ...]:
        """Functions at whose zeros this one may jump, kink, have a pole or stop being defined."""
        return self._varying([switch for node in walk(self.tree) for switch in _switches(node)])

    @cached_property
    def staircases(self) -> tuple["Function", ...]:
        """Functions at whose whole values this one may jump."""
        return self._varying([stairs for node in walk(self.tree) for stairs in _staircases(node)])

    def _varying(self, trees: list[Node]) -> tuple["Function", ...]:
        return tuple(Function(tree, self.variable) for tree in dict.fromkeys(trees) if not is_constant(tree))


def read_function(text: object, variable: str, field: str, unknowns: Collection[str] = ()) -> Function:
    given = str(text) if isinstance(text, Real) and not isinstance(text, bool) else text
    checked = require_text(given, field, f"a function of {variable}, such as 3{variable}^2")
    return Function(parse_function(checked, variable, field, unknowns), variable, " ".join(checked.split()))


def constant_value(tree: Node | None) -> float | None:
    """The value of a constant expression, if it is one and is finite."""
    if tree is None or not is_constant(tree):
        return None
    value = float(Function(tree)(0))
    return value if math.isfinite(value) else None


def _switches(node: Node) -> list[Node]:
    if isinstance(node, ComparisonChain):
        return [Apply("-", pair) for pair in pairwise(node.operands)]
    if not isinstance(node, Apply):
        return []
    first = node.arguments[0]
    match node.function:
        case "min" | "max":
            return [Apply("-", pair) for pair in combinations(node.arguments[:20], 2)]
        case "abs" | "sign" | "sqrt" | "ln" | "log10" | "log2":
            return [first]
        case "if":
            return [] if is_condition(first) else [first]
        case "/":
            return [node.arguments[1]]
        case "^":
            power = node.arguments[1]
            return [] if isinstance(power, Number) and power.value >= 0 and power.value % 1 == 0 else [first]
        case "tan" | "sec":
            return [Apply("cos", (first,))]
        case "cot" | "csc":
            return [Apply("sin", (first,))]
        case "asin" | "acos" | "asec" | "acsc":
            return [Apply(side, (first, Number(1))) for side in "+-"]
    return []


def _staircases(node: Node) -> list[Node]:
    match node:
        case Apply("floor" | "ceil", (inside,)):
            return [inside]
        case Apply("round", (inside,)):
            return [Apply("+", (inside, Number(0.5)))]
        case Apply("mod", pair):
            return [Apply("/", pair)]
    return []
