"""Setting up rejection for a model: the least c, or the place where no c will do."""

import math
from typing import NamedTuple

import numpy as np

from rvg_tui.basics.errors import InputError
from rvg_tui.basics.formats import brief, digits_to_resolve, exact
from rvg_tui.basics.wording import parameter
from rvg_tui.distributions.model import Model
from rvg_tui.distributions.rejection.bound import greatest_ratio
from rvg_tui.laws.law import Law
from rvg_tui.methods.box import LARGEST_BOX
from rvg_tui.methods.envelope import Envelope, envelope_rejection, rejection_in_a_box
from rvg_tui.methods.numerical_inversion import invert_cdf
from rvg_tui.methods.samplers import FixedWidth
from rvg_tui.numerics.supremum import Greatest

LARGEST_C = LARGEST_BOX
# Lets through the least c as it is printed, to seven digits.
_ROUNDED_DOWN = 1 - 6e-7


class Rejection(NamedTuple):
    c: float
    sampler: FixedWidth


def rejection_for(model: Model, envelope: Model | None, c: float | None) -> Rejection:
    law = _continuous(model, "method", "method rejection needs")
    if envelope is None:
        return _in_a_box(model, law, c)
    cover = _continuous(envelope, "envelope", "envelope must be")
    outside = _uncovered(law, cover)
    top = greatest_ratio(law, cover) if outside is None else Greatest(outside, math.inf)
    if top.log == math.inf:
        raise InputError(f"envelope {envelope.title} {_failure(law, cover, top.x)}", "envelope")
    c = _bound(top, c, law, "the envelope's")

    def view() -> tuple[float, float]:
        (low, high), (first, last) = (
            each.quantile(np.array([share, 1 - share])) for each, share in ((law, 0.005), (cover, 0.08))
        )
        low, high = min(low, first), max(high, last)
        margin = (high - low) / 10
        return max(low - margin, cover.support[0]), min(high + margin, cover.support[1])

    name = envelope.name if envelope.name != "formula" else envelope.title
    return Rejection(
        c, envelope_rejection(law.density, Envelope(name, _inverse(envelope), cover.density, view), c)
    )


def _continuous(model: Model, field: str, rule: str) -> Law:
    if model.shape or model.law.discrete or not model.law.known:
        raise InputError(f"{rule} a continuous law with a known density; got {model.title}", field)
    return model.law


def _inverse(envelope: Model) -> FixedWidth:
    """A mixture, or a formula of several draws, has no inversion of its own."""
    try:
        if (inverse := envelope.inverse()).width == 1:
            return inverse
    except InputError:
        pass
    law = envelope.law
    landmarks = [*law.quantile(np.arange(1, 16) / 16), *law.breakpoints]
    try:
        return invert_cdf(law.cdf, *law.support, landmarks)
    except InputError as error:
        raise InputError(f"envelope {envelope.title} cannot be inverted: its {error}", "envelope") from None


def _in_a_box(model: Model, law: Law, c: float | None) -> Rejection:
    low, high = law.support
    if math.isinf(high - low):
        example = parameter("envelope", "cauchy")
        problem = f"method rejection needs an envelope, since no box holds all of {model.title}"
        raise InputError(f"{problem}. Give one, such as {example}.", "envelope")
    top = greatest_ratio(law)
    if top.log == math.inf:
        problem = f"no box holds the density, which grows without bound towards {_place(top.x, law)}"
        raise InputError(f"{problem}. Give an envelope that does so too.", "envelope")
    c = _bound(top._replace(log=top.log + math.log(high - low)), c, law, "the uniform's")
    return Rejection(c, rejection_in_a_box(law.density, low, high, c))


def _bound(top: Greatest, given: float | None, law: Law, cover: str) -> float:
    # Rounded, so that the last digits of a search do not reach the variates.
    least = max(1.0, float(f"{math.exp(min(top.log, 700)):.9g}"))
    ratio = f"the density is {_times(top.log, 7)} {cover} at {_place(top.x, law)}"
    if least > LARGEST_C:
        problem = f"method rejection would accept under 1 candidate in {LARGEST_C:,}, as {ratio}"
        raise InputError(f"{problem}. Give an envelope that lies closer to it.", "envelope")
    if given is not None and given < least * _ROUNDED_DOWN:
        raise InputError(f"c must be at least {brief(least, 7)}, as {ratio}; got {exact(given)}", "c")
    if given is not None and given > LARGEST_C:
        problem = f"c must be at most {LARGEST_C:,}, as only 1 candidate in c is accepted; got {exact(given)}"
        raise InputError(f"{problem}. The least that will do is {brief(least, 7)}.", "c")
    return given or least


def _uncovered(law: Law, cover: Law) -> float | None:
    """A value that the law gives, beyond the envelope's range."""
    for side, beyond, quantile in ((1, law.sf, law.upper_quantile), (-1, law.cdf, law.quantile)):
        end, limit = cover.support[side > 0], law.support[side > 0]
        if side * limit > side * end + 4 * math.ulp(limit if math.isfinite(limit) else 0):
            share = beyond(np.array([end])) / 2
            return float(quantile(share)[0]) if share[0] else end + side * min(1, abs(limit - end) / 2)
    return None


def _failure(law: Law, cover: Law, x: float) -> str:
    at = np.array([x])
    in_a_gap = not cover.density(at)[0] and min(cover.cdf(at)[0], cover.sf(at)[0]) > 1e-250
    marked = x in (*law.support, *cover.support, *law.breakpoints, *cover.breakpoints)
    if marked and not in_a_gap and cover.support[0] <= x <= cover.support[1]:
        return f"fails towards {_place(x, law)}, where the density over the envelope's grows without bound"
    if in_a_gap or not cover.possible(at)[0]:
        return f"never gives {_place(x, law)}, where the density is positive. Choose one that covers it all."
    ratio = _times((law.log_density(at) - cover.log_density(at))[0], 3)
    return (
        f"has too light a tail, so no c will do: the density is {ratio} the envelope's at {_place(x, law)}, "
        "and gains on it from there. Choose a heavier one."
    )


def _times(log: float, digits: int) -> str:
    return f"{brief(math.exp(log), digits) if log < 690 else 'over 1e299'} times"


def _place(x: float, law: Law) -> str:
    lower, upper = law.quantile(np.array([0.25, 0.75]))
    x = 0.0 if abs(x) < 1e-6 * (upper - lower) else x
    return (
        f"x = {brief(x, digits_to_resolve(x, (upper - lower) / 100, 4) if abs(x) < 1e6 * abs(upper) else 4)}"
    )
