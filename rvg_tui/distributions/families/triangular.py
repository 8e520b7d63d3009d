"""The triangular distribution."""

import math

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import refusal
from rvg_tui.basics.formats import exact
from rvg_tui.basics.lazy import stats
from rvg_tui.distributions.distribution import Calls, Distribution, check_order
from rvg_tui.distributions.estimators import Estimates, maximise_likelihood
from rvg_tui.distributions.parameters.scalars import Real
from rvg_tui.laws.continuous import Continuous
from rvg_tui.methods.method import Method, inversion
from rvg_tui.methods.rejection import BOX_SUMMARY, box_rejection
from rvg_tui.methods.samplers import FixedWidth
from rvg_tui.methods.show import Show

LOW = Real("low", "Low a", 0, "the lower end", symbols=("a", "min"))
HIGH = Real("high", "High b", 1, "the upper end", symbols=("max",))
MODE = Real(
    "mode",
    "Mode m",
    lambda low, high: (low + high) / 2,
    "the peak; the midpoint when left out",
    symbols=("m",),
)
# As a fraction of the data's range. It keeps the density above 0 at their extremes.
_LEAST_MARGIN = 1e-9


def check(low: float, high: float, mode: float) -> None:
    check_order(low, high)
    if not low <= mode <= high:
        raise refusal("mode", f"between low and high, {exact(low)} and {exact(high)}", mode)


def law(low: float, high: float, mode: float) -> Continuous:
    return Continuous(stats.triang, (mode - low) / (high - low), loc=low, scale=high - low, high=high)


def invert(u: Array, show: Show, low: float, high: float, mode: float) -> Array:
    width = high - low
    peak = (mode - low) / width
    rising = u < peak
    # A product with the mask is several times faster than np.where on an unpredictable one.
    root = np.sqrt(rising * (u * peak) + ~rising * ((1 - u) * (1 - peak)))
    x = np.minimum(low + width * np.abs(~rising - root), high)
    if rising[0]:
        show("U < {}, the rising side: X = {} + √({}·{}·{}) = {}", peak, low, u, width, mode - low, x)
    else:
        fall = high - mode
        show("U ≥ {}, the falling side: X = {} − √((1 − {})·{}·{}) = {}", peak, high, u, width, fall, x)
    return x


def rejection(low: float, high: float, mode: float) -> FixedWidth:
    peak = (mode - low) / (high - low)
    return box_rejection(lambda t: np.interp(t, [0, peak, 1], [0, 2, 0]), low, high, 2)


def margins(roots: Array) -> Array:
    """How far the ends lie beyond the data. They are searched by their square roots, to stay positive."""
    return np.square(roots) + _LEAST_MARGIN


def estimate(x: Array) -> Estimates:
    """For given ends the best mode is one of the data (Oliver 1972), so only the ends are searched."""
    ordered, width = np.sort(x), np.ptp(x)
    t, before = (ordered - ordered[0]) / width, np.arange(1, len(x) + 1)

    def by_mode(roots: Array) -> Array:
        below, above = margins(roots)
        rising, falling = np.log(t + below), np.log(1 + above - t[::-1])
        left, right = np.cumsum(rising) - before * rising, np.cumsum(falling) - before * falling
        return (left + right[::-1]) / len(x) - math.log(1 + below + above)

    roots = maximise_likelihood(lambda roots: by_mode(roots).max(), (len(x) ** -0.25 / 2,) * 2, 0.1)
    below, above = width * margins(roots)
    mode = ordered[by_mode(roots).argmax()]
    # With the mode at an extreme, the likeliest end is that very value.
    low, high = ordered[0] - below * (mode > ordered[0]), ordered[-1] + above * (mode < ordered[-1])
    return {"low": low, "high": high, "mode": mode}


DISTRIBUTION = Distribution(
    name="triangular",
    aliases=("triangle",),
    story="A rough model from three guesses: the least, the most and the likeliest value.",
    formula="f(x) rises from 0 at a to 2/(b − a) at m, and falls to 0 at b",
    support="a < x < b",
    moments="mean (a + b + m)/3, variance (a² + b² + m² − ab − am − bm)/18",
    conventions="The mode may sit at either end. Left out, it is the midpoint.",
    pitfalls=(
        "The third parameter is the mode, not the mean.",
        "The branches are easily swapped: the rising one is U < (mode − low)/(high − low).",
    ),
    relatives={"U1 + U2": "triangular(low=0, high=2, mode=1): two uniforms, added"},
    uses=("task duration", "expert estimate", "three guesses"),
    parameters=(LOW, HIGH, MODE),
    disputed=dict.fromkeys(("b", "c"), "high or mode") | {"mean": "mode, the peak, if that is what is meant"},
    check=check,
    law=law,
    methods=(
        inversion(invert, "a square root on each side of the mode"),
        Method("rejection", BOX_SUMMARY, rejection),
    ),
    estimator=estimate,
    calls=lambda n, low, high, mode: Calls(
        f"rng.triangular({low}, {mode}, {high}, {n})",
        f"stats.triang.rvs({(mode - low) / (high - low)}, loc={low}, scale={high - low}, size={n})",
        f"triangle::rtriangle({n}, a={low}, b={high}, c={mode})",
    ),
)
