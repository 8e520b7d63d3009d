"""Text as a grid of cells."""

import csv
import re
from itertools import chain
from typing import Any

from rvg_tui.basics import limits
from rvg_tui.basics.arrays import BLOCK, block_slices
from rvg_tui.basics.errors import InputError
from rvg_tui.basics.progress import Progress
from rvg_tui.files.read.cells.grid import SAMPLE_ROWS, SPACES, CellGrid, Rows
from rvg_tui.files.read.cells.intervals import protect_intervals
from rvg_tui.files.read.cells.printed import Unwrapped, blank_comments
from rvg_tui.files.read.cells.separators import (
    COMMA_AND_SPACE,
    NO_SEPARATOR,
    Separator,
    find_separator,
    split_on_spaces,
)
from rvg_tui.files.read.cells.size_limits import check_cells, no_numbers_error

_DECLARED_SEPARATOR = re.compile(r'"?sep=([,;|\t])"? *(?=\n)', re.IGNORECASE)
_QUOTED_CELL = re.compile(r'(?<![^\n,;\t|])"(?:[^"]|"")*+"(?![^\n,;\t|])')


def grid_from_text(printed: Unwrapped, decimal: str | None, progress: Progress) -> CellGrid:
    text, comments = blank_comments(printed.text)
    text = protect_intervals(text)
    declared = _DECLARED_SEPARATOR.match(text)
    if declared:
        text = text[declared.end() :]
    check_cells(text.count("\n"))
    lines = text.split("\n")
    blank = text.count("\n", 0, len(text) - len(text.lstrip()))
    sample = "\n".join(lines[blank : blank + SAMPLE_ROWS])
    records = _QUOTED_CELL.sub(lambda cell: cell[0].replace("\n", " "), sample).split("\n")
    if not sample.strip():
        raise no_numbers_error()
    separator = Separator(declared[1]) if declared else find_separator(records, decimal)
    _check_before_splitting(text, separator.mark)

    rows = _rows(lines, separator.mark, '"' in text)
    grid = CellGrid(chain([(0, printed.heading)], _with_progress(rows, len(lines), progress)), separator.mark)
    grid.ambiguous_line, grid.warnings = separator.ambiguous_line, separator.warnings
    grid.comments, grid.one_list = comments, printed.one_list
    grid.first_cells_quoted = len(grid) > 0 and lines[grid.numbers[-1] - 1].startswith('"')
    return grid


def _check_before_splitting(text: str, mark: str) -> None:
    """One long line of short numbers would fill the memory before the grid could count them."""
    if mark == SPACES and len(text) > limits.REPORT_COORDINATES:
        check_cells(sum(len(text[piece].split()) for piece in block_slices(len(text), 2**20)))
    elif mark not in (NO_SEPARATOR, SPACES):
        check_cells(text.count(mark))


def _rows(lines: list[str], mark: str, has_quotes: bool) -> Rows:
    if mark == SPACES:
        return enumerate(map(split_on_spaces, lines), 1)
    if mark == COMMA_AND_SPACE:
        return enumerate((line.rstrip(" ,").split(mark) for line in lines), 1)
    if has_quotes:
        return _quoted_rows(lines, mark or "\0")
    return enumerate((line.split(mark or "\n") for line in lines), 1)


def _quoted_rows(lines: list[str], mark: str) -> Rows:
    def reader(part: list[str], strict: bool) -> Any:
        return csv.reader(
            (line + "\n" for line in part), delimiter=mark, skipinitialspace=True, strict=strict
        )

    records, done = reader(lines, strict=False), 0
    try:
        for row in records:
            # A stray quote swallows the rows below it, so a cell of several lines must be well formed.
            if records.line_num > done + 1:
                next(reader(lines[done : records.line_num], strict=True))
            yield done + 1, row
            done = records.line_num
    except csv.Error:
        raise InputError(
            f"row {done + 1} has a quote that is not closed, or a cell that is too long", "file"
        ) from None


def _with_progress(rows: Rows, count: int, progress: Progress) -> Rows:
    for row in rows:
        if row[0] % BLOCK == 0:
            progress(row[0] / count)
        yield row
