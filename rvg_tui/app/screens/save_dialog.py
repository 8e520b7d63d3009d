"""The dialog that saves one of a screen's exports to a file."""

import os
from collections.abc import Iterator, Sequence

from textual.app import ComposeResult
from textual.binding import Binding
from textual.widgets import Static

from rvg_tui.app.destination import Destination
from rvg_tui.app.jobs.runner import JobRunner
from rvg_tui.app.screens.export import Export, screen_keys
from rvg_tui.app.services import show_notice
from rvg_tui.app.widgets.canvas import Caption
from rvg_tui.app.widgets.dialogs import Dialog, YesNoDialog
from rvg_tui.app.widgets.editors import Suggestions, TextBox
from rvg_tui.basics.errors import quote
from rvg_tui.basics.progress import Progress
from rvg_tui.charts.picture import Colour, Picture, paragraph
from rvg_tui.files.write.saving import format_of

_FORMAT_NAMES = {
    "csv": "CSV",
    "json": "JSON",
    "npy": "NumPy",
    "md": "Markdown",
    "svg": "a picture",
    "png": "PNG",
    "pdf": "PDF",
}


class SaveDialog(Dialog):
    """The list and the name's ending follow each other."""

    BINDINGS = [Binding("up", "choose(-1)"), Binding("down", "choose(1)")]

    def __init__(self, screen: Destination, exports: Sequence[Export], stale: bool) -> None:
        super().__init__("Save", "↑↓ what to save   Enter save   Esc close", stale)
        self._exports, self._screen_keys = exports, screen_keys(screen)
        self._first_name = f"{screen.name}.{exports[0].ending}"
        self._list = Suggestions(compact=True)
        self._message = Caption(self._message_rows, subject="")
        self.jobs = JobRunner(self, lambda problem, _: self._message.show(problem), self._message.repaint)

    def compose(self) -> ComposeResult:
        self._path = TextBox(self._first_name, compact=True)
        yield self.frame(Static("File name", classes="title"), self._path, self._list, self._message)

    def on_mount(self) -> None:
        self._list.offer(
            f"{each.what + ', as ' + _FORMAT_NAMES[each.ending]:31}.{each.ending}" for each in self._exports
        )
        self.set_focus(self._path)

    @property
    def _export(self) -> Export:
        return self._exports[self._list.index]

    def action_choose(self, direction: int) -> None:
        self._list.move(direction)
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

        self.jobs.start(job, self._confirm_save)

    def _confirm_save(self, path: str) -> None:
        again = ". To reopen it, type that name on the menu." * path.lower().endswith(".json")
        show_notice(self, f"Saved {path}{again}", timeout=5 if again else 3)
        self.answer(None)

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
