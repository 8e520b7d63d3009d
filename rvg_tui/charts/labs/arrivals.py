"""The pictures of a Poisson process."""

import numpy as np

from rvg_tui.analysis.marginal_sample import MarginalSample
from rvg_tui.basics.formats import plural
from rvg_tui.charts import tables
from rvg_tui.charts.histogram import histogram
from rvg_tui.charts.labs.display import Display, LabView, Rows, remark_rows
from rvg_tui.charts.picture import Colour, Picture, paragraph, words
from rvg_tui.charts.plot import LINE, POINT, Plot
from rvg_tui.charts.scale import Scale
from rvg_tui.labs.process import STEPS_SHOWN, Arrivals

_CROSS = "×"


def trace_chart(process: Arrivals, width: int, height: int) -> Picture:
    times = process.values
    y = Scale(0, max(len(times), process.mean_count, 1) * 1.05, whole=True)
    plot = Plot(Scale(0, process.end), y, width, height)
    t = np.linspace(0, process.end, 4 * plot.columns)
    plot.line(t, process.rate.cumulative(t), Colour.THEORY)
    plot.line(t, np.searchsorted(times, t, side="right"), Colour.SAMPLE)
    if len(times) <= plot.columns:
        plot.dots(times, np.zeros(len(times)), Colour.MARK, "│")
    mean = "mean count" if process.rate.varies else "λt"
    return plot.picture(
        [(LINE, plural(len(times), "arrival"), Colour.SAMPLE), (LINE, mean, Colour.THEORY)], "time →"
    )


def thinning_chart(process: Arrivals, width: int, height: int) -> Picture:
    """Each candidate at the height U·λ*, so that the kept ones are those under the rate's curve."""
    rate, candidates = process.rate, process.candidates
    plot = Plot(Scale(0, process.end), Scale(0, rate.bound * 1.02), width, height)
    cells, count = plot.columns * plot.rows, len(candidates.kept)
    every = max(1, -(-count // cells))
    shown = np.arange(0, count, every)
    times, kept = candidates.times[shown], candidates.kept[shown]
    heights = candidates.uniforms[rate.width * shown + 1] * rate.bound
    sparse = len(shown) <= cells / 4
    t = np.linspace(0, process.end, 4 * plot.columns)

    def curve() -> None:
        plot.line(t, rate.at(t), Colour.THEORY)

    curve()
    plot.dots(times[~kept], heights[~kept], Colour.FAINT, _CROSS if sparse else "braille")
    plot.dots(times[kept], heights[kept], Colour.SAMPLE, POINT if sparse else "braille")
    if not sparse:  # a crowd would erase it
        curve()
    legend = [
        (POINT, "kept", Colour.SAMPLE),
        (_CROSS if sparse else POINT, "dropped", Colour.FAINT),
        (LINE, "λ(t)", Colour.THEORY),
    ]
    return plot.picture(legend, "time →" if every == 1 else f"1 in {every:,} shown")


def _opening_chart(process: Arrivals, width: int, height: int) -> Picture:
    if not process.rate.varies:
        return trace_chart(process, width, height)
    if height < 24:
        return thinning_chart(process, width, height)
    return thinning_chart(process, width, height - height // 2) + trace_chart(process, width, height // 2)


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
    return tables.verdict_rows(
        process.gaps.verdict, width, "Rescaled gaps. " if process.rate.varies else "Gaps. "
    )


def _counts_verdict(process: Arrivals, width: int) -> Picture:
    about = "Counts in intervals of equal mean. " if process.rate.varies else "Counts. "
    return tables.verdict_rows(process.counts.verdict, width, about)


def _verdicts(process: Arrivals, width: int) -> Picture:
    counts = [] if process.notes else _counts_verdict(process, width)
    return _gaps_verdict(process, width) + counts + remark_rows(process, width)


def _report_view(name: str, about: str, verdict: Rows) -> LabView:
    """The tab of the process's report of this name."""

    def sample_of(process: Arrivals) -> MarginalSample:
        return getattr(process, name).margins[0]

    return LabView(
        name,
        name.title(),
        about,
        verdict,
        chart=lambda process, width, height: histogram(sample_of(process), width, height, name=name),
        summary=lambda process, width: tables.summary_table(sample_of(process), width),
    )


DISPLAY = Display(
    (
        LabView("trace", "Trace", "The arrivals over time", _verdicts, chart=_opening_chart),
        _report_view("gaps", "The gaps, against the exponential", _gaps_verdict),
        _report_view("counts", "The counts in each interval, against the Poisson", _counts_verdict),
        LabView("times", "Times", "Every arrival's time", _verdicts, listing=lambda process: process.values),
        LabView("steps", "Steps", "How each arrival was made", remark_rows, text=_steps),
    ),
    lambda process: ("Poisson process", ""),
    working=lambda process: [] if process.left_over is None else process.steps,
    implied=lambda process: {
        "horizon": process.end,
        "interval": process.interval,
        "bound": process.rate.bound,
    },
    work_out=lambda process: (process.gaps.margins[0].summary, process.counts.margins[0].summary),
    for_given="steps",
)
