"""A table's column: its name, its cells, and whether they are numbers, classes or words."""

import re
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError, printable, quote
from rvg_tui.files.read.cells.column_cells import ColumnCells
from rvg_tui.files.read.cells.intervals import any_interval
from rvg_tui.files.read.cells.numerals import is_missing, is_text
from rvg_tui.files.read.layout.column_names import Heading, heading_kind

PREVIEW_CELLS = 8
NEAR_ONE = 0.03  # how far from 1 rounded relative frequencies may add up, and still be called so
_ROWS_JUDGED = 2000


@dataclass(frozen=True, eq=False)
class Column:
    """A column of `classes` is not `numeric`: beside other numbers, 10-19 is most often a label."""

    number: int
    name: str
    numeric: bool
    cells: ColumnCells = field(repr=False)
    classes: bool = False

    @cached_property
    def preview(self) -> tuple[str, ...]:
        return tuple(printable(text[:200]) for text in self.cells.texts(PREVIEW_CELLS))

    @cached_property
    def kind(self) -> Heading:
        if re.fullmatch(r"F ?\([xXtT]\)", self.name) and self._could_be_a_cdf():
            return Heading.CUMULATIVE
        return heading_kind(self.name)

    @property
    def in_percent(self) -> bool:
        return self.numeric and any(cell.endswith("%") for cell in self.preview)

    def first_values(self) -> Array:
        """Enough to judge by, with 25% as 0.25 and NaN for a gap or a class. Empty if they cannot be read."""
        cells = self.cells.first(_ROWS_JUDGED)
        try:
            return cells.percentages() if self.in_percent else cells.parse().values
        except InputError:
            return np.empty(0)

    def first_numbers(self) -> Array:
        values = self.first_values()
        return values[np.isfinite(values)]

    def _could_be_a_cdf(self) -> bool:
        """Some write F(x) over counts or probabilities."""
        values = self.first_numbers()
        if len(values) < 2:
            return False
        if values[-1] in (1, 100) and (np.diff(values) >= 0).all():
            return True
        return bool((values % 1).any() and values.max() <= 1 and abs(values.sum() - 1) > NEAR_ONE)

    @property
    def all_numbers(self) -> bool:
        return not any(map(is_text, self.cells.texts(_ROWS_JUDGED)))

    @property
    def words(self) -> bool:
        return not self.numeric and not self.classes

    @property
    def censored(self) -> bool:
        """Whether it starts with nothing but values such as 120+."""
        intervals = (any_interval(cell) for cell in self.preview if not is_missing(cell))
        return self.classes and all(interval and interval.open_ended for interval in intervals)

    @property
    def label(self) -> str:
        return quote(self.name or self.number, 30)
