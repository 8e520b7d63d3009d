"""Drawing any result's view: in cells, on Matplotlib axes, or to a PNG or PDF file."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from rvg_tui.basics.errors import InputError, refusal
from rvg_tui.charts.cells import draw_chart
from rvg_tui.charts.chart import Bars, Chart, Curve, Series
from rvg_tui.charts.overlays import MOST_PINS, OverlayCurve, Overlays
from rvg_tui.charts.picture import UNWRAPPED, Colour, Picture, beside, paragraph
from rvg_tui.charts.view_state import NoChartError, ViewState
from rvg_tui.charts.views import view_name, view_of, views_of
from rvg_tui.distributions.catalogue import read_expression
from rvg_tui.distributions.model import Model
from rvg_tui.files.write.saving import FIGURE_FORMATS, format_of, open_replacement

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_SIDE_BY_SIDE = ("margins", "compare")


def read_pins(texts: str | Sequence[str] | None) -> list[Model]:
    texts = [texts] if isinstance(texts, str) else texts or ()
    if len(texts) > MOST_PINS:
        raise refusal("pin", f"given at most {MOST_PINS} times", len(texts))
    pins: list[Model] = [read_expression(text, "pin") for text in texts]
    for pin in pins:
        if pin.shape or not pin.law.known:
            raise refusal("pin", "univariate, with a known exact distribution", pin.title)
    return pins


def state_with_pins(result: Any, name: str | None, pins: Sequence[Model]) -> ViewState:
    views = views_of(result)
    if pins and not views[name := view_name(views, name)].takes_pins:
        raise InputError(f"a pin needs a sample's histogram or CDF; got the {name} view", "pin")
    return ViewState(overlays=Overlays([OverlayCurve.of(pin) for pin in pins]))


def view_picture(result: Any, name: str, state: ViewState, width: int, height: int) -> Picture:
    if width == UNWRAPPED:
        return []
    halved = name in _SIDE_BY_SIDE
    width = width // 2 - 1 if halved else width
    charts = view_of(result, name).charts(result, replace(state, size=(width, height)))
    if halved:
        left, right = (draw_in_state(chart, state, width, height) for chart in charts)
        return beside(left, right, width + 2)
    return [row for chart in charts for row in draw_in_state(chart, state, width, height // len(charts))]


def draw_in_state(chart: Chart, state: ViewState, width: int, height: int) -> Picture:
    """With the bold curve and the hidden bars of presenting."""
    return draw_chart(replace(chart, series=[_restyle(each, state) for each in chart.series]), width, height)


def _restyle(series: Series, state: ViewState) -> Series:
    if isinstance(series, Bars) and not state.bars:
        return Bars([], [], [])  # none at all would change the axes
    if isinstance(series, Curve) and series.colour == Colour.THEORY and state.bold:
        return replace(series, bold=True)
    return series


def reason_rows(error: NoChartError, width: int) -> Picture:
    """In place of a chart that cannot be drawn."""
    reason = str(error)[0].upper() + str(error)[1:]
    return [[], *paragraph(reason + "." * (reason[-1] not in ".…"), min(width, 60))]


def describe_figure(result: Any, name: str | None, state: ViewState) -> tuple[list[Chart], str, list[str]]:
    """The charts, the title, and the lines below them."""
    view = view_of(result, name)
    charts, (title, *lines) = view.charts(result, state), view.words(result, state)
    return charts, title, [line for line in lines if line]


def plot_result(result: Any, name: str | None, ax: "Axes | None", pins: str | Sequence[str]) -> "Axes":
    from rvg_tui.charts.figure import draw_figure

    state = state_with_pins(result, name, read_pins(pins))
    return draw_figure(ax, *describe_figure(result, name, state))


def save_figure(path: str, result: Any, name: str | None, state: ViewState) -> None:
    from rvg_tui.charts.figure import write_figure

    described = describe_figure(result, name, state)
    with open_replacement(path) as file:
        write_figure(file, format_of(path, FIGURE_FORMATS), *described)
