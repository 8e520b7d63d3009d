"""A column of fields, with a hint for the focused one."""

from collections.abc import Mapping, Sequence

from textual import events
from textual.app import ComposeResult
from textual.widget import Widget

from rvg_tui.app.fields import FieldSpec
from rvg_tui.app.widgets.canvas import Canvas
from rvg_tui.app.widgets.field import Field
from rvg_tui.charts.picture import Ink, Picture, paragraph


def _hint_picture(hint: str, width: int, height: int) -> Picture:
    rows = paragraph(hint, width, Ink.FAINT)
    return [[], *rows] if len(rows) < height else []


class Form(Widget):
    def __init__(
        self, specs: Sequence[FieldSpec], texts: dict[str, str], examples: Sequence[Mapping[str, str]] = ()
    ) -> None:
        super().__init__(id="side")
        self.fields = [Field(spec, texts) for spec in specs]
        self.last_focused = self.fields[0] if self.fields else None
        self._examples = examples
        self._hint = Canvas(_hint_picture, id="hint")
        self._view = ""

    def compose(self) -> ComposeResult:
        yield from (*self.fields, self._hint)

    def __getitem__(self, name: str) -> Field:
        return next(field for field in self.fields if field.spec.parameter.name == name)

    def __contains__(self, name: str) -> bool:
        return any(field.spec.parameter.name == name for field in self.fields)

    def texts(self, hidden_too: bool = False) -> dict[str, str]:
        """What was typed, by the name of each field's present form, without the fields left blank."""
        return {
            field.key: field.text
            for field in self.fields
            if hidden_too or (field.applies and (field.text.strip() or not field.spec.blank))
        }

    def show_fields(self, view: str | None = None) -> None:
        """Show the fields that go with this view and with what the others hold."""
        self._view = self._view if view is None else view.lower()
        texts = self.texts(hidden_too=True)
        for field in self.fields:
            field.applies = field.spec.applies(self._view, texts)
            field.revealed |= field.text.strip() != field.spec.default
            field.display = field.applies and (field.revealed or not field.spec.advanced)
        self.call_after_refresh(self.on_resize)
        self.show_hint()

    def show_hint(self) -> None:
        self._hint.show(self.last_focused.hint if self.last_focused and self.has_focus_within else None)

    def on_resize(self) -> None:
        # Even an empty hint takes a row, which would bring a scrollbar to a form that just fits.
        needed = sum(
            field.outer_size.height + field.spec.starts_group for field in self.fields if field.display
        )
        self._hint.display = needed < self.size.height

    def on_descendant_blur(self) -> None:
        self.show_hint()

    def focus_field(self) -> None:
        """The view's own first field, or else the one that last had the focus."""
        own = [field for field in self.fields if field.spec.leads]
        for field in (*own, self.last_focused, *self.fields):
            if field and field.display:
                self.screen.set_focus(field.editor)
                return

    def mark(self, key: str | None, problem: str) -> None:
        """Put the problem at its field, and mark every other bad field too. No problem clears them all."""
        for field in self.fields:
            checked = problem and field.display
            field.mark((problem if field.key == key else field.own_problem()) if checked else "")
        if problem and self.last_focused:
            self.call_after_refresh(self.last_focused.scroll_visible)

    def reworded(self, key: str | None, problem: str) -> str:
        return next((field.reworded(problem) for field in self.fields if field.key == key), problem)

    def on_descendant_focus(self, event: events.DescendantFocus) -> None:
        if isinstance(field := event.widget.parent, Field):
            self.last_focused = field
            self.show_hint()
