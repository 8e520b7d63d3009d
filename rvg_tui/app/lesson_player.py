"""Playing a lesson: the screen for each step, with its caption."""

from functools import partial

from textual.app import ComposeResult

from rvg_tui.app.destination import ReadCommand
from rvg_tui.app.keys import local_key
from rvg_tui.app.routing import page_for
from rvg_tui.app.screens.page import Page
from rvg_tui.app.services import Services
from rvg_tui.app.widgets.canvas import Scroller
from rvg_tui.basics.errors import FileError, InputError
from rvg_tui.charts.picture import Colour, Picture, Span, bullets, paragraph, spread, stack, words
from rvg_tui.files.read.cells.loading import confine_reading, set_reading_folder
from rvg_tui.lessons.reader import Lesson, Step

_TEXT_WIDTH = 76


def read_step(lesson: Lesson, step: Step, read_command: ReadCommand) -> Page:
    try:
        with confine_reading(lesson.folder):
            return page_for(read_command(step.arguments), {})
    except (InputError, FileError) as error:
        raise lesson.mistake_in(step, error) from None


class LessonPlayer:
    """Until it is closed, files come from the lesson's folder, and the user's pins and forms wait."""

    def __init__(self, lesson: Lesson, read_command: ReadCommand, app: Services) -> None:
        self.lesson, self._read_command, self._app = lesson, read_command, app
        self.index = 0
        self._set_aside = app.pins, app.remembered
        set_reading_folder(lesson.folder)

    def close(self) -> None:
        self._app.pins, self._app.remembered = self._set_aside
        set_reading_folder(None)

    def open_step(self, index: int) -> Page:
        """A fresh screen, or a page of text if the step has none or its data have gone."""
        self.index, step = index, self.lesson.steps[index]
        self._app.pins, self._app.remembered = [], {}
        page: Page = _TextPage(self.lesson.title, step.paragraphs)
        if step.arguments:
            try:
                page = read_step(self.lesson, step, self._read_command)
            except InputError as error:
                page = _TextPage(self.lesson.title, [*step.paragraphs, f"✗ {error}"])
        count = len(self.lesson.steps)
        place = f"{index + 1} of {count}   {'PgDn next' if index + 1 < count else 'Esc leaves'}"
        paragraphs = [] if isinstance(page, _TextPage) else step.paragraphs
        page.caption.show(partial(_caption_rows, step.title, place, paragraphs))
        return page


class _TextPage(Page):
    AUTO_FOCUS = "Scroller"
    BINDINGS = [local_key("escape", "back", "Leave the lesson", "Back")]

    def __init__(self, title: str, paragraphs: list[str]) -> None:
        super().__init__(title)
        self._paragraphs = paragraphs

    def compose_body(self) -> ComposeResult:
        yield Scroller(self._rows, subject=self, id="lesson-text")

    def _rows(self, _: object, width: int) -> Picture:
        return [[], *stack(*(_wrap(text, min(width, _TEXT_WIDTH)) for text in self._paragraphs))]


def _wrap(text: str, width: int) -> Picture:
    return bullets([text[2:]], width) if text.startswith("• ") else paragraph(text, width)


def _caption_rows(title: str, place: str, paragraphs: list[str], width: int) -> Picture:
    first = spread([words(title, Colour.MARK)], [Span("  "), words(place, Colour.FAINT)], width)
    return [first, *(row for text in paragraphs for row in _wrap(text, width))]
