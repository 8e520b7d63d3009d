"""The survey of a density: cells that hide nothing, its poles and its tails, or why it is no density."""

import math
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError
from rvg_tui.basics.formats import brief
from rvg_tui.numerics.breakpoints import find_anchors
from rvg_tui.numerics.integrand import Curve
from rvg_tui.numerics.meshes import Arm, along, arms_of, first_of, last_of
from rvg_tui.numerics.oscillatory import search_waves
from rvg_tui.numerics.tails import FAINTEST, Cap, Tail, falling_power, fit_cap, pole_power

# Shares of the whole area: one that no uniform can land in, and the most that a guess may be out by.
NEGLIGIBLE = 1e-19
_GUESSED = 5e-10
# Rounding may take f this share of its usual height below 0, this near to an anchor for its spread.
_NOISE, _NEAR = 1e-13, 1e-6


@dataclass(frozen=True)
class Survey:
    """`edges` reach as far as doubles can follow the function, and `main_edges` as far as a uniform can."""

    curve: Curve
    anchors: Array
    edges: Array
    main_edges: Array
    support: tuple[float, float]
    tails: tuple[Tail | None, Tail | None]

    def through(self, stops: Array) -> Self:
        """With more edges, at landmarks that have no arms."""
        stops = stops[(stops > self.support[0]) & (stops < self.support[1])]
        if not len(stops):
            return self
        main_edges = np.unique(np.concatenate([self.main_edges, stops, _around(self.edges, stops)[[0, -1]]]))
        return replace(self, edges=np.union1d(self.edges, stops), main_edges=main_edges)

    def too_busy(self, unsettled: Array) -> InputError:
        place = self.curve.place(float(f"{unsettled[len(unsettled) // 2]:.4g}"))
        return self.curve.doubt(f"it changes too fast or too often near {place}")


@dataclass(frozen=True)
class DensitySurvey(Survey):
    caps: tuple[Cap, ...]
    noise: float
    # The curve is the one that was given, over e^log_scale.
    log_scale: float = 0
    # Mass that is no part of this curve, and counts in the whole that errors are measured against.
    elsewhere: float = 0

    def heights(self, x: Array) -> Array:
        """The function, checked. Within a cap it is not to be trusted, and may be given as 0."""
        f = self.curve(x)
        if f.min(initial=0) >= 0 and f.max(initial=0) < math.inf:
            return f
        faulty = ~((f >= -self.noise) & (f < math.inf)) & ~np.isin(x, self.anchors)
        for cap in self.caps:
            faulty &= np.abs(x - cap.anchor) > cap.width
        if faulty.any():
            raise fault_at(self.curve, float(x[faulty][0]))
        return np.where((f >= 0) & (f < math.inf), f, 0)


@dataclass(frozen=True)
class _Bulk:
    """A rough idea of the law, from the arms' points alone."""

    area: float
    height: float
    spread: float
    span: tuple[float, float]


def survey_density(curve: Curve) -> DensitySurvey:
    if survey := survey_if_positive(curve):
        return survey
    raise nowhere_positive(curve)


def nowhere_positive(curve: Curve) -> InputError:
    tried = curve.place(min(max(0, curve.low), curve.high))
    return curve.fault(
        f"must be positive on some range; it is 0 beside {tried} and wherever else it was tried"
    )


def survey_if_positive(curve: Curve, elsewhere: float = 0) -> DensitySurvey | None:
    with np.errstate(all="ignore"):
        anchors, busy = find_anchors(curve)
        curve, log_scale = within_doubles(curve, anchors)
        arms = arms_of(anchors, curve.low, curve.high)
        heights = along(arms, curve)
        bulk, stops = _bulk(curve, arms, heights), np.empty(0)
        if busy and math.isfinite(bulk.span[1] - bulk.span[0]):
            _examine(curve, anchors, arms, heights, bulk, stops)  # a plain fault is better to report
            anchors, stops = search_waves(curve, anchors, busy, bulk.span, bulk.area)
            arms = arms_of(anchors, curve.low, curve.high)
            heights = along(arms, curve)
            bulk = _bulk(curve, arms, heights)
        survey = _examine(curve, anchors, arms, heights, bulk, stops)
    return survey and replace(survey.through(stops), log_scale=log_scale, elsewhere=elsewhere)


def within_doubles(curve: Curve, anchors: Array) -> tuple[Curve, float]:
    """A function such as x^900·(1 − x)^900 divided by e^scale, so that doubles can hold it; and the scale."""
    if not (log := curve.log):
        return curve, 0
    logs = log(anchors)
    scale = float(logs[np.isfinite(logs)].max(initial=-math.inf))
    if scale < -200 and curve.low < curve.high:
        # The anchors may all lie where there is no mass.
        arms = arms_of(anchors, curve.low, curve.high)
        # Without a limit on the widths, an endless level curve would be scaled until it underflowed.
        widths = np.minimum(np.concatenate([arm.distances for arm in arms]), 1e100)
        areas = np.concatenate(along(arms, log)) + np.log(widths)
        scale = float(np.fmax.reduce(areas, initial=-math.inf))
        scale = scale if -math.inf < scale < -200 else 0
    if -200 <= scale < 500:
        return curve, 0
    return replace(
        curve, function=lambda x: _signed_exp(curve, x, scale), log=lambda x: log(x) - scale
    ), scale


