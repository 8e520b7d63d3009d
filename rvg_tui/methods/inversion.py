"""Inversion: X is the smallest x with F(x) ≥ U, by a formula or from a cumulative table."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.methods.diagrams import InversionDiagram
from rvg_tui.methods.samplers import FixedWidth
from rvg_tui.methods.show import Show, label
from rvg_tui.numerics.roots import bisect

TABLE_SUMMARY = "look U up in a table of cumulative probabilities"
LONGEST_TABLE = 100_000


def inversion_sampler(invert: Callable[[Array, Show], Array]) -> FixedWidth:
    def attempt(u: Array, show: Show) -> Array:
        show.lead("U = {} → ", u[0])
        show.diagram(InversionDiagram(u[0, 0]))
        return invert(u[0], show)

    return FixedWidth(attempt)


class CumulativeTable:
    """Table search with a guide table (Chen and Asau 1974), so its cost does not grow with the table."""

    def __init__(
        self, values: Array, weights: Array, names: Sequence[str] = (), least_cells: int = 2**12
    ) -> None:
        self.values, self._names = values, names
        totals = np.cumsum(weights)
        self.cumulative = totals / totals[-1]
        self._cells = max(least_cells, 2 ** (4 * len(values)).bit_length())
        # How many of the cumulative probabilities lie below each cell's start.
        passed = (self.cumulative * self._cells).astype(np.intp) + 1
        first = np.cumsum(np.bincount(passed, minlength=self._cells + 2))[:-1]
        # A cell of the guide holds the answer when all of its U share one, and -1 otherwise.
        self._guide = np.where(first[:-1] == first[1:], first[:-1], -1)

    def search(self, u: Array) -> Array:
        index = self._guide.take((u * self._cells).astype(np.intp))
        unsettled = np.flatnonzero(index < 0)
        index[unsettled] = np.searchsorted(self.cumulative, u[unsettled])
        return index

    def invert(self, u: Array, show: Show) -> Array:
        index = self.search(u * (1 - show.slack) if show.slack else u)
        x = self.values.take(index)
        if show:
            found = label(x[0], self._names)
            if index[0]:
                before = label(self.values[index[0] - 1], self._names)
                show.lead("U = {} → F({}) = {} < ", u, before, self.cumulative[index - 1])
            show("U ≤ F({}) = {} → X = {}", found, self.cumulative[index], found)
        return x


def table_sampler(values: Array, weights: Array, names: Sequence[str] = ()) -> FixedWidth:
    return inversion_sampler(CumulativeTable(values, weights, names).invert)


def search_counts(
    u: Array, cdf: Callable[[Array], Array], mean: Array, variance: Array, last: Any = 2.0**62
) -> Array:
    """The least count k with F(k) ≥ U, by bisection between the bounds of Cantelli's inequality."""
    below = np.maximum(mean - np.sqrt(variance * (1 - u) / u) - 2, -1)
    above = np.minimum(mean + np.sqrt(variance * u / (1 - u)) + 1, last)
    return bisect(lambda k: cdf(k) >= u, below.astype(np.int64), above.astype(np.int64))


def show_search(u: Array, show: Show, cdf: Callable[[Array], Array], k: Array, shift: Any = 0) -> Array:
    """The step of a table's search, for a count that was found without one. X is k + shift."""
    x = k + shift
    if show:
        if k[0]:
            show.lead("U = {} → F({}) = {} < ", u, x - 1, cdf(k - 1))
        else:
            show.lead("U = {} → ", u)
        show("U ≤ F({}) = {} → X = {}", x, cdf(k), x)
    return x


def table_span(mean: float, variance: float, tail: float = 50, last: float = math.inf) -> range:
    """The counts that hold all but about 1e-20 of a distribution; `tail` allows for a long right tail."""
    reach = 10 * math.sqrt(variance)
    return range(max(0, math.floor(mean - reach - 50)), int(min(last, math.ceil(mean + reach + tail))) + 1)


def table_from_ratios(span: range, ratio: Callable[[Array], Array], shift: int = 0) -> FixedWidth:
    """Table inversion from `ratio(k)` = P(k + 1)/P(k). Sums of logarithms cannot underflow as e^−λ does."""
    counts = np.arange(span.start, span.stop)
    with np.errstate(divide="ignore"):
        log_weights = np.concatenate([[0], np.cumsum(np.log(ratio(counts[:-1].astype(float))))])
    return table_sampler(counts + shift, np.exp(log_weights - log_weights.max()))
