"""The distribution of a typed density or CDF, from Chebyshev panels, singularities and tails."""

import math
from abc import abstractmethod
from dataclasses import replace
from functools import cached_property

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.laws.law import Law, Moments
from rvg_tui.laws.tail_moments import confirmed_moments, moments_with_tails
from rvg_tui.numerics.cdf_partition import FIVE_DIGITS, CdfPartition
from rvg_tui.numerics.chebyshev import Panels, cdf_panels, density_panels, gauss_rule
from rvg_tui.numerics.density_partition import DensityPartition
from rvg_tui.numerics.meshes import NEAR_UNDERFLOW, spacing
from rvg_tui.numerics.partition import Partition
from rvg_tui.numerics.singularities import Singularity
from rvg_tui.numerics.tails import Tail, log_far_tail

# A double with more probability than the first acts as an atom, and atoms matter once they hold the second.
_ATOM, _ATOMS_IN_ALL = 1e-9, 1e-3
# Within this relative distance of a pole, the distribution is below floating-point resolution.
_POLE_ZONE = 1e-9
# A pole at 0 has over this probability in its zone; elsewhere, one double has this fraction of it.
_POLE_AT_ZERO, _POLE_FRACTION = 1e-12, 1e-5
# Below this probability, the panels are about to run out.
SMALLEST_TAIL = 1e-250
_GAUSS_POINTS = 8
_ROUNDINGS = 4  # a tail of up to so many rounding errors may have been taken for 0
# Past this probability, a panel's tolerance may be too loose for a high moment.
_FAR_TAIL = 1e-6
# A CDF's slope has about seven digits where its differences are so many times their rounding error.
# Narrow panels with more than this mass are used all the same.
_SEVEN_DIGITS, _HEAVY_PANEL = 1e9, 1e-4
# A tail is fitted to quantiles whose probabilities have this ratio. A light tail gets this exponent.
_QUANTILE_RATIO, _LIGHT_TAIL = 8.0, 1e6
# An exponent is known to its change between two such fits plus the first, and taken as known to the second.
_LEAST_NOISE, _MOST_NOISE = 1e-4, 1e-3
# An exponent below the first makes a moment diverge, unless the two fits differ by over the second.
_HIGHEST_MOMENT, _LARGE_DRIFT = 4, 0.5


class PanelDistribution(Law):
    """`total` is the mass that the panels and tails hold; the distribution is that mass over the total."""

    breakpoints: Array

    def __init__(self, partition: Partition, panels: Panels, poles: tuple[Singularity, ...] = ()) -> None:
        self.support, self.breakpoints = partition.support, partition.breakpoints
        masses = panels.masses
        self.total = float(masses.sum()) + sum(tail.area for tail in partition.tails if tail)
        self._panels, self._masses = Panels(panels.edges, panels.terms / self.total), masses / self.total
        lower, upper = (tail and replace(tail, area=tail.area / self.total) for tail in partition.tails)
        self._tails = lower, upper
        self._before = np.cumsum(np.append(lower.area if lower else 0, self._masses))
        self._after = np.cumsum(np.append(upper.area if upper else 0, self._masses[::-1]))[::-1]
        self._poles = {int(panels.edges.searchsorted(pole.span[0])): pole for pole in poles if pole.area}

    @abstractmethod
    def density(self, x: Array) -> Array: ...

    @cached_property
    def unresolved(self) -> tuple[tuple[float, float], ...]:  # type: ignore[override]
        below, through = self.step(self.breakpoints)
        radius = np.maximum(_POLE_ZONE * np.abs(self.breakpoints), NEAR_UNDERFLOW)
        within = self.cdf(self.breakpoints + radius) - self.cdf(self.breakpoints - radius)
        # In a narrow hump, as against a pole, the doubles' probabilities are alike.
        poles = np.where(
            self.breakpoints == 0,
            within > _POLE_AT_ZERO,
            through - below > np.maximum(_ATOM, _POLE_FRACTION * within),
        )
        ends = np.clip([self.breakpoints - radius, self.breakpoints + radius], *self.support)
        return tuple((low, high) for low, high in ends.T[poles].tolist())

    @cached_property
    def has_atoms(self) -> bool:  # type: ignore[override]
        left, right = self._panels.edges[:-1], self._panels.edges[1:]
        coarse = self._masses * spacing(left, right) > _ATOM * (right - left)
        return bool(self._masses[coarse].sum() > _ATOMS_IN_ALL)

    def cdf(self, x: Array) -> Array:
        panel, passed = self._locate(x)
        return np.where(x >= self.support[1], 1, np.minimum(self._before.take(panel) + passed, 1))

    def sf(self, x: Array) -> Array:
        panel, passed = self._locate(x)
        beyond = self._after.take(panel + 1) + (self._masses.take(panel) - passed)
        return np.where(x <= self.support[0], 1, np.where(x >= self.support[1], 0, np.minimum(beyond, 1)))

    def quantile(self, q: Array) -> Array:
        return self._invert(np.asarray(q, dtype=float), 1 - np.asarray(q, dtype=float))

    def upper_quantile(self, q: Array) -> Array:
        return self._invert(1 - np.asarray(q, dtype=float), np.asarray(q, dtype=float))

    def _invert(self, below: Array, above: Array) -> Array:
        """The x with these probabilities on its two sides, found from the smaller."""
        shape, below, above = below.shape, below.ravel(), above.ravel()
        upper = above < below
        panel = np.where(upper, (-self._after).searchsorted(-above), self._before.searchsorted(below)) - 1
        panel = panel.clip(0, len(self._masses) - 1)
        mass = np.where(
            upper, self._masses[panel] - (above - self._after[panel + 1]), below - self._before[panel]
        )
        x = self._point_at(panel, self._panels.invert(panel, mass))
        return np.where(below <= 0, self.support[0], np.where(above <= 0, self.support[1], x)).reshape(shape)

    def _locate(self, x: Array) -> tuple[Array, Array]:
        """The panel that holds each x, and its probability up to x."""
        x = np.asarray(x, dtype=float)
        panel, t = self._panels.locate(x)
        whole = self._masses.take(panel)
        passed = np.where(t < 1, np.clip(self._panels.mass_to(panel, t), 0, whole), whole)
        for index, pole in self._poles.items():
            within = panel == index
            fraction = pole.area_within(x[within].clip(*pole.span)) / pole.area
            passed[within] = self._masses[index] * (fraction if pole.side > 0 else 1 - fraction)
        return panel, passed

    def _point_at(self, panel: Array, t: Array) -> Array:
        """In a singularity, t is the fraction of its mass and not of its width."""
        x = self._panels.at(panel, t)
        for index, pole in self._poles.items():
            within = panel == index
            x[within] = pole.invert(t[within] if pole.side > 0 else 1 - t[within])
        return x

    def weighted_points(self) -> tuple[Array, Array]:
        """A Gauss rule for the mean of any smooth function, short of the tails."""
        nodes, weights = gauss_rule(_GAUSS_POINTS)
        panel = np.repeat(np.flatnonzero(self._masses), len(nodes))
        t, weights = np.resize(nodes, len(panel)), np.resize(weights, len(panel))
        return self._point_at(panel, t), weights * self._panels.slope(panel, t)


