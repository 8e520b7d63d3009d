"""The one way in for users' data. The content decides the format; the file's name plays no part."""

import re

from rvg_tui.basics.errors import InputError, refusal
from rvg_tui.basics.progress import Progress, portion, unwatched
from rvg_tui.basics.wording import setting
from rvg_tui.files.read.cells.decoding import decode
from rvg_tui.files.read.cells.delimited import grid_from_text
from rvg_tui.files.read.cells.intervals import starts_with_a_class
from rvg_tui.files.read.cells.loading import check_size, load
from rvg_tui.files.read.cells.npy_json import table_from_json, table_from_npy
from rvg_tui.files.read.cells.numerals import DECIMALS
from rvg_tui.files.read.layout.columns import EVERY_COLUMN, Column
from rvg_tui.files.read.layout.tables import table_from_grid
from rvg_tui.files.read.observations.results import Data
from rvg_tui.files.read.table import DataFile

__all__ = ["EVERY_COLUMN", "Column", "Data", "DataFile", "read_fractions", "read_table", "table_from_text"]

_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_NPY = b"\x93NUMPY"
_NOT_READ: dict[bytes | tuple[bytes, ...], str] = {
    b"\x1f\x8b": "compressed with gzip; unpack it first",
    b"%PDF-": "a PDF; copy its numbers into a text file",
    (b"\x89PNG", b"\xff\xd8\xff", b"GIF87a", b"GIF89a"): "a picture; type its numbers into a text file",
}
# Not a title in brackets, nor the `[1] 3.6` of R's console.
_JSON = re.compile(r'\s*+(\{\s*+["}]|\[(?!\d+\] +\S)\s*+([-\d\[\]{"]|null|NaN|Infinity|true|false))')
# Lines such as `0: 21`. Those that start at 1 may only be numbered.
_COUNTED_FROM_ZERO = re.compile(r"\s*+0: ++\d++(?:[ \t]*+[\r\n]\s*+\d++: ++\d++){1,999}\s*+")
# NumPy prints an array in brackets with no commas.
_PRINTED_ARRAY = re.compile(r"\s*+\[([^][,]*+)\]\s*+")
_R_VECTOR = re.compile(r"\s*+(?:[\w.]++ *+(?:<-|=) *+)?c\(([^()]*+)\)\s*+")


def read_table(
    path: str, decimal: str | None = None, sheet: str | None = None, progress: Progress = unwatched
) -> DataFile:
    """The table in a file, or on standard input when the path is `-`."""
    decimal = _checked(decimal)
    return _from_bytes(load(path, portion(progress, 0, 0.05)), decimal, sheet, portion(progress, 0.05, 1))


def read_fractions(path: str) -> DataFile:
    """A table of numbers below 1, where `0,62` can only be a decimal comma."""
    content = load(path, unwatched)
    try:
        return _from_bytes(content, None, None, unwatched)
    except InputError as error:
        if error.field != "decimal":
            raise
    return _from_bytes(content, "comma", None, unwatched)


def _from_bytes(content: bytes, decimal: str | None, sheet: str | None, progress: Progress) -> DataFile:
    if content.startswith(_WORKBOOKS):
        # Text is read sooner without calamine.
        from rvg_tui.files.read.cells.workbook import grid_from_workbook

        return table_from_grid(grid_from_workbook(content, sheet, progress), decimal)
    for signature, kind in _NOT_READ.items():
        if content.startswith(signature):
            raise InputError(f"the file is {kind}", "file")
    if sheet:
        raise InputError(f"only a workbook has sheets; leave out {setting('sheet')}", "sheet")
    if content.startswith(_NPY):
        return table_from_npy(content)
    return _from_text(decode(content), decimal, progress)


def table_from_text(text: str, decimal: str | None = None) -> DataFile:
    """The table in pasted text."""
    check_size(len(text))
    return _from_text(text, _checked(decimal), unwatched)


def _from_text(text: str, decimal: str | None, progress: Progress) -> DataFile:
    # Joined files carry byte-order marks in the middle, and DOS programs end with Ctrl-Z.
    text = text.replace("\ufeff", "").rstrip("\x1a")
    if not text or text.isspace():
        raise InputError("the data is empty", "file")
    if printed := _PRINTED_ARRAY.fullmatch(text) or _R_VECTOR.fullmatch(text):
        text = printed[1]
    if _COUNTED_FROM_ZERO.fullmatch(text):
        text = "value count\n" + text.replace(":", " ")
    if _JSON.match(text) and not starts_with_a_class(text):
        return table_from_json(text, progress)
    return table_from_grid(grid_from_text(text, decimal, progress), decimal)


def _checked(decimal: str | None) -> str | None:
    if not decimal:
        return None
    name = {".": "point", ",": "comma"}.get(decimal, decimal.strip().lower())
    if name not in DECIMALS:
        raise refusal("decimal", "point or comma", decimal)
    return name
