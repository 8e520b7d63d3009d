"""The table of each result's views, which the app, `--view` and `plot` share."""

from collections import deque
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from rvg_tui.analysis.goodness.verdict import word_comparison
from rvg_tui.analysis.grouped_sample import marginal_sample_of
from rvg_tui.analysis.marginal_sample import MarginalSample
from rvg_tui.basics.errors import unknown
from rvg_tui.basics.formats import brief, plural
from rvg_tui.charts import curves, vectors
from rvg_tui.charts.chart import Chart
from rvg_tui.charts.event_chart import event_chart
from rvg_tui.charts.histogram import HistogramSpec, compared_charts, growing_chart
from rvg_tui.charts.labs.display import Display, LabView, display_of
from rvg_tui.charts.overlays import Overlays
from rvg_tui.charts.probabilities import probability_sentences
from rvg_tui.charts.steps import diagram_chart
from rvg_tui.charts.view_state import NoChartError, ViewState
from rvg_tui.experiment.explanation import Explanation
from rvg_tui.experiment.probability import Probabilities
from rvg_tui.experiment.repeat import Repeats
from rvg_tui.experiment.report import Comparison, Report, VectorReport, add_comparison
from rvg_tui.experiment.request import Request

if TYPE_CHECKING:
    from rvg_tui.fitting.ranking import Ranking


class ChartView(NamedTuple):
    """`words` gives a figure's title, and the lines below it: the verdict, and the seed or the file."""

    charts: Callable[[Any, ViewState], list[Chart]]
    words: Callable[[Any, ViewState], tuple[str, ...]]
    takes_pins: bool = False


def views_of(result: Any) -> Mapping[str, ChartView]:
    """By the names that `--view` takes. The first is the default."""
    if isinstance(result, VectorReport) and len(result.margins) > 1:
        return _VECTOR_VIEWS
    return views_of_type(result.result_type)


def view_of(result: Any, name: str | None) -> ChartView:
    views = views_of(result)
    return views[view_name(views, name)]


def views_of_type(result_type: str) -> Mapping[str, ChartView]:
    if result_type in _VIEWS:
        return _VIEWS[result_type]
    display = display_of(result_type)
    return {
        view.name: ChartView(view.charts, partial(_lab_words, display, view))
        for view in display.views
        if view.charts
    }


def view_name(names: Iterable[str], wanted: object) -> str:
    """Whatever the case and the punctuation, so that a tab's title serves too."""
    names = list(names)
    name = names[0] if wanted is None else "".join(filter(str.isalnum, str(wanted).lower()))
    if name not in names:
        raise unknown("view", wanted, names)
    return name


def _origin(request: Request) -> str:
    return f"Method {request.method.name}, {request.source.describe(request.seed)}"


def _report_words(report: Report, view: ViewState) -> tuple[str, ...]:
    if isinstance(report.origin, Request):
        return f"{report.model.title}, n = {report.size:,}", report.verdict.message, _origin(report.origin)
    origin = f"{report.origin.label}: {plural(report.size, 'value')}"
    return f"{report.origin.label} against {report.model.title}", report.verdict.message, origin


def _sample(report: Report, view: ViewState) -> tuple[MarginalSample, str]:
    """The coordinate in view, and its name."""
    if len(report.margins) > 1:
        return report.margins[view.pair[0]], f"X{view.pair[0] + 1}"
    return report.margins[0], "sample" if isinstance(report.origin, Request) else "data"


def _overlays(report: Report, view: ViewState) -> Overlays:
    if view.overlays.tested:
        return view.overlays
    both = Overlays.of(report.model, report.question.against)
    return replace(view.overlays, own=both.own, tested=both.tested)


def _histogram(report: Report, view: ViewState) -> list[Chart]:
    (margin, name), others = _sample(report, view), _overlays(report, view)
    return [HistogramSpec(margin, report.bins, name=name, others=others).chart(view.size, view.held)]


def _cdf(report: Report, view: ViewState) -> list[Chart]:
    margin, name = _sample(report, view)
    return [curves.cdf_chart(margin, report.findings.gap, name, _overlays(report, view), view.held)]


def _margins(report: Report, view: ViewState) -> list[Chart]:
    named = ((f"X{index + 1}", report.margins[index]) for index in view.pair)
    specs = (HistogramSpec(margin, report.bins, name=name, label=name) for name, margin in named)
    return [spec.chart(view.size) for spec in specs]


def _comparison(report: Report) -> Comparison:
    if not isinstance(report.origin, Request):
        raise NoChartError("only a sample that rvg drew can be compared with SciPy's", "view")
    comparison = report.comparison or add_comparison(report).comparison
    assert comparison
    return comparison


def _compare(report: Report, view: ViewState) -> list[Chart]:
    ours, theirs = (each.margins[view.pair[0]] for each in (report, _comparison(report)))
    return compared_charts(ours, theirs, view.size, report.bins)


