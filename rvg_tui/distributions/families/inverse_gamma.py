"""The inverse gamma distribution."""

import math
from dataclasses import replace

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.lazy import special, stats
from rvg_tui.distributions.distribution import Calls, Distribution
from rvg_tui.distributions.estimators import Estimates, clip_estimate, need_positive
from rvg_tui.distributions.families import gamma
from rvg_tui.distributions.parameters.common import SCALE, TAIL_INDEX
from rvg_tui.laws.continuous import Continuous
from rvg_tui.laws.moment_formulas import power_tail_moments
from rvg_tui.methods.marsaglia_tsang import one_gamma_sampler
from rvg_tui.methods.method import Method, inversion
from rvg_tui.methods.samplers import FixedWidth
from rvg_tui.methods.show import Show

# Below a shape of 0.2, a variate could overflow a double.
_LEAST = 0.2


def law(shape: float, scale: float) -> Continuous:
    moments = power_tail_moments(
        shape,
        lambda: scale / (shape - 1),
        lambda: scale / (shape - 1) / math.sqrt(shape - 2),
        lambda: 4 * math.sqrt(shape - 2) / (shape - 3),
        lambda: (30 * shape - 66) / (shape - 3) / (shape - 4),
    )
    return Continuous(stats.invgamma, shape, scale=scale, moments=moments)


def reciprocal(shape: float, scale: float) -> FixedWidth:
    def divide(g: Array, show: Show) -> Array:
        x = scale / g
        show("X = {}/G = {}", scale, x)
        return x

    return one_gamma_sampler(shape, divide)


def invert(u: Array, show: Show, shape: float, scale: float) -> Array:
    g = special.gammainccinv(shape, u)
    x = scale / g
    show("the gamma({}) CDF leaves U above G = {} → X = {}/G = {}", shape, g, scale, x)
    return x


def estimate(x: Array) -> Estimates:
    need_positive(x)
    shape = clip_estimate("shape", gamma.estimate(1 / x)["shape"], _LEAST, TAIL_INDEX.high)
    return {"shape": shape, "scale": shape / (1 / x).mean()}


DISTRIBUTION = Distribution(
    name="inverse-gamma",
    aliases=("pearson-5", "pearson-v", "invgamma"),
    story="One over a gamma: a task's time with a sharp rise and a long tail, or an uncertain variance.",
    formula="f(x) = s^α x^(−α−1) e^(−s/x) / Γ(α)",
    support="x > 0",
    moments="mean s/(α − 1) for α > 1, variance mean²/(α − 2) for α > 2",
    conventions="The scale is the rate of the gamma whose reciprocal this is. It is Pearson's type V.",
    relatives={
        "1/gamma(shape=5, rate=2)": "inverse-gamma(shape=5, scale=2): one over a gamma",
        "1/Z^2": "inverse-gamma(shape=0.5, scale=0.5): the Lévy distribution",
    },
    uses=("task duration", "service time", "prior for a variance"),
    parameters=(replace(TAIL_INDEX, default=5, low=_LEAST), replace(SCALE, symbols=("beta", "β"))),
    law=law,
    methods=(
        Method("reciprocal", "the scale over a gamma by Marsaglia and Tsang", reciprocal),
        inversion(invert, gamma.INVERSION),
    ),
    estimator=estimate,
    rare=True,
    calls=lambda n, shape, scale: Calls(
        f"{scale} / rng.standard_gamma({shape}, {n})",
        f"stats.invgamma.rvs({shape}, scale={scale}, size={n})",
        f"{scale} / rgamma({n}, shape={shape})",
    ),
)
