"""The rate of a Poisson process: a number, or a typed function of t."""

import math
import re
from dataclasses import dataclass, replace
from decimal import ROUND_CEILING, Context
from typing import Any

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError
from rvg_tui.basics.formats import brief, brief_apart
from rvg_tui.basics.numbers import is_real
from rvg_tui.distributions.parameters.scalars import Positive
from rvg_tui.distributions.rejection.bound import density_ratio_supremum
from rvg_tui.distributions.typed.continuous import TypedDensity
from rvg_tui.distributions.typed.integrand import integrand_of
from rvg_tui.formulas.user_function import Function, read_function
from rvg_tui.numerics.density_partition import partition_if_positive
from rvg_tui.numerics.integrand import Integrand

# The fraction by which rounding may take a rate over its bound.
_RATE_TOLERANCE = 1e-7
# λ* is rounded up, so that a seed's arrivals do not hang on the last digits of a search.
_BOUND_DIGITS = Context(prec=3, rounding=ROUND_CEILING)
_LEAST_MEAN_COUNT = 1e-6


@dataclass(frozen=True)
class RateParameter(Positive):
    def read(self, given: object) -> Any:
        if not isinstance(given, str) or _is_number(given):
            return super().read(given)
        function = read_function(given, "t", self.name)
        return super().read(float(function(0))) if function.is_constant else function

    def write(self, value: Any) -> str:
        return value.text if isinstance(value, Function) else super().write(value)

    def next_value(self, value: Any, direction: int) -> Any:
        return value if isinstance(value, Function) else super().next_value(value, direction)


def _is_number(text: str) -> bool:
    """Or is meant as one, as "1,000" is."""
    return is_real(text) or bool(re.fullmatch(r"[\d\s.,]*", text))


@dataclass(frozen=True, eq=False)
class Rate:
    """A steady rate, which is its own `bound`."""

    bound: float

    varies = False
    # The uniforms that each candidate takes.
    width = 1

    @property
    def parameters(self) -> dict[str, Any]:
        return {"rate": self.bound}

    def at(self, t: Array) -> Array:
        return np.full(len(t), self.bound)

    def cumulative(self, t: Array) -> Array:
        """Λ(t), the mean count up to each time."""
        return self.bound * t


@dataclass(frozen=True, eq=False)
class VaryingRate(Rate):
    """`law` is the distribution of an arrival's time, and `bound_given` says that λ* is the user's."""

    text: str
    integrand: Integrand
    law: TypedDensity
    mean_count: float
    bound_given: bool

    varies = True
    width = 2

    @property
    def parameters(self) -> dict[str, Any]:
        return {"rate": self.text} | ({"bound": self.bound} if self.bound_given else {})

    def at(self, t: Array) -> Array:
        return self.integrand(t)

    def chances(self, t: Array) -> Array:
        """Of keeping candidates at these times. A fault that the set-up missed is still refused here."""
        chances = self.at(t) / self.bound
        if len(faulty := t[~((chances >= -_RATE_TOLERANCE) & (chances <= 1 + _RATE_TOLERANCE))]):
            rule = f"stay from 0 to λ* = {brief(self.bound)}"
            raise self.integrand.rule_error(rule, float(faulty[0]), lambda rate: not 0 <= rate <= self.bound)
        return chances

    def cumulative(self, t: Array) -> Array:
        return self.mean_count * self.law.cdf(t)


def varying_rate(function: Function, horizon: float, bound: float | None, most: int) -> VaryingRate:
    """`most` is the limit on the mean number of candidates."""
    integrand = replace(integrand_of(function, 0, horizon, "rate"), limits=("horizon",))
    partition = partition_if_positive(integrand)
    if partition is None:
        end = integrand.format_point(horizon)
        raise integrand.error(f"must be positive somewhere; it is 0 wherever it was tried, up to {end}")
    law = TypedDensity(partition)
    top = density_ratio_supremum(law)
    with np.errstate(over="ignore"):
        mean_count = float(law.total * np.exp(partition.log_scale))
        place, peak = top.x, float(mean_count * np.exp(top.log))
    if peak * horizon > most:
        rule = "be bounded" if math.isinf(peak) else f"stay below {most:,}/horizon = {brief(most / horizon)}"
        place = horizon if math.isclose(place, horizon) else place
        raise integrand.rule_error(f"{rule}, to be thinned", place, lambda rate: rate * horizon > most)
    if bound and bound * (1 + _RATE_TOLERANCE) < peak:
        problem = f"bound must be at least the rate, which is {brief(peak, 7)} at t = {brief(place, 6)}"
        raise InputError(f"{problem}; got {brief_apart(bound, float(brief(peak, 7)))}", "bound")
    least = float(_BOUND_DIGITS.create_decimal_from_float(peak * (1 - _RATE_TOLERANCE / 2)))
    if mean_count < _LEAST_MEAN_COUNT:
        got = brief_apart(mean_count, _LEAST_MEAN_COUNT)
        raise integrand.error(f"must give a mean count of at least 1e-6; got {got}")
    return VaryingRate(bound or least, function.text, integrand, law, mean_count, bool(bound))
