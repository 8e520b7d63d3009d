"""Functions of discrete variables, by enumerating every combination of their values."""

import math
from collections.abc import Callable, Sequence
from dataclasses import astuple, dataclass
from functools import reduce

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.laws.derived.accuracy import choose_ends, current_depth, record_error
from rvg_tui.laws.derived.mixture import Mixture
from rvg_tui.laws.derived.work_budget import spend
from rvg_tui.laws.discrete import Finite
from rvg_tui.laws.law import MAX_EXACT_INTEGER, MAX_INTEGER, QUANTILE_SLACK, TINY, Law, Moments
from rvg_tui.laws.no_exact_distribution import NO_MOMENTS, UNDEFINED, NoExactDistribution
from rvg_tui.numerics.same_point import is_same_point, rounding_slack

# Combinations of values gone through for one operation.
MOST_OUTCOMES = 2_000_000
MOST_VALUES = 200_000  # of one variable
MOST_ATOMS = 5000  # of one that is added to or multiplied by a continuous variable
_MOST_LATTICE_WORK = 2e9
_MOST_LATTICE_SPAN = 10 * MOST_VALUES
_FEW_VALUES = 1000  # no tail is cut from a variable with so few
_TAIL_STEPS = np.floor(2 ** np.arange(2, 19, 0.25))  # from the median, where a tail may be cut
_MOST_LIMIT_VARIABLES = 4  # whose 2^n combinations of ends are evaluated
_CREST_DIGITS = 9  # so near a sine comes to ±1 on that many integers
_POLE = 10  # a wave has poles if its extremes are so many times its outer percentiles
_GROWTH = 1e-3  # relative: values that still grow by this in a tail's last band are unbounded
# A moment has converged if the last band adds less than this part, and diverges if the bands' sums keep
# this ratio. Overflow matters if the outermost terms come within this logarithm of the largest.
_CONVERGED, _STEADY, _LOG_MARGIN = 1e-7, 0.999, 20
_OUTCOME_COST, _PRODUCTS_PER_STEP = 100, 8
# Outcomes that are undefined may hold this much probability.
NEGLIGIBLE = 1e-9
# Of a law's probability, the most that may be left out or extrapolated.
MOST_OMITTED = 5e-7
TOO_MANY = "it has too many outcomes to go through"


class Enumerated(Finite):
    """Outcomes and their probabilities. Where a long tail was left out, support and moments are given apart.

    `omitted` bounds the probability that was left out.
    """

    def __init__(
        self,
        values: Array,
        masses: Array,
        support: tuple[float, float] | None = None,
        moments: Callable[[], Moments] | None = None,
        omitted: float = 0,
    ) -> None:
        if omitted > MOST_OMITTED:
            raise NoExactDistribution(TOO_MANY)
        self.omitted = omitted
        distinct, which = np.unique(values + 0.0, return_inverse=True)
        super().__init__(distinct, np.bincount(which, masses))
        self.outcomes = self._values, self._probabilities
        self.whole = bool((self._values % 1 == 0).all() and np.abs(self._values).max() < 2 * MAX_INTEGER)
        self._listed, self.support, self._given_moments = self.support, support or self.support, moments
        record_error(max(omitted, TINY * (self._listed != self.support)))

    def with_summary(
        self, support: tuple[float, float] | None = None, moments: Callable[[], Moments] | None = None
    ) -> "Enumerated":
        """The same outcomes, with a support and moments that are known in another way."""
        return Enumerated(*self.outcomes, support, moments, self.omitted)

    def rounded_ends(self, support: tuple[float, float]) -> tuple[float, float]:
        """That support with the draws' own rounding, except where a tail was left out."""
        is_same = np.abs(np.subtract(self._listed, support)) <= rounding_slack(np.array(support)).max()
        low, high = np.where(is_same, self._listed, support).tolist()
        return low, high

    def possible(self, x: Array) -> Array:
        unlisted = (x < self._listed[0]) | (x > self._listed[1])
        return super().possible(x) | (unlisted & Law.possible(self, x))

    def log_cdf(self, x: Array) -> Array:
        return self._floor_tail(super().log_cdf(x), x >= self.support[0])

    def log_sf(self, x: Array) -> Array:
        return self._floor_tail(super().log_sf(x), x < self.support[1])

    def upper_quantile(self, q: Array) -> Array:
        return self._values[(-self._survival[1:] * QUANTILE_SLACK).searchsorted(-q)]

    def _floor_tail(self, logs: Array, inside: Array) -> Array:
        """A tail that was left out gets its bound, or one draw there would fail every test."""
        return np.where(inside & (logs == -math.inf), math.log(max(self.omitted, TINY)), logs)

    def _moments(self) -> Moments:
        return self._given_moments() if self._given_moments else super()._moments()


