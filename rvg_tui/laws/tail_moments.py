"""Moments from weighted points and the tails beyond them, never finite where they diverge."""

import math
from collections.abc import Sequence

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.laws.law import Moments
from rvg_tui.numerics.tails import Tail

# A moment is not given if its extrapolated tail may be out by this fraction of it.
_TOLERANCE = 1e-4
# Symmetry leaves only rounding: a mean under the first, in units of spread, or a shape under the second is 0.
_MEAN_ROUNDING, _SHAPE_ROUNDING = 1e-11, 1e-9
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
        beyond = [
            _tail_moment(tail, (tail.start - origin - centre) / unit, order, size) for tail in tails if tail
        ]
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
    shape = (0.0 if abs(each) < _SHAPE_ROUNDING else each for each in (skewness, kurtosis))
    return Moments(mean, unit * math.sqrt(second), *shape)


def _tail_moment(tail: Tail, start: float, order: int, size: float) -> float:
    """A tail's part in a moment: infinite where it diverges, and NaN where that cannot be told."""
    margin = tail.power - order
    if margin <= tail.noise:
        return math.copysign(math.inf, start) ** order if tail.drift < _MOST_DRIFT else math.nan
    part = float(np.float64(start * tail.area ** (1 / order)) ** order) * tail.power / margin
    return part if abs(part) * tail.drift / margin <= _TOLERANCE * (size + abs(part)) else math.nan
