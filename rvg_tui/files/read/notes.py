"""The wording of the notes and warnings that say how a file was read."""

from collections.abc import Iterator

from rvg_tui.basics.errors import quote
from rvg_tui.basics.formats import exact, plural
from rvg_tui.basics.observations import Observations
from rvg_tui.basics.wording import setting
from rvg_tui.files.read.advice import advise_on_counts, describe_frequencies
from rvg_tui.files.read.cells.labels import join_labels
from rvg_tui.files.read.layout.column_names import Heading
from rvg_tui.files.read.layout.file_layout import FileLayout, ValueKind
from rvg_tui.files.read.layout.header_rows import HeaderDoubt
from rvg_tui.files.read.layout.roles import Reason
from rvg_tui.files.read.layout.table import CellTable
from rvg_tui.files.read.observations.extraction import EMPTY_CELL, INCOMPLETE_ROW
from rvg_tui.files.read.observations.results import Extraction, LoadedData

_LEFT_OUT = {Reason.ROW_NUMBERS: "numbers the rows", Reason.SUMMARY: "sums up the others"}
_HEADER_DOUBTS = {
    HeaderDoubt.LONE_ZERO: (
        "Read the 0 at the top as a value; if it is the column name that pandas writes, remove it."
    ),
    HeaderDoubt.NUMBERS_AS_NAMES: "Took row {row} as a heading, though it holds numbers.",
    HeaderDoubt.SEVERAL_ROWS: "Took the rows down to {cell} in row {row} as headings.",
}


def add_notes(layout: FileLayout, found: Extraction) -> LoadedData:
    """A warning is for what may be wrong, and a note for what is surely right but worth knowing."""
    doubts, hints = advise_on_counts(layout)
    warnings = (
        *_row_warnings(layout.table),
        *_missing_warnings(layout, found),
        *doubts,
        *_status_warnings(layout),
    )
    notes = (*_column_notes(layout), *class_notes(found), *hints)
    return LoadedData(found.content, found.column, warnings, notes, found.names)


def _row_warnings(table: CellTable) -> Iterator[str]:
    if table.ambiguous_line and not table.split_lines:
        yield f"Read each line, such as {quote(table.ambiguous_line.text)}, as one number."
    if doubt := (header := table.header).doubt:
        yield _HEADER_DOUBTS[doubt].format(row=header.doubtful_row, cell=quote(header.doubtful_cell, 30))
    summaries = [row for row in table.other_rows if row.reason is Reason.SUMMARY]
    labels = [quote(label, 30) for label in dict.fromkeys(row.label for row in summaries) if label]
    if table.column_noun == "row":
        yield from (f"Skipped the column labelled {label}." for label in labels)
    elif summaries:
        rows = join_labels([str(row.number) for row in summaries], "and")
        subject, verb = (f"row {rows}", "is") if len(summaries) == 1 else (f"rows {rows}", "are")
        what = f"labelled {join_labels(labels, 'and')}" if labels else "the total of the rows above"
        yield f"Skipped {subject}, which {verb} {what}."
    if table.joined_rows:
        yield f"Read {plural(table.joined_rows, 'row')} of different lengths as one list of numbers."


def _missing_warnings(layout: FileLayout, found: Extraction) -> Iterator[str]:
    if found.missing:
        noun = INCOMPLETE_ROW if layout.kind is ValueKind.VECTORS else EMPTY_CELL
        yield f"Skipped {plural(found.missing, noun)}."
    if found.rows_without_value:
        rows = join_labels(list(map(str, found.rows_without_value)), "and")
        yield f"Skipped the count in row {rows}, which has no value beside it."


def _status_warnings(layout: FileLayout) -> Iterator[str]:
    if layout.status and not layout.censoring:
        yield (
            f"Column {layout.status.column.label} was not read as censoring. If it marks values that were "
            "cut short, write each of those with a plus, as in 120+, and read the column of values alone."
        )


def _column_notes(layout: FileLayout) -> Iterator[str]:
    if status := layout.censoring:
        yield f"Column {status.column.label} says which values are censored. If it does not, rename it."
    if layout.counts:
        described = describe_frequencies(layout.table, layout.values, layout.counts)
        note = f"Read as a frequency table: {described}."
        if layout.counts[0].kind is Heading.CUMULATIVE:
            note += " It holds running totals, so its differences were taken."
        if not layout.counts_asked_for:
            note += f" To read one {layout.table.column_noun} alone, use {setting('column')}."
        yield note
    for reason, words in _LEFT_OUT.items():
        yield from (f"Left out column {each.label}, which {words}." for each in layout.left_out(reason))


def class_notes(found: Extraction) -> Iterator[str]:
    """How censored values and the ends of classes were taken."""
    if not isinstance(seen := found.content, Observations):
        return
    closed = ~seen.exact & ~seen.open_ended
    for rows, words in ((seen.open_ended, "Read {} as censored"), (closed, "Took {} to lie in a class")):
        if len(seen.low) == seen.size and rows.any():
            example = seen.where(rows).where(slice(1)).texts[0]
            yield f"{words.format(plural(int(rows.sum()), 'value'))}, such as {quote(example)}."
    bounded = [(written, taken) for written, taken in found.class_ends.items() if not written.open_ended]
    if seen.gap:
        above, up_to = seen.where(closed).ends(discrete=False)
        first = f"{exact(bounded[0][0].low)}-{exact(bounded[0][0].high)}"
        yield f"As measurements, the class {first} runs from {above.min():.12g} to {up_to.min():.12g}."
    elif shared := next((taken for written, taken in bounded if taken != written.with_default_ends()), None):
        side = "below" if shared.holds_high else "above"
        yield f"A value at the end that two classes share belongs to the class {side} it."


def cdf_note(layout: FileLayout, classes: Observations, starts_with_atom: bool) -> str:
    note = f"Read {layout.counts[0].label} as a cdf, with straight lines between its points."
    if starts_with_atom:
        probability = classes.counts[0] / classes.counts.sum()
        note += f" It starts above 0, so {exact(classes.low[0])} itself has probability {probability:.6g}."
    return note
