"""The roles of rows and columns, and the reasons for leaving one out."""

from enum import Enum, auto
from typing import NamedTuple

from rvg_tui.files.read.cells.grid import CellGrid
from rvg_tui.files.read.layout.columns import Column


class Role(Enum):
    DATA = auto()
    COUNTS = auto()
    STATUS = auto()  # says which values are censored
    LABEL = auto()  # a column of words beside the data
    HEADING = auto()
    LEFT_OUT = auto()


class Reason(Enum):
    TITLE = auto()  # a row above the headings, or beside a table that runs across the page
    SUMMARY = auto()  # a total, a mean or the like, or a footnote
    COMMENT = auto()
    ROW_NAMES = auto()  # the unnamed first column that R and pandas write
    ROW_NUMBERS = auto()
    RANDOM_DIGITS = auto()
    CALCULATED = auto()  # from a frequency table's other columns
    UNCLEAR_STATUS = auto()  # two codes, of which one may mark censored values
    NOT_CHOSEN = auto()


class RowRole(NamedTuple):
    """A row that is not data. It has a `reason` if it is left out, and a summary may have a `label`.

    In a transposed table, only a title is a row of the file: the heading is 0, and a summary is a column.
    """

    number: int
    cells: list[str]
    role: Role
    reason: Reason | None = None
    label: str = ""


class ColumnRole(NamedTuple):
    """It has a `reason` if it is left out."""

    column: Column
    role: Role
    reason: Reason | None = None


def leave_out_row(grid: CellGrid, index: int, reason: Reason, label: str = "") -> RowRole:
    return RowRole(int(grid.numbers[index]), grid.row(index), Role.LEFT_OUT, reason, label)
