"""An observation is an interval with a count.

An exact value, a rounded one, a censored one and a row of a frequency table differ only in their ends.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from rvg_tui.basics.arrays import Array


@dataclass(frozen=True, eq=False)
class Observations:
    """Row i was seen `counts[i]` times. An exact value has equal ends, and an open end is infinite.

    `holds_low` and `holds_high` say whether the ends belong to the row, which matters for counts.
    """

    low: Array
    high: Array
    counts: Array
    holds_low: Array
    holds_high: Array

    @classmethod
    def of(cls, values: Array, counts: Array | None = None) -> "Observations":
        held = np.ones(len(values), bool)
        return cls(values, values, held.astype(np.int64) if counts is None else counts, held, held)

    @cached_property
    def size(self) -> int:
        return int(self.counts.sum())

    @cached_property
    def exact(self) -> Array:
        return self.low == self.high

    @cached_property
    def open_ended(self) -> Array:
        return np.isinf(self.low) | np.isinf(self.high)

    @cached_property
    def whole(self) -> bool:
        """Whether every end is a whole number, so that these could be counts."""
        return bool((self.low == np.floor(self.low)).all() and (self.high == np.floor(self.high)).all())

    def ends(self, discrete: bool) -> tuple[Array, Array]:
        """(above, up_to), such that a row holds above < X ≤ up_to.

        For a continuous law an exact value keeps its equal ends, and enters a likelihood by its density.
        """
        if not discrete:
            return self.low, self.high
        return (
            np.where(self.holds_low, np.nextafter(self.low, -np.inf), self.low),
            np.where(self.holds_high | np.isinf(self.high), self.high, np.nextafter(self.high, -np.inf)),
        )

    def rounded(self, step: float) -> "Observations":
        """With each exact value widened to all that rounds to it."""
        half = self.exact * step / 2
        return replace(self, low=self.low - half, high=self.high + half)
