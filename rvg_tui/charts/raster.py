"""The cells between a chart's axes, and how each kind of series fills them.

A cell holds one glyph and two colours, so a bar's partial top and a curve compete for it. The curve always
keeps the glyph. The bar shows behind it as a tint, as strong as the cell is full, along the whole of its top.
"""

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.charts.braille import BRAILLE, line_dots, point_dots
from rvg_tui.charts.chart import Axis, Band, Bars, Curve, Marks, Numbers, Points, Rule, Series
from rvg_tui.charts.picture import Colour, Picture, Span, words
from rvg_tui.charts.ticks import CELL_TOLERANCE

_EIGHTHS = np.array([ord(glyph) for glyph in " ▁▂▃▄▅▆▇█"])
# Bars are paler than text, so that a curve stands out on them.
BAR_COLOURS = {Colour.SAMPLE: Colour.BAR, Colour.MARK: Colour.SHADE}
# Where lines meet, the one of higher rank takes the cell. Lines of one rank take such cells in turn.
_RANKS = {Colour.PREVIOUS: 1, Colour.BAND: 1, Colour.FAINT: 1, Colour.MARK: 3, Colour.BAD: 3}
_USUAL_RANK = 2
_COLOURS = (None, *Colour)


class Raster:
    """Its arrays have the bottom row first. A glyph or a colour of 0 is none."""

    def __init__(self, x: Axis, y: Axis) -> None:
        self._x, self._y, self._shape = x, y, (y.cells, x.cells)
        self._glyphs, self._colours, self._ranks, self._line_counts = np.zeros((4, *self._shape), int)
        self._bar_heights, self._bar_colours = np.zeros(x.cells), np.zeros(x.cells, int)
        self._sampled = np.zeros(self._shape, bool)
        self._markers: list[tuple[Array, Curve | Marks]] = []

    def draw(self, series: Series) -> None:
        match series:
            case Bars():
                columns, heights = self._columns_of(series)
                self._bar_heights[columns] = heights
                self._bar_colours[columns] = BAR_COLOURS.get(series.colour, series.colour)
            case Marks():
                columns, heights = self._columns_of(series)
                x = np.add.outer(columns, [0.25, 0.75]).ravel() / self._x.cells
                dots = point_dots(x, self._y.fraction(heights.repeat(2)), *self._shape)
                self._markers.append((self._add_dots(dots, series.colour), series))
            case Curve():
                self._markers.append((self._add_line(series.x, series.y, series.colour, series.bold), series))
            case Rule(vertical=True):
                self._add_line([series.at] * 2, [self._y.low, self._y.high], series.colour)
            case Rule():
                self._add_line([self._x.low, self._x.high], [series.at] * 2, series.colour)
            case Band():
                self._add_line(series.x, series.lower, series.colour)
                self._add_line(series.x, series.upper, series.colour)
            case Points():
                self._add_points(series)

    def picture(self, off_chart: tuple[str, str]) -> Picture:
        for crossed, series in self._markers:
            if series.marker and crossed.any():
                self._add_marker(crossed, series)
        filled = self._filled_eighths()
        taken = self._glyphs > 0
        # Columns side by side at one height are one bar, so a tint never makes a notch in its top.
        bars = np.cumsum(np.diff(filled.sum(axis=0), prepend=0) != 0)
        partial = (filled > 0) & (filled < 8)
        tinted = partial & np.isin(bars, bars[(partial & taken).any(axis=0)])
        blocks = ~taken & ~tinted & (filled > 0)
        glyphs = np.where(taken, self._glyphs, _EIGHTHS[filled * blocks])
        colours = np.where(blocks, self._bar_colours, self._colours)
        # A full block gets a background too, which hides the seams that some fonts leave between cells.
        behind = filled * (tinted | (filled == 8))
        cells = np.array([glyphs, colours, self._bar_colours * (behind > 0), behind])
        cells[2:, self._sampled & (colours != Colour.SAMPLE) & (behind == 0)] = [[Colour.SAMPLE], [1]]
        cells = cells[:, ::-1]
        for at_right, text in enumerate(off_chart):
            if text:
                _write(cells, words(text).text[: self._x.cells], bool(at_right))
        return _spans(cells)

    def _columns_of(self, series: Bars | Marks) -> tuple[Array, Array]:
        """The columns that a series covers, and its height in each. Even the narrowest bar has one."""
        count, heights = self._x.cells, np.asarray(series.heights, float)
        left, right = (self._x.fraction(side).clip(-1, 2) * count for side in (series.left, series.right))
        middles = np.arange(count) + 0.5
        covers = (left[:, None] - CELL_TOLERANCE <= middles) & (middles <= right[:, None] + CELL_TOLERANCE)
        tops = np.full(count, np.nan)
        bars, columns = np.nonzero(covers)
        tops[columns] = heights[bars]
        centres = (left + right) / 2
        narrow = ~covers.any(axis=1) & (centres >= 0) & (centres < count)
        np.fmax.at(tops, centres[narrow].astype(int), heights[narrow])
        return np.flatnonzero(~np.isnan(tops)), tops[~np.isnan(tops)]

    def _filled_eighths(self) -> Array:
        rows, heights = self._y.cells, self._bar_heights
        base, tops = (np.rint(np.clip(self._y.fraction(y), 0, 1) * 8 * rows) for y in (0, heights))
        tops = np.maximum(tops, (base + 1) * (heights > 0))  # a bin with anything in it never looks empty
        floors = 8 * np.arange(rows)[:, None]
        # There are no blocks that hang from the top of a cell, so a bar below 0 rounds to whole rows.
        return np.where(floors >= base, np.clip(tops - floors, 0, 8), 8 * (floors + 4 > tops)).astype(int)

    def _add_line(self, x: Numbers, y: Numbers, colour: Colour, bold: bool = False) -> Array:
        return self._add_dots(line_dots(self._x.fraction(x), self._y.fraction(y), *self._shape, bold), colour)

    def _add_dots(self, dots: Array, colour: Colour) -> Array:
        """Add a line's dots, and give the cells that it crosses."""
        rank, crossed = _RANKS.get(colour, _USUAL_RANK), dots > 0
        won, shared = crossed & (rank > self._ranks), crossed & (rank == self._ranks)
        self._glyphs[won], self._ranks[won], self._line_counts[won] = BRAILLE, rank, 0
        drawn = won | shared
        self._glyphs[drawn] |= dots[drawn]
        # The sample takes no turn, or a good fit would look dashed. It shows as a tint behind the others.
        self._sampled |= drawn & (colour == Colour.SAMPLE)
        self._line_counts += drawn & (colour != Colour.SAMPLE)
        self._colours[drawn & (np.arange(self._x.cells) % np.maximum(self._line_counts, 1) == 0)] = colour
        return drawn

    def _add_points(self, points: Points) -> None:
        dots = point_dots(self._x.fraction(points.x), self._y.fraction(points.y), *self._shape)
        hit = dots > 0
        self._glyphs[hit] = ord(points.marker) if points.marker else BRAILLE + dots[hit]
        self._colours[hit], self._ranks[hit] = points.colour, 0

    def _add_marker(self, crossed: Array, series: Curve | Marks) -> None:
        """In the middle of the highest cells that the line has to itself, where it has any."""
        own = crossed & (self._line_counts == 1)
        rows, columns = np.nonzero(own if own.any() else crossed)
        highest = columns[rows == rows[-1]]
        cell = rows[-1], highest[len(highest) // 2]
        self._glyphs[cell], self._colours[cell] = ord(series.marker), series.colour


def _write(cells: Array, text: str, at_right: bool) -> None:
    """A few words at one side, in the highest row with the most room for them."""
    place = slice(-len(text), None) if at_right else slice(len(text))
    row = int(((cells[0, :, place] != ord(" ")) | (cells[2, :, place] > 0)).sum(axis=1).argmin())
    cells[:, row, place] = 0
    cells[0, row, place], cells[1, row, place] = list(map(ord, text)), Colour.FAINT


def _spans(cells: Array) -> Picture:
    """`cells` holds the glyphs, the colours, the backgrounds and their eighths."""
    columns = cells.shape[2]
    text = cells[0].astype("<u4").tobytes().decode("utf-32-le")
    starts = np.flatnonzero(np.diff(cells[1:], prepend=-1).any(axis=0))
    styles = cells[1:].reshape(3, -1)[:, starts].T.tolist()
    ends = [*starts[1:].tolist(), len(text)]
    picture: Picture = [[] for _ in range(cells.shape[1])]
    for start, end, (colour, background, eighths) in zip(starts.tolist(), ends, styles, strict=True):
        span = Span(text[start:end], _COLOURS[colour] or Colour.TEXT, _COLOURS[background], eighths)
        picture[start // columns].append(span)
    return picture
