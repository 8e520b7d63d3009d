"""Drawing charts as a figure. The only module that imports Matplotlib, and it loads only for a figure."""

import re
import textwrap
import threading
from collections.abc import Sequence
from contextlib import suppress
from typing import Any, BinaryIO

import numpy as np
from matplotlib import style
from matplotlib.axes import Axes
from matplotlib.axis import Axis as Ruler
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.font_manager import fontManager, get_font
from matplotlib.ticker import MaxNLocator

from rvg_tui.basics.errors import printable
from rvg_tui.charts.chart import Axis, Band, Bars, Chart, Curve, Marks, Points, Rule, Series
from rvg_tui.charts.picture import Colour

_Options = dict[str, Any]
_WIDTH, _PANEL_HEIGHT, _TEXT_HEIGHT = 8, 3.6, 1.9  # inches
_DOTS_PER_INCH, _FONT = 200, "DejaVu Sans"
_HEADROOM = 0.03  # of the y axis, so that a CDF's line at 1 is whole
# Beyond these, bars are one artist and not one each, and a PDF holds points as an image.
_MANY_BARS, _MANY_POINTS = 500, 2000
_INK, _GREY = "#1a1a1a", "#595959"
# Okabe and Ito's hues, which colour-blind eyes tell apart. In grey print the dashes and hatching do it.
_PENS: dict[Colour, tuple[str, Any]] = {
    Colour.SAMPLE: ("#0072b2", "-"),
    Colour.THEORY: ("#d55e00", "-"),
    Colour.MARK: ("#7b3294", "--"),
    Colour.GOOD: ("#0072b2", "-"),
    Colour.BAD: (_INK, "-"),
    Colour.TEXT: (_INK, (0, (8, 2))),
    Colour.PIN_1: ("#007a59", (0, (2, 1.5))),
    Colour.PIN_2: ("#b0508a", "-."),
    Colour.PIN_3: (_INK, ":"),
}
_FILLS = {Colour.SAMPLE: ("#a6cee8", ""), Colour.MARK: ("#b894cc", "///"), Colour.BAD: ("#e69f00", "///")}
_MARKERS = {"": "o", "•": "o", "●": "o", "×": "x", "◆": "D", "▲": "^", "▶": ">", "▼": "v", "│": "|"}
# A `$` is a user's text, and never the start of mathematics.
_LITERAL: _Options = {"parse_math": False, "usetex": False}
_STYLE_LOCK = threading.Lock()  # Matplotlib's settings are global


def write_figure(
    file: BinaryIO, ending: str, charts: Sequence[Chart], title: str, footnotes: Sequence[str]
) -> None:
    """The same on every machine: no backend is chosen, and no matplotlibrc applies."""
    names = [name for chart in charts for name in chart.x.names or ()]
    settings = {"pdf.fonttype": 42, "font.family": _fonts_for("".join([title, *footnotes, *names]))}
    with _STYLE_LOCK, style.context(["default", settings]):
        figure = Figure(**_figure_options(charts))
        draw_figure(figure.add_subplot(), charts, title, footnotes)
        undated = {"CreationDate": None} if ending == "pdf" else {}
        figure.savefig(file, format=ending, dpi=_DOTS_PER_INCH, metadata={"Title": title, **undated})


def _fonts_for(text: str) -> list[str]:
    """Matplotlib's own font, then installed ones for the letters of a user's names that it lacks."""
    families, missing = list[str](), set(map(ord, printable(text)))
    regular = (each for each in fontManager.ttflist if (each.style, each.weight) == ("normal", 400))
    # The last resort has a box for every letter, and would hide Matplotlib's warning that one is missing.
    real = (each for each in regular if not each.name.startswith("Last Resort"))
    for font in sorted(real, key=lambda each: each.name != _FONT):
        with suppress(OSError, RuntimeError):  # a font that is gone, or cannot be read
            if missing and (found := missing & get_font(font.fname).get_charmap().keys()):
                families, missing = [*families, font.name], missing - found
    return families


