"""The law of a typed density or CDF."""

import math
from abc import abstractmethod
from dataclasses import replace
from functools import cached_property

import numpy as np
from numpy.polynomial.legendre import leggauss

from rvg_tui.basics.arrays import Array
from rvg_tui.laws.law import Law, Moments
from rvg_tui.laws.tail_moments import moments_with_tails
from rvg_tui.numerics.chebyshev import Panels, cdf_panels, density_panels
from rvg_tui.numerics.cumulative import CdfSurvey
from rvg_tui.numerics.density import DensitySurvey, Survey
from rvg_tui.numerics.meshes import spacing
from rvg_tui.numerics.tails import Cap, Tail

# A double that holds more probability than this cannot pass for a point of a continuous law.
_LUMP = 1e-9
# Below this, the panels are about to run out.
_FAINT = 1e-250


class Surveyed(Law):
    """`total` is the mass that the panels and tails hold; the law is that mass over the total."""

    landmarks: Array

    def __init__(self, survey: Survey, panels: Panels, caps: tuple[Cap, ...] = ()) -> None:
        self.support, self.breakpoints = survey.support, survey.anchors
        masses = panels.masses
        self.total = float(masses.sum()) + sum(tail.area for tail in survey.tails if tail)
        self._panels, self._masses = Panels(panels.edges, panels.terms / self.total), masses / self.total
        lower, upper = (tail and replace(tail, area=tail.area / self.total) for tail in survey.tails)
        self._tails = lower, upper
        self._before = np.cumsum(np.append(lower.area if lower else 0, self._masses))
        self._after = np.cumsum(np.append(upper.area if upper else 0, self._masses[::-1]))[::-1]
        self._caps = {int(panels.edges.searchsorted(cap.span[0])): cap for cap in caps if cap.area}

    @abstractmethod
    def density(self, x: Array) -> Array: ...

    @cached_property
    def unresolved(self) -> tuple[tuple[float, float], ...]:  # type: ignore[override]
        below, through = self.step(self.breakpoints)
        reach = np.maximum(1e-9 * np.abs(self.breakpoints), 1e-290)
        within = self.cdf(self.breakpoints + reach) - self.cdf(self.breakpoints - reach)
        # In a narrow hump, as against a pole, the doubles' shares are alike.
        poles = np.where(
            self.breakpoints == 0, within > 1e-12, through - below > np.maximum(_LUMP, 1e-5 * within)
        )
        ends = np.clip([self.breakpoints - reach, self.breakpoints + reach], *self.support)
        return tuple((low, high) for low, high in ends.T[poles].tolist())

    @cached_property
    def has_atoms(self) -> bool:  # type: ignore[override]
        left, right = self._panels.edges[:-1], self._panels.edges[1:]
        coarse = self._masses * spacing(left, right) > _LUMP * (right - left)
        return bool(self._masses[coarse].sum() > 1e-3)

    def cdf(self, x: Array) -> Array:
        panel, passed = self._passed(x)
        return np.where(x >= self.support[1], 1, np.minimum(self._before.take(panel) + passed, 1))

    def sf(self, x: Array) -> Array:
        panel, passed = self._passed(x)
        beyond = self._after.take(panel + 1) + (self._masses.take(panel) - passed)
        return np.where(x <= self.support[0], 1, np.where(x >= self.support[1], 0, np.minimum(beyond, 1)))

    def step(self, x: Array) -> tuple[Array, Array]:
        below, at, above = (self.cdf(np.nextafter(x, way)) for way in (-np.inf, x, np.inf))
        return (below + at) / 2, (at + above) / 2

    def quantile(self, q: Array) -> Array:
        return self._solved(np.asarray(q, dtype=float), 1 - np.asarray(q, dtype=float))

    def upper_quantile(self, q: Array) -> Array:
        return self._solved(1 - np.asarray(q, dtype=float), np.asarray(q, dtype=float))

    def _solved(self, below: Array, above: Array) -> Array:
        """The x with these probabilities on its two sides, found from the smaller."""
        shape, below, above = below.shape, below.ravel(), above.ravel()
        upper = above < below
        panel = np.where(upper, (-self._after).searchsorted(-above), self._before.searchsorted(below)) - 1
        panel = panel.clip(0, len(self._masses) - 1)
        mass = np.where(
            upper, self._masses[panel] - (above - self._after[panel + 1]), below - self._before[panel]
        )
        x = self._placed(panel, self._panels.reaching(panel, mass))
        return np.where(below <= 0, self.support[0], np.where(above <= 0, self.support[1], x)).reshape(shape)

    def _passed(self, x: Array) -> tuple[Array, Array]:
        """The panel that holds each x, and its probability up to x."""
        x = np.asarray(x, dtype=float)
        panel, t = self._panels.locate(x)
        whole = self._masses.take(panel)
        passed = np.where(t < 1, np.clip(self._panels.passed(panel, t), 0, whole), whole)
        for index, cap in self._caps.items():
            within = panel == index
            share = cap.area_within(x[within].clip(*cap.span)) / cap.area
            passed[within] = self._masses[index] * (share if cap.side > 0 else 1 - share)
        return panel, passed

    def _placed(self, panel: Array, t: Array) -> Array:
        """In a cap, t is the share of its mass and not of its width."""
        x = self._panels.at(panel, t)
        for index, cap in self._caps.items():
            within = panel == index
            x[within] = cap.holding(t[within] if cap.side > 0 else 1 - t[within])
        return x

    def weighted_points(self) -> tuple[Array, Array]:
        """A Gauss rule for the mean of any smooth function, short of the tails."""
        nodes, weights = leggauss(8)
        panel = np.repeat(np.flatnonzero(self._masses), len(nodes))
        t, weights = np.resize((nodes + 1) / 2, len(panel)), np.resize(weights / 2, len(panel))
        return self._placed(panel, t), weights * self._panels.slope(panel, t)

    def _moments(self) -> Moments:
        return moments_with_tails(*self.weighted_points(), self._tails)


