"""How a family declares its maximum-likelihood estimator, and the solvers that estimators call."""

import math
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from contextvars import ContextVar
from typing import Any

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.context import set_within
from rvg_tui.basics.formats import brief
from rvg_tui.basics.lazy import optimize
from rvg_tui.numerics.optimise import nelder_mead, refine_minimum

Estimates = dict[str, Any]  # by parameter name
# From exact values to the estimates. It raises CannotFit if there are none.
Estimator = Callable[[Array], Estimates]

NOT_CONVERGED = "the search for the likelihood's maximum did not converge"
# Nelder–Mead stops at four digits, far inside any estimate's standard error, or when the likelihood is flat.
_SIMPLEX_TOLERANCE, _FLAT_LIKELIHOOD = 1e-4, 1e-8
# Roots of the score are found to nearly full precision. Powell's method can stop at a point that is no
# root, which the last bound detects.
_ROOT_TOLERANCE, _PAIR_TOLERANCE, _LARGEST_SCORE = 1e-12, 1e-11, 1e-7
# Below −1 the likelihood has no bound, as the upper end meets the largest value.
_LEAST_TAIL_SHAPE, _MOST_TAIL_SHAPE = -1, 3
_NEAR_EDGE = 0.01  # a search that ends this near one of those has run into it
# In the parameter's logarithm: nine digits, so that the search adds nothing to the error of rounding.
_LOG_TOLERANCE = 1e-9

_edges: ContextVar[list[str] | None] = ContextVar("edges", default=None)


class CannotFit(Exception):
    """Why a family has no estimate for these data."""


class CannotGiveZero(CannotFit):
    """The smallest value is 0, which may have been rounded from above."""


def need_positive(x: Array) -> None:
    if x.min() <= 0:
        error = CannotGiveZero if x.min() == 0 else CannotFit
        raise error(f"needs values above 0; the smallest is {brief(x.min())}")


def need_non_negative(x: Array) -> None:
    if x.min() < 0:
        raise CannotFit(f"needs values of 0 or more; the smallest is {brief(x.min())}")


def edges_allowed() -> AbstractContextManager[list[str]]:
    """Lets estimators stop at the edge of their search, and collects the parameters that did."""
    return set_within(_edges, [])


def at_edge(name: str, value: float) -> float:
    """The estimate of a parameter whose likelihood still rises where the search ends."""
    if (edges := _edges.get()) is None:
        raise CannotFit(f"the likelihood has no maximum: it still rises as {name} reaches {brief(value)}")
    edges.append(name)
    return value


def solve_score(score: Callable[[float], float], low: float, high: float, name: str) -> float:
    """The positive parameter at which `score`, the log-likelihood's derivative, falls through zero."""
    first, last = score(low), score(high)
    if math.isnan(first) or math.isnan(last):
        raise CannotFit(NOT_CONVERGED)
    if not first * last < 0:
        return at_edge(name, high if first > 0 else low)
    bracket = math.log(low), math.log(high)
    return math.exp(optimize.brentq(lambda log: score(math.exp(log)), *bracket, xtol=_ROOT_TOLERANCE))


def solve_scores(scores: Callable[[Array], Sequence[float]], start: Sequence[float]) -> Array:
    """The two parameters at which both scores are zero."""
    found = optimize.root(scores, start, tol=_PAIR_TOLERANCE)
    if not max(abs(found.fun)) < _LARGEST_SCORE:
        raise CannotFit(NOT_CONVERGED)
    return found.x


def maximise_likelihood(
    mean_log_likelihood: Callable[[Array], float], start: tuple[float, float], stride: float
) -> Array:
    """By Nelder–Mead, for a likelihood whose score is awkward to write."""
    return nelder_mead(
        lambda at: -mean_log_likelihood(at), np.array(start), stride, _SIMPLEX_TOLERANCE, _FLAT_LIKELIHOOD
    )[0]


def maximise_profile(mean_log_likelihood: Callable[[float], float], low: float, high: float) -> float:
    """The likeliest positive value of one parameter, when the others then follow in closed form.

    A grid comes first, since there may be several local maxima.
    """
    grid = np.geomspace(low, high, 41)
    profile = np.nan_to_num([mean_log_likelihood(each) for each in grid], nan=-np.inf, neginf=-np.inf)
    best = int(profile.argmax())
    if profile[best] == -np.inf:
        raise CannotFit(NOT_CONVERGED)
    found, loss = refine_minimum(
        lambda log: -max(mean_log_likelihood(math.exp(log)), profile[best] - 1),
        np.log(grid),
        best,
        _LOG_TOLERANCE,
    )
    return math.exp(found) if -loss > profile[best] else float(grid[best])


def maximise_tail_shape(profile: Callable[[float], tuple[float, dict[str, float]]]) -> dict[str, float]:
    """The estimates of an extreme-value family, in which any positive `stretch` keeps the data in support.

    `profile(stretch)` gives the mean log-likelihood and the parameters.
    """
    low, high = 1e-9, 1e15

    def mean_log_likelihood(stretch: float) -> float:
        value, parameters = profile(stretch)
        return value if _LEAST_TAIL_SHAPE <= parameters["shape"] <= _MOST_TAIL_SHAPE else -math.inf

    stretch = maximise_profile(mean_log_likelihood, low, high)
    found = profile(stretch)[1]
    is_inside = _LEAST_TAIL_SHAPE + _NEAR_EDGE < found["shape"] < _MOST_TAIL_SHAPE - _NEAR_EDGE
    if not (is_inside and 2 * low < stretch < high / 2):
        at_edge("shape", found["shape"])
    return found


def clip_estimate(name: str, found: float, low: float, high: float) -> float:
    """An estimate in closed form, which stops at the edge of its parameter's range."""
    return found if low <= found <= high else at_edge(name, min(max(found, low), high))


def clip_search_result(name: str, found: float, low: float, high: float) -> float:
    """A search's estimate, which is at the edge if it is near it: a flat likelihood stops a search short."""
    if low * 1.001 < found < high * 0.4:
        return found
    return at_edge(name, min(max(found, low), high))
