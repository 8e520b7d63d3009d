"""The inverse Gaussian distribution."""

import math

import numpy as np

from rvg_tui.basics import limits
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import refusal
from rvg_tui.basics.formats import brief, exact
from rvg_tui.basics.lazy import special, stats
from rvg_tui.distributions.distribution import Calls, Distribution
from rvg_tui.distributions.estimators import Estimates, need_positive
from rvg_tui.distributions.parameters.scalars import Positive
from rvg_tui.laws.continuous import Continuous
from rvg_tui.laws.law import Law, Moments
from rvg_tui.laws.scipy_overrides import functions_from_log_tails
from rvg_tui.methods.diagrams import CompositionDiagram
from rvg_tui.methods.method import Method, fixed_width
from rvg_tui.methods.normals import one_normal
from rvg_tui.methods.numerical_inversion import invert_density, numerical_inversion
from rvg_tui.methods.samplers import FixedWidth
from rvg_tui.methods.show import Show
from rvg_tui.numerics.roots import bisect_doubles

# Of shape/mean, which alone sets the distribution's form. Beyond these, doubles cannot hold its tails.
_LEAST_RATIO, _MOST_RATIO = 1e-6, 1e12


def check(mean: float, shape: float) -> None:
    if not _LEAST_RATIO <= shape / mean <= _MOST_RATIO:
        raise refusal("shape", f"from 1e-6 to 1e12 times the mean, which is {exact(mean)}", shape)


def _log_density(t: Array, ratio: float) -> Array:
    """Of t = X/mean."""
    logs = (math.log(ratio / (2 * math.pi)) - 3 * np.log(t) - ratio * (t - 1) * (1 - 1 / t)) / 2
    return np.where((t > 0) & (t < math.inf), logs, -np.inf)


def _log_tails(t: Array, ratio: float | Array) -> tuple[Array, Array]:
    """Each tail is two normal tails. Their common factor is taken out, so that neither underflows."""
    t = np.clip(t, 0, np.finfo(float).max)
    unit = np.sqrt(ratio / 2) / np.sqrt(t)
    near, far = unit * np.abs(t - 1), unit * (t + 1)
    first, second = special.erfcx(near), special.erfcx(far)
    # Far out the two cancel, and erfcx(r) is 1/(r√π).
    log_gap = np.where(
        near < 1e3, np.log(first - second), np.log(2 * unit / math.sqrt(math.pi)) - np.log(near) - np.log(far)
    )
    beyond = np.where(t < 1, np.log(first + second), log_gap) - near * near - math.log(2)
    rest = np.log1p(-np.exp(beyond))
    return np.where(t < 1, beyond, rest), np.where(t < 1, rest, beyond)


class _InMeans(Continuous):
    """The functions are of X/mean, where SciPy's standard form is X/shape."""

    def reference_sample(self, size: int, generator: "np.random.Generator") -> Array:
        return super().reference_sample(size, generator) / self._shapes[0]


def law(mean: float, shape: float) -> Law:
    ratio = shape / mean
    functions = {
        **functions_from_log_tails(
            lambda t: _log_tails(t, ratio)[0],
            lambda t: _log_tails(t, ratio)[1],
            lambda s: np.exp(60 * s - 30),
        ),
        "logpdf": lambda t: _log_density(t, ratio),
    }
    moments = Moments(mean, mean / math.sqrt(ratio), 3 / math.sqrt(ratio), 15 / ratio)
    return _InMeans(stats.invgauss, 1 / ratio, scale=mean, functions=functions, moments=moments)


def two_roots(u: Array, show: Show, mean: float, shape: float) -> Array:
    """Michael, Schucany and Haas (1976)'s transformation with multiple roots.

    1. λ(X − μ)²/(μ²X) is the square of a normal, so draw Z and set W = μZ²/(2λ).
    2. The smaller X that gives it is X1 = μ(1 + W − √(W(2 + W))), and the larger is μ²/X1.
    3. Draw U. If U ≤ μ/(μ + X1), return X1; otherwise the larger.

    X1 is worked out as μ/R with R = 1 + W + √(W(2 + W)), in which nothing cancels.
    """
    z = one_normal(u[0], u[1], show)
    w = z * z * (mean / (2 * shape))
    r = 1 + w + np.sqrt(w * (2 + w))
    chance = r / (1 + r)
    smaller = u[2] <= chance
    x = mean * (smaller / r + ~smaller * r)
    if show:
        show("W = {}·Z²/(2·{}) = {}, R = 1 + W + √(W·(2 + W)) = {}", mean, shape, w, r)
        show.lead("U = {} {} R/(1 + R) = {} → ", u[2], "≤" if smaller[0] else ">", chance)
        show("the smaller root, X = {}/R = {}" if smaller[0] else "the larger root, X = {}·R = {}", mean, x)
        roots = [f"smaller root {brief(mean / r[0])}", f"larger root {brief(mean * r[0])}"]
        show.diagram(CompositionDiagram(roots, np.append(chance, 1 - chance), 0 if smaller[0] else 1))
    return x


def solve_cdf(u: Array, mean: Array, shape: Array) -> Array:
    least, log_u = np.full(len(u), limits.SMALLEST_NUMBER), np.log(u)
    return mean * bisect_doubles(lambda t: _log_tails(t, shape / mean)[0] >= log_u, least, 1 / least)


def table(mean: float, shape: float) -> FixedWidth:
    ratio = shape / mean
    mode = mean / (math.hypot(1, 1.5 / ratio) + 1.5 / ratio)
    return invert_density(lambda x: np.exp(_log_density(x / mean, ratio)), 0, math.inf, breakpoints=(mode,))


def estimate(x: Array) -> Estimates:
    need_positive(x)
    mean = x.mean()
    return {"mean": mean, "shape": 1 / (np.square(x / mean - 1) / x).mean()}


DISTRIBUTION = Distribution(
    name="inverse-gaussian",
    aliases=("wald", "invgauss"),
    story="The time that a drifting random walk takes to first reach a level.",
    formula="f(x) = √(λ/(2πx³)) e^(−λ(x − μ)²/(2μ²x))",
    support="x > 0",
    moments="mean μ, variance μ³/λ",
    conventions="NumPy calls the shape scale. SciPy takes μ/λ, with λ as its scale. "
    "The shape is from 1e-6 to 1e12 times the mean.",
    pitfalls=("It is not one over a normal.",),
    relatives={
        "X = inverse-gaussian(mean=1, shape=3); 3*(X - 1)^2/X": "chi-square(df=1): what its sampler undoes",
        "sum(inverse-gaussian(mean=1, shape=3), times=2)": "inverse-gaussian(mean=2, shape=12): two legs",
    },
    uses=("waiting time", "first passage", "reaction time", "repair time"),
    parameters=(
        Positive("mean", "Mean μ", 1, "the mean time", symbols=("mu", "μ")),
        Positive("shape", "Shape λ", 3, "the larger, the nearer to a normal", symbols=("lambda", "λ")),
    ),
    disputed={"scale": "shape, which is what NumPy and SciPy call the scale"},
    check=check,
    law=law,
    methods=(
        Method(
            "michael-schucany-haas",
            "solve for a squared normal, then choose between the two roots",
            fixed_width(two_roots, 3),
        ),
        numerical_inversion(table, solve_cdf),
    ),
    estimator=estimate,
    rare=True,
    calls=lambda n, mean, shape: Calls(
        f"rng.wald({mean}, {shape}, {n})",
        f"stats.invgauss.rvs({mean / shape}, scale={shape}, size={n})",
        f"statmod::rinvgauss({n}, mean={mean}, shape={shape})",
    ),
)
