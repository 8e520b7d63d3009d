"""The Compare and Repeat views, which draw further samples: SciPy's, and ours many times over."""

import math
import time
from collections.abc import Iterator
from dataclasses import replace

from rvg_tui.analysis.goodness.verdict import word_comparison
from rvg_tui.app.screens.export import Export, document_export
from rvg_tui.app.screens.view import no_rows
from rvg_tui.app.widgets.chart_canvas import ChartCanvas
from rvg_tui.app.widgets.form import Form
from rvg_tui.app.workbench.results import Results
from rvg_tui.app.workbench.view import WorkbenchView
from rvg_tui.basics.progress import Progress
from rvg_tui.basics.wording import setting
from rvg_tui.charts import tables
from rvg_tui.charts.picture import Picture, paragraph
from rvg_tui.charts.view_state import NoChartError, ViewState
from rvg_tui.experiment.fields import FieldSpec
from rvg_tui.experiment.repeat import TIMES, Repeats, most_runs
from rvg_tui.experiment.report import Report, add_comparison

_REDRAW_INTERVAL = 0.15


def compare_view() -> WorkbenchView:
    return WorkbenchView(
        "compare",
        "vs SciPy",
        "Compare our sample with one from SciPy's own generator",
        ChartCanvas("compare", _select_comparison),
        wide=True,
        work=_compare,
        summary_rows=no_rows,
        verdict_rows=_comparison_rows,
    )


def repeat_view() -> WorkbenchView:
    return WorkbenchView(
        "repeat",
        "Repeat",
        "The p-values of many runs, and how often the test rejects",
        ChartCanvas("repeat", _select_repeats),
        work=_repeat,
        fields=(FieldSpec(TIMES, "automatic"),),
        summary_rows=no_rows,
        suggest=_suggest_times,
        verdict_rows=lambda results, width: (
            paragraph(results.repeats.message, width) if results.repeats else []
        ),
        command=lambda results: (results.repeats or results.report).command,
        exports=_finished_repeats,
    )


def _can_compare(results: Results) -> bool:
    return results.report.model.joint.marginals[0].known


def _compare(results: Results, texts: dict[str, str], progress: Progress) -> Iterator[Results]:
    wanted = _can_compare(results) and not results.report.comparison
    yield replace(results, report=add_comparison(results.report, progress)) if wanted else results


def _select_comparison(results: Results) -> tuple[Report, ViewState]:
    if not _can_compare(results):
        raise NoChartError("no exact distribution is known, so SciPy has no sample to set beside ours")
    if results.report.comparison is None:
        raise NoChartError("drawing SciPy's own sample…")
    return results.report, ViewState(pair=results.pair)


def _comparison_rows(results: Results, width: int) -> Picture:
    report = results.report
    if report.comparison is None:
        return []
    return tables.verdict_rows(word_comparison(report.comparison.test, report.question.alpha), width)


def _usual_times(results: Results) -> int:
    """Fewer runs for large samples, so that the view never opens on a refusal."""
    return min(TIMES.default, most_runs(results.request))


def _suggest_times(results: Results, form: Form) -> None:
    field = form[TIMES.name]
    field.implied = _usual_times(results)
    field.suggest(str(field.implied))


def _why_no_repeats(results: Results) -> str:
    if results.request.source.given is not None:
        return f"Your uniforms make one sample only. Empty {setting('uniforms')} to repeat with a source."
    if not results.margin.law.known:
        return f"No exact distribution is known to test each run against. Name one in {setting('against')}."
    return ""


def _repeat(results: Results, texts: dict[str, str], progress: Progress) -> Iterator[Results]:
    yield results
    times = TIMES.read(texts[TIMES.name]) if TIMES.name in texts else _usual_times(results)
    done = results.repeats and len(results.repeats.p_values) == results.repeats.times == times
    if done or _why_no_repeats(results):
        return
    repeats, shown = Repeats(results.request, results.report.question, times), -math.inf
    for _ in repeats.runs(progress):
        if time.monotonic() - shown > _REDRAW_INTERVAL or len(repeats.p_values) == times:
            yield replace(results, repeats=replace(repeats, p_values=list(repeats.p_values)))
            shown = time.monotonic()


def _select_repeats(results: Results) -> tuple[Repeats, ViewState]:
    if (reason := _why_no_repeats(results)) or results.repeats is None:
        raise NoChartError(reason or "testing the first samples…")
    return results.repeats, ViewState()


def _finished_repeats(results: Results) -> list[Export]:
    repeats = results.repeats
    finished = repeats and len(repeats.p_values) == repeats.times
    return [document_export("Repeats", repeats.to_dict)] if repeats and finished else []
