"""The quadratic distribution."""

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.lazy import stats
from rvg_tui.distributions.distribution import Calls, Distribution
from rvg_tui.distributions.estimators import Estimates, need_positive
from rvg_tui.distributions.parameters.scalars import Positive
from rvg_tui.laws.continuous import Continuous
from rvg_tui.methods.method import Method, inversion
from rvg_tui.methods.rejection import BOX_SUMMARY, box_rejection
from rvg_tui.methods.show import Show


def invert(u: Array, show: Show, high: float) -> Array:
    x = high * np.sqrt(u)
    show("X = {}·√{} = {}", high, u, x)
    return x


def estimate(x: Array) -> Estimates:
    need_positive(x)
    return {"high": x.max()}


DISTRIBUTION = Distribution(
    name="quadratic",
    story="The distance from the centre to a random point in a disc of radius b.",
    formula="F(x) = (x/b)²,  f(x) = 2x/b²",
    support="0 < x < b",
    moments="mean 2b/3, variance b²/18",
    conventions="It is the CDF that is quadratic; the density is a straight line.",
    relatives={"max(U1, U2)": "quadratic(high=1): the larger of two uniforms"},
    uses=("dartboard", "distance in a disc", "ramp"),
    parameters=(Positive("high", "High b", 1, "the upper end", symbols=("b", "max")),),
    law=lambda high: Continuous(stats.powerlaw, 2, scale=high),
    methods=(
        inversion(invert, "b√U"),
        Method("rejection", BOX_SUMMARY, lambda high: box_rejection(lambda t: 2 * t, 0, high, 2)),
    ),
    estimator=estimate,
    calls=lambda n, high: Calls(
        f"{high} * rng.power(2, {n})",
        f"stats.powerlaw.rvs(2, scale={high}, size={n})",
        f"{high} * rbeta({n}, 2, 1)",
    ),
)
