"""Counts whose CDF SciPy works out slowly, one point at a time."""

from typing import Any

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.laws.discrete import Counts, Finite
from rvg_tui.laws.law import Moments


class Tabulated(Counts):
    """SciPy's masses, added up once. `span` holds every count whose mass a double can hold."""

    def __init__(self, family: Any, *shapes: float, span: range) -> None:
        super().__init__(family, *shapes)
        counts = np.arange(span.start, span.stop)
        self._table = Finite(counts, np.exp(family.logpmf(counts, *shapes)))

    def density(self, x: Array) -> Array:
        return self._table.density(x)

    def quantile(self, q: Array) -> Array:
        return self._table.quantile(q)

    def upper_quantile(self, q: Array) -> Array:
        counts = self._table.points(*self.support, most=np.iinfo(int).max)
        assert counts is not None
        return counts[np.searchsorted(-self._table.sf(counts), -q)]

    def _count_cdf(self, k: Array) -> Array:
        return self._table.cdf(k)

    def _count_sf(self, k: Array) -> Array:
        return self._table.sf(k)

    def _moments(self) -> Moments:
        return self._table.moments
