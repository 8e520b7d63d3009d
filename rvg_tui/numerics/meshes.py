"""Sets of points that resolve a function at every scale, and ways to close in on one of them."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from rvg_tui.basics.arrays import Array

# Distances run from 2^−1000 to 2^1000, which leaves doubles some room at both ends.
_OCTAVES = 1000
SHORTEST = 2.0**-_OCTAVES
# Keeps a gap at 0 clear of the subnormal numbers.
LEAST_GAP = 1e-305
_POWERS = np.ldexp(1.0, np.arange(-_OCTAVES, _OCTAVES + 1))
# Few brackets are best searched in a few fine steps, and many in many coarse ones.
_FINE, _COARSE, _FEW = np.linspace(0, 1, 129), np.linspace(0, 1, 9), 50
_MOST_ZOOMS = 32
# The most cells that a function may be cut into.
MOST_CELLS = 100_000


@dataclass(frozen=True)
class Arm:
    """Points on one side of an anchor, each twice as far from it as the last, up to `reach` from it."""

    anchor: float
    side: int
    reach: float
    distances: Array

    @property
    def points(self) -> Array:
        return self.anchor + self.side * self.distances

    @property
    def endless(self) -> bool:
        return math.isinf(self.reach)


def arms_of(anchors: Array, low: float, high: float) -> list[Arm]:
    """Arms that cover the range, from left to right. The sorted anchors include its finite ends."""
    spans = [(anchors[0], -1, math.inf)] if math.isinf(low) else []
    for left, right in pairwise(anchors):
        spans += [(left, 1, (right - left) / 2), (right, -1, (right - left) / 2)]
    spans += [(anchors[-1], 1, math.inf)] if math.isinf(high) else []
    return [
        Arm(float(anchor), side, reach, _POWERS[slice(*_POWERS.searchsorted([math.ulp(anchor), reach]))])
        for anchor, side, reach in spans
    ]


def along(arms: list[Arm], function: Callable[[Array], Array]) -> list[Array]:
    """The function's values on each arm, from one call."""
    values = function(np.concatenate([arm.points for arm in arms]))
    return np.split(values, np.cumsum([len(arm.distances) for arm in arms])[:-1])


def subdivide(left: Array, right: Array, pieces: Array) -> tuple[Array, Array]:
    """Each cell cut into its number of equal pieces, less any that rounding leaves empty."""
    cell = np.repeat(np.arange(len(left)), pieces)
    rank = np.arange(len(cell)) - (np.cumsum(pieces) - pieces)[cell]
    start, step = left[cell], ((right - left) / pieces)[cell]
    lefts = start + step * rank
    rights = np.where(rank + 1 == pieces[cell], right[cell], start + step * (rank + 1))
    return lefts[lefts < rights], rights[lefts < rights]


def refine_mesh(edges: Array, pieces: int) -> Array:
    """The edges, with each interval cut into equal pieces.

    `subdivide` divides the width before it multiplies, and this after. They round differently, and
    seeded variates depend on both.
    """
    inner = edges[:-1, None] + np.diff(edges)[:, None] * (np.arange(pieces) / pieces)
    return np.unique(np.append(inner, edges[-1]))


def spacing(left: Array, right: Array, *, outward: bool = False) -> Array:
    """The widest gap between doubles in each interval. An interval no wider cannot be cut.

    `outward` counts the gap just past the larger end, which is twice as wide at a power of 2. A formula's
    table counts it and a typed function's does not, and seeded variates depend on both.
    """
    largest = np.maximum(np.abs(left), np.abs(right))
    if outward:
        return np.maximum(np.spacing(largest), LEAST_GAP)
    return np.maximum(np.spacing(np.nextafter(largest, 0)), SHORTEST)


def inside(x: Array) -> Array:
    """Rows of points across cells, moved off the cells' ends, where a function may jump or be undefined."""
    return np.minimum(np.maximum(x, np.nextafter(x[0], np.inf)), np.nextafter(x[-1], -np.inf))


def summits(function: Callable[[Array], Array], left: Array, right: Array, level: float = -1) -> Array:
    """Where the function is greatest in each bracket: as doubles tell, or until it varies by `level`."""
    rows = np.arange(len(left))
    for _ in range(_MOST_ZOOMS):
        x, y = _sampled(function, left, right)
        best = np.where(np.isnan(y), -np.inf, y).argmax(axis=1)
        before, after = np.maximum(best - 1, 0), np.minimum(best + 1, x.shape[1] - 1)
        left, right = x[rows, before], x[rows, after]
        flat = y[rows, best] - np.minimum(y[rows, before], y[rows, after]) <= level
        if np.all(flat | (right - left <= spacing(left, right))):
            break
    return x[rows, best]


def crossings(function: Callable[[Array], Array], left: Array, right: Array) -> Array:
    """Where the function changes sign in each bracket: the nearer of two neighbouring doubles."""
    rows = np.arange(len(left))
    for _ in range(_MOST_ZOOMS):
        x, y = _sampled(function, left, right)
        after = np.maximum((np.sign(y) != np.sign(y[:, :1])).argmax(axis=1), 1)
        left, right = x[rows, after - 1], x[rows, after]
        if np.all(right - left <= spacing(left, right)):
            break
    return np.where(np.abs(y[rows, after - 1]) < np.abs(y[rows, after]), left, right)


def _sampled(function: Callable[[Array], Array], left: Array, right: Array) -> tuple[Array, Array]:
    x = left[:, None] + (right - left)[:, None] * (_FINE if len(left) <= _FEW else _COARSE)
    x[:, -1] = right
    return x, function(x.ravel()).reshape(x.shape)


def first_of(holds: Array) -> int:
    """The index of the first True, or the length if there is none."""
    return int(holds.argmax()) if holds.any() else len(holds)


def last_of(holds: Array) -> int:
    """The index of the last True, or −1 if there is none."""
    return len(holds) - 1 - first_of(holds[::-1])
