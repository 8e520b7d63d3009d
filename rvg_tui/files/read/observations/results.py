"""What the reader hands over."""

from dataclasses import dataclass

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError
from rvg_tui.basics.observations import Observations


@dataclass(frozen=True)
class Data:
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
class Categories:
    """Distinct values with their weights. Words and classes are `names`, and their values are 1, 2, 3, …"""

    values: Array
    weights: Array
    names: tuple[str, ...]
    warnings: tuple[str, ...]
    notes: tuple[str, ...]

    @classmethod
    def of(cls, data: Data) -> "Categories":
        seen = data.content if isinstance(data.content, Observations) else Observations.of(data.content)
        if seen.exact.all():
            values, index = np.unique(seen.low, return_inverse=True)
            return cls(values, np.bincount(index, seen.counts), (), data.warnings, data.notes)
        names = seen.texts
        order = {name: position for position, name in enumerate(dict.fromkeys(names))}
        weights = np.bincount([order[name] for name in names], seen.counts)
        return cls(np.arange(1.0, len(order) + 1), weights, tuple(order), data.warnings, data.notes)
