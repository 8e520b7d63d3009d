"""Frequency tables: knowing one by its headings, and reading its counts and the ends of its classes."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from rvg_tui.basics import limits
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError
from rvg_tui.basics.formats import brief
from rvg_tui.basics.progress import unwatched
from rvg_tui.files.read.cells.column_cells import Entries
from rvg_tui.files.read.cells.grid import SAMPLE_ROWS
from rvg_tui.files.read.cells.intervals import Span, any_span, is_value
from rvg_tui.files.read.cells.numerals import is_missing
from rvg_tui.files.read.layout.censoring import status_of
from rvg_tui.files.read.layout.column_names import DERIVED, Role
from rvg_tui.files.read.layout.columns import Column
from rvg_tui.files.read.layout.probability_tables import differences, is_relative, is_whole_law

_COUNTING = (Role.FREQUENCY, Role.COUNT, Role.NUMBER, Role.SHARE)
_MOST_NAMES = 31
_YEARS = (1800, 2200)


class Tally(NamedTuple):
    """`values` is one column, or the two that hold the ends of the classes."""

    values: list[Column]
    counts: list[Column]


def recognised(columns: Sequence[Column]) -> Tally | None:
    counts = counting_column(columns)
    if len(columns) == 2 and all(column.role is Role.NUMBER for column in columns):
        # "Number of accidents" from 0 up, beside "Number of days".
        return suspected(columns) if columns[0].classes or columns[0].preview[:2] == ("0", "1") else None
    if counts is None:
        tally = classes_beside_counts(columns)
        unnamed = len(columns) == 2 and not any(column.name for column in columns)
        return tally if tally and (unnamed or tally.values[0].role is Role.CLASS) else None
    values = value_columns(columns, [counts])
    if len(values) == 1 and is_whole_law(counts) and not any(each.words for each in columns):
        return Tally(values, [counts])
    if not values or values[0].role is Role.INDEX:
        return None
    is_table = _are_bounds(*values) if len(values) == 2 else _reads_as_a_table(values[0], counts, columns)
    return Tally(values, [counts]) if is_table else None


def suspected(columns: Sequence[Column]) -> Tally | None:
    """A table that its headings do not vouch for: whole numbers beside classes, words or values in order."""
    if tally := classes_beside_counts(columns):
        return tally
    if len(columns) != 2 or not columns[1].numeric or not could_be_counts(columns[1]):
        return None
    values, counts = columns
    if status_of(values, columns):
        return None
    if values.words and _are_a_few_names(values):
        return Tally([values], [counts])
    if values.role is not Role.INDEX and (counts.role in _COUNTING if values.words else _is_in_order(values)):
        return Tally([values], [counts])
    return None


def _are_a_few_names(column: Column) -> bool:
    """Such as the days of the week, but not dates, codes or labels that repeat."""
    if not 2 <= len(column.cells.rows) <= _MOST_NAMES:
        return False
    names = [column.cells.text(index) for index in range(len(column.cells.rows))]
    return len(set(names)) == len(names) and not any(map(str.isdigit, "".join(names)))


def counting_column(columns: Sequence[Column]) -> Column | None:
    """The column whose heading speaks most plainly of counting, if no other does so as well."""
    laws = [each for each in columns if each.numeric and each.role in DERIVED and is_whole_law(each)]
    # Beside nothing but probabilities, "Number of calls" is what they are of.
    lone = [each.role for each in columns if each.role not in DERIVED] in ([Role.NUMBER], [Role.COUNT])
    for role in (Role.SHARE,) if laws and lone else _COUNTING:
        if found := [column for column in columns if column.numeric and column.role is role]:
            return found[0] if len(found) == 1 else None
    return laws[0] if laws else None


def value_columns(columns: Sequence[Column], counts: Sequence[Column]) -> list[Column]:
    """What was counted, or nothing if that is in doubt."""
    rest = [column for column in columns if column not in counts and not column.words]
    ends = [[column for column in rest if column.role is role] for role in (Role.LOWER, Role.UPPER)]
    if all(len(each) == 1 for each in ends):
        return [each[0] for each in ends]
    signs: list[Callable[[Column], bool]] = [
        lambda column: column.classes,
        lambda column: column.role in (Role.VALUE, Role.CLASS),
        lambda column: column.role not in (*DERIVED, Role.INDEX),
        lambda column: column.role not in DERIVED,
    ]
    found = next(filter(None, (list(filter(sign, rest)) for sign in signs)), [])
    return found if len(found) == 1 else []


def classes_beside_counts(columns: Sequence[Column]) -> Tally | None:
    """Classes beside one column of whole numbers, whatever the headings."""
    classes = [column for column in columns if column.classes and column.role is not Role.INDEX]
    other = (*DERIVED, Role.INDEX, Role.MIDPOINT)
    numeric = [column for column in columns if column.numeric and column.role not in other]
    if len(classes) == len(numeric) == 1 and _are_classes(classes[0]) and could_be_counts(numeric[0]):
        return Tally(classes, numeric)
    return None


def could_be_counts(column: Column) -> bool:
    entries = _sound_entries(column)
    return entries is not None and bool(((entries.values >= 0) & (entries.values % 1 == 0)).all())


def _reads_as_a_table(values: Column, counts: Column, columns: Sequence[Column]) -> bool:
    # Other words beside the values make each row a record.
    records = any(column.words and column.role not in DERIVED for column in columns)
    if values.classes:
        vouched = counts.role is Role.FREQUENCY and could_be_counts(counts)
        return values.role is Role.CLASS or ((vouched or not records) and _are_classes(values, vouched))
    if values.role in (Role.VALUE, Role.MIDPOINT):
        return counts.role is not Role.NUMBER or _is_in_order(values)
    entries = _sound_entries(values)
    if entries is None:
        return counts.role is Role.FREQUENCY
    seen = entries.values[~np.isnan(entries.values)]
    if counts.role is Role.FREQUENCY:
        return len(np.unique(seen)) == len(seen)
    if counts.role not in (Role.COUNT, Role.SHARE) or records:
        return False
    # Under `plate,count` the numbers 1, 2, 3 name the plates, while under `rooms,count` they are values.
    heading = values.name.lower()
    numbering = seen[:1].tolist() == [1] and (np.diff(seen) == 1).all() and not entries.spans
    if heading in ("time", "t") or (
        numbering and not heading.endswith("s") and values.role is not Role.NUMBER
    ):
        return False
    return _is_in_order(values)


def _are_bounds(lower: Column, upper: Column) -> bool:
    """Not the least and the greatest of each day, which would overlap."""
    low, high = _sound_entries(lower), _sound_entries(upper)
    if not low or not high:
        return True  # reading them names the row at fault
    order = np.argsort(np.nan_to_num(low.values, nan=-np.inf))
    return not (high.values[order][:-1] > low.values[order][1:]).any()


def _is_in_order(column: Column) -> bool:
    entries = _sound_entries(column)
    steps = np.diff(entries.values[~np.isnan(entries.values)]) if entries else np.empty(0)
    return len(steps) > 0 and bool((steps > 0).all() or (steps < 0).all())


def _sound_entries(column: Column) -> Entries | None:
    """Of the first rows, which are enough to judge by."""
    try:
        entries = column.cells.first(SAMPLE_ROWS).entries(unwatched)
    except InputError:
        return None
    return None if np.isinf(entries.values).any() else entries


def _are_classes(column: Column, despite_faults: bool = False) -> bool:
    """Not dates, runs of years, or labels such as the scores 1-2, 0-3 and 2-1."""
    cells = [column.cells.text(index) for index in range(min(len(column.cells.rows), SAMPLE_ROWS))]
    cells = [cell for cell in cells if not is_missing(cell)]
    if len(set(cells)) < len(cells) or not (despite_faults or all(map(is_value, cells))):
        return False
    spans = sorted(span[:2] for span in map(any_span, cells) if span)
    if all(_YEARS[0] <= low and high <= min(low + 10, _YEARS[1]) for low, high in spans):
        return False
    return all(left[1] <= right[0] for left, right in pairwise(spans))


def classes_between(lower: Column, upper: Column) -> Entries:
    """An end that is empty or infinite is open."""
    low, high = (single_numbers(column, "the end of a class") for column in (lower, upper))
    filled = ~(np.isnan(low) & np.isnan(high))
    low, high = np.where(np.isnan(low), -np.inf, low), np.where(np.isnan(high), np.inf, high)
    for index in np.flatnonzero(filled & ((low > high) | (np.isinf(low) & np.isinf(high))))[:1]:
        raise InputError(
            f"{lower.cells.place(index)} must be finite and no more than the class's other end, "
            f"{upper.cells.text(index)}",
            "file",
        )
    spans = {
        index: Span(a, b, None if a > -np.inf else False, None if b < np.inf else False)
        for index, (a, b) in enumerate(zip(low.tolist(), high.tolist(), strict=True))
        if filled[index] and a < b
    }
    return Entries(np.where(low == high, low, np.nan), spans)


def classes_up_to(column: Column) -> Entries | None:
    """Excel's histogram gives each bin's upper end, and then a row called More."""
    last = len(column.cells.rows) - 1
    if last < 1 or column.cells.text(last).lower() != "more":
        return None
    tops = column.cells.first(last).entries(unwatched).values
    if not np.isfinite(tops).all() or not (np.diff(tops) > 0).all():
        return None
    ends = pairwise([-np.inf, *tops.tolist(), np.inf])
    spans = {index: Span(low, high, False, high < np.inf) for index, (low, high) in enumerate(ends)}
    return Entries(np.full(last + 1, np.nan), spans)


def single_numbers(column: Column, meaning: str) -> Array:
    entries = column.cells.entries(unwatched)
    for index in list(entries.spans)[:1]:
        raise InputError(f"{column.cells.place(index)} is not a single number, as {meaning} must be", "file")
    return entries.values


def read_counts(column: Column, missing: Array, shares: bool) -> Array:
    """One count for each row, and 0 for a row that is empty. `missing` marks the rows with no value."""
    counts = column.cells.percentages() if column.in_percent else single_numbers(column, "a count")
    if column.role is Role.CUMULATIVE:
        counts = differences(column, np.where(missing, np.nan, counts))
    for index in np.flatnonzero(np.isnan(counts) & ~missing)[:1]:
        raise InputError(f"row {column.cells.rows[index]} has no count; write 0 if there were none", "file")
    counts = np.where(missing & np.isnan(counts), 0, counts)
    return checked_counts(counts, column.cells.place, shares, is_relative(column))


def checked_counts(counts: Array, place: Callable[[int], str], shares: bool, called_shares: bool) -> Array:
    """Whole counts as integers. With `shares`, any weights will do."""
    for index in np.flatnonzero((counts < 0) | (counts > limits.LARGEST_COUNT))[:1]:
        raise InputError(f"{place(index)} is not a count, which must be from 0 to 1e15", "frequencies")
    total, broken = counts.sum(), np.flatnonzero(counts % 1)
    if total > limits.LARGEST_COUNT:
        raise InputError(f"frequencies must add up to at most 1e15; got {brief(total)}", "frequencies")
    if shares:
        return counts if len(broken) else counts.astype(np.int64)
    adds_up = abs(total - 1) <= 0.03 or (abs(total - 100) <= 1 and (called_shares or len(broken) > 1))
    if adds_up and (called_shares or len(broken)):
        raise InputError(
            f"frequencies must be counts; these add up to {brief(total)}, so they are relative. A test needs "
            "to know how many values there were: multiply them by that number",
            "frequencies",
        )
    for index in broken[:1]:
        raise InputError(f"{place(index)} is not a count, which must be a whole number", "frequencies")
    return counts.astype(np.int64)
