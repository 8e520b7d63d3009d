"""The pieces on which a function of one variable is constant, increasing or decreasing."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.formulas.tree import Apply, is_constant, walk
from rvg_tui.formulas.user_function import Function
from rvg_tui.laws.derived.base import table_of
from rvg_tui.laws.derived.cdf_table import FARTHEST, CdfTable
from rvg_tui.laws.derived.work_budget import MeteredFunction
from rvg_tui.laws.law import Law
from rvg_tui.laws.no_exact_distribution import NoExactDistribution
from rvg_tui.numerics.meshes import find_extrema, refine_mesh
from rvg_tui.numerics.roots import first_change

# The most breakpoints and extrema: over the whole support, and failing that over all but its far tails.
_LIMITS_EVERYWHERE, _LIMITS_IN_BODY = (160, 40), (2000, 400)
_MOST_OMITTED = 1e-9  # of the variable's probability, outside its table
_FAR_TAIL = 1e-13  # where the body ends
_MOST_AGAINST = 1e-8  # the probability on which pieces may run against their direction
# Points in each panel of the table: over the whole support, over the body, and there on a second try.
_COARSE, _FINE, _FINEST = 32, 48, 1000
_QUANTILES = 2003  # a prime, so that the grid does not fall in step with a periodic function
_GOLDEN_SECTION = 0.382  # for the same reason, where each interval is checked
_MOST_CHANGES = 100  # of one label within one interval of the grid
_FEW_POINTS = 50  # for more, the grid is refined less deeply around each
# Geometric meshes, as multiples of a distance: inwards, on inwards to underflow, and outwards.
_NEAR, _TINY = 10.0 ** -np.arange(0.5, 16, 0.5), 10.0 ** -np.arange(16, 301, 4)
_OUTWARD = np.concatenate([1.5 ** np.arange(1, 120), 10.0 ** np.arange(22, 301, 2)])
# A change smaller than this fraction of the value may be rounding, and has no direction.
_ROUNDING = 1e-13
_PLAIN = ("+", "-", "*", "negative")


@dataclass(frozen=True)
class Piece:
    """The function's values `y` at points `x`. The piece holds the draws with above < X ≤ up_to."""

    x: Array
    y: Array
    above: float
    up_to: float


def monotone_pieces(function: Function, law: Law) -> list[Piece]:
    """Over the whole support if there are few enough, and else over all but its far tails."""
    table = table_of(law)
    if table.omitted > _MOST_OMITTED:
        raise NoExactDistribution(
            "its variable has tails that reach past the largest number that a computer holds"
        )
    inner = np.flatnonzero((table.below > _FAR_TAIL) & (table.above > _FAR_TAIL))
    body = table.edges[max(inner[0] - 1, 0) : inner[-1] + 2] if len(inner) else table.edges
    for grid, limits in (
        (_whole_grid(table, law.support), _LIMITS_EVERYWHERE),
        (np.union1d(refine_mesh(body, _FINE), _quantile_grid(table)), _LIMITS_IN_BODY),
        (refine_mesh(body, _FINEST), _LIMITS_IN_BODY),
    ):
        if pieces := _find_pieces(function, grid, table, law.support, limits):
            return pieces
    raise NoExactDistribution("its function turns or jumps too often to be followed")


def _quantile_grid(table: CdfTable) -> Array:
    """Points with about equal probability between them."""
    return np.interp(np.linspace(0, 1, _QUANTILES)[1:-1], table.below, table.edges)


def _whole_grid(table: CdfTable, support: tuple[float, float]) -> Array:
    grids, middle = [refine_mesh(table.edges, _COARSE), _quantile_grid(table)], table.median
    with np.errstate(over="ignore"):
        for edge, end in zip(table.edges[[0, -1]], support, strict=True):
            grids.append(middle + (edge - middle) * _OUTWARD)
            if math.isfinite(end):
                grids.append(end + (middle - end) * np.concatenate([[0], _NEAR, _TINY]))
    grid = np.unique(np.concatenate(grids))
    return grid[(grid >= max(support[0], -FARTHEST)) & (grid <= min(support[1], FARTHEST))]