class TypedDensity(PanelDistribution):
    def __init__(self, partition: DensityPartition) -> None:
        super().__init__(partition, density_panels(partition), partition.singularities)
        self._integrand = partition.integrand

    def cdf(self, x: Array) -> Array:
        return self._extend_tail(x, super().cdf(x), -1)

    def sf(self, x: Array) -> Array:
        return self._extend_tail(x, super().sf(x), 1)

    def log_cdf(self, x: Array) -> Array:
        return self._extend_log_tail(x, super().log_cdf(x), -1)

    def log_sf(self, x: Array) -> Array:
        return self._extend_log_tail(x, super().log_sf(x), 1)

    def density(self, x: Array) -> Array:
        x = np.asarray(x, dtype=float)
        f, within = np.zeros(x.shape), self.possible(x)
        f[within] = self._integrand(x[within])
        # At a single point, such as 0 in sin(x)/x, the formula may fail where its neighbours do not.
        holes = np.isnan(f)
        f[holes] = self._integrand(
            np.nextafter(x[holes], np.where(x[holes] < self.support[1], np.inf, -np.inf))
        )
        with np.errstate(over="ignore"):
            return np.where(f > 0, f, 0) / self.total

    def log_density(self, x: Array) -> Array:
        x = np.asarray(x, dtype=float)
        logs = np.array(super().log_density(x))
        if self._integrand.log and (tiny := (logs < math.log(SMALLEST_TAIL)) & self.possible(x)).any():
            logs[tiny] = np.fmax(self._integrand.log(x[tiny]) - math.log(self.total), -np.inf)
        return logs

    @cached_property
    def direct_weights(self) -> Array:
        """Those of `weighted_points` from f itself. They differ where a far panel misses an oscillation."""
        x, weights = self.weighted_points()
        panel, edges = np.repeat(np.flatnonzero(self._masses), _GAUSS_POINTS), self._panels.edges
        direct = np.resize(gauss_rule(_GAUSS_POINTS)[1], len(x)) * np.diff(edges)[panel] * self.density(x)
        # Only the tails are in doubt, and beside a pole f is no guide.
        far = np.minimum(self._before[panel + 1], self._after[panel]) < _FAR_TAIL
        return np.where(far & np.isfinite(direct) & ~np.isin(panel, list(self._poles)), direct, weights)

    def log_error(self, x: float) -> float:
        below, above = self.extended_log_tails(np.array([x]))[:, 0]
        if not math.log(SMALLEST_TAIL) < min(below, above) < math.log(_FAR_TAIL):
            return -math.inf
        points, weights = self.weighted_points()
        misses = (weights - self.direct_weights)[points > x if above < below else points < x]
        return np.log(np.linalg.norm(misses))

    def _moments(self) -> Moments:
        x, weights = self.weighted_points()
        estimates = (moments_with_tails(x, each, self._tails) for each in (weights, self.direct_weights))
        return confirmed_moments(*estimates)

    def _extend_tail(self, x: Array, tail: Array, side: int) -> Array:
        """A heavy tail, carried on past the last panel by its power."""
        if not (end := self._tails[side > 0]):
            return tail
        with np.errstate(all="ignore"):
            return np.where(side * x > side * end.start, end.beyond(x), tail)

    def _extend_log_tail(self, x: Array, logs: Array, side: int) -> Array:
        """Where the tail underflows, it is integrated from ln f."""
        x, logs = np.asarray(x, dtype=float), np.array(logs)
        tiny = (logs < math.log(SMALLEST_TAIL)) & np.isfinite(x)
        if math.isinf(self.support[side > 0]) and tiny.any():
            found = log_far_tail(self.log_density, x[tiny], self.quantile(np.array([0.5]))[0], 1)
            logs[tiny] = np.where(np.isfinite(found), found, logs[tiny])
        return logs


