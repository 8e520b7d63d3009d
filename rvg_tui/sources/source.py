"""The base class of uniform generators, and the stream that reads one."""

import math
import random
from abc import ABC, abstractmethod
from collections.abc import Iterator
from copy import copy
from itertools import repeat
from typing import Any, Self

import numpy as np

from rvg_tui.basics.arrays import BLOCK, Array
from rvg_tui.basics.errors import InputError, refusal
from rvg_tui.basics.numbers import read_whole, whole_rule

LARGEST_UNIFORM = 1 - 2**-53


class Stream:
    """A source's uniforms from `state` on: strictly inside (0, 1), and the same however they are taken."""

    def __init__(self, source: "Source", state: Any) -> None:
        self.source, self.slack, self._state = source, source.slack, state
        # How many are left. Only given uniforms run out.
        self.remaining = math.inf if source.given is None else len(source.given)
        self._spare: Array = np.empty(0)

    def take(self, count: int) -> Array:
        self.remaining = max(self.remaining - count, 0)
        piece = self._take_up_to(count)
        if len(piece) == count:
            return piece
        taken, filled = np.empty(count), len(piece)
        taken[:filled] = piece
        while filled < count:
            piece = self._take_up_to(count - filled)
            taken[filled : filled + len(piece)] = piece
            filled += len(piece)
        return taken

    def _take_up_to(self, count: int) -> Array:
        if count and not len(self._spare):
            uniforms, self._state = self.source.generate(self._state, min(count, self.source.most))
            self._spare = mirror(uniforms, self.slack) if self.source.antithetic else uniforms
        piece, self._spare = self._spare[:count], self._spare[count:]
        return piece


class Source(ABC):
    name: str
    summary: str
    seeds: range
    # The user's own uniforms, for a source that has no others.
    given: Array | None = None
    warnings: tuple[str, ...] = ()  # from reading them; `notes` holds these too
    # Whether its streams give 1 − U in place of each U.
    antithetic = False
    # How far a result may be off a boundary, as a fraction of it, and yet be on it in the decimals as typed.
    slack: float = 0
    # How many uniforms it may be asked to generate at once.
    most = BLOCK

    @abstractmethod
    def first_state(self, seed: int) -> Any: ...

    @abstractmethod
    def generate(self, state: Any, wanted: int) -> tuple[Array, Any]:
        """The next uniforms, at least one and about `wanted`, and the state after them."""

    def open(self, seed: int) -> Stream:
        return Stream(self, self.first_state(seed))

    def as_antithetic(self) -> Self:
        mirrored = copy(self)
        mirrored.antithetic = True
        return mirrored

    def independent_streams(self, seed: int) -> Iterator[Stream]:
        """Streams for repeated runs, the first being the seed's own.

        Without substreams, each run carries on from where the last one stopped.
        """
        return repeat(self.open(seed))

    def settings(self, seed: int) -> dict[str, Any]:
        """The options that make this stream again."""
        return self._with_antithetic({"seed": seed, "source": self.name})

    def to_json(self, seed: int) -> dict[str, Any]:
        return self.settings(seed)

    def describe(self, seed: int) -> str:
        return f"source {self.name}, seed {seed}" + ", antithetic" * self.antithetic

    def notes(self, seed: int) -> list[str]:
        """What a user should know of this start: a seed that was reduced, or a collapse ahead."""
        return []

    def read_seed(self, given: object) -> int:
        """The given seed once checked, or a fresh one for `None`."""
        low, high = self.seeds[0], self.seeds[-1]
        if given is None:
            return random.SystemRandom().randint(max(low, 0), min(high, 999_999_999))
        try:
            return read_whole(given, "seed", low, high)
        except InputError:
            raise refusal("seed", f"{whole_rule(low, high)} for source {self.name}", given) from None

    def _with_antithetic(self, settings: dict[str, Any]) -> dict[str, Any]:
        return settings | {"antithetic": True} if self.antithetic else settings


def mirror(u: Array, slack: float) -> Array:
    if slack:  # 1 − 0.7 is to be 0.3, and not the double after it
        return np.where(u.round(12) == u, (1 - u).round(12), 1 - u).clip(None, LARGEST_UNIFORM)
    return np.minimum(1 - u, LARGEST_UNIFORM)
