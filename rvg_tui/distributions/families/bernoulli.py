"""The Bernoulli distribution."""

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.distributions.distribution import Calls, Distribution
from rvg_tui.distributions.estimators import CannotFit, Estimates
from rvg_tui.distributions.parameters.scalars import Probability
from rvg_tui.laws.discrete import Finite
from rvg_tui.methods.diagrams import InversionDiagram
from rvg_tui.methods.method import Inversion, fixed_width
from rvg_tui.methods.show import Show


def threshold(u: Array, show: Show, p: float) -> Array:
    x = (u[0] <= p).astype(np.int64)
    show("U = {} {} {} → X = {}", u[0], "≤" if x[0] else ">", p, x)
    # Success sits at the low end of U, so it is 1 − U that crosses to the CDF.
    show.diagram(InversionDiagram(1 - u[0, 0], "1 − U"))
    return x


def estimate(x: Array) -> Estimates:
    if x.min() < 0 or x.max() > 1:
        raise CannotFit("needs values of 0 and 1 only")
    return {"p": x.mean()}


DISTRIBUTION = Distribution(
    name="bernoulli",
    aliases=("coin",),
    story="One trial: 1 for a success, 0 for a failure.",
    formula="P(1) = p,  P(0) = 1 − p",
    support="0, 1",
    moments="mean p, variance p(1 − p)",
    pitfalls=(
        "Kolmogorov–Smirnov's p-value assumes a continuous distribution. "
        "Two outcomes need the exact binomial test.",
    ),
    relatives={"U <= 0.3": "bernoulli(p=0.3): whether a uniform is at most p"},
    uses=("coin", "yes or no", "success or failure"),
    parameters=(Probability("p", "Chance p", 0.5, "the chance of a 1", symbols=("prob",)),),
    law=lambda p: Finite(np.array([0, 1]), np.array([1 - p, p])),
    methods=(
        Inversion(
            "1 when U ≤ p", fixed_width(threshold), by_arrays=lambda u, show, p: threshold(u[None], show, p)
        ),
    ),
    estimator=estimate,
    calls=lambda n, p: Calls(
        f"rng.binomial(1, {p}, {n})", f"stats.bernoulli.rvs({p}, size={n})", f"rbinom({n}, 1, {p})"
    ),
)
