"""The arrivals lab: a Poisson process, at a steady rate or at one that varies."""

from collections.abc import Mapping
from typing import Any

from rvg_tui.basics import limits
from rvg_tui.basics.errors import InputError, refusal
from rvg_tui.basics.formats import brief, brief_apart
from rvg_tui.distributions.parameters.common import RATE_SYMBOLS
from rvg_tui.distributions.parameters.scalars import Positive
from rvg_tui.experiment import fields
from rvg_tui.experiment.fields import FieldSpec
from rvg_tui.experiment.hypothesis_test import ALPHA, HypothesisTest
from rvg_tui.experiment.streams import SeededSource
from rvg_tui.labs.lab import Given, Lab, Texts, Work, stream_given_in, stream_of, value_of
from rvg_tui.labs.process import Arrivals, candidate_times, draw_candidates
from rvg_tui.labs.rates import Rate, RateParameter, varying_rate

RATE = RateParameter(
    "rate", "Rate λ", 2, "arrivals per unit of time: a number, or a formula of t", symbols=RATE_SYMBOLS
)
BOUND = Positive("bound", "Bound λ*", None, "the candidates' rate, which a rate that varies must not pass")
HORIZON = Positive("horizon", "Horizon", 10, "how long to watch")
INTERVAL = Positive("interval", "Interval", None, "the length of time in which arrivals are counted")
_OPENING_HORIZON = "50"


def prepare(given: Given) -> Work:
    stream, question = stream_of(given), HypothesisTest(value_of(ALPHA, given))
    own = stream.source.given
    horizon = None if own is not None and "horizon" not in given else value_of(HORIZON, given)
    rate = _read_rate(given, horizon, stream)
    if horizon and not 1e-6 <= rate.bound * horizon <= limits.ARRIVALS:
        rule = f"{'bound' if 'bound' in given else 'rate'} × horizon must be from 1e-6 to {limits.ARRIVALS:,}"
        raise InputError(f"{rule}; got {brief_apart(rate.bound * horizon, 1e-6, limits.ARRIVALS)}", "horizon")
    if own is not None and not horizon and len(own) > limits.ARRIVALS:
        raise refusal("uniforms", f"at most {limits.ARRIVALS:,} numbers, without a horizon", len(own))
    candidates = draw_candidates(rate, horizon, stream)
    interval = _read_interval(given, horizon or float(candidates.times[-1]))
    return lambda _: Arrivals(rate, horizon, interval, stream, question, candidates)


def _read_rate(given: Given, horizon: float | None, stream: SeededSource) -> Rate:
    rate, bound = value_of(RATE, given), value_of(BOUND, given)
    if isinstance(rate, float):
        if bound:
            raise InputError(f"bound is for a rate that varies with t; got rate {brief(rate)}", "bound")
        return Rate(rate)
    return varying_rate(rate, horizon or _last_candidate(bound, stream), bound, limits.ARRIVALS)


def _last_candidate(bound: float | None, stream: SeededSource) -> float:
    """Where given uniforms end, taken two at a time."""
    if bound is None:
        raise InputError("horizon or bound must be given, for a rate that varies; got neither", "horizon")
    given = stream.source.open(stream.seed)
    if given.remaining < 2:
        raise InputError("uniforms must be at least 2 numbers, for a rate that varies; got 1", "uniforms")
    return float(candidate_times(bound, given.take(int(given.remaining) // 2 * 2)[::2])[-1])


def _read_interval(given: Given, end: float) -> float:
    shortest = end / limits.ARRIVALS
    interval = INTERVAL.read(given.get("interval", 1.0 if shortest <= 1 <= end else end / 100))
    if not shortest <= interval <= end:
        rule = f"from {brief_apart(shortest, interval)} to the horizon, {brief_apart(end, interval)}"
        raise refusal("interval", rule, interval)
    return interval


def follow(texts: Texts, edited: str) -> Texts:
    """Given uniforms set their own horizon, unless the user has chosen one."""
    untouched = "horizon" not in texts
    if edited in ("uniforms", "bound"):
        untouched = texts.get("horizon") == _OPENING_HORIZON
    can_end = not fields.without_uniforms(texts) and (texts.get("bound") or not _varies(texts))
    return {"horizon": ""} if untouched and can_end else {}


def _varies(texts: Mapping[str, str]) -> bool:
    return "t" in texts.get("rate", "").lower().replace("sqrt", "")


def reopen(content: Mapping[str, Any]) -> Given:
    return content["parameters"] | stream_given_in(content) | {"alpha": content["alpha"]}


LAB = Lab(
    name="arrivals",
    usage="""Print the arrival times of a Poisson process.

    The rate may be a formula of t, which is simulated by thinning. Given uniforms need no horizon.
    --json adds verdicts on the gaps and on the counts per interval.

    rvg arrivals rate=2 horizon=10 --seed 42
    rvg arrivals rate="2 + sin(t)" horizon=20
    rvg arrivals rate=4 --uniforms 0.62,0.15,0.88
    rvg open arrivals rate=2 horizon=50
    """,
    about="""
    In a Poisson process of rate λ, the gaps between arrivals are independent exponentials with mean 1/λ.
    Adding them up gives the arrival times.

    Trace counts the arrivals over time, beside the line λt that they follow on average. Gaps tests the gaps
    against the exponential. Counts cuts the horizon into intervals, and tests the number of arrivals in each
    against the Poisson with mean λ × interval.

    The rate may vary: type a formula of t, such as 2 + sin(t). Candidates then come at the steady rate λ*,
    and each is kept with probability λ(t)/λ*, which is called thinning. Trace shows each at the height U·λ*,
    so the kept ones lie under the curve. For the tests, time is stretched until the rate is 1.
    """,
    fields=(
        FieldSpec(RATE),
        FieldSpec(HORIZON, "automatic"),
        FieldSpec(INTERVAL, "automatic"),
        FieldSpec(BOUND, "automatic", when=_varies),
        fields.SEED_FIELD,
        fields.SOURCE_FIELD,
        fields.UNIFORMS_FIELD,
        fields.ANTITHETIC_FIELD,
        FieldSpec(ALPHA, advanced=True),
    ),
    parameters=("rate", "horizon", "interval", "bound"),
    opening={"horizon": _OPENING_HORIZON},
    examples=(
        {"rate": "2 + sin(t)", "horizon": "20"},
        {"rate": "3t^2", "horizon": "2"},
        {"rate": "if(3 < t < 5, 8, 1)", "horizon": "8"},
        {"rate": "2", "horizon": _OPENING_HORIZON},
    ),
    prepare=prepare,
    reopen=reopen,
    values="Times",
    follow=follow,
)
