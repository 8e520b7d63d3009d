"""Products and ratios of independent variables: for each pair of signs, the logarithms add."""

import math
from collections.abc import Callable
from dataclasses import astuple
from functools import cached_property
from itertools import product
from typing import NamedTuple

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.laws.derived.accuracy import record_error
from rvg_tui.laws.derived.affine import Affine
from rvg_tui.laws.derived.base import BothTails, breakpoints_of, log_mass, table_of
from rvg_tui.laws.derived.convolution import Convolution, tabulate_sum
from rvg_tui.laws.derived.enumeration import MOST_ATOMS, enumerate_function, outcomes_of, point_mass
from rvg_tui.laws.derived.mixture import components_of, mixture_of, split_by_kind
from rvg_tui.laws.law import Law, Moments
from rvg_tui.laws.no_exact_distribution import NO_MOMENTS, UNDEFINED, NoExactDistribution
from rvg_tui.numerics.meshes import NEAR_UNDERFLOW

_MOST_OUT_OF_RANGE = 1e-10  # of the probability, at sizes that underflow or overflow
_CANCELLATION = 1e-15  # the error of P(0 < X ≤ x) as a difference, where no density at 0 can replace it
_SHAPE_ROUNDING = 1e-8  # a smaller skewness or kurtosis is the error of the factors' own
_ZERO = np.zeros(1)
_NEAREST = 1e-12  # the density at 0 is taken where this much of a side lies nearer


class _Side(NamedTuple):
    """The values of one sign: their probability, the range of |X|, and ln(|X|/unit) or its atoms."""

    sign: int
    weight: float
    sizes: Array
    unit: float
    # Without atoms, for a side whose probability underflows, but which widens the support.
    log: Law | tuple[Array, Array] = np.empty(0), np.empty(0)


def multiply(first: Law, second: Law, power: int) -> Law:
    """first·second^power, where the power is ±1."""
    if power < 0 and any(part.discrete and part.density(_ZERO)[0] for _, part in split_by_kind(second)):
        raise NoExactDistribution(UNDEFINED)
    operation = np.multiply if power > 0 else np.divide
    weights, parts, pairs = [], [], []
    for (weight, one), (other_weight, other) in product(split_by_kind(first), split_by_kind(second)):
        weight *= other_weight
        if one.discrete and other.discrete:
            parts.append(enumerate_function([one, other], lambda x: operation(*x)))
            weights.append(weight)
            continue
        weights.append(weight * sum(law.density(_ZERO)[0] for law in (one, other) if law.discrete))
        parts.append(point_mass(0))
        pairs += [(weight, *pair) for pair in product(_sides(one), _sides(other, power))]
    groups = ([pair for pair in pairs if pair[1].sign * pair[2].sign == sign] for sign in (-1, 1))
    sides = [_side_of_product(group) for group in groups if group]
    if not any(side.weight for side in sides):
        return mixture_of(weights, parts)
    return mixture_of([*weights, sum(side.weight for side in sides)], [*parts, Product(sides)])


def _sides(law: Law, power: int = 1) -> list[_Side]:
    """Of X^power."""
    sides = law.sides if isinstance(law, Product) else [_side(law, sign) for sign in (-1, 1)]
    return [side if power > 0 else _reciprocal(side) for side in sides if side]


def _reciprocal(side: _Side) -> _Side:
    log = Affine(side.log, 0, -1) if isinstance(side.log, Law) else (-side.log[0], side.log[1])
    return side._replace(sizes=1 / side.sizes[::-1], unit=1 / side.unit, log=log)


