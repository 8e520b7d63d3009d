"""The negative binomial distribution."""

import math
from bisect import bisect_left

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import refusal
from rvg_tui.basics.formats import brief_apart, exact
from rvg_tui.basics.lazy import special, stats
from rvg_tui.distributions.distribution import Calls, Distribution
from rvg_tui.distributions.estimators import CannotFit, Estimates, need_non_negative, solve_score
from rvg_tui.distributions.families import geometric, poisson
from rvg_tui.distributions.parameters.common import COUNTS, COUNTS_PITFALL, SUCCESS_CHANCE
from rvg_tui.distributions.parameters.scalars import Positive
from rvg_tui.laws.discrete import Counts, degenerate
from rvg_tui.laws.law import Law
from rvg_tui.methods.convolution import add_up, convolution
from rvg_tui.methods.inversion import (
    LONGEST_TABLE,
    TABLE_SUMMARY,
    search_counts,
    show_search,
    table_from_ratios,
    table_span,
)
from rvg_tui.methods.marsaglia_tsang import MarsagliaTsang
from rvg_tui.methods.method import Inversion, Method, Range
from rvg_tui.methods.normals import one_normal
from rvg_tui.methods.samplers import FixedWidth
from rvg_tui.methods.show import SILENT, Show, abridge, verdict
from rvg_tui.methods.transformed_rejection import LARGEST_PTRS_AREA, SMALLEST_MEAN, poisson_hat

_LARGEST_MEAN = 1e14


def check(successes: float, p: float, counts: str) -> None:
    if counts == "trials" and successes % 1:
        rule = "a whole number when counts is trials (counts=failures allows fractions)"
        raise refusal("successes", rule, successes)
    if max(successes, 1) / p > _LARGEST_MEAN:
        least = brief_apart(max(successes, 1) / _LARGEST_MEAN, p)
        raise refusal("p", f"at least {least}, to keep successes/p within 1e14", p)


def law(successes: float, p: float, counts: str) -> Law:
    shift = _shift(successes, counts)
    return Counts(stats.nbinom, successes, p, shift=shift) if p < 1 else degenerate(shift)


def table(successes: float, p: float, counts: str) -> FixedWidth:
    shift = _shift(successes, counts)
    return table_from_ratios(_span(successes, p), lambda k: (k + successes) / (k + 1) * (1 - p), shift)


def gamma_poisson(successes: float, p: float, counts: str) -> FixedWidth:
    """A Poisson count whose rate is a gamma.

    The acceptance probability must not depend on its rate, or some rates would be favoured. So every
    Poisson hat gets the same area, and the small rates that are inverted are thinned to match.
    """
    gamma, shift = MarsagliaTsang(successes), _shift(successes, counts)

    def attempt(u: Array, show: Show) -> tuple[Array, Array]:
        gammas = gamma.attempt(one_normal(u[0], u[1], show), u[2:], show)
        rate = np.where(gammas.accepted, gammas.values(), 0) * ((1 - p) / p)
        show = show if gammas.accepted[0] else SILENT
        show("Poisson rate = G·(1 − {})/{} = {}", p, p, rate)
        small = rate < SMALLEST_MEAN
        hat = poisson_hat(np.maximum(rate, SMALLEST_MEAN), LARGEST_PTRS_AREA)
        k, accepted = hat.attempt(u[-2:], SILENT if small[0] else show)
        k[small] = poisson.sequential_search(u[-2, small], rate[small])
        accepted[small] = u[-1, small] * LARGEST_PTRS_AREA <= 1
        if small[0]:
            show("U = {} → the Poisson CDF reaches U at k = {}", u[-2], k)
            show.lead("V = {} {} ", u[-1], "≤" if accepted[0] else ">")
            show("1/{}, every rate's chance → {}", LARGEST_PTRS_AREA, verdict(accepted[0]))
        x = k + shift
        if accepted[0]:
            show("k counts the failures → X = k + {} = {} {}", shift, x, counts)
        return x, accepted & gammas.accepted

    return FixedWidth(attempt, 4 + gamma.width, rejects=True)


def sum_of_geometrics(u: Array, show: Show, successes: float, p: float, counts: str) -> Array:
    if show:
        if p < 1:
            show.note_antithetic()
        listed = abridge(u, ", ")
        show("U = {}; each gives the {} for one success, by the geometric's inversion", listed, counts)
    return add_up(geometric.invert(u, SILENT, p, counts), show, "geometrics")


def search(u: Array, show: Show, successes: Array, p: Array, counts: str) -> Array:
    def cdf(k: Array) -> Array:
        return special.betainc(successes, k + 1, p)

    mean = successes * (1 - p) / p
    failures = search_counts(u * (1 - show.slack), cdf, mean, mean / p)
    return show_search(u, show, cdf, failures, np.int64(successes) if counts == "trials" else 0)


