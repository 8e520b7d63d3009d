"""The public functions for probabilities and quantiles."""

from typing import TYPE_CHECKING, Any

import numpy as np

from rvg_tui.api.model_warnings import issue_warnings
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError, refusal
from rvg_tui.distributions.catalogue import model_of
from rvg_tui.distributions.model import Model
from rvg_tui.experiment.probability import Probabilities, compute_probabilities, simulate
from rvg_tui.experiment.request import SIZE, request_for
from rvg_tui.experiment.streams import read_stream

if TYPE_CHECKING:
    from numpy.typing import ArrayLike


def probability(
    distribution: str,
    event: str | None = None,
    /,
    *,
    size: int | None = None,
    seed: int | None = None,
    **parameters: Any,
) -> float:
    """Compute the probability of an event from the exact distribution, or estimate it by simulation.

    Parameters
    ----------
    distribution : str
        A name from `rvg list`, a call such as "gamma(shape=2)", or a formula such as "dice + dice".
    event : str
        Such as "X >= 3", "2 <= X < 5" or the conditional "X > 5 | X > 2". It may also be given as `of=`.
    size, seed : int, optional
        With `size`, the answer is the fraction of so many variates that lie in the event.
    **parameters
        The distribution's parameters, such as rate=2. Those left out take their defaults.

    Returns
    -------
    float
        The probability. Without `size`, `InputError` is raised for a formula with no known exact
        distribution, and for an event so far into a tail that only a bound is known.

    Examples
    --------
    >>> round(probability("poisson", "X >= 3", rate=4), 5)
    0.7619
    """
    event = parameters.pop("of", None) if event is None else event
    if event is None:
        raise refusal("of", "an event, such as X >= 3", "")
    answers = _answers(issue_warnings(model_of(distribution, parameters)), event, None, size, seed)
    if answers.simulation and not answers.simulation.trials:
        raise InputError(answers.warnings[-1], "size")
    return answers.sample_probability if answers.simulation else answers.probability


def quantile(
    distribution: str,
    /,
    quantiles: "ArrayLike",
    *,
    size: int | None = None,
    seed: int | None = None,
    **parameters: Any,
) -> Array:
    """Compute quantiles from the exact distribution, or estimate them by simulation.

    Parameters
    ----------
    distribution : str
        A name from `rvg list`, a call such as "gamma(shape=2)", or a formula such as "dice + dice".
    quantiles : float or array_like
        The quantile levels, each from 0 to 1.
    size, seed : int, optional
        With `size`, the answer is the quantiles of so many variates.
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
    answers = _answers(issue_warnings(model_of(distribution, parameters)), None, quantiles, size, seed)
    return np.array(answers.with_names(answers.sample_quantiles if answers.simulation else answers.quantiles))


def _answers(
    model: Model, event: object, levels: object, size: int | None, seed: int | None
) -> Probabilities:
    """A float cannot say that it is an estimate, so only a size brings one."""
    answers, stream = compute_probabilities(model, event, levels), read_stream(seed)
    if size is None:
        return answers.require_known()
    return simulate(answers, request_for(model, SIZE.read(size), stream))
