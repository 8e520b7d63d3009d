"""`Law`, the interface of a probability distribution: its CDF, quantiles, density and moments."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from copy import copy
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from rvg_tui.basics.arrays import Array

# A CDF that should equal q may fall short of it by rounding.
QUANTILE_SLACK = 1 - 1e-13
# The logarithm of a probability so small that a double begins to lose its digits.
UNDERFLOW = -690
TINY = 1e-300  # about e^UNDERFLOW: a floor for what is divided by, or goes into a logarithm
# A distribution passes for continuous while no single double carries more probability than this.
RESOLUTION = 1e-9
# Doubles hold every integer up to the first. The second leaves room to add in 64-bit integers.
MAX_EXACT_INTEGER, MAX_INTEGER = 2.0**53, 2.0**62
_NEAR_ZERO = 1e-6  # of the interquartile range; further off, a level CDF is a gap and not noise
SMALLEST_UNIFORM = 2.0**-53  # the gap between 1 and the double below it


@dataclass(frozen=True)
class Moments:
    """NaN marks a moment that is undefined. The kurtosis is the excess over a normal's."""

    mean: float
    sd: float
    skewness: float
    kurtosis: float


class JointLaw(ABC):
    """The distribution of one draw, be it a number or a vector."""

    # Of one draw: () for a number.
    shape: tuple[int, ...] = ()

    @property
    @abstractmethod
    def marginals(self) -> Sequence["Law"]: ...

    @abstractmethod
    def reference_sample(self, size: int, generator: "np.random.Generator") -> Array:
        """SciPy's own variates, to compare with ours and for nothing else."""

    @property
    def in_scipy(self) -> bool:
        return type(self).reference_sample is not Law.reference_sample