class TypedDensity(Surveyed):
    def __init__(self, survey: DensitySurvey) -> None:
        super().__init__(survey, density_panels(survey), survey.caps)
        self._curve = survey.curve

    def cdf(self, x: Array) -> Array:
        return self._far_out(x, super().cdf(x), -1)

    def sf(self, x: Array) -> Array:
        return self._far_out(x, super().sf(x), 1)

    def log_cdf(self, x: Array) -> Array:
        return self._far_logs(x, super().log_cdf(x), -1)

    def log_sf(self, x: Array) -> Array:
        return self._far_logs(x, super().log_sf(x), 1)

    def density(self, x: Array) -> Array:
        x = np.asarray(x, dtype=float)
        f, within = np.zeros(x.shape), self.possible(x)
        f[within] = self._curve(x[within])
        # At a single point, such as 0 in sin(x)/x, the formula may fail where its neighbours do not.
        holes = np.isnan(f)
        f[holes] = self._curve(np.nextafter(x[holes], np.where(x[holes] < self.support[1], np.inf, -np.inf)))
        with np.errstate(over="ignore"):
            return np.where(f > 0, f, 0) / self.total

    def log_density(self, x: Array) -> Array:
        x = np.asarray(x, dtype=float)
        logs = np.array(super().log_density(x))
        if self._curve.log and (faint := (logs < math.log(_FAINT)) & self.possible(x)).any():
            logs[faint] = np.fmax(self._curve.log(x[faint]) - math.log(self.total), -np.inf)
        return logs

    def _far_out(self, x: Array, tail: Array, side: int) -> Array:
        """A heavy tail, carried on past the last panel by its power."""
        if not (end := self._tails[side > 0]):
            return tail
        with np.errstate(all="ignore"):
            return np.where(side * x > side * end.start, end.area * (x / end.start) ** -end.power, tail)

    def _far_logs(self, x: Array, logs: Array, side: int) -> Array:
        """Where the tail underflows, it is about f over the rate at which ln f falls (Mills's ratio)."""
        x, logs = np.asarray(x, dtype=float), np.array(logs)
        if math.isinf(self.support[side > 0]) and (faint := (logs < math.log(_FAINT)) & np.isfinite(x)).any():
            at = x[faint]
            step = 1e-6 * np.abs(at - self.quantile(np.array([0.5])))
            with np.errstate(all="ignore"):
                here = self.log_density(at)
                rate = (here - self.log_density(at + side * step)) / step - 1e-6 / step
                logs[faint] = np.where(rate > 0, here - np.log(rate), logs[faint])
        return logs


class TypedCdf(Surveyed):
    """The CDF is the typed one. The panels give its density, quantiles and moments."""

    def __init__(self, survey: CdfSurvey) -> None:
        super().__init__(survey, cdf_panels(survey))
        self._survey = survey

    def cdf(self, x: Array) -> Array:
        return self._survey.below(np.ravel(x).astype(float)).reshape(np.shape(x))

    def sf(self, x: Array) -> Array:
        return self._survey.above(np.ravel(x).astype(float)).reshape(np.shape(x))

    def density(self, x: Array) -> Array:
        panel, t = self._panels.locate(np.asarray(x, dtype=float))
        edges = self._panels.edges
        with np.errstate(all="ignore"):
            slope = np.maximum(self._panels.slope(panel, t), 0) / (edges[panel + 1] - edges[panel])
            for tail, side in zip(self._tails, (-1, 1), strict=True):
                if tail:
                    slope = np.where(side * x > side * tail.start, _power_density(tail, x), slope)
        return np.where((x >= self._reach(0)) & (x <= self._reach(-1)), slope, 0)

    def rough(self, x: Array) -> Array:
        """Where the density has under about seven digits, being a difference of nearly equal numbers."""
        edges, (panel, _) = self._panels.edges, self._panels.locate(x)
        left, right, mass = edges[panel], edges[panel + 1], self._masses[panel]
        noise = np.where(self._before[panel] > 0.5, self._survey.noise[1], self._survey.noise[0]) + 1e-290
        coarse = (mass > 0) & (right - left < 1e9 * spacing(left, right)) & (mass < 1e-4)
        faint = np.minimum(self._before[panel + 1], self._after[panel]) < 1e9 * noise
        return coarse | faint | (x < edges[0]) | (x > edges[-1])

    def _reach(self, end: int) -> float:
        return self.support[end] if self._tails[end] else self._panels.edges[end]


def _power_density(tail: Tail, x: Array) -> Array:
    return tail.area * tail.power * (x / tail.start) ** -tail.power / np.abs(x)
