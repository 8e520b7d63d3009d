"""A table of cubics for an inverse CDF, after Derflinger, Hörmann and Leydold (2010).

The range is cut into cells. In each, x is a cubic in the probability through four exact points, and is
tested at three more. A cell that fails, or whose cubic might fall, is cut again.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.numerics.cdf_partition import CdfPartition
from rvg_tui.numerics.density_partition import DensityPartition
from rvg_tui.numerics.meshes import move_inside, spacing, subdivide
from rvg_tui.numerics.partition import ERROR_MARGIN, MOST_CELLS, Partition
from rvg_tui.numerics.pmf_partition import PmfPartition

# Seeded variates depend on every number here.
# A cell's u-error is held to the first, and in a tail to the second fraction of that tail, down to the third.
_U_TOLERANCE, _TAIL_TOLERANCE, _LEAST_TOLERANCE = 2e-10, 1e-4, 1e-15
# The error in a cell's area is held to a fraction of the total plus a fraction of its own.
_TOTAL_TOLERANCE, _OWN_TOLERANCE = 1e-13, 1e-10
# The most of an unconverged cell's area that is left out of the total, which must stay positive.
_MOST_DISCOUNTED = 0.999999
# A cell is cut into this margin over the pieces that its error calls for, up to a limit.
_PIECES_MARGIN, _MOST_PIECES = 1.1, 16
# A cubic whose slope might be less than this is not used, so that X never falls as U rises.
_LEAST_SLOPE = 0.1

# Chebyshev's seven points, with Clenshaw and Curtis's weights; between them, Lobatto's rule of four.
_POINTS = np.array([0, 2 - math.sqrt(3), 1, 2, 3, 2 + math.sqrt(3), 4])[:, None] / 4
_WEIGHTS = np.array([9, 80, 144, 164, 144, 80, 9])[:, None] / 630
_LOBATTO = (1 - math.sqrt(0.2)) / 2
_FITTED, _TESTED = [2, 4], [1, 3, 5]


class CubicPieces(NamedTuple):
    """Where t is the fraction of a cell's area, x = left + width·(a·t + b·t² + c·t³)."""

    left: Array
    width: Array
    area: Array
    a: Array
    b: Array
    c: Array


def merge_cells(parts: list[CubicPieces]) -> CubicPieces:
    """In order of x, without those that hold nothing."""
    columns = np.concatenate([np.array(part, dtype=float) for part in parts], axis=1)
    columns = columns[:, columns[2] > 0]
    return CubicPieces(*columns[:, np.argsort(columns[0], kind="stable")])


def point_cells(x: Array, areas: Array) -> CubicPieces:
    """Cells of no width, for a discrete distribution's values."""
    zeros = np.zeros(len(x))
    return CubicPieces(x, zeros, areas, zeros, zeros, zeros)


def table_error(u: Array) -> float:
    """How far the table may miss this U. Past its least tolerance, a tail is taken to keep one digit."""
    tail = np.minimum(u, 1 - u).item(0)
    return min(max(_TAIL_TOLERANCE * tail, _LEAST_TOLERANCE), _U_TOLERANCE, tail / 20)


def heaviest_double(cells: CubicPieces) -> tuple[float, float]:
    """Where the table is coarsest, and the probability of one double there."""
    masses = cells.area * np.minimum(spacing(cells.left, cells.left + cells.width) / cells.width, 1)
    return float(cells.left[masses.argmax()]), float(masses.max() / cells.area.sum())


def density_cells(partition: DensityPartition) -> CubicPieces:
    def integrate(x: Array) -> tuple[Array, Array]:
        step = np.diff(x, axis=0)
        f = partition.evaluate(
            move_inside(np.concatenate([x[:-1], x[:-1] + _LOBATTO * step, x[1:] - _LOBATTO * step, x[-1:]]))
        )
        ends = np.concatenate([f[:6], f[-1:]])
        areas = step * (ends[:-1] + ends[1:] + 5 * (f[6:12] + f[12:18])) / 12
        area_error = np.abs(areas.sum(axis=0) - (x[-1] - x[0]) * (_WEIGHTS * ends).sum(axis=0))
        # The points are rounded to doubles, and no cutting can undo that.
        area_error -= np.ptp(ends, axis=0) * spacing(x[0], x[-1])
        for pole in partition.singularities:
            within = (x[0] >= pole.span[0]) & (x[-1] <= pole.span[1])
            areas[:, within], area_error[within] = np.abs(np.diff(pole.area_within(x[:, within]), axis=0)), 0
        return areas, area_error

    return _refine(partition, integrate, partition.other_mass)


