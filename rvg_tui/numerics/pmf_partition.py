"""The partition of a series on the whole numbers: terms that are listed, and an integral for the rest."""

import math
from dataclasses import dataclass, replace

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError
from rvg_tui.basics.limits import LARGEST_COUNT, LISTED_MASSES
from rvg_tui.numerics.breakpoints import find_breakpoints
from rvg_tui.numerics.density_partition import DensityPartition, partition_if_positive
from rvg_tui.numerics.integrand import Integrand
from rvg_tui.numerics.meshes import geometric_meshes
from rvg_tui.numerics.scaling import scale_into_range

# The values within this of a breakpoint are listed one by one. Further out, the masses must change so
# slowly that a sum of them is an integral.
LISTED_WITHIN = 2**15
LARGEST_WHOLE = 2.0**53
# As fractions of the sum: the most that a mass may differ from the next there, and that may be cut off.
_ROUGHNESS, _CUT_OFF = 2e-9, 2e-10
# Rounding may take a mass this fraction of the median one below 0.
_NEGATIVE_TOLERANCE = 1e-15


@dataclass(frozen=True)
class PmfPartition:
    """`far` joins the unlisted masses by straight lines, so that its area within ±½ of each is that mass."""

    integrand: Integrand
    values: Array
    masses: Array
    far: DensityPartition | None
    log_scale: float


def partition_pmf(typed: Integrand) -> PmfPartition:
    log, low, high = typed.log, float(np.ceil(typed.low)), float(np.floor(typed.high))
    integrand = replace(
        typed,
        function=lambda x: typed(np.rint(x)),
        log=log and (lambda x: log(np.rint(x))),
        low=low,
        high=high,
        total="sum",
    )
    with np.errstate(all="ignore"):
        breakpoints = np.unique(np.rint(find_breakpoints(integrand)[0])) if low < high else np.array([low])
        breakpoints = breakpoints[np.abs(breakpoints) < LARGEST_WHOLE / 2]
        integrand, log_scale = scale_into_range(integrand, breakpoints)
    short = high - low < LISTED_MASSES
    if not (short and integrand.has_steps):
        try:
            return _partition(integrand, breakpoints, *_listed_runs(integrand, breakpoints), log_scale)
        except InputError:
            if not short:
                raise
    # Slower, but it asks nothing of the masses.
    return _partition(integrand, breakpoints, np.array([low]), np.array([high]), log_scale)


def _partition(
    integrand: Integrand, breakpoints: Array, starts: Array, stops: Array, log_scale: float
) -> PmfPartition:
    values = np.concatenate([np.arange(start, stop + 1) for start, stop in zip(starts, stops, strict=True)])
    masses = _evaluate(integrand, values)
    listed, complete = float(masses.sum()), len(values) > integrand.high - integrand.low
    if integrand.has_steps:
        # Probes could all fall between the steps that have mass, so those must be seen to die away.
        for border in np.setdiff1d([*starts, *stops], [integrand.low, integrand.high]):
            if masses[np.abs(values - border) < LISTED_WITHIN / 2].sum() > _CUT_OFF * listed:
                raise _steps_error(integrand, border)
    far = None if complete else _partition_unlisted(integrand, breakpoints, starts, stops, listed)
    if not far and not masses.any():
        raise integrand.nowhere_positive_error()
    return PmfPartition(integrand, values[masses > 0], masses[masses > 0], far, log_scale)


def _listed_runs(integrand: Integrand, breakpoints: Array) -> tuple[Array, Array]:
    """The first and last values of each run that is listed."""
    apart = np.diff(breakpoints) > 4 * LISTED_WITHIN
    starts = np.maximum(breakpoints[np.append(True, apart)] - LISTED_WITHIN, integrand.low)
    stops = np.minimum(breakpoints[np.append(apart, True)] + LISTED_WITHIN, integrand.high)
    if np.sum(stops - starts) > LISTED_MASSES:
        raise integrand.oscillation_error(*breakpoints[[0, -1]])
    return starts, stops


def _steps_error(integrand: Integrand, x: float) -> InputError:
    point = integrand.format_point(np.rint(x))
    return integrand.accuracy_error(f"it has steps, and too many values to list near {point}")


def _evaluate(integrand: Integrand, values: Array) -> Array:
    masses = integrand(values)
    sizes = np.sort(np.nan_to_num(np.abs(masses), posinf=0))
    faulty = ~((masses >= -_NEGATIVE_TOLERANCE * sizes[len(sizes) // 2]) & (masses < math.inf))
    if faulty.any():
        raise integrand.value_error(float(values[faulty][np.abs(values[faulty]).argmin()]))
    return np.maximum(masses, 0)


def _partition_unlisted(
    integrand: Integrand, breakpoints: Array, starts: Array, stops: Array, listed: float
) -> DensityPartition | None:
    borders = np.sort(np.concatenate([starts - 0.5, stops + 0.5]))

    def interpolate(x: Array) -> Array:
        f, unlisted = np.zeros(len(x)), borders.searchsorted(x) % 2 == 0
        whole, part = np.divmod(x[unlisted], 1)
        before, after = integrand(whole), integrand(whole + 1)
        f[unlisted] = np.where(part, before * (1 - part) + after * part, before)
        return f

    meshes = geometric_meshes(breakpoints, integrand.low, integrand.high)
    probes = np.rint(np.concatenate([mesh.points for mesh in meshes]))
    _evaluate(integrand, probes[np.abs(probes) < LARGEST_WHOLE])
    line = replace(integrand, function=interpolate, log=None, subexpressions=(), breakpoints=borders.tolist())
    if not (far := partition_if_positive(line, listed)):
        return None
    x = far.edges
    f = far.evaluate(x)
    areas = np.diff(x) * np.maximum(f[:-1], f[1:])
    total = listed + np.sum(np.diff(x) * np.minimum(f[:-1], f[1:]))
    if integrand.has_steps and areas.sum() > _CUT_OFF * total:
        raise _steps_error(integrand, x[areas.argmax()])
    if areas[np.abs(x[:-1] + x[1:]) > 2 * LARGEST_WHOLE].sum() > _CUT_OFF * total:
        beyond = integrand.format_point(math.copysign(LARGEST_COUNT, x[-1] + x[0]))
        reason = f"too much of its sum lies beyond {beyond}, where a computer soon skips whole numbers"
        raise integrand.accuracy_error(reason)
    probes = np.floor(x[(f > 0) & (np.abs(x) < LARGEST_WHOLE)])
    steps = np.abs(integrand(probes + 1) - integrand(probes))
    if steps.max(initial=0) > _ROUGHNESS * total:
        point = integrand.format_point(probes[steps.argmax()])
        raise integrand.accuracy_error(f"it changes too fast at {point}")
    return replace(far, main_edges=np.unique(far.main_edges.clip(-LARGEST_WHOLE, LARGEST_WHOLE)))
