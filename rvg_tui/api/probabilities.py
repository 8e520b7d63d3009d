"""The public functions that answer from a law alone."""

from typing import TYPE_CHECKING, Any

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import refusal
from rvg_tui.distributions.catalogue import model_of
from rvg_tui.experiment.probability import answer

if TYPE_CHECKING:
    from numpy.typing import ArrayLike


def probability(distribution: str, event: str | None = None, /, **parameters: Any) -> float:
    """The probability of an event such as "X >= 3" or "X > 5 | X > 2", which may also be given as `of`.

    >>> round(probability("poisson", "X >= 3", rate=4), 5)
    0.7619
    """
    event = parameters.pop("of", None) if event is None else event
    if event is None:
        raise refusal("of", "an event, such as X >= 3", "")
    return answer(model_of(distribution, parameters), event).probability


def quantile(distribution: str, /, quantiles: "ArrayLike", **parameters: Any) -> Array:
    """For each share q, the least x with P(X ≤ x) ≥ q."""
    if quantiles is None:
        raise refusal("quantiles", "shares from 0 to 1", "")
    return np.array(answer(model_of(distribution, parameters), None, quantiles).named_quantiles)