class Law(JointLaw):
    """The distribution of a number. A subclass also gives `density`, `log_density` or both."""

    known = True  # False where no exact distribution is known: every answer is NaN, and none may be shown
    names: tuple[str, ...] = ()  # of the values 0, 1, 2, …, where they stand for named categories
    discrete = False
    whole = False  # every value is an integer
    circular = False  # the values are angles, and data that differ by a whole turn are the same
    has_atoms = False  # not discrete, yet single doubles carry real probability
    # Ranges beside a pole, where doubles cannot tell the values apart. Tests treat each as one value.
    unresolved: tuple[tuple[float, float], ...] = ()
    # Poles, jumps and narrow peaks of the density, for a search that must not miss them.
    breakpoints: Sequence[float] | Array = ()
    support: tuple[float, float]
    atom_size: float = 0  # for `atom_window`, where an atom is what rounding left of larger terms
    # Beyond these values the tails are extrapolated, and no moment or probability is taken from them.
    accurate_range: tuple[float, float] = -math.inf, math.inf
    # How far off any probability may be, for tails that were left out or tabulated.
    error: float = 0
    # The same for the lower and the upper tail alone, where one is only a difference from 1.
    tail_rounding: tuple[float, float] = 0, 0

    @abstractmethod
    def cdf(self, x: Array) -> Array: ...

    @abstractmethod
    def quantile(self, q: Array) -> Array: ...

    @abstractmethod
    def _moments(self) -> Moments:
        """Called once, and not at all where `moments` has been set."""

    @property
    def marginals(self) -> Sequence["Law"]:
        return (self,)

    def deeper(self) -> "Law":
        """The same distribution with a smaller `error`, if more work can give one. It may be `Unknown`."""
        return self

    def log_error(self, x: float) -> float:
        """ln of how far off the nearer tail may be at x, where that differs from place to place."""
        return -math.inf

    def reference_sample(self, size: int, generator: "np.random.Generator") -> Array:
        """NumPy's uniforms through the law's own quantiles, where SciPy has no sampler."""
        return self.quantile(generator.uniform(SMALLEST_UNIFORM, 1, size))

    def sf(self, x: Array) -> Array:
        """P(X > x). A law with a thin upper tail overrides this, to keep the digits there."""
        return 1 - self.cdf(x)

    def tails(self, x: Array) -> Array:
        """`cdf` and `sf` as two rows."""
        return np.array([self.cdf(x), self.sf(x)])

    def log_cdf(self, x: Array) -> Array:
        with np.errstate(divide="ignore"):
            return np.log(self.cdf(x))

    def log_sf(self, x: Array) -> Array:
        with np.errstate(divide="ignore"):
            return np.log(self.sf(x))

    def log_tails(self, x: Array) -> Array:
        """`log_cdf` and `log_sf` as two rows. Nested distributions that asked twice would cost 2^depth."""
        return np.array([self.log_cdf(x), self.log_sf(x)])

    def extended_log_tails(self, x: Array) -> Array:
        """`log_tails` for an array of any shape, which may hold ±∞."""
        x = np.asarray(x, dtype=float)
        logs = self.log_tails(np.where(np.isfinite(x), x, 0).ravel())
        return np.where(np.isfinite(x), logs.reshape(2, *x.shape), np.where([x > 0, x < 0], 0, -math.inf))

    def upper_quantile(self, q: Array) -> Array:
        """The least x with P(X > x) ≤ q."""
        return self.quantile(1 - q)

    def log_between(self, above: Array, up_to: Array) -> Array:
        """ln P(above < X ≤ up_to). Either end may be infinite."""
        ends = np.array(np.broadcast_arrays(above, up_to))
        return log_difference(*self.extended_log_tails(ends).swapaxes(0, 1))

    @cached_property
    def moments(self) -> Moments:
        with np.errstate(all="ignore"):
            return self._moments()

    def density(self, x: Array) -> Array:
        """The density, or for a discrete law the mass."""
        with np.errstate(all="ignore"):
            return np.exp(self.log_density(x))

    def log_density(self, x: Array) -> Array:
        with np.errstate(divide="ignore"):
            return np.log(self.density(x))

    def step(self, x: Array) -> tuple[Array, Array]:
        """The CDF just before and just after all that is stored as the double x."""
        below, at = self.cdf(np.nextafter(x, -np.inf)), self.cdf(x)
        if self.discrete:
            return below, at
        return (below + at) / 2, (at + self.cdf(np.nextafter(x, np.inf))) / 2

    def possible(self, x: Array) -> Array:
        inside = (x >= self.support[0]) & (x <= self.support[1])
        return inside & (x == np.floor(x)) if self.whole and x.dtype.kind == "f" else inside

    def points(self, low: float, high: float, most: int) -> Array | None:
        """A discrete law's values from `low` to `high`, unless there are more than `most`."""
        if not (self.whole and self.known):
            return None
        first, last = np.ceil(max(low, self.support[0])), np.floor(min(high, self.support[1]))
        return first + np.arange(last - first + 1) if last - first < most else None


def with_error(law: Law, error: float, deeper: Callable[[], Law]) -> Law:
    """A copy, since others may share the distribution."""
    if error:
        law = copy(law)
        law.error, law.deeper = float(error), cache(deeper)  # type: ignore[method-assign]
    return law


def zero_if_noise(law: Law, levels: Array, quantiles: Array) -> Array:
    """A table's quantile is 0 where the table cannot tell it from 0, as a symmetric sum's median is."""
    if law.discrete or not law.error or not law.support[0] < 0 < law.support[1]:
        return quantiles
    gaps = np.abs(law.cdf(np.zeros(1)) - levels)
    is_small = np.abs(quantiles) < _NEAR_ZERO * np.ptp(law.quantile(np.array([0.25, 0.75])))
    return np.where(is_small & (gaps < RESOLUTION * np.minimum(levels, 1 - levels)), 0, quantiles)


def log_difference(first: Array, second: Array) -> Array:
    """ln P(a < X ≤ b) from the `log_tails` of a and b, by whichever tail keeps its digits. NaN stays."""
    upper = first[1] < second[0]
    larger, smaller = np.where(upper, first[1], second[0]), np.where(upper, second[1], first[0])
    with np.errstate(all="ignore"):
        return np.where(larger <= smaller, -math.inf, larger + np.log(-np.expm1(smaller - larger)))


def is_coarse(size: float, spread: float) -> bool:
    """Whether doubles of this size are too far apart to pass for continuous at this spread."""
    return math.ulp(size) > RESOLUTION * spread
