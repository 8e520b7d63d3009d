"""Choosing a table's layout from the user's `column` and `frequencies` options."""

import re

from rvg_tui.basics.errors import InputError, quote, refusal
from rvg_tui.basics.wording import setting
from rvg_tui.files.read.advice import EVERY_COLUMN, list_columns, option_for, several_columns_error
from rvg_tui.files.read.cells.labels import join_labels, position_of
from rvg_tui.files.read.layout.auxiliary_columns import row_number_columns, summary_columns
from rvg_tui.files.read.layout.censoring import (
    StatusColumn,
    as_code,
    codes_in,
    find_status_column,
    unclear_status_columns,
)
from rvg_tui.files.read.layout.column_names import DERIVED, Heading
from rvg_tui.files.read.layout.columns import Column
from rvg_tui.files.read.layout.file_layout import CellTable, FileLayout, ValueKind, assign_roles
from rvg_tui.files.read.layout.frequency_tables import FrequencyColumns, counting_column, value_columns
from rvg_tui.files.read.layout.roles import Role

ColumnOption = str | int | None  # a name, a number, several with commas between, `left..right` or `all`
_ALMOST_A_NUMBER = re.compile(r"\d+:\d\d|\d+(?:[.,]\d+)? ?[a-zµ°]+$|\d[\d.]* \d[\d. ]*$")


def choose_layout(
    table: CellTable,
    column: ColumnOption,
    frequencies: ColumnOption,
    censored: str | None = None,
    as_weights: bool = False,
) -> FileLayout:
    table = _orient(table, column, frequencies)
    if censored and not _is_given(column) and not _is_given(frequencies):
        status_column = _find_column(table, censored.rpartition("=")[0].strip(), "censored")
        rest = [each for each in table.columns if each.numeric and each is not status_column]
        column = option_for(table, rest) if len(rest) == 1 else None
    values, counts = _choose_frequencies(table, column, frequencies) or (_choose_values(table, column), [])
    ends = len(values) == 2 and bool(counts or _interval_ends(table, column))
    status, marked = None, dict[Column, Role]()
    if censored:
        status = _choose_status(table, values, censored)
    elif len(values) == 1 and not as_weights:  # a distribution made of the data has no use for censoring
        status = find_status_column(values[0], table.columns)
        counts = [] if status and counts == [status.column] else counts
        unclear = [] if status else unclear_status_columns(values[0], table.columns)
        marked = dict.fromkeys(unclear, Role.UNCLEAR_STATUS)
    if not counts and len(values) > 1 and _is_all(column):
        for role, find in ((Role.ROW_NUMBERS, row_number_columns), (Role.SUMMARY, summary_columns)):
            marked |= dict.fromkeys(find(values), role)
            values = [each for each in values if each not in marked]
    # Classes that cannot be read are a fault to point out, and not the names of categories.
    like_classes = any(re.search(r"\d ?[-–] ?\d", cell) for cell in values[0].preview)
    named = counts and values[0].words and not like_classes
    kind = ValueKind.INTERVALS if ends else ValueKind.NAMES if named else ValueKind.NUMBERS
    if status:
        marked[status.column] = Role.STATUS
    roles = assign_roles(table, values, counts)
    roles |= {column: role for column, role in marked.items() if column not in counts}
    return FileLayout(table, roles, kind, status, _is_given(column), _is_given(frequencies), as_weights)


def choose_vectors(table: CellTable) -> FileLayout:
    return FileLayout(table, assign_roles(table, _value_candidates(table)), ValueKind.VECTORS)


def choose_names(
    table: CellTable, column: ColumnOption, frequencies: ColumnOption, as_weights: bool
) -> FileLayout | None:
    """The layout in which a column of words is the data, if there is one."""
    table = _orient(table, column, frequencies)
    if (across := table.transposed) and not _is_given(column):
        one_row = len(table.columns[0].cells.rows) == 1 and across.columns[0].words
        if one_row or counting_column(across.columns):
            table, frequencies = across, None
    found = _choose_frequencies(table, column, frequencies) or _find_counted_words(table, column)
    # Where names are to be tested, any numbers beside them are no rival.
    words = [each for each in table.candidates if each.words and not as_weights and not _is_given(column)]
    values, counts = found or (words if len(words) == 1 else _choose_values(table, column, words=True), [])
    # Against names such as 1, 2 and 3+, the numbers in a list of them are names too.
    listed = len(table.columns) == 1 and not as_weights and not values[0].all_numbers
    if len(values) > 1 or (values[0].numeric and not listed):
        return None
    roles = assign_roles(table, values, counts)
    return FileLayout(
        table, roles, ValueKind.NAMES, None, _is_given(column), _is_given(frequencies), as_weights
    )


def _orient(table: CellTable, column: ColumnOption, frequencies: ColumnOption) -> CellTable:
    """The table by rows, when it is a row that is named or the rows make a frequency table."""
    if not (across := table.transposed):
        return table
    named = {str(each).split(",")[0].strip().lower() for each in (column, frequencies) if _is_given(each)}
    rows, columns = ({each.name.lower() for each in way.columns} for way in (across, table))
    if named & rows:
        return across if named - columns or across.frequency_columns else table
    if _is_given(column):
        return table
    by_number = frequencies in ("1", "2", 1, 2) and len(table.columns) > 2 and columns == {""}
    return across if by_number or (across.frequency_columns and not table.frequency_columns) else table


