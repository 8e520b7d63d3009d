"""Lines and points in braille dots, two across and four up in a cell. The only module that calls plotext.

Its kernel aborts the whole process on a NaN or on a point far outside the axes. So it is given nothing
but fractions of the canvas from 0 to 1, all by `line_dots`.
"""

import threading
from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.lazy import LazyModule
from rvg_tui.charts.ticks import CELL_TOLERANCE

if TYPE_CHECKING:
    import plotext
else:
    plotext = LazyModule("plotext")

BRAILLE = 0x2800
# The bit of each dot in a cell, by its row from the bottom and its column.
_BITS = np.array([[0x40, 0x80], [0x04, 0x20], [0x02, 0x10], [0x01, 0x08]])
_FIGURE_LOCK = threading.Lock()  # plotext has one global figure
_MOST_DEVIATION = 0.15  # of a simplified line from the true one, in dots
_EDGE_TOLERANCE = 1e-9  # rounding must not push a point on the canvas's edge off it


def preload() -> None:
    """Import plotext now, so that the first chart need not wait for it."""
    _ = plotext.figure


def _cell_of(fractions: Array, cells: int) -> Array:
    return np.clip(np.floor(fractions * cells + CELL_TOLERANCE), 0, cells - 1).astype(int)


def _on_canvas(x: Array, y: Array) -> Array:
    return np.maximum(np.abs(x - 0.5), np.abs(y - 0.5)) <= 0.5 + _EDGE_TOLERANCE


def point_dots(x: Array, y: Array, rows: int, columns: int) -> Array:
    """Each cell's dots as bits, bottom row first. Coordinates are fractions of the canvas."""
    inside, dots = _on_canvas(x, y), np.zeros((rows, columns), int)
    across, up = _cell_of(x[inside], 2 * columns), _cell_of(y[inside], 4 * rows)
    np.bitwise_or.at(dots, (up // 4, across // 2), _BITS[up % 4, across % 2])
    return dots


def line_dots(x: Array, y: Array, rows: int, columns: int, bold: bool = False) -> Array:
    """The same for a line, which breaks wherever it leaves the canvas or is undefined."""
    return _line_dots(np.array([x, y], float).tobytes(), rows, columns, bold)


# Pins and the curve that a sweep began with are the same from one key to the next.
@lru_cache(maxsize=16)
def _line_dots(coordinates: bytes, rows: int, columns: int, bold: bool) -> Array:
    line = np.frombuffer(coordinates).reshape(2, -1)
    inside = np.pad(_on_canvas(*line), 1)
    drawn = np.flatnonzero((inside[:-2] | inside[1:-1] | inside[2:]) & ~np.isnan(line).any(axis=0))
    if not len(drawn):
        return np.zeros((rows, columns), int)
    size = np.array([[2 * columns], [4 * rows]])
    with _FIGURE_LOCK:
        plotext.terminal.limit(False, False)
        figure = plotext.figure
        figure.clear()
        figure.plot_size(columns, rows)
        figure.axes(False)
        figure.ruler("both").lim(0, 1).ticks([]).alignment(lim="edge")
        for run in np.split(drawn, np.flatnonzero(np.diff(drawn) > 1) + 1):
            path = np.clip(line[:, run], 0, 1) * size
            path = _thicken(path) if bold and len(run) > 1 else path
            x, y = np.clip(_simplify(path), 0.01, size - 0.01) / size
            figure.draw(figure.signal(x.tolist(), y.tolist(), marker="braille").lines())
        lines = figure.build().string(colorless=True).splitlines()
    codes = np.frombuffer("".join(reversed(lines)).encode("utf-32-le"), "<i4").reshape(rows, columns)
    return np.maximum(codes - BRAILLE, 0)


def _thicken(path: Array) -> Array:
    """A path that runs out half a dot to one side of this one, and back on the other side."""
    slope = np.gradient(path, axis=1)
    steep = np.abs(slope[1]) > 1.5 * np.abs(slope[0])
    # A steep stretch grows wider, and a level one taller.
    aside = 0.5 * np.array([steep * np.where(slope[1] > 0, -1, 1), ~steep])
    return np.hstack([path + aside, (path - aside)[:, ::-1]])


def _simplify(path: Array) -> Array:
    """The same line through far fewer points, since plotext's time goes by the point."""
    index = np.arange(path.shape[1])
    kept = (index == 0) | (index == index[-1])
    while True:
        x_error, y_error = (np.abs(np.interp(index, index[kept], row[kept]) - row) for row in path)
        error = np.maximum(x_error, y_error)
        worst = (error[1:-1] > _MOST_DEVIATION) & (error[1:-1] >= np.maximum(error[:-2], error[2:]))
        if not worst.any():
            return path[:, kept]
        kept[1:-1] |= worst
