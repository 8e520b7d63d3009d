"""Sums of independent variables, at least one of them continuous, by numerical convolution of CDF tables."""

import math
from collections.abc import Sequence

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.laws.derived.accuracy import current_depth
from rvg_tui.laws.derived.base import breakpoints_of, table_of
from rvg_tui.laws.derived.cdf_table import CdfTable, Tails
from rvg_tui.laws.derived.tabulated import Tabulated
from rvg_tui.laws.derived.work_budget import spend
from rvg_tui.laws.law import Law
from rvg_tui.laws.no_exact_distribution import NoExactDistribution
from rvg_tui.numerics.chebyshev import gauss_rule, horner

# Of a sum with a continuous term and with a discrete one. With more, adaptive splitting has to find them.
_MOST_BREAKPOINTS, _MOST_SHIFTED_BREAKPOINTS = 40, 1500
_NEGLIGIBLE_ATOM = 1e-13  # a lighter atom makes no breakpoint
_MOST_OMITTED = 1e-10  # of a term's probability, outside its table
_INTERVALS_AT_ONCE, _SHIFTS_AT_ONCE = 6000, 48_000  # in one block, to keep the arrays small
_SHIFT_COST, _INTERVAL_COST = 30, 120


class Convolution:
    """A continuous variable plus either another or a discrete one, given as its values and probabilities."""

    def __init__(self, law: Law, other: Law | tuple[Array, Array]) -> None:
        self._table = _complete_table(law)
        edges = self._table.quantile_edges(current_depth())
        if isinstance(other, Law):
            self._other = _complete_table(other)
            shifts, most = breakpoints_of(other), _MOST_BREAKPOINTS
            self.edges = edges + self._other.quantile_edges(current_depth())
            self.tails: Tails = self._integrate
        else:
            self._values, self._masses = values, masses = other
            shifts, most = values[masses > _NEGLIGIBLE_ATOM], _MOST_SHIFTED_BREAKPOINTS
            self.edges = np.add.outer(values[[0, -1, int(masses.argmax())]], edges).ravel()
            self.tails = self._sum_over_atoms
        breakpoints = np.unique(np.add.outer(breakpoints_of(law), shifts))
        self.breakpoints = breakpoints if len(breakpoints) <= most else np.empty(0)

    def _sum_over_atoms(self, x: Array) -> Array:
        spend(len(x) * len(self._values) * _SHIFT_COST)
        blocks = np.array_split(x, len(x) * len(self._values) // _SHIFTS_AT_ONCE + 1)
        return np.hstack([self._table.tails(s[:, None] - self._values) @ self._masses for s in blocks])

    def _integrate(self, x: Array) -> Array:
        cuts = len(self._table.edges) + len(self._other.edges)
        spend(len(x) * cuts * _INTERVAL_COST)
        blocks = np.array_split(x, len(x) * cuts // _INTERVALS_AT_ONCE + 1)
        return np.hstack([_convolution(self._table, self._other, s) for s in blocks])


def tabulate_sum(weights: Sequence[float], parts: Sequence[Convolution], support: tuple[float, float]) -> Law:
    """The distribution of the sum, which is a mixture of these convolutions."""

    def tails(x: Array) -> Array:
        return np.tensordot(np.array(weights) / sum(weights), [part.tails(x) for part in parts], 1)

    ends = [end for end in support if math.isfinite(end)]
    breakpoints = np.unique(np.concatenate([ends, *(part.breakpoints for part in parts)]))
    return Tabulated(tails, np.concatenate([part.edges for part in parts]), breakpoints, support)


def _complete_table(law: Law) -> CdfTable:
    table = table_of(law, current_depth())
    if table.omitted > _MOST_OMITTED:
        raise NoExactDistribution("a term has tails that reach past the largest number that a computer holds")
    return table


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
    slopes = horner((first.panels.terms * degrees).take(a, axis=1), a_start + a_length * nodes[:, None])
    t = b_start + b_length * nodes[::-1, None]
    within_panel = horner(second.panels.terms.take(b, axis=1), t) * t
    mass = np.maximum(weights @ slopes * a_length, 0)
    partly = np.clip(weights @ (slopes * within_panel) * a_length, 0, mass * second.panels.masses[b])
    below = np.bincount(row, mass * second.below[b] + partly, len(s))
    above = np.bincount(row, mass * (second.above[b + 1] + second.panels.masses[b]) - partly, len(s))
    return np.array([below + first.tails(low[:, 0])[0], above + first.tails(high[:, 0])[1]])


def _locate(table: CdfTable, left: Array, right: Array) -> tuple[Array, Array, Array]:
    """The panel that holds each range, and the range's start and length as fractions of it."""
    middle = left + (right - left) / 2
    panel = (table.edges.searchsorted(middle, side="right") - 1).clip(0, len(table.panels.masses) - 1)
    start, width = table.edges.take(panel), np.diff(table.edges).take(panel)
    first = ((left - start) / width).clip(0, 1)
    return panel, first, np.minimum((right - left) / width, 1 - first)