class TypedCdf(PanelDistribution):
    """The CDF is the typed one. The panels give its density, quantiles and moments."""

    def __init__(self, partition: CdfPartition) -> None:
        super().__init__(partition, cdf_panels(partition))
        self._partition = partition
        self.tail_rounding = _ROUNDINGS * partition.noise[0], _ROUNDINGS * partition.noise[1]

    def cdf(self, x: Array) -> Array:
        return self._partition.below(np.ravel(x).astype(float)).reshape(np.shape(x))

    def sf(self, x: Array) -> Array:
        return self._partition.above(np.ravel(x).astype(float)).reshape(np.shape(x))

    def density(self, x: Array) -> Array:
        with np.errstate(all="ignore"):
            slope = self._panels.density(np.asarray(x, dtype=float))
            for tail, side in zip(self._tails, (-1, 1), strict=True):
                if tail:
                    slope = np.where(side * x > side * tail.start, tail.density(x), slope)
        return np.where((x >= self._outer_edge(0)) & (x <= self._outer_edge(-1)), slope, 0)

    def imprecise(self, x: Array) -> Array:
        """Where the density has under about seven digits, being a difference of nearly equal numbers."""
        edges, (panel, _) = self._panels.edges, self._panels.locate(x)
        left, right, mass = edges[panel], edges[panel + 1], self._masses[panel]
        lower_noise, upper_noise = self._partition.noise
        noise = np.where(self._before[panel] > 0.5, upper_noise, lower_noise) + NEAR_UNDERFLOW
        coarse = (mass > 0) & (right - left < _SEVEN_DIGITS * spacing(left, right)) & (mass < _HEAVY_PANEL)
        tiny = np.minimum(self._before[panel + 1], self._after[panel]) < _SEVEN_DIGITS * noise
        return coarse | tiny | (x < edges[0]) | (x > edges[-1])

    def _moments(self) -> Moments:
        """A tail that is a difference from 1 is replaced where its digits give out, and again further in."""
        x, weights = self.weighted_points()
        estimates = []
        for tails in zip(self._fitted_tails(0), self._fitted_tails(1), strict=True):
            low, high = (tail.start if tail else end for tail, end in zip(tails, self.support, strict=True))
            estimates.append(moments_with_tails(x, np.where((x < low) | (x > high), 0, weights), tails))
        return confirmed_moments(*estimates)

    def _fitted_tails(self, side: int) -> list[Tail | None]:
        """Generalised Pareto tails from two edges, each through three quantiles, as Pickands's are."""
        if not self._partition.noise[side] or math.isfinite(self.support[side]):
            return [self._tails[side]] * 2
        edges, areas = self._panels.edges, self._after if side else self._before
        outer = areas[areas > FIVE_DIGITS].min()
        quantile, fits = self.upper_quantile if side else self.quantile, []
        for area in outer, areas[areas > _QUANTILE_RATIO * outer].min():
            start = edges[np.flatnonzero(areas == area)[side - 1]]
            a, b = quantile(area * _QUANTILE_RATIO ** np.array([2, 1]))
            index = np.fmax(np.log((start - b) / (b - a)) / math.log(_QUANTILE_RATIO), 1 / _LIGHT_TAIL)
            fits.append((start, area, 1 / index, start - (start - b) / (1 - _QUANTILE_RATIO**-index)))
        drift = abs(fits[0][2] - fits[1][2])
        noise = min(drift + _LEAST_NOISE, _MOST_NOISE)
        # Comparing the two fits takes the place of the drift, except to doubt that a moment diverges.
        return [
            Tail(
                start, area, power, drift * (power < _HIGHEST_MOMENT and drift > _LARGE_DRIFT), noise, origin
            )
            for start, area, power, origin in fits
        ]

    def _outer_edge(self, end: int) -> float:
        return self.support[end] if self._tails[end] else self._panels.edges[end]
