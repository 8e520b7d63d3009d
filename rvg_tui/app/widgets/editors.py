"""The text boxes, and the list under one. Those of a form leave to the app the keys that cannot be text."""

from collections.abc import Iterable

from textual import events
from textual.content import Content
from textual.geometry import Size
from textual.message import Message
from textual.reactive import Reactive
from textual.widgets import Input, OptionList, TextArea
from textual.widgets.input import Selection

from rvg_tui.charts.picture import words

_EDITING = {
    "backspace": "delete_left",
    "delete": "delete_right",
    "ctrl+u": "delete_left_all",
    "left": "cursor_left",
    "right": "cursor_right",
}


async def _edit_in_order(editor: Input | TextArea, event: events.Key) -> None:
    """Left to its binding, such a key would act after letters that came later in the same burst."""
    if event.key in _EDITING:
        event.stop()
        event.prevent_default()
        await editor.run_action(_EDITING[event.key])


class TextBox(Input):
    async def on_key(self, event: events.Key) -> None:
        await _edit_in_order(self, event)


class Suggestions(OptionList, can_focus=False):
    """A list under a text box, which keeps the focus while the arrows move here."""

    def offer(self, titles: Iterable[str]) -> None:
        self.set_options([Content(words(title).text) for title in titles])
        self.highlighted = 0 if self.option_count else None

    def move(self, direction: int) -> None:
        if self.option_count:
            self.highlighted = (self.index + direction) % self.option_count

    @property
    def index(self) -> int:
        return self.highlighted or 0


class Line(TextBox):
    # Whether a question mark may be part of the text, and whether only a number may be.
    takes_anything = False
    takes_number = False
    # Textual would lay out the whole screen whenever the text's length changes, though the box's does not.
    virtual_size = Reactive(Size(0, 0))

    def __init__(self, placeholder: str = "", id: str | None = None) -> None:
        # Textual's own validation is unused here, and would restyle the box at start-up.
        super().__init__(placeholder=placeholder, id=id, compact=True, validate_on=())
        self.cursor_blink = False

    @property
    def text(self) -> str:
        return self.value

    def write(self, text: str) -> None:
        self.value = text
        # The cursor goes first, so that a long value shows its start.
        self.selection = Selection(len(text) * self.has_focus, 0)

    def check_consume_key(self, key: str, character: str | None) -> bool:
        return (self.takes_anything or character != "?") and super().check_consume_key(key, character)

    async def on_key(self, event: events.Key) -> None:
        # After a letter it is part of a word, which the field will refuse in its own way.
        in_word = self.value[: min(self.selection)][-1:].isalpha()
        if self.takes_number and event.character in ("q", "Q") and not in_word:
            event.stop()
            event.prevent_default()
            await self.app.run_action("ask_to_quit")

    def on_blur(self) -> None:
        self.cursor_position = 0  # so that a long value shows its start


class Lines(TextArea):
    """Wrapped text that behaves like a one-line input: focus selects it, and Enter submits."""

    takes_anything = False

    class Submitted(Message):
        pass

    def __init__(self) -> None:
        super().__init__(compact=True, highlight_cursor_line=False)
        self.cursor_blink = False

    def write(self, text: str) -> None:
        self.text = text
        if self.has_focus:
            self.select_all()

    def check_consume_key(self, key: str, character: str | None = None) -> bool:
        return (self.takes_anything or character != "?") and super().check_consume_key(key, character)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action not in ("cursor_page_up", "cursor_page_down")  # those keys scroll the view

    def action_delete_left_all(self) -> None:
        """Textual's own would stop at the start of the row."""
        self.delete((0, 0), max(self.selection), maintain_selection_offset=False)

    def on_resize(self) -> None:
        self.refresh()  # Textual wraps the text again, but leaves the old rows on the screen

    def on_focus(self) -> None:
        self.select_all()

    def on_blur(self) -> None:
        self.move_cursor((0, 0))

    async def on_key(self, event: events.Key) -> None:
        await _edit_in_order(self, event)
        if event.key == "enter":
            event.stop()
            event.prevent_default()
            self.post_message(self.Submitted())
