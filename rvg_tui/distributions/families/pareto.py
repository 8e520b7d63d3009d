"""The Pareto distribution."""

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.lazy import stats
from rvg_tui.distributions.distribution import Calls, Distribution
from rvg_tui.distributions.estimators import Estimates, need_positive
from rvg_tui.distributions.parameters.common import TAIL_INDEX
from rvg_tui.distributions.parameters.scalars import Positive
from rvg_tui.laws.continuous import Continuous
from rvg_tui.methods.method import inversion
from rvg_tui.methods.show import Show


def law(shape: float, minimum: float) -> Continuous:
    def log_pdf(z: Array) -> Array:
        return np.where(z >= 1, np.log(shape) - (shape + 1) * np.log(z), -np.inf)

    return Continuous(stats.pareto, shape, scale=minimum, functions={"logpdf": log_pdf})


def invert(u: Array, show: Show, shape: float, minimum: float) -> Array:
    x = minimum * np.exp(np.log1p(-u) / -shape)
    show.note_antithetic()
    show("X = {}/(1 − {})^(1/{}) = {}", minimum, u, shape, x)
    return x


def estimate(x: Array) -> Estimates:
    need_positive(x)
    return {"shape": 1 / np.log(x / x.min()).mean(), "minimum": x.min()}


DISTRIBUTION = Distribution(
    name="pareto",
    story="A power law, as for incomes and file sizes: a few values dwarf all the rest.",
    formula="F(x) = 1 − (m/x)^α",
    support="x > m",
    moments="mean αm/(α − 1) for α > 1, variance αm²/((α − 1)²(α − 2)) for α > 2",
    conventions="This is type I, which starts at the minimum. NumPy's is type II, which starts at 0.",
    relatives={
        "U^(-1/3)": "pareto(shape=3, minimum=1): a power of a uniform",
        "exp(exponential(rate=3))": "pareto(shape=3, minimum=1): its logarithm is exponential",
    },
    uses=("income", "wealth", "file sizes", "power law", "heavy tails"),
    parameters=(
        TAIL_INDEX,
        Positive("minimum", "Minimum m", 1, "the smallest value", symbols=("min", "xm", "scale")),
    ),
    disputed=dict.fromkeys(("k", "a", "b"), "shape or minimum"),
    law=law,
    methods=(inversion(invert, "m/(1 − U)^(1/α)"),),
    estimator=estimate,
    calls=lambda n, shape, minimum: Calls(
        f"{minimum} * (1 + rng.pareto({shape}, {n}))",
        f"stats.pareto.rvs({shape}, scale={minimum}, size={n})",
        f"{minimum} * exp(rexp({n}, rate={shape}))",
    ),
)
