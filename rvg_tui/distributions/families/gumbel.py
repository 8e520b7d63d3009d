"""The Gumbel distribution."""

import math
from dataclasses import replace

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.lazy import stats
from rvg_tui.distributions.distribution import Calls, Distribution
from rvg_tui.distributions.estimators import Estimates, solve_score
from rvg_tui.distributions.parameters.common import LOCATION, SCALE
from rvg_tui.laws.continuous import Continuous
from rvg_tui.methods.method import inversion
from rvg_tui.methods.show import Show


def invert(u: Array, show: Show, location: float, scale: float) -> Array:
    x = location - scale * np.log(-np.log(u))
    show("X = {} − {}·ln(−ln {}) = {}", location, scale, u, x)
    return x


def estimate(x: Array) -> Estimates:
    excess = x - x.min()
    mean = excess.mean()

    def score(scale: float) -> float:
        weights = np.exp(-excess / scale)
        return mean - scale - weights @ excess / weights.sum()

    scale = solve_score(score, mean / 1000, 2 * mean, "scale")
    return {"location": x.min() - scale * math.log(np.exp(-excess / scale).mean()), "scale": scale}


def calls(n: int, location: float, scale: float) -> Calls:
    return Calls(
        f"rng.gumbel({location}, {scale}, {n})",
        f"stats.gumbel_r.rvs({location}, {scale}, size={n})",
        f"{location} - {scale} * log(rexp({n}))",
    )


DISTRIBUTION = Distribution(
    name="gumbel",
    aliases=("extreme-value",),
    story="The largest of many light-tailed values, such as a year's highest flood.",
    formula="F(x) = exp(−e^(−z)),  z = (x − location)/s",
    support="any x",
    moments="mean location + 0.5772s, variance π²s²/6",
    conventions="The distribution of maxima, with its long tail to the right. The location is the mode.",
    relatives={"-ln(exponential)": "gumbel(location=0, scale=1): minus the logarithm of an exponential"},
    uses=("maximum", "floods", "records", "extremes"),
    parameters=(replace(LOCATION, meaning="the peak"), SCALE),
    law=lambda location, scale: Continuous(stats.gumbel_r, loc=location, scale=scale),
    methods=(inversion(invert, "location − s·ln(−ln U)"),),
    estimator=estimate,
    calls=calls,
)
