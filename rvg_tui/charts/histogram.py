"""Histograms, with the true density or mass function over them."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from rvg_tui.analysis.binning import count_in_bins
from rvg_tui.analysis.marginal_sample import MarginalSample
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.formats import percent
from rvg_tui.charts import overlays
from rvg_tui.charts.axis_limits import (
    LEAST_BESIDE_A_PIN,
    Held,
    cut_pins,
    shows_well,
    top_for,
    wanted_range,
    widened,
)
from rvg_tui.charts.columns import Binning, Grid, Range, known_range
from rvg_tui.charts.overlays import NO_THEORY, Layer, Overlays, Trace, key_rows, trace_of
from rvg_tui.charts.picture import Colour, Picture, beside
from rvg_tui.charts.plot import BAR, Plot, canvas_columns, canvas_rows, label_width
from rvg_tui.charts.scale import Scale
from rvg_tui.laws.law import Law

Shares = Callable[[Array], Array]
# A growing histogram starts with room for this many in a bin, so that its axis does not jump at once.
_FIRST_COUNTS = 8


class Shading(NamedTuple):
    """The values that `holds` accepts are shaded, and the legend calls them `name`.

    With a condition, the values that are not `given` fade.
    """

    holds: Callable[[Array], Array]
    name: str
    given: "Shading | None" = None


@dataclass(frozen=True)
class _Bars:
    """What one histogram shows: a sample's empirical CDF and size, and how to draw them."""

    ecdf: Shares
    size: int
    name: str = "sample"
    ink: Colour = Colour.SAMPLE
    # A name for the law's curve, where the usual one would not say enough.
    curve: str = ""
    shading: Shading | None = None
    others: Overlays = field(default_factory=Overlays)
    # The last value of a sample that is still growing. Heights are then counts.
    newest: float | None = None
    least_top: float = 0
    # A sample whose bars must fit the same scale.
    rival: Shares | None = None


@dataclass(frozen=True)
class _Fitted:
    grid: Grid
    heights: Array
    traces: list[Trace]
    y: Scale
    gutter: int


def histogram(
    margin: MarginalSample,
    width: int,
    height: int,
    bins: int | None = None,
    shading: Shading | None = None,
    name: str = "sample",
    curve: str = "",
    others: Overlays | None = None,
    held: Held | None = None,
) -> Picture:
    """With `held`, the axes stay as they last were for as long as the law shows well on them."""
    bars = _Bars(margin.ecdf, margin.size, name, Colour.SAMPLE, curve, shading, others or Overlays())
    return _draw(margin, bars, width, height, bins, held)


