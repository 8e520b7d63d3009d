"""A sample as cumulative counts, which is all that a test on grouped data needs."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.observations import Observations
from rvg_tui.laws.law import Law


@dataclass(frozen=True, eq=False)
class CumulativeCounts:
    """`uppers` are the rows' upper ends in order, and `totals` the counts through each, if not one apiece.

    `points` are the exact values in order. Each of the other rows holds above < X ≤ up_to.
    """

    uppers: Array
    points: Array
    totals: Array | None = None
    above: Array = field(default_factory=lambda: np.empty(0))
    up_to: Array = field(default_factory=lambda: np.empty(0))

    @classmethod
    def of_sorted(cls, ordered: Array) -> "CumulativeCounts":
        return cls(ordered, ordered)

    @classmethod
    def of_rows(cls, rows: Observations, law: Law) -> "CumulativeCounts":
        rows = rows.seen
        above, up_to = rows.ends(law.discrete)
        if law.whole:
            above, up_to = np.floor(above), np.where(rows.exact, up_to, np.floor(up_to))
        order, intervals = np.argsort(up_to), ~rows.exact
        totals = np.concatenate([[0], np.cumsum(rows.counts[order])])
        return cls(up_to[order], np.sort(up_to[rows.exact]), totals, above[intervals], up_to[intervals])

    @property
    def size(self) -> int:
        return len(self.uppers) if self.totals is None else int(self.totals[-1])

    def at_most(self, cuts: Array) -> Array:
        """How many observations lie wholly at or below each cut."""
        rows = np.searchsorted(self.uppers, cuts, side="right")
        return rows if self.totals is None else self.totals[rows]

    def observed(self, cuts: Array) -> Array:
        return np.diff(self.at_most(cuts), prepend=0, append=self.size)

    def splits(self, cuts: Array) -> Array:
        """Which cuts fall inside a row, whose count then belongs to neither side."""
        begun = np.searchsorted(np.sort(self.above), cuts, side="left")
        return begun > np.searchsorted(np.sort(self.up_to), cuts, side="right")

    @property
    def interval_ends(self) -> Array:
        ends = np.union1d(self.above, self.up_to)
        return ends[np.isfinite(ends)]

    @property
    def overlapping(self) -> bool:
        """Whether some row reaches into another, as when lifetimes are censored at several times."""
        return bool(
            len(self.above) and (self.splits(self.points).any() or self.splits(self.interval_ends).any())
        )

    @property
    def largest_lower_bound(self) -> float:
        """The largest value that some observation is known to exceed or reach."""
        return float(np.append(self.points[-1:], self.above).max(initial=-math.inf))


def cdf_at_ends(cdf: Callable[[Array], Array], ends: Array) -> Array:
    """A CDF at the ends of intervals, in an array of any shape. It is 0 at −∞ and 1 at +∞."""
    finite = np.isfinite(ends)
    return np.where(finite, cdf(np.where(finite, ends, 0).ravel()).reshape(ends.shape), ends > 0)
