"""Recognising a textbook's probability table: probabilities, their running totals, and random digits."""

import re
from collections.abc import Sequence

import numpy as np

from rvg_tui.files.read.cells.intervals import any_interval
from rvg_tui.files.read.layout.column_names import DERIVED, Heading
from rvg_tui.files.read.layout.columns import Column

_RANDOM_DIGITS = re.compile(r"\b(?:rand(?:om)?|digits?|r\.? ?n[od]?s?|tags?)\b", re.IGNORECASE)
_RELATIVE = re.compile(r"prob|cdf|distribution|rel|percent|%|^[fp] ?\(", re.IGNORECASE)
_OF_COUNTS = re.compile(r"freq|count|^c\.? ?f\b|^cum\w*\.?$", re.IGNORECASE)
# How far from 1 probabilities may add up, when each was rounded to two places.
_ROUNDING = 0.011


def without_random_digits(columns: Sequence[Column]) -> list[Column]:
    """The ranges 00-09, 10-34, … that stand for the values in a simulation by hand are no classes."""
    weights = [
        each for each in columns if each.kind in (Heading.PROPORTION, Heading.CUMULATIVE, Heading.FREQUENCY)
    ]
    rest = [each for each in columns if each.kind not in (*DERIVED, Heading.FREQUENCY, Heading.MIDPOINT)]
    if not weights or len(rest) < 2:
        return list(columns)
    named = [each for each in rest if _RANDOM_DIGITS.search(each.name)]
    digits = [each for each in named if not each.numeric] or named
    others = [each for each in rest if each not in digits]
    if not digits and all(each.kind is not Heading.INDEX for each in rest):
        digits = [each for each in rest[1:] if each.classes and _follows(each, weights[0])]
    numbering = all(each.kind is Heading.INDEX and not each.words for each in others)
    if not others or (numbering and any(each.kind is Heading.FREQUENCY for each in weights)):
        return list(columns)  # the random numbers are what was counted
    return [each for each in columns if each not in digits]


def _follows(ranges: Column, weights: Column) -> bool:
    """Whether each range but the last, which may end in 00, ends where the cumulative probability does."""
    numbers = weights.first_numbers()
    totals = numbers if weights.kind is Heading.CUMULATIVE else np.cumsum(numbers)
    intervals = [any_interval(cell) for cell in ranges.preview[: len(totals) - 1]]
    if not intervals or len(totals) < 2 or totals[-1] <= 0:
        return False
    tops = np.array([interval.high if interval else np.nan for interval in intervals])
    fractions, known = totals[: len(tops)] / totals[-1], np.isfinite(tops)
    return bool(known.any()) and any(
        (np.abs(tops / scale - fractions)[known] <= slack).all()
        for scale, slack in ((1, _ROUNDING), (100, _ROUNDING), (1000, _ROUNDING / 10))
    )


def is_whole_distribution(column: Column) -> bool:
    """Whether it holds probabilities that add up to 1, or running totals of probabilities or counts."""
    amounts = column.first_numbers()
    if column.kind is Heading.CUMULATIVE:
        return bool(is_relative(column) or _OF_COUNTS.search(column.name) or amounts[-1:].tolist() == [1])
    return column.kind is Heading.PROPORTION and is_total_probability(amounts.sum())


def is_total_probability(total: float) -> bool:
    """Whether it is 1 or 100%, but for rounding."""
    return min(abs(total - 1), abs(total / 100 - 1)) <= _ROUNDING


def is_relative(column: Column) -> bool:
    named = column.kind is Heading.CUMULATIVE and bool(_RELATIVE.search(column.name))
    return named or column.kind is Heading.PROPORTION or column.in_percent
