"""The workbench's tabs in order, and what the simpler ones paint."""

from collections.abc import Sequence
from functools import partial

from rvg_tui.app.screens.view import no_rows
from rvg_tui.app.widgets.canvas import Scroller
from rvg_tui.app.widgets.chart_canvas import ChartCanvas
from rvg_tui.app.widgets.values import CountRows, ValueRows
from rvg_tui.app.workbench.compare_repeat import compare_view, repeat_view
from rvg_tui.app.workbench.probability import probability_view
from rvg_tui.app.workbench.results import Results
from rvg_tui.app.workbench.steps import Steps
from rvg_tui.app.workbench.sweep import Sweep
from rvg_tui.app.workbench.view import WorkbenchView as View
from rvg_tui.basics.observations import Observations
from rvg_tui.charts import remarks, tables, vectors
from rvg_tui.charts.drawing import view_picture
from rvg_tui.charts.picture import Picture, Row
from rvg_tui.charts.view_state import ViewState
from rvg_tui.distributions.distribution import Distribution
from rvg_tui.experiment.report import Report


def views_for(sweep: Sweep, distribution: Distribution, drawn: bool) -> list[View]:
    views = _vector_views() if distribution.kind == "multivariate" else _univariate_views(sweep)
    if drawn:
        steps = View("steps", "Steps", "How each variate was made", Steps(), tall=True, takes_focus=True)
        views += [steps, compare_view(), repeat_view()]
    values = View(
        "values",
        "Values",
        "Every value, in order",
        Scroller(_values),
        takes_focus=True,
        summary_rows=no_rows,
        verdict_rows=lambda results, width: remarks.warning_rows(results.report.warnings, width),
    )
    return [*views, values]


def _univariate_views(sweep: Sweep) -> list[View]:
    bars, cdf = (ChartCanvas(name, partial(_select_swept, sweep, name)) for name in ("histogram", "cdf"))
    return [
        View("histogram", "Histogram", "The sample under the true curve", bars, sweeps=True),
        *_goodness_views(cdf, sweeps=True),
        probability_view(sweep),
    ]


def _vector_views() -> list[View]:
    moments = Scroller(lambda results, _: vectors.moments_table(results.vectors))
    return [
        View("scatter", "Scatter", "One coordinate against another", _ScatterCanvas("scatter", _select)),
        View("margins", "Margins", "Two coordinates' histograms", ChartCanvas("margins", _select), wide=True),
        View("moments", "Moments", "The means and the covariances", moments, takes_focus=True),
        *_goodness_views(ChartCanvas("cdf", _select), sweeps=False),
    ]


def _goodness_views(cdf: ChartCanvas, sweeps: bool) -> list[View]:
    return [
        View("cdf", "CDF", "The sample's CDF under the true one", cdf, sweeps=sweeps),
        View("qq", "Q-Q", "The sample's quantiles against theory's", ChartCanvas("qq", _select)),
        View(
            "tests", "Tests", "Every test, and the chi-square table", Scroller(_tests), summary_rows=no_rows
        ),
    ]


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
    content, names = results.report.content, results.report.model.names
    return CountRows(content, names) if isinstance(content, Observations) else ValueRows(content, names)
