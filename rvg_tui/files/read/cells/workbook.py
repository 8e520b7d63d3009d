"""One sheet of an xlsx, ods or xls workbook as a grid of cells."""

import io
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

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


class _Sheet(NamedTuple):
    title: str
    values: Sequence[Sequence[object]]
    row_numbers: Sequence[int]

    def rows(self, progress: Progress) -> Rows:
        for done, (number, row) in enumerate(zip(self.row_numbers, self.values, strict=False), 1):
            if done % _ROWS_AT_A_TIME == 0 or done == len(self.values):
                progress(done / len(self.values))
            # calamine pads every row to the widest, which would hide that a title is a short row.
            length = len(row)
            while length and row[length - 1] == "":
                length -= 1
            yield number, [_text(value) for value in row[:length]]

    def holds_numbers(self, progress: Progress) -> bool:
        return any(any(map(is_value, cells)) for _, cells in self.rows(progress))


def grid_from_workbook(content: bytes, sheet: str | None, progress: Progress) -> CellGrid:
    with _faults_as_input_errors():
        source = prepare_workbook(content) if content.startswith(b"PK") else PreparedWorkbook(content)
    progress(0)
    with _faults_as_input_errors():
        book = CalamineWorkbook.from_filelike(io.BytesIO(source.content))
    sheets = [each for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
    if not sheets:
        raise InputError("the workbook has no sheet of cells", "file")

    def load(title: str) -> _Sheet:
        check_cells(source.areas.get(title, 0))
        with _faults_as_input_errors():
            values = book.get_sheet_by_name(title).to_python(skip_empty_area=False)
        return _Sheet(title, values, source.row_numbers.get(title) or range(1, len(values) + 1))

    titles = [each.name for each in sheets]
    visible = [each.name for each in sheets if each.visible == SheetVisibleEnum.Visible] or titles
    choices = [_find_sheet(titles, sheet)] if sheet else visible
    chosen = (len(choices) > 1 and _sheet_of_numbers(map(load, choices), progress)) or load(choices[0])
    grid = CellGrid(chosen.rows(progress))
    if count := source.unsaved_formulas.get(chosen.title) or source.unsaved_formulas.get(""):
        problem = f"{plural(count, 'formula')} with no saved value"
        advice = "open the workbook in a spreadsheet program and save it"
        if not chosen.holds_numbers(progress):
            raise InputError(f"the sheet holds no numbers, only {problem}; {advice}", "file")
        grid.warnings = (f"Skipped {problem}; {advice}.",)
    return grid


def _sheet_of_numbers(sheets: Iterator[_Sheet], progress: Progress) -> _Sheet | None:
    numeric = (each for each in sheets if each.holds_numbers(progress))
    first, others = next(numeric, None), [each.title for each in numeric]
    if first and others:
        raise InputError(
            f"{len(others) + 1} sheets hold numbers: {_list_titles([first.title, *others], 'and')}. "
            f"Choose one with {setting('sheet')}, by name or number.",
            "sheet",
        )
    return first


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


def _text(value: object) -> str:
    if type(value) is float and value.is_integer() and abs(value) < 1e15:
        value = int(value)  # as a whole number is shown in the sheet
    return StoredNumber(value) if type(value) in (int, float) else str(value)
