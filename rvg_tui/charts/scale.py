"""An axis: its linear scale, and its ticks with their labels."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.formats import brief

Ticks = list[tuple[float, str]]

# When the ends of an axis agree to this many digits, labels count from a round origin between them.
_SHARED_DIGITS = 4
_NUMERAL = re.compile(r"[-\d.e]+")


@dataclass(frozen=True)
class Scale:
    low: float
    high: float
    whole: bool = False
    # Labels for the slots 0, 1, 2, …, in place of numbers.
    names: tuple[str, ...] | None = None
    # The part that gets labels, where the rest is only padding.
    labelled: tuple[float, float] = (-math.inf, math.inf)
    # Whether the start of that part gets a label, round or not.
    from_first: bool = False

    @classmethod
    def around(cls, low: float, high: float, margin: float = 0.0, whole: bool = False) -> "Scale":
        """A scale that holds both ends, even if they are equal or infinite."""
        low, high = np.clip(np.nan_to_num([low, high]), -1e300, 1e300).tolist()
        pad = max(margin * (high - low), 0.5 * whole)
        if high - low < max(1e-290, 4 * math.ulp(high)):
            pad = max(0.5, 4 * math.ulp(high))
        return cls(low - pad, high + pad, whole)

    def share(self, values: Array | float) -> Array:
        """0 at the low end and 1 at the high end."""
        with np.errstate(all="ignore"):
            return (np.asarray(values, dtype=float) - self.low) / (self.high - self.low)

    def across(self, count: int) -> Array:
        """The middles of `count` equal parts."""
        return self.low + (self.high - self.low) * ((np.arange(count) + 0.5) / count)

    @cached_property
    def origin(self) -> float:
        size = max(abs(self.low), abs(self.high))
        shared = _SHARED_DIGITS - 2 * (size >= 1e7)  # labels with exponents grow long sooner
        if self.names is not None or size <= 10**shared * (self.high - self.low):
            return 0
        middle = (self.low + self.high) / 2
        roundings = (float(f"{middle:.{digits}e}") for digits in range(17))
        return next(value for value in roundings if self.low <= value <= self.high)

    def note(self, name: str) -> str:
        """What must be said beside labels that count from an origin."""
        if not self.origin:
            return ""
        forms = [brief(abs(self.origin), 17), np.format_float_scientific(abs(self.origin), trim="-")]
        return f"{name} {'−' if self.origin > 0 else '+'} {min(forms, key=len).replace('e+', 'e')}"

    def ticks(self, cells: int, upright: bool = False) -> Ticks:
        """The finest round labels that leave room between them, as (share, label)."""
        best: Ticks = []
        longest_name = 3 if self.names and not self.numerals else math.inf  # a name can be cut short
        for step, ticks in self._candidates():
            apart = cells * step / (self.high - self.low)
            widest = min(max((len(label) for _, label in ticks), default=0), longest_name)
            roomy = max(widest + 3, cells / 14) if not self.whole else max(widest + 1.99, cells / 25)
            if len(best) > 1 and apart < (max(2, cells / 8) if upright else roomy):
                break
            best = ticks if len(ticks) <= cells else best
        return self._with_first(best, cells) if self.from_first and not upright else best

    @property
    def numerals(self) -> bool:
        """Whether the names are numbers, which would mislead if cut short."""
        return all(_NUMERAL.fullmatch(name) for name in self.names or ())

    def _with_first(self, ticks: Ticks, cells: int) -> Ticks:
        at, label = float(self.share(self.labelled[0])), self._label(self.labelled[0] - self.origin)
        clear = [tick for tick in ticks if (tick[0] - at) * cells >= (len(label) + len(tick[1])) / 2 + 1.99]
        return [(at, label), *clear]

    def _candidates(self) -> Iterator[tuple[float, Ticks]]:
        low, high = self.low - self.origin, self.high - self.origin
        first, last = max(low, self.labelled[0] - self.origin), min(high, self.labelled[1] - self.origin)
        coarsest = math.ceil(math.log10(high - low))
        for power in range(coarsest, coarsest - 3, -1):
            for lead in (5, 2, 1):
                step = lead * 10.0**power
                if self.whole and step < 1:
                    return
                multiples = range(math.ceil(first / step - 1e-9), math.floor(last / step + 1e-9) + 1)
                values = [multiple * step for multiple in multiples]
                yield step, [((value - low) / (high - low), self._label(value)) for value in values]

    def _label(self, value: float) -> str:
        if self.names is not None:
            return self.names[round(value)]
        text = brief(value, 7)
        short = np.format_float_scientific(float(text), trim="-", exp_digits=1).replace("e+", "e")
        return short if len(text) > 5 and len(short) < len(text) - 1 else text
