"""The only module that calls plotext: axes, lines, points and legends as rows of text.

Its kernel aborts the whole process on a NaN or on a point far outside the axes. So it is
given nothing but shares of the canvas from 0 to 1, and all of them pass through `Plot._inside`.
It also drops a marker of many cells whole when one of them misses the canvas, so bars never go through it.
"""

import re
import threading
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from rich.cells import cell_len

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.lazy import LazyModule
from rvg_tui.charts.bars import Bars, CanvasCells, filling
from rvg_tui.charts.paths import doubled, thinned
from rvg_tui.charts.picture import Colour, Picture, Row, Span, fit_to_width, shorten, spread, width_of, words
from rvg_tui.charts.scale import Scale

if TYPE_CHECKING:
    import plotext
else:
    plotext = LazyModule("plotext")

BAR, LINE, BOLD_LINE, DOTS, POINT = "■", "⠒⠒", "⠶⠶", "⠡⠂", "●"
Key = tuple[str, str, Colour]
Legend = Sequence[Key]
Points = Array | Sequence[float]

_FRAME_ROWS = 3  # the legend, the axis and its labels
_RUN = re.compile(r"\x1b\[38;5;(\d+)m(?:\x1b\[48;5;\d+m)?([^\x1b]+)|\x1b\[[\d;]*m|([^\x1b]+)")
_FIGURE_LOCK = threading.Lock()  # plotext has one global figure
_INKS = (None, *Colour)


class _Signal(NamedTuple):
    across: Array
    up: Array
    symbol: str
    ink: Colour
    joined: bool = False


def preload() -> None:
    """Import plotext now, so that the first chart need not wait for it."""
    _ = plotext.figure


def canvas_rows(height: int) -> int:
    return max(height - _FRAME_ROWS, 2)


def label_width(y: Scale, height: int) -> int:
    return max((len(label) for _, label in y.ticks(canvas_rows(height), upright=True)), default=1)


def canvas_columns(width: int, gutter: int) -> int:
    return max(width - gutter - 1, 4)


def cell_of(shares: Array, cells: int) -> Array:
    """The cell that holds each share. One on a boundary always falls the same way."""
    return np.clip(np.floor(shares * cells + 1e-6), 0, cells - 1).astype(int)


def key_spans(key: Key) -> Row:
    sign, text, ink = key
    ink = Colour(int(filling(np.array(ink)))) if sign == BAR else ink
    return [Span(sign, ink), words(f" {text}  ", Colour.FAINT)]


def _centred(shares: Array, cells: int) -> Array:
    return (cell_of(shares, cells) + 0.5) / cells


