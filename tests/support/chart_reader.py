"""Reading a chart back from its cells, as a person would: by its ticks, its bars and its dots."""

from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, takewhile
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from rvg_tui.charts.cells import draw_chart
from rvg_tui.charts.histogram import growing_chart
from rvg_tui.charts.picture import Colour, Span

EIGHTHS = " ▁▂▃▄▅▆▇█"
# Braille's bits, as (column, row from the top).
_DOTS = ((0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (0, 3), (1, 3))


def plain(picture):
    return "\n".join("".join(span.text for span in row).rstrip() for row in picture)


def growing_histogram(margin, values, width, height):
    return draw_chart(growing_chart(margin, values, (width, height)), width, height)


def is_braille(glyph):
    return "\u2800" < glyph <= "\u28ff"


@dataclass
class Axis:
    """`ticks` maps a cell to its label. Cells count from the left or from the bottom."""

    cells: int
    ticks: dict[int, str]
    # How far into its cell a tick is drawn.
    offset: float = 0.5

    @cached_property
    def values(self):
        return np.array([float(label) for label in self.ticks.values()])

    @cached_property
    def per_cell(self):
        """From the ticks alone, which must all agree on it."""
        each = np.diff(self.values) / np.diff(list(self.ticks))
        assert np.allclose(each, each[0], rtol=1e-6, atol=0), f"uneven ticks: {self.ticks}"
        return each[0]

    @property
    def ends(self):
        return self.value([0, self.cells])

    def value(self, place):
        """The value at a place, in cells."""
        return self.values[0] + (np.asarray(place) - min(self.ticks) - self.offset) * self.per_cell

    def place(self, value):
        return (np.asarray(value) - self.value(0)) / self.per_cell


class Bar(NamedTuple):
    """It covers the columns from `start` up to `end`. Its height is in rows."""

    start: int
    end: int
    rows: float
    colour: Colour


class Chart:
    """The first chart in a picture. For charts side by side, give the columns that hold one."""

    def __init__(self, picture, columns=slice(None)):
        cells = [[Span(glyph, *style) for text, *style in row for glyph in text][columns] for row in picture]
        lines = ["".join(cell.text for cell in row) for row in cells]
        foot = next(index for index, line in enumerate(lines) if "└" in line)
        edge, width = lines[foot].index("└"), len(lines[foot].rstrip())
        upward = list(takewhile(lambda i: lines[i][edge : edge + 1] in ("│", "┤"), range(foot - 1, -1, -1)))
        self.legend = " ".join(" ".join(lines[: upward[-1]]).split())
        self.cells = [cells[index][edge + 1 : width] for index in upward]
        ticks = [index - edge - 1 for index, glyph in enumerate(lines[foot]) if glyph == "┬"]
        self.x = Axis(width - edge - 1, dict(zip(ticks, lines[foot + 1].split(), strict=True)))
        labels = {row: label for row, index in enumerate(upward) if (label := lines[index][:edge].strip())}
        offset = 0 if any("▁" in label for label in labels.values()) else 0.5
        self.y = Axis(len(upward), {row: label.rstrip("▁") for row, label in labels.items()}, offset)

    def column(self, index):
        """The height in rows of a column's bar, and its colour. A tint counts by its strength."""
        rows, bar = 0.0, None
        for glyph, colour, background, eighths in (row[index] for row in self.cells):
            if glyph in EIGHTHS[1:]:
                rows, bar = rows + EIGHTHS.index(glyph) / 8, colour
            elif background and background != Colour.SAMPLE:  # that is a line's tint
                rows, bar = rows + eighths / 8, background
        return rows, bar

    def bars(self):
        """Each run of columns of one height and colour."""
        runs = ((top, list(run)) for top, run in groupby(range(self.x.cells), key=self.column))
        return [Bar(run[0], run[-1] + 1, *top) for top, run in runs if top[1]]

    def places(self, colour, symbol=None):
        """The columns and rows, as fractions, of a colour's braille dots or else of one symbol."""
        found = []
        for row, cells in enumerate(self.cells):
            for column, (glyph, own, behind, _) in enumerate(cells):
                if own == colour and glyph == symbol:
                    found.append((column + 0.5, row + 0.5))
                elif symbol is None and is_braille(glyph) and colour in (own, behind, None):
                    dots = [dot for bit, dot in enumerate(_DOTS) if ord(glyph) >> bit & 1]
                    found += [(column + (x + 0.5) / 2, row + 1 - (y + 0.5) / 4) for x, y in dots]
        return np.reshape(found, (-1, 2)).T

    def points(self, colour, symbol=None):
        across, up = self.places(colour, symbol)
        return self.x.value(across), self.y.value(up)

    def distances(self, colour, x, y, symbol=None):
        """In cells: from each drawn point to the nearest of (x, y), and from each of those to the drawing."""
        drawn, true = self.places(colour, symbol).T, np.column_stack([self.x.place(x), self.y.place(y)])
        assert len(drawn), f"nothing is drawn in {colour.name}"
        return KDTree(true).query(drawn, p=np.inf)[0], KDTree(drawn).query(true, p=np.inf)[0]

    def assert_curve(self, colour, function, within=1.0, covers=0.9):
        """All that is drawn in this colour lies on the function, and it is drawn along most of its length."""
        x = self.x.value(np.linspace(0, self.x.cells, 20 * self.x.cells))
        y = function(x)
        x, y = x[np.isfinite(y)], y[np.isfinite(y)]
        y = np.clip(y, *self.y.value([-1, self.y.cells + 1]))
        # Points evenly along the path, so that a steep stretch has as many as a level one.
        along = np.cumsum(np.append(0, np.hypot(np.diff(self.x.place(x)), np.diff(self.y.place(y)))))
        x, y = (np.interp(np.arange(0, along[-1], 0.1), along, each) for each in (x, y))
        off, missed = self.distances(colour, x, y)
        assert off.max() <= within
        in_view = (self.y.place(y) > 1) & (self.y.place(y) < self.y.cells)
        assert np.mean(missed[in_view] <= within + 0.5) >= covers

    def assert_whole(self, function, colour=None):
        """Each column where the function is in view has a dot within a quarter of a row of it."""
        across, up = self.places(colour)
        true = self.y.place(
            function(self.x.value(np.arange(self.x.cells)[:, None] + np.linspace(0.2, 0.8, 7)))
        )
        in_view = np.flatnonzero(((true >= 0) & (true < self.y.cells)).all(axis=1))
        assert len(in_view) > 3
        for column in in_view:
            dots, least, most = up[across.astype(int) == column], true[column].min(), true[column].max()
            assert ((dots >= least - 0.25) & (dots <= most + 0.25)).any(), f"no curve in column {column}"

    def assert_points(self, colour, x, y, symbol=None, within=1.0):
        """The points in view are drawn unless a line covers them, and no others."""
        off, missed = self.distances(colour, x, y, symbol)
        across, up = self.x.place(x), self.y.place(y)
        in_view = (across > 1) & (across < self.x.cells - 1) & (up > 1) & (up < self.y.cells - 1)
        hidden = [self._covered(colour, *place) for place in zip(across[in_view], up[in_view], strict=True)]
        assert off.max() <= within
        assert ((missed[in_view] <= within) | np.array(hidden, bool)).all()

    def assert_marks(self, values, probabilities, colour=None):
        """Each probability in view is marked in its value's column, to the nearest quarter of a row."""
        across, up = self.places(colour)
        for column, height in zip(self.x.place(values), self.y.place(probabilities), strict=True):
            if 0 < column < self.x.cells and 0 < height < self.y.cells:
                assert np.abs(up[across.astype(int) == int(column)] - height).min(initial=1) <= 1 / 8 + 1e-5

    def _covered(self, colour, across, up):
        """Whether a line in another colour passes through the place's cell, or as good as."""
        near = (self.cells[int(up + dy)][int(across + dx)] for dx in (-0.5, 0.5) for dy in (-0.5, 0.5))
        return any(cell.colour != colour and is_braille(cell.text) for cell in near)
