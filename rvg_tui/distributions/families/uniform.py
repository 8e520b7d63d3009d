"""The uniform distribution."""

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.lazy import stats
from rvg_tui.distributions.distribution import Calls, Distribution, check_order
from rvg_tui.distributions.parameters.scalars import Real
from rvg_tui.laws.continuous import Continuous
from rvg_tui.methods.method import Method, inversion
from rvg_tui.methods.rejection import BOX_SUMMARY, box_rejection
from rvg_tui.methods.show import Show


def invert(u: Array, show: Show, low: float, high: float) -> Array:
    # U is below 1, so the product rounds below high − low and the sum cannot pass high.
    x = low + (high - low) * u
    show("X = {} + ({} − {})·{} = {}", low, high, low, u, x)
    return x


DISTRIBUTION = Distribution(
    name="uniform",
    aliases=("rectangular",),
    story="Any value between two ends, none likelier than another.",
    formula="f(x) = 1/(b − a)",
    support="a < x < b",
    moments="mean (a + b)/2, variance (b − a)²/12",
    conventions="SciPy takes the lower end and the width, not the two ends.",
    pitfalls=("A congruential generator's uniform is x/m. Dividing by m − 1 would reach 1.",),
    relatives={
        "2 + 3*U": "uniform(low=2, high=5): moved and stretched",
        "exp(-exponential)": "uniform(low=0, high=1): inversion, run backwards",
    },
    uses=("random point", "rounding error", "anything in a range", "wait for a punctual bus"),
    parameters=(
        Real("low", "Low a", 0, "the lower end", symbols=("a", "min")),
        Real("high", "High b", 1, "the upper end", symbols=("b", "max")),
    ),
    check=check_order,
    law=lambda low, high: Continuous(stats.uniform, loc=low, scale=high - low, high=high),
    methods=(
        inversion(invert, "a + (b − a)U"),
        Method("rejection", BOX_SUMMARY, lambda low, high: box_rejection(np.ones_like, low, high, 1)),
    ),
    estimator=lambda x: {"low": x.min(), "high": x.max()},
    calls=lambda n, low, high: Calls(
        f"rng.uniform({low}, {high}, {n})",
        f"stats.uniform.rvs(loc={low}, scale={high - low}, size={n})",
        f"runif({n}, {low}, {high})",
    ),
)
