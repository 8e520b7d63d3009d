"""Writing files, so that a failure at any point leaves the old file whole."""

import json
import os
import shutil
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import chain
from typing import Any, BinaryIO

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import FileError, either, quote, refusal
from rvg_tui.files.csv_names import csv_cell

VARIATE_FORMATS = ("csv", "json", "npy", "txt")
FIGURE_FORMATS = ("png", "pdf")


def format_of(path: str, formats: Sequence[str]) -> str:
    """The format that a file's ending asks for. A name without an ending gets the first."""
    ending = os.path.splitext(path)[1].lower().removeprefix(".")
    if not path.strip() or (ending and ending not in formats):
        raise refusal("output", f"a file name ending in {either(f'.{each}' for each in formats)}", path)
    return ending or formats[0]


def _failure(path: str, error: OSError) -> FileError:
    missing = isinstance(error, FileNotFoundError | NotADirectoryError)
    reason = "its folder does not exist" if missing else str(error.strerror or error).lower()
    return FileError(f"cannot write {quote(path, 200)}: {reason}")


@contextmanager
def open_replacement(path: str) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` only once it is complete."""
    try:
        if "\0" in path:
            raise OSError("a name cannot hold a null character")
        expanded = os.path.expanduser(path)
        if os.path.basename(expanded) in ("", ".", "..") or os.path.isdir(expanded):
            raise OSError("it names a folder, not a file")
        if os.path.exists(expanded) and not os.path.isfile(expanded):
            with open(expanded, "wb") as device:  # a pipe or a device cannot be replaced
                yield device
            return
        target = os.path.realpath(expanded)
        if os.path.exists(target) and not os.access(target, os.W_OK):
            raise OSError("it is read-only")
        draft = os.path.join(os.path.dirname(target), f".rvg-{os.urandom(6).hex()}.tmp")
        try:
            with open(draft, "xb") as file:
                yield file
                file.flush()
                os.fsync(file.fileno())
            if os.path.exists(target):
                shutil.copymode(target, draft)
            os.replace(draft, target)
        finally:
            with suppress(FileNotFoundError):
                os.remove(draft)
    except OSError as error:
        raise _failure(path, error) from None


def save_text(path: str, text: str) -> None:
    with open_replacement(path) as file:
        file.write(text.encode(errors="backslashreplace"))


def values_as_names(block: Array, names: Sequence[str]) -> Array:
    """The names that the values 0, 1, 2, … stand for, or the numbers themselves where there are none."""
    return np.array(names).take(block) if names else block


def lines_of(block: Array, names: Sequence[str] = ()) -> str:
    """One value a line, or one comma-separated vector, each number reading back to the same double."""
    rows = block.tolist()
    if names:
        return "\n".join([*map(names.__getitem__, rows), ""])
    return "\n".join(
        [*(map(repr, rows) if block.ndim == 1 else (",".join(map(repr, row)) for row in rows)), ""]
    )


def save_variates(
    path: str, blocks: Iterable[Array], size: int, heading: dict[str, Any], names: Sequence[str] = ()
) -> None:
    """Write `size` values a block at a time. `heading` holds the keys that JSON puts before them."""
    form = format_of(path, VARIATE_FORMATS)
    rest = (block for block in blocks if len(block))
    if form in ("npy", "json"):
        rest = (values_as_names(block, names) for block in rest)
    with open_replacement(path) as file:
        first = next(rest, np.empty(0))
        if form == "npy":
            header = {"descr": first.dtype.str, "fortran_order": False, "shape": (size, *first.shape[1:])}
            np.lib.format.write_array_header_1_0(file, header)
            file.writelines(block.tobytes() for block in chain([first], rest))
        elif form == "json":
            file.write(json.dumps(heading | {"values": first.tolist()})[:-2].encode())
            file.writelines(b", " + json.dumps(block.tolist())[1:-1].encode() for block in rest)
            file.write(b"]}\n")
        else:
            if form == "csv":
                columns = ["x"] if first.ndim == 1 else [f"x{index + 1}" for index in range(first.shape[1])]
                file.write(",".join(columns).encode() + b"\n")
                names = list(map(csv_cell, names))
            file.writelines(lines_of(block, names).encode() for block in chain([first], rest))
