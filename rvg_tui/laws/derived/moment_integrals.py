"""The moments of a derived distribution: Gauss–Legendre quadrature, and a power law for the far tails."""

import math

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.laws.derived.cdf_table import FARTHEST, CdfTable
from rvg_tui.laws.law import TINY, UNDERFLOW, Law, Moments
from rvg_tui.laws.no_exact_distribution import NO_MOMENTS, NoExactDistribution
from rvg_tui.laws.tail_moments import moments_with_tails
from rvg_tui.numerics.chebyshev import NODES, TO_POWERS, TO_SERIES, gauss_rule
from rvg_tui.numerics.tails import Tail, tail_exponents

_GAUSS, _WEIGHTS = gauss_rule(8)
BODY_TAIL = 1e-7  # the body ends at about this tail probability
_WIDEST_BODY = 1e100  # or this far from the median, to leave a heavy tail some doubles to be measured on
# Or at so many times the last accurate tail probability, but no nearer in than the second figure.
_ACCURACY_MARGIN, _LARGEST_TAIL = 1000, 1e-3
# The edges of a tail's panels, in the logarithm of the distance from the median.
_LOG_MESH = np.cumsum([0, *0.02 * 1.5 ** np.arange(11), *[1.5] * 40, *[5.0] * 130])
_FEWEST_EDGES, _NARROWEST_PANEL = 7, 1e-3  # an exponent needs several panels, none lost in rounding
_SHORT_TAIL = 1e-6  # a bounded tail this short, for its distance from the median, counts as one point
_SUBNORMAL = 1e-320  # keeps an empty panel from dividing by zero
# An exponent is taken as known to this, so that one of 1.00001 is not mistaken for a finite mean.
_EXPONENT_ERROR = 1e-4
# Logarithms above this are well short of underflow, even if a truncation has raised them. So many suffice.
_PRECISE_LOG, _ENOUGH_EDGES = -450, 20
_WINDOWS = np.array([0.4, 0.7])  # where along a tail its last two exponents are measured from
# An exponent that still grows by this factor may yet pass any order, and gets this uncertainty.
_RISING, _RISING_DRIFT = 1.02, 0.5


def integrate_moments(law: Law, table: CdfTable) -> Moments:
    edges, median, accurate = table.edges, table.median, np.array(law.accurate_range)
    first = 0 if edges[0] <= law.support[0] else max(int(table.below.searchsorted(BODY_TAIL)) - 1, 0)
    last = len(edges) - 1
    last = last if edges[-1] >= law.support[1] else min(int((-table.above).searchsorted(-BODY_TAIL)), last)
    first = max(first, int(edges.searchsorted(median - _WIDEST_BODY)))
    last = min(last, int(edges.searchsorted(median + _WIDEST_BODY)) - 1)
    if math.isinf(law.support[0]) and accurate[0] > edges[0]:
        least = min(_ACCURACY_MARGIN * table.tails(accurate)[0][0], _LARGEST_TAIL)
        first = max(first, int(table.below.searchsorted(least)))
    if math.isinf(law.support[1]) and accurate[1] < edges[-1]:
        least = min(_ACCURACY_MARGIN * table.tails(accurate)[1][1], _LARGEST_TAIL)
        last = min(last, int((-table.above).searchsorted(-least)) - 1)
    panel, t = np.repeat(np.arange(first, last), len(_GAUSS)), np.tile(_GAUSS, last - first)
    weights = np.tile(_WEIGHTS, last - first) * table.panels.slope(panel, t)
    return moments_from_body(law, table.panels.at(panel, t), weights, median, (edges[first], edges[last]))


def moments_from_body(
    law: Law, x: Array, weights: Array, median: float, body: tuple[float, float]
) -> Moments:
    """The points and weights stand for the distribution within `body`, and its tails are added here."""
    try:
        lower, upper = _tail_quadrature(law, median, body[0], -1), _tail_quadrature(law, median, body[1], 1)
    except NoExactDistribution:
        return NO_MOMENTS
    x, weights = np.concatenate([lower[0], x, upper[0]]), np.concatenate([lower[1], weights, upper[1]])
    moments = moments_with_tails(x, weights, (lower[2], upper[2]))
    both_diverge = all(tail and tail.power <= 1 + tail.noise for tail in (lower[2], upper[2]))
    return NO_MOMENTS if math.isnan(moments.mean) and not both_diverge else moments


