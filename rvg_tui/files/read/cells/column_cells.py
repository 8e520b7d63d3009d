"""One column's cells, parsed as numbers, intervals and missing values under one decimal mark."""

import math
import re
from collections.abc import Iterable, Sequence
from copy import copy
from dataclasses import dataclass, field

import numpy as np

from rvg_tui.basics.arrays import Array, block_slices
from rvg_tui.basics.errors import InputError, quote
from rvg_tui.basics.formats import exact
from rvg_tui.basics.progress import Progress, ignore_progress
from rvg_tui.basics.wording import setting
from rvg_tui.files.read.cells.intervals import CellInterval, as_written, is_value, parse_interval
from rvg_tui.files.read.cells.numerals import DECIMALS, is_amount, is_missing, number

USUAL = "usual"


@dataclass(frozen=True)
class ParsedCells:
    """`values` has NaN for a missing cell and for an interval; `intervals` are keyed by their index."""

    values: Array
    intervals: dict[int, CellInterval] = field(default_factory=dict)

    @property
    def missing(self) -> Array:
        missing = np.isnan(self.values)
        missing[list(self.intervals)] = False
        return missing


class ColumnCells:
    """A column as text.

    `likely` is the mark that the rest of the file shows, USUAL for a file that shows none but
    has no reason to group thousands with points, or None when either mark is as likely.
    """

    def __init__(self, cells: Array, rows: Array, decimal: str | None, likely: str | None) -> None:
        self.rows = rows
        self._cells, self._decimal, self._likely = cells, decimal, likely

    def text(self, index: int) -> str:
        return as_written(self._cells[index].strip())

    def texts(self, most: int | None = None) -> list[str]:
        return [self.text(index) for index in range(len(self.rows))[:most]]

    def names(self) -> list[str]:
        """The cells as the names of categories, with "" for a missing one."""
        return list(map(as_name, self.texts()))

    def any_filled(self) -> bool:
        return any(str(cell).strip() for cell in self._cells)

    def place(self, index: int) -> str:
        return f"row {self.rows[index]}: {quote(self.text(index))}"

    def first(self, count: int) -> "ColumnCells":
        head = copy(self)
        head._cells, head.rows = self._cells[:count], self.rows[:count]
        return head

    def percentages(self) -> Array:
        """Cells such as 25%, as fractions."""
        bare = copy(self)
        bare._cells = np.array([cell.strip().removesuffix("%") for cell in self._cells], object)
        values = bare.parse().values
        for index in np.flatnonzero(values > 0).tolist():
            if not self.text(index).endswith("%"):
                raise InputError(f"{self.place(index)} lacks the percent sign that the others have", "file")
        return values / 100

    def parse(self, progress: Progress = ignore_progress) -> ParsedCells:
        cells = self._cells.tolist()
        decimal = self._decimal or self._decimal_of(cells, progress)
        parsed = ParsedCells(np.empty(len(cells)))
        for block in block_slices(len(cells)):
            progress(block.start / len(cells))
            parsed.values[block] = _plain_numbers(cells[block], decimal) or [
                self._value(cell, index, decimal, parsed.intervals)
                for index, cell in enumerate(cells[block], block.start)
            ]
        return parsed

    def _decimal_of(self, cells: Sequence[str], progress: Progress) -> str:
        if self._likely in ("point", USUAL) and "," not in (text := "".join(cells)) and "\uff0c" not in text:
            return "point"
        for block in block_slices(len(cells)):
            progress(0)
            if shown := decimal_shown(cells[block]):
                return shown
        if self._likely in DECIMALS:
            return self._likely
        for index, cell in enumerate(cells):
            if "," in cell or (self._likely is None and "." in cell):
                readings = [_reading(cell, mark) for mark in DECIMALS]
                if readings[0] != readings[1]:
                    point, comma = map(_reading_text, readings, DECIMALS)
                    raise InputError(
                        f"{self.place(index)} is {point} and {comma}, "
                        "and no cell shows which; give one of them",
                        "decimal",
                    )
        return "point"

    def _value(self, cell: str, index: int, decimal: str, intervals: dict[int, CellInterval]) -> float:
        value = number(cell, decimal)
        if value is not None:
            return value
        if is_missing(cell):
            return math.nan
        if found := parse_interval(cell, decimal):
            intervals[index] = found
            return math.nan
        if is_value(cell):
            raise InputError(
                f"{self.place(index)} is not a number with a decimal {decimal}; use one mark throughout, "
                f"or check {setting('decimal')}",
                "decimal",
            )
        raise InputError(f"{self.place(index)} is not a number; {_how_to_correct(cell.strip())}", "file")


