"""The user's own uniforms, standing in for a generator."""

from collections.abc import Iterator, Sequence
from typing import Any

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError, quote
from rvg_tui.basics.formats import exact, plural
from rvg_tui.sources.source import Source, Stream


class GivenUniforms(Source):
    """`file` is where they were read from, if anywhere, and `warnings` and `notes` say how."""

    name = "given"
    summary = "your own uniforms, in the order given"
    seeds = range(1)
    slack = 1e-14
    given: Array

    def __init__(
        self,
        values: Array,
        file: str | None = None,
        warnings: tuple[str, ...] = (),
        notes: Sequence[str] = (),
    ) -> None:
        self.given, self._file, self.warnings, self._notes = values, file, warnings, notes

    def notes(self, seed: int) -> list[str]:
        return [*self.warnings, *self._notes]

    def first_state(self, seed: int) -> int:
        """A state is the number of uniforms that have been used."""
        return 0

    def generate(self, state: int, wanted: int) -> tuple[Array, int]:
        if state >= len(self.given):
            raise InputError(f"the {plural(len(self.given), 'uniform')} that you gave ran out", "uniforms")
        return self.given[state : state + wanted].copy(), state + wanted

    def independent_streams(self, seed: int) -> Iterator[Stream]:
        raise InputError("repeated runs need a generator; got given uniforms", "uniforms")

    def settings(self, seed: int) -> dict[str, Any]:
        return self._with_antithetic({"uniforms": self._file or ",".join(map(exact, self.given.tolist()))})

    def to_json(self, seed: int) -> dict[str, Any]:
        return self._with_antithetic({"seed": None, "source": self.name, "uniforms": self.given.tolist()})

    def describe(self, seed: int) -> str:
        return plural(len(self.given), "given uniform") + ", antithetic" * self.antithetic

    def read_seed(self, given: object) -> int:
        if given is not None:
            raise InputError(f"given uniforms take the place of a seed; got seed {quote(given)} too", "seed")
        return 0