def _side(law: Law, sign: int) -> _Side | None:
    ends = np.sort([sign * np.array(part.support) for _, part in components_of(law)])
    if not len(ends := ends[ends[:, 1] > 0]):
        return None
    sizes = np.array([max(ends.min(), 0) + 0.0, ends.max()])
    if law.discrete:
        atoms = outcomes_of([law], MOST_ATOMS)[0]
        record_error(atoms.omitted)
        x, masses = sign * atoms.values[sign * atoms.values > 0], atoms.masses[sign * atoms.values > 0]
        if not len(x):
            return _Side(sign, 0, sizes, 1)
        # Values may tend to 0 in a tail that was cut, as those of 1/(1 + K) do.
        sizes[0] = sizes[0] if 0 in law.support and 0 not in atoms.values else sizes[0] or x.min()
        return _Side(sign, masses.sum(), sizes, 1, (np.log(x), masses / masses.sum()))
    signed = law if sign > 0 else Affine(law, 0, -1)
    if (weight := float(signed.sf(_ZERO)[0])) < NEAR_UNDERFLOW:
        return _Side(sign, 0, sizes, 1)
    if law.support[0] < 0 < law.support[1] and not law.density(_ZERO)[0] > 0:
        record_error(_CANCELLATION)
    log = _Logarithm(signed, weight, sizes)
    _require_in_range(log, log.unit, weight)
    return _Side(sign, weight, sizes, log.unit, log)


def _side_of_product(pairs: list[tuple[float, _Side, _Side]]) -> _Side:
    ends = np.array([one.sizes * other.sizes for _, one, other in pairs])
    sign, sizes = pairs[0][1].sign * pairs[0][2].sign, np.array([ends.min(), ends.max()])
    pairs = [(mass, one, other) for each, one, other in pairs if (mass := each * one.weight * other.weight)]
    if not pairs:
        return _Side(sign, 0, sizes, 1)
    weights, units = [pair[0] for pair in pairs], [one.unit * other.unit for _, one, other in pairs]
    unit, terms = units[int(np.argmax(weights))], []
    for (_, *pair), own in zip(pairs, units, strict=True):
        one, other = sorted((side.log for side in pair), key=lambda log: isinstance(log, tuple))
        assert isinstance(one, Law)
        terms.append(Convolution(one if own == unit else Affine(one, math.log(own / unit)), other))
    low, high = np.log(sizes / unit).tolist()
    _require_in_range(log := tabulate_sum(weights, terms, (low, high)), unit, sum(weights))
    return _Side(sign, sum(weights), sizes, unit, log)


def _require_in_range(log: Law, unit: float, weight: float) -> None:
    limits = np.array([1, -1]) * math.log(NEAR_UNDERFLOW) - np.log(unit)
    if not weight * np.exp(log.log_tails(limits).diagonal()).sum() <= _MOST_OUT_OF_RANGE:
        raise NoExactDistribution("its values reach past the numbers that a computer holds")


class _Logarithm(BothTails):
    """ln(X/unit), given that X is above 0. The unit is its median, so that a narrow X keeps its digits.

    It is only tabulated, and has no density.
    """

    def __init__(self, law: Law, weight: float, sizes: Array) -> None:
        self._law, self._weight = law, weight
        self.unit = float(law.upper_quantile(np.array([weight / 2]))[0])
        self.unit = self.unit if 0 < self.unit < math.inf else 1.0
        low, high = np.log(sizes / self.unit).tolist()
        points = breakpoints_of(law)
        self.support, self.breakpoints = (low, high), np.log(points[points > 0] / self.unit)

    def initial_mesh(self) -> Array:
        return np.append(super().initial_mesh(), math.log(NEAR_UNDERFLOW) - math.log(self.unit))

    def quantile(self, q: Array) -> Array:
        """Only for a table's first edges: where X has both signs, its density is taken as level near 0."""
        return np.log(self._law.quantile(q) / self.unit if self._law.support[0] >= 0 else 2 * q)

    def upper_quantile(self, q: Array) -> Array:
        return np.log(self._law.upper_quantile(q * self._weight) / self.unit)

    def log_tails(self, x: Array) -> Array:
        with np.errstate(all="ignore"):
            y = self.unit * np.exp(x)
            here, zero = self._law.extended_log_tails(y), self._law.log_tails(_ZERO)
            below = log_mass(self._law, _ZERO, y, (zero, here))
        return np.minimum(np.array([below, here[1]]) - math.log(self._weight), 0)


