"""The F distribution."""

import math
from functools import partial

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.lazy import special
from rvg_tui.distributions.distribution import Calls, Distribution
from rvg_tui.distributions.estimators import Estimates, clip_search_result, maximise_likelihood, need_positive
from rvg_tui.distributions.families import beta_prime
from rvg_tui.distributions.parameters.scalars import Positive
from rvg_tui.methods.beta_inverse import BETA_INVERSION, beta_odds
from rvg_tui.methods.marsaglia_tsang import GammaCandidates, gamma_pair_sampler
from rvg_tui.methods.method import Method, inversion
from rvg_tui.methods.samplers import FixedWidth
from rvg_tui.methods.show import Show

# With fewer degrees of freedom, the ratio could overflow a double.
_FEWEST = 0.2
_df = partial(Positive, low=_FEWEST, high=1e8)


def chi_square_ratio(df1: float, df2: float) -> FixedWidth:
    def ratio(g1: GammaCandidates, g2: GammaCandidates, show: Show) -> Array:
        x = g1.values() / g2.values() * (df2 / df1)
        show("each χ² is twice its gamma → X = (2·G1/{})/(2·G2/{}) = {}", df1, df2, x)
        return x

    return gamma_pair_sampler(df1 / 2, df2 / 2, ratio)


def invert(u: Array, show: Show, df1: float, df2: float) -> Array:
    odds = beta_odds(df1 / 2, df2 / 2, u)
    x = odds * (df2 / df1)
    show("the beta({}, {}) CDF reaches U at B, whose odds B/(1 − B) are {}", df1 / 2, df2 / 2, odds)
    show("X = {}·{}/{} = {}", odds, df2, df1, x)
    return x


def estimate(x: Array) -> Estimates:
    need_positive(x)
    mean_log, bounds = np.log(x).mean(), np.log([_FEWEST, 1e6])

    def mean_log_likelihood(logs: Array) -> float:
        a, b = np.exp(np.clip(logs, *bounds)) / 2
        return a * (math.log(a / b) + mean_log) - (a + b) * np.log1p(a / b * x).mean() - special.betaln(a, b)

    logs = maximise_likelihood(mean_log_likelihood, (1.5, 2), 0.5)
    found = zip(("df1", "df2"), np.exp(logs).tolist(), strict=True)
    return {name: clip_search_result(name, df, _FEWEST, 1e6) for name, df in found}


DISTRIBUTION = Distribution(
    name="f",
    aliases=("fisher", "snedecor"),
    story="The ratio of two independent estimates of one variance.",
    formula="X = (χ²(m)/m) / (χ²(n)/n),  m = df1, n = df2",
    support="x > 0",
    moments="mean n/(n − 2) for n > 2, variance 2n²(m + n − 2)/(m(n − 2)²(n − 4)) for n > 4",
    relatives={
        "(chi-square(df=5)/5) / (chi-square(df=10)/10)": "f(df1=5, df2=10): one variance over another",
        "student-t(df=10)^2": "f(df1=1, df2=10): a squared t",
    },
    uses=("analysis of variance", "ANOVA", "test statistic"),
    parameters=(
        _df("df1", "Top df1", 5, "the numerator's degrees of freedom", symbols=("dfn", "d1", "nu1")),
        _df("df2", "Bottom df2", 10, "the denominator's degrees of freedom", symbols=("dfd", "d2", "nu2")),
    ),
    law=lambda df1, df2: beta_prime.law(df1 / 2, df2 / 2, df2 / df1),
    methods=(
        Method("chi-square-ratio", "one chi-square over another, each divided by its df", chi_square_ratio),
        inversion(invert, BETA_INVERSION),
    ),
    estimator=estimate,
    calls=lambda n, df1, df2: Calls(
        f"rng.f({df1}, {df2}, {n})", f"stats.f.rvs({df1}, {df2}, size={n})", f"rf({n}, {df1}, {df2})"
    ),
)
