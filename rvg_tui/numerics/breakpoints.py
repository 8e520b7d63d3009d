"""Finding a function's breakpoints: its peaks, poles, jumps and kinks.

No grid can find `exp(-(x-1000)^2)` or `if(abs(x-7) < 1e-6, 1, 0)` from its values. But breakpoints lie
where a subexpression has a zero or an extremum, and `x-1000` is easy to search.
"""

import math
from functools import partial

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.numerics.integrand import Integrand, Subexpression, Vectorised
from rvg_tui.numerics.meshes import NEAR_UNDERFLOW, find_maxima, geometric_meshes
from rvg_tui.numerics.roots import find_sign_changes

# Up to so many breakpoints get geometric meshes. More, up to the second limit, are only edges of cells.
_MOST_MESHED, _MOST_EDGES = 300, 30_000
# A subexpression with more zeros or extrema than this is taken to oscillate.
_OSCILLATING = 40
_PASSES = 3
# Points in a search of an oscillating subexpression (primes, against aliasing), and the least to a swing.
_DENSE_GRIDS, _POINTS_PER_SWING = (8191, 262_139), 16
_SIZES = 2.0 ** np.concatenate([np.arange(-1000, -40, 8), np.arange(-40, 60, 0.25), np.arange(60, 1000, 4)])
_LOG_GRID = np.concatenate([-_SIZES[::-1], _SIZES])
# Points across a finite range; and the points of a breakpoint's mesh that are searched for its neighbours.
_EVEN_POINTS, _NEIGHBOURHOOD = 257, slice(4, 70)
# A bracket within so many doubles of a known breakpoint holds no new one.
_SAME_POINT_ULPS = 8
# An extremum must stand out from rounding by this fraction of its height.
_PROMINENCE = 1e-9
# A smooth peak is located well enough once its logarithm varies by less than this across the bracket.
_PEAK_TOLERANCE = 1e-4
# The rounding error in ln f for each unit of |ln x|: powers of x are rounded before they cancel.
_LOG_ROUNDING = 1e-12


def find_breakpoints(integrand: Integrand) -> tuple[Array, list[Subexpression]]:
    """The breakpoints in order, with 0 and the finite ends; and the subexpressions that oscillate."""
    low, high = integrand.low, integrand.high
    found = np.array([low, high, 0, *integrand.breakpoints], dtype=float)
    found = np.unique(found[np.isfinite(found) & (found >= low) & (found <= high)])
    grid = _LOG_GRID
    if math.isfinite(high - low):
        grid = np.concatenate([grid, np.linspace(low, high, _EVEN_POINTS)])
    parts = list(integrand.subexpressions)
    if integrand.log:
        parts.append(Subexpression(integrand.log, _log_noise, maxima_only=True))
    oscillating: list[Subexpression] = []
    # A later pass looks closely around what the one before it found.
    for _ in range(_PASSES if parts else 0):
        before = len(found)
        found, crowded = _search(parts, _add_meshes(grid, found, integrand), found, _OSCILLATING)
        parts, oscillating = [part for part in parts if part not in crowded], oscillating + crowded
        if len(found) == before or len(found) > _MOST_MESHED:
            break
    return found, oscillating


def search_densely(
    integrand: Integrand, known: Array, oscillating: list[Subexpression], span: tuple[float, float]
) -> tuple[Array, Array]:
    """The breakpoints with those in `span`; or, if these are too many to mesh, `known` and extra edges."""
    for points in _DENSE_GRIDS:
        grid = _add_meshes(np.concatenate([_LOG_GRID, np.linspace(*span, points)]), known, integrand)
        grid = grid[(grid >= span[0]) & (grid <= span[1])]
        found, crowded = _search(oscillating, grid, known, points // _POINTS_PER_SWING)
        if not crowded and len(found) <= _MOST_EDGES:
            return (found, np.empty(0)) if len(found) <= _MOST_MESHED else (known, found)
    raise integrand.oscillation_error(*span)


def bracketed_breakpoints(parts: list[Subexpression], grid: Array) -> Array:
    """Those that the grid happens to bracket."""
    return _search(parts, grid, np.empty(0), len(grid))[0]


def _add_meshes(grid: Array, breakpoints: Array, integrand: Integrand) -> Array:
    meshes = geometric_meshes(breakpoints, integrand.low, integrand.high)
    grid = np.unique(np.concatenate([grid, *(mesh.points[_NEIGHBOURHOOD] for mesh in meshes if mesh.origin)]))
    return grid[(grid > integrand.low) & (grid < integrand.high)]


def _search(
    parts: list[Subexpression], grid: Array, found: Array, most: int
) -> tuple[Array, list[Subexpression]]:
    """`found` with the new breakpoints, and the subexpressions that have more than `most` of one kind."""
    crowded: list[Subexpression] = []
    # Zeros come first, as they can be found to the last digit and a smooth extremum cannot.
    kinds = (
        (_bracket_zeros, find_sign_changes),
        (_bracket_maxima, find_maxima),
        (_bracket_minima, _find_minima),
    )
    with np.errstate(all="ignore"):
        values = [(part.function(grid), np.nan_to_num(part.noise(grid), posinf=0)) for part in parts]
        for bracket, locate in kinds:
            for part, (y, noise) in zip(parts, values, strict=True):
                if part in crowded or (part.maxima_only and bracket is not _bracket_maxima):
                    continue
                left, right = (grid[index] for index in bracket(y, noise))
                margin = _SAME_POINT_ULPS * np.spacing(np.abs(left))
                new = found.searchsorted(left - margin) == found.searchsorted(right + margin, "right")
                if new.sum() > most:
                    crowded.append(part)
                elif new.any():
                    refine = partial(find_maxima, tolerance=_PEAK_TOLERANCE) if part.maxima_only else locate
                    found = np.union1d(found, refine(part.function, left[new], right[new]))
    return found, crowded


def _bracket_zeros(y: Array, noise: Array) -> tuple[Array, Array]:
    signed = np.flatnonzero(np.abs(y) > noise)
    changes = np.flatnonzero(np.diff(y[signed] > 0))
    return signed[changes], signed[changes + 1]


def _bracket_maxima(y: Array, noise: Array) -> tuple[Array, Array]:
    rises = np.diff(y)
    least = _PROMINENCE * np.minimum(np.abs(y[:-1]), np.abs(y[1:])) + noise[:-1] + noise[1:] + NEAR_UNDERFLOW
    clear = np.flatnonzero(np.abs(rises) > least)
    turns = np.flatnonzero((rises[clear[:-1]] > 0) & (rises[clear[1:]] < 0))
    first, last = clear[turns], clear[turns + 1] + 1
    # Overflow and underflow make flat tops, too.
    flat = (last - first > 3) & ((y[first + 1] == 0) | np.isinf(y[first + 1]))
    return first[~flat], last[~flat]


def _bracket_minima(y: Array, noise: Array) -> tuple[Array, Array]:
    return _bracket_maxima(-y, noise)


def _find_minima(function: Vectorised, left: Array, right: Array) -> Array:
    return find_maxima(lambda x: -function(x), left, right)


def _log_noise(x: Array) -> Array:
    return _LOG_ROUNDING * (1 + np.abs(np.log(np.abs(x))))
