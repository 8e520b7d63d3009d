"""A CDF as a polynomial on each of many panels, by adaptive piecewise Chebyshev interpolation.

It checks the sampler's table, so the two have only the partition in common: other cells, nodes and rule.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
from numpy.polynomial import chebyshev, legendre

from rvg_tui.basics.arrays import Array
from rvg_tui.numerics.cdf_partition import CdfPartition
from rvg_tui.numerics.density_partition import DensityPartition
from rvg_tui.numerics.meshes import LEAST_GAP, move_inside, spacing, subdivide
from rvg_tui.numerics.partition import ERROR_MARGIN, MOST_CELLS, Partition
from rvg_tui.numerics.roots import newton

_DEGREE = 10
NODES = ((1 - np.cos(np.pi * np.arange(_DEGREE + 1) / _DEGREE)) / 2)[:, None]
TO_SERIES = np.linalg.inv(chebyshev.chebvander(2 * NODES[:, 0] - 1, _DEGREE))
# The coefficient of t^j in the Chebyshev polynomial T_k(2t − 1), at row j and column k.
TO_POWERS = np.array(
    [
        [
            (-1) ** (k + j) * 4**j * k * math.comb(k + j, 2 * j) / (k + j) if k else not j
            for k in range(_DEGREE + 1)
        ]
        for j in range(_DEGREE + 1)
    ],
    dtype=float,
)

# A panel's error is held to a fraction of its own mass, plus a fraction of the total.
_OWN_TOLERANCE, _TOTAL_TOLERANCE = 1e-10, 1e-13
# The tail stands for the total in the first rounds only, as a formula's rounding may never allow that.
_TAIL_ROUNDS, _TAIL_PANELS = 4, 15_000
# The least fractions of an unconverged panel's mass that count in the total, and of other mass in a tail.
_COUNTED_IN_TOTAL, _COUNTED_IN_TAIL = 1e-6, 1e-3
# A panel is cut into this margin over the pieces that its error calls for, up to a limit.
_PIECES_MARGIN, _MOST_PIECES = 1.2, 8
# The relative rounding error of a CDF; a panel with under so many times its noise gets a straight line.
_CDF_ROUNDING, _LEAST_SIGNAL = 1e-14, 1000
# Cancellation is looked for within the first of 0. The last coefficients are no noise if they have fallen
# to the second fraction of earlier ones, or are still over the third fraction of the first.
_NEAR_ZERO, _DECAYED, _UNRESOLVED = 1e-2, 0.05, 1e-3

# The polynomials of some panels, the estimated error of each, and whether that is only rounding.
_Fit = Callable[[Array], tuple[Array, Array, Array]]


@dataclass(frozen=True)
class Panels:
    """At a fraction t of the way across a panel, the mass passed is Σ terms[k]·t^(k + 1)."""

    edges: Array
    terms: Array

    @cached_property
    def masses(self) -> Array:
        return np.maximum(self.terms.sum(axis=0), 0)

    def locate(self, x: Array) -> tuple[Array, Array]:
        """The panel that holds each x, and the fraction of the way across it."""
        panel = (self.edges.searchsorted(x, side="right") - 1).clip(0, len(self.edges) - 2)
        left = self.edges.take(panel)
        with np.errstate(over="ignore"):
            return panel, ((x - left) / (self.edges.take(panel + 1) - left)).clip(0, 1)

    def at(self, panel: Array, t: Array) -> Array:
        return np.minimum(self.edges[panel] + np.diff(self.edges)[panel] * t, self.edges[panel + 1])

    def mass_to(self, panel: Array, t: Array) -> Array:
        total = self.terms[-1].take(panel) * t
        for row in self.terms[-2::-1]:
            total += row.take(panel)
            total *= t
        return total

    def slope(self, panel: Array, t: Array) -> Array:
        total = np.zeros(np.shape(t))
        for power in range(len(self.terms), 0, -1):
            total = total * t + power * self.terms[power - 1].take(panel)
        return total

    def density(self, x: Array) -> Array:
        panel, t = self.locate(x)
        with np.errstate(over="ignore"):
            return np.maximum(self.slope(panel, t), 0) / np.diff(self.edges).take(panel)

    def invert(self, panel: Array, mass: Array) -> Array:
        """The t at which each mass is passed."""
        with np.errstate(all="ignore"):
            start = np.nan_to_num(mass / self.masses[panel]).clip(0, 1)
            return newton(lambda i, t: (self.mass_to(panel[i], t) - mass[i], self.slope(panel[i], t)), start)


def chebyshev_points(left: Array, right: Array) -> Array:
    """A column of nodes across each panel, whose ends are exactly its edges."""
    x = left + (right - left) * NODES
    x[-1] = right
    return x


@cache
def gauss_rule(points: int) -> tuple[Array, Array]:
    """The nodes and weights of Gauss–Legendre quadrature from 0 to 1."""
    nodes, weights = legendre.leggauss(points)
    return (nodes + 1) / 2, weights / 2


def density_panels(partition: DensityPartition) -> Panels:
    """A singularity is one panel, whose polynomial holds only its mass."""

    def fit(x: Array) -> tuple[Array, Array, Array]:
        f, width = partition.evaluate(move_inside(x)), x[-1] - x[0]
        series = TO_SERIES @ (f * width)
        terms = TO_POWERS @ series / np.arange(1, _DEGREE + 2)[:, None]
        error = np.abs(series[-2:]).sum(axis=0) - np.ptp(f, axis=0) * spacing(x[0], x[-1])
        for pole in partition.singularities:
            within = (x[0] == pole.span[0]) & (x[-1] == pole.span[1])
            terms[:, within], terms[0, within], error[within] = 0, pole.area, 0
        return terms, error, _is_noise(x, f, series)

    edges = partition.edges
    for pole in partition.singularities:
        edges = np.union1d(edges[(edges < pole.span[0]) | (edges > pole.span[1])], pole.span)
    return _refine(partition, edges, fit, partition.other_mass)


def cdf_panels(partition: CdfPartition) -> Panels:
    def fit(x: Array) -> tuple[Array, Array, Array]:
        f = partition.below(x)
        upper = f[0] > 0.5
        f[:, upper] = -partition.above(x[:, upper])
        series = TO_SERIES @ (f - f[0])
        terms, mass = (TO_POWERS @ series)[1:], f[-1] - f[0]
        noise = np.where(upper, partition.noise[1], partition.noise[0]) + _CDF_ROUNDING * np.abs(f[0])
        noise += 2 * mass * spacing(x[0], x[-1]) / (x[-1] - x[0])
        rough = mass < _LEAST_SIGNAL * noise
        terms[:, rough], terms[0, rough] = 0, mass[rough]
        return terms, np.abs(series[-2:]).sum(axis=0) - noise, _is_noise(x, f, series)

    return _refine(partition, partition.edges, fit)


def _is_noise(x: Array, f: Array, series: Array) -> Array:
    """Near 0, terms such as those of 1 − (1 + x)·e^−x cancel, and leave noise that no cutting smooths."""
    steps, sizes = np.diff(f, axis=0), np.abs(series)
    monotone = (steps > 0).all(axis=0) | (steps < 0).all(axis=0)
    last = sizes[-2:].sum(axis=0)
    smooth = (last < _DECAYED * sizes[-5:-3].sum(axis=0)) | (last > _UNRESOLVED * sizes[0])
    return (np.abs(x[0]) < _NEAR_ZERO) & ~(monotone & smooth)


def _refine(partition: Partition, edges: Array, fit: _Fit, other_mass: float = 0) -> Panels:
    left, right = edges[:-1], edges[1:]
    lefts: list[Array] = []
    converged: list[Array] = []
    # For each panel, a lower bound on the lesser of the masses on its two sides.
    tail, total, count = np.zeros(len(left)), other_mass, 0
    while len(left):
        if count + len(left) > MOST_CELLS:
            raise partition.refinement_error(left)
        x = chebyshev_points(left, right)
        with np.errstate(all="ignore"):
            terms, error, noisy = fit(x)
            mass = np.abs(terms.sum(axis=0))
            certain = np.maximum(mass - ERROR_MARGIN * np.maximum(error, 0), _COUNTED_IN_TOTAL * mass)
            if not lefts:
                lesser = np.minimum(np.cumsum(mass), np.cumsum(mass[::-1])[::-1])
                tail = lesser - mass + other_mass * _COUNTED_IN_TAIL
            strict = len(lefts) < _TAIL_ROUNDS and count + len(left) < _TAIL_PANELS
            scale = np.where(strict & ~noisy, tail, total + certain.sum())
            excess = error / (_OWN_TOLERANCE * mass + _TOTAL_TOLERANCE * scale + LEAST_GAP)
        cut = (excess > 1) & (right - left > spacing(left, right))
        lefts.append(left[~cut])
        converged.append(terms[:, ~cut])
        total, count = total + mass[~cut].sum(), count + len(lefts[-1])
        pieces = np.minimum(np.ceil(_PIECES_MARGIN * excess[cut] ** (1 / _DEGREE)), _MOST_PIECES)
        parents, tails = left[cut], tail[cut]
        left, right = subdivide(parents, right[cut], pieces.astype(np.intp))
        tail = tails[parents.searchsorted(left, side="right") - 1]
    order = np.argsort(starts := np.concatenate(lefts))
    return Panels(np.append(starts[order], edges[-1]), np.concatenate(converged, axis=1).take(order, axis=1))


def horner(terms: Array, t: Array) -> Array:
    """A polynomial at t, from its coefficients in rows, the constant first."""
    total = terms[-1] * t
    for row in terms[-2:0:-1]:
        total += row
        total *= t
    return total + terms[0]
