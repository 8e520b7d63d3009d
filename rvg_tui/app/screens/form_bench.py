"""A bench whose result follows a form as the user types."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from textual.binding import Binding
from textual.timer import Timer
from textual.widget import Widget

from rvg_tui.app.destination import Destination
from rvg_tui.app.forms import FieldSpec
from rvg_tui.app.screens.bench import Bench, View
from rvg_tui.app.widgets.field import Field
from rvg_tui.app.widgets.form import Form
from rvg_tui.app.worker import Job
from rvg_tui.basics.errors import InputError
from rvg_tui.sources.catalogue import DEFAULT_SOURCE, read_source
from rvg_tui.sources.source import Source

# "0." is on its way to "0.5", so an error waits this long for the next key.
_ERROR_DELAY = 0.4


class FormBench(Bench):
    BINDINGS = [
        Binding("ctrl+r", "new_seed", "Seed", priority=True, tooltip="Draw a new seed"),
        Binding(
            "tab",
            "app.focus_next",
            show=False,
            priority=True,
            key_display="Tab",
            tooltip="Go to the next field and select its text",
        ),
        Binding("shift+tab", "app.focus_previous", show=False, priority=True),
        Binding("enter", "submit", show=False, tooltip="Generate at once"),
    ]

    def __init__(
        self, title: str, destination: Destination, specs: Sequence[FieldSpec], views: Sequence[View]
    ) -> None:
        super().__init__(title, destination, views)
        self.form = Form(specs, destination.texts)
        self.complaint: Timer | None = None
        self._typing = False

    def job(self, texts: dict[str, str], afresh: bool) -> Job:
        """The work that these texts ask for. Unless `afresh`, it may keep parts of the last result."""
        raise NotImplementedError

    def edited(self, field: Field) -> None:
        """A chance to keep other fields in step."""

    def source(self) -> Source:
        return read_source(self.form["source"].text)

    def side(self) -> Widget:
        return self.form

    def focus_side(self) -> None:
        self.form.focus_field()

    def generate(self, typing: bool = False, afresh: bool = False) -> None:
        self._typing = typing
        self._drop_complaint()
        if not self.destination.dataset:
            self.app.remembered[self.destination.name] = self.form.texts(hidden_too=True)
        self.start(self.job(self.form.texts(), afresh))

    def view_changed(self) -> None:
        self.form.show_fields(self.view.title)
        if self.result is None:
            self.generate()

    def work_again(self) -> None:
        self.generate()

    def produced(self, result: Any) -> None:
        self.form.mark(None, "")
        self.present(result)

    def failed(self, problem: str, field: str | None) -> None:
        def complain() -> None:
            self.complaint = None
            if field is None:
                self.form.mark(None, "")
                self.set_problem(f"{problem} Enter generates again.")
            else:
                self.form.mark(field, problem)
                self.set_problem(self.form.reworded(field, problem))

        if self._typing and field:
            self.complaint = self.set_timer(_ERROR_DELAY, complain)
        else:
            complain()

    def on_field_changed(self, event: Field.Changed) -> None:
        if not event.submitted:
            self.edited(event.field)
            self.form.show_fields()
        # Enter after typing must not throw away the long draw that the typing has already begun.
        if event.submitted and self.ticket:
            self._typing = False
        else:
            self.generate(typing=not event.submitted, afresh=event.submitted and "file" in self.form.texts())

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action != "new_seed" or "seed" in self.form

    def action_submit(self) -> None:
        self.generate()

    def action_new_seed(self) -> None:
        source = DEFAULT_SOURCE
        with suppress(InputError):
            source = self.source()
        self.form["seed"].write(str(source.read_seed(None)))
        self.generate()

    def _drop_complaint(self) -> None:
        if self.complaint:
            self.complaint.stop()
            self.complaint = None
