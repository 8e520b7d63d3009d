"""The distribution of a function of one continuous variable, by change of variable on its monotone pieces."""

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.formulas.user_function import Function
from rvg_tui.laws.derived.accuracy import USUAL, choose_ends, current_depth, record_error
from rvg_tui.laws.derived.base import BothTails, breakpoints_of, log_mass, log_tails, table_of
from rvg_tui.laws.derived.cdf_table import FARTHEST
from rvg_tui.laws.derived.enumeration import NEGLIGIBLE, Enumerated
from rvg_tui.laws.derived.monotone_pieces import Piece, monotone_pieces
from rvg_tui.laws.derived.work_budget import spend
from rvg_tui.laws.law import TINY, Law
from rvg_tui.laws.no_exact_distribution import UNDEFINED, NoExactDistribution
from rvg_tui.numerics.roots import solve
from rvg_tui.numerics.same_point import rounding_slack

# Down to this logarithm of a tail the table gives the CDF, and down to this tail the density.
_TABLE_LOG_TAIL, _TABLE_DENSITY_TAIL = -12, 1e-10
_DIFFERENCE_STEP = 1e-5  # relative, for the density past that: it balances rounding and truncation
_HUGE = 1e100  # a limit past this is taken to be infinite
# Relative. A piece this short, or values that vary this little, may come from rounding alone.
_ROUNDING = 1e-12
_DEEPEST = 1e-280  # the nearest to 0 that a function is probed
# Less probability than these is ignored: in such a short piece, in such values, and in atoms beside a curve.
_NEGLIGIBLE_PIECE, _NEGLIGIBLE_NOISE, _NEGLIGIBLE_ATOMS = 1e-12, 1e-6, 1e-15
# With more pieces, those of under e^−50 of the probability go, unless they widen the range by this part.
_MANY_PIECES, _LOG_NEGLIGIBLE, _WIDENING = 40, -50, 1e-9
_LOG_BREAKPOINT = -30  # a piece of less log probability makes no breakpoints
_SAME_LEVEL = 4e-16  # relative: two roundings of a probability
# A table starts from so many points of each of the first few pieces, and from the ends of more.
_MESH_POINTS, _MESH_PIECES, _MESH_ENDS = 12, 8, 50
# A pole is probed at these multiples of a distance that is at least so many doubles. Its second rise is
# at least _POLE_GROWTH of its first, as a logarithm's is, and that at least _POLE_RISE of the value.
_POLE_PROBES, _POLE_DOUBLES, _POLE_GROWTH, _POLE_RISE = np.array([1e4, 1e2, 1]), 1e5, 0.99, 1e-9
_SLOW_GROWTH = 0.5  # the same ratio of rises, where the function is infinite at the point itself
_ZERO_PROBES = np.array([1e-20, 1e-60, _DEEPEST])  # for a pole at 0, where doubles go on much longer
_PIECE_COST, _ROOT_COST = 20, 600


def change_variable(function: Function, law: Law) -> list[tuple[float, Law]]:
    """The continuous part and the atoms, which come from the constant pieces, each with its weight."""
    pieces = monotone_pieces(function, law)
    logs = log_mass(law, *np.array([[piece.above, piece.up_to] for piece in pieces]).T)
    atoms, monotone, undefined = [], [], 0.0
    for piece, log in zip(pieces, logs, strict=True):
        is_short = piece.up_to - piece.above <= _ROUNDING * max(abs(piece.x[0]), _DEEPEST) or len(piece.x) < 3
        if log == -math.inf or (is_short and log < math.log(_NEGLIGIBLE_PIECE)):
            continue
        defined = ~np.isnan(piece.y)
        if not np.isfinite(piece.y).any():
            undefined += math.exp(log)
        elif (piece.y[defined] == piece.y[defined][0]).all():
            atoms.append((piece.y[defined][0], math.exp(log)))
        elif log > math.log(_NEGLIGIBLE_NOISE) and _is_noise(piece.y[defined]):
            raise NoExactDistribution("its values differ only by rounding")
        else:
            monotone.append((Piece(piece.x[defined], piece.y[defined], piece.above, piece.up_to), log))
    if undefined > NEGLIGIBLE:
        raise NoExactDistribution(UNDEFINED)
    if len(monotone) > _MANY_PIECES:
        monotone = _drop_negligible(monotone)
    parts: list[tuple[float, Law]] = []
    if monotone:
        continuous = Transformed(function, law, *zip(*monotone, strict=True))
        parts.append((math.exp(continuous.log_total), continuous))
    # Beside a curve, a tiny atom may be only the function underflowing, far out in a tail.
    is_real = not monotone or (bool(function.switches) and current_depth() is not USUAL)
    if (mass := sum(mass for _, mass in atoms)) > (0 if is_real else _NEGLIGIBLE_ATOMS):
        parts.append((mass, Enumerated(*np.array(atoms).T)))
    elif function.switches:
        record_error(mass)
    return parts


