"""The geometric distribution."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from rvg_tui.basics import limits
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.lazy import stats
from rvg_tui.distributions.distribution import Calls, Distribution
from rvg_tui.distributions.estimators import Estimates, need_non_negative
from rvg_tui.distributions.parameters.common import COUNTS, COUNTS_PITFALL, SUCCESS_CHANCE
from rvg_tui.laws.discrete import Counts, degenerate
from rvg_tui.laws.law import Law, Moments
from rvg_tui.methods.diagrams import ConvolutionDiagram
from rvg_tui.methods.method import Method, Range, inversion
from rvg_tui.methods.samplers import Counting
from rvg_tui.methods.show import Show, abridge


def law(p: float, counts: str) -> Law:
    shift = 0 if counts == "trials" else -1
    if p == 1:
        return degenerate(1 + shift)
    q = 1 - p
    moments = Moments((q if shift else 1) / p, math.sqrt(q) / p, (1 + q) / math.sqrt(q), 6 + p * p / q)
    return Counts(stats.geom, p, shift=shift, moments=moments)


def invert(u: Array, show: Show, p: float, counts: str) -> Array:
    log_q = np.log1p(-p) if np.ndim(p) else math.log1p(-p) if p < 1 else -math.inf
    trials = np.maximum(np.ceil(np.log1p(-u) / (log_q * (1 + show.slack))), 1).astype(np.int64)
    x = trials if counts == "trials" else trials - 1
    if np.all(p < 1):
        show.note_antithetic()
        show("X = ⌈ln(1 − {})/ln(1 − {})⌉{} = {}", u, p, "" if counts == "trials" else " − 1", x)
    else:
        show("the first trial always succeeds, so X = {}", x)
    return x


def until_success(uniforms: Iterator[float], show: Show, p: float, counts: str) -> int:
    tried = [next(uniforms)]
    while tried[-1] > p:
        tried.append(next(uniforms))
    x = len(tried) if counts == "trials" else len(tried) - 1
    if show:
        show("U = {}", abridge(np.array(tried), ", "))
        show.lead("trial {} is the first success, with U = {} ≤ {} → ", len(tried), np.float64(tried[-1]), p)
        show("X = {} {}", x, counts)
        show.diagram(ConvolutionDiagram(np.array(tried), "each trial's U, until U ≤ p", p))
    return x


def estimate(x: Array) -> Estimates:
    need_non_negative(x)
    if x.min() == 0:
        return {"p": 1 / (1 + x.mean()), "counts": "failures"}
    return {"p": 1 / x.mean(), "counts": "trials"}


def calls(n: int, p: float, counts: str) -> Calls:
    less, more = ("", " + 1") if counts == "trials" else (" - 1", "")
    return Calls(
        f"rng.geometric({p}, {n}){less}", f"stats.geom.rvs({p}, size={n}){less}", f"rgeom({n}, {p}){more}"
    )


DISTRIBUTION = Distribution(
    name="geometric",
    aliases=("geom",),
    story="The number of trials up to the first success, or of failures before it.",
    formula="P(x) = (1 − p)^(x − 1) p,  counting trials",
    support="1, 2, … (failures: 0, 1, …)",
    moments="mean 1/p (failures: 1/p − 1), variance (1 − p)/p²",
    conventions="NumPy and SciPy count trials; R counts failures.",
    pitfalls=(
        COUNTS_PITFALL + " In those terms the variance is q/(1 − q)².",
        "Kolmogorov–Smirnov's p-value assumes a continuous distribution. Counts need chi-square.",
    ),
    relatives={"ceil(exponential / ln(2))": "geometric(p=0.5): an exponential wait, rounded up"},
    uses=("coin tosses until a head", "waiting time in trials", "first success"),
    parameters=(replace(SUCCESS_CHANCE, default=0.3), COUNTS),
    law=law,
    methods=(
        inversion(invert, "⌈ln(1 − U)/ln(1 − p)⌉"),
        Method(
            "trials",
            "run Bernoulli trials until one succeeds",
            lambda p, counts: Counting(partial(until_success, p=p, counts=counts)),
            Range("p of at least 0.0001", lambda p, counts: p >= 1 / limits.UNIFORMS_PER_VARIATE),
        ),
    ),
    estimator=estimate,
    calls=calls,
)
