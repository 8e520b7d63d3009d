"""Finding the table among a file's cells: named columns, or one list wrapped over several lines."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain, islice

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError, printable
from rvg_tui.basics.formats import plural
from rvg_tui.files.read.cells.column_cells import USUAL, ColumnCells, NameCells, decimal_shown
from rvg_tui.files.read.cells.file_formats import FileCells
from rvg_tui.files.read.cells.grid import SAMPLE_COLUMNS, SAMPLE_ROWS, SPACES, CellGrid
from rvg_tui.files.read.cells.intervals import any_interval, is_interval, without_unit
from rvg_tui.files.read.cells.numerals import is_missing, is_number, is_text, mostly_numbers
from rvg_tui.files.read.cells.size_limits import check_cells, check_columns, no_numbers_error
from rvg_tui.files.read.layout.auxiliary_columns import are_years
from rvg_tui.files.read.layout.column_names import COUNTS, Heading, heading_kind
from rvg_tui.files.read.layout.columns import PREVIEW_CELLS, Column
from rvg_tui.files.read.layout.file_layout import CellTable
from rvg_tui.files.read.layout.header_rows import Header, find_header
from rvg_tui.files.read.layout.roles import OtherRow, Role, other_row
from rvg_tui.files.read.layout.summary_rows import split_off_summaries
from rvg_tui.files.read.layout.transposed import transpose

_ROW_NAME_HEADINGS = ("", "Unnamed: 0")


def find_table(cells: FileCells, decimal: str | None) -> CellTable:
    if not isinstance(cells, CellGrid):
        return CellTable(
            [
                Column(number, name, not isinstance(each, NameCells), each)
                for number, (name, each) in enumerate(cells, 1)
            ]
        )
    if not len(cells):
        raise no_numbers_error()
    across = None if cells.one_list else _table_across(cells, decimal)
    try:
        return replace(_table_down(cells, decimal), transposed=across)
    except InputError:
        if across and (across.frequency_columns or len(across.columns) == len(cells)):
            return across
        raise


def _table_across(grid: CellGrid, decimal: str | None) -> CellTable | None:
    found = transpose(grid)
    if not found:
        return None
    other, rows = found
    header = Header(1, other.row(0)) if other.numbers[0] == 0 else Header(0)
    other, summaries = split_off_summaries(other)
    table = _split_into_columns(other, header, decimal)
    for column, row in zip(table.columns, rows, strict=False):
        column.cells.rows = np.full(len(column.cells.rows), row)
    titles = [other_row(grid, index, Role.TITLE) for index, row in enumerate(grid.numbers) if row not in rows]
    other_rows = [*titles, *_header_rows(other, header, table), *summaries]
    return replace(_with_other_rows(table, grid, other_rows), column_noun="row")


def _table_down(grid: CellGrid, decimal: str | None) -> CellTable:
    grid, summaries = split_off_summaries(grid)
    header = find_header(grid)
    body = slice(header.start, len(grid))
    one_list = False
    if _lacks_corner(grid, header.names, body):
        header = replace(header, names=["", *header.names])
    elif _is_title(grid, header.names, body) and not (one_list := _is_one_list(grid, body)):
        two_columns = grid.separator == SPACES and grid.widths[body].max() == 2
        header = replace(header, names=_two_names(header.names) if two_columns else [])
    table = (_join_into_list if one_list else _split_into_columns)(grid, header, decimal)
    table = replace(table, ambiguous_line=grid.ambiguous_line)
    return _with_other_rows(table, grid, [*_header_rows(grid, header, table), *summaries])


def _with_other_rows(table: CellTable, grid: CellGrid, rows: list[OtherRow]) -> CellTable:
    comments = [OtherRow(row, [line], Role.COMMENT) for row, line in grid.comments.items()]
    return replace(table, other_rows=[*rows, *comments], warnings=grid.warnings)


def _header_rows(grid: CellGrid, header: Header, table: CellTable) -> list[OtherRow]:
    """The rows above the data: those that name its columns, and the titles above them."""
    headings = 1 + len(header.other_names) if any(column.name for column in table.columns) else 0
    titles = header.start - headings
    return [other_row(grid, row, Role.TITLE if row < titles else Role.HEADING) for row in range(header.start)]


def _two_names(words: list[str]) -> list[str]:
    """The headings in `Number of calls Frequency`, whose spaces do not show where they part."""
    for cut in range(1, len(words)):
        if heading_kind(counts := " ".join(words[cut:])) in COUNTS:
            return [" ".join(words[:cut]), counts]
    return []


def _lacks_corner(grid: CellGrid, names: list[str], body: slice) -> bool:
    """Whether the header has no cell above the row names, as R's write.table leaves it."""
    if not names or (grid.widths[body] != len(names) + 1).any():
        return False
    labels = _sample(grid.column(0, body))
    if not _are_row_names(labels) or not any(cell.strip() for cell in grid.column(len(names), body)):
        return False
    if grid.first_cells_quoted or not any(map(is_number, labels)):
        return True
    numbers = np.array(labels, float)
    in_a_run = (np.diff(numbers) == 1).all() and (numbers[0] <= 1 or len(labels) > 2)
    return bool(in_a_run) or are_years(numbers)


