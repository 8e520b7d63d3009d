"""The normal distribution."""

import math

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.lazy import special, stats
from rvg_tui.distributions.distribution import Calls, Distribution
from rvg_tui.distributions.parameters.scalars import Alternative, Positive, Real
from rvg_tui.laws.continuous import Continuous
from rvg_tui.methods.diagrams import Outlines, RejectionDiagram
from rvg_tui.methods.method import Method, fixed_width, inversion
from rvg_tui.methods.normals import normal_pair
from rvg_tui.methods.show import SILENT, Show, verdict


def box_muller(u: Array, show: Show, mean: float, sd: float) -> Array:
    cosine, sine = normal_pair(u[0], u[1], show)
    first = _rescale(cosine, "R·cos θ", show, mean, sd, 0)
    second = _rescale(sine, "R·sin θ", show, mean, sd, 1)
    return np.stack([first, second], axis=1)


def box_muller_cos(u: Array, show: Show, mean: float, sd: float) -> Array:
    return _rescale(normal_pair(u[0], u[1], show)[0], "R·cos θ", show, mean, sd)


def box_muller_sin(u: Array, show: Show, mean: float, sd: float) -> Array:
    return _rescale(normal_pair(u[0], u[1], show)[1], "R·sin θ", show, mean, sd)


def polar(u: Array, show: Show, mean: float, sd: float) -> tuple[Array, Array]:
    """Marsaglia and Bray (1964): a point in the unit disc gives the angle without trigonometry.

    1. V1 = 2·U1 − 1 and V2 = 2·U2 − 1, with S = V1² + V2².
    2. Unless 0 < S < 1, start again.
    3. V1·√(−2·ln S/S) and V2·√(−2·ln S/S) are independent standard normals.
    """
    v1, v2 = 2 * u - 1
    s = v1 * v1 + v2 * v2
    accepted = (s < 1) & (s > 0)
    factor = np.sqrt(-2 * np.log(s) / s)
    show("V1 = 2·{} − 1 = {}, V2 = 2·{} − 1 = {}", u[0], v1, u[1], v2)
    where = "in" if accepted[0] else "not in"
    show("S = V1² + V2² = {}, {} the unit disc → {}", s, where, verdict(accepted[0]))
    show.diagram(RejectionDiagram(v1[0], v2[0], accepted[0], _square_and_disc))
    show = show if accepted[0] else SILENT
    first = _rescale(v1 * factor, "V1·√(−2·ln S/S)", show, mean, sd, 0)
    second = _rescale(v2 * factor, "V2·√(−2·ln S/S)", show, mean, sd, 1)
    return np.stack([first, second], axis=1), accepted


def invert(u: Array, show: Show, mean: float, sd: float) -> Array:
    return _rescale(special.ndtri(u), "Φ⁻¹(U)", show, mean, sd)


def _rescale(z: Array, formula: str, show: Show, mean: float, sd: float, only: int | None = None) -> Array:
    x = mean + sd * z
    show("Z = {} = {} → X = {} + {}·{} = {}", formula, z, mean, sd, z, x, only=only)
    return x


def _square_and_disc() -> Outlines:
    angle = np.linspace(0, 2 * math.pi, 121)
    square = np.array([-1, 1, 1, -1, -1]), np.array([-1, -1, 1, 1, -1])
    return Outlines(square, (np.cos(angle), np.sin(angle)), "(V1, V2) and the unit disc")


_VARIANCE = Positive("variance", "Variance σ²", None, "the square of sd", symbols=("var", "sigma2", "σ²"))
_BY_VARIANCE = Alternative(_VARIANCE, lambda variance, _: np.sqrt(variance), lambda sd, _: sd * sd)

DISTRIBUTION = Distribution(
    name="normal",
    aliases=("gaussian", "norm"),
    story="The bell curve: the sum of many small, independent effects.",
    formula="f(x) = e^(−(x − μ)²/(2σ²)) / (σ√(2π))",
    support="any x",
    moments="mean μ, variance σ²",
    conventions="Books write N(μ, σ²) with the variance; NumPy, SciPy and R take the standard deviation.",
    pitfalls=(
        "Box–Muller is exact, not an approximation, and an odd count loses nothing: n variates are n.",
    ),
    relatives={
        "sqrt(-2*ln(U1)) * cos(2*pi*U2)": "normal(mean=0, sd=1): Box–Muller",
        "sum(Z, times=4)": "normal(mean=0, sd=2): variances add up",
    },
    uses=(
        "bell curve",
        "heights",
        "measurement error",
        "test scores",
        "exam scores",
        "exam marks",
        "IQ",
        "z",
        "z-score",
    ),
    parameters=(
        Real("mean", "Mean μ", 0, "the centre", symbols=("mu", "μ", "loc")),
        Positive(
            "sd", "SD σ", 1, "the standard deviation", symbols=("sigma", "σ"), alternatives=(_BY_VARIANCE,)
        ),
    ),
    law=lambda mean, sd: Continuous(stats.norm, loc=mean, scale=sd),
    methods=(
        Method(
            "box-muller",
            "each pair of uniforms gives the cosine variate, then the sine",
            fixed_width(box_muller, 2, yields=2),
        ),
        Method(
            "box-muller-cos", "Box–Muller, keeping only the cosine variate", fixed_width(box_muller_cos, 2)
        ),
        Method("box-muller-sin", "Box–Muller, keeping only the sine variate", fixed_width(box_muller_sin, 2)),
        Method(
            "polar", "Marsaglia's rejection to the unit disc", fixed_width(polar, 2, yields=2, rejects=True)
        ),
        inversion(invert, "μ + σΦ⁻¹(U), computed numerically"),
    ),
    estimator=lambda x: {"mean": x.mean(), "sd": x.std()},
    calls=lambda n, mean, sd: Calls(
        f"rng.normal({mean}, {sd}, {n})",
        f"stats.norm.rvs({mean}, {sd}, size={n})",
        f"rnorm({n}, {mean}, {sd})",
    ),
)
