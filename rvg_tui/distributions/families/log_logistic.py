"""The log-logistic distribution."""

import math
from dataclasses import replace

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.lazy import stats
from rvg_tui.distributions.distribution import Calls, Distribution
from rvg_tui.distributions.estimators import Estimates, clip_estimate, need_positive
from rvg_tui.distributions.families import logistic
from rvg_tui.distributions.parameters.common import HEAVIER_IF_SMALL, SCALE
from rvg_tui.distributions.parameters.scalars import Positive
from rvg_tui.laws.continuous import Continuous
from rvg_tui.laws.moment_formulas import affine_moments, moments_from_logs
from rvg_tui.laws.scipy_overrides import functions_by_transform
from rvg_tui.methods.method import inversion
from rvg_tui.methods.show import Show

# Below a shape of 0.1, a variate could overflow a double.
_SHAPE = Positive("shape", "Shape k", 5, HEAVIER_IF_SMALL, 0.1, 1000, symbols=("k",))


def law(shape: float, scale: float) -> Continuous:
    functions = functions_by_transform(
        stats.logistic,
        to_base=lambda z: shape * np.log(np.maximum(z, 0)),
        log_slope=lambda z: np.log(shape) - np.log(z),
        from_base=lambda y: np.exp(y / shape),
    )

    def log_power(k: int) -> float:
        return math.log(k * math.pi / shape / math.sin(math.pi * min(k, shape - k) / shape))

    moments = affine_moments(moments_from_logs(log_power, index=shape), 0, scale)
    return Continuous(stats.fisk, shape, scale=scale, functions=functions, moments=moments)


def invert(u: Array, show: Show, shape: float, scale: float) -> Array:
    x = scale * np.power(u / (1 - u), 1 / shape)
    show("X = {}·({}/(1 − {}))^(1/{}) = {}", scale, u, u, shape, x)
    return x


def estimate(x: Array) -> Estimates:
    need_positive(x)
    of_logs = logistic.estimate(np.log(x))
    shape = clip_estimate("shape", 1 / of_logs["scale"], _SHAPE.low, _SHAPE.high)
    return {"shape": shape, "scale": math.exp(of_logs["location"])}


DISTRIBUTION = Distribution(
    name="log-logistic",
    aliases=("loglogistic", "fisk"),
    story="A time whose logarithm is logistic: like the lognormal, but with a tail that is a power law.",
    formula="F(x) = 1/(1 + (x/s)^(−k))",
    support="x > 0",
    moments="mean sθ/sin θ for k > 1, variance s²·2θ/sin 2θ − mean² for k > 2, with θ = π/k",
    conventions="The scale is the median. SciPy calls this distribution fisk.",
    relatives={
        "exp(logistic(location=0, scale=0.2))": "log-logistic(shape=5, scale=1): its logarithm is logistic",
        "exponential / exponential": "log-logistic(shape=1, scale=1): one wait over another",
    },
    uses=("task duration", "service time", "survival", "income", "stream flow"),
    parameters=(_SHAPE, replace(SCALE, meaning="the median")),
    disputed=dict.fromkeys(("alpha", "α", "beta", "β"), "shape or scale"),
    law=law,
    methods=(inversion(invert, "s(U/(1 − U))^(1/k)"),),
    estimator=estimate,
    calls=lambda n, shape, scale: Calls(
        f"{scale} * np.exp(rng.logistic(0, 1, {n}) / {shape})",
        f"stats.fisk.rvs({shape}, scale={scale}, size={n})",
        f"{scale} * exp(rlogis({n}) / {shape})",
    ),
)
