"""NumPy's PCG64 (O'Neill 2014), as the modern generator to compare the others with."""

from collections.abc import Iterator
from itertools import count

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.sources.recurrence import Recurrence
from rvg_tui.sources.source import Stream

PERIOD = 2**128


class Pcg64(Recurrence):
    name = "pcg64"
    summary = "NumPy's default bit generator"
    seeds = range(2**128)
    state_note = "The states are in hexadecimal."
    full_period = PERIOD, "Its state is a 128-bit congruential generator that meets Hull–Dobell."

    def first_state(self, seed: int) -> "np.random.PCG64":
        return np.random.PCG64(seed)

    def generate(self, state: "np.random.PCG64", wanted: int) -> tuple[Array, "np.random.PCG64"]:
        top_53_bits = (state.random_raw(wanted) >> 11).view(np.int64)
        return np.maximum(top_53_bits * 2.0**-53, 2.0**-54), state

    def independent_streams(self, seed: int) -> Iterator[Stream]:
        first = np.random.PCG64(seed)
        return (Stream(self, first.jumped(run)) for run in count())

    def states(self, seed: int, count: int) -> list[str]:
        bits = np.random.PCG64(seed)
        return [_state_after(1, bits) for _ in range(count)]

    def state_at(self, seed: int, position: int) -> str:
        return _state_after(position % PERIOD, np.random.PCG64(seed))


def _state_after(steps: int, bits: "np.random.PCG64") -> str:
    return f"{bits.advance(steps).state['state']['state']:032x}"
