"""The dialog that adds the screen in view to a lesson's file."""

from textual.app import ComposeResult
from textual.binding import Binding
from textual.widgets import Static

from rvg_tui.app.destination import ReadCommand
from rvg_tui.app.lesson_player import read_step
from rvg_tui.app.screens.command_writer import open_words
from rvg_tui.app.screens.result import ResultScreen
from rvg_tui.app.services import show_notice
from rvg_tui.app.widgets.canvas import Caption
from rvg_tui.app.widgets.dialogs import Dialog
from rvg_tui.app.widgets.editors import TextBox
from rvg_tui.basics.errors import FileError, InputError
from rvg_tui.charts.picture import Colour, paragraph
from rvg_tui.lessons.reader import Lesson
from rvg_tui.lessons.writer import add_step


class AddStepDialog(Dialog):
    """Answers with the file's name, to be offered next time."""

    BINDINGS = [Binding("down", "app.focus_next"), Binding("up", "app.focus_previous")]

    def __init__(self, path: str, page: ResultScreen, read_command: ReadCommand) -> None:
        super().__init__(
            "Add this screen to a lesson", "Tab next   Enter add   Esc close", bool(page.problem)
        )
        self._arguments, self._read_command = open_words(page.snapshot())[2:], read_command
        self._texts = {"Lesson file": path, "Step's title": page.headings()[0], "Caption": ""}
        self._message = Caption(lambda text, width: paragraph(text, width, Colour.BAD))

    def compose(self) -> ComposeResult:
        pairs = (
            (Static(label, classes="title"), TextBox(text, compact=True))
            for label, text in self._texts.items()
        )
        yield self.frame(*(widget for pair in pairs for widget in pair), self._message)

    def on_input_submitted(self) -> None:
        if not self.is_active:
            return
        path, title, caption = (box.value.strip() for box in self.query(TextBox))
        path += ".md" * ("." not in path)
        try:
            lesson = add_step(path, title, caption, self._arguments, self._check)
        except (InputError, FileError) as error:
            self._message.show(f"✗ Not added: {error}")
        else:
            show_notice(self, f"Added as step {len(lesson.steps)}. To play it: rvg lesson {path}")
            self.answer(path)

    def _check(self, lesson: Lesson) -> None:
        read_step(lesson, lesson.steps[-1], self._read_command)
