"""A `MarginalSample` of counts, classes or censored values."""

import math
from dataclasses import replace
from functools import cached_property

import numpy as np

from rvg_tui.analysis.binning import Histogram, Layout, plan_bins
from rvg_tui.analysis.cumulative_counts import cdf_at_ends
from rvg_tui.analysis.marginal_sample import MarginalSample
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.observations import Observations
from rvg_tui.laws.law import QUANTILE_SLACK, Law, Moments
from rvg_tui.laws.moment_formulas import pooled_moments

_MOST_REPRESENTATIVES = 5000
# The rows' probabilities may add up to this much less than they should.
_SUM_ROUNDING = 1e-12


class GroupedSample(MarginalSample):
    """Its empirical CDF is the Kaplan–Meier (1958) estimate, and is linear across each class."""

    def __init__(self, rows: Observations, law: Law, grain: float = 0) -> None:
        self._written, self._rows = rows, rows.seen
        self.exact = bool(self._rows.exact.all())
        self.censored = bool(self._rows.open_ended.any() and (rows.exact | rows.open_ended).all())
        low, high = _extents(self._rows, law)
        masses = _kaplan_meier_masses(low, high, self._rows.counts)
        closed = ~self._rows.open_ended
        self._low, self._high, self._masses = low[closed], high[closed], masses[closed]
        self._below = float(masses[np.isinf(low)].sum())
        self._knots, self._before, self._through = piecewise_linear_cdf(
            self._low, self._high, self._masses, self._below
        )
        count = min(rows.size, _MOST_REPRESENTATIVES)
        typical = self._quantile((np.arange(count) + 0.5) / count)
        known = np.concatenate([low[np.isfinite(low)], high[np.isfinite(high)]])
        typical = typical[np.isfinite(typical)]
        typical = np.sort(known) if len(typical) < 2 else typical
        typical[[0, -1]] = known.min(), known.max()
        # An open class of counts, as in 5+, starts at 4.5, so the representatives alone do not look whole.
        whole = law.whole and bool((low[self._rows.exact] % 1 == 0).all())
        super().__init__(typical, law, grain or float(whole and self.censored))

    @property
    def size(self) -> int:
        return self._rows.size

    def _moments(self) -> Moments:
        """A class counts as its midpoint. What an open end hides is NaN."""
        if self._rows.open_ended.any():
            return Moments(math.nan, math.nan, math.nan, math.nan)
        with np.errstate(all="ignore"):
            found = pooled_moments(self._masses, (self._low + self._high) / 2)
        sd = found.sd * math.sqrt(self.size / (self.size - 1)) if self.size > 1 else math.nan
        return replace(found, sd=sd)

    def _extremes(self) -> tuple[float, float]:
        rows = self._rows
        values = np.where(rows.exact, rows.low, math.nan)
        return values[rows.low.argmin()], values[rows.high.argmax()]

    @cached_property
    def layout(self) -> Layout:
        rows = self._written
        if (rows.exact | rows.open_ended).all():
            return self._within_limits(plan_bins(self.ordered, self.law, self._key_quantiles, self._grain))
        low, high = _extents(rows, self.law)
        half = rows.exact * self.law.whole / 2
        edges = np.union1d(low - half, high + half)
        edges = edges[np.isfinite(edges)]
        return Layout(edges[0], edges[-1], len(edges) - 1, classes=edges)

    def _within_limits(self, layout: Layout) -> Layout:
        """A bin that reached past a censoring limit would look half empty."""
        low = max(layout.low, self.ordered[0]) if np.isinf(self._rows.low).any() else layout.low
        high = min(layout.high, self.ordered[-1]) if np.isinf(self._rows.high).any() else layout.high
        if self.exact or not low < high:
            return layout
        if self.law.whole:
            return replace(layout, low=math.ceil(low), high=math.floor(high))
        return Layout(low, high, max(5, round(layout.bins * (high - low) / (layout.high - layout.low))))

    def histogram(self, bins: int | None = None) -> Histogram:
        edges = self.layout.edges(bins)
        cdf = self.ecdf(np.append(np.nextafter(edges[:-1], -np.inf), edges[-1]))
        before = np.round(cdf * self.size).astype(np.int64)
        return Histogram(edges, np.diff(before), int(before[0]), self.size - int(before[-1]))

    def ecdf(self, x: Array) -> Array:
        if not len(self._knots):
            return np.full(np.shape(x), self._below)
        passed = np.searchsorted(self._knots, x, side="right") - 1
        here, ahead = np.maximum(passed, 0), np.minimum(passed + 1, len(self._knots) - 1)
        with np.errstate(all="ignore"):
            width = self._knots[ahead] - self._knots[here]
            fraction = np.where(ahead > here, (x - self._knots[here]) / width, 0)
        cdf = self._through[here] + fraction * (self._before[ahead] - self._through[here])
        return np.where(passed < 0, self._below, cdf)

    def fraction_between(self, above: Array, up_to: Array) -> Array:
        return cdf_at_ends(self.ecdf, up_to) - cdf_at_ends(self.ecdf, above)

    def sample_quantiles(self, q: Array) -> Array:
        if not self.exact:
            return self._quantile(q)
        position = q * (self.size - 1)
        before = np.floor(position)
        low, high = (
            self._quantile((np.minimum(k, self.size - 1) + 0.5) / self.size) for k in (before, before + 1)
        )
        return low + (position - before) * (high - low)

    def _quantile(self, q: Array) -> Array:
        levels = np.column_stack([self._before, self._through]).ravel()
        if not len(levels):
            return np.full(q.shape, math.nan)
        places = np.repeat(self._knots, 2)
        after = np.clip(np.searchsorted(levels, q * QUANTILE_SLACK), 1, len(levels) - 1)
        with np.errstate(all="ignore"):
            fraction = np.nan_to_num((q - levels[after - 1]) / (levels[after] - levels[after - 1]))
        found = places[after - 1] + np.clip(fraction, 0, 1) * (places[after] - places[after - 1])
        return np.where((q >= self._below) & (q <= levels[-1] + _SUM_ROUNDING), found, math.nan)


