"""Tausworthe's (1965) shift register: bit i is bit i − r XOR bit i − q.

The seed, written with q binary digits, gives the first q bits. Each state is the next `bits` bits of the
sequence, those of the seed included, read as a binary number.
"""

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.sources.polynomials import power_of_x
from rvg_tui.sources.recurrence import Modular

LONGEST_REGISTER = 64
MOST_BITS = 53


class Tausworthe(Modular):
    summary = "a shift register: bit i is bit i−r XOR bit i−q"

    def __init__(self, r: int, q: int, bits: int) -> None:
        self.r, self.q, self.bits, self.m = r, q, bits, 2**bits
        self.name = f"tausworthe(r={r}, q={q}, bits={bits})"
        self.seeds = range(1, 2**q)
        self.state_note = f"Each state is the next {bits} of the bits, read as a binary number."
        self.polynomial = 1 << q | 1 << (q - r) | 1

    def generate(self, state: int, wanted: int) -> tuple[Array, int]:
        states, register = self.next_states(state, max(wanted, 256))
        return self.to_uniforms(states), register

    def states(self, seed: int, count: int) -> list[str]:
        return [*map(str, self.next_states(self.first_state(seed), count)[0].tolist())]

    def state_at(self, seed: int, position: int) -> str:
        return self.states(self.after((position - 1) * self.bits, self.first_state(seed)), 1)[0]

    def after(self, steps: int, register: int) -> int:
        """The register some bits later. It is a sum of its next q values, as x^steps is of 1, x, x², …"""
        terms, total = power_of_x(steps, self.polynomial), 0
        for power in range(self.q):
            total ^= register if terms >> power & 1 else 0
            newest = (register >> (self.r - 1) ^ register >> (self.q - 1)) & 1
            register = (register << 1 | newest) % 2**self.q
        return total

    def next_states(self, register: int, count: int) -> tuple[Array, int]:
        """The states that start with this register's bits, and the register after them."""
        used = count * self.bits
        sequence = np.empty(used + self.q, np.uint8)
        sequence[: self.q] = [*map(int, f"{register:0{self.q}b}")]
        r, q, known = self.r, self.q, self.q
        while known < len(sequence):
            if known >= 2 * q:  # the rule also holds with r and q doubled, which gives more bits at once
                r, q = 2 * r, 2 * q
            end = min(known + r, len(sequence))
            sequence[known:end] = sequence[known - r : end - r] ^ sequence[known - q : end - q]
            known = end
        states = sequence[:used].reshape(count, self.bits) @ 2.0 ** np.arange(self.bits)[::-1]
        return states.astype(np.int64), int("".join(map(str, sequence[used:].tolist())), 2)
