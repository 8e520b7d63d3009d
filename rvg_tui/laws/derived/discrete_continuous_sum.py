"""The convolution of many atoms with a narrow continuous distribution, too bumpy for one table."""

import math

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.laws.derived.accuracy import current_depth, record_error
from rvg_tui.laws.derived.base import BothTails, initial_mesh, table_of
from rvg_tui.laws.derived.enumeration import Outcomes, outcomes_of
from rvg_tui.laws.derived.work_budget import spend
from rvg_tui.laws.law import TINY, Law

# With fewer atoms, or more of them within the continuous term's width, one table does better.
_FEWEST_ATOMS, _MOST_OVERLAPPING = 100, 100
_ATOM_COST = 50


def discrete_continuous_sum(discrete: Law, narrow: Law) -> Law | None:
    if not discrete.discrete or narrow.discrete or narrow.has_atoms or narrow.unresolved:
        return None
    atoms, table = outcomes_of([discrete])[0], table_of(narrow, current_depth())
    reached = atoms.values.searchsorted(atoms.values + np.ptp(table.edges), side="right")
    overlapping = int((reached - np.arange(len(reached))).max())
    if len(reached) < _FEWEST_ATOMS or overlapping > _MOST_OVERLAPPING:
        return None
    record_error(max(atoms.omitted, current_depth().table_error))
    return DiscreteContinuousSum(discrete, narrow, atoms, overlapping + 1)


class DiscreteContinuousSum(BothTails):
    """At any x, only the few atoms near it need the continuous CDF. The rest are wholly on one side."""

    def __init__(self, discrete: Law, narrow: Law, atoms: Outcomes, overlapping: int) -> None:
        self._table = table = table_of(narrow, current_depth())
        self._discrete, self._overlapping = discrete, overlapping
        self._values = np.append(atoms.values, np.full(overlapping, math.inf))
        self._masses = np.append(atoms.masses, np.zeros(overlapping))
        self._before = np.append(0, np.cumsum(self._masses))
        self._from = np.append(np.cumsum(self._masses[::-1])[::-1], 0)
        self.support = discrete.support[0] + narrow.support[0], discrete.support[1] + narrow.support[1]
        inner = atoms.values[[0, -1]] + table.edges[[0, -1]]
        cut = atoms.values[[0, -1]] != discrete.support
        first, last = np.where(cut, atoms.values[[1, -2]] + table.median, inner).tolist()
        self.accurate_range = first, last

    def initial_mesh(self) -> Array:
        return np.add.outer(initial_mesh(self._discrete), self._table.edges[[0, -1]]).ravel()

    def log_tails(self, x: Array) -> Array:
        first = self._first_atom(x)
        tails = np.array([self._before[first], self._from[first + self._overlapping]])
        for index in range(self._overlapping):
            atom = first + index
            tails += self._masses[atom] * self._table.tails(x - self._values[atom])
        # A tail that was left out is not impossible, or one draw there would fail every test.
        logs = np.log(np.clip(tails, TINY, 1))
        return np.where([x <= self.support[0], x >= self.support[1]], -math.inf, logs)

    def density(self, x: Array) -> Array:
        atoms = np.add.outer(np.arange(self._overlapping), self._first_atom(x))
        return np.sum([self._masses[k] * self._table.density(x - self._values[k]) for k in atoms], axis=0)

    def _first_atom(self, x: Array) -> Array:
        """The first atom that is not wholly below x."""
        spend(_ATOM_COST * np.size(x) * self._overlapping)
        return self._values.searchsorted(x - self._table.edges[-1])
