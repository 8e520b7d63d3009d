"""What separates the cells of a text, when a comma or a space may also lie inside a number."""

import csv
import re
from collections.abc import Sequence
from typing import NamedTuple

from rvg_tui.basics.errors import InputError, quote
from rvg_tui.basics.wording import setting
from rvg_tui.files.read.cells.grid import SPACES, AmbiguousLine
from rvg_tui.files.read.cells.intervals import is_interval, is_value
from rvg_tui.files.read.cells.numerals import is_amount, is_missing, is_number, is_text, number

NO_SEPARATOR = ""
COMMA_AND_SPACE = ", "

# In order of preference, for when several split the lines equally well.
_CANDIDATES = (NO_SEPARATOR, "\t", ";", "|", ",", SPACES)
_WORD = re.compile(r"[^\W\deE]")
_QUOTED_OR_BARE = re.compile(r'"((?:[^"]|"")*+)"|([^ \t]+)')
_LONGEST_LINE = 1000


class Separator(NamedTuple):
    mark: str
    ambiguous_line: AmbiguousLine | None = None
    warnings: tuple[str, ...] = ()


def find_separator(lines: Sequence[str], decimal: str | None) -> Separator:
    """`lines` are the first of the text, blank ones included."""
    lines = [_truncate(line) for line in lines]
    start = _first_line_of_numbers(lines)
    body = [line for line in lines[start:] if line.strip()]
    above = lines[start - 1].strip() if start else ""
    if _commas_of_two_kinds(body, decimal):
        return Separator(COMMA_AND_SPACE)
    if found := _split_without_numbers(lines, decimal):
        return found
    mark = _best_split(body, above)
    if mark == NO_SEPARATOR:
        numbers = [line.strip() for line in body if is_number(line)]
        for inner in (",", SPACES):
            if any(inner in line for line in numbers):
                return _one_number_or_several(numbers, inner, above, decimal)
    return Separator(mark)


def split_on_spaces(line: str) -> list[str]:
    if '"' in line:
        return [inside or bare for inside, bare in _QUOTED_OR_BARE.findall(line)]
    # A no-break space separates thousands, but split() would take it for a gap.
    return line.split() if line.isascii() else re.findall("[^ \t\u3000]+", line)


def _truncate(line: str) -> str:
    return line if len(line) <= _LONGEST_LINE else line.lstrip()[:_LONGEST_LINE].rstrip("-+eE.,")