@dataclass(frozen=True)
class Outcomes:
    """`bands` is 1, 2 and 3 over the last three tenths of the values before a cut tail, and else 0."""

    values: Array
    masses: Array
    bands: Array
    omitted: float = 0


def point_mass(value: float) -> Enumerated:
    return Enumerated(np.array([value], dtype=float), np.ones(1))


def omitted_mass(law: Law) -> float:
    parts = law.parts if isinstance(law, Mixture) else [law]
    return max((part.omitted for part in parts if isinstance(part, Enumerated)), default=0)


def outcomes_of(laws: Sequence[Law], most: float = MOST_OUTCOMES) -> list[Outcomes]:
    """As far into their tails as `most` combinations allow."""
    for tail in current_depth().cut_tails:
        found = [each for law in laws if (each := _outcomes(law, tail))]
        if len(found) == len(laws) and math.prod(len(each.values) for each in found) <= most:
            return found
    raise NoExactDistribution(TOO_MANY)


def _outcomes(law: Law, tail: float) -> Outcomes | None:
    if isinstance(law, Enumerated):
        values, masses = law.outcomes
    else:
        low, high = law.support
        if law.whole and high - low > _FEW_VALUES:
            median = law.quantile(np.array([0.5]))
            lower = law.log_cdf(median - _TAIL_STEPS) < math.log(tail)
            upper = law.log_sf(median + _TAIL_STEPS) < math.log(tail)
            if not (lower.any() and upper.any()):
                return None
            low, high = median[0] - _TAIL_STEPS[lower.argmax()], median[0] + _TAIL_STEPS[upper.argmax()]
        if (points := law.points(low, high, MOST_VALUES)) is None:
            return None
        with np.errstate(all="ignore"):
            values, masses = points, np.exp(law.log_density(points))
    kept = masses > 0
    if len(values) > _FEW_VALUES or not all(map(math.isfinite, law.support)):
        kept &= (np.cumsum(masses) >= tail) & (np.cumsum(masses[::-1])[::-1] >= tail)
    values, masses = values[kept], masses[kept]
    band_width, index = max(len(values) // 10, 1), np.arange(len(values))
    bands = np.zeros(len(values), int)
    for from_end, is_cut in ((index, values[0] > law.support[0]), (index[::-1], values[-1] < law.support[1])):
        bands = np.maximum(bands, (3 - from_end // band_width) * is_cut)
    return Outcomes(values, masses, bands, omitted_mass(law) + 2 * tail * bool(bands.any()))


def enumerate_function(laws: Sequence[Law], function: Callable[[list[Array]], Array]) -> Enumerated:
    """The distribution of a function of independent discrete variables."""
    each = outcomes_of(laws)
    spend(_OUTCOME_COST * math.prod(len(one.values) for one in each))
    indices = [index.ravel() for index in np.indices([len(one.values) for one in each])]
    with np.errstate(all="ignore"):
        values = function([one.values[index] for one, index in zip(each, indices, strict=True)])
    masses = reduce(np.multiply, (one.masses[index] for one, index in zip(each, indices, strict=True)))
    bands = reduce(np.maximum, (one.bands[index] for one, index in zip(each, indices, strict=True)))
    values = np.broadcast_to(values, masses.shape)
    finite = np.isfinite(values)
    if masses[~finite].sum() > NEGLIGIBLE:
        raise NoExactDistribution(UNDEFINED)
    listed = Enumerated(values[finite], masses[finite], omitted=sum(one.omitted for one in each))
    if not bands.any() and finite.all():
        return listed
    found = Outcomes(values, masses, bands)
    # What the values tend to where a tail was cut, as 1/(1 + K) tends to 0.
    with np.errstate(all="ignore"):
        corners = np.meshgrid(*(law.support for law in laws)) if len(laws) <= _MOST_LIMIT_VARIABLES else []
        limits = np.ravel(function([each.ravel() for each in corners])) if corners else np.empty(0)
        if len(laws) == 1 and laws[0].whole and np.isnan(limits).any():
            limits = choose_ends(limits, np.append(limits, _far_extremes(laws[0], function, listed.support)))
    low, high = (_support_end(found, listed.support[side > 0], limits, side) for side in (-1, 1))
    return listed.with_summary((low, high), lambda: check_convergence(listed.moments, found))


def _far_extremes(law: Law, function: Callable[[list[Array]], Array], listed: tuple[float, float]) -> Array:
    """The extremes that lie past the list, for a function with no limit at infinity, such as sin(K)."""
    steps = np.append(np.arange(MOST_VALUES), MAX_EXACT_INTEGER)
    heights = function([np.unique(np.clip(np.append(-steps, steps), *law.support))])
    low, *inner, high = np.nanpercentile(heights, [0, 1, 99, 100], method="nearest")
    ends = np.array([float(f"{end:.{_CREST_DIGITS}g}") for end in (low, high)])
    is_beyond = np.array([-1, 1]) * (ends - listed) > 0
    is_beyond &= ~is_same_point(np.array([low, high]), np.array(listed))
    return np.where(np.abs(ends) > _POLE * np.abs(inner).max(), ends * math.inf, ends)[is_beyond]


def _support_end(found: Outcomes, last: float, limits: Array, side: int) -> float:
    """An end is infinite if the values were still growing in size when a tail was cut."""
    inner = side * found.values[(found.bands < 3) & ~np.isnan(found.values)]
    growing = side * last > 1 and side * last > (1 + _GROWTH) * inner.max(initial=-math.inf)
    # As atan(K) does, a function of one variable may grow towards a finite limit.
    growing &= not (len(limits) == 2 and np.isfinite(limits).all() and (side * limits >= side * last).any())
    if growing or (found.values == side * math.inf).any():
        return side * math.inf
    return side * float((side * limits[~np.isnan(limits)]).max(initial=side * last)) + 0.0


def check_convergence(moments: Moments, found: Outcomes) -> Moments:
    """The moments, less those to which a tail was still adding when it was cut: 2^geometric has no mean."""
    values, known = found.values, astuple(moments)
    finite = np.isfinite(values)
    mode = values[finite][found.masses[finite].argmax()]
    logs = np.log(np.abs(values[finite] - mode)), np.log(found.masses[finite])
    for order in range(1, 5):
        terms, bands = order * logs[0] + logs[1], found.bands[finite]
        sums = np.bincount(bands, np.exp(terms - terms.max()), 4)
        outermost = np.argsort(found.masses[finite])[:3]
        overflowing = np.isinf(values).any() and (terms[outermost] > terms.max() - _LOG_MARGIN).any()
        if sums[3] > _CONVERGED * sums.sum() or overflowing:
            steady = sums[3] >= _STEADY * sums[2] > 0 and sums[3] * sums[1] >= _STEADY * sums[2] ** 2
            if order == 1 and not steady:
                return NO_MOMENTS
            signs = np.unique(np.sign(values[finite][bands == 3]))
            sign = 1 if order % 2 == 0 else signs[0] if len(signs) == 1 else math.nan
            first = sign * math.inf if steady else math.nan
            later = {1: [abs(first), math.nan, math.nan], 2: [math.nan] * 2, 3: [abs(first)], 4: []}[order]
            return Moments(*map(float, [*known[: order - 1], first, *later]))
    return moments


def lattice_sum(laws: Sequence[Law], moments: Callable[[], Moments]) -> Enumerated | None:
    """The sum of two integer variables by direct convolution, which keeps the tails' digits."""
    each = outcomes_of(laws, _MOST_LATTICE_WORK)
    spans = [one.values[-1] - one.values[0] + 1 for one in each]
    if max(spans) > _MOST_LATTICE_SPAN or math.prod(spans) > _MOST_LATTICE_WORK:
        return None
    if sum(np.abs(one.values).max() for one in each) > MAX_EXACT_INTEGER:
        return None
    spend(math.prod(spans) / _PRODUCTS_PER_STEP)
    first, second = (np.bincount((one.values - one.values[0]).astype(np.intp), one.masses) for one in each)
    masses = np.convolve(first, second)
    low, high = (sum(law.support[end] for law in laws) for end in (0, 1))
    values = sum(one.values[0] for one in each) + np.arange(len(masses))
    return Enumerated(values, masses, (low, high), moments, sum(one.omitted for one in each))
