"""Names as rvg saves them, one on each line: under `x` in a CSV, and as printed in a text file."""

import csv
import re
from collections import Counter
from collections.abc import Collection

from rvg_tui.files.csv_names import NEEDS_TEXT_MARK, PLAIN_NAME, csv_cell
from rvg_tui.files.read.cells.column_cells import NameCells, as_name
from rvg_tui.files.read.cells.grid import SAMPLE_ROWS
from rvg_tui.files.read.cells.intervals import is_value
from rvg_tui.files.read.cells.npy_json import StoredColumns
from rvg_tui.files.read.cells.numerals import is_missing, is_number
from rvg_tui.files.read.cells.summary_labels import FOOTNOTE, label_in

_TEXT_MARK = re.compile(rf"^'(?={NEEDS_TEXT_MARK.pattern})")
_QUOTED = re.compile(r'"(?:[^"]|"")*"')
_ONE_CELL = re.compile(rf'{_QUOTED.pattern}|[^,;"\t]+')


def columns_from_csv_names(text: str) -> StoredColumns | None:
    """A name in quotes is a name whatever it looks like, as in R: "NA" is not missing."""
    if not text.startswith("x\n"):
        return None
    body = text[2:].rstrip("\n")
    sample = body.split("\n", SAMPLE_ROWS)[:SAMPLE_ROWS]
    if all(_QUOTED.fullmatch(line) or PLAIN_NAME.fullmatch(line) for line in sample):
        # Other programs quote only an empty cell, or a number with a comma in it.
        likely = not all(line == '""' or ("," in line and is_value(line.strip('"'))) for line in sample)
    elif any(map(NEEDS_TEXT_MARK.match, sample)):  # every release has marked these
        likely = any(map(_TEXT_MARK.match, sample))
    else:  # earlier releases quoted only a name that held a separator
        likely = _are_draws(sample) and not _has_remark(body.split("\n"))
    if not likely or not all(map(_ONE_CELL.fullmatch, sample)):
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
    spellings = {name: name for name in known} | {csv_cell(name): name for name in known if heading}
    if lines and all(line in spellings for line in lines):
        return [(heading, NameCells([spellings[line] for line in lines], first_row=1 + bool(heading)))]
    sample = lines[:SAMPLE_ROWS]
    if heading or (known and set(known).isdisjoint(sample)) or not _are_draws(sample) or _has_remark(lines):
        return None
    in_columns = any(all(mark in line for line in sample) for mark in ",;|")
    has_heading = sample[0] not in lines[1:] and not is_value(sample[0])
    if in_columns or has_heading or _are_labelled_numbers(sample) or any(map(_QUOTED.fullmatch, sample)):
        return None
    return [("", NameCells(list(map(as_name, lines))))]


def _are_draws(lines: list[str]) -> bool:
    """Whether there are words, and they repeat as the rows of a table with labels do not."""
    distinct = set(lines)
    if not all(line.strip() and line.isprintable() for line in distinct):
        return False
    words = sum(map(_has_words, distinct))
    return words > 0 and len(distinct) * (1 if 2 * words >= len(distinct) else 3) < len(lines)


def _are_labelled_numbers(lines: list[str]) -> bool:
    """As `pass 1` and `fail 0` are. In `Route 1` and `Route 2`, the word labels nothing."""
    pairs = [line.rsplit(None, 1) for line in set(lines)]
    labelled = all(len(pair) == 2 and (is_number(pair[1]) or is_missing(pair[1])) for pair in pairs)
    return labelled and len({label for label, _ in pairs}) > 1


def _has_words(line: str) -> bool:
    text = line.strip('"')
    parts = re.split("[ ,;|]", text)
    return not is_value(text) and not all(is_value(part) or is_missing(part) for part in parts)


def _has_remark(lines: list[str]) -> bool:
    """Whether there is what rvg never saves: a code fence, or a lone comment, unit, footnote or total."""
    lone = [line for line, count in Counter(lines).items() if count == 1][-SAMPLE_ROWS:]
    return lines[0].startswith("```") or any(
        line.startswith(("#", "(", "\x1a")) or FOOTNOTE.match(line) or label_in([line]) for line in lone
    )
