"""Setting up rejection for a model: the least c, or the place where no c will do."""

import math
from contextlib import suppress
from functools import partial

import numpy as np

from rvg_tui.basics import limits
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError, quote
from rvg_tui.basics.formats import brief, digits_to_resolve, exact
from rvg_tui.basics.wording import parameter
from rvg_tui.distributions.model import Model
from rvg_tui.distributions.rejection.bound import density_ratio_supremum, listed_values, mass_ratio_supremum
from rvg_tui.distributions.typed.continuous import SMALLEST_TAIL
from rvg_tui.formulas.evaluation import LOG_NEAR_OVERFLOW
from rvg_tui.laws.discrete import Finite
from rvg_tui.laws.law import RESOLUTION, Law
from rvg_tui.methods.inversion import inversion_sampler
from rvg_tui.methods.numerical_inversion import invert_cdf
from rvg_tui.methods.rejection import (
    LARGEST_BOX,
    Envelope,
    EnvelopeSampler,
    envelope_rejection,
    rejection_in_a_box,
)
from rvg_tui.methods.samplers import FixedWidth
from rvg_tui.methods.show import Show, label
from rvg_tui.numerics.supremum import Supremum

LARGEST_C = LARGEST_BOX
# Lets through the least c as it is printed, to seven digits.
_ROUNDED_DOWN = 1 - 6e-7
# A diagram leaves out these tails of the target and of the envelope.
_SKETCH_TAILS = 0.005, 0.08
_SKETCH_POINTS = 401
_LARGEST_SHOWN_LOG = 690  # of a ratio in a message
# Supports that differ by so few doubles end at the same point.
_SAME_END_ULPS = 4
# A message shows x as 0 within so many interquartile ranges, and to 4 digits past so many upper quartiles.
_SHOWN_AS_ZERO, _SHOWN_ROUGHLY = 1e-6, 1e6


def rejection_for(model: Model, envelope: Model | None, c: float | None) -> EnvelopeSampler:
    law = model.law
    if not _has_density(law):
        rule = "a known density or mass function"
        raise InputError(f"method rejection needs a distribution with {rule}; got {model.title}", "method")
    if envelope is None and not law.discrete:
        return _box_rejection(model, law, c)
    if envelope is None:
        name, title, whose = "uniform", "a uniform envelope", "the uniform's"
        proposal, inverse = _uniform_envelope(model)
    else:
        name, title = envelope.name if envelope.name != "formula" else envelope.title, envelope.title
        proposal, whose = _require_alike(envelope, model), "the envelope's"
        inverse = _inverse(envelope)
    supremum = mass_ratio_supremum if law.discrete else density_ratio_supremum
    outside = _find_uncovered(law, proposal)
    top = supremum(law, proposal) if outside is None else Supremum(outside, math.inf)
    if top.log == math.inf:
        raise InputError(f"envelope {title} {_explain_failure(law, proposal, top.x)}", "envelope")
    f, g = (partial(_mass, each) if law.discrete else each.density for each in (law, proposal))
    candidates = Envelope(name, title, inverse, g, partial(_sketch, law, proposal), law.discrete, model.names)
    return envelope_rejection(f, candidates, _choose_c(top, c, law, whose), law.whole)


def _has_density(law: Law) -> bool:
    """Or a mass function. A jump of the CDF that the density leaves out would never be drawn."""
    if not law.has_atoms:
        return law.known
    x = np.append(law.quantile(np.arange(1, 1000) / 1000), [*law.support, *law.breakpoints])
    below, through = law.step(x := x[np.isfinite(x)])
    return not (through - below > RESOLUTION + _SAME_END_ULPS * law.density(x) * np.spacing(np.abs(x))).any()


