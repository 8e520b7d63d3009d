"""The base class of dialogs, and two general ones: yes or no, and a list of choices."""

from collections.abc import Mapping
from itertools import product
from typing import Any

from rich.table import Table
from rich.text import Text
from textual import events
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal, Vertical
from textual.screen import ModalScreen
from textual.widget import Widget
from textual.widgets import Button, OptionList, Static

from rvg_tui.basics.ascii_fallback import transliterate
from rvg_tui.charts.picture import words

_STALE = "! This is the last good result, not what the form now says."
_WIDEST_NAME = 38


class Dialog(ModalScreen[Any]):
    BINDINGS = [Binding("escape", "close")]

    def __init__(self, title: str, keys: str, stale: bool = False) -> None:
        super().__init__(classes="dialog")
        self._stale = stale
        self._titles = transliterate(title), transliterate(keys)

    def frame(self, *content: Widget) -> Vertical:
        box = Vertical(*([Static(_STALE, classes="caution")] if self._stale else []), *content)
        box.border_title, box.border_subtitle = self._titles
        return box

    def action_close(self) -> None:
        self.answer(None)

    def answer(self, result: Any) -> None:
        if self.is_active:  # a second key may arrive before the dialog has gone
            self.dismiss(result)


class YesNoDialog(Dialog):
    """Enter takes the first answer."""

    AUTO_FOCUS = "Button"
    BINDINGS = [Binding("y", "agree"), Binding("n", "close"), Binding("left,right", "app.focus_next")]

    def __init__(self, title: str, question: str, **answers: str) -> None:
        super().__init__(title, f"y {answers['yes'].lower()}   n {answers['no'].lower()}")
        self._question, self._answers = question, answers

    def compose(self) -> ComposeResult:
        buttons = (Button(label, id=name, compact=True) for name, label in self._answers.items())
        yield self.frame(Static(words(self._question).text, markup=False), Horizontal(*buttons, id="answers"))

    def on_button_pressed(self, event: Button.Pressed) -> None:
        self.answer(event.button.id == "yes")

    def action_agree(self) -> None:
        self.answer(True)


class QuitDialog(YesNoDialog):
    BINDINGS = [Binding("q", "agree")]

    def __init__(self) -> None:
        super().__init__("Quit rvg?", "What you have typed is not kept.", yes="Quit", no="Stay")


class ChoiceDialog(Dialog):
    """Answers with the choice's text. The empty choice is shown as `blank`."""

    def __init__(self, title: str, choices: Mapping[str, str], present: str, blank: str) -> None:
        super().__init__(title, "↑↓ or type to choose   Enter use   Esc close")
        self._texts = list(choices)
        self._names = [text.partition("(")[0] or blank for text in choices]
        self._list = described_list(list(zip(self._names, choices.values(), strict=True)))
        self._typed = ""
        self._present = self._texts.index(present) if present in choices else 0

    def compose(self) -> ComposeResult:
        yield self.frame(self._list)

    def on_mount(self) -> None:
        self._list.highlighted = self._present

    def on_key(self, event: events.Key) -> None:
        """Letters go to the name that they spell. One that continues no name starts another."""
        if not (event.is_printable and event.character):
            self._typed = self._typed[:-1] if event.key == "backspace" else ""
            return
        event.stop()
        letter = event.character.lower()
        for typed, fits in product((self._typed + letter, letter), (str.startswith, str.__contains__)):
            if found := [index for index, name in enumerate(self._names) if fits(name.lower(), typed)]:
                self._typed, self._list.highlighted = typed, found[0]
                return

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        self.answer(self._texts[event.option_index])


def described_list(items: list[tuple[str, str]]) -> OptionList:
    """Names down the left, each with a line that wraps beside it."""
    width = min(max((len(words(name).text) for name, _ in items), default=0), _WIDEST_NAME)
    rows = []
    for name, line in items:
        row = Table.grid()
        row.add_column(width=width, overflow="fold")
        row.add_column(width=2)  # not padding, which Rich's releases measure differently
        row.add_row(Text(words(name).text, "bold"), "", Text(words(line).text, "not bold"))
        rows.append(row)
    return OptionList(*rows, compact=True, classes="described")
