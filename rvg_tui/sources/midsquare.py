"""Von Neumann's middle-square method: square the state, and keep the middle digits."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.formats import plural
from rvg_tui.sources.recurrence import Modular
from rvg_tui.sources.source import Stream

# Every seed's path is walked to its first repeat, which at this many digits takes under a second.
MOST_DIGITS = 10


class Path(NamedTuple):
    """The seed and the states after it, up to the first repeat. The cycle is all from `entry` on."""

    states: Array
    entry: int

    @property
    def period(self) -> int:
        return len(self.states) - self.entry

    def at(self, positions: Array) -> Array:
        looped = self.entry + (positions - self.entry) % self.period
        return self.states[np.minimum(positions, looped).astype(np.intp)]

    @property
    def collapse(self) -> str:
        when = f"after {plural(self.entry, 'step')}" if self.entry else "at once"
        if self.period == 1:
            return f"collapses {when} to {self.states[-1]}, and stays there"
        return f"collapses {when} into a cycle of {self.period:,} states"


class Midsquare(Modular):
    summary = "a bad example: von Neumann's middle digits of the square"

    def __init__(self, digits: int) -> None:
        self.digits, self.m = digits, 10**digits
        self.name = f"midsquare(digits={digits})"
        self.seeds = range(1, self.m)

    def path(self, seed: int) -> Path:
        return _walk(self.first_state(seed), self.digits)

    def open(self, seed: int) -> Stream:
        return Stream(self, (self.path(seed), 0))

    def generate(self, state: tuple[Path, int], wanted: int) -> tuple[Array, tuple[Path, int]]:
        path, made = state
        return self.to_uniforms(path.at(made + 1 + np.arange(wanted))), (path, made + wanted)

    def states(self, seed: int, count: int) -> list[str]:
        return [*map(str, self.path(seed).at(np.arange(1, count + 1)).tolist())]

    def state_at(self, seed: int, position: int) -> str:
        return str(self.path(seed).at(np.array([position], dtype=object))[0])

    def notes(self, seed: int) -> list[str]:
        return [*super().notes(seed), f"From this seed, midsquare {self.path(seed).collapse}."]


@lru_cache(maxsize=4)
def _walk(state: int, digits: int) -> Path:
    dropped, m = 10 ** (digits // 2), 10**digits
    places: dict[int, int] = {}
    while state not in places:
        places[state] = len(places)
        state = state * state // dropped % m
    return Path(np.array(list(places)), places[state])
