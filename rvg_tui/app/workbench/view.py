"""A tab of the workbench, with its own work and fields."""

from collections.abc import Callable
from dataclasses import dataclass

from rvg_tui.app.screens.export import Export
from rvg_tui.app.screens.view import Rows, View
from rvg_tui.app.widgets.form import Form
from rvg_tui.app.workbench.results import Results, Work, no_extra_work
from rvg_tui.charts import tables, vectors
from rvg_tui.charts.picture import Picture
from rvg_tui.charts.remarks import remark_rows
from rvg_tui.experiment.fields import FieldSpec


def _statistics(results: Results, width: int) -> Picture:
    if len(results.report.margins) > 1:
        return vectors.pair_table(results.vectors, results.pair, width)
    return tables.summary_table(results.margin, width, tables.theory_label(results.report))


def _verdict(results: Results, width: int) -> Picture:
    report = results.report
    return tables.verdict_rows(report.verdict, width) + remark_rows(report.warnings, report.notes, width)


@dataclass(frozen=True, eq=False, kw_only=True)
class WorkbenchView(View):
    summary_rows: Rows = _statistics
    verdict_rows: Rows = _verdict
    work: Work = no_extra_work
    fields: tuple[FieldSpec, ...] = ()
    # Texts to write in its empty fields when it opens, by the fields' names.
    starting_texts: Callable[[Results], dict[str, str]] = lambda _: {}
    # Gives its fields the placeholders and the examples that suit a result.
    suggest: Callable[[Results, Form], None] = lambda *_: None
    command: Callable[[Results], str] = lambda results: results.report.command
    # What can be saved from it, beside the sample and its report.
    exports: Callable[[Results], list[Export]] = lambda _: []
    # Whether it draws pins and the previous curve, on axes that are held.
    sweeps: bool = False
