"""Power-law tails, which carry an integral past the range of doubles, and the estimate of their exponent."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from rvg_tui.basics.arrays import Array

# The rounding error in an exponent that is estimated from values with all their digits.
EXPONENT_ROUNDING = 1e-9
# The octaves over which such an exponent is taken, and the fewest that a mesh must have for a tail.
EXPONENT_OCTAVES, FEWEST_OCTAVES = 32, 8
_DIFFERENCE_STEP = 1e-6  # relative, for the slope of ln f: above rounding, and below its curvature
_LAGUERRE_NODES = 12


@dataclass(frozen=True)
class Tail:
    """The area beyond `start`, which falls as distance^−power.

    `drift` is how far the power differs further in, and `noise` how far rounding may have moved it.
    Moments measure the distance from `origin`, or else from the median.
    """

    start: float
    area: float
    power: float
    drift: float
    noise: float = EXPONENT_ROUNDING
    origin: float | None = None

    def beyond(self, x: Array) -> Array:
        return self.area * (x / self.start) ** -self.power

    def density(self, x: Array) -> Array:
        return self.area * self.power * (x / self.start) ** -self.power / np.abs(x)


def tail_exponents(log_x: Array, log_y: Array, *windows: tuple[int, int]) -> list[float]:
    """The a of y ∝ x^−a over each window, a pair of indices: minus the slope of a secant on log–log axes."""
    return [float((log_y[first] - log_y[last]) / (log_x[last] - log_x[first])) for first, last in windows]


def exponent_and_drift(areas: Array, octaves: int) -> tuple[float, float]:
    """For areas on a geometric mesh: the exponent over the last `octaves`, and its change from further in."""
    last = len(areas) - 1
    octaves = max(1, min(octaves, last // 4))
    windows = ((end - octaves, end) for end in (last, last - min(8 * octaves, len(areas) // 4)))
    outer, inner = tail_exponents(np.arange(len(areas)), np.log2(areas), *windows)
    return outer, abs(outer - inner)


def log_far_tail(log_density: Callable[[Array], Array], x: Array, origin: float, way: int) -> Array:
    """ln of the area from x away from the origin (`way` is 1), or from x to the origin (−1).

    So far out that the area underflows, light and power-law tails alike fall almost exponentially in t, the
    logarithm of the distance. That suits Gauss–Laguerre quadrature.
    """
    nodes, weights = np.polynomial.laguerre.laggauss(_LAGUERRE_NODES)

    def height(t: Array) -> Array:
        at = x + (x - origin) * np.expm1(way * t)
        return log_density(at.ravel()).reshape(at.shape) + way * t

    with np.errstate(all="ignore"):
        here = height(np.zeros(1))
        decay_length = _DIFFERENCE_STEP / (here - height(np.array([_DIFFERENCE_STEP])))
        area = weights @ np.exp(height(np.outer(nodes, decay_length)) - here + nodes[:, None])
        return here + np.log(np.abs(x - origin)) + np.log(decay_length * area)
