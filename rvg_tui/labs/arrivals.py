"""The arrivals lab: a Poisson process, at a steady rate or at one that varies."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from rvg_tui.basics import limits
from rvg_tui.basics.errors import InputError, refusal
from rvg_tui.basics.formats import brief
from rvg_tui.distributions.common import RATE_SYMBOLS
from rvg_tui.distributions.parameters import Positive
from rvg_tui.experiment import fields
from rvg_tui.experiment.fields import FieldSpec
from rvg_tui.experiment.request import ALPHA, Question
from rvg_tui.labs.lab import Given, Lab, Texts, Work, stream_given_in, stream_of, value_of
from rvg_tui.labs.process import Arrivals, draw_candidates
from rvg_tui.labs.rates import Rate

RATE = Positive("rate", "Rate λ", 2, "arrivals per unit of time", symbols=RATE_SYMBOLS)
HORIZON = Positive("horizon", "Horizon", 10, "how long to watch")
INTERVAL = Positive("interval", "Interval", None, "the length of time in which arrivals are counted")
_OPENING_HORIZON = "50"


def prepare(given: Given) -> Work:
    stream, question = stream_of(given), Question(value_of(ALPHA, given))
    own = stream.source.given
    horizon = None if own is not None and "horizon" not in given else value_of(HORIZON, given)
    rate = Rate(value_of(RATE, given))
    if horizon and not 1e-6 <= rate.bound * horizon <= limits.ARRIVALS:
        rule = f"rate × horizon must be from 1e-6 to {limits.ARRIVALS:,}"
        raise InputError(f"{rule}; got {brief(rate.bound * horizon)}", "horizon")
    if own is not None and not horizon and len(own) > limits.ARRIVALS:
        raise refusal("uniforms", f"at most {limits.ARRIVALS:,} numbers, without a horizon", len(own))
    candidates = draw_candidates(rate, horizon, stream)
    interval = _read_interval(given, horizon or float(candidates.times[-1]))
    return lambda _: Arrivals(rate, horizon, interval, stream, question, candidates)


def _read_interval(given: Given, end: float) -> float:
    shortest = end / limits.ARRIVALS
    interval = INTERVAL.read(given.get("interval", 1.0 if shortest <= 1 <= end else end / 100))
    if not shortest <= interval <= end:
        raise refusal("interval", f"from {brief(shortest)} to the horizon, {brief(end)}", interval)
    return interval


def follow(texts: Texts, edited: str) -> Texts:
    """Given uniforms set their own horizon, unless the user has chosen one."""
    untouched = texts.get("horizon") == _OPENING_HORIZON if edited == "uniforms" else "horizon" not in texts
    return {"horizon": ""} if untouched and not fields.without_uniforms(texts) else {}


def reopen(content: Mapping[str, Any]) -> Given:
    return content["parameters"] | stream_given_in(content) | {"alpha": content["alpha"]}


LAB = Lab(
    name="arrivals",
    usage="""Print the arrival times of a Poisson process.

    It takes rate, horizon and interval. --json adds verdicts on the gaps and on the counts per interval.

    rvg arrivals rate=2 horizon=10 --seed 42
    rvg arrivals rate=4 --uniforms 0.62,0.15,0.88
    rvg open arrivals rate=2 horizon=50
    """,
    about="""
    In a Poisson process of rate λ, the gaps between arrivals are independent exponentials with mean 1/λ.
    Adding them up gives the arrival times.

    Trace counts the arrivals over time, beside the line λt that they follow on average. Gaps tests the gaps
    against the exponential. Counts cuts the horizon into intervals, and tests the number of arrivals in each
    against the Poisson with mean λ × interval.
    """,
    fields=(
        FieldSpec(RATE),
        FieldSpec(HORIZON, "automatic"),
        FieldSpec(INTERVAL, "automatic"),
        replace(fields.SOURCE_FIELD, starts_group=True),
        fields.SEED_FIELD,
        fields.UNIFORMS_FIELD,
        fields.ANTITHETIC_FIELD,
        FieldSpec(ALPHA, starts_group=True),
    ),
    parameters=("rate", "horizon", "interval"),
    opening={"horizon": _OPENING_HORIZON},
    prepare=prepare,
    reopen=reopen,
    values="Times",
    follow=follow,
)
