"""The base classes of uniform generators and of their streams."""

import math
import random
from abc import ABC, abstractmethod
from collections.abc import Iterator
from itertools import repeat
from typing import Any

import numpy as np

from rvg_tui.basics.arrays import BLOCK, Array
from rvg_tui.basics.errors import InputError, quote
from rvg_tui.basics.numbers import read_whole, whole_rule

LARGEST_UNIFORM = 1 - 2**-53


class Stream(ABC):
    """A sequence of uniforms strictly inside (0, 1), the same however it is cut into takes."""

    # How many are left. Only given uniforms run out.
    remaining: float = math.inf
    # How far a result may be off a boundary, as a fraction of it, and yet be on it in the decimals as typed.
    slack: float = 0
    # How many it may be asked to generate at once.
    most = BLOCK

    def __init__(self, source_name: str) -> None:
        self.source_name = source_name
        self._spare: Array = np.empty(0)

    @abstractmethod
    def _generate(self, wanted: int) -> Array:
        """The next uniforms: about `wanted`, as suits the generator, and at least one."""

    def take(self, count: int) -> Array:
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
            self._spare = self._generate(min(count, self.most))
        piece, self._spare = self._spare[:count], self._spare[count:]
        return piece


class Source(ABC):
    name: str
    summary: str
    seeds: range
    # The user's own uniforms, for a source that has no others.
    given: Array | None = None
    warnings: tuple[str, ...] = ()  # from reading them; `notes` holds these too
    antithetic = False

    @abstractmethod
    def open(self, seed: int) -> Stream: ...

    def independent_streams(self, seed: int) -> Iterator[Stream]:
        """Streams for repeated runs, the first being the seed's own.

        Without substreams, each run carries on from where the last one stopped.
        """
        return repeat(self.open(seed))

    def settings(self, seed: int) -> dict[str, Any]:
        """The options that make this stream again."""
        return {"seed": seed, "source": self.name}

    def to_json(self, seed: int) -> dict[str, Any]:
        return self.settings(seed)

    def describe(self, seed: int) -> str:
        return f"source {self.name}, seed {seed}"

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
            rule = whole_rule(low, high)
            raise InputError(
                f"seed must be {rule} for source {self.name}; got {quote(given)}", "seed"
            ) from None
