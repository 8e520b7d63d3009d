"""A table of a cdf's points as classes, for linear interpolation between them."""

from dataclasses import replace

import numpy as np

from rvg_tui.basics.errors import InputError
from rvg_tui.basics.observations import Observations
from rvg_tui.files.read.layout.column_names import Heading
from rvg_tui.files.read.layout.file_layout import FileLayout
from rvg_tui.files.read.observations.results import Extraction


def is_tabulated_cdf(layout: FileLayout, found: Extraction) -> bool:
    points = isinstance(found.content, Observations) and bool(found.content.exact.all()) and not found.names
    return points and [each.kind for each in layout.counts] == [Heading.CUMULATIVE]


def interpolate_cdf(layout: FileLayout, found: Extraction) -> tuple[Observations, bool]:
    """The rise up to each value, spread evenly from the value before; and whether the first is an atom."""
    values, totals, seen = layout.values[0], layout.counts[0], found.content
    assert isinstance(seen, Observations)
    points = values.cells.parse().values
    rows = np.flatnonzero(~np.isnan(points))
    for index in rows[1:][np.diff(points[rows]) < 0][:1]:
        raise InputError(f"{values.cells.place(index)} is out of order; list a cdf's values upward", "file")
    points = points[rows]
    # Rows with no rise were dropped, but they still start the next class.
    levels = totals.cells.percentages() if totals.in_percent else totals.cells.parse().values
    rising = np.diff(levels[rows], prepend=0).round(15) > 0
    low = np.append(points[0], points[:-1])[rising]
    return replace(seen, low=low, holds_low=low == seen.high), bool(rising[0])
