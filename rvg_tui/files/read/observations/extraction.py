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
from rvg_tui.files.read.cells.size_limits import check_values
from rvg_tui.files.read.layout.censoring import StatusColumn, as_code
from rvg_tui.files.read.layout.column_names import Heading
from rvg_tui.files.read.layout.columns import Column
from rvg_tui.files.read.layout.file_layout import FileLayout, ValueKind
from rvg_tui.files.read.observations.classes import classes_between, classes_up_to, to_observations
from rvg_tui.files.read.observations.counts import check_some_count, read_counts, single_numbers
from rvg_tui.files.read.observations.results import Extraction

EMPTY_CELL, INCOMPLETE_ROW = "empty or NA cell", "incomplete row"


def extract(layout: FileLayout, progress: Progress = ignore_progress) -> Extraction:
    if layout.kind is ValueKind.VECTORS:
        return _extract_vectors(layout)
    if layout.kind is ValueKind.NAMES:
        return drop_unseen_names(count_names(layout))
    by_row = layout.counts or layout.kind is ValueKind.INTERVALS
    found = _extract_frequencies(layout) if by_row else _extract_list(layout, progress)
    return replace(found, column=_column_name(layout))


def count_names(layout: FileLayout) -> Extraction:
    """In the order in which they first appear, with those whose count is 0."""
    column = layout.values[0]
    names = column.cells.names()
    missing = np.array([not name for name in names])
    skipped = _count_missing(missing, 0, column.name, EMPTY_CELL)
    counts = _total_counts(layout, missing) if layout.counts else np.ones(len(names), np.int64)
    found = sum_by_name(compress(names, ~missing), counts[~missing].tolist())
    found = replace(found, column=column.name, names=tuple(printable(name[:200]) for name in found.names))
    if layout.counts:
        return replace(found, rows_without_value=column.cells.rows[missing & (counts > 0)].tolist())
    return replace(found, missing=skipped)


def sum_by_name(names: Iterable[str], counts: Iterable[float]) -> Extraction:
    totals: dict[str, float] = {}
    for name, count in zip(names, counts, strict=True):
        totals[name] = totals.get(name, 0) + count
    content = Observations.of(np.arange(1.0, len(totals) + 1), np.array(list(totals.values())))
    return Extraction(content, names=tuple(totals))


def drop_unseen_names(found: Extraction) -> Extraction:
    """As data to test, which leave out the names that were never seen."""
    assert isinstance(found.content, Observations)
    check_some_count(found.content.counts)
    return replace(found, content=found.content.seen)


def is_tabulated_cdf(layout: FileLayout, found: Extraction) -> bool:
    points = isinstance(found.content, Observations) and bool(found.content.exact.all()) and not found.names
    return points and [each.kind for each in layout.counts] == [Heading.CUMULATIVE]


def interpolate_cdf(layout: FileLayout, found: Extraction) -> tuple[Observations, bool]:
    """The rise up to each value, spread evenly from the value before; and whether the first is an atom."""
    values, totals, seen = layout.values[0], layout.counts[0], found.content
    assert isinstance(seen, Observations)
    points = values.cells.parse().values
    rows = np.flatnonzero(~np.isnan(points))
    for index in rows[1:][np.diff(points[rows]) < 0][:1]:
        raise InputError(f"{values.cells.place(index)} is out of order; list a cdf's values upward", "file")
    points = points[rows]
    # Rows with no rise were dropped, but they still start the next class.
    levels = totals.cells.percentages() if totals.in_percent else totals.cells.parse().values
    rising = np.diff(levels[rows], prepend=0).round(15) > 0
    low = np.append(points[0], points[:-1])[rising]
    return replace(seen, low=low, holds_low=low == seen.high), bool(rising[0])


def _extract_list(layout: FileLayout, progress: Progress) -> Extraction:
    """The columns run together, row by row."""
    parts = list(map(_parse_finite, layout.values, stages(progress, len(layout.values))))
    intervals = {
        index * len(parts) + position: interval
        for position, part in enumerate(parts)
        for index, interval in part.intervals.items()
    }
    parsed = ParsedCells(np.column_stack([part.values for part in parts]).ravel(), intervals)
    parsed = _apply_censoring(parsed, layout.censoring)
    missing = parsed.missing
    skipped = _count_missing(missing, layout.table.blank_rows, _column_name(layout), EMPTY_CELL)
    found = to_observations(parsed) if parsed.intervals else Extraction(parsed.values[~missing])
    return replace(found, missing=skipped)


def _extract_vectors(layout: FileLayout) -> Extraction:
    coordinates = [_check_finite(each, single_numbers(each, "a coordinate")) for each in layout.values]
    values, rows = np.column_stack(coordinates), layout.values[0].cells.rows
    if values.shape[1] == 1 and rows[0] == rows[-1]:  # a lone line was read as a list
        values = values.T
    missing = np.isnan(values).any(axis=1)
    skipped = _count_missing(missing, layout.table.blank_rows, "", INCOMPLETE_ROW)
    return Extraction(values[~missing], missing=skipped)


def _extract_frequencies(layout: FileLayout) -> Extraction:
    first = layout.values[0]
    if layout.kind is ValueKind.INTERVALS:
        parsed = classes_between(*layout.values)
    else:
        parsed = classes_up_to(first) or _parse_finite(first, ignore_progress)
    parsed = _apply_censoring(parsed, layout.censoring)
    missing = parsed.missing
    skipped = _count_missing(missing, 0, _column_name(layout), "row")
    if not layout.counts:
        return replace(to_observations(parsed), missing=skipped)
    counts = _total_counts(layout, missing)
    rows = first.cells.rows[missing & (counts > 0)].tolist()
    return replace(to_observations(parsed, counts), rows_without_value=rows)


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


def _total_counts(layout: FileLayout, missing: Array) -> Array:
    return np.sum([read_counts(column, missing, layout.as_weights) for column in layout.counts], axis=0)


def _parse_finite(column: Column, progress: Progress) -> ParsedCells:
    parsed = column.cells.parse(progress)
    _check_finite(column, parsed.values)
    return parsed


def _check_finite(column: Column, values: Array) -> Array:
    for index in np.flatnonzero(np.isinf(values))[:1]:
        raise InputError(f"{column.cells.place(index)} is not a finite number; correct or remove it", "file")
    return values


def _count_missing(missing: Array, blank_rows: int, name: str, noun: str) -> int:
    """Refuses data that leave no values, or too many."""
    skipped, kept = int(missing.sum()) + blank_rows, int((~missing).sum())
    if not kept:
        subject = f"column {quote(name)}" if name else "the data"
        raise InputError(f"{subject} holds no numbers, only {plural(skipped, noun)}", "file")
    check_values(kept)
    return skipped
