"""Integrable endpoint singularities: a fitted power of the distance stands in for f beside a pole.

Doubles beside 1 are 1e-16 apart, and 1/√(1 − x) has 1e-8 of its area in the last such gap, so no
quadrature of its values could do.
"""

import math
from dataclasses import dataclass

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.numerics.meshes import NEAR_UNDERFLOW, GeometricMesh
from rvg_tui.numerics.tails import tail_exponents

# Where the area grows as a lower power of the distance than this, f has a pole.
POLE_POWER = 0.99
# The fit starts so many octaves out from the nearest double, clear of the rounding of x, and spans so many.
_SKIPPED_OCTAVES, _FITTED_OCTAVES = 8, 30
# A fit must give the innermost value that it could use to this relative error.
_FIT_TOLERANCE = 0.01
# How far the true pole is taken to lie from its double, as a fraction of the gap between doubles.
_POSITION_ERROR = 0.05


@dataclass(frozen=True)
class Singularity:
    """Within `width` of the pole at `point`, f is taken as d^(power − 1)·e^(bend·d/width) at a distance d."""

    point: float
    side: int
    width: float
    power: float
    bend: float
    area: float

    @property
    def span(self) -> tuple[float, float]:
        outer = self.point + self.side * self.width
        return min(self.point, outer), max(self.point, outer)

    def area_within(self, x: Array) -> Array:
        """From the pole to x."""
        t = np.abs(x - self.point) / self.width
        return self.area * t**self.power * self._correction(t)

    def invert(self, fraction: Array) -> Array:
        """The x with this fraction of the area between it and the pole."""
        t = (fraction / self._correction(fraction ** (1 / self.power))) ** (1 / self.power)
        return self.point + self.side * self.width * t

    def _correction(self, t: Array) -> Array:
        """The exponential's effect on the area, to first order."""
        slope = self.bend * self.power / (self.power + 1)
        return (1 + slope * t) / (1 + slope)


def area_exponent(f: Array) -> float:
    """From f on a geometric mesh, the power of the distance by which the area grows: 1 where f is flat."""
    f = f[_SKIPPED_OCTAVES - 4 : _SKIPPED_OCTAVES + 4]
    if len(f) < 8 or not f.min() > NEAR_UNDERFLOW:
        return 1
    return 1 - tail_exponents(np.arange(8), np.log2(f / f[3]), (3, 7))[0]


def fit_singularity(mesh: GeometricMesh, f: Array) -> tuple[Singularity | None, float]:
    """The best of the fits to three neighbouring points of the mesh, and the estimated error in its area."""
    fitted = slice(_SKIPPED_OCTAVES, _SKIPPED_OCTAVES + _FITTED_OCTAVES)
    f, d = f[fitted], mesh.distances[fitted]
    if len(f) < 4:
        return None, math.inf
    growth = np.log(2 * f[1:] / f[:-1])
    bend = np.diff(growth)
    power = (growth[:-1] - bend) / math.log(2)
    scale = (f * d)[:-2] * np.exp(-bend)
    area = scale * (1 / power + bend / (power + 1))
    # Each fit is checked against the next one out, and against the innermost value.
    halved = scale * 0.5**power * (1 / power + bend / 2 / (power + 1))
    error = np.abs(area[:-1] - halved[1:]) + (area * bend**2)[:-1]
    error += _POSITION_ERROR * f[:-3] * math.ulp(mesh.origin)
    innermost = scale * (d[0] / d[:-2]) ** power / (f[0] * d[0])
    valid = ((power > 0) & (np.abs(innermost - 1) < _FIT_TOLERANCE))[:-1] & np.isfinite(error)
    if not valid.any():
        return None, math.inf
    best = np.where(valid, error, np.inf).argmin()
    fit = Singularity(mesh.origin, mesh.side, *(float(each[best]) for each in (d, power, bend, area)))
    return fit, float(error[best])
