"""Extrapolating a typed function past the point where catastrophic cancellation takes its digits.

Doubles make 0 of 1/x − 1/(x + 1) beyond 1e16, which would give it a finite mean, and of (1 − cos x)/x²
within 1e-8 of 0, which would lose that much area. Such an end is replaced by a series fitted further in.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from rvg_tui.basics.arrays import Array, first_true, last_true
from rvg_tui.formulas.evaluation import evaluate, operate
from rvg_tui.formulas.tree import Node, Number, function_of, walk
from rvg_tui.numerics.integrand import Integrand, Vectorised
from rvg_tui.numerics.meshes import NEAR_UNDERFLOW, GeometricMesh, evaluate_on, geometric_meshes

# Once these overflow they are divided as logarithms, which cancel.
FACTORIALS = ("factorial", "gamma", "choose")
_UNIT_ROUNDOFF = 2.0**-53
# A value is used while its relative rounding error is below this.
_USABLE = 1e-5
# Fractions of the integral: a loss that is let be, and the error allowed in an extrapolation.
_SLIGHT_LOSS, _TOLERANCE = 1e-12, 1e-10
# A tail that falls faster than this power has left nothing to any moment by the time it is lost.
_STEEP = 9
# Sums of powers cancel to a power in twelfths, which decides exactly which moments are finite.
_TWELFTHS, _SNAP_TO_TWELFTH = 12, 1e-3
# Exponents are taken as equal within the first, and a fit's must be within the second of the last seen.
_SAME_POWER, _NEAR_POWER = 0.01, 0.05
# In octaves: how far back a fit may be made, how slowly the digits may go, and how far past that to look.
_FITS, _FADING, _LOOK_AHEAD = 24, 70, 64
# Beyond so many octaves from 1, terms may overflow or underflow, and the rounding estimate is no guide.
_MOST_OCTAVES = 150
# Second differences of ln f below this show that the values have kept their digits after all.
_SMOOTH = 0.01
# A value is the formula's own, such as a far peak, if it misses the fit by these multiples of noise and fit.
_CLEAR_OF_NOISE, _CLEAR_OF_FIT = 100, 1e-3
# The digits are lost only if the rounding error somewhere passes this multiple of the value.
_SWAMPED = 10


@dataclass(frozen=True)
class Extrapolation:
    """With s = (distance/`start`)^`direction` below 1, f is s^`power` times a quadratic in s."""

    mesh: GeometricMesh
    direction: int
    start: float
    power: float
    terms: Array

    def variable(self, x: Array) -> Array:
        return (self.mesh.side * (x - self.mesh.origin) / self.start) ** self.direction

    def log(self, s: Array) -> Array:
        return self.power * np.log(s) + np.log(np.polyval(self.terms, s))


def _value_and_error(node: Node, x: Array) -> tuple[Array, Array]:
    """A node's value, and a running estimate of its rounding error."""
    if not node.children:
        return np.asarray(node.value if isinstance(node, Number) else x), np.zeros(())
    values, errors = map(list, zip(*(_value_and_error(child, x) for child in node.children), strict=True))
    value = operate(node, values)
    error = _UNIT_ROUNDOFF * np.abs(value)
    for index, each in enumerate(errors):
        if each.ndim:
            moved = operate(node, [*values[:index], values[index] + 4 * each, *values[index + 1 :]])
            error = error + np.abs(moved - value) / 4
    return value, error


def repair_cancellation(integrand: Integrand, tree: Node, breakpoints: Array, tails_only: bool) -> Integrand:
    factorials = [node for node in walk(tree) if function_of(node) in FACTORIALS]

    def noise(x: Array) -> Array:
        error = np.broadcast_to(_value_and_error(tree, x)[1], x.shape)
        if not factorials:
            return error
        n = sum(np.abs(evaluate(node.children[0], {integrand.letter: x})) for node in factorials)
        relative = np.expm1(2 * _UNIT_ROUNDOFF * n * np.log(n))  # ln n! is about n·ln n
        return np.where(np.isfinite(error), error, integrand(x) * relative)

    meshes = geometric_meshes(breakpoints, integrand.low, integrand.high)
    if not (meshes := [mesh for mesh in meshes if len(mesh.distances) > _FITS]):
        return integrand
    with np.errstate(all="ignore"):
        samples = list(zip(meshes, evaluate_on(meshes, integrand), evaluate_on(meshes, noise), strict=True))
        area = sum(np.sum((f * mesh.distances)[error < _USABLE * f]) for mesh, f, error in samples)
        if not 0 < area < math.inf:
            return integrand
        ends = (
            _extrapolate(integrand, mesh, direction, f[::-direction], error[::-direction], area)
            for mesh, f, error in samples
            for direction in [-1] * mesh.infinite + [1] * (not tails_only)
        )
        extrapolations = [series for series in ends if series]
    return _splice(integrand, extrapolations, noise) if extrapolations else integrand


