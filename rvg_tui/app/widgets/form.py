"""A column of fields, with a hint for the focused one."""

from collections.abc import Mapping, Sequence

from textual import events
from textual.app import ComposeResult
from textual.widget import Widget

from rvg_tui.app.widgets.canvas import Canvas, Caption
from rvg_tui.app.widgets.field import Field
from rvg_tui.charts.picture import Colour, Picture, paragraph, words
from rvg_tui.experiment.fields import FieldSpec


def _hint_picture(hint: str, width: int, height: int) -> Picture:
    rows = paragraph(hint, width, Colour.FAINT)
    return [[], *rows] if len(rows) < height else rows if len(rows) == height else []


class Form(Widget):
    def __init__(
        self, specs: Sequence[FieldSpec], texts: dict[str, str], examples: Sequence[Mapping[str, str]] = ()
    ) -> None:
        super().__init__(id="side")
        self.fields = [Field(spec, texts) for spec in specs]
        self.last_focused = self.fields[0] if self.fields else None
        self._examples = examples
        self._hint = Canvas(_hint_picture, id="hint")
        self._keys = Caption(lambda text, _: [[words(text, Colour.FAINT)]] if text else [], id="form-keys")
        self._view = ""

    def compose(self) -> ComposeResult:
        yield from (*self.fields, self._hint, self._keys)

    def __getitem__(self, name: str) -> Field:
        return next(field for field in self.fields if field.spec.parameter.name == name)

    def __contains__(self, name: str) -> bool:
        return any(field.spec.parameter.name == name for field in self.fields)

    @property
    def advanced(self) -> list[Field]:
        """The fields that can be put out of sight, since they hold nothing of the user's."""
        return [
            field
            for field in self.fields
            if field.spec.advanced and field.applies and field.text.strip() == field.spec.default
        ]

    @property
    def has_examples(self) -> bool:
        return bool(self._examples or (self.last_focused and self.last_focused.spec.examples))

    def texts(self, hidden_too: bool = False) -> dict[str, str]:
        """What was typed, by the name of each field's present form, without the fields left blank."""
        given = (field for field in self.fields if hidden_too or (field.applies and not field.left_blank))
        return {field.key: field.text for field in given}

    def show_fields(self, view: str | None = None) -> None:
        """Show the fields that go with this view and with what the others hold."""
        self._view = self._view if view is None else view
        texts = self.texts(hidden_too=True)
        for field in self.fields:
            field.applies = field.spec.applies(self._view, texts)
            field.revealed |= field.text.strip() != field.spec.default
            field.display = field.applies and (field.revealed or not field.spec.advanced)
        more = not all(field.revealed for field in self.advanced)
        keys = ["^N next example"] * bool(self._examples) + ["^E more fields"] * more
        self._keys.show("  ".join(keys).replace("next ", "") if len(keys) > 1 else "".join(keys))
        self.call_after_refresh(self.on_resize)
        self.show_hint()

    def toggle_advanced(self) -> None:
        hidden = [field for field in self.advanced if not field.revealed]
        for field in self.advanced:
            field.revealed = bool(hidden)
        if hidden:
            self.go_to(hidden[0])
        else:
            self.show_fields()
            self.focus_field()

    def go_to(self, field: Field) -> None:
        field.revealed = True
        self.show_fields()
        self.screen.set_focus(field.editor)

    def next_example(self) -> list[Field]:
        """Write the example after the one that is there, and give the fields that it went in."""
        focused, examples = self.last_focused, self._examples
        if focused and focused.spec.examples:
            examples = [{focused.spec.parameter.name: text} for text in focused.spec.examples]
        names = {name for example in examples for name in example}
        fields = [
            field for field in self.fields if any(form.name in names for form in field.spec.parameter.forms)
        ]
        present = [all(field.holds(example) for field in fields) for example in examples]
        example = examples[(present.index(True) + 1) % len(examples) if any(present) else 0]
        for field in fields:
            field.take(example)
        return fields

    def show_hint(self) -> None:
        self._hint.show(self.last_focused.hint if self.last_focused and self.has_focus_within else None)

    def on_resize(self) -> None:
        # Even an empty hint takes a row, which would bring a scrollbar to a form that just fits.
        needed = sum(
            field.outer_size.height + field.spec.starts_group for field in self.fields if field.display
        )
        spare = self.size.height - needed - self._keys.outer_size.height
        self._hint.display = spare > 0
        for field in self.fields:  # the gaps between groups go before any field does
            if field.spec.starts_group and field.has_class("-group") != (spare >= 0):
                field.toggle_class("-group")
                self.call_after_refresh(self._keep_in_view)
        self._keep_in_view()

    def _keep_in_view(self) -> None:
        if self.last_focused and self.has_focus_within:
            for widget in (self.last_focused, self.last_focused.editor):  # its problem too, if there is room
                self.scroll_to_widget(widget, animate=False, immediate=True)

    def on_descendant_blur(self) -> None:
        self.show_hint()

    def focus_field(self) -> None:
        """The view's own first field, or else the one that last had the focus."""
        own = [field for field in self.fields if field.spec.leads]
        for field in (*own, self.last_focused, *self.fields):
            if field and field.display:
                self.screen.set_focus(field.editor)
                return

    def mark(self, key: str | None, problem: str, place: tuple[int, int] | None = None) -> None:
        """Put the problem at its field, and mark every other bad field too. No problem clears them all."""
        for field in self.fields:
            if problem and field.applies and field.key == key:
                field.revealed = field.display = True
                field.mark(problem, place)
            else:
                field.mark(field.own_problem() if problem and field.display else "")
        if problem:
            self.call_after_refresh(self.on_resize)

    def reword(self, key: str | None, problem: str) -> str:
        return next((field.reword(problem) for field in self.fields if field.key == key), problem)

    def on_descendant_focus(self, event: events.DescendantFocus) -> None:
        if isinstance(field := event.widget.parent, Field):
            self.last_focused = field
            self.show_hint()
            self.call_after_refresh(self._keep_in_view)
