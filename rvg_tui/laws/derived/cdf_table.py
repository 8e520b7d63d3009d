"""A continuous law's CDF as polynomials on panels: quick to evaluate, and exact to integrate against."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.laws.derived.budget import spend
from rvg_tui.laws.no_exact_distribution import NoExactDistribution
from rvg_tui.numerics.chebyshev import NODES, TO_POWERS, TO_SERIES, Panels

# A table leaves out tails thinner than this.
FLOOR = 1e-21
# ln(F/(1 − F)) at the first edges of a table.
LEVELS = np.array([0, 1.5, 3, 5, 7.5, 10.5, 14, 18, 22, 27, 32, 37, 43, 49])
FARTHEST = 1e300
# A table is right to about three digits down to this tail.
TRUSTED = 1e-16
_LAST_EDGE = 1e-12

# A panel's error is held to _ERROR·tail^_TIGHTENING, so that a far tail keeps about three digits.
_ERROR, _TIGHTENING = 2e-8, 0.7
# An error that splitting does not lessen is rounding, and is borne up to this size.
_BEARABLE = 1e-7
_THIN, _THIN_SPLITS = 1e-9, 3
_MOST_PANELS = 6000
_SHARES = np.arange(5) / 4

# F and 1 − F, each with its own digits.
Tails = Callable[[Array], tuple[Array, Array]]


@dataclass(frozen=True)
class Table:
    """`below` and `above` are the probabilities on the two sides of each edge."""

    panels: Panels
    below: Array
    above: Array

    @property
    def edges(self) -> Array:
        return self.panels.edges

    @cached_property
    def masses(self) -> Array:
        return self.panels.masses

    @cached_property
    def median(self) -> float:
        panel = np.clip(self.below.searchsorted([0.5]) - 1, 0, len(self.masses) - 1)
        return float(self.panels.at(panel, self.panels.reaching(panel, 0.5 - self.below[panel]))[0])

    def tails(self, x: Array) -> tuple[Array, Array]:
        panel, t = self.panels.locate(x)
        mass = self.masses.take(panel)
        passed = np.clip(self.panels.passed(panel, t), 0, mass)
        return self.below.take(panel) + passed, self.above.take(panel + 1) + (mass - passed)

    def density(self, x: Array) -> Array:
        panel, t = self.panels.locate(x)
        with np.errstate(over="ignore"):
            slope = np.maximum(self.panels.slope(panel, t), 0) / np.diff(self.edges).take(panel)
        return np.where((x >= self.edges[0]) & (x <= self.edges[-1]), slope, 0)

    def near_levels(self) -> Array:
        """The edges next to LEVELS, on both sides of the median."""
        tails = np.exp(-LEVELS) / (1 + np.exp(-LEVELS))
        lower = self.below.searchsorted(tails[::-1]) - 1
        upper = len(self.above) - self.above[::-1].searchsorted(tails[1:])
        return self.edges.take([0, *lower, *upper, len(self.edges)], mode="clip")

    def unresolved(self) -> tuple[tuple[float, float], ...]:
        """Runs of panels so narrow that single doubles carry real probability."""
        left, right = self.edges[:-1], self.edges[1:]
        coarse = self.masses * np.maximum(_spacing(left, right), 1e-290) > 1e-9 * (right - left)
        starts, stops = np.flatnonzero(np.diff(coarse, prepend=False, append=False)).reshape(-1, 2).T
        heavy = self.below[stops] - self.below[starts] > 1e-7
        return tuple(zip(self.edges[starts[heavy]].tolist(), self.edges[stops[heavy]].tolist(), strict=True))


def tabulate(tails: Tails, first_edges: Array, corners: Array) -> Table:
    """Split each panel until its polynomial fits. `corners` are where the CDF may not be smooth."""
    edges = np.unique(np.clip(np.concatenate([first_edges, corners]), -FARTHEST, FARTHEST))
    edges = edges[~np.isnan(edges)]
    if len(edges) < 2:
        raise NoExactDistribution("its values lie too close together for doubles")
    left, right = edges[:-1], edges[1:]
    before, thin_splits = np.full(len(left), math.inf), np.zeros(len(left), int)
    settled, count, middle = [], 0, None
    while len(left):
        if count + len(left) > _MOST_PANELS:
            raise NoExactDistribution("its CDF has too many turns to be worked out")
        spend(len(left) * 2000 + 500_000)
        x = left + (right - left) * NODES
        x[-1] = right
        with np.errstate(all="ignore"):
            below, above = (np.reshape(each, x.shape) for each in tails(x.ravel()))
            if np.isnan(below).any() or np.isnan(above).any():
                raise NoExactDistribution("its CDF cannot be evaluated everywhere")
            terms, mass, error = _fitted(x, below, above)
        middle = right[np.abs(below[-1] - 0.5).argmin()] if middle is None else middle
        tail = np.minimum(below[-1], above[0])
        stuck = (error > before / 2) & (error < _BEARABLE) & (error < 1e-3 * mass)
        wanted = _ERROR * np.maximum(np.minimum(below[0], above[-1]), 1e-3 * tail) ** _TIGHTENING
        kept = tail > FLOOR
        cut = kept & (error > wanted) & ~stuck & (thin_splits < _THIN_SPLITS)
        # Past its last trusted edge a tail is only guessed at, so that edge must lie far out.
        plunging = (tail > _LAST_EDGE) & (np.minimum(below[0], above[-1]) < TRUSTED)
        cut |= plunging & (right - left > 1e5 * _spacing(left, right))
        done = kept & ~cut
        settled.append((left[done], right[done], terms[:, done], below[0, done], above[-1, done]))
        count += int(done.sum())
        left, right, parent = _split(left[cut], right[cut], corners, middle)
        before, thin_splits = error[cut][parent], (thin_splits + (mass < _THIN))[cut][parent]
    return _assembled(*(np.concatenate(each, axis=-1) for each in zip(*settled, strict=True)))


def _fitted(x: Array, below: Array, above: Array) -> tuple[Array, Array, Array]:
    passed = np.where(below[0] < above[-1], below - below[0], above[0] - above)
    series, mass = TO_SERIES @ passed, np.maximum(passed[-1], 0)
    terms = (TO_POWERS @ series)[1:]
    # The nodes are rounded to doubles, which in a narrow panel is all that can be seen.
    coarseness = _spacing(x[0], x[-1]) / (x[-1] - x[0])
    error = np.abs(series[-2:]).sum(axis=0) - 2 * mass * coarseness
    narrow = coarseness > 1 / 64
    straight = narrow | ((error > 0.01 * mass) & (mass < _THIN))
    terms[:, straight], terms[0, straight] = 0, mass[straight]
    return (
        terms,
        mass,
        np.where(narrow & ((mass < _THIN) | (coarseness > 0.4)), 0, np.where(narrow, mass, error)),
    )


def _split(left: Array, right: Array, corners: Array, middle: float) -> tuple[Array, Array, Array]:
    """Each panel in four: in equal ratios of the distance from a corner or the middle, if that is near."""
    anchors = np.concatenate([[-math.inf], np.sort([*corners, middle]), [math.inf]])
    width = right - left
    back = left - anchors[anchors.searchsorted(left, side="right") - 1]
    ahead = anchors[anchors.searchsorted(right)] - right
    gap = np.minimum(back, ahead)
    even = (gap > width / 2) | (back == ahead) | ((gap == 0) & ((left == middle) | (right == middle)))
    even &= ~((gap == 0) & (back != ahead) & np.isin(np.where(back < ahead, left, right), corners))
    even |= width < 1024 * _spacing(left, right)  # or the cuts would round to the panel's own ends
    with np.errstate(all="ignore"):
        start = np.where(gap > 0, gap, width / 1296)[:, None]
        reach = np.exp(np.log(start) * (1 - _SHARES) + np.log(gap + width)[:, None] * _SHARES) - gap[:, None]
        cuts = np.where((back < ahead)[:, None], left[:, None] + reach, right[:, None] - reach[:, ::-1])
    cuts = np.where(even[:, None], left[:, None] + width[:, None] * _SHARES, cuts)
    cuts = np.clip(cuts, left[:, None], right[:, None])
    cuts[:, 0], cuts[:, -1] = left, right
    lefts, rights = cuts[:, :-1].ravel(), cuts[:, 1:].ravel()
    real = rights > lefts
    return lefts[real], rights[real], np.repeat(np.arange(len(left)), 4)[real]


def _assembled(left: Array, right: Array, terms: Array, below: Array, above: Array) -> Table:
    if not len(left):
        raise NoExactDistribution("its values lie too close together for doubles")
    order = np.argsort(left)
    panels = Panels(np.append(left[order], right[order[-1]]), terms.take(order, axis=1))
    masses = panels.masses
    below, above = np.append(below[order], below[order[-1]] + masses[-1]), above[order]
    above = np.insert(above, 0, above[0] + masses[0])
    return Table(panels, np.maximum.accumulate(below), np.maximum.accumulate(above[::-1])[::-1])


def _spacing(left: Array, right: Array) -> Array:
    return np.maximum(np.spacing(np.maximum(np.abs(left), np.abs(right))), 1e-305)
