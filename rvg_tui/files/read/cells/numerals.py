"""What the text of a cell means: a number with either decimal mark, a missing value, or neither."""

import math
import re
from collections.abc import Iterable

DECIMALS = ("point", "comma")

# The last two are those of Minitab and of Stata.
_MISSING = frozenset(
    {"", "na", "n/a", "n.a.", "#n/a", "#na", "<na>", "nan", "-nan", "null", "none", "*", "."}
)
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
