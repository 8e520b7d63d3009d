"""The public function that fits distributions to data."""

from typing import TYPE_CHECKING

from rvg_tui.experiment.dataset import dataset_of
from rvg_tui.fitting.ranking import Ranking, rank
from rvg_tui.fitting.request import BOOTSTRAP_SEED, read_fit_request

if TYPE_CHECKING:
    from numpy.typing import ArrayLike


def fit(
    values: "ArrayLike",
    /,
    distribution: str | None = None,
    *,
    kind: str | None = None,
    alpha: float = 0.05,
    seed: int | None = BOOTSTRAP_SEED,
    frequencies: "ArrayLike | None" = None,
    cuts: "ArrayLike | None" = None,
    intervals: int | None = None,
    step: float | None = None,
    all: bool = False,
    **parameters: object,
) -> Ranking:
    """Fit distributions to your data by maximum likelihood, then rank and test them.

    Parameters
    ----------
    values : array_like or mapping
        The data, or each value with its frequency. A class or a censored value is text: "10-20", "120+".
    distribution : str, optional
        One family to fit. By default, the common families that could describe the data.
    kind : {"continuous", "discrete"}, optional
        Whether the data are measurements or counts. By default it is decided from the data.
    alpha : float, default 0.05
        The significance level.
    seed : int, default 42
        The seed of the parametric bootstrap, whose p-values allow for the estimation.
    frequencies : array_like, optional
        How often each value occurred.
    cuts : array_like, optional
        The boundaries of your own chi-square cells. A cell includes its upper boundary.
    intervals : int, optional
        In place of `cuts`, this many chi-square cells of equal probability.
    step : float, optional
        What the data were rounded to; 0 takes them as exact. By default it is found from the data.
    all : bool, default False
        Try the rarer families too.
    **parameters
        Parameters of `distribution` to hold fixed, such as trials=10.

    Returns
    -------
    Ranking
        `to_dict()["fits"]` lists the suggested fit, then the others by AIC. Each has its `estimates`,
        `standard_errors`, `confidence_intervals` (at 1 − alpha), `log_likelihood`, `aic`, `bic`, `verdict`
        and an `expression` that `sample` accepts. `warnings` and `notes` are lists of text.

    Examples
    --------
    >>> (best,) = fit([0.5, 1.25, 2.0, 3.25, 0.75, 4.25], "exponential", step=0).to_dict()["fits"]
    >>> best["estimates"]
    {'rate': 0.5}
    >>> round(best["standard_errors"]["rate"], 3)
    0.204
    """
    request = read_fit_request(
        distribution,
        parameters,
        kind=kind,
        alpha=alpha,
        seed=seed,
        cuts=cuts,
        intervals=intervals,
        step=step,
        all=all,
    )
    return rank(dataset_of(values, frequencies), request).complete()
