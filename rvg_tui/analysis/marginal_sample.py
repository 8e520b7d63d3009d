"""One coordinate of a sample, with the distribution that it is compared with. Charts start from it."""

import math
from functools import cached_property
from operator import attrgetter

import numpy as np

from rvg_tui.analysis.binning import Histogram, Layout, count_in_bins, plan_bins
from rvg_tui.analysis.sorting import sorted_copy
from rvg_tui.analysis.summary import KeyQuantiles, Statistic, key_quantiles, sample_moments, sample_quantiles
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.progress import Progress, ignore_progress
from rvg_tui.laws.law import Law, Moments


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
        sample, theory, quantiles = self._moments(), self.law.moments, self._key_quantiles
        q1, median, q3 = self.sample_quantiles(np.array([0.25, 0.5, 0.75]))
        least, most = self._extremes()
        first, last = self.law.support if self.law.known else (math.nan, math.nan)
        pairs = {
            "mean": (sample.mean, theory.mean),
            "variance": [float(sd) * float(sd) for sd in (sample.sd, theory.sd)],
            "sd": (sample.sd, theory.sd),
            "skewness": (sample.skewness, theory.skewness),
            "kurtosis": (sample.kurtosis, theory.kurtosis),
            "min": (least, first),
            "q1": (q1, quantiles.q1),
            "median": (median, quantiles.median),
            "q3": (q3, quantiles.q3),
            "max": (most, last),
        }
        return {name: Statistic(*map(float, pair)) for name, pair in pairs.items()}

    def _moments(self) -> Moments:
        return sample_moments(self.ordered)

    def _extremes(self) -> tuple[float, float]:
        return self.ordered[0], self.ordered[-1]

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
