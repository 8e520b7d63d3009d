"""Sorting that can be cancelled."""

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.progress import Progress, ignore_progress, portion

# About half a second's work. Smaller pieces cancel sooner, but each split costs time.
_LONGEST_PIECE = 2**23
_PROBE = 4096


def sorted_copy(values: Array, progress: Progress = ignore_progress) -> Array:
    return sort_in_place(values.astype(float), progress)


def sort_in_place(values: Array, progress: Progress = ignore_progress) -> Array:
    progress(0)
    # With many ties a sort is quick anyway, and a partition is not.
    if len(values) <= _LONGEST_PIECE or len(np.unique(values[:_PROBE])) < 0.9 * _PROBE:
        values.sort()
    else:
        half = len(values) // 2
        values.partition(half)
        sort_in_place(values[:half], portion(progress, 0, 0.5))
        sort_in_place(values[half:], portion(progress, 0.5, 1))
    return values
