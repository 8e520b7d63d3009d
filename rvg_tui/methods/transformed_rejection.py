"""Hörmann's transformed rejection for large counts (both papers 1993).

PTRS is from "The transformed rejection method for generating Poisson random variables", BTRS
from "The generation of binomial random variates". In the papers' symbols:

1. Draw U and V. Set u = U − ½ and us = ½ − |u|.
2. The candidate is k = ⌊(2a/us + b)·u + c⌋, where c is a little above the mean.
3. The hat's height there is α/(a/us² + b). If V times that is at most P(k), return k; otherwise start again.

The squeezes are left out, as they only skip a test that costs less here than a branch.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.methods.diagrams import Outlines, RejectionDiagram
from rvg_tui.methods.log_pmf import log_binomial, log_poisson
from rvg_tui.methods.samplers import FixedWidth
from rvg_tui.methods.show import Show, verdict

SMALLEST_MEAN = 10
# The paper's PTRS hat dips up to 0.6% below the mass function at small rates, so it is raised.
_PTRS_MARGIN = 1.01
LARGEST_PTRS_AREA = 1.35


@dataclass(frozen=True, kw_only=True)
class Hat:
    """The papers' c is `mean` + `nudge`, and their α is `area`. `last` is the largest count.

    The constants are floats, or arrays when each attempt has a mean of its own.
    """

    a: Any
    b: Any
    mean: Any
    nudge: float
    area: Any
    last: int
    log_mass: Callable[[Array], Array]

    def sampler(self, counts_failures: bool = False) -> FixedWidth:
        def attempt(u: Array, show: Show) -> tuple[Array, Array]:
            k, accepted = self.attempt(u, show)
            x = self.last - k if counts_failures else k
            if accepted[0]:
                show("k counts the failures, so X = trials − k = {}" if counts_failures else "X = k = {}", x)
            return x, accepted

        return FixedWidth(attempt, width=2, rejects=True)

    def attempt(self, u: Array, show: Show) -> tuple[Array, Array]:
        centred = u[0] - 0.5
        k, hat = self.candidates(centred)
        inside = np.clip(k, 0, self.last)
        height, mass = u[1] * hat, np.exp(self.log_mass(inside)) * (k == inside)
        accepted = height <= mass
        if show:
            show("U = {}, u = U − ½, us = ½ − |u|; a = {}, b = {}", u[0], *np.atleast_1d(self.a, self.b))
            show("k = ⌊(2a/us + b)·u + {} + {}⌋ = {}", self.mean, self.nudge, f"{k[0]:.0f}")
            show("hat = {}/(a/us² + b) = {}", np.asarray(self.area), hat)
            show.lead("V = {} → height V·hat = {} {} ", u[1], height, "≤" if accepted[0] else ">")
            show("its mass = {} → {}", mass, verdict(accepted))
            show.diagram(RejectionDiagram(k[0], height[0], accepted[0], self._outlines))
        return inside.astype(np.int64), accepted

    def candidates(self, centred: Array) -> tuple[Array, Array]:
        us = 0.5 - np.abs(centred)
        whole = np.floor(self.mean)  # added last, so that a huge mean does not round the offset
        k = whole + np.floor((2 * self.a / us + self.b) * centred + (self.mean - whole + self.nudge))
        return k, self.area / (self.a / (us * us) + self.b)

    def _outlines(self) -> Outlines:
        k, hat = self.candidates(np.linspace(-0.48, 0.48, 301))
        inside = np.clip(k, 0, self.last)
        return Outlines((k, hat), (k, np.exp(self.log_mass(inside)) * (k == inside)), "k under the hat")


def poisson_hat(rate: Any, area: float | None = None) -> Hat:
    """PTRS. An attempt succeeds with probability 1/area, which can be fixed so as to favour no rate."""
    b = 0.931 + 2.53 * np.sqrt(rate)
    return Hat(
        a=-0.059 + 0.02483 * b,
        b=b,
        mean=rate,
        nudge=0.43,
        area=area or _PTRS_MARGIN * (1.1239 + 1.1328 / (b - 3.4)),
        last=2**53,
        log_mass=lambda k: log_poisson(k, rate),
    )


def binomial_hat(trials: int, p: float) -> Hat:
    """BTRS, for p ≤ ½. The paper measures heights in units of the mode's mass."""
    sd = math.sqrt(trials * p * (1 - p))
    b = 1.15 + 2.53 * sd
    at_mode = math.exp(log_binomial(np.floor([(trials + 1) * p]), trials, p)[0])
    return Hat(
        a=-0.0873 + 0.0248 * b + 0.01 * p,
        b=b,
        mean=trials * p,
        nudge=0.5,
        area=(2.83 + 5.1 / b) * sd * at_mode,
        last=trials,
        log_mass=lambda k: log_binomial(k, trials, p),
    )
