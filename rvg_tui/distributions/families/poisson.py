"""The Poisson distribution."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.lazy import special, stats
from rvg_tui.basics.limits import LARGEST_COUNT, UNIFORMS_PER_VARIATE
from rvg_tui.distributions.distribution import Calls, Distribution
from rvg_tui.distributions.estimators import Estimates, need_non_negative
from rvg_tui.distributions.parameters.common import RATE_SYMBOLS
from rvg_tui.distributions.parameters.scalars import Alternative, Real
from rvg_tui.laws.discrete import Counts, degenerate
from rvg_tui.laws.gamma import LARGE_SHAPE, cube_root_score
from rvg_tui.laws.law import Law
from rvg_tui.methods.diagrams import ConvolutionDiagram
from rvg_tui.methods.inversion import TABLE_SUMMARY, search_counts, show_search, table_from_ratios, table_span
from rvg_tui.methods.method import Inversion, Method, Range
from rvg_tui.methods.samplers import Counting, FixedWidth
from rvg_tui.methods.show import Show, abridge
from rvg_tui.methods.transformed_rejection import SMALLEST_MEAN, poisson_hat

# A smaller mass adds nothing to the cumulative probability, so the search would never pass U.
_NEGLIGIBLE_MASS = 1e-18


class _LargeRate(Counts):
    def _count_cdf(self, k: Array) -> Array:
        """At most k events by time λ means that event k + 1, a gamma, comes later."""
        return np.where(k > 0, special.ndtr(-cube_root_score(self._shapes[0], np.maximum(k, 1) + 1)), 0)

    def _count_sf(self, k: Array) -> Array:
        return np.where(k > 0, special.ndtr(cube_root_score(self._shapes[0], np.maximum(k, 1) + 1)), 1)


def law(rate: float) -> Law:
    return (_LargeRate if rate > LARGE_SHAPE else Counts)(stats.poisson, rate) if rate else degenerate(0)


def table(rate: float) -> FixedWidth:
    return table_from_ratios(table_span(rate, rate), lambda k: rate / (k + 1))


def sequential_search(u: Array, rate: Array) -> Array:
    """Inversion for rates below 10, one for each uniform."""
    k, mass = np.zeros(len(u), dtype=np.int64), np.exp(-rate)
    cumulative = mass.copy()
    for count in range(1, 60):  # below a rate of 10, less than 1e-26 lies beyond
        beyond = (u > cumulative) & (mass > _NEGLIGIBLE_MASS)
        if not beyond.any():
            break
        k += beyond
        mass *= rate / count
        cumulative += mass
    return k


def search(u: Array, show: Show, rate: Array) -> Array:
    k, small, v = np.empty(len(u), np.int64), rate < SMALLEST_MEAN, u * (1 - show.slack)
    k[small], large = sequential_search(v[small], rate[small]), rate[~small]
    k[~small] = search_counts(v[~small], lambda k: special.pdtr(k, large), large, large)
    return show_search(u, show, lambda k: special.pdtr(k, rate), k)


def product(uniforms: Iterator[float], show: Show, rate: float) -> int:
    """Knuth's method: multiply uniforms until the product is below e^−λ. X is one less than their number."""
    floor, products = math.exp(-rate), [next(uniforms)]
    while products[-1] >= floor:
        products.append(products[-1] * next(uniforms))
    x = len(products) - 1
    if show:
        show("running product of the uniforms: {}", abridge(np.array(products), ", "))
        show("factor {} takes it below e^(−{}) = {} → X = {}", x + 1, rate, np.float64(floor), x)
        show.diagram(ConvolutionDiagram(-np.log(products), "−ln of the product, until past λ", rate))
    return x


def interarrivals(uniforms: Iterator[float], show: Show, rate: float) -> int:
    times = [-math.log1p(-next(uniforms)) / rate]
    while times[-1] <= 1:
        times.append(times[-1] - math.log1p(-next(uniforms)) / rate)
    x = len(times) - 1
    if show:
        show.note_antithetic()
        show("gaps of −ln(1 − U)/{} give arrivals at {}", rate, abridge(np.array(times), ", "))
        show("arrival {} is the first past time 1 → X = {}", x + 1, x)
        show.diagram(ConvolutionDiagram(np.array(times), "arrival times, until past 1", 1))
    return x


def estimate(x: Array) -> Estimates:
    need_non_negative(x)
    return {"rate": x.mean()}


_MEAN = Real("mean", "Mean", None, "the same number as the rate", 0, LARGEST_COUNT, symbols=("mu", "μ"))
_RATE = Real(
    "rate", "Rate λ", 4, "the mean number of events", 0, LARGEST_COUNT, symbols=(*RATE_SYMBOLS, "lam")
)

DISTRIBUTION = Distribution(
    name="poisson",
    story="The number of events in one unit of time, when they come independently at rate λ.",
    formula="P(x) = λ^x e^(−λ) / x!",
    support="0, 1, 2, …",
    moments="mean λ, variance λ",
    pitfalls=("The product of uniforms is compared with e^−λ, not e^λ. That underflows past λ ≈ 745.",),
    relatives={"poisson(rate=1) + poisson(rate=3)": "poisson(rate=4): two streams of events, merged"},
    uses=(
        "arrivals",
        "calls per hour",
        "accidents",
        "rare events",
        "counts",
        "buses per hour",
        "goals",
        "typos",
    ),
    parameters=(
        replace(_RATE, alternatives=(Alternative(_MEAN, lambda mean, _: mean, lambda rate, _: rate),)),
    ),
    law=law,
    methods=(
        Inversion(
            TABLE_SUMMARY, table, Range("a rate of at most 1e7", lambda rate: rate <= 1e7), by_arrays=search
        ),
        Method(
            "ptrs",
            "Hörmann's transformed rejection, for large rates",
            lambda rate: poisson_hat(rate).sampler(),
            Range("a rate of at least 10", lambda rate: rate >= SMALLEST_MEAN),
        ),
        Method(
            "product",
            "multiply uniforms until the product is below e^−λ",
            lambda rate: Counting(partial(product, rate=rate)),
            Range("a rate of at most 700, past which e^−λ underflows", lambda rate: rate <= 700),
        ),
        Method(
            "interarrivals",
            "add exponential gaps until past time 1",
            lambda rate: Counting(partial(interarrivals, rate=rate)),
            Range("a rate above 0 and at most 10,000", lambda rate: 0 < rate <= UNIFORMS_PER_VARIATE),
        ),
    ),
    estimator=estimate,
    calls=lambda n, rate: Calls(
        f"rng.poisson({rate}, {n})", f"stats.poisson.rvs({rate}, size={n})", f"rpois({n}, {rate})"
    ),
)
