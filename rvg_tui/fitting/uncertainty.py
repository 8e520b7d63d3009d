"""Standard errors and confidence intervals of a fit's estimates, or the reason why there are none.

A regular estimate gets Wald's interval from the observed information, on the log scale if it is positive
and the logit scale if it is a probability. The non-regular cases follow Smith (1985), "Maximum likelihood
estimation in a class of nonregular cases".
"""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import either
from rvg_tui.basics.lazy import special
from rvg_tui.distributions.parameters.scalars import Positive, Probability, Real, Whole
from rvg_tui.fitting.fit import Fit
from rvg_tui.fitting.numerical_mle import Number, ParameterAxis, axes_of, law_or_none, on_bounds
from rvg_tui.fitting.sample import Sample
from rvg_tui.laws.law import Law
from rvg_tui.numerics.differences import gradient, hessian

# Along a `ParameterAxis`: clear of the likelihood's rounding, and short of its third derivative.
_STEP = 2e-4
# The information per value is read from at most about this many, evenly spaced among the order statistics.
_MOST_VALUES = 50_000
# Below this shape, the information of an extreme-value family is infinite.
_LEAST_REGULAR_SHAPE = -0.5
_AN_END = "the usual theory fails at an end of the distribution"
_NO_PEAK = "the likelihood has no smooth peak at these estimates"


class Uncertainty(NamedTuple):
    """`reason` says why the standard error is missing, or both are."""

    standard_error: float | None = None
    interval: tuple[float, float] | None = None
    reason: str | None = None


def uncertainties(fit: Fit, alpha: float) -> dict[str, Uncertainty]:
    """For each estimate by name, with its interval at 1 − α."""
    if obstacle := _why_not_regular(fit):
        return {each.name: Uncertainty(reason=obstacle) for each in fit.free}
    # An end that is the extreme value converges at rate n, so it adds nothing to the others' errors.
    extremes = [each for each in fit.free if each.name in fit.ends and _is_extreme_value(fit, each)]
    regular = [each for each in fit.free if each not in extremes and isinstance(each, Real)]
    with np.errstate(all="ignore"):
        found = _wald(fit, regular, alpha) if regular else {}
        found |= {name: found[name]._replace(interval=ends) for name, ends in _exact_intervals(fit, alpha)}
        found |= {name: Uncertainty(reason=_AN_END) for name in fit.ends}
        found |= {each.name: _beyond_extreme(fit, each, alpha) for each in extremes}
    return {each.name: found[each.name] for each in fit.free}


def _why_not_regular(fit: Fit) -> str:
    name, values = fit.family.name, fit.values
    numbers = [each for each in fit.free if each.name not in fit.ends]
    if whole := [each.name for each in numbers if isinstance(each, Whole)]:
        advice = ". Hold it fixed to get the others'" if len(fit.free) > 1 else ""
        return f"{whole[0]} is a whole number, for which the usual theory fails{advice}"
    if edges := fit.edges or on_bounds(numbers, values):
        return _at_edge(edges)
    if name == "triangular" and any(each.name == "mode" for each in numbers):
        return "the likelihood has a corner wherever the mode meets a value, so the usual theory fails"
    if name in ("gev", "generalised-pareto") and (values | fit.family.held)["shape"] <= _LEAST_REGULAR_SHAPE:
        return f"the usual theory fails at a shape of {_LEAST_REGULAR_SHAPE} or less"
    return ""


def _exact_intervals(fit: Fit, alpha: float) -> Iterator[tuple[str, tuple[float, float]]]:
    """Student's t and chi-square, for a normal's or a lognormal's mean and sd from exact values."""
    names, n = tuple(each.name for each in fit.free), fit.sample.size
    if names in (("mean", "sd"), ("meanlog", "sdlog")) and fit.sample.rows.exact.all() and not fit.biased:
        mean, sd = (float(fit.values[name]) for name in names)
        reach = -float(special.stdtrit(n - 1, alpha / 2)) * sd / math.sqrt(n - 1)
        low, high = (sd * math.sqrt(n / special.chdtri(n - 1, p)) for p in (alpha / 2, 1 - alpha / 2))
        yield from zip(names, [(mean - reach, mean + reach), (low, high)], strict=True)


def _at_edge(names: Sequence[str]) -> str:
    return f"the usual theory fails with {either(names, 'and')} at the edge of the search"


