"""Finite mixtures. One with both discrete and continuous components has atoms beside its density."""

import math
from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.laws.derived.base import Derived, breakpoints_of, common_accurate_range, initial_mesh, log_tails
from rvg_tui.laws.discrete import reference_choices
from rvg_tui.laws.law import QUANTILE_SLACK, Law, Moments, with_error
from rvg_tui.laws.moment_formulas import moments_of_mixture
from rvg_tui.laws.no_exact_distribution import Unknown
from rvg_tui.numerics.roots import bisect, bisect_doubles
from rvg_tui.numerics.same_point import atom_window

_MOST_ATOMS = 10_000  # that a sampler looks up in a list
_MANY_QUANTILES = 1000  # for more, the secant method is worth its grid of brackets


def mixture_of(weights: Sequence[float] | Array, parts: Sequence[Law]) -> Law:
    """The mixture, whose weights need not add up to 1."""
    if unknown := next((part for part in parts if isinstance(part, Unknown)), None):
        return unknown
    flat: list[tuple[float, Law]] = []
    for weight, part in zip(weights, parts, strict=True):
        inner = components_of(part)
        flat += [(weight * inner_weight, each) for inner_weight, each in inner if weight * inner_weight > 0]
    totals = np.array([weight for weight, _ in flat])
    law = Mixture(totals / totals.sum(), [part for _, part in flat]) if len(flat) > 1 else flat[0][1]
    error = max(max(part.error, *part.tail_rounding) for part in parts)
    return with_error(law, error, lambda: mixture_of(weights, [part.deeper() for part in parts]))


def components_of(law: Law) -> list[tuple[float, Law]]:
    """A mixture's components with their weights. Any other distribution is its own."""
    return list(zip(law.weights, law.parts, strict=True)) if isinstance(law, Mixture) else [(1.0, law)]


def split_by_kind(law: Law) -> list[tuple[float, Law]]:
    """The law as its discrete part, its continuous part, or both, each with its weight."""
    return law.kinds if isinstance(law, Mixture) and law.has_both_kinds else [(1.0, law)]


