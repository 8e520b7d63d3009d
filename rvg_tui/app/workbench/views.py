"""The workbench's tabs, and what each paints from the results."""

from rvg_tui.app.screens.bench import View
from rvg_tui.app.widgets.canvas import Canvas, Scroller
from rvg_tui.app.widgets.values import ValueRows
from rvg_tui.app.workbench.steps import Steps
from rvg_tui.app.workbench.work import Results
from rvg_tui.charts import curves, tables, vectors
from rvg_tui.charts.histogram import compared_histograms, histogram
from rvg_tui.charts.picture import Ink, Picture, Span, words


def for_workbench(of_vectors: bool, drawn: bool) -> list[View]:
    if of_vectors:
        first = [
            View("Scatter", Canvas(_scatter)),
            View("Margins", Canvas(_margins), wide=True),
            View(
                "Moments",
                Scroller(lambda results, _: vectors.moments_table(results.vectors)),
                takes_focus=True,
            ),
        ]
    else:
        first = [View("Histogram", Canvas(_histogram))]
    views = [
        *first,
        View("CDF", Canvas(_cdf)),
        View("Q-Q", Canvas(_qq)),
        View("Tests", Scroller(_tests)),
    ]
    if not of_vectors:
        views.append(View("Probability", Canvas(_probability)))
    if drawn:
        views += [
            View("Steps", Steps(), wide=True, tall=True, takes_focus=True),
            View("Compare", Canvas(_compare), wide=True),
            View("Repeat", Canvas(_repeat)),
        ]
    return [
        *views,
        View("Values", Scroller(lambda results, _: ValueRows(results.report.values)), takes_focus=True),
    ]


def _histogram(results: Results, width: int, height: int, shaded: bool = False) -> Picture:
    against = results.report.question.against
    curve = against.title.partition("(")[0] if against else ""
    return histogram(results.margin, width, height, results.report.bins, None, curve=curve)


def _cdf(results: Results, width: int, height: int) -> Picture:
    return curves.cdf_chart(results.margin, results.report.findings.gap, width, height, _name(results))


def _qq(results: Results, width: int, height: int) -> Picture:
    return curves.qq_chart(results.margin, width, height, _name(results))


def _name(results: Results) -> str:
    return f"X{results.pair[0] + 1}" if len(results.report.margins) > 1 else "sample"


def _scatter(results: Results, width: int, height: int) -> Picture:
    below = height // 3 if height >= 26 else 0  # with room, the margins show here too
    scatter = vectors.scatter_chart(results.vectors, results.pair, width, height - below)
    return scatter + (_margins(results, width, below) if below else [])


def _margins(results: Results, width: int, height: int) -> Picture:
    return vectors.marginal_histograms(results.vectors, results.pair, width, height)


def _tests(results: Results, width: int) -> Picture:
    warnings = tables.warning_rows(results.report.warnings, width)
    return [[], *warnings, *[[]] * bool(warnings), *tables.all_tests(results.report, width)]


def _probability(results: Results, width: int, height: int) -> Picture:
    answers = tables.answers_table(results.answers) if results.answers else [[]] * 3
    chart = _histogram(results, width, height - len(answers), shaded=True)
    return [*chart, *([Span("    "), *row] for row in answers)]


def _compare(results: Results, width: int, height: int) -> Picture:
    if results.report.comparison is None:
        return [[], [words("Drawing SciPy's own sample…", Ink.FAINT)]]
    theirs = results.report.comparison.margins[results.pair[0]]
    return compared_histograms(results.margin, theirs, width, height, results.report.bins)


def _repeat(results: Results, width: int, height: int) -> Picture:
    p_values = results.repeats.p_values if results.repeats else []
    return curves.p_value_chart(p_values, results.report.question.alpha, width, height)
