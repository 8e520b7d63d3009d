"""The workbench's tabs in order, and what the simpler ones paint."""

from collections.abc import Sequence
from functools import partial

from rvg_tui.app.widgets.canvas import Canvas, Scroller
from rvg_tui.app.widgets.values import CountRows, ValueRows
from rvg_tui.app.workbench.compare_repeat import compare_view, repeat_view
from rvg_tui.app.workbench.probability import probability_view
from rvg_tui.app.workbench.results import Results
from rvg_tui.app.workbench.steps import Steps
from rvg_tui.app.workbench.sweep import Sweep
from rvg_tui.app.workbench.view import WorkbenchView as View
from rvg_tui.app.workbench.view import no_rows, warning_rows
from rvg_tui.basics.observations import Observations
from rvg_tui.charts import curves, tables, vectors
from rvg_tui.charts.cells import draw_chart
from rvg_tui.charts.histogram import histogram
from rvg_tui.charts.picture import Picture, Row
from rvg_tui.distributions.distribution import Distribution
from rvg_tui.experiment.request import Request


def views_for(sweep: Sweep, distribution: Distribution, drawn: bool) -> list[View]:
    multivariate = distribution.kind == "multivariate"
    if multivariate:
        moments = Scroller(lambda results, _: vectors.moments_table(results.vectors))
        views = [
            View("scatter", "Scatter", Canvas(_scatter), about="One coordinate against another"),
            View("margins", "Margins", Canvas(_margins), about="Two coordinates' histograms", wide=True),
            View("moments", "Moments", moments, about="The means and the covariances", takes_focus=True),
        ]
    else:
        bars = Canvas(partial(_histogram, sweep))
        views = [View("histogram", "Histogram", bars, about="The sample under the true curve", sweeps=True)]
    cdf = Canvas(partial(_cdf, sweep))
    views += [
        View("cdf", "CDF", cdf, about="The sample's CDF under the true one", sweeps=not multivariate),
        View("qq", "Q-Q", Canvas(_qq), about="The sample's quantiles against theory's"),
        View(
            "tests",
            "Tests",
            Scroller(_tests),
            about="Every test, and the chi-square table",
            summary_rows=no_rows,
        ),
    ]
    if not multivariate:
        views.append(probability_view(sweep))
    if drawn:
        about = "How each variate was made"
        steps = View("steps", "Steps", Steps(), about=about, tall=True, takes_focus=True)
        views += [steps, compare_view(), repeat_view()]
    values = View(
        "values",
        "Values",
        Scroller(_values),
        about="Every value, in order",
        takes_focus=True,
        summary_rows=no_rows,
        verdict_rows=warning_rows,
    )
    return [*views, values]


def _name(results: Results) -> str:
    if len(results.report.margins) > 1:
        return f"X{results.pair[0] + 1}"
    return "sample" if isinstance(results.report.origin, Request) else "data"


def _histogram(sweep: Sweep, results: Results, width: int, height: int) -> Picture:
    others, held = sweep.overlays(results), sweep.held["histogram"]
    return histogram(
        results.margin, width, height, results.report.bins, None, _name(results), "", others, held
    )


def _cdf(sweep: Sweep, results: Results, width: int, height: int) -> Picture:
    swept = () if results.report.model.shape else (sweep.overlays(results), sweep.held["cdf"])
    chart = curves.cdf_chart(results.margin, results.report.findings.gap, _name(results), *swept)
    return draw_chart(chart, width, height)


def _qq(results: Results, width: int, height: int) -> Picture:
    return curves.qq_picture(results.margin, width, height, _name(results))


def _scatter(results: Results, width: int, height: int) -> Picture:
    below = height // 3 if height >= 26 else 0  # with room, the margins show here too
    scatter = vectors.scatter_chart(results.vectors, results.pair, width, height - below)
    return scatter + (_margins(results, width, below) if below else [])


def _margins(results: Results, width: int, height: int) -> Picture:
    return vectors.marginal_histograms(results.vectors, results.pair, width, height)


def _tests(results: Results, width: int) -> Picture:
    report = results.report
    remarks = tables.remark_rows(report.warnings, report.notes, width)
    return [[], *tables.all_tests(report, width), [], *remarks]


def _values(results: Results, width: int) -> Sequence[Row]:
    content = results.report.content
    if isinstance(content, Observations):
        return CountRows(content, results.report.model.names)
    return ValueRows(content, results.report.model.names)
