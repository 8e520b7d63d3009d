"""A file's table, and its layout: a role for every row and column, from which the observations follow."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cached_property

from rvg_tui.files.read.cells.grid import AmbiguousLine
from rvg_tui.files.read.layout.censoring import StatusColumn
from rvg_tui.files.read.layout.column_names import DERIVED
from rvg_tui.files.read.layout.columns import Column
from rvg_tui.files.read.layout.frequency_tables import FrequencyColumns, find_frequency_table
from rvg_tui.files.read.layout.header_rows import Header
from rvg_tui.files.read.layout.probability_tables import without_random_digits
from rvg_tui.files.read.layout.roles import ColumnRole, Reason, Role, RowRole


@dataclass(frozen=True)
class CellTable:
    """What is known before any column is chosen. Every row that is not blank or in `other_rows` is data."""

    columns: list[Column]
    other_rows: Sequence[RowRole] = ()
    row_names: Column | None = None
    header: Header = field(default_factory=Header)
    ambiguous_line: AmbiguousLine | None = None
    split_lines: bool = True  # whether a line may hold several cells
    joined_rows: int = 0  # how many rows of different lengths were read as one list
    blank_rows: int = 0  # in a lone column, a blank row is an empty cell
    transposed: "CellTable | None" = None  # with rows for columns, where the cells could be meant so
    column_noun: str = "column"  # "row" in a transposed table, as the user sees it
    warnings: tuple[str, ...] = ()  # of cells that the file's format could not give

    def rows_for(self, reason: Reason) -> list[RowRole]:
        return [row for row in self.other_rows if row.reason is reason]

    @cached_property
    def candidates(self) -> list[Column]:
        """The columns that may be a frequency table's values or counts."""
        return without_random_digits(self.columns)

    @cached_property
    def frequency_columns(self) -> FrequencyColumns | None:
        """The values and counts, if the headings show a frequency table."""
        return find_frequency_table(self.candidates)


class ValueKind(Enum):
    NUMBERS = auto()  # with classes and censored values
    INTERVALS = auto()  # two columns hold their ends
    SEQUENCE = auto()  # given uniforms, which can be read in no other way
    VECTORS = auto()
    NAMES = auto()


@dataclass(frozen=True)
class FileLayout:
    """Each cell of the file lies in one of `table.other_rows`, or else in one of `columns`.

    So a number is read only if its column's role is data, counts or status; any other has a role or a
    reason that says why it is not.
    """

    table: CellTable
    columns: tuple[ColumnRole, ...]  # the data first, in the order in which they were chosen
    kind: ValueKind = ValueKind.NUMBERS
    censoring: StatusColumn | None = None
    column_asked_for: bool = False
    counts_asked_for: bool = False  # and not found by their heading
    as_weights: bool = False  # the data make a distribution, so relative frequencies will do for counts

    @property
    def values(self) -> list[Column]:
        return [each.column for each in self.columns if each.role is Role.DATA]

    @property
    def counts(self) -> list[Column]:
        return [each.column for each in self.columns if each.role is Role.COUNTS]

    def left_out(self, reason: Reason) -> list[Column]:
        return [each.column for each in self.columns if each.reason is reason]


def assign_roles(
    table: CellTable,
    values: Sequence[Column],
    counts: Sequence[Column] = (),
    status: StatusColumn | None = None,
    reasons: Mapping[Column, Reason] | None = None,
) -> tuple[ColumnRole, ...]:
    """A role for each column, given those that are read and any `reasons` already known for the others."""
    reasons = dict(reasons or {})
    roles = dict.fromkeys(values, Role.DATA) | dict.fromkeys(counts, Role.COUNTS)
    if status:
        roles.setdefault(status.column, Role.STATUS)
    candidates = set(table.candidates if counts else table.columns)

    def unread(column: Column) -> ColumnRole:
        if column in reasons:
            return ColumnRole(column, Role.LEFT_OUT, reasons[column])
        if column not in candidates:
            return ColumnRole(column, Role.LEFT_OUT, Reason.RANDOM_DIGITS)
        if column.words:
            return ColumnRole(column, Role.LABEL)
        calculated = counts and column.kind in DERIVED
        return ColumnRole(column, Role.LEFT_OUT, Reason.CALCULATED if calculated else Reason.NOT_CHOSEN)

    return (
        *(ColumnRole(column, role) for column, role in roles.items()),
        *(unread(column) for column in table.columns if column not in roles),
        *([ColumnRole(table.row_names, Role.LEFT_OUT, Reason.ROW_NAMES)] if table.row_names else []),
    )
