"""How a formula's steps are written."""

import math

from rvg_tui.basics.arrays import Array
from rvg_tui.formulas.builtin_functions import RELATION_SIGNS
from rvg_tui.formulas.tree import Apply, ComparisonChain, Node
from rvg_tui.methods.show import Show, format_value

_OPERATORS = {"+": " + ", "-": " − ", "*": "·", "/": "/"}


class ComponentSteps(Show):
    """The steps of one component among several, labelled, and without its diagram or its note on 1 − U."""

    def __init__(self, show: Show, label: str = "") -> None:
        super().__init__(show.slack)
        self._show, self._label, self._lead = show, label, ("", ())

    def __bool__(self) -> bool:
        return bool(self._show)

    def __call__(self, template: str, *values: object, only: int | None = None) -> None:
        lead, leading = self._lead
        is_labelled = not self._label or (template.startswith(f"{self._label} = ") and not lead)
        prefix = "" if is_labelled else f"{self._label}: "
        self._show("{}" + lead + template, prefix, *leading, *values)
        self._lead = "", ()

    def lead(self, template: str, *values: object) -> None:
        self._lead = template, values  # type: ignore[assignment]

    def note_error(self, u_error: float) -> None:
        self._show.note_error(u_error)


def format_operand(value: Array, after_operator: bool = False) -> str:
    """A constant looks as it was typed, and a whole value has no decimals."""
    number = value.item(0)
    if number % 1 == 0 and abs(number) < 1e15:
        return format_value(int(number), after_operator)
    return format_value(value if value.ndim else number, after_operator)


def format_operation(node: Node, operands: list[Array], result: Array) -> str:
    value = result.item(0)
    if math.isfinite(value):
        work = _expression(node, operands)
        if isinstance(node, ComparisonChain):
            return f"is {work}? {'yes' if value else 'no'} → {format_operand(result)}"
        return f"{work} = {format_operand(result)}"
    by_zero = math.isinf(value) and any(operand.item(0) == 0 for operand in operands)
    problem = "undefined" if math.isnan(value) or by_zero else "too large"
    return f"{_expression(node, operands)} is {problem}"


def _expression(node: Node, operands: list[Array]) -> str:
    plain, bracketed = ([format_operand(each, flag) for each in operands] for flag in (False, True))
    if isinstance(node, ComparisonChain):
        links = [
            f" {RELATION_SIGNS.get(each, each)} {text}"
            for each, text in zip(node.relations, plain[1:], strict=True)
        ]
        return plain[0] + "".join(links)
    assert isinstance(node, Apply)
    match node.function:
        case "^":
            return f"{bracketed[0]}²" if plain[1] == "2" else "^".join(bracketed)
        case "+" | "-" | "*" | "/":
            return plain[0] + _OPERATORS[node.function] + bracketed[1]
        case "and" | "or":
            return f"({plain[0]} {node.function} {plain[1]})"
        case "negative":
            return f"−{bracketed[0]}"
        case "factorial":
            return f"{bracketed[0]}!"
        case "sqrt":
            return f"√{bracketed[0]}"
    return f"{node.function}({', '.join(plain)})"
