"""The piecewise uniform distribution, whose CDF is linear between sorted knots."""

from functools import cached_property

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.lazy import stats
from rvg_tui.laws.discrete import reference_choices
from rvg_tui.laws.law import Law, Moments, is_coarse
from rvg_tui.laws.moment_formulas import pooled_moments

_DENSEST_GAPS = 20  # that a search for the density's maximum is told of
_UNIFORM_KURTOSIS = -1.2


class Piecewise(Law):
    """Each gap has its own weight, or without `weights` the same as the others."""

    def __init__(self, ordered: Array, weights: Array | None = None) -> None:
        self._knots, self._gaps = ordered, np.diff(ordered)
        self._weights = np.ones(len(self._gaps)) if weights is None else weights
        self._before = np.append(0, np.cumsum(self._weights))
        self._total = self._before[-1]
        self.support = float(ordered[0]), float(ordered[-1])
        self.has_atoms = is_coarse(float(np.abs(ordered).max()), float(self._gaps.min()))

    @cached_property
    def breakpoints(self) -> Array:  # type: ignore[override]
        """The middles of the densest gaps."""
        with np.errstate(all="ignore"):
            return (self._knots[:-1] + self._gaps / 2)[np.argsort(self._gaps / self._weights)[:_DENSEST_GAPS]]

    def cdf(self, x: Array) -> Array:
        return self._cdf(x, x, "right")

    def sf(self, x: Array) -> Array:
        gap = np.clip(np.searchsorted(self._knots, x, side="right") - 1, 0, len(self._gaps) - 1)
        with np.errstate(all="ignore"):
            fraction = np.clip(np.nan_to_num((self._knots[gap + 1] - x) / self._gaps[gap]), 0, 1)
        return (self._total - self._before[gap + 1] + fraction * self._weights[gap]) / self._total

    def step(self, x: Array) -> tuple[Array, Array]:
        return self._cdf(x, np.nextafter(x, -np.inf), "left"), self._cdf(x, np.nextafter(x, np.inf), "right")

    def density(self, x: Array) -> Array:
        gap = np.clip(np.searchsorted(self._knots, x, side="right") - 1, 0, len(self._gaps) - 1)
        with np.errstate(all="ignore"):
            return np.where(self.possible(x), self._weights[gap] / (self._gaps[gap] * self._total), 0)

    def quantile(self, q: Array) -> Array:
        gap = np.clip(np.searchsorted(self._before, q * self._total) - 1, 0, len(self._gaps) - 1)
        fraction = (q * self._total - self._before[gap]) / self._weights[gap]
        return np.minimum(self._knots[gap] + fraction * self._gaps[gap], self._knots[gap + 1])

    def reference_sample(self, size: int, generator: "np.random.Generator") -> Array:
        gap = reference_choices(self._weights / self._total, size, generator)
        return self._knots[gap] + self._gaps[gap] * stats.uniform.rvs(size=size, random_state=generator)

    def _cdf(self, x: Array, neighbour: Array, side: str) -> Array:
        """The CDF halfway from x to `neighbour`, a point that no double need hold."""
        passed = self._knots.searchsorted(x, side=side) - 1  # type: ignore[call-overload]
        gap = np.clip(passed, 0, len(self._gaps) - 1)
        with np.errstate(all="ignore"):
            twice = (x - self._knots[gap]) + (neighbour - self._knots[gap])
            fraction = np.nan_to_num(np.clip(twice / (2 * self._gaps[gap]), 0, 1))
        inside = (self._before[gap] + fraction * self._weights[gap]) / self._total
        return np.where(passed < 0, 0, np.where(passed > gap, 1, inside))

    def _moments(self) -> Moments:
        weights, middles = self._weights / self._total, self._knots[:-1] + self._gaps / 2
        return pooled_moments(weights, middles, self._gaps / 12**0.5, kurtoses=_UNIFORM_KURTOSIS)
