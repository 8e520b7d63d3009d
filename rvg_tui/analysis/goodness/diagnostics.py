"""Warnings that go beside a verdict. Each function returns one, or none."""

import math

import numpy as np

from rvg_tui.analysis.summary import sample_quantiles
from rvg_tui.basics.arrays import Array, block_slices
from rvg_tui.basics.formats import brief, exact, percent
from rvg_tui.basics.observations import Observations

# Each of the two statistical warnings is a false alarm in about one run in 1,000.
_UNUSUAL = 0.001
_UNUSUAL_Z = 3.29
TIES = "of the values are ties"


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
        f"{percent(share)} {TIES}. Rounding like this makes tests of a continuous law reject too readily."
    ]


def cut_off_centre(cuts: Array, value: float, step: float) -> list[str]:
    """Rounded values land on the wrong side of a cut that is not halfway between two of them."""
    if np.abs((cuts - value) / step % 1 - 0.5).max() < 0.1:
        return []
    return [
        f"The values are rounded to steps of {brief(step, 6)}, and not every cut lies halfway between two "
        "steps, so the test may reject too readily."
    ]


def heaped(data: Array | Observations) -> list[str]:
    """A heap at the largest value, far above the counts just below it. An array must be sorted."""
    counted = _top_counts(data)
    if len(counted) < 4 or counted[0][1] < max(4, 3 * max(count for _, count in counted[1:])):
        return []
    top, heap = exact(counted[0][0]), counted[0][1]
    return [
        f"{heap:,} values are heaped at the maximum, {top}, which looks like censoring. "
        f"If they mean {top} or more, write them as {top}+."
    ]


def _top_counts(data: Array | Observations) -> list[tuple[float, int]]:
    """The four largest distinct values, downward, each with its count."""
    if isinstance(data, Observations):
        tops = np.unique(data.low)[::-1][: 4 if data.exact.all() else 0]
        return [(float(top), int(data.counts[data.low == top].sum())) for top in tops]
    counted: list[tuple[float, int]] = []
    while len(data) and len(counted) < 4:
        start = int(data.searchsorted(data[-1]))
        counted.append((float(data[-1]), len(data) - start))
        data = data[:start]
    return counted


def weak(expected: float) -> list[str]:
    return [
        f"Only {brief(expected, 2)} values are expected in the rarer cell, "
        "so the test can notice only a gross error."
    ]
