"""Sums of independent variables, at least one of them continuous, by numerical convolution of CDF tables."""

import math
from collections.abc import Sequence
from functools import cache

import numpy as np
from numpy.polynomial.legendre import leggauss

from rvg_tui.basics.arrays import Array
from rvg_tui.laws.derived.accuracy import current_depth, record_error
from rvg_tui.laws.derived.base import Derived, breakpoints_of, is_in_support, table_of
from rvg_tui.laws.derived.cdf_table import CdfTable, Tails, tabulate
from rvg_tui.laws.derived.work_budget import spend
from rvg_tui.laws.law import Law, Moments
from rvg_tui.laws.no_exact_distribution import NO_MOMENTS, NoExactDistribution
from rvg_tui.numerics.chebyshev import horner

# Of a sum with a continuous term and with a discrete one. With more, adaptive splitting has to find them.
_MOST_BREAKPOINTS, _MOST_SHIFTED_BREAKPOINTS = 40, 1500
_NEGLIGIBLE_ATOM = 1e-13  # a lighter atom makes no breakpoint
_MOST_OMITTED = 1e-10  # of a term's probability, outside its table
_END_DOUBLES = 1e4  # an edge within so many doubles of an end is too coarse to extrapolate from
_LEAST_EXPONENT = 1e-3  # a smaller one is taken for a failed estimate
_INTERVALS_AT_ONCE, _SHIFTS_AT_ONCE = 6000, 48_000  # in one block, to keep the arrays small
_SHIFT_COST, _INTERVAL_COST = 30, 120


class TabulatedSum(Derived):
    """A sum, known by its table. Past that, a tail is extrapolated as a power law, which errs upward."""

    def __init__(self, table: CdfTable, support: tuple[float, float], breakpoints: Array) -> None:
        self._table, self.support, self.breakpoints = table, support, breakpoints
        self.table = table
        record_error(current_depth().table_error)
        self.unresolved = table.unresolved()
        self._ends = [self._last_accurate_edge(side) for side in (-1, 1)]
        self.accurate_range = self._ends[0][0], self._ends[1][0]

    def initial_mesh(self) -> Array:
        return self._table.edges

    def cdf(self, x: Array) -> Array:
        return self._extrapolate(x, np.minimum(self._table.tails(x)[0], 1), -1)

    def sf(self, x: Array) -> Array:
        return self._extrapolate(x, np.minimum(self._table.tails(x)[1], 1), 1)

    def log_cdf(self, x: Array) -> Array:
        with np.errstate(divide="ignore"):
            return np.where(x < self.accurate_range[0], self._log_extrapolation(x, -1), np.log(self.cdf(x)))

    def log_sf(self, x: Array) -> Array:
        with np.errstate(divide="ignore"):
            return np.where(x > self.accurate_range[1], self._log_extrapolation(x, 1), np.log(self.sf(x)))

    def density(self, x: Array) -> Array:
        return self._table.density(x)

    def possible(self, x: Array) -> Array:
        return is_in_support(x, self.support)

    def _last_accurate_edge(self, side: int) -> tuple[float, float, float, float]:
        """The outermost edge that is accurate, its tail, the origin of distances, and the exponent."""
        table, end = self._table, self.support[side > 0]
        tails = table.above if side > 0 else table.below
        clear = np.abs(table.edges - end) > _END_DOUBLES * math.ulp(end) if math.isfinite(end) else True
        accurate = np.flatnonzero((tails >= current_depth().accurate_tail) & clear)
        index = accurate[-1 if side > 0 else 0] if len(accurate) else -(side < 0)
        edge, tail, origin = table.edges[index], tails[index], end if math.isfinite(end) else table.median
        with np.errstate(all="ignore"):
            exponent = table.density(np.array([edge]))[0] * abs(edge - origin) / tail
        exponent = exponent if _LEAST_EXPONENT < exponent < math.inf else 1.0
        return float(edge), float(tail), origin, float(exponent)

    def _log_extrapolation(self, x: Array, side: int) -> Array:
        edge, tail, origin, exponent = self._ends[side > 0]
        with np.errstate(all="ignore"):
            logs = np.log(tail) - exponent * np.abs(np.log(np.abs(x - origin)) - np.log(abs(edge - origin)))
        return np.where(side * x >= side * self.support[side > 0], -math.inf, logs)

    def _extrapolate(self, x: Array, tail: Array, side: int) -> Array:
        tail = np.where(side * x <= side * self.support[side < 0], 1, tail)
        if (far := side * x > side * self.accurate_range[side > 0]).any():
            tail[far] = np.exp(self._log_extrapolation(x[far], side))
        return tail


