"""A tab of the workbench, with its own work and fields."""

from collections.abc import Callable
from dataclasses import dataclass

from rvg_tui.app.screens.view import View
from rvg_tui.app.workbench.results import Results, Work, no_extra_work
from rvg_tui.charts import remarks
from rvg_tui.charts.picture import Picture
from rvg_tui.experiment.fields import FieldSpec


@dataclass(frozen=True, eq=False, kw_only=True)
class WorkbenchView(View):
    work: Work = no_extra_work
    fields: tuple[FieldSpec, ...] = ()
    # Texts to write in its empty fields when it opens, and placeholders for them, by the fields' names.
    starting_texts: Callable[[Results], dict[str, str]] = lambda _: {}
    implied: Callable[[Results], dict[str, int]] = lambda _: {}
    # The examples that suit this result, for those of its fields that depend on one.
    examples: Callable[[Results], dict[str, tuple[str, ...]]] = lambda _: {}
    command: Callable[[Results], str] = lambda results: results.report.command
    # Whether it draws pins and the previous curve, on axes that are held.
    sweeps: bool = False


def no_rows(results: Results, width: int) -> Picture:
    """For a view to which the statistics do not belong."""
    return []


def report_warnings(results: Results, width: int) -> Picture:
    """In place of the verdict, since a warning bears on every view."""
    return remarks.warning_rows(results.report.warnings, width)
