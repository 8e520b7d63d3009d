"""An event's probability with its error bounds, and quantiles as far as they are accurate."""

import math
from typing import NamedTuple

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.formulas.events import Event, Region
from rvg_tui.laws.derived.base import log_mass
from rvg_tui.laws.derived.mixture import components_of
from rvg_tui.laws.law import QUANTILE_SLACK, SMALLEST_UNIFORM, Law, is_coarse, zero_if_noise
from rvg_tui.numerics.roots import bisect_doubles
from rvg_tui.numerics.same_point import atom_window

# A larger relative error shows in the printed digits. With fewer digits than these, only bounds are given.
_SHOWN, FEWEST_DIGITS = 1e-6, 3
_MOST_MASSES = 1000  # a range of a discrete distribution with no more values is added up from their masses
_TAIL_ROUNDING = 1e-14  # relative: what a difference of two tails may lose
_LOG_UNDERFLOW = -746  # an endless tail that comes out as 0 is only known to be below every double
_MOST_EXTRAPOLATED = 1e-9  # no table's own accurate range leaves out so much
_FAR_TAIL = 1e-6  # further out a quantile is solved from the tail, since a quantile function may give out


class LogOdds(NamedTuple):
    """ln(p/(1 − p)), which keeps the digits near 0 and near 1, and the least and most that it may be."""

    value: float = math.nan
    low: float = -math.inf
    high: float = math.inf

    @property
    def logs(self) -> list[float]:
        """ln p for each of the three."""
        return [-float(np.logaddexp(0, -odds)) + 0.0 if not math.isnan(odds) else odds for odds in self]

    @property
    def digits(self) -> float:
        """How many digits are right, of p or of 1 − p, whichever is smaller."""
        width = max(self.high - self.value, self.value - self.low) if self.high != self.low else 0
        return -math.log10(width) if width else math.inf

    @property
    def is_known(self) -> bool:
        """Whether p can be given as a double."""
        _, low, high = map(math.exp, self.logs)
        return self.digits >= FEWEST_DIGITS or high - low <= _SHOWN * low


def event_odds(event: Event, law: Law) -> LogOdds | None:
    """`None` if the condition is impossible."""
    with np.errstate(all="ignore"):
        found = _odds(event, law, is_last=False)
        if found is None or found.digits >= -math.log10(_SHOWN):
            return found
        found = _odds(event, law, is_last=True)
        if (deeper := law.deeper()) is law or not deeper.known:
            return found
        second = _odds(event, deeper, is_last=True)
        return second if not (found and second) or _width(second) <= _width(found) else found


def _width(odds: LogOdds) -> float:
    """How far apart the bounds on the smaller of p and 1 − p are."""
    _, low, high = (odds if odds.value < 0 else LogOdds(-odds.value, -odds.high, -odds.low)).logs
    return math.exp(high) - math.exp(low)


def _odds(event: Event, law: Law, is_last: bool) -> LogOdds | None:
    regions = [each & event.condition if event.condition else each for each in (event.region, ~event.region)]
    logs, errors = np.array([_log_probability(region, law, is_last) for region in regions]).T
    if np.isnan([logs, errors]).any():
        return LogOdds()
    if event.condition:  # a ratio of far tails loses the digits that their logarithms spend on the exponent
        errors = np.logaddexp(
            errors, np.where(np.isinf(logs), logs, logs + np.log(-logs * SMALLEST_UNIFORM * 4))
        )
    most = np.logaddexp(logs, errors)
    least = np.where(errors < logs, logs + np.log1p(-np.exp(errors - logs)), -math.inf)
    if most.max() == -math.inf:
        return None
    found = np.array([logs[0] - logs[1], least[0] - most[1], most[0] - least[1]])
    return LogOdds() if np.isnan(found).any() else LogOdds(*found.tolist())


def range_ends(
    region: Region, law: Law, part: Law | None = None, has_atoms: bool = False
) -> tuple[Array, Array]:
    """(above, up_to) of each range. An end holds or leaves out every atom that is the same point as it.

    `part` is the component of a mixture that they are for. `has_atoms` is for a `law` that is not known.
    """
    spans = np.array(region.spans, dtype=float).reshape(-1, 4)
    ends, (holds_low, holds_high) = spans.T[:2], spans.T[2:] > 0
    part, size = part or law, law.atom_size
    # Where doubles are coarse for the spread, neighbouring ones are different values.
    is_atomic = part.discrete or (part.has_atoms and not is_coarse(part.moments.mean, part.moments.sd))
    least, most = atom_window(ends, part.whole, size) if is_atomic or has_atoms else (ends, ends)
    before = np.where(np.isinf(least), least, np.nextafter(least, -np.inf))
    above, up_to = np.where(holds_low, before[0], most[0]), np.where(holds_high, most[1], before[1])
    above[1:] = np.maximum(above[1:], np.maximum.accumulate(up_to)[:-1])
    return above, np.maximum(up_to, above)


def _log_probability(region: Region, law: Law, is_last: bool) -> tuple[float, float]:
    """ln of the probability and ln of its error."""
    total, error = -math.inf, -math.inf
    for weight, part in components_of(law):
        above, up_to = _possible_ranges(region, law, part)
        if not len(above):
            ends = np.array([end for end in part.support if math.isfinite(end)])
            if (
                not (is_last or part.discrete) and region.holds(ends).any()
            ):  # a tiny atom may have been dropped
                error = np.maximum(error, np.log(law.error))
            continue
        logs, cancelled = _log_masses(part, above, up_to)
        # A range that is empty, with values on both sides, is taken for a gap once nothing goes deeper.
        is_empty = is_last and logs.max() == cancelled == -math.inf
        is_gap = is_empty and min(*part.cdf(above), *part.sf(up_to)) > law.error
        ends = np.append(above, up_to)
        own = math.log(weight) + max(_log_extrapolated(part, ends), cancelled, *map(part.log_error, ends))
        if logs.max() == -math.inf and np.isinf(part.support).any():
            own = max(own, _LOG_UNDERFLOW)
        total = np.logaddexp(total, math.log(weight) + np.logaddexp.reduce(logs))
        error = np.maximum(error, -math.inf if is_gap else np.logaddexp(own, np.log(law.error)))
    return min(total, 0), error


