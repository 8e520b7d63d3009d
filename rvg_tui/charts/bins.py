"""A histogram's bins: the sample's own for a figure, or fitted to the columns of a canvas."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from rvg_tui.analysis.binning import MOST_BARS, Layout
from rvg_tui.analysis.marginal_sample import MarginalSample
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.formats import brief
from rvg_tui.charts.chart import Axis, Range
from rvg_tui.charts.ticks import fit_axis
from rvg_tui.laws.law import Law

# The probability that may be left off a discrete chart, to give each value this many columns.
_THIN_TAILS = {3: 0.012, 2: 0.03, 1: 0.02}
_NEVER_TRIMMED = 13  # a distribution of so many values
# Rounding in a sum of probabilities, and in a ratio of widths that should be whole.
_TOLERANCE = 1e-6
# Of the space between neighbouring values, where no canvas sets it.
BAR_FRACTION = 0.8


@dataclass(frozen=True)
class Bins:
    """Each bin counts between two `edges`, and is drawn from `left` to `right`.

    Its probability times its factor is its height. A density times `unit` is on the same scale.
    """

    axis: Axis
    edges: Array
    left: Array
    right: Array
    factors: Array
    unit: float = 1
    # Where each bin is one value, those values. On an axis of names they stand at 0, 1, 2, ….
    values: Array | None = None


@dataclass(frozen=True)
class Binning:
    """How one sample is binned. It is `discrete` by the law that it was drawn from, where there is one."""

    margin: MarginalSample
    drawn_from: Law
    count: int | None = None
    # Whether other laws share the chart, so that categories must stand at their true places.
    shared: bool = False

    @property
    def layout(self) -> Layout:
        return self.margin.layout

    @property
    def discrete(self) -> bool:
        return self.drawn_from.discrete or (not self.drawn_from.known and self.layout.grain == 1)

    def for_figure(self, low: float, high: float) -> Bins:
        """The bins of `MarginalSample.histogram`, on an axis that also holds this range."""
        layout, edges = self.layout, self.layout.edges(self.count)
        if categories := self._categories(low, high, len(edges) - 1):
            return categories
        pad = (layout.grain == 1) / 2  # which an axis of whole numbers adds again
        axis = Axis.around(min(low, edges[0] + pad), max(high, edges[-1] - pad), integer=layout.grain == 1)
        if self.discrete and layout.grain and edges[1] - edges[0] < 1.5 * layout.grain:
            values = np.ceil(edges[:-1] / layout.grain) * layout.grain
            return _separate_bars(axis, edges, values, values, BAR_FRACTION * layout.grain)
        return self._adjoining_bars(axis, edges)

    def for_canvas(self, low: float, high: float, columns: int) -> Bins:
        """Bins across the whole of an axis that holds this range."""
        layout, grain = self.layout, self.layout.grain
        if categories := self._categories(low, high, columns, columns):
            return categories
        if grain:
            first, last = self._lattice_ends(low, high)
            if self._has_bar_for_each(first, last) and last - first < columns:
                axis, width = _lattice_axis(first, last, grain, columns)
                edges = replace(layout, low=first * grain, high=last * grain).edges(columns + 1)
                values = (first + np.arange(last - first + 1.0)) * grain
                return _separate_bars(axis, edges, values, values, width)
            low, high = (first - 0.5) * grain, (last + 0.5) * grain
        axis = fit_axis(replace(Axis.around(low, high), integer=grain == 1), columns).axis
        edges = self._edges_across(axis) if layout.classes is None else layout.classes
        return self._adjoining_bars(axis, edges)

    def adjust_range(self, low: float, high: float, columns: int, laws: Sequence[Law]) -> Range:
        """A range of discrete values near this one, whose bars fill the width."""
        grain = self.layout.grain
        if not grain or not self._has_bar_for_each(*(ends := self._lattice_ends(low, high))):
            return low, high
        first, last = self._trim_tails(*ends, columns, laws)
        count, (least, most) = last - first + 1, self.drawn_from.support
        if count <= columns and not self.drawn_from.names:
            spare = min(_values_that_fit(columns, _pitch(count, columns)) - count, count)
            below = max(0, min(spare // 2, first - (least if self.drawn_from.known else low) / grain))
            above = max(0, min(spare - below, (most if self.drawn_from.known else high) / grain - last))
            first, last = first - int(below), last + int(above)
        return first * grain, last * grain

    def _lattice_ends(self, low: float, high: float) -> tuple[int, int]:
        return round(low / self.layout.grain), round(high / self.layout.grain)

    def _has_bar_for_each(self, first: int, last: int) -> bool:
        """Whether the values are discrete, and the user did not ask for fewer bins than there are values."""
        own = (self.layout.high - self.layout.low) / self.layout.grain
        return self.discrete and (self.count is None or self.count > min(last - first, own))

    def _trim_tails(self, first: int, last: int, columns: int, laws: Sequence[Law]) -> tuple[int, int]:
        """The values to show, without a thin tail where that gives their bars more room."""
        count = last - first + 1
        if np.diff(self.drawn_from.support)[0] < _NEVER_TRIMMED * self.layout.grain or count > 4 * columns:
            return first, last
        ends = (first - 1 + np.arange(count + 1.0)) * self.layout.grain
        totals = np.array([self.margin.ecdf(ends), *(law.cdf(ends) for law in laws)])
        steps = np.diff(totals)
        for pitch, thin in _THIN_TAILS.items():
            room = _values_that_fit(columns, pitch)
            if not 0 < room < count:
                break
            lost = (steps.sum(axis=1, keepdims=True) - (totals[:, room:] - totals[:, :-room])).max(axis=0)
            start = int(lost.argmin())
            # A law that is cut where it is still high, as a uniform would be, has no thin tail there.
            highest_cut = np.delete(steps, np.s_[start : start + room], axis=1).max()
            if lost[start] <= thin and highest_cut < steps.max() / 4:
                return first + start, first + start + room - 1
        return first, last

    def _categories(self, low: float, high: float, most: int, columns: int = 0) -> Bins | None:
        """A bar for each name, or for each of a few values that are not on a lattice."""
        layout, names, values = self.layout, self.drawn_from.names, self.layout.categories
        if names and layout.bins == MOST_BARS and (layout.low, layout.high) == (0, len(names) - 1):
            values = np.arange(len(names), dtype=float)
        elif values is not None and self.shared:
            axis = Axis.around(low, high, margin=1 / 16)
            axis = fit_axis(axis, columns).axis if columns else axis
            width = BAR_FRACTION * np.diff(values).min(initial=(axis.high - axis.low) / 12)
            return _separate_bars(axis, layout.edges(), values, values, width)
        if values is None or len(values) > most:
            return None
        count, edges = len(values), Layout(0, 0, 0, categories=values).edges()
        axis, width = _lattice_axis(0, count - 1, 1, columns)
        axis = replace(axis, names=names or _numerals(values))
        return _separate_bars(axis, edges, values, np.arange(count, dtype=float), width)

    def _adjoining_bars(self, axis: Axis, edges: Array) -> Bins:
        """Heights are densities, or for discrete values the mean probability of each."""
        widths, grain = np.diff(edges), self.layout.grain or (self.layout.classes is not None)
        if self.discrete and not grain:  # with no spacing to divide by, a height is the bin's probability
            return Bins(axis, edges, edges[:-1], edges[1:], np.ones(len(widths)), float(np.median(widths)))
        unit = float(grain) if self.discrete else 1
        return Bins(axis, edges, edges[:-1], edges[1:], unit / widths, unit)

    def _edges_across(self, axis: Axis) -> Array:
        layout, column = self.layout, (axis.high - axis.low) / axis.cells
        usual = (layout.high - layout.low) / (self.count or layout.bins)
        limits = self._limits()
        if layout.grain:
            anchor, second = layout.edges(self.count)[:2].tolist()
            width = (
                max(second - anchor, column) if self.count else max(usual, 2 * column) - 0.3 * layout.grain
            )
            width = max(math.ceil(width / layout.grain - _TOLERANCE), 1) * layout.grain
        elif self.count:
            anchor, width = layout.low, max(usual, column)
        else:  # whole columns, so that each bar covers just the values that it counts
            width = max(min(math.floor(usual / column + 0.4), axis.cells // 4), 2) * column
            start = next((limit for limit in limits if axis.low <= limit <= axis.high), axis.low)
            anchor = axis.low + math.floor((start - axis.low) / column + _TOLERANCE) * column
        before, after = math.floor((axis.low - anchor) / width), math.ceil((axis.high - anchor) / width)
        edges = anchor + width * np.arange(before, after + 1.0)
        # Or the largest value could fall outside the last bin that the user asked for.
        edges[np.abs(edges - layout.high) < _TOLERANCE * width] = np.nextafter(layout.high, np.inf)
        cuts = np.array([axis.low, *limits, axis.high])
        if layout.grain:
            cuts = (np.floor(cuts / layout.grain) + 0.5) * layout.grain
            cuts[1] = (np.ceil(limits[0] / layout.grain) - 0.5) * layout.grain
        # A bar that reached past a limit would be too low, and one under a column wide would be mostly noise.
        cuts = np.clip(cuts, cuts[0], cuts[-1])
        clear = np.abs(edges[:, None] - cuts).min(axis=1) > 0.99 * min(column, width)
        return np.union1d(edges[clear & (edges > cuts[0]) & (edges < cuts[-1])], cuts)

    def _limits(self) -> Range:
        """Where the bars must stop: at a censoring limit, or where both the support and the sample end."""
        (low, high), (least, most) = known_range(self.margin), self.drawn_from.support
        if least == most:  # a constant, whose bar needs some width
            return -math.inf, math.inf
        low = max(low, least) if least <= self.margin.ordered[0] else low
        high = min(high, most) if most >= self.margin.ordered[-1] else high
        return low, math.nextafter(high, math.inf)


def known_range(margin: MarginalSample) -> Range:
    """Where the sample's CDF is known: everywhere, unless an open end hides a part of it."""
    first, last = margin.ordered[[0, -1]].tolist()
    below, through = margin.ecdf(np.array([np.nextafter(first, -np.inf), last]))
    return first if below > _TOLERANCE else -math.inf, last if through < 1 - _TOLERANCE else math.inf


