"""The cells of a text file or a sheet, before anything is known of what they mean."""

from array import array
from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from typing import NamedTuple

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.files.read.cells.size_limits import check_cells, most_cells

# Titles, headers and separators are judged on this many rows and columns.
SAMPLE_ROWS = 300
SAMPLE_COLUMNS = 100

SPACES = " "

Rows = Iterator[tuple[int, list[str]]]


class AmbiguousLine(NamedTuple):
    """A line such as `3,6` that was split, but may be one number. With `decimal` given, it is one."""

    text: str
    decimal: str


class CellGrid:
    """Rows that are not blank, each with the number that the user sees beside it.

    The cells lie in one flat array, as a list for each of millions of rows would double the memory.
    """

    def __init__(self, rows: Iterable[tuple[int, Sequence[str]]], separator: str = "") -> None:
        self.separator = separator  # empty for a sheet, or for one cell a line
        self.ambiguous_line: AmbiguousLine | None = None
        self.first_cells_quoted = False
        self.one_list = False  # as brackets or a label around the numbers show
        self.comments: dict[int, str] = {}  # by their row numbers
        self.warnings: tuple[str, ...] = ()
        cells: list[str] = []
        numbers, widths = array("q"), array("q")
        most = most_cells()
        for number, row in rows:
            if row and (row[0].strip() or "".join(row).strip()):
                cells += row
                numbers.append(number)
                widths.append(len(row))
                if len(cells) > most:
                    check_cells(len(cells))
        cells.append("")  # stands for every cell beyond the end of a short row
        self._cells = np.array(cells, dtype=object)
        self.numbers = np.array(numbers, dtype=np.int64)
        self.widths = np.array(widths, dtype=np.int64)
        self._starts = np.cumsum(self.widths) - self.widths

    def __len__(self) -> int:
        return len(self.numbers)

    def row(self, index: int, longest: int | None = None) -> list[str]:
        start = self._starts[index]
        return [cell.strip() for cell in self._cells[start : start + self.widths[index]][:longest]]

    def column(self, position: int, rows: slice) -> Array:
        return self._cells[np.where(self.widths[rows] > position, self._starts[rows] + position, -1)]

    def without(self, indexes: list[int]) -> "CellGrid":
        if not indexes:
            return self
        kept = np.ones(len(self), dtype=bool)
        kept[indexes] = False
        rest = copy(self)
        rest._cells = self._cells[np.append(np.repeat(kept, self.widths), True)]
        rest.numbers, rest.widths = self.numbers[kept], self.widths[kept]
        rest._starts = np.cumsum(rest.widths) - rest.widths
        return rest

    def flatten(self, rows: slice) -> tuple[Array, Array]:
        """The cells in reading order and their row numbers, less the empty one after a closing separator."""
        starts, widths = self._starts[rows], self.widths[rows]
        cells = self._cells[starts[0] : starts[-1] + widths[-1]]
        ends = np.cumsum(widths) - 1
        kept = np.ones(len(cells), dtype=bool)
        kept[ends] = cells[ends] != ""
        return cells[kept], np.repeat(self.numbers[rows], widths)[kept]
