"""A file's table: the role of each row, and the columns that the rows of data make."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from rvg_tui.files.read.cells.grid import AmbiguousLine
from rvg_tui.files.read.layout.columns import Column
from rvg_tui.files.read.layout.frequency_tables import FrequencyColumns, find_frequency_table
from rvg_tui.files.read.layout.header_rows import Header
from rvg_tui.files.read.layout.probability_tables import without_random_digits
from rvg_tui.files.read.layout.roles import Reason, RowRole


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
