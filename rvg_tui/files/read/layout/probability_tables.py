"""A textbook's table of a law: probabilities, their running totals, and the random digits that they get."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError
from rvg_tui.basics.formats import exact
from rvg_tui.basics.observations import Observations
from rvg_tui.basics.progress import unwatched
from rvg_tui.files.read.cells.intervals import any_span
from rvg_tui.files.read.layout.column_names import DERIVED, Role
from rvg_tui.files.read.layout.columns import Column
from rvg_tui.files.read.observations.results import Data

_RANDOM_DIGITS = re.compile(r"\b(?:rand(?:om)?|digits?|r\.? ?n[od]?s?|tags?)\b", re.IGNORECASE)
_RELATIVE = re.compile(r"prob|cdf|distribution|rel|percent|%|^[fp] ?\(", re.IGNORECASE)
_OF_COUNTS = re.compile(r"freq|count|^c\.? ?f\b|^cum\w*\.?$", re.IGNORECASE)
_ROUNDING = 0.011


def without_random_digits(columns: Sequence[Column]) -> list[Column]:
    """The ranges 00-09, 10-34, … that stand for the values in a simulation by hand are no classes."""
    weighing = [each for each in columns if each.role in (Role.SHARE, Role.CUMULATIVE, Role.FREQUENCY)]
    rest = [each for each in columns if each.role not in (*DERIVED, Role.FREQUENCY, Role.MIDPOINT)]
    if not weighing or len(rest) < 2:
        return list(columns)
    named = [each for each in rest if _RANDOM_DIGITS.search(each.name)]
    digits = [each for each in named if not each.numeric] or named
    others = [each for each in rest if each not in digits]
    if not digits and all(each.role is not Role.INDEX for each in rest):
        digits = [each for each in rest[1:] if each.classes and _follows(each, weighing[0])]
    numbering = all(each.role is Role.INDEX and not each.words for each in others)
    if not others or (numbering and any(each.role is Role.FREQUENCY for each in weighing)):
        return list(columns)  # the random numbers are what was counted
    return [each for each in columns if each not in digits]


def _follows(ranges: Column, weighing: Column) -> bool:
    """Whether each range but the last, which may end in 00, ends where the running share does."""
    totals = weighing.amounts() if weighing.role is Role.CUMULATIVE else np.cumsum(weighing.amounts())
    spans = [any_span(cell) for cell in ranges.preview[: len(totals) - 1]]
    if not spans or len(totals) < 2 or totals[-1] <= 0:
        return False
    tops = np.array([span.high if span else np.nan for span in spans])
    shares, known = totals[: len(tops)] / totals[-1], np.isfinite(tops)
    return bool(known.any()) and any(
        (np.abs(tops / scale - shares)[known] <= slack).all()
        for scale, slack in ((1, _ROUNDING), (100, _ROUNDING), (1000, _ROUNDING / 10))
    )


def is_whole_law(column: Column) -> bool:
    """Whether it holds probabilities that add up to 1, or running totals of probabilities or counts."""
    amounts = column.amounts()
    if column.role is Role.CUMULATIVE:
        return bool(is_relative(column) or _OF_COUNTS.search(column.name) or amounts[-1:].tolist() == [1])
    total = amounts.sum()
    return column.role is Role.SHARE and min(abs(total - 1), abs(total / 100 - 1)) <= _ROUNDING


def is_relative(column: Column) -> bool:
    named = column.role is Role.CUMULATIVE and bool(_RELATIVE.search(column.name))
    return named or column.role is Role.SHARE or column.in_percent


def differences(column: Column, totals: Array) -> Array:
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
        if min(abs(last - 1), abs(last / 100 - 1)) > _ROUNDING:
            raise InputError(
                f"the running totals in {column.label} must end at 1 or 100%; got {exact(last)}. "
                "Add the last row",
                "frequencies",
            )
    own = totals.copy()
    own[rows] = steps.round(15)  # 0.3 − 0.1 is not quite 0.2
    return own


def interpolated(data: Data, values: Column, totals: Column) -> Data:
    """A cdf's rise up to each value, spread evenly from the value before it."""
    seen, points = data.content, values.cells.entries(unwatched).values
    assert isinstance(seen, Observations)
    rows = np.flatnonzero(~np.isnan(points))
    for index in rows[1:][np.diff(points[rows]) < 0][:1]:
        raise InputError(f"{values.cells.place(index)} is out of order; list a cdf's values upward", "file")
    points = points[rows]
    # Rows with no rise were dropped, but they still start the next stretch.
    levels = totals.cells.percentages() if totals.in_percent else totals.cells.entries(unwatched).values
    rising = np.diff(levels[rows], prepend=0).round(15) > 0
    low = np.append(points[0], points[:-1])[rising]
    content = replace(seen, low=low, holds_low=low == seen.high)
    note = f"Read {totals.label} as a cdf, with straight lines between its points."
    if rising[0]:
        share = seen.counts[0] / seen.counts.sum()
        note += f" It starts above 0, so {exact(points[0])} itself has probability {share:.6g}."
    return replace(data, content=content, notes=(note,))