def _require_alike(envelope: Model, model: Model) -> Law:
    discrete = model.law.discrete
    if envelope.shape or not _has_density(envelope.law) or envelope.law.discrete != discrete:
        kind, curve = ("discrete", "known masses") if discrete else ("continuous", "a known density")
        raise InputError(
            f"envelope must be a {kind} distribution with {curve}; got {envelope.title}", "envelope"
        )
    if envelope.names != model.names:
        categories = f"the same categories as {model.title}, in the same order"
        rule = categories if model.names else "numbers as values"
        raise InputError(f"envelope must have {rule}; got {envelope.title}", "envelope")
    return envelope.law


def _mass(law: Law, x: Array) -> Array:
    """From its logarithm, since a difference of the CDF has no digits in the upper tail."""
    values, places = np.unique(x, return_inverse=True)
    return np.exp(law.log_density(values.astype(float)))[places]


def _sketch(law: Law, proposal: Law) -> Array:
    (low, high), (first, last) = (
        each.quantile(np.array([tail, 1 - tail]))
        for each, tail in zip((law, proposal), _SKETCH_TAILS, strict=True)
    )
    low, high = min(low, first), max(high, last)
    margin = (high - low) / 10
    low, high = max(low - margin, proposal.support[0]), min(high + margin, proposal.support[1])
    x = np.linspace(low, high, _SKETCH_POINTS + 2)[1:-1]
    values = proposal.points(low, high, _SKETCH_POINTS) if law.discrete else x
    return np.unique(proposal.quantile(proposal.cdf(x))) if values is None else values


def _uniform_envelope(model: Model) -> tuple[Law, FixedWidth]:
    """Each of the model's k values is as likely, and the candidate is the one at place 1 + ⌊k·U⌋."""
    if (values := listed_values(model.law, *model.law.support)) is None:
        is_endless = math.isinf(np.ptp(model.law.support))
        many = "infinitely many" if is_endless else f"over {limits.LISTED_MASSES:,}"
        problem = f"method rejection needs an envelope, since {model.title} has {many} values"
        example = f"geometric(p=0.1, counts={'trials' if model.law.support[0] > 0 else 'failures'})"
        raise InputError(f"{problem}. Give one, such as {parameter('envelope', example)}.", "envelope")
    values, count = values.astype(np.int64 if model.law.whole else float), len(values)
    is_run = model.law.whole and not model.names and values[-1] - values[0] == count - 1

    def invert(u: Array, show: Show) -> Array:
        index = np.minimum(count * u * (1 + show.slack), count - 1).astype(np.intp)
        x = values[index]
        if is_run:
            show("X = {} + ⌊{}·{}⌋ = {}", values[0], count, u, x)
        elif show:
            show("value number 1 + ⌊{}·{}⌋ = {} → X = {}", count, u, index + 1, label(x[0], model.names))
        return x

    return Finite(values, np.ones(count)), inversion_sampler(invert)


def _inverse(envelope: Model) -> FixedWidth:
    """A mixture, or a formula of several draws, has no inversion of its own."""
    with suppress(InputError):
        if (inverse := envelope.inverse()).width == 1:
            return inverse
    law = envelope.law
    if law.discrete:
        return inversion_sampler(partial(_discrete_quantile, law))
    breakpoints = [*law.quantile(np.arange(1, 16) / 16), *law.breakpoints]
    try:
        return invert_cdf(law.cdf, *law.support, breakpoints)
    except InputError as error:
        raise InputError(f"envelope {envelope.title} cannot be inverted: its {error}", "envelope") from None


def _discrete_quantile(law: Law, u: Array, show: Show) -> Array:
    x = law.quantile(u)
    show("X = the least value whose CDF reaches U = {}", x)
    return x


def _box_rejection(model: Model, law: Law, c: float | None) -> EnvelopeSampler:
    low, high = law.support
    if math.isinf(high - low):
        example = parameter("envelope", "cauchy")
        problem = f"method rejection needs an envelope, since no box holds all of {model.title}"
        raise InputError(f"{problem}. Give one, such as {example}.", "envelope")
    top = density_ratio_supremum(law)
    if top.log == math.inf:
        problem = f"no box holds the density, which grows without bound towards {_format_point(top.x, law)}"
        raise InputError(f"{problem}. Give an envelope that does so too.", "envelope")
    c = _choose_c(top._replace(log=top.log + math.log(high - low)), c, law, "the uniform's")
    return rejection_in_a_box(law.density, low, high, c)