def _tail_quadrature(law: Law, median: float, start: float, side: int) -> tuple[Array, Array, Tail | None]:
    """Weighted points from `start` outwards, and the power-law tail past them."""
    end, distance = law.support[side > 0], side * (start - median)
    if side * start >= side * end:
        return np.empty(0), np.empty(0), None
    farthest = min(side * ((end if math.isfinite(end) else law.accurate_range[side > 0]) - median), FARTHEST)
    if math.isfinite(end) and farthest < distance * (1 + _SHORT_TAIL):
        return np.array([start]), (law.sf if side > 0 else law.cdf)(np.array([start])), None
    if not 0 < distance < farthest:
        raise NoExactDistribution("its tail cannot be integrated")
    length = math.log(farthest) - math.log(distance)
    mesh = np.append(_LOG_MESH[length - _NARROWEST_PANEL > _LOG_MESH], length)[: len(_LOG_MESH)]
    mesh = np.linspace(0, length, _FEWEST_EDGES) if len(mesh) < _FEWEST_EDGES else mesh
    at = median + side * np.exp(math.log(distance) + mesh[:-1] + np.diff(mesh) * NODES)
    logs = (law.log_sf if side > 0 else law.log_cdf)(at.ravel()).reshape(at.shape)
    # How many panels have a finite logarithm of the tail, and how many a tail that does not underflow.
    finite = int(np.logical_and.accumulate(np.isfinite(logs).all(axis=0)).sum())
    used = int(np.logical_and.accumulate(logs[-1, :finite] > UNDERFLOW).sum())
    weights = _gauss_weights(logs[:, :used])
    x = median + side * distance * np.exp(mesh[:used] + np.diff(mesh)[:used] * _GAUSS[:, None])
    stop, log_rest = (at[-1, used - 1], logs[-1, used - 1]) if used else (start, logs[0, 0])
    # What is left is bounded, or falls to zero at once.
    if math.isfinite(end) or finite < min(3, at.shape[1]):
        return np.append(x, stop), np.append(weights, math.exp(log_rest)), None
    heights = np.append(logs[0, :finite], logs[-1, finite - 1])
    # Near underflow, logarithms have fewer digits. They are needed only if the exponent has not converged.
    precise = heights[heights > _PRECISE_LOG]
    exponent, drift = _last_exponent(mesh, precise) if len(precise) > _ENOUGH_EDGES else (0, math.inf)
    if drift > _EXPONENT_ERROR:
        exponent, drift = _last_exponent(mesh, heights)
    tail = Tail(float(stop), max(math.exp(log_rest), TINY), exponent, drift, _EXPONENT_ERROR)
    return x.ravel(), weights.ravel(), tail


def _gauss_weights(logs: Array) -> Array:
    """Each panel's weights, from the derivative of a polynomial through the logarithms of its tail."""
    terms = TO_POWERS @ (TO_SERIES @ (logs - logs[0]))
    basis = _GAUSS[:, None] ** np.arange(len(terms))
    slopes = basis[:, :-1] @ (terms[1:] * np.arange(1, len(terms))[:, None])
    weights = np.maximum(-slopes, 0) * np.exp(np.minimum(basis @ terms, 0) + logs[0]) * _WEIGHTS[:, None]
    # They are made to add up to the panel's probability, even where a kink spoils its polynomial.
    masses = np.exp(logs[0]) - np.exp(logs[-1])
    return weights * np.where(masses > 0, masses / np.maximum(weights.sum(axis=0), _SUBNORMAL), 0)


def _last_exponent(mesh: Array, logs: Array) -> tuple[float, float]:
    """The exponent with which a tail falls at its far end, and how uncertain that is."""
    last = len(logs) - 1
    first, second = mesh.searchsorted(mesh[last] * _WINDOWS)
    first, second = (first, second) if first < second < last else (last - 2, last - 1)
    earlier, exponent = tail_exponents(mesh, logs, (first, second), (second, last))
    rising = exponent > _RISING * earlier + _EXPONENT_ERROR
    return exponent, max(abs(exponent - earlier), _RISING_DRIFT if rising else 0)
