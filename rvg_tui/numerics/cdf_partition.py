"""The partition of a CDF's range, with its tails; or the reason that the function is no continuous CDF."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from rvg_tui.basics.arrays import Array, first_true, last_true
from rvg_tui.basics.errors import InputError
from rvg_tui.basics.formats import brief, digits_to_resolve
from rvg_tui.numerics.breakpoints import find_breakpoints, search_densely
from rvg_tui.numerics.integrand import Integrand
from rvg_tui.numerics.meshes import LEAST_GAP, NEAR_OVERFLOW, NEAR_UNDERFLOW, GeometricMesh, geometric_meshes
from rvg_tui.numerics.partition import FLAT, NEGLIGIBLE, OUTSIDE_BULK, Partition
from rvg_tui.numerics.tails import (
    EXPONENT_OCTAVES,
    EXPONENT_ROUNDING,
    FEWEST_OCTAVES,
    Tail,
    exponent_and_drift,
)

# How far a CDF may miss 0 or 1 or jump, and how far rounding may make it fall.
_TOLERANCE, _NOISE = 5e-10, 1e-12
# A tail that is a difference from 1 has this rounding error, and is nothing but rounding below the next.
_ROUNDING, _ONLY_ROUNDING = 4e-16, 1e-15
# Such a difference has five digits left here, and an exponent estimated from it has this error.
FIVE_DIGITS, _ROUGH_EXPONENT = 1e-11, 1e-3
# A tail that shows a value below the first is no such difference. Below the second, 1 − F comes from ln F.
_FULL_PRECISION, _THIN_TAIL = 1e-20, 1e-4
# Beyond this |x|, terms may overflow once the CDF has settled at 0 or 1.
_OVERFLOW_FROM = 100
# A jump is measured so many doubles to each side; it is one if the wider rise is under this multiple.
_JUMP_ULPS, _JUMP_RATIO = (8, 2**14), 1.001
# A tail that falls by more than this in an octave leaves nothing to any moment; it starts after this fall.
_STEEP_FALL, _TAIL_START = 2**7, 0.9
# The support ends at a breakpoint that is this near to the first mass, for its distance from the median.
_AT_BREAKPOINT = 1e-4
# A slope is clear of the rounding of x so many doubles out; flat stretches of fewer octaves are left alone.
_CLEAR_ULPS, _FLAT_OCTAVES = 1e4, 6
# An edge is dropped if F changes by less than this on both sides, absolutely and for the tail's size.
_LEAST_CHANGE = 1e-6
# In choosing the point that a message shows: a plain miss of 0 to 1, and the size that x = 0 counts as.
_PLAINLY_OUTSIDE, _SIZE_OF_ZERO = 0.1, 1e-9


@dataclass(frozen=True)
class CdfPartition(Partition):
    # For each tail, what rounding adds to it however small it is.
    noise: tuple[float, float]

    def below(self, x: Array) -> Array:
        return _below(self.integrand, x)

    def above(self, x: Array) -> Array:
        return _above(self.integrand, x)

    def increments(self, x: Array) -> Array:
        """The probability from each row of points to the next, checked."""
        f = _evaluate(self.integrand, x)
        _check(self.integrand, x, f)
        return np.maximum(np.diff(f, axis=0), 0)


def partition_cdf(integrand: Integrand) -> CdfPartition:
    with np.errstate(all="ignore"):
        breakpoints, oscillating = find_breakpoints(replace(integrand, log=None))
        meshes, x, f = _sample(integrand, breakpoints)
        extra = np.empty(0)
        if oscillating:
            first, last = first_true(f > OUTSIDE_BULK), last_true(f < 1 - OUTSIDE_BULK)
            bulk = x[max(first - 1, 0)], x[min(last + 1, len(x) - 1)]
            breakpoints, extra = search_densely(integrand, breakpoints, oscillating, bulk)
            meshes, x, f = _sample(integrand, breakpoints)
        _check_jumps(integrand, np.union1d(breakpoints, extra))
        below, above = _below(integrand, x), _above(integrand, x)
        (start, lower_digits), (stop, upper_digits) = _tail_end(x[::-1], below[::-1]), _tail_end(x, above)
        limits, exact = (integrand.low, integrand.high), (lower_digits, upper_digits)
        low, high = np.where(np.isinf(limits), (start, stop), limits).tolist()
        integrand = replace(integrand, low=low, high=high)
        below, above = _below(integrand, x), _above(integrand, x)
        tails = (
            _tail(integrand, meshes[0], exact[0]) if math.isinf(limits[0]) else None,
            _tail(integrand, meshes[-1], exact[1]) if math.isinf(limits[1]) else None,
        )
    lowest = _support_end(limits[0], x, below, breakpoints)
    support = lowest, _support_end(limits[1], x[::-1], above[::-1], breakpoints)
    edges = _useful_edges(x, below, above, breakpoints, NEAR_UNDERFLOW)
    flat = np.concatenate([_flat_points(integrand, mesh) for mesh in meshes])
    edges = np.setdiff1d(edges, np.setdiff1d(flat, edges[[0, -1]]))
    start, stop = (tail.start if tail else end for tail, end in zip(tails, support, strict=True))
    edges = edges[(edges >= start) & (edges <= stop)]
    main_edges = _useful_edges(x, below, above, breakpoints, NEGLIGIBLE)
    noise = _ROUNDING * (not exact[0]), _ROUNDING * (not exact[1])
    return CdfPartition(integrand, breakpoints, edges, main_edges, support, tails, noise).with_edges(extra)


def _sample(integrand: Integrand, breakpoints: Array) -> tuple[list[GeometricMesh], Array, Array]:
    """The meshes, all their points in order, and the CDF there, checked."""
    meshes = geometric_meshes(breakpoints, integrand.low, integrand.high)
    x = np.unique(np.concatenate([breakpoints, *(mesh.points for mesh in meshes)]))
    f = _evaluate(integrand, x)
    first, last = first_true(~np.isnan(f)), last_true(~np.isnan(f))
    if first <= last:
        settled_below = math.isinf(integrand.low) and abs(f[first]) < _NOISE and x[first] < -_OVERFLOW_FROM
        settled_above = math.isinf(integrand.high) and abs(1 - f[last]) < _NOISE and x[last] > _OVERFLOW_FROM
        start, stop = first if settled_below else 0, last + 1 if settled_above else len(x)
        x, f = x[start:stop], f[start:stop]
    _check(integrand, x, f)
    for end, target, verb in ((0, 0, "start from"), (-1, 1, "reach")):
        if abs(f[end] - target) > _TOLERANCE:
            point = integrand.format_point(np.clip(x[end], -NEAR_OVERFLOW, NEAR_OVERFLOW))
            if abs(x[end]) > NEAR_OVERFLOW and abs(f[end] - f[1 + 3 * end]) > _NOISE:
                raise integrand.accuracy_error(f"it is {brief(f[end], 10)} at {point}, and still changing")
            raise integrand.error(f"must {verb} {target}; it is {brief(f[end], 10)} at {point}")
    return meshes, x, f


def _evaluate(integrand: Integrand, x: Array) -> Array:
    """The CDF, read from the next double where it is undefined at a single point, as x/|x| is."""
    f = integrand(x)
    if (holes := ~np.isfinite(f)).any():
        beside = np.nextafter(x[holes], np.where(x[holes] < integrand.high, np.inf, -np.inf))
        f = f.copy()
        f[holes] = integrand(beside)
    return f


def _below(integrand: Integrand, x: Array) -> Array:
    f = _evaluate(integrand, np.clip(x, integrand.low, integrand.high))
    inside = np.where(np.isnan(f), x > 0, f.clip(0, 1))
    return np.where(x <= integrand.low, 0, np.where(x >= integrand.high, 1, inside))


def _above(integrand: Integrand, x: Array) -> Array:
    above = 1 - _below(integrand, x)
    if integrand.log and (thin := (above < _THIN_TAIL) & (x < integrand.high)).any():
        with np.errstate(all="ignore"):
            closely = -np.expm1(integrand.log(x[thin]))
        agrees = np.abs(closely - above[thin]) < _ONLY_ROUNDING
        above[thin] = np.where(agrees, np.maximum(closely, 0), above[thin])
    return above


def _check(integrand: Integrand, x: Array, f: Array) -> None:
    """The points increase along the first axis."""
    for rule, breaks in (("be a number throughout", np.isnan), ("stay between 0 and 1", _is_outside)):
        if (faulty := breaks(f)).any():
            # The message shows a value that is plainly wrong, at an x near 1 in size.
            clear = faulty & ~(np.abs(f - 0.5) < 0.5 + _PLAINLY_OUTSIDE)
            points = x[clear if clear.any() else faulty]
            shown = points[np.abs(np.log(np.abs(points) + _SIZE_OF_ZERO)).argmin()]
            raise integrand.rule_error(rule, shown, breaks)
    if np.diff(f, axis=0).min(initial=0) < -_NOISE:
        raise _decrease_error(integrand, x.reshape(len(x), -1), f.reshape(len(x), -1))


def _is_outside(f: Any) -> Any:
    return abs(f - 0.5) > 0.5 + _TOLERANCE


def _decrease_error(integrand: Integrand, x: Array, f: Array) -> InputError:
    row, column = np.unravel_index(np.diff(f, axis=0).argmin(), (len(x) - 1, x.shape[1]))
    (a, b), (before, after) = x[row : row + 2, column], f[row : row + 2, column]
    digits, places = digits_to_resolve(before, before - after, 4), digits_to_resolve(b or a, b - a, 4) + 1
    start, end = (
        f"{brief(y, digits)} at {integrand.letter} = {brief(at, places)}"
        for at, y in ((a, before), (b, after))
    )
    return integrand.error(f"must never fall; it goes from {start} to {end}")


def _check_jumps(integrand: Integrand, breakpoints: Array) -> None:
    """Beside a pole one double may hold much too, but its neighbours then add to it."""
    gap = np.maximum(np.spacing(np.abs(breakpoints)), LEAST_GAP)
    near, far = (
        _below(integrand, breakpoints + size * gap) - _below(integrand, breakpoints - size * gap)
        for size in _JUMP_ULPS
    )
    if (jumps := (near > _TOLERANCE) & (far < _JUMP_RATIO * near)).any():
        size, place = brief(near[jumps][0]), integrand.format_point(breakpoints[jumps][0])
        problem = f"{integrand.field} must not jump; it jumps by {size} at {place}"
        raise InputError(f"{problem}. For a discrete distribution, give its pmf.", integrand.field)


def _tail_end(x: Array, beyond: Array) -> tuple[float, bool]:
    """Going outwards, where only rounding is left of a tail; and whether it keeps its digits until then."""
    left = beyond[: first_true(beyond <= beyond[-1])]
    exact = bool(np.any(left < _FULL_PRECISION))
    return float(x[first_true(beyond <= max(beyond[-1], 0 if exact else _ONLY_ROUNDING))]), exact


def _tail(integrand: Integrand, mesh: GeometricMesh, exact: bool) -> Tail | None:
    """None for a tail that ends, or falls faster than any power that matters to a moment."""
    areas = (_above if mesh.side > 0 else _below)(integrand, mesh.points)
    floor = NEAR_UNDERFLOW if exact else FIVE_DIGITS
    last = first_true(areas <= floor) - 1
    if last < FEWEST_OCTAVES:
        return None
    if mesh.distances[last] < NEAR_OVERFLOW and areas[last + 1] < areas[last] / _STEEP_FALL:
        return None
    first = min(first_true(areas < _TAIL_START * areas[0]), last - 4)
    power, drift = exponent_and_drift(areas[first : last + 1], EXPONENT_OCTAVES if exact else 1)
    noise = EXPONENT_ROUNDING if exact else _ROUGH_EXPONENT
    return Tail(float(mesh.points[last]), float(areas[last]), power, drift, noise)


def _support_end(limit: float, x: Array, beyond: Array, breakpoints: Array) -> float:
    """An end of the support: the limit of the range, unless the probability stops at a breakpoint."""
    inner = first_true(beyond > 0)
    point = breakpoints[np.abs(breakpoints - x[inner]).argmin()]
    stops = inner and abs(point - x[inner]) <= _AT_BREAKPOINT * abs(x[first_true(beyond > 0.5)] - point)
    return float(point) if stops and not beyond[x == point].any() else limit


def _flat_points(integrand: Integrand, mesh: GeometricMesh) -> Array:
    """The points beside a breakpoint where the density is flat. Cells there would show only rounding."""
    increments = np.abs(_below(integrand, mesh.points) - _below(integrand, np.array([mesh.origin])))
    clear = first_true((increments > FIVE_DIGITS) & (mesh.distances > _CLEAR_ULPS * math.ulp(mesh.origin)))
    slopes = increments[clear:] / mesh.distances[clear:]
    octaves = first_true(np.abs(slopes - slopes[:1]) > FLAT * slopes[:1])
    return mesh.points[: clear + octaves - 1 if octaves > _FLAT_OCTAVES else 0]


def _useful_edges(x: Array, below: Array, above: Array, breakpoints: Array, least: float) -> Array:
    """The points with over `least` on both sides, and one more at each end, less those that add nothing."""
    kept = slice(max(first_true(below > least) - 1, 0), last_true(above > least) + 2)
    x, side = x[kept], np.minimum(below, above)[kept]
    moves = np.abs(np.diff(side)) > _LEAST_CHANGE * side[1:]
    moves |= np.diff(below[kept]) > _LEAST_CHANGE
    return x[np.append(True, moves) | np.append(moves, True) | np.isin(x, breakpoints)]
