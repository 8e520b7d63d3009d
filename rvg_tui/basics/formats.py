"""Numbers as text, for reading back and for reading by eye."""

import math
import re


def exact(value: float) -> str:
    """The shortest text that reads back to the same number."""
    return _tidy(repr(value if isinstance(value, int) else float(value)).removesuffix(".0"))


def brief(value: float, digits: int = 4) -> str:
    """A number to a few significant digits; NaN stands for a quantity that is undefined."""
    if math.isnan(value):
        return "undefined"
    if math.isinf(value):
        return "∞" if value > 0 else "-∞"
    if 10**digits <= abs(value) < 1e7:
        return f"{value:.0f}"
    return _tidy(f"{value + 0.0:.{digits}g}")


def from_log(log: float, digits: int = 4) -> str:
    """A number from its logarithm, which may lie far outside the range of doubles."""
    if not 700 < abs(log) < math.inf:
        return brief(math.exp(log), digits)
    if abs(log) > 1e12:  # the logarithm has no digits left for a mantissa
        return f"10^({brief(log / math.log(10), digits)})"
    power, fraction = divmod(log / math.log(10), 1)
    mantissa = round(10**fraction, digits - 1)
    return f"{brief(mantissa % 10 or 1, digits)}e{power + (mantissa == 10):.0f}"


def short_text(value: float, digits: int = 5) -> str:
    """A number as it was typed, unless that is long."""
    return text if len(text := exact(value)) <= digits + 4 else brief(value, digits)


def brief_apart(value: float, *limits: float) -> str:
    """Brief, but with enough digits that it lies on the same side of each limit as the value does."""
    texts = (brief(value, digits) for digits in range(4, 17) if math.isfinite(value))
    sides = [(value > limit, value < limit) for limit in limits]
    faithful = (text for text in texts if [(float(text) > end, float(text) < end) for end in limits] == sides)
    return next(faithful, exact(value))


def digits_to_resolve(value: float, difference: float, least: int = 3) -> int:
    """How many significant digits of `value` it takes to show a change of `difference`."""
    if not (0 < difference < math.inf and 0 < abs(value) < math.inf):
        return least
    return min(17, max(least, math.floor(math.log10(abs(value))) - math.floor(math.log10(difference)) + 1))


def percent(fraction: float) -> str:
    return f"{brief(100 * fraction, 3)}%"


def p_value_text(p_value: float, alpha: float | None = None, digits: int = 2) -> str:
    """A p-value, with enough digits that it never seems to lie on the wrong side of α."""
    if p_value < 1e-6:
        return "< 1e-6"
    while digits < 8 and float(brief(p_value, digits)) in (alpha, 1) and p_value not in (alpha, 1):
        digits += 1
    return brief(p_value, digits)


def plural(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def _tidy(text: str) -> str:
    return re.sub(r"e\+?(-?)0*(?=\d)", r"e\1", text)
