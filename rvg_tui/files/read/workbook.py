"""One sheet of an xlsx workbook as a grid of cells."""

import io
import warnings
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from copy import copy
from itertools import islice
from typing import Any

from rvg_tui.basics.errors import InputError, quoted
from rvg_tui.basics.progress import Progress
from rvg_tui.basics.wording import setting
from rvg_tui.files.read.columns import listing, position_of
from rvg_tui.files.read.grid import Grid, check_cells
from rvg_tui.files.read.large_workbook import quick_rows
from rvg_tui.files.read.loading import check_size
from rvg_tui.files.read.numerals import StoredNumber, is_number

_EXCEL_ROWS = 2**20
_ROWS_AT_A_TIME = 500


def grid_from_workbook(content: bytes, sheet: str | None, progress: Progress) -> Grid:
    with _faults_as_input_errors(), zipfile.ZipFile(io.BytesIO(content)) as archive:
        # zipfile never unpacks more than a member declares, so the declared sizes are safe to trust.
        check_size(sum(member.file_size for member in archive.infolist()), "the unpacked workbook")
        rows = None if sheet else quick_rows(content, archive)
    if rows is not None:
        return Grid(_as_text(iter(rows), len(rows), progress))

    import openpyxl

    with _faults_as_input_errors():
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
    with closing(book):
        return Grid(_rows(_chosen(book.worksheets, sheet, progress), progress))


@contextmanager
def _faults_as_input_errors() -> Iterator[None]:
    """openpyxl meets a damaged file with almost any exception, and warns of features that it drops."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except InputError:
        raise
    except Exception:
        raise InputError(
            "the file is damaged, or is an archive but not an xlsx workbook; save it as xlsx or CSV", "file"
        ) from None


def _chosen(sheets: list[Any], wanted: str | None, progress: Progress) -> Any:
    if not sheets:
        raise InputError("the workbook has no sheet of cells", "file")
    if wanted:
        index = position_of(wanted, [sheet.title for sheet in sheets], "sheet")
        if index is None:
            raise InputError(
                f"there is no sheet {quoted(wanted)}; give {setting('sheet')} as {_titles(sheets, 'or')}",
                "sheet",
            )
        return sheets[index]
    visible = [sheet for sheet in sheets if sheet.sheet_state == "visible"] or sheets
    if len(visible) == 1:
        return visible[0]
    numeric = [sheet for sheet in visible if _holds_numbers(sheet, progress)]
    if len(numeric) > 1:
        raise InputError(
            f"{len(numeric)} sheets hold numbers: {_titles(numeric, 'and')}. "
            f"Choose one with {setting('sheet')}, by name or number.",
            "sheet",
        )
    return (numeric or visible)[0]


def _titles(sheets: list[Any], joint: str) -> str:
    return listing([quoted(sheet.title) for sheet in sheets], joint)


def _holds_numbers(sheet: Any, progress: Progress) -> bool:
    return any(any(map(is_number, row)) for _, row in _rows(sheet, lambda _: progress(0)))


def _rows(sheet: Any, progress: Progress) -> Iterator[tuple[int, list[str]]]:
    # The size that a sheet declares is often wrong, so it serves only to report progress.
    declared = max(1, sheet.max_row or _EXCEL_ROWS)
    sheet = copy(sheet)
    sheet.reset_dimensions()
    return _as_text(sheet.iter_rows(values_only=True), declared, progress)


def _as_text(
    values: Iterator[Sequence[object]], declared: int, progress: Progress
) -> Iterator[tuple[int, list[str]]]:
    rows, cells = enumerate(values, 1), 0
    while True:
        with _faults_as_input_errors():
            block = list(islice(rows, _ROWS_AT_A_TIME))
        if not block:
            return
        cells += sum(len(row) or 1 for _, row in block)
        check_cells(cells)
        progress(min(1, block[-1][0] / declared))
        for number, row in block:
            yield number, [_text(value) for value in row]


def _text(value: object) -> str:
    if value is None:
        return ""
    if type(value) is float and value.is_integer() and abs(value) < 1e15:
        value = int(value)  # as a whole number is shown in the sheet
    return StoredNumber(value) if type(value) in (int, float) else str(value)
