"""A file's table, and its layout: a role for every row and column, from which the observations follow."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property

from rvg_tui.files.read.cells.grid import AmbiguousLine
from rvg_tui.files.read.layout.censoring import StatusColumn
from rvg_tui.files.read.layout.column_names import DERIVED
from rvg_tui.files.read.layout.columns import Column
from rvg_tui.files.read.layout.frequency_tables import FrequencyColumns, find_frequency_table
from rvg_tui.files.read.layout.probability_tables import without_random_digits
from rvg_tui.files.read.layout.roles import OtherRow, Role


@dataclass(frozen=True)
class CellTable:
    """What is known before any column is chosen. Every row that is not blank or in `other_rows` is data."""

    columns: list[Column]
    other_rows: Sequence[OtherRow] = ()
    row_names: Column | None = None
    other_names: Sequence[list[str]] = ()  # for the columns, from rows of units or groups
    ambiguous_line: AmbiguousLine | None = None
    joined_rows: int = 0  # how many rows of different lengths were read as one list
    blank_rows: int = 0  # in a lone column, a blank row is an empty cell
    transposed: "CellTable | None" = None  # with rows for columns, where the cells could be meant so
    column_noun: str = "column"  # "row" in a transposed table, as the user sees it
    warnings: tuple[str, ...] = ()  # from reading the cells

    def rows_for(self, role: Role) -> list[OtherRow]:
        return [row for row in self.other_rows if row.role is role]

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
    """Each cell of the file lies in one of `table.other_rows`, or else in a column that has a role."""

    table: CellTable
    roles: Mapping[Column, Role]  # the data first, in the order in which they were chosen
    kind: ValueKind = ValueKind.NUMBERS
    censoring: StatusColumn | None = None
    column_asked_for: bool = False
    counts_asked_for: bool = False  # and not found by their heading
    as_weights: bool = False  # the data make a distribution, so relative frequencies will do for counts

    def columns_for(self, role: Role) -> list[Column]:
        return [column for column, own in self.roles.items() if own is role]

    @cached_property
    def values(self) -> list[Column]:
        return self.columns_for(Role.DATA)

    @cached_property
    def counts(self) -> list[Column]:
        return self.columns_for(Role.COUNTS)


def assign_roles(
    table: CellTable, values: Sequence[Column], counts: Sequence[Column] = ()
) -> dict[Column, Role]:
    """A role for each column, given those that are read."""
    roles = dict.fromkeys(values, Role.DATA) | dict.fromkeys(counts, Role.COUNTS)
    candidates = set(table.candidates if counts else table.columns)

    def unread(column: Column) -> Role:
        if column not in candidates:
            return Role.RANDOM_DIGITS
        if column.words:
            return Role.LABEL
        return Role.CALCULATED if counts and column.kind in DERIVED else Role.NOT_CHOSEN

    roles |= {column: unread(column) for column in table.columns if column not in roles}
    return roles | ({table.row_names: Role.ROW_NAMES} if table.row_names else {})
