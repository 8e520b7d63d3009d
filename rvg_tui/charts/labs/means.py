"""The pictures of sample means."""

import math

from rvg_tui.basics.formats import brief, digits_to_resolve
from rvg_tui.charts import tables
from rvg_tui.charts.cells import draw_chart
from rvg_tui.charts.chart import Axis, Band, Chart, Curve, Rule, Series
from rvg_tui.charts.curves import qq_chart
from rvg_tui.charts.histogram import HistogramSpec
from rvg_tui.charts.labs.display import Display, LabView, study_remarks
from rvg_tui.charts.overlays import OverlayCurve
from rvg_tui.charts.picture import CHART_ROWS, Colour, Picture, paragraph, stack
from rvg_tui.charts.view_state import ViewState
from rvg_tui.labs.means import MeansStudy


def _curve(study: MeansStudy) -> str:
    return "normal limit" if study.limit else "one draw"


def means_chart(study: MeansStudy, view: ViewState) -> Chart:
    label = f"mean of {study.k:,}"
    spec = HistogramSpec(study.margin, name="means", label=label, curve=_curve(study), others=view.overlays)
    return spec.chart(view.size)


def _first_curve(first: MeansStudy, study: MeansStudy) -> OverlayCurve | None:
    """The axes follow the means, to show their shape. Only this curve shows that they narrow as k grows."""
    same_parent = first.request.model.expression == study.request.model.expression
    if study.limit and same_parent and first.k != study.k:
        return OverlayCurve(first.margin.law, f"before: k {first.k:,}")
    return None


def running_mean_chart(study: MeansStudy) -> Chart:
    running, known = study.running, math.isfinite(study.true_mean)
    settled = slice(len(running.counts) // 20, None)  # the first few means would flatten all the rest
    lower, upper = running.means - running.margins, running.means + running.margins
    ends = [lower[settled].min(), upper[settled].max(), *[study.true_mean] * known]
    series: list[Series] = [
        Band(running.counts, lower, upper, label="95% band"),
        *[Rule(study.true_mean, label="true")] * known,
        Curve(running.counts, running.means, Colour.SAMPLE, "mean so far", bold=True),
    ]
    x = Axis(0, float(running.counts[-1]), "draws", integer=True)
    return Chart(x, Axis.around(min(ends), max(ends), "mean", margin=0.05), series)


def _summary(study: MeansStudy, width: int) -> Picture:
    return tables.summary_table(study.margin, width, theory=_curve(study))


def _estimate_text(study: MeansStudy) -> str:
    mean, margin = study.running.means[-1], study.last_margin
    if margin is None:
        estimate = f"{brief(mean)}, with no interval to trust"
    else:
        estimate = f"{brief(mean, digits_to_resolve(mean, margin / 10, 4))} ± {brief(margin, 2)}"
        estimate += f"; {4 * len(study.values):,} would halve that margin" * (margin > 0)
    return f"After {len(study.values):,} draws the mean is {estimate}."


def _estimate(study: MeansStudy, width: int) -> Picture:
    return paragraph(_estimate_text(study), width, Colour.STRONG)


def _footnote(study: MeansStudy) -> str:
    return study.verdict.message if study.limit else study.lesson


def _verdict(study: MeansStudy, width: int) -> Picture:
    verdict = tables.verdict_rows(study.verdict, width) if study.limit else []
    return paragraph(study.lesson, width) + verdict + study_remarks(study, width)


def _running_lesson(study: MeansStudy, width: int) -> Picture:
    settles = f"It settles on {brief(study.true_mean)}, and its band narrows as 1/√n."
    return paragraph(settles if study.limit else study.lesson, width) + study_remarks(study, width)


def _headings(study: MeansStudy) -> tuple[str, str]:
    return f"Means of {study.k:,} from {study.request.model.title}", ""


def _page(study: MeansStudy, width: int) -> Picture:
    how = f"{len(study.values):,} means, {study.stream.source.describe(study.stream.seed)}"
    return stack(
        paragraph(_headings(study)[0], width, Colour.STRONG) + paragraph(how, width, Colour.FAINT),
        draw_chart(means_chart(study, ViewState((width, CHART_ROWS))), width, CHART_ROWS),
        _summary(study, width),
        draw_chart(running_mean_chart(study), width, CHART_ROWS) + _estimate(study, width),
        _verdict(study, width),
    )


DISPLAY = Display(
    (
        LabView(
            "means",
            "Means",
            "The means under their normal limit",
            _verdict,
            charts=lambda study, view: [means_chart(study, view)],
            footnote=_footnote,
            summary=_summary,
        ),
        LabView(
            "qq",
            "Q-Q",
            "The means' quantiles against the limit's",
            _verdict,
            charts=lambda study, _: [qq_chart(study.margin, name="means")],
            footnote=_footnote,
            summary=_summary,
        ),
        LabView(
            "runningmean",
            "Running mean",
            "The mean so far, in its 95% band",
            _running_lesson,
            charts=lambda study, _: [running_mean_chart(study)],
            footnote=_estimate_text,
            summary=_estimate,
            headings=lambda study: (f"Running mean of draws from {study.request.model.title}", ""),
        ),
    ),
    _headings,
    page=_page,
    first_curve=_first_curve,
    work_out=lambda study: study.margin.summary,
)
