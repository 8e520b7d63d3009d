"""Numerical maximum likelihood for any family, started near its closed form."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError
from rvg_tui.basics.lazy import special
from rvg_tui.distributions.parameters.scalars import Positive, Probability, Real, Whole
from rvg_tui.laws.law import Law
from rvg_tui.numerics.optimise import minimise, minimise_over_integers

Values = dict[str, Any]
Number = Real | Whole
LawOf = Callable[[Values], Law]
Loss = Callable[[Values], float]

PROBES = np.array([0.02, 0.15, 0.5, 0.85, 0.98])
# The loss of parameters that cannot give the data. It is finite, as the optimisers need.
IMPOSSIBLE = 1e30
# Fisher's information for one observation is near this on each `ParameterAxis`.
_INFORMATION = 8
# An axis's unit is measured from a change in the CDF that is clear of rounding and still linear.
_LEAST_CHANGE, _BEST_CHANGE, _MOST_CHANGE = 1e-5, 3e-3, 0.03
_FIRST_MOVE = 1e-3
# On a log or logit scale, a flat likelihood would otherwise give a unit that leaps over the whole range.
_LARGEST_LOG_UNIT = 20


def law_or_none(law_of: LawOf, values: Values) -> Law | None:
    try:
        with np.errstate(all="ignore"):
            return law_of(values)
    except (InputError, ArithmeticError, ValueError):
        return None


def on_bounds(parameters: Sequence[Number], values: Values) -> tuple[str, ...]:
    return tuple(each.name for each in parameters if values[each.name] in (each.low, each.high))


@dataclass(frozen=True)
class ParameterAxis:
    """A real parameter, on a log or logit scale if bounded, in units that move the CDF by about 1."""

    parameter: Real
    origin: float
    unit: float = 1

    @classmethod
    def through(cls, parameter: Real, law_of: LawOf, values: Values, probes: Array) -> "ParameterAxis":
        origin, start = values[parameter.name], law_of(values).cdf(probes)
        transformed = isinstance(parameter, Positive | Probability)
        # A narrow range marks a pure number, such as a shape, which is not in the data's units.
        pure = transformed or parameter.high <= 1000
        move, moved = _FIRST_MOVE * (1 if pure else float(np.ptp(probes)) or 1), 0.0
        for _ in range(8):
            laws = (
                law_or_none(law_of, values | {parameter.name: cls(parameter, origin).at(sign * move)})
                for sign in (1, -1)
            )
            moves = (float(np.abs(law.cdf(probes) - start).max()) for law in laws if law)
            moved = next((each for each in moves if each > 0), 0)
            if moved < _MOST_CHANGE and (moved > _LEAST_CHANGE or (transformed and move >= 0.1)):
                break
            move *= min(max(_BEST_CHANGE / moved, 1e-3), 100) if moved else 100
        unit = move / moved if moved else move
        return cls(parameter, origin, min(unit, _LARGEST_LOG_UNIT) if transformed else unit)

    @property
    def slope(self) -> float:
        """The parameter's derivative along the axis, at the origin."""
        if isinstance(self.parameter, Probability):
            return self.unit * self.origin * (1 - self.origin)
        return self.unit * self.origin if isinstance(self.parameter, Positive) else self.unit

    def at(self, position: float) -> float:
        parameter, move = self.parameter, position * self.unit
        if isinstance(parameter, Probability):
            value = float(special.expit(special.logit(self.origin) + move))
        elif isinstance(parameter, Positive):
            value = self.origin * math.exp(min(move, 500))
        else:
            value = self.origin + move
        return float(min(max(value, parameter.low), parameter.high))


def axes_of(parameters: Sequence[Number], law_of: LawOf, values: Values) -> list[ParameterAxis]:
    reals = [parameter for parameter in parameters if isinstance(parameter, Real)]
    probes = law_of(values).quantile(PROBES) if reals else PROBES
    return [ParameterAxis.through(parameter, law_of, values, probes) for parameter in reals]


def feasible_start(loss: Loss, start: Values, free: Sequence[Number], data: Array) -> Values:
    """The best of a coarse scan of each parameter, for when the closed form cannot allow for held ones."""
    for parameter in [*free, *free]:
        tried = [start | {parameter.name: value} for value in _guesses(parameter, data)]
        start = min([start, *tried], key=loss)
    return start


def _guesses(parameter: Number, data: Array) -> Iterator[float]:
    first, last = float(data[0]), float(data[-1])
    beyond = [(last - first) * times for times in (0, 0.1, 1, 10, 1000)]
    guesses = [float(data.mean()), *(first - each for each in beyond), *(last + each for each in beyond)]
    for guess in [*guesses, 0.5, 0.9, *(10.0**power for power in range(-6, 10))]:
        if parameter.low <= guess <= parameter.high:
            yield round(guess) if isinstance(parameter, Whole) else guess


def minimise_loss(loss: Loss, law_of: LawOf, start: Values, free: Sequence[Number]) -> Values:
    """Each integer parameter is searched in turn, with the real ones profiled out."""
    axes = axes_of(free, law_of, start)

    def move(parameter: Whole, values: Values, step: int) -> Values | None:
        if not parameter.low <= (value := values[parameter.name] + step) <= parameter.high:
            return None
        return _minimise_over_reals(loss, values | {parameter.name: value}, axes)

    best = _minimise_over_reals(loss, start, axes)
    for parameter in (each for each in free if isinstance(each, Whole)):
        best = minimise_over_integers(loss, partial(move, parameter), best)
    return best


def _minimise_over_reals(loss: Loss, start: Values, axes: Sequence[ParameterAxis]) -> Values:
    if not axes or loss(start) >= IMPOSSIBLE:
        return start
    axes = [ParameterAxis(axis.parameter, start[axis.parameter.name], axis.unit) for axis in axes]

    def values_at(point: Array) -> Values:
        return start | {axis.parameter.name: axis.at(each) for axis, each in zip(axes, point, strict=True)}

    point, minimum = minimise(lambda point: loss(values_at(point)), len(axes), _INFORMATION)
    return values_at(point) if minimum < loss(start) else start
