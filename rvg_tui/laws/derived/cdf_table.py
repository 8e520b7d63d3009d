"""A continuous CDF as an adaptive piecewise polynomial, which is quick to evaluate and to convolve."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.laws.derived.accuracy import USUAL, Depth
from rvg_tui.laws.derived.work_budget import spend
from rvg_tui.laws.law import RESOLUTION
from rvg_tui.laws.no_exact_distribution import NoExactDistribution
from rvg_tui.numerics.chebyshev import TO_POWERS, TO_SERIES, Panels, chebyshev_points
from rvg_tui.numerics.meshes import NEAR_OVERFLOW, NEAR_UNDERFLOW, spacing

FARTHEST = NEAR_OVERFLOW  # no edge lies past this, so that a width cannot overflow
# As multiples of the accurate tail: panels past the first are left out, and the last accurate edge must lie
# past the second, since extrapolation starts there.
_SMALLEST_TAIL, _LAST_EDGE_TAIL = 1e-5, 1e4

_TOLERANCE = 2e-8  # of a panel, times a power of its tail
_LEAST_TAIL_RATIO = 1e-3  # of a panel's outer tail to its inner one, or an end's tolerance would be 0
# An error that splitting does not halve is rounding noise: accepted up to this, and this part of the mass.
_NOISE, _RELATIVE_NOISE = 1e-7, 1e-3
# A panel of small mass is split only so often, and made linear if its relative error is still this large.
_SMALL_MASS_SPLITS, _POOR_FIT = 3, 0.01
# Widths in doubles, below which a panel is: accepted, made linear, split evenly, not split for its tail.
_UNSPLITTABLE, _LINEAR, _EVEN_SPLIT, _TAIL_SPLIT = 2.5, 64, 1024, 1e5
_GRADING = 6**4  # a panel that touches a breakpoint is cut at 1/216, 1/36 and 1/6 of its width
_QUARTERS = np.arange(5) / 4
_UNRESOLVED_MASS = 1e-7  # an unresolved range with less probability cannot sway a test
_MOST_PANELS = 6000
_PANEL_COST, _PASS_COST = 2000, 500_000
_TOO_CLOSE = "its values lie too close together to compute"

# F and 1 − F as two rows, each to its own relative precision.
Tails = Callable[[Array], Array]


@dataclass(frozen=True)
class CdfTable:
    """`below` and `above` are the probabilities on the two sides of each edge."""

    panels: Panels
    below: Array
    above: Array

    @property
    def edges(self) -> Array:
        return self.panels.edges

    @property
    def omitted(self) -> float:
        """The probability outside the table."""
        return self.below[0] + self.above[-1]

    @cached_property
    def median(self) -> float:
        panel = np.clip(self.below.searchsorted([0.5]) - 1, 0, len(self.panels.masses) - 1)
        return float(self.panels.at(panel, self.panels.invert(panel, 0.5 - self.below[panel]))[0])

    def tails(self, x: Array) -> Array:
        panel, t = self.panels.locate(x)
        mass = self.panels.masses.take(panel)
        partial = np.clip(self.panels.mass_to(panel, t), 0, mass)
        return np.array([self.below.take(panel) + partial, self.above.take(panel + 1) + (mass - partial)])

    def density(self, x: Array) -> Array:
        return np.where((x >= self.edges[0]) & (x <= self.edges[-1]), self.panels.density(x), 0)

    def quantile_edges(self, depth: Depth = USUAL) -> Array:
        """The edges next to the quantiles at the depth's log odds, on both sides of the median."""
        tails = np.exp(-depth.log_odds) / (1 + np.exp(-depth.log_odds))
        lower = self.below.searchsorted(tails[::-1]) - 1
        upper = len(self.above) - self.above[::-1].searchsorted(tails[1:])
        return self.edges.take([0, *lower, *upper, len(self.edges)], mode="clip")

    def unresolved(self) -> tuple[tuple[float, float], ...]:
        """Runs of panels so narrow that single doubles carry real probability."""
        left, right = self.edges[:-1], self.edges[1:]
        gaps = np.maximum(spacing(left, right, outward=True), NEAR_UNDERFLOW)
        coarse = self.panels.masses * gaps > RESOLUTION * (right - left)
        starts, stops = np.flatnonzero(np.diff(coarse, prepend=False, append=False)).reshape(-1, 2).T
        heavy = self.below[stops] - self.below[starts] > _UNRESOLVED_MASS
        return tuple(zip(self.edges[starts[heavy]].tolist(), self.edges[stops[heavy]].tolist(), strict=True))


