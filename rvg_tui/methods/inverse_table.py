"""A table of cubics for an inverse CDF, after Derflinger, Hörmann and Leydold (2010).

The range is cut into cells. In each, x is a cubic in the probability through four exact points, and is
tested at three more. A cell that fails, or whose cubic might fall, is cut again.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.numerics.cumulative import CdfSurvey
from rvg_tui.numerics.density import DensitySurvey, Survey
from rvg_tui.numerics.meshes import MOST_CELLS, inside, spacing, subdivide
from rvg_tui.numerics.series import CountSurvey

# Seeded variates depend on every number here.
# A cell's error in U is held to the first, and in a tail to the second as a share of that tail.
_ERROR, _TAIL_ERROR, _LEAST_ERROR = 2e-10, 1e-4, 1e-15
# The error in a cell's area is held to a share of the whole plus a share of its own.
_AREA_ERRORS = 1e-13, 1e-10
_MOST_PIECES = 16
_FLATTEST = 0.1

# Chebyshev's seven points, with Clenshaw and Curtis's weights; between them, Lobatto's rule of four.
_POINTS = np.array([0, 2 - math.sqrt(3), 1, 2, 3, 2 + math.sqrt(3), 4])[:, None] / 4
_WEIGHTS = np.array([9, 80, 144, 164, 144, 80, 9])[:, None] / 630
_LOBATTO = (1 - math.sqrt(0.2)) / 2
_FITTED, _TESTED = [2, 4], [1, 3, 5]


class Cells(NamedTuple):
    """Where t is the share of a cell's area, x = left + width·(a·t + b·t² + c·t³)."""

    left: Array
    width: Array
    area: Array
    a: Array
    b: Array
    c: Array


def joined(parts: list[Cells]) -> Cells:
    """In order of x, without those that hold nothing."""
    columns = np.concatenate([np.array(part, dtype=float) for part in parts], axis=1)
    columns = columns[:, columns[2] > 0]
    return Cells(*columns[:, np.argsort(columns[0], kind="stable")])


def points(x: Array, areas: Array) -> Cells:
    """Cells of no width, for a discrete law's values."""
    zeros = np.zeros(len(x))
    return Cells(x, zeros, areas, zeros, zeros, zeros)


def heaviest_double(cells: Cells) -> tuple[float, float]:
    """Where the table is coarsest, and the probability of one double there."""
    shares = cells.area * np.minimum(spacing(cells.left, cells.left + cells.width) / cells.width, 1)
    return float(cells.left[shares.argmax()]), float(shares.max() / cells.area.sum())


def density_cells(survey: DensitySurvey) -> Cells:
    def measure(x: Array) -> tuple[Array, Array]:
        step = np.diff(x, axis=0)
        f = survey.heights(
            inside(np.concatenate([x[:-1], x[:-1] + _LOBATTO * step, x[1:] - _LOBATTO * step, x[-1:]]))
        )
        ends = np.concatenate([f[:6], f[-1:]])
        areas = step * (ends[:-1] + ends[1:] + 5 * (f[6:12] + f[12:18])) / 12
        doubt = np.abs(areas.sum(axis=0) - (x[-1] - x[0]) * (_WEIGHTS * ends).sum(axis=0))
        # The points are rounded to doubles, and no cutting can mend that.
        doubt -= np.ptp(ends, axis=0) * spacing(x[0], x[-1])
        for cap in survey.caps:
            within = (x[0] >= cap.span[0]) & (x[-1] <= cap.span[1])
            areas[:, within], doubt[within] = np.abs(np.diff(cap.area_within(x[:, within]), axis=0)), 0
        return areas, doubt

    return _refined(survey, measure, survey.elsewhere)


def count_cells(survey: CountSurvey) -> Cells:
    return joined(
        [points(survey.values, survey.masses), *([density_cells(survey.far)] if survey.far else [])]
    )


def cdf_cells(survey: CdfSurvey) -> Cells:
    return _refined(survey, lambda x: (survey.rises(x), np.zeros(x.shape[1])))


def _refined(survey: Survey, measure: Callable[[Array], tuple[Array, Array]], elsewhere: float = 0) -> Cells:
    """`measure` gives the areas between rows of points, and the error to be feared in each column's sum."""
    left, right = survey.main_edges[:-1], survey.main_edges[1:]
    done = points(np.empty(0), np.empty(0))
    while len(left):
        if len(left) + len(done.left) > MOST_CELLS:
            raise survey.too_busy(left)
        x = left + (right - left) * _POINTS
        x[-1] = right
        with np.errstate(all="ignore"):
            areas, doubt = measure(x)
            cells, error = _fitted(x, areas)
            total, tail = _tails(done, cells)
            # A cell in doubt may overstate its area, and must not loosen the others' bounds.
            total += elsewhere - np.clip(10 * doubt, 0, 0.999999 * cells.area).sum()
            gap = spacing(left, right)
            allowed = np.clip(_TAIL_ERROR * tail, _LEAST_ERROR * total, _ERROR * total)
            excess = error / (allowed + cells.area * gap / cells.width / 4)
            excess = np.fmax(excess, doubt / (_AREA_ERRORS[0] * total + _AREA_ERRORS[1] * cells.area))
        cut = (excess > 1) & (cells.width > gap)
        done = joined([done, Cells(*(column[~cut] for column in cells))])
        pieces = np.minimum(np.ceil(1.1 * np.sqrt(np.sqrt(excess[cut]))), _MOST_PIECES).astype(np.intp)
        left, right = subdivide(left[cut], right[cut], pieces)
    return done


def _fitted(x: Array, areas: Array) -> tuple[Cells, Array]:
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
    rising = np.minimum(np.minimum(a, a + b), a + 2 * b + 3 * c) > _FLATTEST
    at = t[_TESTED]
    misses = np.abs(at * (a + at * (b + at * c)) - s[_TESTED]) / (a + at * (2 * b + 3 * at * c))
    curved, straight = np.where(rising, misses.max(axis=0), np.inf), np.abs(s - t).max(axis=0)
    cubic = curved < straight
    cells = Cells(x[0], width, area, np.where(cubic, a, 1), np.where(cubic, b, 0), np.where(cubic, c, 0))
    return cells, area * np.where(cubic, curved, straight)


def _tails(done: Cells, new: Cells) -> tuple[float, Array]:
    """The whole area, and for each new cell the lesser of the areas on its two sides."""
    settled = np.concatenate([[0], np.cumsum(done.area)])
    through = settled[done.left.searchsorted(new.left)] + np.cumsum(new.area)
    total = settled[-1] + new.area.sum()
    return total, np.minimum(through - new.area, total - through)
