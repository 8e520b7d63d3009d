"""One sheet of an xlsx, ods or xls workbook as a grid of cells."""

import io
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import chain

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from rvg_tui.basics.errors import InputError, quote
from rvg_tui.basics.formats import plural
from rvg_tui.basics.progress import Progress
from rvg_tui.basics.wording import setting
from rvg_tui.files.read.cells.grid import CellGrid, Rows
from rvg_tui.files.read.cells.intervals import is_value
from rvg_tui.files.read.cells.labels import join_labels, position_of
from rvg_tui.files.read.cells.numerals import StoredNumber
from rvg_tui.files.read.cells.size_limits import check_cells
from rvg_tui.files.read.cells.zipped_workbook import PreparedWorkbook, prepare_workbook

_ROWS_AT_A_TIME = 500


def grid_from_workbook(content: bytes, sheet: str | None, progress: Progress) -> CellGrid:
    with _faults_as_input_errors():
        source = prepare_workbook(content) if content.startswith(b"PK") else PreparedWorkbook(content)
    progress(0)
    with _faults_as_input_errors():
        book = CalamineWorkbook.from_filelike(io.BytesIO(source.content))
    sheets = [each for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
    if not sheets:
        raise InputError("the workbook has no sheet of cells", "file")

    def rows(title: str, progress: Progress) -> Rows:
        check_cells(source.areas.get(title, 0))
        with _faults_as_input_errors():
            values = book.get_sheet_by_name(title).to_python(skip_empty_area=False)
        return _as_text(values, source.row_numbers.get(title) or range(1, len(values) + 1), progress)

    def grid(title: str, cells: Rows) -> CellGrid:
        found = CellGrid(cells)
        if count := source.unsaved_formulas.get(title) or source.unsaved_formulas.get(""):
            problem = f"{plural(count, 'formula')} with no saved value"
            advice = "open the workbook in a spreadsheet program and save it"
            if not any(any(map(is_value, found.row(index))) for index in range(len(found))):
                raise InputError(f"the sheet holds no numbers, only {problem}; {advice}", "file")
            found.warnings = (f"Skipped {problem}; {advice}.",)
        return found

    titles = [each.name for each in sheets]
    if sheet:
        title = _find_sheet(titles, sheet)
        return grid(title, rows(title, progress))
    visible = [each.name for each in sheets if each.visible == SheetVisibleEnum.Visible] or titles
    numeric: dict[str, Rows] = {}
    for title in visible:
        # Only the first sheet of numbers can be the one that is read, so only its cells are kept.
        seen, cells = [], rows(title, progress)
        for row in cells:
            seen.append(row)
            if len(visible) == 1 or any(map(is_value, row[1])):
                numeric[title] = iter(()) if numeric else chain(seen, cells)
                break
    if len(numeric) > 1:
        raise InputError(
            f"{len(numeric)} sheets hold numbers: {_list_titles(list(numeric), 'and')}. "
            f"Choose one with {setting('sheet')}, by name or number.",
            "sheet",
        )
    return grid(*numeric.popitem()) if numeric else grid(visible[0], rows(visible[0], progress))


@contextmanager
def _faults_as_input_errors() -> Iterator[None]:
    """A damaged file can raise almost anything, and a panic in calamine is not even an `Exception`."""
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except PasswordError:
        raise InputError("the workbook has a password; save a copy without one", "file") from None
    except BaseException:
        raise InputError(
            "the file is damaged, or is not an xlsx, ods or xls workbook; save it as xlsx or CSV", "file"
        ) from None


def _find_sheet(titles: list[str], wanted: str) -> str:
    index = position_of(wanted, titles, "sheet")
    if index is None:
        raise InputError(
            f"there is no sheet {quote(wanted)}; give {setting('sheet')} as {_list_titles(titles, 'or')}",
            "sheet",
        )
    return titles[index]


def _list_titles(titles: list[str], joint: str) -> str:
    return join_labels(list(map(quote, titles)), joint)


def _as_text(values: Sequence[Sequence[object]], numbers: Sequence[int], progress: Progress) -> Rows:
    for done, (number, row) in enumerate(zip(numbers, values, strict=False), 1):
        if done % _ROWS_AT_A_TIME == 0 or done == len(values):
            progress(done / len(values))
        # calamine pads every row to the widest, which would hide that a title is a short row.
        length = len(row)
        while length and row[length - 1] == "":
            length -= 1
        yield number, [_text(value) for value in row[:length]]


def _text(value: object) -> str:
    if type(value) is float and value.is_integer() and abs(value) < 1e15:
        value = int(value)  # as a whole number is shown in the sheet
    return StoredNumber(value) if type(value) in (int, float) else str(value)
