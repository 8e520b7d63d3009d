"""The menu, with a preview of the chosen entry."""

from collections.abc import Iterator
from importlib import import_module
from typing import Any

from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal, Vertical
from textual.widgets import Input

from rvg_tui.app.destination import Destination
from rvg_tui.app.entries import ENTRIES, LISTED, Lab, matching
from rvg_tui.app.keys import caught_up
from rvg_tui.app.screens.base import Page
from rvg_tui.app.widgets.canvas import Canvas
from rvg_tui.app.widgets.entry_grid import EntryGrid
from rvg_tui.basics.progress import Progress
from rvg_tui.charts.picture import Ink, Picture, bullets, paragraph

_LEAST_SHAPE_ROWS, _MOST_SHAPE_ROWS = 5, 24


class MenuScreen(Page):
    ABOUT = """
    rvg draws random variates with textbook algorithms, shows how each was made, and tests the sample.

    Choose a distribution with the arrows or the mouse, or type its number or part of its name. Enter opens
    it. There, type a sample count and the parameters: the histogram, statistics and verdict follow as you
    type, and Ctrl+T goes through the other views.

    The labs are for the classroom: bad generators, the Poisson process and the central limit theorem.
    “Fit your data” finds a distribution for your own measurements.
    """
    AUTO_FOCUS = "#search"
    BINDINGS = [
        Binding("up", "move(-1, 0)", "Choose", priority=True, key_display="↑↓←→", tooltip="Choose an entry"),
        Binding("down", "move(1, 0)", show=False, priority=True),
        Binding("left", "move(0, -1)", show=False, priority=True),
        Binding("right", "move(0, 1)", show=False, priority=True),
        Binding("enter", "open", "Open", priority=True, key_display="Enter", tooltip="Open the chosen entry"),
        Binding("escape", "clear", show=False, key_display="Esc", tooltip="Clear the search"),
        Binding("ctrl+l", "app.switch_theme", "Dark/light", priority=True),
        Binding("ctrl+p", "app.command_palette", "Actions", priority=True),
    ]

    def __init__(self) -> None:
        super().__init__("rvg: random variate generation")
        self.grid = EntryGrid()
        self._search = Input(placeholder="Type a name or a number", compact=True, id="search")
        self._search.cursor_blink = False
        self._preview = Canvas(self._preview_picture, subject=self, id="preview")
        self._searched = ""
        self._outlines: dict[str, Any] = {}

    def compose_body(self) -> ComposeResult:
        with Horizontal(id="menu"):
            yield Vertical(self._search, self.grid, id="choosing")
            yield self._preview

    def on_mount(self) -> None:
        self._show_preview()
        self.call_after_refresh(self._load_stories)

    def _load_stories(self) -> None:
        """On this thread, since two threads that import NumPy at once can each find it half made."""
        kinds = {entry.name: entry.distribution.kind for entry in LISTED}
        self.grid.kinds = {name: kind for name, kind in kinds.items() if kind != "either"}
        self.grid.refresh()
        self._show_preview()
        self.call_after_refresh(self.work_again)

    def on_screen_resume(self) -> None:
        if self.grid.kinds:
            self.work_again()

    def work_again(self) -> None:
        if not self._outlines and self.is_active:
            import_module("rvg_tui.app.screens.directory")
            self.jobs.start(_load_outlines, announced=False)

    def produced(self, outlines: dict[str, Any]) -> None:
        self._outlines = outlines
        self._preview.repaint()

    def on_input_changed(self) -> None:
        typed = self._search.value.strip()
        if typed == self._searched:
            return
        self._searched = typed
        matches = matching(typed) if typed else list(ENTRIES)
        chosen = (self.grid.chosen or ENTRIES[0]) if not typed else matches[0] if matches else None
        self.grid.narrow(matches, chosen)

    def on_entry_grid_moved(self) -> None:
        self._show_preview()

    def on_entry_grid_opened(self) -> None:
        self.app.call_later(self.action_open)

    async def action_move(self, down: int, right: int) -> None:
        await self._catch_up()
        self.grid.move(down, right)

    def action_clear(self) -> None:
        self._search.clear()

    async def action_open(self) -> None:
        """The app holds later keys back until this returns, so a quick typist's go to the new screen."""
        await self._catch_up()
        if self.grid.chosen and self.is_active:
            await self.app.open(Destination(self.grid.chosen.name))
            self._search.clear()

    async def _catch_up(self) -> None:
        await caught_up(self._search)
        self.on_input_changed()

    def _show_preview(self) -> None:
        entry = self.grid.chosen
        kind = self.grid.kinds.get(entry.name, "") if entry else ""
        self._preview.border_title = ", ".join(filter(None, [entry.title, kind])) if entry else ""
        self._preview.repaint()

    def _preview_picture(self, _: object, width: int, height: int) -> Picture:
        entry = self.grid.chosen
        if entry is None:
            return paragraph("Nothing has that name. Esc clears the search.", width, Ink.FAINT)
        if isinstance(entry, Lab):
            return [*paragraph(entry.story, width, Ink.STRONG), [], *bullets(entry.sights, width)]
        if not self.grid.kinds:
            return []
        from rvg_tui.charts.guide import introduction

        text = introduction(entry.distribution, width)
        rows = min(height - len(text), _MOST_SHAPE_ROWS)
        if entry.name not in self._outlines or rows < _LEAST_SHAPE_ROWS:
            return text
        from rvg_tui.charts.curves import shape_chart

        x, heights, discrete = self._outlines[entry.name]
        return [*text, *shape_chart(x, heights, discrete, width, rows)]


def _load_outlines(progress: Progress) -> Iterator[dict[str, Any]]:
    """This loads SciPy and plotext while the user reads the menu."""
    from rvg_tui.charts.guide import outline
    from rvg_tui.charts.plot import preload

    outlines = {entry.name: outline(entry.distribution) for entry in LISTED}
    preload()
    yield outlines
