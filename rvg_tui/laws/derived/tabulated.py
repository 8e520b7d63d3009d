"""A continuous distribution that is known only by its table, as a sum or a compound distribution is."""

import math

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.laws.derived.accuracy import current_depth, record_error
from rvg_tui.laws.derived.base import Derived
from rvg_tui.laws.derived.cdf_table import CdfTable, Tails, tabulate

_END_DOUBLES = 1e4  # an edge within so many doubles of an end is too coarse to extrapolate from
_LEAST_EXPONENT = 1e-3  # a smaller one is taken for a failed estimate


class Tabulated(Derived):
    """Past the table, a tail is extrapolated as a power law, which errs upward."""

    table: CdfTable

    def __init__(self, tails: Tails, mesh: Array, breakpoints: Array, support: tuple[float, float]) -> None:
        self.table = tabulate(tails, mesh.clip(*support), breakpoints, current_depth())
        self.support, self.breakpoints = support, breakpoints
        record_error(current_depth().table_error)
        self.unresolved = self.table.unresolved()
        self._ends = [self._last_accurate_edge(side) for side in (-1, 1)]
        self.accurate_range = self._ends[0][0], self._ends[1][0]

    def initial_mesh(self) -> Array:
        return self.table.edges

    def cdf(self, x: Array) -> Array:
        return self._extrapolate(x, np.minimum(self.table.tails(x)[0], 1), -1)

    def sf(self, x: Array) -> Array:
        return self._extrapolate(x, np.minimum(self.table.tails(x)[1], 1), 1)

    def log_cdf(self, x: Array) -> Array:
        with np.errstate(divide="ignore"):
            return np.where(x < self.accurate_range[0], self._log_extrapolation(x, -1), np.log(self.cdf(x)))

    def log_sf(self, x: Array) -> Array:
        with np.errstate(divide="ignore"):
            return np.where(x > self.accurate_range[1], self._log_extrapolation(x, 1), np.log(self.sf(x)))

    def density(self, x: Array) -> Array:
        return self.table.density(x)

    def _last_accurate_edge(self, side: int) -> tuple[float, float, float, float]:
        """The outermost edge that is accurate, its tail, the origin of distances, and the exponent."""
        table, end = self.table, self.support[side > 0]
        tails = table.above if side > 0 else table.below
        clear = np.abs(table.edges - end) > _END_DOUBLES * math.ulp(end) if math.isfinite(end) else True
        accurate = np.flatnonzero((tails >= current_depth().accurate_tail) & clear)
        index = accurate[-1 if side > 0 else 0] if len(accurate) else -(side < 0)
        edge, tail, origin = table.edges[index], tails[index], end if math.isfinite(end) else table.median
        with np.errstate(all="ignore"):
            exponent = table.density(np.array([edge]))[0] * abs(edge - origin) / tail
        exponent = exponent if _LEAST_EXPONENT < exponent < math.inf else 1.0
        return float(edge), float(tail), origin, float(exponent)

    def _log_extrapolation(self, x: Array, side: int) -> Array:
        edge, tail, origin, exponent = self._ends[side > 0]
        with np.errstate(all="ignore"):
            logs = np.log(tail) - exponent * np.abs(np.log(np.abs(x - origin)) - np.log(abs(edge - origin)))
        return np.where(side * x >= side * self.support[side > 0], -math.inf, logs)

    def _extrapolate(self, x: Array, tail: Array, side: int) -> Array:
        tail = np.where(side * x <= side * self.support[side < 0], 1, tail)
        if (far := side * x > side * self.accurate_range[side > 0]).any():
            tail[far] = np.exp(self._log_extrapolation(x[far], side))
        return tail
