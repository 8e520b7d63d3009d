"""Readers of numbers as people type them: decimal commas, grouped digits, fractions, 25% and 10k."""

import math
import re
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Real

from rvg_tui.basics.errors import InputError, quote, refusal

_MINUS_SIGNS = str.maketrans(dict.fromkeys("−–—‒﹣－", "-"))
_SPACE_BESIDE_SYMBOL = re.compile(r" ?([-+/%^*]) ?")
_PLAIN = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d{1,4})?", re.ASCII)
_GROUPED = re.compile(r"([-+]?[1-9]\d{0,2}([,. _'’])\d{3}(?:\2\d{3})*)(?:([.,])(\d*))?", re.ASCII)
_ONE_GROUP = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}", re.ASCII)
_POWER = re.compile(r"(\d{1,3})(?:\^|\*\*)(\d{1,3})([-+]\d+)?", re.ASCII)
_SUFFIXES = {"%": Fraction(1, 100), "k": Fraction(1000), "M": Fraction(10**6)}
_LONGEST = 400


def read_real(given: object, field: str) -> float:
    """A finite float, from a Python number or from text such as `.5`, `0,5`, `1/3` or `25%`."""
    if isinstance(given, float) and math.isfinite(given):
        return float(given) + 0.0  # adding zero turns -0.0 into 0.0
    exact = _read(given, field, whole=False)
    try:
        value = float(exact)
    except OverflowError:
        raise refusal(field, "a number below 1e308 in size", given) from None
    if exact and not value:
        raise refusal(field, "0 or a number above 1e-323 in size", given)
    return value


def is_real(text: str) -> bool:
    try:
        read_real(text, "")
    except InputError:
        return False
    return True


def read_whole(given: object, field: str, low: int, high: int) -> int:
    """An exact integer in a range; also from `1e6`, `10k`, `10,000`, `10 000` or `2^31-1`."""
    exact = _read(given, field, whole=True)
    if exact.denominator != 1 or not low <= exact <= high:
        raise refusal(field, whole_rule(low, high), given)
    return int(exact)


def whole_rule(low: int, high: int) -> str:
    def bound(number: int) -> str:
        digits = str(abs(number))
        if len(digits) > 10 and digits.rstrip("0") == "1":
            return f"{'-' * (number < 0)}1e{len(digits) - 1}"
        return f"{number:,}"

    return f"a whole number from {bound(low)} to {bound(high)}"


def _read(given: object, field: str, whole: bool) -> Fraction:
    if isinstance(given, Integral) and not isinstance(given, bool):
        return Fraction(int(given))
    if isinstance(given, Fraction):
        return given
    if isinstance(given, Real | Decimal) and not isinstance(given, bool) and math.isfinite(given):
        return Fraction(float(given))
    if isinstance(given, str) and len(given) <= _LONGEST:
        text = _SPACE_BESIDE_SYMBOL.sub(r"\1", " ".join(given.translate(_MINUS_SIGNS).split()))
        value = _from_text(text, field, whole)
        if value is not None:
            return value
    examples = "a whole number, such as 20, 10k or 1e6" if whole else "a finite number, such as 0.5 or 1/3"
    raise refusal(field, examples, given)


def _from_text(text: str, field: str, whole: bool) -> Fraction | None:
    if power := _POWER.fullmatch(text):
        return Fraction(int(power[1]) ** int(power[2]) + int(power[3] or 0))
    if text.count("/") == 1:
        top, bottom = (_decimal(part, field, whole=False) for part in text.split("/"))
        return top / bottom if top is not None and bottom else None
    if factor := _SUFFIXES.get(text[-1:].replace("K", "k")):
        value = _decimal(text[:-1].strip(), field, whole=False)
        return None if value is None else value * factor
    return _decimal(text, field, whole)


def _decimal(text: str, field: str, whole: bool) -> Fraction | None:
    if one_group := _ONE_GROUP.fullmatch(text):
        # A count's comma groups thousands and a real's point is decimal; the other two read both ways.
        if one_group[1] == ("." if whole else ","):
            large, small = re.sub("[.,]", "", text), text.replace(",", ".").rstrip("0").rstrip(".")
            raise InputError(f"{field} {quote(text)} could mean {large} or {small}; type one of those", field)
        return Fraction(text.replace(",", ""))
    if (grouped := _GROUPED.fullmatch(text)) and grouped[2] != grouped[3]:
        return Fraction(f"{grouped[1].replace(grouped[2], '')}.{grouped[4] or 0}")
    text = text.lower().replace(",", ".")
    return Fraction(text) if _PLAIN.fullmatch(text) else None
