"""The distribution of the maximum or minimum of independent variables."""

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.laws.derived.base import (
    BothTails,
    breakpoints_of,
    common_accurate_range,
    initial_mesh,
    log_tails,
)
from rvg_tui.laws.derived.enumeration import Enumerated
from rvg_tui.laws.law import Law

# A lighter atom makes no breakpoint.
_NEGLIGIBLE_ATOM = 1e-12
_ROUNDING = 1e-14  # relative: what is left of a tail after the atoms are subtracted may be only this
_RARE = 1e-17  # below this, 1 − (1 − p)^n is n·p to the last bit
_NEAR_ONE = 1e-3  # within this of 1, the logarithm of a probability comes from its complement


class Extreme(BothTails):
    """The largest or smallest of independent draws, with so many of each law."""

    def __init__(self, laws: Sequence[Law], counts: Sequence[int], largest: bool) -> None:
        self._parts, self._largest = list(zip(laws, counts, strict=True)), largest
        pick = max if largest else min
        self.support = pick(law.support[0] for law in laws), pick(law.support[1] for law in laws)
        self.accurate_range = common_accurate_range(self.support, *laws)
        self.has_atoms = any(law.has_atoms and not law.discrete for law in laws)
        self.unresolved = tuple(span for law in laws for span in law.unresolved if span[1] >= self.support[0])

    @cached_property
    def breakpoints(self) -> Array:  # type: ignore[override]
        return np.concatenate([breakpoints_of(law) for law, _ in self._parts])

    def initial_mesh(self) -> Array:
        return np.clip(np.concatenate([initial_mesh(law) for law, _ in self._parts]), *self.support)

    def log_tails(self, x: Array) -> Array:
        each = [self._log_sides(law, x) for law, _ in self._parts]
        counts = [count for _, count in self._parts]
        none = np.sum([count * short for count, (short, _) in zip(counts, each, strict=True)], axis=0)
        rare = [math.log(count) + past for count, (_, past) in zip(counts, each, strict=True)]
        with np.errstate(divide="ignore"):
            some = np.where(none > -_RARE, np.logaddexp.reduce(rare), np.log(-np.expm1(none)))
        return np.array([none, some] if self._largest else [some, none])

    def density(self, x: Array) -> Array:
        """One draw is at x, and the others fall short of it."""
        short = [self._log_sides(law, x)[0] for law, _ in self._parts]
        total = np.zeros(np.shape(x))
        for index, (law, count) in enumerate(self._parts):
            others = [(n - (other == index), short[other]) for other, (_, n) in enumerate(self._parts)]
            probability = np.exp(sum(n * logs for n, logs in others if n))
            if not law.discrete:
                total += count * np.where(probability > 0, law.density(x), 0) * probability
        return total

    def _log_sides(self, law: Law, x: Array) -> tuple[Array, Array]:
        """ln P(a draw falls short of x), which close to 0 comes from the other tail, and ln P(it passes)."""
        short, past = log_tails(law, x)[:: 1 if self._largest else -1]
        return np.where(short > -_NEAR_ONE, np.log1p(-np.exp(np.minimum(past, -1))), short), past


class ContinuousPart(BothTails):
    """What is left of an extreme once its atoms, of this total weight, are taken out."""

    def __init__(self, law: Extreme, atoms: Enumerated, weight: float) -> None:
        self._law, self._atoms, self._weight = law, atoms, weight
        self.support, self.accurate_range = law.support, law.accurate_range
        values, masses = atoms.outcomes
        self.breakpoints = np.union1d(breakpoints_of(law), values[masses > _NEGLIGIBLE_ATOM])

    def initial_mesh(self) -> Array:
        return initial_mesh(self._law)

    def log_tails(self, x: Array) -> Array:
        logs, atoms = log_tails(self._law, x), self._atoms.tails(x)
        left = np.exp(logs) - self._weight * atoms
        with np.errstate(divide="ignore"):
            logs = np.where(atoms > 0, np.log(np.where(left > _ROUNDING * np.exp(logs), left, 0)), logs)
        return np.minimum(logs - math.log1p(-self._weight), 0)

    def density(self, x: Array) -> Array:
        return self._law.density(x) / (1 - self._weight)
