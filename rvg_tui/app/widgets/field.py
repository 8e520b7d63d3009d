"""One field of a form: a label, its text, and the rule it broke."""

import re
from collections.abc import Container, Mapping
from dataclasses import dataclass, replace
from typing import Any

from rich.cells import cell_len, set_cell_size
from textual import events
from textual.app import ComposeResult
from textual.binding import Binding
from textual.message import Message
from textual.widget import Widget
from textual.widgets import Static

from rvg_tui.app.keys import local_key, priority_key, wait_for_keys
from rvg_tui.app.widgets.dialogs import ChoiceDialog
from rvg_tui.app.widgets.editors import Line, Lines
from rvg_tui.basics.ascii_fallback import transliterate
from rvg_tui.basics.errors import InputError, printable
from rvg_tui.basics.formats import brief
from rvg_tui.distributions.catalogue import mentions_a_draw
from rvg_tui.distributions.formulas.mixture import ComponentList
from rvg_tui.distributions.parameters.lists import Matrix
from rvg_tui.distributions.parameters.scalars import Choice, Parameter, Real, Whole, next_location
from rvg_tui.experiment.fields import FieldSpec

# Longer text is kept but not shown, since wrapping it would make every key slow.
_LONGEST_SHOWN = 10_000
_LABEL_WIDTH, _SHORT_LABEL_WIDTH, _VALUE_WIDTH = 12, 9, 10
_EXCERPT_WIDTH = 23
_PLAIN = Real | Whole | Choice
# Fields that hold names of the user's own, in which a question mark is text.
_FREE_TEXT_FIELDS = ("file", "column", "frequencies", "sheet", "values")


