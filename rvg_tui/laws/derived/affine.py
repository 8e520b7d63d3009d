"""Shift and scale, truncation and extremes, each exact and each for any law."""

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.laws.derived.cdf_table import FARTHEST
from rvg_tui.laws.derived.from_log_tails import (
    Derived,
    TwoTailed,
    corners_of,
    first_edges,
    log_mass,
    log_tails,
    reach_of,
)
from rvg_tui.laws.law import UNDERFLOW, Law, Moments, is_coarse
from rvg_tui.laws.moment_formulas import affine_moments

# A truncated law's quantiles nearer than this to 0 or 1 are always solved for.
_DIRECT = 1e-6


class Affine(Derived):
    """shift + scale·X, for a continuous X and a scale other than 0."""

    def __init__(self, law: Law, shift: float = 0, scale: float = 1) -> None:
        self.law, self.shift, self.scale = law, shift, scale
        self.support, self.reach = self._ordered(law.support), self._ordered(reach_of(law))

    @cached_property
    def breakpoints(self) -> Array:  # type: ignore[override]
        return self._moved(np.array(self.law.breakpoints, dtype=float))

    @cached_property
    def unresolved(self) -> tuple[tuple[float, float], ...]:  # type: ignore[override]
        # A shift may close a zone to a single double, which would leave its probability outside it.
        zones = map(self._ordered, self.law.unresolved)
        return tuple((a, b) if a < b else (a - math.ulp(a), b + math.ulp(b)) for a, b in zones)

    @cached_property
    def has_atoms(self) -> bool:  # type: ignore[override]
        """A shift may leave too few doubles for the law as a whole, or beside a pole."""
        if self.law.has_atoms or not self.shift:
            return self.law.has_atoms
        low, high = self.law.quantile(np.array([0.25, 0.75]))
        below, through = self.step(corners_of(self))
        return is_coarse(self.shift, abs(self.scale) * (high - low)) or bool((through - below > 1e-9).any())

    def first_edges(self) -> Array:
        return self._moved(first_edges(self.law))

    def cdf(self, x: Array) -> Array:
        return (self.law.cdf if self.scale > 0 else self.law.sf)(self._back(x))

    def sf(self, x: Array) -> Array:
        return (self.law.sf if self.scale > 0 else self.law.cdf)(self._back(x))

    def log_cdf(self, x: Array) -> Array:
        return (self.law.log_cdf if self.scale > 0 else self.law.log_sf)(self._back(x))

    def log_sf(self, x: Array) -> Array:
        return (self.law.log_sf if self.scale > 0 else self.law.log_cdf)(self._back(x))

    def log_tails(self, x: Array) -> Array:
        return log_tails(self.law, self._back(x))[:: 1 if self.scale > 0 else -1]

    def step(self, x: Array) -> tuple[Array, Array]:
        # All that rounds to x, measured after taking off the shift, where doubles are fine enough to hold it.
        ends = [self._back(x, (np.nextafter(x, way) - x) / 2) for way in (-np.inf, np.inf)]
        if self.scale > 0:
            return self.law.step(ends[0])[0], self.law.step(ends[1])[1]
        return 1 - self.law.step(ends[0])[1], 1 - self.law.step(ends[1])[0]

    def density(self, x: Array) -> Array:
        return self.law.density(self._back(x)) / abs(self.scale)

    def log_density(self, x: Array) -> Array:
        return self.law.log_density(self._back(x)) - math.log(abs(self.scale))

    def quantile(self, q: Array) -> Array:
        return self._moved((self.law.quantile if self.scale > 0 else self.law.upper_quantile)(q))

    def upper_quantile(self, q: Array) -> Array:
        return self._moved((self.law.upper_quantile if self.scale > 0 else self.law.quantile)(q))

    def possible(self, x: Array) -> Array:
        return within(x, self.support)

    def reference_sample(self, size: int, generator: "np.random.Generator") -> Array:
        return self._moved(self.law.reference_sample(size, generator))

    def _moments(self) -> Moments:
        return affine_moments(self.law.moments, self.shift, self.scale)

    def _moved(self, x: Array) -> Array:
        with np.errstate(over="ignore"):
            return self.shift + self.scale * x

    def _back(self, x: Array, offset: Array | float = 0) -> Array:
        with np.errstate(over="ignore"):
            return (x - float(self.shift) + offset) / self.scale

    def _ordered(self, ends: tuple[float, float]) -> tuple[float, float]:
        low, high = sorted(self._moved(np.array(ends, dtype=float)).tolist())
        return low, high


