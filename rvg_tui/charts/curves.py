"""The CDF chart, the Q–Q plot, the chart of p-values and the menu's preview of a density."""

import math
from dataclasses import replace

import numpy as np

from rvg_tui.analysis.goodness.results import Gap
from rvg_tui.analysis.marginal_sample import MarginalSample
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.formats import brief
from rvg_tui.charts import overlays
from rvg_tui.charts.axis_limits import Held, cut_pins, shows_well, wanted_range, widened
from rvg_tui.charts.columns import known_range
from rvg_tui.charts.overlays import NO_THEORY, Overlays, Trace, key_rows
from rvg_tui.charts.picture import Colour, Picture, paragraph
from rvg_tui.charts.plot import BAR, LINE, Plot, canvas_columns
from rvg_tui.charts.scale import Scale

_GAP = "┃"
_QQ_POINTS = 200
_P_VALUE_BINS = 20
_SHARE_LABELS = 3


def value_scale(margin: MarginalSample, *also: float) -> Scale:
    """The histogram's range, stretched to hold `also`."""
    ends = margin.layout.low, margin.layout.high, *also
    scale = Scale.around(min(ends), max(ends), 0.03, whole=margin.layout.grain == 1)
    names = margin.law.names
    if names and min(ends) >= 0 and max(ends) <= len(names) - 1:
        return replace(scale, names=names, labelled=(0, len(names) - 1))
    return scale


def cdf_chart(
    margin: MarginalSample,
    gap: Gap | None,
    width: int,
    height: int,
    name: str = "sample",
    others: Overlays | None = None,
    held: Held | None = None,
    curve: str = "true",
) -> Picture:
    others = others or Overlays()
    layers = others.layers(margin.law, height)
    wanted, left_out = wanted_range(margin, layers)
    shown = [layer for layer in layers if layer not in left_out]
    scale = value_scale(margin, *wanted, *([gap.x] if gap else []))
    if held:
        ends = scale.low, scale.high
        if held.range and scale.names is None:
            laws = [layer.curve.law for layer in shown if layer.needed]
            ends = held.range if shows_well(held.range, ends, margin, laws) else widened(held.range, ends)
        held.range, scale = ends, replace(scale, low=ends[0], high=ends[1])

    keys = others.long_keys(layers, left_out, cut_pins(shown, scale))
    long_keys = key_rows(keys, width, height, _SHARE_LABELS + 1, others.unpin)
    plot = Plot(scale, Scale(0, 1), width, height - len(long_keys), _SHARE_LABELS)
    x, (first, last) = plot.x.across(plot.columns), known_range(margin)
    plot.bars(margin.ecdf(x) * ((x >= first) & (x <= last)), np.full(plot.columns, Colour.SAMPLE))
    x = plot.x.across(2 * plot.columns)
    overlays.draw(plot, shown, [Trace(x, layer.curve.law.cdf(x), "cdf", 1) for layer in shown])
    legend = [
        (BAR, "Kaplan–Meier" if margin.censored else name, Colour.SAMPLE),
        *others.short_keys(shown, curve),
    ]
    if gap:
        heights = np.linspace(gap.sample, gap.theory, 2 * plot.rows)
        plot.dots(np.full(len(heights), gap.x), heights, Colour.BAD, _GAP)
        legend.insert(1, (_GAP, f"K-S gap {brief(abs(gap.sample - gap.theory), 3)}", Colour.BAD))
    heading, *body = plot.picture(legend, "" if margin.law.known else NO_THEORY, others.refit)
    return [heading, *long_keys, *body]


