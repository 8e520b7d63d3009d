"""A quick way through a large workbook with one sheet of cells.

calamine reads about ten times faster than openpyxl. But it takes an error cell for an empty one, and
allocates the whole rectangle around the cells, so it gets only sheets where neither can matter.
"""

import io
import re
from collections.abc import Sequence
from zipfile import ZipFile

from rvg_tui.basics import limits

LARGE_BYTES = 2**20

_ERROR_CELL = re.compile(rb"""t=["']e["']""")
_CELL = re.compile(rb'<c r="([A-Z]{1,2})(\d{1,7})"')


def quick_rows(content: bytes, archive: ZipFile) -> Sequence[Sequence[object]] | None:
    """The sheet's rows from the first, or `None` if this workbook needs the careful reader."""
    from python_calamine import CalamineError, CalamineWorkbook, SheetVisibleEnum

    sheets = [
        archive.read(name) for name in archive.namelist() if re.fullmatch(r"xl/worksheets/[^/]+\.xml", name)
    ]
    filled = [xml for xml in sheets if len(xml) >= LARGE_BYTES or re.search(rb"[<:]c[\s>]", xml)]
    if len(filled) != 1 or len(filled[0]) < LARGE_BYTES or not _is_plain(filled[0]):
        return None
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        listed = book.sheets_metadata
        if len(listed) != len(sheets) or any(each.visible != SheetVisibleEnum.Visible for each in listed):
            return None
        tables = (
            book.get_sheet_by_index(index).to_python(skip_empty_area=False) for index in range(len(listed))
        )
        return next(filter(None, tables), None)
    except CalamineError:
        return None  # the careful reader words the damage


def _is_plain(xml: bytes) -> bool:
    if _ERROR_CELL.search(xml) or b":c " in xml:
        return False
    columns, last_row, cells = set(), 0, 0
    for match in _CELL.finditer(xml):
        columns.add(match[1])
        last_row, cells = max(last_row, int(match[2])), cells + 1
    width = max(map(_column_number, columns), default=0)
    every_cell_seen = cells == xml.count(b"<c ") + xml.count(b"<c>")
    return every_cell_seen and 0 < width * last_row <= limits.REPORT_COORDINATES


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters)))
