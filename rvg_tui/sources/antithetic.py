"""Any source, with 1 − U in place of each U."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.sources.source import LARGEST_UNIFORM, Source, Stream


def mirror(u: Array, slack: float) -> Array:
    if slack:  # 1 − 0.7 is to be 0.3, and not the double after it
        return np.where(u.round(12) == u, (1 - u).round(12), 1 - u).clip(None, LARGEST_UNIFORM)
    return np.minimum(1 - u, LARGEST_UNIFORM)


class _AntitheticStream(Stream):
    def __init__(self, stream: Stream) -> None:
        super().__init__(stream.source_name)
        self._stream, self.slack = stream, stream.slack

    @property
    def remaining(self) -> float:  # type: ignore[override]
        return self._stream.remaining

    def _generate(self, wanted: int) -> Array:
        return mirror(self._stream.take(wanted), self.slack)


class Antithetic(Source):
    antithetic = True

    def __init__(self, plain: Source) -> None:
        self.plain = plain
        self.name, self.summary, self.seeds, self.given = plain.name, plain.summary, plain.seeds, plain.given
        self.warnings = plain.warnings

    def open(self, seed: int) -> Stream:
        return _AntitheticStream(self.plain.open(seed))

    def independent_streams(self, seed: int) -> Iterator[Stream]:
        return map(_AntitheticStream, self.plain.independent_streams(seed))

    def settings(self, seed: int) -> dict[str, Any]:
        return self.plain.settings(seed) | {"antithetic": True}

    def to_json(self, seed: int) -> dict[str, Any]:
        return self.plain.to_json(seed) | {"antithetic": True}

    def describe(self, seed: int) -> str:
        return f"{self.plain.describe(seed)}, antithetic"

    def notes(self, seed: int) -> list[str]:
        return self.plain.notes(seed)

    def read_seed(self, given: object) -> int:
        return self.plain.read_seed(given)
