"""The roles of a file's rows and columns."""

from enum import Enum, auto
from typing import NamedTuple

from rvg_tui.files.read.cells.grid import CellGrid


class Role(Enum):
    """The first three are read. Each of the others is a reason for leaving a row or column out."""

    DATA = auto()
    COUNTS = auto()
    STATUS = auto()  # says which values are censored

    HEADING = auto()
    TITLE = auto()  # a row above the headings, or beside a table that runs across the page
    SUMMARY = auto()  # a total, a mean or the like, or a footnote
    COMMENT = auto()
    LABEL = auto()  # a column of words beside the data
    ROW_NAMES = auto()  # the unnamed first column that R and pandas write
    ROW_NUMBERS = auto()
    RANDOM_DIGITS = auto()
    CALCULATED = auto()  # from a frequency table's other columns
    UNCLEAR_STATUS = auto()  # two codes, of which one may mark censored values
    NOT_CHOSEN = auto()


class OtherRow(NamedTuple):
    """A row that is not data. A summary may have a `label`.

    In a transposed table, only a title is a row of the file: the heading is 0, and a summary is a column.
    """

    number: int
    cells: list[str]
    role: Role
    label: str = ""


def other_row(grid: CellGrid, index: int, role: Role, label: str = "") -> OtherRow:
    return OtherRow(int(grid.numbers[index]), grid.row(index), role, label)
