"""A grid as a table: named columns, or one list of numbers wrapped over several lines."""

from collections.abc import Sequence
from itertools import chain, islice, pairwise

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError, printable
from rvg_tui.basics.formats import plural
from rvg_tui.files.read.cells.column_cells import USUAL, Cells, decimal_shown
from rvg_tui.files.read.cells.grid import SAMPLE_COLUMNS, SAMPLE_ROWS, SPACES, Grid, check_cells
from rvg_tui.files.read.cells.intervals import any_span, is_span, without_unit
from rvg_tui.files.read.cells.numerals import is_missing, is_number, is_text, mostly_numbers
from rvg_tui.files.read.layout.column_names import Role, role_of
from rvg_tui.files.read.layout.columns import PREVIEW_CELLS, Column, check_columns
from rvg_tui.files.read.layout.header_rows import Header, find_header, no_numbers
from rvg_tui.files.read.layout.summary_rows import without_summaries
from rvg_tui.files.read.layout.transposed import turned
from rvg_tui.files.read.table import DataFile

_ROW_NAME_HEADINGS = ("", "Unnamed: 0")


def table_from_grid(grid: Grid, decimal: str | None) -> DataFile:
    if not len(grid):
        raise no_numbers()
    across = _across(grid, decimal)
    try:
        table = _down(grid, decimal)
    except InputError:
        if across and (across.tally or len(across.columns) == len(grid)):
            return across
        raise
    table.across = across
    return table


def _across(grid: Grid, decimal: str | None) -> DataFile | None:
    found = turned(grid)
    if not found:
        return None
    other, rows = found
    header = Header(1, other.row(0)) if other.numbers[0] == 0 else Header(0)
    other, warnings = without_summaries(other, "column")
    table = _columns(other, header, slice(header.start, len(other)), decimal, warnings, _expected_mark(grid))
    for column, row in zip(table.columns, rows, strict=False):
        column.cells.rows = np.full(len(column.cells.rows), row)
    table.part = "row"
    return table


def _down(grid: Grid, decimal: str | None) -> DataFile:
    grid, left_out = without_summaries(grid)
    header = find_header(grid)
    warnings = [*grid.warnings, *header.warnings, *left_out]
    body = slice(header.start, len(grid))
    lacks_corner = _lacks_corner(grid, header.names, body)
    names = ["", *header.names] if lacks_corner else header.names
    if not lacks_corner and _is_title(grid, names, body):
        if _is_one_list(grid, body):
            return _one_list(grid, names, body, decimal, warnings)
        names = _two_names(names) if grid.separator == SPACES and grid.widths[body].max() == 2 else []
    header.names = names
    return _columns(grid, header, body, decimal, warnings, _expected_mark(grid))


def _two_names(words: list[str]) -> list[str]:
    """The headings in `Number of calls Frequency`, whose spaces do not show where they part."""
    for cut in range(1, len(words)):
        if role_of(counts := " ".join(words[cut:])) in (Role.FREQUENCY, Role.COUNT, Role.NUMBER):
            return [" ".join(words[:cut]), counts]
    return []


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
    first = _sample(grid.column(0, body))
    return grid.separator == SPACES or mostly_numbers(first) or _are_censored(first)


def _one_list(
    grid: Grid, title: list[str], body: slice, decimal: str | None, warnings: list[str]
) -> DataFile:
    cells, rows = grid.run_together(body)
    name = title[0] if len(title) == 1 else ""
    if rows[0] != rows[-1]:
        lines = plural(body.stop - body.start, "row")
        warnings.append(f"Read {lines} of different lengths as one list of numbers.")
    return DataFile(
        [_column(1, name, Cells(cells, rows, decimal, _expected_mark(grid)), _sample(cells))], warnings
    )


def _columns(
    grid: Grid, header: Header, body: slice, decimal: str | None, warnings: list[str], expected: str | None
) -> DataFile:
    rows = grid.numbers[body]
    width = max(int(grid.widths[body].max()), len(header.names))
    check_columns(width)
    check_cells(width * len(rows))
    cells = [grid.column(position, body) for position in range(width)]
    if header.names:
        _check_widths(grid, len(header.names), body, cells)
    if len(rows) <= SAMPLE_ROWS:
        cells[0] = np.array(without_unit(cells[0].tolist()) or cells[0], object)
    names = header.names + [""] * (width - len(header.names))
    # Fewer cells from each of very many columns, to keep the judging quick.
    samples = [_sample(column, max(PREVIEW_CELLS, min(SAMPLE_ROWS, 100_000 // width))) for column in cells]

    used = [position for position in range(width) if names[position] or "".join(cells[position]).strip()]
    first = used[0]
    if any(names) and len(used) > 1 and names[first] in _ROW_NAME_HEADINGS and _are_row_names(samples[first]):
        first = used[1]
    positions = range(first, used[-1] + 1)
    counted = any(role_of(name) is Role.FREQUENCY for name in names[:SAMPLE_COLUMNS])
    telling = [samples[place] for place in positions if counted or mostly_numbers(samples[place])]
    likely = decimal_shown(chain.from_iterable(telling)) or expected
    columns = [
        _column(number, names[place], Cells(cells[place], rows, decimal, likely), samples[place])
        for number, place in enumerate(positions, 1)
    ]
    above = grid.numbers[body.start - 1] if header.names else rows[0] - 1
    blank_rows = int(rows[-1] - above) - len(rows) if len(used) == 1 else 0
    other_names = [row[first : positions.stop] for row in header.other_names]
    return DataFile(columns, warnings, other_names, grid.other_reading, blank_rows)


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


def _column(number: int, name: str, cells: Cells, sample: list[str]) -> Column:
    preview = tuple(
        printable(cells.text(index)[:200]) for index in range(min(PREVIEW_CELLS, len(cells.rows)))
    )
    numeric = mostly_numbers(sample) or _are_censored(sample)
    classes = not numeric and 2 * sum(map(is_span, sample)) > sum(not is_number(cell) for cell in sample)
    return Column(number, printable(" ".join(name[:200].split())), numeric, preview, cells, classes)


def _are_censored(sample: list[str]) -> bool:
    """Numbers among many values such as `<0.5`."""
    spans = (any_span(cell) for cell in sample if not is_number(cell))
    return any(map(is_number, sample)) and all(span and span.open_ended for span in spans)
