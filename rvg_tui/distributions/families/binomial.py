"""The binomial distribution."""

import math

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.lazy import special, stats
from rvg_tui.distributions.distribution import Calls, Distribution
from rvg_tui.distributions.estimators import CannotFit, Estimates, need_non_negative, solve_score
from rvg_tui.distributions.parameters.common import CHANCE
from rvg_tui.distributions.parameters.scalars import Whole
from rvg_tui.laws.discrete import Counts, degenerate
from rvg_tui.laws.law import Law, Moments
from rvg_tui.methods.convolution import add_up, convolution
from rvg_tui.methods.inversion import (
    TABLE_SUMMARY,
    search_counts,
    show_search,
    table_from_ratios,
    table_sampler,
    table_span,
)
from rvg_tui.methods.method import Inversion, Method, Range
from rvg_tui.methods.samplers import FixedWidth
from rvg_tui.methods.show import Show, abridge
from rvg_tui.methods.transformed_rejection import SMALLEST_MEAN, binomial_hat


def law(trials: int, p: float) -> Law:
    variance = trials * p * (1 - p)
    if not variance:
        return degenerate(round(trials * p))
    sd = math.sqrt(variance)
    moments = Moments(trials * p, sd, (1 - 2 * p) / sd, (1 - 6 * p * (1 - p)) / variance)
    return Counts(stats.binom, trials, p, moments=moments)


def table(trials: int, p: float) -> FixedWidth:
    if p == 1:
        return table_sampler(np.array([trials]), np.ones(1))
    span = table_span(trials * p, trials * p * (1 - p), last=trials)
    return table_from_ratios(span, lambda k: (trials - k) / (k + 1) * (p / (1 - p)))


def search(u: Array, show: Show, trials: Array, p: Array) -> Array:
    def cdf(k: Array) -> Array:
        return np.where(k < trials, special.betaincc(k + 1, trials - k, p), 1)

    mean = trials * p
    return show_search(u, show, cdf, search_counts(u * (1 - show.slack), cdf, mean, mean * (1 - p), trials))


def sum_of_bernoullis(u: Array, show: Show, trials: int, p: Array | float) -> Array:
    if show:
        show("U = {}; each counts 1 when at most {}", abridge(u, ", "), p)
    return add_up((u <= p).astype(np.int64), show, "successes")


def btrs(trials: int, p: float) -> FixedWidth:
    return binomial_hat(trials, min(p, 1 - p)).sampler(counts_failures=p > 0.5)


def estimate(x: Array) -> Estimates:
    need_non_negative(x)
    mean, most = x.mean(), x.max()
    if x.var() >= mean:
        raise CannotFit("the variance is not below the mean, so the best number of trials is infinite")
    values, counts = np.unique(x, return_counts=True)
    proportions = counts / len(x)

    def gain(trials: float) -> float:
        """The change in mean log-likelihood from `trials` to one more, p following.

        Every term is as small as the answer, so that nothing cancels when the trials are many.
        """
        t = (values - mean) / (trials + 1 - mean)
        return _shortfall(trials) - _shortfall(trials - mean) - proportions @ (np.log1p(-t) + t)

    trials = most if gain(most) <= 0 else math.ceil(solve_score(gain, most, 1e4 * most, "trials"))
    return {"trials": int(trials), "p": mean / trials}


def _shortfall(y: float) -> float:
    """1 − y·ln(1 + 1/y)."""
    if y > 1e4:
        return (1 / 2 - (1 / 3 - 1 / (4 * y)) / y) / y
    return 1 - y * math.log1p(1 / y) if y else 1


DISTRIBUTION = Distribution(
    name="binomial",
    aliases=("binom",),
    story="The number of successes in n independent trials.",
    formula="P(x) = C(n, x) p^x (1 − p)^(n − x)",
    support="0, 1, …, n",
    moments="mean np, variance np(1 − p)",
    conventions="n is the number of trials behind each variate; "
    "the sample count is how many variates to draw.",
    relatives={"sum(bernoulli(p=0.5), times=10)": "binomial(trials=10, p=0.5): trials, added up"},
    uses=("coin tosses", "defectives in a batch", "number of successes", "number of heads", "coin flips"),
    parameters=(Whole("trials", "Trials", 10, "the number of trials", symbols=("n",)), CHANCE),
    law=law,
    methods=(
        Inversion(
            TABLE_SUMMARY,
            table,
            Range("a variance of at most 1e7", lambda trials, p: trials * p * (1 - p) <= 1e7),
            by_arrays=search,
        ),
        Method(
            "btrs",
            "Hörmann's transformed rejection, for many trials",
            btrs,
            Range(
                "at least 10 expected successes and 10 failures",
                lambda trials, p: trials * min(p, 1 - p) >= SMALLEST_MEAN,
            ),
        ),
        convolution(sum_of_bernoullis, "add up one Bernoulli for each trial", "trials", "1 to 10,000 trials"),
    ),
    estimator=estimate,
    calls=lambda n, trials, p: Calls(
        f"rng.binomial({trials}, {p}, {n})",
        f"stats.binom.rvs({trials}, {p}, size={n})",
        f"rbinom({n}, {trials}, {p})",
    ),
)
