"""The Student's t distribution."""

import math

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.lazy import special, stats
from rvg_tui.distributions.distribution import Calls, Distribution
from rvg_tui.distributions.estimators import Estimates, solve_score
from rvg_tui.distributions.parameters.scalars import Positive
from rvg_tui.laws.continuous import Continuous
from rvg_tui.laws.law import Moments
from rvg_tui.methods.beta_inverse import BETA_INVERSION, beta_odds
from rvg_tui.methods.marsaglia_tsang import normal_and_gamma_sampler
from rvg_tui.methods.method import Method, inversion
from rvg_tui.methods.samplers import FixedWidth
from rvg_tui.methods.show import Show

# With fewer degrees of freedom, the square of a variate could overflow a double.
_FEWEST = 0.2


def law(df: float) -> Continuous:
    # SciPy calls the mean infinite for df ≤ 1. Both tails diverge, so it is undefined.
    return Continuous(stats.t, df, moments=Moments(*[math.nan] * 4) if df <= 1 else None)


def normal_ratio(df: float) -> FixedWidth:
    def ratio(z: Array, g: Array, show: Show) -> Array:
        x = z / np.sqrt(g * (2 / df))
        show("χ² = 2·G1 → X = Z2/√(χ²/{}) = {}", df, x)
        return x

    return normal_and_gamma_sampler(df / 2, ratio)


def invert(u: Array, show: Show, df: float) -> Array:
    # df/X² is the odds of a beta, which is small when X is in either tail.
    x = np.copysign(np.sqrt(df / beta_odds(df / 2, 0.5, 2 * np.minimum(u, 1 - u))), u - 0.5)
    show("the t({}) CDF reaches U at X = {}", df, x)
    return x


def estimate(x: Array) -> Estimates:
    squares = x * x

    def score(df: float) -> float:
        constant = special.digamma((df + 1) / 2) - special.digamma(df / 2) - 1 / df
        return constant + ((1 + 1 / df) * squares / (df + squares) - np.log1p(squares / df)).mean()

    return {"df": solve_score(score, _FEWEST, 1e4, "df")}


DISTRIBUTION = Distribution(
    name="student-t",
    aliases=("t", "student"),
    story="A normal divided by an estimate of its own spread, which fattens its tails.",
    formula="f(x) ∝ (1 + x²/ν)^(−(ν + 1)/2)",
    support="any x",
    moments="mean 0 for ν > 1, variance ν/(ν − 2) for ν > 2",
    pitfalls=("The variance is df/(df − 2) only for df > 2. With df = 1 it is a Cauchy, and has no mean.",),
    relatives={"Z / sqrt(chi-square(df=5)/5)": "student-t(df=5): a normal over its estimated sd"},
    uses=("small samples", "test statistic", "stock returns", "heavy tails"),
    parameters=(
        Positive("df", "df ν", 5, "the degrees of freedom", _FEWEST, 1e12, symbols=("nu", "ν", "n", "k")),
    ),
    law=law,
    methods=(Method("normal-ratio", "Z/√(χ²/ν)", normal_ratio), inversion(invert, BETA_INVERSION)),
    estimator=estimate,
    calls=lambda n, df: Calls(f"rng.standard_t({df}, {n})", f"stats.t.rvs({df}, size={n})", f"rt({n}, {df})"),
)
