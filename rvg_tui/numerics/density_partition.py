"""The partition of a density's range, with its singularities and tails; or the reason that it has none."""

import math
import sys
from dataclasses import dataclass, replace

import numpy as np

from rvg_tui.basics.arrays import Array, first_true, last_true
from rvg_tui.basics.errors import InputError
from rvg_tui.basics.formats import brief
from rvg_tui.numerics.breakpoints import find_breakpoints
from rvg_tui.numerics.integrand import Integrand
from rvg_tui.numerics.meshes import (
    NEAR_OVERFLOW,
    NEAR_UNDERFLOW,
    SHORTEST,
    GeometricMesh,
    evaluate_on,
    geometric_meshes,
)
from rvg_tui.numerics.oscillatory import oscillatory_breakpoints
from rvg_tui.numerics.partition import FLAT, NEGLIGIBLE, OUTSIDE_BULK, Partition, enclosing_edges
from rvg_tui.numerics.scaling import scale_into_range
from rvg_tui.numerics.singularities import POLE_POWER, Singularity, area_exponent, fit_singularity
from rvg_tui.numerics.tails import (
    EXPONENT_OCTAVES,
    EXPONENT_ROUNDING,
    FEWEST_OCTAVES,
    Tail,
    exponent_and_drift,
)

# Fractions of the integral: the error allowed in a singularity's area, and a singularity too slight to fit;
_SINGULARITY_TOLERANCE, _SLIGHT_SINGULARITY = 5e-10, 1e-14
# and the most that may lie where f cannot be evaluated, beyond the last double or between two.
_UNREACHABLE = 1e-12
# Rounding may take f this fraction of its usual height below 0, within this many spreads of a breakpoint.
_NEGATIVE_TOLERANCE, _NEGATIVE_WITHIN = 1e-13, 1e-3
# Within this many spreads of a breakpoint, f may be undefined, and the support is taken to reach the point.
_NEAR = 1e-6
# A value so many times those at the next doubles is a peak that doubles do not resolve.
_SPIKE_RATIO = 1e3
# Away from 0, the rounding of x hides whether a pole with a smaller area exponent is integrable.
_LEAST_POLE_POWER = 0.01
# An integral diverges if no octave among these holds less than the next one out, but for this rounding.
_STEADY_OCTAVES, _STEADY_ROUNDING = slice(16, 32), 1e-4
# A tail that drops to nothing from above this has ended, and not underflowed.
_ABRUPT_END = 1e10 * NEAR_UNDERFLOW
# Points nearer than this to the outermost breakpoint are no part of the tail.
_TAIL_START = 1e-6
# A slow tail is shown so far out, and a quarter further if f is so many times larger there.
_SHOWN_DISTANCE, _AT_A_ZERO = 1000, 1e6
# Further out than this, x + 1 is nearly x, and a breakpoint may show only that rounding has taken over.
_ROUNDING_TURNS = 1e13


@dataclass(frozen=True)
class DensityPartition(Partition):
    singularities: tuple[Singularity, ...]
    # How far below 0 rounding may take f.
    noise: float
    # The integrand is the one that was given, over e^log_scale.
    log_scale: float = 0
    # Mass that is no part of this integrand, and counts in the total that errors are measured against.
    other_mass: float = 0

    def evaluate(self, x: Array) -> Array:
        """The function, checked. Within a singularity it is not to be trusted, and may be given as 0."""
        f = self.integrand(x)
        if f.min(initial=0) >= 0 and f.max(initial=0) < math.inf:
            return f
        faulty = ~((f >= -self.noise) & (f < math.inf)) & ~np.isin(x, self.breakpoints)
        faulty &= ~(np.isnan(f) & (np.abs(x) < SHORTEST))  # where 1/x overflows
        for pole in self.singularities:
            faulty &= np.abs(x - pole.point) > pole.width
        if faulty.any():
            raise self.integrand.value_error(float(x[faulty][0]))
        return np.where((f >= 0) & (f < math.inf), f, 0)


@dataclass(frozen=True)
class _Bulk:
    """From a Riemann sum: the integral, f at the median, the interdecile range, and the bulk."""

    area: float
    height: float
    spread: float
    span: tuple[float, float]


# A mesh, and the function's values on it.
_Sampled = tuple[GeometricMesh, Array]


