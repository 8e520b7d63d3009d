"""What lies past the reach of doubles: the last of the area beside a pole, and the last of a tail."""

import math
from dataclasses import dataclass

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.numerics.meshes import Arm

# Below this, a double is about to lose digits.
FAINTEST = 1e-290
# A pole is read this many octaves out from its nearest double, and then fitted within this many more.
_CLEAR, _FITTED = 8, 30


@dataclass(frozen=True)
class Cap:
    """Within `width` of a pole, f is taken as a power of the distance d times e^(bend·d/width).

    The area up to d then grows about as d^power. Doubles beside 1 are 1e-16 apart, and 1/√(1 − x)
    has 1e-8 of its area in the last such gap, so no sum of its values could do.
    """

    anchor: float
    side: int
    width: float
    power: float
    bend: float
    area: float

    @property
    def span(self) -> tuple[float, float]:
        outer = self.anchor + self.side * self.width
        return min(self.anchor, outer), max(self.anchor, outer)

    def area_within(self, x: Array) -> Array:
        """From the pole to x."""
        t = np.abs(x - self.anchor) / self.width
        return self.area * t**self.power * self._lean(t)

    def holding(self, share: Array) -> Array:
        """The x with this share of the cap's area between it and the pole."""
        t = (share / self._lean(share ** (1 / self.power))) ** (1 / self.power)
        return self.anchor + self.side * self.width * t

    def _lean(self, t: Array) -> Array:
        slope = self.bend * self.power / (self.power + 1)
        return (1 + slope * t) / (1 + slope)


@dataclass(frozen=True)
class Tail:
    """The area beyond `start`, which falls as distance^−power. `drift` is how unsteady that power is."""

    start: float
    area: float
    power: float
    drift: float
    # How far rounding may have moved the power.
    noise: float = 1e-9


def tail_exponents(log_x: Array, log_y: Array, *windows: tuple[int, int]) -> list[float]:
    """The a of y ∝ x^−a over each window, a pair of indices: minus the slope of a secant on log–log axes."""
    return [float((log_y[first] - log_y[last]) / (log_x[last] - log_x[first])) for first, last in windows]


def pole_power(arm: Arm, heights: Array) -> float:
    """The power of the distance by which the area grows beside the anchor: 1 where f is level."""
    if len(heights) < _CLEAR + 4 or not heights[_CLEAR - 4 : _CLEAR + 4].min() > FAINTEST:
        return 1
    return 1 + math.log2(heights[_CLEAR + 3] / heights[_CLEAR - 1]) / 4


def fit_cap(arm: Arm, heights: Array) -> tuple[Cap | None, float]:
    """The cap that fits best, and the error to be feared in its area."""
    f, d = heights[_CLEAR : _CLEAR + _FITTED], arm.distances[_CLEAR : _CLEAR + _FITTED]
    if len(f) < 4:
        return None, math.inf
    growth = np.log(2 * f[1:] / f[:-1])
    bend = np.diff(growth)
    power = (growth[:-1] - bend) / math.log(2)
    level = (f * d)[:-2] * np.exp(-bend)
    area = level * (1 / power + bend / (power + 1))
    # Each fit is checked against the next one out, and against the nearest clear value.
    halved = level * 0.5**power * (1 / power + bend / 2 / (power + 1))
    error = np.abs(area[:-1] - halved[1:]) + (area * bend**2)[:-1] + 0.05 * f[:-3] * math.ulp(arm.anchor)
    nearest = level * (d[0] / d[:-2]) ** power / (f[0] * d[0])
    sound = ((power > 0) & (np.abs(nearest - 1) < 0.01))[:-1] & np.isfinite(error)
    if not sound.any():
        return None, math.inf
    best = np.where(sound, error, np.inf).argmin()
    cap = Cap(arm.anchor, arm.side, *(float(each[best]) for each in (d, power, bend, area)))
    return cap, float(error[best])


def falling_power(areas: Array, octaves: int) -> tuple[float, float]:
    """The power by which areas an octave apart fall at their end, and its change from further in."""
    octaves = max(1, min(octaves, (len(areas) - 1) // 4))
    logs, earlier = np.log2(areas), len(areas) - 1 - min(8 * octaves, len(areas) // 4)
    last, before = ((logs[end - octaves] - logs[end]) / octaves for end in (-1, earlier))
    return float(last), float(abs(last - before))