class Product(BothTails):
    """The continuous part of a product, known by the logarithm of its size on each side of 0."""

    def __init__(self, sides: list[_Side]) -> None:
        total = sum(side.weight for side in sides)
        self.sides = [side._replace(weight=side.weight / total) for side in sides]
        self._logs = [(side, side.log) for side in self.sides if isinstance(side.log, Law)]
        ends = np.concatenate([side.sign * side.sizes for side in sides]) + 0.0
        self.support = float(ends.min()), float(ends.max())
        accurate = self._values(lambda log: np.array(log.accurate_range))
        self.accurate_range = float(accurate.min()), float(accurate.max())
        inner = self._values(lambda log: np.setdiff1d(log.breakpoints, log.support))
        self.breakpoints = np.append(inner, ends[np.isfinite(ends)])

    @cached_property
    def unresolved(self) -> tuple[tuple[float, float], ...]:  # type: ignore[override]
        ends = self._values(lambda log: np.ravel(log.unresolved)).reshape(-1, 2)
        return tuple((low, high) for low, high in np.sort(ends).tolist())

    def _values(self, logs_of: Callable[[Law], Array]) -> Array:
        return np.concatenate([side.sign * side.unit * np.exp(logs_of(log)) for side, log in self._logs])

    def initial_mesh(self) -> Array:
        return self._values(lambda log: table_of(log).quantile_edges())

    def log_tails(self, x: Array) -> Array:
        logs = np.full((2, *np.shape(x)), -math.inf)
        with np.errstate(all="ignore"):
            for side, log in self._logs:
                tails = log.extended_log_tails(np.log(np.maximum(side.sign * x, 0) / side.unit))
                logs = np.logaddexp(logs, math.log(side.weight) + tails[:: side.sign])
        return np.minimum(logs, 0)

    def density(self, x: Array) -> Array:
        total = np.zeros(np.shape(x))
        with np.errstate(all="ignore"):
            for side, log in self._logs:
                nearest = side.unit * np.exp(table_of(log).edges[table_of(log).below.searchsorted(_NEAREST)])
                size = np.where(x == 0, nearest * (side.sizes[0] == 0), side.sign * x)
                weight = np.where(x == 0, 1 / len(self._logs), 1) * side.weight
                total += np.where(size > 0, weight * log.density(np.log(size / side.unit)) / size, 0)
        return total


def moments_of_product(first: Law, second: Law) -> Moments:
    """With means a and b, and deviations A and B from them, the product's deviation is aB + bA + AB."""
    if first.moments is NO_MOMENTS or second.moments is NO_MOMENTS:
        return NO_MOMENTS
    given = np.array([astuple(law.moments) for law in (first, second)])
    given[given[:, 1] == 0, 2:] = 0
    units = np.fmax(np.abs(given[:, 0]), given[:, 1])
    (a, b), s = given[:, 0] / units, given[:, 1] / units
    central = np.array([[1, 1], [0, 0], s**2, given[:, 2] * s**3, (given[:, 3] + 3) * s**4])
    m2, m3, m4 = (
        sum(
            math.comb(k, i) * math.comb(k - i, j) * a**i * b**j * central[k - i, 0] * central[k - j, 1]
            for i in range(k + 1)
            for j in range(k - i + 1)
        )
        for k in (2, 3, 4)
    )
    found = np.array([given[:, 0].prod() + 0.0, units.prod() * m2**0.5, m3 / m2**1.5, m4 / m2**2 - 3])
    found[2:] = np.where(np.abs(found[2:]) < _SHAPE_ROUNDING, 0, found[2:])
    # A factor's infinite moment is the product's too. An odd one is undefined if the other has both signs.
    signs = [1 if law.support[0] >= 0 else -1 if law.support[1] <= 0 else math.nan for law in (second, first)]
    for order in np.flatnonzero(~np.isfinite(given).all(axis=0)):
        heavy = (given[:, order] * (1 if order % 2 else np.array(signs)))[~np.isfinite(given[:, order])]
        found[order] = heavy.sum() if order < 2 or math.isfinite(found[1]) else math.nan
    if not math.isfinite(found[0]):
        found[1:] = abs(found[0]), math.nan, math.nan
    return Moments(*found.tolist())
