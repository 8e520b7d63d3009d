"""The law of a typed mass function on the whole numbers."""

import math
from dataclasses import replace

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.distributions.typed.continuous import TypedDensity
from rvg_tui.laws.law import QUANTILE_SLACK, Law, Moments
from rvg_tui.laws.tail_moments import moments_with_tails
from rvg_tui.numerics.roots import bisect
from rvg_tui.numerics.series import LARGEST_WHOLE, CountSurvey


class TypedCounts(Law):
    discrete = whole = True

    def __init__(self, survey: CountSurvey) -> None:
        self._curve, self._values, self._masses = survey.curve, survey.values, survey.masses
        self._far = survey.far and TypedDensity(survey.far)
        self._tails = survey.far.tails if survey.far else ()
        self.total = math.fsum(survey.masses) + (self._far.total if self._far else 0)
        self._before = np.cumsum(np.append(0, survey.masses))
        self._after = np.cumsum(np.append(0, survey.masses[::-1]))[::-1]
        self.support = self._end(0, survey.curve.low), self._end(-1, survey.curve.high)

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
        masses[within] = self._curve(x[within])
        return np.where(masses > 0, masses, 0) / self.total

    def log_density(self, x: Array) -> Array:
        x = np.asarray(x, dtype=float)
        logs = np.array(super().log_density(x))
        if self._curve.log and (faint := (logs < -600) & super().possible(x)).any():
            logs[faint] = np.fmax(self._curve.log(x[faint]) - math.log(self.total), -np.inf)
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
        if not self._far:
            inside = self._values[(self._values >= low) & (self._values <= high)]
            return inside if len(inside) <= most else None
        first, last = np.ceil(max(low, self.support[0])), np.floor(min(high, self.support[1]))
        return np.arange(first, last + 1) if last - first < most else None

    def _bracket(self, like: Array) -> tuple[Array, Array]:
        low, high = np.clip(self.support, -LARGEST_WHOLE, LARGEST_WHOLE).astype(np.int64)
        return np.full(np.shape(like), low - 1), np.full(np.shape(like), high)

    def _end(self, end: int, limit: float) -> float:
        """The outermost value with mass, unless the masses only underflow there."""
        outward = 1 if end else -1
        ends = [np.rint(self._far.support[end] - outward * 0.25)] if self._far else []
        if len(self._values):
            ends.append(limit if self._masses[end] < 1e-250 else self._values[end])
        return float(outward * max(outward * each for each in ends))

    def _moments(self) -> Moments:
        x, weights = self._values, self._masses
        if self._far:
            far, shares = self._far.weighted_points()
            x, weights = np.append(x, far), np.append(weights, shares * self._far.total)
        tails = [replace(tail, area=tail.area / self.total) for tail in self._tails if tail]
        order = np.argsort(x)
        return moments_with_tails(x[order], weights[order] / self.total, tails)
