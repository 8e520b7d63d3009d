"""The sampler of `truncate(…)`, and the inversion of any model from one uniform."""

import math
from contextlib import suppress

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError
from rvg_tui.basics.formats import brief, exact
from rvg_tui.distributions.formulas.exact import law_of
from rvg_tui.distributions.formulas.plan import Drawn, Kind, Plan
from rvg_tui.distributions.model import Model
from rvg_tui.laws.derived.accuracy import track_ends
from rvg_tui.laws.derived.mixture import Mixture, components_of
from rvg_tui.laws.derived.truncation import truncate
from rvg_tui.laws.law import MAX_INTEGER, SMALLEST_UNIFORM, Law
from rvg_tui.laws.no_exact_distribution import NoExactDistribution, require_exact
from rvg_tui.methods.inverse_table import table_error
from rvg_tui.methods.inversion import inversion_sampler
from rvg_tui.methods.method import Inversion
from rvg_tui.methods.samplers import FixedWidth
from rvg_tui.methods.show import SILENT, Show, Transcript
from rvg_tui.numerics.same_point import atom_window

# With less probability kept, F(low) + U·(F(high) − F(low)) has too few digits, and logarithms take over.
_LEAST_KEPT = 0.01
# A formula's CDF table is held to about so many times the error of a sampler's table.
_QUANTILE_ERROR = 50
# At these levels, the truncated CDF must agree this well with its definition,
_CHECKED_LEVELS, _DISAGREEMENT = np.array([0.1, 0.5, 0.9]), 1e-3
# unless the range holds under this fraction of its tail, where the definition cancels to nothing.
_LEAST_FRACTION = 1e-6


def truncated_draw(label: str, plan: Plan, low: float, high: float) -> Drawn:
    """A plan's value, given that it lies from `low` to `high`, both included."""
    if low > high:
        raise InputError(f"high must be at least low, which is {exact(low)}; got {exact(high)}")
    try:
        with track_ends(refined=True) as ends:
            parent = require_exact(law_of(plan))
        law = sampled = truncate(parent, low, high)
        if ends.differ:
            with track_ends(refined=False), suppress(NoExactDistribution):
                sampled = truncate(require_exact(law_of(plan)), low, high)
    except NoExactDistribution as obstacle:
        problem = f"it draws by inversion, and no exact distribution is known, since {obstacle}"
        raise InputError(problem) from None
    _check_against_parent(law, parent, low, high)
    least, most = law.support  # which may pass a bound, by an atom that is the same point
    bounds = np.array([np.nextafter(min(low, least), -math.inf), max(high, most)])
    is_open = np.isinf(bounds)
    first, last = np.where(is_open, bounds > 0, parent.cdf(np.where(is_open, 0, bounds)))
    only = plan.only_variable
    if isinstance(only, Drawn) and only.model and only.width == 1 and last - first >= _LEAST_KEPT:
        sampler = _restricted_sampler(only.sampler, first, last, law.support)
    else:
        sampler = _quantile_sampler(sampled, plan.kind == Kind.WHOLE, "the truncated CDF")
    return Drawn(label, law, sampler, plan.kind)


def _check_against_parent(law: Law, parent: Law, low: float, high: float) -> None:
    """One object may both draw and judge, so it is held to P(low ≤ X ≤ x)/P(low ≤ X ≤ high)."""
    if any(part.has_atoms and not part.discrete for _, part in components_of(parent)):
        return  # the doubles may be too coarse to say what a bound holds
    above, up_to = np.array([low]), np.append(law.quantile(_CHECKED_LEVELS), high)
    if parent.discrete or parent.has_atoms:
        above, up_to = np.nextafter(atom_window(above)[0], -np.inf), atom_window(up_to)[1]
    logs = parent.log_between(above, up_to)
    tail = parent.extended_log_tails(np.append(up_to[-1], above)).diagonal().min()
    if logs[-1] > tail + math.log(_LEAST_FRACTION):
        gap = np.abs(np.exp(logs[:-1] - logs[-1]) - law.cdf(up_to[:-1])).max()
        if gap > _DISAGREEMENT:
            raise InputError(f"two ways to work out its CDF differ by {brief(gap, 2)}")


def _restricted_sampler(
    inverse: FixedWidth, first: float, last: float, support: tuple[float, float]
) -> FixedWidth:
    """The parent's own inversion, with U moved into the probabilities from `first` to `last`."""

    def invert(u: Array, show: Show) -> Array:
        p = np.minimum(first + u * (last - first), 1 - SMALLEST_UNIFORM)
        show("P = {} + {}·({} − {}) = {}", first, u, last, first, p)
        x = inverse.attempt(p[None], hidden := Transcript() if show else SILENT)
        show.note_error(hidden.u_error / (last - first))
        x = np.clip(x, *support).astype(x.dtype)
        show("the whole CDF reaches P at {}", x)
        return x

    return inversion_sampler(invert)


def one_uniform_sampler(model: Model) -> FixedWidth:
    """The model's own inversion, or for a mixture, which has none, the inverse of its CDF."""
    if any(isinstance(method, Inversion) for method in model.methods):
        return model.inverse()
    if not model.law.known:
        raise InputError("each part is drawn by inversion, and this one has no CDF to invert")
    return _quantile_sampler(model.law, model.law.whole, "the CDF")


def _quantile_sampler(law: Law, whole: bool, curve: str) -> FixedWidth:
    def invert(u: Array, show: Show) -> Array:
        x = law.sampling_quantile(u) if isinstance(law, Mixture) else law.quantile(u)
        x = x.astype(np.int64) if whole and np.abs(x).max() < 2 * MAX_INTEGER else x
        if show:
            show(f"{curve} reaches U at {{}}", x)
            show.note_error(_QUANTILE_ERROR * table_error(u))
        return x

    return inversion_sampler(invert)