def partition_density(integrand: Integrand) -> DensityPartition:
    if partition := partition_if_positive(integrand):
        return partition
    raise integrand.nowhere_positive_error()


def partition_if_positive(integrand: Integrand, other_mass: float = 0) -> DensityPartition | None:
    with np.errstate(all="ignore"):
        breakpoints, oscillating = find_breakpoints(integrand)
        integrand, log_scale = scale_into_range(integrand, breakpoints)
        (samples, bulk), extra = _sample(integrand, breakpoints), np.empty(0)
        if oscillating and math.isfinite(bulk.span[1] - bulk.span[0]):
            _partition(integrand, breakpoints, samples, bulk, extra)  # a plain fault is better to report
            breakpoints, extra = oscillatory_breakpoints(
                integrand, breakpoints, oscillating, bulk.span, bulk.area
            )
            samples, bulk = _sample(integrand, breakpoints)
        partition = _partition(integrand, breakpoints, samples, bulk, extra)
    return partition and replace(partition.with_edges(extra), log_scale=log_scale, other_mass=other_mass)


def _sample(integrand: Integrand, breakpoints: Array) -> tuple[list[_Sampled], _Bulk]:
    meshes = geometric_meshes(breakpoints, integrand.low, integrand.high)
    samples = list(zip(meshes, evaluate_on(meshes, integrand), strict=True))
    x = np.concatenate([mesh.points[:: mesh.side] for mesh in meshes])
    d = np.concatenate([mesh.distances[:: mesh.side] for mesh in meshes])
    f = np.concatenate([values[:: mesh.side] for mesh, values in samples])
    areas = np.cumsum(np.where((f > 0) & (f < math.inf), np.minimum(f * d, NEAR_OVERFLOW), 0))
    if not len(areas) or not areas[-1]:
        return samples, _Bulk(0, 0, 0, (integrand.low, integrand.high))
    levels = np.array([OUTSIDE_BULK, 0.1, 0.5, 0.9, 1 - OUTSIDE_BULK])
    first, lower, middle, upper, last = areas.searchsorted(areas[-1] * levels)
    start = x[first - 1] if first else integrand.low
    stop = x[last + 1] if last + 1 < len(x) else integrand.high
    return samples, _Bulk(areas[-1], f[middle], max(x[upper] - x[lower], d[middle]), (start, stop))


def _partition(
    integrand: Integrand, breakpoints: Array, samples: list[_Sampled], bulk: _Bulk, extra: Array
) -> DensityPartition | None:
    trimmed = [_trim(integrand, mesh, f, bulk) for mesh, f in samples]
    _check_resolved(integrand, trimmed, bulk.area)
    if not bulk.area:
        return None
    edges, main_edges, poles = [breakpoints], [breakpoints], []
    tails: list[Tail | None] = [None, None]
    massive, positive = [], [extra[integrand(extra) > 0]] if len(extra) else []
    for (whole, _), (mesh, f) in zip(samples, trimmed, strict=True):
        undefined_nearby = bool(len(f)) and mesh.distances[0] > whole.distances[0]
        pole = _singularity(integrand, mesh, f, bulk.area, undefined_nearby)
        if mesh.infinite:
            tails[mesh.side > 0] = _tail(integrand, mesh, f, bulk.area)
        x, matters = mesh.points, f * mesh.distances > NEGLIGIBLE * bulk.area
        middle = np.array([] if mesh.infinite or mesh.side < 0 else [mesh.origin + mesh.length])
        first = 0 if pole or not len(f) else max(first_true(np.abs(f - f[0]) > FLAT * f[0]) - 1, 0)
        last = last_true(f > NEAR_UNDERFLOW) + 1 + (not tails[mesh.side > 0]) if mesh.infinite else len(x)
        poles += [pole] if pole else []
        edges += [x[min(first, max(last - 1, 0)) : last], middle]
        main_edges += [x[0 if pole else max(first, first_true(matters) - 1) : last], middle]
        main_edges.append(x[max(last - 1, 0) : last])
        massive.append(x[matters])
        if pole and pole.area > NEGLIGIBLE * bulk.area:
            massive.append(np.array([mesh.origin]))
        positive.append(x[f > 0])
    every, main = np.unique(np.concatenate(edges)), np.unique(np.concatenate(main_edges))
    support = _support(integrand, breakpoints, np.concatenate(positive), bulk.spread)
    every = every[(every >= support[0]) & (every <= support[1])]
    # The mass goes on to the next point that was found negligible, whatever edges lie before that.
    probed = np.unique(np.concatenate([main[[0, -1]], *(mesh.points for mesh, _ in samples)]))
    start, stop = enclosing_edges(probed, np.concatenate(massive))
    main = main[(main >= support[0]) & (main <= support[1])]
    main = main[max(main.searchsorted(start, "right") - 1, 0) : main.searchsorted(stop) + 1]
    noise = _NEGATIVE_TOLERANCE * bulk.height
    return DensityPartition(
        integrand, breakpoints, every, main, support, (tails[0], tails[1]), tuple(poles), noise
    )


