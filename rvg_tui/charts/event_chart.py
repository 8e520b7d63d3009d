"""The chart of an event and of quantiles, under the exact density or over a sample's histogram."""

from dataclasses import replace

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.formats import brief
from rvg_tui.charts.chart import Axis, Band, Bars, Chart, Curve, Rule, Series
from rvg_tui.charts.histogram import HistogramSpec
from rvg_tui.charts.overlays import OverlayCurve
from rvg_tui.charts.picture import Colour
from rvg_tui.charts.view_state import ViewState
from rvg_tui.experiment.probability import Probabilities
from rvg_tui.formulas.events import Event
from rvg_tui.laws.law import Law

_POINTS = 400
_TAIL_REACH = 4  # interquartile ranges
_MOST_QUANTILES = 9


def event_chart(answers: Probabilities, view: ViewState) -> Chart:
    event, report, drawn = answers.event, view.report, answers.simulation
    quantiles = answers.quantiles if answers.model.law.known else answers.sample_quantiles
    margin = report.margins[0] if report else drawn.margin if drawn else None
    if margin is None:
        chart = _exact_chart(answers.model.law, event, quantiles)
    else:
        histogram = HistogramSpec(margin, report.bins if report else None, event=event, others=view.overlays)
        chart = histogram.chart(view.size, view.held)
    if view.size or chart.x.names or len(answers.levels) > _MOST_QUANTILES:
        return chart
    label = f"{', '.join(brief(level) for level in answers.levels)} quantile"
    rules = [
        Rule(at, Colour.TEXT, label * (index == 0), vertical=True)
        for index, at in enumerate(quantiles[np.isfinite(quantiles)])
    ]
    return replace(chart, series=[*chart.series, *rules])


def _exact_chart(law: Law, event: Event | None, quantiles: Array) -> Chart:
    regions = [each for each in (event.region, event.condition) if each] if event else []
    ends = np.array([end for region in regions for end in region.ends], float)
    low, high = (0, len(law.names) - 1) if law.names else OverlayCurve(law, "").central_range(_TAIL_REACH)
    # The axis takes in the numbers that were asked about, unless they would squeeze the distribution flat.
    asked, span = np.append(ends, quantiles), high - low
    asked = asked[(asked >= low - 2 * span) & (asked <= high + 2 * span)]
    low = max(min([low, *(asked - span / 10)]), law.support[0])
    high = min(max([high, *(asked + span / 10)]), law.support[1])
    axis = Axis.around(low, high, "value", margin=0.03, integer=law.whole)
    ends = ends[(ends > axis.low) & (ends < axis.high)]
    x = law.points(low, high, _POINTS) if law.discrete else None
    smooth = not (law.discrete or law.has_atoms or law.unresolved)
    quantity = "density" if smooth else "probability in each bin" if x is None else "probability"
    if x is not None:
        half = 0.35 * (1 if law.whole or len(x) < 2 else max(np.diff(x).min(), (high - low) / 150))
        left, right, y, bar_of = x - half, x + half, law.density(x), np.arange(len(x))
        axis = Axis.around(left[0], right[-1], "value", margin=0.02, integer=law.whole)
    elif smooth:
        beside_ends = np.nextafter(ends, [[-np.inf], [np.inf]]).ravel()
        x = np.unique([*axis.midpoints(_POINTS), *ends, *beside_ends])
        with np.errstate(all="ignore"):
            y = np.where(law.possible(x), law.density(x), np.nan)
    else:  # too many values for a bar each, or a mix of values and intervals
        edges = np.linspace(axis.low, axis.high, _POINTS // 4 + 1)
        edges = np.unique(np.floor(edges)) + 0.5 if law.whole else edges
        # Each bin is cut at the event's ends, so that a single value in it is shaded by its own probability.
        cuts = np.unique([*edges, *ends, *np.nextafter(ends, -np.inf)])
        left, right, x, y = edges[:-1], edges[1:], cuts[1:], np.diff(law.cdf(cuts))
        bar_of = np.clip(np.searchsorted(edges, x) - 1, 0, len(left) - 1)

    def shade(chosen: Array, colour: Colour, label: str) -> Bars | Band:
        if smooth:
            return Band(x, np.zeros(len(x)), np.where(chosen, y, np.nan), colour, label)
        heights = np.bincount(bar_of, y * chosen, len(left))
        return Bars(left[heights > 0], right[heights > 0], heights[heights > 0], colour, label)

    inside, condition = np.full(len(x), True), event and event.condition
    base = Colour.BAND if condition else Colour.SAMPLE
    series: list[Series] = [shade(inside, base, quantity * (not smooth))]
    if condition:
        inside = condition.holds(x)
        series.append(shade(inside, Colour.SAMPLE, f"given {condition.text}"))
    if event:
        series.append(shade(inside & event.region.holds(x), Colour.MARK, event.region.text))
    series += [Curve(x, y, label=quantity, bold=True)] * smooth
    finite = y[np.isfinite(y)] if smooth else np.bincount(bar_of, y)
    top = min(finite.max(), 3 * np.quantile(finite, 0.97)) if smooth else finite.max()  # short of a pole
    return Chart(replace(axis, names=law.names or None), Axis(0, 1.08 * top or 1, quantity), series)
