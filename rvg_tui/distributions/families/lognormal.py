"""The lognormal distribution."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.formats import brief
from rvg_tui.basics.lazy import special, stats
from rvg_tui.distributions.distribution import Calls, Distribution
from rvg_tui.distributions.estimators import Estimates, need_positive
from rvg_tui.distributions.parameters.scalars import Alternative, Positive, ReadValue, Real
from rvg_tui.laws.continuous import Continuous
from rvg_tui.laws.law import Moments
from rvg_tui.methods.method import Method, fixed_width, inversion
from rvg_tui.methods.normals import transform_pair
from rvg_tui.methods.show import Show


def law(meanlog: float, sdlog: float) -> Continuous:
    return Continuous(stats.lognorm, sdlog, scale=math.exp(meanlog), moments=_moments(meanlog, sdlog))


def _moments(meanlog: float, sdlog: float) -> Moments:
    # SciPy's moments lose their digits at a small sdlog, and turn to NaN at a large one.
    with np.errstate(over="ignore"):
        mean, w = np.exp(meanlog + sdlog**2 / 2), np.expm1(sdlog**2)
        sd = np.exp(meanlog + sdlog**2) * np.sqrt(-np.expm1(-(sdlog**2)))
        moments = mean, sd, (w + 3) * np.sqrt(w), w * (16 + w * (15 + w * (6 + w)))
    return Moments(*map(float, moments))


def exp_normal(u: Array, show: Show, meanlog: float, sdlog: float) -> Array:
    return transform_pair(u, show, lambda z: np.exp(meanlog + sdlog * z), "exp({} + {}·Z)", meanlog, sdlog)


def invert(u: Array, show: Show, meanlog: float, sdlog: float) -> Array:
    z = special.ndtri(u)
    x = np.exp(meanlog + sdlog * z)
    show("Z = Φ⁻¹(U) = {} → X = exp({} + {}·Z) = {}", z, meanlog, sdlog, x)
    return x


def estimate(x: Array) -> Estimates:
    need_positive(x)
    logs = np.log(x)
    return {"meanlog": logs.mean(), "sdlog": logs.std()}


_SD = Positive("sd", "SD of X", None, "the standard deviation of X itself")
_MEANLOG = Real("meanlog", "Meanlog μ", 0, "the mean of ln X", -200, 200, symbols=("mu", "μ"))
_SDLOG = Positive("sdlog", "SDlog σ", 0.5, "the standard deviation of ln X", 1e-6, 50, symbols=("sigma", "σ"))


def _with_note(name: str, value: float) -> ReadValue:
    return ReadValue(value, notes=(f"Worked out for ln X: {name} = {brief(value, 7)}.",))


def _meanlog(mean: float, given: dict[str, Any]) -> ReadValue:
    """μ = ln(mean) − σ²/2, where σ² = ln(1 + (sd/mean)²) if the spread is given as an sd too."""
    if "sd" in given:
        return _with_note("meanlog", math.log(mean) - math.log(math.hypot(1, given["sd"] / mean)))
    return _with_note("meanlog", math.log(mean) - given.get("sdlog", _SDLOG.default) ** 2 / 2)


def _sdlog(sd: float, given: dict[str, Any]) -> ReadValue:
    """With r = sd/e^μ, the variance is a quadratic in w = e^(σ²): w(w − 1) = r²."""
    r = sd * math.exp(-given["meanlog"])
    return _with_note("sdlog", math.sqrt(math.log1p(r * (r / (0.5 + math.hypot(0.5, r))))))


_BY_MEAN = Alternative(
    Positive("mean", "Mean of X", None, "the mean of X itself"),
    _meanlog,
    lambda meanlog, values: _moments(meanlog, values["sdlog"]).mean,
    looks_ahead=(_SD, _SDLOG),
    named_only=True,
    takes_arrays=False,
)
_BY_SD = Alternative(
    _SD,
    _sdlog,
    lambda sdlog, values: _moments(values["meanlog"], sdlog).sd,
    named_only=True,
    takes_arrays=False,
)

DISTRIBUTION = Distribution(
    name="lognormal",
    aliases=("log-normal", "lognorm"),
    story="The product of many small, independent factors: its logarithm is normal.",
    formula="ln X is normal with mean μ and sd σ",
    support="x > 0",
    moments="mean e^(μ + σ²/2), variance mean²·(e^(σ²) − 1)",
    conventions="meanlog and sdlog describe ln X, as in NumPy and R; mean and sd describe X itself.",
    relatives={"exp(0.5*Z)": "lognormal(meanlog=0, sdlog=0.5): e to the power of a normal"},
    uses=("income", "prices", "repair time", "service time", "particle size"),
    parameters=(replace(_MEANLOG, alternatives=(_BY_MEAN,)), replace(_SDLOG, alternatives=(_BY_SD,))),
    law=law,
    methods=(
        Method("exp-normal", "e to the power of a Box–Muller normal", fixed_width(exp_normal, 2, yields=2)),
        inversion(invert, "exp(μ + σΦ⁻¹(U))"),
    ),
    estimator=estimate,
    calls=lambda n, meanlog, sdlog: Calls(
        f"rng.lognormal({meanlog}, {sdlog}, {n})",
        f"stats.lognorm.rvs({sdlog}, scale=np.exp({meanlog}), size={n})",
        f"rlnorm({n}, {meanlog}, {sdlog})",
    ),
)
