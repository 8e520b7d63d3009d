"""Angles in radians, moved by whole turns to lie within π of a direction."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from rvg_tui.analysis.rounding import find_step
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.formats import brief, plural
from rvg_tui.basics.observations import Observations

TURN = 2 * math.pi
# Rounding can stretch one turn a little, as from −3.2 to 3.2.
_WIDEST = 6.5
# A test must allow for steps this coarse, so wrapped angles stay on them.
_COARSE_STEP = 0.005


def wrap(angles: Array, centre: float, turn: float = TURN) -> Array:
    return angles - turn * np.round((angles - centre) / TURN)


def why_not_angles(rows: Observations) -> str:
    """Why these data cannot be wrapped, worded to follow a distribution's name."""
    ends = np.concatenate([rows.low, rows.high])
    low, high = ends[np.isfinite(ends)].min(), ends[np.isfinite(ends)].max()
    if high - low > _WIDEST:
        problem = f"needs angles in radians, within one turn; these run from {brief(low)} to {brief(high)}"
        return problem + (". If they are degrees, multiply them by π/180" if high - low <= 360 else "")
    if high - low > math.pi and not rows.exact.all():
        return "needs single angles when they span over half a turn; give each class by its midpoint"
    return ""


class WrappedAngles(NamedTuple):
    content: Array | Observations
    centre: float
    # One, if any angle was moved.
    notes: list[str]


def wrap_data(content: Array | Observations, mean: float) -> WrappedAngles:
    """The circle is cut opposite the mean, and between two steps of any rounding, as of compass points."""
    rows = content if isinstance(content, Observations) else Observations.of(content)
    step, turn, centre = find_step(content if rows is content else np.sort(rows.low)), TURN, mean
    if _COARSE_STEP < step < math.pi and rows.exact.all():
        turn = round(TURN / step) * step
        centre -= math.remainder(
            mean - math.pi - (rows.low[np.abs(rows.low - mean).argmin()] + step / 2), step
        )
    middles = np.nan_to_num((rows.low + rows.high) / 2, posinf=centre, neginf=centre)
    shifts = wrap(middles, centre, turn) - middles
    if not (moved := int(rows.counts[shifts != 0].sum())):
        return WrappedAngles(content, centre, [])
    note = f"The values are taken as angles in radians: {plural(moved, 'value')} wrapped round by whole turns"
    low, high = rows.low + shifts, rows.high + shifts
    if turn != TURN or centre != mean:
        # One direction written in two ways, as 0 and 2π, must come out as one double.
        low = high = low[0] + np.round((low - low[0]) / step) * step
    rows = replace(rows, low=low, high=high)
    wrapped = rows.where(np.argsort(rows.low)) if isinstance(content, Observations) else rows.low
    return WrappedAngles(wrapped, centre, [f"{note}, to within π of the mean."])
