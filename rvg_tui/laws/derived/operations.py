"""Operations on distributions of any kind, each of which chooses among the methods in this package."""

import math
from collections.abc import Callable, Sequence
from itertools import product

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.formulas.user_function import Function
from rvg_tui.laws.derived.accuracy import USUAL, current_depth, record_error
from rvg_tui.laws.derived.affine import Affine
from rvg_tui.laws.derived.base import table_of
from rvg_tui.laws.derived.change_of_variable import change_variable
from rvg_tui.laws.derived.closed_forms import closed_form_sum, closed_form_transform
from rvg_tui.laws.derived.convolution import Convolution, tabulate_sum
from rvg_tui.laws.derived.discrete_continuous_sum import discrete_continuous_sum
from rvg_tui.laws.derived.enumeration import (
    MOST_ATOMS,
    NEGLIGIBLE,
    Enumerated,
    enumerate_function,
    lattice_sum,
    outcomes_of,
    point_mass,
)
from rvg_tui.laws.derived.extremes import ContinuousPart, Extreme
from rvg_tui.laws.derived.mixture import mixture_of, split_by_kind
from rvg_tui.laws.derived.monotone_discrete import MonotoneDiscrete
from rvg_tui.laws.derived.rounding import Rounded
from rvg_tui.laws.law import MAX_EXACT_INTEGER, Law, Moments
from rvg_tui.laws.moment_formulas import affine_moments, moments_of_sum
from rvg_tui.laws.no_exact_distribution import NO_MOMENTS, UNDEFINED, NoExactDistribution
from rvg_tui.numerics.same_point import is_same_point

_MOST_SHIFTS = 24  # values of a discrete term that is added to one too long to list
_OFFSETS = {"floor": 1, "round": 0.5, "ceil": 0}
_FEW_VALUES = 1000  # a monotone function with no more is turned into a list
_ROUNDING = 1e-13  # an atom below this part of its tail is the rounding of a difference of CDFs
# An extreme's atoms, and its continuous part, are dropped if they weigh less than these.
_NEGLIGIBLE_ATOMS, _NEGLIGIBLE_DENSITY = 1e-15, 1e-12


def shift_and_scale(law: Law, shift: float, scale: float) -> Law:
    """shift + scale·X."""
    if (shift, scale) == (0, 1):
        return law
    if not scale:
        return point_mass(shift)

    def moments() -> Moments:
        return affine_moments(law.moments, shift, scale)

    if law.whole and abs(scale) == 1 and shift % 1 == 0 and not isinstance(law, Enumerated):
        return _with_moments(Rounded(Affine(law, shift, scale), 0.5), moments())
    if is_too_long_to_list(law):
        whole = shift % 1 == scale % 1 == 0
        return _with_moments(map_monotone(law, lambda k: shift + scale * k, whole), moments())
    if law.discrete:
        shifted = enumerate_function([law], lambda values: shift + scale * values[0])
        low, high = sorted(shift + scale * end for end in law.support)
        return shifted.with_summary((low, high), moments)
    if isinstance(law, Affine):
        return Affine(law.law, shift + scale * law.shift, scale * law.scale)
    return _on_each_kind(law, lambda part: shift_and_scale(part, shift, scale)) or Affine(law, shift, scale)


def is_too_long_to_list(law: Law) -> bool:
    """Whether an integer variable has too many values to list."""
    try:
        return law.whole and not outcomes_of([law])
    except NoExactDistribution:
        return True


def map_monotone(law: Law, function: Callable[[Array], Array], whole: bool) -> Law:
    """A monotone function of an integer variable with too many values to list."""
    counts = np.clip(law.support, -MAX_EXACT_INTEGER, MAX_EXACT_INTEGER)
    low, high = function(counts)
    likely = function(law.quantile(np.array([NEGLIGIBLE, 1 - NEGLIGIBLE])))
    if np.isnan([low, high]).any() or not np.isfinite(likely).all():
        raise NoExactDistribution(UNDEFINED)
    ends = function(np.array(law.support))
    if low < high or (low == high and not ends[0] > ends[1]):
        result = MonotoneDiscrete(law, function, whole)
    else:
        result = MonotoneDiscrete(shift_and_scale(law, 0, -1), lambda k: function(0 - k), whole)
    few = result.points(*result.support, _FEW_VALUES)
    if few is None:
        return result
    if is_same_point(few[[0, -1]], np.array(result.support)).all():
        # The counts past 2^53 have the value at their end.
        above, up_to = np.append(-math.inf, few[:-1]), np.append(few[:-1], math.inf)
        return Enumerated(few, np.exp(result.log_between(above, up_to)))
    masses, omitted = result.density(few), law.cdf(counts - 1)[0] + law.sf(counts)[1]
    return Enumerated(few, masses, result.support, omitted=omitted)


def round_to_integers(law: Law, function: str) -> Law:
    """floor, ceil or round."""
    if law.discrete:
        return enumerate_function([law], lambda values: getattr(np, function)(values[0]))
    mixed = _on_each_kind(law, lambda part: round_to_integers(part, function))
    return mixed or Rounded(law, _OFFSETS[function])