def _is_extreme_value(fit: Fit, end: Number) -> bool:
    value = fit.values[end.name]
    return bool(fit.sample.count_of(value)) and 0 < fit.law.density(np.array([float(value)]))[0] < math.inf


def _beyond_extreme(fit: Fit, end: Number, alpha: float) -> Uncertainty:
    """The end lies beyond the extreme value by at most (α^(−1/m) − 1)/f, where f is the density there.

    With m = n less the other estimates, this is exact for the uniform and the shifted exponential, and on
    the log scale for the Pareto.
    """
    value, sample = fit.values[end.name], fit.sample
    outward = -1 if value == fit.law.support[0] else 1
    reach = math.expm1(-math.log(alpha) / (sample.size - len(fit.free) + 1))
    reach /= float(fit.law.density(np.array([float(value)]))[0])
    if isinstance(end, Positive):
        far = value * float(np.exp(outward * reach / value))
    else:
        far = value + outward * (math.floor(reach) if isinstance(end, Whole) else reach)
    # The extreme value itself may have been rounded either way.
    half = outward * sample.step / 2 if sample.step else 0
    low, high = sorted(min(max(each, end.low), end.high) for each in (value - half, far + half))
    return Uncertainty(None, (low, high), "an extreme value errs to one side only")


def _scale_for(fit: Fit, parameter: Real) -> Real:
    """A range that holds 0 keeps its plain scale if the data allow 0, as they do a concentration of 0."""
    if parameter.low != 0:
        return parameter
    law = law_or_none(fit.family.law, fit.values | {parameter.name: 0})
    allowed = law is not None and fit.sample.log_likelihood(law) > -math.inf
    kind = Real if allowed else Probability if isinstance(parameter, Probability) else Positive
    return kind(parameter.name, "", None, "", parameter.low, parameter.high)


def _wald(fit: Fit, parameters: list[Real], alpha: float) -> dict[str, Uncertainty]:
    parameters = [_scale_for(fit, each) for each in parameters]
    axes, sample = axes_of(parameters, fit.family.law, fit.values), fit.sample_as_fitted.thinned(_MOST_VALUES)

    if near := [axis.parameter.name for axis in axes if axis.at(-_STEP) == axis.parameter.low]:
        return {each.name: Uncertainty(reason=_at_edge(near)) for each in parameters}

    def law_at(point: Array) -> Law | None:
        moved = {axis.parameter.name: axis.at(each) for axis, each in zip(axes, point, strict=True)}
        return law_or_none(fit.family.law, fit.values | moved) if point.any() else fit.law

    def loss_on(data: Sample) -> Callable[[Array], float]:
        return lambda point: -data.log_likelihood(law) / data.size if (law := law_at(point)) else math.inf

    information = hessian(loss_on(sample), len(axes), _STEP)
    if fit.family.name == "laplace" and parameters[0].name == "location":
        # The likelihood has a corner there, so the information is the mean squared score.
        moved = law_at(np.eye(len(axes))[0] * _STEP**2) or fit.law
        information[0, 0] = sample.mean_squared_change(fit.law, moved) / _STEP**4
    if not np.isfinite(information).all() or np.linalg.eigvalsh(information)[0] <= 0:
        return {each.name: Uncertainty(reason=_NO_PEAK) for each in parameters}
    inverse, biases = np.linalg.inv(information), np.zeros(len(axes))
    if fit.biased and not fit.widened:
        # One Newton step finds the estimates that allow for the rounding, and the interval covers theirs too.
        biases = -inverse @ gradient(loss_on(sample.as_rounded), len(axes), _STEP)
        biases[~np.isfinite(biases)] = 0
    errors, z = np.sqrt(np.diag(inverse) / fit.sample.size), -special.ndtri(alpha / 2)
    return {
        axis.parameter.name: _on_own_scale(
            axis, error, min(bias, 0) - z * error, max(bias, 0) + z * error, fit.law
        )
        for axis, error, bias in zip(axes, errors.tolist(), biases.tolist(), strict=True)
    }


def _on_own_scale(axis: ParameterAxis, error: float, low: float, high: float, law: Law) -> Uncertainty:
    """From positions on the axis to the parameter's own scale."""
    interval = axis.at(low), axis.at(high)
    if law.circular and axis.parameter.name == "mean":
        interval = max(interval[0], law.support[0]), min(interval[1], law.support[1])
    return Uncertainty(error * axis.slope, interval)
