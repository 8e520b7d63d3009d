"""Recognising censoring: a column that says which lifetimes were cut short, or two that hold their bounds."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from rvg_tui.files.read.cells.grid import SAMPLE_COLUMNS, SAMPLE_ROWS
from rvg_tui.files.read.cells.numerals import is_missing
from rvg_tui.files.read.cells.summary_labels import plain_words
from rvg_tui.files.read.layout.column_names import Heading
from rvg_tui.files.read.layout.columns import Column

_OBSERVED = {"failed", "fail", "failure", "event", "died", "dead", "death", "uncensored"}
_CENSORED = {"censored", "right censored", "suspended", "suspension", "survived", "alive"}
_WORDS = _OBSERVED | _CENSORED
# Books and programs differ on which way these run.
_EITHER_WAY = r"status|state|delta|δ|cens|censor|censoring|\w+ (?:status|censored)"
_LIFETIME = re.compile(
    r"\b(?:\w*times?|t|ttf|life\w*|survival|duration|(?:second|minute|hour|hr|day|week|month|year|cycle|mile)s"
    r"|km|mileage)\b"
)
_YES, _NO = {"1", "yes", "y", "true", "t"}, {"0", "no", "n", "false", "f"}
# Fewer rows than this may all have the smaller number first by chance.
_ROWS_TO_SHOW_ENDS = 8


class StatusColumn(NamedTuple):
    """`observed` and `censored` are the codes that say so."""

    column: Column
    observed: set[str]
    censored: set[str]

    @property
    def code(self) -> str:
        """The code for censoring, as this column writes it."""
        return min(codes_in(self.column) & self.censored or self.censored)


def as_code(cell: str) -> str:
    return cell.strip().lower().removesuffix(".0")


def codes_in(column: Column, rows: int | None = SAMPLE_ROWS) -> set[str]:
    return {as_code(cell) for cell in column.cells.texts(rows) if not is_missing(cell)}


def find_status_column(values: Column, columns: Sequence[Column]) -> StatusColumn | None:
    """The one column whose heading and codes leave no doubt of which values are censored."""
    named = [each for each in columns[:SAMPLE_COLUMNS] if each is not values and _status_heading(each)]
    found = [(each, _clear_status(each, values)) for each in named]
    statuses = [status for each, status in found if status or status_codes(each)]
    return statuses[0] if len(statuses) == 1 and values.numeric else None


def unclear_status_columns(values: Column, columns: Sequence[Column]) -> list[Column]:
    """Those that may mark censoring, the ones with a heading for it first. A lifetime is not negative."""
    found = [each for each in columns[:SAMPLE_COLUMNS] if each is not values and status_codes(each)]
    lifetimes = found and values.numeric and (values.first_numbers() >= 0).all()
    return sorted(found, key=lambda each: not _status_heading(each)) if lifetimes else []


def status_codes(column: Column) -> list[str]:
    """The codes of a column that may mark censoring: any of 0s and 1s, or a few under a heading for it."""
    seen = codes_in(column)
    coded = _status_heading(column) and (seen <= {*_YES, *_NO, "2", "s", "c"} or seen & _WORDS)
    plain = seen in ({"0", "1"}, {"false", "true"}) or (len(seen) == 2 and "censored" in seen)
    return sorted(seen) if plain or (coded and 1 < len(seen) <= 3) else []


def could_be_ends(low: Column, high: Column) -> bool:
    """Whether each row's first number is no more than its second, and the headings or the rows agree."""
    first, second = low.first_values(), high.first_values()
    if not len(first) or len(first) != len(second) or (first > second).any() or status_codes(low):
        return False
    if (low.kind, high.kind) == (Heading.LOWER, Heading.UPPER):
        return True
    if high.number != low.number + 1 or (first < second).sum() < _ROWS_TO_SHOW_ENDS:
        return False
    # Two ends are on one scale, as a small quantity beside a large one is not.
    return bool(2 * np.nanmax(np.abs(first)) >= np.nanmedian(second))


def is_lifetime(column: Column) -> bool:
    return column.numeric and bool(_LIFETIME.search(" ".join(re.findall(r"[^\W_]+", column.name.lower()))))


def _status_heading(column: Column) -> str:
    heading = re.sub("^(?:is|has|was) | (?:flag|indicator|observed)$", "", plain_words(column.name))
    return heading if heading in _WORDS or re.fullmatch(_EITHER_WAY, heading) else ""


def _clear_status(column: Column, values: Column) -> StatusColumn | None:
    heading, seen = _status_heading(column), codes_in(column)
    # Beside an exam's marks, `failed` is no censoring.
    timed = is_lifetime(values)
    if seen & _CENSORED and seen <= _WORDS and (timed or "censored" in seen):
        return StatusColumn(column, _OBSERVED, _CENSORED)
    if seen and seen <= _YES | _NO and timed and heading in _WORDS:
        return StatusColumn(column, _YES, _NO) if heading in _OBSERVED else StatusColumn(column, _NO, _YES)
    return None
