"""The observations that a layout describes: one list, vectors, a frequency table, a cdf, or names."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import compress

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError, printable, quote
from rvg_tui.basics.formats import plural
from rvg_tui.basics.observations import Observations
from rvg_tui.basics.progress import Progress, ignore_progress, stages
from rvg_tui.files.read.cells.column_cells import ParsedCells
from rvg_tui.files.read.cells.intervals import CellInterval
from rvg_tui.files.read.cells.labels import join_labels
from rvg_tui.files.read.cells.size_limits import check_values
from rvg_tui.files.read.layout.censoring import StatusColumn, as_code
from rvg_tui.files.read.layout.column_names import Heading
from rvg_tui.files.read.layout.columns import Column
from rvg_tui.files.read.layout.file_layout import FileLayout, ValueKind
from rvg_tui.files.read.observations.classes import classes_between, classes_up_to, to_observations
from rvg_tui.files.read.observations.counts import check_some_count, read_amounts, read_counts, single_numbers
from rvg_tui.files.read.observations.results import LoadedData


def extract(layout: FileLayout, progress: Progress = ignore_progress) -> LoadedData:
    if layout.kind is ValueKind.VECTORS:
        return _extract_vectors(layout)
    if layout.kind is ValueKind.NAMES:
        return drop_unseen_names(count_names(layout))
    parsed = _apply_censoring(_parse_values(layout, progress), layout.censoring)
    missing = parsed.missing
    counts, warnings = _counts_of_rows(layout, missing, layout.table.blank_rows)
    if layout.counts or parsed.intervals or layout.kind is ValueKind.INTERVALS:
        return replace(to_observations(parsed, counts), column=_column_name(layout), warnings=warnings)
    return LoadedData(parsed.values[~missing], _column_name(layout), warnings)


def count_names(layout: FileLayout) -> LoadedData:
    """In the order in which they first appear, with those whose count is 0."""
    names = layout.values[0].cells.names()
    missing = np.array([not name for name in names])
    counts, warnings = _counts_of_rows(layout, missing, blank_rows=0)
    found = sum_by_name(compress(names, ~missing), counts[~missing].tolist())
    shown = tuple(printable(name[:200]) for name in found.names)
    return LoadedData(found.content, _column_name(layout), warnings, names=shown)


def sum_by_name(names: Iterable[str], counts: Iterable[float]) -> LoadedData:
    totals: dict[str, float] = {}
    for name, count in zip(names, counts, strict=True):
        totals[name] = totals.get(name, 0) + count
    content = Observations.of(np.arange(1.0, len(totals) + 1), np.array(list(totals.values())))
    return LoadedData(content, names=tuple(totals))


def drop_unseen_names(found: LoadedData) -> LoadedData:
    """As data to test, which leave out the names that were never seen."""
    check_some_count(found.observations.counts)
    return replace(found, content=found.observations.seen)


def as_categories(found: LoadedData) -> LoadedData:
    """The distinct values with their counts. Classes become names."""
    seen = found.observations
    if seen.exact.all():
        values, index = np.unique(seen.low, return_inverse=True)
        return replace(found, content=Observations.of(values, np.bincount(index, seen.counts)), names=())
    named = sum_by_name(seen.texts, seen.counts.astype(float).tolist())
    return replace(found, content=named.content, names=named.names)


def is_tabulated_cdf(layout: FileLayout, found: LoadedData) -> bool:
    running_totals = [each.kind for each in layout.counts] == [Heading.CUMULATIVE]
    return running_totals and not found.names and bool(found.observations.exact.all())


def interpolate_cdf(layout: FileLayout, found: LoadedData) -> tuple[Observations, bool]:
    """The rise up to each value, spread evenly from the value before; and whether the first is an atom."""
    values, seen = layout.values[0], found.observations
    points = values.cells.parse().values
    rows = np.flatnonzero(~np.isnan(points))
    for index in rows[1:][np.diff(points[rows]) < 0][:1]:
        raise InputError(f"{values.cells.place(index)} is out of order; list a cdf's values upward", "file")
    points = points[rows]
    # Rows with no rise were dropped, but they still start the next class.
    rising = np.diff(read_amounts(layout.counts[0])[rows], prepend=0).round(15) > 0
    low = np.append(points[0], points[:-1])[rising]
    return replace(seen, low=low, holds_low=low == seen.high), bool(rising[0])


def _parse_values(layout: FileLayout, progress: Progress) -> ParsedCells:
    """Several columns run together row by row, unless they are the ends of intervals."""
    if layout.kind is ValueKind.INTERVALS:
        return classes_between(*layout.values)
    if layout.counts and (bins := classes_up_to(layout.values[0])):
        return bins
    parts = list(map(_parse_finite, layout.values, stages(progress, len(layout.values))))
    intervals = {
        index * len(parts) + position: interval
        for position, part in enumerate(parts)
        for index, interval in part.intervals.items()
    }
    return ParsedCells(np.column_stack([part.values for part in parts]).ravel(), intervals)


def _extract_vectors(layout: FileLayout) -> LoadedData:
    coordinates = [_check_finite(each, single_numbers(each, "a coordinate")) for each in layout.values]
    values, rows = np.column_stack(coordinates), layout.values[0].cells.rows
    if values.shape[1] == 1 and rows[0] == rows[-1]:  # a lone line was read as a list
        values = values.T
    missing = np.isnan(values).any(axis=1)
    warnings = _check_missing(missing, layout.table.blank_rows, "", "incomplete row")
    return LoadedData(values[~missing], warnings=warnings)


def _apply_censoring(parsed: ParsedCells, status: StatusColumn | None) -> ParsedCells:
    if not status:
        return parsed
    values, intervals, cells = parsed.values.copy(), dict(parsed.intervals), status.column.cells
    for index in np.flatnonzero(~np.isnan(values)).tolist():
        if (cell := as_code(cells.text(index))) in status.censored:
            intervals[index], values[index] = CellInterval(float(values[index]), np.inf, True, False), np.nan
        elif cell not in status.observed:
            problem = f"{cells.place(index)} in column {status.column.label} must say"
            raise InputError(f"{problem} whether the value is censored, as the other rows do", "file")
    return ParsedCells(values, intervals)


def _column_name(layout: FileLayout) -> str:
    return layout.values[0].name if len(layout.values) == 1 else ""


def _counts_of_rows(layout: FileLayout, missing: Array, blank_rows: int) -> tuple[Array, tuple[str, ...]]:
    """How often each row came up, and a warning about those with no value."""
    warnings = _check_missing(missing, blank_rows, _column_name(layout), "empty or NA cell")
    if not layout.counts:
        return np.broadcast_to(np.int64(1), len(missing)), warnings
    counts = np.sum([read_counts(column, missing, layout.as_weights) for column in layout.counts], axis=0)
    if not len(skipped := layout.values[0].cells.rows[missing & (counts > 0)]):
        return counts, ()
    rows = join_labels(list(map(str, skipped)), "and")
    return counts, (f"Skipped the count in row {rows}, which has no value beside it.",)


def _parse_finite(column: Column, progress: Progress) -> ParsedCells:
    parsed = column.cells.parse(progress)
    _check_finite(column, parsed.values)
    return parsed


def _check_finite(column: Column, values: Array) -> Array:
    for index in np.flatnonzero(np.isinf(values))[:1]:
        raise InputError(f"{column.cells.place(index)} is not a finite number; correct or remove it", "file")
    return values


def _check_missing(missing: Array, blank_rows: int, name: str, noun: str) -> tuple[str, ...]:
    """Warns of what is skipped, and refuses data that leave no values, or too many."""
    skipped, kept = int(missing.sum()) + blank_rows, int((~missing).sum())
    if not kept:
        subject = f"column {quote(name)}" if name else "the data"
        raise InputError(f"{subject} holds no numbers, only {plural(skipped, noun)}", "file")
    check_values(kept)
    return (f"Skipped {plural(skipped, noun)}.",) if skipped else ()
