"""Reading a chart back from its cells, as a person would: by its ticks, its bars and its dots."""

from dataclasses import dataclass
from itertools import groupby, takewhile
from typing import NamedTuple

import numpy as np

from rvg_tui.charts.picture import Colour

EIGHTHS = " ▁▂▃▄▅▆▇█"
SHADES = (Colour.SHADE, Colour.NEXT_SHADE)
# Braille's bits, as (column, row from the top).
_DOTS = ((0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (0, 3), (1, 3))


def plain(picture):
    return "\n".join("".join(span.text for span in row).rstrip() for row in picture)


@dataclass
class Axis:
    """`ticks` maps a cell to its label. Cells count from the left or from the bottom."""

    cells: int
    ticks: dict[int, str]
    ends: tuple[float, float] | None = None

    @property
    def values(self):
        return np.array([float(label) for label in self.ticks.values()])

    def value(self, place):
        """The value at a place, in cells. Ticks alone fix it to about half a cell; `pin` fixes it exactly."""
        if self.ends is None:
            slope, start = np.polyfit(self.values, np.array(list(self.ticks)) + 0.5, 1)
            self.pin(-start / slope, (self.cells - start) / slope, slack=0.35)
        return self.ends[0] + np.asarray(place) * self.per_cell

    def place(self, value):
        return (np.asarray(value) - self.value(0)) / self.per_cell

    def pin(self, low, high, slack=1e-4):
        """Take these as the axis's ends, provided that every tick then stands where its label says."""
        self.ends = low, high
        assert np.abs(self.place(self.values) - np.array(list(self.ticks)) - 0.5).max() <= 0.5 + slack

    @property
    def per_cell(self):
        if self.ends is None:
            self.value(0)
        return (self.ends[1] - self.ends[0]) / self.cells


class Bar(NamedTuple):
    """It covers the columns from `start` up to `end`. Its height is in rows."""

    start: int
    end: int
    rows: float
    colour: Colour


class Chart:
    """The first chart in a picture. For charts side by side, give the columns that hold one."""

    def __init__(self, picture, columns=slice(None)):
        cells = [[(glyph, *span[1:]) for span in row for glyph in span.text][columns] for row in picture]
        lines = ["".join(glyph for glyph, _, _ in row) for row in cells]
        foot = next(index for index, line in enumerate(lines) if "└" in line)
        edge, width = lines[foot].index("└"), len(lines[foot].rstrip())
        upward = list(takewhile(lambda i: lines[i][edge : edge + 1] in ("│", "┤"), range(foot - 1, -1, -1)))
        self.legend = " ".join(" ".join(lines[: upward[-1]]).split())
        self._cells = [cells[index][edge + 1 : width] for index in upward]
        ticks = [index - edge - 1 for index, glyph in enumerate(lines[foot]) if glyph == "┬"]
        self.x = Axis(width - edge - 1, dict(zip(ticks, lines[foot + 1].split(), strict=True)))
        labels = {row: lines[index][:edge].strip() for row, index in enumerate(upward)}
        self.y = Axis(len(upward), {row: label for row, label in labels.items() if label})

    def column(self, index):
        """The height in rows of a column's bar, and its colour. A symbol can hide part of the top row."""
        rows, bar = 0.0, None
        for glyph, colour, background in (row[index] for row in self._cells):
            if glyph in EIGHTHS[1:]:
                rows, bar = rows + EIGHTHS.index(glyph) / 8, colour
            elif background:
                rows, bar = rows + 1, background
        return rows, bar

    def bars(self):
        """Each run of columns in one colour. Its height is the one that most of them show."""
        found, columns = [], [self.column(index) for index in range(self.x.cells)]
        for index in range(1, self.x.cells):  # a dot in the lowest row may sit in a hollow of its bar
            if not columns[index][1] and self._cells[0][index][0] == "●":
                columns[index] = columns[index - 1]
        for colour, run in groupby(range(self.x.cells), key=lambda index: columns[index][1]):
            indices = list(run)
            heights = [columns[index][0] for index in indices]
            if colour:
                found.append(Bar(indices[0], indices[-1] + 1, max(heights, key=heights.count), colour))
        return found

    def places(self, colour, symbol=None):
        """The columns and rows, as fractions, of a colour's braille dots or else of one symbol."""
        found = []
        for row, cells in enumerate(self._cells):
            for column, (glyph, own, _) in enumerate(cells):
                if own == colour and glyph == symbol:
                    found.append((column + 0.5, row + 0.5))
                elif own == colour and symbol is None and "\u2800" < glyph <= "\u28ff":
                    dots = [dot for bit, dot in enumerate(_DOTS) if ord(glyph) >> bit & 1]
                    found += [(column + (x + 0.5) / 2, row + 1 - (y + 0.5) / 4) for x, y in dots]
        return np.reshape(found, (-1, 2)).T

    def points(self, colour, symbol=None):
        across, up = self.places(colour, symbol)
        return self.x.value(across), self.y.value(up)

    def distances(self, colour, x, y, symbol=None):
        """In cells: from each drawn point to the nearest of (x, y), and from each of those to the drawing."""
        across, up = self.places(colour, symbol)
        assert len(across), f"nothing is drawn in {colour.name}"
        apart = np.maximum(np.abs(across[:, None] - self.x.place(x)), np.abs(up[:, None] - self.y.place(y)))
        return apart.min(axis=1), apart.min(axis=0)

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
        # In the lowest row a curve gives way to the bars.
        in_view = (self.y.place(y) > 1) & (self.y.place(y) < self.y.cells)
        assert np.mean(missed[in_view] <= within + 0.5) >= covers

    def assert_points(self, colour, x, y, symbol=None, within=1.0):
        """The points in view are drawn unless a line covers them, and no others."""
        off, missed = self.distances(colour, x, y, symbol)
        across, up = self.x.place(x), self.y.place(y)
        in_view = (across > 1) & (across < self.x.cells - 1) & (up > 1) & (up < self.y.cells - 1)
        hidden = [self._covered(colour, *place) for place in zip(across[in_view], up[in_view], strict=True)]
        assert off.max() <= within
        assert ((missed[in_view] <= within) | np.array(hidden, bool)).all()

    def _covered(self, colour, across, up):
        """Whether a line in another colour passes through the place's cell, or as good as."""
        near = (self._cells[int(up + dy)][int(across + dx)] for dx in (-0.5, 0.5) for dy in (-0.5, 0.5))
        return any(own != colour and "\u2800" < glyph <= "\u28ff" for glyph, own, _ in near)
