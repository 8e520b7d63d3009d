"""Counting the variates that underflowed or rounded onto an end of the support."""

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.formats import plural
from rvg_tui.distributions.model import Model


class UnderflowWatch:
    def __init__(self, model: Model) -> None:
        self._counts = dict.fromkeys(model.open_ends, 0)

    def see(self, values: Array) -> Array:
        for end in self._counts:
            self._counts[end] += int(np.count_nonzero(values == end))
        return values

    def warnings(self) -> list[str]:
        return [
            f"{plural(count, 'value')} {'rounded' if end else 'underflowed'} to {end}, "
            "being closer to it than a computer can hold."
            for end, count in self._counts.items()
            if count
        ]
