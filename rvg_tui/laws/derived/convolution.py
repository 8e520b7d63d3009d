"""Sums of independent continuous laws, by integrating one table against the other."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.polynomial.legendre import leggauss

from rvg_tui.basics.arrays import Array
from rvg_tui.laws.derived.affine import within
from rvg_tui.laws.derived.budget import spend
from rvg_tui.laws.derived.cdf_table import TRUSTED, Table, Tails, tabulate
from rvg_tui.laws.derived.from_log_tails import Derived, corners_of, keep_table, table_of
from rvg_tui.laws.law import Law, Moments
from rvg_tui.laws.no_exact_distribution import NoExactDistribution

_GAUSS, _WEIGHTS = (leggauss(7)[0][:, None] + 1) / 2, leggauss(7)[1] / 2
_MOST_CORNERS, _MOST_SHIFTED_CORNERS = 40, 1500
_AT_ONCE = 6000


class Tabulated(Derived):
    """A law known by its table. Past that, a tail goes on as a power of the distance, which errs upward."""

    def __init__(self, table: Table, support: tuple[float, float], corners: Array) -> None:
        self._table, self.support, self.breakpoints = table, support, corners
        keep_table(self, table)
        self.unresolved = table.unresolved()
        self._ends = [self._last_trusted(side) for side in (-1, 1)]
        self.reach = self._ends[0][0], self._ends[1][0]

    def first_edges(self) -> Array:
        return self._table.edges

    def cdf(self, x: Array) -> Array:
        return self._carried_on(x, np.minimum(self._table.tails(x)[0], 1), -1)

    def sf(self, x: Array) -> Array:
        return self._carried_on(x, np.minimum(self._table.tails(x)[1], 1), 1)

    def log_cdf(self, x: Array) -> Array:
        with np.errstate(divide="ignore"):
            return np.where(x < self.reach[0], self._log_far(x, -1), np.log(self.cdf(x)))

    def log_sf(self, x: Array) -> Array:
        with np.errstate(divide="ignore"):
            return np.where(x > self.reach[1], self._log_far(x, 1), np.log(self.sf(x)))

    def density(self, x: Array) -> Array:
        return self._table.density(x)

    def possible(self, x: Array) -> Array:
        return within(x, self.support)

    def _last_trusted(self, side: int) -> tuple[float, float, float, float]:
        """The outermost edge that can be trusted, its tail, the origin of distances, and the power."""
        table, end = self._table, self.support[side > 0]
        tails = table.above if side > 0 else table.below
        clear = np.abs(table.edges - end) > 1e4 * math.ulp(end) if math.isfinite(end) else True
        trusted = np.flatnonzero((tails >= TRUSTED) & clear)
        index = trusted[-1 if side > 0 else 0] if len(trusted) else -(side < 0)
        edge, tail, origin = table.edges[index], tails[index], end if math.isfinite(end) else table.median
        with np.errstate(all="ignore"):
            power = table.density(np.array([edge]))[0] * abs(edge - origin) / tail
        return float(edge), float(tail), origin, float(power) if 1e-3 < power < math.inf else 1.0

    def _log_far(self, x: Array, side: int) -> Array:
        edge, tail, origin, power = self._ends[side > 0]
        with np.errstate(all="ignore"):
            logs = np.log(tail) - power * np.abs(np.log(np.abs(x - origin)) - np.log(abs(edge - origin)))
        return np.where(side * x >= side * self.support[side > 0], -math.inf, logs)

    def _carried_on(self, x: Array, tail: Array, side: int) -> Array:
        tail = np.where(side * x <= side * self.support[side < 0], 1, tail)
        if (far := side * x > side * self.reach[side > 0]).any():
            tail[far] = np.exp(self._log_far(x[far], side))
        return tail


class Part:
    """One way for a sum to come about: a continuous law plus either another or a list of values."""

    def __init__(self, law: Law, other: Law | tuple[Array, Array]) -> None:
        self._table = _whole_table(law)
        if isinstance(other, Law):
            self._other = _whole_table(other)
            ends, shifts, most = other.support, corners_of(other), _MOST_CORNERS
            self.edges = self._table.near_levels() + self._other.near_levels()
            self.tails: Tails = self._convolved
        else:
            self._values, self._chances = other
            ends, shifts, most = (
                (other[0][0], other[0][-1]),
                other[0][other[1] > 1e-13],
                _MOST_SHIFTED_CORNERS,
            )
            self.edges = np.concatenate(
                [self._table.near_levels() + end for end in {*ends, other[0][other[1].argmax()]}]
            )
            self.tails = self._shifted
        self.support = law.support[0] + ends[0], law.support[1] + ends[1]
        corners = np.unique(np.add.outer(corners_of(law), shifts))
        self.corners = corners if len(corners) <= most else np.empty(0)

    def _shifted(self, x: Array) -> tuple[Array, Array]:
        spend(len(x) * len(self._values) * 30)
        blocks = np.array_split(x, len(x) * len(self._values) // (8 * _AT_ONCE) + 1)
        below, above = np.hstack(
            [np.array(self._table.tails(s[:, None] - self._values)) @ self._chances for s in blocks]
        )
        return below, above

    def _convolved(self, x: Array) -> tuple[Array, Array]:
        cuts = len(self._table.edges) + len(self._other.edges)
        spend(len(x) * cuts * 120)
        blocks = np.array_split(x, len(x) * cuts // _AT_ONCE + 1)
        below, above = np.hstack([_convolution(self._table, self._other, s) for s in blocks])
        return below, above


def summed(weights: Sequence[float], parts: Sequence[Part], support: tuple[float, float]) -> "Tabulated":
    def tails(x: Array) -> tuple[Array, Array]:
        below, above = np.tensordot(np.array(weights) / sum(weights), [part.tails(x) for part in parts], 1)
        return below, above

    corners = np.unique(
        np.concatenate([[end for end in support if math.isfinite(end)], *(p.corners for p in parts)])
    )
    edges = np.clip(np.concatenate([part.edges for part in parts]), *support)
    return Tabulated(tabulate(tails, edges, corners), support, corners)


def summed_moments(parts: Sequence[Moments], counts: Sequence[int]) -> Moments:
    """Cumulants add."""
    means, sds, skews, kurtoses = np.array([[m.mean, m.sd, m.skewness, m.kurtosis] for m in parts]).T
    with np.errstate(all="ignore"):
        mean, unit = float(means @ counts), float(sds.max())
        if not math.isfinite(mean) or not 0 < unit < math.inf:
            return Moments(mean, unit if math.isfinite(mean) else abs(mean), math.nan, math.nan)
        sd = unit * math.sqrt((sds / unit) ** 2 @ counts)
        third, fourth = (
            float(
                np.where(sds > 0, np.where(np.isfinite(each), each * (sds / sd) ** order, each), 0) @ counts
            )
            for each, order in ((skews, 3), (kurtoses, 4))
        )
    return Moments(mean, sd, third, fourth)


def _whole_table(law: Law) -> Table:
    table = table_of(law)
    if table.below[0] + table.above[-1] > 1e-10:
        raise NoExactDistribution("a term has tails that reach past the largest double")
    return table


def _convolution(first: Table, second: Table, totals: Array) -> Array:
    """P(A + B ≤ s) = ∫ P(B ≤ s − a) dF(a), and the same for >.

    The range of a is cut at the edges of both tables. Between cuts each factor is one polynomial.
    """
    s = totals[:, None]
    low = np.maximum(first.edges[0], s - second.edges[-1])
    high = np.maximum(np.minimum(first.edges[-1], s - second.edges[0]), low)
    cuts = np.hstack([np.broadcast_to(first.edges, (len(s), len(first.edges))), s - second.edges[::-1]])
    cuts = np.clip(np.sort(cuts, axis=1, kind="stable"), low, high)
    row, column = np.nonzero(cuts[:, 1:] > cuts[:, :-1])
    left, right, total = cuts[row, column], cuts[row, column + 1], totals[row]
    a, a_start, a_length = _placed(first, left, right)
    b, b_start, b_length = _placed(second, total - right, total - left)
    degrees = np.arange(1, len(first.panels.terms) + 1)[:, None]
    slopes = _polynomial((first.panels.terms * degrees).take(a, axis=1), a_start + a_length * _GAUSS)
    t = b_start + b_length * _GAUSS[::-1]
    passed = _polynomial(second.panels.terms.take(b, axis=1), t) * t
    mass = np.maximum(_WEIGHTS @ slopes * a_length, 0)
    partly = np.clip(_WEIGHTS @ (slopes * passed) * a_length, 0, mass * second.masses[b])
    below = np.bincount(row, mass * second.below[b] + partly, len(s))
    above = np.bincount(row, mass * (second.above[b + 1] + second.masses[b]) - partly, len(s))
    return np.array([below + first.tails(low[:, 0])[0], above + first.tails(high[:, 0])[1]])


def _placed(table: Table, left: Array, right: Array) -> tuple[Array, Array, Array]:
    """The panel that holds each range, and the range's start and length as shares of it."""
    panel = (table.edges.searchsorted(left + (right - left) / 2, side="right") - 1).clip(
        0, len(table.masses) - 1
    )
    start, width = table.edges.take(panel), np.diff(table.edges).take(panel)
    first = ((left - start) / width).clip(0, 1)
    return panel, first, np.minimum((right - left) / width, 1 - first)


def _polynomial(terms: Array, t: Array) -> Array:
    total = terms[-1] * t
    for row in terms[-2:0:-1]:
        total += row
        total *= t
    return total + terms[0]
