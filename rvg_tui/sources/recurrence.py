"""Generators defined by a recurrence, whose states can be listed and jumped to."""

from abc import abstractmethod

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError, quote
from rvg_tui.basics.formats import exact
from rvg_tui.basics.numbers import read_whole
from rvg_tui.sources.source import Source

LARGEST_SEED = 2**128
FURTHEST_JUMP = 10**40


class Recurrence(Source):
    # The last state that `state_at` can reach.
    furthest = FURTHEST_JUMP
    # What `states` lists, where that is not plainly the whole state.
    state_note = ""
    # Its length and the reason, where no seed or constant can shorten it.
    full_period: tuple[int, str] | None = None

    @abstractmethod
    def states(self, seed: int, count: int) -> list[str]:
        """The state behind each of the first uniforms, as text."""

    @abstractmethod
    def state_at(self, seed: int, position: int) -> str:
        """The state that `states` would list in this place, counting from 1."""

    def fractions(self, states: list[str]) -> list[float] | None:
        """The textbook's x/m for each state, where a uniform is that."""
        return None

    def notes_on(self, uniforms: Array) -> list[str]:
        """Where some of its uniforms are not the textbook's."""
        return []


class Modular(Recurrence):
    """A generator whose states are whole numbers x below `m`, and whose uniforms are x/m.

    A seed past the end of `seeds` is reduced, and stays as typed wherever it is reported.
    """

    m: int

    @property
    def half_step(self) -> float:
        """What the samplers take for state 0, since ln 0 is undefined."""
        return 0.5 / self.m

    @property
    def zero_note(self) -> str:
        return (
            f"State 0 has x/m = 0, but a uniform is never 0 here: samplers take half a step, "
            f"{exact(self.half_step)}, in its place."
        )

    def to_uniforms(self, states: Array) -> Array:
        return np.maximum(states / self.m, self.half_step)

    def notes_on(self, uniforms: Array) -> list[str]:
        return [self.zero_note] if uniforms.min() < 1.5 * self.half_step else []

    def fractions(self, states: list[str]) -> list[float] | None:
        return [int(state) / self.m for state in states]

    def first_state(self, seed: int) -> int:
        return seed % self.seeds.stop

    def read_seed(self, given: object) -> int:
        try:
            seed = read_whole(given, "seed", self.seeds.stop, LARGEST_SEED)
        except InputError:
            return super().read_seed(given)
        if seed % self.seeds.stop not in self.seeds:
            problem = f"seed must not be a multiple of {self.seeds.stop:,} for source {self.name}"
            raise InputError(f"{problem}, which never leaves state 0; got {quote(given)}", "seed")
        return seed

    def notes(self, seed: int) -> list[str]:
        if seed in self.seeds:
            return []
        return [f"Seed {seed} is reduced to {seed} mod {self.seeds.stop} = {self.first_state(seed)}."]