def _possible_ranges(region: Region, mixture: Law, law: Law) -> tuple[Array, Array]:
    if law.discrete or law.has_atoms:
        above, up_to = range_ends(region, mixture, law)
    else:  # it matters not whether a range holds its ends
        above, up_to = np.array(region.spans, dtype=float).reshape(-1, 4).T[:2]
    above, up_to = np.floor([above, up_to]) if law.whole else (above, up_to)
    reaches = up_to >= law.support[0] if law.discrete or law.has_atoms else up_to > law.support[0]
    kept = (above < up_to) & (above < law.support[1]) & reaches
    return above[kept], up_to[kept]


def _log_masses(law: Law, above: Array, up_to: Array) -> tuple[Array, float]:
    """ln of each range's probability, and ln of what cancellation may have cost them."""
    logs, error = log_mass(law, above, up_to), -math.inf
    if any(law.tail_rounding):
        is_upper = law.extended_log_tails(above)[1] < law.extended_log_tails(up_to)[0]
        error = np.log(np.take(law.tail_rounding, is_upper.astype(int)).max())
    for index in np.flatnonzero(np.isfinite(above) & np.isfinite(up_to) & law.discrete):
        # Masses keep digits that a difference of the CDF has lost.
        values = law.points(np.nextafter(above[index], np.inf), up_to[index], _MOST_MASSES)
        if values is None:
            tail = min(law.log_sf(above[[index]])[0], law.log_cdf(up_to[[index]])[0])
            error = max(error, tail + math.log(_TAIL_ROUNDING))
        else:
            logs[index] = np.logaddexp.reduce(law.log_density(values)) if len(values) else -np.inf
    return logs, error


def _accurate_range(law: Law) -> Array:
    """Less an end that has much probability beyond it: that is one part's end, and `error` covers it."""
    ends = np.array(law.accurate_range)
    if not law.error or np.isinf(ends).all():
        return ends
    beyond = np.exp(law.extended_log_tails(ends + law.whole * np.array([1, -1])).diagonal())
    return np.where(beyond > _MOST_EXTRAPOLATED, [-math.inf, math.inf], ends)


def _is_extrapolated(law: Law, x: Array) -> Array:
    """Two rows, for the lower and the upper tail."""
    (low, high), (first, last) = law.support, _accurate_range(law)
    return np.array([(x > low) & (x < first), (x > last) & (x < high)])


def _log_extrapolated(law: Law, ends: Array) -> float:
    """ln of the probability in the extrapolated tails that these ends cut into."""
    if not (is_cut := _is_extrapolated(law, ends).any(axis=1)).any():
        return -math.inf
    return float(np.logaddexp.reduce(law.extended_log_tails(np.array(law.accurate_range)).diagonal()[is_cut]))


def quantiles_of(law: Law, levels: Array) -> Array:
    """The least x with F(x) ≥ the level; at 0 and 1, the ends of the support. NaN where it is not known."""
    found = np.where(levels == 0, *law.support) if law.known else np.full(len(levels), math.nan)
    if law.known and (inside := (levels > 0) & (levels < 1)).any():
        found[inside] = _accurate_quantiles(law, levels[inside])
        if (missing := np.isnan(found)).any() and (deeper := law.deeper()) is not law and deeper.known:
            found[missing] = _accurate_quantiles(deeper, levels[missing])
    return found


def _accurate_quantiles(law: Law, levels: Array) -> Array:
    """NaN where the distribution's error could move the digits that are shown."""
    x, tails = _quantiles(law, levels, np.zeros(len(levels))), np.minimum(levels, 1 - levels)
    errors = law.error + np.where(levels < 0.5, *law.tail_rounding)
    known = errors <= _SHOWN * tails
    if (close := ~known & (errors < tails)).any():
        low, high = (_quantiles(law, levels[close], side * errors[close]) for side in (-1, 1))
        known[close] = high - low <= _SHOWN * np.abs(x[close])
    if law.discrete:  # a search for a value stops at the end of the accurate range
        first, last = _accurate_range(law)
        known &= (x > first) & (x < last)
    return np.where(known & ~_is_extrapolated(law, x).any(axis=0), zero_if_noise(law, levels, x), math.nan)


def _quantiles(law: Law, levels: Array, shift: Array) -> Array:
    x, far = np.empty(len(levels)), np.minimum(levels, 1 - levels) < _FAR_TAIL
    if not far.all():
        x[~far] = law.quantile((levels + shift)[~far])
    if far.any():
        # A level that is a step of the CDF may have been rounded to just above it.
        below, above = (levels + shift)[far], (1 - levels - shift)[far] + law.discrete * SMALLEST_UNIFORM / 2

        def is_reached(at: Array) -> Array:
            lower, upper = law.extended_log_tails(at)
            slack = math.log(QUANTILE_SLACK) * law.discrete
            return np.where(below < above, lower >= np.log(below) + slack, upper + slack <= np.log(above))

        with np.errstate(all="ignore"):
            x[far] = bisect_doubles(is_reached, *np.outer(law.support, np.ones(len(below)))) + 0.0
    return x