class Plot:
    """Bars lie beneath all else, and later layers cover earlier ones.

    Without `axes`, the canvas takes all the room below the legend.
    """

    def __init__(
        self, x: Scale, y: Scale, width: int, height: int, gutter: int = 0, axes: bool = True
    ) -> None:
        self.x, self.y, self._axes = x, y, axes
        self._gutter = max(gutter, label_width(y, height))
        self.margin = (self._gutter + 1) * axes
        self.columns = canvas_columns(width, self._gutter) if axes else max(width, 4)
        self.rows = canvas_rows(height) if axes else max(height - 1, 2)
        self._signals: list[_Signal] = []
        self._bars: Bars | None = None
        self._sharing: dict[Colour, Array] = {}
        self._marked: set[tuple[int, int]] = set()
        self._remarks: list[tuple[str, bool]] = []

    def bars(self, heights: Array, inks: Array, bins: Array | None = None) -> None:
        """One height and one ink for each column, drawn to an eighth of a row.

        `bins` numbers each column's bin, for bars that touch. They then alternate in shade.
        """
        eighths = np.rint(np.clip(np.nan_to_num(self.y.share(heights)), 0, 1) * self.rows * 8).astype(int)
        eighths[(heights > 0) & (eighths == 0)] = 1  # a bin with anything in it never looks empty
        numbers = np.cumsum(np.diff(eighths, prepend=0) != 0) if bins is None else bins
        self._bars = Bars(eighths, filling(inks, 0 if bins is None else bins), numbers, bins is None)

    def line(self, x: Points, y: Points, ink: Colour, bold: bool = False, shares: bool = False) -> None:
        """A path, broken wherever it leaves the canvas or is undefined.

        A cell has one ink. Where lines that each `shares` run together, they take its cells in turn.
        """
        across, up, inside = self._inside(x, y)
        if shares:
            crossed = np.zeros((self.rows, self.columns), bool)
            crossed[cell_of(up[inside], self.rows), cell_of(across[inside], self.columns)] = True
            self._sharing[ink] = crossed[::-1]
        edge = inside | np.append(inside[1:], False) | np.append(False, inside[:-1])
        drawn = np.flatnonzero(edge & ~np.isnan(across + up))
        dots = np.array([[2 * self.columns], [4 * self.rows]])
        for run in np.split(drawn, np.flatnonzero(np.diff(drawn) > 1) + 1) if len(drawn) else ():
            path = np.array([across[run], up[run]]) * dots
            x, y = np.clip(thinned(doubled(path) if bold and len(run) > 1 else path) / dots, 0, 1)
            self._add(x, y, "braille", ink, joined=True)

    def dots(self, x: Points, y: Points, ink: Colour, symbol: str = "braille") -> None:
        across, up, inside = self._inside(x, y)
        wide, tall = (2, 4) if symbol == "braille" else (1, 1)
        places = np.unique(
            _centred(across[inside], wide * self.columns) + 1j * _centred(up[inside], tall * self.rows)
        )
        self._add(places.real, places.imag, symbol, ink)

    def marks(
        self, x: Points, y: Points, ink: Colour, symbol: str, leeway: Sequence[int] = (), shares: bool = False
    ) -> None:
        """Symbols that step aside from earlier marks, by the columns in `leeway`.

        With no room one is left out, unless it `shares`: then it takes every second cell in dispute.
        """
        across, up, inside = self._inside(x, y)
        columns, rows = cell_of(across[inside], self.columns), cell_of(up[inside], self.rows)
        taken, disputed = [], []
        for column, row in zip(columns.tolist(), rows.tolist(), strict=True):
            near = ((column + step, row) for step in (0, *leeway) if 0 <= column + step < self.columns)
            if cell := next((cell for cell in near if cell not in self._marked), None):
                self._marked.add(cell)
                taken.append(cell)
            elif shares:
                disputed.append((column, row))
        middles = (np.reshape(taken + disputed[1::2], (-1, 2)) + 0.5) / [self.columns, self.rows]
        self._add(middles[:, 0], middles[:, 1], symbol, ink)

    def remark(self, text: str, at_right: bool) -> None:
        """A few words at one side of the canvas, in the highest row with room for them."""
        self._remarks.append((words(text).text[: self.columns], at_right))

    def picture(self, legend: Legend = (), aside: str = "", hint: str = "") -> Picture:
        """The legend gives way to `aside`, and `hint` to both."""
        with _FIGURE_LOCK:
            lines = self._build().splitlines()
        glyphs, inks = self._parsed(lines)
        canvas = np.s_[: self.rows, self.margin :]
        cells = CanvasCells(glyphs[canvas], inks[canvas], np.zeros_like(inks[canvas]))
        _take_turns(cells, self._sharing)
        curves = {signal.ink for signal in self._signals if signal.joined} - {Colour.PREVIOUS}
        cells = self._bars.beneath(cells, curves) if self._bars else cells
        for text, at_right in self._remarks:
            _write(cells, text, at_right)
        body = [
            [Span("".join(labels), Colour.FAINT), *_spans(*row)]
            for labels, *row in zip(
                glyphs[: self.rows, : self.margin], cells.glyphs, cells.inks, cells.papers, strict=True
            )
        ]
        axis = [[Span("".join(row), Colour.FAINT)] for row in glyphs[self.rows :]]
        if self.x.names is not None and self._axes:
            axis[-1] = self._names_row()
        return [self._heading(legend, aside, hint), *body, *axis]

    def _inside(self, x: Points, y: Points) -> tuple[Array, Array, Array]:
        across, up = self.x.share(np.asarray(x)), self.y.share(np.asarray(y))
        inside = (np.abs(across - 0.5) <= 0.5 + 1e-9) & (np.abs(up - 0.5) <= 0.5 + 1e-9)
        return np.clip(across, 0, 1), np.clip(up, 0, 1), inside

    def _add(self, across: Array, up: Array, symbol: str, ink: Colour, joined: bool = False) -> None:
        if len(across):
            self._signals.append(_Signal(across, up, symbol, ink, joined))

    def _build(self) -> str:
        plotext.terminal.limit(False, False)
        figure = plotext.figure
        figure.clear()
        figure.plot_size(self.columns + self.margin, self.rows + 2 * self._axes)
        figure.canvas("default")
        figure.axes(False, side=1 if self._axes else "both")
        level = [(at, label if self.x.names is None else ".") for at, label in self.x.ticks(self.columns)]
        upright = [(at, label.rjust(self._gutter)) for at, label in self.y.ticks(self.rows, upright=True)]
        for name, ticks in (("x", level), ("y", upright or [(0, " " * self._gutter)])):
            ticks = ticks if self._axes else []
            cells = self.columns if name == "x" else self.rows
            positions = _centred(np.array([at for at, _ in ticks]), cells).tolist()
            figure.ruler(name).lim(0, 1).ticks(positions, [label for _, label in ticks])
        figure.ruler("both").alignment(lim="edge")
        for across, up, symbol, ink, joined in self._signals:
            marker = plotext.marker(symbol, plotext.pixel(int(ink)))
            signal = figure.signal(across.tolist(), up.tolist(), marker=marker)
            figure.draw(signal.lines() if joined else signal)
        return figure.build().string()

    def _parsed(self, lines: list[str]) -> tuple[Array, Array]:
        """Each cell's glyph and ink. Inks went in as palette numbers."""
        shape = self.rows + 2 * self._axes, self.margin + self.columns
        glyphs, inks = np.full(shape, " "), np.zeros(shape, int)
        for row, line in enumerate(lines):
            column = 0
            for number, coloured, bare in _RUN.findall(line):
                text = coloured or bare
                if text.strip():
                    glyphs[row, column : column + len(text)] = list(text)
                    inks[row, column : column + len(text)] = int(number or 0)
                column += len(text)
        return glyphs, inks

    def _names_row(self) -> Row:
        """Names are the user's text, and plotext cannot measure wide letters."""
        ticks = self.x.ticks(self.columns)
        middles = cell_of(np.array([at for at, _ in ticks]), self.columns) + self.margin
        room, end = int(np.diff(middles).min(initial=self.columns)) - 1, self.margin + self.columns
        line = ""
        for middle, (_, name) in zip(middles.tolist(), ticks, strict=True):
            text = shorten(name, max(room, 1))
            start = min(middle - cell_len(text) // 2, end - cell_len(text))
            line += " " * max(start - cell_len(line), bool(line)) + text
        return fit_to_width([Span(line, Colour.FAINT)], end)

    def _heading(self, legend: Legend, aside: str, hint: str) -> Row:
        keys, width = [span for key in legend for span in key_spans(key)], self.margin + self.columns
        origins = [f"{note} shown" for note in (self.x.note("x"), self.y.note("y")) if note and self._axes]
        right = [words("  ".join([*origins, aside]).strip(), Colour.FAINT)]
        if not right[0].text and width_of(keys) + len(hint) <= width:
            right = [words(hint, Colour.FAINT)]
        indent = min(self.margin, max(width - width_of(keys + right), 0))
        return fit_to_width(spread([Span(" " * indent), *keys], right, width), width)


def _take_turns(cells: CanvasCells, crossed: dict[Colour, Array]) -> None:
    if len(crossed) > 1:
        inks, lines = np.array(list(crossed)), np.array(list(crossed.values()))
        shared = (lines.sum(axis=0) > 1) & cells.dotted & np.isin(cells.inks, inks)
        for turn, (column, row) in enumerate(np.argwhere(shared.T).tolist()):
            rivals = inks[lines[:, row, column]]
            cells.inks[row, column] = rivals[-1 - turn % len(rivals)]


def _write(cells: CanvasCells, text: str, at_right: bool) -> None:
    place = slice(-len(text), None) if at_right else slice(len(text))
    row = int((cells.glyphs[:, place] != " ").sum(axis=1).argmin())
    cells.glyphs[row, place], cells.inks[row, place], cells.papers[row, place] = list(text), Colour.FAINT, 0


def _spans(glyphs: Array, inks: Array, papers: Array) -> Row:
    text = "".join(glyphs.tolist())
    starts = [0, *(np.flatnonzero((np.diff(inks) != 0) | (np.diff(papers) != 0)) + 1).tolist()]
    return [
        Span(text[start:end], _INKS[inks[start]] or Colour.TEXT, _INKS[papers[start]])
        for start, end in zip(starts, [*starts[1:], len(text)], strict=True)
    ]
