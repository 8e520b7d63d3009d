"""Profile likelihoods: a search along one parameter, when the others then follow in closed form."""

import math
from collections.abc import Callable

import numpy as np

from rvg_tui.distributions.estimators.estimator import UNSETTLED, CannotFit, at_edge
from rvg_tui.numerics.optimise import refine_minimum

# Below −1 the likelihood has no bound, as the upper end meets the largest value.
_LEAST_TAIL_SHAPE, _MOST_TAIL_SHAPE = -1, 3
# In the parameter's logarithm: nine digits, so that the search adds nothing to the error of rounding.
_LOG_TOLERANCE = 1e-9


def maximise_profile(mean_log_likelihood: Callable[[float], float], low: float, high: float) -> float:
    """The likeliest positive value. A grid comes first, since there may be several local maxima."""
    grid = np.geomspace(low, high, 41)
    profile = np.nan_to_num([mean_log_likelihood(each) for each in grid], nan=-np.inf, neginf=-np.inf)
    best = int(profile.argmax())
    if profile[best] == -np.inf:
        raise CannotFit(UNSETTLED)
    found, loss = refine_minimum(
        lambda log: -max(mean_log_likelihood(math.exp(log)), profile[best] - 1),
        np.log(grid),
        best,
        _LOG_TOLERANCE,
    )
    return math.exp(found) if -loss > profile[best] else float(grid[best])


def maximise_tail_shape(fitted: Callable[[float], tuple[float, dict[str, float]]]) -> dict[str, float]:
    """The estimates of an extreme-value family, in which any positive `stretch` keeps the data in support.

    `fitted(stretch)` gives the mean log-likelihood and the parameters.
    """
    low, high = 1e-9, 1e15

    def mean_log_likelihood(stretch: float) -> float:
        value, parameters = fitted(stretch)
        return value if _LEAST_TAIL_SHAPE <= parameters["shape"] <= _MOST_TAIL_SHAPE else -math.inf

    stretch = maximise_profile(mean_log_likelihood, low, high)
    found = fitted(stretch)[1]
    if not (
        _LEAST_TAIL_SHAPE + 0.01 < found["shape"] < _MOST_TAIL_SHAPE - 0.01 and 2 * low < stretch < high / 2
    ):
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
