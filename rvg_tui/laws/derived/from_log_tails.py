"""What all derived laws share: they give the logarithms of their two tails, and the rest follows."""

import math
from abc import abstractmethod
from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.laws.derived.budget import spend
from rvg_tui.laws.derived.cdf_table import FARTHEST, LEVELS, Table, tabulate
from rvg_tui.laws.derived.moment_integrals import integrated_moments
from rvg_tui.laws.law import Law, Moments
from rvg_tui.laws.no_exact_distribution import NO_MOMENTS, NoExactDistribution
from rvg_tui.numerics.roots import solve

_TABLES: "WeakKeyDictionary[Law, Table]" = WeakKeyDictionary()


class Derived(Law):
    # Beyond these values the tails are guesses, from which no moment may be worked out.
    reach: tuple[float, float] = -math.inf, math.inf

    @abstractmethod
    def log_cdf(self, x: Array) -> Array: ...

    @abstractmethod
    def log_sf(self, x: Array) -> Array: ...

    def log_tails(self, x: Array) -> Array:
        """Both logarithms, as two rows. A wrapper asks once for both, or its cost would double with depth."""
        return np.array([self.log_cdf(x), self.log_sf(x)])

    def log_between(self, above: Array, up_to: Array) -> Array:
        return log_difference(*log_tails(self, np.array(np.broadcast_arrays(above, up_to))).swapaxes(0, 1))

    def first_edges(self) -> Array:
        """Points that spread over the whole law, from which a table or a search for a quantile can start."""
        return np.concatenate([self.quantile(_tail_levels()), self.upper_quantile(_tail_levels()[1:])])

    def tails(self, x: Array) -> tuple[Array, Array]:
        return self.cdf(x), self.sf(x)

    def cdf(self, x: Array) -> Array:
        return np.exp(self.log_cdf(x))

    def sf(self, x: Array) -> Array:
        return np.exp(self.log_sf(x))

    def step(self, x: Array) -> tuple[Array, Array]:
        below, at, above = (self.cdf(np.nextafter(x, way)) for way in (-np.inf, x, np.inf))
        return (below + at) / 2, (at + above) / 2

    def quantile(self, q: Array) -> Array:
        with np.errstate(all="ignore"):
            return self._at_odds(np.log(q) - np.log1p(-np.asarray(q)))

    def upper_quantile(self, q: Array) -> Array:
        with np.errstate(all="ignore"):
            return self._at_odds(np.log1p(-np.asarray(q)) - np.log(q))

    def _log_odds(self, x: Array) -> Array:
        below, above = self.log_tails(x)
        return below - above

    def _at_odds(self, odds: Array) -> Array:
        (grid, heights), wanted = self._odds_grid, np.ravel(odds)
        upper = heights.searchsorted(wanted).clip(1, len(grid) - 1)
        pair, finite = np.array([upper - 1, upper]), np.isfinite(wanted)
        x = np.where(wanted > 0, self.support[1], np.where(wanted < 0, self.support[0], math.nan))
        x[finite] = solve(self._log_odds, wanted[finite], grid[pair[:, finite]], heights[pair[:, finite]])
        return x.reshape(np.shape(odds))

    @cached_property
    def _odds_grid(self) -> tuple[Array, Array]:
        low, high = np.clip(self.support, -FARTHEST, FARTHEST)
        grid = subdivided(np.unique(np.clip([low, *self._search_edges(), high], low, high)), 8)
        with np.errstate(all="ignore"):
            inner = np.fmax.accumulate(np.fmax(self._log_odds(grid[1:-1]), -math.inf))
        return grid, np.concatenate([[-math.inf], inner, [math.inf]])

    def _search_edges(self) -> Array:
        return self.first_edges()

    def _moments(self) -> Moments:
        try:
            return integrated_moments(self, table_of(self), self.reach)
        except NoExactDistribution:
            return NO_MOMENTS