def _signed_exp(curve: Curve, x: Array, scale: float) -> Array:
    """Where there is no logarithm, the function's own value shows why."""
    assert curve.log
    f = np.exp(curve.log(x) - scale)
    faulty = np.isnan(f)
    f[faulty] = np.minimum(curve(x[faulty]), -5e-324)
    return f


def _bulk(curve: Curve, arms: list[Arm], heights: list[Array]) -> _Bulk:
    x = np.concatenate([arm.points[:: arm.side] for arm in arms])
    d = np.concatenate([arm.distances[:: arm.side] for arm in arms])
    f = np.concatenate([each[:: arm.side] for arm, each in zip(arms, heights, strict=True)])
    areas = np.cumsum(np.where((f > 0) & (f < math.inf), np.minimum(f * d, 1e300), 0))
    if not len(areas) or not areas[-1]:
        return _Bulk(0, 0, 0, (curve.low, curve.high))
    first, lower, middle, upper, last = areas.searchsorted(
        areas[-1] * np.array([1e-11, 0.1, 0.5, 0.9, 1 - 1e-11])
    )
    start = x[first - 1] if first else curve.low
    stop = x[last + 1] if last + 1 < len(x) else curve.high
    return _Bulk(areas[-1], f[middle], max(x[upper] - x[lower], d[middle]), (start, stop))


def _examine(
    curve: Curve, anchors: Array, arms: list[Arm], heights: list[Array], bulk: _Bulk, stops: Array
) -> DensitySurvey | None:
    sound = [_sound_part(curve, arm, f, bulk) for arm, f in zip(arms, heights, strict=True)]
    _check_resolved(curve, sound, bulk.area)
    if not bulk.area:
        return None
    edges, main_edges, caps = [anchors], [anchors], []
    tails: list[Tail | None] = [None, None]
    weighty, positive = [], [stops[curve(stops) > 0]] if len(stops) else []
    for whole, (arm, f) in zip(arms, sound, strict=True):
        broken = bool(len(f)) and arm.distances[0] > whole.distances[0]
        cap = _cap(curve, arm, f, bulk.area, broken)
        if arm.endless:
            tails[arm.side > 0] = _tail(curve, arm, f, bulk.area)
        x, matters = arm.points, f * arm.distances > NEGLIGIBLE * bulk.area
        middle = np.array([] if arm.endless or arm.side < 0 else [arm.anchor + arm.reach])
        # Beside an anchor where f is level, one cell serves for all the smallest distances.
        first = 0 if cap or not len(f) else max(first_of(np.abs(f - f[0]) > 0.01 * f[0]) - 1, 0)
        last = last_of(f > FAINTEST) + 1 + (not tails[arm.side > 0]) if arm.endless else len(x)
        caps += [cap] if cap else []
        edges += [x[min(first, max(last - 1, 0)) : last], middle]
        main_edges += [x[0 if cap else max(first, first_of(matters) - 1) : last], middle]
        main_edges.append(x[max(last - 1, 0) : last])
        weighty += [x[matters], np.array([arm.anchor] if cap and cap.area > NEGLIGIBLE * bulk.area else [])]
        positive.append(x[f > 0])
    every, main = np.unique(np.concatenate(edges)), np.unique(np.concatenate(main_edges))
    support = _support(curve, anchors, np.concatenate(positive), bulk.spread)
    every = every[(every >= support[0]) & (every <= support[1])]
    # The mass goes on to the next point that was found slight, whatever edges lie before that.
    probed = np.unique(np.concatenate([main[[0, -1]], *(arm.points for arm in arms)]))
    start, stop = _around(probed, np.concatenate(weighty))[[0, -1]]
    main = main[(main >= support[0]) & (main <= support[1])]
    main = main[max(main.searchsorted(start, "right") - 1, 0) : main.searchsorted(stop) + 1]
    noise = _NOISE * bulk.height
    return DensitySurvey(curve, anchors, every, main, support, (tails[0], tails[1]), tuple(caps), noise)


def _sound_part(curve: Curve, arm: Arm, f: Array, bulk: _Bulk) -> tuple[Arm, Array]:
    """The arm, less any points where the arithmetic of doubles fails. Any other fault is refused."""
    if np.all((f >= 0) & (f < math.inf)):
        return arm, f
    d, unsound = arm.distances, ~(f >= 0)
    near = d <= _NEAR * bulk.spread
    f = np.where((f < 0) & (f >= -_NOISE * bulk.height) & (d <= 1e-3 * bulk.spread), 0, f)
    start, stop = last_of(near & ~np.isfinite(f)) + 1, len(f)
    if arm.endless and (broken := first_of(np.isnan(f) & ~near)) > start and f[broken - 1] < FAINTEST:
        stop = broken  # the terms overflow, long after the function has died away
    faulty = ~((f >= 0) & (f < math.inf))
    faulty[:start] = faulty[stop:] = False
    if np.any(faulty & unsound) or not np.isfinite(f).any():
        shown = unsound if unsound.any() else ~np.isfinite(f)
        raise fault_at(curve, arm.points[np.where(shown, np.abs(np.log2(d)), np.inf).argmin()])
    if faulty.any():
        if f[0] == math.inf:
            raise _steep(curve, arm)
        if arm.endless and faulty[stop - 1]:
            raise _slow(curve, arm, d[first_of(faulty) - 1])
        raise _unbounded(curve, arm.points[first_of(faulty)], "it is infinite, or too large for a double, at")
    return replace(arm, distances=d[start:stop]), f[start:stop]


