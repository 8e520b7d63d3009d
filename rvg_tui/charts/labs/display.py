"""How a lab's result is shown: its tabs in the app, and the page that its command prints."""

from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from importlib import import_module
from typing import Any

from rvg_tui.basics.arrays import Array
from rvg_tui.charts import remarks
from rvg_tui.charts.chart import Chart
from rvg_tui.charts.overlays import OverlayCurve
from rvg_tui.charts.picture import Picture, Row
from rvg_tui.charts.view_state import ViewState
from rvg_tui.labs.lab import Study

Rows = Callable[[Any, int], Picture]
Headings = Callable[[Any], tuple[str, str]]


@dataclass(frozen=True)
class LabView:
    """One tab, which has one of `charts`, `text` and `listing`. Each function takes the study."""

    name: str
    title: str
    about: str
    verdict: Rows
    _: KW_ONLY
    charts: Callable[[Any, ViewState], list[Chart]] | None = None
    text: Callable[[Any, int], Sequence[Row]] | None = None
    listing: Callable[[Any], Array] | None = None
    # The verdict below its figure, and whether the arrow keys turn its chart.
    footnote: Callable[[Any], str] = lambda _: ""
    turns: bool = False
    summary: Rows | None = None
    headings: Headings | None = None


@dataclass(frozen=True)
class Display:
    """A lab without a `page` prints its values."""

    views: tuple[LabView, ...]
    headings: Headings
    _: KW_ONLY
    page: Rows | None = None
    # Lines of working, which go beside printed values.
    working: Callable[[Any], list[str]] = lambda _: []
    # What the fields that were left empty came to.
    implied: Callable[[Any], dict[str, float]] = lambda _: {}
    # Touches what the views will need, so that the slow part is done away from the screen.
    work_out: Callable[[Any], object] = lambda _: None
    # The view to open on when the uniforms are the user's own.
    for_given: str | None = None
    # The curve of the study that a sweep began with, if the second study carries that sweep on.
    first_curve: Callable[[Any, Any], OverlayCurve | None] = lambda first, study: None


def display_of(name: str) -> Display:
    return import_module(f"{__package__}.{name}").DISPLAY


def study_remarks(study: Study, width: int) -> Picture:
    return remarks.remark_rows(study.warnings, study.notes, width)
