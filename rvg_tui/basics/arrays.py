"""Array types and searches, and the block size that keeps NumPy's temporaries in the processor's cache."""

from collections.abc import Iterator
from typing import Any

from numpy.typing import NDArray

Array = NDArray[Any]

BLOCK = 16_384


def block_slices(length: int, block: int = BLOCK) -> Iterator[slice]:
    return (slice(start, min(start + block, length)) for start in range(0, length, block))


def first_true(holds: Array) -> int:
    """The index of the first True, or the length if there is none."""
    return int(holds.argmax()) if holds.any() else len(holds)


def last_true(holds: Array) -> int:
    """The index of the last True, or −1 if there is none."""
    return len(holds) - 1 - first_true(holds[::-1])
