"""The clear peaks of a sample, found by the valleys between them.

Under one peak, a window holds no less probability than the lesser of two equally wide ones either side.
"""

import math

import numpy as np

from rvg_tui.basics.arrays import Array

_CELLS, _WINDOWS = 40, (3, 5, 8)
# A valley holds under this fraction of the lower peak's count, and is short by so many standard errors.
_DEPTH, _STANDARD_ERRORS = 0.6, 3.7
# Each side of it has at least this fraction of the data.
_LEAST_SIDE = 0.05


def clear_peaks(ordered: Array, step: float) -> list[float]:
    """Where they lie, if there are two or more. No cell splits a `step` of the rounding."""
    low, high = ordered[len(ordered) // 100], ordered[-1 - len(ordered) // 100]
    if not (width := (high - low) / _CELLS) > 0:
        return []
    cell = math.ceil(width / step) * step if step else width
    # Empty cells on both sides let a window be centred on a peak at an end.
    edges = low - (step or cell) / 2 + cell * np.arange(-2, (high - low) / cell + 4)
    below = np.searchsorted(ordered, edges)
    windows = sorted({max(1, round(each * width / cell)) for each in _WINDOWS})
    groups = np.split(ordered, _valleys(below, windows, _LEAST_SIDE * len(ordered)))
    return [_half_sample_mode(each) for each in groups] if len(groups) > 1 else []


def _valleys(below: Array, windows: list[int], least_side: float) -> list[int]:
    """The count of values below each valley, given the count below each edge."""
    best, split = _STANDARD_ERRORS, 0
    for window in (each for each in windows if len(below) > 3 * each):
        counts = below[window:] - below[:-window]
        left, right = np.maximum.accumulate(counts), np.maximum.accumulate(counts[::-1])[::-1]
        peak, valley = np.minimum(left[: -2 * window], right[2 * window :]), counts[window:-window]
        middles = np.arange(len(valley)) + window + window // 2
        sides = np.minimum(below[middles] - below[0], below[-1] - below[middles])
        z = (peak - valley) / np.sqrt(peak + valley + 1) * (valley < _DEPTH * peak) * (sides >= least_side)
        if z.max() > best:
            best, split = z.max(), middles[z.argmax()]
    if not split:
        return []
    before, after = (_valleys(part, windows, least_side) for part in (below[: split + 1], below[split:]))
    return [*before, int(below[split]), *after]


def _half_sample_mode(ordered: Array) -> float:
    """The shortest half of the shortest half, and so on, stopping while enough values remain to be steady."""
    least = max(2, len(ordered) // 3)
    while len(ordered) > least:
        half = len(ordered) // 2
        start = int((ordered[half:] - ordered[:-half]).argmin())
        ordered = ordered[start : start + half + 1]
    return float(ordered[len(ordered) // 2])
