"""One coordinate of a sample, with the distribution that it is compared with. Charts start from it."""

from functools import cached_property
from operator import attrgetter

import numpy as np

from rvg_tui.analysis.binning import Histogram, Layout, count_in_bins, plan_bins
from rvg_tui.analysis.sorting import sorted_copy
from rvg_tui.analysis.summary import KeyQuantiles, Statistic, key_quantiles, sample_quantiles, summarise
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.progress import Progress, ignore_progress
from rvg_tui.laws.law import Law


class MarginalSample:
    exact = True  # every value is known
    censored = False

    def __init__(
        self, values: Array, law: Law, grain: float = 0, progress: Progress = ignore_progress
    ) -> None:
        self.law = law
        self.ordered = sorted_copy(values, progress)
        whole = values.dtype.kind == "i" or (law.whole and bool((values == np.floor(values)).all()))
        self._grain = grain or float(whole)

    @property
    def size(self) -> int:
        """The number of observations. For a table of counts, `ordered` holds representative values."""
        return len(self.ordered)

    @cached_property
    def _key_quantiles(self) -> KeyQuantiles:
        return key_quantiles(self.law)

    @cached_property
    def summary(self) -> dict[str, Statistic]:
        return summarise(self.ordered, self.law, self._key_quantiles)

    @cached_property
    def layout(self) -> Layout:
        return plan_bins(self.ordered, self.law, self._key_quantiles, self._grain)

    def histogram(self, bins: int | None = None) -> Histogram:
        return count_in_bins(self.ordered, self.layout.edges(bins))

    def ecdf(self, x: Array) -> Array:
        """The empirical CDF."""
        return np.searchsorted(self.ordered, x, side="right") / len(self.ordered)

    def fraction_between(self, above: Array, up_to: Array) -> Array:
        return self.ecdf(up_to) - self.ecdf(above)

    def sample_quantiles(self, q: Array) -> Array:
        """NaN where censoring hides one."""
        return sample_quantiles(self.ordered, q)

    # The names that releases gave these two, which programs reach through a report's `margins`.
    share_up_to = property(attrgetter("ecdf"))
    share_between = property(attrgetter("fraction_between"))
