"""Running a plan on uniforms, with one column for each value. NaN marks a value that is undefined."""

import math
from collections.abc import Callable

import numpy as np

from rvg_tui.basics import limits
from rvg_tui.basics.arrays import Array
from rvg_tui.distributions.formulas.plan import (
    AntitheticPair,
    Drawn,
    Hierarchical,
    Kind,
    Plan,
    Repeated,
    Variable,
    is_ragged,
)
from rvg_tui.distributions.formulas.random_parameters import draw_given
from rvg_tui.distributions.formulas.steps import (
    TERMS_SHOWN,
    ComponentSteps,
    format_operand,
    format_operation,
    show_statistic,
)
from rvg_tui.formulas.evaluation import operate
from rvg_tui.formulas.statistics import statistic
from rvg_tui.formulas.tree import Name, Node, Number, function_of
from rvg_tui.methods.diagrams import ConvolutionDiagram
from rvg_tui.methods.show import Show, abridge
from rvg_tui.sources.source import mirror

# A sample has a row for each of its terms, padded to the longest where their number is random.
Values = dict[str, Array]


def run_plan(plan: Plan, u: Array, borrowed: Values, show: Show) -> Array:
    """For a plan without random counts, whose `u` has a row for each of its uniforms."""
    run, rows, row = _Run(borrowed, show), {}, 0
    for key, variable in plan.variables.items():
        rows[key], row = u[row : row + variable.width], row + variable.width
    for key in plan.evaluation_order:
        run.values[key] = run.draw(plan.variables[key], rows[key])
    return run.result(plan)


def run_from(
    plan: Plan, u: Array, at: Array, borrowed: Values, show: Show, ends_only: bool = False
) -> tuple[Array, Array]:
    """For any plan: the values that start at these indices of the uniforms, and the indices after them."""
    if not plan.is_ragged:
        return at if ends_only else run_plan(plan, _rows(u, at, plan.width), borrowed, show), at + plan.width
    run = _Run(borrowed, show)
    for key, variable in plan.variables.items():
        is_skipped = ends_only and key not in plan.counting_keys
        if is_ragged(variable):
            run.values[key], at = run.draw_ragged(variable, u, at, is_skipped)
            continue
        if not is_skipped:
            run.values[key] = run.draw(variable, _rows(u, at, variable.width))
        at = at + variable.width
    return at if ends_only else run.result(plan), at


def _rows(u: Array, at: Array, width: int) -> Array:
    return u.take(at + np.arange(width)[:, None], mode="clip")


