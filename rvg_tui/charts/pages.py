"""The pages that the commands print: reports, probabilities and repeats."""

from collections.abc import Sequence

from rvg_tui.analysis.goodness.verdict import word_comparison
from rvg_tui.basics.formats import plural
from rvg_tui.basics.observations import Observations
from rvg_tui.charts import tables, vectors
from rvg_tui.charts.drawing import view_picture
from rvg_tui.charts.overlays import OverlayCurve, Overlays
from rvg_tui.charts.picture import CHART_ROWS, Colour, Picture, paragraph, stack
from rvg_tui.charts.probabilities import probability_rows
from rvg_tui.charts.remarks import remark_rows, warning_rows
from rvg_tui.charts.view_state import ViewState
from rvg_tui.charts.views import views_of
from rvg_tui.charts.working import request_heading
from rvg_tui.distributions.model import Model
from rvg_tui.experiment.probability import Probabilities
from rvg_tui.experiment.repeat import Repeats
from rvg_tui.experiment.report import Report, VectorReport
from rvg_tui.experiment.request import Request


def report_page(report: Report, width: int, cells: bool = False, pins: Sequence[Model] = ()) -> Picture:
    origin, margin = report.origin, report.margins[0]
    if isinstance(origin, Request):
        heading = request_heading(origin, width) + paragraph(tables.cost_text(report), width, Colour.FAINT)
    else:
        heading = paragraph(f"{origin.label}: {plural(report.size, 'value')}", width, Colour.STRONG)
    state = ViewState(overlays=Overlays([OverlayCurve.of(pin) for pin in pins]))
    heights = {next(iter(views_of(report))): CHART_ROWS}
    heights |= {"margins": 10} if len(report.margins) > 1 else {}
    heights |= {"compare": 12} if report.comparison else {}
    charts = [view_picture(report, name, state, width, height) for name, height in heights.items()]
    if isinstance(report, VectorReport):
        statistics = vectors.moments_table(report)
    else:
        statistics = tables.summary_table(margin, width, tables.theory_label(report))
    verdicts = tables.verdict_rows(report.verdict, width)
    if report.comparison:
        verdicts += tables.verdict_rows(word_comparison(report.comparison.test, report.question.alpha), width)
    verdicts += remark_rows(report.warnings, report.notes, width)
    cells = cells or report.question.rules.own_cells or isinstance(report.content, Observations)
    return stack(heading, *charts, statistics, tables.all_tests(report, width, cells), verdicts)


def probability_page(answers: Probabilities, width: int) -> Picture:
    rows = probability_rows(answers, False)
    remarks = remark_rows(answers.warnings, answers.notes, width)
    if answers.simulation:
        return stack(request_heading(answers.simulation.request, width), rows, remarks)
    return stack(paragraph(answers.model.title, width, Colour.STRONG), rows[1:], remarks)


def repeat_page(repeats: Repeats, width: int) -> Picture:
    chart = view_picture(repeats, "repeat", ViewState(), width, CHART_ROWS)
    message = paragraph(repeats.message, width) + warning_rows(repeats.warnings, width)
    return stack(request_heading(repeats.request, width), chart, message)
