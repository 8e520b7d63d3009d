"""Each operation on laws of any kind: discrete, continuous, or with both atoms and a density."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.formulas.functions import Function
from rvg_tui.laws.derived.affine import Affine, Extreme
from rvg_tui.laws.derived.change_of_variable import transformed_parts
from rvg_tui.laws.derived.closed_forms import closed_function, closed_sum
from rvg_tui.laws.derived.convolution import Part, summed, summed_moments
from rvg_tui.laws.derived.discrete_continuous_sum import comb
from rvg_tui.laws.derived.enumeration import Listed, Whole, enumerated, lattice_sum, outcomes_of
from rvg_tui.laws.derived.from_log_tails import TwoTailed, corners_of, first_edges, log_tails, table_of
from rvg_tui.laws.derived.monotone_discrete import Relabelled
from rvg_tui.laws.law import Law, Moments
from rvg_tui.laws.mixture import by_kind, mixture_of
from rvg_tui.laws.moment_formulas import affine_moments
from rvg_tui.laws.no_exact_distribution import NO_MOMENTS, UNDEFINED, NoExactDistribution

# Values of a discrete term: one added to a law too long to list, and one added to a continuous law.
_MOST_SHIFTS, _MOST_ATOMS = 24, 5000
_OFFSETS = {"floor": 1, "round": 0.5, "ceil": 0}


def certain(value: float) -> Listed:
    return Listed(np.array([value], dtype=float), np.ones(1))


def affine(law: Law, shift: float, scale: float) -> Law:
    """shift + scale·X."""
    if (shift, scale) == (0, 1):
        return law
    if not scale:
        return certain(shift)
    if law.whole and abs(scale) == 1 and shift % 1 == 0 and not isinstance(law, Listed):
        return Whole(Affine(law, shift, scale), 0.5, affine_moments(law.moments, shift, scale))
    if is_long(law):
        whole = shift % 1 == scale % 1 == 0
        moments = affine_moments(law.moments, shift, scale)
        return relabelled(law, lambda k: shift + scale * k, whole, moments)
    if law.discrete:
        moved = enumerated([law], lambda values: shift + scale * values[0])
        ends = sorted(shift + scale * end for end in law.support)
        return moved.described((ends[0], ends[1]), lambda: affine_moments(law.moments, shift, scale))
    if isinstance(law, Affine):
        return Affine(law.law, shift + scale * law.shift, scale * law.scale)
    return _on_each_kind(law, lambda part: affine(part, shift, scale)) or Affine(law, shift, scale)


def is_long(law: Law) -> bool:
    """Whether a whole-valued law has too many values to list."""
    try:
        return law.whole and not outcomes_of([law])
    except NoExactDistribution:
        return True


def relabelled(
    law: Law, function: Callable[[Array], Array], whole: bool, moments: Moments | None = None
) -> Law:
    """For a function that never rises, or never falls."""
    counts = np.clip(law.support, -(2.0**53), 2.0**53)
    low, high = function(counts)
    likely = function(law.quantile(np.array([1e-9, 1 - 1e-9])))
    if np.isnan([low, high]).any() or not np.isfinite(likely).all():
        raise NoExactDistribution(UNDEFINED)
    if low <= high:
        result = Relabelled(law, function, whole, moments)
    else:
        result = Relabelled(affine(law, 0, -1), lambda k: function(0 - k), whole, moments)
    few = result.points(*result.support, 1000)
    return result if few is None else Listed(few, result.density(few))


def rounded(law: Law, function: str) -> Law:
    """floor, ceil or round."""
    if law.discrete:
        return enumerated([law], lambda values: getattr(np, function)(values[0]))
    return _on_each_kind(law, lambda part: rounded(part, function)) or Whole(law, _OFFSETS[function])


def transformed(law: Law, function: Function) -> Law:
    if law.discrete:
        return enumerated([law], lambda values: function(values[0]))
    if mixed := _on_each_kind(law, lambda part: transformed(part, function)):
        return mixed
    if closed := closed_function(law, function):
        return closed
    result = mixture_of(*zip(*transformed_parts(function, law), strict=True))
    for _, part in by_kind(result):
        if not part.discrete:
            table_of(part)  # if that fails, there is no curve to show
    return result


def extreme(laws: Sequence[Law], counts: Sequence[int], largest: bool) -> Law:
    whole = Extreme(laws, counts, largest)
    if all(law.whole and not isinstance(law, Listed) for law in laws):
        return Whole(whole, 0.5)
    atomic = [part for law in laws for _, part in by_kind(law) if part.discrete]
    if not atomic:
        return whole
    outcomes = outcomes_of(atomic, math.inf)
    values = np.unique(np.concatenate([each.values for each in outcomes]))
    chances = np.exp(whole.log_between(np.nextafter(values, -math.inf), values))
    chances[chances < 1e-13 * np.minimum(whole.cdf(values), whole.sf(values))] = 0
    if all(law.discrete for law in laws):
        listed = Listed(values, chances, whole.support, lost=sum(each.lost for each in outcomes))
        heavy = any(not math.isfinite(law.moments.kurtosis) and law.moments.sd != 0 for law in laws)
        return _with_moments(listed, NO_MOMENTS) if heavy else listed
    weight = float(chances.sum())
    if weight < 1e-15:
        return whole
    atoms = Listed(values, chances)
    return (
        atoms
        if weight > 1 - 1e-12
        else mixture_of([weight, 1 - weight], [atoms, _Remainder(whole, atoms, weight)])
    )


def added(first: Law, second: Law) -> Law:
    """The sum of two independent draws."""

    def moments() -> Moments:
        return summed_moments([first.moments, second.moments], [1, 1])

    support = first.support[0] + second.support[0], first.support[1] + second.support[1]
    if first.discrete and second.discrete:
        for long, short in ((first, second), (second, first)):
            if is_long(long) and (values := short.points(*short.support, _MOST_SHIFTS)) is not None:
                shifted = [affine(long, value, 1) for value in values.tolist()]
                return _with_moments(mixture_of(short.density(values), shifted), moments())
        if first.whole and second.whole and (lattice := lattice_sum([first, second], moments)):
            return lattice
        listed = enumerated([first, second], lambda values: values[0] + values[1])
        return listed.described(_ends(listed, support), moments)
    if closed := closed_sum(first, second):
        return closed
    for one, other in ((first, second), (second, first)):
        if one.support[0] == one.support[1] and one.discrete:
            return affine(other, one.support[0], 1)
        # A shift is put back afterwards, so that it costs the table no digits.
        if isinstance(one, Affine) and one.shift:
            return affine(added(affine(one.law, 0, one.scale), other), one.shift, 1)
    if teeth := comb(first, second) or comb(second, first):
        return _with_moments(teeth, moments())
    results, weights, parts, ends = [], [], [], []
    for (share, one), (other_share, other) in ((a, b) for a in by_kind(first) for b in by_kind(second)):
        one, other = (other, one) if one.discrete else (one, other)
        if one.discrete:
            results.append((share * other_share, added(one, other)))
            continue
        atoms = outcomes_of([other], _MOST_ATOMS)[0] if other.discrete else None
        weights.append(share * other_share)
        parts.append(Part(one, (atoms.values, atoms.chances) if atoms else other))
        ends.append(np.add(one.support, other.support))
    smooth = summed(weights, parts, (float(np.min(ends)), float(np.max(ends))))
    return _with_moments(mixture_of(*zip(*results, (sum(weights), smooth), strict=True)), moments())


def added_up(law: Law, times: int) -> Law:
    """The sum of so many independent draws, by doubling."""
    if isinstance(law, Affine):
        return affine(added_up(law.law, times), times * law.shift, law.scale)
    total = law
    for bit in f"{times:b}"[1:]:
        total = added(total, total)
        total = added(total, law) if bit == "1" else total
    return total


class _Remainder(TwoTailed):
    """What is left of a law once its atoms, of this total weight, are taken out."""

    def __init__(self, law: Extreme, atoms: Listed, weight: float) -> None:
        self._law, self._atoms, self._weight = law, atoms, weight
        self.support, self.reach = law.support, law.reach
        self.breakpoints = np.union1d(corners_of(law), atoms.outcomes[0][atoms.outcomes[1] > 1e-12])

    def first_edges(self) -> Array:
        return first_edges(self._law)

    def log_tails(self, x: Array) -> Array:
        return self._less(log_tails(self._law, x), np.array([self._atoms.cdf(x), self._atoms.sf(x)]))

    def density(self, x: Array) -> Array:
        return self._law.density(x) / (1 - self._weight)

    def _less(self, logs: Array, atoms: Array) -> Array:
        left = np.exp(logs) - self._weight * atoms
        with np.errstate(divide="ignore"):
            logs = np.where(atoms > 0, np.log(np.where(left > 1e-14 * np.exp(logs), left, 0)), logs)
        return np.minimum(logs - math.log1p(-self._weight), 0)


def _on_each_kind(law: Law, operation: Callable[[Law], Law]) -> Law | None:
    """For a law with both atoms and a density, the operation on each."""
    weights, parts = zip(*by_kind(law), strict=True)
    return mixture_of(weights, [operation(part) for part in parts]) if len(parts) > 1 else None


def _ends(listed: Listed, support: tuple[float, float]) -> tuple[float, float]:
    """The listed ends, which have the draws' own rounding, unless a tail was left out."""
    low, high = np.where(np.isclose(listed.support, support, rtol=1e-9), listed.support, support).tolist()
    return low, high


def _with_moments(law: Law, moments: Moments) -> Law:
    law.moments = moments
    return law
