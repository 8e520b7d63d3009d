"""Refusing data with too many bytes, cells or columns, or with no numbers."""

from rvg_tui.basics import limits
from rvg_tui.basics.errors import InputError

MOST_COLUMNS = 16_384  # as in Excel


def check_size(size: int, subject: str = "the data") -> None:
    if size > limits.FILE_BYTES:
        raise InputError(
            f"{subject} is larger than the limit of {limits.FILE_BYTES / 2**20:g} MiB; use a part of it",
            "file",
        )


def check_cells(count: int) -> None:
    if count > most_cells():
        raise InputError(
            f"the data has more than the limit of {limits.REPORT_COORDINATES:,} cells; use a part of it",
            "file",
        )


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
