"""Telling a file's format from its content, and reading its cells. Its name plays no part."""

import re

from rvg_tui.basics.errors import InputError
from rvg_tui.basics.progress import Progress
from rvg_tui.basics.wording import setting
from rvg_tui.files.read.cells.decoding import decode
from rvg_tui.files.read.cells.delimited import grid_from_text
from rvg_tui.files.read.cells.grid import CellGrid
from rvg_tui.files.read.cells.intervals import starts_with_a_class
from rvg_tui.files.read.cells.npy_json import StoredColumns, columns_from_json, columns_from_npy
from rvg_tui.files.read.cells.printed import unwrap
from rvg_tui.files.read.cells.saved_names import columns_from_csv_names

_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_NPY = b"\x93NUMPY"
_NOT_READ: dict[bytes | tuple[bytes, ...], str] = {
    b"\x1f\x8b": "compressed with gzip; unpack it first",
    b"%PDF-": "a PDF; copy its numbers into a text file",
    (b"\x89PNG", b"\xff\xd8\xff", b"GIF87a", b"GIF89a"): "a picture; type its numbers into a text file",
}
# Not a title in brackets.
_JSON = re.compile(r'\s*+(\{\s*+["}]|\[(?!\d+\] +\S)\s*+([-\d\[\]{"]|null|NaN|Infinity|true|false))')

FileCells = CellGrid | StoredColumns


def cells_from_bytes(content: bytes, decimal: str | None, sheet: str | None, progress: Progress) -> FileCells:
    if content.startswith(_WORKBOOKS):
        # Text is read sooner without calamine.
        from rvg_tui.files.read.cells.workbook import grid_from_workbook

        return grid_from_workbook(content, sheet, progress)
    for signature, kind in _NOT_READ.items():
        if content.startswith(signature):
            raise InputError(f"the file is {kind}", "file")
    if sheet:
        raise InputError(f"only a workbook has sheets; leave out {setting('sheet')}", "sheet")
    if content.startswith(_NPY):
        return columns_from_npy(content)
    return cells_from_text(decode(content), decimal, progress)


def cells_from_text(text: str, decimal: str | None, progress: Progress) -> FileCells:
    # Joined files carry byte-order marks in the middle, and DOS programs end with Ctrl-Z.
    text = text.replace("\ufeff", "").rstrip("\x1a")
    if not text or text.isspace():
        raise InputError("the data is empty", "file")
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    if names := columns_from_csv_names(text):
        return names
    printed = unwrap(text)
    if _JSON.match(printed.text) and not starts_with_a_class(printed.text):
        return columns_from_json(printed.text, progress)
    return grid_from_text(printed, decimal, progress)
