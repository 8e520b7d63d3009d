"""The other ways in which a table could be read, and the options that ask for them.

One list of them serves the question when none is chosen, the warnings when one is, and the app's dialog.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from rvg_tui.basics.errors import InputError, quote
from rvg_tui.basics.wording import setting
from rvg_tui.files.read.cells.grid import SAMPLE_COLUMNS
from rvg_tui.files.read.cells.labels import join_labels
from rvg_tui.files.read.layout.auxiliary_columns import row_number_columns
from rvg_tui.files.read.layout.censoring import (
    could_be_ends,
    find_status_column,
    is_lifetime,
    status_codes,
    unclear_status_columns,
)
from rvg_tui.files.read.layout.column_names import WEIGHTS, Heading
from rvg_tui.files.read.layout.columns import Column
from rvg_tui.files.read.layout.file_layout import CellTable, FileLayout, ValueKind
from rvg_tui.files.read.layout.frequency_tables import (
    could_count,
    counts_up_from_one,
    guess_frequency_table,
    is_likely_table,
    value_columns,
)
from rvg_tui.files.read.layout.roles import Role

EVERY_COLUMN = "all"
_DOUBTFUL_HEADINGS = (Heading.UNKNOWN, Heading.COUNT)  # `rooms,count` is a table, but `plates,count` is not


class PossibleReading(NamedTuple):
    """A way to read a table: `words` follow "If", `title` offers it, and `options` ask for it."""

    words: str
    title: str
    options: dict[str, str]
    likely: bool = False  # likelier than one column alone
    named: bool = False  # whether it counts words

    @property
    def advice(self) -> str:
        return f"If {self.words}, give {' and '.join(setting(*each) for each in self.options.items())}."


def possible_readings(table: CellTable) -> list[PossibleReading]:
    """Those that take several columns together, the likeliest first."""
    tables = [table, table.transposed] if table.transposed else [table]
    counted = [(each, each.frequency_columns, True) for each in tables]
    counted += [(each, guess_frequency_table(each.columns), False) for each in tables]
    readings = [
        _as_counts(each, *found, sure or is_likely_table(found)) for each, found, sure in counted if found
    ][:1]
    numeric = [each for each in table.columns[:SAMPLE_COLUMNS] if each.numeric]
    values = likeliest_column(table)
    if not readings and values.kind is not Heading.INDEX:
        counts = [each for each in numeric if each.kind in WEIGHTS and could_count(each, values, False)]
        lifetimes = find_status_column(values, table.columns) is not None
        readings = [_as_counts(table, [values], [each], lifetimes) for each in counts[:1]]
    if not any(each.likely for each in readings):
        readings += [_as_intervals(table, *pair) for pair in pairwise(numeric) if could_be_ends(*pair)][:1]
    return sorted(readings, key=lambda reading: not reading.likely)


def likeliest_column(table: CellTable) -> Column:
    """The first that holds values, and neither numbers the rows nor marks them."""
    readable = [each for each in table.columns[:SAMPLE_COLUMNS] if not each.words] or table.columns
    numbering, marks = row_number_columns(readable), [each for each in readable if status_codes(each)]
    values = [each for each in readable if each not in (*numbering, *marks)] or readable
    return next(filter(is_lifetime, values if marks else ()), values[0])


def status_readings(table: CellTable, values: Column) -> list[PossibleReading]:
    """With each code of a status column as the mark of censoring, since books differ on which it is."""
    if not values.numeric or find_status_column(values, table.columns):
        return []
    return [
        PossibleReading(
            "",
            f"{values.label}, censored where {status.label} is {code}",
            {"column": option_for(table, [values]), "censored": f"{option_for(table, [status])}={code}"},
        )
        for status in unclear_status_columns(values, table.columns)[:1]
        for code in status_codes(status)
    ]


def rival_readings(layout: FileLayout) -> Iterator[str]:
    """Warnings of the columns that would change the answer if they had another role."""
    table, values = layout.table, layout.values
    if layout.kind not in (ValueKind.NUMBERS, ValueKind.INTERVALS):
        return
    first, unread = values[0], layout.columns_for(Role.NOT_CHOSEN)[:SAMPLE_COLUMNS]
    if layout.kind is ValueKind.NUMBERS and (len(values) > 1 or layout.columns_for(Role.ROW_NUMBERS)):
        rivals = [each for each in possible_readings(table) if each.likely or len(values) == 2]
        yield from (f"The columns were read as one list. {each.advice}" for each in rivals[:1])
        return
    if not layout.counts:
        # Of two tables side by side, its own counts are the next to its right.
        rightward = sorted(unread, key=lambda each: (each.kind not in WEIGHTS, each.number < first.number))
        if counts := next((each for each in rightward if could_count(each, first, layout.as_weights)), None):
            advice = _as_counts(table, values, [counts], chosen=True).advice
            yield f"Each row counts once, and {counts.label} was not used. {advice}"
    elif not layout.column_asked_for and first is table.columns[0] and counts_up_from_one(first):
        if rival := next((each for each in unread if each.numeric and each.kind is Heading.UNKNOWN), None):
            yield _as_counts(table, [rival], layout.counts).advice
        elif not layout.counts_asked_for and (first.kind, layout.counts[0].kind) == _DOUBTFUL_HEADINGS:
            options = {"column": option_for(table, layout.counts)}
            yield PossibleReading(f"{first.label} only numbers the rows", "", options).advice
    if len(values) == 1:
        pairs = [sorted((first, each), key=lambda column: column.number) for each in unread]
        yield from [_as_intervals(table, *pair).advice for pair in pairs if could_be_ends(*pair)][:1]
    unclear = [each for each in layout.counts if each.kind not in WEIGHTS]
    for status in unclear_status_columns(first, unclear + layout.columns_for(Role.UNCLEAR_STATUS))[:1]:
        name = option_for(table, [status])
        ways = dict.fromkeys(setting("censored", f"{name}={code}") for code in status_codes(status))
        yield (
            f"If {status.label} marks values that were cut short, as in 120+, give its code for them with "
            f"{' or '.join(ways)}."
        )


def labels_as_values(layout: FileLayout) -> PossibleReading | None:
    """Where the values that were read may be the counts of the words or classes beside them."""
    table = layout.table
    if layout.counts or layout.kind is not ValueKind.NUMBERS or table.frequency_columns:
        return None
    found = guess_frequency_table(table.columns)
    if not found or found.counts != layout.values or found.values[0].numeric:
        return None
    # Under `site,count` the counts may well be the data.
    return _as_counts(table, *found, found.values[0].classes or found.counts[0].kind is Heading.FREQUENCY)


def several_columns_error(table: CellTable, found: Sequence[Column]) -> InputError:
    kind = "words" if found[0].words else "numbers"
    sentences = [
        f"{len(found)} columns hold {kind}: {list_columns(found, 'and')}.",
        f"Choose one with {setting('column')}, by name or number.",
    ]
    if not found[0].words and (not found[0].name or len(found) > 2):
        sentences.append(f"To read them as one list, give {setting('column', EVERY_COLUMN)}.")
    sentences += [reading.advice for reading in possible_readings(table)]
    if (line := table.ambiguous_line) and not found[0].name:
        sentences.append(f"If {quote(line.text)} is one number, give {setting('decimal', line.decimal)}.")
    return InputError(" ".join(sentences), "column")


def with_other_reading(error: InputError, layout: FileLayout) -> InputError:
    """The fault may lie in having taken the columns for a frequency table."""
    if not layout.counts or layout.counts_asked_for or error.field == "decimal":
        return error
    other = f"If this is no frequency table, choose a {layout.table.column_noun} with {setting('column')}."
    return InputError(f"{error}. {other}", error.field)


def option_for(table: CellTable, columns: Sequence[Column]) -> str:
    """What the column option must say to choose these."""
    names = [each.name for each in table.columns]

    def text(column: Column) -> str:
        usable = names.count(column.name) == 1 and (len(columns) == 1 or "," not in column.name)
        return column.name if column.name and usable else str(column.number)

    return ",".join(map(text, columns))


def list_columns(columns: Sequence[Column], joint: str) -> str:
    return join_labels([column.label for column in columns], joint)


def describe_frequencies(table: CellTable, values: Sequence[Column], counts: Sequence[Column]) -> str:
    noun, counted = table.column_noun, list_columns(values, "to")
    counted = counted if values[0].name else f"{noun} {counted}"
    if len(counts) > 1:
        return f"{noun}s {list_columns(counts, 'and')} count {counted}"
    return f"{noun} {counts[0].label} counts {counted}"


def _as_counts(
    table: CellTable, values: list[Column], counts: list[Column], likely: bool = False, chosen: bool = False
) -> PossibleReading:
    """`chosen` says that the options in force name the values already."""
    implied = chosen or values[0].words or value_columns(table.candidates, counts) == values
    options = {} if implied else {"column": option_for(table, values)}
    options["frequencies"] = option_for(table, counts)
    words = describe_frequencies(table, values, counts)
    return PossibleReading(words, f"A frequency table: {words}", options, likely, values[0].words)


def _as_intervals(table: CellTable, low: Column, high: Column) -> PossibleReading:
    words = f"{table.column_noun}s {low.label} and {high.label} are the ends of intervals"
    option = f"{option_for(table, [low])}..{option_for(table, [high])}"
    return PossibleReading(
        words,
        f"Intervals from {low.label} to {high.label}",
        {"column": option},
        (low.kind, high.kind) == (Heading.LOWER, Heading.UPPER),
    )
