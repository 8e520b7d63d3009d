"""An event as it is written, such as `2 <= X < 5`, turned into ranges of X."""

import math
import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.formats import short_text
from rvg_tui.formulas.builtin_functions import RELATIONS, chain_text
from rvg_tui.formulas.calls import require_text
from rvg_tui.formulas.errors import ParseError, locate_errors
from rvg_tui.formulas.evaluation import evaluate
from rvg_tui.formulas.parsing import event_letter, parse_event
from rvg_tui.formulas.tree import (
    Apply,
    ComparisonChain,
    Conditional,
    Fractional,
    Name,
    Node,
    Number,
    function_of,
    is_constant,
    with_children,
)

_ADVICE = "Write it like X >= 3, X = 3 or 2 <= X < 5."


class EventRange(NamedTuple):
    low: float
    high: float
    holds_low: bool
    holds_high: bool


@dataclass(frozen=True)
class Region:
    """The values for which `holds` is true. That can change only at the `ends`."""

    text: str
    holds: Callable[[Array], Array]
    ends: tuple[float, ...]

    def __and__(self, other: "Region") -> "Region":
        return self.join("and", other)

    def join(self, word: str, other: "Region") -> "Region":
        """By `and` or `or`."""
        combine, text = operator.and_ if word == "and" else operator.or_, f"{self.text} {word} {other.text}"
        return Region(text, lambda x: combine(self.holds(x), other.holds(x)), self.ends + other.ends)

    def __invert__(self) -> "Region":
        return Region(f"not {self.text}", lambda x: ~self.holds(x), self.ends)

    @property
    def spans(self) -> list[EventRange]:
        """The same values as separate ranges, in order."""
        ends = [-math.inf, *sorted({end for end in self.ends if math.isfinite(end)}), math.inf]
        pieces = [EventRange(low, high, False, False) for low, high in pairwise(ends)]
        pieces = sorted([*pieces, *(EventRange(end, end, True, True) for end in ends[1:-1])])
        inside = self.holds(np.array([np.nextafter(piece.low, piece.high) for piece in pieces]))
        runs = [
            [piece for piece, _ in run]
            for held, run in groupby(zip(pieces, inside, strict=True), key=operator.itemgetter(1))
            if held
        ]
        return [EventRange(run[0].low, run[-1].high, run[0].holds_low, run[-1].holds_high) for run in runs]


@dataclass(frozen=True)
class Event:
    region: Region
    condition: Region | None = None

    @property
    def text(self) -> str:
        return self.region.text + (f" | {self.condition.text}" if self.condition else "")


def read_event(given: object, field: str, names: Sequence[str] = ()) -> Event:
    """`names` are those of the categories 0, 1, 2, …, if X has any."""
    text = require_text(given, field, "an event, such as X >= 3")
    letter = "X" if names else event_letter(text)
    with locate_errors(text, field):
        tree = parse_event(text, letter, names)
        parts = tree.children if isinstance(tree, Conditional) else (tree,)
        return Event(*(_region(part, names, letter) for part in parts))


def _region(node: Node, names: Sequence[str], letter: str, inside_and: bool = False) -> Region:
    if (word := function_of(node)) in ("and", "or"):
        left, right = (_region(each, names, letter, word == "and") for each in node.children)
        joined = left.join(word, right)
        return replace(joined, text=f"({joined.text})") if inside_and and word == "or" else joined
    if not isinstance(node, ComparisonChain):
        raise ParseError("a comparison is missing", node.at, _ADVICE)
    links = [
        _compare(relation, left, right)
        for relation, (left, right) in zip(node.relations, pairwise(node.operands), strict=True)
    ]
    text = chain_text(node.relations, [_format_operand(each, names, letter) for each in node.operands])
    ends = tuple(end for link in links for end in link.ends)
    return Region(text, lambda x: np.all([link.holds(x) for link in links], axis=0), ends)


def _compare(relation: str, left: Node, right: Node) -> Region:
    if is_constant(left) == is_constant(right):
        raise ParseError("X must be compared with a number", right.at, _ADVICE)
    variable, number = (right, _number(left)) if is_constant(left) else (left, _number(right))
    test = RELATIONS[relation.translate(str.maketrans("<>", "><")) if is_constant(left) else relation]
    centre = _centre(variable)
    if centre is None:
        return Region("", lambda x: test(x, number), (number,))
    # The ends are worked out once, so that the test and the ends cannot round apart.
    if math.isinf(centre):
        raise ParseError("the c of |X - c| must be finite", variable.at)
    low, high = (_number(Apply(sign, (Number(centre), Number(number)))) for sign in "-+")
    return Region("", lambda x: test(np.maximum(np.sign(low - x), np.sign(x - high)), 0), (low, high))


def _centre(node: Node) -> float | None:
    """The c of |X − c|, or `None` for X alone."""
    match node:
        case Name():
            return None
        case Apply("abs", (Name(),)):
            return 0.0
        case Apply("abs", (Apply("+" | "-" as sign, (Name(), c) | (c, Name())),)) if is_constant(c):
            return _number(c) * (1 if sign == "-" else -1)
    advice = "For a function of X, make that formula the distribution."
    raise ParseError("only X or |X - c| can be compared", node.at, advice)


def _number(node: Node) -> float:
    value = float(evaluate(_with_fractions(node)))
    if math.isnan(value):
        raise ParseError("the number is undefined", node.at)
    return value


def _with_fractions(node: Node) -> Node:
    """With the arithmetic that discrete draws have, in which 100*0.07 is 7."""
    node = with_children(node, [_with_fractions(child) for child in node.children])
    function = function_of(node)
    return Fractional(function, node.children) if function in ("+", "-", "*", "/") else node


def _format_operand(node: Node, names: Sequence[str], letter: str) -> str:
    if is_constant(node):
        value = _number(node)
        return names[int(value)] if value in range(len(names)) else short_text(value, 12).replace("inf", "∞")
    centre = _centre(node)
    if centre is None:
        return letter
    shift = f" {'−' if centre > 0 else '+'} {short_text(abs(centre), 12)}" if centre else ""
    return f"|{letter}{shift}|"