def draw_figure(ax: Axes | None, charts: Sequence[Chart], title: str, footnotes: Sequence[str]) -> Axes:
    """Further charts go below the first, within the room of `ax`."""
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.figure(**_figure_options(charts)).add_subplot()
    panels, inches = [ax], ax.get_position(original=True).width * ax.figure.bbox.width / ax.figure.dpi
    if len(charts) > 1 and (room := ax.get_subplotspec()):
        rows = room.subgridspec(len(charts), 1)
        ax.set_subplotspec(rows[0])
        panels += [ax.figure.add_subplot(rows[row]) for row in range(1, len(charts))]
    legend_rows = [_draw_chart(panel, chart, inches) for panel, chart in zip(panels, charts, strict=False)]
    ax.set_title(_wrap(title, inches, 13, 3), fontsize=13, pad=12 + 16 * legend_rows[0], **_LITERAL)
    captions = ["; ".join(filter(None, (chart.caption, chart.note))) for chart in charts]
    lines = [_wrap(text, inches, 9.5, 6) for text in (*captions, *footnotes) if text]
    below = (0.5, 0), panels[-1].xaxis.label if charts[-1].show_axes else "axes fraction"
    panels[-1].annotate(
        "\n".join(lines), below[0], (0, -8), below[1], "offset points", ha="center", va="top",
        fontsize=9.5, color=_GREY, linespacing=1.4, annotation_clip=False, **_LITERAL,
    )  # fmt: skip
    return ax


def _figure_options(charts: Sequence[Chart]) -> _Options:
    height = _TEXT_HEIGHT + _PANEL_HEIGHT * (1.5 if len(charts) > 1 or charts[0].equal_aspect else 1)
    return {"figsize": (_WIDTH, height), "layout": "constrained"}


def _letters_in(inches: float, points: float) -> int:
    return max(round(inches * 72 / (0.53 * points)), 12)


def _wrap(text: str, inches: float, points: float, most_lines: int) -> str:
    """A line never breaks inside "p = 0.03 (α = 0.05)"."""
    glued = re.sub(" ([=<]) ", "\xa0\\1\xa0", printable(text)).replace(" (α", "\xa0(α")
    lines = textwrap.fill(glued, _letters_in(inches, points), max_lines=most_lines, placeholder=" …")
    return lines.replace("\xa0", " ")


def _draw_chart(ax: Axes, chart: Chart, inches: float) -> int:
    """Returns the number of rows in its legend."""
    headroom = 0 if chart.equal_aspect else _HEADROOM * (chart.y.high - chart.y.low)
    ax.set(xlim=(chart.x.low, chart.x.high), ylim=(chart.y.low, chart.y.high + headroom))
    # Where the sample is a line too, dashes tell theory's from it.
    dashed = any(isinstance(each, Curve) and each.colour == Colour.SAMPLE for each in chart.series)
    artists = [_draw_series(ax, series, order, dashed) for order, series in enumerate(chart.series)]
    _label_axis(ax.xaxis, chart.x, inches)
    _label_axis(ax.yaxis, chart.y, inches)
    ax.spines[["top", "right"]].set_visible(False)
    if chart.equal_aspect:
        ax.set_aspect("equal")
    if not chart.show_axes:
        ax.set_axis_off()
    for side, text in enumerate(chart.off_chart):
        if text:
            align = "right" if side else "left"
            ax.text(0.01 + 0.98 * side, 1, text, transform=ax.transAxes, ha=align, va="top", color=_GREY)
    keys = [(art, each.label) for art, each in zip(artists, chart.series, strict=True) if each.label]
    return _add_legend(ax, keys, inches) if keys else 0


