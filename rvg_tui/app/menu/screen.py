"""The menu, with a preview of the chosen entry."""

from collections.abc import Iterator
from functools import partial
from importlib import import_module
from typing import TYPE_CHECKING, Any

from textual import events
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal, Vertical

from rvg_tui.app.destination import Destination
from rvg_tui.app.keys import local_key, priority_key, wait_for_keys
from rvg_tui.app.menu.grid import EntryGrid
from rvg_tui.app.menu_entries import ENTRIES, REOPEN, CommandEntry, DistributionEntry, Entry
from rvg_tui.app.menu_examples import Example
from rvg_tui.app.menu_search import find_entries, is_formula, is_function_of_x, saved_path, typed_numbers
from rvg_tui.app.screens.page import Page
from rvg_tui.app.services import services, show_notice
from rvg_tui.app.widgets.canvas import Canvas
from rvg_tui.app.widgets.editors import Line
from rvg_tui.basics.errors import FileError, InputError
from rvg_tui.basics.progress import Progress
from rvg_tui.charts.picture import Colour, Picture, bullets, paragraph

if TYPE_CHECKING:
    from rvg_tui.distributions.distribution import Distribution

_LEAST_SHAPE_ROWS, _MOST_SHAPE_ROWS = 5, 24


class MenuScreen(Page):
    ABOUT = """
    rvg draws random variates with textbook algorithms, shows how each was made, and tests the sample.

    Choose a distribution with the arrows or the mouse. Or type its number, part of its name, or what it is
    for, such as “waiting time” or “coin”. Enter opens it. There, type a sample count and the parameters: the
    histogram, statistics and verdict follow as you type, and Ctrl+T goes through the other views.

    “Your own” takes a distribution that you write: a density, or a formula such as dice + dice.
    To reopen a saved result, type the name of its .json file.

    The labs are for the classroom: bad generators, the Poisson process and the central limit theorem.
    “Fit your data” finds a distribution for your own measurements.
    """
    AUTO_FOCUS = "#search"
    BINDINGS = [
        priority_key("up", "move(-1, 0)", "Choose an entry", "Choose", label="↑↓←→"),
        Binding("down", "move(1, 0)", show=False, priority=True),
        Binding("left", "move(0, -1)", show=False, priority=True),
        Binding("right", "move(0, 1)", show=False, priority=True),
        Binding("pagedown", "move(8, 0)", show=False, priority=True),
        Binding("pageup", "move(-8, 0)", show=False, priority=True),
        priority_key("tab", "next_group(1)", "Go to the next group", "Group"),
        Binding("shift+tab", "next_group(-1)", show=False, priority=True),
        priority_key("enter", "open", "Open the chosen entry", "Open"),
        local_key("escape", "clear", "Clear the search", label="Esc"),
    ]

    def __init__(self) -> None:
        super().__init__("rvg: random variate generation")
        self.grid = EntryGrid()
        self._search = Line(placeholder="Type a name, a number or a use", id="search")
        self._preview = Canvas(self._preview_picture, subject=self, id="preview")
        self._searched = ""
        self._stories_loaded = False
        self._outlines: dict[Entry, Any] = {}

    @property
    def last_distribution(self) -> Entry:
        chosen = self.grid.chosen
        return chosen if isinstance(chosen, DistributionEntry) else find_entries("normal")[0]

    def choose(self, name: str) -> None:
        """Show the whole menu, on this entry."""
        self._search.value = self._searched = ""
        self.grid.narrow("", next((entry for entry in ENTRIES if entry.name == name), ENTRIES[0]))

    def compose_body(self) -> ComposeResult:
        with Horizontal(id="menu"):
            yield Vertical(self._search, self.grid, id="choosing")
            yield self._preview

    def on_screen_resume(self, event: events.ScreenResume) -> None:
        self._show_preview()
        self.call_after_refresh(self._load_stories)

    def _load_stories(self) -> None:
        """On this thread, since two threads that import NumPy at once can each find it half imported."""
        if self.is_active and not self._stories_loaded:
            import_module("rvg_tui.app.workbench.screen")
            self._stories_loaded = True
            self._show_preview()

    def restart_job(self) -> None:
        entry = self.grid.chosen
        ready = self.is_active and self._stories_loaded
        if ready and isinstance(entry, DistributionEntry) and entry not in self._outlines:
            job = partial(_load_outline, entry.distribution)
            self.jobs.start(job, partial(self._show_outline, entry), show_progress=False)

    def _show_outline(self, entry: Entry, outline: Any) -> None:
        self._outlines[entry] = outline
        self._preview.repaint()

    def on_input_changed(self) -> None:
        typed = self._search.value.strip()
        if typed != self._searched:
            self._searched = typed
            self.grid.narrow(typed)

    def on_entry_grid_moved(self) -> None:
        self._show_preview()

    def on_entry_grid_opened(self) -> None:
        self.app.call_later(self.action_open)

    async def action_move(self, down: int, right: int) -> None:
        await self._apply_pending_keys()
        self.grid.move(down, right)

    async def action_next_group(self, direction: int) -> None:
        await self._apply_pending_keys()
        self.grid.next_group(direction)

    def action_clear(self) -> None:
        self._search.clear()

    async def action_open(self) -> None:
        """The app holds later keys back until this returns, so a quick typist's go to the new screen."""
        await self._apply_pending_keys()
        entry = self.grid.chosen
        if entry is REOPEN:
            await self._reopen()
        elif isinstance(entry, CommandEntry):
            self.action_clear()
            await self.app.run_action(entry.name)
        elif isinstance(entry, Example) and self.is_active:
            await services(self).open(entry.screen)
        elif entry and self.is_active:
            await services(self).open(Destination(entry.name, self._typed_texts(entry)))

    def _typed_texts(self, entry: Entry) -> dict[str, str]:
        if entry.name == "formula":
            return {"of": self._searched} if is_formula(self._searched) else {}
        if entry.name == "custom" and is_function_of_x(self._searched):
            from rvg_tui.app.menu.typed_density import density_texts

            texts = density_texts(self._searched)
            show_notice(self, f"Taken from {texts['low']} to {texts.get('high', 'inf')}. Check Low and High.")
            return texts
        if not (isinstance(entry, DistributionEntry) and (pairs := typed_numbers(self._searched))):
            return {}
        from rvg_tui.distributions.parameter_binding import declared_names

        names, parameters = declared_names(entry.distribution), entry.distribution.parameters
        texts = {names[word]: number for word, number in pairs if word in names}
        numbers = [number for word, number in pairs if word not in names]
        free = [each.name for each in parameters if not any(form.name in texts for form in each.forms)]
        # Books differ on what such numbers mean, so the user is told how they were read.
        texts |= dict(zip(free, numbers, strict=False))
        reading = ", ".join(f"{name} {text}" for name, text in texts.items())
        unused = ", ".join(numbers[len(free) :])
        show_notice(self, f"Read as {reading}." + f" Left over: {unused}." * bool(unused))
        return texts

    async def _reopen(self) -> None:
        from rvg_tui.app.opening.files import saved_destination

        if not (path := saved_path(self._searched)):
            self.action_clear()
            show_notice(self, REOPEN.story)
        elif self.is_active:
            try:
                await services(self).open(saved_destination(path, {}, {}, None))
            except (InputError, FileError) as error:
                show_notice(self, f"Not opened: {error}")

    async def _apply_pending_keys(self) -> None:
        await wait_for_keys(self._search)
        self.on_input_changed()

    def _show_preview(self) -> None:
        entry = self.grid.chosen
        self._preview.border_title = entry.title if entry else ""
        self._preview.border_subtitle = f"number {entry.number}" if entry and entry.number else ""
        self._preview.repaint()
        self.restart_job()

    def _preview_picture(self, _: object, width: int, height: int) -> Picture:
        entry = self.grid.chosen
        if entry is None:
            return paragraph("Nothing has that name or use. Esc clears the search.", width, Colour.FAINT)
        if not isinstance(entry, DistributionEntry):
            return [*paragraph(entry.story, width, Colour.STRONG), [], *bullets(entry.highlights, width)]
        if not self._stories_loaded:
            return []
        from rvg_tui.charts.distribution_help import introduction
        from rvg_tui.charts.outline import shape_chart

        text = introduction(entry.distribution, width)
        rows = min(height - len(text), _MOST_SHAPE_ROWS)
        if entry not in self._outlines or rows < _LEAST_SHAPE_ROWS:
            return text
        x, heights, discrete = self._outlines[entry]
        return [*text, *shape_chart(x, heights, discrete, width, rows)]


def _load_outline(distribution: "Distribution", progress: Progress) -> Iterator[Any]:
    """The first one loads SciPy and plotext while the user reads the menu."""
    from rvg_tui.charts.braille import preload
    from rvg_tui.charts.outline import outline

    shape = outline(distribution)
    preload()
    yield shape
