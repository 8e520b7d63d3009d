"""The public functions for exact probabilities and quantiles."""

from typing import TYPE_CHECKING, Any

import numpy as np

from rvg_tui.api.model_warnings import issue_warnings
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import refusal
from rvg_tui.distributions.catalogue import model_of
from rvg_tui.experiment.probability import compute_probabilities

if TYPE_CHECKING:
    from numpy.typing import ArrayLike


def probability(distribution: str, event: str | None = None, /, **parameters: Any) -> float:
    """Compute the probability of an event from the exact distribution.

    Parameters
    ----------
    distribution : str
        A name from `rvg list`, a call such as "gamma(shape=2)", or a formula such as "dice + dice".
    event : str
        Such as "X >= 3", "2 <= X < 5" or the conditional "X > 5 | X > 2". It may also be given as `of=`.
    **parameters
        The distribution's parameters, such as rate=2. Those left out take their defaults.

    Returns
    -------
    float
        The probability. `InputError` is raised for a formula with no known exact distribution, and for an
        event so far into a tail that only a bound is known.

    Examples
    --------
    >>> round(probability("poisson", "X >= 3", rate=4), 5)
    0.7619
    """
    event = parameters.pop("of", None) if event is None else event
    if event is None:
        raise refusal("of", "an event, such as X >= 3", "")
    return (
        compute_probabilities(issue_warnings(model_of(distribution, parameters)), event)
        .require_known()
        .probability
    )


def quantile(distribution: str, /, quantiles: "ArrayLike", **parameters: Any) -> Array:
    """Compute quantiles from the exact distribution.

    Parameters
    ----------
    distribution : str
        A name from `rvg list`, a call such as "gamma(shape=2)", or a formula such as "dice + dice".
    quantiles : float or array_like
        The quantile levels, each from 0 to 1.
    **parameters
        The distribution's parameters, such as rate=2. Those left out take their defaults.

    Returns
    -------
    numpy.ndarray
        For each level q, the least x with P(X ≤ x) ≥ q. Levels 0 and 1 give the ends of the support.

    Examples
    --------
    >>> quantile("binomial", [0.5, 0.9], trials=10, p=0.5).tolist()
    [5.0, 7.0]
    """
    if quantiles is None:
        raise refusal("quantiles", "levels from 0 to 1", "")
    model = issue_warnings(model_of(distribution, parameters))
    return np.array(compute_probabilities(model, None, quantiles).require_known().named_quantiles)
