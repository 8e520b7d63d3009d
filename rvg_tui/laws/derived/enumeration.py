"""Discrete derived laws: on the whole numbers by way of a CDF, or as a list of every outcome."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.laws.derived.budget import spend
from rvg_tui.laws.derived.from_log_tails import Derived, reach_of
from rvg_tui.laws.derived.moment_integrals import with_tails
from rvg_tui.laws.discrete import Finite
from rvg_tui.laws.law import QUANTILE_SLACK, Law, Moments
from rvg_tui.laws.mixture import Mixture
from rvg_tui.laws.moment_formulas import affine_moments
from rvg_tui.laws.no_exact_distribution import NO_MOMENTS, UNDEFINED, NoExactDistribution
from rvg_tui.numerics.roots import bisect

# Combinations of values gone through for one operation.
MOST_OUTCOMES = 2_000_000
# Of one variable, and the tails that may be left out to keep to that: the first that fits is used.
MOST_VALUES = 200_000
_TAILS = (1e-60, 1e-18, 1e-9)
_MOST_LATTICE_WORK = 2e9
_LARGEST = 2.0**62
# Outcomes that are undefined may hold this much probability.
NEGLIGIBLE = 1e-9
# Of a law's probability, the most that may be left out or guessed at.
MOST_LOST = 5e-7
TOO_MANY = "it has too many outcomes to go through"


class Whole(Derived):
    """The law whose CDF at each whole k is that of `law` at k + offset. For a floor, the offset is 1."""

    discrete = whole = True

    def __init__(self, law: Law, offset: float, moments: Moments | None = None) -> None:
        self._law, self._offset, self._given_moments, self.reach = law, offset, moments, reach_of(law)
        low, high = np.array(law.support) - offset
        self.support = float(np.floor(low) + 1), float(np.ceil(high)) + 0.0
        # Rounding may have moved an end past a whole number, which then has no chance.
        for end, side in ((0, 1), (1, -1)):
            last = self.support[end]
            if abs(last) < 2**52 and self.support[0] < self.support[1] and self._is_sliver(last, end):
                self.support = (last + side, self.support[1]) if side > 0 else (self.support[0], last + side)

    def _is_sliver(self, last: float, end: int) -> bool:
        inner = last + self._offset - end
        return bool(
            abs(inner - self._law.support[end]) < 1e-14 * abs(inner)
            and self.density(np.array([last])) < 1e-12
        )

    def cdf(self, x: Array) -> Array:
        return self._law.cdf(np.floor(x) + self._offset)

    def log_cdf(self, x: Array) -> Array:
        return self._law.log_cdf(np.floor(x) + self._offset)

    def log_sf(self, x: Array) -> Array:
        return self._law.log_sf(np.floor(x) + self._offset)

    def step(self, x: Array) -> tuple[Array, Array]:
        return Law.step(self, x)

    def density(self, x: Array) -> Array:
        return np.exp(self.log_density(x))

    def log_density(self, x: Array) -> Array:
        x = np.asarray(x, dtype=float)
        logs = self._law.log_between(x - 1 + self._offset, x + self._offset)
        return np.where(x == np.floor(x), logs, -math.inf)

    def quantile(self, q: Array) -> Array:
        return self._first(lambda k: self.cdf(k) >= q * QUANTILE_SLACK, q, self.cdf)

    def upper_quantile(self, q: Array) -> Array:
        return self._first(lambda k: self.sf(k) * QUANTILE_SLACK <= q, -q, lambda k: -self.sf(k))

    def _first(
        self, reached: Callable[[Array], Array], wanted: Array, height: Callable[[Array], Array]
    ) -> Array:
        low, high = np.clip(self.support, -_LARGEST, _LARGEST)
        steps = np.concatenate([np.arange(64), np.floor(2 ** np.arange(6, 62, 0.25))])
        origin = min(max(0, low), high)
        grid = np.unique(np.clip([low - 1, *(origin - steps), *(origin + steps), high], low - 1, high))
        slack = QUANTILE_SLACK ** np.sign(wanted)
        upper = np.fmax.accumulate(height(grid)).searchsorted(wanted * slack).clip(1, len(grid) - 1)
        return bisect(reached, grid[upper - 1].astype(np.int64), grid[upper].astype(np.int64)).astype(float)

    def points(self, low: float, high: float, most: int) -> Array | None:
        first, last = np.ceil(max(low, self.support[0])), np.floor(min(high, self.support[1]))
        return np.arange(first, last + 1) if last - first < most else None

    def _moments(self) -> Moments:
        if self._given_moments:
            return self._given_moments
        low, first, middle, third, high = self.quantile(np.array([1e-13, 0.25, 0.5, 0.75, 1 - 1e-13]))
        if third - first > MOST_VALUES / 40:
            # So wide a law differs from the unrounded one by less than the digits that are kept.
            return (
                affine_moments(self._law.moments, 0.5 - self._offset, 1)
                if self._offset != 0.5 or _is_smooth(self._law)
                else NO_MOMENTS
            )
        low = max(self.support[0], middle - MOST_VALUES / 4, min(low, middle) - 50)
        high = min(self.support[1], middle + MOST_VALUES / 4, max(high, middle) + 50)
        values = np.arange(low, high + 1)
        rough = _Centred(self._law, self._offset - 0.5, self.support)
        try:
            return with_tails(
                rough, values, self.density(values), middle, (low - 0.5, high + 0.5), self.reach
            )
        except NoExactDistribution:
            return NO_MOMENTS


def _is_smooth(law: Law) -> bool:
    middle = law.quantile(np.array([0.5]))
    return bool(np.ptp(law.cdf(np.floor(middle) + np.array([0.25, 0.75]))) > 0)


class _Centred(Derived):
    """A whole law's far tails, with each value spread over the unit around it."""

    def __init__(self, law: Law, offset: float, support: tuple[float, float]) -> None:
        self._law, self._offset, self.support = law, offset, support

    def log_cdf(self, x: Array) -> Array:
        return self._law.log_cdf(x + self._offset)

    def log_sf(self, x: Array) -> Array:
        return self._law.log_sf(x + self._offset)


