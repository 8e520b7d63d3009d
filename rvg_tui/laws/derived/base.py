"""The base classes of derived distributions, and what they need of any distribution: tails and a table."""

import math
from abc import abstractmethod
from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.laws.derived.accuracy import USUAL, Depth
from rvg_tui.laws.derived.cdf_table import FARTHEST, CdfTable, tabulate
from rvg_tui.laws.derived.moment_integrals import integrate_moments
from rvg_tui.laws.derived.work_budget import spend
from rvg_tui.laws.law import Law, Moments, log_difference
from rvg_tui.laws.no_exact_distribution import NO_MOMENTS, NoExactDistribution
from rvg_tui.numerics.meshes import refine_mesh
from rvg_tui.numerics.roots import solve
from rvg_tui.numerics.same_point import rounding_slack

_TABLES: "WeakKeyDictionary[Law, dict[Depth, CdfTable]]" = WeakKeyDictionary()
# A probability below e^−16 of the tails whose difference it is has lost seven digits. The midpoint rule
# then takes over, if the logarithm of the density varies by less than _FLAT at these points of the range.
_CANCELLATION, _FLAT, _PROBES = 16, 1e-4, np.array([[0.01], [0.5], [0.99]])
_BRACKETS_PER_PANEL = 8
_POINT_COST, _CALL_COST = 100, 100_000


class Derived(Law):
    """A subclass gives both tails, each to its own relative precision. Quantiles and moments follow."""

    table: CdfTable | None = None  # for a distribution that is known only by its table

    def log_between(self, above: Array, up_to: Array) -> Array:
        spend(2 * np.broadcast(above, up_to).size * _POINT_COST + _CALL_COST)
        return super().log_between(above, up_to)

    def initial_mesh(self) -> Array:
        """Points across the whole distribution, from which a table or a search for a quantile can start."""
        return _quantile_mesh(self)

    def possible(self, x: Array) -> Array:
        """A draw's arithmetic may be done in another order than the support's, and so pass its end."""
        slack = rounding_slack(np.array(self.support)).max()
        return (x >= self.support[0] - slack) & (x <= self.support[1] + slack)

    def quantile(self, q: Array) -> Array:
        with np.errstate(all="ignore"):
            return self._solve_log_odds(np.log(q) - np.log1p(-np.asarray(q)))

    def upper_quantile(self, q: Array) -> Array:
        with np.errstate(all="ignore"):
            return self._solve_log_odds(np.log1p(-np.asarray(q)) - np.log(q))

    def _log_odds(self, x: Array) -> Array:
        below, above = self.log_tails(x)
        return below - above

    def _solve_log_odds(self, odds: Array) -> Array:
        (grid, heights), wanted = self._brackets, np.ravel(odds)
        upper = heights.searchsorted(wanted).clip(1, len(grid) - 1)
        pair, finite = np.array([upper - 1, upper]), np.isfinite(wanted)
        x = np.where(wanted > 0, self.support[1], np.where(wanted < 0, self.support[0], math.nan))
        x[finite] = solve(self._log_odds, wanted[finite], grid[pair[:, finite]], heights[pair[:, finite]])
        return x.reshape(np.shape(odds))

    @cached_property
    def _brackets(self) -> tuple[Array, Array]:
        low, high = np.clip(self.support, -FARTHEST, FARTHEST)
        mesh = np.unique(np.clip([low, *self._search_mesh(), high], low, high))
        grid = refine_mesh(mesh, _BRACKETS_PER_PANEL)
        with np.errstate(all="ignore"):
            inner = np.fmax.accumulate(np.fmax(self._log_odds(grid[1:-1]), -math.inf))
        return grid, np.concatenate([[-math.inf], inner, [math.inf]])

    def _search_mesh(self) -> Array:
        return self.initial_mesh()

    def _moments(self) -> Moments:
        try:
            return integrate_moments(self, table_of(self))
        except NoExactDistribution:
            return NO_MOMENTS


