"""A formula's sampler: each variable by inversion, then the arithmetic. It needs no exact distribution."""

import math
from functools import reduce

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError
from rvg_tui.basics.lazy import special
from rvg_tui.distributions.formulas.plan import Drawn, Kind, Plan, Repeated
from rvg_tui.distributions.formulas.steps import ComponentSteps, format_operand, format_operation
from rvg_tui.formulas.evaluation import operate
from rvg_tui.formulas.tree import Apply, Fractional, Name, Node, Number
from rvg_tui.methods.diagrams import ConvolutionDiagram, InversionDiagram
from rvg_tui.methods.samplers import FixedWidth
from rvg_tui.methods.show import SILENT, Show, Transcript, abridge

_TERMS_SHOWN = 12
_LARGEST_WHOLE = 2.0**63
_STEPS_IN_AN_ERROR = 4


def standard_sampler(name: str) -> FixedWidth:
    """For U, U1, … and Z, Z1, …"""

    def uniform(u: Array, show: Show) -> Array:
        show(f"{name} = {{}}", u[0])
        return u[0]

    def normal(u: Array, show: Show) -> Array:
        z = special.ndtri(u[0])
        show(f"{name} = Φ⁻¹({{}}) = {{}}", u[0], z)
        return z

    return FixedWidth(uniform if name.startswith("U") else normal)


def plan_sampler(plan: Plan, result: str = "X") -> FixedWidth:
    """`result` is what the steps call the formula's value."""
    whole = plan.kind == Kind.WHOLE and _fits_in_integers(plan)

    def attempt(u: Array, show: Show) -> Array:
        x = _run_plan(plan, u, {}, show)
        in_range = np.abs(x) < (_LARGEST_WHOLE if whole else math.inf)
        if not in_range.all():
            raise _undefined_draw_error(plan, u[:, [in_range.argmin()]])
        x = x.astype(np.int64) if whole else x + 0.0
        show(f"{result} = {{}}", x)
        if show and _rises_with_its_uniform(plan):
            show.diagram(InversionDiagram(u[0, 0]))
        return x

    return FixedWidth(attempt, plan.width)


def reduce_terms(function: str, terms: Array, kind: Kind) -> Array:
    """Down the rows. A sum is made in order, so that its last bit is the same at any size."""
    if function in ("min", "max"):
        return terms.min(axis=0) if function == "min" else terms.max(axis=0)
    if kind == Kind.DISCRETE:
        total = reduce(lambda left, right: operate(Fractional("+", ()), [left, right]), terms)
    else:
        total = np.cumsum(terms, axis=0)[-1] if terms.shape[1] < 256 else reduce(np.add, terms)
    divide = Apply("/", ()) if kind == Kind.REAL else Fractional("/", ())
    return total if function == "sum" else operate(divide, [total, np.asarray(float(len(terms)))])


def _run_plan(plan: Plan, u: Array, borrowed: dict[str, Array], show: Show) -> Array:
    values, row = dict(borrowed), 0
    rows = {}
    for key, variable in plan.variables.items():
        rows[key], row = u[row : row + variable.width], row + variable.width
    # A repeat may use a name whose own draw is written inside it, so repeats come last.
    for key, variable in plan.variables.items():
        if isinstance(variable, Drawn):
            values[key] = variable.sampler.attempt(rows[key], ComponentSteps(show, variable.label)).astype(
                float, copy=False
            )
    for key, variable in plan.variables.items():
        if isinstance(variable, Repeated):
            values[key] = _repeat(variable, rows[key], values, show)
    done: dict[int, Array] = {}
    result = _compute(plan.tree, values, done, show)
    if show and len(partial_sums := _partial_sums(plan.tree)) > 1 and plan.width > 1:
        running = [_compute(each, values, done, SILENT).item(0) for each in partial_sums]
        show.diagram(ConvolutionDiagram(np.array(running), "the running sum"))
    return result


def _partial_sums(node: Node) -> list[Node]:
    """Of a + b − c: a, then a + b, then the whole."""
    is_sum = isinstance(node, Apply) and node.function in ("+", "-")
    return [*_partial_sums(node.children[0]), node] if is_sum else [node]


