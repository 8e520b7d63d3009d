"""The columns of an NPY or JSON file, which stores numbers as numbers."""

import io
import json
import math
import sys
import warnings

import numpy as np
from numpy.lib import format as npy

from rvg_tui.basics import limits
from rvg_tui.basics.arrays import Array, block_slices
from rvg_tui.basics.errors import InputError, quote
from rvg_tui.basics.formats import exact
from rvg_tui.basics.progress import Progress
from rvg_tui.files.read.cells.column_cells import ColumnCells, NameCells, NumericCells
from rvg_tui.files.read.cells.size_limits import check_cells, check_columns, no_numbers_error

_JSON_CELLS = {int, float, type(None)}

StoredColumns = list[tuple[str, ColumnCells]]  # each with its name


def columns_from_npy(content: bytes) -> StoredColumns:
    stream = io.BytesIO(content)
    damaged = InputError("the NPY file is damaged or cut short; save it again", "file")
    try:
        with warnings.catch_warnings(action="ignore"):
            old = npy.read_magic(stream) == (1, 0)
            read_header = npy.read_array_header_1_0 if old else npy.read_array_header_2_0
            shape, by_column, dtype = read_header(stream)
    except Exception:  # the header is Python source, and its parser fails in many ways
        raise damaged from None
    if dtype.kind not in "fiuU" or not dtype.itemsize:
        raise InputError(f"the NPY file must hold real numbers; it holds {quote(dtype.name)}", "file")
    if len(shape) not in (1, 2):
        raise InputError(f"the NPY array must have 1 or 2 dimensions; it has {len(shape)}", "file")
    count = math.prod(shape)
    if count == 0:
        raise no_numbers_error()
    check_cells(count)
    if min(shape) < 0 or count * dtype.itemsize > len(content) - stream.tell():
        raise damaged
    flat = np.frombuffer(content, dtype, count, stream.tell())
    if dtype.kind == "U":
        if flat.view(dtype.str[0] + "u4").max() > sys.maxunicode:
            raise damaged
        return [("", NameCells(flat.tolist()))]
    with np.errstate(all="ignore"):
        values = flat.reshape((int(shape[0]), -1), order="F" if by_column else "C").astype(np.float64)
    return _array_columns(values)


def columns_from_json(text: str, progress: Progress) -> StoredColumns:
    """`text` starts as a list or an object does."""
    check_cells(text.count(","))
    try:
        document = json.loads(text, parse_int=float)
    except json.JSONDecodeError as error:
        raise InputError(
            f"the JSON is not valid at line {error.lineno}, column {error.colno}: {error.msg.lower()}", "file"
        ) from None
    except RecursionError:
        raise InputError("the JSON is nested too deeply to be a list of numbers", "file") from None
    if isinstance(document, dict):
        _check_format(document)
        if isinstance(document.get("observations"), dict):
            return _saved_observations(document["observations"], document.get("names"))
    items = _json_values(document) if isinstance(document, dict) else document
    if not items or items[0] == []:
        raise no_numbers_error()
    if all(isinstance(item, str) for item in items):
        return [("", NameCells(items))]
    width = len(items[0]) if isinstance(items[0], list) else None
    for block in block_slices(len(items)):
        progress(block.start / len(items))
        for row, item in enumerate(items[block], block.start + 1):
            if not _fits(item, width):
                rule = "a number" if width is None else f"a list of numbers of length {width}"
                raise InputError(
                    f"item {row} of the JSON list must be {rule}; got {_describe_item(item)}", "file"
                )
    return _array_columns(np.array(items, dtype=np.float64).reshape(len(items), -1))


def _json_values(document: dict) -> list:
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


def _saved_observations(saved: dict, names: object) -> StoredColumns:
    """The values and counts that a saved result keeps."""
    values, counts = saved.get("values"), saved.get("counts")
    if not (isinstance(values, list) and isinstance(counts, list) and 0 < len(values) == len(counts)):
        raise InputError("the saved observations must have one count for each value", "file")

    def cells(items: list) -> ColumnCells:
        texts = [exact(item) if isinstance(item, float) else str(item) for item in items]
        return ColumnCells(np.array(texts, object), np.arange(1, len(texts) + 1), "point", None)

    if isinstance(names, list) and all(value in range(1, len(names) + 1) for value in values):
        labels = NameCells([str(names[int(value) - 1]) for value in values])
        return [("value", labels), ("count", cells(counts))]
    return [("value", cells(values)), ("count", cells(counts))]


def _fits(item: object, width: int | None) -> bool:
    if width is None:
        return type(item) in _JSON_CELLS
    return isinstance(item, list) and len(item) == width and _JSON_CELLS.issuperset(map(type, item))


def _describe_item(item: object) -> str:
    if isinstance(item, list):
        numbers = _JSON_CELLS.issuperset(map(type, item))
        return f"one of length {len(item)}" if numbers else "a list with other things in it"
    return "an object" if isinstance(item, dict) else quote(item)


def _array_columns(values: Array) -> StoredColumns:
    check_columns(values.shape[1])
    return [("", NumericCells(column)) for column in values.T]
