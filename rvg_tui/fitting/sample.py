"""The data of a fit and their likelihood: as counts, or as measurements with their rounding."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from rvg_tui.analysis.angles import wrap
from rvg_tui.analysis.cumulative_counts import cdf_at_ends
from rvg_tui.analysis.grouped_sample import piecewise_linear_cdf
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.observations import Observations
from rvg_tui.laws.law import Law

# A table of exact values is written out as a list up to this size, so that it gets the closed forms.
LONGEST_WRITTEN_OUT = 20_000
_STAND_INS = 2000
# A smaller difference of two CDFs may keep fewer than the twelve digits that a search needs.
_LEAST_LOG_DIFFERENCE = math.log(1e-4)
# A count spread over less probability than this would make the CDF too steep for doubles, so it is a step.
_NARROWEST_SPREAD = 1e-9
_RUN = 64


@dataclass(frozen=True, eq=False)
class Sample:
    """`rows` are distinct and in order. `ordered` lists every value, if they are exact and listable."""

    rows: Observations
    ordered: Array | None
    discrete: bool
    step: float = 0
    # Added to the log-likelihood, to put rows that were widened on the scale of a density.
    offset: float = 0
    # The rows as they were given. A class in which nothing fell is still a cell for chi-square.
    with_empty: Observations | None = None

    @classmethod
    def of(cls, content: Array | Observations, discrete: bool, step: float = 0) -> "Sample":
        if not isinstance(content, Observations):
            ordered = np.sort(content).astype(float, copy=False)
            return cls(Observations.of(*np.unique(ordered, return_counts=True)), ordered, discrete, step)
        rows = _merge_equal_rows(content.seen)
        listed = rows.exact.all() and rows.size <= LONGEST_WRITTEN_OUT
        values = np.repeat(rows.low, rows.counts) if listed else None
        return cls(rows, values, discrete, step, with_empty=content)

    @property
    def size(self) -> int:
        return self.rows.size

    @property
    def content(self) -> Array | Observations:
        return self.rows if self.ordered is None else self.ordered

    @cached_property
    def exact_values(self) -> Array:
        """The distinct ones, in order."""
        return self.rows.low[self.rows.exact]

    @cached_property
    def ends(self) -> tuple[Array, Array]:
        """(above, up_to) for each row, a rounded value standing for all that rounds to it."""
        above, up_to = self.rows.ends(self.discrete)
        half = self.rows.exact * self.step / 2
        return (above - half, up_to + half) if self.step else (above, up_to)

    @cached_property
    def as_rounded(self) -> "Sample":
        above, up_to = self.ends
        return Sample(replace(self.rows, low=above, high=up_to, gap=0), None, self.discrete)

    @cached_property
    def in_classes(self) -> bool:
        """Whether some row is an interval, and no two rows overlap."""
        above, up_to = self.rows.ends(self.discrete)
        has_points = self.rows.exact.any() and not self.discrete
        return bool(not self.rows.exact.all() and not has_points and (above[1:] >= up_to[:-1]).all())

    @property
    def censored(self) -> bool:
        return not self.rows.exact.all() and not self.in_classes

    def log_likelihood(self, law: Law) -> float:
        """An exact value enters by its density or mass, and any other row by its probability."""
        with np.errstate(all="ignore"):
            total = self.offset + sum(counts @ logs(law) for counts, logs in self._terms)
        return float(total) if math.isfinite(total) else -math.inf

    def mean_squared_change(self, law: Law, other: Law) -> float:
        """Of one observation's log-likelihood, from one distribution to the other."""
        return sum(counts @ (logs(other) - logs(law)) ** 2 for counts, logs in self._terms) / self.size

    @cached_property
    def _terms(self) -> list[tuple[Array, Callable[[Law], Array]]]:
        exact, points = self.rows.exact, self.exact_values
        ends = np.array(self.rows.ends(self.discrete))[:, ~exact]

        def of_points(law: Law) -> Array:
            return law.log_density(wrap(points, sum(law.support) / 2) if law.circular else points)

        terms = (exact, of_points), (~exact, lambda law: _log_probabilities(law, ends))
        return [(self.rows.counts[rows], logs) for rows, logs in terms if rows.any()]

    @cached_property
    def with_bounds_rounded(self) -> "tuple[Sample, dict[int, float]] | None":
        """With a least value of 0, and a greatest of 1, as rounded from up to halfway to the next value.

        The second part gives that width for each. Half of a fine step would make one value outweigh many.
        """
        values, rows = self.exact_values, self.rows
        if self.discrete or len(values) < 2 or values[0] < 0:
            return None
        widths = {}
        if values[0] == 0:
            widths[0] = float(values[1]) / 2
        if values[-1] == 1:
            widths[1] = float(1 - values[-2]) / 2
        if not widths:
            return None
        zeros, ones = (rows.exact & (rows.low == end) & (end in widths) for end in (0, 1))
        widened = replace(
            rows,
            low=np.where(ones, 1 - widths.get(1, 0), rows.low),
            high=np.where(zeros, widths.get(0, 0), rows.high),
        )
        offset = -sum(self.count_of(end) * math.log(width) for end, width in widths.items())
        return Sample(widened, None, False, offset=offset), widths

    def count_of(self, value: float) -> int:
        return int(self.rows.counts[self.rows.exact & (self.rows.low == value)].sum())

    def only(self, kept: slice) -> "Sample":
        rows = self.rows.where(kept)
        ordered = None if self.ordered is None else np.repeat(rows.low, rows.counts)
        return replace(self, rows=rows, ordered=ordered, with_empty=None)

    def thinned(self, most: int) -> "Sample":
        """Evenly spaced order statistics, with about `most` distinct values, of a list that has many more."""
        stride = len(self.rows.counts) // most
        if self.ordered is None or stride < 2:
            return self
        return Sample.of(self.ordered[stride // 2 :: stride], self.discrete, self.step)

    @cached_property
    def stand_ins(self) -> Array:
        """Representative exact values, spread as the data are, from which a search can start."""
        if self.ordered is not None:
            return self.ordered
        above, up_to = self.rows.ends(self.discrete)
        ends = np.concatenate([above, up_to])
        reach = np.ptp(ends[np.isfinite(ends)]) / 2 or 1
        low = np.where(np.isinf(above), up_to - reach, np.floor(above) if self.discrete else above)
        high = np.where(np.isinf(up_to), above + reach, up_to)
        if (self.rows.high > 0)[np.isinf(above)].all() and (self.rows.low >= 0)[np.isfinite(above)].all():
            low = np.maximum(low, -self.discrete)
        count, totals = min(self.size, _STAND_INS), np.cumsum(self.rows.counts)
        ranks = (np.arange(count) + 0.5) * (self.size / count)
        row = np.searchsorted(totals, ranks)
        fraction = 1 - (totals[row] - ranks) / self.rows.counts[row]
        points = low[row] + fraction * (high - low)[row]
        middles = low + (high - low) / 2
        points = np.sort(np.append(points, [middles.min(), middles.max()]))
        return np.ceil(points) + 0.0 if self.discrete else points

    def distance(self, law: Law) -> float:
        """Kolmogorov's D, with each interval's count spread over it in proportion to the density."""
        proportions = self.rows.counts / self.size
        if not self.censored:
            return _widest_gap(law, *self.ends, proportions)
        # On the scale of F(x), the distribution is uniform and each row's count is spread evenly.
        low, high = cdf_at_ends(law.cdf, np.array(self.ends))
        high = np.where(high - low > _NARROWEST_SPREAD, high, low)
        knots, before, through = piecewise_linear_cdf(low, high, proportions, 0)
        return float(np.abs([before - knots, through - knots]).max())


def _widest_gap(law: Law, above: Array, up_to: Array, proportions: Array) -> float:
    """D for rows that do not overlap. The CDF may be slow, so it is found only where D could lie.

    Both CDFs rise, so no gap in a run of rows exceeds those at its ends by more than the run's proportion.
    """
    count, through = len(proportions), np.cumsum(proportions)
    before = through - proportions

    def gaps(rows: Array) -> Array:
        low = cdf_at_ends(law.cdf, above[rows])
        high = low if above is up_to else cdf_at_ends(law.cdf, up_to[rows])
        return np.maximum(np.abs(through[rows] - high), np.abs(before[rows] - low))

    ends = np.minimum(np.arange(0, count + _RUN, _RUN), count - 1)
    known = gaps(ends)
    bounds = np.maximum(known[:-1], known[1:]) + through[ends[1:]] - before[ends[:-1]]
    ruled_out = np.repeat(bounds < known.max(), _RUN)[:count]
    return float(gaps(~ruled_out).max())


def _log_probabilities(law: Law, ends: Array) -> Array:
    """Of intervals whose ends are two rows. A search needs hundreds, and the CDF is the quickest way."""
    cdf = (ends >= law.support[1]).astype(float)
    if (inside := (ends >= law.support[0]) & np.isfinite(ends) & (cdf == 0)).any():
        cdf[inside] = law.cdf(ends[inside])
    logs = np.log(cdf[1] - cdf[0])
    if (small := ~(logs > _LEAST_LOG_DIFFERENCE)).any():
        logs[small] = law.log_between(*ends[:, small])
    return logs


def _merge_equal_rows(rows: Observations) -> Observations:
    keys = np.column_stack([rows.low, rows.high, ~rows.holds_low, rows.holds_high])
    _, first, index = np.unique(keys, axis=0, return_index=True, return_inverse=True)
    counts = np.zeros(len(first), np.int64)
    np.add.at(counts, index.ravel(), rows.counts)
    return replace(rows.where(first), counts=counts)
