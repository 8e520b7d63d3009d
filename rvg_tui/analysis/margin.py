"""One coordinate of a sample beside the law it is held against: what every chart starts from."""

from functools import cached_property

import numpy as np

from rvg_tui.analysis.binning import Histogram, Layout, count, plan
from rvg_tui.analysis.sorting import sorted_copy
from rvg_tui.analysis.summary import Landmarks, Statistic, landmarks_of, sample_quantiles, summarise
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.progress import Progress, unwatched
from rvg_tui.laws.law import Law


class Margin:
    exact = True  # every value is known
    censored = False

    def __init__(self, values: Array, law: Law, grain: float = 0, progress: Progress = unwatched) -> None:
        self.law = law
        self.ordered = sorted_copy(values, progress)
        whole = values.dtype.kind == "i" or (law.whole and bool((values == np.floor(values)).all()))
        self._grain = grain or float(whole)

    @property
    def size(self) -> int:
        """The number of observations. For a table of counts, `ordered` only stands in for them."""
        return len(self.ordered)

    @cached_property
    def _marks(self) -> Landmarks:
        return landmarks_of(self.law)

    @cached_property
    def summary(self) -> dict[str, Statistic]:
        return summarise(self.ordered, self.law, self._marks)

    @cached_property
    def layout(self) -> Layout:
        return plan(self.ordered, self.law, self._marks, self._grain)

    def histogram(self, bins: int | None = None) -> Histogram:
        return count(self.ordered, self.layout.edges(bins))

    def share_up_to(self, x: Array) -> Array:
        """The empirical CDF."""
        return np.searchsorted(self.ordered, x, side="right") / len(self.ordered)

    def share_between(self, above: Array, up_to: Array) -> Array:
        return self.share_up_to(up_to) - self.share_up_to(above)

    def sample_quantiles(self, q: Array) -> Array:
        """NaN where censoring hides one."""
        return sample_quantiles(self.ordered, q)
