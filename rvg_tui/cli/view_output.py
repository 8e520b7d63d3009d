"""What `--view` and `--output` ask of a result."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from rvg_tui.charts.colours import as_svg
from rvg_tui.charts.drawing import describe_figure, state_with_pins, view_picture
from rvg_tui.charts.picture import CHART_ROWS, Colour, PageRows, Picture, paragraph, stack
from rvg_tui.charts.saving import save_result
from rvg_tui.charts.views import view_name, views_of, views_of_type
from rvg_tui.distributions.model import Model
from rvg_tui.files.write.saving import FIGURE_FORMATS, format_of, save_text

_SAVED_WIDTH = 100


def check_names(result_type: str, path: str | None, view: str | None) -> None:
    _ending(path)
    view_name(views_of_type(result_type), view)


def save_and_choose_page(
    result: Any, page: PageRows | None, path: str | None, view: str | None, pins: Sequence[Model]
) -> PageRows:
    """With a view but no figure to save, that view is the page."""
    shown = page
    if shown is None or (view is not None and _ending(path) not in FIGURE_FORMATS):
        shown = partial(_view_page, result, view, pins)
    if path is not None and _ending(path) == "svg":
        save_text(path, as_svg(list(shown(_SAVED_WIDTH)), _SAVED_WIDTH))
    elif path is not None:
        save_result(path, result, view, state_with_pins(result, view, pins), page)
    return shown


def _ending(path: str | None) -> str | None:
    return None if path is None else format_of(path, ("json", "md", "svg", *FIGURE_FORMATS))


def _view_page(result: Any, view: str | None, pins: Sequence[Model], width: int) -> Picture:
    name, state = view_name(views_of(result), view), state_with_pins(result, view, pins)
    charts, title, lines = describe_figure(result, name, state)
    picture = view_picture(result, name, state, width, CHART_ROWS + 8 * (len(charts) - 1))
    below = [row for line in lines for row in paragraph(line, width)]
    return stack(paragraph(title, width, Colour.STRONG), picture, below)
