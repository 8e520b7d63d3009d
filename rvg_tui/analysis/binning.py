"""Choosing a histogram's range and bins."""

import math
from dataclasses import dataclass

import numpy as np

from rvg_tui.analysis.summary import LEAST_SPREAD, KeyQuantiles, sample_quartiles
from rvg_tui.basics.arrays import Array
from rvg_tui.laws.law import Law

# Up to this many discrete values each get a bar, and none is cut off.
MOST_BARS = 40
_TAIL_CUTS = np.array([0, 0.001, 0.005, 0.01, 0.025, 0.05, 0.1])
# Over a range of fewer doubles than this, bins must each hold as many of them.
_FEW_DOUBLES = 10_000


@dataclass(frozen=True)
class Histogram:
    """Each bin holds its left edge; the last holds its right edge too."""

    edges: Array
    counts: Array
    below: int
    above: int

    @property
    def size(self) -> int:
        return int(self.counts.sum()) + self.below + self.above


@dataclass(frozen=True)
class Layout:
    """Where bins may go. `grain` is the spacing of values on a lattice; `categories` get a bar each.

    `classes` are the edges that a frequency table came with, which no choice of bins can change.
    """

    low: float
    high: float
    bins: int
    grain: float = 0
    categories: Array | None = None
    classes: Array | None = None

    def edges(self, bins: int | None = None) -> Array:
        """Edges for that many bins, or for fewer where a lattice would otherwise leave false gaps."""
        bins = bins or self.bins
        if self.classes is not None:
            return self.classes
        if self.categories is not None:
            values = self.categories
            margin = max(values[-1] - values[0], abs(values[0])) / 2 / len(values) or 0.5
            return np.concatenate(
                [[values[0] - margin], values[:-1] + np.diff(values) / 2, [values[-1] + margin]]
            )
        if not self.grain:
            return np.linspace(self.low, self.high, bins + 1)
        first, last = round(self.low / self.grain), round(self.high / self.grain)
        each = math.ceil((last - first + 1) / bins)
        # Where doubles are too coarse to hold a half step, a value's own left edge serves as well.
        start = first - 0.5 * (max(abs(first), abs(last)) < 2**51)
        return (start + each * np.arange(math.ceil((last - first + 1) / each) + 1.0)) * self.grain


def count_in_bins(ordered: Array, edges: Array) -> Histogram:
    before = np.searchsorted(ordered, edges)
    before[-1] = np.searchsorted(ordered, edges[-1], side="right")
    return Histogram(edges, np.diff(before), int(before[0]), len(ordered) - int(before[-1]))


def bin_probabilities(law: Law, edges: Array) -> Array:
    below, through = law.step(edges)
    return np.diff(np.append(below[:-1], through[-1]))


def plan_bins(ordered: Array, law: Law, quantiles: KeyQuantiles, grain: float = 0) -> Layout:
    if not law.known:
        quantiles = KeyQuantiles(*[float(ordered[len(ordered) // 2])] * len(quantiles))
    lowest, highest = float(min(ordered[0], quantiles.least)), float(max(ordered[-1], quantiles.most))
    if law.names:
        return Layout(min(lowest, 0), max(highest, len(law.names) - 1), MOST_BARS, 1)
    if grain == 1 and (law.whole or not law.known) and highest - lowest < MOST_BARS:
        if law.support[1] - law.support[0] <= 12:
            lowest, highest = min(lowest, law.support[0]), max(highest, law.support[1])
        return Layout(lowest, highest, MOST_BARS, grain)
    points = law.points(lowest, highest, MOST_BARS)
    if points is not None and law.possible(ordered).all():
        return Layout(lowest, highest, len(points), categories=points)

    q1, q3 = sample_quartiles(ordered)
    spread = max(q3 - q1, quantiles.q3 - quantiles.q1 if len(ordered) < 20 else 0)
    low = -_tail_end(-ordered[::-1], -q1, spread)
    high = _tail_end(ordered, q3, spread)
    # The distribution's middle is always in view, and an end of its support when that is close.
    reach = 4 * (quantiles.q3 - quantiles.q1)
    low = min(low, max(quantiles.low, quantiles.q1 - reach))
    high = max(high, min(quantiles.high, quantiles.q3 + reach))
    margin = (high - low) / 8
    low = law.support[0] if 0 < low - law.support[0] < margin else low
    high = law.support[1] if 0 < law.support[1] - high < margin else high
    if high - low < LEAST_SPREAD:
        low, high = low - 0.5, high + 0.5
    spacing = math.ulp(max(abs(low), abs(high)))
    if high - low < _FEW_DOUBLES * spacing:
        grain = max(grain, spacing)
    if grain and (high - low) / grain < MOST_BARS:
        return Layout(low - grain * (low == high), high + grain * (low == high), MOST_BARS, grain)
    # Freedman and Diaconis's rule, but no fewer than Rice's, which does better with several modes.
    root = len(ordered) ** (1 / 3)
    bins = max((high - low) / (2 * spread) * root if spread else 0, 2 * root, 5)
    return Layout(low, high, round(min(bins, 100)), grain)


def _tail_end(ordered: Array, quartile: float, spread: float) -> float:
    """Where the upper tail is cut: at the furthest of a few quantiles that leaves the body readable."""
    size = len(ordered)
    middle, near_end = ordered[size // 2], ordered[-min(size, max(3, size // 50))]
    if ordered[-1] - middle <= 1.4 * (near_end - middle):  # a far mode, not a long tail
        return float(ordered[-1])
    ends = ordered[size - 1 - np.ceil(_TAIL_CUTS * (size - 1)).astype(np.intp)]
    return float(next((end for end in ends if end <= quartile + 5 * spread), ends[-1]))
