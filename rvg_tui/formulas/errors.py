"""Parse errors, which point at their place in a text."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches

from rvg_tui.basics.errors import InputError, printable

_AROUND = 16
_WORD = re.compile(r"\s*(?:\w+|\S)")


class LocatedError(InputError):
    """`place` is the start and end of the part at fault, for a form to underline."""

    def __init__(self, message: str, field: str | None = None, place: tuple[int, int] = (0, 0)) -> None:
        super().__init__(message, field)
        self.place = place


class ParseError(Exception):
    """A problem at an index of the text being read. `locate_errors` makes it an error for the user."""

    def __init__(self, problem: str, at: int, advice: str = "") -> None:
        super().__init__(problem)
        self.problem, self.at, self.advice = problem, at, advice


@contextmanager
def locate_errors(text: str, field: str) -> Iterator[None]:
    try:
        yield
    except ParseError as error:
        at = error.at
        before = ("…" if at > _AROUND else "") + text[max(0, at - _AROUND) : at]
        after = text[at : at + _AROUND] + ("…" if len(text) > at + _AROUND else "")
        place = f"at character {at + 1}" if text[at:].strip() else "at the end"
        message = f"{field}: {error.problem} {place}, '{printable(before)}→{printable(after)}'."
        word = _WORD.match(text, at)
        span = (at, word.end()) if word else (max(0, len(text.rstrip()) - 1), len(text.rstrip()))
        raise LocatedError(f"{message} {error.advice}".strip(), field, span) from None


def suggestion(word: str, names: Iterable[str]) -> str:
    by_lower_case = {name.lower(): name for name in names}
    nearest = get_close_matches(word[:40].lower(), by_lower_case, n=1)
    return f"Did you mean {by_lower_case[nearest[0]]}?" if nearest else ""