def _extrapolate(
    integrand: Integrand, mesh: GeometricMesh, direction: int, f: Array, error: Array, area: float
) -> Extrapolation | None:
    """The values run towards the mesh's origin if `direction` is 1, and towards infinity if it is −1."""
    d = mesh.distances[::-direction]
    last = last_true((error < _USABLE * f) & (f > NEAR_UNDERFLOW) & (np.abs(np.log2(d)) < _MOST_OCTAVES))
    lost = last + first_true(~(error[last:] < f[last:]))
    if (
        last < 5
        or lost > min(last + _FADING, len(f) - 1)
        or not NEAR_UNDERFLOW < error[last + 1] > _USABLE * f[last + 1] > 0
    ):
        return None
    # Not `tail_exponents`, which rounds differently: seeded variates depend on this value.
    power = np.log2(f[last - 1] / f[last])
    if direction > 0 and (f[last] * d[last] / 2 ** ((lost - last) * (power + 1)) < _SLIGHT_LOSS * area):
        return None
    # A pole away from 0 is fitted as a singularity. Logarithms may keep the digits, and an oscillation
    # loses only its phase.
    pole = direction > 0 and mesh.origin and power < -_SAME_POWER
    beyond = f[lost - 1 : lost + _LOOK_AHEAD]
    smooth = np.all(np.abs(np.diff(np.log(beyond), 2)) < _SMOOTH)
    swamped = np.any(~(error[lost - 1 : lost + _LOOK_AHEAD] < _SWAMPED * np.abs(beyond)))
    steep = power > _STEEP and not np.any(f[last:] > f[last])
    if pole or smooth or steep or not swamped:
        return None
    fits = [
        _fit(mesh, direction, d[at], f[at - 3 : last + 1], error[at])
        for at in range(max(3, last - _FITS), last)
    ]
    area_error, series = min(
        fits, key=lambda fit: fit[0] if abs(fit[1].power - power) < _NEAR_POWER else math.inf
    )
    if not area_error < _TOLERANCE * area and power + direction > _SAME_POWER:
        place = integrand.format_point(float(f"{mesh.origin + mesh.side * d[last]:.3g}"))
        raise integrand.accuracy_error(f"its terms cancel near {place}, and leave too few digits")
    return series if area_error < math.inf else None


def _fit(
    mesh: GeometricMesh, direction: int, start: float, f: Array, error: float
) -> tuple[float, Extrapolation]:
    """From values at s = 8, 4, 2, 1, ½, …: the estimated error in the area, and the fit."""
    steps = np.log2(f[:-1] / f[1:])
    power = float(2 * steps[2] - steps[1])
    if abs(power - np.rint(power * _TWELFTHS) / _TWELFTHS) < _SNAP_TO_TWELFTH:
        power = float(np.rint(power * _TWELFTHS)) / _TWELFTHS
    s = 8 * 0.5 ** np.arange(len(f))
    level = f / s**power
    terms = np.linalg.solve(np.vander(s[1:4]), level[1:4])
    misses = np.abs(np.polyval(terms, s) - level)
    area_error = 4 * (misses[0] / 10 + misses[4] + error) * start / max(abs(power + direction), _SAME_POWER)
    # Later values have fewer digits, but enough to show a fit that was made before the end set in.
    area_error += np.any(misses[4:] > _CLEAR_OF_NOISE * _USABLE * level[4:]) and math.inf
    valid = terms[-1] > 0 and area_error >= 0
    return area_error if valid else math.inf, Extrapolation(mesh, direction, start, power, terms)


def _splice(integrand: Integrand, extrapolations: list[Extrapolation], noise: Vectorised) -> Integrand:
    def splice(plain: Vectorised, scale: Vectorised) -> Vectorised:
        def function(x: Array) -> Array:
            y = plain(x)
            with np.errstate(all="ignore"):
                for series in extrapolations:
                    s = series.variable(x)
                    at = np.flatnonzero((s > 0) & (s < 1))
                    logs = series.log(s[at])
                    fit = np.exp(logs)
                    slack = _CLEAR_OF_NOISE * noise(x[at]) + _CLEAR_OF_FIT * fit
                    own = np.abs(integrand(x[at]) - fit) > slack
                    own &= np.abs(np.log2(s[at])) < _MOST_OCTAVES
                    y[at[~own]] = scale(logs[~own])
            return y

        return function

    log = integrand.log and splice(integrand.log, np.positive)
    return replace(integrand, function=splice(integrand, np.exp), log=log)
