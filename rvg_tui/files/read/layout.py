"""A grid as a table: named columns, or one list of numbers wrapped over several lines."""

import re
from collections.abc import Sequence
from itertools import islice, pairwise

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError, printable, quoted
from rvg_tui.basics.formats import plural
from rvg_tui.basics.progress import Progress
from rvg_tui.files.read.grid import SAMPLE_ROWS, SPACES, Grid, check_cells
from rvg_tui.files.read.header import Header, find_header, no_numbers
from rvg_tui.files.read.numerals import (
    USUAL,
    decimal_shown,
    is_missing,
    is_number,
    is_text,
    mostly_numbers,
    read_numbers,
)
from rvg_tui.files.read.table import PREVIEW_CELLS, Column, Table, check_columns

_SUMMARY = re.compile(r"((grand )?totals?|sum|mean|average):?", re.IGNORECASE)
_ROW_NAME_HEADINGS = ("", "Unnamed: 0")


def table_from_grid(grid: Grid, decimal: str | None) -> Table:
    if not len(grid):
        raise no_numbers()
    header = find_header(grid)
    warnings = [*grid.warnings, *header.warnings]
    body = slice(header.start, len(grid))
    if label := _summary_label(grid, header.start):
        warnings.append(f"Skipped row {grid.numbers[-1]}, which is labelled {quoted(label)}.")
        body = slice(header.start, len(grid) - 1)

    lacks_corner = _lacks_corner(grid, header.names, body)
    names = ["", *header.names] if lacks_corner else header.names
    if not lacks_corner and _is_title(grid, names, body):
        if _is_one_list(grid, body):
            return _one_list(grid, names, body, decimal, warnings)
        names = []
    header.names = names
    return _columns(grid, header, body, decimal, warnings)


def _summary_label(grid: Grid, start: int) -> str:
    """The label of a closing row of totals, which would otherwise be read as one more value."""
    if len(grid) - start < 3:
        return ""
    label = next(filter(None, grid.row(len(grid) - 1)))
    return label if _SUMMARY.fullmatch(label) and label not in grid.column(0, slice(start, -1)) else ""


def _lacks_corner(grid: Grid, names: list[str], body: slice) -> bool:
    """Whether the header has no cell above the row names, as R's write.table leaves it."""
    if not names or (grid.widths[body] != len(names) + 1).any():
        return False
    labels = _sample(grid.column(0, body))
    if not _are_row_names(labels) or not any(cell.strip() for cell in grid.column(len(names), body)):
        return False
    if grid.first_cells_quoted or not any(map(is_number, labels)):
        return True
    return labels[0] in ("0", "1") and all(int(b) == int(a) + 1 for a, b in pairwise(labels))


def _are_row_names(labels: list[str]) -> bool:
    counting = all(label.isdecimal() and len(label) < 16 for label in labels)
    return 0 < len(labels) == len(set(labels)) and (counting or all(map(is_text, labels)))


def _is_title(grid: Grid, names: list[str], body: slice) -> bool:
    """Whether the row above the data, if there is one, fails to name its columns."""
    if grid.separator == SPACES:
        return len(names) not in (grid.widths[body.start], grid.widths[body].max())
    named = [position for position, name in enumerate(names) if name]
    filled = [position for position, cell in enumerate(grid.row(body.start)) if cell]
    return not named or (len(named) == 1 and len(filled) > 1 and named[0] <= filled[0])


def _is_one_list(grid: Grid, body: slice) -> bool:
    widths = grid.widths[body]
    if len(widths) == 1:
        return True
    if not grid.separator or widths.min() == widths.max():
        return False
    # Spaces cannot mark an empty cell, so uneven rows make no columns even when they start with labels.
    return grid.separator == SPACES or mostly_numbers(_sample(grid.column(0, body)))


def _one_list(grid: Grid, title: list[str], body: slice, decimal: str | None, warnings: list[str]) -> Table:
    cells, rows = grid.run_together(body)
    name = title[0] if len(title) == 1 else ""
    if rows[0] != rows[-1]:
        lines = plural(body.stop - body.start, "row")
        warnings.append(f"Read {lines} of different lengths as one list of numbers.")
    likely = _expected_mark(grid)

    def read(index: int, progress: Progress) -> Array:
        return read_numbers(cells.tolist(), rows, decimal, likely, progress)

    return Table([_column(1, name, cells, _sample(cells))], read, warnings)


def _columns(grid: Grid, header: Header, body: slice, decimal: str | None, warnings: list[str]) -> Table:
    rows = grid.numbers[body]
    width = max(int(grid.widths[body].max()), len(header.names))
    check_columns(width)
    check_cells(width * len(rows))
    cells = [grid.column(position, body) for position in range(width)]
    if header.names:
        _check_widths(grid, len(header.names), body, cells)
    names = header.names + [""] * (width - len(header.names))
    # Fewer cells from each of very many columns, to keep the judging quick.
    samples = [_sample(column, max(PREVIEW_CELLS, min(SAMPLE_ROWS, 100_000 // width))) for column in cells]

    used = [position for position in range(width) if names[position] or "".join(cells[position]).strip()]
    first = used[0]
    if any(names) and len(used) > 1 and names[first] in _ROW_NAME_HEADINGS and _are_row_names(samples[first]):
        first = used[1]
    positions = range(first, used[-1] + 1)
    columns = [
        _column(number, names[position], cells[position], samples[position])
        for number, position in enumerate(positions, 1)
    ]
    evidence = (cell for column in columns if column.numeric for cell in samples[first + column.number - 1])
    likely = decimal_shown(evidence) or _expected_mark(grid)

    def read(index: int, progress: Progress) -> Array:
        values = read_numbers(cells[first + index].tolist(), rows, decimal, likely, progress)
        # In a lone column, a blank row is an empty cell.
        above = grid.numbers[body.start - 1] if header.names else rows[0] - 1
        blank = int(rows[-1] - above) - len(rows) if len(used) == 1 else 0
        return np.append(values, np.full(blank, np.nan))

    other_names = [row[first : positions.stop] for row in header.other_names]
    return Table(columns, read, warnings, other_names, grid.other_reading)


def _expected_mark(grid: Grid) -> str | None:
    """Semicolons are the separator of the countries where 1.234 is over a thousand."""
    return None if grid.separator == ";" else USUAL


def _check_widths(grid: Grid, named: int, body: slice, cells: Sequence[Array]) -> None:
    """Refuses rows whose cells may have slipped into the wrong columns."""
    widths = grid.widths[body]
    if grid.separator == SPACES:
        slipped, advice = widths != named, "write NA for a missing value"
    elif grid.separator == ",":
        slipped, advice = np.zeros(len(widths), dtype=bool), "put quotes around a cell that holds a comma"
        for column in cells[named:]:
            slipped |= np.array([bool(cell.strip()) for cell in column])
    else:
        return
    for index in np.flatnonzero(slipped)[:1]:
        raise InputError(
            f"row {grid.numbers[body][index]} has {plural(int(widths[index]), 'cell')} "
            f"but the header has {named}; {advice}",
            "file",
        )


def _sample(cells: Array, size: int = SAMPLE_ROWS) -> list[str]:
    return [cell.strip() for cell in islice((cell for cell in cells if not is_missing(cell)), size)]


def _column(number: int, name: str, cells: Array, sample: list[str]) -> Column:
    preview = tuple(printable(cell.strip()[:200]) for cell in cells[:PREVIEW_CELLS])
    return Column(number, printable(" ".join(name[:200].split())), mostly_numbers(sample), preview)