class Listed(Finite):
    """Outcomes with their chances. Where a long tail was left out, support and moments are given apart.

    `lost` bounds the probability that was left out.
    """

    def __init__(
        self,
        values: Array,
        chances: Array,
        support: tuple[float, float] | None = None,
        moments: Callable[[], Moments] | None = None,
        lost: float = 0,
    ) -> None:
        if lost > MOST_LOST:
            raise NoExactDistribution(TOO_MANY)
        self.lost = lost
        distinct, which = np.unique(values + 0.0, return_inverse=True)
        super().__init__(distinct, np.bincount(which, chances))
        self.outcomes = self._values, self._probabilities
        self.whole = bool((self._values % 1 == 0).all() and np.abs(self._values).max() < 2 * _LARGEST)
        self._listed, self.support, self._given_moments = self.support, support or self.support, moments

    def described(
        self, support: tuple[float, float] | None = None, moments: Callable[[], Moments] | None = None
    ) -> "Listed":
        return Listed(*self.outcomes, support, moments, self.lost)

    def possible(self, x: Array) -> Array:
        unlisted = (x < self._listed[0]) | (x > self._listed[1])
        return super().possible(x) | (unlisted & Law.possible(self, x))

    def log_cdf(self, x: Array) -> Array:
        return self._at_least(super().log_cdf(x), x >= self.support[0], 0)

    def log_sf(self, x: Array) -> Array:
        return self._at_least(super().log_sf(x), x < self.support[1], -1)

    def upper_quantile(self, q: Array) -> Array:
        return self._values[(-self.sf(self._values) * QUANTILE_SLACK).searchsorted(-q)]

    def _at_least(self, logs: Array, inside: Array, end: int) -> Array:
        """A tail that was left out is thin, but not impossible."""
        return np.where(inside & (logs == -math.inf), min(math.log(self._probabilities[end]), -20), logs)

    def _moments(self) -> Moments:
        return self._given_moments() if self._given_moments else super()._moments()


@dataclass(frozen=True)
class Outcomes:
    """`bands` is 1, 2 and 3 over the last three stretches of a tail that goes on past them, and else 0."""

    values: Array
    chances: Array
    bands: Array
    lost: float = 0


def lost_of(law: Law) -> float:
    parts = law.parts if isinstance(law, Mixture) else [law]
    return max((part.lost for part in parts if isinstance(part, Listed)), default=0)


def outcomes_of(laws: Sequence[Law], most: float = MOST_OUTCOMES) -> list[Outcomes]:
    """As far into their tails as `most` combinations allow."""
    for tail in _TAILS:
        found = [each for law in laws if (each := _outcomes(law, tail))]
        if len(found) == len(laws) and math.prod(len(each.values) for each in found) <= most:
            return found
    raise NoExactDistribution(TOO_MANY)


