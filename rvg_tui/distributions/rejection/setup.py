"""Setting up rejection for a model: the least c, or the place where no c will do."""

import math
from typing import NamedTuple

import numpy as np

from rvg_tui.basics.errors import InputError
from rvg_tui.basics.formats import brief, digits_to_resolve, exact
from rvg_tui.basics.wording import parameter
from rvg_tui.distributions.model import Model
from rvg_tui.distributions.rejection.bound import density_ratio_supremum
from rvg_tui.distributions.typed.continuous import SMALLEST_TAIL
from rvg_tui.laws.law import Law
from rvg_tui.methods.box_rejection import LARGEST_BOX
from rvg_tui.methods.envelope import Envelope, envelope_rejection, rejection_in_a_box
from rvg_tui.methods.numerical_inversion import invert_cdf
from rvg_tui.methods.samplers import FixedWidth
from rvg_tui.numerics.supremum import Supremum

LARGEST_C = LARGEST_BOX
# Lets through the least c as it is printed, to seven digits.
_ROUNDED_DOWN = 1 - 6e-7
# A diagram leaves out these tails of the target and of the envelope.
_SKETCH_TAILS = 0.005, 0.08
# Logarithms that e can be raised to without overflow, and with a result short enough to print.
_LARGEST_LOG, _LARGEST_SHOWN_LOG = 700, 690
# Supports that differ by so few doubles end at the same point.
_SAME_END_ULPS = 4
# A message shows x as 0 within so many interquartile ranges, and to 4 digits past so many upper quartiles.
_SHOWN_AS_ZERO, _SHOWN_ROUGHLY = 1e-6, 1e6


class Rejection(NamedTuple):
    c: float
    sampler: FixedWidth


def rejection_for(model: Model, envelope: Model | None, c: float | None) -> Rejection:
    law = _require_continuous(model, "method", "method rejection needs")
    if envelope is None:
        return _box_rejection(model, law, c)
    proposal = _require_continuous(envelope, "envelope", "envelope must be")
    outside = _find_uncovered(law, proposal)
    top = density_ratio_supremum(law, proposal) if outside is None else Supremum(outside, math.inf)
    if top.log == math.inf:
        raise InputError(f"envelope {envelope.title} {_explain_failure(law, proposal, top.x)}", "envelope")
    c = _choose_c(top, c, law, "the envelope's")

    def view() -> tuple[float, float]:
        (low, high), (first, last) = (
            each.quantile(np.array([tail, 1 - tail]))
            for each, tail in zip((law, proposal), _SKETCH_TAILS, strict=True)
        )
        low, high = min(low, first), max(high, last)
        margin = (high - low) / 10
        return max(low - margin, proposal.support[0]), min(high + margin, proposal.support[1])

    name = envelope.name if envelope.name != "formula" else envelope.title
    return Rejection(
        c, envelope_rejection(law.density, Envelope(name, _inverse(envelope), proposal.density, view), c)
    )


def _require_continuous(model: Model, field: str, rule: str) -> Law:
    if model.shape or model.law.discrete or not model.law.known:
        raise InputError(f"{rule} a continuous distribution with a known density; got {model.title}", field)
    return model.law


def _inverse(envelope: Model) -> FixedWidth:
    """A mixture, or a formula of several draws, has no inversion of its own."""
    try:
        if (inverse := envelope.inverse()).width == 1:
            return inverse
    except InputError:
        pass
    law = envelope.law
    breakpoints = [*law.quantile(np.arange(1, 16) / 16), *law.breakpoints]
    try:
        return invert_cdf(law.cdf, *law.support, breakpoints)
    except InputError as error:
        raise InputError(f"envelope {envelope.title} cannot be inverted: its {error}", "envelope") from None


def _box_rejection(model: Model, law: Law, c: float | None) -> Rejection:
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
    return Rejection(c, rejection_in_a_box(law.density, low, high, c))


def _choose_c(top: Supremum, given: float | None, law: Law, whose: str) -> float:
    # Rounded, so that the last digits of a search do not reach the variates.
    least = max(1.0, float(f"{math.exp(min(top.log, _LARGEST_LOG)):.9g}"))
    ratio = f"the density is {_format_ratio(top.log, 7)} {whose} at {_format_point(top.x, law)}"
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
            tail = beyond(np.array([end])) / 2
            return float(quantile(tail)[0]) if tail[0] else end + side * min(1, abs(limit - end) / 2)
    return None


def _explain_failure(law: Law, proposal: Law, x: float) -> str:
    at, point = np.array([x]), _format_point(x, law)
    in_a_gap = not proposal.density(at)[0] and min(proposal.cdf(at)[0], proposal.sf(at)[0]) > SMALLEST_TAIL
    marked = x in (*law.support, *proposal.support, *law.breakpoints, *proposal.breakpoints)
    if marked and not in_a_gap and proposal.support[0] <= x <= proposal.support[1]:
        return f"fails towards {point}, where the density over the envelope's grows without bound"
    if in_a_gap or not proposal.possible(at)[0]:
        return f"never gives {point}, where the density is positive. Choose one that covers it all."
    ratio = _format_ratio((law.log_density(at) - proposal.log_density(at))[0], 3)
    return (
        f"has too light a tail, so no c will do: the density is {ratio} the envelope's at {point}, "
        "and gains on it from there. Choose a heavier one."
    )


def _format_ratio(log: float, digits: int) -> str:
    return f"{brief(math.exp(log), digits) if log < _LARGEST_SHOWN_LOG else 'over 1e299'} times"


def _format_point(x: float, law: Law) -> str:
    lower, upper = law.quantile(np.array([0.25, 0.75]))
    x = 0.0 if abs(x) < _SHOWN_AS_ZERO * (upper - lower) else x
    digits = digits_to_resolve(x, (upper - lower) / 100, 4) if abs(x) < _SHOWN_ROUGHLY * abs(upper) else 4
    return f"x = {brief(x, digits)}"
