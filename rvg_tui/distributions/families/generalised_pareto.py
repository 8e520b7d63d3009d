"""The generalised Pareto distribution."""

import math
from dataclasses import replace

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.lazy import stats
from rvg_tui.distributions.distribution import Calls, Distribution
from rvg_tui.distributions.estimators import Estimates, maximise_tail_shape
from rvg_tui.distributions.parameters.common import LOCATION, SCALE, TAIL_SHAPE
from rvg_tui.laws.continuous import Continuous
from rvg_tui.laws.moment_formulas import affine_moments, power_tail_moments
from rvg_tui.methods.method import inversion
from rvg_tui.methods.show import Show


def law(shape: float, location: float, scale: float) -> Continuous:
    xi = shape
    standard = power_tail_moments(
        1 / xi if xi > 0 else math.inf,
        lambda: 1 / (1 - xi),
        lambda: 1 / (1 - xi) / math.sqrt(1 - 2 * xi),
        lambda: 2 * (1 + xi) * math.sqrt(1 - 2 * xi) / (1 - 3 * xi),
        lambda: 3 * (1 - 2 * xi) * (2 * xi * xi + xi + 3) / (1 - 3 * xi) / (1 - 4 * xi) - 3,
    )
    moments = affine_moments(standard, location, scale)
    return Continuous(
        stats.genpareto, shape, loc=location, scale=scale, moments=moments, singular_ends=shape < -1
    )


def invert(u: Array, show: Show, shape: float, location: float, scale: float) -> Array:
    exponential = -np.log1p(-u)
    show.note_antithetic()
    if shape:
        x = location + scale * (np.expm1(shape * exponential) / shape)
        show("X = {} + {}·((1 − {})^{} − 1)/{} = {}", location, scale, u, -shape, shape, x)
    else:
        x = location + scale * exponential
        show("X = {} − {}·ln(1 − {}) = {}", location, scale, u, x)
    return x


def estimate(x: Array) -> Estimates:
    """Grimshaw (1993): for each θ = ξ/s, ln(1 + θt)/θ is an exponential, where t is the excess."""
    t = x - x.min()

    def profile(stretch: float) -> tuple[float, dict[str, float]]:
        """1 + θt is `stretch` at the largest value."""
        theta = (stretch - 1) / t.max()
        scale = np.log1p(theta * t).mean() / theta if theta else t.mean()
        return -math.log(scale) - theta * scale, {"shape": theta * scale, "location": x.min(), "scale": scale}

    return maximise_tail_shape(profile)


def calls(n: int, shape: float, location: float, scale: float) -> Calls:
    in_numpy, in_r = f"{scale} * rng.exponential(1, {n})", f"{scale} * rexp({n})"
    if shape:
        in_numpy = f"{scale / shape} * np.expm1({shape} * rng.exponential(1, {n}))"
        in_r = f"{scale / shape} * expm1({shape} * rexp({n}))"
    return Calls(
        f"{location} + {in_numpy}",
        f"stats.genpareto.rvs({shape}, loc={location}, scale={scale}, size={n})",
        f"{location} + {in_r}",
    )


DISTRIBUTION = Distribution(
    name="generalised-pareto",
    aliases=("generalized-pareto", "gpd", "genpareto"),
    story="The values that pass a high threshold, whatever the tail that they come from.",
    formula="F(x) = 1 − (1 + ξz)^(−1/ξ),  z = (x − location)/s",
    support="x > location, and below location − s/ξ when ξ < 0",
    moments="mean location + s/(1 − ξ) for ξ < 1, variance s²/((1 − ξ)²(1 − 2ξ)) for ξ < ½",
    conventions="A shape of 0 is the exponential, and −1 the uniform. SciPy's shape has the same sign.",
    relatives={
        "pareto(shape=4, minimum=1)": "generalised-pareto(shape=0.25, location=1, scale=0.25): a power law",
        "min(U1, U2)": "generalised-pareto(shape=-0.5, location=0, scale=0.5): the lesser of two uniforms",
    },
    uses=("peaks over a threshold", "floods", "large losses", "extremes", "heavy tails"),
    parameters=(TAIL_SHAPE, replace(LOCATION, meaning="the threshold, which is the lower end"), SCALE),
    disputed={"k": "shape, which is above 0 for a heavy tail"},
    law=law,
    methods=(inversion(invert, "location + s((1 − U)^(−ξ) − 1)/ξ", takes_arrays=False),),
    estimator=estimate,
    rare=True,
    calls=calls,
)