class Mixture(Derived):
    """Where it has both kinds, `density` is that of the continuous part, and `step` shows the atoms."""

    def __init__(self, weights: Array, parts: Sequence[Law]) -> None:
        self.weights, self.parts = weights, parts
        self.discrete = all(part.discrete for part in parts)
        self.whole = all(part.whole for part in parts)
        self.has_both_kinds = not self.discrete and any(part.discrete for part in parts)
        self.has_atoms = self.has_both_kinds or any(part.has_atoms for part in parts)
        # Ranges at the same pole are nested; the widest comes last, and so has the last word.
        ranges = {span for part in parts for span in part.unresolved}
        self.unresolved = tuple(sorted(ranges, key=lambda span: span[1] - span[0]))
        self.support = min(part.support[0] for part in parts), max(part.support[1] for part in parts)
        self.accurate_range = common_accurate_range(self.support, *parts)

    @cached_property
    def kinds(self) -> list[tuple[float, Law]]:
        groups = [[i for i, part in enumerate(self.parts) if part.discrete == kind] for kind in (True, False)]
        each = [(self.weights[group], [self.parts[i] for i in group]) for group in groups]
        return [(float(weights.sum()), mixture_of(weights, parts)) for weights, parts in each]

    @cached_property
    def breakpoints(self) -> Array:  # type: ignore[override]
        median = np.array([0.5])
        return np.concatenate([[*breakpoints_of(part), *part.quantile(median)] for part in self.parts])

    @cached_property
    def atom_size(self) -> float:  # type: ignore[override]
        """Beside a density, atoms are not worked out with the draws' own arithmetic."""
        curves = [part for part in self.parts if self.has_both_kinds and not part.discrete]
        return min((abs(float(part.quantile(np.array([0.5]))[0])) for part in curves), default=0)

    def initial_mesh(self) -> Array:
        return np.concatenate([initial_mesh(part) for part in self.parts])

    def cdf(self, x: Array) -> Array:
        return np.minimum(self._weighted_sum(lambda part: part.cdf(x)), 1)

    def sf(self, x: Array) -> Array:
        return np.minimum(self._weighted_sum(lambda part: part.sf(x)), 1)

    def log_cdf(self, x: Array) -> Array:
        return np.minimum(self._log_weighted_sum(lambda part: part.log_cdf(x)), 0)

    def log_sf(self, x: Array) -> Array:
        return np.minimum(self._log_weighted_sum(lambda part: part.log_sf(x)), 0)

    def log_tails(self, x: Array) -> Array:
        return np.minimum(self._log_weighted_sum(lambda part: log_tails(part, x)), 0)

    def step(self, x: Array) -> tuple[Array, Array]:
        def of(part: Law) -> Array:
            if self.has_both_kinds and not (part.discrete or part.has_atoms or part.unresolved):
                return np.array([part.cdf(x)] * 2)
            if not self._is_atomic(part):
                return np.array(part.step(x))
            low, high = atom_window(x, part.whole, self.atom_size)
            return np.array([part.cdf(np.nextafter(low, -math.inf)), part.cdf(high)])

        below, through = np.minimum(self._weighted_sum(of), 1)
        return below, through

    def density(self, x: Array) -> Array:
        zeros = np.zeros(np.shape(x))
        return self._weighted_sum(lambda part: zeros if self._is_atomic(part) else part.density(x))

    def log_density(self, x: Array) -> Array:
        nowhere = np.full(np.shape(x), -math.inf)
        return self._log_weighted_sum(lambda part: nowhere if self._is_atomic(part) else part.log_density(x))

    def quantile(self, q: Array) -> Array:
        if not (self.discrete or self.has_atoms) and np.size(q) > _MANY_QUANTILES:
            return super().quantile(q)
        bounds = [part.quantile(q) for part in self.parts]
        return self._bisect(bounds, lambda x: self.cdf(x) >= q * QUANTILE_SLACK)

    def sampling_quantile(self, q: Array) -> Array:
        """For drawing: quick, and to the last bit the same for one q as among many."""
        if self.discrete or self._jumps is None:
            return self.quantile(q)
        atoms, before, through = np.append(self._jumps, [[math.nan], [1], [1]], axis=1)
        nearest = through.searchsorted(q)
        x, between = atoms[nearest], q <= before[nearest]
        x[between] = super().quantile(q[between])
        return x

    def upper_quantile(self, q: Array) -> Array:
        bounds = [part.upper_quantile(q) for part in self.parts]
        return self._bisect(bounds, lambda x: self.sf(x) * QUANTILE_SLACK <= q)

    def possible(self, x: Array) -> Array:
        found = np.logical_or.reduce([part.possible(x) for part in self.parts])
        return found | np.less(*self.step(x)) if self.has_both_kinds and not found.all() else found

    def points(self, low: float, high: float, most: int) -> Array | None:
        found = [points for part in self.parts if (points := part.points(low, high, most)) is not None]
        if len(found) < len(self.parts):
            return None
        merged = np.unique(np.concatenate(found))
        return merged if len(merged) <= most else None

    def reference_sample(self, size: int, generator: "np.random.Generator") -> Array:
        chosen = reference_choices(self.weights, size, generator)
        values = np.empty(size)
        for index, count in zip(*np.unique(chosen, return_counts=True), strict=True):
            values[chosen == index] = self.parts[index].reference_sample(int(count), generator)
        return values

    def _bisect(self, bounds: list[Array], reached: Callable[[Array], Array]) -> Array:
        """The least value at which `reached` holds, which lies among the parts' own."""
        low, high = np.min(bounds, axis=0) + 0.0, np.max(bounds, axis=0) + 0.0
        if self.whole:
            return bisect(reached, low.astype(np.int64) - 1, high.astype(np.int64)).astype(float)
        return bisect_doubles(reached, low, high)

    @cached_property
    def _jumps(self) -> Array | None:
        """Rows of the atoms and of the CDF just before and at each, unless there are too many."""
        atoms = self.kinds[0][1].points(*self.support, _MOST_ATOMS) if self.has_both_kinds else np.empty(0)
        if atoms is None:
            return None
        return np.array([atoms, self.cdf(np.nextafter(atoms, -math.inf)), self.cdf(atoms)])

    def _is_atomic(self, part: Law) -> bool:
        return self.has_both_kinds and part.discrete

    def _weighted_sum(self, of: Callable[[Law], Array]) -> Array:
        return np.sum([weight * of(part) for weight, part in components_of(self)], axis=0)

    def _log_weighted_sum(self, of: Callable[[Law], Array]) -> Array:
        return np.logaddexp.reduce([math.log(weight) + of(part) for weight, part in components_of(self)])

    def _moments(self) -> Moments:
        return moments_of_mixture(self.weights, [part.moments for part in self.parts])