def _trim(integrand: Integrand, mesh: GeometricMesh, f: Array, bulk: _Bulk) -> _Sampled:
    """The mesh, less the points at its ends where floating point fails. Any other bad value is refused."""
    if np.all((f >= 0) & (f < math.inf)):
        return mesh, f
    d, invalid = mesh.distances, ~(f >= 0)
    near = d <= _NEAR * bulk.spread
    is_rounding = (f < 0) & (f >= -_NEGATIVE_TOLERANCE * bulk.height) & (d <= _NEGATIVE_WITHIN * bulk.spread)
    f = np.where(is_rounding, 0, f)
    start, stop = last_true(near & ~np.isfinite(f)) + 1, len(f)
    if mesh.infinite and (nan := first_true(np.isnan(f) & ~near)) > start and f[nan - 1] < NEAR_UNDERFLOW:
        stop = nan  # the terms overflow, long after the function has died away
    faulty = ~((f >= 0) & (f < math.inf))
    faulty[:start] = faulty[stop:] = False
    if np.any(faulty & invalid) or not np.isfinite(f).any():
        shown = invalid if invalid.any() else ~np.isfinite(f)
        raise integrand.value_error(mesh.points[np.where(shown, np.abs(np.log2(d)), np.inf).argmin()])
    if faulty.any():
        if f[0] == math.inf:
            raise _steep_pole_error(integrand, mesh)
        if mesh.infinite and faulty[stop - 1]:
            raise _slow_tail_error(integrand, mesh, d[first_true(faulty) - 1])
        raise integrand.overflow_error(mesh.points[first_true(faulty)])
    return replace(mesh, distances=d[start:stop]), f[start:stop]


def _check_resolved(integrand: Integrand, samples: list[_Sampled], area: float) -> None:
    """A peak that is over by the next double has an area that cannot be known."""
    beside: dict[float, float] = {}
    for mesh, f in samples:
        beside[mesh.origin] = max(beside.get(mesh.origin, 0), f[0] if len(f) else math.inf)
    x = np.array(list(beside))
    f = integrand(x)
    spikes = (f < math.inf) & (f > _SPIKE_RATIO * np.array(list(beside.values()))) & (x != 0)
    poles = [mesh.origin for mesh, values in samples if area_exponent(values) < POLE_POWER]
    spikes &= (f * np.spacing(np.abs(x)) > _UNREACHABLE * area) & ~np.isin(x, poles)
    if spikes.any():
        point = integrand.format_point(x[spikes][0])
        raise integrand.accuracy_error(f"its peak at {point} is too narrow to compute")


def _singularity(
    integrand: Integrand, mesh: GeometricMesh, f: Array, area: float, undefined_nearby: bool
) -> Singularity | None:
    power = area_exponent(f)
    if power < (_LEAST_POLE_POWER if mesh.origin else EXPONENT_ROUNDING):
        # Rounding or an oscillation can fake a steep rise over a few octaves, but not a steady one.
        areas = f * mesh.distances
        if len(steps := np.diff(np.log2(areas[_STEADY_OCTAVES]))) > 8 and np.all(steps < _STEADY_ROUNDING):
            raise _steep_pole_error(integrand, mesh)
        if areas[:12].max() < _UNREACHABLE * area:
            return None
        raise _unclear_pole_error(integrand, mesh)
    slight = bool(len(f)) and f[0] * mesh.distances[0] / power < _SLIGHT_SINGULARITY * area
    if not undefined_nearby and (power > POLE_POWER or (slight and mesh.origin)):
        return None
    pole, error = fit_singularity(mesh, f)
    if slight and not pole:
        return Singularity(mesh.origin, mesh.side, float(mesh.distances[0]), power=1, bend=0, area=0)
    if error > _SINGULARITY_TOLERANCE * (area + (pole.area if pole else 0)):
        raise _unclear_pole_error(integrand, mesh)
    return pole