def _compare_words(report: Report, view: ViewState) -> tuple[str, ...]:
    title, _, origin = _report_words(report, view)
    return title, word_comparison(_comparison(report).test, report.question.alpha).message, origin


def _steps(explanation: Explanation, view: ViewState) -> list[Chart]:
    """The last variate's diagram, if its method has one, and the histogram of the variates up to it."""
    request = explanation.request
    history = view.history or list(request.walk())
    values = np.reshape([each.value for each in history], (len(history), -1))[:, view.pair[0]]
    margin = view.margin or MarginalSample(values, request.model.joint.marginals[view.pair[0]])
    diagram = diagram_chart(history, margin, request.model.joint, view.size)
    return [diagram or growing_chart(margin, values, view.size)]


def _steps_words(explanation: Explanation, view: ViewState) -> tuple[str, ...]:
    request, names = explanation.request, explanation.request.model.names
    number, worked = deque(enumerate(view.history or request.walk(), 1), 1)[0]
    value = names[worked.value] if names else ", ".join(brief(x, 8) for x in np.ravel(worked.shown))
    return f"{request.model.title}: variate {number:,} is {value}", _origin(request)


def _repeat_words(repeats: Repeats, view: ViewState) -> tuple[str, ...]:
    request = repeats.request
    title = f"{request.model.title}: {plural(len(repeats.p_values), 'sample')} of {request.size:,}"
    return title, repeats.message, _origin(request)


def _probability_words(answers: Probabilities, view: ViewState) -> tuple[str, ...]:
    found = probability_sentences(answers, bool(view.report))
    origin = _report_words(view.report, view)[-1] if view.report else ""
    if drawn := answers.simulation:
        origin = f"Simulated with n = {drawn.request.size:,}. {_origin(drawn.request)}"
    return ": ".join([answers.model.title, *found[:1]]), "; ".join(found[1:]), origin


def _fitted_sample(ranking: "Ranking", view: ViewState) -> MarginalSample:
    if view.margin:
        return view.margin
    if not ranking.fits:
        raise NoChartError("no distribution could be fitted, so there is none to draw", "view")
    fit = ranking.fits[view.fit]
    return marginal_sample_of(fit.data_beside(ranking.dataset.content), fit.law)


def _fit_words(ranking: "Ranking", view: ViewState) -> tuple[str, ...]:
    label, fits = ranking.dataset.label, ranking.fits
    title = f"{fits[view.fit].title}, fitted to {label}" if view.fit < len(fits) else label
    verdict = [each.message for each in ranking.verdicts[view.fit : view.fit + 1]]
    how = f"maximum likelihood, bootstrap seed {ranking.request.testing.seed}"
    return title, *verdict, f"{plural(ranking.dataset.size, 'value')}, {how}"


def _fit_histogram(ranking: "Ranking", view: ViewState) -> list[Chart]:
    return [HistogramSpec(_fitted_sample(ranking, view), name="data", others=view.overlays).chart(view.size)]


def _fit_cdf(ranking: "Ranking", view: ViewState) -> list[Chart]:
    return [curves.cdf_chart(_fitted_sample(ranking, view), None, "data", view.overlays, curve="fit")]


def _lab_words(display: Display, tab: LabView, study: Any, view: ViewState) -> tuple[str, ...]:
    origin = study.stream.source.describe(study.stream.seed)
    return (tab.headings or display.headings)(study)[0], tab.footnote(study), origin[0].upper() + origin[1:]


_QQ = ChartView(lambda report, view: [curves.qq_chart(*_sample(report, view))], _report_words)
_COMPARE = ChartView(_compare, _compare_words)
_VECTOR_VIEWS = {
    "scatter": ChartView(
        lambda report, view: [vectors.scatter_chart(report, view.pair, view.size)], _report_words
    ),
    "margins": ChartView(_margins, _report_words),
    "cdf": ChartView(_cdf, _report_words),
    "qq": _QQ,
    "compare": _COMPARE,
}
_VIEWS: dict[str, Mapping[str, ChartView]] = {
    "report": {
        "histogram": ChartView(_histogram, _report_words, takes_pins=True),
        "cdf": ChartView(_cdf, _report_words, takes_pins=True),
        "qq": _QQ,
        "compare": _COMPARE,
    },
    "vectors": _VECTOR_VIEWS,
    "fit": {
        "histogram": ChartView(_fit_histogram, _fit_words, takes_pins=True),
        "cdf": ChartView(_fit_cdf, _fit_words, takes_pins=True),
        "qq": ChartView(lambda fits, view: [curves.qq_chart(_fitted_sample(fits, view), "data")], _fit_words),
    },
    "repeat": {
        "repeat": ChartView(
            lambda runs, _: [curves.p_value_chart(runs.p_values, runs.question.alpha)], _repeat_words
        )
    },
    "probability": {
        "probability": ChartView(lambda answers, view: [event_chart(answers, view)], _probability_words)
    },
    "explain": {"steps": ChartView(_steps, _steps_words)},
}
