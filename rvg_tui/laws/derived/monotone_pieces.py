"""Cutting a function of one variable into pieces on which it is flat, rising or falling."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.formulas.functions import Function
from rvg_tui.formulas.tree import Apply, is_constant, walk
from rvg_tui.laws.derived.budget import Metered
from rvg_tui.laws.derived.cdf_table import FARTHEST, Table
from rvg_tui.laws.derived.from_log_tails import subdivided, table_of
from rvg_tui.laws.law import Law
from rvg_tui.laws.no_exact_distribution import NoExactDistribution
from rvg_tui.numerics.roots import first_change

MOST_BREAKS = 2000
MOST_TURNS = 400

_EVEN = 2003
_NEAR = 10.0 ** -np.arange(0.5, 16, 0.5)
_OUTWARD = np.concatenate([1.5 ** np.arange(1, 120), 10.0 ** np.arange(22, 301, 2)])
_TINY = 10.0 ** -np.arange(16, 301, 4)
# A change smaller than this share of the value may be rounding, and has no direction.
_ROUNDING = 1e-13
_PLAIN = ("+", "-", "*", "negative")
_TOO_MANY = "its function turns or jumps too often to be followed"


@dataclass(frozen=True)
class Piece:
    """The function's values `y` at points `x`. The piece holds the draws with above < X ≤ up_to."""

    x: Array
    y: Array
    above: float
    up_to: float


def pieces_of(function: Function, law: Law) -> list[Piece]:
    """Over the whole support if that can be followed, and else over all but its far tails."""
    table = table_of(law)
    if table.below[0] + table.above[-1] > 1e-9:
        raise NoExactDistribution("its variable has tails that reach past the largest double")
    inner = np.flatnonzero((table.below > 1e-13) & (table.above > 1e-13))
    body = table.edges[max(inner[0] - 1, 0) : inner[-1] + 2] if len(inner) else table.edges
    near = np.union1d(subdivided(body, 48), _evenly(table))
    for grid, most in ((_whole_grid(table, law.support), 40), (near, MOST_TURNS)):
        if pieces := _followed(function, grid, table, law.support, most):
            return pieces
    if pieces := _followed(function, subdivided(body, 1000), table, law.support, MOST_TURNS):
        return pieces
    raise NoExactDistribution(_TOO_MANY)


def _evenly(table: Table) -> Array:
    """Points with about equal probability between them."""
    return np.interp(np.linspace(0, 1, _EVEN)[1:-1], table.below, table.edges)


def _whole_grid(table: Table, support: tuple[float, float]) -> Array:
    grids, middle = [subdivided(table.edges, 32), _evenly(table)], table.median
    with np.errstate(over="ignore"):
        for edge, end in zip(table.edges[[0, -1]], support, strict=True):
            grids.append(middle + (edge - middle) * _OUTWARD)
            if math.isfinite(end):
                grids.append(end + (middle - end) * np.concatenate([[0], _NEAR, _TINY]))
    grid = np.unique(np.concatenate(grids))
    return grid[(grid >= max(support[0], -FARTHEST)) & (grid <= min(support[1], FARTHEST))]


def _followed(
    function: Function, grid: Array, table: Table, support: tuple[float, float], most: int
) -> list[Piece] | None:
    """Breaks are found from the formula's own parts, and turns from its values. A finer grid checks them."""
    breaks = np.empty(0)
    # A narrow peak, or a short stretch where a condition holds, lies at a turn of one of the parts.
    for part in _parts(function):
        if (peaks := _turns(part, grid, breaks, most)) is not None:
            grid = _beside(grid, peaks)
    for label in _labels(function):
        if (found := _breaks(label, grid, MOST_BREAKS if most == MOST_TURNS else 4 * most)) is None:
            return None
        breaks, grid = np.union1d(breaks, found), _beside(grid, found)
    turns = _turns(function, grid, breaks, most)
    if turns is None or len(breaks) > MOST_BREAKS:
        return None
    breaks, grid = np.union1d(breaks, turns), _beside(grid, turns)
    grid = np.union1d(grid, grid[:-1] + np.diff(grid) * 0.382)
    y, chances = function(grid), np.abs(np.diff(table.tails(grid)[0]))
    stops = [0, *grid.searchsorted(breaks, side="right"), len(grid)]
    ends = [support[0], *breaks, support[1]]
    pieces, astray, ways = [], 0.0, _directions(y)
    for (start, stop), (above, up_to) in zip(pairwise(stops), pairwise(ends), strict=True):
        if stop > start:
            pieces.append(Piece(grid[start:stop], y[start:stop], above, up_to))
            way, chance = ways[start : stop - 1], chances[start : stop - 1]
            astray += min(chance[way > 0].sum(), chance[way < 0].sum())
    return pieces if astray < 1e-8 else None


