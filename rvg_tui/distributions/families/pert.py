"""The PERT distribution."""

import math

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.lazy import optimize, special, stats
from rvg_tui.distributions.distribution import Calls, Distribution
from rvg_tui.distributions.estimators import Estimates, maximise_likelihood
from rvg_tui.distributions.families import triangular
from rvg_tui.laws.continuous import Continuous
from rvg_tui.methods.beta_inverse import BETA_INVERSION, beta_inverse
from rvg_tui.methods.marsaglia_tsang import GammaCandidates, gamma_pair_sampler
from rvg_tui.methods.method import Method, inversion
from rvg_tui.methods.samplers import FixedWidth
from rvg_tui.methods.show import Show


def _shapes(low: float, mode: float, high: float) -> tuple[float, float]:
    peak = (mode - low) / (high - low)
    return 1 + 4 * peak, 5 - 4 * peak


def law(low: float, mode: float, high: float) -> Continuous:
    return Continuous(stats.beta, *_shapes(low, mode, high), loc=low, scale=high - low, high=high)


def _rescale(b: Array, show: Show, low: float, high: float) -> Array:
    x = np.minimum(low + (high - low) * b, high)
    show("X = {} + ({} − {})·B = {}", low, high, low, x)
    return x


def gamma_ratio(low: float, mode: float, high: float) -> FixedWidth:
    def ratio(g1: GammaCandidates, g2: GammaCandidates, show: Show) -> Array:
        b = g1.base / (g1.base + g2.base)
        show("B = G1/(G1 + G2) = {}", b)
        return _rescale(b, show, low, high)

    return gamma_pair_sampler(*_shapes(low, mode, high), ratio)


def invert(u: Array, show: Show, low: float, mode: float, high: float) -> Array:
    shapes = _shapes(low, mode, high)
    b = beta_inverse(*shapes, u)
    show("the beta({}, {}) CDF reaches U at B = {}", *shapes, b)
    return _rescale(b, show, low, high)


def estimate(x: Array) -> Estimates:
    """For given ends the best mode solves one equation, so only the margins beyond the data are searched."""
    width = np.ptp(x)
    t = (x - x.min()) / width

    def best_mode(roots: Array) -> tuple[float, float]:
        """The mean log-likelihood, and the mode's fraction of the way from low to high."""
        below, above = triangular.margins(roots)
        left, right = np.log(t + below).mean(), np.log(1 + above - t).mean()

        def slope(peak: float) -> float:
            return left - right - special.digamma(1 + 4 * peak) + special.digamma(5 - 4 * peak)

        peak = 0 if slope(0) <= 0 else 1 if slope(1) >= 0 else optimize.brentq(slope, 0, 1)
        constant = special.betaln(1 + 4 * peak, 5 - 4 * peak) + 5 * math.log(1 + below + above)
        return 4 * (peak * left + (1 - peak) * right) - constant, peak

    roots = maximise_likelihood(lambda roots: best_mode(roots)[0], (0.3, 0.3), 0.1)
    below, above = width * triangular.margins(roots)
    low, high = x.min() - below, x.max() + above
    return {"low": low, "mode": min(low + (high - low) * best_mode(roots)[1], high), "high": high}


def calls(n: int, low: float, mode: float, high: float) -> Calls:
    a, b = _shapes(low, mode, high)
    return Calls(
        f"{low} + {high - low} * rng.beta({a}, {b}, {n})",
        f"stats.beta.rvs({a}, {b}, loc={low}, scale={high - low}, size={n})",
        f"{low} + {high - low} * rbeta({n}, {a}, {b})",
    )


DISTRIBUTION = Distribution(
    name="pert",
    aliases=("beta-pert",),
    story="A smooth model from three guesses: the least, the likeliest and the most that a task may take.",
    formula="X = a + (b − a)·B,  B is beta(1 + 4t, 5 − 4t),  t = (m − a)/(b − a)",
    support="a < x < b",
    moments="mean (a + 4m + b)/6, variance (mean − a)(b − mean)/7",
    conventions="The mode comes second, where the triangular's comes last. Left out, it is the midpoint.",
    pitfalls=("(b − a)/6 is the planners' rough figure for the standard deviation, and not the true one.",),
    relatives={"2 + 8*beta(a=2, b=4)": "pert(low=2, mode=4, high=10): a beta, moved and stretched"},
    uses=("task duration", "project planning", "expert estimate", "three guesses"),
    parameters=(triangular.LOW, triangular.MODE, triangular.HIGH),
    disputed=triangular.DISTRIBUTION.disputed,
    check=triangular.check,
    law=law,
    methods=(
        Method("gamma-ratio", "a beta as G1/(G1 + G2), stretched from a to b", gamma_ratio),
        inversion(invert, BETA_INVERSION),
    ),
    estimator=estimate,
    rare=True,
    calls=calls,
)
