"""The beta-binomial distribution."""

import math
from bisect import bisect_left
from functools import cache

import numpy as np

from rvg_tui.basics import limits
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.formats import brief_apart
from rvg_tui.basics.lazy import special, stats
from rvg_tui.distributions.distribution import Calls, Distribution
from rvg_tui.distributions.estimators import (
    CannotFit,
    Estimates,
    at_edge,
    clip_search_result,
    maximise_likelihood,
    need_non_negative,
)
from rvg_tui.distributions.families import binomial
from rvg_tui.distributions.parameters.scalars import Positive, Whole
from rvg_tui.laws.discrete import TabulatedCounts, degenerate
from rvg_tui.laws.law import Law
from rvg_tui.methods.beta_inverse import beta_inverse
from rvg_tui.methods.inversion import LONGEST_TABLE, TABLE_SUMMARY, table_from_ratios
from rvg_tui.methods.method import Inversion, Method, Range, fixed_width
from rvg_tui.methods.samplers import FixedWidth
from rvg_tui.methods.show import Show

_LEAST, _MOST = 1e-3, 1e6
_MOST_TRIALS = LONGEST_TABLE


def law(trials: int, a: float, b: float) -> Law:
    return TabulatedCounts(stats.betabinom, trials, a, b, span=range(trials + 1)) if trials else degenerate(0)


def table(trials: int, a: float, b: float) -> FixedWidth:
    span = range(trials + 1)
    return table_from_ratios(span, lambda k: (trials - k) / (k + 1) * (k + a) / (trials - k - 1 + b))


def composition(u: Array, show: Show, trials: int, a: float, b: float) -> Array:
    p = beta_inverse(a, b, u[0])
    show("U = {} → the beta({}, {}) CDF reaches U at p = {}", u[0], a, b, p)
    return binomial.sum_of_bernoullis(u[1:], show, trials, p)


def estimate(x: Array) -> Estimates:
    """The likeliest shapes for each number of trials, which is bisected for where the likelihood turns."""
    need_non_negative(x)
    values, repeats = np.unique(x, return_counts=True)
    if values[-1] > _MOST_TRIALS:
        largest = brief_apart(values[-1], _MOST_TRIALS)
        raise CannotFit(f"needs values of at most {_MOST_TRIALS:,}; the largest is {largest}")
    if values[-1] < 2:
        raise CannotFit("values of 0 and 1 cannot tell its two shapes apart")

    @cache
    def profile(trials: int) -> tuple[float, Array]:
        ways = -special.betaln(values + 1, trials - values + 1) - math.log(trials + 1)

        def mean_log_likelihood(logs: Array) -> float:
            a, b = np.exp(np.clip(logs, math.log(_LEAST), math.log(_MOST)))
            terms = ways + special.betaln(values + a, trials - values + b)
            return repeats @ terms / len(x) - special.betaln(a, b)

        logs = maximise_likelihood(mean_log_likelihood, (0, math.log(trials / x.mean() - 1)), 1)
        return mean_log_likelihood(logs), np.exp(logs)

    low, high = int(values[-1]), min(20 * int(values[-1]), _MOST_TRIALS)
    best = low + bisect_left(range(low, high), True, key=lambda n: not profile(n + 1)[0] > profile(n)[0])
    a, b = profile(best)[1].tolist()
    return {
        "trials": best if best < high else int(at_edge("trials", best)),
        "a": clip_search_result("a", a, _LEAST, _MOST),
        "b": clip_search_result("b", b, _LEAST, _MOST),
    }


DISTRIBUTION = Distribution(
    name="beta-binomial",
    aliases=("betabinom", "polya"),
    story="The successes in n trials that share one chance, which is itself a beta.",
    formula="P(x) = C(n, x) B(x + a, n − x + b) / B(a, b)",
    support="0, 1, …, n",
    moments="mean np, variance np(1 − p)(a + b + n)/(a + b + 1), with p = a/(a + b)",
    relatives={
        "dice - 1": "beta-binomial(trials=5, a=1, b=1): with a uniform chance, every count is as likely",
        "P = beta(a=2, b=3); (U1 < P) + (U2 < P)": "beta-binomial(trials=2, a=2, b=3): one shared chance",
    },
    uses=("coin of unknown bias", "overdispersed counts", "urn", "litters", "batches"),
    parameters=(
        Whole("trials", "Trials", 10, "the number of trials", 0, _MOST_TRIALS, symbols=("n",)),
        Positive("a", "Shape a", 2, "the pull towards n", _LEAST, _MOST, symbols=("alpha", "α", "shape1")),
        Positive("b", "Shape b", 3, "the pull towards 0", _LEAST, _MOST, symbols=("beta", "β", "shape2")),
    ),
    law=law,
    methods=(
        Inversion(TABLE_SUMMARY, table),
        Method(
            "composition",
            "draw the chance from the beta, then run the trials",
            fixed_width(composition, lambda trials, a, b: trials + 1),
            Range("1 to 9,999 trials", lambda trials, a, b: 1 <= trials < limits.UNIFORMS_PER_VARIATE),
        ),
    ),
    estimator=estimate,
    rare=True,
    calls=lambda n, trials, a, b: Calls(
        f"rng.binomial({trials}, rng.beta({a}, {b}, {n}))",
        f"stats.betabinom.rvs({trials}, {a}, {b}, size={n})",
        f"rbinom({n}, {trials}, rbeta({n}, {a}, {b}))",
    ),
)
