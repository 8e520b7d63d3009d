"""Transposing a table that runs across the page: a row of values above a row of counts."""

import re
from itertools import takewhile

from rvg_tui.files.read.cells.grid import SPACES, CellGrid
from rvg_tui.files.read.cells.intervals import is_value
from rvg_tui.files.read.cells.numerals import is_missing, is_number
from rvg_tui.files.read.layout.column_names import Heading, heading_kind

_MOST_ROWS, _MOST_COLUMNS = 8, 1000
_LABEL_AND_FIRST = re.compile(r"([^\d:=]{1,60}?) ?[:=] +(.{1,40})")


def transpose(grid: CellGrid) -> tuple[CellGrid, tuple[int, ...]] | None:
    """The grid with its rows as columns, and their numbers, if it is a few rows that each follow a label.

    The labels are row 0, and the rows after it are numbered as the cells after a label.
    """
    if not 2 <= len(grid) <= _MOST_ROWS or grid.widths.max() > _MOST_COLUMNS:
        return None
    rows = [(int(grid.numbers[index]), *_split_label(grid.row(index), grid)) for index in range(len(grid))]
    width = max(len(cells) for _, _, cells in rows)
    # Titles and rules are passed over, but not a first row of words, which name categories.
    full = [row for row in rows if len(row[2]) == width and "".join(row[2]).strip("-:=+ ")]
    if len(full) == 1 and len(grid) == 2:
        return _under_names(grid, *rows[1][1:])
    if len(full) < 2 or width < 2 or not all(map(_are_numbers, (cells for _, _, cells in full[1:]))):
        return None
    numbers, labels, cells = zip(*full, strict=True)
    # With no labels, only a bare pair of rows will do: under headings they are columns.
    if not all(labels[1:]) and (any(labels) or width < 3 or (grid.widths >= width).sum() > 2):
        return None
    named = [label or "value" for label in labels] if any(labels) else []
    return CellGrid(enumerate([named, *map(list, zip(*cells, strict=True))]), grid.separator), numbers


def _under_names(grid: CellGrid, label: str, counts: list[str]) -> tuple[CellGrid, tuple[int, ...]] | None:
    """A row of names with no label of its own, above their counts."""
    names = [cell for cell in grid.row(0) if cell]
    if len(names) != len(counts) or len(names) < 2 or any(map(is_value, names)) or not _are_numbers(counts):
        return None
    counting = (Heading.FREQUENCY, Heading.COUNT, Heading.PROPORTION)
    if any(len(name) > 1 and heading_kind(name) in counting for name in names):
        return None  # the headings of a table with one row
    rows = [["name", label or "count"], *map(list, zip(names, counts, strict=True))]
    return CellGrid(enumerate(rows), grid.separator), tuple(grid.numbers.tolist())


def _split_label(row: list[str], grid: CellGrid) -> tuple[str, list[str]]:
    while row and not row[-1]:
        row.pop()
    if joined := _LABEL_AND_FIRST.fullmatch(row[0]):
        return joined[1], [joined[2], *row[1:]]
    words = list(takewhile(lambda cell: not is_value(cell), row))
    if grid.separator == SPACES and len(words) < len(row):
        return " ".join(words).rstrip(" :="), row[len(words) :]
    length = min(len(words), next((place for place, cell in enumerate(row, 1) if cell), 0))
    return "".join(row[:length]), row[length:]


def _are_numbers(cells: list[str]) -> bool:
    return 2 * sum(map(is_number, cells)) > sum(not is_missing(cell) for cell in cells)
