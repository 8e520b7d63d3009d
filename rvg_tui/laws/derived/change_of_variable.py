"""The law of a function of one continuous variable."""

import math
from functools import cached_property

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.formulas.functions import Function
from rvg_tui.laws.derived.affine import within
from rvg_tui.laws.derived.budget import spend
from rvg_tui.laws.derived.cdf_table import FARTHEST
from rvg_tui.laws.derived.enumeration import NEGLIGIBLE, Listed
from rvg_tui.laws.derived.from_log_tails import TwoTailed, corners_of, log_mass, log_tails, reach_of, table_of
from rvg_tui.laws.derived.monotone_pieces import Piece, pieces_of
from rvg_tui.laws.law import Law
from rvg_tui.laws.no_exact_distribution import UNDEFINED, NoExactDistribution
from rvg_tui.numerics.roots import solve

# Short of this logarithm of a tail, the table stands in for solving an equation.
_FAR = -12
_HUGE = 1e100
_MANY_PIECES = 40


def transformed_parts(function: Function, law: Law) -> list[tuple[float, Law]]:
    """The atoms that the flat pieces make and the law that the others make, each with its weight."""
    pieces = pieces_of(function, law)
    logs = log_mass(law, *np.array([[piece.above, piece.up_to] for piece in pieces]).T)
    atoms, sloping, undefined = [], [], 0.0
    for piece, log in zip(pieces, logs, strict=True):
        sliver = piece.up_to - piece.above <= 1e-12 * max(abs(piece.x[0]), 1e-280) or len(piece.x) < 3
        if log == -math.inf or (sliver and log < math.log(1e-12)):
            continue
        defined = ~np.isnan(piece.y)
        if not np.isfinite(piece.y).any():
            undefined += math.exp(log)
        elif (piece.y[defined] == piece.y[defined][0]).all():
            atoms.append((piece.y[defined][0], math.exp(log)))
        elif log > math.log(1e-6) and _is_noise(piece.y[defined]):
            raise NoExactDistribution("its values differ only by rounding")
        else:
            sloping.append((Piece(piece.x[defined], piece.y[defined], piece.above, piece.up_to), log))
    if undefined > NEGLIGIBLE:
        raise NoExactDistribution(UNDEFINED)
    if len(sloping) > _MANY_PIECES:
        sloping = _without_faint(sloping)
    parts: list[tuple[float, Law]] = []
    if sloping:
        smooth = Transformed(function, law, *zip(*sloping, strict=True))
        parts.append((math.exp(smooth.log_total), smooth))
    # Beside a curve, a trace of flatness is only the function underflowing, far out in a tail.
    if (chance := sum(chance for _, chance in atoms)) > (1e-15 if sloping else 0):
        parts.append((chance, Listed(*np.array(atoms).T)))
    return parts


def _without_faint(pieces: list[tuple[Piece, float]]) -> list[tuple[Piece, float]]:
    """Less those with next to no probability and no values of their own, such as the far turns of a sine."""
    faint = max(log for _, log in pieces) - 50
    values = np.concatenate([piece.y for piece, log in pieces if log > faint])
    low, high = values.min() - 1e-9 * np.ptp(values), values.max() + 1e-9 * np.ptp(values)
    return [(each, log) for each, log in pieces if log > faint or each.y.min() < low or each.y.max() > high]


def _is_noise(y: Array) -> bool:
    """Whether the values go up and down by their last digits, as those of sin² + cos² do."""
    with np.errstate(all="ignore"):
        steps = np.diff(y)
        return bool(np.ptp(y) < 1e-12 * np.abs(y).min() and (steps > 0).any() and (steps < 0).any())