class Truncated(TwoTailed):
    """X, given that above < X ≤ up_to."""

    def __init__(self, law: Law, above: float, up_to: float) -> None:
        self._law, self._ends = law, (above, up_to)
        self._end_tails = log_tails(law, np.array([[above], [up_to]])).swapaxes(0, 1)
        self.log_kept = float(log_mass(law, np.array([above]), np.array([up_to]))[0])
        self.support = low, high = max(above, law.support[0]), min(up_to, law.support[1])
        self.reach, self.breakpoints, self.has_atoms = reach_of(law), law.breakpoints, law.has_atoms
        self.unresolved = tuple(
            (max(a, low), min(b, high)) for a, b in law.unresolved if a <= high and b >= low
        )

    def log_tails(self, x: Array) -> Array:
        inside = np.clip(np.ravel(x), *self._ends)
        (above, up_to), (first, last), here = self._ends, self._end_tails, log_tails(self._law, inside)
        before = log_mass(self._law, np.array(above), inside, (first, here))
        after = log_mass(self._law, inside, np.array(up_to), (here, last))
        return np.minimum(np.array([before, after]) - self.log_kept, 0).reshape(2, *np.shape(x))

    def cdf(self, x: Array) -> Array:
        if self.log_kept < -3 or np.size(x) < 5000:
            return super().cdf(x)
        # For a whole sample, one call of the CDF in place of four.
        before = np.exp(self._end_tails[0, 0])
        plain = np.clip((self._law.cdf(np.clip(x, *self._ends)) - before) / math.exp(self.log_kept), 0, 1)
        faint = plain < 1e-6
        plain[faint] = super().cdf(x[faint])
        return plain

    @cached_property
    def _step_before(self) -> float:
        return float(self._law.step(np.array(self._ends[:1]))[0][0]) if math.isfinite(self._ends[0]) else 0

    def step(self, x: Array) -> tuple[Array, Array]:
        if self.log_kept < -10:
            return super().step(x)
        before = self._step_before
        below, through = np.clip((np.array(self._law.step(x)) - before) / math.exp(self.log_kept), 0, 1)
        return below, through

    def density(self, x: Array) -> Array:
        return np.exp(self.log_density(x))

    def log_density(self, x: Array) -> Array:
        inside = (x >= self.support[0]) & (x <= self.support[1])
        return np.where(inside, self._law.log_density(x) - self.log_kept, -math.inf)

    def quantile(self, q: Array) -> Array:
        if not self._inverts_directly:
            return super().quantile(q)
        x, far = self._direct(np.clip(q, _DIRECT, 1 - _DIRECT)), (q < _DIRECT) | (q > 1 - _DIRECT)
        if far.any():
            x[far] = super().quantile(q[far])
        return x

    def _direct(self, q: Array) -> Array:
        """By the whole law's own quantiles, in the tail that keeps its digits."""
        before, after, kept = np.exp([self._end_tails[0, 0, 0], self._end_tails[1, 1, 0], self.log_kept])
        with np.errstate(all="ignore"):
            if before <= after:
                return np.clip(self._law.quantile(before + q * kept), *self.support)
            return np.clip(self._law.upper_quantile(after + (1 - q) * kept), *self.support)

    @cached_property
    def _inverts_directly(self) -> bool:
        if self._law.discrete or isinstance(self._law, Derived) or self.log_kept < UNDERFLOW:
            return False
        q = np.array([_DIRECT, 0.01, 0.3, 0.7, 0.99, 1 - _DIRECT])
        return bool((np.abs(self.cdf(self._direct(q)) - q) < 1e-12).all())

    def _search_edges(self) -> Array:
        # Far out in a tail, the law's own points are gone, and the scale may be anything.
        ends = [end for end in self.support if math.isfinite(end)]
        distances = np.concatenate([2.0 ** np.arange(-60, 60), 10.0 ** np.arange(20, 300, 10)])
        near = [end + side * (abs(end) or 1) * distances for end in ends for side in (-1, 1)]
        with np.errstate(all="ignore"):
            return np.clip(
                np.nan_to_num(np.concatenate([first_edges(self._law), *near])), -FARTHEST, FARTHEST
            )


class Extreme(TwoTailed):
    """The largest or smallest of independent draws, with so many of each law."""

    def __init__(self, laws: Sequence[Law], counts: Sequence[int], largest: bool) -> None:
        self._parts, self._largest = list(zip(laws, counts, strict=True)), largest
        pick = max if largest else min
        self.support = pick(law.support[0] for law in laws), pick(law.support[1] for law in laws)
        self.reach, self.has_atoms = reach_of(*laws), any(law.has_atoms and not law.discrete for law in laws)
        self.unresolved = tuple(zone for law in laws for zone in law.unresolved if zone[1] >= self.support[0])

    @cached_property
    def breakpoints(self) -> Array:  # type: ignore[override]
        return np.concatenate([corners_of(law) for law, _ in self._parts])

    def first_edges(self) -> Array:
        return np.clip(np.concatenate([first_edges(law) for law, _ in self._parts]), *self.support)

    def log_tails(self, x: Array) -> Array:
        each = [self._log_sides(law, x) for law, _ in self._parts]
        counts = [count for _, count in self._parts]
        none = np.sum([count * short for count, (short, _) in zip(counts, each, strict=True)], axis=0)
        rare = [math.log(count) + past for count, (_, past) in zip(counts, each, strict=True)]
        with np.errstate(divide="ignore"):
            some = np.where(none > -1e-17, np.logaddexp.reduce(rare), np.log(-np.expm1(none)))
        return np.array([none, some] if self._largest else [some, none])

    def density(self, x: Array) -> Array:
        """One draw is at x, and the others fall short of it."""
        short = [self._log_sides(law, x)[0] for law, _ in self._parts]
        total = np.zeros(np.shape(x))
        for index, (law, count) in enumerate(self._parts):
            others = [(n - (other == index), short[other]) for other, (_, n) in enumerate(self._parts)]
            chance = np.exp(sum(n * logs for n, logs in others if n))
            if not law.discrete:
                total += count * np.where(chance > 0, law.density(x), 0) * chance
        return total

    def _log_sides(self, law: Law, x: Array) -> tuple[Array, Array]:
        """ln P(a draw falls short of x), which close to 0 comes from the other tail, and ln P(it passes)."""
        short, past = log_tails(law, x)[:: 1 if self._largest else -1]
        return np.where(short > -1e-3, np.log1p(-np.exp(np.minimum(past, -1))), short), past


def within(x: Array, support: tuple[float, float]) -> Array:
    """Allowing for rounding, as a draw's arithmetic may be done in another order than the law's."""
    slack = 1e-12 * max((abs(end) for end in support if math.isfinite(end)), default=0)
    return (x >= support[0] - slack) & (x <= support[1] + slack)
