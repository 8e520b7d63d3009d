"""How a family declares its maximum-likelihood estimator, and the solvers that estimators call."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.formats import brief
from rvg_tui.basics.lazy import optimize
from rvg_tui.numerics.optimise import nelder_mead

# From exact values to the estimates, by parameter name. It raises CannotFit if there are none.
Estimator = Callable[[Array], dict[str, Any]]

UNSETTLED = "the search for the likelihood's maximum did not converge"
# Nelder–Mead stops at four digits, far inside any estimate's standard error, or when the likelihood is flat.
_SIMPLEX_TOLERANCE, _FLAT_LIKELIHOOD = 1e-4, 1e-8
# Roots of the score are found to nearly full precision. Powell's method can stop at a point that is no
# root, which the last bound detects.
_ROOT_TOLERANCE, _PAIR_TOLERANCE, _LARGEST_SCORE = 1e-12, 1e-11, 1e-7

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


@contextmanager
def edges_allowed() -> Iterator[list[str]]:
    """Lets estimators stop at the edge of their search, and collects the parameters that did."""
    edges: list[str] = []
    before = _edges.set(edges)
    try:
        yield edges
    finally:
        _edges.reset(before)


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
        raise CannotFit(UNSETTLED)
    if not first * last < 0:
        return at_edge(name, high if first > 0 else low)
    bracket = math.log(low), math.log(high)
    return math.exp(optimize.brentq(lambda log: score(math.exp(log)), *bracket, xtol=_ROOT_TOLERANCE))


def solve_scores(scores: Callable[[Array], Sequence[float]], start: Sequence[float]) -> Array:
    """The two parameters at which both scores are zero."""
    found = optimize.root(scores, start, tol=_PAIR_TOLERANCE)
    if not max(abs(found.fun)) < _LARGEST_SCORE:
        raise CannotFit(UNSETTLED)
    return found.x


def maximise_likelihood(
    mean_log_likelihood: Callable[[Array], float], start: tuple[float, float], stride: float
) -> Array:
    """By Nelder–Mead, for a likelihood whose score is awkward to write."""
    return nelder_mead(
        lambda at: -mean_log_likelihood(at), np.array(start), stride, _SIMPLEX_TOLERANCE, _FLAT_LIKELIHOOD
    )[0]