def tabulate(tails: Tails, mesh: Array, breakpoints: Array, depth: Depth) -> CdfTable:
    """Split each panel of the mesh until its polynomial fits. The CDF need not be smooth at a breakpoint."""
    edges = np.unique(np.clip(np.concatenate([mesh, breakpoints]), -FARTHEST, FARTHEST))
    edges = edges[~np.isnan(edges)]
    if len(edges) < 2:
        raise NoExactDistribution(_TOO_CLOSE)
    left, right = edges[:-1], edges[1:]
    parent_error, small_splits = np.full(len(left), math.inf), np.zeros(len(left), int)
    accepted, count, middle = [], 0, None
    while len(left):
        if count + len(left) > _MOST_PANELS:
            raise NoExactDistribution("its CDF has too many turns to be worked out")
        spend(len(left) * _PANEL_COST + _PASS_COST)
        x = chebyshev_points(left, right)
        with np.errstate(all="ignore"):
            below, above = tails(x.ravel()).reshape(2, *x.shape)
            if np.isnan(below).any() or np.isnan(above).any():
                raise NoExactDistribution("its CDF cannot be evaluated everywhere")
            terms, mass, error = _interpolate(x, below, above, depth)
        middle = right[np.abs(below[-1] - 0.5).argmin()] if middle is None else middle
        inner_tail, outer_tail = np.minimum(below[-1], above[0]), np.minimum(below[0], above[-1])
        noisy = (error > parent_error / 2) & (error < _NOISE) & (error < _RELATIVE_NOISE * mass)
        tolerance = _TOLERANCE * np.maximum(outer_tail, _LEAST_TAIL_RATIO * inner_tail) ** depth.tail_power
        kept = inner_tail > _SMALLEST_TAIL * depth.accurate_tail
        cut = kept & (error > tolerance) & ~noisy & (small_splits < _SMALL_MASS_SPLITS)
        steep = (inner_tail > _LAST_EDGE_TAIL * depth.accurate_tail) & (outer_tail < depth.accurate_tail)
        steep |= kept & (outer_tail < depth.least_tail_ratio * inner_tail)
        cut |= steep & (right - left > _TAIL_SPLIT * spacing(left, right, outward=True))
        done = kept & ~cut
        accepted.append((left[done], right[done], terms[:, done], below[0, done], above[-1, done]))
        count += int(done.sum())
        left, right, parent = _split(left[cut], right[cut], breakpoints, middle)
        parent_error = error[cut][parent]
        small_splits = (small_splits + (mass < depth.small_mass))[cut][parent]
    return _assemble(*(np.concatenate(each, axis=-1) for each in zip(*accepted, strict=True)))


def _interpolate(x: Array, below: Array, above: Array, depth: Depth) -> tuple[Array, Array, Array]:
    """Each panel's polynomial, its mass, and its error as the last two Chebyshev coefficients tell."""
    partial = np.where(below[0] < above[-1], below - below[0], above[0] - above)
    series, mass = TO_SERIES @ partial, np.maximum(partial[-1], 0)
    terms = (TO_POWERS @ series)[1:]
    # The nodes are rounded to doubles, which in a narrow panel is all that can be seen.
    coarseness = spacing(x[0], x[-1], outward=True) / (x[-1] - x[0])
    error = np.abs(series[-2:]).sum(axis=0) - 2 * mass * coarseness
    narrow = coarseness > 1 / _LINEAR
    linear = narrow | ((error > _POOR_FIT * mass) & (mass < depth.small_mass))
    terms[:, linear], terms[0, linear] = 0, mass[linear]
    final = (mass < depth.small_mass) | (coarseness > 1 / _UNSPLITTABLE)
    return terms, mass, np.where(narrow, np.where(final, 0, mass), error)


def _split(left: Array, right: Array, breakpoints: Array, middle: float) -> tuple[Array, Array, Array]:
    """Each panel in four: graded geometrically towards a breakpoint or the middle if one is near."""
    centres = np.concatenate([[-math.inf], np.sort([*breakpoints, middle]), [math.inf]])
    width = right - left
    back = left - centres[centres.searchsorted(left, side="right") - 1]
    ahead = centres[centres.searchsorted(right)] - right
    gap = np.minimum(back, ahead)
    even = (gap > width / 2) | (back == ahead) | ((gap == 0) & ((left == middle) | (right == middle)))
    even &= ~((gap == 0) & (back != ahead) & np.isin(np.where(back < ahead, left, right), breakpoints))
    even |= width < _EVEN_SPLIT * spacing(left, right, outward=True)  # or cuts would round to the ends
    with np.errstate(all="ignore"):
        nearest, farthest = np.where(gap > 0, gap, width / _GRADING)[:, None], (gap + width)[:, None]
        offsets = np.exp(np.log(nearest) * (1 - _QUARTERS) + np.log(farthest) * _QUARTERS) - gap[:, None]
        cuts = np.where((back < ahead)[:, None], left[:, None] + offsets, right[:, None] - offsets[:, ::-1])
    cuts = np.where(even[:, None], left[:, None] + width[:, None] * _QUARTERS, cuts)
    cuts = np.clip(cuts, left[:, None], right[:, None])
    cuts[:, 0], cuts[:, -1] = left, right
    lefts, rights = cuts[:, :-1].ravel(), cuts[:, 1:].ravel()
    real = rights > lefts
    return lefts[real], rights[real], np.repeat(np.arange(len(left)), 4)[real]


def _assemble(left: Array, right: Array, terms: Array, below: Array, above: Array) -> CdfTable:
    if not len(left):
        raise NoExactDistribution(_TOO_CLOSE)
    order = np.argsort(left)
    panels = Panels(np.append(left[order], right[order[-1]]), terms.take(order, axis=1))
    masses = panels.masses
    below, above = np.append(below[order], below[order[-1]] + masses[-1]), above[order]
    above = np.insert(above, 0, above[0] + masses[0])
    return CdfTable(panels, np.maximum.accumulate(below), np.maximum.accumulate(above[::-1])[::-1])
