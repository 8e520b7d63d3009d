"""The gamma distribution."""

import math
from dataclasses import replace

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.lazy import special
from rvg_tui.distributions.distribution import Calls, Distribution, above_zero
from rvg_tui.distributions.estimators import Estimates, need_positive, solve_score
from rvg_tui.distributions.parameters.common import PRODUCT_PITFALL, RATE, SCALE_FOR_RATE
from rvg_tui.distributions.parameters.scalars import Positive
from rvg_tui.laws.gamma import LARGE_SHAPE, gamma_law
from rvg_tui.methods.convolution import add_up, convolution
from rvg_tui.methods.marsaglia_tsang import gamma_sampler
from rvg_tui.methods.method import Method, Range, inversion
from rvg_tui.methods.show import Show, abridge

MARSAGLIA_TSANG = "Marsaglia and Tsang's rejection from a cubed normal"
INVERSION = "invert the incomplete gamma function numerically"


def sum_of_exponentials(u: Array, show: Show, rate: float, **_: float) -> Array:
    """Logarithms are added, since a product of a thousand uniforms would underflow."""
    terms = np.log1p(-u) / -rate
    if show:
        show.note_antithetic()
        show("U = {}", abridge(u, ", "))
        show("each term is −ln(1 − U)/{}, the first −ln(1 − {})/{} = {}", rate, u[0], rate, terms[0])
    return add_up(terms, show, "exponentials")


def invert(u: Array, show: Show, shape: float, rate: float) -> Array:
    g = special.gammaincinv(shape, u)
    x = g / rate
    show("the gamma({}) CDF reaches U at {} → X = {}/{} = {}", shape, g, g, rate, x)
    return x


def estimate(x: Array) -> Estimates:
    need_positive(x)
    mean = x.mean()
    gap = -np.log(x / mean).mean()
    shape = solve_score(lambda k: math.log(k) - special.digamma(k) - gap, 1e-4, 1e9, "shape")
    return {"shape": shape, "rate": shape / mean}


def calls(n: int, shape: float, rate: float) -> Calls:
    return Calls(
        f"rng.gamma({shape}, {1 / rate}, {n})",
        f"stats.gamma.rvs({shape}, scale={1 / rate}, size={n})",
        f"rgamma({n}, shape={shape}, rate={rate})",
    )


DISTRIBUTION = Distribution(
    name="gamma",
    story="The wait for the k-th event at rate λ, extended to any k > 0.",
    formula="f(x) = λ^k x^(k−1) e^(−λx) / Γ(k)",
    support="x > 0",
    moments="mean k/λ, variance k/λ²",
    conventions="R's second argument is the rate; NumPy's is the scale, 1/rate.",
    pitfalls=(
        PRODUCT_PITFALL,
        "One stream makes the whole sample. A fresh small seed for every variate once gave gamma variates "
        "a lag-1 correlation of 0.77, while Kolmogorov–Smirnov said p = 1.",
    ),
    relatives={
        "gamma(shape=0.5) + gamma(shape=1.5)": "gamma(shape=2, rate=1): shapes add up",
        "Z^2/2": "gamma(shape=0.5, rate=1): half a squared normal",
    },
    uses=("waiting time", "service time", "rainfall", "insurance claims"),
    parameters=(
        Positive(
            "shape", "Shape k", 2, "the number of events waited for", high=1e15, symbols=("k", "alpha", "α")
        ),
        replace(RATE, alternatives=(SCALE_FOR_RATE,)),
    ),
    disputed=dict.fromkeys(("beta", "β", "b"), "scale, rate or shape"),
    law=gamma_law,
    methods=(
        Method("marsaglia-tsang", MARSAGLIA_TSANG, gamma_sampler),
        convolution(sum_of_exponentials, "add up k exponentials", "shape", "a whole shape of at most 10,000"),
        inversion(
            invert, INVERSION, Range("a shape of at most 1e6", lambda shape, **_: shape <= LARGE_SHAPE)
        ),
    ),
    open_ends=above_zero,
    estimator=estimate,
    calls=calls,
)
