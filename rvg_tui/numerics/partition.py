"""A partition of a function's range into cells that hide no peak, pole or jump, for quadrature to refine."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError
from rvg_tui.numerics.integrand import Integrand
from rvg_tui.numerics.tails import Tail

# Fractions of the integral: one that no uniform can land in, and each tail outside the bulk.
NEGLIGIBLE, OUTSIDE_BULK = 1e-19, 1e-11
# Beside a breakpoint, one cell serves for as long as the density stays within this fraction of itself.
FLAT = 0.01
# The most cells that refinement may make.
MOST_CELLS = 100_000
# A cell may overstate its area by so many times its estimated error, and must not loosen the others' bounds.
ERROR_MARGIN = 10


@dataclass(frozen=True)
class Partition:
    """`edges` reach as far as doubles can follow the function, and `main_edges` as far as a uniform can."""

    integrand: Integrand
    breakpoints: Array
    edges: Array
    main_edges: Array
    support: tuple[float, float]
    tails: tuple[Tail | None, Tail | None]

    def with_edges(self, extra: Array) -> Self:
        extra = extra[(extra > self.support[0]) & (extra < self.support[1])]
        if not len(extra):
            return self
        main_edges = np.unique(np.concatenate([self.main_edges, extra, enclosing_edges(self.edges, extra)]))
        return replace(self, edges=np.union1d(self.edges, extra), main_edges=main_edges)

    def refinement_error(self, unconverged: Array) -> InputError:
        point = self.integrand.format_point(float(f"{unconverged[len(unconverged) // 2]:.4g}"))
        return self.integrand.accuracy_error(f"it changes too fast or too often near {point}")


def enclosing_edges(edges: Array, points: Array) -> Array:
    """The last edge before these points and the first after them, or else the outermost."""
    return edges.take(
        [edges.searchsorted(points.min()) - 1, edges.searchsorted(points.max(), "right")], mode="clip"
    )
