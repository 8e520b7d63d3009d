"""The Laplace distribution."""

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.lazy import stats
from rvg_tui.distributions.distribution import Calls, Distribution
from rvg_tui.distributions.estimators import Estimates
from rvg_tui.distributions.parameters.common import LOCATION, SCALE
from rvg_tui.laws.continuous import Continuous, Functions
from rvg_tui.methods.diagrams import CompositionDiagram
from rvg_tui.methods.method import Method, fixed_width, inversion
from rvg_tui.methods.show import Show


def law(location: float, scale: float) -> Continuous:
    functions: Functions = {"logpdf": lambda z: -np.abs(z) - np.log(2)}
    return Continuous(stats.laplace, loc=location, scale=scale, functions=functions)


def invert(u: Array, show: Show, location: float, scale: float) -> Array:
    x = location + scale * np.copysign(np.log(2 * np.minimum(u, 1 - u)), u - 0.5)
    step = "X = {} + {}·ln(2·{}) = {}" if u[0] < 0.5 else "X = {} − {}·ln(2(1 − {})) = {}"
    show(step, location, scale, u, x)
    return x


def composition(u: Array, show: Show, location: float, scale: float) -> Array:
    distance = -scale * np.log1p(-u[1])
    x = location + np.copysign(distance, u[0] - 0.5)
    left = u[0, 0] < 0.5
    show("U1 = {} < ½ → the left half" if left else "U1 = {} ≥ ½ → the right half", u[0])
    show("U2 = {} → distance −{}·ln(1 − U2) = {}", u[1], scale, distance)
    show("X = {} {} {} = {}", location, "−" if left else "+", distance, x)
    show.diagram(CompositionDiagram(("left half", "right half"), np.array([0.5, 0.5]), 0 if left else 1))
    return x


def estimate(x: Array) -> Estimates:
    location = np.median(x)
    return {"location": location, "scale": np.abs(x - location).mean()}


DISTRIBUTION = Distribution(
    name="laplace",
    aliases=("double-exponential",),
    story="An exponential distance to the left or right of a centre, on the toss of a coin.",
    formula="f(x) = e^(−|x − location|/s) / (2s)",
    support="any x",
    moments="mean = location, variance 2s²",
    relatives={"exponential - exponential": "laplace(location=0, scale=1): the gap between two waits"},
    uses=("errors with outliers", "noise for privacy", "difference of waits"),
    parameters=(LOCATION, SCALE),
    law=law,
    methods=(
        inversion(invert, "a logarithm on each side of the centre"),
        Method("composition", "choose a side, then an exponential distance", fixed_width(composition, 2)),
    ),
    estimator=estimate,
    calls=lambda n, location, scale: Calls(
        f"rng.laplace({location}, {scale}, {n})",
        f"stats.laplace.rvs({location}, {scale}, size={n})",
        f"{location} + {scale} * (rexp({n}) - rexp({n}))",
    ),
)
