"""A canvas that shows one view from the table of views, and so can be saved as a figure."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from rvg_tui.app.widgets.canvas import Canvas
from rvg_tui.charts.drawing import reason_rows, view_picture
from rvg_tui.charts.picture import Picture
from rvg_tui.charts.view_state import NoChartError, ViewState

# From a screen's result to the result that this view draws, and the state to draw it in.
Select = Callable[[Any], tuple[Any, ViewState]]


class ChartCanvas(Canvas):
    bold, bars = False, True

    def __init__(self, view: str, select: Select) -> None:
        super().__init__(self.picture_of)
        self.view, self.select = view, select

    def picture_of(self, subject: Any, width: int, height: int) -> Picture:
        try:
            result, state = self.select(subject)
            state = replace(state, bold=self.bold, bars=self.bars)
            return view_picture(result, self.view, state, width, height)
        except NoChartError as error:
            return reason_rows(error, width)
