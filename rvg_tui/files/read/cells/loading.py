"""The bytes of a file, a pipe or standard input, never more than the size limit."""

import os
import select
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PureWindowsPath
from typing import BinaryIO

from rvg_tui.basics import limits
from rvg_tui.basics.errors import FileError, InputError, printable, quote
from rvg_tui.basics.progress import Progress
from rvg_tui.files.read.cells.size_limits import check_size, within_line_limit

_CHUNK = 2**22
_SECONDS_FOR_A_WRITER = 2
# The open lesson's folder. It holds for every thread, so that no way to a file is left out.
_confined_to: str | None = None


def set_reading_folder(folder: str | None) -> None:
    """From here on, paths start from this folder and may not leave it. `None` lifts that."""
    global _confined_to
    _confined_to = folder


@contextmanager
def confine_reading(folder: str) -> Iterator[None]:
    before = _confined_to
    set_reading_folder(folder)
    try:
        yield
    finally:
        set_reading_folder(before)


def find_file(path: str) -> str | None:
    """The ordinary file that a path names, if there is one and it may be read."""
    if not (folder := _confined_to):
        return file if os.path.isfile(file := os.path.expanduser(path)) else None
    if path == "-" or "\0" in path or path.startswith("~") or PureWindowsPath(path).anchor:
        return None
    file = os.path.realpath(os.path.join(folder, path))
    return file if Path(file).is_relative_to(os.path.realpath(folder)) and os.path.isfile(file) else None


def load(path: str, progress: Progress) -> bytes:
    if _confined_to:
        if not (found := find_file(path)):  # in the same words whether or not anything is there
            rule = "a lesson reads only ordinary files in its own folder or below, by a path from there"
            raise InputError(f"{rule}; {quote(path)} is not one", "file")
        path = found
    file = os.path.expanduser(path)
    if path != "-" and os.path.isfile(file) and os.path.getsize(file) > 2 * limits.DATA_VALUES:
        for _ in within_line_limit(_chunks(path)):  # a first pass keeps nothing, so a refusal costs no memory
            progress(0)
    chunks, size = [], 0
    for chunk in _chunks(path) if os.path.isfile(file) else within_line_limit(_chunks(path)):
        size += len(chunk)
        check_size(size)
        chunks.append(chunk)
        progress(size / limits.FILE_BYTES)
    return b"".join(chunks)


def _chunks(path: str) -> Iterator[bytes]:
    """A generator, so that what the caller's listener raises is not taken for a failed read."""
    if not path.strip():
        raise InputError("no file is named; give the path of a data file", "file")
    try:
        if path == "-":
            yield from _read_chunks(_standard_input())
            return
        with open(os.path.expanduser(path), "rb", opener=_open_without_waiting) as stream:
            check_size(os.fstat(stream.fileno()).st_size)
            yield from _read_chunks(stream)
    except InputError:
        raise
    except (OSError, ValueError) as error:
        name = "standard input" if path == "-" else f"'{printable(path)}'"
        raise FileError(f"cannot read {name}: {_reason(path, error)}") from None


def _standard_input() -> BinaryIO:
    if sys.stdin is None:
        raise OSError("it is closed")
    return sys.stdin.buffer


def _read_chunks(stream: BinaryIO) -> Iterator[bytes]:
    if stream.isatty():
        raise OSError("it is a terminal; pipe the numbers in or name a file")
    while chunk := stream.read(_CHUNK):
        yield chunk


def _open_without_waiting(path: str, flags: int) -> int:
    """A plain open would wait for ever on a named pipe that nobody writes to."""
    if sys.platform == "win32":
        return os.open(path, flags)
    descriptor = os.open(path, flags | os.O_NONBLOCK | os.O_NOCTTY)
    if stat.S_ISFIFO(os.fstat(descriptor).st_mode):
        select.select([descriptor], [], [], _SECONDS_FOR_A_WRITER)
    os.set_blocking(descriptor, True)
    return descriptor


def _reason(path: str, error: Exception) -> str:
    if isinstance(error, FileNotFoundError):
        return "there is no such file"
    if path != "-" and isinstance(error, OSError) and os.path.isdir(os.path.expanduser(path)):
        return "it is a folder; name a file in it"
    reason = getattr(error, "strerror", None) or str(error)
    return printable(reason[:1].lower() + reason[1:])
