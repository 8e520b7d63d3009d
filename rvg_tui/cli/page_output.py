"""Printing or saving a result: its page, its figure, or its JSON."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from rvg_tui.charts.colours import as_svg
from rvg_tui.charts.drawing import FIGURE_FORMATS, describe_figure, state_with_pins, view_picture
from rvg_tui.charts.picture import CHART_ROWS, Colour, Picture, paragraph, stack
from rvg_tui.charts.saving import Page, save_result
from rvg_tui.charts.views import view_name, views_of, views_of_type
from rvg_tui.cli import terminal
from rvg_tui.distributions.model import Model
from rvg_tui.files.write.saving import format_of, save_text

_SAVED_WIDTH = 100


@dataclass(frozen=True)
class Output:
    """Made before the work, so that a slip in the file's or the view's name does not waste it."""

    result_type: str
    path: str | None
    view: str | None
    as_json: bool

    def __post_init__(self) -> None:
        _ = self.ending
        reports = views_of_type("vectors") if self.result_type == "report" else {}
        view_name({**views_of_type(self.result_type), **reports}, self.view)

    @property
    def ending(self) -> str | None:
        formats = "json", "md", "svg", *FIGURE_FORMATS
        return None if self.path is None else format_of(self.path, formats)

    def deliver(self, result: Any, page: Page | None, pins: Sequence[Model] = ()) -> None:
        """With a view but no figure to save, that view is the page."""
        shown = page
        if shown is None or (self.view is not None and self.ending not in FIGURE_FORMATS):
            shown = partial(_view_page, result, self.view, pins)
        if self.path is not None and self.ending == "svg":
            save_text(self.path, as_svg(list(shown(_SAVED_WIDTH)), _SAVED_WIDTH))
        elif self.path is not None:
            save_result(self.path, result, self.view, state_with_pins(result, self.view, pins), page)
        if self.as_json:
            terminal.show_json(result.to_dict())
        else:
            terminal.show(shown(terminal.page_width()))


def _view_page(result: Any, view: str | None, pins: Sequence[Model], width: int) -> Picture:
    name, state = view_name(views_of(result), view), state_with_pins(result, view, pins)
    charts, title, lines = describe_figure(result, name, state)
    picture = view_picture(result, name, state, width, CHART_ROWS + 8 * (len(charts) - 1))
    below = [row for line in lines for row in paragraph(line, width)]
    return stack(paragraph(title, width, Colour.STRONG), picture, below)
