"""The Weibull distribution."""

import math

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.lazy import stats
from rvg_tui.distributions.distribution import Calls, Distribution, above_zero
from rvg_tui.distributions.estimators import Estimates, need_positive, solve_score
from rvg_tui.distributions.parameters.common import RATE_SYMBOLS
from rvg_tui.distributions.parameters.scalars import Positive, reciprocal
from rvg_tui.laws.continuous import Continuous
from rvg_tui.laws.moment_formulas import affine_moments, moments_from_logs
from rvg_tui.methods.method import inversion
from rvg_tui.methods.show import Show


def law(shape: float, scale: float) -> Continuous:
    # SciPy's moments overflow at small shapes.
    moments = affine_moments(moments_from_logs(lambda k: math.lgamma(1 + k / shape)), 0, scale)
    return Continuous(stats.weibull_min, shape, scale=scale, moments=moments)


def invert(u: Array, show: Show, shape: float, scale: float) -> Array:
    x = scale * np.power(-np.log1p(-u), 1 / shape)
    show.note_antithetic()
    show("X = {}·(−ln(1 − {}))^(1/{}) = {}", scale, u, shape, x)
    return x


def estimate(x: Array) -> Estimates:
    need_positive(x)
    logs = np.log(x) - math.log(x.max())
    mean_log = logs.mean()

    def score(shape: float) -> float:
        powers = np.exp(shape * logs)
        return 1 / shape + mean_log - powers @ logs / powers.sum()

    shape = solve_score(score, 0.01, 1000, "shape")
    return {"shape": shape, "scale": x.max() * np.exp(shape * logs).mean() ** (1 / shape)}


_RATE = reciprocal("rate", "Rate", "1/scale")

DISTRIBUTION = Distribution(
    name="weibull",
    story="A lifetime whose risk of ending falls (k < 1), holds steady (k = 1) or grows (k > 1) with age.",
    formula="F(x) = 1 − e^(−(x/s)^k)",
    support="x > 0",
    moments="mean sΓ(1 + 1/k), variance s²Γ(1 + 2/k) − mean²",
    conventions="The rate is 1/scale, so that F(x) = 1 − e^(−(rate·x)^k).",
    pitfalls=(
        "The inverse has no leading minus sign: X = scale·(−ln(1 − U))^(1/shape).",
        "It is not a special case of the gamma. Only shape 1, the exponential, is both.",
    ),
    relatives={"exponential^(1/1.5)": "weibull(shape=1.5, scale=1): a power of an exponential"},
    uses=("lifetime", "time to failure", "reliability", "wind speed"),
    parameters=(
        Positive("shape", "Shape k", 1.5, "how the risk changes with age", 0.01, 1000, symbols=("k",)),
        Positive("scale", "Scale s", 1, "the age by which 63% have failed", alternatives=(_RATE,)),
    ),
    disputed=dict.fromkeys(("alpha", "α", "beta", "β", "a", "b"), "shape or scale")
    | dict.fromkeys(RATE_SYMBOLS, "scale or rate"),
    law=law,
    methods=(inversion(invert, "s(−ln(1 − U))^(1/k)"),),
    open_ends=above_zero,
    estimator=estimate,
    calls=lambda n, shape, scale: Calls(
        f"{scale} * rng.weibull({shape}, {n})",
        f"stats.weibull_min.rvs({shape}, scale={scale}, size={n})",
        f"rweibull({n}, shape={shape}, scale={scale})",
    ),
)
