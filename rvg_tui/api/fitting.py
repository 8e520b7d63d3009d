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
    """Rank distributions for your data, or fit the one named, with any given parameters held fixed."""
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
