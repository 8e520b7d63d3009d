"""Mending a formula where its terms cancel.

Doubles make 0 of 1/x − 1/(x + 1) beyond 1e16, which would give it a finite mean, and of (1 − cos x)/x²
within 1e-8 of 0, which would lose that much area. Such an end is carried on from where digits remain.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.formulas.evaluation import operate
from rvg_tui.formulas.tree import Node, Number
from rvg_tui.numerics.integrand import Curve, Vectorised
from rvg_tui.numerics.meshes import Arm, along, arms_of, first_of, last_of
from rvg_tui.numerics.tails import FAINTEST

# The share of a value that rounding may be, where it is still used.
_CLEAR = 1e-5
# Shares of the whole area: a loss that is let be, and the most that a patch may be out by.
_SLIGHT, _GUESSED = 1e-12, 1e-10
# A tail that falls faster than this power has left nothing to any moment by the time it is lost.
_STEEP = 9
# Sums of powers cancel to a power in twelfths, which decides exactly which moments are finite.
_TWELFTHS = 12
# In octaves: how far back a fit may be made, and how slowly the digits may go.
_FITS, _FADING = 24, 70


@dataclass(frozen=True)
class Patch:
    """With s = (distance/`start`)^`way` below 1, f is s^`power` times a quadratic in s."""

    arm: Arm
    way: int
    start: float
    power: float
    terms: Array

    def share(self, x: Array) -> Array:
        return (self.arm.side * (x - self.arm.anchor) / self.start) ** self.way

    def log(self, s: Array) -> Array:
        return self.power * np.log(s) + np.log(np.polyval(self.terms, s))


def rounding(node: Node, x: Array) -> tuple[Array, Array]:
    """A node's value, and about how far rounding may have moved it."""
    if not node.children:
        return np.asarray(node.value if isinstance(node, Number) else x), np.zeros(())
    values, errors = map(list, zip(*(rounding(child, x) for child in node.children), strict=True))
    value = operate(node, values)
    error = 2.0**-53 * np.abs(value)
    for index, each in enumerate(errors):
        if each.ndim:
            moved = operate(node, [*values[:index], values[index] + 4 * each, *values[index + 1 :]])
            error = error + np.abs(moved - value) / 4
    return value, error


def mended(curve: Curve, tree: Node, anchors: Array, tails_only: bool) -> Curve:
    def noise(x: Array) -> Array:
        return np.broadcast_to(rounding(tree, x)[1], x.shape)

    arms = [arm for arm in arms_of(anchors, curve.low, curve.high) if len(arm.distances) > _FITS]
    patches = []
    with np.errstate(all="ignore"):
        read = list(zip(arms, along(arms, curve), along(arms, noise), strict=True)) if arms else []
        area = sum(np.sum((f * arm.distances)[error < _CLEAR * f]) for arm, f, error in read)
        for arm, f, error in read:
            for way in [-1] * arm.endless + [1] * (not tails_only):
                if 0 < area < math.inf and (patch := _patch(curve, arm, way, f[::-way], error[::-way], area)):
                    patches.append(patch)
    return _patched(curve, patches, noise) if patches else curve


def _patch(curve: Curve, arm: Arm, way: int, f: Array, error: Array, area: float) -> Patch | None:
    """The values run towards the end in question: the anchor if `way` is 1, and infinity if it is −1."""
    d = arm.distances[::-way]
    last = last_of((error < _CLEAR * f) & (f > FAINTEST) & (np.abs(np.log2(d)) < 150))
    lost = last + first_of(~(error[last:] < f[last:]))
    if (
        last < 5
        or lost > min(last + _FADING, len(f) - 1)
        or not FAINTEST < error[last + 1] > _CLEAR * f[last + 1] > 0
    ):
        return None
    power = np.log2(f[last - 1] / f[last])
    if way > 0 and (f[last] * d[last] / 2 ** ((lost - last) * (power + 1)) < _SLIGHT * area):
        return None
    # A pole away from 0 is left to its cap. Logarithms may keep the digits, and a wave only loses its phase.
    pole = way > 0 and arm.anchor and power < -0.01
    beyond = f[lost - 1 : lost + 64]
    smooth = np.all(np.abs(np.diff(np.log(beyond), 2)) < 0.01)
    if pole or smooth or power > _STEEP or not np.any(~(error[lost - 1 : lost + 64] < 10 * np.abs(beyond))):
        return None
    fits = [
        _fit(arm, way, d[at], f[at - 3 : last + 1], error[at]) for at in range(max(3, last - _FITS), last)
    ]
    doubt, patch = min(fits, key=lambda fit: fit[0] if abs(fit[1].power - power) < 0.05 else math.inf)
    if not doubt < _GUESSED * area and power + way > 0.01:
        place = curve.place(float(f"{arm.anchor + arm.side * d[last]:.3g}"))
        raise curve.doubt(f"its terms cancel near {place}, and leave too few digits")
    return patch if doubt < math.inf else None


def _fit(arm: Arm, way: int, start: float, f: Array, error: float) -> tuple[float, Patch]:
    """From values at s = 8, 4, 2, 1, ½, …: the area by which a patch may be out, and the patch."""
    steps = np.log2(f[:-1] / f[1:])
    power = float(2 * steps[2] - steps[1])
    if abs(power - np.rint(power * _TWELFTHS) / _TWELFTHS) < 1e-3:
        power = float(np.rint(power * _TWELFTHS)) / _TWELFTHS
    s = 8 * 0.5 ** np.arange(len(f))
    level = f / s**power
    terms = np.linalg.solve(np.vander(s[1:4]), level[1:4])
    misses = np.abs(np.polyval(terms, s) - level)
    doubt = 4 * (misses[0] / 10 + misses[4] + error) * start / max(abs(power + way), 0.01)
    # Later values have fewer digits, but enough to show a fit that was made before the end set in.
    doubt += np.any(misses[4:] > 100 * _CLEAR * level[4:]) and math.inf
    return doubt if terms[-1] > 0 and doubt >= 0 else math.inf, Patch(arm, way, start, power, terms)


def _patched(curve: Curve, patches: list[Patch], noise: Vectorised) -> Curve:
    def over(plain: Vectorised, scale: Vectorised) -> Vectorised:
        def function(x: Array) -> Array:
            y = plain(x)
            with np.errstate(all="ignore"):
                for patch in patches:
                    s = patch.share(x)
                    at = np.flatnonzero((s > 0) & (s < 1))
                    logs = patch.log(s[at])
                    # What stands clear of the rounding is the formula's own, such as a far peak.
                    own = np.abs(curve(x[at]) - np.exp(logs)) > 100 * noise(x[at]) + 1e-3 * np.exp(logs)
                    own &= np.abs(np.log2(s[at])) < 150
                    y[at[~own]] = scale(logs[~own])
            return y

        return function

    return replace(curve, function=over(curve, np.exp), log=curve.log and over(curve.log, np.positive))