class NumericCells(ColumnCells):
    """A column of a file that holds numbers and no text."""

    def __init__(self, values: Array) -> None:
        super().__init__(values, np.arange(1, len(values) + 1), None, None)

    def text(self, index: int) -> str:
        return "NA" if math.isnan(self._cells[index]) else exact(self._cells[index])

    def parse(self, progress: Progress = ignore_progress) -> ParsedCells:
        return ParsedCells(self._cells)


class NameCells(ColumnCells):
    """Names that rvg saved, which are names whatever they look like."""

    def __init__(self, names: Sequence[str], first_row: int = 1) -> None:
        super().__init__(np.array(names, object), np.arange(len(names)) + first_row, None, USUAL)

    def names(self) -> list[str]:
        return [" ".join(name.split()) for name in self._cells]


def as_name(cell: str) -> str:
    """Empty for a missing value. "None" is a fair answer to a question, and * a fair rating."""
    name = " ".join(cell.split())
    return "" if is_missing(name) and name.lower() not in ("none", "*", ".") else name


def decimal_shown(cells: Iterable[str]) -> str | None:
    """The decimal mark of the first cell that reads only one way."""
    for cell in cells:
        if "," in cell or "." in cell or "\uff0c" in cell:
            readings = [decimal for decimal in DECIMALS if _reading(cell, decimal) is not None]
            if len(readings) == 1:
                return readings[0]
    return None


def _reading(cell: str, decimal: str) -> float | CellInterval | None:
    value = number(cell, decimal)
    return parse_interval(cell, decimal) if value is None else value


def _reading_text(reading: float | CellInterval | None, decimal: str) -> str:
    ends = filter(math.isfinite, reading[:2]) if isinstance(reading, CellInterval) else [reading]
    return f"{' to '.join(f'{end:g}' for end in ends)} with {setting('decimal', decimal)}"


def _plain_numbers(cells: Sequence[str], decimal: str) -> list[float] | None:
    """The fast way, for a block with no missing cell and no thousands separator."""
    text = "".join(cells)
    if "_" in text or (decimal == "comma" and "." in text):  # float() would accept both
        return None
    try:
        return list(map(float, cells if decimal == "point" else (cell.replace(",", ".") for cell in cells)))
    except ValueError:
        return None


def _how_to_correct(cell: str) -> str:
    if is_amount(cell):
        return "remove the currency or percent signs"
    if re.fullmatch(r"\d+(?::\d\d){1,2}(?:[.,]\d+)?(?: ?[ap]m)?", cell, re.IGNORECASE):
        return "these are times, so write each in one unit: 2:35 is 155 seconds, or 155 minutes"
    if re.match(r"\d{4}-\d\d-\d\d|\d\d?([/.-])\d\d?\1\d\d", cell):
        return "these are dates, so give the days between them, or since a start"
    if re.fullmatch(r"[-+]?[\d.,]+ ?[^\W\d]{1,10}", cell):
        return "write the number alone, and any unit in the heading"
    # Emptying a censored cell would bias every fit.
    if cell.lower() in ("nd", "n.d.", "bdl", "lod", "loq", "trace") or cell.startswith(("<", "≤")):
        return "write a value below a limit with that limit alone, as in <0.5"
    if cell.lower().startswith(("cens", ">", "≥")) or (cell.endswith(("+", "*")) and cell[0].isdigit()):
        return "write a value beyond a limit with that limit alone, as in 120+"
    ends = cell.replace("–", "-").split("-")
    if len(ends) == 2 and all(map(is_amount, ends)):
        return "a class goes from its low end to its high end, as in 10-20"
    return "correct it, or leave it empty"
