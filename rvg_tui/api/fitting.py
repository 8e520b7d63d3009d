"""The public function that fits distributions to data."""

from typing import TYPE_CHECKING

from rvg_tui.experiment.dataset import dataset_of
from rvg_tui.experiment.ranking import BOOTSTRAP_SEED, Ranking, rank

if TYPE_CHECKING:
    from numpy.typing import ArrayLike


def fit(
    values: "ArrayLike", /, *, kind: str | None = None, alpha: float = 0.05, seed: int | None = BOOTSTRAP_SEED
) -> Ranking:
    """Rank distributions for your data. Whole numbers are counts unless `kind` is "continuous"."""
    return rank(dataset_of(values), kind, alpha, seed).complete()
