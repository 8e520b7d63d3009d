"""Truncation: any distribution, given that its value lies in a range."""

import math
from functools import cached_property

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError
from rvg_tui.basics.formats import exact
from rvg_tui.laws.derived.base import BothTails, Derived, initial_mesh, log_mass, log_tails
from rvg_tui.laws.derived.enumeration import (
    MOST_OMITTED,
    MOST_VALUES,
    TOO_MANY,
    Enumerated,
    omitted_mass,
    point_mass,
)
from rvg_tui.laws.derived.mixture import components_of, mixture_of
from rvg_tui.laws.derived.monotone_discrete import MonotoneDiscrete
from rvg_tui.laws.derived.rounding import Rounded
from rvg_tui.laws.law import RESOLUTION, TINY, UNDERFLOW, Law, with_error
from rvg_tui.laws.no_exact_distribution import NO_MOMENTS, NoExactDistribution, Unknown, require_exact
from rvg_tui.numerics.same_point import atom_window

# Past this, the difference of two logarithms has fewer than seven digits.
_LEAST_LOG = -1e9
_TOO_FAR = "low and high lie too far out in a tail for this distribution to be worked out there"
# Differences of the plain CDF keep enough digits if the logarithm of what is kept is above these.
_LOG_KEPT_FOR_CDF, _LOG_KEPT_FOR_STEP = -3, -10
_MANY_POINTS = 5000  # for fewer, the plain CDF saves no time
_FAR_TAIL = 1e-6  # nearer than this to 0 or 1, the CDF and the quantiles always go by logarithms
# The parent's quantiles are used if they invert the truncated CDF this well at these levels.
_INVERSION_TOLERANCE, _LEVELS = 1e-12, np.array([_FAR_TAIL, 0.01, 0.3, 0.7, 0.99, 1 - _FAR_TAIL])
# Relative distances from an end, of the brackets for a quantile.
_DISTANCES = np.concatenate([2.0 ** np.arange(-60, 60), 10.0 ** np.arange(20, 300, 10)])

# The logarithm of the probability that is kept, and its distribution.
_Kept = tuple[float, Law]


def truncate(law: Law, low: float, high: float) -> Law:
    """X, given that low ≤ X ≤ high."""
    got = f"got from {exact(low)} to {exact(high)}"
    parts = components_of(law)
    truncated = ((w, _truncate_component(part, low, high)) for w, part in parts)
    kept = [(math.log(w) + each[0], each[1]) for w, each in truncated if each]
    kept += [(math.log(w * mass), atom) for w, part in parts for mass, atom in _atom_at(part, low)]
    total = float(np.logaddexp.reduce([log for log, _ in kept]))
    uncertain = max(math.log(weight) + _log_uncertain_mass(part, low, high) for weight, part in parts)
    if uncertain > total + math.log(MOST_OMITTED) or -math.inf < total < _LEAST_LOG:
        raise InputError(f"{_TOO_FAR}; {got}")
    if not kept:
        raise InputError(f"low and high must enclose some probability; {got}, which holds none")
    result = mixture_of([math.exp(log - total) for log, _ in kept], [part for _, part in kept])
    error = max(law.error, *law.tail_rounding)
    return with_error(result, error / max(math.exp(total), TINY), lambda: _deeper(law, low, high))


def _deeper(law: Law, low: float, high: float) -> Law:
    try:
        return truncate(require_exact(law.deeper()), low, high)
    except (NoExactDistribution, InputError) as obstacle:
        return Unknown(str(obstacle))


def _log_uncertain_mass(law: Law, low: float, high: float) -> float:
    """ln of the probability in the range that was left out of a list, or is extrapolated."""
    if high < law.support[0] or low > law.support[1]:
        return -math.inf
    if omitted := omitted_mass(law):
        return math.log(omitted)
    first, last = law.accurate_range
    return float(log_mass(law, np.array([low, max(low, last)]), np.array([min(high, first), high])).max())


def _truncate_component(law: Law, low: float, high: float) -> _Kept | None:
    if law.discrete:
        (low, _), (_, high) = np.array(atom_window(np.array([low, high]), law.whole)).tolist()
    if isinstance(law, MonotoneDiscrete):
        counts = _truncate_component(*law.preimage(low, high))
        return counts and (counts[0], MonotoneDiscrete(counts[1], law.function, law.whole))
    is_wide = law.whole and not isinstance(law, Enumerated) and law.support[1] - law.support[0] > MOST_VALUES
    if law.discrete and not is_wide:
        return _truncate_list(law, low, high)
    ends = (np.ceil(low) - 0.5, np.floor(high) + 0.5) if law.whole else (low, high)
    inner = Truncated(law, *ends)
    if ends[0] >= ends[1] or not math.isfinite(inner.log_kept):
        return None
    return inner.log_kept, Rounded(inner, 0.5) if law.whole else inner


def _atom_at(law: Law, low: float) -> list[tuple[float, Law]]:
    """The mass of tied data at the lower bound, which `Truncated` leaves out."""
    if law.discrete or not law.has_atoms or math.isinf(low):
        return []
    mass, after = np.diff(law.cdf(np.nextafter(low, [-math.inf, low, math.inf])))
    # Where doubles are only coarse, the next holds as much.
    return [(mass, point_mass(low))] if after < RESOLUTION < mass else []


