"""What a screen can save: its values, its report, the view in sight and a picture of itself."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from textual.app import App
from textual.widget import Widget

from rvg_tui.app.destination import Destination
from rvg_tui.app.screens.command_writer import open_words
from rvg_tui.app.widgets.chart_canvas import ChartCanvas
from rvg_tui.basics.arrays import Array, block_slices
from rvg_tui.basics.progress import Progress
from rvg_tui.basics.shells import join_command
from rvg_tui.charts.drawing import save_figure
from rvg_tui.charts.saving import FEW_VALUES, hand_in
from rvg_tui.charts.view_state import NoChartError
from rvg_tui.experiment.dataset import Dataset
from rvg_tui.experiment.explanation import USUAL_SIZE, Explanation
from rvg_tui.experiment.probability import EVENT, QUANTILES
from rvg_tui.experiment.saved import save_document
from rvg_tui.files.write.saving import FIGURE_FORMATS, save_text, save_variates

# The fields that bear on a view, and that some kinds of saved result do not hold.
VIEW_FIELDS = (EVENT.name, QUANTILES.name, "times", "pair", "size", "seed", "source", "method", "bins")


@dataclass(frozen=True)
class Export:
    what: str
    ending: str
    # It takes the path, and the keys that a JSON file adds so that it opens as the screen is now.
    write: Callable[[str, Progress, dict[str, Any]], None]


def screen_keys(screen: Destination) -> dict[str, Any]:
    fields = {name: text for name, text in screen.texts.items() if name in VIEW_FIELDS}
    pins = [pin.expression for pin in screen.pins]
    state = {"view": screen.view, "pins": pins, "axes": screen.axes, "chosen": screen.chosen}
    return {"screen": state | {"fields": fields}}


def screenshot_export(app: App[Any]) -> Export:
    picture = app.export_screenshot()  # now, before a dialog covers it
    return Export("Screen", "svg", lambda path, *_: save_text(path, picture))


def value_exports(
    what: str, values: Array, heading: Callable[[], dict[str, Any]], names: Sequence[str] = ()
) -> list[Export]:
    def blocks(progress: Progress) -> Iterator[Array]:
        for block in block_slices(len(values)):
            progress(block.start / len(values))
            yield values[block]

    def write(path: str, progress: Progress, keys: dict[str, Any]) -> None:
        save_variates(path, blocks(progress), len(values), heading() | keys, names)

    return [Export(what, ending, write) for ending in ("csv", "json", "npy")]


def document_export(
    what: str, content: Callable[[], dict[str, Any]], dataset: Dataset | None = None
) -> Export:
    return Export(what, "json", lambda path, _, keys: save_document(path, content() | keys, dataset))


def view_exports(screen: Destination, panel: Widget, first: Widget, finished: bool) -> list[Export]:
    """The view as Markdown, and its chart with its pins. A view with no chart borrows the `first`."""
    for canvas in (panel, first):
        if isinstance(canvas, ChartCanvas):
            with suppress(NoChartError):
                result, state = canvas.select(canvas.subject)
                break
    else:
        return []
    view, reopens = screen.view or canvas.view, join_command(open_words(screen))
    # A sweep's axes and previous curve stay on the screen.
    state = replace(state, held=None, overlays=replace(state.overlays, previous=None))

    def write_markdown(path: str, *_: object) -> None:
        if not isinstance(result, Explanation):
            hand_in(path, result, view, state, reopens=reopens)
            return
        request = canvas.subject.request  # every variate of an exercise, or else those up to the one in view
        size = request.size if request.size <= FEW_VALUES else max(len(state.history), USUAL_SIZE)
        steps = Explanation(replace(request, size=size))
        hand_in(path, steps, view, replace(state, history=()), reopens=reopens)

    def write_figure(path: str, *_: object) -> None:
        save_figure(path, result, canvas.view, state)

    # Unfinished work is not what its command would give.
    work = [Export("Work to hand in", "md", write_markdown)] if finished else []
    return work + [Export("This chart", ending, write_figure) for ending in FIGURE_FORMATS if canvas is panel]
