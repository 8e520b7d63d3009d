"""Finding the header: the rows of titles, column names and units above the data."""

import re
from dataclasses import dataclass, field
from statistics import multimode

from rvg_tui.files.read.cells.grid import SAMPLE_COLUMNS, SAMPLE_ROWS, CellGrid
from rvg_tui.files.read.cells.intervals import is_interval
from rvg_tui.files.read.cells.numerals import is_amount, is_text, mostly_numbers
from rvg_tui.files.read.cells.size_limits import no_numbers_error
from rvg_tui.files.read.layout.auxiliary_columns import YEARS

_SPREADSHEET_ERROR = re.compile(r"#[A-Z/0]+[!?]|#{3,}|Err:\d+")
_MISTYPED_NUMBER = re.compile(r"[-+<>=~≈'. ]*\d[^A-Za-z]*[A-Za-z]?[\d.,]*")
_NUMBER_AMONG_WORDS = re.compile(r"(?<![\w.(\[/^-])\d")
_PLAIN_NAME = re.compile(r"[a-z][a-z\d_.]*")
_UNIT = re.compile(r"\(.*\)|\[.*\]|")
_DASH = re.compile(r"[(\[:]?[-–—−]+[)\]:]?")


@dataclass(frozen=True)
class Header:
    start: int = 0  # the grid's first row of data
    names: list[str] = field(default_factory=list)
    other_names: list[list[str]] = field(default_factory=list)  # units or groups, stacked with the names


