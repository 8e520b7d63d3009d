"""The sampler of `truncate(…)`, and the inversion of any model from one uniform."""

import math
from contextlib import suppress
from functools import cached_property

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError
from rvg_tui.basics.formats import brief, exact
from rvg_tui.distributions.formulas.exact import law_of
from rvg_tui.distributions.formulas.plan import Drawn, Kind, Plan
from rvg_tui.distributions.model import Model
from rvg_tui.formulas.tree import Name
from rvg_tui.laws.derived.accuracy import track_ends
from rvg_tui.laws.derived.mixture import Mixture, components_of
from rvg_tui.laws.derived.truncation import truncate
from rvg_tui.laws.law import MAX_INTEGER, SMALLEST_UNIFORM, Law
from rvg_tui.laws.no_exact_distribution import NoExactDistribution, require_exact
from rvg_tui.methods.inverse_table import table_error
from rvg_tui.methods.inversion import inversion_sampler
from rvg_tui.methods.method import Inversion, Method
from rvg_tui.methods.samplers import FixedWidth
from rvg_tui.methods.show import SILENT, Show, Transcript
from rvg_tui.numerics.same_point import atom_window

# With less of the law kept, F(low) + U·(F(high) − F(low)) has too few digits, and logarithms take over.
_LEAST_KEPT = 0.01
# A formula's CDF table is held to about so many times the error of a sampler's table.
_QUANTILE_ERROR = 50
# At these levels, the truncated CDF must agree this well with its definition,
_CHECKED_LEVELS, _DISAGREEMENT = np.array([0.1, 0.5, 0.9]), 1e-3
# unless the range holds under this share of its tail, where the definition cancels to nothing.
_LEAST_SHARE = 1e-6


class TruncatedModel(Model):
    """A plan's value, given that it lies from `low` to `high`, both included."""

    def __init__(self, plan: Plan, low: float, high: float) -> None:
        if low > high:
            raise InputError(f"high must be at least low, which is {exact(low)}; got {exact(high)}")
        self._plan, self._low, self._high = plan, low, high
        self.values = {"plan": plan}
        try:
            with track_ends(refined=True) as ends:
                self._parent = require_exact(law_of(plan))
            self._law = self._drawn = truncate(self._parent, low, high)
            if ends.differ:
                with track_ends(refined=False), suppress(NoExactDistribution):
                    self._drawn = truncate(require_exact(law_of(plan)), low, high)
        except NoExactDistribution as obstacle:
            raise InputError(
                f"it draws by inversion, and no exact distribution is known, since {obstacle}"
            ) from None
        self._check_against_parent()

    def _check_against_parent(self) -> None:
        """One object may both draw and judge, so it is held to P(low ≤ X ≤ x)/P(low ≤ X ≤ high)."""
        if any(part.has_atoms and not part.discrete for _, part in components_of(self._parent)):
            return  # the doubles may be too coarse to say what a bound holds
        x = self._law.quantile(_CHECKED_LEVELS)
        above, up_to = np.array([self._low]), np.append(x, self._high)
        if self._parent.discrete or self._parent.has_atoms:
            above, up_to = np.nextafter(atom_window(above)[0], -np.inf), atom_window(up_to)[1]
        logs = self._parent.log_between(above, up_to)
        tail = self._parent.extended_log_tails(np.append(up_to[-1], above)).diagonal().min()
        if logs[-1] > tail + math.log(_LEAST_SHARE):
            gap = np.abs(np.exp(logs[:-1] - logs[-1]) - self._law.cdf(up_to[:-1])).max()
            if gap > _DISAGREEMENT:
                raise InputError(f"two ways to work out its CDF differ by {brief(gap, 2)}")

    @property
    def expression(self) -> str:
        return f"truncate(…, low={exact(self._low)}, high={exact(self._high)})"

    @property
    def joint(self) -> Law:
        return self._law

    @cached_property
    def methods(self) -> tuple[Method, ...]:
        return (Inversion("U picks a place in the part of the CDF that is kept", self._inverse),)

    def _inverse(self, plan: Plan) -> FixedWidth:
        least, most = self._law.support  # which may pass a bound, by an atom that is the same point
        ends = np.array([np.nextafter(min(self._low, least), -math.inf), max(self._high, most)])
        first, last = np.where(np.isinf(ends), ends > 0, self._parent.cdf(np.where(np.isinf(ends), 0, ends)))
        own = self._own_inverse() if last - first >= _LEAST_KEPT else None
        if own is None:
            return _quantile_sampler(self._drawn, plan.kind == Kind.WHOLE, "the truncated CDF")

        def invert(u: Array, show: Show) -> Array:
            p = np.minimum(first + u * (last - first), 1 - SMALLEST_UNIFORM)
            show("P = {} + {}·({} − {}) = {}", first, u, last, first, p)
            x = own.attempt(p[None], hidden := Transcript() if show else SILENT)
            show.note_error(hidden.u_error / (last - first))
            x = np.clip(x, least, most).astype(x.dtype)
            show("the whole CDF reaches P at {}", x)
            return x

        return inversion_sampler(invert)

    def _own_inverse(self) -> FixedWidth | None:
        only = self._plan.variables[self._plan.tree.name] if isinstance(self._plan.tree, Name) else None
        is_inverse = isinstance(only, Drawn) and only.width == 1 and only.model.name != "formula"
        return only.sampler if isinstance(only, Drawn) and is_inverse else None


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
