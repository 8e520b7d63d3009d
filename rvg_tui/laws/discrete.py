"""Discrete distributions: integer families from `scipy.stats`, and finite lists of values."""

import math
from typing import Any

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.lazy import special, stats
from rvg_tui.laws.continuous import ScipyForm
from rvg_tui.laws.law import MAX_EXACT_INTEGER, MAX_INTEGER, QUANTILE_SLACK, UNDERFLOW, Law, Moments
from rvg_tui.laws.moment_formulas import pooled_moments
from rvg_tui.numerics.roots import bisect

_TAIL_TERMS = 32  # masses added before a geometric series stands for the rest of a tail
# Past this count, SciPy's differences of log factorials leave no digits in a log mass above the second.
_HUGE_COUNT, _NEAR_PEAK = 1e9, -300
# Within these, the Cornish–Fisher approximation is right to 1e-8.
_NORMAL_SD, _NORMAL_SKEWNESS, _NORMAL_KURTOSIS = 1e4, 1e-4, 1e-7
_LARGEST_SCORE = 40  # a normal tail is 0 from here, and the skew term would turn back further out


class Counts(Law):
    """A SciPy family of integers with its shapes, plus `shift`.

    Masses and quantiles are worked out from the CDF, since SciPy's own fail for huge counts.
    `moments` stands in where SciPy's lose their digits.
    """

    discrete = whole = True

    def __init__(self, family: Any, *shapes: float, shift: int = 0, moments: Moments | None = None) -> None:
        self._family, self._shapes, self._shift = family, shapes, shift
        first, last = family.support(*shapes)
        self.support = float(first + shift), float(last + shift)
        if moments:
            self.moments = moments

    @property
    def form(self) -> ScipyForm:
        return ScipyForm(self._family.name, self._shapes, self._shift, 1)

    def cdf(self, x: Array) -> Array:
        with np.errstate(all="ignore"):
            return self._count_cdf(np.minimum(np.floor(x) - self._shift, MAX_INTEGER))

    def sf(self, x: Array) -> Array:
        with np.errstate(all="ignore"):
            return self._count_sf(np.minimum(np.floor(x) - self._shift, MAX_INTEGER))

    def log_cdf(self, x: Array) -> Array:
        return self._log_tail(super().log_cdf(x), np.floor(x), -1)

    def log_sf(self, x: Array) -> Array:
        return self._log_tail(super().log_sf(x), np.floor(x) + 1, 1)

    def density(self, x: Array) -> Array:
        below, through = self.step(x)
        return through - below

    def log_density(self, x: Array) -> Array:
        k = x - self._shift
        logs = self._family.logpmf(k, *self._shapes)
        rough = (x > _HUGE_COUNT) & (logs > _NEAR_PEAK)
        if rough.any():
            logs[rough] = self._log_mass_near_peak(k[rough])
        return logs

    def quantile(self, q: Array) -> Array:
        # By Cantelli's inequality, the quantile lies within these many standard deviations.
        mean, sd = self.moments.mean, self.moments.sd
        low = np.maximum(mean - sd * np.sqrt((1 - q) / q) - 2, max(self.support[0], -MAX_EXACT_INTEGER) - 1)
        high = np.minimum(mean + sd * np.sqrt(q / (1 - q)) + 2, min(self.support[1], MAX_EXACT_INTEGER))
        found = bisect(
            lambda k: self.cdf(k) >= q * QUANTILE_SLACK, low.astype(np.int64), high.astype(np.int64)
        )
        return found.astype(float)

    def upper_quantile(self, q: Array) -> Array:
        low = np.full(q.shape, max(self.support[0], -MAX_EXACT_INTEGER) - 1, np.int64)
        high = np.full(q.shape, min(self.support[1], MAX_EXACT_INTEGER), np.int64)
        return bisect(lambda k: self.sf(k) * QUANTILE_SLACK <= q, low, high).astype(float)

    def reference_sample(self, size: int, generator: "np.random.Generator") -> Array:
        return self._family.rvs(*self._shapes, size=size, random_state=generator) + self._shift

    def _count_cdf(self, k: Array) -> Array:
        return special.ndtr(self._score(k + 0.5)) if self._near_normal else self._family.cdf(k, *self._shapes)

    def _count_sf(self, k: Array) -> Array:
        return special.ndtr(-self._score(k + 0.5)) if self._near_normal else self._family.sf(k, *self._shapes)

    def _log_tail(self, logs: Array, first: Array, direction: int) -> Array:
        """Where a tail underflows, add its first masses, and a geometric series for the rest."""
        underflowed = ~(logs > UNDERFLOW) & (first >= self.support[0]) & (first <= self.support[1])
        if underflowed.any():
            counts = first[underflowed] + direction * np.arange(_TAIL_TERMS)[:, None]
            with np.errstate(all="ignore"):
                masses = self.log_density(counts.ravel()).reshape(counts.shape)
                series = -np.log(-np.expm1(masses[-1] - masses[-2]))
                masses[-1] += np.where(np.isfinite(series), series, 0)
                logs[underflowed] = np.logaddexp.reduce(masses)
        return logs

    def _log_mass_near_peak(self, k: Array) -> Array:
        if self._near_normal:
            return stats.norm.logpdf(self._score(k)) + np.log(self._score(k + 0.5) - self._score(k - 0.5))
        return np.log(self._family.pmf(k, *self._shapes))

    @property
    def _near_normal(self) -> bool:
        """Where SciPy is slow, and its older versions wrong, a normal with a skew term stands in."""
        m = self.moments
        return m.sd > _NORMAL_SD and abs(m.skewness) < _NORMAL_SKEWNESS and abs(m.kurtosis) < _NORMAL_KURTOSIS

    def _score(self, k: Array) -> Array:
        """The standard normal score, by Cornish and Fisher's first term."""
        z = np.clip((k + self._shift - self.moments.mean) / self.moments.sd, -_LARGEST_SCORE, _LARGEST_SCORE)
        return z - self.moments.skewness / 6 * (z * z - 1)

    def _moments(self) -> Moments:
        mean, variance, skewness, kurtosis = map(float, self._family.stats(*self._shapes, moments="mvsk"))
        return Moments(mean + self._shift, math.sqrt(variance), skewness, kurtosis)