class Transformed(TwoTailed):
    """g(X), where X falls in pieces on which g rises or falls. P(g(X) ≤ y) is a sum over the pieces."""

    def __init__(
        self, function: Function, law: Law, pieces: tuple[Piece, ...], logs: tuple[float, ...]
    ) -> None:
        self._function, self._law, self._logs = function, law, np.array(logs)
        self.log_total = float(np.logaddexp.reduce(self._logs))
        self._rising = np.array([piece.y[-1] > piece.y[0] for piece in pieces])
        ways = np.where(self._rising, 1, -1)
        # Each piece is held in the order of its values, from the end where it is least.
        self._x = [piece.x[::way] for piece, way in zip(pieces, ways, strict=True)]
        self._y = [np.maximum.accumulate(piece.y[::way]) for piece, way in zip(pieces, ways, strict=True)]
        self._ends = np.array(
            [[piece.above, piece.up_to][::way] for piece, way in zip(pieces, ways, strict=True)]
        )
        self._end_tails = log_tails(law, self._ends)
        limits = np.array([[self._limit(index, end) for end in (0, -1)] for index in range(len(pieces))])
        self.support = float(limits[:, 0, 0].min()), float(limits[:, 1, 0].max())
        self.reach = self._reach(limits[:, 0, 1], 0), self._reach(limits[:, 1, 1], 1)
        marks = np.concatenate([limits[self._logs > -30, :, 0].ravel(), function(corners_of(law))])
        self.breakpoints = _distinct(marks[np.abs(marks) < _HUGE], self.support)

    @cached_property
    def unresolved(self) -> tuple[tuple[float, float], ...]:  # type: ignore[override]
        images = np.sort(self._function(np.array(self._law.unresolved, dtype=float).reshape(-1, 2)), axis=1)
        return (*table_of(self).unresolved(), *((a, b) for a, b in images.tolist() if math.isfinite(b - a)))

    def first_edges(self) -> Array:
        edges = self._function(table_of(self._law).near_levels())
        # Where g has a pole, or is least, inside the support, its own grid leads out into the tail.
        steep = [
            y[:: max(len(y) // 12, 1)] for y, log in zip(self._y[:8], self._logs, strict=False) if log > -50
        ]
        edges = np.concatenate([edges, *steep, *([y[0], y[-1]] for y in self._y[:50])])
        return np.clip(edges[~np.isnan(edges)], *np.clip(self.support, -FARTHEST, FARTHEST))

    def _search_edges(self) -> Array:
        return table_of(self).edges

    def log_tails(self, x: Array) -> Array:
        flat = np.ravel(x).astype(float)
        with np.errstate(divide="ignore"):
            logs = np.minimum(np.log(table_of(self).tails(flat)), 0)
        logs[:, flat <= self.support[0]] = [[-math.inf], [0]]
        logs[:, flat >= self.support[1]] = [[0], [-math.inf]]
        if (far := (logs.min(axis=0) < _FAR) & (flat > self.support[0]) & (flat < self.support[1])).any():
            logs[:, far] = self._solved(flat[far])
        return logs.reshape(2, *np.shape(x))

    def tails(self, x: Array) -> tuple[Array, Array]:
        below, above = np.exp(self._solved(x))
        return below, above

    def density(self, x: Array) -> Array:
        return np.exp(self.log_density(x))

    def log_density(self, x: Array) -> Array:
        """Where the table has few digits or none, it comes from the slope of the tail's logarithm."""
        table, flat = table_of(self), np.ravel(x).astype(float)
        (below, above), (low, high) = table.tails(flat), self.support
        with np.errstate(all="ignore"):
            logs = np.log(table.density(flat))
            if (far := (np.minimum(below, above) < 1e-10) & (flat > low) & (flat < high)).any():
                y, side = flat[far], (above < below)[far].astype(int)
                step = 1e-5 * np.min([np.abs(y - table.median), y - low, high - y], axis=0)
                before, here, after = (np.choose(side, self._solved(y + way * step)) for way in (-1, 0, 1))
                found = here + np.log(np.abs(after - before) / (2 * step))
                logs[far] = np.where(np.isfinite(found), found, logs[far])
        return logs.reshape(np.shape(x))

    def possible(self, x: Array) -> Array:
        return within(x, self.support)

    def quantile(self, q: Array) -> Array:
        if self._is_monotone:
            return self._mapped(q, 0)
        # To a double, the CDF of 1/Z is level for a long way around 0, which is its median.
        x, marks = super().quantile(q), np.asarray(self.breakpoints)[:_MANY_PIECES]
        for mark, level in zip(marks[::-1], self.cdf(marks)[::-1], strict=True):
            x = np.where(np.abs(q - level) < 4e-16 * min(level, 1 - level), mark, x)
        return x

    def upper_quantile(self, q: Array) -> Array:
        return self._mapped(q, 1) if self._is_monotone else super().upper_quantile(q)

    @property
    def _is_monotone(self) -> bool:
        return len(self._x) == 1 and self.log_total > -1e-15

    def _mapped(self, q: Array, end: int) -> Array:
        x = (self._law.quantile if self._rising[0] != end else self._law.upper_quantile)(q)
        return np.clip(self._function(np.clip(x, self._x[0].min(), self._x[0].max())), *self.support)

    def _solved(self, y: Array) -> Array:
        """The logarithms of P(g(X) ≤ y) and P(g(X) > y)."""
        least, most = np.array([[values[0], values[-1]] for values in self._y]).T[:, :, None]
        whole = self._logs[:, None]
        spend(20 * len(y) * len(whole))
        logs = np.array([np.where(y >= most, whole, -math.inf), np.where(y < most, whole, -math.inf)])
        piece, column = np.nonzero((y >= least) & (y < most))
        if len(piece):
            spend(600 * len(piece))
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

    def _reach(self, reaches: Array, end: int) -> float:
        """As far as every pole can be trusted, and the weightier of the law's own two tails."""
        side, of_tail = 1 if end else -1, np.isinf(self._ends[:, end]) & np.isfinite(reaches)
        tails = (side * reaches[of_tail]).max() if of_tail.any() else math.inf
        return side * float((side * reaches[~of_tail]).min(initial=tails))

    def _limit(self, index: int, end: int) -> tuple[float, float]:
        """What a piece tends to at its least or greatest end, and how far out its values can be trusted."""
        x, y, at, side = self._x[index], self._y[index], self._ends[index, end], 1 if end else -1
        at = at if abs(at) > 1e-300 else 0.0
        trusted = reach_of(self._law)[int(at > x[len(x) // 2])]
        if math.isinf(at):
            far = self._function(np.array([at, math.copysign(FARTHEST, at), trusted]))
            if (side * far[:2] > _HUGE).any() or side * y[end] > _HUGE:
                return side * math.inf, far[2] if np.isfinite([trusted, far[2]]).all() else side * math.inf
            return _outermost(y[end], far[:1], side, math.inf), side * math.inf
        # A pole may show as a large number, as tan(pi/2) does. It is known by its growth.
        inward = self._inward(x, at) or x[~end] - at
        nearest = max(1e-12 * abs(inward), 1e5 * math.ulp(at))
        closing = self._function(at + np.sign(inward) * nearest * np.array([1e4, 1e2, 1]))
        with np.errstate(invalid="ignore"):
            growth = side * np.diff(closing)
        is_pole = growth[1] > 0.99 * growth[0] > 1e-9 * abs(closing[0]) and 1e4 * nearest <= abs(x[-1] - x[0])
        if not (is_pole or math.isinf(y[end])):
            # The very end may belong to no piece, as 0 does for √|x|.
            beside = self._function(np.array([at, np.nextafter(at, math.inf)]))
            return _outermost(y[end], beside, side, abs(y[end] - closing[2])), side * math.inf
        # Against 0, doubles go on for much longer, unless the formula's own rounding stops them.
        deep = side * self._function(at + inward * np.array([1e-20, 1e-60, 1e-280]))
        is_end = at in self._law.support and math.isfinite(trusted)
        if at == 0 and not is_end and side * closing[2] < deep[0] and not deep[1] <= deep[0] < math.inf:
            return side * math.inf, side * deep[2]
        if is_end and abs(trusted - at) > nearest:
            return side * math.inf, float(self._function(trusted))
        return side * math.inf, closing[2]

    def _inward(self, x: Array, at: float) -> float:
        """From one end of a piece towards its middle, by no more than the law's own spread."""
        table = table_of(self._law)
        if len(self._x) == 1:
            return float(np.clip(table.median, x.min(), x.max()) - at)
        deciles = table.below.searchsorted([0.1, 0.9]) - np.array([1, 0])
        spread = np.ptp(table.edges.take(deciles, mode="clip"))
        return float(np.clip(np.median(x) - at, -spread, spread))


def _outermost(last: float, beyond: Array, side: int, within: float) -> float:
    """A piece's last value, or one just beyond it that is so near as to be its limit."""
    return side * (side * beyond[np.abs(beyond - last) <= within]).max(initial=side * last)


def _distinct(marks: Array, support: tuple[float, float]) -> Array:
    marks = np.unique(marks[(marks >= support[0]) & (marks <= support[1])])
    return marks[np.diff(marks, prepend=-math.inf) > 1e-13 * np.abs(marks)]
