"""Finding a column or a sheet by its name or number, and listing their labels in a message."""

import unicodedata
from collections.abc import Sequence

from rvg_tui.basics.errors import InputError, either, quote
from rvg_tui.basics.wording import setting

_NAMES_LISTED = 8


def position_of(wanted: str | int, names: Sequence[str], option: str) -> int | None:
    """The index of a column or sheet, by its name, its name in any letter case, or its number from 1."""
    noun = "sheet" if option == "sheet" else "column"
    if isinstance(wanted, str):
        for form in (str, _fold_case):
            matches = [index for index, name in enumerate(names) if name and form(name) == form(wanted)]
            if len(matches) > 1:
                numbers = either([str(index + 1) for index in matches[:_NAMES_LISTED]])
                raise InputError(
                    f"{len(matches)} {noun}s are named {quote(wanted)}; give {setting(option)} as {numbers}",
                    option,
                )
            if matches:
                return matches[0]
        wanted = int(wanted) if wanted.strip().isdecimal() and len(wanted) < 20 else 0
    return wanted - 1 if 1 <= wanted <= len(names) else None


def join_labels(labels: Sequence[str], joint: str) -> str:
    if len(labels) > _NAMES_LISTED:
        labels = [*labels[: _NAMES_LISTED - 1], f"{len(labels) - _NAMES_LISTED + 1:,} more"]
    return either(labels, joint)


def _fold_case(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())
