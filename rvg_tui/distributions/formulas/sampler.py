"""A formula's sampler: each variable by inversion, then the arithmetic. It needs no exact distribution."""

import math
from collections.abc import Callable

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError
from rvg_tui.distributions.formulas.execution import run_from, run_plan
from rvg_tui.distributions.formulas.plan import Kind, Plan
from rvg_tui.methods.diagrams import InversionDiagram
from rvg_tui.methods.samplers import FixedWidth, Sampler
from rvg_tui.methods.show import SILENT, Show, Transcript
from rvg_tui.methods.variable_width import VariableWidth

_LARGEST_WHOLE = 2.0**63
_STEPS_IN_AN_ERROR = 4


def plan_sampler(plan: Plan, result: str) -> Sampler:
    """`result` is what the steps call the formula's value."""
    whole = plan.kind == Kind.WHOLE and _fits_in_integers(plan)

    def finish(x: Array, show: Show, run_one: Callable[[int, Show], Array]) -> Array:
        in_range = np.abs(x) < (_LARGEST_WHOLE if whole else math.inf)
        if not in_range.all():
            transcript = Transcript(show.slack)
            raise _undefined_draw_error(run_one(int(in_range.argmin()), transcript)[0], transcript.steps())
        x = x.astype(np.int64) if whole else x + 0.0
        show(f"{result} = {{}}", x)
        return x

    def attempt(u: Array, show: Show) -> Array:
        x = run_plan(plan, u, {}, show)
        x = finish(x, show, lambda column, steps: run_plan(plan, u[:, [column]], {}, steps))
        if show and _rises_with_its_uniform(plan):
            show.diagram(InversionDiagram(u[0, 0]))
        return x

    @np.errstate(all="ignore")
    def ends(u: Array, at: Array, show: Show) -> Array:
        return run_from(plan, u, at, {}, show, ends_only=True)[1]

    @np.errstate(all="ignore")
    def values(u: Array, at: Array, show: Show) -> Array:
        x = run_from(plan, u, at, {}, show)[0]
        return finish(x, show, lambda column, steps: run_from(plan, u, at[[column]], {}, steps)[0])

    if plan.is_ragged:
        return VariableWidth(ends, values)
    return FixedWidth(attempt, plan.width, concurrent=False)


def _fits_in_integers(plan: Plan) -> bool:
    """Whether int64 holds the values that the most extreme uniforms give. If not, they stay floats."""
    bits = np.arange(16)[:, None] >> (np.arange(plan.width) % 4) & 1
    u = np.where(bits, 1 - 2.0**-53, 2.0**-53).ravel()
    with np.errstate(all="ignore"):
        x = run_from(plan, u, np.arange(16) * plan.width, {}, SILENT)[0]
    return not (np.abs(x) >= _LARGEST_WHOLE).any()


def _rises_with_its_uniform(plan: Plan) -> bool:
    """Only then is the value the quantile of its uniform, as the picture of inversion would have it."""
    if plan.width > 1:
        return False
    with np.errstate(all="ignore"):
        return bool((np.diff(run_plan(plan, np.linspace(1e-4, 1 - 1e-4, 500)[None], {}, SILENT)) >= 0).all())


def _undefined_draw_error(value: float, steps: list[str]) -> InputError:
    faults = [index for index, step in enumerate(steps) if step.endswith(("is undefined", "is too large"))]
    steps = steps[: faults[0] + 1] if faults else steps
    if len(steps) > _STEPS_IN_AN_ERROR:
        steps = [*steps[: _STEPS_IN_AN_ERROR - 2], "…", *steps[-2:]]
    problem = "is undefined" if math.isnan(value) or steps[-1].endswith("undefined") else "is too large"
    advice = "Keep its parts in range, as with abs, if or truncate."
    return InputError(f"the formula {problem} for one draw: {'; '.join(steps)}. {advice}", "of")
