"""A method as a distribution declares it: a name, a valid range and a one-time set-up."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from rvg_tui.basics.arrays import Array
from rvg_tui.methods.inversion import inversion_sampler
from rvg_tui.methods.samplers import FixedWidth, Sampler
from rvg_tui.methods.show import Show


@dataclass(frozen=True)
class Range:
    """A condition on the parameters, in words and as a function of them by name."""

    text: str
    holds: Callable[..., Any]


EVERYWHERE = Range("", lambda **_: True)


@dataclass(frozen=True)
class Method:
    name: str
    summary: str
    setup: Callable[..., Sampler]
    valid: Range = EVERYWHERE
    # Where it is valid but slower than the next method, it is not the default.
    preferred: Range = EVERYWHERE


@dataclass(frozen=True)
class Inversion(Method):
    """The method that turns U into the value whose CDF is U. Mixtures and formulas draw their parts by it."""

    name: str = field(default="inversion", init=False)
    # `by_arrays(u, show, **parameters)`, for parameters that are drawn. Without it, each gets a set-up.
    by_arrays: Callable[..., Any] | None = None


def fixed_width(
    attempt: Callable[..., Any], width: int | Callable[..., int] = 1, yields: int = 1, rejects: bool = False
) -> Callable[..., FixedWidth]:
    """The set-up of `attempt(u, show, **parameters)`, which needs nothing computed beforehand."""

    def setup(**parameters: Any) -> FixedWidth:
        uniforms = width(**parameters) if callable(width) else width
        return FixedWidth(partial(attempt, **parameters), uniforms, yields, rejects)

    return setup


def inversion(
    invert: Callable[..., Array], summary: str, valid: Range = EVERYWHERE, takes_arrays: bool = True
) -> Inversion:
    """The method for an inverse CDF written as `invert(u, show, **parameters)`."""

    def setup(**parameters: Any) -> FixedWidth:
        return inversion_sampler(partial(invert, **parameters))

    def by_arrays(u: Array, show: Show, **parameters: Any) -> Array:
        show.lead("U = {} → ", u)
        return invert(u, show, **parameters)

    return Inversion(summary, setup, valid, by_arrays=by_arrays if takes_arrays else None)
