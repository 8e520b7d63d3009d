"""The application: its themes, the keys that work everywhere, and its stack of screens."""

import asyncio
import gc
import os
import signal
from collections.abc import Awaitable, Sequence
from functools import partial
from threading import Thread
from typing import TYPE_CHECKING, cast

from textual.actions import SkipAction
from textual.app import App
from textual.await_complete import AwaitComplete
from textual.binding import Binding
from textual.command import Provider
from textual.filter import LineFilter
from textual.screen import Screen

from rvg_tui.app.destination import Destination, ReadCommand
from rvg_tui.app.jobs.worker import Worker
from rvg_tui.app.keys import priority_key, wait_for_keys
from rvg_tui.app.menu.screen import MenuScreen
from rvg_tui.app.routing import page_for
from rvg_tui.app.screens.page import Page
from rvg_tui.app.services import show_notice
from rvg_tui.app.themes import THEME_NAMES, AsciiFilter, ControlFilter, theme_for
from rvg_tui.app.wording import AppWording
from rvg_tui.basics.ascii_fallback import is_ascii
from rvg_tui.basics.wording import set_wording

if TYPE_CHECKING:
    from rvg_tui.app.lesson_player import LessonPlayer
    from rvg_tui.lessons.reader import Lesson

INTERRUPTED = 128 + signal.SIGINT
# Start-up makes many objects and no garbage, so the collector waits this many seconds.
_GC_DELAY = 3
_WARNING_SECONDS = 30
_POLL_SECONDS = 0.01


def _palette_commands() -> type[Provider]:
    from rvg_tui.app.palette import Commands

    return Commands


