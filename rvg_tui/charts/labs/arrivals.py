"""The pictures of a Poisson process."""

import numpy as np

from rvg_tui.analysis.marginal_sample import MarginalSample
from rvg_tui.basics.formats import brief, plural
from rvg_tui.charts import tables
from rvg_tui.charts.chart import Axis, CanvasSize, Chart, Curve, Points, Series
from rvg_tui.charts.histogram import HistogramSpec
from rvg_tui.charts.labs.display import Display, LabView, Rows, study_remarks
from rvg_tui.charts.picture import Colour, Picture, paragraph, words
from rvg_tui.charts.view_state import ViewState, most_points
from rvg_tui.labs.process import STEPS_SHOWN, Arrivals

_CURVE_POINTS = 2000


def trace_chart(process: Arrivals, size: CanvasSize | None = None) -> Chart:
    times, t = process.values, np.linspace(0, process.end, _CURVE_POINTS)
    jumps = np.concatenate([[0], times, [process.end]]) if len(times) < _CURVE_POINTS else t
    counts = np.searchsorted(times, jumps, side="right")
    series: list[Series] = [
        Curve(t, process.rate.cumulative(t), label="mean count" if process.rate.varies else "λt"),
        Curve(jumps.repeat(2)[1:], counts.repeat(2)[:-1], Colour.SAMPLE, plural(len(times), "arrival")),
    ]
    if len(times) <= (size[0] - 4 if size else 200):
        series.append(Points(times, np.zeros(len(times)), Colour.MARK, marker="│"))
    y = Axis(0, max(len(times), process.mean_count, 1) * 1.05, "arrivals so far", integer=True)
    return Chart(Axis(0, process.end, "time t"), y, series, note="time →" if size else "")


def thinning_chart(process: Arrivals, size: CanvasSize | None = None) -> Chart:
    """Each candidate at the height U·λ*, so that the kept ones are those under the rate's curve."""
    rate, candidates = process.rate, process.candidates
    every = max(1, -(-len(candidates.kept) // most_points(size)))
    shown = np.arange(0, len(candidates.kept), every)
    times, kept = candidates.times[shown], candidates.kept[shown]
    heights = candidates.uniforms[rate.width * shown + 1] * rate.bound
    sparse, t = len(shown) <= most_points(size) / 4, np.linspace(0, process.end, _CURVE_POINTS)
    curve = Curve(t, rate.at(t), label="λ(t)")
    points = [
        Points(times[~kept], heights[~kept], Colour.FAINT, "dropped", marker="×" * sparse),
        Points(times[kept], heights[kept], label="kept", marker="●" * sparse),
    ]
    return Chart(
        Axis(0, process.end, "time t"),
        Axis(0, rate.bound * 1.02, "rate"),
        [curve, *points] if sparse else [*points, curve],  # a crowd would erase the curve
        note=f"1 in {every:,} shown" if every > 1 else "time →" if size else "",
    )


def _opening_charts(process: Arrivals, view: ViewState) -> list[Chart]:
    if not process.rate.varies:
        return [trace_chart(process, view.size)]
    if view.size and view.size[1] < 24:
        return [thinning_chart(process, view.size)]
    half = view.size and (view.size[0], view.size[1] // 2)
    return [thinning_chart(process, half), trace_chart(process, half)]


def _steps(process: Arrivals, width: int) -> Picture:
    rows = [
        row
        for number, step in enumerate(process.steps, 1)
        for index, clause in enumerate(step.replace(" → ", "; ", 1).split("; "))
        for row in paragraph(clause, width, lead=words(f"{'' if index else number:>3}  ", Colour.FAINT))
    ]
    more = len(process.candidates.times) - STEPS_SHOWN
    return rows + (paragraph(f"…and {more:,} more.", width, Colour.FAINT) if more > 0 else [])


def _gaps_verdict(process: Arrivals, width: int) -> Picture:
    about = "Rescaled gaps. " if process.rate.varies else "Gaps. "
    return tables.verdict_rows(process.gaps.verdict, width, about)


def _counts_verdict(process: Arrivals, width: int) -> Picture:
    about = "Counts in intervals of equal mean. " if process.rate.varies else "Counts. "
    return tables.verdict_rows(process.counts.verdict, width, about)


def _verdicts(process: Arrivals, width: int) -> Picture:
    counts = [] if process.notes else _counts_verdict(process, width)
    return _gaps_verdict(process, width) + counts + study_remarks(process, width)


def _report_view(name: str, about: str, verdict: Rows, *labels: str) -> LabView:
    """The tab of the process's report of this name. `labels` are for a constant and a varying rate."""

    def sample_of(process: Arrivals) -> MarginalSample:
        return getattr(process, name).margins[0]

    def charts(process: Arrivals, view: ViewState) -> list[Chart]:
        label = labels[process.rate.varies]
        return [HistogramSpec(sample_of(process), name=name, label=label).chart(view.size)]

    return LabView(
        name,
        name.title(),
        about,
        verdict,
        charts=charts,
        footnote=lambda process: getattr(process, name).verdict.message,
        summary=lambda process, width: tables.summary_table(sample_of(process), width),
    )


def _headings(process: Arrivals) -> tuple[str, str]:
    rate = process.rate.parameters["rate"]
    return f"Poisson process, rate {rate if process.rate.varies else brief(rate, 6)}", ""


DISPLAY = Display(
    (
        LabView(
            "trace",
            "Trace",
            "The arrivals over time",
            _verdicts,
            charts=_opening_charts,
            footnote=lambda process: f"Gaps. {process.gaps.verdict.message}",
        ),
        _report_view("gaps", "The gaps, against the exponential", _gaps_verdict, "gap", "rescaled gap"),
        _report_view(
            "counts",
            "The counts in each interval, against the Poisson",
            _counts_verdict,
            "arrivals in an interval",
            "arrivals in an interval of equal mean",
        ),
        LabView("times", "Times", "Every arrival's time", _verdicts, listing=lambda process: process.values),
        LabView("steps", "Steps", "How each arrival was made", study_remarks, text=_steps),
    ),
    _headings,
    working=lambda process: [] if process.left_over is None else process.steps,
    implied=lambda process: {
        "horizon": process.end,
        "interval": process.interval,
        "bound": process.rate.bound,
    },
    work_out=lambda process: (process.gaps.margins[0].summary, process.counts.margins[0].summary),
    for_given="steps",
)
