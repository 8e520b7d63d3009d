"""Recognising a frequency table, by its headings or by its values."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError
from rvg_tui.files.read.cells.grid import SAMPLE_ROWS
from rvg_tui.files.read.cells.intervals import any_interval, is_value
from rvg_tui.files.read.cells.numerals import is_missing
from rvg_tui.files.read.layout.auxiliary_columns import YEARS
from rvg_tui.files.read.layout.censoring import status_codes
from rvg_tui.files.read.layout.column_names import COUNTS, DERIVED, WEIGHTS, Heading
from rvg_tui.files.read.layout.columns import Column
from rvg_tui.files.read.layout.probability_tables import is_whole_distribution

_COUNTING = (*COUNTS, Heading.PROPORTION)
_MOST_NAMES = 31
_DISTINCT_FRACTION = 0.75  # of a table's values; a failure and a suspension may share one


class FrequencyColumns(NamedTuple):
    """`values` is one column, or the two that hold the ends of the classes."""

    values: list[Column]
    counts: list[Column]


def find_frequency_table(columns: Sequence[Column]) -> FrequencyColumns | None:
    """The values and counts, if the headings leave no doubt of them."""
    counts = counting_column(columns)
    if len(columns) == 2 and all(column.kind is Heading.NUMBER for column in columns):
        # "Number of accidents" from 0 up, beside "Number of days".
        from_zero = columns[0].preview[:2] == ("0", "1")
        return guess_frequency_table(columns) if columns[0].classes or from_zero else None
    if counts is None:
        found = classes_beside_counts(columns)
        unnamed = len(columns) == 2 and not any(column.name for column in columns)
        return found if found and (unnamed or found.values[0].kind is Heading.CLASS) else None
    values = value_columns(columns, [counts])
    if len(values) == 1 and is_whole_distribution(counts) and not any(each.words for each in columns):
        return FrequencyColumns(values, [counts])
    if not values or values[0].kind is Heading.INDEX:
        return None
    is_table = _are_bounds(*values) if len(values) == 2 else _reads_as_a_table(values[0], counts, columns)
    return FrequencyColumns(values, [counts]) if is_table else None


def guess_frequency_table(columns: Sequence[Column]) -> FrequencyColumns | None:
    """A table that its headings do not vouch for: whole numbers beside classes, words or values in order."""
    if found := classes_beside_counts(columns):
        return found
    if len(columns) == 3 and counts_up_from_one(columns[0]):
        columns = columns[1:]
    if len(columns) != 2 or not columns[1].numeric or not could_be_counts(columns[1]):
        return None
    values, counts = columns
    if status_codes(counts) and counts.kind not in _COUNTING:
        return None
    counted = counts.kind in _COUNTING if values.words else _is_in_order(values)
    is_table = (values.words and _are_a_few_names(values)) or (counted and values.kind is not Heading.INDEX)
    return FrequencyColumns([values], [counts]) if is_table else None


def is_likely_table(guess: FrequencyColumns) -> bool:
    """Whether a guess is likelier than a series, whose first column numbers the rows or rises with it."""
    (values, *_), (counts,) = guess
    if values.words or _names_rows(values):
        return counts.kind is Heading.FREQUENCY
    numbers, steps = values.first_numbers(), np.diff(counts.first_numbers())
    consecutive = (np.abs(np.diff(numbers)) == 1).mean() > 0.5 if len(numbers) > 1 else False
    return values.classes or bool(consecutive and numbers.max() < YEARS.start and (steps < 0).any())


def could_count(counts: Column, values: Column, as_weights: bool) -> bool:
    """By its heading, or as whole numbers beside values that are listed as a table lists them."""
    if not counts.numeric or values.kind in WEIGHTS:
        return False
    if counts.kind in WEIGHTS:
        return as_weights or could_be_counts(counts) or is_whole_distribution(counts)
    if counts.kind not in (Heading.NUMBER, Heading.UNKNOWN) or not could_be_counts(counts):
        return False
    numbers = values.first_numbers()
    if counts_up_from_one(counts) and counts.number < values.number:
        return False
    if counts.kind is Heading.NUMBER:
        return len(np.unique(numbers)) > _DISTINCT_FRACTION * len(numbers)
    # Failures and suspensions are often listed one after the other, each in order.
    in_two_runs = len(numbers) > 5 and (np.diff(numbers) <= 0).sum() == 1
    return values.classes or _is_in_order(values) or bool(in_two_runs)


def counts_up_from_one(column: Column) -> bool:
    values = column.first_values()
    return len(values) > 0 and np.array_equal(values, np.arange(1, len(values) + 1))


def _names_rows(values: Column) -> bool:
    """Under `plate` the numbers 1, 2, 3 name the plates, while under `rooms` they are values."""
    heading = values.name.lower()
    plain = values.kind not in (Heading.NUMBER, Heading.VALUE) and not heading.endswith("s")
    return heading in ("time", "t") or (plain and counts_up_from_one(values))


def _are_a_few_names(column: Column) -> bool:
    """Such as the days of the week, but not dates, codes or labels that repeat."""
    if not 2 <= len(column.cells.rows) <= _MOST_NAMES:
        return False
    names = column.cells.texts()
    return len(set(names)) == len(names) and not any(map(str.isdigit, "".join(names)))


def counting_column(columns: Sequence[Column]) -> Column | None:
    """The column whose heading speaks most plainly of counting, if no other does so as well."""
    complete = [
        each for each in columns if each.numeric and each.kind in DERIVED and is_whole_distribution(each)
    ]
    # Beside nothing but probabilities, "Number of calls" is what they are of.
    lone = [each.kind for each in columns if each.kind not in DERIVED] in ([Heading.NUMBER], [Heading.COUNT])
    for kind in (Heading.PROPORTION,) if complete and lone else _COUNTING:
        if found := [column for column in columns if column.numeric and column.kind is kind]:
            return found[0] if len(found) == 1 else None
    return complete[0] if complete else None


def value_columns(columns: Sequence[Column], counts: Sequence[Column]) -> list[Column]:
    """What was counted, or nothing if that is in doubt."""
    rest = [column for column in columns if column not in counts and not column.words]
    ends = [[column for column in rest if column.kind is kind] for kind in (Heading.LOWER, Heading.UPPER)]
    if all(len(each) == 1 for each in ends):
        return [each[0] for each in ends]
    signs: list[Callable[[Column], bool]] = [
        lambda column: column.classes,
        lambda column: column.kind in (Heading.VALUE, Heading.CLASS),
        lambda column: column.kind not in (*DERIVED, Heading.INDEX),
        lambda column: column.kind not in DERIVED,
    ]
    found = next(filter(None, (list(filter(sign, rest)) for sign in signs)), [])
    return found if len(found) == 1 else []


def classes_beside_counts(columns: Sequence[Column]) -> FrequencyColumns | None:
    """Classes beside one column of whole numbers, whatever the headings."""
    classes = [column for column in columns if column.classes and column.kind is not Heading.INDEX]
    other = (*DERIVED, Heading.INDEX, Heading.MIDPOINT)
    numeric = [column for column in columns if column.numeric and column.kind not in other]
    if len(classes) == len(numeric) == 1 and _are_classes(classes[0]) and could_be_counts(numeric[0]):
        return FrequencyColumns(classes, numeric)
    return None


def could_be_counts(column: Column) -> bool:
    values = _sample_values(column)
    return values is not None and bool(((values >= 0) & (values % 1 == 0)).all())


def _reads_as_a_table(values: Column, counts: Column, columns: Sequence[Column]) -> bool:
    # Other words beside the values make each row a record.
    records = any(column.words and column.kind not in DERIVED for column in columns)
    if values.classes:
        vouched = counts.kind is Heading.FREQUENCY and could_be_counts(counts)
        return values.kind is Heading.CLASS or ((vouched or not records) and _are_classes(values, vouched))
    if values.kind in (Heading.VALUE, Heading.MIDPOINT):
        return counts.kind is not Heading.NUMBER or _is_in_order(values)
    if counts.kind is Heading.FREQUENCY:
        seen = _sample_numbers(values)
        return len(np.unique(seen)) == len(seen)
    if counts.kind not in (Heading.COUNT, Heading.PROPORTION) or records:
        return False
    return not _names_rows(values) and _is_in_order(values)


def _are_bounds(lower: Column, upper: Column) -> bool:
    """Not the least and the greatest of each day, which would overlap."""
    low, high = _sample_values(lower), _sample_values(upper)
    if low is None or high is None:
        return True  # reading them names the row at fault
    order = np.argsort(np.nan_to_num(low, nan=-np.inf))
    return not (high[order][:-1] > low[order][1:]).any()


def _is_in_order(column: Column) -> bool:
    steps = np.diff(_sample_numbers(column))
    return len(steps) > 0 and bool((steps > 0).all() or (steps < 0).all())


def _sample_values(column: Column) -> Array | None:
    """Of the first rows, which are enough to judge by. None if a cell is at fault."""
    try:
        values = column.cells.first(SAMPLE_ROWS).parse().values
    except InputError:
        return None
    return None if np.isinf(values).any() else values


def _sample_numbers(column: Column) -> Array:
    values = _sample_values(column)
    return np.empty(0) if values is None else values[~np.isnan(values)]


def _are_classes(column: Column, despite_faults: bool = False) -> bool:
    """Not dates, runs of years, or labels such as the scores 1-2, 0-3 and 2-1."""
    cells = [cell for cell in column.cells.texts(SAMPLE_ROWS) if not is_missing(cell)]
    if len(set(cells)) < len(cells) or not (despite_faults or all(map(is_value, cells))):
        return False
    intervals = sorted(interval[:2] for interval in map(any_interval, cells) if interval)
    if all(YEARS.start <= low and high <= min(low + 10, YEARS.stop) for low, high in intervals):
        return False
    return all(left[1] <= right[0] for left, right in pairwise(intervals))