def _find_pieces(
    function: Function, grid: Array, table: CdfTable, support: tuple[float, float], limits: tuple[int, int]
) -> list[Piece] | None:
    """Breakpoints come from the subexpressions, and extrema from the values. A finer grid checks them."""
    breaks, (most_breaks, most_extrema) = np.empty(0), limits
    # A narrow peak, or a short stretch where a condition holds, lies at an extremum of a subexpression.
    for part in _subexpressions(function):
        if (peaks := _turning_points(part, grid, breaks, most_extrema)) is not None:
            grid = _refine_around(grid, peaks)
    for label in _labels(function):
        if (found := _label_changes(label, grid, most_breaks)) is None:
            return None
        breaks, grid = np.union1d(breaks, found), _refine_around(grid, found)
    turns = _turning_points(function, grid, breaks, most_extrema)
    if turns is None or len(breaks) > _LIMITS_IN_BODY[0]:
        return None
    breaks, grid = np.union1d(breaks, turns), _refine_around(grid, turns)
    grid = np.union1d(grid, grid[:-1] + np.diff(grid) * _GOLDEN_SECTION)
    y, masses = function(grid), np.abs(np.diff(table.tails(grid)[0]))
    stops = [0, *grid.searchsorted(breaks, side="right"), len(grid)]
    ends = [support[0], *breaks, support[1]]
    pieces, against, directions = [], 0.0, _directions(y)
    for (start, stop), (above, up_to) in zip(pairwise(stops), pairwise(ends), strict=True):
        if stop > start:
            pieces.append(Piece(grid[start:stop], y[start:stop], above, up_to))
            direction, mass = directions[start : stop - 1], masses[start : stop - 1]
            against += min(mass[direction > 0].sum(), mass[direction < 0].sum())
    return pieces if against < _MOST_AGAINST else None


def _subexpressions(function: Function) -> list[Function]:
    """What goes into each function, power, quotient and comparison, from the inside out."""
    outer = [node for node in walk(function.tree) if getattr(node, "function", "") not in _PLAIN]
    trees = [child for node in outer[::-1] for child in node.children if child.children]
    trees += [each.tree for each in function.switches[::-1] if each.tree.children]
    return [
        MeteredFunction(tree, function.variable) for tree in dict.fromkeys(trees) if not is_constant(tree)
    ]


def _labels(function: Function) -> list[Callable[[Array], Array]]:
    """Step functions that change wherever the function may jump, kink, peak sharply or stop being defined."""
    powers = [node for node in walk(function.tree) if isinstance(node, Apply) and node.function == "^"]
    bases = [Function(node.arguments[0], function.variable) for node in powers]
    switches = {each.tree: each for each in (*function.switches, *bases) if not is_constant(each.tree)}

    def label(inner: Function, step: Callable[[Array], Array]) -> Callable[[Array], Array]:
        metered = MeteredFunction(inner.tree, inner.variable)
        return lambda x: np.nan_to_num(step(metered(x)), nan=0.5)

    labels = [label(each, np.sign) for each in switches.values()][::-1]
    labels += [label(each, np.floor) for each in function.staircases]
    labels += [label(each, np.ceil) for each in function.staircases]
    return [*labels, lambda x: np.isnan(function(x))]


def _label_changes(label: Callable[[Array], Array], grid: Array, most: int) -> Array | None:
    """The last double before each change of the label."""
    labels = label(grid)
    cells = np.flatnonzero(labels[1:] != labels[:-1])
    left, right, last = grid[cells], grid[cells + 1], labels[cells + 1]
    found = np.empty(0)
    for _ in range(_MOST_CHANGES):
        if not len(left):
            return found
        if len(found) + len(left) > most:
            return None
        before, left = first_change(label, left, right)
        found, more = np.append(found, before), label(left) != last
        left, right, last = left[more], right[more], last[more]
    return None


def _turning_points(function: Function, grid: Array, breaks: Array, most: int) -> Array | None:
    directions, part = _directions(function(grid)), breaks.searchsorted(grid)
    cells = np.flatnonzero((directions != 0) & (part[1:] == part[:-1]))
    turning = (directions[cells[1:]] != directions[cells[:-1]]) & (part[cells[1:]] == part[cells[:-1]])
    if turning.sum() > most:
        return None
    before, after = cells[:-1][turning], cells[1:][turning]
    return find_extrema(function, grid[before], grid[after + 1], directions[before])


def _directions(y: Array) -> Array:
    with np.errstate(invalid="ignore", over="ignore"):
        change = np.diff(y)
        return np.where(
            np.abs(change) > _ROUNDING * np.minimum(np.abs(y[1:]), np.abs(y[:-1])), np.sign(change), 0
        )


def _refine_around(grid: Array, points: Array) -> Array:
    """The grid, with each point, the next double, and others ever closer on both sides."""
    if not len(points):
        return grid
    cell = grid.searchsorted(points).clip(2, len(grid) - 3)
    width = (grid[cell + 2] - grid[cell - 2])[:, None]
    fractions = np.concatenate([_NEAR, _TINY]) if len(points) < _FEW_POINTS else _NEAR[::3]
    near = [points[:, None] + side * width * fractions for side in (-1, 1)]
    extra = np.concatenate([points, np.nextafter(points, math.inf), *(each.ravel() for each in near)])
    return np.union1d(grid, extra[(extra >= grid[0]) & (extra <= grid[-1])])