def _choose_frequencies(
    table: CellTable, column: ColumnOption, frequencies: ColumnOption
) -> FrequencyColumns | None:
    if not _is_given(frequencies):
        if not (found := table.frequency_columns) or not _is_given(column):
            return found
        # Classes are no use without their counts, while a column of numbers may be wanted alone.
        classes = found.values[0].classes or len(found.values) == 2
        return found if classes and _look_up(table, column, "column") == found.values else None
    counts = _look_up(table, frequencies, "frequencies")
    others = [
        each for each in table.candidates if each not in counts and (each.words or each.kind not in DERIVED)
    ]
    values = (
        _look_up(table, column, "column") if _is_given(column) else value_columns(table.candidates, counts)
    )
    if not values and len(others) == 1 and others[0].words:
        values = others
    rest, noun = [each for each in table.columns if each not in counts], table.column_noun
    if not rest:
        raise InputError(f"frequencies need another {noun} for the values that were counted", "column")
    if not values or len(values) > 2 or any(each in counts for each in values):
        raise InputError(
            f"the frequencies count the values in one other {noun}, or the classes between two; "
            f"choose {list_columns(rest, 'or')} with {setting('column')}",
            "column",
        )
    return FrequencyColumns(values, counts)


def _choose_status(table: CellTable, values: list[Column], censored: str) -> StatusColumn | None:
    if censored.strip().lower() == "none":
        return None
    name, _, code = censored.rpartition("=")
    if not name.strip() or not code.strip():
        raise refusal("censored", "a column and its code for censoring, as in status=0, or none", censored)
    status, *others = _look_up(table, name.strip(), "censored")
    if others or len(values) > 1 or status in values or not values[0].numeric:
        raise refusal("censored", "another column than the one column of values", censored)
    codes, marks = codes_in(status, None), set(map(as_code, code.split(",")))
    if not marks <= codes:
        known = join_labels([quote(each, 20) for each in sorted(codes)] or ["none"], "or")
        raise refusal("censored", f"given with a code of {status.label}: {known}", censored)
    return StatusColumn(status, codes - marks, marks)


def _find_counted_words(table: CellTable, column: ColumnOption) -> FrequencyColumns | None:
    numeric = [each for each in table.columns if each.numeric]
    lone = numeric[0] if len(numeric) == 1 and numeric[0].kind is not Heading.INDEX else None
    by_heading = counting_column(table.candidates)
    words = [each for each in table.candidates if not each.numeric]
    words = _look_up(table, column, "column") if _is_given(column) else words
    if not (counts := by_heading or lone) or len(words) != 1 or words[0].numeric:
        return None
    # Beside a measurement, words that repeat are records and not a table.
    names = words[0].cells.texts()
    return FrequencyColumns(words, [counts]) if by_heading or len(set(names)) == len(names) else None


def _choose_values(table: CellTable, column: ColumnOption, words: bool = False) -> list[Column]:
    if _is_given(column):
        return _look_up(table, column, "column")
    found = _value_candidates(table, words)
    if len(found) > 1:
        raise several_columns_error(table, found)
    return found


def _value_candidates(table: CellTable, words: bool = False) -> list[Column]:
    """The columns of numbers; or else those of classes, or with `words` those of words."""
    numeric = [each for each in table.columns if each.numeric]
    classes = [each for each in table.columns if each.classes and each.kind is not Heading.INDEX]
    others = classes or [each for each in table.columns if each.words and words]
    only_numbering = len(numeric) < 2 and all(each.kind is Heading.INDEX for each in numeric)
    if others and only_numbering and row_number_columns([*numeric, *others]) == numeric:
        return others
    # Times, or numbers with units, are likelier data than row numbers are. Reading them names the fault.
    faulty = [each for each in table.columns if each.words and _ALMOST_A_NUMBER.match(each.preview[0])]
    if faulty and not words and numeric in ([], row_number_columns(table.columns)[:1]):
        return faulty[:1]
    if numeric or len(table.columns) == 1:
        return numeric or table.columns
    raise InputError("no column of the data holds numbers", "file")


def _look_up(table: CellTable, wanted: ColumnOption, option: str) -> list[Column]:
    if whole := _find_column(table, wanted, option):
        return [whole]
    if option == "column" and (ends := _interval_ends(table, wanted)):
        return ends
    if option == "column" and _is_all(wanted):
        numeric = set(_value_candidates(table))
        return [each for each in table.columns if each in numeric or each.censored]
    found: list[Column] = []
    for name in [part.strip() for part in str(wanted).split(",") if part.strip()] or [str(wanted)]:
        if not (column := _find_column(table, name, option)):
            choices = f"give {setting(option)} as {list_columns(table.columns, 'or')}"
            raise InputError(f"there is no {table.column_noun} {quote(name)}; {choices}", option)
        if column in found:
            raise InputError(f"{option} must name each {table.column_noun} once; got {quote(wanted)}", option)
        found.append(column)
    return found


def _interval_ends(table: CellTable, wanted: ColumnOption) -> list[Column]:
    """The two columns of `left..right`. R's names, such as `Time..min.`, may hold two dots themselves."""
    text = str(wanted)
    if ".." not in text or _find_column(table, text, "column"):
        return []
    parts = [(text[: dots.start()], text[dots.start() + 2 :]) for dots in re.finditer(r"(?=\.\.)", text)]
    for names in parts:
        low, high = (_find_column(table, name.strip(), "column") for name in names)
        if low and high and low is not high:
            return [low, high]
    return []


def _find_column(table: CellTable, wanted: ColumnOption, option: str) -> Column | None:
    for names in ([column.name for column in table.columns], *table.other_names):
        if wanted is not None and (index := position_of(wanted, names, option)) is not None:
            return table.columns[index]
    return None


def _is_given(wanted: ColumnOption) -> bool:
    return wanted is not None and wanted != ""


def _is_all(wanted: ColumnOption) -> bool:
    return str(wanted).strip().lower() == EVERY_COLUMN