class Finite(Law):
    """Increasing values, each with its probability."""

    discrete = True

    def __init__(self, values: Array, probabilities: Array) -> None:
        self._values = values[probabilities > 0].astype(float)
        self._probabilities = probabilities[probabilities > 0] / probabilities.sum()
        totals = np.cumsum(self._probabilities)
        self._cumulative = np.concatenate([[0], totals / totals[-1]])
        from_the_top = np.append(np.cumsum(self._probabilities[::-1])[::-1], 0)
        self._survival = from_the_top / from_the_top[0]
        self.support = float(self._values[0]), float(self._values[-1])
        self.whole = values.dtype.kind == "i"

    def cdf(self, x: Array) -> Array:
        return self._cumulative[np.searchsorted(self._values, x, side="right")]

    def sf(self, x: Array) -> Array:
        return self._survival[np.searchsorted(self._values, x, side="right")]

    def quantile(self, q: Array) -> Array:
        return self._values[np.searchsorted(self._cumulative[1:], q * QUANTILE_SLACK)]

    def density(self, x: Array) -> Array:
        index = np.minimum(np.searchsorted(self._values, x), len(self._values) - 1)
        return self._probabilities[index] * (self._values[index] == x)

    def possible(self, x: Array) -> Array:
        return self.density(x) > 0

    def points(self, low: float, high: float, most: int) -> Array | None:
        inside = self._values[(self._values >= low) & (self._values <= high)]
        return inside if len(inside) <= most else None

    def reference_sample(self, size: int, generator: "np.random.Generator") -> Array:
        return self._values[reference_choices(self._probabilities, size, generator)]

    def _moments(self) -> Moments:
        return pooled_moments(self._probabilities, self._values)


class TabulatedCounts(Counts):
    """For a family whose CDF is slow in SciPy. `span` has every count whose mass does not underflow."""

    def __init__(self, family: Any, *shapes: float, span: range) -> None:
        super().__init__(family, *shapes)
        counts = np.arange(span.start, span.stop)
        self._table = Finite(counts, np.exp(family.logpmf(counts, *shapes)))

    def density(self, x: Array) -> Array:
        return self._table.density(x)

    def quantile(self, q: Array) -> Array:
        return self._table.quantile(q)

    def _count_cdf(self, k: Array) -> Array:
        return self._table.cdf(k)

    def _count_sf(self, k: Array) -> Array:
        return self._table.sf(k)

    def _moments(self) -> Moments:
        return self._table.moments


def degenerate(value: int) -> Finite:
    return Finite(np.array([value]), np.ones(1))


def reference_choices(probabilities: Array, size: int, generator: "np.random.Generator") -> Array:
    """SciPy's own random indices, with the given probabilities."""
    counts = stats.multinomial.rvs(size, probabilities, random_state=generator)
    return generator.permutation(np.repeat(np.arange(len(probabilities)), counts))
