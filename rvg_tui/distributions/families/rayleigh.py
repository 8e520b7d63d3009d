"""The Rayleigh distribution."""

import math

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.lazy import stats
from rvg_tui.distributions.distribution import Calls, Distribution
from rvg_tui.distributions.estimators import Estimates, need_positive
from rvg_tui.distributions.parameters.scalars import Positive
from rvg_tui.laws.continuous import Continuous
from rvg_tui.methods.method import inversion
from rvg_tui.methods.show import Show


def invert(u: Array, show: Show, scale: float) -> Array:
    x = scale * np.sqrt(-2 * np.log1p(-u))
    show.note_antithetic()
    show("X = {}·√(−2·ln(1 − {})) = {}", scale, u, x)
    return x


def estimate(x: Array) -> Estimates:
    need_positive(x)
    return {"scale": math.sqrt(np.square(x).mean() / 2)}


DISTRIBUTION = Distribution(
    name="rayleigh",
    story="The distance from the bullseye, when both coordinates have normal errors of sd σ.",
    formula="F(x) = 1 − e^(−x²/(2σ²))",
    support="x > 0",
    moments="mean σ√(π/2), variance (2 − π/2)σ²",
    conventions="With scale 1 it is the radius in Box–Muller.",
    relatives={"sqrt(Z1^2 + Z2^2)": "rayleigh(scale=1): the distance that two normal errors make"},
    uses=("miss distance", "wave height", "wind speed", "signal strength"),
    parameters=(Positive("scale", "Scale σ", 1, "the peak", symbols=("sigma", "σ")),),
    law=lambda scale: Continuous(stats.rayleigh, scale=scale),
    methods=(inversion(invert, "σ√(−2·ln(1 − U))"),),
    estimator=estimate,
    calls=lambda n, scale: Calls(
        f"rng.rayleigh({scale}, {n})",
        f"stats.rayleigh.rvs(scale={scale}, size={n})",
        f"{scale} * sqrt(2 * rexp({n}))",
    ),
)
