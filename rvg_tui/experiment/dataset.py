"""A user's own data, and where they came from."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from rvg_tui.basics import limits
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError, printable, refusal
from rvg_tui.basics.numbers import read_real
from rvg_tui.basics.observations import Observations
from rvg_tui.basics.progress import Progress, unwatched
from rvg_tui.basics.wording import setting
from rvg_tui.distributions.lists import read_array

# Most commands read no file, and start faster without the reader.
if TYPE_CHECKING:
    from rvg_tui.files.read.reading import Data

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
        seen = self.content
        parts = [seen.low, seen.high] if isinstance(seen, Observations) else [seen]
        if not 1 <= len(parts[0]) <= limits.DATA_VALUES or not parts[0].size:
            raise InputError(
                f"data must hold 1 to {limits.DATA_VALUES:,} values; got {parts[0].size:,}", "data"
            )
        finite = parts if self.plain else [part[np.isfinite(part)] for part in parts]
        if (largest := max(np.abs(part).max(initial=0) for part in finite)) > _LARGEST:
            raise refusal("data", "numbers of at most 1e300 in size", largest)

    @classmethod
    def of(cls, data: "Data", file: str, options: Mapping[str, str | None]) -> "Dataset":
        given = {name: value for name, value in options.items() if value is not None}
        return cls(data.content, file, given, data.column, data.warnings, data.notes)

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

    def to_json(self) -> dict[str, Any]:
        """What a saved document adds so that it opens whole when the file is gone."""
        about = {"column": self.column, "file_warnings": self.warnings, "file_notes": self.notes}
        if not isinstance(seen := self.content, Observations):
            return about | {"data": seen.tolist()}
        rows = zip(seen.exact.tolist(), seen.low.tolist(), seen.texts, strict=True)
        values = [value if is_exact else text for is_exact, value, text in rows]
        return about | {"observations": {"values": values, "counts": seen.counts.tolist(), "gap": seen.gap}}


def dataset_of(values: object, frequencies: object = None) -> Dataset:
    """`values` may hold classes and censored values as text, or map each value to its frequency."""
    if isinstance(values, Mapping) and frequencies is None:
        return dataset_of(list(values), list(values.values()))
    if isinstance(values, Iterator):
        values = list(values)
    try:
        numbers = read_array(values, "data")
        if frequencies is None:
            return Dataset(numbers)
    except InputError:
        if isinstance(values, str | bytes | Mapping) or not isinstance(values, Collection):
            raise
        if not any(isinstance(item, str) or hasattr(item, "closed") for item in _items(values)):
            raise
    from rvg_tui.files.read.given import data_of

    counts = None if frequencies is None else read_array(frequencies, "frequencies")
    return Dataset.of(data_of(_items(values), counts), "-", {})


def _items(values: Any) -> list[object]:
    items = values.tolist() if hasattr(values, "tolist") else list(values)
    return items if isinstance(items, list) else []


def read_dataset(
    file: str,
    column: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    vectors: bool = False,
    progress: Progress = unwatched,
    *,
    frequencies: str | None = None,
) -> Dataset:
    from rvg_tui.files.read.reading import read_table

    table = read_table(file, decimal, sheet, progress)
    if vectors and column is None and frequencies is None:
        data = table.matrix()
    else:
        data = table.data(column, progress, frequencies=frequencies)
    options = {"column": column, "frequencies": frequencies, "decimal": decimal, "sheet": sheet}
    return Dataset.of(data, file, options)


def dataset_in(content: Mapping[str, Any], vectors: bool = False) -> Dataset:
    """From a saved document, or from the file that it names if it kept no data."""
    file = str(content["file"])
    options = {name: str(value) for name, value in content["file_options"].items()}
    kept: Array | Observations
    if "observations" in content:
        saved = content["observations"]
        gap = read_real(saved["gap"], "gap")
        if gap < 0:
            raise refusal("gap", "0 or more", gap)
        kept = replace(dataset_of(saved["values"], saved["counts"]).observations, gap=gap)
    elif "data" in content:
        kept = dataset_of(content["data"]).values
    elif file == "-":
        raise InputError(
            "the data came from standard input and are not kept; "
            f"save the report with {setting('output')} to keep them"
        )
    else:
        column, decimal, sheet, frequencies = map(options.get, ("column", "decimal", "sheet", "frequencies"))
        return read_dataset(file, column, decimal, sheet, vectors, frequencies=frequencies)
    warnings, notes = (
        tuple(printable(str(each)) for each in content.get(key, ()))
        for key in ("file_warnings", "file_notes")
    )
    return Dataset(kept, file, options, str(content.get("column", "")), warnings, notes)
