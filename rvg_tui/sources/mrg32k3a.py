"""MRG32k3a: L'Ecuyer (1999), "Good parameters and implementations for combined multiple
recursive random number generators", with the streams of L'Ecuyer, Simard, Chen and Kelton (2002).

Each of the two components is linear: its state after i steps is Aⁱ times its state now. So a
row of outputs is a fixed table times the state, and many rows at once are a matrix product.
"""

from collections.abc import Iterator
from functools import cache

import numpy as np

from rvg_tui.basics.arrays import BLOCK, Array
from rvg_tui.sources.recurrence import Recurrence
from rvg_tui.sources.source import Stream

M1, M2 = 4294967087, 4294944443
PERIOD = (M1**3 - 1) * (M2**3 - 1) // 2
STREAM_GAP, SUBSTREAM_GAP = 2**127, 2**76

# Arrays hold both components, on the axis before the matrices. A state is a column, oldest first.
_MODULI = np.array([M1, M2], dtype=np.uint64).reshape(2, 1, 1)
_ONE_STEP = np.array(
    [
        [[0, 1, 0], [0, 0, 1], [M1 - 810728, 1403580, 0]],
        [[0, 1, 0], [0, 0, 1], [M2 - 1370589, 0, 527612]],
    ],
    dtype=np.uint64,
)
_IDENTITY = np.array([np.eye(3)] * 2, dtype=np.uint64)
_FIRST_STATE = np.full((2, 3, 1), 12345, dtype=np.uint64)
_ROW = 512
# BLAS starts threads of its own for a product of more rows than this, and they cost more than they save.
_ROWS_IN_A_PRODUCT = 32


def _multiply(left: Array, right: Array) -> Array:
    """The matrix product modulo M1 and M2. Each term fits 64 bits, so it is reduced before adding."""
    terms = left[..., :, :, None] * right[..., None, :, :] % _MODULI[..., None]
    return (terms[..., 0, :] + terms[..., 1, :] + terms[..., 2, :]) % _MODULI


@cache
def _jump_matrix(steps: int) -> Array:
    """A to the power `steps`, for a power of two."""
    return _ONE_STEP if steps == 1 else _multiply(_jump_matrix(steps // 2), _jump_matrix(steps // 2))


def _powers(stride: int, count: int) -> Array:
    """A to the powers 0, stride, 2·stride, …, found by doubling."""
    powers = _IDENTITY[None]
    while len(powers) < count:
        powers = np.concatenate([powers, _multiply(powers, _jump_matrix(stride * len(powers)))])
    return powers[:count]


@cache
def _row_jumps(bits: int) -> Array:
    """The jumps to the starts of the first 2^bits rows."""
    return _powers(_ROW, 2**bits)


@cache
def _tables() -> tuple[Array, Array]:
    """Two tables that turn a split state into a row of outputs.

    With y1 and y2 the components before their reduction, the tables give (y2 + ½)/M2 and
    y1 − y2 − ½. The halves keep a quotient clear of a whole number, where rounding could tip it.
    """
    newest = _multiply(_powers(1, _ROW), _ONE_STEP)[:, :, 2:, :]
    for_high_half = newest * np.uint64(2**16) % _MODULI
    # Centred on zero, six products of 31 by 16 bits add up exactly in a float64.
    y = np.concatenate([for_high_half, newest], axis=-1).astype(float)
    y -= _MODULI * (y > _MODULI / 2)
    y1, y2, half = y[:, 0, 0].T, y[:, 1, 0].T, np.full((1, _ROW), 0.5)
    return np.vstack([y2, half]) / M2, np.vstack([y1, -y2, -half])


class Mrg32k3a(Recurrence):
    name = "mrg32k3a"
    summary = "L'Ecuyer's combined generator; the seed is a stream number"
    seeds = range(2**63)
    most = 16 * BLOCK
    state_note = "Each row has the newest value of the two components."
    full_period = (
        PERIOD,
        "Each component has the longest period possible, m³ − 1, and the two share only the factor 2.",
    )

    def first_state(self, seed: int) -> Array:
        return _after(seed * STREAM_GAP, _FIRST_STATE)

    def generate(self, state: Array, wanted: int) -> tuple[Array, Array]:
        quotient_table, difference_table = _tables()
        rows = -(-wanted // _ROW)
        stacked = min(rows, _ROWS_IN_A_PRODUCT)
        rows -= rows % stacked
        states = _multiply(_row_jumps(rows.bit_length())[: rows + 1], state)
        split = np.ones((rows // stacked, stacked, 13))
        split[..., :12] = np.concatenate(np.divmod(states[:-1], 2**16), axis=2).reshape(-1, stacked, 12)

        wraps = split[..., 6:] @ quotient_table
        np.floor(wraps, out=wraps)
        wraps *= M2
        z = split @ difference_table
        z += wraps  # y1 − x2 − ½, as x2 = y2 − M2·⌊y2/M2⌋
        np.multiply(z, 1 / M1, out=wraps)
        np.floor(wraps, out=wraps)
        wraps *= M1
        z -= wraps
        z += 0.5  # (x1 − x2) mod M1, with M1 in place of 0
        z *= 1 / (M1 + 1)
        return z.ravel(), states[-1]

    def independent_streams(self, seed: int) -> Iterator[Stream]:
        state = self.first_state(seed)
        while True:
            yield Stream(self, state)
            state = _multiply(_jump_matrix(SUBSTREAM_GAP), state)

    def states(self, seed: int, count: int) -> list[str]:
        states = _multiply(_powers(1, count + 1)[1:], self.first_state(seed))
        return [f"{x1}, {x2}" for x1, x2 in states[:, :, 2, 0]]

    def state_at(self, seed: int, position: int) -> str:
        return ", ".join(map(str, _after(position, self.first_state(seed))[:, 2, 0]))


def _after(steps: int, state: Array) -> Array:
    for bit in range(steps.bit_length()):
        if steps >> bit & 1:
            state = _multiply(_jump_matrix(1 << bit), state)
    return state
