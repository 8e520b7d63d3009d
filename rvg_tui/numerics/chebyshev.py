"""A law's probability as a polynomial on each of many panels, by Chebyshev interpolation.

It shares nothing with the sampler's table but the survey: other cells, other points and another rule.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import chebyshev

from rvg_tui.basics.arrays import Array
from rvg_tui.numerics.cumulative import CdfSurvey
from rvg_tui.numerics.density import DensitySurvey, Survey
from rvg_tui.numerics.meshes import MOST_CELLS, inside, spacing, subdivide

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

# A panel's error is held to a share of its own mass, plus a share of the whole.
_OWN_ERROR, _ERROR = 1e-10, 1e-13
# The tail stands for the whole in the first rounds only, as a formula's rounding may never allow that.
_TAIL_ROUNDS, _TAIL_PANELS = 4, 15_000
_MOST_PIECES = 8
_MOST_STEPS = 60

# The polynomials of some panels, the error to be feared in each, and whether that is only rounding.
_Fit = Callable[[Array], tuple[Array, Array, Array]]


@dataclass(frozen=True)
class Panels:
    """At a share t of the way across a panel, the mass passed is Σ terms[k]·t^(k + 1)."""

    edges: Array
    terms: Array

    @property
    def masses(self) -> Array:
        return np.maximum(self.terms.sum(axis=0), 0)

    def locate(self, x: Array) -> tuple[Array, Array]:
        """The panel that holds each x, and the share of the way across it."""
        panel = (self.edges.searchsorted(x, side="right") - 1).clip(0, len(self.edges) - 2)
        left = self.edges.take(panel)
        with np.errstate(over="ignore"):
            return panel, ((x - left) / (self.edges.take(panel + 1) - left)).clip(0, 1)

    def at(self, panel: Array, t: Array) -> Array:
        return np.minimum(self.edges[panel] + np.diff(self.edges)[panel] * t, self.edges[panel + 1])

    def passed(self, panel: Array, t: Array) -> Array:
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

    def reaching(self, panel: Array, mass: Array) -> Array:
        """The t at which each mass is passed, by Newton's method within a shrinking bracket."""
        with np.errstate(all="ignore"):
            t = np.nan_to_num(mass / self.masses[panel]).clip(0, 1)
            below, above, active = np.zeros(len(t)), np.ones(len(t)), np.arange(len(t))
            for _ in range(_MOST_STEPS):
                here, which = t[active], panel[active]
                miss = self.passed(which, here) - mass[active]
                below, above = np.where(miss < 0, here, below), np.where(miss < 0, above, here)
                step = here - miss / self.slope(which, here)
                t[active] = np.where((step >= below) & (step <= above), step, (below + above) / 2)
                moving = np.abs(t[active] - here) > 1e-13 * here
                if not moving.any():
                    break
                active, below, above = active[moving], below[moving], above[moving]
        return t


def density_panels(survey: DensitySurvey) -> Panels:
    """A cap is one panel, whose polynomial holds only its mass."""

    def fit(x: Array) -> tuple[Array, Array, Array]:
        f, width = survey.heights(inside(x)), x[-1] - x[0]
        series = TO_SERIES @ (f * width)
        terms = TO_POWERS @ series / np.arange(1, _DEGREE + 2)[:, None]
        error = np.abs(series[-2:]).sum(axis=0) - np.ptp(f, axis=0) * spacing(x[0], x[-1])
        for cap in survey.caps:
            within = (x[0] == cap.span[0]) & (x[-1] == cap.span[1])
            terms[:, within], terms[0, within], error[within] = 0, cap.area, 0
        return terms, error, _cancelled(x, f, series)

    edges = survey.edges
    for cap in survey.caps:
        edges = np.union1d(edges[(edges < cap.span[0]) | (edges > cap.span[1])], cap.span)
    return _refined(survey, edges, fit, survey.elsewhere)


def cdf_panels(survey: CdfSurvey) -> Panels:
    def fit(x: Array) -> tuple[Array, Array, Array]:
        f = survey.below(x)
        upper = f[0] > 0.5
        f[:, upper] = -survey.above(x[:, upper])
        series = TO_SERIES @ (f - f[0])
        terms, mass = (TO_POWERS @ series)[1:], f[-1] - f[0]
        noise = np.where(upper, survey.noise[1], survey.noise[0]) + 1e-14 * np.abs(f[0])
        noise += 2 * mass * spacing(x[0], x[-1]) / (x[-1] - x[0])
        rough = mass < 1000 * noise
        terms[:, rough], terms[0, rough] = 0, mass[rough]
        return terms, np.abs(series[-2:]).sum(axis=0) - noise, _cancelled(x, f, series)

    return _refined(survey, survey.edges, fit)


def _cancelled(x: Array, f: Array, series: Array) -> Array:
    """Near 0, terms such as those of 1 − (1 + x)·e^−x cancel, and leave noise that no cutting smooths."""
    steps, sizes = np.diff(f, axis=0), np.abs(series)
    monotone = (steps > 0).all(axis=0) | (steps < 0).all(axis=0)
    last = sizes[-2:].sum(axis=0)
    smooth = (last < 0.05 * sizes[-5:-3].sum(axis=0)) | (last > 1e-3 * sizes[0])
    return (np.abs(x[0]) < 1e-2) & ~(monotone & smooth)


def _refined(survey: Survey, edges: Array, fit: _Fit, elsewhere: float = 0) -> Panels:
    left, right = edges[:-1], edges[1:]
    lefts: list[Array] = []
    settled: list[Array] = []
    # For each panel, a lower bound on the lesser of the masses on its two sides.
    tail, total, count = np.zeros(len(left)), elsewhere, 0
    while len(left):
        if count + len(left) > MOST_CELLS:
            raise survey.too_busy(left)
        x = left + (right - left) * NODES
        x[-1] = right
        with np.errstate(all="ignore"):
            terms, error, cancelled = fit(x)
            mass = np.abs(terms.sum(axis=0))
            whole = total + np.maximum(mass - 10 * np.maximum(error, 0), 1e-6 * mass).sum()
            if not lefts:
                tail = np.minimum(np.cumsum(mass), np.cumsum(mass[::-1])[::-1]) - mass + elsewhere * 1e-3
            fussy = len(lefts) < _TAIL_ROUNDS and count + len(left) < _TAIL_PANELS
            excess = error / (_OWN_ERROR * mass + _ERROR * np.where(fussy & ~cancelled, tail, whole) + 1e-305)
        cut = (excess > 1) & (right - left > spacing(left, right))
        lefts.append(left[~cut])
        settled.append(terms[:, ~cut])
        total, count = total + mass[~cut].sum(), count + len(lefts[-1])
        pieces = np.minimum(np.ceil(1.2 * excess[cut] ** (1 / _DEGREE)), _MOST_PIECES).astype(np.intp)
        parents, tails = left[cut], tail[cut]
        left, right = subdivide(parents, right[cut], pieces)
        tail = tails[parents.searchsorted(left, side="right") - 1]
    order = np.argsort(starts := np.concatenate(lefts))
    return Panels(np.append(starts[order], edges[-1]), np.concatenate(settled, axis=1).take(order, axis=1))
