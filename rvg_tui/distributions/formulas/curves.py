"""`pdf(…)` and `cdf(…)`: a distribution's own functions, as operations in a formula."""

import math

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.distributions.formulas.exact import law_of
from rvg_tui.distributions.formulas.plan import Drawn, Plan
from rvg_tui.formulas.errors import ParseError
from rvg_tui.formulas.tree import Apply, Computed
from rvg_tui.laws.no_exact_distribution import NoExactDistribution, require_exact

_LONGEST_NAME = 60


def curve_of(call: Apply, plan: Plan) -> Computed:
    """The function that the call names, of the plan's distribution. A discrete pdf is the mass."""
    only = plan.only_variable
    if only and only.needs:
        advice = "With a random parameter, write the function out, as phi((X - M)/2)/2 for a normal's pdf."
        raise ParseError(f"{call.function} needs fixed parameters; got a random one", call.at, advice)
    try:
        law = require_exact(law_of(plan))
    except NoExactDistribution as obstacle:
        advice = f"None is known, since {obstacle}."
        raise ParseError(f"{call.function} needs an exact distribution", call.at, advice) from None
    is_cdf = call.function == "cdf"

    def compute(x: Array) -> Array:
        flat = np.ravel(x).astype(float)
        value, finite = np.where(np.isnan(flat), math.nan, is_cdf & (flat > 0)), np.isfinite(flat)
        value[finite] = law.cdf(flat[finite]) if is_cdf else law.density(flat[finite])
        return value.reshape(np.shape(x))

    # Operations are told apart by name.
    name = only.model.expression if isinstance(only, Drawn) and only.model else ""
    label = (
        name
        if 0 < len(name) < _LONGEST_NAME and "…" not in name
        else f"the distribution at character {call.at + 1}"
    )
    return Computed(f"{call.function}({label}, ", (), compute=compute, at=call.at)
