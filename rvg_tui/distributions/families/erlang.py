"""The Erlang distribution."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.distributions.distribution import Distribution
from rvg_tui.distributions.estimators import Estimates
from rvg_tui.distributions.families import gamma
from rvg_tui.distributions.parameters.common import PRODUCT_PITFALL, RATE, SCALE_FOR_RATE
from rvg_tui.distributions.parameters.scalars import Alternative, Positive, Whole
from rvg_tui.laws.gamma import LARGE_SHAPE, gamma_law
from rvg_tui.methods.convolution import convolution
from rvg_tui.methods.marsaglia_tsang import gamma_sampler
from rvg_tui.methods.method import Method, Range, inversion


def estimate(x: Array) -> Estimates:
    """The likelihood has one peak in the shape, so the best whole shape is beside the gamma's."""
    shape, mean, mean_log = gamma.estimate(x)["shape"], x.mean(), np.log(x).mean()
    neighbours = max(1, math.floor(shape)), math.ceil(shape)
    stages = max(neighbours, key=lambda k: k * (math.log(k / mean) + mean_log - 1) - math.lgamma(k))
    return {"stages": stages, "rate": stages / mean}


def _per_stage(value: float, earlier: dict[str, Any]) -> float:
    return earlier["stages"] / value


_MEAN = Alternative(Positive("mean", "Mean of sum", None, "stages/rate"), _per_stage, _per_stage)
_CONVOLUTION = convolution(
    gamma.sum_of_exponentials, "add up one exponential for each stage", "stages", "at most 10,000 stages"
)

DISTRIBUTION = Distribution(
    name="erlang",
    story="The time to pass through k exponential stages, one after another.",
    formula="f(x) = λ^k x^(k−1) e^(−λx) / (k − 1)!",
    support="x > 0",
    moments="mean k/λ, variance k/λ²",
    conventions="The rate and the scale are those of one stage; the mean is that of the whole sum.",
    pitfalls=(PRODUCT_PITFALL,),
    relatives={"sum(exponential(rate=1), times=3)": "erlang(stages=3, rate=1): three stages"},
    uses=("waiting time", "service time in stages", "queue"),
    parameters=(
        Whole("stages", "Stages k", 3, "the number of stages", low=1, symbols=("k", "n", "shape")),
        replace(RATE, meaning="the rate of one stage", alternatives=(SCALE_FOR_RATE, _MEAN)),
    ),
    disputed=dict.fromkeys(("mu", "μ", "beta", "β"), "rate, scale (of one stage) or mean (of the sum)"),
    law=lambda stages, rate: gamma_law(stages, rate),
    methods=(
        replace(_CONVOLUTION, preferred=Range("at most 10 stages", lambda stages, rate: stages <= 10)),
        Method("marsaglia-tsang", gamma.MARSAGLIA_TSANG, lambda stages, rate: gamma_sampler(stages, rate)),
        inversion(
            lambda u, show, stages, rate: gamma.invert(u, show, stages, rate),
            gamma.INVERSION,
            Range("at most 1e6 stages", lambda stages, rate: stages <= LARGE_SHAPE),
        ),
    ),
    estimator=estimate,
    calls=lambda n, stages, rate: gamma.calls(n, stages, rate),
)
