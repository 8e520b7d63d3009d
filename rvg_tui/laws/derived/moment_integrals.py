"""A derived law's moments: its body by quadrature, and its tails as far out as they can be trusted."""

import math

import numpy as np
from numpy.polynomial.legendre import leggauss

from rvg_tui.basics.arrays import Array
from rvg_tui.laws.derived.cdf_table import FARTHEST, Table
from rvg_tui.laws.law import UNDERFLOW, Law, Moments
from rvg_tui.laws.no_exact_distribution import NoExactDistribution
from rvg_tui.laws.tail_moments import moments_with_tails
from rvg_tui.numerics.chebyshev import NODES, TO_POWERS, TO_SERIES
from rvg_tui.numerics.tails import Tail

_GAUSS, _WEIGHTS = (leggauss(8)[0] + 1) / 2, leggauss(8)[1] / 2
# The body ends at about this probability.
_BODY = 1e-7
# The tail at the body's end is at least so many times the last that can be trusted.
_ROOM = 1000
# Panels of a tail, in the logarithm of the distance from the middle.
_STRIDES = np.cumsum([0, *0.02 * 1.5 ** np.arange(11), *[1.5] * 40, *[5.0] * 130])
# A tail's power is taken as known to this, so that one of 1.00001 is not mistaken for a finite mean.
_NOISE = 1e-4
# A logarithm well short of underflow, even if a truncation has raised it.
_CLEAR = -450


def integrated_moments(law: Law, table: Table, reach: tuple[float, float]) -> Moments:
    edges, middle = table.edges, table.median
    first = 0 if edges[0] <= law.support[0] else max(int(table.below.searchsorted(_BODY)) - 1, 0)
    last = len(edges) - 1
    last = last if edges[-1] >= law.support[1] else min(int((-table.above).searchsorted(-_BODY)), last)
    # A tail too heavy to thin out within the doubles is followed from nearer in.
    first = max(first, int(edges.searchsorted(middle - 1e100)))
    last = min(last, int(edges.searchsorted(middle + 1e100)) - 1)
    # The power of a tail is read from a stretch that can still be trusted.
    if math.isinf(law.support[0]) and reach[0] > edges[0]:
        least = min(_ROOM * table.tails(np.array(reach))[0][0], 1e-3)
        first = max(first, int(table.below.searchsorted(least)))
    if math.isinf(law.support[1]) and reach[1] < edges[-1]:
        least = min(_ROOM * table.tails(np.array(reach))[1][1], 1e-3)
        last = min(last, int((-table.above).searchsorted(-least)) - 1)
    panel, t = np.repeat(np.arange(first, last), len(_GAUSS)), np.tile(_GAUSS, last - first)
    weights = np.tile(_WEIGHTS, last - first) * table.panels.slope(panel, t)
    return with_tails(law, table.panels.at(panel, t), weights, middle, (edges[first], edges[last]), reach)


def with_tails(
    law: Law, x: Array, weights: Array, middle: float, body: tuple[float, float], reach: tuple[float, float]
) -> Moments:
    """The points and weights stand for the law within `body`."""
    lower, upper = (_followed(law, middle, body[end], reach[end], side) for end, side in ((0, -1), (1, 1)))
    x, weights = np.concatenate([lower[0], x, upper[0]]), np.concatenate([lower[1], weights, upper[1]])
    return moments_with_tails(x, weights, (lower[2], upper[2]))


def _followed(
    law: Law, middle: float, start: float, reach: float, side: int
) -> tuple[Array, Array, Tail | None]:
    """Weighted points from `start` outwards, and the power of the tail past them."""
    end, distance = law.support[side > 0], side * (start - middle)
    if side * start >= side * end:
        return np.empty(0), np.empty(0), None
    room = min(side * ((end if math.isfinite(end) else reach) - middle), FARTHEST)
    if math.isfinite(end) and room < distance * (1 + 1e-6):
        return np.array([start]), (law.sf if side > 0 else law.cdf)(np.array([start])), None
    if not 0 < distance < room:
        raise NoExactDistribution("its tail cannot be followed")
    length = math.log(room) - math.log(distance)
    strides = np.append(_STRIDES[length - 1e-3 > _STRIDES], length)[: len(_STRIDES)]
    strides = np.linspace(0, length, 7) if len(strides) < 7 else strides
    log_distances = math.log(distance) + strides[:-1] + np.diff(strides) * NODES
    at = middle + side * np.exp(log_distances)
    logs = (law.log_sf if side > 0 else law.log_cdf)(at.ravel()).reshape(at.shape)
    seen = int(np.logical_and.accumulate(np.isfinite(logs).all(axis=0)).sum())
    weighed = int(np.logical_and.accumulate(logs[-1, :seen] > UNDERFLOW).sum())
    powers = TO_POWERS @ (TO_SERIES @ (logs[:, :weighed] - logs[0, :weighed]))
    basis = _GAUSS[:, None] ** np.arange(len(powers))
    slopes = basis[:, :-1] @ (powers[1:] * np.arange(1, len(powers))[:, None])
    weights = (
        np.maximum(-slopes, 0) * np.exp(np.minimum(basis @ powers, 0) + logs[0, :weighed]) * _WEIGHTS[:, None]
    )
    # Each panel's weights are made to add up to its probability, even where a kink spoils its polynomial.
    masses = np.exp(logs[0, :weighed]) - np.exp(logs[-1, :weighed])
    weights *= np.where(masses > 0, masses / np.maximum(weights.sum(axis=0), 1e-320), 0)
    x = middle + side * distance * np.exp(strides[:weighed] + np.diff(strides)[:weighed] * _GAUSS[:, None])
    stop, area = (at[-1, weighed - 1], logs[-1, weighed - 1]) if weighed else (start, logs[0, 0])
    # What is left is bounded, or falls off a cliff.
    if math.isfinite(end) or seen < min(3, at.shape[1]):
        return np.append(x, stop), np.append(weights, math.exp(area)), None
    heights = np.append(logs[0, :seen], logs[-1, seen - 1])
    # Near underflow, logarithms have fewer digits. They are needed only if the power has not yet settled.
    clear = heights[heights > _CLEAR]
    power, drift = _last_power(strides, clear) if len(clear) > 20 else (0, math.inf)
    if drift > _NOISE:
        power, drift = _last_power(strides, heights)
    return x.ravel(), weights.ravel(), Tail(float(stop), max(math.exp(area), 1e-300), power, drift, _NOISE)


def _last_power(strides: Array, logs: Array) -> tuple[float, float]:
    """The power by which a tail falls at its far end, and how unsteady that is."""
    last = len(logs) - 1
    first, second = strides.searchsorted(strides[last] * np.array([0.4, 0.7]))
    marks = [first, second, last] if first < second < last else [last - 2, last - 1, last]
    earlier, power = -np.diff(logs[marks]) / np.diff(strides[marks])
    # A power that is still rising may yet pass any order.
    return power, max(abs(power - earlier), 0.5 if power > 1.02 * earlier + _NOISE else 0)