def _first_line_of_numbers(lines: Sequence[str]) -> int:
    """The first line with digits and no words; failing that, one that is surely below any header."""
    with_digits = [index for index, line in enumerate(lines) if re.search(r"\d", line)]
    wordless = [index for index in with_digits if not _WORD.search(lines[index])]
    if 2 * len(wordless) >= len(with_digits):
        return wordless[0] if wordless else 0
    middle = with_digits[len(with_digits) // 2]
    return max(
        (index for index in with_digits if index <= middle and index - 1 not in with_digits), default=0
    )


def _split(line: str, mark: str) -> list[str]:
    if mark == SPACES:
        return split_on_spaces(line)
    if mark == NO_SEPARATOR:
        return [line.strip(' "')] if "\t" not in line.strip() else []
    try:
        return next(csv.reader([line.strip(" ")], delimiter=mark, skipinitialspace=True, strict=True), [])
    except csv.Error:
        return []


def _best_split(body: Sequence[str], above: str) -> str:
    splits = {mark: [_split(line, mark) for line in body] for mark in _CANDIDATES}
    with_numbers = {mark: sum(any(map(is_amount, row)) for row in rows) for mark, rows in splits.items()}

    percentages = any("%" in line for line in body)  # `0,10%` could be one cell, too

    def merit(mark: str) -> tuple[bool, int, bool]:
        rows = splits[mark]
        only_numbers = sum(bool(row) and not any(map(is_text, row)) for row in rows)
        if mark == NO_SEPARATOR and any(line.startswith("\t") or line.endswith("\t") for line in body):
            only_numbers -= 1  # the tab marks an empty cell
        width = len(_split(above, mark))
        fits_header = width > 1 and 2 * sum(len(row) == width for row in rows) > len(rows)
        return (
            2 * with_numbers[mark] > max(with_numbers.values()),
            only_numbers,
            fits_header and (only_numbers < len(rows) or percentages),
        )

    return max(_CANDIDATES, key=merit)


def _split_without_numbers(lines: Sequence[str], decimal: str | None) -> Separator | None:
    """For classes, censored values or words throughout, where no split can be judged by its numbers."""
    lines = [line for line in lines if line.strip()]
    below = [line for line in lines[1:] or lines if not is_missing(line)]
    one_name = not is_value(lines[0]) and "," not in lines[0]
    mostly_intervals = 2 * sum(map(is_interval, below)) > len(below) and all(map(is_value, below))
    if mostly_intervals and (one_name or is_value(lines[0])):
        # `0-10,5` is a class and its count, and `1,0-10` a number and its class, unless more shows otherwise.
        pairs = [_split(line, ",") for line in below]
        counted = all(len(pair) == 2 and any(map(str.isdecimal, pair)) for pair in pairs)
        return Separator("," if counted and decimal != "comma" and not one_name else NO_SEPARATOR)
    if any(is_amount(cell) for mark in _CANDIDATES for line in lines for cell in _split(line, mark)):
        return None
    for mark in _CANDIDATES[1:]:
        rows = [_split(line, mark) for line in lines]
        even = mark != SPACES and len(rows[0]) > 1 and all(len(row) == len(rows[0]) for row in rows)
        listed = max(map(len, rows)) > 1 and all(all(map(is_interval, row)) for row in rows[1:] or rows)
        if even or listed:
            return Separator(mark)
    return None


def _commas_of_two_kinds(body: Sequence[str], decimal: str | None) -> bool:
    """Whether the text is like `1,5, 2,5`, where only a comma before a space separates."""
    if not any(COMMA_AND_SPACE in line.strip() for line in body):
        return False
    cells = [cell.strip(" ,") for line in body for cell in line.split(COMMA_AND_SPACE)]
    with_comma = [cell for cell in cells if "," in cell]
    if not with_comma or not all(is_number(cell) or is_missing(cell) for cell in cells):
        return False
    if decimal is None:
        raise _ambiguous_comma_error(with_comma[0])
    return all(number(cell, decimal) is not None for cell in with_comma)


def _one_number_or_several(lines: Sequence[str], mark: str, above: str, decimal: str | None) -> Separator:
    """Each line reads as one number, such as `3,6` or `1 234`, but also as several."""
    marked = [line for line in lines if mark in line]
    example = marked[0]

    def all_read_with(decimal: str) -> bool:
        return all(number(line, decimal) is not None for line in marked)

    whole = Separator(NO_SEPARATOR)
    settles = "comma" if all_read_with("comma") and "," in example else "point"
    several = Separator(mark, AmbiguousLine(example, settles))
    warning = f"Read each line, such as {quote(example)}, as one number."
    probably_whole = Separator(NO_SEPARATOR, warnings=(warning,))
    if mark == "," and decimal == "comma":
        return whole if all_read_with("comma") else several
    if mark == "," and len(_split(above, mark)) > 1:
        return several
    if any(re.search(rf"{mark}0\d", line) for line in marked):  # no column of numbers has leading zeros
        return whole
    under_one_name = len(_split(above, mark)) == 1
    if any(mark not in line for line in lines[:-1]):  # no table has rows that lack their separator
        return whole if under_one_name or decimal else probably_whole
    if len(lines) == 1 and (mark == SPACES or not all_read_with("comma")):
        return Separator(mark)
    if decimal:
        return whole if all_read_with(decimal) else several
    if under_one_name:
        return probably_whole
    if mark == "," and all_read_with("comma"):
        raise _ambiguous_comma_error(example)
    return several


def _ambiguous_comma_error(example: str) -> InputError:
    other = "separates thousands" if number(example, "point") is not None else "separates two numbers"
    return InputError(
        f"the comma in {quote(example)} is ambiguous; "
        f"give {setting('decimal', 'comma')} if it is a decimal mark, "
        f"or {setting('decimal', 'point')} if it {other}",
        "decimal",
    )
