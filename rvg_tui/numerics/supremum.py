"""The supremum of a function over a range, or a point that shows it to be unbounded."""

import math
from typing import NamedTuple

import numpy as np

from rvg_tui.basics.arrays import Array, first_true
from rvg_tui.numerics.integrand import Vectorised
from rvg_tui.numerics.meshes import GeometricMesh, find_maxima, geometric_meshes

# So many of the highest local maxima on the grid are refined.
_REFINED = 24
# A logarithm that still gains this much in the last four octaves is taken to grow for ever.
_STILL_RISING = 1e-3
# Such growth is shown where the function passes 1000, and x differs from the breakpoint by this fraction.
_LARGE, _DISTINCT = math.log(1000), 1e-12
# Right beside a breakpoint, the rounding of x itself can make a false maximum. The search skips from 16
# to 2^22 doubles, as this fraction of the grid's spread allows; the test for a pole skips so many octaves.
_SKIPPED_ULPS, _SKIPPED_SPREAD, _SKIPPED_OCTAVES = (16, 2**22), 1e-9, 6


class Supremum(NamedTuple):
    """`log` is infinite where there is no bound; x then shows it, or is the pole."""

    x: float
    log: float


def find_supremum(log: Vectorised, breakpoints: Array, grid: Array, low: float, high: float) -> Supremum:
    """`log` is the function's logarithm, or NaN where that is not known. The grid resolves its bulk."""
    grid = np.unique(grid[(grid > low) & (grid < high)])
    spread = float(np.ptp(np.quantile(grid, [0.4, 0.6]))) if len(grid) else high - low
    meshes = geometric_meshes(breakpoints, low, high)
    with np.errstate(all="ignore"):
        x = np.concatenate([*(mesh.points for mesh in meshes), grid])
        *on_meshes, on_grid = np.split(log(x), np.cumsum([len(mesh.distances) for mesh in meshes]))
        places, logs = [grid], [on_grid]
        for mesh, y in zip(meshes[::-1], on_meshes[::-1], strict=True):
            if (place := _unbounded_at(mesh, y)) is not None:
                return Supremum(place, math.inf)
            fewest, most = (ulps * math.ulp(mesh.origin) for ulps in _SKIPPED_ULPS)
            start = max(fewest, min(most, _SKIPPED_SPREAD * spread))
            places.append(mesh.points[mesh.distances >= start])
            logs.append(y[mesh.distances >= start])
        x, first = np.unique(np.concatenate(places), return_index=True)
        y = np.fmax(np.concatenate(logs)[first], -np.inf)
        if y.max() == math.inf:
            return Supremum(_typical_point(x, y == math.inf, float(np.median(grid))), math.inf)
        tops = np.flatnonzero((y >= np.append(-np.inf, y[:-1])) & (y > np.append(y[1:], -np.inf)))
        tops = tops[np.argsort(-y[tops], kind="stable")[:_REFINED]]
        found = find_maxima(log, x.take(tops - 1, mode="clip"), x.take(tops + 1, mode="clip"))
        closer = log(found)
    x, y = np.append(x, found), np.append(y, np.where(np.isfinite(closer), closer, -np.inf))
    return Supremum(float(x[y.argmax()]), float(y.max()))


def _typical_point(x: Array, holds: Array, centre: float) -> float:
    """The nearest such point to the centre; in a gap, its middle, which stays there when rounded."""
    inside, runs = np.flatnonzero(holds), np.cumsum(~holds)[holds]
    nearest = np.abs(x[inside] - centre).argmin()
    first, last = inside[runs == runs[nearest]][[0, -1]]
    return float((x[first] + x[last]) / 2 if first > 0 and last < len(x) - 1 else x[inside[nearest]])


def _unbounded_at(mesh: GeometricMesh, y: Array) -> float | None:
    known = y > -math.inf
    x, y = mesh.points[known], y[known]
    first = max(_SKIPPED_OCTAVES - first_true(known), 0)
    if len(y) < first + 9:
        return None
    # A pole rises alike at every scale, and a narrow peak levels off.
    inner, outer = y[first] - y[first + 4], y[first + 4] - y[first + 8]
    if math.isfinite(y[first]) and min(inner, outer) > _STILL_RISING and inner > outer / 2:
        return mesh.origin
    if mesh.infinite and y[-1] == y.max() and y[-1] - y[-5] > _STILL_RISING:
        large = first_true((y > _LARGE) & (np.abs(x - mesh.origin) > _DISTINCT * abs(mesh.origin)))
        return float(x[min(large, len(x) - 1)])
    return None
