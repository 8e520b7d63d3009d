"""The Lomax distribution."""

import math

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.lazy import stats
from rvg_tui.distributions.distribution import Calls, Distribution
from rvg_tui.distributions.estimators import (
    Estimates,
    clip_search_result,
    maximise_profile,
    need_non_negative,
)
from rvg_tui.distributions.parameters.common import SCALE, TAIL_INDEX
from rvg_tui.laws.continuous import Continuous, Functions
from rvg_tui.laws.moment_formulas import power_tail_moments
from rvg_tui.methods.method import inversion
from rvg_tui.methods.show import Show


def law(shape: float, scale: float) -> Continuous:
    moments = power_tail_moments(
        shape,
        lambda: scale / (shape - 1),
        lambda: scale / (shape - 1) * math.sqrt(shape / (shape - 2)),
        lambda: 2 * (shape + 1) / (shape - 3) * math.sqrt((shape - 2) / shape),
        lambda: 6 * (shape**3 + shape**2 - 6 * shape - 2) / (shape * (shape - 3) * (shape - 4)),
    )
    functions: Functions = {"isf": lambda q: np.expm1(np.log(q) / -shape)}
    return Continuous(stats.lomax, shape, scale=scale, functions=functions, moments=moments)


def invert(u: Array, show: Show, shape: float, scale: float) -> Array:
    x = scale * np.expm1(np.log1p(-u) / -shape)
    show.note_antithetic()
    show("X = {}·((1 − {})^(−1/{}) − 1) = {}", scale, u, shape, x)
    return x


def estimate(x: Array) -> Estimates:
    """For each scale s, ln(1 + X/s) is an exponential whose rate is the shape."""
    need_non_negative(x)

    def mean_log(scale: float) -> float:
        return np.log1p(x / scale).mean()

    low, high = np.median(x[x > 0]) / 1e3, x.mean() * TAIL_INDEX.high / 10
    found = maximise_profile(lambda scale: -math.log(scale * mean_log(scale)) - mean_log(scale), low, high)
    scale = clip_search_result("scale", found, low, high)
    return {"shape": 1 / mean_log(scale), "scale": scale}


DISTRIBUTION = Distribution(
    name="lomax",
    aliases=("pareto-2", "pareto-ii"),
    story="A power law that starts at 0: an exponential wait whose rate is itself uncertain.",
    formula="F(x) = 1 − (1 + x/s)^(−α)",
    support="x > 0",
    moments="mean s/(α − 1) for α > 1, variance mean²·α/(α − 2) for α > 2",
    conventions="It is the Pareto of type II, and what NumPy calls pareto.",
    relatives={
        "pareto(shape=3, minimum=1) - 1": "lomax(shape=3, scale=1): a Pareto moved to start at 0",
        "exponential / gamma(shape=3)": "lomax(shape=3, scale=1): a wait whose rate is a gamma",
    },
    uses=("insurance claims", "waiting time", "file sizes", "heavy tails"),
    parameters=(TAIL_INDEX, SCALE),
    law=law,
    methods=(inversion(invert, "s((1 − U)^(−1/α) − 1)"),),
    estimator=estimate,
    rare=True,
    calls=lambda n, shape, scale: Calls(
        f"{scale} * rng.pareto({shape}, {n})",
        f"stats.lomax.rvs({shape}, scale={scale}, size={n})",
        f"{scale} * expm1(rexp({n}, rate={shape}))",
    ),
)