def _truncate_list(law: Law, low: float, high: float) -> _Kept | None:
    values = law.outcomes[0] if isinstance(law, Enumerated) else law.points(low, high, MOST_VALUES + 1)
    if values is None:
        raise NoExactDistribution(TOO_MANY)
    values = values[(values >= low) & (values <= high)]
    logs = law.log_density(values) if len(values) else values
    if not np.isfinite(logs).any():
        return None
    total = float(np.logaddexp.reduce(logs))
    ends = values[np.isfinite(logs)][[0, -1]]
    ends = np.where(np.isinf([low, high]) & np.isinf(law.support), law.support, ends)
    is_heavy = np.isinf(ends).any() and not math.isfinite(law.moments.kurtosis)
    omitted = min(omitted_mass(law) / max(math.exp(total), TINY), MOST_OMITTED)
    moments = (lambda: NO_MOMENTS) if is_heavy else None
    return total, Enumerated(values, np.exp(logs - total), (ends[0], ends[1]), moments, omitted)


class Truncated(BothTails):
    """X, given that above < X ≤ up_to."""

    possible = Law.possible  # no draw passes a bound, even by rounding

    def __init__(self, law: Law, above: float, up_to: float) -> None:
        self._law, self._ends = law, (above, up_to)
        self._end_tails = log_tails(law, np.array([[above], [up_to]])).swapaxes(0, 1)
        self.log_kept = float(log_mass(law, np.array([above]), np.array([up_to]))[0])
        self.support = low, high = max(above, law.support[0]), min(up_to, law.support[1])
        self.accurate_range, self.breakpoints = law.accurate_range, law.breakpoints
        self.has_atoms = law.has_atoms
        self.unresolved = tuple(
            (max(a, low), min(b, high)) for a, b in law.unresolved if a <= high and b >= low
        )

    def log_tails(self, x: Array) -> Array:
        inside = np.clip(np.ravel(x), *self._ends)
        (above, up_to), (first, last), here = self._ends, self._end_tails, log_tails(self._law, inside)
        before = log_mass(self._law, np.array(above), inside, (first, here))
        after = log_mass(self._law, inside, np.array(up_to), (here, last))
        return np.minimum(np.array([before, after]) - self.log_kept, 0).reshape(2, *np.shape(x))

    def cdf(self, x: Array) -> Array:
        if self.log_kept < _LOG_KEPT_FOR_CDF or np.size(x) < _MANY_POINTS:
            return super().cdf(x)
        # For a whole sample, one call of the CDF in place of four.
        before = np.exp(self._end_tails[0, 0])
        plain = np.clip((self._law.cdf(np.clip(x, *self._ends)) - before) / math.exp(self.log_kept), 0, 1)
        far = plain < _FAR_TAIL
        plain[far] = super().cdf(x[far])
        return plain

    @cached_property
    def _step_before(self) -> float:
        low = self._ends[0]
        side = bool(_atom_at(self._law, low))
        return float(self._law.step(np.array([low]))[side][0]) if math.isfinite(low) else 0

    def step(self, x: Array) -> tuple[Array, Array]:
        if self.log_kept < _LOG_KEPT_FOR_STEP:
            return super().step(x)
        before = self._step_before
        below, through = np.clip((np.array(self._law.step(x)) - before) / math.exp(self.log_kept), 0, 1)
        return below, through

    def log_density(self, x: Array) -> Array:
        return np.where(self.possible(x), self._law.log_density(x) - self.log_kept, -math.inf)

    def quantile(self, q: Array) -> Array:
        if not self._inverts_directly:
            return super().quantile(q)
        x = self._parent_quantile(np.clip(q, _FAR_TAIL, 1 - _FAR_TAIL))
        far = (q < _FAR_TAIL) | (q > 1 - _FAR_TAIL)
        if far.any():
            x[far] = super().quantile(q[far])
        return x

    def _parent_quantile(self, q: Array) -> Array:
        """By the parent's quantiles, in the tail that keeps its digits."""
        before, after, kept = np.exp([self._end_tails[0, 0, 0], self._end_tails[1, 1, 0], self.log_kept])
        with np.errstate(all="ignore"):
            if before <= after:
                return np.clip(self._law.quantile(before + q * kept), *self.support)
            return np.clip(self._law.upper_quantile(after + (1 - q) * kept), *self.support)

    @cached_property
    def _inverts_directly(self) -> bool:
        if self._law.discrete or isinstance(self._law, Derived) or self.log_kept < UNDERFLOW:
            return False
        return bool((np.abs(self.cdf(self._parent_quantile(_LEVELS)) - _LEVELS) < _INVERSION_TOLERANCE).all())

    def _search_mesh(self) -> Array:
        # Far out in a tail, the parent's own points are gone, and the scale may be anything.
        ends = [end for end in self.support if math.isfinite(end)]
        near = [end + side * (abs(end) or 1) * _DISTANCES for end in ends for side in (-1, 1)]
        with np.errstate(all="ignore"):
            return np.nan_to_num(np.concatenate([initial_mesh(self._law), *near]))
