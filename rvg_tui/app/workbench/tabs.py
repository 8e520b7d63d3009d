"""The workbench's tabs in order, and what the simpler ones paint."""

from collections.abc import Sequence
from functools import partial

from rvg_tui.app.widgets.canvas import Scroller
from rvg_tui.app.widgets.chart_canvas import ChartCanvas
from rvg_tui.app.widgets.values import CountRows, ValueRows
from rvg_tui.app.workbench.compare_repeat import compare_view, repeat_view
from rvg_tui.app.workbench.probability import probability_view
from rvg_tui.app.workbench.results import Results
from rvg_tui.app.workbench.steps import Steps
from rvg_tui.app.workbench.sweep import Sweep
from rvg_tui.app.workbench.view import WorkbenchView as View
from rvg_tui.app.workbench.view import no_rows, report_warnings
from rvg_tui.basics.observations import Observations
from rvg_tui.charts import remarks, tables, vectors
from rvg_tui.charts.drawing import view_picture
from rvg_tui.charts.picture import Picture, Row
from rvg_tui.charts.view_state import ViewState
from rvg_tui.distributions.distribution import Distribution
from rvg_tui.experiment.report import Report


def views_for(sweep: Sweep, distribution: Distribution, drawn: bool) -> list[View]:
    multivariate = distribution.kind == "multivariate"
    if multivariate:
        moments = Scroller(lambda results, _: vectors.moments_table(results.vectors))
        views = [
            View(
                "scatter",
                "Scatter",
                _ScatterCanvas("scatter", _select),
                about="One coordinate against another",
            ),
            View(
                "margins",
                "Margins",
                ChartCanvas("margins", _select),
                about="Two coordinates' histograms",
                wide=True,
            ),
            View("moments", "Moments", moments, about="The means and the covariances", takes_focus=True),
        ]
    else:
        bars = ChartCanvas("histogram", partial(_select_swept, sweep, "histogram"))
        views = [View("histogram", "Histogram", bars, about="The sample under the true curve", sweeps=True)]
    cdf = ChartCanvas("cdf", _select if multivariate else partial(_select_swept, sweep, "cdf"))
    views += [
        View("cdf", "CDF", cdf, about="The sample's CDF under the true one", sweeps=not multivariate),
        View("qq", "Q-Q", ChartCanvas("qq", _select), about="The sample's quantiles against theory's"),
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
        verdict_rows=report_warnings,
    )
    return [*views, values]


def _select(results: Results) -> tuple[Report, ViewState]:
    return results.report, ViewState(pair=results.pair)


def _select_swept(sweep: Sweep, view: str, results: Results) -> tuple[Report, ViewState]:
    return results.report, ViewState(overlays=sweep.overlays(results), held=sweep.held[view])


class _ScatterCanvas(ChartCanvas):
    def picture_of(self, results: Results, width: int, height: int) -> Picture:
        below, (report, state) = height // 3 * (height >= 26), _select(results)  # with room, the margins too
        margins = view_picture(report, "margins", state, width, below) if below else []
        return super().picture_of(results, width, height - below) + margins


def _tests(results: Results, width: int) -> Picture:
    report = results.report
    lines = remarks.remark_rows(report.warnings, report.notes, width)
    return [[], *tables.all_tests(report, width), [], *lines]


def _values(results: Results, width: int) -> Sequence[Row]:
    content = results.report.content
    if isinstance(content, Observations):
        return CountRows(content, results.report.model.names)
    return ValueRows(content, results.report.model.names)
