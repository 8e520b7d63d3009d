"""Classes and censored values as observations, with neighbouring classes made to meet and not overlap."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError
from rvg_tui.basics.formats import exact
from rvg_tui.basics.observations import Observations
from rvg_tui.files.read.cells.column_cells import ParsedCells
from rvg_tui.files.read.cells.intervals import CellInterval
from rvg_tui.files.read.layout.columns import Column
from rvg_tui.files.read.observations.counts import check_some_count, single_numbers
from rvg_tui.files.read.observations.results import LoadedData


def to_observations(parsed: ParsedCells, counts: Array | None = None) -> LoadedData:
    """Missing cells, and values with a count of 0, are left out."""
    counts = np.ones(len(parsed.values), np.int64) if counts is None else counts
    check_some_count(counts[~parsed.missing])
    distinct = sorted(set(parsed.intervals.values()), key=lambda each: each[:2])
    are_classes = all(left.high <= right.low for left, right in pairwise(distinct))
    points = np.unique(parsed.values[~np.isnan(parsed.values)]) if distinct else np.empty(0)
    settled, gap = {each: each.with_default_ends() for each in distinct}, 0.0
    if are_classes:
        settled, gap = _assign_shared_ends(distinct, points), _gap(distinct, points)

    low, high = parsed.values.copy(), parsed.values.copy()
    holds_low, holds_high = np.ones((2, len(low)), bool)
    if indexes := list(parsed.intervals):
        ends = np.array([settled[each] for each in parsed.intervals.values()], float).T
        low[indexes], high[indexes], holds_low[indexes], holds_high[indexes] = ends
    found = Observations(low, high, counts, holds_low, holds_high, gap)
    found = found.where(~parsed.missing & ((counts > 0) | (low != high)))
    return LoadedData(found, notes=tuple(_describe_ends(found, settled)))


def _describe_ends(seen: Observations, settled: dict[CellInterval, CellInterval]) -> Iterator[str]:
    """`settled` has each class as it was written, and as it was taken."""
    bounded = [each for each in settled if not each.open_ended]
    changed = [settled[each] for each in bounded if settled[each] != each.with_default_ends()]
    if seen.gap:
        above, up_to = seen.where(~seen.exact & ~seen.open_ended).ends(discrete=False)
        first = f"{exact(bounded[0].low)}-{exact(bounded[0].high)}"
        yield f"As measurements, the class {first} runs from {above.min():.12g} to {up_to.min():.12g}."
    elif changed:
        side = "below" if changed[0].holds_high else "above"
        yield f"A value at the end that two classes share belongs to the class {side} it."


def _assign_shared_ends(classes: list[CellInterval], points: Array) -> dict[CellInterval, CellInterval]:
    """A shared end goes to the class above it, unless a row such as `<=10` or `>40` shows the other way."""
    meeting = [(left, right) for left, right in pairwise(classes) if left.high == right.low]
    downward = any(left.holds_high or right.holds_low is False for left, right in meeting)
    # A row for 0 before 0-10 shows the same, but not a stray value among many.
    downward |= len(points) == 1 and bool(classes) and points[0] == classes[0].low
    settled = {each: each.with_default_ends() for each in classes}
    for left, right in meeting:
        if left.holds_high is None:
            below = downward if right.holds_low is None else not right.holds_low
            settled[left] = settled[left]._replace(holds_high=below)
        if right.holds_low is None:
            settled[right] = settled[right]._replace(holds_low=not settled[left].holds_high)
    if meeting and classes[0].holds_low is None and classes[0].low in points[:1]:
        settled[classes[0]] = settled[classes[0]]._replace(holds_low=not downward)
    return settled


def _gap(classes: list[CellInterval], points: Array) -> float:
    """The step from the end of a class to the start of the next, as in 10-19, 20-29; 0 if they meet."""
    bounded = [each for each in classes if not each.open_ended]
    if not bounded or any(((points > each.low) & (points < each.high)).any() for each in classes[:100]):
        return 0.0
    steps = [
        _decimal(right.low) - _decimal(left.high)
        for left, right in pairwise(classes)
        if left.holds_high is not False and right.holds_low is not False
    ]
    step = min(steps, default=0)
    if not step:
        return 0.0
    ends = [_decimal(end) for each in bounded for end in each[:2]]
    last_place = Decimal(1).scaleb(min(0, *(int(end.normalize().as_tuple().exponent) for end in ends)))
    narrowest = min(each.high - each.low for each in bounded)
    # A wider step is a class that was left out.
    return float(step) if step == last_place or 4 * step <= narrowest else 0.0


def _decimal(value: float) -> Decimal:
    return Decimal(repr(value))


def classes_between(lower: Column, upper: Column) -> ParsedCells:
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
    intervals = {
        index: CellInterval(a, b, None if a > -np.inf else False, None if b < np.inf else False)
        for index, (a, b) in enumerate(zip(low.tolist(), high.tolist(), strict=True))
        if filled[index] and a < b
    }
    return ParsedCells(np.where(low == high, low, np.nan), intervals)


def classes_up_to(column: Column) -> ParsedCells | None:
    """Excel's histogram gives each bin's upper end, and then a row called More."""
    last = len(column.cells.rows) - 1
    if last < 1 or column.cells.text(last).lower() != "more":
        return None
    tops = column.cells.first(last).parse().values
    if not np.isfinite(tops).all() or not (np.diff(tops) > 0).all():
        return None
    ends = pairwise([-np.inf, *tops.tolist(), np.inf])
    intervals = {
        index: CellInterval(low, high, False, high < np.inf) for index, (low, high) in enumerate(ends)
    }
    return ParsedCells(np.full(last + 1, np.nan), intervals)
