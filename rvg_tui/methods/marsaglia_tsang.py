"""Marsaglia and Tsang (2000), "A simple method for generating gamma variables".

For a shape of at least 1:

1. Set d = shape − ⅓ and c = 1/√(9d).
2. Draw a normal Z and set V = (1 + cZ)³. If V ≤ 0, start again.
3. Draw U. If ln U < Z²/2 + d − d·V + d·ln V, return d·V; otherwise start again.

For a smaller shape, make a gamma of shape + 1 and multiply it by U^(1/shape), with a further uniform.

The paper's squeeze is left out: it only saves a logarithm, which costs less here than a branch.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.lazy import special
from rvg_tui.methods.diagrams import Outlines, RejectionDiagram
from rvg_tui.methods.normals import one_normal, two_normals
from rvg_tui.methods.samplers import FixedWidth
from rvg_tui.methods.show import SILENT, Show, verdict


@dataclass(frozen=True)
class GammaCandidates:
    """Gammas of rate 1, as `base`·e^`log_boost`. A small shape underflows unless the two are kept apart."""

    base: Array
    log_boost: Array | None
    accepted: Array

    def values(self) -> Array:
        return self.base if self.log_boost is None else np.exp(self.logs())

    def logs(self) -> Array:
        return np.log(self.base) + (0 if self.log_boost is None else self.log_boost)


class MarsagliaTsang:
    """Turns a normal and `width` uniforms into a candidate. `tag` tells two gammas apart in the steps.

    `boosted` takes the way of a small shape, which is right for any. `shape` may then be an array.
    """

    def __init__(self, shape: Any, tag: str = "", boosted: bool = False) -> None:
        self._shape, self._tag = shape, tag
        self._boosted = boosted or shape < 1
        self.width, self._d = (2, shape + 1 - 1 / 3) if self._boosted else (1, shape - 1 / 3)
        self._c = 1 / np.sqrt(9 * self._d)

    def acceptance(self) -> Array:
        """The probability that an attempt succeeds: from 0.951 at a shape of 1, it rises towards 1."""
        d = self._d
        return np.exp(d + special.gammaln(d + 1 / 3) - (d - 1 / 6) * np.log(d)) / math.sqrt(2 * math.pi)

    def attempt(self, z: Array, u: Array, show: Show) -> GammaCandidates:
        v, log_bound = self._bound(z)
        log_u = np.log(u[0])
        accepted = log_u < log_bound  # false where V ≤ 0, as the bound is then NaN or −∞
        small = self._boosted
        gammas = GammaCandidates(self._d * v, np.log(u[1]) / self._shape if small else None, accepted)
        if show:
            tag = self._tag
            show.lead("d = {} {} = {}, ", self._shape, "+ ⅔" if small else "− ⅓", np.asarray(self._d))
            show("V = (1 + Z{}/√(9d))³ = {}", tag, v)
            if v[0] > 0:
                show.lead("ln {} = {} {} ", u[0], log_u, "<" if accepted[0] else "≥")
                show("Z{}²/2 + d − d·V + d·ln V = {} → {}", tag, log_bound, verdict(accepted))
            else:
                show("V ≤ 0 → reject")
            if accepted[0] and small:
                show("G{} = d·V·{}^(1/{}) = {}", tag, u[1], self._shape, gammas.values())
            elif accepted[0]:
                show("G{} = d·V = {}", tag, gammas.base)
            show.diagram(RejectionDiagram(z[0], u[0, 0] * _normal_density(z)[0], accepted[0], self._outlines))
        return gammas

    def _bound(self, z: Array) -> tuple[Array, Array]:
        """V, and the right side of step 3, rearranged with w = cZ so that a large d loses no digits."""
        w = self._c * z
        root = 1 + w
        return root * root * root, self._d * (3 * (np.log1p(w) - w) + w * w * (1.5 - w))

    def _outlines(self) -> Outlines:
        z = np.linspace(-3.5, 3.5, 281)
        with np.errstate(all="ignore"):
            acceptance = np.nan_to_num(np.exp(self._bound(z)[1]))
        hat = _normal_density(z)
        return Outlines((z, hat), (z, hat * acceptance), "Z under its normal envelope")


def gamma_sampler(shape: float, rate: float) -> FixedWidth:
    def rescale(g: Array, show: Show) -> Array:
        x = g / rate
        show("X = {}/{} = {}", g, rate, x)
        return x

    return one_gamma_sampler(shape, rescale)


def one_gamma_sampler(shape: float, transform: Callable[[Array, Show], Array]) -> FixedWidth:
    gamma = MarsagliaTsang(shape)

    def attempt(u: Array, show: Show) -> tuple[Array, Array]:
        g = gamma.attempt(one_normal(u[0], u[1], show), u[2:], show)
        return transform(g.values(), show if g.accepted[0] else SILENT), g.accepted

    return FixedWidth(attempt, 2 + gamma.width, rejects=True)


def normal_and_gamma_sampler(shape: float, combine: Callable[[Array, Array, Show], Array]) -> FixedWidth:
    """One normal of a Box–Muller pair makes the gamma, and the other goes with it to `combine`."""
    gamma = MarsagliaTsang(shape, "1")

    def attempt(u: Array, show: Show) -> tuple[Array, Array]:
        z1, z2 = two_normals(u[0], u[1], show)
        g = gamma.attempt(z1, u[2:], show)
        return combine(z2, g.values(), show if g.accepted[0] else SILENT), g.accepted

    return FixedWidth(attempt, 2 + gamma.width, rejects=True)


def gamma_pair_sampler(
    shape1: float, shape2: float, combine: Callable[[GammaCandidates, GammaCandidates, Show], Array]
) -> FixedWidth:
    """Two gammas from one Box–Muller pair, attempted together and again if either is rejected.

    They are independent, so that leaves each one's distribution as it is.
    """
    first, second = MarsagliaTsang(shape1, "1"), MarsagliaTsang(shape2, "2")

    def attempt(u: Array, show: Show) -> tuple[Array, Array]:
        z1, z2 = two_normals(u[0], u[1], show)
        g1 = first.attempt(z1, u[2:], show)
        g2 = second.attempt(z2, u[2 + first.width :], show)
        accepted = g1.accepted & g2.accepted
        if not accepted[0]:
            show("one rejection starts both gammas again")
        return combine(g1, g2, show if accepted[0] else SILENT), accepted

    return FixedWidth(attempt, 2 + first.width + second.width, rejects=True)


def _normal_density(z: Array) -> Array:
    return np.exp(-z * z / 2) / math.sqrt(2 * math.pi)
