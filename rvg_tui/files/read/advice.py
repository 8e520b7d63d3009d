"""The advice on which options to give, for a table that could be read in more than one way."""

from collections.abc import Sequence
from typing import NamedTuple

from rvg_tui.basics.errors import InputError, quote
from rvg_tui.basics.wording import setting
from rvg_tui.files.read.cells.labels import join_labels
from rvg_tui.files.read.layout.column_names import Heading
from rvg_tui.files.read.layout.columns import Column
from rvg_tui.files.read.layout.file_layout import FileLayout, ValueKind
from rvg_tui.files.read.layout.frequency_tables import could_be_counts, guess_frequency_table
from rvg_tui.files.read.layout.table import CellTable

EVERY_COLUMN = "all"
_WEIGHTS = (Heading.FREQUENCY, Heading.COUNT, Heading.PROPORTION, Heading.CUMULATIVE)


class LikelyFrequencies(NamedTuple):
    """A way to read a table as frequencies. `option` asks for it, and it is `sure` if it needs no asking."""

    words: str
    option: str
    sure: bool
    named: bool  # whether it counts words


def likely_frequencies(table: CellTable) -> LikelyFrequencies | None:
    tables = [table, table.transposed] if table.transposed else [table]
    for sure in (True, False):
        for each in tables:
            if found := each.frequency_columns if sure else guess_frequency_table(each.columns):
                words = describe_frequencies(each, *found)
                return LikelyFrequencies(words, option_for(each, found.counts), sure, found.values[0].words)
    return None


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


def several_columns_error(table: CellTable, found: Sequence[Column]) -> InputError:
    kind = "words" if found[0].words else "numbers"
    sentences = [
        f"{len(found)} columns hold {kind}: {list_columns(found, 'and')}.",
        f"Choose one with {setting('column')}, by name or number.",
    ]
    if not found[0].words and (not found[0].name or len(found) > 2):
        sentences.append(f"To read them as one list, give {setting('column', EVERY_COLUMN)}.")
    if likely := likely_frequencies(table):
        sentences.append(f"If {likely.words}, give {setting('frequencies', likely.option)}.")
    if (line := table.ambiguous_line) and table.split_lines:
        sentences.append(f"If {quote(line.text)} is one number, give {setting('decimal', line.decimal)}.")
    return InputError(" ".join(sentences), "column")


def with_other_reading(error: InputError, layout: FileLayout) -> InputError:
    """The fault may lie in having taken the columns for a frequency table."""
    if not layout.counts or layout.counts_asked_for or error.field == "decimal":
        return error
    other = f"If this is no frequency table, choose a {layout.table.column_noun} with {setting('column')}."
    return InputError(f"{error}. {other}", error.field)


def advise_on_counts(layout: FileLayout) -> tuple[list[str], list[str]]:
    """Warnings, and mere notes, for a list of values that may be one side of a frequency table."""
    table, (chosen, *others) = layout.table, layout.values
    noun = table.column_noun
    if others or layout.counts or layout.kind is not ValueKind.NUMBERS:
        return [], []

    def option(counts: Column) -> str:
        return setting("frequencies", option_for(table, [counts]))

    weights = [each for each in table.columns if each.numeric and each.kind in _WEIGHTS]
    if layout.as_weights and weights and chosen.kind not in _WEIGHTS:
        # Of two tables side by side, its own weights are the next to its right.
        own = next((each for each in weights if each.number > chosen.number), weights[0])
        unused = f"{noun} {own.label} was not used"
        return [
            f"Each value counts once, and {unused}. For its probabilities or counts, give {option(own)}."
        ], []
    found = table.frequency_columns or guess_frequency_table(table.columns)
    if not found or not could_be_counts(found.counts[0]):
        return [], []
    (values, *_), (counts,) = found
    if table.frequency_columns:
        doubtful = values is chosen
    else:
        doubtful = values.classes or (values.words and counts.kind is Heading.FREQUENCY)
    advice = f"Read each row as one value. If {noun} {counts.label} holds counts, give {option(counts)}."
    # Under `site,count` the counts may well be the data.
    return ([advice], []) if doubtful else ([], [advice] if values.words else [])
