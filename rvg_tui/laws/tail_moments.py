"""Moments from weighted points and the tails beyond them, never finite where they diverge."""

import math
from collections.abc import Sequence
from dataclasses import astuple

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.laws.law import Moments
from rvg_tui.numerics.tails import Tail

# A moment is not given if it may be out by this fraction, half a unit in the last of the four digits shown.
_TOLERANCE = 5e-5
# Symmetry leaves only rounding: a mean under this, in units of spread, is 0.
_MEAN_ROUNDING = 1e-11
# A skewness or kurtosis under the first is a difference of larger numbers, and has only so many decimals.
_SMALL_SHAPE, _SHAPE_DECIMALS = 1e-4, 8
# A moment that is no more than so many times its error has no digit of its own.
_WITHIN_ERROR = 10
# A tail moves the mean by about its exponent's noise over this.
_NOISE_TO_MEAN = 1000
# An exponent that drifts by more than this may yet pass the order of a moment.
_MOST_DRIFT = 0.5


def moments_with_tails(x: Array, weights: Array, tails: Sequence[Tail | None]) -> Moments:
    """The weights and the tails' areas add up to 1."""
    origin = float(x[np.cumsum(weights).searchsorted(0.5)])
    x, weights = x[weights != 0] - origin, weights[weights != 0]
    unit = float(np.sum(weights * np.sqrt(np.abs(x)))) ** 2 or 1.0

    def moment(order: int, centre: float) -> float:
        # The root is taken first, as x^4 alone may overflow.
        terms = np.sign(weights) * ((x - centre) / unit * np.abs(weights) ** (1 / order)) ** order
        size = float(np.abs(terms).sum())
        beyond = [_tail_moment(tail, origin, centre, unit, order, size) for tail in tails if tail]
        return float(terms.sum()) + sum(beyond)

    shift = unit * moment(1, 0)
    if not math.isfinite(shift):
        return Moments(shift, abs(shift), math.nan, math.nan)
    second = moment(2, shift)
    rounding = max(_MEAN_ROUNDING, *(tail.noise / _NOISE_TO_MEAN if tail else 0 for tail in (*tails, None)))
    mean = 0.0 if abs(origin + shift) < rounding * unit else origin + shift
    if not 0 < second < math.inf:
        return Moments(mean, abs(second), math.nan, math.nan)
    skewness, kurtosis = moment(3, shift) / second / math.sqrt(second), moment(4, shift) / second / second - 3
    shape = (round(s, _SHAPE_DECIMALS) + 0.0 if abs(s) < _SMALL_SHAPE else s for s in (skewness, kurtosis))
    return Moments(mean, unit * math.sqrt(second), *shape)


def confirmed_moments(best: Moments, check: Moments) -> Moments:
    """The best estimates, with NaN for those that a rougher estimate does not bear out."""
    moments = []
    for value, other, unit in zip(astuple(best), astuple(check), (best.sd, 0, 1, 1), strict=True):
        error = abs(value - other)
        if abs(value) < _WITHIN_ERROR * error < _TOLERANCE * unit < math.inf:
            moments.append(0.0)
        else:
            is_confirmed = error <= _TOLERANCE * max(abs(value), _SMALL_SHAPE * (unit == 1))
            moments.append(value if is_confirmed or math.isinf(value) else math.nan)
    return Moments(*moments)


def _tail_moment(tail: Tail, median: float, centre: float, unit: float, order: int, size: float) -> float:
    """A tail's part in a moment: infinite where it diverges, and NaN where that cannot be told."""
    margin, start = tail.power - order, (tail.start - median - centre) / unit
    if margin <= tail.noise:
        return math.copysign(math.inf, start) ** order if tail.drift < _MOST_DRIFT else math.nan
    # The binomial theorem on start + excess, where E[excess^j] is the product of i·reach/(power − i) to j.
    reach = (tail.start - (median if tail.origin is None else tail.origin)) / unit / start
    series = np.cumprod([1, *((order - i) * reach / (tail.power - i - 1) for i in range(order))]).sum()
    part = float(np.float64(start * tail.area ** (1 / order)) ** order * series)
    return part if abs(part) * tail.drift / margin <= _TOLERANCE * (size + abs(part)) else math.nan
