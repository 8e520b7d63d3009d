"""Columns of data, whatever file they came from, and the choice among them."""

import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from rvg_tui.basics import limits
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError, either, quoted
from rvg_tui.basics.formats import plural
from rvg_tui.basics.progress import Progress, stages, unwatched
from rvg_tui.basics.wording import setting

PREVIEW_CELLS = 8
MOST_COLUMNS = 16_384  # as in Excel
EVERY_COLUMN = "all"
_NAMES_LISTED = 8


@dataclass(frozen=True)
class Data:
    values: Array
    column: str
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class Column:
    number: int
    name: str
    numeric: bool
    preview: tuple[str, ...]


class Table:
    """`read` gives the values of the column at an index, with NaN for each missing cell."""

    def __init__(
        self,
        columns: list[Column],
        read: Callable[[int, Progress], Array],
        warnings: Sequence[str] = (),
        other_names: Sequence[Sequence[str]] = (),
        other_reading: str = "",
    ) -> None:
        self.columns = columns
        self._read = read
        self._warnings = tuple(warnings)
        self._name_rows = [[column.name for column in columns], *other_names]
        self._other_reading = other_reading

    def data(self, column: str | int | None = None, progress: Progress = unwatched) -> Data:
        """One column, by name or number; `all` runs the numeric columns together, row by row."""
        chosen = self._chosen(column)
        values = self._side_by_side(chosen, progress).ravel()
        name = chosen[0].name if len(chosen) == 1 else ""
        return self._without(np.isnan(values), values, name, "empty or NA cell")

    def matrix(self) -> Data:
        """The numeric columns, as rows by columns."""
        values = self._side_by_side(self._numeric(), unwatched)
        return self._without(np.isnan(values).sum(axis=1) > 0, values, "", "incomplete row")

    def _side_by_side(self, columns: list[Column], progress: Progress) -> Array:
        work = zip(columns, stages(progress, len(columns)), strict=True)
        return np.column_stack([self._read(column.number - 1, stage) for column, stage in work])

    def _without(self, missing: Array, values: Array, name: str, noun: str) -> Data:
        skipped = int(missing.sum())
        if skipped == len(values):
            subject = f"column {quoted(name)}" if name else "the data"
            raise InputError(f"{subject} holds no numbers, only {plural(skipped, noun)}", "file")
        if len(values) - skipped > limits.DATA_VALUES:
            raise InputError(
                f"the data has more than the limit of {limits.DATA_VALUES:,} values; use a part of it", "file"
            )
        warnings = (f"Skipped {plural(skipped, noun)}.",) if skipped else ()
        return Data(values[~missing], name, self._warnings + warnings)

    def _numeric(self) -> list[Column]:
        if numeric := [column for column in self.columns if column.numeric]:
            return numeric
        if len(self.columns) == 1:
            return self.columns  # reading it names the first row at fault
        raise InputError("no column of the data holds numbers", "file")

    def _chosen(self, wanted: str | int | None) -> list[Column]:
        if wanted is None or wanted == "":
            numeric = self._numeric()
            if len(numeric) > 1:
                pooled = (
                    ""
                    if numeric[0].name
                    else f" To read them as one list, give {setting('column', EVERY_COLUMN)}."
                )
                raise InputError(
                    f"{len(numeric)} columns hold numbers: {_listed(numeric, 'and')}. Choose one with "
                    f"{setting('column')}, by name or number.{pooled} {self._other_reading}".strip(),
                    "column",
                )
            return numeric
        for names in self._name_rows:
            if (index := position_of(wanted, names, "column")) is not None:
                return [self.columns[index]]
        if isinstance(wanted, str) and wanted.strip().lower() == EVERY_COLUMN:
            return self._numeric()
        raise InputError(
            f"there is no column {quoted(wanted)}; give {setting('column')} as {_listed(self.columns, 'or')}",
            "column",
        )


def position_of(wanted: str | int, names: Sequence[str], option: str) -> int | None:
    """The index of a column or sheet, by its name, its name in any letter case, or its number from 1."""
    if isinstance(wanted, str):
        for form in (str, _folded):
            matches = [index for index, name in enumerate(names) if name and form(name) == form(wanted)]
            if len(matches) > 1:
                numbers = either([str(index + 1) for index in matches[:_NAMES_LISTED]])
                raise InputError(
                    f"{len(matches)} {option}s are named {quoted(wanted)}; give --{option} {numbers}", option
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


def _listed(columns: Sequence[Column], joint: str) -> str:
    return listing([quoted(column.name or column.number, 30) for column in columns], joint)


def _folded(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())
