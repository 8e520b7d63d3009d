"""Histograms, with the true density or mass function over them."""

from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from rvg_tui.analysis.binning import count_in_bins
from rvg_tui.analysis.marginal_sample import MarginalSample
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.formats import percent
from rvg_tui.charts.axis_limits import HeldLimits, shows_well, top_for, wanted_range, widen_range
from rvg_tui.charts.bins import Binning, Bins, known_range
from rvg_tui.charts.cells import columns_beside, margin_for
from rvg_tui.charts.chart import Axis, Bars, CanvasSize, Chart, Range
from rvg_tui.charts.densities import TrueHeights, true_heights
from rvg_tui.charts.overlays import NO_OVERLAYS, NO_THEORY, Layer, Overlays
from rvg_tui.charts.picture import Colour

if TYPE_CHECKING:
    from rvg_tui.formulas.events import Event

# A growing histogram starts with room for this many in a bin, so that its axis does not jump at once.
_FIRST_COUNTS = 8
_USUAL_MARGIN = 5  # columns, for a label such as 0.4
_FIGURE_SLICES = 2000
# The axis makes room for a pin up to this many times the tallest bar. More would flatten the sample.
_TALLEST_PIN = 3
_TAIL_TOLERANCE = 1e-9  # rounding in an estimated CDF must not read as data off the chart


@dataclass(frozen=True)
class HistogramSpec:
    """What one histogram shows: a sample, and how to draw it."""

    sample: MarginalSample
    bin_count: int | None = None
    _: KW_ONLY
    # The names of the bars, of the x axis, and of the law's curve where the usual one would not say enough.
    name: str = "sample"
    label: str = "value"
    curve: str = ""
    colour: Colour = Colour.SAMPLE
    # The bars in an event are shaded, and those outside its condition fade.
    event: "Event | None" = None
    others: Overlays = NO_OVERLAYS
    # The last value of a sample that is still growing. Heights are then counts.
    newest: float | None = None
    # Another sample whose range and bins it takes, and one whose bars must fit the same scale.
    binned_as: MarginalSample | None = None
    compared_with: MarginalSample | None = None

    def chart(self, size: CanvasSize | None = None, held: HeldLimits | None = None) -> Chart:
        """With no `size`, the bins are those of the JSON. With `held`, the axes stay while they can."""
        margin, others, count = self.binned_as or self.sample, self.others, self.bin_count
        layers, growing = others.layers(margin.law, size), self.newest is not None
        wanted, left_out = wanted_range(margin, layers)
        start, end = known_range(margin)
        if max(wanted[0], start) < min(wanted[1], end):  # empty room past a limit would read as no data there
            wanted = max(wanted[0], start), min(wanted[1], end)
        shown = [layer for layer in layers if layer not in left_out]
        drawn_from = others.own.law if others.own else margin.law
        binning = Binning(margin, drawn_from, count, bool(others.pins or others.own))
        quantity = "count" if growing else "probability" if binning.discrete else "density"
        before = held if held and size and (held.given or held.width == size[0]) else HeldLimits()
        y_margin = before.margin or _USUAL_MARGIN
        # On a canvas the bins depend on the room that the y labels leave, and the labels depend on the bins.
        while True:
            columns = columns_beside(y_margin, size[0]) if size else 0
            ends = _x_range(binning, columns, wanted, before.range, shown) if size else wanted
            bins = binning.for_canvas(*ends, columns) if size else binning.for_figure(*ends)
            bins = _as_counts(bins, self.sample.size) if growing else bins
            heights = _heights(self.sample, bins)
            curves = {layer: true_heights(layer, bins) for layer in shown}
            tallest = self._tallest(margin, bins, heights, curves)
            y = Axis(0, top_for(tallest, held and before), quantity, integer=growing)
            if not size or margin_for(y, size[1]) <= y_margin:
                break
            y_margin = margin_for(y, size[1])
        if held and size:
            held.range, held.top, held.margin, held.width = ends, y.high, y_margin, size[0]
        lines = [
            replace(line, label=layer.label_on(bins.axis, peak > y.high) or self.curve or line.label)
            for layer, (line, peak) in curves.items()
        ]
        merged = count and count > len(heights) >= columns - 1 > 0
        return Chart(
            replace(bins.axis, label=self.label),
            y,
            [*self._bars(bins, heights), *lines, *(layer.legend_entry() for layer in left_out)],
            note=f"{len(heights)} bins fit" if merged else "" if margin.law.known else NO_THEORY,
            hint=others.hint,
            off_chart=_off_chart(self.sample, bins),
        )

    def _tallest(
        self, margin: MarginalSample, bins: Bins, heights: Array, curves: dict[Layer, TrueHeights]
    ) -> float:
        peaks = [heights.max(), 0 if self.newest is None else min(margin.size, _FIRST_COUNTS)]
        for layer, (_, peak) in curves.items():
            if layer.sets_limits:
                peaks.append(2 * peaks[0] if layer.pinned and peak > _TALLEST_PIN * peaks[0] else peak)
        if self.compared_with:
            peaks.append(_heights(self.compared_with, bins).max())
        return float(max(peaks) or bins.factors.max())

    def _bars(self, bins: Bins, heights: Array) -> list[Bars]:
        def select(chosen: Array, colour: Colour, label: str = "") -> Bars:
            return Bars(bins.left[chosen], bins.right[chosen], heights[chosen], colour, label)

        def shade(holds: Callable[[Array], Array], colour: Colour, label: str) -> Bars:
            if bins.values is not None:
                return select(holds(bins.values), colour, label)
            return Bars(*_parts_where(holds, bins, heights), colour, label)

        # A canvas gives a column on the edge of two bins to the later one, which must not be an empty one.
        drawn = heights > 0 if bins.axis.cells else np.full(len(heights), True)
        bars = [select(drawn, self.colour, self.name)]
        if self.newest is not None:
            bars.append(select(count_in_bins(np.array([self.newest]), bins.edges).counts > 0, Colour.MARK))
        if not (event := self.event):
            return bars
        if given := event.condition:
            bars = [select(drawn, Colour.BAND), shade(given.holds, self.colour, f"given {given.text}")]

        def holds(x: Array) -> Array:
            return event.region.holds(x) & (given.holds(x) if given else True)

        return [*bars, shade(holds, Colour.MARK, event.region.text)]


