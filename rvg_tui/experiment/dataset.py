"""A user's own data, and where they came from."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from rvg_tui.basics import limits
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError, either, printable, quote, refusal
from rvg_tui.basics.numbers import read_real
from rvg_tui.basics.observations import Observations
from rvg_tui.basics.progress import Progress, ignore_progress
from rvg_tui.basics.wording import setting
from rvg_tui.distributions.parameters.lists import read_array

# Most commands read no file, and start faster without the reader.
if TYPE_CHECKING:
    from rvg_tui.files.read.observations.results import LoadedData

# Differences between values this large are still finite.
_LARGEST = 1e300
READING_OPTIONS = ("column", "frequencies", "censored", "decimal", "sheet")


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
    # Where the data are words, the content has 1, 2, 3, … for these.
    names: tuple[str, ...] = ()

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
    def of(cls, data: "LoadedData", file: str, options: Mapping[str, str | None]) -> "Dataset":
        given = {name: value for name, value in options.items() if value is not None}
        return cls(data.content, file, given, data.column, data.warnings, data.notes, data.names)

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

    def as_numbers(self, categories: Sequence[str] = ()) -> "Dataset":
        """Words as numbers: their places among a distribution's `categories`, or else their own order."""
        if not self.names:
            return self
        if not categories:
            keys = [f"{number} for {quote(name, 20)}" for number, name in enumerate(self.names[:8], 1)]
            key = either(keys + ["so on"] * (len(self.names) > len(keys)), "and")
            return replace(self, notes=(*self.notes, f"Numbered the categories in their order: {key}."))
        places = {name.casefold(): place for place, name in enumerate(categories)}
        places |= {name: place for place, name in enumerate(categories)}
        counts, seen = np.zeros(len(categories), np.int64), self.observations
        for number, count in zip(seen.low.astype(int).tolist(), seen.counts.tolist(), strict=True):
            name = self.names[number - 1]
            if (place := places.get(name, places.get(name.casefold()))) is None:
                problem = f"values must list every name in the data; {quote(name)} is not among them"
                raise InputError(problem, "values")
            counts[place] += count
        content = Observations.of(np.arange(len(counts), dtype=float), counts).seen
        lost = f"Took {quote(self.column)} at the top as a heading. If it is a value, put a heading above it."
        in_doubt = self.column in self.names and self.column != "x"  # x heads the files that rvg saves
        warnings = (*self.warnings, lost) if in_doubt else self.warnings
        return replace(self, content=content, names=(), warnings=warnings)

    def to_json(self) -> dict[str, Any]:
        """What a saved document adds so that it opens whole when the file is gone."""
        about = {"column": self.column, "file_warnings": self.warnings, "file_notes": self.notes}
        about |= {"names": self.names} if self.names else {}
        if not isinstance(seen := self.content, Observations):
            return about | {"data": seen.tolist()}
        rows = zip(seen.exact.tolist(), seen.low.tolist(), seen.texts, strict=True)
        values = [value if is_exact else text for is_exact, value, text in rows]
        return about | {"observations": {"values": values, "counts": seen.counts.tolist(), "gap": seen.gap}}


def dataset_of(values: object, frequencies: object = None, named: bool = False) -> Dataset:
    """`values` may map each value to its frequency. Texts are classes and censored values, unless `named`."""
    if isinstance(values, Mapping) and frequencies is None:
        return dataset_of(list(values), list(values.values()), named)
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
    from rvg_tui.files.read.reader import read_values

    counts = None if frequencies is None else read_array(frequencies, "frequencies")
    return Dataset.of(read_values(_items(values), counts, named), "-", {})


def _items(values: Any) -> list[object]:
    items = values.tolist() if hasattr(values, "tolist") else list(values)
    return items if isinstance(items, list) else []


def read_dataset(
    file: str,
    column: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    vectors: bool = False,
    progress: Progress = ignore_progress,
    *,
    frequencies: str | None = None,
    censored: str | None = None,
    names: Sequence[str] = (),
) -> Dataset:
    """With the `names` of a distribution's categories, a column of words may be the data."""
    from rvg_tui.files.read.reader import read_table

    table = read_table(file, decimal, sheet, progress, names if names and column is None else None)
    if vectors and column is None and frequencies is None and censored is None:
        data = table.matrix()
    elif names and censored is None:
        data = table.names_or_data(column, frequencies)
    else:
        data = table.data(column, progress, frequencies=frequencies, censored=censored)
    options = {"column": column, "frequencies": frequencies, "censored": censored}
    return Dataset.of(data, file, options | {"decimal": decimal, "sheet": sheet})


def reading_options(settings: Mapping[str, str]) -> dict[str, Any]:
    """Those of `settings` that say how to read a file, as arguments for `read_dataset`."""
    return {name: settings[name] for name in READING_OPTIONS if name in settings}


def dataset_in(content: Mapping[str, Any], vectors: bool = False, names: Sequence[str] = ()) -> Dataset:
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
        return read_dataset(file, vectors=vectors, names=names, **reading_options(options))
    warnings, notes, names = (
        tuple(printable(str(each)) for each in content.get(key, ()))
        for key in ("file_warnings", "file_notes", "names")
    )
    dataset = Dataset(kept, file, options, str(content.get("column", "")), warnings, notes, names)
    if names and not np.isin(dataset.observations.low, np.arange(1, len(names) + 1)).all():
        raise InputError("names must have one for each of the values 1, 2, 3, … in the data")
    return dataset
