"""Angles in radians, moved by whole turns to lie within π of a direction."""

import math
from dataclasses import replace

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


def wrap_data(content: Array | Observations, centre: float) -> tuple[Array | Observations, list[str]]:
    """The data, with a note if any were moved. Classes move whole, by their midpoints."""
    rows = content if isinstance(content, Observations) else Observations.of(content)
    middles = np.nan_to_num((rows.low + rows.high) / 2, posinf=centre, neginf=centre)
    if not (moved := int(rows.counts[np.abs(middles - centre) > math.pi].sum())):
        return content, []
    step = find_step(content if isinstance(content, Observations) else np.sort(content))
    shifts = wrap(middles, centre, round(TURN / step) * step if _COARSE_STEP < step < 1 else TURN) - middles
    note = f"The values are taken as angles in radians: {plural(moved, 'value')} wrapped round by whole turns"
    rows = replace(rows, low=rows.low + shifts, high=rows.high + shifts)
    wrapped = rows.where(np.argsort(rows.low)) if isinstance(content, Observations) else rows.low
    return wrapped, [f"{note}, to within π of the mean."]
