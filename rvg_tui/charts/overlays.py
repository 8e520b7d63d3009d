"""The distributions drawn over a sample: the one that is tested, and any others beside it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rvg_tui.analysis.summary import KeyQuantiles, key_quantiles
from rvg_tui.charts.chart import Axis, CanvasSize, Curve, Range
from rvg_tui.charts.picture import Colour
from rvg_tui.distributions.model import Model
from rvg_tui.laws.law import Law

# Each pin has a marker too, so that they can be told apart without colour.
_PIN_MARKERS = {Colour.PIN_1: "◆", Colour.PIN_2: "▲", Colour.PIN_3: "×"}
MOST_PINS = len(_PIN_MARKERS)
# The legend says that a curve is off the chart, or partly off, with less than this much of it in view.
HARDLY_IN_VIEW, _MOSTLY_IN_VIEW = 0.01, 0.8
_TALL = 20  # rows
NO_THEORY = "no exact distribution"


@dataclass(frozen=True, eq=False)
class OverlayCurve:
    law: Law
    name: str
    expression: str = ""

    @classmethod
    def of(cls, model: Model) -> "OverlayCurve":
        return cls(model.law, model.title, model.expression)

    @cached_property
    def quantiles(self) -> KeyQuantiles:
        return key_quantiles(self.law)

    def probability_in(self, low: float, high: float) -> float:
        return float(np.diff(self.law.cdf(np.array([np.nextafter(low, -np.inf), high])))[0])

    def central_range(self, spreads: float) -> Range:
        """A range that shows the law, without what lies so many interquartile ranges past its quartiles."""
        key = self.quantiles
        reach = spreads * (key.q3 - key.q1) or np.inf
        low, high = max(key.least, key.q1 - reach), min(key.most, key.q3 + reach)
        least, most = self.law.support
        close = (high - low) / 8
        return least if low - least < close else low, most if most - high < close else high


@dataclass(frozen=True)
class Layer:
    """A law with its style. One with no `label` is named by the chart, as "density" or "true"."""

    curve: OverlayCurve
    colour: Colour
    label: str = ""
    bold: bool = False

    @property
    def marker(self) -> str:
        return _PIN_MARKERS.get(self.colour, "")

    @property
    def pinned(self) -> bool:
        return self.colour in _PIN_MARKERS

    @property
    def sets_limits(self) -> bool:
        return self.colour != Colour.PREVIOUS

    def label_on(self, axis: Axis, too_tall: bool = False) -> str:
        """Its label, which says so where the chart does not show it whole."""
        if axis.names is not None or (self.sets_limits and not self.pinned):
            return self.label
        seen = self.curve.probability_in(axis.low, axis.high)
        if seen < HARDLY_IN_VIEW:
            return f"off chart: {self.label}"
        partly = self.pinned and (too_tall or seen < _MOSTLY_IN_VIEW)
        return f"partly off: {self.label}" if partly else self.label

    def legend_entry(self) -> Curve:
        """All that is drawn of a pin that cannot share the axes."""
        return Curve([], [], self.colour, f"off chart: {self.label}", marker=self.marker)


@dataclass(frozen=True)
class Overlays:
    """`own` is the law that a sample was drawn from, when it is `tested` against another."""

    pins: Sequence[OverlayCurve] = ()
    # The curve that a sweep began with.
    previous: OverlayCurve | None = None
    own: OverlayCurve | None = None
    tested: OverlayCurve | None = None
    # The keys that clear the previous curve and the pins, for the legend if it has room.
    hint: str = ""

    @classmethod
    def of(cls, drawn: Model, against: Model | None) -> "Overlays":
        if against is None or drawn.shape:
            return cls()
        return cls(own=OverlayCurve.of(drawn), tested=OverlayCurve.of(against))

    def layers(self, law: Law, size: CanvasSize | None = None) -> list[Layer]:
        """In the legend's order, without the laws that are not known exactly."""
        # On a small chart a bold line would cover the differences that other laws are there to show.
        bold = size is None or size[1] >= _TALL or not (self.own or self.pins)
        label = f"against {self.tested.name}" if self.tested else ""
        layers = [Layer(self.tested or OverlayCurve(law, ""), Colour.THEORY, label, bold)]
        if self.own:
            layers.append(Layer(self.own, Colour.TEXT, "drawn from"))
        # A third set of marks would crowd the bars.
        if self.previous and not (self.pins and self.previous.law.discrete):
            layers.append(Layer(self.previous, Colour.PREVIOUS, self.previous.name))
        layers += [Layer(pin, colour, pin.name) for pin, colour in zip(self.pins, _PIN_MARKERS, strict=False)]
        return [layer for layer in layers if layer.curve.law.known]


NO_OVERLAYS = Overlays()