class RvgApp(App[None], inherit_bindings=False):
    TITLE = "rvg"
    # Read together, since a style sheet that comes later has every widget styled again.
    CSS_PATH = ["app.tcss", "workbench/workbench.tcss"]
    KEY_GROUP = "Everywhere"
    COMMANDS = {_palette_commands}
    # Each has a first key that tmux, VS Code and browsers all pass on.
    BINDINGS = [
        priority_key("ctrl+l", "switch_theme", "Switch the theme, dark or light", "Dark/light"),
        priority_key("ctrl+x,ctrl+p", "command_palette", "Search every action, view and screen", "More"),
        priority_key("question_mark,f1", "help", "Show the help", "Help"),
        priority_key("ctrl+d,ctrl+q", "quit", "Quit", "Quit"),
        priority_key("ctrl+c", "interrupt", "Cancel long work, copy the selected text, or else quit"),
        priority_key("pagedown", "turn_step(1)", "Go to the lesson's next step"),
        priority_key("pageup", "turn_step(-1)", "Go to the lesson's previous step"),
        priority_key("f12", "add_step", "Add this screen to a lesson file"),
        Binding("q", "ask_to_quit", show=False),
    ]

    def __init__(self, destination: Destination | None, read_command: ReadCommand) -> None:
        super().__init__()
        self._read_command, self._lesson_file = read_command, "lesson.md"
        self.player: LessonPlayer | None = None
        self.remembered: dict[str, dict[str, str]] = {}
        self.pins = list(destination.pins) if destination else []
        self.presenting = bool(destination and destination.present)
        self.faults: list[Exception] = []
        self.menu = MenuScreen()
        # Built before the terminal is taken over, so that a bad --view is an ordinary error.
        self._first = (destination.name, self._page_for(destination)) if destination else None
        self._warnings = destination.warnings if destination else ()
        set_wording(AppWording())
        self.worker = Worker()
        self._own_filters = [ControlFilter(), AsciiFilter()] if is_ascii() else [ControlFilter()]
        self.animation_level = "none"
        for dark in THEME_NAMES:
            self.register_theme(theme_for(self.console, dark))
        self.theme = THEME_NAMES[os.environ.get("RVG_THEME") != "light"]

    def get_default_screen(self) -> Screen:
        return self.menu

    def get_theme_variable_defaults(self) -> dict[str, str]:
        return {"faint": "grey"}

    def get_line_filters(self) -> Sequence[LineFilter]:
        return [*super().get_line_filters(), *self._own_filters]

    async def on_mount(self) -> None:
        self.set_timer(_GC_DELAY, gc.enable)
        if not self.is_headless and os.name == "posix":  # exit normally, to restore the terminal
            for number in (signal.SIGINT, signal.SIGTERM):
                asyncio.get_running_loop().add_signal_handler(
                    number, partial(self.exit, return_code=128 + number)
                )
            signal.signal(signal.SIGHUP, lambda number, _: self._exit_at_once(number))
        if self._first:
            (name, page), self._first = self._first, None
            shown = self.push_screen(page)
            self.menu.choose(name)
            await shown
        for warning in self._warnings:
            show_notice(self, f"! {warning}", _WARNING_SECONDS)

    def _exit_at_once(self, number: int) -> None:
        """The terminal is gone, and an orderly exit would wait for ever to write to it."""
        self.worker.stop()
        os._exit(128 + number)

    def on_unmount(self) -> None:
        self.worker.stop()
        if self.player:
            self.player.close()

    def open(self, destination: Destination, from_menu: bool = False) -> Awaitable[None]:
        while from_menu and len(self.screen_stack) > 1:
            self.pop_screen()
        if destination.name == "lessons" and not destination.lesson:
            return self._choose_lesson()
        shown = self.push_screen(self._page_for(destination))
        if len(self.screen_stack) == 2:
            self.menu.choose(destination.name)
        return shown

    def _page_for(self, destination: Destination) -> Page:
        if not (destination.lesson or destination.name == "tour"):
            return page_for(destination, self.remembered)
        from rvg_tui.app.lesson_player import LessonPlayer
        from rvg_tui.lessons.reader import find_lesson

        self.player = LessonPlayer(destination.lesson or find_lesson("tour"), self._read_command, self)
        return self.player.open_step(destination.step)

    def _choose_lesson(self) -> Awaitable[None]:
        from rvg_tui.app.widgets.dialogs import ChoiceDialog
        from rvg_tui.lessons.reader import BUILT_IN, find_lesson

        def play(name: str | None) -> None:
            if name:
                self.open(Destination("lessons", lesson=find_lesson(name)))

        titles = {name: find_lesson(name).title for name in BUILT_IN}
        return self.push_screen(ChoiceDialog("Lessons", titles, "", ""), play)

    def pop_screen(self) -> AwaitComplete:
        popped = super().pop_screen()
        if self.player and len(self.screen_stack) == 1:
            self.player.close()
            self.player = None
        return popped

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action == "turn_step":
            return bool(self.player)
        return action != "add_step" or any(hasattr(screen, "snapshot") for screen in self.screen_stack)

    async def action_turn_step(self, direction: int) -> None:
        if not isinstance(self.screen, Page):
            raise SkipAction  # a dialog scrolls with these keys
        await self.turn_step(direction)

    async def turn_step(self, direction: int) -> None:
        if self.player and 0 <= (index := self.player.index + direction) < len(self.player.lesson.steps):
            while len(self.screen_stack) > 2:
                await self.pop_screen()
            await self.switch_screen(self.player.open_step(index))

    def action_add_step(self) -> None:
        from rvg_tui.app.add_step_dialog import AddStepDialog
        from rvg_tui.app.screens.result import ResultScreen

        def remember(path: str | None) -> None:
            self._lesson_file = path or self._lesson_file

        if isinstance(page := self.screen, ResultScreen) and page.result is not None:
            self.push_screen(AddStepDialog(self._lesson_file, page, self._read_command), remember)

    def copy_to_clipboard(self, text: str) -> None:
        from rvg_tui.app.clipboard import copy_locally

        super().copy_to_clipboard(text)
        if not self.is_headless:
            Thread(target=copy_locally, args=(text,), name="rvg-clipboard").start()

    def action_help(self) -> None:
        from rvg_tui.app.screens.help import HelpScreen

        if isinstance(self.screen, Page):
            self.push_screen(HelpScreen(self.screen), lambda relative: relative and self.open(relative))
        elif isinstance(self.screen, HelpScreen):
            self.pop_screen()

    def action_switch_theme(self) -> None:
        self.theme = THEME_NAMES[not self.current_theme.dark]

    def action_ask_to_quit(self) -> None:
        """A stray letter must not lose the form, so `q` asks first."""
        from rvg_tui.app.widgets.dialogs import QuitDialog

        if isinstance(self.screen, Page):
            self.push_screen(QuitDialog(), lambda agreed: self.exit() if agreed else None)

    async def action_interrupt(self) -> None:
        await wait_for_keys(self.focused or self.screen)
        if (jobs := getattr(self.screen, "jobs", None)) and jobs.visibly_busy:
            jobs.cancel()
        elif text := self.screen.get_selected_text() or getattr(self.focused, "selected_text", ""):
            self.copy_to_clipboard(text)
            self.notify("Copied. To quit, press Ctrl+D.", timeout=2)
        else:
            self.exit(return_code=INTERRUPTED)


def check_lesson(lesson: "Lesson", read_command: ReadCommand) -> None:
    """Play it with no terminal, and raise at the first step that comes to no result."""

    async def play() -> None:
        app = RvgApp(Destination("lessons", lesson=lesson), read_command)
        async with app.run_test() as pilot:
            for step in lesson.steps:
                await pilot.pause(_POLL_SECONDS)
                jobs = cast(Page, app.screen_stack[1]).jobs
                while jobs.running:
                    await pilot.pause(_POLL_SECONDS)
                if problem := jobs.error or next(iter(app.faults), None):
                    raise lesson.mistake_in(step, problem)
                await app.turn_step(1)

    asyncio.run(play())


def run_app(destination: Destination | None, read_command: ReadCommand) -> int:
    app = RvgApp(destination, read_command)
    gc.disable()
    try:
        app.run()
    finally:
        gc.enable()
    return app.return_code or 0