def _are_row_names(labels: list[str]) -> bool:
    counting = all(label.isdecimal() and len(label) < 16 for label in labels)
    return 0 < len(labels) == len(set(labels)) and (counting or all(map(is_text, labels)))


def _is_title(grid: CellGrid, names: list[str], body: slice) -> bool:
    """Whether the row above the data, if there is one, fails to name its columns."""
    if grid.separator == SPACES:
        return len(names) not in (grid.widths[body.start], grid.widths[body].max())
    named = [position for position, name in enumerate(names) if name]
    filled = [position for position, cell in enumerate(grid.row(body.start)) if cell]
    return not named or (len(named) == 1 and len(filled) > 1 and named[0] <= filled[0])


def _is_one_list(grid: CellGrid, body: slice) -> bool:
    widths = grid.widths[body]
    if len(widths) == 1 or grid.one_list:
        return True
    if not grid.separator or widths.min() == widths.max():
        return False
    # Spaces cannot mark an empty cell, so uneven rows make no columns even when they start with labels.
    first = _sample(grid.column(0, body))
    return grid.separator == SPACES or mostly_numbers(first) or _are_censored(first)


def _join_into_list(grid: CellGrid, header: Header, decimal: str | None) -> CellTable:
    cells, rows = grid.flatten(slice(header.start, len(grid)))
    name = header.names[0] if len(header.names) == 1 else ""
    column = _column(1, name, ColumnCells(cells, rows, decimal, _expected_mark(grid)), _sample(cells))
    joined_rows = len(grid) - header.start if rows[0] != rows[-1] and not grid.one_list else 0
    return CellTable([column], joined_rows=joined_rows)


def _split_into_columns(grid: CellGrid, header: Header, decimal: str | None) -> CellTable:
    body = slice(header.start, len(grid))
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
    counted = any(heading_kind(name) is Heading.FREQUENCY for name in names[:SAMPLE_COLUMNS])
    telling = [samples[place] for place in positions if counted or mostly_numbers(samples[place])]
    likely = decimal_shown(chain.from_iterable(telling)) or _expected_mark(grid)

    def column_at(place: int) -> Column:
        own = ColumnCells(cells[place], rows, decimal, likely)
        return _column(place - first + 1, names[place], own, samples[place])

    above = grid.numbers[body.start - 1] if header.names else rows[0] - 1
    comments = sum(above < row < rows[-1] for row in grid.comments)
    blank_rows = int(rows[-1] - above) - len(rows) - comments if len(used) == 1 else 0
    other_names = [row[first : positions.stop] for row in header.other_names]
    row_names = column_at(used[0]) if first != used[0] else None
    return CellTable(list(map(column_at, positions)), (), row_names, other_names, blank_rows=blank_rows)


def _expected_mark(grid: CellGrid) -> str | None:
    """Semicolons are the separator of the countries where 1.234 is over a thousand."""
    return None if grid.separator == ";" else USUAL


def _check_widths(grid: CellGrid, named: int, body: slice, cells: Sequence[Array]) -> None:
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


def _column(number: int, name: str, cells: ColumnCells, sample: list[str]) -> Column:
    numeric = mostly_numbers(sample) or _are_censored(sample)
    classes = not numeric and 2 * sum(map(is_interval, sample)) > sum(not is_number(cell) for cell in sample)
    return Column(number, printable(" ".join(name[:200].split())), numeric, cells, classes)


def _are_censored(sample: list[str]) -> bool:
    """Numbers among many values such as `<0.5`."""
    intervals = (any_interval(cell) for cell in sample if not is_number(cell))
    return any(map(is_number, sample)) and all(interval and interval.open_ended for interval in intervals)