def _drop_negligible(pieces: list[tuple[Piece, float]]) -> list[tuple[Piece, float]]:
    """Less those with next to no probability and no values of their own, such as a sine's far pieces."""
    least = max(log for _, log in pieces) + _LOG_NEGLIGIBLE
    values = np.concatenate([piece.y for piece, log in pieces if log > least])
    low, high = values.min() - _WIDENING * np.ptp(values), values.max() + _WIDENING * np.ptp(values)
    return [(each, log) for each, log in pieces if log > least or each.y.min() < low or each.y.max() > high]


def _is_noise(y: Array) -> bool:
    """Whether the values go up and down by their last digits, as those of sin² + cos² do."""
    with np.errstate(all="ignore"):
        steps = np.diff(y)
        return bool(np.ptp(y) < _ROUNDING * np.abs(y).min() and (steps > 0).any() and (steps < 0).any())


class Transformed(BothTails):
    """g(X), where X lies in pieces on which g is strictly monotone. P(g(X) ≤ y) is a sum over the pieces."""

    def __init__(self, function: Function, law: Law, pieces: Sequence[Piece], logs: Sequence[float]) -> None:
        self._function, self._law, self._logs = function, law, np.array(logs)
        self.log_total = float(np.logaddexp.reduce(self._logs))
        self._increasing = np.array([piece.y[-1] > piece.y[0] for piece in pieces])
        # Each piece is held in the order of its values, from the end where it is least.
        directed = list(zip(pieces, np.where(self._increasing, 1, -1), strict=True))
        self._x = [piece.x[::step] for piece, step in directed]
        self._y = [np.maximum.accumulate(piece.y[::step]) for piece, step in directed]
        self._ends = np.array([[piece.above, piece.up_to][::step] for piece, step in directed])
        self._end_tails = log_tails(law, self._ends)
        limits = np.array([[self._limit(index, end) for end in (0, -1)] for index in range(len(pieces))])
        self.support = float(limits[:, 0, 0].min()) + 0.0, float(limits[:, 1, 0].max()) + 0.0
        self.accurate_range = self._accurate_end(limits[:, 0, 1], 0), self._accurate_end(limits[:, 1, 1], 1)
        points = np.append(limits[self._logs > _LOG_BREAKPOINT, :, 0], function(breakpoints_of(law)))
        self.breakpoints = _distinct_points(points[np.abs(points) < _HUGE], self.support)

    @cached_property
    def unresolved(self) -> tuple[tuple[float, float], ...]:  # type: ignore[override]
        images = np.sort(self._function(np.array(self._law.unresolved, dtype=float).reshape(-1, 2)), axis=1)
        return (*table_of(self).unresolved(), *((a, b) for a, b in images.tolist() if math.isfinite(b - a)))

    def initial_mesh(self) -> Array:
        edges = self._function(table_of(self._law).quantile_edges())
        # Where g has a pole, or is least, inside the support, its own grid leads out into the tail.
        first = zip(self._y[:_MESH_PIECES], self._logs, strict=False)
        steep = [y[:: max(len(y) // _MESH_POINTS, 1)] for y, log in first if log > _LOG_NEGLIGIBLE]
        edges = np.concatenate([edges, *steep, *([y[0], y[-1]] for y in self._y[:_MESH_ENDS])])
        return np.clip(edges[~np.isnan(edges)], *np.clip(self.support, -FARTHEST, FARTHEST))

    def _search_mesh(self) -> Array:
        return table_of(self).edges

    def log_tails(self, x: Array) -> Array:
        flat = np.ravel(x).astype(float)
        with np.errstate(divide="ignore"):
            logs = np.minimum(np.log(table_of(self).tails(flat)), 0)
        logs[:, flat <= self.support[0]] = [[-math.inf], [0]]
        logs[:, flat >= self.support[1]] = [[0], [-math.inf]]
        inside = (flat > self.support[0]) & (flat < self.support[1])
        if (far := inside & (logs.min(axis=0) < _TABLE_LOG_TAIL)).any():
            logs[:, far] = self._solve_tails(flat[far])
        return logs.reshape(2, *np.shape(x))

    def tails(self, x: Array) -> Array:
        """For the table, and so not from it."""
        return np.exp(self._solve_tails(x))

    def log_density(self, x: Array) -> Array:
        """Where the table has few digits or none, it comes from the slope of the tail's logarithm."""
        table, flat = table_of(self), np.ravel(x).astype(float)
        (below, above), (low, high) = table.tails(flat), self.support
        with np.errstate(all="ignore"):
            logs = np.log(table.density(flat))
            if (far := (np.minimum(below, above) < _TABLE_DENSITY_TAIL) & (flat > low) & (flat < high)).any():
                y, side = flat[far], (above < below)[far].astype(int)
                step = _DIFFERENCE_STEP * np.min([np.abs(y - table.median), y - low, high - y], axis=0)
                before, here, after = (np.choose(side, self._solve_tails(y + k * step)) for k in (-1, 0, 1))
                found = here + np.log(np.abs(after - before) / (2 * step))
                logs[far] = np.where(np.isfinite(found), found, logs[far])
        return logs.reshape(np.shape(x))

    def quantile(self, q: Array) -> Array:
        if self._is_monotone:
            return self._map_quantile(q, 0)
        # To a double, the CDF of 1/Z is level for a long way around 0, which is its median.
        x, points = super().quantile(q), np.asarray(self.breakpoints)[:_MANY_PIECES]
        for point, level in zip(points[::-1], self.cdf(points)[::-1], strict=True):
            x = np.where(np.abs(q - level) < _SAME_LEVEL * min(level, 1 - level), point, x)
        return x

    def upper_quantile(self, q: Array) -> Array:
        return self._map_quantile(q, 1) if self._is_monotone else super().upper_quantile(q)

    @property
    def _is_monotone(self) -> bool:
        return len(self._x) == 1 and self.log_total > -_NEGLIGIBLE_ATOMS

    def _map_quantile(self, q: Array, end: int) -> Array:
        x = (self._law.quantile if self._increasing[0] != end else self._law.upper_quantile)(q)
        return np.clip(self._function(np.clip(x, self._x[0].min(), self._x[0].max())), *self.support)

    def _solve_tails(self, y: Array) -> Array:
        """The logarithms of P(g(X) ≤ y) and P(g(X) > y)."""
        least, most = np.array([[values[0], values[-1]] for values in self._y]).T[:, :, None]
        totals = self._logs[:, None]
        spend(_PIECE_COST * len(y) * len(totals))
        logs = np.array([np.where(y >= most, totals, -math.inf), np.where(y < most, totals, -math.inf)])
        piece, column = np.nonzero((y >= least) & (y < most))
        if len(piece):
            spend(_ROOT_COST * len(piece))
            x = self._inverse(piece, y[column])
            here = log_tails(self._law, x)
            for side in (0, 1):
                end, there = self._ends[piece, side], self._end_tails[:, piece, side]
                tails = np.where(x < end, here, there), np.where(x < end, there, here)
                logs[side, piece, column] = log_mass(self._law, np.minimum(x, end), np.maximum(x, end), tails)
        logs = np.minimum(np.logaddexp.reduce(logs, axis=1) - self.log_total, 0)
        return np.where(y <= self.support[0], np.array([[-math.inf], [0]]), logs)

    def _inverse(self, piece: Array, y: Array) -> Array:
        ends, heights = np.empty((2, len(y))), np.empty((2, len(y)))
        starts = piece.searchsorted(np.arange(len(self._x) + 1))
        for index in np.flatnonzero(np.diff(starts)):
            own = slice(starts[index], starts[index + 1])
            pair = self._y[index].searchsorted(y[own], side="right") - np.array([[1], [0]])
            ends[:, own], heights[:, own] = self._x[index][pair], self._y[index][pair]
        return np.where(heights[0] == y, ends[0], solve(self._function, y, ends, heights))

    def _accurate_end(self, ends: Array, end: int) -> float:
        """As far as the values are accurate at every pole, and in the heavier of X's own two tails."""
        side, of_tail = 1 if end else -1, np.isinf(self._ends[:, end]) & np.isfinite(ends)
        tails = (side * ends[of_tail]).max() if of_tail.any() else math.inf
        return side * float((side * ends[~of_tail]).min(initial=tails))

    def _limit(self, index: int, end: int) -> tuple[float, float]:
        """What a piece tends to at its least or greatest end, and how far out its values are accurate."""
        x, y, at, side = self._x[index], self._y[index], self._ends[index, end], 1 if end else -1
        at = at if abs(at) > TINY else 0.0
        accurate = self._law.accurate_range[int(at > x[len(x) // 2])]
        if math.isinf(at):
            far = self._function(np.array([at, math.copysign(FARTHEST, at), accurate]))
            if (side * far[:2] > _HUGE).any() or side * y[end] > _HUGE:
                return side * math.inf, far[2] if np.isfinite([accurate, far[2]]).all() else side * math.inf
            return _outermost(y[end], far[:1], side, math.inf), side * math.inf
        # A pole may show as a large number, as tan(pi/2) does. It is known by its growth.
        inward = self._inward(x, at) or x[~end] - at
        nearest = max(_ROUNDING * abs(inward), _POLE_DOUBLES * math.ulp(at))
        probes = self._function(at + np.sign(inward) * nearest * _POLE_PROBES)
        with np.errstate(invalid="ignore"):
            growth = side * np.diff(probes)
        has_room = _POLE_PROBES[0] * nearest <= abs(x[-1] - x[0])
        is_pole = has_room and growth[1] > _POLE_GROWTH * growth[0] > _POLE_RISE * abs(probes[0])
        # The very end may belong to no piece, as 0 does for √|x|.
        pair = np.array([at, np.nextafter(at, math.inf)])
        beside = choose_ends(self._function(pair), self._function(pair.clip(*self._law.support)))
        # One that grows more slowly than a logarithm, as √(−ln x) does, is known by its value there.
        is_pole |= (beside == side * math.inf).any() and growth[1] > _SLOW_GROWTH * growth[0] > 0
        if not (is_pole or math.isinf(y[end])):
            return _outermost(y[end], beside, side, abs(y[end] - probes[2])), side * math.inf
        # Against 0, doubles go on for much longer, unless the formula's own rounding stops them.
        deep = side * self._function(at + inward * _ZERO_PROBES)
        is_end = at in self._law.support and math.isfinite(accurate)
        if at == 0 and not is_end and side * probes[2] < deep[0] and not deep[1] <= deep[0] < math.inf:
            return side * math.inf, side * deep[2]
        if is_end and abs(accurate - at) > nearest:
            return side * math.inf, float(self._function(accurate))
        return side * math.inf, probes[2]

    def _inward(self, x: Array, at: float) -> float:
        """From one end of a piece towards its middle, by no more than the law's own spread."""
        table = table_of(self._law)
        if len(self._x) == 1:
            return float(np.clip(table.median, x.min(), x.max()) - at)
        deciles = table.below.searchsorted([0.1, 0.9]) - np.array([1, 0])
        spread = np.ptp(table.edges.take(deciles, mode="clip"))
        return float(np.clip(np.median(x) - at, -spread, spread))


def _outermost(last: float, beyond: Array, side: int, tolerance: float) -> float:
    """A piece's last value, or one just beyond it that is so near as to be its limit."""
    return side * (side * beyond[np.abs(beyond - last) <= tolerance]).max(initial=side * last)


def _distinct_points(points: Array, support: tuple[float, float]) -> Array:
    points = np.unique(points[(points >= support[0]) & (points <= support[1])])
    return points[np.diff(points, prepend=-math.inf) > rounding_slack(points)]
