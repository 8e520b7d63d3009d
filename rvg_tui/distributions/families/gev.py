"""The generalised extreme value distribution."""

import math
from dataclasses import replace

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.lazy import special, stats
from rvg_tui.distributions.distribution import Calls, Distribution
from rvg_tui.distributions.estimators import CannotFit, Estimates, maximise_tail_shape
from rvg_tui.distributions.families import gumbel
from rvg_tui.distributions.parameters.common import LOCATION, SCALE, TAIL_SHAPE
from rvg_tui.laws.continuous import Continuous
from rvg_tui.laws.moment_formulas import affine_moments, moments_from_logs, weighted_moments
from rvg_tui.methods.method import inversion
from rvg_tui.methods.show import Show


def law(shape: float, location: float, scale: float) -> Continuous:
    if abs(shape) < 0.1:  # the gamma functions of the closed form cancel
        y = np.arange(-5, 80, 0.2)
        standard = weighted_moments(special.boxcox(np.exp(y), shape), np.exp(-y - np.exp(-y)))
    else:
        power = moments_from_logs(lambda k: math.lgamma(1 - k * shape), 1 / shape if shape > 0 else math.inf)
        standard = affine_moments(power, -1 / shape, 1 / shape)
    moments = affine_moments(standard, location, scale)
    return Continuous(
        stats.genextreme, -shape, loc=location, scale=scale, moments=moments, singular_ends=abs(shape) > 1
    )


def invert(u: Array, show: Show, shape: float, location: float, scale: float) -> Array:
    if not shape:
        return gumbel.invert(u, show, location, scale)
    x = location + scale * (np.expm1(-shape * np.log(-np.log(u))) / shape)
    show("X = {} + {}·((−ln {})^{} − 1)/{} = {}", location, scale, u, -shape, shape, x)
    return x


def estimate(x: Array) -> Estimates:
    """For the right θ, Y = ln(1 + θt)/θ is a Gumbel, where t is the distance from the median."""
    centre = np.median(x)
    t = x - centre
    if not t.min() < 0 < t.max():
        raise CannotFit("half of the values are tied at an end")

    def profile(stretch: float) -> tuple[float, dict[str, float]]:
        """1 + θt is `stretch` times as large at the largest value as at the smallest."""
        theta = (stretch - 1) / (t.max() - stretch * t.min())
        y = np.log1p(theta * t) / theta if theta else t
        if not np.isfinite(y).all():
            return -math.inf, {"shape": math.nan}
        location, scale = gumbel.estimate(y).values()
        return -math.log(scale) - (y.mean() - location) / scale - theta * y.mean(), {
            "shape": theta * scale,
            "location": centre + special.exprel(theta * location) * location,
            "scale": scale * math.exp(theta * location),
        }

    return maximise_tail_shape(profile)


def calls(n: int, shape: float, location: float, scale: float) -> Calls:
    if not shape:
        return gumbel.calls(n, location, scale)
    return Calls(
        f"{location} + {scale / shape} * np.expm1({shape} * rng.gumbel(0, 1, {n}))",
        f"stats.genextreme.rvs({-shape}, loc={location}, scale={scale}, size={n})",
        f"{location} + {scale / shape} * expm1({-shape} * log(rexp({n})))",
    )


DISTRIBUTION = Distribution(
    name="gev",
    aliases=("generalised-extreme-value", "generalized-extreme-value", "genextreme"),
    story="The generalised extreme value distribution: the largest of many values, whatever their tail.",
    formula="F(x) = exp(−(1 + ξz)^(−1/ξ)),  z = (x − location)/s",
    support="wherever 1 + ξz > 0",
    moments="mean location + s(Γ(1 − ξ) − 1)/ξ for ξ < 1, variance s²(Γ(1 − 2ξ) − Γ(1 − ξ)²)/ξ² for ξ < ½",
    conventions="A positive shape is the heavy tail, Fréchet's, and a shape of 0 is the Gumbel. "
    "SciPy's shape has the opposite sign.",
    relatives={
        "1/exponential": "gev(shape=1, location=1, scale=1): the Fréchet distribution",
        "-weibull(shape=2, scale=1)": "gev(shape=-0.5, location=-1, scale=0.5): a Weibull, mirrored",
    },
    uses=("maximum", "floods", "storms", "extremes", "records"),
    parameters=(TAIL_SHAPE, replace(LOCATION, meaning="the value that 37% lie below"), SCALE),
    disputed={"k": "shape, which is above 0 for a heavy tail"},
    law=law,
    methods=(inversion(invert, "location + s((−ln U)^(−ξ) − 1)/ξ", takes_arrays=False),),
    estimator=estimate,
    rare=True,
    calls=calls,
)
