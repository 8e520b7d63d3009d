"""The distribution of the k-th smallest of n independent draws, and of the median of an even number."""

import math

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.lazy import special
from rvg_tui.formulas.statistics import statistic
from rvg_tui.laws.derived.accuracy import current_depth
from rvg_tui.laws.derived.base import breakpoints_of, log_tails, table_of
from rvg_tui.laws.derived.enumeration import Enumerated, outcomes_of
from rvg_tui.laws.derived.extremes import Extreme
from rvg_tui.laws.derived.operations import extreme_of, with_atoms
from rvg_tui.laws.derived.tabulated import Tabulated
from rvg_tui.laws.derived.work_budget import spend
from rvg_tui.laws.law import TINY, Law
from rvg_tui.laws.no_exact_distribution import NoExactDistribution
from rvg_tui.numerics.chebyshev import gauss_rule

# Cuts for an even median's quadrature, in mean gaps between neighbouring draws.
_SPACINGS = np.array([0, 0.5, 1, 2, 4, 7, 11, 16, 24, 36])
_NODE_COST, _AT_ONCE = 150, 40
_MOST_VALUES = 1000  # of a discrete distribution, whose pairs are gone through


def order_statistic(law: Law, rank: float, count: int) -> Law:
    """A rank between two whole ones interpolates, as a quantile does."""
    if count == 1:
        return law
    if rank in (1, count):
        return extreme_of([law], [count], rank == count)
    if rank % 1 == 0:
        return with_atoms(OrderStatistic(law, int(rank), count), [law])
    if 2 * rank != count + 1 or law.has_atoms:
        raise NoExactDistribution("it lies between two order statistics, which are not independent")
    return (_discrete_median if law.discrete else _even_median)(law, count // 2)


class OrderStatistic(Extreme):
    """X₍ₖ₎ ≤ x when k or more draws are, so its CDF is a beta's at F(x)."""

    def __init__(self, law: Law, rank: int, count: int) -> None:
        super().__init__([law], [count], True)
        self._law, self._shapes = law, (rank, count - rank + 1)

    def initial_mesh(self) -> Array:
        if self._law.discrete:
            return super().initial_mesh()
        levels = 1 / (1 + np.exp(current_depth().log_odds))
        lower, upper = (special.betaincinv(*self._shapes[::step], levels) for step in (1, -1))
        return np.append(self._law.quantile(lower), self._law.upper_quantile(upper))

    def log_tails(self, x: Array) -> Array:
        (a, b), (below, above) = self._shapes, log_tails(self._law, x)
        return np.array([_log_beta_cdf(a, b, below, above), _log_beta_cdf(b, a, above, below)])

    def density(self, x: Array) -> Array:
        (a, b), (below, above) = self._shapes, log_tails(self._law, x)
        weight = np.exp((a - 1) * below + (b - 1) * above - special.betaln(a, b))
        return np.where(weight > 0, self._law.density(x), 0) * weight


def _log_beta_cdf(a: int, b: int, log_p: Array, log_q: Array) -> Array:
    """Where it underflows, the binomial terms are summed as a geometric series."""
    with np.errstate(all="ignore"):
        direct = special.betainc(a, b, np.exp(log_p))
        first = a * log_p + (b - 1) * log_q - math.log(a) - special.betaln(a, b)
        series = first - np.log1p(-(b - 1) / (a + 1) * np.exp(log_p - log_q))
        return np.where(direct > TINY, np.log(direct), series)


def _discrete_median(law: Law, half: int) -> Law:
    """The two middle draws of 2m are equal, or m draws end at one value and the rest start at a higher."""
    atoms = outcomes_of([law], _MOST_VALUES)[0]
    x, ways = atoms.values, math.lgamma(2 * half + 1) - 2 * math.lgamma(half + 1)
    before = np.nextafter(x, -math.inf)
    last, first = (Extreme([law], [half], largest).log_between(before, x) for largest in (True, False))
    masses = np.exp(np.where(np.less.outer(x, x), ways + np.add.outer(last, first), -math.inf))
    # A tie is what is left of either middle draw's mass. The smaller mass loses fewer digits.
    lower, upper = (np.exp(OrderStatistic(law, half + k, 2 * half).log_between(before, x)) for k in (0, 1))
    ties = np.where(lower < upper, lower - masses.sum(axis=1), upper - masses.sum(axis=0))
    np.fill_diagonal(masses, np.maximum(ties, 0))
    # Rounded as the draws' medians are, or the test would find those impossible.
    middles = statistic("median", np.reshape(np.meshgrid(x, x), (2, -1)), is_discrete=True)
    return Enumerated(middles, masses.ravel(), law.support, None, 2 * half * atoms.omitted)


def _even_median(law: Law, half: int) -> Law:
    """The mean of the two middle draws of 2m from a continuous distribution.

    It is over x if the lower one is, or if m draws lie below x, the largest at a, and the rest past 2x − a.
    Its lower tail is the mirror image.
    """
    depth, ways = current_depth(), math.lgamma(2 * half + 1) - 2 * math.lgamma(half + 1)
    lower, upper = (OrderStatistic(law, half + step, 2 * half) for step in (0, 1))
    table, points = table_of(law, depth), breakpoints_of(law)
    cuts = np.unique(np.concatenate([table_of(each, depth).edges for each in (law, lower, upper)]))
    nodes, weights = gauss_rule(depth.gauss_points)

    def opposite_sides(x: Array) -> Array:
        """The second case of each tail. Between cuts, F(x − d) and F(x + d) are both smooth in d."""
        below, above = table.tails(x)
        spacing = np.nan_to_num(below * above / (half * table.density(x)), posinf=0)  # of neighbouring draws
        gaps = np.hstack([np.abs(cuts - x[:, None]), np.outer(spacing, _SPACINGS)])
        gaps = np.sort(np.minimum(gaps, np.minimum(x - cuts[0], cuts[-1] - x).clip(0)[:, None]))
        widths = np.diff(gaps)
        d = gaps[:, :-1] + widths * nodes[:, None, None]
        ends = x[:, None] - d, x[:, None] + d
        below, above = table.tails(ends[0])[0], table.tails(ends[1])[1]
        common = half * np.exp(ways + special.xlogy(half - 1, below * above)) * widths
        integrands = common * below * table.density(ends[1]), common * above * table.density(ends[0])
        return np.array([weights @ each.sum(axis=2) for each in integrands])

    def tails(x: Array) -> Array:
        spend(len(x) * len(cuts) * len(nodes) * _NODE_COST)
        blocks = np.array_split(x, len(x) // _AT_ONCE + 1)
        return np.hstack([opposite_sides(each) for each in blocks]) + np.array([upper.cdf(x), lower.sf(x)])

    kinks = np.unique(np.add.outer(points, points) / 2)
    mesh = np.append(lower.initial_mesh()[: len(depth.log_odds)], upper.initial_mesh()[len(depth.log_odds) :])
    return Tabulated(tails, mesh, kinks, law.support)