def _choose_c(top: Supremum, given: float | None, law: Law, whose: str) -> float:
    # Rounded, so that the last digits of a search do not reach the variates.
    least = max(1.0, float(f"{math.exp(min(top.log, LOG_NEAR_OVERFLOW)):.9g}"))
    ratio = f"{_quantity(law)} is {_format_ratio(top.log, 7)} {whose} at {_format_point(top.x, law)}"
    if least > LARGEST_C:
        problem = f"method rejection would accept under 1 candidate in {LARGEST_C:,}, as {ratio}"
        raise InputError(f"{problem}. Give an envelope that lies closer to it.", "envelope")
    if given is not None and given < least * _ROUNDED_DOWN:
        raise InputError(f"c must be at least {brief(least, 7)}, as {ratio}; got {exact(given)}", "c")
    if given is not None and given > LARGEST_C:
        problem = f"c must be at most {LARGEST_C:,}, as only 1 candidate in c is accepted; got {exact(given)}"
        raise InputError(f"{problem}. The least that will do is {brief(least, 7)}.", "c")
    return given or least


def _find_uncovered(law: Law, proposal: Law) -> float | None:
    """A value that the target gives, beyond the envelope's range."""
    for side, beyond, quantile in ((1, law.sf, law.upper_quantile), (-1, law.cdf, law.quantile)):
        end, limit = proposal.support[side > 0], law.support[side > 0]
        if side * limit > side * end + _SAME_END_ULPS * math.ulp(limit if math.isfinite(limit) else 0):
            tail = beyond(np.nextafter([end], side * math.inf) if law.discrete else np.array([end])) / 2
            return float(quantile(tail)[0]) if tail[0] else end + side * min(1, abs(limit - end) / 2)
    return None


def _explain_failure(law: Law, proposal: Law, x: float) -> str:
    at, point = np.array([x]), _format_point(x, law)
    is_absent = proposal.log_density(at)[0] == -math.inf if law.discrete else not proposal.density(at)[0]
    in_a_gap = is_absent and min(proposal.cdf(at)[0], proposal.sf(at)[0]) > SMALLEST_TAIL
    marked = x in (*law.support, *proposal.support, *law.breakpoints, *proposal.breakpoints)
    if marked and not (in_a_gap or law.discrete) and proposal.support[0] <= x <= proposal.support[1]:
        return f"fails towards {point}, where the density over the envelope's grows without bound"
    if in_a_gap or not proposal.possible(at)[0]:
        return f"never gives {point}, where {_quantity(law)} is positive. Choose one that covers it all."
    ratio = _format_ratio((law.log_density(at) - proposal.log_density(at))[0], 3)
    return (
        f"has too light a tail, so no c will do: {_quantity(law)} is {ratio} the envelope's at {point}, "
        "and gains on it from there. Choose a heavier one."
    )


def _quantity(law: Law) -> str:
    return "the probability" if law.discrete else "the density"


def _format_ratio(log: float, digits: int) -> str:
    return f"{brief(math.exp(log), digits) if log < _LARGEST_SHOWN_LOG else 'over 1e299'} times"


def _format_point(x: float, law: Law) -> str:
    if law.discrete:
        return f"x = {quote(law.names[int(x)]) if law.names else brief(x, 12)}"
    lower, upper = law.quantile(np.array([0.25, 0.75]))
    x = 0.0 if abs(x) < _SHOWN_AS_ZERO * (upper - lower) else x
    digits = digits_to_resolve(x, (upper - lower) / 100, 4) if abs(x) < _SHOWN_ROUGHLY * abs(upper) else 4
    return f"x = {brief(x, digits)}"