def _tail(integrand: Integrand, mesh: GeometricMesh, f: Array, area: float) -> Tail | None:
    """None for a tail that ends, or falls faster than any power that matters to a moment."""
    last = last_true(f > NEAR_UNDERFLOW)
    if last < FEWEST_OCTAVES or (last + 1 < len(f) and f[last] > _ABRUPT_END):
        return None
    d, x = mesh.distances[: last + 1], float(mesh.points[last])
    areas = f[: last + 1] * d
    power, drift = exponent_and_drift(np.maximum(areas[d > _TAIL_START], math.ulp(0)), EXPONENT_OCTAVES)
    # An exponent that is near 0 and still drifts may yet turn positive.
    least_power = EXPONENT_ROUNDING if drift < _STEADY_ROUNDING else -_LEAST_POLE_POWER
    if areas[-1] == math.inf or power < least_power:
        raise _slow_tail_error(integrand, mesh, d[-1])
    if areas[-1] > _UNREACHABLE * area * power:
        raise _far_mass_error(integrand, x)
    return Tail(x, float(areas[-1] / power), power, drift)


def _support(integrand: Integrand, breakpoints: Array, positive: Array, spread: float) -> tuple[float, float]:
    """Narrower than the range where the function stops at a breakpoint, and does not just underflow."""
    first, last = positive.min(), positive.max()
    low = breakpoints[breakpoints <= first].max(initial=-math.inf)
    high = breakpoints[breakpoints >= last].min(initial=math.inf)
    return (
        float(low) if first - low <= max(_NEAR * spread, 2 * math.ulp(first)) else integrand.low,
        float(high) if high - last <= max(_NEAR * spread, 2 * math.ulp(last)) else integrand.high,
    )


def _unclear_pole_error(integrand: Integrand, mesh: GeometricMesh) -> InputError:
    reason = f"it has no finite {integrand.total}, or changes too fast to tell"
    return integrand.accuracy_error(f"beside {integrand.format_point(mesh.origin)} {reason}")


def _far_mass_error(integrand: Integrand, x: float) -> InputError:
    beyond = integrand.format_point(float(f"{x:.0e}"))
    reason = f"it has no finite {integrand.total}, or else cannot be computed beyond {beyond}"
    return integrand.accuracy_error(reason)


def _steep_pole_error(integrand: Integrand, mesh: GeometricMesh) -> InputError:
    if integrand.log_at(mesh.origin) < math.inf and not mesh.origin:  # it may level off among the subnormals
        return _unclear_pole_error(integrand, mesh)
    return _divergence_error(integrand, mesh.origin, "it grows too fast towards")


def _slow_tail_error(integrand: Integrand, mesh: GeometricMesh, finite_to: float) -> InputError:
    if abs(mesh.origin) > _ROUNDING_TURNS:
        return _far_mass_error(integrand, mesh.origin)
    # The mesh stops short of the largest doubles, and f may die away among them.
    halfway, last = (integrand.log_at(mesh.side * sys.float_info.max / each) for each in (2, 1))
    if halfway - last > (1 + _LEAST_POLE_POWER) * math.log(2):
        return _far_mass_error(integrand, mesh.side * finite_to)
    distance = min(_SHOWN_DISTANCE * max(1, abs(mesh.origin)), finite_to)
    x = integrand.round_point(mesh.origin + mesh.side * distance, math.isfinite)
    x += 0.25 * (integrand.at(x + 0.25) > _AT_A_ZERO * integrand.at(x))
    how = f"it does not die away fast enough, being {brief(integrand.at(x))} at"
    return _divergence_error(integrand, x, how)


def _divergence_error(integrand: Integrand, x: float, how: str) -> InputError:
    return integrand.error(f"has no finite {integrand.total}: {how} {integrand.format_point(x)}")