def _outcomes(law: Law, tail: float) -> Outcomes | None:
    if isinstance(law, Listed):
        values, chances = law.outcomes
    else:
        low, high = law.support
        if law.whole and high - low > 1000:
            middle, steps = law.quantile(np.array([0.5])), np.floor(2 ** np.arange(2, 19, 0.25))
            lower, upper = (
                law.log_cdf(middle - steps) < math.log(tail),
                law.log_sf(middle + steps) < math.log(tail),
            )
            if not (lower.any() and upper.any()):
                return None
            low, high = middle[0] - steps[lower.argmax()], middle[0] + steps[upper.argmax()]
        if (points := law.points(low, high, MOST_VALUES)) is None:
            return None
        with np.errstate(all="ignore"):
            values, chances = points, np.exp(law.log_density(points))
    kept = chances > 0
    if len(values) > 1000 or not all(map(math.isfinite, law.support)):
        kept &= (np.cumsum(chances) >= tail) & (np.cumsum(chances[::-1])[::-1] >= tail)
    values, chances = values[kept], chances[kept]
    stretch, index = max(len(values) // 10, 1), np.arange(len(values))
    bands = np.zeros(len(values), int)
    for from_end, is_cut in ((index, values[0] > law.support[0]), (index[::-1], values[-1] < law.support[1])):
        bands = np.maximum(bands, (3 - from_end // stretch) * is_cut)
    return Outcomes(values, chances, bands, lost_of(law) + 2 * tail * bool(bands.any()))


def enumerated(laws: Sequence[Law], function: Callable[[list[Array]], Array]) -> Listed:
    """The law of a function of independent discrete variables, by going through every combination."""
    each = outcomes_of(laws)
    spend(100 * math.prod(len(one.values) for one in each))
    indices = [index.ravel() for index in np.indices([len(one.values) for one in each])]
    with np.errstate(all="ignore"):
        values = function([one.values[index] for one, index in zip(each, indices, strict=True)])
    chances = reduce(np.multiply, (one.chances[index] for one, index in zip(each, indices, strict=True)))
    bands = reduce(np.maximum, (one.bands[index] for one, index in zip(each, indices, strict=True)))
    values = np.broadcast_to(values, chances.shape)
    sound = np.isfinite(values)
    if chances[~sound].sum() > NEGLIGIBLE:
        raise NoExactDistribution(UNDEFINED)
    listed = Listed(values[sound], chances[sound], lost=sum(one.lost for one in each))
    if not bands.any() and sound.all():
        return listed
    found = Outcomes(values, chances, bands)
    # What the values tend to where a tail was cut, as 1/(1 + K) tends to 0.
    with np.errstate(all="ignore"):
        corners = np.meshgrid(*(law.support for law in laws)) if len(laws) < 5 else []
        limits = np.ravel(function([each.ravel() for each in corners])) if corners else np.empty(0)
    ends = _end(found, listed.support[0], limits, -1), _end(found, listed.support[1], limits, 1)
    return listed.described(ends, lambda: _checked(listed.moments, found))


def _end(found: Outcomes, last: float, limits: Array, side: int) -> float:
    """An end is infinite if the values were still running away from 0 when a tail was cut."""
    inner = side * found.values[(found.bands < 3) & ~np.isnan(found.values)]
    running = side * last > 1 and side * last > (1 + 1e-3) * inner.max(initial=-math.inf)
    if running or (found.values == side * math.inf).any():
        return side * math.inf
    return side * float((side * limits[~np.isnan(limits)]).max(initial=side * last)) + 0.0


def _checked(moments: Moments, found: Outcomes) -> Moments:
    """The moments, less those to which a tail was still adding when it was cut: 2^geometric has no mean."""
    values, known = found.values, [moments.mean, moments.sd, moments.skewness, moments.kurtosis]
    sound = np.isfinite(values)
    logs = (
        np.log(np.abs(values[sound] - values[sound][found.chances[sound].argmax()])),
        np.log(found.chances[sound]),
    )
    for order in range(1, 5):
        terms, bands = order * logs[0] + logs[1], found.bands[sound]
        shares = np.bincount(bands, np.exp(terms - terms.max()), 4)
        outermost = np.argsort(found.chances[sound])[:3]
        overflowing = np.isinf(values).any() and (terms[outermost] > terms.max() - 20).any()
        if shares[3] > 1e-7 * shares.sum() or overflowing:
            steady = shares[3] >= 0.999 * shares[2] > 0 and shares[3] * shares[1] >= 0.999 * shares[2] ** 2
            signs = np.unique(np.sign(values[sound][bands == 3]))
            sign = 1 if order % 2 == 0 else signs[0] if len(signs) == 1 else math.nan
            first = sign * math.inf if steady else math.nan
            later = {1: [abs(first), math.nan, math.nan], 2: [math.nan] * 2, 3: [abs(first)], 4: []}[order]
            return Moments(*map(float, [*known[: order - 1], first, *later]))
    return moments


def lattice_sum(laws: Sequence[Law], moments: Callable[[], Moments]) -> Listed | None:
    """The sum of two whole-valued laws by direct convolution, which keeps the tails' digits."""
    each = outcomes_of(laws, _MOST_LATTICE_WORK)
    spans = [one.values[-1] - one.values[0] + 1 for one in each]
    if max(spans) > 10 * MOST_VALUES or math.prod(spans) > _MOST_LATTICE_WORK:
        return None
    if sum(np.abs(one.values).max() for one in each) > 2**53:
        return None
    spend(math.prod(spans) / 8)
    first, second = (np.bincount((one.values - one.values[0]).astype(np.intp), one.chances) for one in each)
    chances = np.convolve(first, second)
    low, high = (sum(law.support[end] for law in laws) for end in (0, 1))
    values = sum(one.values[0] for one in each) + np.arange(len(chances))
    return Listed(values, chances, (low, high), moments, sum(one.lost for one in each))
