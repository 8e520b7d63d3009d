"""Warnings that go beside a verdict. Each function returns one, or none."""

import math

import numpy as np

from rvg_tui.analysis.summary import sample_quantiles
from rvg_tui.basics.arrays import Array, block_slices
from rvg_tui.basics.formats import brief, percent

# Each of the two statistical warnings is a false alarm in about one run in 1,000.
_UNUSUAL = 0.001
_UNUSUAL_Z = 3.29


def too_good(chance_of_as_close: float) -> list[str]:
    if chance_of_as_close >= _UNUSUAL:
        return []
    return [
        "The fit is too good: chance comes this close in under 1 run in 1,000. Is the source too regular?"
    ]


def correlated(values: Array, ordered: Array) -> list[str]:
    """Lag-1 correlation. The outer tenths are pulled in, or heavy tails and rare events would fake it."""
    low, high = sample_quantiles(ordered, np.array([0.1, 0.9]))
    size = len(values)
    if size < 20 or not high - low > 1e-290:
        return []
    total = squares = products = 0.0
    for block in block_slices(size):
        scores = (np.clip(values[block.start : block.stop + 1], low, high) - low) / (high - low)
        own = scores[: block.stop - block.start]
        total += own.sum()
        squares += (own * own).sum()
        products += (scores[1:] * scores[:-1]).sum()
    first, last = (np.clip(values[[0, -1]], low, high) - low) / (high - low)
    mean = total / size
    r = (products - mean * (2 * total - first - last) + (size - 1) * mean**2) / (squares - size * mean**2)
    if abs(r + 1 / size) * math.sqrt(size) < _UNUSUAL_Z:
        return []
    in_order = np.array_equal(values, ordered) or np.array_equal(values[::-1], ordered)
    lesson = (
        "they are in sorted order, which is harmless only if someone sorted them"
        if in_order
        else "a sample can have the right histogram and not be random"
    )
    return [f"Successive values are correlated (lag-1 r = {brief(r, 2)}): {lesson}."]


def tied(ordered: Array, largest_jump: float = 0) -> list[str]:
    """Ties that the law accounts for are harmless; ties from rounding or from counting are not."""
    share = np.count_nonzero(ordered[1:] == ordered[:-1]) / len(ordered)
    if share > 0 and largest_jump > 1e-4:
        return [
            "Single values carry real probability here, "
            "so the tests spread each tie at random over its share."
        ]
    if share < 0.1:
        return []
    return [
        f"{percent(share)} of the values are ties. "
        "Rounding like this makes tests of a continuous law reject too readily."
    ]


def weak(expected: float) -> list[str]:
    return [
        f"Only {brief(expected, 2)} values are expected in the rarer cell, "
        "so the test can notice only a gross error."
    ]
