"""The app: its themes, the keys that work everywhere, and the way from one screen to another."""

import asyncio
import os
import signal
from collections.abc import Iterable, Sequence
from functools import partial
from typing import Any

from textual.app import App, SystemCommand
from textual.binding import Binding
from textual.filter import LineFilter
from textual.screen import Screen
from textual.widget import AwaitMount

from rvg_tui.app.destination import Destination
from rvg_tui.app.entries import ENTRIES
from rvg_tui.app.keys import key_name
from rvg_tui.app.screens.base import WIDE, Page
from rvg_tui.app.screens.menu import MenuScreen
from rvg_tui.app.themes import THEME_NAMES, AsciiFilter, ControlFilter, theme_for
from rvg_tui.app.wording import AppWording
from rvg_tui.app.worker import Worker
from rvg_tui.basics.alphabet import is_ascii, spelled
from rvg_tui.basics.wording import speak

INTERRUPTED = 128 + signal.SIGINT


class RvgApp(App[None]):
    TITLE = "rvg"
    CSS_PATH = "app.tcss"
    HORIZONTAL_BREAKPOINTS = [(0, "-cramped"), (60, "-narrow"), (WIDE, "-wide")]
    VERTICAL_BREAKPOINTS = [(0, "-flat"), (16, "-low"), (32, "-tall")]
    KEY_GROUP = "Everywhere"
    BINDINGS = [
        Binding("f1", "help", "Help", priority=True, tooltip="Show the help"),
        Binding("ctrl+q", "quit", "Quit", priority=True, tooltip="Quit"),
        Binding(
            "ctrl+p", "command_palette", show=False, priority=True, tooltip="Search every screen and action"
        ),
        Binding("ctrl+l", "switch_theme", show=False, priority=True, tooltip="Switch between dark and light"),
        Binding("ctrl+c", "interrupt", show=False, priority=True),
    ]

    def __init__(self, destination: Destination | None = None) -> None:
        super().__init__()
        self.remembered: dict[str, dict[str, str]] = {}
        # The curves that the user has pinned, which outlive a trip to the menu.
        self.pins: list[Any] = []
        # Errors that are our fault. They are shown as messages, so that nothing typed is lost.
        self.faults: list[Exception] = []
        # Built before the terminal is taken over, so that a bad --view is an ordinary error.
        self._first_page = self._page(destination) if destination else None
        speak(AppWording())
        self.worker = Worker()
        self._own_filters = [ControlFilter(), *[AsciiFilter()] * is_ascii()]
        self.animation_level = "none"
        for dark in THEME_NAMES:
            self.register_theme(theme_for(self.console, dark))
        self.theme = THEME_NAMES[os.environ.get("RVG_THEME") != "light"]

    def get_default_screen(self) -> Screen:
        return MenuScreen()

    def get_theme_variable_defaults(self) -> dict[str, str]:
        return {"faint": "grey"}

    def get_key_display(self, binding: Binding) -> str:
        return key_name(binding) if binding.key_display else super().get_key_display(binding)

    def get_line_filters(self) -> Sequence[LineFilter]:
        return [*super().get_line_filters(), *self._own_filters]

    async def on_mount(self) -> None:
        if not self.is_headless and os.name == "posix":  # leave by the door that restores the terminal
            for number in (signal.SIGINT, signal.SIGTERM):
                asyncio.get_running_loop().add_signal_handler(
                    number, partial(self.exit, return_code=128 + number)
                )
            signal.signal(signal.SIGHUP, lambda number, _: self._abandon(number))
        if self._first_page:
            await self.push_screen(self._first_page)
            self._first_page = None

    def _abandon(self, number: int) -> None:
        """The terminal is gone, and an orderly exit would wait for ever to write to it."""
        self.worker.stop()
        os._exit(128 + number)

    def on_unmount(self) -> None:
        self.worker.stop()

    def open(self, destination: Destination, from_menu: bool = False) -> AwaitMount:
        while from_menu and len(self.screen_stack) > 1:
            self.pop_screen()
        return self.push_screen(self._page(destination))

    def _page(self, destination: Destination) -> Page:
        # The menu appears sooner without the other screens.
        from rvg_tui.app.screens.directory import page_for

        return page_for(destination, self.remembered)

    def get_system_commands(self, screen: Screen) -> Iterable[SystemCommand]:
        if isinstance(screen, Page):
            yield from screen.commands()
        yield SystemCommand("Switch the theme, dark or light", "Ctrl+L", self.action_switch_theme)
        yield SystemCommand("Show the help", "F1", self.action_help)
        yield SystemCommand("Quit", "Ctrl+Q", self.exit)
        for entry in ENTRIES:
            opener = partial(self.open, Destination(entry.name), from_menu=True)
            yield SystemCommand(f"Open {entry.title}", spelled(entry.story), opener)

    def action_help(self) -> None:
        from rvg_tui.app.screens.help import HelpScreen

        if isinstance(self.screen, Page):
            self.push_screen(HelpScreen(self.screen))
        elif isinstance(self.screen, HelpScreen):
            self.pop_screen()

    def action_switch_theme(self) -> None:
        self.theme = THEME_NAMES[not self.current_theme.dark]

    def action_interrupt(self) -> None:
        if (jobs := getattr(self.screen, "jobs", None)) and jobs.visibly_busy:
            jobs.cancel()
        else:
            self.exit(return_code=INTERRUPTED)


def run_app(destination: Destination | None) -> int:
    app = RvgApp(destination)
    app.run()
    return app.return_code or 0
