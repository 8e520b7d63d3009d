"""A discrete law of many values plus a narrow continuous one: too many teeth for one table."""

import math

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.laws.derived.affine import within
from rvg_tui.laws.derived.budget import spend
from rvg_tui.laws.derived.cdf_table import Table
from rvg_tui.laws.derived.enumeration import Outcomes, outcomes_of
from rvg_tui.laws.derived.from_log_tails import TwoTailed, first_edges, table_of
from rvg_tui.laws.law import Law

_FEWEST_TEETH, _MOST_OVERLAPPING = 100, 100


def comb(discrete: Law, narrow: Law) -> Law | None:
    if not discrete.discrete or narrow.discrete or narrow.has_atoms or narrow.unresolved:
        return None
    teeth, table = outcomes_of([discrete])[0], table_of(narrow)
    reached = teeth.values.searchsorted(teeth.values + np.ptp(table.edges), side="right")
    overlapping = int((reached - np.arange(len(reached))).max())
    if len(reached) < _FEWEST_TEETH or overlapping > _MOST_OVERLAPPING:
        return None
    return Comb(teeth, table, overlapping + 1, discrete, narrow)


class Comb(TwoTailed):
    """At any x, only the few teeth near it need the continuous law. The rest are wholly on one side."""

    def __init__(self, teeth: Outcomes, table: Table, overlapping: int, discrete: Law, narrow: Law) -> None:
        self._table, self._overlapping, self._discrete = table, overlapping, discrete
        self._values = np.append(teeth.values, np.full(overlapping, math.inf))
        self._chances = np.append(teeth.chances, np.zeros(overlapping))
        self._before = np.append(0, np.cumsum(self._chances))
        self._from = np.append(np.cumsum(self._chances[::-1])[::-1], 0)
        self.support = discrete.support[0] + narrow.support[0], discrete.support[1] + narrow.support[1]
        inner = teeth.values[[0, -1]] + table.edges[[0, -1]]
        cut = teeth.values[[0, -1]] != discrete.support
        first, last = np.where(cut, teeth.values[[1, -2]] + table.median, inner).tolist()
        self.reach = first, last

    def first_edges(self) -> Array:
        return np.add.outer(first_edges(self._discrete), self._table.edges[[0, -1]]).ravel()

    def log_tails(self, x: Array) -> Array:
        first = self._first(x)
        tails = np.array([self._before[first], self._from[first + self._overlapping]])
        for index in range(self._overlapping):
            tooth = first + index
            tails += self._chances[tooth] * np.array(self._table.tails(x - self._values[tooth]))
        # A tail that was left out is thin, but not impossible.
        logs = np.log(np.clip(tails, 1e-300, 1))
        return np.where([x <= self.support[0], x >= self.support[1]], -math.inf, logs)

    def density(self, x: Array) -> Array:
        teeth = np.add.outer(np.arange(self._overlapping), self._first(x))
        return np.sum([self._chances[k] * self._table.density(x - self._values[k]) for k in teeth], axis=0)

    def possible(self, x: Array) -> Array:
        return within(x, self.support)

    def _first(self, x: Array) -> Array:
        """The first tooth that is not wholly below x."""
        spend(50 * np.size(x) * self._overlapping)
        return self._values.searchsorted(x - self._table.edges[-1])
