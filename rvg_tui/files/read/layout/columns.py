"""A table's columns, and finding one by its name or number."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError, either, quoted
from rvg_tui.basics.progress import unwatched
from rvg_tui.basics.wording import setting
from rvg_tui.files.read.cells.column_cells import Cells
from rvg_tui.files.read.cells.intervals import any_span
from rvg_tui.files.read.cells.numerals import is_missing
from rvg_tui.files.read.layout.column_names import Role, role_of

PREVIEW_CELLS = 8
MOST_COLUMNS = 16_384  # as in Excel
EVERY_COLUMN = "all"
_NAMES_LISTED = 8
_ROWS_JUDGED = 2000


@dataclass(frozen=True, eq=False)
class Column:
    """A column of `classes` is not `numeric`: beside other numbers, 10-19 is most often a label."""

    number: int
    name: str
    numeric: bool
    preview: tuple[str, ...]
    cells: Cells = field(repr=False)
    classes: bool = False

    @cached_property
    def role(self) -> Role:
        if re.fullmatch(r"F ?\([xXtT]\)", self.name) and self._could_be_a_cdf():
            return Role.CUMULATIVE
        return role_of(self.name)

    @property
    def in_percent(self) -> bool:
        return self.numeric and any(cell.endswith("%") for cell in self.preview)

    def amounts(self) -> Array:
        """Its first numbers, enough to judge by, with 25% as 0.25. Empty if they cannot be read."""
        cells = self.cells.first(_ROWS_JUDGED)
        try:
            values = cells.percentages() if self.in_percent else cells.entries(unwatched).values
        except InputError:
            return np.empty(0)
        return values[np.isfinite(values)]

    def _could_be_a_cdf(self) -> bool:
        """Some write F(x) over counts or probabilities."""
        values = self.amounts()
        if len(values) < 2:
            return False
        if values[-1] in (1, 100) and (np.diff(values) >= 0).all():
            return True
        return bool((values % 1).any() and values.max() <= 1 and abs(values.sum() - 1) > 0.03)

    @property
    def words(self) -> bool:
        return not self.numeric and not self.classes

    @property
    def censored(self) -> bool:
        """Whether it starts with nothing but values such as 120+."""
        spans = (any_span(cell) for cell in self.preview if not is_missing(cell))
        return self.classes and all(span and span.open_ended for span in spans)

    @property
    def label(self) -> str:
        return quoted(self.name or self.number, 30)


def position_of(wanted: str | int, names: Sequence[str], option: str) -> int | None:
    """The index of a column or sheet, by its name, its name in any letter case, or its number from 1."""
    noun = "sheet" if option == "sheet" else "column"
    if isinstance(wanted, str):
        for form in (str, _folded):
            matches = [index for index, name in enumerate(names) if name and form(name) == form(wanted)]
            if len(matches) > 1:
                numbers = either([str(index + 1) for index in matches[:_NAMES_LISTED]])
                raise InputError(
                    f"{len(matches)} {noun}s are named {quoted(wanted)}; give {setting(option)} as {numbers}",
                    option,
                )
            if matches:
                return matches[0]
        wanted = int(wanted) if wanted.strip().isdecimal() and len(wanted) < 20 else 0
    return wanted - 1 if 1 <= wanted <= len(names) else None


def listing(labels: Sequence[str], joint: str) -> str:
    if len(labels) > _NAMES_LISTED:
        labels = [*labels[: _NAMES_LISTED - 1], f"{len(labels) - _NAMES_LISTED + 1:,} more"]
    return either(labels, joint)


def check_columns(count: int) -> None:
    if count > MOST_COLUMNS:
        raise InputError(
            f"the data has {count:,} columns, over the limit of {MOST_COLUMNS:,}; put one value on each line",
            "file",
        )


def listed(columns: Sequence[Column], joint: str) -> str:
    return listing([column.label for column in columns], joint)


def _folded(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())
