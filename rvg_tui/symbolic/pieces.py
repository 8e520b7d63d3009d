"""A typed function cut into pieces that each have one formula, with no if, abs, min or max."""

import math
from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from rvg_tui.formulas.evaluation import evaluate, is_condition
from rvg_tui.formulas.tree import Apply, Node, Number, function_of, with_children


class FormulaPiece(NamedTuple):
    """`points` lie just inside its start, in its middle, and just inside its end."""

    low: float
    high: float
    tree: Node
    points: list[float]


def split_into_pieces(
    tree: Node, low: float, high: float, breakpoints: Iterable[float]
) -> list[FormulaPiece]:
    pieces: list[FormulaPiece] = []
    for start, end in pairwise(sorted({low, high, *(x for x in breakpoints if low < x < high)})):
        if end - start <= 4 * math.ulp(start) < math.inf:  # the two sides of one jump
            continue
        branch = _branch_at(tree, _points_inside(start, end)[1])
        start = pieces.pop().low if pieces and pieces[-1].tree == branch else start
        pieces.append(FormulaPiece(start, end, branch, _points_inside(start, end)))
    return pieces


def _points_inside(low: float, high: float) -> list[float]:
    start = low if low > -math.inf else min(high, 0) * 2 - 10
    end = high if high < math.inf else max(low, 0) * 2 + 10
    return [start + fraction * (end - start) for fraction in (0.001, 0.49, 0.999)]


def _branch_at(tree: Node, x: float) -> Node:
    def value(node: Node) -> float:
        return float(evaluate(node, {"x": np.asarray(x)}))

    match tree:
        case Apply("if", (condition, then, otherwise)):
            return _branch_at(then if value(condition) else otherwise, x)
        case Apply("abs", (inside,)):
            return _branch_at(inside if value(inside) > 0 else Apply("negative", (inside,)), x)
        case Apply("min" | "max" as function, arguments):
            return _branch_at((min if function == "min" else max)(arguments, key=value), x)
    if is_condition(tree) or function_of(tree) in ("sign", "floor", "ceil", "round"):
        return Number(value(tree))
    return with_children(tree, [_branch_at(child, x) for child in tree.children])
