"""The pages that the commands print: reports, probabilities, repeats, steps and the catalogue."""

from collections.abc import Iterable, Sequence

from rvg_tui.analysis.goodness.verdict import word_comparison
from rvg_tui.basics.errors import printable
from rvg_tui.basics.formats import exact, plural
from rvg_tui.basics.observations import Observations
from rvg_tui.charts import tables, vectors
from rvg_tui.charts.cells import draw_chart
from rvg_tui.charts.curves import p_value_chart
from rvg_tui.charts.drawing import view_picture
from rvg_tui.charts.overlays import Overlays
from rvg_tui.charts.picture import CHART_ROWS, Colour, Picture, Row, Span, paragraph, stack, words
from rvg_tui.charts.probabilities import probability_rows
from rvg_tui.charts.view_state import ViewState
from rvg_tui.charts.views import views_of
from rvg_tui.distributions.catalogue import distributions
from rvg_tui.distributions.model import Model
from rvg_tui.experiment.explanation import Explanation
from rvg_tui.experiment.probability import Probabilities
from rvg_tui.experiment.repeat import Repeats
from rvg_tui.experiment.report import Report, VectorReport
from rvg_tui.experiment.request import Request
from rvg_tui.methods.samplers import WorkedVariate
from rvg_tui.sources.catalogue import SOURCES


def report_page(report: Report, width: int, cells: bool = False, pins: Sequence[Model] = ()) -> Picture:
    origin, margin = report.origin, report.margins[0]
    if isinstance(origin, Request):
        heading = _heading(origin, width) + paragraph(tables.cost_text(report), width, Colour.FAINT)
    else:
        heading = paragraph(f"{origin.label}: {plural(report.size, 'value')}", width, Colour.STRONG)
    state = ViewState(overlays=Overlays.of(report.model, None, pins))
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
    verdicts += tables.remark_rows(report.warnings, report.notes, width)
    cells = cells or report.question.rules.own_cells or isinstance(report.content, Observations)
    return stack(heading, *charts, statistics, tables.all_tests(report, width, cells), verdicts)


def probability_page(answers: Probabilities, width: int) -> Picture:
    rows = probability_rows(answers, False)
    remarks = tables.remark_rows(answers.warnings, answers.notes, width)
    if answers.simulation:
        return stack(_heading(answers.simulation.request, width), rows, remarks)
    return stack(paragraph(answers.model.title, width, Colour.STRONG), rows[1:], remarks)


def repeat_page(repeats: Repeats, width: int) -> Picture:
    chart = draw_chart(p_value_chart(repeats.p_values, repeats.question.alpha), width, CHART_ROWS)
    message = paragraph(repeats.message, width) + tables.warning_rows(repeats.warnings, width)
    return stack(_heading(repeats.request, width), chart, message)


def explain_page(explanation: Explanation, width: int) -> Iterable[Row]:
    request = explanation.request
    yield from _heading(request, width)
    yield from paragraph(f"{request.method.name}: {request.method.summary}", width, Colour.FAINT)
    if lines := explanation.closed_form.lines:
        yield from [[], *closed_form_rows(lines, width)]
    for number, worked in enumerate(explanation.walk(), 1):
        value = value_text(worked.shown, request.model.names)
        yield from [[], [words(f"Variate {number:,} = {value}", Colour.STRONG)]]
        yield from steps_rows(worked, width)
    remarks = tables.remark_rows(request.model.warnings, request.notes, width)
    yield from [[], *remarks] if remarks else []


def closed_form_rows(lines: Iterable[str], width: int, colour: Colour = Colour.THEORY) -> Picture:
    return [row for line in lines for row in paragraph(line, width, colour, Span("  "))]


def steps_rows(worked: WorkedVariate, width: int) -> Picture:
    return [row for step in worked.steps for row in paragraph(step, width, lead=Span("  "))]


def value_text(value: float | list[float], names: Sequence[str] = ()) -> str:
    if names and not isinstance(value, list):
        return printable(names[int(value)])
    return ", ".join(map(exact, value if isinstance(value, list) else [value]))


def catalogue_page(width: int) -> Picture:
    picture: Picture = []
    for number, distribution in enumerate(distributions(), 1):
        parameters = " ".join("|".join(form.name for form in main.forms) for main in distribution.parameters)
        methods = ", ".join(method.name for method in distribution.methods)
        picture += paragraph(
            parameters, width, lead=words(f"{number:2} {distribution.name:22}", Colour.STRONG)
        )
        picture += paragraph(
            f"by {methods}", width, Colour.FAINT, words(f"   {distribution.kind:22}", Colour.FAINT)
        )
    sources = [
        row
        for each in SOURCES
        for row in paragraph(each.summary, width, lead=words(f"{each.name:30}", Colour.STRONG))
    ]
    advice = paragraph(
        "a|b means one of the two. `rvg list gamma` tells all about one distribution.", width, Colour.FAINT
    )
    return stack(picture, [[words("Sources")], *sources], advice)


def _heading(request: Request, width: int) -> Picture:
    how = f"n = {request.size:,}, method {request.method.name}, "
    how += request.source.describe(request.seed)
    return paragraph(request.model.title, width, Colour.STRONG) + paragraph(how, width, Colour.FAINT)
