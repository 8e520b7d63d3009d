"""Data given in Python: numbers, or classes and censored values as text, perhaps with frequencies."""

import math
from collections import Counter
from collections.abc import Sequence

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError, printable, quoted
from rvg_tui.basics.formats import exact
from rvg_tui.basics.numbers import read_real
from rvg_tui.files.read.cells.column_cells import Entries
from rvg_tui.files.read.cells.intervals import any_span
from rvg_tui.files.read.layout.frequency_tables import checked_counts
from rvg_tui.files.read.observations.classes import observations_of
from rvg_tui.files.read.observations.extraction import numbered
from rvg_tui.files.read.observations.results import Categories, Data


def data_from_values(items: Sequence[object], counts: Array | None) -> Data:
    if not items:
        raise InputError("data must hold at least 1 value; got none", "data")
    entries = Entries(np.full(len(items), math.nan))
    for index, item in enumerate(items):
        # The intervals of pandas print as classes do.
        if not isinstance(item, int | float) and (span := any_span(str(item))):
            entries.spans[index] = span
        else:
            entries.values[index] = _number(item, index)
    observations, notes = observations_of(entries, None if counts is None else _checked(counts, len(items)))
    return Data(observations, "", (), tuple(notes))


def data_from_names(items: Sequence[object], counts: Array | None) -> Data:
    totals: Counter[str] = Counter()
    each_count = [1] * len(items) if counts is None else _checked(counts, len(items)).tolist()
    for item, count in zip(items, each_count, strict=True):
        totals[printable(" ".join(str(item).split()))] += count
    values = np.arange(1.0, len(totals) + 1)
    return numbered(Categories(values, np.array(list(totals.values())), tuple(totals), (), ()), "")


def _number(item: object, index: int) -> float:
    try:
        return read_real(item, "data")
    except InputError:
        raise InputError(
            'data must be finite numbers, classes such as "10-20" or censored values such as "120+"; '
            f"got {quoted(item)} at position {index + 1}",
            "data",
        ) from None


def _checked(counts: Array, size: int) -> Array:
    if counts.shape != (size,):
        raise InputError(
            f"frequencies must have one count for each of the {size:,} values; got {counts.size:,}",
            "frequencies",
        )
    return checked_counts(
        counts,
        lambda index: f"in frequencies, {exact(counts[index])} at position {index + 1}",
        shares=False,
        called_shares=False,
    )
