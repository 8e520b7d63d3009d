"""Refusing data with too many bytes, cells or columns, or with no numbers."""

from collections.abc import Iterable, Iterator
from string import ascii_letters

from rvg_tui.basics import limits
from rvg_tui.basics.errors import InputError

MOST_COLUMNS = 16_384  # as in Excel
# Each digit as 0 and each letter as a. An e may be part of a number.
_LETTERS = bytes(set(ascii_letters.encode()) - set(b"eE"))
_KINDS = bytes.maketrans(b"123456789\r" + _LETTERS, b"000000000\n" + b"a" * len(_LETTERS))
_OTHER_BYTES = bytes(set(range(256)) - set(b"0123456789\r\n" + _LETTERS))
_END = 2**14


def check_size(size: int, subject: str = "the data") -> None:
    if size > limits.FILE_BYTES:
        raise _too_much(f"{subject} is larger", f"{limits.FILE_BYTES / 2**20:g} MiB")


def check_values(count: int) -> None:
    if count > limits.DATA_VALUES:
        raise _too_much("the data has more", f"{limits.DATA_VALUES:,} values")


def within_line_limit(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """The same chunks, until too many lines have ended that hold digits and no words."""
    count, unfinished, is_text = 0, b"", None
    for chunk in chunks:
        if is_text is None:
            is_text = not chunk.lstrip().startswith((b"PK", b"\x93", b"\xd0", b"{", b"["))
        if is_text:
            kinds = unfinished + chunk.translate(_KINDS, _OTHER_BYTES)
            # Only the ends of a file hold headings and totals, and only the ends of a chunk are searched.
            ends = kinds if len(kinds) < 2 * _END else kinds[:_END] + b"\n" + kinds[-_END:]
            count += kinds.count(b"0\n") - sum(
                b"a" in line and line.endswith(b"0") for line in ends.split(b"\n")
            )
            unfinished = kinds[-1:]
            check_values(count)
        yield chunk
    check_values(count + (unfinished == b"0"))


def check_cells(count: int) -> None:
    if count > most_cells():
        raise _too_much("the data has more", f"{limits.REPORT_COORDINATES:,} cells")


def _too_much(problem: str, limit: str) -> InputError:
    return InputError(f"{problem} than the limit of {limit}; use a part of it", "file")


def most_cells() -> int:
    """A little over the limit, so that a header does not count against it."""
    return limits.REPORT_COORDINATES + limits.REPORT_COORDINATES // 1000


def check_columns(count: int) -> None:
    if count > MOST_COLUMNS:
        raise InputError(
            f"the data has {count:,} columns, over the limit of {MOST_COLUMNS:,}; put one value on each line",
            "file",
        )


def no_numbers_error() -> InputError:
    return InputError("the data holds no numbers", "file")
