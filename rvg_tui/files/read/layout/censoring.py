"""A column that says of each lifetime whether it was seen to end, or was censored."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from rvg_tui.basics.errors import InputError
from rvg_tui.files.read.cells.column_cells import Entries
from rvg_tui.files.read.cells.grid import SAMPLE_ROWS
from rvg_tui.files.read.cells.intervals import Span
from rvg_tui.files.read.cells.numerals import is_missing
from rvg_tui.files.read.layout.columns import Column
from rvg_tui.files.read.layout.summary_labels import plain_words

_ENDED = "failed|fail|failure|event|died|dead|death|uncensored"
_CUT_SHORT = "censored|right censored|suspended|suspension|survived|alive"
# Books and programs differ on which way these run.
_EITHER_WAY = r"status|state|delta|δ|cens|censor|censoring|\w+ (?:status|censored)"
_LIFETIME = re.compile(
    r"\b(?:\w*times?|t|ttf|life\w*|survival|duration|(?:second|minute|hour|hr|day|week|month|year|cycle|mile)s"
    r"|km|mileage)\b"
)
_YES, _NO = {"1", "1.0", "yes", "y", "true", "t"}, {"0", "0.0", "no", "n", "false", "f"}
_CODES = _YES | _NO | {"2", "s", "c"}


class Status(NamedTuple):
    """`ended` and `cut_short` are the cells that say so. They are empty where the meaning is in doubt."""

    column: Column
    ended: set[str]
    cut_short: set[str]

    @property
    def doubt(self) -> str:
        return (
            f"Column {self.column.label} was not read as censoring. If it marks values that were cut short, "
            "write each of those with a plus, as in 120+, and read the column of values alone."
        )

    @property
    def note(self) -> str:
        return f"Column {self.column.label} says which values are censored. If it does not, rename it."

    def applied(self, entries: Entries) -> Entries:
        values, spans, cells = entries.values.copy(), dict(entries.spans), self.column.cells
        for index in np.flatnonzero(~np.isnan(values)).tolist():
            if (cell := cells.text(index).lower()) in self.cut_short:
                spans[index], values[index] = Span(float(values[index]), np.inf, True, False), np.nan
            elif cell not in self.ended:
                problem = f"{cells.place(index)} in column {self.column.label} must say"
                raise InputError(f"{problem} whether the value is censored, as the other rows do", "file")
        return Entries(values, spans)


def status_of(values: Column, columns: Sequence[Column]) -> Status | None:
    found = [status for each in columns if each is not values and (status := _status(each, values))]
    if len(found) > 1:
        return Status(found[0].column, set(), set())
    return found[0] if found and values.numeric else None


def _status(column: Column, values: Column) -> Status | None:
    heading = re.sub("^(?:is|has|was) | (?:flag|indicator|observed)$", "", plain_words(column.name))
    if not re.fullmatch(f"{_ENDED}|{_CUT_SHORT}|{_EITHER_WAY}", heading):
        return None
    cells = (column.cells.text(index).lower() for index in range(min(len(column.cells.rows), SAMPLE_ROWS)))
    seen = {cell for cell in cells if not is_missing(cell)}
    ended, cut_short = set(_ENDED.split("|")), set(_CUT_SHORT.split("|"))
    # Beside an exam's marks, `failed` is no censoring.
    timed = _LIFETIME.search(" ".join(re.findall(r"[^\W_]+", values.name.lower())))
    if seen & cut_short and seen <= ended | cut_short and (timed or "censored" in seen):
        return Status(column, ended, cut_short)
    if seen and seen <= _YES | _NO:
        if heading in ended and timed:
            return Status(column, _YES, _NO)
        if heading in cut_short and timed:
            return Status(column, _NO, _YES)
    coded = seen <= _CODES or bool(seen & (ended | cut_short))
    return Status(column, set(), set()) if coded and 1 < len(seen) <= 3 else None
