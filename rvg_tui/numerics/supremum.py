"""The greatest value of a function over a range, or the place where it has none."""

import math
from typing import NamedTuple

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.numerics.integrand import Vectorised
from rvg_tui.numerics.meshes import Arm, arms_of, first_of, summits

# So many of the highest points on the grid are followed to their summits.
_FOLLOWED = 24
# A logarithm that still gains this much in the last four octaves is taken to grow for ever.
_STILL_RISING = 1e-3
_LARGE = math.log(1000)


class Greatest(NamedTuple):
    """`log` is infinite where there is no bound; x then shows it, or is the pole."""

    x: float
    log: float


def greatest(log: Vectorised, anchors: Array, grid: Array, low: float, high: float) -> Greatest:
    """`log` is the function's logarithm, or NaN where that is not known. The grid resolves its bulk."""
    grid = np.unique(grid[(grid > low) & (grid < high)])
    spread = float(np.ptp(np.quantile(grid, [0.4, 0.6]))) if len(grid) else high - low
    arms = arms_of(anchors, low, high)
    with np.errstate(all="ignore"):
        # Right beside an anchor, the rounding of x itself can make a false summit.
        starts = [
            max(16 * math.ulp(arm.anchor), min(2**22 * math.ulp(arm.anchor), 1e-9 * spread)) for arm in arms
        ]
        x = np.concatenate([*(arm.points for arm in arms), grid])
        *on_arms, on_grid = np.split(log(x), np.cumsum([len(arm.distances) for arm in arms]))
        places, logs = [grid], [on_grid]
        for arm, start, y in zip(arms[::-1], starts[::-1], on_arms[::-1], strict=True):
            if (place := _unbounded(arm, y)) is not None:
                return Greatest(place, math.inf)
            places.append(arm.points[arm.distances >= start])
            logs.append(y[arm.distances >= start])
        x, first = np.unique(np.concatenate(places), return_index=True)
        y = np.fmax(np.concatenate(logs)[first], -np.inf)
        if y.max() == math.inf:
            return Greatest(_well_inside(x, y == math.inf, float(np.median(grid))), math.inf)
        tops = np.flatnonzero((y >= np.append(-np.inf, y[:-1])) & (y > np.append(y[1:], -np.inf)))
        tops = tops[np.argsort(-y[tops], kind="stable")[:_FOLLOWED]]
        found = summits(log, x.take(tops - 1, mode="clip"), x.take(tops + 1, mode="clip"))
        closer = log(found)
    x, y = np.append(x, found), np.append(y, np.where(np.isfinite(closer), closer, -np.inf))
    return Greatest(float(x[y.argmax()]), float(y.max()))


def _well_inside(x: Array, holds: Array, centre: float) -> float:
    """The nearest such point to the centre; in a gap, its middle, which stays there when rounded."""
    inside, runs = np.flatnonzero(holds), np.cumsum(~holds)[holds]
    nearest = np.abs(x[inside] - centre).argmin()
    first, last = inside[runs == runs[nearest]][[0, -1]]
    return float((x[first] + x[last]) / 2 if first > 0 and last < len(x) - 1 else x[inside[nearest]])


def _unbounded(arm: Arm, y: Array) -> float | None:
    known = y > -math.inf
    x, y = arm.points[known], y[known]
    # The nearest points are spoilt by the rounding of x, if they are known at all.
    first = max(6 - first_of(known), 0)
    if len(y) < first + 9:
        return None
    # A pole rises alike at every scale, and a narrow peak levels off.
    inner, outer = y[first] - y[first + 4], y[first + 4] - y[first + 8]
    if math.isfinite(y[first]) and min(inner, outer) > _STILL_RISING and inner > outer / 2:
        return arm.anchor
    if arm.endless and y[-1] == y.max() and y[-1] - y[-5] > _STILL_RISING:
        large = first_of((y > _LARGE) & (np.abs(x - arm.anchor) > 1e-12 * abs(arm.anchor)))
        return float(x[min(large, len(x) - 1)])
    return None
