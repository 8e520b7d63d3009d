"""Reading and checking a column of counts, relative frequencies or running totals."""

from collections.abc import Callable

import numpy as np

from rvg_tui.basics import limits
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError
from rvg_tui.basics.formats import brief, brief_apart, exact
from rvg_tui.files.read.layout.column_names import Heading
from rvg_tui.files.read.layout.columns import NEAR_ONE, Column
from rvg_tui.files.read.layout.probability_tables import is_relative, is_total_probability

_NEAR_100 = 1  # as NEAR_ONE, for rounded percentages


def read_counts(column: Column, missing: Array, as_weights: bool) -> Array:
    """One count for each row, and 0 for a row that is empty. `missing` marks the rows with no value."""
    counts = read_amounts(column)
    if column.kind is Heading.CUMULATIVE:
        counts = _differences(column, np.where(missing, np.nan, counts))
    for index in np.flatnonzero(np.isnan(counts) & ~missing)[:1]:
        raise InputError(f"row {column.cells.rows[index]} has no count; write 0 if there were none", "file")
    counts = np.where(missing & np.isnan(counts), 0, counts)
    return check_counts(counts, column.cells.place, as_weights, is_relative(column))


def read_amounts(column: Column) -> Array:
    return column.cells.percentages() if column.in_percent else single_numbers(column, "a count")


def check_counts(counts: Array, place: Callable[[int], str], as_weights: bool, relative: bool) -> Array:
    """Whole counts as integers. With `as_weights`, any will do. `relative` is what their heading says."""
    for index in np.flatnonzero((counts < 0) | (counts > limits.LARGEST_COUNT))[:1]:
        raise InputError(f"{place(index)} is not a count, which must be from 0 to 1e15", "frequencies")
    total, broken = counts.sum(), np.flatnonzero(counts % 1)
    if total > limits.LARGEST_COUNT:
        raise InputError(
            f"frequencies must add up to at most 1e15; got {brief_apart(total, limits.LARGEST_COUNT)}",
            "frequencies",
        )
    if as_weights:
        return counts if len(broken) else counts.astype(np.int64)
    percentages = abs(total - 100) <= _NEAR_100 and (relative or len(broken) > 1)
    if percentages or (abs(total - 1) <= NEAR_ONE and (relative or len(broken))):
        raise InputError(
            f"frequencies must be counts; these add up to {brief(total)}, so they are relative. A test needs "
            "to know how many values there were: multiply them by that number",
            "frequencies",
        )
    for index in broken[:1]:
        raise InputError(f"{place(index)} is not a count, which must be a whole number", "frequencies")
    return counts.astype(np.int64)


def _differences(column: Column, totals: Array) -> Array:
    """Each row's own part of the running totals. A gap stays a gap."""
    rows = np.flatnonzero(~np.isnan(totals))
    steps = np.diff(totals[rows], prepend=0)
    for index in rows[steps < 0][:1]:
        raise InputError(
            f"{column.cells.place(index)} is a fall, and the running totals in {column.label} must "
            "never fall; correct it, or give each row's own share under the heading probability",
            "frequencies",
        )
    if len(rows) and (is_relative(column) or (totals[rows] % 1).any()):
        last = totals[rows[-1]]
        if not is_total_probability(last):
            raise InputError(
                f"the running totals in {column.label} must end at 1 or 100%; got {exact(last)}. "
                "Add the last row",
                "frequencies",
            )
    own = totals.copy()
    own[rows] = steps.round(15)  # 0.3 − 0.1 is not quite 0.2
    return own


def check_some_count(counts: Array) -> None:
    if not counts.any():
        raise InputError("frequencies must have one above 0; got all zeros", "frequencies")


def single_numbers(column: Column, meaning: str) -> Array:
    parsed = column.cells.parse()
    for index in list(parsed.intervals)[:1]:
        raise InputError(f"{column.cells.place(index)} is not a single number, as {meaning} must be", "file")
    return parsed.values
