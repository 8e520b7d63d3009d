"""The Johnson SB distribution."""

import math
from typing import Any

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.lazy import special, stats
from rvg_tui.distributions.distribution import Calls, Distribution, check_order
from rvg_tui.distributions.estimators import Estimates, at_edge, clip_search_result, maximise_likelihood
from rvg_tui.distributions.parameters.scalars import Positive, Real
from rvg_tui.laws.continuous import Continuous
from rvg_tui.laws.moment_formulas import affine_moments, weighted_moments
from rvg_tui.laws.scipy_overrides import functions_by_transform
from rvg_tui.methods.method import inversion
from rvg_tui.methods.show import Show

# In both of Johnson's families, a + b·Y is standard normal for an increasing Y = g(X).
A = Real("a", "Shape a", 1, "above 0 it moves the mass left", -20, 20, symbols=("gamma", "γ", "alpha1"))
B = Positive(
    "b", "Shape b", 1.5, "the larger, the nearer to a normal", 0.2, 100, symbols=("delta", "δ", "alpha2")
)
# How far beyond the data an end is looked for, as a fraction of their range.
_MARGINS = 1e-6, 20
_NEAR_EDGE = 0.01  # a flat likelihood stops the search this far short of a shape's bound


def law(a: float, b: float, low: float, high: float) -> Continuous:
    functions = functions_by_transform(
        stats.norm,
        to_base=lambda z: a + b * special.logit(np.clip(z, 0, 1)),
        log_slope=lambda z: np.log(b) - np.log(z) - np.log1p(-z),
        from_base=lambda y: special.expit((y - a) / b),
    )
    # Measured from the end that the mass is nearer, where the fractions keep their digits.
    z = np.arange(-35, 35, min(b, 1) / 4)
    fractions = weighted_moments(special.expit((z - abs(a)) / b), np.exp(-z * z / 2))
    near, far = (low, high) if a >= 0 else (high, low)
    moments = affine_moments(fractions, near, far - near)
    placing: dict[str, Any] = {"loc": low, "scale": high - low, "high": high, "moments": moments}
    return Continuous(stats.johnsonsb, a, b, functions=functions, singular_ends=True, **placing)


def invert(u: Array, show: Show, a: float, b: float, low: float, high: float) -> Array:
    z = special.ndtri(u)
    x = np.minimum(low + (high - low) * special.expit((z - a) / b), high)
    show("Z = Φ⁻¹(U) = {}", z)
    show("X = {} + ({} − {})/(1 + exp(({} − Z)/{})) = {}", low, high, low, a, b, x)
    return x


def normal_log_likelihood(y: Array) -> float:
    """The mean for the values of Y at the best shapes, less a constant."""
    a, b = _likeliest_shapes(y)
    return math.log(b) - np.square(a + b * y).mean() / 2


def estimate_shapes(y: Array) -> Estimates:
    a, b = _likeliest_shapes(y)
    return {"a": _check_edge(A, a), "b": _check_edge(B, b)}


def _check_edge(shape: Real, value: float) -> float:
    is_at_edge = any(math.isclose(value, end, rel_tol=_NEAR_EDGE) for end in (shape.low, shape.high))
    return at_edge(shape.name, value) if is_at_edge else value


def _likeliest_shapes(y: Array) -> tuple[float, float]:
    b = np.clip(1 / y.std(), B.low, B.high)
    return np.clip(-b * y.mean(), A.low, A.high), b


def estimate(x: Array) -> Estimates:
    """For given ends the log-odds are normal, so only the margins beyond the data are searched."""
    width = np.ptp(x)
    t = (x - x.min()) / width

    def logs(log_margins: Array) -> tuple[Array, Array]:
        below, above = np.exp(np.clip(log_margins, *np.log(_MARGINS)))
        return np.log(t + below), np.log(1 + above - t)

    def mean_log_likelihood(log_margins: Array) -> float:
        left, right = logs(log_margins)
        return np.logaddexp(left[0], right[0]) + normal_log_likelihood(left - right) - (left + right).mean()

    found = maximise_likelihood(mean_log_likelihood, (-2, -2), 1)
    below = clip_search_result("low", math.exp(found[0]), *_MARGINS)
    above = clip_search_result("high", math.exp(found[1]), *_MARGINS)
    shapes = estimate_shapes(np.subtract(*logs(found)))
    return {**shapes, "low": x.min() - width * below, "high": x.max() + width * above}


DISTRIBUTION = Distribution(
    name="johnson-sb",
    aliases=("johnsonsb",),
    story="A normal squeezed between two ends, which can lean either way or have two peaks.",
    formula="a + b·ln((X − low)/(high − X)) is a standard normal",
    support="low < x < high",
    moments="no closed form; the median is low + (high − low)/(1 + e^(a/b))",
    conventions="Johnson wrote γ for a and δ for b. SciPy takes the lower end and the width.",
    relatives={"1/(1 + exp((1 - Z)/1.5))": "johnson-sb(a=1, b=1.5, low=0, high=1): a normal, squeezed"},
    uses=("task duration", "proportion", "tree diameters", "bounded quantities"),
    parameters=(
        A,
        B,
        Real("low", "Low", 0, "the lower end", symbols=("min",)),
        Real("high", "High", 1, "the upper end", symbols=("max",)),
    ),
    check=lambda a, b, low, high: check_order(low, high),
    law=law,
    methods=(inversion(invert, "a normal by inversion, through the logistic curve"),),
    open_ends=lambda a, b, low, high: (low, high),
    estimator=estimate,
    rare=True,
    calls=lambda n, a, b, low, high: Calls(
        f"{low} + {high - low} / (1 + np.exp(rng.normal({a / b}, {1 / b}, {n})))",
        f"stats.johnsonsb.rvs({a}, {b}, loc={low}, scale={high - low}, size={n})",
        f"{low} + {high - low} * plogis(rnorm({n}, {-a / b}, {1 / b}))",
    ),
)
