"""How a formula's steps are written."""

import math

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.distributions.formulas.plan import Repeated
from rvg_tui.formulas.builtin_functions import chain_text
from rvg_tui.formulas.statistics import MOMENT_ORDER, fewest_terms, rank_of
from rvg_tui.formulas.tree import Apply, ComparisonChain, Node
from rvg_tui.methods.diagrams import ConvolutionDiagram
from rvg_tui.methods.show import Show, abridge, format_value

TERMS_SHOWN = 12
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
        return chain_text(node.relations, plain)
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
    # The name of a pdf holds its distribution, and so ends inside the brackets.
    return f"{node.function}{'' if '(' in node.function else '('}{', '.join(plain)})"


def show_statistic(repeat: Repeated, terms: Array, result: Array, show: Show) -> None:
    function, n, name = repeat.function, len(terms), repeat.label or repeat.function

    def list_terms(values: Array, joint: str = ", ", form: str = "{}") -> str:
        texts = (format_operand(each, joint == " + " and form == "{}") for each in values[:, None])
        return abridge(map(form.format, texts), joint, TERMS_SHOWN)

    if function == "sample":
        return show("{}: {}", name, list_terms(terms) or "no values")
    if not math.isfinite(result[0]):
        problem = "undefined" if math.isnan(result[0]) else "too large"
        of = f"{n} term{'s' * (n != 1)}" if n < fewest_terms(function, repeat.position) else list_terms(terms)
        return show("the {} of {} is {}", function, of, problem)
    lead = f"{name} = "
    if function in MOMENT_ORDER:
        mean = terms.mean(keepdims=True)
        show("mean = ({})/{} = {}", list_terms(terms, " + "), n, format_operand(mean))

        def powers(order: int) -> str:
            power = {2: "²", 3: "³", 4: "^4"}[order]
            return f"({list_terms(terms, ' + ', f'({{}} − {format_operand(mean, True)}){power}')})"

        work = f"{powers(2)}/{n - 1}" if function == "var" else f"√({powers(2)}/{n - 1})"
        if (order := MOMENT_ORDER[function]) > 2:
            for each in (2, order):
                show("m{} = {}/{} = {}", each, powers(each), n, np.mean((terms - mean) ** each))
            work = "m3/m2^1.5" if order == 3 else "m4/m2² − 3"
    elif function in ("median", "order", "quantile"):
        ordered, (index, fraction) = np.sort(terms), rank_of(function, n, repeat.position)
        show("in order: {}", list_terms(ordered))
        if function == "quantile":
            show("its place is 1 + {}·({} − 1) = {}", repeat.position, n, 1 + index + fraction)
        if not fraction:
            return show("number {} of {} → {}{}", index + 1, n, lead, format_operand(result))
        low, high = ordered[index : index + 2, None]
        a, b, after = format_operand(low), format_operand(high), format_operand(low, True)
        midpoint = f"({a} + {format_operand(high, True)})/2"
        work = midpoint if fraction == 0.5 else f"{a} + {fraction}·({b} − {after})"
        lead = f"numbers {index + 1} and {index + 2} → {lead}"
    else:
        work = {
            "sum": list_terms(terms, " + ") or "the sum of no terms",
            "mean": f"({list_terms(terms, ' + ')})/{n}",
        }.get(function, f"{function}({list_terms(terms)})")
        lead *= bool(repeat.label)
    show("{}", f"{lead}{work} = {format_operand(result)}")
    if function == "sum" and n:
        show.diagram(ConvolutionDiagram(np.cumsum(terms), "the running sum"))
    return None
