"""The chi-square distribution."""

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.lazy import special
from rvg_tui.distributions.distribution import Calls, Distribution, above_zero
from rvg_tui.distributions.estimators import Estimates, need_positive, solve_score
from rvg_tui.distributions.families import gamma
from rvg_tui.distributions.parameters.scalars import Positive
from rvg_tui.laws.gamma import LARGE_SHAPE, gamma_law
from rvg_tui.methods.convolution import add_up, convolution
from rvg_tui.methods.marsaglia_tsang import gamma_sampler
from rvg_tui.methods.method import Method, Range, inversion
from rvg_tui.methods.normals import normal_rows, uniforms_for_normals
from rvg_tui.methods.show import SILENT, Show, abridge


def sum_of_squares(u: Array, show: Show, df: float) -> Array:
    z = normal_rows(u, int(df), SILENT)
    if show:
        show("U = {}", abridge(u, ", "))
        show("Box–Muller turns each pair into normals, to be squared: Z = {}", abridge(z, ", "))
    return add_up(z * z, show, "squared normals")


def estimate(x: Array) -> Estimates:
    need_positive(x)
    mean_log = np.log(x / 2).mean()
    return {"df": solve_score(lambda df: mean_log - special.digamma(df / 2), 1e-3, 1e15, "df")}


DISTRIBUTION = Distribution(
    name="chi-square",
    aliases=("chi-squared", "chisquare", "chisq", "chi2"),
    story="The sum of the squares of ν standard normals.",
    formula="f(x) = x^(ν/2 − 1) e^(−x/2) / (2^(ν/2) Γ(ν/2))",
    support="x > 0",
    moments="mean ν, variance 2ν",
    conventions="It is the gamma with shape ν/2 and rate ½, so ν need not be whole.",
    relatives={
        "sum(Z^2, times=4)": "chi-square(df=4): squared normals, added up",
        "-2*ln(U)": "chi-square(df=2): an exponential of mean 2",
    },
    uses=("sample variance", "goodness of fit", "test statistic"),
    parameters=(
        Positive("df", "df ν", 4, "the degrees of freedom", 1e-8, 1e15, symbols=("nu", "ν", "k", "n")),
    ),
    law=lambda df: gamma_law(df / 2, 0.5),
    methods=(
        Method(
            "gamma",
            "a gamma of shape ν/2 and rate ½, by Marsaglia and Tsang",
            lambda df: gamma_sampler(df / 2, 0.5),
        ),
        convolution(
            sum_of_squares,
            "add up ν squared normals",
            "df",
            "a whole df of at most 10,000",
            uniforms_for_normals,
        ),
        inversion(
            lambda u, show, df: gamma.invert(u, show, df / 2, 0.5),
            gamma.INVERSION,
            Range("df of at most 2e6", lambda df: df / 2 <= LARGE_SHAPE),
        ),
    ),
    open_ends=above_zero,
    estimator=estimate,
    calls=lambda n, df: Calls(
        f"rng.chisquare({df}, {n})", f"stats.chi2.rvs({df}, size={n})", f"rchisq({n}, {df})"
    ),
)