def marginal_sample_of(content: Array | Observations, law: Law) -> MarginalSample:
    return GroupedSample(content, law) if isinstance(content, Observations) else MarginalSample(content, law)


def _extents(rows: Observations, law: Law) -> tuple[Array, Array]:
    """Where each row lies on a chart: the counts 10 to 19 reach from 9.5 to 19.5."""
    if not law.whole:
        return rows.ends(False)
    above, up_to = rows.ends(True)
    low, high = np.where(rows.exact, up_to, np.floor([above, up_to]) + 0.5)
    return low, high


def _kaplan_meier_masses(low: Array, high: Array, counts: Array) -> Array:
    """Each row's probability, by Efron's (1967) redistribution of censored rows to the right."""
    right, left = np.isinf(high), np.isinf(low)
    if left.any() and not right.any():
        return _kaplan_meier_masses(-high, -low, counts)
    if not right.any():
        return counts / counts.sum()
    order = np.lexsort((right, np.where(right, low, high)))
    at_risk = np.cumsum(counts[order][::-1])[::-1]
    surviving = np.cumprod(1 - ~right[order] * counts[order] / at_risk)
    masses = np.empty(len(counts))
    masses[order] = -np.diff(surviving, prepend=1)
    return masses


def piecewise_linear_cdf(low: Array, high: Array, masses: Array, below: float) -> tuple[Array, Array, Array]:
    """The rows' ends in order, and the CDF just before and at each. It starts from `below`."""
    knots = np.union1d(low, high)
    starts, stops, wide = np.searchsorted(knots, low), np.searchsorted(knots, high), high > low
    jumps = np.bincount(starts[~wide], masses[~wide], len(knots))
    slopes = masses[wide] / (high - low)[wide]
    changes = np.bincount(starts[wide], slopes, len(knots)) - np.bincount(stops[wide], slopes, len(knots))
    rises = np.zeros(len(knots))
    rises[1:] = np.maximum(np.cumsum(changes)[:-1], 0) * np.diff(knots)
    through = below + np.cumsum(jumps + rises)
    return knots, through - jumps, through
