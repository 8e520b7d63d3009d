"""NPY and JSON, which store numbers as numbers."""

import io
import json
import math
import warnings

import numpy as np
from numpy.lib import format as npy

from rvg_tui.basics import limits
from rvg_tui.basics.arrays import Array, block_slices
from rvg_tui.basics.errors import InputError, printable, quoted
from rvg_tui.basics.formats import exact
from rvg_tui.basics.progress import Progress
from rvg_tui.files.read.cells.column_cells import Cells, StoredCells
from rvg_tui.files.read.cells.grid import check_cells
from rvg_tui.files.read.layout.columns import PREVIEW_CELLS, Column, check_columns
from rvg_tui.files.read.layout.header_rows import no_numbers
from rvg_tui.files.read.table import DataFile

_JSON_CELLS = {int, float, type(None)}


def table_from_npy(content: bytes) -> DataFile:
    stream = io.BytesIO(content)
    damaged = InputError("the NPY file is damaged or cut short; save it again", "file")
    try:
        with warnings.catch_warnings(action="ignore"):
            old = npy.read_magic(stream) == (1, 0)
            shape, by_column, dtype = (npy.read_array_header_1_0 if old else npy.read_array_header_2_0)(
                stream
            )
    except Exception:  # the header is Python source, and its parser fails in many ways
        raise damaged from None
    if dtype.kind not in "fiu":
        raise InputError(f"the NPY file must hold real numbers; it holds {quoted(dtype.name)}", "file")
    if len(shape) not in (1, 2):
        raise InputError(f"the NPY array must have 1 or 2 dimensions; it has {len(shape)}", "file")
    count = math.prod(shape)
    if count == 0:
        raise no_numbers()
    check_cells(count)
    if min(shape) < 0 or count * dtype.itemsize > len(content) - stream.tell():
        raise damaged
    flat = np.frombuffer(content, dtype, count, stream.tell())
    with np.errstate(all="ignore"):
        values = flat.reshape((int(shape[0]), -1), order="F" if by_column else "C").astype(np.float64)
    return _table(values)


def table_from_json(text: str, progress: Progress) -> DataFile:
    check_cells(text.count(","))
    try:
        document = json.loads(text, parse_int=float)
    except json.JSONDecodeError as error:
        raise InputError(
            f"the JSON is not valid at line {error.lineno}, column {error.colno}: {error.msg.lower()}", "file"
        ) from None
    except RecursionError:
        raise InputError("the JSON is nested too deeply to be a list of numbers", "file") from None
    if isinstance(document, dict) and isinstance(document.get("observations"), dict):
        _check_format(document)
        return _saved_table(document["observations"])
    items = _listed_values(document)
    if not items or items[0] == []:
        raise no_numbers()
    width = len(items[0]) if isinstance(items[0], list) else None
    for block in block_slices(len(items)):
        progress(block.start / len(items))
        for row, item in enumerate(items[block], block.start + 1):
            if not _fits(item, width):
                rule = "a number" if width is None else f"a list of numbers of length {width}"
                raise InputError(f"item {row} of the JSON list must be {rule}; got {_shown(item)}", "file")
    return _table(np.array(items, dtype=np.float64).reshape(len(items), -1))


def _listed_values(document: object) -> list:
    if isinstance(document, list):
        return document
    if isinstance(document, dict):
        _check_format(document)
        data = document.get("data")
        for values in (document.get("values"), data.get("values") if isinstance(data, dict) else data):
            if isinstance(values, list):
                return values
    raise InputError(
        'the JSON has no list of numbers under "values" or "data"; a saved report opens in the app instead',
        "file",
    )


def _check_format(document: dict) -> None:
    version = document.get("format")
    if isinstance(version, float) and version > limits.FORMAT:
        raise InputError(
            f"the file is in format {exact(version)}, from a newer rvg; upgrade rvg to read it", "file"
        )


def _saved_table(saved: dict) -> DataFile:
    """The values and counts that a saved result keeps."""
    parts = {"value": saved.get("values"), "count": saved.get("counts")}
    if not all(isinstance(part, list) and part for part in parts.values()) or (
        len(saved["values"]) != len(saved["counts"])
    ):
        raise InputError("the saved observations must have one count for each value", "file")
    columns = []
    for number, (name, part) in enumerate(parts.items(), 1):
        texts = np.array(
            [exact(item) if isinstance(item, float) else str(item) for item in part or []], object
        )
        cells = Cells(texts, np.arange(1, len(texts) + 1), "point", None)
        columns.append(Column(number, name, True, tuple(map(printable, texts[:PREVIEW_CELLS])), cells))
    return DataFile(columns)


def _fits(item: object, width: int | None) -> bool:
    if width is None:
        return type(item) in _JSON_CELLS
    return isinstance(item, list) and len(item) == width and _JSON_CELLS.issuperset(map(type, item))


def _shown(item: object) -> str:
    if isinstance(item, list):
        others = (cell for cell in item if type(cell) not in _JSON_CELLS)
        return "a list with other things in it" if any(True for _ in others) else f"one of length {len(item)}"
    return "an object" if isinstance(item, dict) else quoted(item)


def _table(values: Array) -> DataFile:
    check_columns(values.shape[1])
    shown = range(min(len(values), PREVIEW_CELLS))
    stored = map(StoredCells, values.T)
    return DataFile(
        [
            Column(number, "", True, tuple(map(cells.text, shown)), cells)
            for number, cells in enumerate(stored, 1)
        ]
    )
