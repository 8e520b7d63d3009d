"""A histogram's bins, aligned with the columns of the terminal."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from rvg_tui.analysis.binning import MOST_BARS, Layout
from rvg_tui.analysis.marginal_sample import MarginalSample
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.formats import brief
from rvg_tui.charts.plot import cell_of
from rvg_tui.charts.scale import Scale
from rvg_tui.laws.law import Law

Range = tuple[float, float]

# The share of a discrete law that may be left off the chart, to give each value this many columns.
_THIN_TAILS = {4: 0.005, 3: 0.012, 2: 0.03, 1: 0.02}
_NEVER_TRIMMED = 13  # a law of so many values
# Bars keep an even pitch when that fills this much of the width.
_EVEN_FILL = 0.87
_ROUNDING = 1e-6


@dataclass(frozen=True)
class Grid:
    """A column's bin is −1 where it has none. A bin's probability times its `factor` is its height."""

    edges: Array
    scale: Scale
    bin_of_column: Array
    factors: Array
    # Where each bin is one value: those values, their places on the scale, and the columns between them.
    values: Array | None = None
    places: Array | None = None
    pitch: float = 0

    @property
    def apart(self) -> bool:
        return self.pitch > 2 - _ROUNDING

    @property
    def slots(self) -> bool:
        """Whether the scale counts bars, and does not measure values."""
        return self.scale.names is not None


@dataclass(frozen=True)
class Binning:
    """How one sample is binned. It is `discrete` by the law that it was drawn from, where there is one."""

    margin: MarginalSample
    drawn_from: Law
    bins: int | None = None
    # Whether other laws share the chart, so that categories must stand at their true places.
    shared: bool = False

    @property
    def layout(self) -> Layout:
        return self.margin.layout

    @property
    def discrete(self) -> bool:
        return self.drawn_from.discrete or (not self.drawn_from.known and self.layout.grain == 1)

    def framed(self, columns: int, low: float, high: float, laws: Sequence[Law] = ()) -> Range:
        """A range near this one that gives each bin whole columns. `laws` must keep their bodies in it."""
        layout = self.layout
        if layout.classes is not None or (self.bins and not layout.grain):
            return low, high
        if layout.categories is not None:
            pad = (high - low) / 16 or 0.5
            return low - pad, high + pad
        if layout.grain:
            first, last = math.floor(low / layout.grain + 0.5), math.floor(high / layout.grain + 0.5)
            if self.discrete and not self._merges(last - first + 1):
                first, last = self._with_room(first, last, columns, laws)
                if last - first < columns:
                    return self._framed_values(first, last, columns)
            return self._framed_lattice(first, last, columns)
        each = self._columns_each((high - low) / columns, columns)
        return low, high + (high - low) * (columns % each) / (columns - columns % each)

    def grid(self, columns: int, low: float, high: float) -> Grid:
        layout, scale = self.layout, Scale(low, high, whole=self.layout.grain == 1)
        names = self.drawn_from.names
        if names and layout.bins == MOST_BARS and (layout.low, layout.high) == (0, len(names) - 1):
            if len(names) <= columns:
                return _slots(np.arange(len(names), dtype=float), names, columns)
        elif layout.categories is not None:
            values = layout.categories
            if not self.shared and len(values) <= columns:
                return _slots(values, _numerals(values), columns)
            values = values[(values >= low) & (values <= high)]
            pitch = np.diff(scale.share(values)).min(initial=0.1) * columns
            if len(values) and pitch >= 1 and len(values) == len(layout.categories):
                return _standing(layout.edges(), values, values, scale, columns, min(pitch, 4))
        elif layout.grain and self.discrete:
            first, last = math.ceil(low / layout.grain), math.floor(high / layout.grain)
            pitch = columns * layout.grain / (high - low)
            if pitch > 1 - _ROUNDING and first <= last and not self._merges(last - first + 1):
                edges = replace(layout, low=first * layout.grain, high=last * layout.grain).edges(columns + 1)
                values = (first + np.arange(last - first + 1.0)) * layout.grain
                scale = replace(scale, labelled=(values[0], values[-1]), from_first=True)
                return _standing(edges, values, values, scale, columns, pitch)
        edges = layout.classes if layout.classes is not None else self._edges(columns, low, high)
        bins = np.searchsorted(edges, scale.across(columns), side="right") - 1
        widths = np.diff(edges)
        unit = (layout.grain or widths) if self.discrete else 1
        return Grid(edges, scale, np.where(bins < len(widths), bins, -1), unit / widths)

    def _merges(self, values: int) -> bool:
        """Whether the user asked for fewer bins than there are values."""
        layout = self.layout
        return self.bins is not None and self.bins < min(
            values, (layout.high - layout.low) / layout.grain + 1
        )

    def _columns_each(self, per_column: float, columns: int) -> int:
        wanted = (self.layout.high - self.layout.low) / self.layout.bins / per_column
        return max(min(math.floor(wanted + 0.4), columns // 4), 2)

    def _with_room(self, first: int, last: int, columns: int, laws: Sequence[Law]) -> tuple[int, int]:
        """The values to show, without a thin tail where that gives their bars more room."""
        count = last - first + 1
        whole_law = np.diff(self.drawn_from.support)[0] < _NEVER_TRIMMED * self.layout.grain
        if whole_law or count > 4 * columns:
            return first, last
        ends = (first - 1 + np.arange(count + 1.0)) * self.layout.grain
        totals = np.array([self.margin.ecdf(ends), *(law.cdf(ends) for law in laws)])
        steps = np.diff(totals)
        for pitch, thin in _THIN_TAILS.items():
            room = (columns + (pitch > 1)) // pitch
            if not 0 < room < count:
                break
            lost = (steps.sum(axis=1, keepdims=True) - (totals[:, room:] - totals[:, :-room])).max(axis=0)
            start = int(lost.argmin())
            # A law that is cut where it is still high, as a uniform would be, has no thin tail there.
            highest_cut = np.delete(steps, np.s_[start : start + room], axis=1).max()
            if lost[start] <= thin and highest_cut < steps.max() / 4:
                return first + start, first + start + room - 1
        return first, last

    def _framed_values(self, first: int, last: int, columns: int) -> Range:
        grain, count = self.layout.grain, last - first + 1
        pitch = max((columns + 1) // count, 1)
        bar = bar_width(pitch)
        # Spare room goes to a few more values, where the law has them.
        for _ in range(min((columns - bar) // pitch + 1 - count, count // 3)):
            lower, higher = self.drawn_from.possible(np.array([first - 1.0, last + 1.0]) * grain)
            lower = lower and (not higher or first % 5)
            first, last = first - bool(lower), last + bool(higher and not lower)
        spare = max(columns - (last - first) * pitch - bar, 0)
        if spare - pitch + bar > (1 - _EVEN_FILL) * columns:
            return (first - 0.5) * grain, (last + 0.5) * grain
        low = first - (spare // 2 + bar // 2 + 0.5) / pitch
        return low * grain, (low + columns / pitch) * grain

    def _framed_lattice(self, first: int, last: int, columns: int) -> Range:
        grain, count = self.layout.grain, last - first + 1
        usual = self._values_each(count * grain / columns, columns)
        for values in sorted(range(max(1, usual - 2), usual + 3), key=lambda values: abs(values - usual)):
            bins = math.ceil(count / values)
            each = columns // bins
            # A bar for each value is worth some empty room, since merged ones look lopsided.
            fills = each * bins >= _EVEN_FILL * columns or values == usual == 1
            if each >= 2 and fills and not self.bins:
                before = (columns - each * bins) // 2 * values / each
                return (first - 0.5 - before) * grain, (
                    first - 0.5 - before + columns * values / each
                ) * grain
        return (first - 0.5) * grain, (first - 0.5 + math.ceil(count / usual) * usual) * grain

    def _values_each(self, per_column: float, columns: int) -> int:
        layout = self.layout
        if self.bins:
            width = max(float(np.diff(layout.edges(self.bins)[:2])[0]), per_column)
            return max(1, math.ceil(width / layout.grain - _ROUNDING))
        wanted = max((layout.high - layout.low) / layout.bins, 2 * per_column)
        return max(1, math.ceil(wanted / layout.grain - 0.3))

    def _edges(self, columns: int, low: float, high: float) -> Array:
        """Equal bins over as much of the range as the sample or its law reaches."""
        layout, per_column = self.layout, (high - low) / columns
        least, most = self.drawn_from.support
        if layout.grain:
            usual = self._values_each(per_column, columns)
            # Of the widths near the usual one, the nearest to whole columns.
            near = range(usual, usual + 1) if self.bins else range(max(1, usual - 2), usual + 3)
            eaches = {values: values * layout.grain / per_column for values in near}
            even = [values for values, each in eaches.items() if each > 1.5 and _is_whole(each)]
            width = min(even or [usual], key=lambda values: abs(values - usual)) * layout.grain
            anchor = float(layout.edges(1)[0])
        elif self.bins:
            anchor, width = layout.low, max((layout.high - layout.low) / self.bins, per_column)
        else:
            width = self._columns_each(per_column, columns) * per_column
            anchor = next((end for end in (least, most) if low <= end <= high), low)
            if low <= least < most <= high and most - least >= 2 * per_column:
                width = (most - least) / max(1, round((most - least) / width))
        start = max(low, min(least, self.margin.ordered[0], high - width))
        end = min(high, max(most, self.margin.ordered[-1], start + per_column))
        before = math.floor((start - anchor) / width + _ROUNDING)
        after = max(math.ceil((end - anchor) / width - _ROUNDING), before + 1)
        edges = anchor + width * (before + np.arange(after - before + 1.0))
        if not (layout.grain or self.bins):
            # Each bar then covers just the values that it counts. The ends of the law stay where they are.
            on_columns = low + np.rint((edges - low) / per_column) * per_column
            at_end = np.minimum(np.abs(edges - least), np.abs(edges - most)) < _ROUNDING * width
            edges = np.unique(np.clip(np.where(at_end, edges, on_columns), low, high))
        if not layout.grain and len(seen := np.unique(np.clip(edges, *known_range(self.margin)))) > 1:
            # A bar that reached past a censoring limit would be too low, and a sliver before it is no bar.
            slivers = np.minimum(seen - seen[0], seen[-1] - seen)[1:-1] < per_column / 2
            edges = np.delete(seen, 1 + np.flatnonzero(slivers))
        # Or a value right on an end could fall outside.
        for exact in (np.nextafter(layout.high, np.inf), most, least):
            edges[np.abs(edges - exact) < _ROUNDING * width] = exact
        return edges


def known_range(margin: MarginalSample) -> Range:
    """Where the sample's CDF is known: everywhere, unless an open end hides a part of it."""
    first, last = margin.ordered[[0, -1]].tolist()
    below, through = margin.ecdf(np.array([np.nextafter(first, -np.inf), last]))
    return first if below > _ROUNDING else -math.inf, last if through < 1 - _ROUNDING else math.inf