def _check_resolved(curve: Curve, arms: list[tuple[Arm, Array]], area: float) -> None:
    """A peak that is over by the next double has an area that cannot be known."""
    beside: dict[float, float] = {}
    for arm, f in arms:
        beside[arm.anchor] = max(beside.get(arm.anchor, 0), f[0] if len(f) else math.inf)
    anchors = np.array(list(beside))
    f = curve(anchors)
    spikes = (f < math.inf) & (f > 1e3 * np.array(list(beside.values()))) & (anchors != 0)
    poles = [arm.anchor for arm, each in arms if pole_power(arm, each) < 0.99]
    spikes &= (f * np.spacing(np.abs(anchors)) > 1e-12 * area) & ~np.isin(anchors, poles)
    if spikes.any():
        raise curve.doubt(
            f"its peak at {curve.place(anchors[spikes][0])} is narrower than doubles can follow"
        )


def _cap(curve: Curve, arm: Arm, f: Array, area: float, broken: bool) -> Cap | None:
    power = pole_power(arm, f)
    if power < (0.01 if arm.anchor else 1e-9):
        raise _steep(curve, arm)
    slight = bool(len(f)) and f[0] * arm.distances[0] / power < 1e-14 * area
    if not broken and (power > 0.99 or (slight and arm.anchor)):
        return None
    cap, error = fit_cap(arm, f)
    if slight and not cap:
        return Cap(arm.anchor, arm.side, float(arm.distances[0]), 1, 0, 0)
    if error > _GUESSED * (area + (cap.area if cap else 0)):
        raise curve.doubt(
            f"beside {curve.place(arm.anchor)} it has no finite integral, or is too steep to tell"
        )
    return cap


def _tail(curve: Curve, arm: Arm, f: Array, area: float) -> Tail | None:
    """None for a tail that ends, or falls faster than any power that matters to a moment."""
    last = last_of(f > FAINTEST)
    if last < 8 or (last + 1 < len(f) and f[last] > 1e10 * FAINTEST):
        return None
    areas = (f * arm.distances)[: last + 1]
    x = float(arm.points[last])
    power, drift = falling_power(np.maximum(areas[arm.distances[: last + 1] > 1e-6], 5e-324), 32)
    if areas[-1] == math.inf or power < 1e-9:
        raise _slow(curve, arm, arm.distances[last])
    if areas[-1] / power > 1e-12 * area:
        beyond = curve.place(float(f"{x:.0e}"))
        raise curve.doubt(f"it has no finite {curve.total}, or else too much of one lies beyond {beyond}")
    return Tail(x, float(areas[-1] / power), power, drift)


def _support(curve: Curve, anchors: Array, positive: Array, spread: float) -> tuple[float, float]:
    """Narrower than the range where the function stops at an anchor, and does not just underflow."""
    first, last = positive.min(), positive.max()
    low, high = (
        anchors[anchors <= first].max(initial=-math.inf),
        anchors[anchors >= last].min(initial=math.inf),
    )
    return (
        float(low) if first - low <= max(_NEAR * spread, 2 * math.ulp(first)) else curve.low,
        float(high) if high - last <= max(_NEAR * spread, 2 * math.ulp(last)) else curve.high,
    )


def _around(edges: Array, points: Array) -> Array:
    """The edges from the last before these points to the first after them."""
    return edges[max(edges.searchsorted(points.min()) - 1, 0) : edges.searchsorted(points.max(), "right") + 1]


def fault_at(curve: Curve, x: float) -> InputError:
    if curve.at(x) < 0:
        return curve.refusal("not be negative", x, lambda f: f < 0)
    return curve.refusal("be a finite number throughout", x, lambda f: not math.isfinite(f))


def _steep(curve: Curve, arm: Arm) -> InputError:
    return _unbounded(curve, arm.anchor, "it grows too fast towards")


def _slow(curve: Curve, arm: Arm, reach: float) -> InputError:
    """`reach` is the furthest that the function is finite."""
    distance = min(max(1000, 1000 * abs(arm.anchor)), reach)
    x = curve.simplest(arm.anchor + arm.side * distance, math.isfinite)
    x += 0.25 * (curve.at(x + 0.25) > 1e6 * curve.at(x))  # off a wave's zero
    return _unbounded(curve, x, f"it does not die away fast enough, being {brief(curve.at(x))} at")


def _unbounded(curve: Curve, x: float, how: str) -> InputError:
    return curve.fault(f"has no finite {curve.total}: {how} {curve.place(x)}")
