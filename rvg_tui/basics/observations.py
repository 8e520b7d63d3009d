"""Observations as intervals with counts: exact values, classes and censored values.

An exact value, a rounded one, a censored one and a row of a frequency table differ only in their ends.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.formats import exact


@dataclass(frozen=True, eq=False)
class Observations:
    """Row i was seen `counts[i]` times. An exact value has equal ends, and an open end is infinite.

    `holds_low` and `holds_high` say whether the ends belong to the row, which matters for counts.
    `gap` is the step from the end of one class to the start of the next: 1 for 10-19, 20-29. The ends
    are kept as they were written, so take them from `ends` to work out a probability.
    """

    low: Array
    high: Array
    counts: Array
    holds_low: Array
    holds_high: Array
    gap: float = 0.0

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

        In continuous data an exact value keeps its equal ends, and enters a likelihood by its density.
        """
        if not discrete:
            return self._boundaries
        return (
            np.where(self.holds_low, np.nextafter(self.low, -np.inf), self.low),
            np.where(self.holds_high | np.isinf(self.high), self.high, np.nextafter(self.high, -np.inf)),
        )

    @cached_property
    def _boundaries(self) -> tuple[Array, Array]:
        """Measured values in 10-19 were rounded from 9.5 to 19.5. Amounts that start at 0 stay above it."""
        if not self.gap:
            return self.low, self.high
        half = ~self.exact * self.gap / 2
        above = self.low + np.where(self.holds_low, -half, half)
        up_to = self.high + np.where(self.holds_high, half, -half)
        # Classes must meet exactly, which 1.4 + 0.05 and 1.5 − 0.05 do not.
        above, up_to = (np.array([float(f"{end:.15g}") for end in ends]) for ends in (above, up_to))
        above, up_to = np.where(self.exact, self.low, above), np.where(self.exact, self.high, up_to)
        return (np.maximum(above, 0) if self.low.min() == 0 else above), up_to

    def where(self, rows: Array | slice) -> "Observations":
        ends = (self.low, self.high, self.counts, self.holds_low, self.holds_high)
        low, high, counts, holds_low, holds_high = (each[rows] for each in ends)
        return Observations(low, high, counts, holds_low, holds_high, self.gap)

    @cached_property
    def seen(self) -> "Observations":
        """Without the classes in which nothing fell."""
        return self if self.counts.all() else self.where(self.counts > 0)

    @property
    def texts(self) -> list[str]:
        ends = (self.low, self.high, self.holds_low, self.holds_high)
        return list(map(_text, *(each.tolist() for each in ends)))

    def rounded(self, step: float) -> "Observations":
        """With each exact value widened to all that rounds to it."""
        half = self.exact * step / 2
        return replace(self, low=self.low - half, high=self.high + half)


def _text(low: float, high: float, holds_low: bool, holds_high: bool) -> str:
    if low == high:
        return exact(low)
    if high == np.inf:
        return f"{'>=' if holds_low else '>'}{exact(low)}"
    if low == -np.inf:
        return f"{'<=' if holds_high else '<'}{exact(high)}"
    return f"{'[' if holds_low else '('}{exact(low)}, {exact(high)}{']' if holds_high else ')'}"
