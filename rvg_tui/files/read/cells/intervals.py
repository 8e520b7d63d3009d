"""Cells that hold an interval: a class such as `10-20`, or a censored value such as `120+`."""

import math
import re
from functools import cache, lru_cache
from typing import NamedTuple

from rvg_tui.files.read.cells.numerals import DECIMALS, is_number, number


class CellInterval(NamedTuple):
    """An end is held, not held, or None where the cell leaves that to its neighbours."""

    low: float
    high: float
    holds_low: bool | None
    holds_high: bool | None

    @property
    def open_ended(self) -> bool:
        return math.isinf(self.low) or math.isinf(self.high)

    def with_default_ends(self) -> "CellInterval":
        return self._replace(holds_low=self.holds_low is not False, holds_high=self.holds_high is not False)


# These stand for the spaces and the comma inside an interval while its line is split into cells.
_SPACE, _COMMA = "\u00a0", "\uff0c"
_PLAIN = str.maketrans(
    dict.fromkeys("−–—‒﹣－", "-")
    | dict.fromkeys("≥⩾≧", ">=")
    | dict.fromkeys("≤⩽≦", "<=")
    | {_COMMA: ",", "＋": "+", "＜": "<", "＞": ">"}
)
_LONGEST = 80

_END = r"[-+]?(?:[.,]?\d(?:[\d.,'’ ]*\d)?(?:e[-+]?\d+)?|inf(?:inity)?|∞)"
_LOW, _HIGH = f"(?P<low>{_END})", f"(?P<high>{_END})"
_NAME = r"[^\W\d]\w*"
_OVER = "over|above|more than|greater than"
_UNDER = "under|below|less than|fewer than"
_OR_MORE = "(?:or|and|&) (?:more|over|above|up|greater|higher|older|longer)"
_OR_LESS = "(?:or|and|&) (?:less|fewer|under|below|lower|younger)"


@cache
def _forms() -> list[tuple[re.Pattern[str], bool | None, bool | None]]:
    """Each way to write an interval, and whether it holds its low and its high end."""
    forms: list[tuple[str, bool | None, bool | None]] = [
        (rf"{_LOW} ?(?:-|to|\.\.|~) ?{_HIGH}", None, None),
        (rf"{_LOW} ?(?:-|to|and|but)? ?(?:<|{_UNDER}|up to under) ?{_HIGH}", True, False),
        (rf"(?:>|{_OVER}) ?{_LOW} ?(?:-|to|up to) ?{_HIGH}", False, True),
        (rf"{_LOW} ?(?:\+|plus|{_OR_MORE})", True, False),
        (rf"(?:(?:{_NAME} ?)?>=|at least) ?{_LOW}", True, False),
        (rf"(?:(?:{_NAME} ?)?>|{_OVER}) ?{_LOW}", False, False),
        (rf"{_HIGH} {_OR_LESS}", False, True),
        (rf"(?:(?:{_NAME} ?)?<=|at most|up to) ?{_HIGH}", False, True),
        (rf"(?:(?:{_NAME} ?)?<|{_UNDER}) ?{_HIGH}", False, False),
    ]
    for low, opening, above in ((True, r"\[", "<="), (False, r"[(\]]", "<")):
        for high, closing, below in ((True, r"\]", "<="), (False, r"[)\[]", "<")):
            forms.append((rf"{_LOW} ?{above} ?{_NAME} ?{below} ?{_HIGH}", low, high))
            between = (" ?; ?", " ?, ", ",", " ?- ?")
            forms += [(rf"{opening} ?{_LOW}{mark}{_HIGH} ?{closing}", low, high) for mark in between]
    return [(re.compile(pattern), low, high) for pattern, low, high in forms]


_SIGN_OF_AN_INTERVAL = re.compile(
    r"[<>]|\d ?(?:[-+~]|\.\.|to|or |and |& |plus)|^[(\[\]]"
    rf"|^(?:{_OVER}|{_UNDER}|at |up to)"
)
_DATE = re.compile(r"\d{4}-\d\d")


def parse_interval(cell: str, decimal: str) -> CellInterval | None:
    """The cell's interval under one decimal mark, or None when it has none."""
    return _parse_interval(cell, decimal) if len(cell) <= _LONGEST else None


