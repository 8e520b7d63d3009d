"""The pictures of sample means."""

import math

from rvg_tui.basics.formats import brief, digits_to_resolve
from rvg_tui.charts import tables
from rvg_tui.charts.curves import qq_chart
from rvg_tui.charts.histogram import histogram
from rvg_tui.charts.labs.display import Display, LabView, remark_rows
from rvg_tui.charts.pages import CHART_ROWS, stack
from rvg_tui.charts.picture import Colour, Picture, paragraph
from rvg_tui.charts.plot import BOLD_LINE, LINE, Plot
from rvg_tui.charts.scale import Scale
from rvg_tui.labs.means import MeansStudy


def _curve(study: MeansStudy) -> str:
    return "normal limit" if study.limit else "one draw"


def means_chart(study: MeansStudy, width: int, height: int) -> Picture:
    return histogram(study.margin, width, height, name="means", curve=_curve(study))


def running_mean_chart(study: MeansStudy, width: int, height: int) -> Picture:
    running, known = study.running, math.isfinite(study.true_mean)
    settled = slice(len(running.counts) // 20, None)  # the first few means would flatten all the rest
    lower, upper = running.means - running.margins, running.means + running.margins
    ends = [lower[settled].min(), upper[settled].max(), *[study.true_mean] * known]
    plot = Plot(
        Scale(0, float(running.counts[-1]), whole=True),
        Scale.around(min(ends), max(ends), 0.05),
        width,
        height,
    )
    for edge in (lower, upper):
        plot.line(running.counts, edge, Colour.BAND)
    legend = [(BOLD_LINE, "mean so far", Colour.SAMPLE), (LINE, "95% band", Colour.BAND)]
    if known:
        plot.line([0, plot.x.high], [study.true_mean] * 2, Colour.THEORY)
        legend.append((LINE, "true", Colour.THEORY))
    plot.line(running.counts, running.means, Colour.SAMPLE, bold=True)
    return plot.picture(legend)


def _summary(study: MeansStudy, width: int) -> Picture:
    return tables.summary_table(study.margin, width, theory=_curve(study))


def _estimate(study: MeansStudy, width: int) -> Picture:
    mean, margin = study.running.means[-1], study.last_margin
    if margin is None:
        estimate = f"{brief(mean)}, with no interval to trust"
    else:
        estimate = f"{brief(mean, digits_to_resolve(mean, margin / 10, 4))} ± {brief(margin, 2)}"
    return paragraph(f"After {len(study.values):,} draws the mean is {estimate}.", width, Colour.STRONG)


def _verdict(study: MeansStudy, width: int) -> Picture:
    verdict = tables.verdict_rows(study.verdict, width) if study.limit else []
    return paragraph(study.lesson, width) + verdict + remark_rows(study, width)


def _running_lesson(study: MeansStudy, width: int) -> Picture:
    settles = f"It settles on {brief(study.true_mean)}, and its band narrows as 1/√n."
    return paragraph(settles if study.limit else study.lesson, width) + remark_rows(study, width)


def _headings(study: MeansStudy) -> tuple[str, str]:
    return f"Means of {study.k:,} from {study.request.model.title}", ""


def _page(study: MeansStudy, width: int) -> Picture:
    how = f"{len(study.values):,} means, {study.stream.source.describe(study.stream.seed)}"
    return stack(
        paragraph(_headings(study)[0], width, Colour.STRONG) + paragraph(how, width, Colour.FAINT),
        means_chart(study, width, CHART_ROWS),
        _summary(study, width),
        running_mean_chart(study, width, CHART_ROWS) + _estimate(study, width),
        _verdict(study, width),
    )


DISPLAY = Display(
    (
        LabView(
            "means",
            "Means",
            "The means under their normal limit",
            _verdict,
            chart=means_chart,
            summary=_summary,
        ),
        LabView(
            "qq",
            "Q-Q",
            "The means' quantiles against the limit's",
            _verdict,
            chart=lambda study, width, height: qq_chart(study.margin, width, height, name="means"),
            summary=_summary,
        ),
        LabView(
            "runningmean",
            "Running mean",
            "The mean so far, in its 95% band",
            _running_lesson,
            chart=running_mean_chart,
            summary=_estimate,
            headings=lambda study: (f"Running mean of draws from {study.request.model.title}", ""),
        ),
    ),
    _headings,
    page=_page,
    work_out=lambda study: study.margin.summary,
)