class TwoTailed(Derived):
    """For a law that works out both tails together."""

    @abstractmethod
    def log_tails(self, x: Array) -> Array: ...

    def log_cdf(self, x: Array) -> Array:
        return self.log_tails(x)[0]

    def log_sf(self, x: Array) -> Array:
        return self.log_tails(x)[1]

    def tails(self, x: Array) -> tuple[Array, Array]:
        below, above = np.exp(self.log_tails(x))
        return below, above


def log_tails(law: Law, x: Array) -> Array:
    """ln P(X ≤ x) and ln P(X > x), for any law and any x."""
    x = np.asarray(x, dtype=float)
    at = np.where(np.isfinite(x), x, 0).ravel()
    spend(100 * len(at) + 100_000)
    logs = law.log_tails(at) if isinstance(law, Derived) else np.array([law.log_cdf(at), law.log_sf(at)])
    far = np.where([x > 0, x < 0], 0, -math.inf)
    return np.where(np.isfinite(x), logs.reshape(2, *x.shape), far)


def log_difference(first: Array, second: Array) -> Array:
    """ln P(a < X ≤ b) from the `log_tails` of a and b, by whichever tail keeps its digits."""
    from_above = first[1] < second[0]
    larger, smaller = np.where(from_above, first[1], second[0]), np.where(from_above, second[1], first[0])
    with np.errstate(all="ignore"):
        return np.where(larger > smaller, larger + np.log(-np.expm1(smaller - larger)), -math.inf)


def first_edges(law: Law) -> Array:
    return law.first_edges() if isinstance(law, Derived) else Derived.first_edges(law)  # type: ignore[arg-type]


def reach_of(*laws: Law) -> tuple[float, float]:
    """As far as the tails of all these laws can be trusted."""
    reaches = [law.reach for law in laws if isinstance(law, Derived)]
    return max((low for low, _ in reaches), default=-math.inf), min(
        (up for _, up in reaches), default=math.inf
    )


def corners_of(law: Law) -> Array:
    """Where the CDF may not be smooth."""
    corners = np.unique(np.array([*law.support, *law.breakpoints], dtype=float))
    return corners[np.isfinite(corners) & (corners >= law.support[0]) & (corners <= law.support[1])]


def table_of(law: Law) -> Table:
    if law not in _TABLES:
        tails = law.tails if isinstance(law, Derived) else lambda x: (law.cdf(x), law.sf(x))
        with np.errstate(all="ignore"):
            edges = np.clip(first_edges(law), *law.support)
        # A quantile that overflows says nothing of where the tail ends, so the table goes a long way out.
        keep_table(law, tabulate(tails, np.where(np.isnan(edges), np.nanmin(edges), edges), corners_of(law)))
    return _TABLES[law]


def keep_table(law: Law, table: Table) -> None:
    _TABLES[law] = table


def subdivided(edges: Array, parts: int) -> Array:
    inner = edges[:-1, None] + np.diff(edges)[:, None] * (np.arange(parts) / parts)
    return np.unique(np.append(inner, edges[-1]))


def log_mass(law: Law, above: Array, up_to: Array, tails: tuple[Array, Array] | None = None) -> Array:
    """`log_between`, which for a range too narrow for a difference of CDFs turns to the density.

    `tails` holds the `log_tails` of the two ends, if they are known already.
    """
    above, up_to = np.broadcast_arrays(np.asarray(above, dtype=float), np.asarray(up_to, dtype=float))
    first, second = tails or log_tails(law, np.array([above, up_to])).swapaxes(0, 1)
    logs = log_difference(first, second)
    faint = (logs < np.minimum(first[1], second[0]) - 16) & (up_to > above)
    faint &= np.isfinite(above) & np.isfinite(up_to)
    if faint.any() and not law.discrete:
        low, width = above[faint], (up_to - above)[faint]
        with np.errstate(all="ignore"):
            points = low + width * np.array([[0.01], [0.5], [0.99]])
            heights = law.log_density(points.ravel()).reshape(3, -1)
            logs[faint] = np.where(np.ptp(heights, axis=0) < 1e-4, heights[1] + np.log(width), logs[faint])
    return logs


def _tail_levels() -> Array:
    return 1 / (1 + np.exp(LEVELS))
