"""The survey of a CDF: cells that hide nothing and its tails, or why it is no CDF."""

import math
from dataclasses import dataclass, replace

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError
from rvg_tui.basics.formats import brief, digits_to_resolve
from rvg_tui.numerics.breakpoints import find_anchors, search_busy
from rvg_tui.numerics.density import NEGLIGIBLE, Survey
from rvg_tui.numerics.integrand import Curve
from rvg_tui.numerics.meshes import Arm, arms_of, first_of, last_of
from rvg_tui.numerics.tails import FAINTEST, Tail, falling_power

# How far a CDF may miss 0 or 1 or jump, and how far rounding may make it fall.
_MISS, _NOISE = 5e-10, 1e-12
# A tail that is worked out as a difference from 1 has five digits left here.
_ROUNDED_TAIL = 1e-11


@dataclass(frozen=True)
class CdfSurvey(Survey):
    # For each tail, what rounding adds to it however small it is.
    noise: tuple[float, float]

    def below(self, x: Array) -> Array:
        return _below(self.curve, x)

    def above(self, x: Array) -> Array:
        return _above(self.curve, x)

    def rises(self, x: Array) -> Array:
        """The probability from each row of points to the next, checked."""
        f = _defined(self.curve, x)
        _check(self.curve, x, f)
        return np.maximum(np.diff(f, axis=0), 0)


def survey_cdf(curve: Curve) -> CdfSurvey:
    with np.errstate(all="ignore"):
        anchors, busy = find_anchors(replace(curve, log=None))
        arms, x, f = _read(curve, anchors)
        stops = np.empty(0)
        if busy:
            bulk = x[max(first_of(f > 1e-11) - 1, 0)], x[min(last_of(f < 1 - 1e-11) + 1, len(x) - 1)]
            anchors, stops = search_busy(curve, anchors, busy, bulk)
            arms, x, f = _read(curve, anchors)
        _check_jumps(curve, np.union1d(anchors, stops))
        below, above = _below(curve, x), _above(curve, x)
        (low, lower_digits), (high, upper_digits) = _fading(x[::-1], below[::-1]), _fading(x, above)
        limits, exact = (curve.low, curve.high), (lower_digits, upper_digits)
        curve = replace(
            curve,
            low=low if math.isinf(curve.low) else curve.low,
            high=high if math.isinf(curve.high) else curve.high,
        )
        below, above = _below(curve, x), _above(curve, x)
        tails = (
            _tail(curve, arms[0], exact[0]) if math.isinf(limits[0]) else None,
            _tail(curve, arms[-1], exact[1]) if math.isinf(limits[1]) else None,
        )
    support = _end(limits[0], x, below, anchors), _end(limits[1], x[::-1], above[::-1], anchors)
    edges = _changing(x, below, above, anchors, FAINTEST)
    edges = np.setdiff1d(
        edges, np.setdiff1d(np.concatenate([_level(curve, arm) for arm in arms]), edges[[0, -1]])
    )
    start, stop = (tail.start if tail else end for tail, end in zip(tails, support, strict=True))
    main_edges = _changing(x, below, above, anchors, NEGLIGIBLE)
    noise = 4e-16 * (not exact[0]), 4e-16 * (not exact[1])
    return CdfSurvey(
        curve, anchors, edges[(edges >= start) & (edges <= stop)], main_edges, support, tails, noise
    ).through(stops)


def _read(curve: Curve, anchors: Array) -> tuple[list[Arm], Array, Array]:
    """The arms, all their points in order, and the CDF there, checked."""
    arms = arms_of(anchors, curve.low, curve.high)
    x = np.unique(np.concatenate([anchors, *(arm.points for arm in arms)]))
    f = _defined(curve, x)
    # Terms may overflow once the CDF has settled at 0 or 1.
    first, last = first_of(~np.isnan(f)), last_of(~np.isnan(f))
    if first <= last:
        start = first if math.isinf(curve.low) and abs(f[first]) < _NOISE and x[first] < -100 else 0
        stop = last + 1 if math.isinf(curve.high) and abs(1 - f[last]) < _NOISE and x[last] > 100 else len(x)
        x, f = x[start:stop], f[start:stop]
    _check(curve, x, f)
    for end, target, verb in ((0, 0, "start from"), (-1, 1, "reach")):
        if abs(f[end] - target) > _MISS:
            shown = x[end] if abs(x[end]) < 1e300 else math.copysign(1e300, x[end])
            raise curve.fault(f"must {verb} {target}; it is {brief(f[end], 10)} at {curve.place(shown)}")
    return arms, x, f


def _defined(curve: Curve, x: Array) -> Array:
    """The CDF, read from the next double where it is undefined at a single point, as x/|x| is."""
    f = curve(x)
    if (holes := ~np.isfinite(f)).any():
        beside = np.nextafter(x[holes], np.where(x[holes] < curve.high, np.inf, -np.inf))
        f = f.copy()
        f[holes] = curve(beside)
    return f


def _below(curve: Curve, x: Array) -> Array:
    f = _defined(curve, np.clip(x, curve.low, curve.high))
    return np.where(
        x <= curve.low, 0, np.where(x >= curve.high, 1, np.where(np.isnan(f), x > 0, f.clip(0, 1)))
    )