class Field(Widget):
    KEY_GROUP = "In a field"
    BINDINGS = [
        priority_key("up", "nudge(1)", "Nudge a number, or step through the choices", "Vary", label="↑↓"),
        Binding("down", "nudge(-1)", show=False, priority=True),
        local_key("ctrl+o", "choose", "List the choices of a field marked ▾", label="Enter"),
        local_key("ctrl+o", "switch", "Give a parameter marked ▾ another way, such as scale for rate"),
    ]

    @dataclass
    class Changed(Message):
        field: "Field"
        submitted: bool = False
        nudged: bool = False

    def __init__(self, spec: FieldSpec, texts: dict[str, str]) -> None:
        super().__init__()
        self.spec = spec
        self.applies = True
        # Whether an advanced field has been called into sight.
        self.revealed = False
        self.parameter = self.form_in(texts) or spec.parameter
        # What the arrow keys start from when the field is empty.
        self.implied: Any = None
        # The values in force, for converting to another form.
        self.values: dict[str, Any] | None = None
        self._texts = {spec.parameter.name: spec.default} | texts
        # Text that is not in the editor: any that is too long, and all until the field is first shown.
        self._hidden = self._texts[self.key]
        self._label = Static(self._label_text(), classes="label", markup=False)
        self._problem = Static(classes="problem", markup=False)
        self.editor = Lines() if spec.long else Line()
        self.set_class(spec.long, "-long")
        self._reported_text = ""
        # Enter confirms what was just typed; at other times it lists the choices.
        self._typed = False
        # The first and the latest value of a run of arrow keys.
        self._sweep: tuple[Any, Any] | None = None

    def compose(self) -> ComposeResult:
        if self.display:
            yield from (self._label, self.editor, self._problem)

    def on_mount(self) -> None:
        self.write(self.text)

    def set_shown(self, shown: bool) -> None:
        """Most fields are never shown, and mounting their parts would double the time to open a screen."""
        self.display = shown
        if shown and self.is_mounted and not self.children:
            self.mount_all(self.compose())
            self._fill_editor(self.text)

    @property
    def key(self) -> str:
        return self.parameter.name

    @property
    def text(self) -> str:
        return self.editor.text or self._hidden

    @property
    def left_blank(self) -> bool:
        """Whether it is empty, and may be."""
        return bool(self.spec.blank) and not self.text.strip()

    @property
    def is_long(self) -> bool:
        return self.spec.long and not self.left_blank

    @property
    def label_width(self) -> int:
        return len(self._label_text())

    @property
    def hint(self) -> str:
        others = [form.name for form in self.spec.parameter.forms if form != self.parameter]
        meaning = self.spec.choices.get(self.text.strip()) or self.parameter.meaning
        keys = {
            f"Ctrl+O: type the {' or '.join(others)} instead.": others,
            "Ctrl+R: a new one.": self.key == "seed",
            "Enter: list.": self.spec.choices,
            "Ctrl+N: an example.": self.spec.examples,
        }
        return " ".join([f"{meaning[:1].upper()}{meaning[1:]}.", *filter(keys.get, keys)])

    def write(self, text: str) -> None:
        """Set the text, without counting that as the user's change."""
        self._fill_editor(text)
        too_long = len(text) > _LONGEST_SHOWN
        self.suggest(f"{len(text):,} characters; type to replace" if too_long else self.spec.blank)

    def _fill_editor(self, text: str) -> None:
        self.editor.takes_anything = self.key in _FREE_TEXT_FIELDS
        if isinstance(self.editor, Line):
            self.editor.takes_number = isinstance(self.parameter, Real | Whole)
        self._hidden = text if len(text) > _LONGEST_SHOWN or not self.children else ""
        if self.children:
            self.editor.write("" if self._hidden else self._split_into_lines(text))
        self._reported_text, self._typed = self.text, False

    def holds(self, texts: Mapping[str, str]) -> bool:
        """Whether `take` would leave this field as it is."""
        wanted = texts.get(self.key) if self.form_in(texts) else self.spec.default
        return wanted is not None and "".join(self.text.split()) == "".join(wanted.split())

    def take(self, texts: Mapping[str, str]) -> None:
        """Write whichever form of the parameter these texts give, or else the default."""
        self.parameter = self.form_in(texts) or self.spec.parameter
        self._label.update(self._label_text())
        self.write(texts.get(self.key, self.spec.default))

    def form_in(self, names: Container[str]) -> Parameter | None:
        return next((form for form in self.spec.parameter.forms if form.name in names), None)

    def suggest(self, placeholder: str) -> None:
        if self.editor.placeholder != (text := transliterate(placeholder)):
            self.editor.placeholder = text
        if self.spec.choices and not self.spec.long:
            # A name such as marsaglia-tsang borrows its label's room.
            is_long = len(self.text or text) > _VALUE_WIDTH
            self.set_class(is_long and self.label_width < _SHORT_LABEL_WIDTH, "-named")

    def offer(self, examples: tuple[str, ...]) -> None:
        self.spec = replace(self.spec, examples=examples, blank=f"e.g. {examples[0]}")
        self.suggest(printable(self.spec.blank))

    def own_problem(self) -> str:
        """What is wrong with a plain value, whatever the other fields hold. Other text is slow to read."""
        try:
            if isinstance(self.parameter, _PLAIN) and not self._hidden and not self.left_blank:
                self.parameter.read(self.text)
        except InputError as error:
            return "" if mentions_a_draw(self.text) else str(error)
        return ""

    def reword(self, problem: str) -> str:
        """The problem in the form's own names."""
        if self.key not in self.parameter.label.lower():
            problem = re.sub(rf"^{self.key}(?= must|: )", self.parameter.label, problem)
        return problem

    def mark(self, problem: str, place: tuple[int, int] | None = None) -> None:
        if problem or self.has_class("-bad"):
            # The words are at the foot of the screen too, so here the place says enough.
            lines = _error_excerpt(self.text, *place) if place else [f"✗ {self.reword(problem)}"]
            self._problem.update("\n".join(transliterate(printable(line)) for line in lines))
            self.set_class(bool(problem), "-bad")

    def on_input_changed(self, event: Message) -> None:
        event.stop()
        if self.text != self._reported_text:
            if len(self.text) > _LONGEST_SHOWN:
                self.write(self.text)
            else:
                self._hidden, self._reported_text, self._typed = "", self.text, True
            self.post_message(self.Changed(self))

    def on_input_submitted(self, event: Message) -> None:
        event.stop()
        self.editor.select_all()
        if self.spec.choices and not self._typed:
            self.action_choose()
        else:
            self._typed = False
            self.post_message(self.Changed(self, submitted=True))

    on_text_area_changed = on_input_changed
    on_lines_submitted = on_input_submitted

    def on_descendant_focus(self) -> None:
        self._label.add_class("-current")

    def on_descendant_blur(self) -> None:
        self._label.remove_class("-current")
        self._typed = False

    def on_click(self, event: events.Click) -> None:
        on_label = event.screen_offset in self._label.region
        if on_label:
            self.screen.set_focus(self.editor)  # at once, before a list opens over it
            self.action_switch()
        if self.spec.choices and (on_label or not self.spec.long):
            self.action_choose()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        offered = {
            "nudge": self.spec.choices or type(self.parameter).next_value is not Parameter.next_value,
            "choose": self.spec.choices,
            "switch": self.spec.parameter.alternatives,
        }
        return bool(offered.get(action, True))

    def action_choose(self) -> None:
        def use(text: str | None) -> None:
            if text is not None:
                self.write(text)
                self.post_message(self.Changed(self))

        if self.screen.is_active:
            label, spec = self.parameter.label, self.spec
            self.app.push_screen(ChoiceDialog(label, spec.choices, self.text.strip(), spec.blank), use)

    async def action_nudge(self, direction: int) -> None:
        await wait_for_keys(self.editor)
        text, options = self.text.strip(), list(self.spec.choices)
        if options:
            self.write(options[(options.index(text) - direction) % len(options) if text in options else 0])
        else:
            try:
                start = self.parameter.read(text or self.implied)
            except InputError:
                return
            self.write(self.parameter.write(self._next_value(start, direction)))
        self.post_message(self.Changed(self, nudged=True))

    def _next_value(self, start: Any, direction: int) -> Any:
        """The arrows go through round values, and through the one they started from, such as 9.81."""
        if self._sweep is None or self._sweep[1] != start:
            self._sweep = start, start
        first, moved = self._sweep[0], self.parameter.next_value(start, direction)
        if type(self.parameter) is Real and self.parameter.low < 0:
            located = next_location(self.parameter.name, start, direction, self.values or {})
            moved = moved if located is None else located
        if isinstance(start, int | float) and min(start, moved) < first < max(start, moved):
            moved = first
        self._sweep = first, moved
        return moved

    def action_switch(self) -> None:
        main = self.spec.parameter
        if not main.alternatives:
            return
        self._texts[self.key] = kept = self.text
        index = (main.forms.index(self.parameter) + 1) % len(main.forms)
        self.parameter = main.forms[index]
        convert = main.alternatives[index - 1].from_main if index else lambda value, _: value
        if not isinstance(self.parameter, Real) or convert is None:
            kept = self._texts.get(self.key, "")
        elif self.values:
            kept = brief(convert(self.values[main.name], self.values), 12)
        self._label.update(self._label_text())
        self.write(kept)
        self.post_message(self.Changed(self))

    def _label_text(self) -> str:
        label = transliterate(self.parameter.label)
        sign = " ▾" if self.spec.parameter.alternatives or self.spec.choices else ""
        room = _EXCERPT_WIDTH if self.spec.long else _LABEL_WIDTH
        word, _, symbol = label.rpartition(" ")
        if label != self.parameter.label and (len(label + sign) > room or symbol == word.lower()):
            label = word  # no room, or no need, to spell the symbol out
        return label + (sign if len(label + sign) <= room else sign.strip())

    def _split_into_lines(self, text: str) -> str:
        """A matrix gets a line for each row, and a mixture a line for each component."""
        if isinstance(self.parameter, Matrix):
            return re.sub(r";\s*", ";\n", text)
        return re.sub(r"\)\s*\+\s*", ")\n+ ", text) if isinstance(self.parameter, ComponentList) else text


def _error_excerpt(text: str, start: int, end: int) -> tuple[str, str]:
    """As much of the text around a place as fits the form unwrapped, and a line that marks the place."""
    before, part, after = (
        transliterate(printable(re.sub(r"\s", " ", piece)))
        for piece in (text[:start], text[start:end], text[end:])
    )
    room = max(_EXCERPT_WIDTH // 2, _EXCERPT_WIDTH - len(part + after) - 1)
    if len(before) > room:
        before = "..." + before[3 - room :]
    marks = " " * cell_len(before) + "^" * max(1, cell_len(part))
    return set_cell_size(before + part + after, _EXCERPT_WIDTH), marks[:_EXCERPT_WIDTH]
