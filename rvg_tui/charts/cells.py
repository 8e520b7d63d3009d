"""Drawing a chart in the cells of a terminal."""

import numpy as np

from rvg_tui.charts.chart import Band, Bars, Chart, Curve, Marks, Points, Rule, Steps
from rvg_tui.charts.picture import Colour, Picture, Span, paragraph
from rvg_tui.charts.plot import BAR, DOTS, LINE, Plot
from rvg_tui.charts.scale import Scale


def draw_chart(chart: Chart, width: int, height: int) -> Picture:
    lines = paragraph(chart.caption, width)[: 1 + (height >= 14)] if chart.caption else []
    caption = [[Span("".join(span.text for span in row).center(width), Colour.FAINT)] for row in lines]
    x, y = (Scale(axis.low, axis.high, axis.integer, axis.names, axis.ticked) for axis in (chart.x, chart.y))
    plot = Plot(x, y, width, height - len(caption), axes=chart.show_axes)
    at, legend = x.across(plot.columns), []
    heights, colours = np.full(plot.columns, -np.inf), np.full(plot.columns, Colour.SAMPLE)
    for series in chart.series:
        sign = LINE
        match series:
            case Bars():
                sign = BAR
                for left, right, top in zip(series.left, series.right, series.heights, strict=True):
                    inside = (at >= left) & (at < right)
                    heights[inside], colours[inside] = top, series.colour
                plot.bars(heights, colours)
            case Marks():
                for left, right, top in zip(series.left, series.right, series.heights, strict=True):
                    plot.line([left, right], [top, top], series.colour)
            case Curve():
                plot.line(series.x, series.y, series.colour, series.bold)
            case Steps():
                plot.line(np.repeat(series.x, 2)[1:], np.repeat(series.y, 2)[:-1], series.colour)
            case Points():
                sign = series.marker or DOTS
                plot.dots(series.x, series.y, series.colour, series.marker or "braille")
            case Rule(vertical=True):
                plot.line([series.at] * 2, [y.low, y.high], series.colour)
            case Rule():
                plot.line([x.low, x.high], [series.at] * 2, series.colour)
            case Band():
                for edge in (series.lower, series.upper):
                    plot.line(series.x, edge, series.colour)
        if series.label:
            legend.append((sign, series.label, series.colour))
    for at_right, text in enumerate(chart.off_chart):
        if text:
            plot.remark(text, bool(at_right))
    return [*plot.picture(legend, chart.note, chart.hint), *caption]
