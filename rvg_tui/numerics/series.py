"""The survey of a mass function on the whole numbers: a list of values, and a curve for any beyond it."""

import math
from dataclasses import dataclass, replace

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError
from rvg_tui.basics.limits import LISTED_MASSES
from rvg_tui.numerics.breakpoints import find_anchors
from rvg_tui.numerics.density import (
    DensitySurvey,
    fault_at,
    nowhere_positive,
    survey_if_positive,
    within_doubles,
)
from rvg_tui.numerics.integrand import Curve
from rvg_tui.numerics.meshes import arms_of

# The values within this of an anchor are listed one by one. Further out, the masses must change so
# slowly that a sum of them is an integral.
LISTED_REACH = 2**15
LARGEST_WHOLE = 2.0**53
# As shares of the whole: the most that a mass may differ from the next there, and that may be cut off.
_ROUGHNESS, _CUT_OFF = 2e-9, 2e-10


@dataclass(frozen=True)
class CountSurvey:
    """`far` joins the unlisted masses by straight lines, so that its area within ±½ of each is that mass."""

    curve: Curve
    values: Array
    masses: Array
    far: DensitySurvey | None
    log_scale: float


def survey_counts(typed: Curve) -> CountSurvey:
    log = typed.log
    curve = replace(
        typed,
        function=lambda x: typed(np.rint(x)),
        log=log and (lambda x: log(np.rint(x))),
        low=float(np.ceil(typed.low)),
        high=float(np.floor(typed.high)),
        total="sum",
    )
    with np.errstate(all="ignore"):
        anchors = (
            np.unique(np.rint(find_anchors(curve)[0])) if curve.low < curve.high else np.array([curve.low])
        )
        anchors = anchors[np.abs(anchors) < LARGEST_WHOLE / 2]
        curve, log_scale = within_doubles(curve, anchors)
    short = curve.high - curve.low < LISTED_MASSES
    if not (short and curve.stepped):
        try:
            return _surveyed(curve, anchors, *_runs(curve, anchors), log_scale)
        except InputError:
            if not short:
                raise
    # Slower, but it asks nothing of the masses.
    return _surveyed(curve, anchors, np.array([curve.low]), np.array([curve.high]), log_scale)


def _surveyed(curve: Curve, anchors: Array, starts: Array, stops: Array, log_scale: float) -> CountSurvey:
    values = np.concatenate([np.arange(start, stop + 1) for start, stop in zip(starts, stops, strict=True)])
    masses = _checked(curve, values)
    complete = len(values) > curve.high - curve.low
    # Probes could all fall between the steps that have mass, so those must be seen to die away.
    for border in np.setdiff1d([*starts, *stops], [curve.low, curve.high]) if curve.stepped else ():
        if masses[np.abs(values - border) < LISTED_REACH / 2].sum() > _CUT_OFF * masses.sum():
            raise _unlisted_steps(curve, border)
    far = None if complete else _far(curve, anchors, starts, stops, float(masses.sum()))
    if not far and not masses.any():
        raise nowhere_positive(curve)
    return CountSurvey(curve, values[masses > 0], masses[masses > 0], far, log_scale)


def _runs(curve: Curve, anchors: Array) -> tuple[Array, Array]:
    """The first and last values of each run that is listed."""
    apart = np.diff(anchors) > 4 * LISTED_REACH
    starts = np.maximum(anchors[np.append(True, apart)] - LISTED_REACH, curve.low)
    stops = np.minimum(anchors[np.append(apart, True)] + LISTED_REACH, curve.high)
    if np.sum(stops - starts) > LISTED_MASSES:
        reason = f"it turns or jumps too often from {curve.place(anchors[0])} to {curve.place(anchors[-1])}"
        raise curve.doubt(reason)
    return starts, stops


def _unlisted_steps(curve: Curve, x: float) -> InputError:
    return curve.doubt(f"it has steps, and too many values to list near {curve.place(np.rint(x))}")


def _checked(curve: Curve, values: Array) -> Array:
    masses = curve(values)
    sizes = np.sort(np.nan_to_num(np.abs(masses), posinf=0))
    faulty = ~((masses >= -1e-15 * sizes[len(sizes) // 2]) & (masses < math.inf))
    if faulty.any():
        raise fault_at(curve, float(values[faulty][np.abs(values[faulty]).argmin()]))
    return np.maximum(masses, 0)


def _far(curve: Curve, anchors: Array, starts: Array, stops: Array, listed: float) -> DensitySurvey | None:
    borders = np.sort(np.concatenate([starts - 0.5, stops + 0.5]))

    def joined(x: Array) -> Array:
        f, unlisted = np.zeros(len(x)), borders.searchsorted(x) % 2 == 0
        whole, part = np.divmod(x[unlisted], 1)
        f[unlisted] = np.where(part, curve(whole) * (1 - part) + curve(whole + 1) * part, curve(whole))
        return f

    probes = np.rint(np.concatenate([arm.points for arm in arms_of(anchors, curve.low, curve.high)]))
    _checked(curve, probes[np.abs(probes) < LARGEST_WHOLE])
    line = replace(curve, function=joined, log=None, parts=(), landmarks=borders.tolist())
    if not (far := survey_if_positive(line, listed)):
        return None
    x = far.edges
    f = far.heights(x)
    areas = np.diff(x) * np.maximum(f[:-1], f[1:])
    total = listed + np.sum(np.diff(x) * np.minimum(f[:-1], f[1:]))
    if curve.stepped and areas.sum() > _CUT_OFF * total:
        raise _unlisted_steps(curve, x[areas.argmax()])
    if areas[np.abs(x[:-1] + x[1:]) > 2 * LARGEST_WHOLE].sum() > _CUT_OFF * total:
        beyond = curve.place(math.copysign(1e15, x[-1] + x[0]))
        raise curve.doubt(f"too much of its sum lies beyond {beyond}, where doubles soon skip whole numbers")
    probes = np.floor(x[(f > 0) & (np.abs(x) < LARGEST_WHOLE)])
    steps = np.abs(curve(probes + 1) - curve(probes))
    if steps.max(initial=0) > _ROUGHNESS * total:
        raise curve.doubt(f"it changes too fast at {curve.place(probes[steps.argmax()])}")
    return replace(far, main_edges=np.unique(far.main_edges.clip(-LARGEST_WHOLE, LARGEST_WHOLE)))
