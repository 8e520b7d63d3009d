"""A user's own data, and where they came from."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from rvg_tui.basics import limits
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError, printable, refusal
from rvg_tui.basics.observations import Observations
from rvg_tui.basics.progress import Progress, unwatched
from rvg_tui.distributions.lists import read_array

# Differences between values this large are still finite.
_LARGEST = 1e300


@dataclass(frozen=True, eq=False)
class Dataset:
    """`file` is "-" for data with no file of their own; `options` are those that read the file."""

    content: Array | Observations
    file: str = "-"
    options: dict[str, str] = field(default_factory=dict)
    column: str = ""
    warnings: tuple[str, ...] = ()

    # What the reader made of the file, where nothing is wrong.
    notes: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if not self.plain:
            return
        if not 1 <= len(self.values) <= limits.DATA_VALUES or not self.values.size:
            raise InputError(
                f"data must hold 1 to {limits.DATA_VALUES:,} values; got {self.values.size:,}", "data"
            )
        if (largest := np.abs(self.values).max()) > _LARGEST:
            raise refusal("data", "numbers of at most 1e300 in size", largest)

    @property
    def plain(self) -> bool:
        """Whether the data are a list of exact values, with no counts, classes or censoring."""
        return not isinstance(self.content, Observations)

    @property
    def values(self) -> Array:
        if isinstance(self.content, Observations):
            raise InputError(
                "data must be single values here; got counts, classes or censored values", "data"
            )
        return self.content

    @cached_property
    def observations(self) -> Observations:
        return self.content if isinstance(self.content, Observations) else Observations.of(self.content)

    @property
    def size(self) -> int:
        return self.content.size if isinstance(self.content, Observations) else len(self.content)

    @property
    def label(self) -> str:
        name = "your data" if self.file == "-" else self.file
        return printable(f"{name}, column {self.column}" if self.column else name)

    @property
    def argument(self) -> str:
        """The file's name, such that a command cannot take it for an option."""
        return "./" + self.file if self.file.startswith("-") and self.file != "-" else self.file


def dataset_of(values: object) -> Dataset:
    return Dataset(read_array(values, "data"))


def read_dataset(
    file: str,
    column: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    vectors: bool = False,
    progress: Progress = unwatched,
) -> Dataset:
    from rvg_tui.files.read.reading import (
        read_table,  # most commands read no file, and start faster without it
    )

    table = read_table(file, decimal, sheet, progress)
    data = table.matrix() if vectors and column is None else table.data(column, progress)
    given = {"column": column, "decimal": decimal, "sheet": sheet}
    options = {name: value for name, value in given.items() if value is not None}
    return Dataset(data.values, file, options, data.column, data.warnings)
