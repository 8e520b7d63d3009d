"""The distributions drawn over a sample: the one that is tested, and any others beside it."""

from collections.abc import Container, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rvg_tui.analysis.binning import bin_probabilities
from rvg_tui.analysis.summary import KeyQuantiles, key_quantiles
from rvg_tui.basics.arrays import Array
from rvg_tui.charts.columns import Grid, Range, bar_width
from rvg_tui.charts.picture import Colour, Picture, Span, shorten, spread, width_of
from rvg_tui.charts.plot import BOLD_LINE, LINE, POINT, Key, Plot, key_spans
from rvg_tui.distributions.model import Model
from rvg_tui.laws.law import Law

# Each pin has a symbol too, so that they can be told apart without colour.
_PIN_PENS = ((Colour.PIN_1, "◆"), (Colour.PIN_2, "▲"), (Colour.PIN_3, "×"))
MOST_PINS = len(_PIN_PENS)
_LEAST_CHART_ROWS, _ROOMY = 6, 20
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
    def marks(self) -> KeyQuantiles:
        return key_quantiles(self.law)

    def share_in(self, low: float, high: float) -> float:
        return float(np.diff(self.law.cdf(np.array([np.nextafter(low, -np.inf), high])))[0])

    def body(self, spreads: float) -> Range:
        """A range that shows the law, without what lies so many interquartile ranges past its quartiles."""
        marks = self.marks
        reach = spreads * (marks.q3 - marks.q1) or np.inf
        low, high = max(marks.least, marks.q1 - reach), min(marks.most, marks.q3 + reach)
        least, most = self.law.support
        close = (high - low) / 8
        return least if low - least < close else low, most if most - high < close else high


@dataclass(frozen=True)
class Layer:
    """A law with its pen. Only those that are `needed` have a say in the axes."""

    curve: OverlayCurve
    ink: Colour
    symbol: str
    needed: bool = True
    bold: bool = False

    @property
    def main(self) -> bool:
        return self.ink == Colour.THEORY

    @property
    def pinned(self) -> bool:
        return (self.ink, self.symbol) in _PIN_PENS

    def key(self, dotted: bool, name: str) -> Key:
        line = BOLD_LINE if self.bold else LINE[0] + self.symbol if self.pinned else LINE
        return self.symbol if dotted else line, name, self.ink


@dataclass(frozen=True)
class Overlays:
    """`own` is the law that a sample was drawn from, when it is `tested` against another."""

    pins: Sequence[OverlayCurve] = ()
    ghost: OverlayCurve | None = None
    own: OverlayCurve | None = None
    tested: OverlayCurve | None = None
    # The keys that clear the ghost and the pins, for the legend if it has room.
    refit: str = ""
    unpin: str = ""

    @classmethod
    def of(cls, drawn: Model, against: Model | None, pins: Iterable[Model] = ()) -> "Overlays":
        curves = [OverlayCurve.of(pin) for pin in pins]
        if against is None or drawn.shape:
            return cls(curves)
        return cls(curves, own=OverlayCurve.of(drawn), tested=OverlayCurve.of(against))

    def layers(self, law: Law, height: int = 0) -> list[Layer]:
        """In order of importance, without the laws that have no theory."""
        # On a small chart a bold line would cover the differences that other laws are there to show.
        bold = height >= _ROOMY or not (self.own or self.pins)
        layers = [Layer(self.tested or OverlayCurve(law, ""), Colour.THEORY, POINT, bold=bold)]
        if self.own:
            layers.append(Layer(self.own, Colour.TEXT, "•"))
        layers += [Layer(pin, *pen) for pin, pen in zip(self.pins, _PIN_PENS, strict=False)]
        # A third set of symbols would crowd the bars.
        if self.ghost and not (self.pins and self.ghost.law.discrete):
            layers.append(Layer(self.ghost, Colour.GHOST, "─", needed=False))
        return [layer for layer in layers if layer.curve.law.known]

    def short_keys(self, layers: Sequence[Layer], main: str, dotted: Container[Layer] = ()) -> list[Key]:
        """The keys that share the legend's first row."""
        return [
            layer.key(layer in dotted, main if layer.main else "drawn from" if layer.needed else "before")
            for layer in layers
            if not self._named(layer)
        ]

    def long_keys(
        self,
        layers: Sequence[Layer],
        left_out: Container[Layer],
        cut: Container[Layer],
        dotted: Container[Layer] = (),
    ) -> list[Key]:
        """The keys that name a law with its parameters."""
        keys = []
        for layer in filter(self._named, layers):
            where = "off chart: " if layer in left_out else "partly off: " if layer in cut else ""
            lead = "against " if layer.main else where
            keys.append(layer.key(layer in dotted, lead + layer.curve.name))
        return keys

    def _named(self, layer: Layer) -> bool:
        return layer.pinned or layer.curve is self.tested


@dataclass(frozen=True)
class Trace:
    """A law at the heights of a histogram. `peak` is as high as the chart must reach to show it."""

    x: Array
    y: Array
    kind: str
    peak: float
    dotted: bool = False