def growing_histogram(margin: MarginalSample, values: Array, width: int, height: int) -> Picture:
    """The first `values` of a sample, counted on the whole sample's range, with the last one marked."""
    so_far = MarginalSample(values, margin.law)
    bars = _Bars(so_far.ecdf, len(values), "so far", curve="expected", newest=float(values[-1]))
    bars = replace(bars, least_top=min(margin.size, _FIRST_COUNTS))
    coarse = not margin.layout.grain and margin.layout.categories is None
    return _draw(margin, bars, width, height, min(16, max(width // 3, 4)) if coarse else None)


def compared_histograms(
    ours: MarginalSample, theirs: MarginalSample, width: int, height: int, bins: int | None
) -> Picture:
    half = width // 2
    left = _Bars(ours.ecdf, ours.size, "ours", rival=theirs.ecdf)
    right = _Bars(theirs.ecdf, theirs.size, "SciPy's", Colour.MARK, rival=ours.ecdf)
    return beside(
        _draw(ours, left, half - 1, height, bins), _draw(ours, right, half - 1, height, bins), half + 1
    )


def _draw(
    margin: MarginalSample, bars: _Bars, width: int, height: int, bins: int | None, held: Held | None = None
) -> Picture:
    others = bars.others
    layers = others.layers(margin.law, height)
    wanted, left_out = wanted_range(margin, layers)
    start, end = known_range(margin)
    if max(wanted[0], start) < min(wanted[1], end):  # empty room past a limit would read as no data there
        wanted = max(wanted[0], start), min(wanted[1], end)
    shown = [layer for layer in layers if layer not in left_out]
    shared = bool(others.pins or others.own)
    binning = Binning(margin, others.own.law if others.own else margin.law, bins, shared)
    fitted = _fit(binning, bars, shown, wanted, width, height, held)
    grid = fitted.grid
    dotted = [layer for layer, trace in zip(shown, fitted.traces, strict=True) if trace.dotted]
    cut = cut_pins(shown, grid.scale)
    cut += [
        pin
        for pin, trace in zip(shown, fitted.traces, strict=True)
        if pin.pinned and trace.peak > fitted.y.high
    ]
    long_keys = key_rows(
        others.long_keys(layers, left_out, cut, dotted), width, height, fitted.gutter + 1, others.unpin
    )
    plot = Plot(grid.scale, fitted.y, width, height - len(long_keys), fitted.gutter)
    inks = _inks(bars, grid)
    plot.bars(
        np.append(fitted.heights, 0)[grid.bin_of_column], inks, None if grid.apart else grid.bin_of_column
    )
    overlays.draw(plot, shown, fitted.traces, grid.pitch)
    first, last = _totals(bars.ecdf, grid.edges)[[0, -1]]
    if margin.censored:  # these are estimates, and not counts
        _tell_of_the_rest(
            plot, *(percent(share) * (share > 1e-9) for share in (float(first), 1 - float(last)))
        )
    else:
        rest = round(first * bars.size), round((1 - last) * bars.size)
        _tell_of_the_rest(plot, *(f"{number:,}" * bool(number) for number in rest))
    merged = bins and bins > len(fitted.heights) >= plot.columns
    aside = f"{len(fitted.heights)} bins fit" if merged else "" if margin.law.known else NO_THEORY
    legend = [(BAR, bars.name, bars.ink)]
    if shading := bars.shading:
        legend = [(BAR, shading.name, Colour.MARK), *legend]
        if shading.given:
            legend[1] = BAR, f"given {shading.given.name}", bars.ink
    legend += others.short_keys(shown, bars.curve or (fitted.traces[0].kind if shown else ""), dotted)
    heading, *body = plot.picture(legend, aside, others.refit)
    return [heading, *long_keys, *body]


def _tell_of_the_rest(plot: Plot, below: str, above: str) -> None:
    word = "off chart" if len(f"← {below} off chart  {above} off chart →") <= plot.columns else "more"
    if below:
        plot.remark(f"← {below} {word}", at_right=False)
    if above:
        plot.remark(f"{above} {word} →", at_right=True)


def _fit(
    binning: Binning,
    bars: _Bars,
    layers: Sequence[Layer],
    wanted: Range,
    width: int,
    height: int,
    held: Held | None,
) -> _Fitted:
    before = replace(held) if held and held.width == width else Held()
    laws = [layer.curve.law for layer in layers if layer.needed]
    gutter = before.gutter or 3 + bool(held)
    # The bins depend on the room that the y labels leave, and the labels depend on the bins.
    while True:
        columns = canvas_columns(width, gutter)
        ends = _ends(binning, columns, wanted, before.range, laws, keep=gutter == before.gutter)
        grid = binning.grid(columns, *ends)
        factors = grid.factors if bars.newest is None else np.full(len(grid.factors), bars.size)
        heights = np.diff(_totals(bars.ecdf, grid.edges)) * factors
        traces = [trace_of(layer.curve.law, replace(grid, factors=factors)) for layer in layers]
        most_for_a_pin = heights.max() / LEAST_BESIDE_A_PIN  # or it would flatten the sample
        peaks = [
            min(trace.peak, most_for_a_pin) if layer.pinned else trace.peak
            for trace, layer in zip(traces, layers, strict=True)
            if layer.needed
        ]
        if bars.rival:
            peaks.append((np.diff(_totals(bars.rival, grid.edges)) * factors).max())
        tallest = float(max(heights.max(), *peaks, bars.least_top) or factors.max())
        top = top_for(tallest, held and before)
        if top != before.top and traces and not traces[0].dotted:
            top = _clear_of_tops(top, traces[0].peak, canvas_rows(height))
        y = Scale(0, top, whole=bars.newest is not None)
        # Long keys may take some rows yet, and fewer rows have other labels.
        needed = max(label_width(y, height - rows) for rows in range(len(layers) + 1))
        if needed <= gutter:
            break
        gutter = needed
    if held:
        held.range, held.top, held.gutter, held.width = ends, y.high, gutter, width
    return _Fitted(grid, heights, traces, y, gutter)


def _clear_of_tops(top: float, peak: float, rows: int) -> float:
    """A top near this one that puts the curve's level peak between two rows, where no bar can hide it."""
    row = math.floor(rows * peak / top + 0.3)
    return peak * rows / row if row >= 6 else top


def _ends(
    binning: Binning, columns: int, wanted: Range, held: Range | None, laws: Sequence[Law], keep: bool
) -> Range:
    fresh = binning.framed(columns, *wanted, laws)
    if held is None:
        return fresh
    apart = binning.grid(columns, *fresh).apart
    half_step = binning.layout.grain / 2
    both = widened((held[0] + half_step, held[1] - half_step), wanted, binning.discrete)
    candidates = [held] * (keep and shows_well(held, fresh, binning.margin, laws))
    candidates.append(binning.framed(columns, *both, laws))
    return next((ends for ends in candidates if not apart or binning.grid(columns, *ends).apart), fresh)


def _totals(ecdf: Shares, edges: Array) -> Array:
    """The share before each edge. Each bin holds its left edge, and the last holds its right edge too."""
    return ecdf(np.append(np.nextafter(edges[:-1], -np.inf), edges[-1]))


def _inks(bars: _Bars, grid: Grid) -> Array:
    if bars.newest is not None:
        holds = count_in_bins(np.array([bars.newest]), grid.edges).counts > 0
        return np.where(np.append(holds, False)[grid.bin_of_column], Colour.MARK, bars.ink)
    if bars.shading is None:
        return np.full(len(grid.bin_of_column), bars.ink)
    x = grid.scale.across(len(grid.bin_of_column))
    x = grid.values[grid.bin_of_column] if grid.values is not None else np.rint(x) if grid.scale.whole else x
    inks, given = np.where(bars.shading.holds(x), Colour.MARK, bars.ink), bars.shading.given
    return np.where(given.holds(x), inks, Colour.BAND) if given else inks
