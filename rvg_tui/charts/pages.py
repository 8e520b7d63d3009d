"""The pages that the commands print: reports, probabilities, repeats, steps and the catalogue."""

from collections.abc import Iterable, Sequence

from rvg_tui.analysis.goodness.verdict import word_comparison
from rvg_tui.basics.errors import printable
from rvg_tui.basics.formats import exact, plural
from rvg_tui.basics.observations import Observations
from rvg_tui.charts import tables, vectors
from rvg_tui.charts.cells import draw_chart
from rvg_tui.charts.curves import p_value_chart
from rvg_tui.charts.histogram import compared_histograms, histogram
from rvg_tui.charts.overlays import Overlays
from rvg_tui.charts.picture import Colour, Picture, Row, Span, paragraph, words
from rvg_tui.charts.probabilities import probability_rows
from rvg_tui.distributions.catalogue import distributions
from rvg_tui.distributions.model import Model
from rvg_tui.experiment.probability import Probabilities
from rvg_tui.experiment.repeat import Repeats
from rvg_tui.experiment.report import Report, VectorReport
from rvg_tui.experiment.request import Request
from rvg_tui.methods.samplers import WorkedVariate
from rvg_tui.sources.catalogue import SOURCES

CHART_ROWS = 16


def report_page(report: Report, width: int, cells: bool = False, pins: Sequence[Model] = ()) -> Picture:
    origin, margin = report.origin, report.margins[0]
    if isinstance(origin, Request):
        heading = _heading(origin, width) + paragraph(tables.cost_text(report), width, Colour.FAINT)
    else:
        heading = paragraph(f"{origin.label}: {plural(report.size, 'value')}", width, Colour.STRONG)
    if isinstance(report, VectorReport):
        charts, statistics = vectors.page_charts(report, width, CHART_ROWS), vectors.moments_table(report)
    else:
        others = Overlays.of(report.model, report.question.against, pins)
        charts = [histogram(margin, width, CHART_ROWS, report.bins, others=others)]
        statistics = tables.summary_table(margin, width, tables.theory_label(report))
    verdicts = tables.verdict_rows(report.verdict, width)
    if report.comparison:
        charts.append(compared_histograms(margin, report.comparison.margins[0], width, 12, report.bins))
        verdicts += tables.verdict_rows(word_comparison(report.comparison.test, report.question.alpha), width)
    verdicts += tables.remark_rows(report.warnings, report.notes, width)
    cells = cells or report.question.rules.own_cells or isinstance(report.content, Observations)
    return stack(heading, *charts, statistics, tables.all_tests(report, width, cells), verdicts)


def probability_page(answers: Probabilities, width: int) -> Picture:
    model = answers.model
    remarks = tables.remark_rows(model.warnings, model.notes, width)
    return stack(paragraph(model.title, width, Colour.STRONG), probability_rows(answers, False)[1:], remarks)


def repeat_page(repeats: Repeats, width: int) -> Picture:
    chart = draw_chart(p_value_chart(repeats.p_values, repeats.question.alpha), width, CHART_ROWS)
    message = paragraph(repeats.message, width) + tables.warning_rows(repeats.warnings, width)
    return stack(_heading(repeats.request, width), chart, message)


def explain_page(request: Request, variates: Iterable[WorkedVariate], width: int) -> Iterable[Row]:
    yield from _heading(request, width)
    yield from paragraph(f"{request.method.name}: {request.method.summary}", width, Colour.FAINT)
    for number, worked in enumerate(variates, 1):
        value = value_text(worked.value, request.model.names)
        yield from [[], [words(f"Variate {number:,} = {value}", Colour.STRONG)]]
        yield from steps_rows(worked, width)
    remarks = tables.remark_rows(request.model.warnings, request.notes, width)
    yield from [[], *remarks] if remarks else []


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


def stack(*parts: Picture) -> Picture:
    return [row for part in parts if part for row in ([], *part)][1:]