def _above(curve: Curve, x: Array) -> Array:
    above = 1 - _below(curve, x)
    if curve.log and (thin := (above < 1e-4) & (x < curve.high)).any():
        with np.errstate(all="ignore"):
            closely = -np.expm1(curve.log(x[thin]))
        above[thin] = np.where(np.abs(closely - above[thin]) < 1e-15, np.maximum(closely, 0), above[thin])
    return above


def _check(curve: Curve, x: Array, f: Array) -> None:
    """The points increase along the first axis."""
    for faulty, rule, shows in (
        (np.isnan(f), "be a number throughout", math.isnan),
        (np.abs(f - 0.5) > 0.5 + _MISS, "stay between 0 and 1", lambda value: abs(value - 0.5) > 0.5 + _MISS),
    ):
        if faulty.any():
            clear = faulty & ~(np.abs(f - 0.5) < 0.6)
            points = x[clear if clear.any() else faulty]
            raise curve.refusal(rule, points[np.abs(np.log(np.abs(points) + 1e-9)).argmin()], shows)
    if np.diff(f, axis=0).min(initial=0) < -_NOISE:
        raise _falling(curve, x.reshape(len(x), -1), f.reshape(len(x), -1))


def _falling(curve: Curve, x: Array, f: Array) -> InputError:
    row, column = np.unravel_index(np.diff(f, axis=0).argmin(), (len(x) - 1, x.shape[1]))
    (a, b), (before, after) = x[row : row + 2, column], f[row : row + 2, column]
    digits, places = digits_to_resolve(before, before - after, 4), digits_to_resolve(b or a, b - a, 4) + 1
    start, end = (
        f"{brief(y, digits)} at {curve.letter} = {brief(at, places)}" for at, y in ((a, before), (b, after))
    )
    return curve.fault(f"must never fall; it goes from {start} to {end}")


def _check_jumps(curve: Curve, anchors: Array) -> None:
    """Beside a pole one double may hold much too, but its neighbours then add to it."""
    gap = np.maximum(np.spacing(np.abs(anchors)), 1e-305)
    near, far = (
        _below(curve, anchors + size * gap) - _below(curve, anchors - size * gap) for size in (8, 2**14)
    )
    if (jumps := (near > _MISS) & (far < 1.001 * near)).any():
        size, place = brief(near[jumps][0]), curve.place(anchors[jumps][0])
        raise InputError(
            f"{curve.field} must not jump; it jumps by {size} at {place}. For a discrete law, give its pmf.",
            curve.field,
        )


def _fading(x: Array, beyond: Array) -> tuple[float, bool]:
    """Going outwards, where only rounding is left of a tail; and whether it keeps its digits until then."""
    left = beyond[: first_of(beyond <= beyond[-1])]
    exact = bool(np.any(left < 1e-20))
    return float(x[first_of(beyond <= max(beyond[-1], 0 if exact else 1e-15))]), exact


def _tail(curve: Curve, arm: Arm, exact: bool) -> Tail | None:
    """None for a tail that ends, or falls faster than any power that matters to a moment."""
    areas = (_above if arm.side > 0 else _below)(curve, arm.points)
    floor = FAINTEST if exact else _ROUNDED_TAIL
    last = min(first_of(areas <= floor), len(areas)) - 1
    if last < 8 or (arm.distances[last] < 1e300 and areas[last + 1] < areas[last] / 2**7):
        return None
    first = min(first_of(areas < 0.9 * areas[0]), last - 4)
    power, drift = falling_power(areas[first : last + 1], 32 if exact else 1)
    return Tail(float(arm.points[last]), float(areas[last]), power, drift, 1e-9 if exact else 1e-3)


def _end(limit: float, x: Array, beyond: Array, anchors: Array) -> float:
    """An end of the support: the limit of the range, unless the probability stops at an anchor."""
    inner = first_of(beyond > 0)
    anchor = anchors[np.abs(anchors - x[inner]).argmin()]
    stops = inner and abs(anchor - x[inner]) <= 1e-4 * abs(x[first_of(beyond > 0.5)] - anchor)
    return float(anchor) if stops and not beyond[x == anchor].any() else limit


def _level(curve: Curve, arm: Arm) -> Array:
    """The points beside an anchor where the density is level. Cells between them would show only rounding."""
    rises = np.abs(_below(curve, arm.points) - _below(curve, np.array([arm.anchor])))
    clear = first_of((rises > 1e-11) & (arm.distances > 1e4 * math.ulp(arm.anchor)))
    slopes = rises[clear:] / arm.distances[clear:]
    octaves = first_of(np.abs(slopes - slopes[:1]) > 0.01 * slopes[:1])
    return arm.points[: clear + octaves - 1 if octaves > 6 else 0]


def _changing(x: Array, below: Array, above: Array, anchors: Array, least: float) -> Array:
    """The points with over `least` on both sides, and one more at each end, less those that add nothing."""
    kept = slice(max(first_of(below > least) - 1, 0), last_of(above > least) + 2)
    x, side = x[kept], np.minimum(below, above)[kept]
    moves = np.abs(np.diff(side)) > 1e-6 * side[1:]
    moves |= np.diff(below[kept]) > 1e-6
    return x[np.append(True, moves) | np.append(moves, True) | np.isin(x, anchors)]
