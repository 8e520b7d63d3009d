"""The errors that users are meant to see, and the words they are built from."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(ValueError):
    """Input that breaks a rule. Every public function raises it for bad input.

    Parameters
    ----------
    message : str
        What is wrong: the argument, its rule and the value that was given.
    field : str, optional
        The argument, option or form field at fault, when one is. It is kept as the attribute `field`.

    Examples
    --------
    >>> import rvg_tui
    >>> try:
    ...     rvg_tui.sample("normal", sd=-1)
    ... except rvg_tui.InputError as error:
    ...     print(error.field)
    sd
    """

    def __init__(self, message: str, field: str | None = None) -> None:
        super().__init__(message)
        self.field = field


class FileError(OSError):
    """A read or write that failed, with a message fit to show."""


def refusal(field: str, rule: str, given: object) -> InputError:
    """The usual error: the field, its rule, and the value that broke it."""
    return InputError(f"{field} must be {rule}; got {quote(given)}", field)


def unknown(field: str, given: object, names: Iterable[str], advice: str = "") -> InputError:
    """A name that is not on offer, with the nearest one that is."""
    names = list(names)
    nearest = get_close_matches(given[:40].lower(), names, n=1) if isinstance(given, str) else []
    guess = f" Did you mean {nearest[0]}?" if nearest else ""
    return InputError(f"unknown {field} {quote(given)}.{guess} {advice or f'Choose {either(names)}.'}", field)


def either(names: Iterable[str], joint: str = "or") -> str:
    *first, last = names
    return f"{', '.join(first)} {joint} {last}" if first else last


def quote(given: object, longest: int = 60) -> str:
    """A user's value, short and on one line, with control characters made visible."""
    if isinstance(given, int) and given.bit_length() > 200:
        return "a number of over 60 digits"
    text = str(given)
    if not text.strip():
        return "nothing"
    text = printable(text if len(text) <= longest else text[: longest - 3] + "...")
    return f"'{text}'" if isinstance(given, str) else text


def printable(text: str) -> str:
    """Text that cannot move the cursor or restyle a terminal."""
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)