@lru_cache(maxsize=4096)
def _parse_interval(cell: str, decimal: str) -> CellInterval | None:
    text = " ".join(cell.translate(_PLAIN).lower().split())
    if not _SIGN_OF_AN_INTERVAL.search(text) or _DATE.fullmatch(text):
        return None
    for pattern, holds_low, holds_high in _forms():
        if match := pattern.fullmatch(text):
            ends = match.groupdict()
            low, high = _end(ends.get("low", "-inf"), decimal), _end(ends.get("high", "inf"), decimal)
            if low is None or high is None or low >= high or (math.isinf(low) and math.isinf(high)):
                continue
            holds = math.isfinite(low) and holds_low, math.isfinite(high) and holds_high
            return CellInterval(low, high, *holds)
    return None


def _end(text: str, decimal: str) -> float | None:
    value = number(text, decimal)
    if value is None or math.isfinite(value):
        return value
    return None if text[-1].isdigit() else -math.inf if text.startswith("-") else math.inf


def any_interval(cell: str) -> CellInterval | None:
    return next(filter(None, (parse_interval(cell, decimal) for decimal in DECIMALS)), None)


def is_interval(cell: str) -> bool:
    return any_interval(cell) is not None


def is_value(cell: str) -> bool:
    return is_number(cell) or is_interval(cell)


_NUMBER = r"[-−+]?(?:[.,]?\d[\d.,]{0,30}+|[iI]nf|∞)"
_BRACKETED = re.compile(
    r"[\[(\]] ?[-−+]?(?:[\d.]{1,30}+|[iI]nf|∞) ?[,;] ?[-−+]?(?:[\d.]{1,30}+|[iI]nf|∞) ?[\])\[]"
)
_BRACKETED_COMMAS = re.compile(rf"[\[(\]] ?{_NUMBER}(?: ?; ?| ){_NUMBER} ?[\])\[]")
_SPACED = re.compile(
    rf"(?<![\w.,]){_NUMBER} (?:(?:to|to under|[–—]|[<≤]=? [a-z] [<≤]=?) {_NUMBER}|{_OR_MORE}\b)"
    rf"|(?<![^\s,;|])[<>≤≥]=? {_NUMBER}|^(?i:{_OVER}|{_UNDER}) {_NUMBER}(?= +\d+ *$)",
    re.MULTILINE,
)
_SPACED_DASH = re.compile(rf"(?<![\w.,])({_NUMBER}) - ({_NUMBER})")
_UNIT = re.compile(r"(.{1,60}[\d+]) ?([^\W\d]{1,10}|%)\.?")
_SAMPLE = 2**14


def protect_intervals(text: str) -> str:
    """The text with no separator left inside an interval, so that `[10, 20),41` is two cells."""

    def protect_spaces(match: re.Match[str]) -> str:
        return match[0].replace(" ", _SPACE) if is_interval(match[0].rstrip(",")) else match[0]

    def protect_brackets(match: re.Match[str]) -> str:
        whole = re.sub(" ?; ?", ", ", match[0]).replace(",", _COMMA).replace(" ", _SPACE)
        return whole if is_interval(match[0]) else match[0]

    sample = text[:_SAMPLE]
    for pattern in (_BRACKETED, _BRACKETED_COMMAS, _SPACED):
        if pattern.search(sample):
            text = pattern.sub(protect_spaces if pattern is _SPACED else protect_brackets, text)
    # Between spaces, a dash here and there is a missing cell. One in most lines joins two ends.
    if 2 * len(_SPACED_DASH.findall(sample)) >= max(2, len(re.findall(r"\d.*", sample))):
        text = _SPACED_DASH.sub(protect_spaces, text)
    return text


def without_unit(cells: list[str]) -> list[str] | None:
    """Classes such as `150-154 cm` or `$0-$10` as bare ones, if they all have the same unit or none."""
    bare, units = [], set()
    for cell in cells:
        text = re.sub("[$€£]", "", cell).strip()
        if not is_value(text) and (match := _UNIT.fullmatch(text)):
            text = match[1]
            units.add(match[2].removesuffix("s") or "s")
        bare.append(text)
    found = sum(map(is_interval, bare)) > sum(map(is_interval, cells)) and not any(map(is_number, bare))
    return bare if found and len(units) < 2 and not units & {"k", "K", "M"} else None


def starts_with_a_class(text: str) -> bool:
    """Whether the first bracket opens a class, and not a JSON list of two numbers."""
    start = text[:_SAMPLE].strip()
    found = _BRACKETED.match(start) or _BRACKETED_COMMAS.match(start)
    return found is not None and (found.end() < len(start) or not found[0].endswith("]"))


def as_written(cell: str) -> str:
    return cell.replace(_COMMA, ",").replace(_SPACE, " ") if is_interval(cell) else cell
