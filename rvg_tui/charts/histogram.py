"""Histograms, with the true density or mass function over them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from rvg_tui.analysis.binning import count_in_bins
from rvg_tui.analysis.marginal_sample import MarginalSample
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.formats import percent
from rvg_tui.charts.axis_limits import (
    HeldLimits,
    shows_well,
    top_for,
    wanted_range,
    widen_range,
)
from rvg_tui.charts.bins import Binning, Bins, known_range
from rvg_tui.charts.cells import columns_beside, margin_for
from rvg_tui.charts.chart import Axis, Bars, CanvasSize, Chart, Range, Series
from rvg_tui.charts.densities import TrueHeights, true_heights
from rvg_tui.charts.overlays import NO_THEORY, Layer, Overlays
from rvg_tui.charts.picture import Colour

# A growing histogram starts with room for this many in a bin, so that its axis does not jump at once.
_FIRST_COUNTS = 8
_USUAL_MARGIN = 5  # columns, for a label such as 0.4
_FIGURE_SLICES = 2000
# The axis makes room for a pin up to this many times the tallest bar. More would flatten the sample.
_TALLEST_PIN = 3


class Shading(NamedTuple):
    """The values that `holds` accepts are shaded, and the legend calls them `name`.

    With a condition, the values that are not `given` fade.
    """

    holds: Callable[[Array], Array]
    name: str
    given: "Shading | None" = None


@dataclass(frozen=True)
class _HistogramSpec:
    """What one histogram shows: a sample, and how to draw it."""

    sample: MarginalSample
    name: str = "sample"
    colour: Colour = Colour.SAMPLE
    # A name for the law's curve, where the usual one would not say enough.
    curve: str = ""
    shading: Shading | None = None
    others: Overlays = field(default_factory=Overlays)
    # The last value of a sample that is still growing. Heights are then counts.
    newest: float | None = None
    # A sample whose bars must fit the same scale.
    compared_with: MarginalSample | None = None


def histogram_chart(
    margin: MarginalSample,
    size: CanvasSize | None = None,
    bins: int | None = None,
    shading: Shading | None = None,
    name: str = "sample",
    curve: str = "",
    others: Overlays | None = None,
    held: HeldLimits | None = None,
) -> Chart:
    """With no `size`, the bins are those of the JSON. With `held`, the axes stay for as long as they can."""
    spec = _HistogramSpec(margin, name, Colour.SAMPLE, curve, shading, others or Overlays())
    return _chart(margin, spec, size, bins, held)


def growing_chart(margin: MarginalSample, values: Array, size: CanvasSize | None = None) -> Chart:
    """The first `values` of a sample, counted on the whole sample's range, with the last one marked."""
    so_far = MarginalSample(values, margin.law)
    spec = _HistogramSpec(so_far, "so far", curve="expected", newest=float(values[-1]))
    coarse = size and not margin.layout.grain and margin.layout.categories is None
    return _chart(margin, spec, size, min(16, max(size[0] // 3, 4)) if size and coarse else None)


def compared_charts(
    ours: MarginalSample, theirs: MarginalSample, size: CanvasSize | None = None, bins: int | None = None
) -> tuple[Chart, Chart]:
    left = _HistogramSpec(ours, "ours", compared_with=theirs)
    right = _HistogramSpec(theirs, "SciPy's", Colour.MARK, compared_with=ours)
    return _chart(ours, left, size, bins), _chart(ours, right, size, bins)


def _chart(
    margin: MarginalSample,
    spec: _HistogramSpec,
    size: CanvasSize | None,
    count: int | None,
    held: HeldLimits | None = None,
) -> Chart:
    others, layers = spec.others, spec.others.layers(margin.law, size)
    wanted, left_out = wanted_range(margin, layers)
    start, end = known_range(margin)
    if max(wanted[0], start) < min(wanted[1], end):  # empty room past a limit would read as no data there
        wanted = max(wanted[0], start), min(wanted[1], end)
    shown = [layer for layer in layers if layer not in left_out]
    binning = Binning(
        margin, others.own.law if others.own else margin.law, count, bool(others.pins or others.own)
    )
    before = held if held and size and (held.given or held.width == size[0]) else HeldLimits()
    y_margin = before.margin or _USUAL_MARGIN
    # On a canvas the bins depend on the room that the y labels leave, and the labels depend on the bins.
    while True:
        columns = columns_beside(y_margin, size[0]) if size else 0
        ends = _x_range(binning, columns, wanted, before.range, shown) if size else wanted
        bins = binning.for_canvas(*ends, columns) if size else binning.for_figure(*ends)
        if spec.newest is not None:
            bins = _as_counts(bins, spec.sample.size)
        heights, curves = _heights(spec.sample, bins), [true_heights(layer, bins) for layer in shown]
        tallest = _tallest(spec, margin, bins, heights, list(zip(shown, curves, strict=True)))
        quantity = "count" if spec.newest is not None else "probability" if binning.discrete else "density"
        y = Axis(0, top_for(tallest, held and before), quantity, integer=spec.newest is not None)
        if not size or margin_for(y, size[1]) <= y_margin:
            break
        y_margin = margin_for(y, size[1])
    if held and size:
        held.range, held.top, held.margin, held.width = ends, y.high, y_margin, size[0]
    series: list[Series] = [*_bars(spec, bins, heights)]
    for layer, (line, peak) in zip(shown, curves, strict=True):
        series.append(
            replace(line, label=layer.label_on(bins.axis, peak > y.high) or spec.curve or line.label)
        )
    merged = count and count > len(heights) >= columns - 1 > 0
    return Chart(
        replace(bins.axis, label="value"),
        y,
        [*series, *(layer.legend_entry() for layer in left_out)],
        note=f"{len(heights)} bins fit" if merged else "" if margin.law.known else NO_THEORY,
        hint=others.hint,
        off_chart=_off_chart(spec.sample, bins),
    )


def _x_range(
    binning: Binning, columns: int, wanted: Range, held: Range | None, layers: Sequence[Layer]
) -> Range:
    laws = [layer.curve.law for layer in layers if layer.sets_limits]
    if held and shows_well(held, wanted, binning.margin, laws):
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


def _tallest(
    spec: _HistogramSpec,
    margin: MarginalSample,
    bins: Bins,
    heights: Array,
    curves: Sequence[tuple[Layer, TrueHeights]],
) -> float:
    peaks = [heights.max(), 0 if spec.newest is None else min(margin.size, _FIRST_COUNTS)]
    for layer, (_, peak) in curves:
        if layer.sets_limits:
            peaks.append(2 * peaks[0] if layer.pinned and peak > _TALLEST_PIN * peaks[0] else peak)
    if spec.compared_with:
        peaks.append(_heights(spec.compared_with, bins).max())
    return float(max(peaks) or bins.factors.max())


def _bars(spec: _HistogramSpec, bins: Bins, heights: Array) -> list[Bars]:
    def select(chosen: Array, colour: Colour, label: str = "") -> Bars:
        return Bars(bins.left[chosen], bins.right[chosen], heights[chosen], colour, label)

    def shade(holds: Callable[[Array], Array], colour: Colour, label: str) -> Bars:
        if bins.values is not None:
            return select(holds(bins.values), colour, label)
        return Bars(*_parts_where(holds, bins, heights), colour, label)

    # A canvas gives a column on the edge of two bins to the later one, which must not be an empty one.
    drawn = heights > 0 if bins.axis.cells else np.full(len(heights), True)
    bars = [select(drawn, spec.colour, spec.name)]
    if spec.newest is not None:
        bars.append(select(count_in_bins(np.array([spec.newest]), bins.edges).counts > 0, Colour.MARK))
    if shading := spec.shading:
        given = shading.given
        if given:
            bars = [select(drawn, Colour.BAND), shade(given.holds, spec.colour, f"given {given.name}")]
        bars.append(
            shade(lambda x: shading.holds(x) & (given.holds(x) if given else True), Colour.MARK, shading.name)
        )
    return bars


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
        below, above = (percent(rest) * (rest > 1e-9) for rest in (first, 1 - last))
    else:
        below, above = (f"{n:,}" * bool(n) for n in (round(rest * sample.size) for rest in (first, 1 - last)))
    crowded = 0 < bins.axis.cells < len(f"← {below} off chart  {above} off chart →")
    word = "more" if crowded else "off chart"
    return below and f"← {below} {word}", above and f"{above} {word} →"