def growing_chart(margin: MarginalSample, values: Array, size: CanvasSize | None = None) -> Chart:
    """The first `values` of a sample, counted on the whole sample's range, with the last one marked."""
    coarse = not margin.layout.grain and margin.layout.categories is None
    count = min(16, max(size[0] // 3, 4)) if size and coarse else None
    so_far, last = MarginalSample(values, margin.law), float(values[-1])
    histogram = HistogramSpec(so_far, count, name="so far", curve="expected", newest=last, binned_as=margin)
    return histogram.chart(size)


def compared_charts(
    ours: MarginalSample, theirs: MarginalSample, size: CanvasSize | None = None, bins: int | None = None
) -> list[Chart]:
    left = HistogramSpec(ours, bins, name="ours", compared_with=theirs)
    right = HistogramSpec(
        theirs, bins, name="SciPy's", colour=Colour.MARK, binned_as=ours, compared_with=ours
    )
    return [left.chart(size), right.chart(size)]


def _x_range(
    binning: Binning, columns: int, wanted: Range, held: Range | None, layers: Sequence[Layer]
) -> Range:
    if held and shows_well(held, wanted, binning.margin, layers):
        return held
    ends = widen_range(held, wanted, binning.discrete) if held else wanted
    return binning.adjust_range(*ends, columns, [layer.curve.law for layer in layers])


def _as_counts(bins: Bins, size: int) -> Bins:
    width = 1 if bins.values is not None else float(np.median(np.diff(bins.edges)))
    return replace(bins, factors=np.full(len(bins.factors), size), unit=size * width)


def _totals(sample: MarginalSample, edges: Array) -> Array:
    """The fraction before each edge. Each bin holds its left edge, and the last holds its right edge too."""
    return sample.ecdf(np.append(np.nextafter(edges[:-1], -np.inf), edges[-1]))


def _heights(sample: MarginalSample, bins: Bins) -> Array:
    return np.diff(_totals(sample, bins.edges)) * bins.factors


def _parts_where(holds: Callable[[Array], Array], bins: Bins, heights: Array) -> tuple[Array, Array, Array]:
    """The sides and heights of the parts of adjoining bars where a condition holds, to the nearest column."""
    axis = bins.axis
    slices = axis.cells or _FIGURE_SLICES
    x, sides = axis.midpoints(slices), np.linspace(axis.low, axis.high, slices + 1)
    tops = np.append(heights, 0)[np.searchsorted(bins.edges, x, side="right") - 1]
    tops = tops * holds(np.rint(x) if axis.integer else x)
    changes = np.flatnonzero(np.diff(tops, prepend=0, append=0))
    starts, stops = changes[:-1], changes[1:]
    shaded = tops[starts] > 0
    return sides[starts[shaded]], sides[stops[shaded]], tops[starts[shaded]]


def _off_chart(sample: MarginalSample, bins: Bins) -> tuple[str, str]:
    first, last = _totals(sample, bins.edges)[[0, -1]].tolist()
    if sample.censored:  # these are estimates, and not counts
        below, above = (percent(rest) * (rest > _TAIL_TOLERANCE) for rest in (first, 1 - last))
    else:
        below, above = (f"{n:,}" * bool(n) for n in (round(rest * sample.size) for rest in (first, 1 - last)))
    crowded = 0 < bins.axis.cells < len(f"← {below} off chart  {above} off chart →")
    word = "more" if crowded else "off chart"
    return below and f"← {below} {word}", above and f"{above} {word} →"
