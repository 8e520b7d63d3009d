"""The exponential distribution."""

from dataclasses import replace

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.lazy import stats
from rvg_tui.distributions.distribution import Calls, Distribution
from rvg_tui.distributions.estimators import Estimates, need_non_negative
from rvg_tui.distributions.parameters.common import RATE, SCALE_FOR_RATE
from rvg_tui.distributions.parameters.scalars import reciprocal
from rvg_tui.laws.continuous import Continuous
from rvg_tui.methods.method import inversion
from rvg_tui.methods.show import Show


def invert(u: Array, show: Show, rate: float) -> Array:
    x = np.log1p(-u) / -rate
    show.note_antithetic()
    show("X = −ln(1 − {})/{} = {}", u, rate, x)
    return x


def estimate(x: Array) -> Estimates:
    need_non_negative(x)
    return {"rate": 1 / x.mean()}


_MEAN = reciprocal("mean", "Mean", "the mean wait, 1/rate")

DISTRIBUTION = Distribution(
    name="exponential",
    aliases=("exp", "expon"),
    story="The wait for the next event, when events come independently at rate λ.",
    formula="f(x) = λ e^(−λx)",
    support="x > 0",
    moments="mean 1/λ, variance 1/λ²",
    conventions="R takes the rate; NumPy and SciPy take the scale, which is 1/rate and equals the mean.",
    relatives={
        "-ln(U)/2": "exponential(rate=2): by inversion",
        "min(exponential(rate=1), times=3)": "exponential(rate=3): the first of three events",
    },
    uses=(
        "waiting time",
        "time between arrivals",
        "service time",
        "lifetime",
        "queue",
        "memoryless",
        "wait for a bus",
    ),
    parameters=(replace(RATE, alternatives=(SCALE_FOR_RATE, _MEAN)),),
    disputed=dict.fromkeys(("mu", "μ", "beta", "β"), "rate (a queue's μ) or mean"),
    law=lambda rate: Continuous(stats.expon, scale=1 / rate),
    methods=(inversion(invert, "−ln(1 − U)/λ"),),
    estimator=estimate,
    calls=lambda n, rate: Calls(
        f"rng.exponential({1 / rate}, {n})",
        f"stats.expon.rvs(scale={1 / rate}, size={n})",
        f"rexp({n}, rate={rate})",
    ),
)
