"""Recognising a status column, which says of each lifetime whether it was observed or censored."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from rvg_tui.files.read.cells.grid import SAMPLE_ROWS
from rvg_tui.files.read.cells.numerals import is_missing
from rvg_tui.files.read.layout.columns import Column
from rvg_tui.files.read.layout.summary_labels import plain_words

_OBSERVED = "failed|fail|failure|event|died|dead|death|uncensored"
_CENSORED = "censored|right censored|suspended|suspension|survived|alive"
# Books and programs differ on which way these run.
_EITHER_WAY = r"status|state|delta|δ|cens|censor|censoring|\w+ (?:status|censored)"
_LIFETIME = re.compile(
    r"\b(?:\w*times?|t|ttf|life\w*|survival|duration|(?:second|minute|hour|hr|day|week|month|year|cycle|mile)s"
    r"|km|mileage)\b"
)
_YES, _NO = {"1", "1.0", "yes", "y", "true", "t"}, {"0", "0.0", "no", "n", "false", "f"}
_CODES = _YES | _NO | {"2", "s", "c"}


class StatusColumn(NamedTuple):
    """`observed` and `censored` are the cells that say so. They are empty where the meaning is in doubt."""

    column: Column
    observed: set[str]
    censored: set[str]


def find_status_column(values: Column, columns: Sequence[Column]) -> StatusColumn | None:
    found = [status for each in columns if each is not values and (status := _status(each, values))]
    if len(found) > 1:
        return StatusColumn(found[0].column, set(), set())
    return found[0] if found and values.numeric else None


def _status(column: Column, values: Column) -> StatusColumn | None:
    heading = re.sub("^(?:is|has|was) | (?:flag|indicator|observed)$", "", plain_words(column.name))
    if not re.fullmatch(f"{_OBSERVED}|{_CENSORED}|{_EITHER_WAY}", heading):
        return None
    seen = {cell.lower() for cell in column.cells.texts(SAMPLE_ROWS) if not is_missing(cell)}
    observed, censored = set(_OBSERVED.split("|")), set(_CENSORED.split("|"))
    # Beside an exam's marks, `failed` is no censoring.
    timed = _LIFETIME.search(" ".join(re.findall(r"[^\W_]+", values.name.lower())))
    if seen & censored and seen <= observed | censored and (timed or "censored" in seen):
        return StatusColumn(column, observed, censored)
    if seen and seen <= _YES | _NO:
        if heading in observed and timed:
            return StatusColumn(column, _YES, _NO)
        if heading in censored and timed:
            return StatusColumn(column, _NO, _YES)
    coded = seen <= _CODES or bool(seen & (observed | censored))
    return StatusColumn(column, set(), set()) if coded and 1 < len(seen) <= 3 else None