class BothTails(Derived):
    """For a distribution whose two tails come from one calculation."""

    @abstractmethod
    def log_tails(self, x: Array) -> Array: ...

    def log_cdf(self, x: Array) -> Array:
        return self.log_tails(x)[0]

    def log_sf(self, x: Array) -> Array:
        return self.log_tails(x)[1]

    def tails(self, x: Array) -> Array:
        return np.exp(self.log_tails(x))

    def cdf(self, x: Array) -> Array:
        return np.exp(self.log_cdf(x))

    def sf(self, x: Array) -> Array:
        return np.exp(self.log_sf(x))


class MonotoneImage(Derived):
    """g(X) for a monotone g. Its tails at x are those of X at g⁻¹(x), which swap if g decreases."""

    law: Law
    increasing = True

    @abstractmethod
    def _inverse(self, x: Array) -> Array: ...

    def cdf(self, x: Array) -> Array:
        return (self.law.cdf if self.increasing else self.law.sf)(self._inverse(x))

    def sf(self, x: Array) -> Array:
        return (self.law.sf if self.increasing else self.law.cdf)(self._inverse(x))

    def log_cdf(self, x: Array) -> Array:
        return (self.law.log_cdf if self.increasing else self.law.log_sf)(self._inverse(x))

    def log_sf(self, x: Array) -> Array:
        return (self.law.log_sf if self.increasing else self.law.log_cdf)(self._inverse(x))


def log_tails(law: Law, x: Array) -> Array:
    """`Law.extended_log_tails`, charged to the work budget."""
    spend(np.size(x) * _POINT_COST + _CALL_COST)
    return law.extended_log_tails(x)


def log_mass(law: Law, above: Array, up_to: Array, tails: tuple[Array, Array] | None = None) -> Array:
    """`log_between`, but by the midpoint rule where a difference of CDFs would cancel.

    `tails` holds the `log_tails` of the two ends, if they are known already.
    """
    above, up_to = np.broadcast_arrays(np.asarray(above, dtype=float), np.asarray(up_to, dtype=float))
    first, second = tails or log_tails(law, np.array([above, up_to])).swapaxes(0, 1)
    logs = log_difference(first, second)
    narrow = (logs < np.minimum(first[1], second[0]) - _CANCELLATION) & (up_to > above)
    narrow &= np.isfinite(above) & np.isfinite(up_to)
    if narrow.any() and not law.discrete:
        low, width = above[narrow], (up_to - above)[narrow]
        with np.errstate(all="ignore"):
            heights = law.log_density((low + width * _PROBES).ravel()).reshape(3, -1)
            logs[narrow] = np.where(np.ptp(heights, axis=0) < _FLAT, heights[1] + np.log(width), logs[narrow])
    return logs


def initial_mesh(law: Law) -> Array:
    return law.initial_mesh() if isinstance(law, Derived) else _quantile_mesh(law)


def common_accurate_range(support: tuple[float, float], *laws: Law) -> tuple[float, float]:
    """Of their mixture or extreme, whose endless tail owes nothing to a part that ends on that side."""
    low = max(law.accurate_range[0] for law in laws if support[0] > -math.inf or math.isinf(law.support[0]))
    high = min(law.accurate_range[1] for law in laws if support[1] < math.inf or math.isinf(law.support[1]))
    return low, high


def breakpoints_of(law: Law) -> Array:
    """Where the CDF may not be smooth, the finite ends of the support included."""
    points = np.unique(np.array([*law.support, *law.breakpoints], dtype=float))
    return points[np.isfinite(points) & (points >= law.support[0]) & (points <= law.support[1])]


def table_of(law: Law, depth: Depth = USUAL) -> CdfTable:
    if isinstance(law, Derived) and law.table:
        return law.table
    if depth not in (tables := _TABLES.setdefault(law, {})):
        with np.errstate(all="ignore"):
            edges = np.append(initial_mesh(law), [] if depth is USUAL else _quantile_mesh(law, depth))
        # A quantile that overflows says nothing of where the tail ends, so the table goes a long way out.
        edges = np.where(np.isnan(edges), np.nanmin(edges), edges).clip(*law.support)
        tables[depth] = tabulate(law.tails, edges, breakpoints_of(law), depth)
    return tables[depth]


def _quantile_mesh(law: Law, depth: Depth = USUAL) -> Array:
    levels = 1 / (1 + np.exp(depth.log_odds))
    return np.concatenate([law.quantile(levels), law.upper_quantile(levels[1:])])
