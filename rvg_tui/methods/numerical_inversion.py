"""Inversion where the CDF has no inverse in closed form: look U up in a table, and interpolate.

|F(X) − U| stays under 1e-9, or under the probability of one double where that is more, and X never
falls as U rises.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.formats import brief, digits_to_resolve
from rvg_tui.methods.inverse_table import CubicPieces, cdf_cells, density_cells, table_error
from rvg_tui.methods.inversion import CumulativeTable, inversion_sampler
from rvg_tui.methods.method import Inversion, inversion
from rvg_tui.methods.samplers import FixedWidth
from rvg_tui.methods.show import Show, format_value, known_digits
from rvg_tui.numerics.cdf_partition import partition_cdf
from rvg_tui.numerics.density_partition import partition_density
from rvg_tui.numerics.integrand import Integrand, Vectorised

# Keeps rounding from carrying X past the end of its cell.
_JUST_SHORT = 1 - 2.0**-44
# Keeps a cell whose mass is lost to rounding from dividing by 0.
_LEAST_MASS = 1e-300
# So many that few uniforms need a search.
_GUIDE_CELLS = 2**16


def numerical_inversion(setup: Callable[..., FixedWidth], solve: Callable[..., Array]) -> Inversion:
    """The method whose `setup` makes a table. Parameters that are drawn go to `solve(u, **parameters)`."""

    def invert(u: Array, show: Show, **parameters: Array) -> Array:
        x = solve(u, **parameters)
        show("the CDF reaches U at X = {}", x)
        return x

    return replace(inversion(invert, "solve F(X) = U numerically, from a table of the CDF"), setup=setup)


def invert_density(pdf: Vectorised, low: float, high: float, breakpoints: Sequence[float] = ()) -> FixedWidth:
    """`pdf` need not integrate to 1. `breakpoints` are its modes, poles and jumps, roughly for a mode."""
    partition = partition_density(Integrand(pdf, low, high, breakpoints=breakpoints))
    return inversion_sampler(InverseTable(density_cells(partition)).invert)


def invert_cdf(cdf: Vectorised, low: float, high: float, breakpoints: Sequence[float] = ()) -> FixedWidth:
    partition = partition_cdf(Integrand(cdf, low, high, "cdf", breakpoints=breakpoints))
    return inversion_sampler(InverseTable(cdf_cells(partition)).invert)


class InverseTable:
    def __init__(self, cells: CubicPieces) -> None:
        self._cells = cells
        self._table = CumulativeTable(cells.left, cells.area, least_cells=_GUIDE_CELLS)
        self._start = np.concatenate([[0], self._table.cumulative[:-1]])
        masses = self._table.cumulative - self._start
        # Each cubic as one in U − start. Where that overflows, the cell is so slight that a line will do.
        stretch = _JUST_SHORT / np.maximum(masses, _LEAST_MASS)
        with np.errstate(all="ignore"):
            slope = cells.width * stretch
            terms = slope * np.array([cells.c * stretch**2, cells.b * stretch, cells.a])
        line = ~np.isfinite(terms).all(axis=0)
        terms[:2, line], terms[2, line] = 0, np.nan_to_num(slope[line])
        self._terms = [*terms, cells.left]

    def invert(self, u: Array, show: Show) -> Array:
        x, cell = self._solve(u)
        if show:
            self._explain(float(x[0]), int(cell[0]), table_error(u), show)
        return x

    def invert_whole(self, u: Array, show: Show) -> Array:
        """For a distribution on the whole numbers, where a wide cell spreads each value over ±½."""
        x, cell = self._solve(u)
        whole = np.rint(x).astype(np.int64)
        if show:
            self._explain_whole(int(whole[0]), int(cell[0]), show)
        return whole

    def _solve(self, u: Array) -> tuple[Array, Array]:
        cell = self._table.search(u)
        past = u - self._start.take(cell, mode="clip")  # which is quicker than checking the bounds
        x = self._terms[0].take(cell, mode="clip")
        for term in self._terms[1:]:
            x *= past
            x += term.take(cell, mode="clip")
        return x, cell

    def _explain_whole(self, x: int, cell: int, show: Show) -> None:
        if self._cells.width[cell]:
            show("the probabilities, summed as an integral this far out, first reach U at X = {}", x)
            return
        start, end = self._ends(cell)
        before = f"F({format_value(x - 1)}) = {start} < " if cell else ""
        show("{}U ≤ F({}) = {} → X = {}", before, x, end, x)

    def _ends(self, cell: int) -> tuple[str, str]:
        """The CDF at the two ends of a cell, with the digits that tell them apart."""
        start, end = self._start[cell], self._table.cumulative[cell]
        digits = digits_to_resolve(end, (end - start) / 10, 4)
        return brief(start, digits), brief(end, digits)

    def _explain(self, x: float, cell: int, u_error: float, show: Show) -> None:
        left, width = self._cells.left[cell], self._cells.width[cell]
        start, end = self._ends(cell)
        places = digits_to_resolve(max(abs(left), width), width / 1000, 6)
        x = known_digits(x, u_error * width * self._cells.area.sum() / self._cells.area[cell])
        a, b, found = (_with_minus_sign(brief(each, places)) for each in (left, left + width, x))
        show.note_error(u_error)
        show("the table has F({}) = {} < U ≤ F({}) = {}", a, start, b, end)
        show("interpolating between them, the area to the left reaches U at X = {}", found)


def _with_minus_sign(number: str) -> str:
    return "−" + number[1:] if number.startswith("-") else number
