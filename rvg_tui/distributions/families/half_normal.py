"""The half-normal distribution."""

import math

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.lazy import special, stats
from rvg_tui.distributions.distribution import Calls, Distribution
from rvg_tui.distributions.estimators import Estimates, need_non_negative
from rvg_tui.distributions.parameters.scalars import Positive
from rvg_tui.laws.continuous import Continuous, Functions
from rvg_tui.methods.method import Method, fixed_width, inversion
from rvg_tui.methods.normals import transform_pair
from rvg_tui.methods.show import Show


def law(scale: float) -> Continuous:
    functions: Functions = {
        "logsf": lambda z: np.where(
            z < 1, np.log1p(-stats.halfnorm.cdf(z)), special.log_ndtr(-z) + math.log(2)
        ),
        "ppf": lambda q: math.sqrt(2) * special.erfinv(q),
    }
    return Continuous(stats.halfnorm, scale=scale, functions=functions)


def absolute_normal(u: Array, show: Show, scale: float) -> Array:
    return transform_pair(u, show, lambda z: scale * np.abs(z), "{}·|Z|", scale)


def invert(u: Array, show: Show, scale: float) -> Array:
    # The inverse error function takes U itself, whose last digits 1 + U would lose.
    x = scale * math.sqrt(2) * special.erfinv(u)
    show("X = {}·Φ⁻¹((1 + {})/2) = {}", scale, u, x)
    return x


def estimate(x: Array) -> Estimates:
    need_non_negative(x)
    return {"scale": math.sqrt(np.square(x).mean())}


DISTRIBUTION = Distribution(
    name="half-normal",
    aliases=("halfnormal", "halfnorm"),
    story="The size of a normal error, whichever its sign.",
    formula="f(x) = √(2/π) e^(−x²/(2σ²)) / σ",
    support="x > 0",
    moments="mean σ√(2/π), variance σ²(1 − 2/π)",
    conventions="The scale is the standard deviation of the normal before it is folded.",
    relatives={
        "abs(Z)": "half-normal(scale=1): a normal without its sign",
        "truncate(normal, low=0)": "half-normal(scale=1): the upper half of a normal",
    },
    uses=("size of an error", "tolerance", "prior for a standard deviation"),
    parameters=(Positive("scale", "Scale σ", 1, "the sd of the normal", symbols=("sigma", "σ")),),
    law=law,
    methods=(
        Method("fold", "a Box–Muller normal without its sign", fixed_width(absolute_normal, 2, yields=2)),
        inversion(invert, "σΦ⁻¹((1 + U)/2)"),
    ),
    estimator=estimate,
    rare=True,
    calls=lambda n, scale: Calls(
        f"np.abs(rng.normal(0, {scale}, {n}))",
        f"stats.halfnorm.rvs(scale={scale}, size={n})",
        f"abs(rnorm({n}, 0, {scale}))",
    ),
)
