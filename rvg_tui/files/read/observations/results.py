"""What is extracted from a layout, and what the reader hands over."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError
from rvg_tui.basics.observations import Observations
from rvg_tui.files.read.cells.intervals import CellInterval


@dataclass(frozen=True)
class Extraction:
    """Observations, and what reading their cells showed. For `names`, the content has 1, 2, 3, …"""

    content: Array | Observations
    column: str = ""
    names: tuple[str, ...] = ()
    missing: int = 0  # how many empty cells, or incomplete vectors, were skipped
    rows_without_value: Sequence[int] = ()  # those whose counts were skipped
    class_ends: Mapping[CellInterval, CellInterval] = field(default_factory=dict)  # as written, and as taken


@dataclass(frozen=True)
class LoadedData:
    """Where the data are words, these are the `names`, and the content has 1, 2, 3, … for them."""

    content: Array | Observations
    column: str
    warnings: tuple[str, ...]
    notes: tuple[str, ...] = ()
    names: tuple[str, ...] = ()

    @property
    def values(self) -> Array:
        if isinstance(self.content, Observations):
            raise InputError(
                "data must be single values here; got counts, classes or censored values", "file"
            )
        return self.content


@dataclass(frozen=True)
class WeightedCategories:
    """Distinct values with their weights. Words and classes are `names`, and their values are 1, 2, 3, …"""

    values: Array
    weights: Array
    names: tuple[str, ...]
    warnings: tuple[str, ...]
    notes: tuple[str, ...]

    @classmethod
    def of(cls, data: LoadedData) -> "WeightedCategories":
        seen = data.content if isinstance(data.content, Observations) else Observations.of(data.content)
        if seen.exact.all():
            values, index = np.unique(seen.low, return_inverse=True)
            return cls(values, np.bincount(index, seen.counts), (), data.warnings, data.notes)
        names = seen.texts
        order = {name: position for position, name in enumerate(dict.fromkeys(names))}
        weights = np.bincount([order[name] for name in names], seen.counts)
        return cls(np.arange(1.0, len(order) + 1), weights, tuple(order), data.warnings, data.notes)