def transform(law: Law, function: Function) -> Law:
    if law.discrete:
        return enumerate_function([law], lambda values: function(values[0]))
    if mixed := _on_each_kind(law, lambda part: transform(part, function)):
        return mixed
    if closed := closed_form_transform(law, function):
        return closed
    result = mixture_of(*zip(*change_variable(function, law), strict=True))
    for _, part in split_by_kind(result):
        if not part.discrete:
            table_of(part)  # if that fails, there is no curve to show
    return result


def extreme_of(laws: Sequence[Law], counts: Sequence[int], largest: bool) -> Law:
    return with_atoms(Extreme(laws, counts, largest), laws)


def with_atoms(extreme: Extreme, laws: Sequence[Law]) -> Law:
    """The choice of one among draws of these distributions, with their atoms listed apart."""
    if all(law.whole and not isinstance(law, Enumerated) for law in laws):
        return Rounded(extreme, 0.5)
    atomic = [part for law in laws for _, part in split_by_kind(law) if part.discrete]
    if not atomic:
        return extreme
    outcomes = outcomes_of(atomic, math.inf)
    values = np.unique(np.concatenate([each.values for each in outcomes]))
    masses = np.exp(extreme.log_between(np.nextafter(values, -math.inf), values))
    masses[masses < _ROUNDING * np.minimum(extreme.cdf(values), extreme.sf(values))] = 0
    if all(law.discrete for law in laws):
        listed = Enumerated(values, masses, extreme.support, omitted=sum(each.omitted for each in outcomes))
        heavy = any(not math.isfinite(law.moments.kurtosis) and law.moments.sd != 0 for law in laws)
        return _with_moments(listed, NO_MOMENTS) if heavy else listed
    weight = float(masses.sum())
    record_error(sum(each.omitted for each in outcomes))
    if not _NEGLIGIBLE_ATOMS <= weight <= 1 - _NEGLIGIBLE_DENSITY and current_depth() is not USUAL:
        extreme.has_atoms = True
        return extreme
    if weight < _NEGLIGIBLE_ATOMS:
        record_error(weight)
        return extreme
    atoms = Enumerated(values, masses)
    if weight > 1 - _NEGLIGIBLE_DENSITY:
        omitted = _NEGLIGIBLE_DENSITY * (atoms.support != extreme.support)
        return Enumerated(values, masses, extreme.support, omitted=omitted)
    return mixture_of([weight, 1 - weight], [atoms, ContinuousPart(extreme, atoms, weight)])


def convolve(first: Law, second: Law) -> Law:
    """The sum of two independent draws."""

    def moments() -> Moments:
        return moments_of_sum([first.moments, second.moments], [1, 1])

    support = first.support[0] + second.support[0], first.support[1] + second.support[1]
    if first.discrete and second.discrete:
        for long, short in ((first, second), (second, first)):
            values = short.points(*short.support, _MOST_SHIFTS) if is_too_long_to_list(long) else None
            if values is not None:
                shifted = [shift_and_scale(long, value, 1) for value in values.tolist()]
                return _with_moments(mixture_of(short.density(values), shifted), moments())
        if first.whole and second.whole and (lattice := lattice_sum([first, second], moments)):
            return lattice
        listed = enumerate_function([first, second], lambda values: values[0] + values[1])
        return listed.with_summary(listed.rounded_ends(support), moments)
    if closed := closed_form_sum(first, second):
        return closed
    for one, other in ((first, second), (second, first)):
        if one.support[0] == one.support[1] and one.discrete:
            return shift_and_scale(other, one.support[0], 1)
        # A shift is put back afterwards, so that it costs the table no digits.
        if isinstance(one, Affine) and one.shift:
            return shift_and_scale(convolve(shift_and_scale(one.law, 0, one.scale), other), one.shift, 1)
    if sparse := discrete_continuous_sum(first, second) or discrete_continuous_sum(second, first):
        return _with_moments(sparse, moments())
    results, weights, parts, ends = [], [], [], []
    for (weight, one), (other_weight, other) in product(split_by_kind(first), split_by_kind(second)):
        one, other = (other, one) if one.discrete else (one, other)
        if one.discrete:
            results.append((weight * other_weight, convolve(one, other)))
            continue
        atoms = outcomes_of([other], MOST_ATOMS)[0] if other.discrete else None
        record_error(atoms.omitted if atoms else 0)
        weights.append(weight * other_weight)
        parts.append(Convolution(one, (atoms.values, atoms.masses) if atoms else other))
        ends.append(np.add(one.support, other.support))
    continuous = tabulate_sum(weights, parts, (float(np.min(ends)), float(np.max(ends))))
    return _with_moments(mixture_of(*zip(*results, (sum(weights), continuous), strict=True)), moments())


def convolution_power(law: Law, times: int) -> Law:
    """The n-fold convolution, by repeated doubling."""
    if isinstance(law, Affine):
        return shift_and_scale(convolution_power(law.law, times), times * law.shift, law.scale)
    total = law
    for bit in f"{times:b}"[1:]:
        total = convolve(total, total)
        total = convolve(total, law) if bit == "1" else total
    return total


def _on_each_kind(law: Law, operation: Callable[[Law], Law]) -> Law | None:
    """For a law with both atoms and a density, the operation on each."""
    weights, parts = zip(*split_by_kind(law), strict=True)
    return mixture_of(weights, [operation(part) for part in parts]) if len(parts) > 1 else None


def _with_moments(law: Law, moments: Moments) -> Law:
    law.moments = moments
    return law
