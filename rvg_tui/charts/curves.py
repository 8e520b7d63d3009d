"""The CDF chart, the Q–Q plot and the chart of p-values."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from rvg_tui.analysis.goodness.results import Gap
from rvg_tui.analysis.marginal_sample import MarginalSample
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.formats import brief
from rvg_tui.charts.axis_limits import HeldLimits, shows_well, wanted_range, widen_range
from rvg_tui.charts.bins import known_range
from rvg_tui.charts.chart import Axis, Bars, Chart, Curve, Points, Series
from rvg_tui.charts.overlays import NO_OVERLAYS, NO_THEORY, Overlays
from rvg_tui.charts.picture import Colour, shorten
from rvg_tui.charts.view_state import NoChartError

_CDF_POINTS = 300
# A canvas may widen an axis by about this much at each end, and a curve must still reach its edges.
_OVERHANG = 0.2
_QQ_POINTS = 200
_LONGEST_NAME = 12  # of a category, beside a vertical axis
_P_VALUE_BINS = 20
_LEVEL_TOLERANCE = 1e-12  # rounding must not pass 0 or 1 off as an inner quantile level


def value_axis(margin: MarginalSample, *also: float) -> Axis:
    """The histogram's range, stretched to hold `also`."""
    ends = margin.layout.low, margin.layout.high, *also
    axis = Axis.around(min(ends), max(ends), "value", margin=0.02, integer=margin.layout.grain == 1)
    names = margin.law.names
    if names and min(ends) >= 0 and max(ends) <= len(names) - 1:
        return replace(axis, names=names, ticked=(0, len(names) - 1))
    return axis


def cdf_chart(
    margin: MarginalSample,
    gap: Gap | None,
    name: str = "sample",
    others: Overlays = NO_OVERLAYS,
    held: HeldLimits | None = None,
    curve: str = "true",
) -> Chart:
    layers = others.layers(margin.law)
    wanted, left_out = wanted_range(margin, layers)
    shown = [layer for layer in layers if layer not in left_out]
    axis = value_axis(margin, *wanted, *([gap.x] if gap else []))
    if held:
        ends, before = (axis.low, axis.high), held.range
        if before and axis.names is None:
            ends = before if shows_well(before, ends, margin, shown) else widen_range(before, ends)
        held.range, axis = ends, replace(axis, low=ends[0], high=ends[1])

    wide = Axis.around(axis.low, axis.high, margin=_OVERHANG)
    x, y = _with_jumps(margin.ecdf, wide, margin.ordered[:: 1 + len(margin.ordered) // _CDF_POINTS])
    first, last = known_range(margin)
    y[(x < first) | (x > last)] = np.nan
    series: list[Series] = [Curve(x, y, Colour.SAMPLE, "Kaplan–Meier" if margin.censored else name)]
    for layer in shown:
        law = layer.curve.law
        x, y = _with_jumps(law.cdf, wide, law.points(wide.low, wide.high, _CDF_POINTS))
        series.append(Curve(x, y, layer.colour, layer.label_on(axis) or curve, marker=layer.marker))
    if gap:
        label = f"K-S gap {brief(abs(gap.sample - gap.theory), 3)}"
        series.append(Curve([gap.x] * 2, [gap.sample, gap.theory], Colour.BAD, label, bold=True))
    series += [layer.legend_entry() for layer in left_out]
    y_axis = Axis(0, 1, "cumulative probability", ticked=(0, 1))
    return Chart(axis, y_axis, series, note="" if margin.law.known else NO_THEORY, hint=others.hint)


def _with_jumps(cdf: Callable[[Array], Array], axis: Axis, jumps: Array | None) -> tuple[Array, Array]:
    """Points along a CDF, with one on each side of every place where it may jump."""
    x = axis.midpoints(_CDF_POINTS)
    if jumps is not None:
        jumps = jumps[(jumps > axis.low) & (jumps < axis.high)].astype(float)
        x = np.unique(np.concatenate([x, jumps, np.nextafter(jumps, -np.inf)]))
    return x, np.array(cdf(x), float)


def qq_chart(margin: MarginalSample, name: str = "sample") -> Chart:
    if not margin.law.known:
        reason = "no exact distribution is known, so there are no quantiles to compare with"
        raise NoChartError(reason, "view")
    levels, sample = _sample_quantiles(margin)
    theory, sample = margin.law.quantile(levels[np.isfinite(sample)]), sample[np.isfinite(sample)]
    axis = value_axis(margin)
    diagonal = Axis.around(axis.low, axis.high, margin=_OVERHANG).midpoints(_CDF_POINTS)
    inside = (sample >= axis.low) & (sample <= axis.high)
    marker = "•" if len(np.unique(sample)) <= 50 else ""
    beyond = round((1 - np.diff(margin.ecdf(np.array([axis.low, axis.high])))[0]) * margin.size)
    remark = "without the censored" if margin.censored else f"{beyond:,} off chart"
    names = axis.names and tuple(shorten(each, _LONGEST_NAME) for each in axis.names)
    series: list[Series] = [
        Curve(diagonal, diagonal, Colour.THEORY, "equal"),
        Points(theory[inside], sample[inside], label=f"{name} ↑ against theory →", marker=marker),
    ]
    x, y = replace(axis, label="theoretical quantile"), replace(axis, label=f"{name} quantile", names=names)
    return Chart(x, y, series, off_chart=(f" {remark}" * bool(beyond), ""))


def _sample_quantiles(margin: MarginalSample) -> tuple[Array, Array]:
    """Quantile levels, and the sample's value at each. Classes tell that only at their edges."""
    if (edges := margin.layout.classes) is not None:
        levels = margin.ecdf(edges)
        inner = (levels > _LEVEL_TOLERANCE) & (levels < 1 - _LEVEL_TOLERANCE)
        return levels[inner], edges[inner]
    size = margin.size
    # Closer together towards the ends, where a wrong law shows first.
    spaced = (1 - np.cos(np.linspace(0, math.pi, _QQ_POINTS))) / 2
    ranks = np.arange(size) if size <= _QQ_POINTS else np.unique(np.rint(spaced * (size - 1)))
    levels = (ranks + 0.5) / size
    return levels, margin.sample_quantiles(levels if margin.censored else ranks / max(size - 1, 1))


def p_value_chart(p_values: list[float], alpha: float) -> Chart:
    known = np.array([p for p in p_values if not math.isnan(p)])
    indices = np.ceil(known * _P_VALUE_BINS).clip(1, _P_VALUE_BINS).astype(int) - 1
    counts, even = np.bincount(indices, minlength=_P_VALUE_BINS), len(known) / _P_VALUE_BINS
    edges = np.arange(_P_VALUE_BINS + 1) / _P_VALUE_BINS
    left, right = edges[:-1], edges[1:]
    below, above = left < alpha, right > alpha
    return Chart(
        Axis(0, 1, "p-value", ticked=(0, 1), unit=1 / _P_VALUE_BINS),
        Axis(0, max(counts.max() * 1.02, 1.5 * even, 5), "runs", integer=True),
        [
            Bars(left[below], right[below].clip(0, alpha), counts[below], Colour.BAD, "≤ α"),
            Bars(left[above].clip(alpha, 1), right[above], counts[above], Colour.SAMPLE, "p-values"),
            Curve([0, 1], [even, even], Colour.THEORY, "expected"),
        ],
    )
