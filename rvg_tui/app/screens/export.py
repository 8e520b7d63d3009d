"""The dialogs that export a result: saving it, and copying the command that repeats it."""

import os
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from textual.app import ComposeResult
from textual.binding import Binding
from textual.widget import Widget
from textual.widgets import OptionList, Static

from rvg_tui.app.jobs.runner import JobRunner
from rvg_tui.app.services import show_notice
from rvg_tui.app.widgets.canvas import Caption
from rvg_tui.app.widgets.chart_canvas import ChartCanvas
from rvg_tui.app.widgets.dialogs import Dialog, YesNoDialog
from rvg_tui.app.widgets.editors import TextBox
from rvg_tui.basics import shells
from rvg_tui.basics.arrays import Array, block_slices
from rvg_tui.basics.errors import printable, quote
from rvg_tui.basics.progress import Progress
from rvg_tui.charts.drawing import FIGURE_FORMATS, save_figure
from rvg_tui.charts.picture import Colour, Picture, paragraph
from rvg_tui.charts.saving import FEW_VALUES, hand_in
from rvg_tui.charts.view_state import NoChartError
from rvg_tui.experiment.dataset import Dataset
from rvg_tui.experiment.explanation import USUAL_SIZE, Explanation
from rvg_tui.experiment.saved import save_document
from rvg_tui.files.write.saving import format_of, save_variates

_FORMAT_NAMES = {
    "csv": "CSV",
    "json": "JSON",
    "npy": "NumPy",
    "md": "Markdown",
    "svg": "a picture",
    "png": "PNG",
    "pdf": "PDF",
}
_LONGEST_COMMAND_SHOWN = 1000
_WORD = re.compile(r"""(?:'[^']*'|"[^"]*"|\S)+""")


@dataclass(frozen=True)
class Export:
    what: str
    ending: str
    # It takes the path, and the keys that a JSON file adds so that it opens as the screen is now.
    write: Callable[[str, Progress, dict[str, Any]], None]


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


def view_exports(view: str, panel: Widget, first: Widget, reopens: str) -> list[Export]:
    """The view as Markdown, and its chart with its pins. A view with no chart borrows the `first`."""
    for canvas in (panel, first):
        if isinstance(canvas, ChartCanvas):
            with suppress(NoChartError):
                result, state = canvas.select(canvas.subject)
                break
    else:
        return []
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

    return [Export("Work to hand in", "md", write_markdown)] + [
        Export("This chart", ending, lambda path, *_: save_figure(path, result, canvas.view, state))
        for ending in FIGURE_FORMATS
        if canvas is panel
    ]


