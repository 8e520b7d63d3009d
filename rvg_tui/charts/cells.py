"""Drawing a chart in the cells of a terminal: its legend, its axes and its caption, around a `Raster`."""

from dataclasses import replace
from itertools import pairwise

from rich.cells import cell_len

from rvg_tui.charts.chart import Axis, Bars, Chart, Curve, Marks, Points, Series
from rvg_tui.charts.picture import (
    UNWRAPPED,
    Colour,
    Picture,
    Row,
    Span,
    fit_to_width,
    paragraph,
    shorten,
    spread,
    width_of,
    words,
)
from rvg_tui.charts.raster import BAR_COLOURS, Raster
from rvg_tui.charts.ticks import FittedAxis, fit_axis, origin_note

_AXIS_ROWS = 2
_LEAST_ROWS, _LEAST_COLUMNS = 2, 4
# A legend of several rows leaves this many for the rest, and a caption has a second line from this height.
_LEAST_BELOW_LEGEND, _TALL = 5, 14
_GAP = Span("  ")


def draw_chart(chart: Chart, width: int, height: int) -> Picture:
    if width == UNWRAPPED:
        return []
    lines = paragraph(chart.caption, width)[: 1 + (height >= _TALL)] if chart.caption else []
    caption = [[Span(row[-1].text.center(width), Colour.FAINT)] for row in lines]
    notes = [origin_note(chart.x, "x"), origin_note(chart.y, "y")] * chart.show_axes + [chart.note]
    note = "  ".join(filter(None, notes))
    legend = _legend(chart, width, note)[: max(height - _LEAST_BELOW_LEGEND, 1)]
    rows = max(height - len(legend) - len(caption) - _AXIS_ROWS * chart.show_axes, _LEAST_ROWS)
    on_edges = any(isinstance(series, Bars) for series in chart.series)
    x, y = _fit_axes(chart, width, rows, on_edges)
    raster, margin = Raster(x.axis, y.axis), max(width - x.axis.cells, 0)
    for series in chart.series:
        raster.draw(series)
    body = raster.picture(chart.off_chart)
    if chart.show_axes:
        margin = max(margin, y.label_width + 1 + on_edges)
        tick = "▁│" if on_edges else "┤"
        for row, cells in enumerate(reversed(body)):
            label = y.ticks[row] + tick if row in y.ticks else "│"
            cells.insert(0, Span(label.rjust(margin), Colour.FAINT))
        body += _x_axis(x, margin)
    return [*_lay_out_legend(legend, width, margin, note, chart.hint), *body, *caption]


def margin_for(y: Axis, height: int) -> int:
    """The columns that a bar chart of this height gives to its y axis."""
    rows = max(height - 1 - _AXIS_ROWS, _LEAST_ROWS)
    return fit_axis(y, rows, True, True).label_width + 2


def columns_beside(margin: int, width: int) -> int:
    return max(width - margin, _LEAST_COLUMNS)


def _fit_axes(chart: Chart, width: int, rows: int, on_edges: bool) -> tuple[FittedAxis, FittedAxis]:
    x, y = chart.x, chart.y
    if chart.equal_aspect:  # a cell is twice as tall as it is wide
        y = _stretch(y, (x.high - x.low) * 2 * rows / columns_beside(5 * chart.show_axes, width))
    fitted = fit_axis(y, rows, True, on_edges) if chart.show_axes else FittedAxis(replace(y, cells=rows), {})
    columns = columns_beside((fitted.label_width + 1 + on_edges) * chart.show_axes, width)
    if chart.equal_aspect:
        each = (fitted.axis.high - fitted.axis.low) / rows / 2
        middle = round((x.low + x.high) / 2 / each) - columns // 2 - 0.5
        x = replace(x, low=middle * each, high=(middle + columns) * each, cells=columns)
    return fit_axis(x, min(x.cells or columns, columns)), fitted


def _stretch(axis: Axis, least_span: float) -> Axis:
    more = max(least_span - (axis.high - axis.low), 0) / 2
    return replace(axis, low=axis.low - more, high=axis.high + more)


def _x_axis(x: FittedAxis, margin: int) -> Picture:
    columns = x.axis.cells
    line = "└".rjust(margin) + "".join("┬" if column in x.ticks else "─" for column in range(columns))
    room = min((after - before for before, after in pairwise(x.ticks)), default=columns) - 1
    labels = ""
    for column, label in x.ticks.items():
        text = shorten(label, max(room, 1)) if x.axis.names else label
        start = margin + min(column - cell_len(text) // 2, columns - cell_len(text))
        labels += " " * max(start - cell_len(labels), bool(labels)) + text
    return [[Span(line, Colour.FAINT)], fit_to_width([Span(labels, Colour.FAINT)], margin + columns)]


def _legend(chart: Chart, width: int, note: str) -> Picture:
    """As many entries to a row as fit. The first row keeps room for the note."""
    rows: Picture = [[]]
    for series in chart.series:
        if series.label:
            sign = _legend_sign(series)
            entry = [sign, Span(" " + shorten(series.label, width - len(sign.text) - 1), Colour.FAINT)]
            beside = [_GAP, words(note)] if note and len(rows) == 1 else []
            if rows[-1] and width_of([*rows[-1], _GAP, *entry, *beside]) > width:
                rows.append([])
            rows[-1] += [_GAP, *entry] if rows[-1] else entry
    return rows


def _legend_sign(series: Series) -> Span:
    match series:
        case Bars():
            return Span("■", BAR_COLOURS.get(series.colour, series.colour))
        case Points():
            return Span(series.marker or "⠡⠂", series.colour)
        case Curve(bold=True):
            return Span("⠶" + (series.marker or "⠶"), series.colour)
        case Curve() | Marks() if series.marker:
            return Span("⠒" + series.marker, series.colour)
    return Span("⠒⠒", series.colour)


def _lay_out_legend(rows: Picture, width: int, margin: int, note: str, hint: str) -> Picture:
    """In line with the canvas where it fits, with the note, and then what fits of the hint, at the right."""
    right: list[Row] = [[_GAP, words(note, Colour.FAINT)] * bool(note), *([] for _ in rows[1:])]
    for key in filter(None, hint.split(_GAP.text)):
        for row, ending in zip(rows, right, strict=True):
            if width_of([*row, *ending, _GAP, words(key)]) <= width:
                ending += [_GAP, words(key, Colour.FAINT)]
                break
    pairs = list(zip(rows, right, strict=True))
    indent = Span(" " * min(margin, *(max(width - width_of(row + ending), 0) for row, ending in pairs)))
    return [fit_to_width(spread([indent, *row], ending, width), width) for row, ending in pairs]
