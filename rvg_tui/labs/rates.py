"""The rate of a Poisson process."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from rvg_tui.basics.arrays import Array


@dataclass(frozen=True, eq=False)
class Rate:
    """A steady rate, which is its own `bound`."""

    bound: float

    varies = False
    # The uniforms that each candidate takes.
    width = 1

    @property
    def warnings(self) -> tuple[str, ...]:
        return ()

    @property
    def parameters(self) -> dict[str, Any]:
        return {"rate": self.bound}

    def at(self, t: Array) -> Array:
        return np.full(len(t), self.bound)

    def cumulative(self, t: Array) -> Array:
        """Λ(t), the mean count up to each time."""
        return self.bound * t
