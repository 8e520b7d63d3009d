"""Continuous distributions, from `scipy.stats`."""

import math
from collections.abc import Callable, Mapping
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.laws.law import UNDERFLOW, Law, Moments, is_coarse
from rvg_tui.numerics.meshes import NEAR_UNDERFLOW
from rvg_tui.numerics.tails import log_far_tail

# Of a family's standard form, under SciPy's names: cdf, sf, logcdf, logsf, logpdf, ppf and isf.
Functions = Mapping[str, Callable[[Array], Array]]

# So many doubles beside a singular end count as one value, if they hold more than this probability.
_UNRESOLVED_DOUBLES, _UNRESOLVED_MASS = 1e6, 1e-6
_UNDERFLOWING_MASS = 1e-12  # with more probability near underflow, a sample may hold values that underflow
_LOG_SMALLEST_DOUBLE = -746


class ScipyForm(NamedTuple):
    """A law in SciPy's terms."""

    family: str
    shapes: tuple[float, ...]
    loc: float
    scale: float


class Continuous(Law):
    """A SciPy family with its shapes, a location and a scale.

    `moments` stands in where SciPy's are wrong or overflow; `high` where loc + scale would
    round to another double than the true upper end; `functions` where SciPy's lose the far tails.
    With `singular_ends`, the mass may lie so close to an end that doubles cannot resolve it.
    """

    def __init__(
        self,
        family: Any,
        *shapes: float,
        loc: float = 0,
        scale: float = 1,
        moments: Moments | None = None,
        high: float | None = None,
        functions: Functions | None = None,
        singular_ends: bool = False,
    ) -> None:
        self._family, self._shapes, self._loc, self._scale = family, shapes, loc, scale
        self._functions, self._singular_ends = functions or {}, singular_ends
        self._standard_support = first, last = family.support(*shapes)
        self.support = float(loc + scale * first), float(loc + scale * last if high is None else high)
        self.has_atoms = is_coarse(loc, scale)
        if moments:
            self.moments = moments

    @property
    def form(self) -> ScipyForm:
        return ScipyForm(self._family.name, self._shapes, self._loc, self._scale)

    @cached_property
    def unresolved(self) -> tuple[tuple[float, float], ...]:  # type: ignore[override]
        cut = NEAR_UNDERFLOW * max(1, self._scale)
        underflows = self.support[0] == 0 and self.cdf(np.array([cut]))[0] > _UNDERFLOWING_MASS
        ranges = [(0, cut)] if underflows else []
        for end, inwards in zip(self.support, (1, -1), strict=True):
            if self._singular_ends and math.isfinite(end):
                width = _UNRESOLVED_DOUBLES * math.ulp(max(abs(end), abs(end - self._loc)))
                span = np.sort([end, end + inwards * width])
                if np.diff(self.cdf(span))[0] > _UNRESOLVED_MASS:
                    ranges.append((span[0], span[1]))
        return tuple(ranges)

    def cdf(self, x: Array) -> Array:
        return self._at("cdf", x)

    def sf(self, x: Array) -> Array:
        return self._at("sf", x)

    def log_cdf(self, x: Array) -> Array:
        return self._log_tail("logcdf", x, -1)

    def log_sf(self, x: Array) -> Array:
        return self._log_tail("logsf", x, 1)

    def step(self, x: Array) -> tuple[Array, Array]:
        # How far below and above x a real number can lie and still round to x.
        down, up = (np.nextafter(x, -np.inf) - x) / 2, (np.nextafter(x, np.inf) - x) / 2
        return self._at("cdf", x, down), self._at("cdf", x, up)

    def log_density(self, x: Array) -> Array:
        return self._at("logpdf", x) - np.log(self._scale)

    def quantile(self, q: Array) -> Array:
        with np.errstate(all="ignore"):
            return np.clip(self._loc + self._scale * self._standard("ppf", q), *self.support)

    def upper_quantile(self, q: Array) -> Array:
        with np.errstate(all="ignore"):
            return np.clip(self._loc + self._scale * self._standard("isf", q), *self.support)

    def reference_sample(self, size: int, generator: "np.random.Generator") -> Array:
        with np.errstate(all="ignore"):
            return self._loc + self._scale * self._family.rvs(
                *self._shapes, size=size, random_state=generator
            )

    def _moments(self) -> Moments:
        mean, variance, skewness, kurtosis = map(float, self._family.stats(*self._shapes, moments="mvsk"))
        if math.isnan(mean) and math.isfinite(self.support[0]) != math.isfinite(self.support[1]):
            mean = math.inf if math.isfinite(self.support[0]) else -math.inf  # one heavy tail cannot cancel
        if math.isnan(variance) and not math.isnan(mean):
            variance = math.inf
        if math.isfinite(variance):
            # SciPy gives NaN where these diverge. Only a skewness with two heavy tails is undefined.
            skewness = math.inf if math.isnan(skewness) and self.support[0] > -math.inf else skewness
            kurtosis = math.inf if math.isnan(kurtosis) else kurtosis
        return Moments(self._loc + self._scale * mean, self._scale * variance**0.5, skewness, kurtosis)

    def _log_tail(self, function: str, x: Array, direction: int) -> Array:
        logs = np.array(self._at(function, x), dtype=float)
        # A finite logarithm below that of the smallest double was never taken of an underflowed one.
        reliable = (logs > UNDERFLOW) | (np.isfinite(logs) & (logs < _LOG_SMALLEST_DOUBLE))
        underflowed = ~reliable & (x > self.support[0]) & (x < self.support[1])
        if underflowed.any():
            end = self.support[direction > 0]
            origin, way = (end, -1) if math.isfinite(end) else (self._loc, 1)
            found = log_far_tail(self.log_density, x[underflowed], origin, way)
            logs[underflowed] = np.where(np.isfinite(found), found, logs[underflowed])
        return logs

    def _at(self, function: str, x: Array, offset: Array | None = None) -> Array:
        with np.errstate(all="ignore"):
            # The offset is added after centring, where doubles are fine enough to hold it.
            centred = x - self._loc if offset is None else x - self._loc + offset
            return self._standard(function, centred / self._scale + 0.0)  # 1/−0.0 would be −∞

    def _standard(self, function: str, z: Array) -> Array:
        if function in self._functions:
            return self._functions[function](np.asarray(z, dtype=float))
        low, high = (0, 1) if function in ("ppf", "isf") else self._standard_support
        if np.ndim(z) == 1 and len(z) and low < z.min() and z.max() < high:
            # Here SciPy's public method only calls this one, after checks that take ten times as long.
            shapes = (np.full(len(z), each) for each in self._shapes)
            return getattr(self._family, f"_{function}")(np.array(z, dtype=float), *shapes)
        return getattr(self._family, function)(z, *self._shapes)