class SaveDialog(Dialog):
    """The list and the name's ending follow each other."""

    BINDINGS = [Binding("up", "choose(-1)"), Binding("down", "choose(1)")]

    def __init__(self, stem: str, exports: Sequence[Export], keys: dict[str, Any], stale: bool) -> None:
        super().__init__("Save", "↑↓ what to save   Enter save   Esc close", stale)
        self._exports, self._screen_keys = exports, keys
        self.jobs = JobRunner(self, self._confirm_save, self._show_failure, lambda: self._message.repaint())
        self._first_name = f"{stem}.{exports[0].ending}"
        self._list = OptionList(
            *(f"{each.what + ', as ' + _FORMAT_NAMES[each.ending]:31}.{each.ending}" for each in exports),
            compact=True,
        )
        self._list.can_focus = False
        self._message = Caption(self._message_rows, subject="")

    def compose(self) -> ComposeResult:
        self._path = TextBox(self._first_name, compact=True)
        yield self.frame(Static("File name", classes="title"), self._path, self._list, self._message)

    def on_mount(self) -> None:
        self._list.highlighted = 0
        self.set_focus(self._path)

    @property
    def _export(self) -> Export:
        return self._exports[self._list.highlighted or 0]

    def action_choose(self, direction: int) -> None:
        self._list.highlighted = ((self._list.highlighted or 0) + direction) % len(self._exports)
        self.on_option_list_option_selected()

    def on_option_list_option_selected(self) -> None:
        stem, ending = os.path.splitext(self._path.value)
        known = ending[1:].lower() in _FORMAT_NAMES
        self._path.value = f"{stem if known else self._path.value}.{self._export.ending}"
        self._path.select_all()

    def on_input_changed(self) -> None:
        ending = os.path.splitext(self._path.value)[1][1:].lower()
        endings = [each.ending for each in self._exports]
        if ending != self._export.ending and ending in endings:
            self._list.highlighted = endings.index(ending)
        self._message.show("")

    def on_input_submitted(self) -> None:
        if self.jobs.running or not self.is_active:
            return
        self.on_input_changed()
        path = self._path.value.strip()
        if path and not os.path.splitext(path)[1] and not path.endswith(os.sep):
            path += f".{self._export.ending}"
        if os.path.isfile(os.path.expanduser(path)):
            question = f"{quote(path, 200)} already exists."
            dialog = YesNoDialog("Replace?", question, no="Keep it", yes="Replace it")
            self.app.push_screen(dialog, lambda replace: self._save(path) if replace else None)
        else:
            self._save(path)

    def _save(self, path: str) -> None:
        export, endings = self._export, list(dict.fromkeys(each.ending for each in self._exports))

        def job(progress: Progress) -> Iterator[str]:
            format_of(path, endings)
            export.write(path, progress, self._screen_keys)
            yield path

        self.jobs.start(job)

    def _confirm_save(self, path: str) -> None:
        again = ". To reopen it, type that name on the menu." * path.lower().endswith(".json")
        show_notice(self, f"Saved {path}{again}", timeout=5 if again else 3)
        self.answer(None)

    def _show_failure(self, problem: str, field: str | None) -> None:
        self._message.show(problem)

    def on_unmount(self) -> None:
        self.jobs.abandon()

    def action_close(self) -> None:
        if self.jobs.visibly_busy:
            self.jobs.cancel()
        else:
            super().action_close()

    def _message_rows(self, problem: str, width: int) -> Picture:
        if self.jobs.visibly_busy:
            return [[], self.jobs.progress_row()]
        return [[], *paragraph(f"✗ Not saved: {problem}", width, Colour.BAD)] if problem else []


class CommandDialog(Dialog):
    """It has no side borders, so that the terminal's own selection takes only the command."""

    BINDINGS = [Binding("enter,ctrl+y", "close"), Binding("tab,up,down", "switch", priority=True)]

    def __init__(self, reopens: str, prints: str, stale: bool) -> None:
        super().__init__("The command for this result", "Tab the other command   Esc close", stale)
        self._commands = [
            ("opens this screen again", reopens),
            ("prints the result, without the app", prints),
        ]
        self._shown, self._note = Static(markup=False), Static(classes="faint")

    def compose(self) -> ComposeResult:
        yield self.frame(self._shown, self._note)

    def on_mount(self) -> None:
        (purpose, command), (other, _) = self._commands
        shown = _wrap_command(command, self.app.size.width - 3)
        note = "Copied. If your terminal did not take it, hold Shift and select it."
        if len(command) > _LONGEST_COMMAND_SHOWN:
            shown = printable(command[:_LONGEST_COMMAND_SHOWN]) + "..."
            note = "It is too long to show, but it is copied, if your terminal allows."
        self._shown.update(shown)
        self._note.update(f"\n{note}\nIt {purpose}. The other {other}.")
        self.app.copy_to_clipboard(command)

    def action_switch(self) -> None:
        self._commands.reverse()
        self.on_mount()


def _wrap_command(command: str, width: int) -> str:
    """Lines that the user's shell reads as one command. A flag stays with its value."""
    words: list[str] = []
    for word in map(printable, _WORD.findall(command[:_LONGEST_COMMAND_SHOWN])):
        follows_flag = bool(words) and words[-1].startswith("-") and " " not in words[-1]
        words.append(f"{words.pop()} {word}" if follows_flag else word)
    lines = [""]
    for word in words:
        if lines[-1] and len(lines[-1]) + len(word) > width:
            lines.append("  ")
        lines[-1] += word + " "
    continuation = {shells.POSIX: "\\", shells.CMD: "^"}.get(shells.user_shell(), "`")
    return f"{continuation}\n".join(lines).rstrip()
