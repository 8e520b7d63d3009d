"""The places that a survey fans out from.

No grid can find `exp(-(x-1000)^2)` or `if(abs(x-7) < 1e-6, 1, 0)` from its values. But a formula's peaks,
poles, jumps and kinks lie where one of its parts is zero or turns, and `x-1000` is easy to search.
"""

import math
from functools import partial

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.numerics.integrand import Curve, Part, Vectorised
from rvg_tui.numerics.meshes import arms_of, crossings, summits

MOST_LANDMARKS = 30_000
_MOST_ANCHORS = 300
# A part with more than this is taken to be periodic, and is searched only where the mass is.
_BUSY = 40
_PASSES = 3
_CLOSE_SEARCHES = 8191, 262_139
_SIZES = 2.0 ** np.concatenate([np.arange(-1000, -40, 8), np.arange(-40, 60, 0.25), np.arange(60, 1000, 4)])
_EVERY_SIZE = np.concatenate([-_SIZES[::-1], _SIZES])
# A turn must stand out from rounding by this share of its height.
_PROMINENCE = 1e-9
# A rounded peak is found well enough once its logarithm is this level.
_LEVEL = 1e-4


def find_anchors(curve: Curve) -> tuple[Array, list[Part]]:
    """The finite ends, 0 and the landmarks, in order; and the parts that are too busy to search whole."""
    known = np.array([curve.low, curve.high, 0, *curve.landmarks], dtype=float)
    anchors = np.unique(known[np.isfinite(known) & (known >= curve.low) & (known <= curve.high)])
    grid = _EVERY_SIZE
    if math.isfinite(curve.high - curve.low):
        grid = np.concatenate([grid, np.linspace(curve.low, curve.high, 257)])
    calm = [*curve.parts, *([Part(curve.log, _log_noise, peaks_only=True)] if curve.log else [])]
    busy: list[Part] = []
    # A later pass looks closely around what the one before it found.
    for _ in range(_PASSES if calm else 0):
        before = len(anchors)
        anchors, crowded = _search(calm, _with_arms(grid, anchors, curve), anchors, _BUSY)
        calm, busy = [part for part in calm if part not in crowded], busy + crowded
        if len(anchors) == before or len(anchors) > _MOST_ANCHORS:
            break
    return anchors, busy


def search_busy(
    curve: Curve, anchors: Array, busy: list[Part], bulk: tuple[float, float]
) -> tuple[Array, Array]:
    """The anchors with the landmarks in the bulk, and any that are too many to fan out from."""
    for points in _CLOSE_SEARCHES:
        grid = _with_arms(np.concatenate([_EVERY_SIZE, np.linspace(*bulk, points)]), anchors, curve)
        found, crowded = _search(busy, grid[(grid >= bulk[0]) & (grid <= bulk[1])], anchors, points // 16)
        if not crowded and len(found) <= MOST_LANDMARKS:
            return (found, np.empty(0)) if len(found) <= _MOST_ANCHORS else (anchors, found)
    start, stop = (curve.place(float(f"{end:.4g}")) for end in bulk)
    raise curve.doubt(f"it turns or jumps too often from {start} to {stop}")


def some_landmarks(parts: list[Part], grid: Array) -> Array:
    """Those that the grid happens to bracket."""
    return _search(parts, grid, np.empty(0), len(grid))[0]


def _with_arms(grid: Array, anchors: Array, curve: Curve) -> Array:
    arms = [arm for arm in arms_of(anchors, curve.low, curve.high) if arm.anchor]
    grid = np.unique(np.concatenate([grid, *(arm.points[4:70] for arm in arms)]))
    return grid[(grid > curve.low) & (grid < curve.high)]


def _search(parts: list[Part], grid: Array, anchors: Array, most: int) -> tuple[Array, list[Part]]:
    """Zeros come first, as they can be found to the last digit and a smooth turn cannot."""
    crowded: list[Part] = []
    with np.errstate(all="ignore"):
        values = [(part.function(grid), np.nan_to_num(part.noise(grid), posinf=0)) for part in parts]
        for brackets, locate in ((_sign_changes, crossings), (_peaks, summits), (_troughs, _hollows)):
            for part, (y, noise) in zip(parts, values, strict=True):
                if part in crowded or (part.peaks_only and brackets is not _peaks):
                    continue
                left, right = (grid[index] for index in brackets(y, noise))
                margin = 8 * np.spacing(np.abs(left))
                new = anchors.searchsorted(left - margin) == anchors.searchsorted(right + margin, "right")
                if new.sum() > most:
                    crowded.append(part)
                elif new.any():
                    close_in = partial(summits, level=_LEVEL) if part.peaks_only else locate
                    anchors = np.union1d(anchors, close_in(part.function, left[new], right[new]))
    return anchors, crowded


def _sign_changes(y: Array, noise: Array) -> tuple[Array, Array]:
    signed = np.flatnonzero(np.abs(y) > noise)
    changes = np.flatnonzero(np.diff(y[signed] > 0))
    return signed[changes], signed[changes + 1]


def _peaks(y: Array, noise: Array) -> tuple[Array, Array]:
    rises = np.diff(y)
    least = _PROMINENCE * np.minimum(np.abs(y[:-1]), np.abs(y[1:])) + noise[:-1] + noise[1:] + 1e-290
    clear = np.flatnonzero(np.abs(rises) > least)
    turns = np.flatnonzero((rises[clear[:-1]] > 0) & (rises[clear[1:]] < 0))
    first, last = clear[turns], clear[turns + 1] + 1
    # Overflow and underflow make flat tops, too.
    flat = (last - first > 3) & ((y[first + 1] == 0) | np.isinf(y[first + 1]))
    return first[~flat], last[~flat]


def _troughs(y: Array, noise: Array) -> tuple[Array, Array]:
    return _peaks(-y, noise)


def _hollows(part: Vectorised, left: Array, right: Array) -> Array:
    return summits(lambda x: -part(x), left, right)


def _log_noise(x: Array) -> Array:
    """The logarithms of the powers of x are rounded before they cancel."""
    return 1e-12 * (1 + np.abs(np.log(np.abs(x))))