def pmf_cells(partition: PmfPartition) -> CubicPieces:
    far = [density_cells(partition.far)] if partition.far else []
    return merge_cells([point_cells(partition.values, partition.masses), *far])


def cdf_cells(partition: CdfPartition) -> CubicPieces:
    return _refine(partition, lambda x: (partition.increments(x), np.zeros(x.shape[1])))


def _refine(
    partition: Partition, integrate: Callable[[Array], tuple[Array, Array]], other_mass: float = 0
) -> CubicPieces:
    """`integrate` gives the areas between rows of points, and the estimated error of each column's sum."""
    left, right = partition.main_edges[:-1], partition.main_edges[1:]
    done = point_cells(np.empty(0), np.empty(0))
    while len(left):
        if len(left) + len(done.left) > MOST_CELLS:
            raise partition.refinement_error(left)
        x = left + (right - left) * _POINTS
        x[-1] = right
        with np.errstate(all="ignore"):
            areas, area_error = integrate(x)
            cells, error = _fit_cubics(x, areas)
            total, tail = _tail_areas(done, cells)
            total += other_mass - np.clip(ERROR_MARGIN * area_error, 0, _MOST_DISCOUNTED * cells.area).sum()
            gap = spacing(left, right)
            allowed = np.clip(_TAIL_TOLERANCE * tail, _LEAST_TOLERANCE * total, _U_TOLERANCE * total)
            excess = error / (allowed + cells.area * gap / cells.width / 4)
            excess = np.fmax(excess, area_error / (_TOTAL_TOLERANCE * total + _OWN_TOLERANCE * cells.area))
        cut = (excess > 1) & (cells.width > gap)
        done = merge_cells([done, CubicPieces(*(column[~cut] for column in cells))])
        pieces = np.minimum(np.ceil(_PIECES_MARGIN * np.sqrt(np.sqrt(excess[cut]))), _MOST_PIECES)
        left, right = subdivide(left[cut], right[cut], pieces.astype(np.intp))
    return done


def _fit_cubics(x: Array, areas: Array) -> tuple[CubicPieces, Array]:
    """Each cell's cubic, or its straight line where that is better; and the error as an area."""
    width, reached = x[-1] - x[0], np.cumsum(areas, axis=0)
    area = reached[-1]
    s, t = (x - x[0]) / width, np.concatenate([np.zeros((1, len(area))), reached / area])
    # Newton's divided differences of s/t, at the two inner points and at 1.
    (t1, t2), (r1, r2) = t[_FITTED], s[_FITTED] / t[_FITTED]
    slope = (r2 - r1) / (t2 - t1)
    c = ((1 - r2) / (1 - t2) - slope) / (1 - t1)
    b = slope - c * (t1 + t2)
    a = 1 - b - c
    # The derivative lies between its Bernstein coefficients.
    rising = np.minimum(np.minimum(a, a + b), a + 2 * b + 3 * c) > _LEAST_SLOPE
    at = t[_TESTED]
    misses = np.abs(at * (a + at * (b + at * c)) - s[_TESTED]) / (a + at * (2 * b + 3 * at * c))
    curved, straight = np.where(rising, misses.max(axis=0), np.inf), np.abs(s - t).max(axis=0)
    cubic = curved < straight
    a, b, c = np.where(cubic, a, 1), np.where(cubic, b, 0), np.where(cubic, c, 0)
    return CubicPieces(x[0], width, area, a, b, c), area * np.where(cubic, curved, straight)


def _tail_areas(done: CubicPieces, new: CubicPieces) -> tuple[float, Array]:
    """The total area, and for each new cell the lesser of the areas on its two sides."""
    settled = np.concatenate([[0], np.cumsum(done.area)])
    through = settled[done.left.searchsorted(new.left)] + np.cumsum(new.area)
    total = settled[-1] + new.area.sum()
    return total, np.minimum(through - new.area, total - through)
