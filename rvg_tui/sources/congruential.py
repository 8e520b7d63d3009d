"""Linear congruential generators: x ← (a·x + c) mod m.

After i steps the state is (Aᵢ·x + Cᵢ) mod m, so tables of Aᵢ and Cᵢ give a block at a time.
"""

from functools import cached_property

import numpy as np

from rvg_tui.basics.arrays import BLOCK, Array
from rvg_tui.sources.recurrence import Modular, Recurrence
from rvg_tui.sources.source import LARGEST_UNIFORM


class Congruential(Modular):
    steps_per_uniform = 1

    def __init__(self, a: int, c: int, m: int, name: str = "", summary: str = "") -> None:
        self.a, self.c, self.m = a, c, m
        self.name = name or f"lcg(a={a}, c={c}, m={m})"
        self.summary = summary or "a congruential generator with your own constants"
        self.seeds = range(0 if c else 1, m)
        self._wraps = m & (m - 1) == 0

    def generate(self, state: int, wanted: int) -> tuple[Array, int]:
        states = self.next_states(state, min(wanted * self.steps_per_uniform, BLOCK))
        return self.to_uniforms(states), int(states[-1])

    def states(self, seed: int, count: int) -> list[str]:
        return self._state_texts(self.first_state(seed), count)

    def state_at(self, seed: int, position: int) -> str:
        before = self.after((position - 1) * self.steps_per_uniform, self.first_state(seed))
        return self._state_texts(before, 1)[0]

    def _state_texts(self, state: int, count: int) -> list[str]:
        stride = self.steps_per_uniform
        states = [str(state := (self.a * state + self.c) % self.m) for _ in range(count * stride)]
        return [", ".join(states[start : start + stride]) for start in range(0, len(states), stride)]

    def after(self, steps: int, state: int) -> int:
        a, c = self.jump_constants(steps)
        return (a * state + c) % self.m

    def jump_constants(self, steps: int) -> tuple[int, int]:
        """The multiplier and increment of `steps` steps taken as one."""
        a, c, total_a, total_c = self.a, self.c, 1, 0
        while steps:
            if steps & 1:
                total_a, total_c = a * total_a % self.m, (a * total_c + c) % self.m
            a, c, steps = a * a % self.m, (a * c + c) % self.m, steps >> 1
        return total_a, total_c

    def next_states(self, state: int, count: int) -> Array:
        multipliers, increments = self._tables
        return self._reduce(multipliers[:count] * state + increments[:count])

    def to_uniforms(self, states: Array) -> Array:
        uniforms = (states / (self.m if states.dtype == object else float(self.m))).astype(float, copy=False)
        # Past 53 bits, the largest x/m would round to 1.
        return np.clip(uniforms, self.half_step, LARGEST_UNIFORM, out=uniforms)

    @cached_property
    def _tables(self) -> tuple[Array, Array]:
        # 64-bit words serve when products fit them, or when overflow is itself a reduction.
        word = np.uint64 if self._wraps or self.m <= 2**32 else object
        multipliers, increments = np.array([self.a], dtype=word), np.array([self.c], dtype=word)
        while len(multipliers) < BLOCK:
            a, c = self.jump_constants(len(multipliers))
            multipliers = np.concatenate([multipliers, self._reduce(multipliers * a)])
            increments = np.concatenate([increments, self._reduce(increments * a + c)])
        return multipliers, increments

    def _reduce(self, values: Array) -> Array:
        if self._wraps:
            return values & (self.m - 1)
        return values - values // self.m * self.m  # NumPy divides faster than it takes remainders


class Java(Congruential):
    """`java.util.Random.nextDouble`: the top 26 bits of one state, then the top 27 of the next."""

    steps_per_uniform = 2
    state_note = "Each row has the two states that make one uniform."

    def __init__(self) -> None:
        super().__init__(25214903917, 11, 2**48, "java", "java.util.Random: 48 bits, two steps per uniform")
        self.seeds = range(-(2**63), 2**63)

    def first_state(self, seed: int) -> int:
        return (seed ^ self.a) % self.m

    # Java scrambles its seed where others reduce it, and its uniform is not x/m.
    read_seed, fractions, notes_on = Recurrence.read_seed, Recurrence.fractions, Recurrence.notes_on

    def to_uniforms(self, states: Array) -> Array:
        bits = (states[0::2] >> 22 << 27) + (states[1::2] >> 21)
        return np.maximum(bits * 2.0**-53, 2.0**-54)
