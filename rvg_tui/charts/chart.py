"""The description of a chart, in the data's own units. It can be drawn in cells or as a figure."""

import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.charts.picture import Colour

Numbers = Array | Sequence[float]
Range = tuple[float, float]
# A canvas's width and height in cells, legend and axes included. A chart for a figure has none.
CanvasSize = tuple[int, int]


@dataclass(frozen=True)
class Axis:
    """A linear axis. In cells its limits may widen a little, to space its ticks evenly."""

    low: float
    high: float
    label: str = ""
    _: KW_ONLY
    integer: bool = False
    # Tick labels for the positions 0, 1, 2, …, in place of numbers.
    names: tuple[str, ...] | None = None
    # The part that gets ticks, where the rest is only padding.
    ticked: Range = (-math.inf, math.inf)
    # A length that should take a whole number of cells, such as a bar's width.
    unit: float = 0
    # The number of cells that the limits are already fitted to, if they are.
    cells: int = 0

    @classmethod
    def around(
        cls, low: float, high: float, label: str = "", *, margin: float = 0.0, integer: bool = False
    ) -> "Axis":
        """An axis that holds both ends, even if they are equal or infinite."""
        low, high = np.clip(np.nan_to_num([low, high]), -1e300, 1e300).tolist()
        pad = max(margin * (high - low), 0.5 * integer)
        if high - low < max(1e-290, 4 * math.ulp(high)):
            pad = max(0.5, 4 * math.ulp(high))
        return cls(low - pad, high + pad, label, integer=integer)

    def fraction(self, values: Numbers | float) -> Array:
        """0 at the low end and 1 at the high end."""
        with np.errstate(all="ignore"):
            return (np.asarray(values, dtype=float) - self.low) / (self.high - self.low)

    def midpoints(self, count: int) -> Array:
        """The middles of `count` equal parts."""
        return self.low + (self.high - self.low) * ((np.arange(count) + 0.5) / count)


@dataclass(frozen=True, eq=False)
class Bars:
    """Bars that rise from 0. To shade some, or parts of some, lay more bars of another colour over them."""

    left: Numbers
    right: Numbers
    heights: Numbers
    colour: Colour = Colour.SAMPLE
    label: str = ""


@dataclass(frozen=True, eq=False)
class Marks:
    """Probabilities, each a level line across its bar. Where several sets meet, `marker` tells them apart."""

    left: Numbers
    right: Numbers
    heights: Numbers
    colour: Colour = Colour.THEORY
    label: str = ""
    _: KW_ONLY
    marker: str = ""


@dataclass(frozen=True, eq=False)
class Curve:
    """Points joined in order, with a break at each NaN. `marker` tells it from others without colour."""

    x: Numbers
    y: Numbers
    colour: Colour = Colour.THEORY
    label: str = ""
    _: KW_ONLY
    bold: bool = False
    marker: str = ""


@dataclass(frozen=True, eq=False)
class Points:
    """`marker` is one of • ● × ◆ ▲ ▶ ▼ │, or nothing for the smallest dot."""

    x: Numbers
    y: Numbers
    colour: Colour = Colour.SAMPLE
    label: str = ""
    _: KW_ONLY
    marker: str = ""


@dataclass(frozen=True, eq=False)
class Rule:
    """A straight line across the whole chart at the height `at`, or up it if `vertical`."""

    at: float
    colour: Colour = Colour.THEORY
    label: str = ""
    _: KW_ONLY
    vertical: bool = False


@dataclass(frozen=True, eq=False)
class Band:
    """The shaded region between two curves."""

    x: Numbers
    lower: Numbers
    upper: Numbers
    colour: Colour = Colour.BAND
    label: str = ""


Series = Bars | Marks | Curve | Points | Rule | Band


@dataclass(frozen=True, eq=False)
class Chart:
    """Later series cover earlier ones, and those with a label make the legend.

    The axes' labels are for a figure: a screen has its own heading.
    """

    x: Axis
    y: Axis
    series: Sequence[Series]
    _: KW_ONLY
    # A few words beside the legend, a sentence below the chart, and the keys to press, if there is room.
    note: str = ""
    caption: str = ""
    hint: str = ""
    # What lies past the left and the right end, as in "← 12 off chart".
    off_chart: tuple[str, str] = ("", "")
    show_axes: bool = True
    # Whether a unit is as long on one axis as on the other, so that a circle is round.
    equal_aspect: bool = False