class Convolution:
    """A continuous variable plus either another or a discrete one, given as its values and probabilities."""

    def __init__(self, law: Law, other: Law | tuple[Array, Array]) -> None:
        self._table = _complete_table(law)
        if isinstance(other, Law):
            self._other = _complete_table(other)
            shifts, most = breakpoints_of(other), _MOST_BREAKPOINTS
            self.edges = self._table.quantile_edges(current_depth()) + self._other.quantile_edges(
                current_depth()
            )
            self.tails: Tails = self._integrate
        else:
            self._values, self._masses = values, masses = other
            shifts, most = values[masses > _NEGLIGIBLE_ATOM], _MOST_SHIFTED_BREAKPOINTS
            ends_and_mode = {values[0], values[-1], values[masses.argmax()]}
            self.edges = np.concatenate(
                [self._table.quantile_edges(current_depth()) + each for each in ends_and_mode]
            )
            self.tails = self._sum_over_atoms
        breakpoints = np.unique(np.add.outer(breakpoints_of(law), shifts))
        self.breakpoints = breakpoints if len(breakpoints) <= most else np.empty(0)

    def _sum_over_atoms(self, x: Array) -> tuple[Array, Array]:
        spend(len(x) * len(self._values) * _SHIFT_COST)
        blocks = np.array_split(x, len(x) * len(self._values) // _SHIFTS_AT_ONCE + 1)
        below, above = np.hstack(
            [np.array(self._table.tails(s[:, None] - self._values)) @ self._masses for s in blocks]
        )
        return below, above

    def _integrate(self, x: Array) -> tuple[Array, Array]:
        cuts = len(self._table.edges) + len(self._other.edges)
        spend(len(x) * cuts * _INTERVAL_COST)
        blocks = np.array_split(x, len(x) * cuts // _INTERVALS_AT_ONCE + 1)
        below, above = np.hstack([_convolution(self._table, self._other, s) for s in blocks])
        return below, above


def tabulate_sum(
    weights: Sequence[float], parts: Sequence[Convolution], support: tuple[float, float]
) -> TabulatedSum:
    """The distribution of the sum, which is a mixture of these convolutions."""

    def tails(x: Array) -> tuple[Array, Array]:
        below, above = np.tensordot(np.array(weights) / sum(weights), [part.tails(x) for part in parts], 1)
        return below, above

    ends = [end for end in support if math.isfinite(end)]
    breakpoints = np.unique(np.concatenate([ends, *(part.breakpoints for part in parts)]))
    edges = np.clip(np.concatenate([part.edges for part in parts]), *support)
    return TabulatedSum(tabulate(tails, edges, breakpoints, current_depth()), support, breakpoints)


def moments_of_sum(parts: Sequence[Moments], counts: Sequence[int]) -> Moments:
    """Cumulants add."""
    if any(part is NO_MOMENTS for part in parts):
        return NO_MOMENTS
    means, sds, skews, kurtoses = np.array([[m.mean, m.sd, m.skewness, m.kurtosis] for m in parts]).T
    with np.errstate(all="ignore"):
        mean, unit = float(means @ counts), float(sds.max())
        if not math.isfinite(mean) or not 0 < unit < math.inf:
            return Moments(mean, unit if math.isfinite(mean) else abs(mean), math.nan, math.nan)
        sd = unit * math.sqrt((sds / unit) ** 2 @ counts)
        third = np.where(sds > 0, np.where(np.isfinite(skews), skews * (sds / sd) ** 3, skews), 0)
        fourth = np.where(sds > 0, np.where(np.isfinite(kurtoses), kurtoses * (sds / sd) ** 4, kurtoses), 0)
        return Moments(mean, sd, float(third @ counts), float(fourth @ counts))


def _complete_table(law: Law) -> CdfTable:
    table = table_of(law, current_depth())
    if table.omitted > _MOST_OMITTED:
        raise NoExactDistribution("a term has tails that reach past the largest number that a computer holds")
    return table


@cache
def gauss_rule(points: int) -> tuple[Array, Array]:
    nodes, weights = leggauss(points)
    return (nodes[:, None] + 1) / 2, weights / 2


def _convolution(first: CdfTable, second: CdfTable, totals: Array) -> Array:
    """P(A + B ≤ s) = ∫ P(B ≤ s − a) dF(a), and the same for >.

    The range of a is cut at the edges of both tables. Between cuts each factor is one polynomial.
    """
    s, (nodes, weights) = totals[:, None], gauss_rule(current_depth().gauss_points)
    low = np.maximum(first.edges[0], s - second.edges[-1])
    high = np.maximum(np.minimum(first.edges[-1], s - second.edges[0]), low)
    cuts = np.hstack([np.broadcast_to(first.edges, (len(s), len(first.edges))), s - second.edges[::-1]])
    cuts = np.clip(np.sort(cuts, axis=1, kind="stable"), low, high)
    row, column = np.nonzero(cuts[:, 1:] > cuts[:, :-1])
    left, right, total = cuts[row, column], cuts[row, column + 1], totals[row]
    a, a_start, a_length = _locate(first, left, right)
    b, b_start, b_length = _locate(second, total - right, total - left)
    degrees = np.arange(1, len(first.panels.terms) + 1)[:, None]
    slopes = horner((first.panels.terms * degrees).take(a, axis=1), a_start + a_length * nodes)
    t = b_start + b_length * nodes[::-1]
    within_panel = horner(second.panels.terms.take(b, axis=1), t) * t
    mass = np.maximum(weights @ slopes * a_length, 0)
    partly = np.clip(weights @ (slopes * within_panel) * a_length, 0, mass * second.masses[b])
    below = np.bincount(row, mass * second.below[b] + partly, len(s))
    above = np.bincount(row, mass * (second.above[b + 1] + second.masses[b]) - partly, len(s))
    return np.array([below + first.tails(low[:, 0])[0], above + first.tails(high[:, 0])[1]])


def _locate(table: CdfTable, left: Array, right: Array) -> tuple[Array, Array, Array]:
    """The panel that holds each range, and the range's start and length as fractions of it."""
    middle = left + (right - left) / 2
    panel = (table.edges.searchsorted(middle, side="right") - 1).clip(0, len(table.masses) - 1)
    start, width = table.edges.take(panel), np.diff(table.edges).take(panel)
    first = ((left - start) / width).clip(0, 1)
    return panel, first, np.minimum((right - left) / width, 1 - first)
