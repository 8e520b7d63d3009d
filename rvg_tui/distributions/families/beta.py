"""The beta distribution."""

from functools import partial
from typing import Any

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.lazy import special, stats
from rvg_tui.distributions.distribution import Calls, Distribution
from rvg_tui.distributions.estimators import CannotFit, Estimates, solve_scores
from rvg_tui.distributions.parameters.scalars import Positive
from rvg_tui.laws.continuous import Continuous
from rvg_tui.methods.beta_inverse import BETA_INVERSION, beta_inverse
from rvg_tui.methods.marsaglia_tsang import GammaCandidates, gamma_pair_sampler
from rvg_tui.methods.method import Method, Range, inversion
from rvg_tui.methods.rejection import BOX_SUMMARY, LARGEST_BOX, box_rejection
from rvg_tui.methods.samplers import FixedWidth
from rvg_tui.methods.show import Show

# Doubles below 1 lie 1e-16 apart, which this close to a pole is too coarse for a test.
_NEAR_ONE, _NEGLIGIBLE_MASS = 1e-9, 1e-9


class _Beta(Continuous):
    @property
    def unresolved(self) -> tuple[tuple[float, float], ...]:  # type: ignore[override]
        a, b = self._shapes
        if b < 1 and special.betainc(b, a, 1e-16) > _NEGLIGIBLE_MASS:
            return (*super().unresolved, (1 - _NEAR_ONE / max(a / 1e4, 1), 1))
        return super().unresolved


def gamma_ratio(a: float, b: float) -> FixedWidth:
    def ratio(g1: GammaCandidates, g2: GammaCandidates, show: Show) -> Array:
        # With small shapes both gammas may underflow to 0, but their logarithms do not.
        x = g1.base / (g1.base + g2.base) if min(a, b) >= 1 else _ratio_from_logs(g1.logs() - g2.logs())
        if show and min(g1.values()[0], g2.values()[0]) < 1e-300:
            gap = g2.logs() - g1.logs()
            show("a gamma is too small to hold, so with D for ln G2 − ln G1: D = {}", gap)
            show("X = 1/(1 + exp(D)) = {}", x)
        else:
            show("X = G1/(G1 + G2) = {}", x)
        return x

    return gamma_pair_sampler(a, b, ratio)


def _ratio_from_logs(log_ratio: Array) -> Array:
    """G1/(G1 + G2). The smaller fraction is found first, since 1 + a tiny ratio skips every other double."""
    ratio = np.exp(-np.abs(log_ratio))
    return np.abs((log_ratio > 0) - ratio / (1 + ratio))


def invert(u: Array, show: Show, a: float, b: float) -> Array:
    x = beta_inverse(a, b, u)
    show("the beta({}, {}) CDF reaches U at X = {}", a, b, x)
    return x


def rejection(a: float, b: float) -> FixedWidth:
    return box_rejection(partial(_density, a=a, b=b), 0, 1, _peak(a, b))


def _density(x: Any, a: float, b: float) -> Array:
    return np.exp(special.xlogy(a - 1, x) + special.xlog1py(b - 1, -x) - special.betaln(a, b))


def _peak(a: float, b: float) -> float:
    return float(_density((a - 1) / (a + b - 2), a, b)) if a + b > 2 else 1


def estimate(x: Array) -> Estimates:
    if x.min() <= 0 or x.max() >= 1:
        raise CannotFit("needs values strictly between 0 and 1")
    mean_logs, mean = np.array([np.log(x).mean(), np.log1p(-x).mean()]), x.mean()
    total = mean * (1 - mean) / x.var() - 1

    def scores(logs: Array) -> Any:
        return mean_logs - special.digamma(np.exp(logs)) + special.digamma(np.exp(logs).sum())

    a, b = np.exp(solve_scores(scores, np.log([mean * total, (1 - mean) * total]).tolist()))
    return {"a": a, "b": b}


DISTRIBUTION = Distribution(
    name="beta",
    story="An uncertain proportion, pulled towards 1 by a and towards 0 by b.",
    formula="f(x) = x^(a−1) (1 − x)^(b−1) / B(a, b)",
    support="0 < x < 1",
    moments="mean a/(a + b), variance ab/((a + b)²(a + b + 1))",
    relatives={
        "max(U, times=3)": "beta(a=3, b=1): the largest of three uniforms",
        "G = gamma(shape=2); G/(G + gamma(shape=5))": "beta(a=2, b=5): one gamma over the sum of two",
    },
    uses=("proportion", "probability", "prior", "share"),
    parameters=(
        Positive("a", "Shape a", 2, "the pull towards 1", 1e-8, 1e8, symbols=("alpha", "α", "shape1")),
        Positive("b", "Shape b", 5, "the pull towards 0", 1e-8, 1e8, symbols=("beta", "β", "shape2")),
    ),
    # The quantiles of `stats.beta` go wrong in the tail at a = ½.
    law=lambda a, b: _Beta(stats.beta, a, b, functions={"ppf": partial(beta_inverse, a, b)}),
    methods=(
        Method("gamma-ratio", "G1/(G1 + G2), for gammas of shapes a and b", gamma_ratio),
        inversion(invert, BETA_INVERSION),
        Method(
            "rejection",
            BOX_SUMMARY,
            rejection,
            Range(
                "a and b of at least 1, and a density of at most 1,000",
                lambda a, b: min(a, b) >= 1 and _peak(a, b) <= LARGEST_BOX,
            ),
        ),
    ),
    open_ends=lambda a, b: (0, 1),
    estimator=estimate,
    calls=lambda n, a, b: Calls(
        f"rng.beta({a}, {b}, {n})", f"stats.beta.rvs({a}, {b}, size={n})", f"rbeta({n}, {a}, {b})"
    ),
)
