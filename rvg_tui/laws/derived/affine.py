"""The distribution of an affine function, shift + scale·X, of a continuous variable."""

import math
from functools import cached_property

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.laws.derived.base import MonotoneImage, breakpoints_of, initial_mesh, log_tails
from rvg_tui.laws.law import RESOLUTION, Law, Moments, is_coarse
from rvg_tui.laws.moment_formulas import affine_moments


class Affine(MonotoneImage):
    """The scale may be negative, but not 0."""

    def __init__(self, law: Law, shift: float = 0, scale: float = 1) -> None:
        self.law, self.shift, self.scale, self.increasing = law, shift, scale, scale > 0
        self.support, self.accurate_range = self._map_range(law.support), self._map_range(law.accurate_range)

    @cached_property
    def breakpoints(self) -> Array:  # type: ignore[override]
        return self._forward(np.array(self.law.breakpoints, dtype=float))

    @cached_property
    def unresolved(self) -> tuple[tuple[float, float], ...]:  # type: ignore[override]
        # A shift may close a range to a single double, which would leave its probability outside it.
        ranges = map(self._map_range, self.law.unresolved)
        return tuple((a, b) if a < b else (a - math.ulp(a), b + math.ulp(b)) for a, b in ranges)

    @cached_property
    def has_atoms(self) -> bool:  # type: ignore[override]
        """A shift may leave too few doubles for the law as a whole, or beside a pole."""
        if self.law.has_atoms or not self.shift:
            return self.law.has_atoms
        low, high = self.law.quantile(np.array([0.25, 0.75]))
        below, through = self.step(breakpoints_of(self))
        has_atom = bool((through - below > RESOLUTION).any())
        return has_atom or is_coarse(self.shift, abs(self.scale) * (high - low))

    def initial_mesh(self) -> Array:
        return self._forward(initial_mesh(self.law))

    def log_tails(self, x: Array) -> Array:
        return log_tails(self.law, self._inverse(x))[:: 1 if self.increasing else -1]

    def step(self, x: Array) -> tuple[Array, Array]:
        # All that rounds to x, measured after taking off the shift, where doubles are fine enough to hold it.
        ends = [self._inverse(x, (np.nextafter(x, way) - x) / 2) for way in (-np.inf, np.inf)]
        if self.increasing:
            return self.law.step(ends[0])[0], self.law.step(ends[1])[1]
        return 1 - self.law.step(ends[0])[1], 1 - self.law.step(ends[1])[0]

    def density(self, x: Array) -> Array:
        return self.law.density(self._inverse(x)) / abs(self.scale)

    def log_density(self, x: Array) -> Array:
        return self.law.log_density(self._inverse(x)) - math.log(abs(self.scale))

    def quantile(self, q: Array) -> Array:
        return self._forward((self.law.quantile if self.increasing else self.law.upper_quantile)(q))

    def upper_quantile(self, q: Array) -> Array:
        return self._forward((self.law.upper_quantile if self.increasing else self.law.quantile)(q))

    def reference_sample(self, size: int, generator: "np.random.Generator") -> Array:
        return self._forward(self.law.reference_sample(size, generator))

    def _moments(self) -> Moments:
        return affine_moments(self.law.moments, self.shift, self.scale)

    def _forward(self, x: Array) -> Array:
        with np.errstate(over="ignore"):
            return self.shift + self.scale * x

    def _inverse(self, x: Array, offset: Array | float = 0) -> Array:
        with np.errstate(over="ignore"):
            return (x - float(self.shift) + offset) / self.scale

    def _map_range(self, ends: tuple[float, float]) -> tuple[float, float]:
        low, high = sorted(self._forward(np.array(ends, dtype=float)).tolist())
        return low, high
