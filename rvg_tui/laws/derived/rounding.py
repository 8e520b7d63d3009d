"""Integer variables known by a CDF: the floor, ceiling or rounding of another variable."""

import math
from collections.abc import Callable

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.laws.derived.affine import Affine
from rvg_tui.laws.derived.base import MonotoneImage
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


class Rounded(MonotoneImage):
    """Its CDF at each integer k is that of `law` at k + offset. For a floor, the offset is 1."""

    discrete = whole = True
    possible = Law.possible

    def __init__(self, law: Law, offset: float) -> None:
        self.law, self._offset = law, offset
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
        is_near = abs(inner - self.law.support[end]) < rounding_slack(max(abs(inner), 1))
        return bool(is_near and self.density(np.array([last])) < _NEGLIGIBLE_END)

    def _inverse(self, x: Array) -> Array:
        return np.floor(x) + self._offset

    def sf(self, x: Array) -> Array:
        """The parent's own would round differently, and seeded variates depend on it."""
        return np.exp(self.log_sf(x))

    def log_density(self, x: Array) -> Array:
        x = np.asarray(x, dtype=float)
        logs = self.law.log_between(x - 1 + self._offset, x + self._offset)
        return np.where(x == np.floor(x), logs, -math.inf)

    def quantile(self, q: Array) -> Array:
        return self._first_reaching(self.cdf, q * QUANTILE_SLACK)

    def upper_quantile(self, q: Array) -> Array:
        return self._first_reaching(lambda k: -self.sf(k), -q / QUANTILE_SLACK)

    def _first_reaching(self, height: Callable[[Array], Array], wanted: Array) -> Array:
        """The least integer at which a non-decreasing function reaches each wanted height."""
        low, high = np.clip(self.support, -MAX_INTEGER, MAX_INTEGER)
        origin, steps = min(max(0, low), high), _BRACKET_STEPS
        grid = np.unique(np.clip([low - 1, *(origin - steps), *(origin + steps), high], low - 1, high))
        upper = np.fmax.accumulate(height(grid)).searchsorted(wanted).clip(1, len(grid) - 1)
        below, above = grid[[upper - 1, upper]].astype(np.int64)
        return bisect(lambda k: height(k) >= wanted, below, above).astype(float)

    def _moments(self) -> Moments:
        low, first, median, third, high = self.quantile(np.array([_FAR_TAIL, 0.25, 0.5, 0.75, 1 - _FAR_TAIL]))
        if third - first > _WIDE:
            if self._offset == 0.5 and not _is_continuous(self.law):
                return NO_MOMENTS
            return affine_moments(self.law.moments, 0.5 - self._offset, 1)
        low = max(self.support[0], median - _BODY_RADIUS, min(low, median) - _BODY_MARGIN)
        high = min(self.support[1], median + _BODY_RADIUS, max(high, median) + _BODY_MARGIN)
        support, ends = np.array(self.support), np.array(self.accurate_range)
        # Past the accurate range a light tail is left out, and a heavy one is measured before it.
        if (guessed := np.isfinite(ends) & np.isinf(support)).any():
            # A CDF with steps has no table, and so no moments of its own.
            rough = Moments(median, (third - first + 1) / 3, 0, 0)
            parent = self.law.moments if _is_continuous(self.law) else rough
            light = (np.abs(ends - median) < _LIGHT_TAIL * parent.sd + 1) & math.isfinite(parent.kurtosis)
            reach = np.where(light, np.rint(ends) + np.array([-1, 1]), np.floor((ends + median) / 2))
            low, high = np.where(guessed, np.clip([low, high], *reach), [low, high])
            support = np.where(guessed & light, [low, high], support)
        values = np.arange(low, high + 1)
        # The far tails have a continuity correction: each value is spread over the unit around it.
        tails = Affine(self.law, 0.5 - self._offset)
        tails.support, tails.accurate_range = (support[0], support[1]), self.accurate_range
        return moments_from_body(tails, values, self.density(values), median, (low - 0.5, high + 0.5))


def _is_continuous(law: Law) -> bool:
    median = law.quantile(np.array([0.5]))
    return bool(np.ptp(law.cdf(np.floor(median) + np.array([0.25, 0.75]))) > 0)
