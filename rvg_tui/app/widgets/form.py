"""A column of fields, with a hint for the focused one."""

from collections.abc import Callable, Mapping, Sequence
from itertools import zip_longest

from textual import events
from textual.app import ComposeResult
from textual.widget import Widget

from rvg_tui.app.widgets.canvas import Canvas, Caption
from rvg_tui.app.widgets.field import Field
from rvg_tui.charts.picture import Colour, Picture, paragraph, words
from rvg_tui.experiment.fields import FieldSpec

_STRIP_COLUMNS = 3
# The room that a value asks for in the strip: a number, a name such as marsaglia-tsang, and a long text.
_NUMBER_WIDTH, _NAME_WIDTH, _TEXT_WIDTH = 9, 16, 21


def _hint_picture(hint: str, width: int, height: int) -> Picture:
    rows = paragraph(hint, width, Colour.FAINT)
    return [[], *rows] if len(rows) < height else []


def _strip_columns(fields: list[Field]) -> list[list[Field]]:
    """The fields that start in each column. A long text spans two at least, and a row's last fills it."""
    columns: list[list[Field]] = [[] for _ in range(_STRIP_COLUMNS)]
    place = 0
    for field, following in zip_longest(fields, fields[1:]):
        ends_row = field.is_long or not following or (following.is_long and place > 0)
        field.styles.column_span = span = _STRIP_COLUMNS - place if ends_row else 1
        columns[place].append(field)
        place = (place + span) % _STRIP_COLUMNS
    return columns


def _value_width(field: Field) -> int:
    if field.spec.long and field.styles.column_span == 1:
        return _TEXT_WIDTH
    return _NAME_WIDTH if field.spec.choices else _NUMBER_WIDTH


class Form(Widget):
    def __init__(
        self,
        specs: Sequence[FieldSpec],
        texts: dict[str, str],
        examples: Sequence[Mapping[str, str]],
        view: str,
        summary: Caption,
        on_rearrange: Callable[[], None],
    ) -> None:
        super().__init__(id="side")
        self.fields = [Field(spec, texts) for spec in specs]
        self.last_focused = self.fields[0]
        self._examples = examples
        self._hint = Canvas(_hint_picture, id="hint")
        self._keys = Caption(lambda keys, _: [[words(key, Colour.FAINT)] for key in keys], id="form-keys")
        # The screen's statistics, where it has them stand at the foot of the form.
        self.summary = summary
        # Whether the rarer fields have all been called into sight.
        self.expanded = False
        self._view = view
        self._arrangement: object = None
        self._on_rearrange = on_rearrange

    def compose(self) -> ComposeResult:
        self.show_fields()
        yield from (*self.fields, self._keys, self._hint, self.summary)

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
            if self._is_rare(field) and field.applies and field.text.strip() == field.spec.default
        ]

    @property
    def rows_needed(self) -> int:
        """Without errors, and with two rows for a long text, so that typing does not move the chart."""
        return sum(
            1 + field.spec.long * (1 if field.spec.blank else 2) for field in self.fields if field.display
        )

    @property
    def has_examples(self) -> bool:
        return bool(self._examples or self.last_focused.spec.examples)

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
            field.set_shown(field.applies and (field.revealed or not self._is_rare(field)))
        self.show_hint()
        shown = [(field, field.is_long, field.label_width) for field in self.fields if field.display]
        if self._arrangement != (arrangement := (shown, self.expanded)):
            self._arrangement = arrangement
            self._on_rearrange()
        more = not all(field.revealed for field in self.advanced)
        keys = ["^N next example"] * bool(self._examples) + ["^E more fields"] * more
        if keys != self._keys.subject:
            self._keys.show(keys)
        self.call_after_refresh(self.on_resize)

    def _is_rare(self, field: Field) -> bool:
        return field.spec.advanced and self._view not in field.spec.needed_in

    def lay_out_strip(self, is_strip: bool) -> None:
        """In a strip, the boxes of a column line up, and each column has the width that its fields need."""
        columns = _strip_columns([field for field in self.fields if field.display])
        widths = []
        for column in columns:
            label = max((field.label_width for field in column), default=0) + 1
            value = max(map(_value_width, column), default=_NUMBER_WIDTH)
            widths.append(f"{label + value}fr")
            for field in column:
                field.styles.grid_columns = f"{label} 1fr" if is_strip else None
        self.styles.grid_columns = " ".join(widths)

    def toggle_advanced(self) -> None:
        hidden = [field for field in self.advanced if not field.revealed]
        self.expanded = bool(hidden)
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
        if focused.spec.examples:
            examples = [{focused.spec.parameter.name: text} for text in focused.spec.examples]
        names = {name for example in examples for name in example}
        fields = [field for field in self.fields if field.form_in(names)]
        present = [all(field.holds(example) for field in fields) for example in examples]
        example = examples[(present.index(True) + 1) % len(examples) if any(present) else 0]
        for field in fields:
            field.take(example)
        return fields

    def show_hint(self) -> None:
        hint = self.last_focused.hint if self.has_focus_within else None
        if hint != self._hint.subject:
            self._hint.show(hint)

    def on_resize(self) -> None:
        # Even an empty hint takes a row, which would bring a scrollbar to a form that just fits.
        needed = sum(each.outer_size.height for each in self.displayed_children if each is not self._hint)
        self._hint.set_class(self.size.height - needed <= 1, "-no-room")
        self._keep_in_view()

    def _keep_in_view(self) -> None:
        if self.has_focus_within:
            for widget in (self.last_focused, self.last_focused.editor):  # its problem too, if there is room
                self.scroll_to_widget(widget, animate=False, immediate=True)

    def on_descendant_blur(self) -> None:
        self.show_hint()

    def focus_field(self) -> None:
        """The view's own first field, or else the one that last had the focus."""
        own = [field for field in self.fields if field.spec.leads]
        for field in (*own, self.last_focused, *self.fields):
            if field.display:
                self.screen.set_focus(field.editor)
                return

    def mark(self, key: str | None, problem: str, place: tuple[int, int] | None = None) -> None:
        """Put the problem at its field, and mark every other bad field too. No problem clears them all."""
        for field in self.fields:
            if problem and field.applies and field.key == key:
                if not field.display:
                    field.revealed = True
                    self.show_fields()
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