def _pitch(count: int, columns: int) -> int:
    """The columns from one value to the next. The last bar needs no gap after it."""
    return max((columns + 1) // count, 1)


def _values_that_fit(columns: int, pitch: int) -> int:
    return (columns + (pitch > 1)) // pitch


def _lattice_axis(first: int, last: int, grain: float, columns: int) -> tuple[Axis, float]:
    """An axis with each value in the middle of a column, and the width of a bar on it."""
    axis = Axis((first - 0.5) * grain, (last + 0.5) * grain, integer=grain == 1)
    axis = replace(axis, ticked=(first * grain, last * grain))
    if not columns:
        return axis, BAR_FRACTION * grain
    pitch = _pitch(last - first + 1, columns)
    bar = pitch - max(1, pitch // 5)
    bar = max(bar, 1) if bar < 3 else bar - 1 + bar % 2  # odd where there is room, to centre it on its tick
    low = first - ((columns - (last - first) * pitch - bar) // 2 + bar // 2 + 0.5) / pitch
    axis = replace(axis, low=low * grain, high=(low + columns / pitch) * grain, cells=columns)
    return axis, bar * grain / pitch


def _separate_bars(axis: Axis, edges: Array, values: Array, places: Array, width: float) -> Bins:
    left, right = bar_sides(axis, places, width)
    return Bins(axis, edges, left, right, np.ones(len(values)), values=values)


def bar_sides(axis: Axis, places: Array, width: float) -> tuple[Array, Array]:
    """On a canvas, a bar of an even number of columns has the extra one on its left."""
    left = places - width / 2 - (axis.cells and (axis.high - axis.low) / axis.cells / 4)
    return left, left + width


def _numerals(values: Array) -> tuple[str, ...]:
    """Labels with as few digits as tell the values apart."""
    for digits in range(4, 18):
        if len(set(names := tuple(brief(value, digits) for value in values.tolist()))) == len(values):
            break
    return names
