"""The logistic distribution."""

import math

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.lazy import stats
from rvg_tui.distributions.distribution import Calls, Distribution
from rvg_tui.distributions.estimators import Estimates, solve_scores
from rvg_tui.distributions.parameters.common import LOCATION, SCALE
from rvg_tui.laws.continuous import Continuous
from rvg_tui.methods.method import inversion
from rvg_tui.methods.show import Show


def invert(u: Array, show: Show, location: float, scale: float) -> Array:
    x = location + scale * np.log(u / (1 - u))
    show("X = {} + {}·ln({}/(1 − {})) = {}", location, scale, u, u, x)
    return x


def estimate(x: Array) -> Estimates:
    centre = np.median(x)
    unit = np.abs(x - centre).mean() / math.log(4)
    standard = (x - centre) / unit

    def scores(at: Array) -> tuple[float, float]:
        z = (standard - at[0]) * np.exp(-at[1])
        pull = np.tanh(z / 2)
        return pull.mean(), pull @ z / len(x) - 1

    shift, log_stretch = solve_scores(scores, (0.1, 0.1))
    return {"location": centre + unit * shift, "scale": unit * math.exp(log_stretch)}


DISTRIBUTION = Distribution(
    name="logistic",
    story="The log-odds of a uniform: a bell with heavier tails than the normal's.",
    formula="F(x) = 1/(1 + e^(−z)),  z = (x − location)/s",
    support="any x",
    moments="mean = location, variance π²s²/3",
    conventions="The scale is not the standard deviation, which is 1.81 times as large.",
    relatives={
        "ln(U/(1 - U))": "logistic(location=0, scale=1): a uniform's log-odds",
        "gumbel - gumbel": "logistic(location=0, scale=1): the gap between two maxima",
    },
    uses=("log-odds", "growth", "ratings"),
    parameters=(LOCATION, SCALE),
    law=lambda location, scale: Continuous(stats.logistic, loc=location, scale=scale),
    methods=(inversion(invert, "location + s·ln(U/(1 − U))"),),
    estimator=estimate,
    calls=lambda n, location, scale: Calls(
        f"rng.logistic({location}, {scale}, {n})",
        f"stats.logistic.rvs({location}, {scale}, size={n})",
        f"rlogis({n}, {location}, {scale})",
    ),
)
