"""A distribution at the heights of a histogram: its density, its probabilities, or what each bin expects."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from rvg_tui.analysis.binning import bin_probabilities
from rvg_tui.basics.arrays import Array
from rvg_tui.charts.bins import BAR_FRACTION, Bins, bar_sides
from rvg_tui.charts.chart import Curve, Marks
from rvg_tui.charts.overlays import Layer
from rvg_tui.laws.law import Law

_FIGURE_POINTS = 600
# With more bins than this, a line through their middles reads better than a mark across each.
_MOST_MARKED_BINS = 12


class TrueHeights(NamedTuple):
    """`peak` is as high as the chart must reach to show the series."""

    series: Curve | Marks
    peak: float


def true_heights(layer: Layer, bins: Bins) -> TrueHeights:
    """The series is labelled with what its heights are."""
    with np.errstate(all="ignore"):
        series, peak = _heights(layer.curve.law, bins)
    series = replace(series, colour=layer.colour, marker=layer.marker)
    return TrueHeights(replace(series, bold=layer.bold) if isinstance(series, Curve) else series, peak)


def _heights(law: Law, bins: Bins) -> TrueHeights:
    axis, edges, separate = bins.axis, bins.edges, bins.values is not None
    expected = np.nan_to_num(bin_probabilities(law, edges)) * bins.factors
    if axis.names is not None:
        return _marks(bins.left, bins.right, expected)
    if law.whole and axis.integer and not separate and np.diff(edges).max() > 1:  # values share bins
        if len(expected) <= _MOST_MARKED_BINS:
            return _marks(bins.left, bins.right, expected)
    elif law.discrete if separate else law.whole and bins.unit == 1:
        low = max(axis.low, axis.ticked[0], law.support[0])
        high = min(axis.high, axis.ticked[1], law.support[1])
        points = law.points(low, high, axis.cells or _FIGURE_POINTS) if low <= high else np.empty(0)
        if points is not None:  # a law's own values, which need not be those of the bars
            width = float(bins.right[0] - bins.left[0]) if separate else BAR_FRACTION / 2
            return _marks(*bar_sides(axis, points, width), np.nan_to_num(law.density(points)) * bins.unit)
    elif not (law.discrete or law.has_atoms):
        x = axis.midpoints(2 * axis.cells or _FIGURE_POINTS)
        y = np.where(law.possible(x), law.density(x) * bins.unit, np.nan)
        tallest = y[np.isfinite(y)].max(initial=0)
        if tallest >= expected.max() / 2:  # or else a spike or a pole falls between the points
            peak = min(tallest, expected.max() * (1.2 if _has_pole(law) else 4))
            return TrueHeights(Curve(x, y, label="density"), peak)
    # No density can show a point mass, so each bin's probability stands in.
    y = np.where((edges[1:] > law.support[0]) & (edges[:-1] <= law.support[1]), expected, np.nan)
    if law.whole:
        x = np.concatenate([edges[:1], edges[:-1] + np.diff(edges) / 2, edges[-1:]])
        return TrueHeights(Curve(x, np.pad(y, 1, "edge"), label="probability"), expected.max())
    return TrueHeights(Curve(edges.repeat(2)[1:-1], y.repeat(2), label="expected"), expected.max())


def _marks(left: Array, right: Array, heights: Array) -> TrueHeights:
    possible = heights > 0
    marks = Marks(left[possible], right[possible], heights[possible], label="probability")
    return TrueHeights(marks, heights.max(initial=0))


def _has_pole(law: Law) -> bool:
    ends = np.array([end for end in law.support if np.isfinite(end)])
    return len(ends) > 0 and not np.isfinite(law.density(ends)).all()