def trace_of(law: Law, grid: Grid) -> Trace:
    with np.errstate(all="ignore"):
        expected = np.nan_to_num(bin_probabilities(law, grid.edges)) * grid.factors
        if grid.values is not None and grid.places is not None and (law.discrete or grid.slots):
            x, y = (grid.places, expected) if grid.slots else _masses(law, grid, expected)
            return Trace(x[y > 0], y[y > 0], "probability", y.max(initial=0), dotted=True)
        x = grid.scale.across(2 * len(grid.bin_of_column))
        unit = float(grid.factors[0] * (grid.edges[1] - grid.edges[0])) if grid.values is None else 1
        if law.whole and grid.edges[1] - grid.edges[0] > 1 and grid.scale.whole:
            return Trace(grid.edges[:-1] + np.diff(grid.edges) / 2, expected, "probability", expected.max())
        if law.whole and (points := _points(law, grid)) is not None:
            y = np.nan_to_num(law.density(points)) * unit
            return Trace(points[y > 0], y[y > 0], "probability", y.max(initial=0), dotted=True)
        if not (law.discrete or law.has_atoms or law.unresolved):
            y = np.where(law.possible(x), law.density(x) * unit, np.nan)
            tallest = y[np.isfinite(y)].max(initial=0)
            if tallest >= expected.max() / 2 or _has_pole(law):  # or else a spike falls between the dots
                return Trace(x, y, "density", min(tallest, expected.max() * (1.2 if _has_pole(law) else 4)))
        # No density can show a point mass, so each bin's probability stands in.
        bins = np.searchsorted(grid.edges, x, side="right") - 1
        return Trace(x, np.append(expected, np.nan)[bins], "expected", expected.max())


def _points(law: Law, grid: Grid) -> Array | None:
    """A discrete law's values on the chart, if each can have a column."""
    low, high = max(grid.scale.low, law.support[0]), min(grid.scale.high, law.support[1])
    return law.points(low, high, len(grid.bin_of_column)) if low <= high else np.empty(0)


def _masses(law: Law, grid: Grid, expected: Array) -> tuple[Array, Array]:
    """A law's own values, which need not be those of the bars."""
    assert grid.places is not None
    points = _points(law, grid)
    if points is None:
        return grid.places, expected
    return points, np.nan_to_num(law.density(points)) * grid.factors[0]


def _has_pole(law: Law) -> bool:
    ends = np.array([end for end in law.support if np.isfinite(end)])
    return len(ends) > 0 and not np.isfinite(law.density(ends)).all()


def draw(plot: Plot, layers: Sequence[Layer], traces: Sequence[Trace], pitch: float = 0) -> None:
    """The main law has first choice of place for its dots. Lines that run together take cells in turn."""
    # On the floor, lines would only hide each other and pass for data in the tails.
    floor = plot.y.low + (plot.y.high - plot.y.low) / (8 * plot.rows)
    pairs = list(zip(layers, traces, strict=True))
    for layer, trace in reversed(pairs):
        if not trace.dotted:
            whole = layer.main and trace.kind == "cdf"
            y = trace.y if whole else np.where(trace.y > floor, trace.y, np.nan)
            plot.line(trace.x, y, layer.ink, bold=layer.bold, shares=layer.needed)
    # A symbol stays within its bar. In the gap it would stand for a value between two.
    leeway = (-1, 1, -2, 2)[: bar_width(pitch) - 1] if pitch else (1, -1)
    for layer, trace in pairs:
        if trace.dotted:
            # A symbol stands half a row up at least, which would overstate a thin tail and hide its bars.
            shown = trace.y > 3 * floor
            if layer.main:
                plot.dots(trace.x[~shown], trace.y[~shown], layer.ink)
            symbol = "•" if layer.main and 0 < pitch < 1.99 else layer.symbol
            plot.marks(trace.x[shown], trace.y[shown], layer.ink, symbol, leeway * layer.needed, layer.needed)
        elif layer.pinned and (seen := (trace.y > floor) & (trace.y < plot.y.high)).any():
            # On a CDF, which has no peak, the symbol goes half-way up.
            level = np.abs(trace.y - 0.5) if trace.kind == "cdf" else -trace.y
            at = np.flatnonzero(seen)[[level[seen].argmin()]]
            plot.marks(trace.x[at], trace.y[at], layer.ink, layer.symbol, (1, -1))


def key_rows(keys: Sequence[Key], width: int, height: int, indent: int, hint: str) -> Picture:
    """The keys with long names, as many to a row as fit. They leave a chart of this height its least room."""
    rows: Picture = []
    for sign, name, ink in keys:
        spans = key_spans((sign, shorten(name, width - len(sign) - 1), ink))
        spans[-1] = spans[-1]._replace(text=spans[-1].text.rstrip())
        if rows and width_of(rows[-1] + spans) + 2 <= width:
            rows[-1] += [Span("  "), *spans]
        else:
            rows.append(spans)
    indent = min(indent, width - max(map(width_of, rows), default=0))
    rows = [[Span(" " * indent), *row] for row in rows[: max(height - _LEAST_CHART_ROWS, 0)]]
    if rows and width_of(rows[-1]) + len(hint) + 2 <= width:
        rows[-1] = spread(rows[-1], [Span(hint, Colour.FAINT)], width)
    return rows
