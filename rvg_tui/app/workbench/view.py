"""A tab of the workbench, with its own work and fields."""

from collections.abc import Callable
from dataclasses import dataclass

from rvg_tui.app.screens.view import View
from rvg_tui.app.workbench.results import Results, Work, no_extra_work
from rvg_tui.charts.picture import Picture, paragraph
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
    # Whether it shows anything of the tests. If not, a narrow terminal has the form as a strip above it.
    shows_tests: bool = True


def no_chart_message(reason: str, width: int) -> Picture:
    """In place of a chart that cannot be drawn."""
    return [[], *paragraph(reason, min(width, 60))]