class _FirstRows:
    """The first rows of a grid, judged by the columns that hold numbers further down."""

    def __init__(self, grid: CellGrid) -> None:
        self.numbers = grid.numbers
        self.rows = [grid.row(index, SAMPLE_COLUMNS) for index in range(min(len(grid), SAMPLE_ROWS))]
        with_numbers = [row for row in self.rows if any(map(is_amount, row))]
        lower = with_numbers[len(with_numbers) // 2 :]
        # The narrowest of the usual widths, so that a note beside one row does not set it.
        self.width = min(multimode(map(len, lower)), default=len(self.rows[-1]))
        self.numeric = [
            position
            for position in range(max(map(len, lower), default=0))
            if mostly_numbers(row[position] for row in lower if position < len(row))
        ]

    def cells(self, index: int) -> list[str]:
        row = self.rows[index]
        return [row[position] for position in self.numeric if position < len(row)]

    def texts(self, index: int) -> list[str]:
        return [cell for cell in self.cells(index) if is_text(cell)]

    def has_number(self, index: int) -> bool:
        return any(map(is_amount, self.cells(index)))

    def is_data(self, index: int) -> bool:
        return self.has_number(index) and not self.texts(index) and not self.is_caption(index)

    def is_caption(self, index: int) -> bool:
        """A short row with words, such as a title or `Rows:,272`."""
        row = self.rows[index]
        return len(row) < self.width and any(map(is_text, row))

    def is_stacked(self, index: int) -> bool:
        """Whether a row of names, as full as this row, lies directly above it."""
        if not self.adjoins_row_above(index) or self.has_number(index - 1):
            return False
        return len(self.texts(index - 1)) >= max(1, len(self.texts(index)))

    def adjoins_row_above(self, index: int) -> bool:
        return index > 0 and self.numbers[index] == self.numbers[index - 1] + 1

    def is_faulty_data(self, index: int) -> bool:
        """Whether a row above the first sound one is data too, and must not pass for a header."""
        texts = self.texts(index)
        if not texts:
            return not self.is_caption(index) and (self.has_number(index) or index > 0 or self.width == 1)
        if self.are_units(index):
            return False
        # A name among the numbers. One that comes again only once may head a second file, joined on.
        if self.width == 1 and self.rows.count(self.rows[index]) > 2:
            return True
        if all(map(is_interval, texts)) and self.has_intervals_below(index):
            return True
        if all(_SPREADSHEET_ERROR.fullmatch(text) or _MISTYPED_NUMBER.fullmatch(text) for text in texts):
            return not self.is_caption(index)
        with_digits = all(_NUMBER_AMONG_WORDS.search(text) for text in texts)
        if self.has_number(index):
            return len(self.rows[index]) == self.width and (with_digits or self.continues_a_table(index))
        if not self.is_stacked(index) or self.is_caption(index):
            return False
        if with_digits or not any(map(str.isalpha, "".join(texts))):
            return True
        # One word in lower case is the column's name rather than a title, so what follows is its first cell.
        above = self.texts(index - 1)
        return len(above) == 1 and bool(_PLAIN_NAME.fullmatch(above[0])) and not _UNIT.fullmatch(texts[0])

    def are_units(self, index: int) -> bool:
        """Whether a row directly below the names has only dashes or signs for units, or is a rule."""
        texts = self.texts(index)
        return (
            self.is_stacked(index)
            and not self.has_number(index)
            and any(map(_DASH.fullmatch, texts))
            and not any(map(_DASH.fullmatch, self.texts(index - 1)))
            and not any(map(_SPREADSHEET_ERROR.fullmatch, texts))
        )

    def has_intervals_below(self, index: int) -> bool:
        below = range(index + 1, len(self.rows))
        return self.width == 1 or any(is_interval(cell) for row in below for cell in self.texts(row))

    def continues_a_table(self, index: int) -> bool:
        above, own = (sum(map(bool, self.cells(each))) for each in (index - 1, index))
        return self.adjoins_row_above(index) and above >= own

    def is_numbered_header(self, index: int) -> bool:
        """Whether a row of numbers names the columns: years, or pandas' 0, 1, 2."""
        if index + 1 >= len(self.rows):
            return False
        row, below = self.rows[index], self.cells(index + 1)
        labels = [cell for cell in self.cells(index) if cell]
        if not all(cell.isdecimal() and len(cell) <= 4 for cell in labels):
            return False
        first = int(labels[0])
        if list(map(int, labels)) != list(range(first, first + len(labels))):
            return False
        if first == 0 and row[0] == "" and self.rows[index + 1][0] == "0":
            return True
        if len(labels) < 2:
            return False
        if first == 0:
            return all("." in cell for cell in below)
        return first in YEARS and not any(len(cell) == 4 and cell.isdecimal() for cell in below)


def find_header(grid: CellGrid) -> Header:
    head = _FirstRows(grid)
    indexes = range(len(head.rows))
    start = next(filter(head.is_data, indexes), None)
    if start is None:
        start = next(filter(head.has_number, indexes), None)
        start = _start_without_numbers(head.rows) if start is None else start
    elif not head.is_stacked(start) and head.is_numbered_header(start):
        return Header(start + 1, grid.row(start))
    while start and head.numeric and head.is_faulty_data(start - 1):
        start -= 1
    if start == 0:
        return Header()

    stack = [start - 1]
    while head.is_stacked(stack[-1]):
        stack.append(stack[-1] - 1)
    named = next((index for index in stack if not _are_units(head.rows[index])), stack[-1])
    return Header(start, grid.row(named), [grid.row(index) for index in stack if index != named])


def _start_without_numbers(rows: list[list[str]]) -> int:
    """Of classes, or of words. A first word that comes up again is one of them, and no heading."""
    start = next((index for index, row in enumerate(rows) if any(map(is_interval, row))), None)
    if start is not None:
        return start
    if len(rows) > 1:
        return 0 if rows[0] in rows[1:] else 1
    if not any(map(is_amount, rows[0])):
        raise no_numbers_error()
    return 0


def _are_units(row: list[str]) -> bool:
    filled = [cell for cell in row if cell]
    return all(map(_UNIT.fullmatch, row)) or any(map(_DASH.fullmatch, row)) or len(set(filled)) < len(filled)
