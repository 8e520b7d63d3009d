"""R's default generator: the Mersenne Twister (Matsumoto and Nishimura 1998), started as `set.seed` does."""

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.sources.congruential import Congruential
from rvg_tui.sources.recurrence import Recurrence

_WORDS = 624
_SCRAMBLER = Congruential(69069, 1, 2**32)
# R discards 50 of the scrambler's values, and overwrites the next with its place in the words.
_SKIPPED = 51
_IN_PLACE_OF_ZERO = 0.5 / (2**32 - 1)


class RMersenne(Recurrence):
    name = "r-mersenne"
    summary = "R's default, the Mersenne Twister: runif after set.seed"
    seeds = range(1 - 2**31, 2**31)
    furthest = 10**8  # it is stepped to, since NumPy's twister jumps by 2^128 only
    state_note = f"The whole state is {_WORDS} words. Each row has the 32-bit word that comes out."
    full_period = (
        2**19937 - 1,
        "Its 19,937 bits of state take every value but 0. That count is the Mersenne prime of its name.",
    )

    def first_state(self, seed: int) -> "np.random.MT19937":
        words = _SCRAMBLER.next_states(_SCRAMBLER.after(_SKIPPED, seed), _WORDS).astype(np.uint32)
        bits = np.random.MT19937(0)
        bits.state = {"bit_generator": "MT19937", "state": {"key": words, "pos": _WORDS}}
        return bits

    def generate(self, state: "np.random.MT19937", wanted: int) -> tuple[Array, "np.random.MT19937"]:
        return np.maximum(state.random_raw(wanted).view(np.int64) * 2.0**-32, _IN_PLACE_OF_ZERO), state

    def states(self, seed: int, count: int) -> list[str]:
        return [*map(str, self.first_state(seed).random_raw(count).tolist())]

    def state_at(self, seed: int, position: int) -> str:
        bits = self.first_state(seed)
        bits.random_raw(position - 1, output=False)
        return str(bits.random_raw())
