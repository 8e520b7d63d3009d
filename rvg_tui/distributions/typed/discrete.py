"""The distribution of a typed mass function on the whole numbers."""

import math
from dataclasses import replace

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.distributions.typed.continuous import SMALLEST_TAIL, TypedDensity
from rvg_tui.laws.law import QUANTILE_SLACK, Law, Moments
from rvg_tui.laws.tail_moments import confirmed_moments, moments_with_tails
from rvg_tui.numerics.pmf_partition import LARGEST_WHOLE, LISTED_WITHIN, PmfPartition
from rvg_tui.numerics.roots import bisect

# Below this logarithm a mass is about to lose digits, so the formula is evaluated in logarithms.
_LOG_NEAR_UNDERFLOW = -600


class TypedPmf(Law):
    discrete = whole = True

    def __init__(self, partition: PmfPartition) -> None:
        self._integrand, self._values, self._masses = partition.integrand, partition.values, partition.masses
        self._far = partition.far and TypedDensity(partition.far)
        self._tails = partition.far.tails if partition.far else ()
        self.total = math.fsum(partition.masses) + (self._far.total if self._far else 0)
        self._before = np.cumsum(np.append(0, partition.masses))
        self._after = np.cumsum(np.append(0, partition.masses[::-1]))[::-1]
        self.support = (
            self._support_end(0, partition.integrand.low),
            self._support_end(-1, partition.integrand.high),
        )

    def cdf(self, x: Array) -> Array:
        far = self._far.total * self._far.cdf(np.floor(x) + 0.5) if self._far else 0
        below = (self._before[self._values.searchsorted(x, side="right")] + far) / self.total
        return np.where(x >= self.support[1], 1, np.minimum(below, 1))

    def sf(self, x: Array) -> Array:
        far = self._far.total * self._far.sf(np.floor(x) + 0.5) if self._far else 0
        above = (self._after[self._values.searchsorted(x, side="right")] + far) / self.total
        return np.where(x < self.support[0], 1, np.minimum(above, 1))

    def density(self, x: Array) -> Array:
        x = np.asarray(x, dtype=float)
        masses, within = np.zeros(x.shape), super().possible(x)
        masses[within] = self._integrand(x[within])
        return np.where(masses > 0, masses, 0) / self.total

    def log_density(self, x: Array) -> Array:
        x = np.asarray(x, dtype=float)
        logs = np.array(super().log_density(x))
        if self._integrand.log and (tiny := (logs < _LOG_NEAR_UNDERFLOW) & super().possible(x)).any():
            logs[tiny] = np.fmax(self._integrand.log(x[tiny]) - math.log(self.total), -np.inf)
        return logs

    def possible(self, x: Array) -> Array:
        return self.log_density(x) > -np.inf

    def quantile(self, q: Array) -> Array:
        if not self._far:
            found = self._before[1:].searchsorted(q * QUANTILE_SLACK * self.total)
            return self._values.take(found, mode="clip")
        return bisect(lambda k: self.cdf(k) >= q * QUANTILE_SLACK, *self._bracket(q)).astype(float)

    def upper_quantile(self, q: Array) -> Array:
        return bisect(lambda k: self.sf(k) * QUANTILE_SLACK <= q, *self._bracket(q)).astype(float)

    def points(self, low: float, high: float, most: int) -> Array | None:
        if self._far:
            return super().points(low, high, most)
        inside = self._values[(self._values >= low) & (self._values <= high)]
        return inside if len(inside) <= most else None

    def _bracket(self, like: Array) -> tuple[Array, Array]:
        low, high = np.clip(self.support, -LARGEST_WHOLE, LARGEST_WHOLE).astype(np.int64)
        return np.full(np.shape(like), low - 1), np.full(np.shape(like), high)

    def _support_end(self, end: int, limit: float) -> float:
        """The outermost value with mass, unless the masses only underflow there."""
        outward = 1 if end else -1
        ends = [np.rint(self._far.support[end] - outward * 0.25)] if self._far else []
        if len(self._values):
            ends.append(limit if self._masses[end] < SMALLEST_TAIL else self._values[end])
        return float(outward * max(outward * each for each in ends))

    def _moments(self) -> Moments:
        x, weights = self._values, np.array([self._masses] * 2)
        if self._far:
            far, far_weights = self._far.weighted_points()
            both = np.array([far_weights, self._far.direct_weights]) * self._far.total
            x, weights = np.append(x, far), np.append(weights, both, axis=1)
        if self._integrand.has_steps and math.isinf(self._integrand.high - self._integrand.low):
            # Steps that are not listed may be missed, so a moment must have settled well before them.
            weights[1, np.abs(x - self.quantile(np.array([0.5]))) > LISTED_WITHIN / 2] = 0
        tails = [replace(tail, area=tail.area / self.total) for tail in self._tails if tail]
        order = np.argsort(x)
        return confirmed_moments(
            *(moments_with_tails(x[order], w[order] / self.total, tails) for w in weights)
        )
