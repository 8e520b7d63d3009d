"""The breakpoints of an oscillatory integrand, whose mass may lie between the points of every mesh."""

import math
from contextlib import suppress

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError
from rvg_tui.numerics.breakpoints import bracketed_breakpoints, search_densely
from rvg_tui.numerics.integrand import Integrand, Subexpression

# Further out than the first, doubles lose an oscillation's phase; than the second, a zero passes for a pole.
_PHASE_LIMIT, _POLE_LIMIT = 1e12, 1e7
# Where to look for mass outside the bulk, in widths of the bulk.
_PROBES = 2.0 ** np.arange(-8, 50, 0.3)
# Fractions of the integral: one that widens the search, and one that may be lost beside a pole.
_FAR_MASS, _POLE_MASS = 5e-10, 1e-13
# A pole is a point where f is so many times higher 64 doubles away than 256 times further still.
_POLE_RATIO, _POLE_ULPS, _POLE_SPAN = 1.5, 64, 256


def oscillatory_breakpoints(
    integrand: Integrand, known: Array, parts: list[Subexpression], bulk: tuple[float, float], area: float
) -> tuple[Array, Array]:
    """The breakpoints to mesh, and extra edges. `parts` oscillate; `bulk` and `area` are rough."""
    found, span = None, (integrand.low, integrand.high)
    if math.isfinite(span[1] - span[0]):
        with suppress(InputError):
            found = search_densely(integrand, known, parts, span)
    if not found:
        span = _widen(integrand, parts, bulk, area)
        found = search_densely(integrand, known, parts, span)
    breakpoints, edges = found
    _refuse_poles(integrand, edges, area)
    return breakpoints, np.union1d(edges, span) if len(edges) else edges


def _widen(
    integrand: Integrand, parts: list[Subexpression], bulk: tuple[float, float], area: float
) -> tuple[float, float]:
    """The bulk, stretched past any far extremum that shows mass."""
    width, ends = bulk[1] - bulk[0], list(bulk)
    for index, side in enumerate((-1, 1)):
        grid = bulk[index] + side * width * _PROBES
        grid = np.unique(grid[np.abs(grid) < _PHASE_LIMIT].clip(integrand.low, integrand.high))
        x = bracketed_breakpoints(parts, grid)
        past = np.abs(x - bulk[index])
        ends[index] += 2 * side * past[integrand(x) * (past + width / 10) > _FAR_MASS * area].max(initial=0)
    return max(ends[0], integrand.low), min(ends[1], integrand.high)


def _refuse_poles(integrand: Integrand, edges: Array, area: float) -> None:
    """A singularity is fitted on a geometric mesh, and the extra edges have none."""
    for side in (-1, 1):
        step = _POLE_ULPS * side * np.spacing(np.abs(edges))
        near, far = integrand(edges + step), integrand(edges + _POLE_SPAN * step)
        steep = (near > _POLE_RATIO * far) & (near * np.abs(step) > _POLE_MASS * area)
        if len(poles := edges[steep & (np.abs(edges) < _POLE_LIMIT)]):
            point = integrand.format_point(poles[np.abs(poles).argmin()])
            raise integrand.accuracy_error(f"it has too many poles, such as at {point}")