def _is_whole(number: float) -> bool:
    return abs(number - round(number)) < _ROUNDING


def bar_width(pitch: float) -> int:
    """An odd width where there is room, so that a dot stands in the middle."""
    columns = math.floor(pitch + _ROUNDING)
    widest = columns - max(1, columns // 5)
    return max(widest, 1) if widest < 3 else widest - 1 + widest % 2


def _slots(values: Array, names: Sequence[str], columns: int) -> Grid:
    count = len(values)
    pitch = columns / count
    even = (columns + 1) // count
    if even >= 2 and even * count >= _EVEN_FILL * columns:
        pitch = even
    low = -(int(columns - 1 - (count - 1) * pitch + 1) // 2 + 0.5) / pitch if pitch == even else -0.5
    scale = Scale(low, low + columns / pitch, True, tuple(names), (0, count - 1))
    edges = Layout(values[0], values[-1], count, categories=values).edges()
    return _standing(edges, values, np.arange(count, dtype=float), scale, columns, pitch)


def _standing(edges: Array, values: Array, places: Array, scale: Scale, columns: int, pitch: float) -> Grid:
    """A bar for each value, around the column of its tick."""
    middles = cell_of(scale.share(places), columns)
    if pitch > 2 - _ROUNDING:
        bar = bar_width(pitch)
        taken = middles[:, None] - bar // 2 + np.arange(bar)
        bins = np.full(columns, -1)
        inside = (taken >= 0) & (taken < columns)
        bins[taken[inside]] = np.nonzero(inside)[0]
    else:
        distances = np.abs(scale.share(places)[:, None] * columns - (np.arange(columns) + 0.5))
        bins = np.where(distances.min(axis=0) <= pitch / 2 + _ROUNDING, distances.argmin(axis=0), -1)
        bins[middles] = np.arange(len(values))
    return Grid(edges, scale, bins, np.ones(len(values)), values, places, pitch)


def _numerals(values: Array) -> tuple[str, ...]:
    """Labels with as few digits as tell the values apart."""
    for digits in range(4, 18):
        if len(set(names := tuple(brief(value, digits) for value in values.tolist()))) == len(values):
            break
    return names
