"""Recognising the columns that only number the rows, or sum up the other columns."""

from collections.abc import Sequence

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError
from rvg_tui.files.read.cells.summary_labels import OF_A_ROW, plain_words
from rvg_tui.files.read.layout.column_names import Heading
from rvg_tui.files.read.layout.columns import Column

YEARS = range(1800, 2200)


def row_number_columns(columns: Sequence[Column]) -> list[Column]:
    """The columns that only number the rows, such as `Obs#` 1, 2, 3, or years. Never all of them."""
    found, starts = [], {0.0, 1.0}
    for column in filter(_may_number_rows, columns):
        try:
            values = column.cells.parse().values
        except InputError:
            continue
        if np.isinf(values).any():
            continue
        values = values[: max(1, np.count_nonzero(~np.isnan(values)))]
        steps = np.diff(values)
        if column.kind is Heading.INDEX:
            numbers_rows = len(steps) > 0 and (steps > 0).all() and (values % 1 == 0).all()
            numbers_rows = (numbers_rows and (steps == 1).mean() > 0.5) or len(set(steps.tolist())) == 1
        elif column is columns[0] and are_years(values):
            numbers_rows = not any(_like_years(each.first_numbers()).any() for each in columns[1:4])
        else:
            fractions = any("." in cell for cell in columns[-1].preview)
            enough = 3 if column is columns[0] and (column.name or fractions) else 5
            numbers_rows = len(values) >= enough and values[0] in starts and (steps == 1).all()
        if numbers_rows:
            found.append(column)
            starts.add(values[-1] + 1)
    return found if len(found) < len(columns) else []


def are_years(values: Array) -> bool:
    return len(values) > 1 and bool(_like_years(values).all() and (np.diff(values) > 0).all())


def _like_years(values: Array) -> Array:
    return (values >= YEARS.start) & (values < YEARS.stop) & (values % 1 == 0)


def summary_columns(columns: Sequence[Column]) -> list[Column]:
    """The columns such as Total that are worked out from two or more others."""
    found = [column for column in columns if OF_A_ROW.fullmatch(plain_words(column.name))]
    return found if len(columns) - len(found) > 1 else []


def _may_number_rows(column: Column) -> bool:
    """A look at the first cells, which spares reading a long column twice."""
    first = [cell.removesuffix(".0").rstrip(".") for cell in column.preview[:2]]
    return (
        column.numeric
        and len(first) == 2
        and all(map(str.isdecimal, first))
        and int(first[0]) < int(first[1])
    )
