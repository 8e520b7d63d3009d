"""A monotone function of an integer variable that has too many values to list."""

import math
from collections.abc import Callable
from functools import cached_property

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.laws.derived.base import MonotoneImage, initial_mesh
from rvg_tui.laws.derived.moment_integrals import BODY_TAIL, moments_from_body
from rvg_tui.laws.law import MAX_EXACT_INTEGER, Law, Moments
from rvg_tui.numerics.meshes import refine_mesh
from rvg_tui.numerics.roots import bisect

# The moments take values one by one up to about this many, and in blocks past that.
_BLOCKS = 20_000
_BODY_MARGIN = 1e4  # counts added to the body, so that the tails past it are smooth enough to integrate
_COUNTS_PER_VALUE = 50  # the most that are evaluated in looking for each distinct value
_BRACKET_STEPS = np.floor(2 ** np.arange(0, 54, 0.02))  # from the median


class MonotoneDiscrete(MonotoneImage):
    """g(K), for a non-decreasing g. K's values are called counts here."""

    discrete = True

    def __init__(self, law: Law, function: Callable[[Array], Array], whole: bool) -> None:
        self.law, self.function, self.whole = law, function, whole
        self._first, self._last = np.clip(law.support, -MAX_EXACT_INTEGER, MAX_EXACT_INTEGER)
        ends, near = function(np.array(law.support)), function(np.array([self._first, self._last]))
        low, high = np.where(np.isnan(ends), near, ends).tolist()
        self.support = low + 0.0, high + 0.0
        accurate = np.clip(np.floor(law.accurate_range), self._first, self._last)
        low, high = np.where(accurate != law.support, function(accurate), [-math.inf, math.inf]).tolist()
        self.accurate_range = low, high

    def log_cdf(self, x: Array) -> Array:
        return np.where(x < self.support[0], -math.inf, super().log_cdf(x))

    def log_sf(self, x: Array) -> Array:
        return np.where(x >= self.support[1], -math.inf, super().log_sf(x))

    def log_density(self, x: Array) -> Array:
        return self.law.log_between(self._inverse(np.nextafter(x, -math.inf)), self._inverse(x))

    def possible(self, x: Array) -> Array:
        unlisted = (x < self.accurate_range[0]) | (x > self.accurate_range[1])
        return (self.function(self._inverse(x)) == x) & Law.possible(self, x) | unlisted

    def quantile(self, q: Array) -> Array:
        return self.function(self.law.quantile(q))

    def upper_quantile(self, q: Array) -> Array:
        return self.function(self.law.upper_quantile(q))

    def points(self, low: float, high: float, most: int) -> Array | None:
        before, last = self._inverse(np.array([np.nextafter(low, -math.inf), high]))
        if last <= before:
            return np.empty(0)
        # Many counts may share the value at either end, as they do in min(K, 10).
        ends = self.function(np.array([before + 1, last]))
        first, last = self._inverse(np.array([ends[0], np.nextafter(ends[1], -math.inf)]))
        if last - first > _COUNTS_PER_VALUE * most:
            return None
        values = np.union1d(ends, self.function(np.arange(first + 1, last + 1)))
        return values if len(values) <= most else None

    def preimage(self, low: float, high: float) -> tuple[Law, float, float]:
        """The counts' law, and the first and last count whose value is from `low` to `high`."""
        before, last = self._inverse(np.array([np.nextafter(low, -math.inf), high]))
        first = before + 1 if low > self.support[0] else -math.inf
        return self.law, first, last if high < self.support[1] else math.inf

    def _inverse(self, x: Array) -> Array:
        """The last count whose value is at most x."""
        distinct, which = np.unique(np.ravel(x).astype(float), return_inverse=True)
        grid, values = self._grid
        upper = values.searchsorted(distinct, side="right")
        below, above = (grid.take(upper + step, mode="clip") for step in (-1, 0))
        passed = bisect(lambda k: self.function(k.astype(float)) > distinct, below, above)
        counts = np.where(upper == len(grid), self._last, passed - 1.0)
        return counts[which].reshape(np.shape(x))

    @cached_property
    def _grid(self) -> tuple[Array, Array]:
        median = self.law.quantile(np.array([0.5]))[0]
        counts = [self._first, *(median - _BRACKET_STEPS), median, *(median + _BRACKET_STEPS), self._last]
        grid = np.unique(np.clip(counts, self._first, self._last))
        return grid.astype(np.int64), self.function(grid)

    def _moments(self) -> Moments:
        low, median, high = self.law.quantile(np.array([BODY_TAIL, 0.5, 1 - BODY_TAIL]))
        low = self._first if low - self._first < _BODY_MARGIN else low
        high = min(high + _BODY_MARGIN, self._last)
        mesh = np.unique(np.clip([low - 1, *initial_mesh(self.law), high], low - 1, high))
        edges = np.unique(np.floor(refine_mesh(mesh, _BLOCKS)))
        values = self.function(np.floor((edges[:-1] + edges[1:] + 1) / 2))
        values = (values + self.function(np.ceil((edges[:-1] + edges[1:] + 1) / 2))) / 2
        weights = np.exp(self.law.log_between(edges[:-1], edges[1:]))
        body = self.function(np.array([low, high]))
        # The tails begin past the last value of the body, which holds all the counts that share it.
        inner = self._inverse(np.array([np.nextafter(body[0], -math.inf), body[1]]))
        shared = np.exp(self.law.log_between(np.array([inner[0], high]), np.array([low - 1, inner[1]])))
        values, weights = np.r_[body[0], values, body[1]], np.r_[shared[0], weights, shared[1]]
        first = body[0] if low <= self.law.support[0] else np.nextafter(body[0], -math.inf)
        centre = float(self.function(np.array([median]))[0])
        return moments_from_body(self, values, weights, centre, (first, body[1]))