def _add_legend(ax: Axes, keys: list[tuple[Any, str]], inches: float) -> int:
    """Above the axes, where it hides nothing. Returns its number of rows."""
    # On a canvas, arrows in a label stand in for the axes' labels.
    labels = [_wrap(re.sub(" [↑→].*", "", label), inches - 0.6, 10, 1) for _, label in keys]
    for columns in range(len(labels), 0, -1):
        letters = sum(6 + max(map(len, each)) for each in np.array_split(labels, columns))
        if letters <= _letters_in(inches, 10):
            break
    place: _Options = {"loc": "lower center", "bbox_to_anchor": (0.5, 1), "borderaxespad": 0.1}
    legend = ax.legend([art for art, _ in keys], labels, ncols=columns, fontsize=10, frameon=False, **place)
    for words in legend.get_texts():
        words.set(**_LITERAL)
    return -(-len(labels) // columns)


def _label_axis(ruler: Ruler, axis: Axis, inches: float) -> None:
    ruler.set_label_text(printable(axis.label), fontsize=11, **_LITERAL)
    if axis.names is not None:
        places = range(0, len(axis.names), -(-len(axis.names) // 40))
        names = [printable(axis.names[place]) for place in places]
        crowded = ruler is ruler.axes.xaxis and max(map(len, names)) * len(names) > 11 * inches
        slant: _Options = {"rotation": 40, "ha": "right", "rotation_mode": "anchor"} if crowded else {}
        names = [name if len(name) <= 30 else name[:29] + "…" for name in names]
        ruler.set_ticks(places, names, **slant, **_LITERAL)
    elif axis.integer:
        ruler.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10], min_n_ticks=1))


def _draw_series(ax: Axes, series: Series, order: int, dashed_theory: bool) -> Any:
    """The artist that stands for the series in the legend."""
    colour, dashes = _PENS.get(series.colour, ("#8c8c8c", "-"))
    dashes = (0, (4, 2)) if dashed_theory and series.colour == Colour.THEORY else dashes
    fill, hatch = _FILLS.get(series.colour, ("#dedede", ""))
    common: _Options = {"label": series.label, "zorder": 1 + order / 100}
    line: _Options = common | {"color": colour, "linestyle": dashes, "linewidth": 1.6}
    match series:
        case Bars(left, right, heights) if 0 < len(heights) <= _MANY_BARS:
            gap = 0.6 if len(heights) <= 120 else 0
            edge: _Options = {"edgecolor": "white", "linewidth": gap, "hatch": hatch}
            return ax.bar(left, heights, np.subtract(right, left), align="edge", color=fill, **edge, **common)
        case Bars(left, right, heights):
            x, y = np.transpose([left, left, right, right]), np.outer(heights, [0, 1, 1, 0])
            shapes = PolyCollection(list(np.dstack([x, y])), color=fill, antialiased=False, lw=0, **common)
            return ax.add_collection(shapes, autolim=False)
        case Marks(left, right, heights) if series.marker:
            line |= {"linestyle": "none", "markersize": 5, "marker": _MARKERS.get(series.marker, "o")}
            return ax.plot(np.add(left, right) / 2, heights, **line)[0]
        case Marks(left, right, heights):
            return ax.hlines(heights, left, right, **_Options(line | {"linewidth": 2.2}))
        case Curve(x, y):
            return ax.plot(x, y, **_Options(line | {"linewidth": 2.2 if series.bold else 1.6}))[0]
        case Points(x, y):
            marker, shrink = series.marker, min(1, (200 / max(len(x), 1)) ** 0.25)
            size = shrink * {"": 4.0, "•": 5.0, "×": 5.0}.get(marker, 8.0)
            look: _Options = {"marker": _MARKERS[marker], "ms": size, "mew": float(marker in ("×", "│"))}
            look |= {"linestyle": "none", "rasterized": len(x) > _MANY_POINTS}
            inside = len(x) == 1 and ax.viewLim.contains(x[0], y[0])  # one on an edge is drawn whole
            return ax.plot(x, y, clip_on=not inside, **line | look)[0]
        case Rule(at):
            return (ax.axvline if series.vertical else ax.axhline)(at, **_Options(line | {"linestyle": "--"}))
        case Band(x, lower, upper):
            look = {"facecolor": fill, "edgecolor": "white", "hatch": hatch, "linewidth": 0}
            return ax.fill_between(x, lower, upper, **look, **common)
