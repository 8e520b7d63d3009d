"""Von Neumann's (1951) rejection: throw points into a box, and keep those under the density.

1. The candidate is X = low + (high − low)·U1.
2. Its height is Y = U2 times the density's peak.
3. If Y ≤ f(X), return X; otherwise start again.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.formats import brief
from rvg_tui.methods.diagrams import Outlines, RejectionDiagram
from rvg_tui.methods.samplers import FixedWidth
from rvg_tui.methods.show import Show, verdict

BOX_SUMMARY = "throw points into a box around the density and keep those under it"
LARGEST_BOX = 1000


@dataclass(frozen=True, kw_only=True)
class EnvelopeSampler(FixedWidth):
    """Rejection under c times the envelope that `under` names."""

    c: float
    under: str = "a box"

    @property
    def note(self) -> str:
        accepted = f"{brief(100 / self.c)}% of candidates are accepted"
        return f"Under {self.under}, c = {brief(self.c, 7)}, so {accepted}."


def bound_caption(c: float) -> str:
    return f"c = {brief(c, 7)}: {brief(100 / c)}% accepted"


def box_rejection(density: Callable[[Array], Array], low: float, high: float, peak: float) -> EnvelopeSampler:
    """`density` takes the fraction t of the way from low to high, and is a density in t with maximum `peak`.

    Working in t keeps the test exact where x itself is coarsely rounded.
    """
    width = high - low

    def outlines() -> Outlines:
        t = np.linspace(0, 1, 401)
        box = np.array([low, low, high, high]), np.array([0, peak, peak, 0]) / width
        return Outlines(box, (low + width * t, density(t) / width), bound_caption(peak))

    def attempt(u: Array, show: Show) -> tuple[Array, Array]:
        x = np.minimum(low + width * u[0], high)
        y, f = peak * u[1], density(u[0])
        accepted = y <= f
        if show:
            show("U1 = {} → candidate X = {} + {}·U1 = {}", u[0], low, width, x)
            show.lead("U2 = {} → height {}·U2 = {} ", u[1], peak / width, y / width)
            show("{} f(X) = {} → {}", "≤" if accepted[0] else ">", f / width, verdict(accepted))
            if accepted[0]:
                show("X = the candidate = {}", x)
            show.diagram(RejectionDiagram(x[0], y[0] / width, accepted[0], outlines))
        return x, accepted

    return EnvelopeSampler(attempt, width=2, rejects=True, c=peak)
