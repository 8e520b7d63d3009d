"""The beta prime distribution."""

import math
from functools import partial

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.lazy import special, stats
from rvg_tui.distributions.distribution import Calls, Distribution
from rvg_tui.distributions.estimators import (
    Estimates,
    clip_search_result,
    maximise_likelihood,
    maximise_profile,
    need_positive,
)
from rvg_tui.distributions.parameters.common import HEAVIER_IF_SMALL, SCALE
from rvg_tui.distributions.parameters.scalars import Positive
from rvg_tui.laws.continuous import Continuous, Functions
from rvg_tui.laws.moment_formulas import power_tail_moments
from rvg_tui.methods.beta_inverse import BETA_INVERSION, beta_odds
from rvg_tui.methods.marsaglia_tsang import GammaCandidates, gamma_pair_sampler
from rvg_tui.methods.method import Method, inversion
from rvg_tui.methods.samplers import FixedWidth
from rvg_tui.methods.show import Show

# With smaller shapes, the ratio could overflow a double.
_LEAST, _MOST = 0.2, 1e6
_LEAST_SHORTFALL = 1e-12  # keeps the starting shapes finite when the data hardly vary


def law(a: float, b: float, scale: float) -> Continuous:
    """By way of the beta, from whichever of its ends keeps the digits."""

    def tail(z: Array, upper: bool) -> Array:
        odds = np.maximum(z, 0)
        lower_end = special.betaincc if upper else special.betainc
        upper_end = special.betainc if upper else special.betaincc
        values, far = np.array(lower_end(a, b, odds / (1 + odds))), odds > 1
        values[far] = upper_end(b, a, 1 / (1 + odds[far]))
        return values

    functions: Functions = {
        "cdf": partial(tail, upper=False),
        "sf": partial(tail, upper=True),
        "ppf": lambda q: beta_odds(a, b, q),
        "isf": lambda q: 1 / beta_odds(b, a, q),
    }
    spread = a * (a + b - 1)
    moments = power_tail_moments(
        b,
        lambda: scale * a / (b - 1),
        lambda: scale / (b - 1) * math.sqrt(spread / (b - 2)),
        lambda: 2 * (2 * a + b - 1) / (b - 3) * math.sqrt((b - 2) / spread),
        lambda: 6 * (5 * b - 11 + (b - 1) ** 2 * (b - 2) / spread) / (b - 3) / (b - 4),
    )
    return Continuous(stats.betaprime, a, b, scale=scale, functions=functions, moments=moments)


def gamma_ratio(a: float, b: float, scale: float) -> FixedWidth:
    def ratio(g1: GammaCandidates, g2: GammaCandidates, show: Show) -> Array:
        x = scale * (g1.values() / g2.values())
        show("X = {}·G1/G2 = {}", scale, x)
        return x

    return gamma_pair_sampler(a, b, ratio)


def invert(u: Array, show: Show, a: float, b: float, scale: float) -> Array:
    odds = beta_odds(a, b, u)
    x = scale * odds
    show("the beta({}, {}) CDF reaches U at B, whose odds B/(1 − B) are {}", a, b, odds)
    show("X = {}·{} = {}", scale, odds, x)
    return x


def estimate(x: Array) -> Estimates:
    """For each scale s, X/(s + X) is a beta, whose shapes are found as the beta's are."""
    need_positive(x)
    middle = math.exp(np.log(x).mean())

    def shapes(scale: float) -> tuple[float, Array]:
        log_total = np.log1p(x / scale).mean()
        mean_logs = np.array([math.log(middle / scale) - log_total, -log_total])

        def mean_log_likelihood(logs: Array) -> float:
            both = np.exp(np.clip(logs, math.log(_LEAST), math.log(_MOST)))
            return both @ mean_logs - special.betaln(*both)

        # The digamma function is close to ln(a − ½), which gives a start.
        geometric_means = np.exp(mean_logs)
        shortfall = max(1 - geometric_means.sum(), _LEAST_SHORTFALL)
        a, b = np.log(np.minimum(0.5 + geometric_means / (2 * shortfall), _MOST / 2))
        logs = maximise_likelihood(mean_log_likelihood, (a, b), 0.1)
        return mean_log_likelihood(logs), np.exp(logs)

    low, high = middle / 1e4, middle * 1e4
    scale = maximise_profile(lambda scale: shapes(scale)[0], low, high)
    a, b = shapes(scale)[1].tolist()
    return {
        "a": clip_search_result("a", a, _LEAST, _MOST),
        "b": clip_search_result("b", b, _LEAST, _MOST),
        "scale": clip_search_result("scale", scale, low, high),
    }


DISTRIBUTION = Distribution(
    name="beta-prime",
    aliases=("pearson-6", "pearson-vi", "betaprime"),
    story="The odds of an uncertain proportion, or one gamma over another: a flexible time with a long tail.",
    formula="f(x) = z^(a−1) (1 + z)^(−a−b) / (s·B(a, b)),  z = x/s",
    support="x > 0",
    moments="mean sa/(b − 1) for b > 1, variance s²a(a + b − 1)/((b − 1)²(b − 2)) for b > 2",
    conventions="It is Pearson's type VI.",
    relatives={
        "B = beta(a=3, b=5); B/(1 - B)": "beta-prime(a=3, b=5, scale=1): the odds of a beta",
        "gamma(shape=3)/gamma(shape=5)": "beta-prime(a=3, b=5, scale=1): one gamma over another",
    },
    uses=("task duration", "service time", "odds", "insurance claims"),
    parameters=(
        Positive("a", "Shape a", 3, "the rise from 0", _LEAST, _MOST, symbols=("alpha1", "shape1")),
        Positive("b", "Shape b", 5, HEAVIER_IF_SMALL, _LEAST, _MOST, symbols=("alpha2", "shape2")),
        SCALE,
    ),
    disputed=dict.fromkeys(("beta", "β"), "b or scale"),
    law=law,
    methods=(
        Method("gamma-ratio", "s·G1/G2, for gammas of shapes a and b", gamma_ratio),
        inversion(invert, BETA_INVERSION),
    ),
    estimator=estimate,
    rare=True,
    calls=lambda n, a, b, scale: Calls(
        f"{scale} * rng.standard_gamma({a}, {n}) / rng.standard_gamma({b}, {n})",
        f"stats.betaprime.rvs({a}, {b}, scale={scale}, size={n})",
        f"{scale} * rgamma({n}, {a}) / rgamma({n}, {b})",
    ),
)
