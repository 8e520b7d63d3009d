"""What the text of a cell means: a number with either decimal mark, a missing value, or neither."""

import math
import re
from collections.abc import Iterable, Sequence

import numpy as np

from rvg_tui.basics.arrays import Array, block_slices
from rvg_tui.basics.errors import InputError, quoted
from rvg_tui.basics.progress import Progress
from rvg_tui.basics.wording import setting

DECIMALS = ("point", "comma")
USUAL = "usual"

_MISSING = frozenset({"", "na", "n/a", "n.a.", "#n/a", "#na", "<na>", "nan", "-nan", "null", "none"})
_PLAIN_SIGNS = str.maketrans(
    dict.fromkeys("−–﹣－", "-") | dict.fromkeys("\u00a0\u2009\u202f'’", " ") | {"．": "."}
)
_INFINITY = re.compile(r"[-+]?(inf|infinity|∞)", re.IGNORECASE)
_CURRENCY_OR_PERCENT = "$€£¥₹% \u00a0"
_LONGEST = 1100  # the largest double, written out in full, fits


def _number_pattern(mark: str, separator: str) -> re.Pattern[str]:
    thousands = rf"[1-9]\d{{0,2}}(?P<gap>[{separator} ])\d{{3}}(?:(?P=gap)\d{{3}})*"
    lakhs = rf"[1-9]\d?(?:[{separator}]\d\d)+[{separator}]\d{{3}}"
    whole = rf"\d+|{thousands}|{lakhs}" if mark == "." else rf"\d+|{thousands}"
    fraction = r"\.\d*" if mark == "." else r",\d+"  # the comma of `1,` is a separator
    return re.compile(rf"[-+]?(?:(?:{whole})(?:{fraction})?|[{mark}]\d+)(?:[eE][-+]?\d+)?")


_NUMBER = {"point": _number_pattern(".", ","), "comma": _number_pattern(",", ".")}


class StoredNumber(str):
    """A number that a workbook holds as a number, so that no decimal mark applies to it."""

    __slots__ = ()


def is_missing(cell: str) -> bool:
    return cell.strip().lower() in _MISSING


def number(cell: str, decimal: str) -> float | None:
    """The cell's value under one decimal mark, or None when it has none."""
    if isinstance(cell, StoredNumber):
        return float(cell)
    text = cell.strip()
    if len(text) > _LONGEST:
        return None
    if not text.isascii() or "'" in text:
        text = text.translate(_PLAIN_SIGNS)
    if not _NUMBER[decimal].fullmatch(text):
        return math.inf if _INFINITY.fullmatch(text) else None
    text = text.replace(" ", "")
    return float(text.replace(",", "") if decimal == "point" else text.replace(".", "").replace(",", "."))


def is_number(cell: str) -> bool:
    return any(number(cell, decimal) is not None for decimal in DECIMALS)


def is_amount(cell: str) -> bool:
    """A number, or a price or percentage: those are refused, but must not pass for labels."""
    return is_number(cell.strip(_CURRENCY_OR_PERCENT))


def is_text(cell: str) -> bool:
    return not is_missing(cell) and not is_amount(cell)


def mostly_numbers(cells: Iterable[str]) -> bool:
    verdicts = [is_amount(cell) for cell in cells if not is_missing(cell)]
    return any(verdicts) and 2 * sum(verdicts) >= len(verdicts)


def decimal_shown(cells: Iterable[str]) -> str | None:
    """The decimal mark of the first cell that reads only one way."""
    for cell in cells:
        if "," in cell or "." in cell:
            readings = [decimal for decimal in DECIMALS if number(cell, decimal) is not None]
            if len(readings) == 1:
                return readings[0]
    return None


def read_numbers(
    cells: Sequence[str], rows: Array, decimal: str | None, likely: str | None, progress: Progress
) -> Array:
    """A column's values, with NaN for the missing.

    `likely` is the mark that the rest of the file shows, USUAL for a file that shows none but
    has no reason to group thousands with points, or None when either mark is as likely.
    """
    decimal = decimal or _decimal_of(cells, rows, likely, progress)
    values = np.empty(len(cells))
    for block in block_slices(len(cells)):
        progress(block.start / len(cells))
        plain = _plain_numbers(cells[block], decimal)
        values[block] = plain or [
            _value(cell, row, decimal) for cell, row in zip(cells[block], rows[block].tolist(), strict=True)
        ]
    for index in np.flatnonzero(np.isinf(values))[:1]:
        raise InputError(
            f"row {rows[index]}: {quoted(cells[index].strip())} is not a finite number; correct or remove it",
            "file",
        )
    return values


def _decimal_of(cells: Sequence[str], rows: Array, likely: str | None, progress: Progress) -> str:
    if likely in ("point", USUAL) and "," not in "".join(cells):
        return "point"
    for block in block_slices(len(cells)):
        progress(0)
        if shown := decimal_shown(cells[block]):
            return shown
    if likely in DECIMALS:
        return likely
    for cell, row in zip(cells, rows, strict=True):
        if ("," in cell or (likely is None and "." in cell)) and number(cell, "point") != number(
            cell, "comma"
        ):
            point, comma = (f"{number(cell, mark):g} with {setting('decimal', mark)}" for mark in DECIMALS)
            raise InputError(
                f"row {row}: {quoted(cell.strip())} is {point} and {comma}, "
                "and no cell shows which; give one of them",
                "decimal",
            )
    return "point"


def _plain_numbers(cells: Sequence[str], decimal: str) -> list[float] | None:
    """The fast way, for a block with no missing cell and no thousands separator."""
    text = "".join(cells)
    if "_" in text or (decimal == "comma" and "." in text):  # float() would accept both
        return None
    try:
        return list(map(float, cells if decimal == "point" else (cell.replace(",", ".") for cell in cells)))
    except ValueError:
        return None


def _value(cell: str, row: int, decimal: str) -> float:
    value = number(cell, decimal)
    if value is not None:
        return value
    if is_missing(cell):
        return math.nan
    place = f"row {row}: {quoted(cell.strip())}"
    if is_number(cell):
        raise InputError(
            f"{place} is not a number with a decimal {decimal}; use one mark throughout, "
            f"or check {setting('decimal')}",
            "decimal",
        )
    advice = "remove the currency or percent signs" if is_amount(cell) else "correct it, or leave it empty"
    raise InputError(f"{place} is not a number; {advice}", "file")
