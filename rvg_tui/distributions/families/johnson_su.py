"""The Johnson SU distribution."""

import math
from dataclasses import replace

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.lazy import special, stats
from rvg_tui.distributions.distribution import Calls, Distribution
from rvg_tui.distributions.estimators import Estimates, at_edge, clip_search_result, maximise_likelihood
from rvg_tui.distributions.families.johnson_sb import A, B, estimate_shapes, normal_log_likelihood
from rvg_tui.distributions.parameters.common import LOCATION, SCALE
from rvg_tui.laws.continuous import Continuous
from rvg_tui.laws.scipy_overrides import functions_by_transform
from rvg_tui.methods.method import inversion
from rvg_tui.methods.show import Show

# The scales that are tried, in units of the data's mean distance from their median.
_SCALES = 1e-3, 30


def law(a: float, b: float, location: float, scale: float) -> Continuous:
    functions = functions_by_transform(
        stats.norm,
        to_base=lambda z: a + b * np.arcsinh(z),
        log_slope=lambda z: np.log(b) - np.log(np.hypot(1, z)),
        from_base=lambda y: np.sinh((y - a) / b),
    )
    return Continuous(stats.johnsonsu, a, b, loc=location, scale=scale, functions=functions)


def invert(u: Array, show: Show, a: float, b: float, location: float, scale: float) -> Array:
    z = special.ndtri(u)
    x = location + scale * np.sinh((z - a) / b)
    show("Z = Φ⁻¹(U) = {}", z)
    show("X = {} + {}·sinh((Z − {})/{}) = {}", location, scale, a, b, x)
    return x


def estimate(x: Array) -> Estimates:
    """For a given location and scale the inverse sinh is normal, so only those two are searched."""
    centre = np.median(x)
    unit = np.abs(x - centre).mean()
    t, reach = (x - centre) / unit, _SCALES[1]

    def location_and_scale(at: Array) -> tuple[float, float]:
        return np.clip(at[0], -reach, reach), math.exp(np.clip(at[1], *np.log(_SCALES)))

    def mean_log_likelihood(at: Array) -> float:
        shift, stretch = location_and_scale(at)
        y = np.arcsinh((t - shift) / stretch)
        return normal_log_likelihood(y) - np.log(np.hypot(stretch, t - shift)).mean()

    shift, stretch = location_and_scale(maximise_likelihood(mean_log_likelihood, (0, 0), 0.5))
    y = np.arcsinh((t - shift) / stretch)
    location = centre + unit * shift
    scale = clip_search_result("scale", unit * stretch, *unit * np.array(_SCALES))
    shapes = estimate_shapes(y)
    location = location if abs(shift) < reach else at_edge("location", location)
    return {**shapes, "location": location, "scale": scale}


DISTRIBUTION = Distribution(
    name="johnson-su",
    aliases=("johnsonsu",),
    story="A normal with its tails stretched, one of them perhaps more than the other.",
    formula="a + b·asinh((X − location)/s) is a standard normal",
    support="any x",
    moments="mean location − s√w·sinh(a/b), variance s²(w − 1)(w·cosh(2a/b) + 1)/2, with w = e^(1/b²)",
    conventions="Johnson wrote γ for a and δ for b. The location is the median only when a = 0.",
    relatives={
        "Y = exp((Z - 1)/1.5); (Y - 1/Y)/2": "johnson-su(a=1, b=1.5, location=0, scale=1): a normal's sinh"
    },
    uses=("stock returns", "skewed errors", "heavy tails"),
    parameters=(A, B, replace(LOCATION, meaning="the shift of the x axis", symbols=("loc",)), SCALE),
    law=law,
    methods=(inversion(invert, "a normal by inversion, through sinh"),),
    estimator=estimate,
    rare=True,
    calls=lambda n, a, b, location, scale: Calls(
        f"{location} + {scale} * np.sinh(rng.normal({-a / b}, {1 / b}, {n}))",
        f"stats.johnsonsu.rvs({a}, {b}, loc={location}, scale={scale}, size={n})",
        f"{location} + {scale} * sinh(rnorm({n}, {-a / b}, {1 / b}))",
    ),
)