def _shift(successes: float, counts: str) -> int:
    return int(successes) if counts == "trials" else 0


def _span(successes: float, p: float) -> range:
    mean = successes * (1 - p) / p
    return table_span(mean, mean / p, tail=50 / p)


def estimate(x: Array) -> Estimates:
    """Counting failures, as R does, unless trials are likelier by more than AIC charges for a choice."""
    need_non_negative(x)
    if x.min() == 0:
        return _from_failures(x)
    r = _likeliest_successes(x)
    as_trials = {"successes": r, "p": r / x.mean(), "counts": "trials"}
    try:
        as_failures = _from_failures(x)
    except CannotFit:
        return as_trials
    gain = _log_likelihood(x - r, r) - _log_likelihood(x, as_failures["successes"])
    return as_trials if gain > 1 else as_failures


def _log_likelihood(failures: Array, r: float) -> float:
    """At the best p for this r."""
    p = r / (r + failures.mean())
    ways = -np.log(failures + r) - special.betaln(r, failures + 1)
    return float((ways + r * math.log(p) + special.xlog1py(failures, -p)).sum())


def _likeliest_successes(trials: Array) -> int:
    """The likelihood rises with r and then falls, so bisection finds the turn."""

    def past_peak(r: int) -> bool:
        return not _log_likelihood(trials - r - 1, r + 1) > _log_likelihood(trials - r, r)

    return 1 + bisect_left(range(1, int(trials.min())), True, key=past_peak)


def _from_failures(x: Array) -> Estimates:
    mean = x.mean()
    if x.var() <= mean:
        raise CannotFit("the variance is not above the mean, so the best fit is its Poisson limit")
    values, repeats = np.unique(x, return_counts=True)

    def score(r: float) -> float:
        return repeats @ (special.digamma(values + r) - special.digamma(r)) / len(x) - math.log1p(mean / r)

    guess = mean**2 / (x.var() - mean)
    successes = solve_score(score, guess / 1e4, max(100 * guess, 100), "successes")
    return {"successes": successes, "p": successes / (successes + mean), "counts": "failures"}


def calls(n: int, successes: float, p: float, counts: str) -> Calls:
    r = exact(successes)
    more = f" + {r}" if counts == "trials" else ""
    return Calls(
        f"rng.negative_binomial({r}, {p}, {n}){more}",
        f"stats.nbinom.rvs({r}, {p}, size={n}){more}",
        f"rnbinom({n}, size={r}, prob={p}){more}",
    )


class _Successes(Positive):
    def next_value(self, value: float, direction: int) -> float:
        """Whole steps from a whole number, since fractions suit only one of the two conventions."""
        if value % 1:
            return super().next_value(value, direction)
        return min(max(value + direction, 1), self.high)


DISTRIBUTION = Distribution(
    name="negative-binomial",
    aliases=("pascal", "nbinom"),
    story="The number of trials up to the r-th success, or of failures before it.",
    formula="P(x) = C(x − 1, r − 1) p^r (1 − p)^(x − r),  counting trials",
    support="r, r + 1, … (failures: 0, 1, …)",
    moments="mean r/p (failures: r/p − r), variance r(1 − p)/p²",
    conventions="NumPy, SciPy and R all count failures. Counting failures allows a fractional r. "
    "r/p is at most 1e14.",
    pitfalls=(COUNTS_PITFALL,),
    relatives={
        "sum(geometric(p=0.5), times=3)": "negative-binomial(successes=3, p=0.5): a wait for each success"
    },
    uses=("coin tosses until r heads", "waiting time in trials", "overdispersed counts", "demand"),
    parameters=(
        _Successes(
            "successes", "Successes r", 3, "the successes waited for", 1e-6, _LARGEST_MEAN, symbols=("r",)
        ),
        SUCCESS_CHANCE,
        COUNTS,
    ),
    disputed=dict.fromkeys(("n", "k"), "successes, with counts=trials or counts=failures"),
    check=check,
    law=law,
    methods=(
        Inversion(
            TABLE_SUMMARY,
            table,
            Range(
                "a table of at most 100,000 values (about 20·sd + 50/p)",
                lambda successes, p, counts: len(_span(successes, p)) <= LONGEST_TABLE,
            ),
            by_arrays=search,
        ),
        Method("gamma-poisson", "a Poisson count whose rate is a gamma variate", gamma_poisson),
        convolution(
            sum_of_geometrics,
            "add up one geometric for each success",
            "successes",
            "whole successes, at most 10,000",
        ),
    ),
    estimator=estimate,
    calls=calls,
)
