"""The application: its themes, the keys that work everywhere, and its stack of screens."""

import asyncio
import gc
import os
import signal
from collections.abc import Sequence
from functools import partial
from threading import Thread

from textual.app import App
from textual.binding import Binding
from textual.command import Provider
from textual.filter import LineFilter
from textual.screen import Screen
from textual.widget import AwaitMount

from rvg_tui.app.destination import Destination
from rvg_tui.app.jobs.worker import Worker
from rvg_tui.app.keys import priority_key, wait_for_keys
from rvg_tui.app.menu.screen import MenuScreen
from rvg_tui.app.routing import page_for
from rvg_tui.app.screens.page import Page
from rvg_tui.app.services import Services
from rvg_tui.app.themes import THEME_NAMES, AsciiFilter, ControlFilter, theme_for
from rvg_tui.app.wording import AppWording
from rvg_tui.basics.ascii_fallback import is_ascii
from rvg_tui.basics.wording import set_wording

INTERRUPTED = 128 + signal.SIGINT
# Start-up makes many objects and no garbage, so the collector waits this many seconds.
_GC_DELAY = 3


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
        Binding("q", "ask_to_quit", show=False),
    ]

    def __init__(self, destination: Destination | None = None) -> None:
        super().__init__()
        self.remembered: dict[str, dict[str, str]] = {}
        self.pins = list(destination.pins) if destination else []
        self.presenting = bool(destination and destination.present)
        self.faults: list[Exception] = []
        self.menu = MenuScreen()
        # Built before the terminal is taken over, so that a bad --view is an ordinary error.
        self._first = (destination.name, page_for(destination, self.remembered)) if destination else None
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

    def _exit_at_once(self, number: int) -> None:
        """The terminal is gone, and an orderly exit would wait for ever to write to it."""
        self.worker.stop()
        os._exit(128 + number)

    def on_unmount(self) -> None:
        self.worker.stop()

    def open(self, destination: Destination, from_menu: bool = False) -> AwaitMount:
        while from_menu and len(self.screen_stack) > 1:
            self.pop_screen()
        shown = self.push_screen(page_for(destination, self.remembered))
        if len(self.screen_stack) == 2:
            self.menu.choose(destination.name)
        return shown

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


_CHECKED_BY_MYPY: type[Services] = RvgApp


def run_app(destination: Destination | None) -> int:
    app = RvgApp(destination)
    gc.disable()
    try:
        app.run()
    finally:
        gc.enable()
    return app.return_code or 0
