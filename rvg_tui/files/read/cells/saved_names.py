"""The CSV in which rvg saves names: `x`, then one name on each line, whatever it looks like."""

import csv
import re

from rvg_tui.files.read.cells.column_cells import NameCells
from rvg_tui.files.read.cells.grid import SAMPLE_ROWS
from rvg_tui.files.read.cells.intervals import is_value
from rvg_tui.files.read.cells.npy_json import StoredColumns
from rvg_tui.files.read.cells.numerals import is_missing

# The writer puts an apostrophe before what a spreadsheet would take for a formula, a date or a time.
_TEXT_MARK = re.compile(r"^'(?=[-+=@]|\d+ ?[-/:] ?\d)")
_ONE_CELL = re.compile(r'"(?:[^"]|"")*"|[^,;"\t]+')


def columns_from_saved_names(text: str) -> StoredColumns | None:
    if not text.startswith("x\n"):
        return None
    lines = text[2:].rstrip("\n").split("\n", SAMPLE_ROWS)[:SAMPLE_ROWS]
    distinct = set(lines)
    words = [
        line for line in distinct if not all(is_value(part) or is_missing(part) for part in line.split())
    ]
    # Draws repeat, as the rows of a table with labels do not.
    repeats = (
        len(distinct) < len(lines) if 2 * len(words) >= len(distinct) else 3 * len(distinct) < len(lines)
    )
    likely = words and (repeats or any(map(_TEXT_MARK.match, words)))
    if not likely or not all(map(_ONE_CELL.fullmatch, lines)):
        return None
    try:
        rows = list(csv.reader(text[2:].rstrip("\n").split("\n"), strict=True))
    except csv.Error:
        return None
    return [("x", NameCells([_TEXT_MARK.sub("", ",".join(row)) for row in rows], first_row=2))]
