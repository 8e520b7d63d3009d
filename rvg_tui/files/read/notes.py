"""The account of what was read and what was left out, and the warnings about it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from rvg_tui.basics.errors import either, quote
from rvg_tui.basics.formats import exact, plural
from rvg_tui.basics.observations import Observations
from rvg_tui.files.read.advice import describe_frequencies, labels_as_values, rival_readings
from rvg_tui.files.read.cells.grid import SAMPLE_ROWS
from rvg_tui.files.read.cells.labels import join_labels
from rvg_tui.files.read.cells.numerals import is_amount, is_text
from rvg_tui.files.read.layout.column_names import Heading
from rvg_tui.files.read.layout.columns import Column
from rvg_tui.files.read.layout.file_layout import CellTable, FileLayout, ValueKind
from rvg_tui.files.read.layout.roles import OtherRow, Role
from rvg_tui.files.read.observations.results import LoadedData

_REASONS = {Role.ROW_NUMBERS: " (row numbers)", Role.SUMMARY: " (a summary)"}
_ACCOUNTED_FOR = (Role.DATA, Role.COUNTS, Role.STATUS, Role.ROW_NAMES, *_REASONS)
_COLUMNS_NAMED = 4
# `12 min`, `Scale 0.5` or `U: 3 4`, but not `PM2.5` or `Sales 2024`.
_LIKE_DATA = re.compile(r"^[-+.~≈]?\d|(?<![\w.])\d+[., ]\d")


def add_notes(layout: FileLayout, found: LoadedData, how_read: str = "") -> LoadedData:
    """The first note accounts for the file. A warning is for what may change the answer."""
    warnings = [*_row_warnings(layout.table), *found.warnings, *rival_readings(layout)]
    account = _account(layout, found, how_read)
    if (rival := labels_as_values(layout)) and rival.likely:
        warnings.append(f"Read each row as one value. {rival.advice}")
    elif rival:
        account += f" {rival.advice}"
    notes = [account, *([] if layout.censoring else interval_examples(found)), *found.notes]
    return replace(found, warnings=tuple(warnings), notes=tuple(filter(None, notes)))


def _account(layout: FileLayout, found: LoadedData, how_read: str) -> str:
    """Empty for a lone column, or a block of uniforms, that was read whole."""
    left_out = either(parts, "and") if (parts := list(_left_out(layout))) else ""
    plain = len(layout.roles) == 1 and not found.names and not re.search(r"\d", layout.values[0].name)
    if (plain or (layout.kind is ValueKind.SEQUENCE and len(layout.roles) > 1)) and not left_out:
        return ""
    read = how_read or _what_was_read(layout, found)
    if status := layout.censoring:
        seen = found.observations
        count = seen.counts[seen.open_ended].sum()
        read += f", with {count:,} censored where {status.column.label} is {status.code}"
    return f"Read {read}; left out {left_out}." if left_out else f"Read {read}."


def _what_was_read(layout: FileLayout, found: LoadedData) -> str:
    table, values, seen = layout.table, layout.values, found.content
    if layout.counts:
        totals = ", as running totals" * (layout.counts[0].kind is Heading.CUMULATIVE)
        return f"as a frequency table: {describe_frequencies(table, values, layout.counts)}{totals}"
    nouns = {ValueKind.VECTORS: "vector", ValueKind.INTERVALS: "interval"}
    size = plural(seen.size if isinstance(seen, Observations) else len(seen), nouns.get(layout.kind, "value"))
    if len(table.columns) == 1 and not values[0].name:
        return size
    return f"{size} from {either(_column_labels(table, values), 'and')}"


def _left_out(layout: FileLayout) -> Iterator[str]:
    """Every column that was not read, and every row with a digit in it but the summaries, which warn."""
    table = layout.table
    unread = [column for column, role in layout.roles.items() if role not in _ACCOUNTED_FOR]
    yield from _column_labels(table, [each for each in unread if each.name or each.cells.any_filled()])
    for role, words in _REASONS.items():
        if labels := _column_labels(table, layout.columns_for(role)):
            yield either(labels, "and") + words
    if table.row_names:
        yield "the row names"
    titles = [row for row in table.rows_for(Role.TITLE) if re.search(r"\d", "".join(row.cells))]
    for rows, noun in ((titles, "title"), (table.rows_for(Role.COMMENT), "comment")):
        if rows:
            yield f"the {noun}{'s' * (len(rows) > 1)} in {_row_labels(rows)}"


def _column_labels(table: CellTable, columns: Sequence[Column]) -> list[str]:
    if len(columns) > (_COLUMNS_NAMED if any(each.name for each in columns) else 1):
        return [plural(len(columns), table.column_noun)]
    return [each.label if each.name else f"{table.column_noun} {each.label}" for each in columns]


def _row_labels(rows: Sequence[OtherRow]) -> str:
    return f"row{'s' * (len(rows) > 1)} {join_labels([str(row.number) for row in rows], 'and')}"


def _row_warnings(table: CellTable) -> Iterator[str]:
    yield from table.warnings
    yield from _heading_warnings(table)
    summaries = table.rows_for(Role.SUMMARY)
    labels = [quote(label, 30) for label in dict.fromkeys(row.label for row in summaries) if label]
    what = f"labelled {join_labels(labels, 'and')}" if labels else "the total of the others"
    if summaries:
        skipped = (
            _row_labels(summaries) if table.column_noun == "column" else plural(len(summaries), "column")
        )
        yield f"Skipped {skipped}, which {'is' if len(summaries) == 1 else 'are'} {what}."
    if table.joined_rows:
        yield f"Read {plural(table.joined_rows, 'row')} of different lengths as one list of numbers."


def _heading_warnings(table: CellTable) -> Iterator[str]:
    """For rows above the data that could be data themselves."""
    headings = table.rows_for(Role.HEADING)
    names = [each.name for each in table.columns]
    numbered = any(is_amount(name) or (len(names) == 1 and _LIKE_DATA.search(name)) for name in names)
    doubtful = [
        row
        for row in table.rows_for(Role.TITLE)
        if sum(map(is_amount, row.cells)) >= max(1, sum(map(is_text, row.cells)))
    ]
    doubtful += headings if numbered or len(headings) > 1 else []
    if doubtful:
        cells = quote(" ".join(filter(None, doubtful[-1].cells)), 30)
        above = f", and {plural(len(doubtful) - 1, 'row')} above it" * (len(doubtful) > 1)
        yield f"Took row {doubtful[-1].number}, {cells}{above}, as a heading and not as data."
    if names == [""]:
        first, *rest = table.columns[0].cells.texts(SAMPLE_ROWS)
        if first == "0" and len(rest) >= 10 and all("." in cell for cell in rest):
            yield "Read the 0 at the top as a value; if it is the column name that pandas writes, remove it."


def interval_examples(found: LoadedData) -> Iterator[str]:
    """How the censored values and classes in a list were taken."""
    if not isinstance(seen := found.content, Observations) or len(seen.low) != seen.size:
        return
    closed = ~seen.exact & ~seen.open_ended
    for rows, words in ((seen.open_ended, "Read {} as censored"), (closed, "Took {} to lie in a class")):
        if rows.any():
            example = seen.where(rows).where(slice(1)).texts[0]
            yield f"{words.format(plural(int(rows.sum()), 'value'))}, such as {quote(example)}."


def describe_cdf(layout: FileLayout, classes: Observations, starts_with_atom: bool) -> str:
    words = f"{layout.counts[0].label} as a cdf, with straight lines between its points"
    if starts_with_atom:
        probability = classes.counts[0] / classes.counts.sum()
        words += f" and probability {probability:.6g} at the first, {exact(classes.low[0])}"
    return words