def _compute(node: Node, values: dict[str, Array], done: dict[int, Array], show: Show) -> Array:
    """`done` caches results, so that a named subexpression is computed and shown once."""
    if isinstance(node, Number):
        return np.asarray(node.value)
    if isinstance(node, Name):
        return values[node.name]
    if id(node) not in done:
        operands = [_compute(child, values, done, show) for child in node.children]
        if show.slack and isinstance(node, Apply) and node.function in ("floor", "ceil"):
            whole = np.round(operands[0])
            operands = [
                np.where(np.abs(operands[0] - whole) <= show.slack * np.abs(whole), whole, operands[0])
            ]
        done[id(node)] = operate(node, operands)
        if show:
            show("{}", format_operation(node, operands, done[id(node)]))
    return done[id(node)]


def _repeat(repeat: Repeated, u: Array, values: dict[str, Array], show: Show) -> Array:
    plan, times, columns = repeat.plan, repeat.times, u.shape[1]
    each = u.reshape(times, plan.width, columns)
    borrowed = {key: values[key] for key in plan.borrowed}
    tiled = {key: np.tile(value, times) for key, value in borrowed.items()}
    terms = _run_plan(plan, each.transpose(1, 0, 2).reshape(plan.width, -1), tiled, Show(show.slack)).reshape(
        times, columns
    )
    result = reduce_terms(repeat.function, terms, plan.kind)
    if show:
        _show_repeat(repeat, each, borrowed, terms[:, 0], result, show)
    return result


def _show_repeat(
    repeat: Repeated, each: Array, borrowed: dict[str, Array], terms: Array, result: Array, show: Show
) -> None:
    times, function = repeat.times, repeat.function
    indices = list(range(times if times <= _TERMS_SHOWN else 3))
    if not np.isfinite(terms).all():
        indices = [int(np.isfinite(terms).argmin())]
    for index in indices:
        _run_plan(repeat.plan, each[index], borrowed, ComponentSteps(show, f"term {index + 1}"))
    if not np.isfinite(terms).all():
        return
    if times > _TERMS_SHOWN:
        show("…{} more terms, made in the same way…", f"{times - 3:,}")
    numbers = [format_operand(term, after_operator=function in ("sum", "mean")) for term in terms[:, None]]
    listed = abridge(numbers, " + " if function in ("sum", "mean") else ", ", _TERMS_SHOWN)
    work = {"sum": listed, "mean": f"({listed})/{times}"}.get(function, f"{function}({listed})")
    show("{}", f"{repeat.label} = " * bool(repeat.label) + f"{work} = {format_operand(result)}")
    if function == "sum":
        show.diagram(ConvolutionDiagram(np.cumsum(terms), "the running sum"))


def _fits_in_integers(plan: Plan) -> bool:
    """Whether int64 holds the values that the most extreme uniforms give. If not, they stay floats."""
    bits = np.arange(16) >> (np.arange(plan.width)[:, None] % 4) & 1
    with np.errstate(all="ignore"):
        x = _run_plan(plan, np.where(bits, 1 - 2.0**-53, 2.0**-53), {}, SILENT)
    return not (np.abs(x) >= _LARGEST_WHOLE).any()


def _rises_with_its_uniform(plan: Plan) -> bool:
    """Only then is the value the quantile of its uniform, as the picture of inversion would have it."""
    if plan.width > 1:
        return False
    with np.errstate(all="ignore"):
        return bool((np.diff(_run_plan(plan, np.linspace(1e-4, 1 - 1e-4, 500)[None], {}, SILENT)) >= 0).all())


def _undefined_draw_error(plan: Plan, u: Array) -> InputError:
    transcript = Transcript()
    value = _run_plan(plan, u, {}, transcript)[0]
    steps = transcript.steps()
    faults = [index for index, step in enumerate(steps) if step.endswith(("is undefined", "is too large"))]
    steps = steps[: faults[0] + 1] if faults else steps
    if len(steps) > _STEPS_IN_AN_ERROR:
        steps = [*steps[: _STEPS_IN_AN_ERROR - 2], "…", *steps[-2:]]
    problem = "is undefined" if math.isnan(value) or steps[-1].endswith("undefined") else "is too large"
    advice = "Keep its parts in range, as with abs, if or truncate."
    return InputError(f"the formula {problem} for one draw: {'; '.join(steps)}. {advice}", "of")
