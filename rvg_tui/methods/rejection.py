"""Rejection under an envelope (von Neumann 1951), for a density f that stays below c times another, g.

1. The candidate X comes from g, by inverting U1.
2. Its height is Y = c·g(X)·U2.
3. If Y ≤ f(X), return X; otherwise start again. One candidate in c is accepted.

A uniform g makes a box around the density. For a discrete distribution f and g are mass functions.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError
from rvg_tui.basics.formats import brief
from rvg_tui.methods.diagrams import Outlines, RejectionDiagram
from rvg_tui.methods.samplers import FixedWidth
from rvg_tui.methods.show import Show, Transcript, label, verdict
from rvg_tui.numerics.meshes import NEAR_UNDERFLOW

REJECTION_SUMMARY = "keep the candidates, from a uniform or an envelope, that fall under the distribution"
BOX_SUMMARY = "throw points into a box around the density and keep those under it"
LARGEST_BOX = 1000
# f may pass c·g by this factor, or where one double holds over this mass, through rounding alone.
_BOUND_SLACK, _POLE_MASS = 1.001, 1e-12
# Given uniforms can tie with a ratio of masses. The tie is accepted, though c is rounded to nine digits.
_TIE = 1 + 1e-8


@dataclass(frozen=True, kw_only=True)
class EnvelopeSampler(FixedWidth):
    """Rejection under c times the envelope that `under` names."""

    c: float
    under: str = "a box"

    @property
    def note(self) -> str:
        accepted = f"{brief(100 / self.c)}% of candidates are accepted"
        return f"Under {self.under}, c = {brief(self.c, 7)}, so {accepted}."


@dataclass(frozen=True)
class Envelope:
    """`inverse` turns one uniform into a value of the density g. `sketch` gives the x of a diagram."""

    name: str
    title: str
    inverse: FixedWidth
    density: Callable[[Array], Array]
    sketch: Callable[[], Array]
    discrete: bool = False
    names: tuple[str, ...] = ()


def envelope_rejection(
    density: Callable[[Array], Array], envelope: Envelope, c: float, whole: bool
) -> EnvelopeSampler:
    @cache
    def outlines() -> Outlines:
        x = envelope.sketch()
        hat, target = (x, c * envelope.density(x)), (x, density(x))
        return Outlines(hat, target, _bound_caption(c), envelope.discrete, envelope.names)

    def attempt(u: Array, show: Show) -> tuple[Array, Array]:
        # The envelope's steps are passed on, but not its diagram.
        inverted = Transcript(show.slack) if show else show
        x = envelope.inverse.attempt(u[:1], inverted)
        f, g = density(x), envelope.density(x)
        _check_bound(x, f, c * g)
        y = c * g * u[1]
        accepted = (y <= (f * _TIE if show.slack else f)) & (f > 0)
        if isinstance(inverted, Transcript):
            show.note_error(inverted.u_error)
            show.lead("envelope {}: ", envelope.name)
            for step in inverted.steps():
                show("{}", step)
            show.lead("U2 = {} → height c·g(X)·U2 = {}·{}·{} = {} ", u[1], np.array([c]), g, u[1], y)
            show("{} f(X) = {} → {}", "≤" if accepted[0] else ">", f, verdict(accepted))
            if accepted[0]:
                show("X = the candidate = {}", label(x[0], envelope.names) if envelope.discrete else x)
            show.diagram(RejectionDiagram(x[0], y[0], accepted[0], outlines))
        return x.astype(np.int64 if whole else float, copy=False), accepted

    return EnvelopeSampler(attempt, width=2, rejects=True, concurrent=False, c=c, under=envelope.title)


def box_rejection(density: Callable[[Array], Array], low: float, high: float, peak: float) -> EnvelopeSampler:
    """`density` takes the fraction t of the way from low to high, and is a density in t with maximum `peak`.

    Working in t keeps the test exact where x itself is coarsely rounded.
    """
    width = high - low

    def outlines() -> Outlines:
        t = np.linspace(0, 1, 401)
        box = np.array([low, low, high, high]), np.array([0, peak, peak, 0]) / width
        return Outlines(box, (low + width * t, density(t) / width), _bound_caption(peak))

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


def rejection_in_a_box(
    density: Callable[[Array], Array], low: float, high: float, c: float
) -> EnvelopeSampler:
    """The envelope is uniform, so the box has area c."""
    width = high - low

    def density_in_t(t: Array) -> Array:
        x = np.minimum(low + width * t, high)
        f = density(x)
        _check_bound(x, f, np.array(c / width))
        return f * width

    return box_rejection(density_in_t, low, high, c)


def _bound_caption(c: float) -> str:
    return f"c = {brief(c, 7)}: {brief(100 / c)}% accepted"


def _check_bound(x: Array, f: Array, bound: Array) -> None:
    """In case the search for c missed a peak. Right beside a pole, rounding alone can break the bound."""
    if (above := f > _BOUND_SLACK * bound).any():
        above &= (f * np.spacing(np.abs(x)) < _POLE_MASS) & (f > NEAR_UNDERFLOW) & (f < np.inf)
    if above.any():
        place = brief(x[above][0], 10)
        raise InputError(f"c is too small: the density rises above c times the envelope at x = {place}", "c")
