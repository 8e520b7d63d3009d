"""The landmarks of a density with periodic parts, whose mass may lie just where no arm has a point."""

import math
from contextlib import suppress

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError
from rvg_tui.numerics.breakpoints import search_busy, some_landmarks
from rvg_tui.numerics.integrand import Curve, Part

# Further out, doubles lose a wave's phase.
_FURTHEST = 1e12
# Shares of the whole area: one that widens the search, and one that may be lost beside a pole.
_HEAVY, _SLIGHT = 5e-10, 1e-13


def search_waves(
    curve: Curve, anchors: Array, busy: list[Part], bulk: tuple[float, float], area: float
) -> tuple[Array, Array]:
    """The anchors, and the landmarks that are too many to fan out from. `bulk` and `area` are rough."""
    found = None
    if math.isfinite(curve.high - curve.low):
        with suppress(InputError):
            found = search_busy(curve, anchors, busy, span := (curve.low, curve.high))
    anchors, stops = found or search_busy(curve, anchors, busy, span := _widened(curve, busy, bulk, area))
    _refuse_poles(curve, stops, area)
    return anchors, np.union1d(stops, span) if len(stops) else stops


def _widened(curve: Curve, busy: list[Part], bulk: tuple[float, float], area: float) -> tuple[float, float]:
    """Past any of the waves' far turns that show mass."""
    width, ends = bulk[1] - bulk[0], list(bulk)
    for index, side in enumerate((-1, 1)):
        grid = bulk[index] + side * width * 2.0 ** np.arange(-8, 50, 0.3)
        x = some_landmarks(busy, np.unique(grid[np.abs(grid) < _FURTHEST].clip(curve.low, curve.high)))
        past = np.abs(x - bulk[index])
        ends[index] += 2 * side * past[curve(x) * (past + width / 10) > _HEAVY * area].max(initial=0)
    return max(ends[0], curve.low), min(ends[1], curve.high)


def _refuse_poles(curve: Curve, stops: Array, area: float) -> None:
    """Only an anchor can have a cap."""
    for side in (-1, 1):
        step = 64 * side * np.spacing(np.abs(stops))
        near, far = curve(stops + step), curve(stops + 256 * step)
        steep = (near > 1.5 * far) & (near * np.abs(step) > _SLIGHT * area) & (np.abs(stops) < 1e7)
        if len(poles := stops[steep]):
            place = curve.place(poles[np.abs(poles).argmin()])
            raise curve.doubt(f"it has too many poles, such as at {place}")