class _Run:
    def __init__(self, borrowed: Values, show: Show) -> None:
        self.values, self._show, self._silent = dict(borrowed), show, Show(show.slack)
        # So that a named subexpression is computed and shown once.
        self._done: dict[int, Array] = {}

    def result(self, plan: Plan) -> Array:
        result = self._compute(plan.tree)
        if self._show and len(partial_sums := _partial_sums(plan.tree)) > 1 and plan.width > 1:
            running = [self._compute(each).item(0) for each in partial_sums]
            self._show.diagram(ConvolutionDiagram(np.array(running), "the running sum"))
        return result

    def _compute(self, node: Node) -> Array:
        if isinstance(node, Number):
            return np.asarray(node.value)
        if isinstance(node, Name):
            return self.values[node.name]
        if id(node) not in self._done:
            operands, slack = [self._compute(child) for child in node.children], self._show.slack
            if slack and function_of(node) in ("floor", "ceil"):
                whole = np.round(operands[0])
                is_whole = np.abs(operands[0] - whole) <= slack * np.abs(whole)
                operands = [np.where(is_whole, whole, operands[0])]
            self._done[id(node)] = operate(node, operands)
            if self._show:
                self._show("{}", format_operation(node, operands, self._done[id(node)]))
        return self._done[id(node)]

    def draw(self, variable: Variable, u: Array) -> Array:
        labelled, columns = ComponentSteps(self._show, variable.label), u.shape[1]
        if isinstance(variable, Drawn):
            return variable.sampler.attempt(u, labelled).astype(float, copy=False)
        if isinstance(variable, Hierarchical):
            drawn = {name: self._compute(tree) for name, tree in variable.random.items()}
            return draw_given(variable, drawn, u, labelled)
        if isinstance(variable, AntitheticPair) or not isinstance(variable.times, int):
            return self.draw_ragged(variable, u.T.ravel(), np.arange(columns) * len(u))[0]
        plan, times = variable.plan, variable.times
        each = u.reshape(times, plan.width, columns)
        borrowed = {key: np.broadcast_to(self.values[key], (times, columns)) for key in plan.borrowed}
        rows = each.transpose(1, 0, 2).reshape(plan.width, times * columns)
        flat = {key: value.ravel() for key, value in borrowed.items()}
        terms = run_plan(plan, rows, flat, self._silent).reshape(times, columns)

        def run_term(index: int, show: Show) -> object:
            return run_plan(plan, each[index], {key: value[index] for key, value in borrowed.items()}, show)

        return self._reduce(variable, terms, run_term)

    def draw_ragged(
        self, variable: Variable, u: Array, at: Array, ends_only: bool = False
    ) -> tuple[Array, Array]:
        assert isinstance(variable, Repeated | AntitheticPair)
        if isinstance(variable, AntitheticPair):
            return self._draw_pair(variable, u, at, ends_only)
        plan, (counts, is_valid) = variable.plan, self._counts(variable, len(at))
        if ends_only and not plan.is_ragged:
            return at, at + counts * plan.width

        def run(row: Array | int, column: Array, start: Array, show: Show) -> tuple[Array, Array]:
            outer = {key: self.values[key] for key in plan.borrowed}
            own = {key: each[row, column] if each.ndim == 2 else each[column] for key, each in outer.items()}
            return run_from(plan, u, start, own, show, ends_only)

        terms, ends = np.zeros((counts.max(), len(at))), at + counts * plan.width
        starts = list(at[0] + plan.width * np.arange(counts[0]))
        if plan.is_ragged:
            ends = at.copy()
            for row in range(len(terms)):
                if not len(column := np.flatnonzero((row < counts) & (ends <= len(u)))):
                    break
                starts[row : row + 1] = ends[:1]
                terms[row, column], ends[column] = run(row, column, ends[column], self._silent)
        elif len(terms):
            column = np.repeat(np.arange(len(at)), counts)
            rows = np.arange(len(column)) - (np.cumsum(counts) - counts)[column]
            terms[rows, column] = run(rows, column, at[column] + rows * plan.width, self._silent)[0]
        if ends_only:
            return at, ends

        def run_term(index: int, show: Show) -> object:
            return run(index, np.array([0]), np.array([starts[index]]), show)

        if variable.function == "sample":
            return self._reduce(variable, terms, run_term), ends
        result = np.full(len(at), math.nan)
        for count in np.flatnonzero(np.bincount(counts[is_valid])):
            same = np.flatnonzero((counts == count) & is_valid)
            result[same] = self._reduce(variable, terms[:count, same], run_term)
        return result, ends

    def _counts(self, repeat: Repeated, columns: int) -> tuple[Array, Array]:
        """One that is out of range takes no terms, and is not valid."""
        if isinstance(repeat.times, int):
            return np.full(columns, repeat.times), np.ones(columns, bool)
        counts, most = self._compute(repeat.times), limits.FORMULA_TIMES
        is_valid = (counts >= 0) & (counts <= most) & (counts == np.floor(counts))
        if self._show and not is_valid[0]:
            rule = f"times must be a whole number from 0 to {most:,}; got {format_operand(counts)}"
            self._show("{}, so the {} is undefined", rule, repeat.function)
        return np.where(is_valid, counts, 0).astype(np.intp), is_valid

    def _reduce(self, repeat: Repeated, terms: Array, run_term: Callable[[int, Show], object]) -> Array:
        function, times = repeat.function, len(terms)
        is_discrete = repeat.plan.kind <= Kind.DISCRETE
        result = terms if function == "sample" else statistic(function, terms, repeat.position, is_discrete)
        if not self._show:
            return result
        faults = np.flatnonzero(~np.isfinite(terms[:, 0]))[:1].tolist()
        for index in faults or range(times if times <= TERMS_SHOWN else 3):
            run_term(index, ComponentSteps(self._show, f"term {index + 1}"))
        if not faults:
            if times > TERMS_SHOWN and (repeat.plan.variables or repeat.plan.tree.children):
                self._show("…{} more terms, made in the same way…", f"{times - 3:,}")
            show_statistic(repeat, terms[:, 0], result, self._show)
        return result

    def _draw_pair(self, pair: AntitheticPair, u: Array, at: Array, ends_only: bool) -> tuple[Array, Array]:
        show, borrowed = self._show, {key: self.values[key] for key in pair.needs}
        first, ends = run_from(pair.plan, u, at, borrowed, ComponentSteps(show, "at U"), ends_only)
        mirrored = ComponentSteps(show, "mirrored")
        if show:
            used = u[at[0] : ends[0]]
            show("in place of each U, 1 − U: {}", abridge(mirror(used, show.slack), ", "))
        second, other_ends = run_from(pair.plan, mirror(u, show.slack), at, borrowed, mirrored, ends_only)
        mean = statistic("mean", np.array([first, second], float), 0, pair.kind <= Kind.DISCRETE)
        if show and math.isfinite(mean[0]):
            halves = format_operand(first), format_operand(second, after_operator=True)
            show("{} = ({} + {})/2 = {}", pair.label or "the pair's mean", *halves, format_operand(mean))
        return mean, np.maximum(ends, other_ends)


def _partial_sums(node: Node) -> list[Node]:
    """Of a + b − c: a, then a + b, then the whole."""
    return [*_partial_sums(node.children[0]), node] if function_of(node) in ("+", "-") else [node]
