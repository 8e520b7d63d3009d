"""Entries and their counts as observations, with neighbouring classes made to meet and not overlap."""

from decimal import Decimal
from itertools import pairwise

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError, quoted
from rvg_tui.basics.formats import exact, plural
from rvg_tui.basics.observations import Observations
from rvg_tui.files.read.cells.column_cells import Entries
from rvg_tui.files.read.cells.intervals import Span


def observations_of(entries: Entries, counts: Array | None = None) -> tuple[Observations, list[str]]:
    """With notes on how the spans were taken. Missing entries and values never seen are left out."""
    counts = np.ones(len(entries.values), np.int64) if counts is None else counts
    if not counts[~entries.missing].any():
        raise InputError("frequencies must have one above 0; got all zeros", "frequencies")
    distinct = sorted(set(entries.spans.values()), key=lambda each: each[:2])
    are_classes = all(left.high <= right.low for left, right in pairwise(distinct))
    points = np.unique(entries.values[~np.isnan(entries.values)]) if distinct else np.empty(0)
    settled = _settled(distinct, points) if are_classes else {each: _closed(each) for each in distinct}
    gap = _gap(distinct, points) if are_classes else 0.0

    low, high = entries.values.copy(), entries.values.copy()
    holds_low, holds_high = np.ones((2, len(low)), bool)
    if indexes := list(entries.spans):
        ends = np.array([settled[each] for each in entries.spans.values()], float).T
        low[indexes], high[indexes], holds_low[indexes], holds_high[indexes] = ends
    found = Observations(low, high, counts, holds_low, holds_high, gap)
    found = found.where(~entries.missing & ((counts > 0) | (low != high)))
    return found, _notes(found, settled)


def _closed(span: Span) -> Span:
    return Span(span.low, span.high, span.holds_low is not False, span.holds_high is not False)


def _settled(classes: list[Span], points: Array) -> dict[Span, Span]:
    """A shared end goes to the class above it, unless a row such as `<=10` or `>40` shows the other way."""
    meeting = [(left, right) for left, right in pairwise(classes) if left.high == right.low]
    downward = any(left.holds_high or right.holds_low is False for left, right in meeting)
    # A row for 0 before 0-10 shows the same, but not a stray value among many.
    downward |= len(points) == 1 and bool(classes) and points[0] == classes[0].low
    settled = {each: _closed(each) for each in classes}
    for left, right in meeting:
        if left.holds_high is None:
            below = downward if right.holds_low is None else not right.holds_low
            settled[left] = settled[left]._replace(holds_high=below)
        if right.holds_low is None:
            settled[right] = settled[right]._replace(holds_low=not settled[left].holds_high)
    if meeting and classes[0].holds_low is None and classes[0].low in points[:1]:
        settled[classes[0]] = settled[classes[0]]._replace(holds_low=not downward)
    return settled


def _gap(classes: list[Span], points: Array) -> float:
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


def _notes(found: Observations, settled: dict[Span, Span]) -> list[str]:
    notes = []
    if len(found.low) == found.size and (open_ended := int(found.open_ended.sum())):
        example = found.where(found.open_ended).where(slice(1)).texts[0]
        notes.append(f"Read {plural(open_ended, 'value')} as censored, such as {quoted(example)}.")
    if len(found.low) == found.size and (closed := ~found.exact & ~found.open_ended).any():
        example = found.where(closed).where(slice(1)).texts[0]
        notes.append(
            f"Took {plural(int(closed.sum()), 'value')} to lie in a class, such as {quoted(example)}."
        )
    bounded = [(written, taken) for written, taken in settled.items() if not written.open_ended]
    if found.gap:
        above, up_to = found.where(~found.exact & ~found.open_ended).ends(discrete=False)
        first = f"{exact(bounded[0][0].low)}-{exact(bounded[0][0].high)}"
        notes.append(
            f"As measurements, the class {first} runs from {above.min():.12g} to {up_to.min():.12g}."
        )
    elif shared := next((taken for written, taken in bounded if taken != _closed(written)), None):
        side = "below" if shared.holds_high else "above"
        notes.append(f"A value at the end that two classes share belongs to the class {side} it.")
    return notes