def _parts(function: Function) -> list[Function]:
    """What goes into each function, power, quotient and comparison, from the inside out."""
    outer = [node for node in walk(function.tree) if getattr(node, "function", "") not in _PLAIN]
    trees = [child for node in outer[::-1] for child in node.children if child.children]
    trees += [each.tree for each in function.switches[::-1] if each.tree.children]
    return [Metered("", function.variable, tree) for tree in dict.fromkeys(trees) if not is_constant(tree)]


def _labels(function: Function) -> list[Callable[[Array], Array]]:
    """Step functions that change wherever the function may jump, kink, peak sharply or stop being defined."""
    powers = [node for node in walk(function.tree) if isinstance(node, Apply) and node.function == "^"]
    bases = [Function("", function.variable, node.arguments[0]) for node in powers]
    switches = {each.tree: each for each in (*function.switches, *bases) if not is_constant(each.tree)}

    def label(inner: Function, step: Callable[[Array], Array]) -> Callable[[Array], Array]:
        metered = Metered(inner.text, inner.variable, inner.tree)
        return lambda x: np.nan_to_num(step(metered(x)), nan=0.5)

    labels = [label(each, np.sign) for each in switches.values()][::-1]
    labels += [label(each, np.floor) for each in function.staircases]
    labels += [label(each, np.ceil) for each in function.staircases]
    return [*labels, lambda x: np.isnan(function(x))]


def _breaks(label: Callable[[Array], Array], grid: Array, most: int) -> Array | None:
    """The last double before each change of the label."""
    labels = label(grid)
    cells = np.flatnonzero(labels[1:] != labels[:-1])
    left, right, last = grid[cells], grid[cells + 1], labels[cells + 1]
    found = np.empty(0)
    for _ in range(100):
        if not len(left):
            return found
        if len(found) + len(left) > most:
            return None
        before, left = first_change(label, left, right)
        found, more = np.append(found, before), label(left) != last
        left, right, last = left[more], right[more], last[more]
    return None


def _turns(function: Function, grid: Array, breaks: Array, most: int) -> Array | None:
    ways, part = _directions(function(grid)), breaks.searchsorted(grid)
    cells = np.flatnonzero((ways != 0) & (part[1:] == part[:-1]))
    turning = (ways[cells[1:]] != ways[cells[:-1]]) & (part[cells[1:]] == part[cells[:-1]])
    if turning.sum() > most:
        return None
    before, after = cells[:-1][turning], cells[1:][turning]
    low, high, rows = grid[before], grid[after + 1], np.arange(len(before))
    for _ in range(12 if len(before) else 0):
        x = low[:, None] + (high - low)[:, None] * np.linspace(0, 1, 65)
        best = np.nan_to_num(function(x) * ways[before, None], nan=-math.inf).argmax(axis=1).clip(1, 63)
        low, high = x[rows, best - 1], x[rows, best + 1]
    return low + (high - low) / 2


def _directions(y: Array) -> Array:
    with np.errstate(invalid="ignore", over="ignore"):
        change = np.diff(y)
        return np.where(
            np.abs(change) > _ROUNDING * np.minimum(np.abs(y[1:]), np.abs(y[:-1])), np.sign(change), 0
        )


def _beside(grid: Array, points: Array) -> Array:
    """The grid, with each point, the next double, and others ever closer on both sides."""
    if not len(points):
        return grid
    cell = grid.searchsorted(points).clip(2, len(grid) - 3)
    width = (grid[cell + 2] - grid[cell - 2])[:, None]
    shares = np.concatenate([_NEAR, _TINY]) if len(points) < 50 else _NEAR[::3]
    near = [points[:, None] + side * width * shares for side in (-1, 1)]
    added = np.concatenate([points, np.nextafter(points, math.inf), *(each.ravel() for each in near)])
    return np.union1d(grid, added[(added >= grid[0]) & (added <= grid[-1])])
