"""Names as rvg saves them, one on each line: under `x` in a CSV, and as printed in a text file."""

import csv
import re
from collections.abc import Collection

from rvg_tui.basics.spreadsheets import NEEDS_TEXT_MARK, PLAIN_NAME
from rvg_tui.files.read.cells.column_cells import NameCells, as_name
from rvg_tui.files.read.cells.grid import SAMPLE_ROWS
from rvg_tui.files.read.cells.intervals import is_value
from rvg_tui.files.read.cells.npy_json import StoredColumns
from rvg_tui.files.read.cells.numerals import is_missing, is_number

_TEXT_MARK = re.compile(rf"^'(?={NEEDS_TEXT_MARK.pattern})")
_QUOTED = re.compile(r'"(?:[^"]|"")*"')
_ONE_CELL = re.compile(rf'{_QUOTED.pattern}|[^,;"\t]+')


def columns_from_csv_names(text: str) -> StoredColumns | None:
    """A name in quotes is a name whatever it looks like, as in R: "NA" is not missing."""
    if not text.startswith("x\n"):
        return None
    body = text[2:].rstrip("\n")
    lines = body.split("\n", SAMPLE_ROWS)[:SAMPLE_ROWS]
    if all(_QUOTED.fullmatch(line) or PLAIN_NAME.fullmatch(line) for line in lines):
        # Other programs quote only an empty cell, or a number with a comma in it.
        likely = not all(line == '""' or ("," in line and is_value(line.strip('"'))) for line in lines)
    else:  # earlier releases quoted only a name that held a separator
        likely = _are_draws(lines) or any(map(_TEXT_MARK.match, lines))
    if not likely or not all(map(_ONE_CELL.fullmatch, lines)):
        return None
    lines = body.split("\n")
    try:
        cells = [",".join(row) for row in csv.reader(lines, strict=True)]
        names = [cell if line[:1] == '"' else as_name(cell) for line, cell in zip(lines, cells, strict=True)]
    except (csv.Error, ValueError):  # a quote that is not closed on its line
        return None
    return [("x", NameCells([_TEXT_MARK.sub("", name) for name in names], first_row=2))]


def columns_from_listed_names(content: bytes, is_csv: bool, known: Collection[str]) -> StoredColumns | None:
    """For a caller that wants names, and may know which."""
    try:
        lines = content.decode("utf-8-sig").rstrip("\r\n").splitlines() or [""]
    except UnicodeDecodeError:  # rvg saves UTF-8
        return None
    heading = lines.pop(0) if is_csv and lines[0] == "x" else ""
    if known and lines and set(lines) <= set(known):
        return [(heading, NameCells(lines, first_row=1 + bool(heading)))]
    sample = lines[:SAMPLE_ROWS]
    in_columns = any(all(mark in line for line in sample) for mark in ",;|\t")
    if heading or in_columns or not _are_draws(sample) or any(map(_QUOTED.fullmatch, sample)):
        return None
    # In `A 3`, `B 3`, the numbers are data of their own. `Route 1` and `Route 2` lose nothing as names.
    numbers = [line.split()[-1] for line in set(sample) if line.strip() and is_number(line.split()[-1])]
    no_heading = sample[0] in lines[1:] or is_value(sample[0])
    is_comment = any(line.startswith("#") and sample.count(line) == 1 for line in sample)
    if no_heading and not is_comment and len(set(numbers)) == len(numbers):
        return [("", NameCells(list(map(as_name, lines))))]
    return None


def _are_draws(lines: list[str]) -> bool:
    """Whether there are words, and they repeat as the rows of a table with labels do not."""
    distinct = set(lines)
    words = sum(not all(is_value(part) or is_missing(part) for part in line.split()) for line in distinct)
    return words > 0 and len(distinct) * (1 if 2 * words >= len(distinct) else 3) < len(lines)
