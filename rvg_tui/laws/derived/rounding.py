"""Integer variables known by a CDF: the floor, ceiling or rounding of another variable."""

import math
from collections.abc import Callable

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.laws.derived.base import Derived, DerivedDiscrete
from rvg_tui.laws.derived.moment_integrals import moments_from_body
from rvg_tui.laws.law import MAX_EXACT_INTEGER, MAX_INTEGER, QUANTILE_SLACK, Law, Moments
from rvg_tui.laws.moment_formulas import affine_moments
from rvg_tui.laws.no_exact_distribution import NO_MOMENTS
from rvg_tui.numerics.roots import bisect
from rvg_tui.numerics.same_point import rounding_slack

_NEGLIGIBLE_END = 1e-12  # an integer with less mass, at an end of the support, may be there only by rounding
_BRACKET_STEPS = np.concatenate([np.arange(64), np.floor(2 ** np.arange(6, 62, 0.25))])  # from 0
# The moments add values one by one out to this tail and so many more, within this radius of the median.
_FAR_TAIL, _BODY_MARGIN, _BODY_RADIUS = 1e-13, 50, 50_000
_LIGHT_TAIL = 300  # if the accurate range ends within so many sd, what lies past it moves no moment by 1e-6
_WIDE = 5000  # with a wider interquartile range, rounding changes the moments by less than is shown


class Rounded(DerivedDiscrete):
    """Its CDF at each integer k is that of `law` at k + offset. For a floor, the offset is 1."""

    whole = True

    def __init__(self, law: Law, offset: float, moments: Moments | None = None) -> None:
        self._law, self._offset, self._given_moments = law, offset, moments
        self.accurate_range = law.accurate_range
        low, high = np.array(law.support) - offset
        self.support = float(np.floor(low) + 1), float(np.ceil(high)) + 0.0
        # Rounding may have moved an end past an integer, which then has no probability.
        for end, side in ((0, 1), (1, -1)):
            last = self.support[end]
            has_halves = abs(last) < MAX_EXACT_INTEGER / 2
            if has_halves and self.support[0] < self.support[1] and self._is_spurious_end(last, end):
                self.support = (last + side, self.support[1]) if side > 0 else (self.support[0], last + side)

    def _is_spurious_end(self, last: float, end: int) -> bool:
        inner = last + self._offset - end
        is_near = abs(inner - self._law.support[end]) < rounding_slack(max(abs(inner), 1))
        return bool(is_near and self.density(np.array([last])) < _NEGLIGIBLE_END)

    def cdf(self, x: Array) -> Array:
        return self._law.cdf(np.floor(x) + self._offset)

    def log_cdf(self, x: Array) -> Array:
        return self._law.log_cdf(np.floor(x) + self._offset)

    def log_sf(self, x: Array) -> Array:
        return self._law.log_sf(np.floor(x) + self._offset)

    def log_density(self, x: Array) -> Array:
        x = np.asarray(x, dtype=float)
        logs = self._law.log_between(x - 1 + self._offset, x + self._offset)
        return np.where(x == np.floor(x), logs, -math.inf)

    def quantile(self, q: Array) -> Array:
        return self._search(lambda k: self.cdf(k) >= q * QUANTILE_SLACK, q, self.cdf)

    def upper_quantile(self, q: Array) -> Array:
        return self._search(lambda k: self.sf(k) * QUANTILE_SLACK <= q, -q, lambda k: -self.sf(k))

    def _search(
        self, reached: Callable[[Array], Array], wanted: Array, height: Callable[[Array], Array]
    ) -> Array:
        low, high = np.clip(self.support, -MAX_INTEGER, MAX_INTEGER)
        origin, steps = min(max(0, low), high), _BRACKET_STEPS
        grid = np.unique(np.clip([low - 1, *(origin - steps), *(origin + steps), high], low - 1, high))
        slack = QUANTILE_SLACK ** np.sign(wanted)
        upper = np.fmax.accumulate(height(grid)).searchsorted(wanted * slack).clip(1, len(grid) - 1)
        return bisect(reached, grid[upper - 1].astype(np.int64), grid[upper].astype(np.int64)).astype(float)

    def _moments(self) -> Moments:
        if self._given_moments:
            return self._given_moments
        low, first, median, third, high = self.quantile(np.array([_FAR_TAIL, 0.25, 0.5, 0.75, 1 - _FAR_TAIL]))
        if third - first > _WIDE:
            if self._offset == 0.5 and not _is_continuous(self._law):
                return NO_MOMENTS
            return affine_moments(self._law.moments, 0.5 - self._offset, 1)
        low = max(self.support[0], median - _BODY_RADIUS, min(low, median) - _BODY_MARGIN)
        high = min(self.support[1], median + _BODY_RADIUS, max(high, median) + _BODY_MARGIN)
        support, ends = np.array(self.support), np.array(self.accurate_range)
        # Past the accurate range a light tail is left out, and a heavy one is measured before it.
        if (guessed := np.isfinite(ends) & np.isinf(support)).any():
            # A CDF with steps has no table, and so no moments of its own.
            parent = (
                self._law.moments
                if _is_continuous(self._law)
                else Moments(median, (third - first + 1) / 3, 0, 0)
            )
            light = (np.abs(ends - median) < _LIGHT_TAIL * parent.sd + 1) & math.isfinite(parent.kurtosis)
            reach = np.where(light, np.rint(ends) + np.array([-1, 1]), np.floor((ends + median) / 2))
            low, high = np.where(guessed, np.clip([low, high], *reach), [low, high])
            support = np.where(guessed & light, [low, high], support)
        values = np.arange(low, high + 1)
        tails = _ContinuityCorrected(self._law, self._offset - 0.5, (support[0], support[1]))
        return moments_from_body(tails, values, self.density(values), median, (low - 0.5, high + 0.5))


def _is_continuous(law: Law) -> bool:
    median = law.quantile(np.array([0.5]))
    return bool(np.ptp(law.cdf(np.floor(median) + np.array([0.25, 0.75]))) > 0)


class _ContinuityCorrected(Derived):
    """An integer variable's far tails, with each value spread over the unit around it."""

    def __init__(self, law: Law, offset: float, support: tuple[float, float]) -> None:
        self._law, self._offset, self.support = law, offset, support
        self.accurate_range = law.accurate_range

    def log_cdf(self, x: Array) -> Array:
        return self._law.log_cdf(x + self._offset)

    def log_sf(self, x: Array) -> Array:
        return self._law.log_sf(x + self._offset)