def qq_chart(margin: MarginalSample, width: int, height: int, name: str = "sample") -> Picture:
    if not margin.law.known:
        return [
            [],
            *paragraph("No exact distribution is known, so there are no quantiles to compare with.", width),
        ]
    shares, sample = _sample_quantiles(margin)
    theory, sample = margin.law.quantile(shares[np.isfinite(sample)]), sample[np.isfinite(sample)]
    scale = value_scale(margin)
    plot = Plot(scale, replace(scale, names=None), width, height)
    plot.line([scale.low, scale.high], [scale.low, scale.high], Colour.THEORY)
    plot.dots(theory, sample, Colour.SAMPLE, "•" if len(np.unique(sample)) <= 50 else "braille")
    legend = [("•", f"{name} ↑ against theory →", Colour.SAMPLE), (LINE, "equal", Colour.THEORY)]
    inside = np.diff(margin.ecdf(np.array([scale.low, scale.high])))[0]
    if beyond := round((1 - inside) * margin.size):
        plot.remark(
            f"{beyond:,} off chart" if not margin.censored else "without the censored", at_right=False
        )
    return plot.picture(legend)


def _sample_quantiles(margin: MarginalSample) -> tuple[Array, Array]:
    """Shares, and the sample's value at each. Classes tell that only at their edges."""
    if (edges := margin.layout.classes) is not None:
        shares = margin.ecdf(edges)
        inner = (shares > 1e-12) & (shares < 1 - 1e-12)
        return shares[inner], edges[inner]
    size = margin.size
    # Closer together towards the ends, where a wrong law shows first.
    spaced = (1 - np.cos(np.linspace(0, math.pi, _QQ_POINTS))) / 2
    ranks = np.arange(size) if size <= _QQ_POINTS else np.unique(np.rint(spaced * (size - 1)))
    shares = (ranks + 0.5) / size
    return shares, margin.sample_quantiles(shares if margin.censored else ranks / max(size - 1, 1))


def p_value_chart(p_values: list[float], alpha: float, width: int, height: int) -> Picture:
    known = np.array([p for p in p_values if not math.isnan(p)])
    counts = np.bincount(
        np.ceil(known * _P_VALUE_BINS).clip(1, _P_VALUE_BINS).astype(int) - 1, minlength=_P_VALUE_BINS
    )
    even, gutter = len(known) / _P_VALUE_BINS, 6
    # Whole columns to a bin, so that equal counts look equal.
    spare = canvas_columns(width, gutter) % _P_VALUE_BINS if width > 2 * _P_VALUE_BINS else 0
    y = Scale(0, max(counts.max() * 1.08, 1.5 * even, 5), whole=True)
    plot = Plot(Scale(0, 1), y, width - spare, height, gutter)
    p = plot.x.across(plot.columns)
    rejected = p <= max(alpha, p[0])
    bins = (p * _P_VALUE_BINS).astype(int)
    plot.bars(counts[bins], np.where(rejected, Colour.BAD, Colour.SAMPLE), bins)
    plot.line([0, 1], [even, even], Colour.THEORY)
    return plot.picture(
        [(BAR, "p-values", Colour.SAMPLE), (BAR, "≤ α", Colour.BAD), (LINE, "expected", Colour.THEORY)]
    )


def shape_chart(x: Array, heights: Array, discrete: bool, width: int, height: int) -> Picture:
    """A law's outline, filled in, for the menu."""
    scale = Scale.around(x[0], x[-1], whole=discrete)
    if discrete:
        scale = replace(scale, labelled=(x[0], x[-1]), from_first=True)
    each = max(1, (width - 2) // len(x))
    y = Scale(0, float(heights.max()) * 1.02, labelled=(0, 0))
    plot = Plot(scale, y, min(width, each * len(x) + 2) if discrete else width, height)
    at = plot.x.across(plot.columns)
    tops = heights[np.abs(at[:, None] - x).argmin(axis=1)]
    if discrete and each >= 3:
        tops[np.arange(plot.columns) % each < max(1, each // 5)] = 0
    plot.bars(np.where(tops > 0.004 * heights.max(), tops, 0), np.full(plot.columns, Colour.SAMPLE))
    return plot.picture()
