"""Chosen columns as data: one list, vectors, a table of counts, or categories."""

import re
from collections.abc import Sequence

import numpy as np

from rvg_tui.basics import limits
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError, printable, quoted
from rvg_tui.basics.formats import plural
from rvg_tui.basics.observations import Observations
from rvg_tui.basics.progress import Progress, stages, unwatched
from rvg_tui.files.read.cells.column_cells import Entries
from rvg_tui.files.read.cells.numerals import is_missing
from rvg_tui.files.read.layout.censoring import Status
from rvg_tui.files.read.layout.column_names import Role
from rvg_tui.files.read.layout.columns import Column, listing
from rvg_tui.files.read.layout.frequency_tables import (
    Tally,
    classes_between,
    classes_up_to,
    read_counts,
    single_numbers,
)
from rvg_tui.files.read.layout.summary_labels import OF_A_ROW, plain_words
from rvg_tui.files.read.observations.classes import observations_of
from rvg_tui.files.read.observations.results import Categories, Data

_GAP = "empty or NA cell"


def pooled(columns: Sequence[Column], blank_rows: int, progress: Progress, status: Status | None) -> Data:
    """The columns run together, row by row."""
    parts = list(map(_finite_entries, columns, stages(progress, len(columns))))
    spans = {
        index * len(parts) + position: span
        for position, part in enumerate(parts)
        for index, span in part.spans.items()
    }
    entries = Entries(np.column_stack([part.values for part in parts]).ravel(), spans)
    entries = status.applied(entries) if status else entries
    name, missing = columns[0].name if len(columns) == 1 else "", entries.missing
    warnings = _skipped(missing, blank_rows, name, _GAP)
    if not entries.spans:
        return Data(entries.values[~missing], name, warnings)
    observations, notes = observations_of(entries)
    return Data(observations, name, warnings, tuple(notes))


def vectors(columns: Sequence[Column], blank_rows: int) -> Data:
    values = np.column_stack([_finite(each, single_numbers(each, "a coordinate")) for each in columns])
    missing = np.isnan(values).any(axis=1)
    return Data(values[~missing], "", _skipped(missing, blank_rows, "", "incomplete row"))


def counted(tally: Tally, shares: bool, status: Status | None) -> Data:
    first = tally.values[0]
    # Classes that cannot be read are a fault to point out, and not the names of categories.
    if first.words and not any(re.search(r"\d ?[-–] ?\d", cell) for cell in first.preview):
        return numbered(categories_of(first, tally.counts, shares), first.name)
    if len(tally.values) == 2:
        entries = classes_between(*tally.values)
    else:
        entries = classes_up_to(first) or _finite_entries(first, unwatched)
    entries = status.applied(entries) if status else entries
    missing = entries.missing
    counts = _total_counts(tally.counts, missing, shares)
    name = first.name if len(tally.values) == 1 else ""
    warnings = _skipped(missing, 0, name, "row") and _uncounted(first, missing, counts)
    observations, notes = observations_of(entries, counts)
    return Data(observations, name, warnings, tuple(notes))


def categories_of(column: Column, counting: Sequence[Column], shares: bool) -> Categories:
    """In the order in which they first appear. With no column of counts, each row counts once."""
    names = [" ".join(column.cells.text(index).split()) for index in range(len(column.cells.rows))]
    # "None" is a fair answer to a question.
    missing = np.array([is_missing(name) and name.lower() != "none" for name in names])
    warnings = _skipped(missing, 0, column.name, _GAP)
    counts = _total_counts(counting, missing, shares) if counting else np.ones(len(names), np.int64)
    totals: dict[str, float] = {}
    for name, count, is_gap in zip(names, counts.tolist(), missing.tolist(), strict=True):
        if not is_gap:
            totals[name] = totals.get(name, 0) + count
    return Categories(
        np.arange(1.0, len(totals) + 1),
        np.array(list(totals.values())),
        tuple(printable(name[:200]) for name in totals),
        _uncounted(column, missing, counts) if counting else warnings,
        (),
    )


def running_numbers(columns: Sequence[Column]) -> list[Column]:
    """The columns that only number the rows, such as `Obs#` 1, 2, 3. Never all of them."""
    found, starts = [], {0.0, 1.0}
    for column in columns:
        if column.numeric and _may_number_rows(column):
            values = column.cells.entries(unwatched).values
            values = values[: max(1, np.count_nonzero(~np.isnan(values)))]
            steps = np.diff(values)
            if column.role is Role.INDEX:
                numbers_rows = len(steps) > 0 and (steps > 0).all() and (values % 1 == 0).all()
                numbers_rows = (numbers_rows and (steps == 1).mean() > 0.5) or len(set(steps.tolist())) == 1
            else:
                fractions = any("." in cell for cell in columns[-1].preview)
                enough = 3 if column is columns[0] and (column.name or fractions) else 5
                numbers_rows = len(values) >= enough and values[0] in starts and (steps == 1).all()
            if numbers_rows:
                found.append(column)
                starts.add(values[-1] + 1)
    return found if len(found) < len(columns) else []


def summing_up(columns: Sequence[Column]) -> list[Column]:
    """The columns such as Total that are worked out from two or more others."""
    found = [column for column in columns if OF_A_ROW.fullmatch(plain_words(column.name))]
    return found if len(columns) - len(found) > 1 else []


def _may_number_rows(column: Column) -> bool:
    """A look at the first cells, which spares reading a long column twice."""
    first = [cell.removesuffix(".0").rstrip(".") for cell in column.preview[:2]]
    return len(first) == 2 and all(map(str.isdecimal, first)) and int(first[0]) < int(first[1])


def numbered(categories: Categories, column: str) -> Data:
    if not categories.weights.any():
        raise InputError("frequencies must have one above 0; got all zeros", "frequencies")
    observations = Observations.of(categories.values, categories.weights).seen
    return Data(observations, column, categories.warnings, categories.notes, categories.names)


def _total_counts(columns: Sequence[Column], missing: Array, shares: bool) -> Array:
    return np.sum([read_counts(column, missing, shares) for column in columns], axis=0)


def _uncounted(column: Column, missing: Array, counts: Array) -> tuple[str, ...]:
    rows = column.cells.rows[missing & (counts > 0)].tolist()
    if not rows:
        return ()
    return (
        f"Skipped the count in row {listing(list(map(str, rows)), 'and')}, which has no value beside it.",
    )


def _finite_entries(column: Column, progress: Progress) -> Entries:
    entries = column.cells.entries(progress)
    _finite(column, entries.values)
    return entries


def _finite(column: Column, values: Array) -> Array:
    for index in np.flatnonzero(np.isinf(values))[:1]:
        raise InputError(f"{column.cells.place(index)} is not a finite number; correct or remove it", "file")
    return values


def _skipped(missing: Array, blank_rows: int, name: str, noun: str) -> tuple[str, ...]:
    skipped, kept = int(missing.sum()) + blank_rows, int((~missing).sum())
    if not kept:
        subject = f"column {quoted(name)}" if name else "the data"
        raise InputError(f"{subject} holds no numbers, only {plural(skipped, noun)}", "file")
    if kept > limits.DATA_VALUES:
        raise InputError(
            f"the data has more than the limit of {limits.DATA_VALUES:,} values; use a part of it", "file"
        )
    return (f"Skipped {plural(skipped, noun)}.",) if skipped else ()
