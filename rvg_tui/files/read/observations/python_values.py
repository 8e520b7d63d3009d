"""Data given in Python: numbers, or classes and censored values as text, perhaps with frequencies."""

import math
from collections.abc import Sequence

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError, printable, quote
from rvg_tui.basics.formats import exact
from rvg_tui.basics.numbers import read_real
from rvg_tui.files.read.cells.column_cells import ParsedCells
from rvg_tui.files.read.cells.intervals import any_interval
from rvg_tui.files.read.observations.classes import to_observations
from rvg_tui.files.read.observations.counts import check_counts
from rvg_tui.files.read.observations.extraction import drop_unseen_names, sum_by_name
from rvg_tui.files.read.observations.results import LoadedData


def extract_values(items: Sequence[object], counts: Array | None) -> LoadedData:
    if not items:
        raise InputError("data must hold at least 1 value; got none", "data")
    parsed = ParsedCells(np.full(len(items), math.nan))
    for index, item in enumerate(items):
        # The intervals of pandas print as classes do.
        if not isinstance(item, int | float) and (interval := any_interval(str(item))):
            parsed.intervals[index] = interval
        else:
            parsed.values[index] = _number(item, index)
    return to_observations(parsed, None if counts is None else _check_frequencies(counts, len(items)))


def extract_names(items: Sequence[object], counts: Array | None) -> LoadedData:
    each_count = [1] * len(items) if counts is None else _check_frequencies(counts, len(items)).tolist()
    names = (printable(" ".join(str(item).split())) for item in items)
    return drop_unseen_names(sum_by_name(names, each_count))


def _number(item: object, index: int) -> float:
    try:
        return read_real(item, "data")
    except InputError:
        raise InputError(
            'data must be finite numbers, classes such as "10-20" or censored values such as "120+"; '
            f"got {quote(item)} at position {index + 1}",
            "data",
        ) from None


def _check_frequencies(counts: Array, size: int) -> Array:
    if counts.shape != (size,):
        raise InputError(
            f"frequencies must have one count for each of the {size:,} values; got {counts.size:,}",
            "frequencies",
        )
    return check_counts(
        counts,
        lambda index: f"in frequencies, {exact(counts[index])} at position {index + 1}",
        as_weights=False,
        relative=False,
    )
