"""The command palette: every action, field, view and menu entry, found by name."""

from collections.abc import Callable, Iterator
from functools import partial

from textual.app import SystemCommand
from textual.command import DiscoveryHit, Hit, Hits, Provider
from textual.content import Content

from rvg_tui.app.destination import Destination
from rvg_tui.app.menu.screen import MenuScreen
from rvg_tui.app.menu_entries import ENTRIES, LABS, Entry
from rvg_tui.app.menu_examples import Example
from rvg_tui.app.menu_search import find_entries, simplify
from rvg_tui.app.routing import page_for
from rvg_tui.app.screens.page import Page
from rvg_tui.app.services import services
from rvg_tui.charts.picture import words


class Commands(Provider):
    async def startup(self) -> None:
        self._here = list(self.screen.commands()) if isinstance(self.screen, Page) else []
        self._elsewhere = list(self._views_elsewhere())
        self._entries = {entry: self._opener(entry, Destination(entry.name)) for entry in ENTRIES}

    async def discover(self) -> Hits:
        for command in (*self._here, *self._entries.values()):
            yield DiscoveryHit(_line(command), command.callback, command.title)

    async def search(self, query: str) -> Hits:
        wanted = simplify(query)
        commands = [*self._here, *self._entries.values(), *self._elsewhere]
        found = [each for test in _MATCH_RULES for each in commands if test(wanted, simplify(each.title))]
        for entry in find_entries(query):
            if isinstance(entry, Example):
                found.append(self._opener(entry, entry.screen))
            elif entry in self._entries:
                found.append(self._entries[entry])
        found += [each for each in commands if f" {wanted}" in f" {simplify(each.help)}"]
        for place, command in enumerate(dict.fromkeys(found)):
            yield Hit(1 / (place + 1), _line(command), command.callback, command.title)

    def _opener(self, entry: Entry, destination: Destination) -> SystemCommand:
        return SystemCommand(f"Open {entry.title}", entry.story, self._open_callback(destination))

    def _open_callback(self, destination: Destination) -> Callable[[], object]:
        return partial(services(self.screen).open, destination, from_menu=True)

    def _views_elsewhere(self) -> Iterator[SystemCommand]:
        """The views of every lab, and those of the distribution last chosen."""
        menu = self.app.screen_stack[0]
        assert isinstance(menu, MenuScreen)
        open_here = getattr(self.screen, "destination", Destination("")).name
        for entry in (menu.last_distribution, *LABS):
            if entry.name != open_here:
                page = page_for(Destination(entry.name), services(menu).remembered)
                for view in getattr(page, "views", ()):
                    callback = self._open_callback(Destination(entry.name, view=view.name))
                    yield SystemCommand(f"View: {view.title}", f"in {entry.title}", callback)


# Best first: all of a name, its start, the start of each word, any part.
_MATCH_RULES = (
    lambda wanted, title: wanted in (title, title.partition(" ")[2]),
    lambda wanted, title: title.startswith(wanted) or title.partition(" ")[2].startswith(wanted),
    lambda wanted, title: all(f" {word}" in f" {title}" for word in wanted.split()),
    lambda wanted, title: wanted.replace(" ", "") in title.replace(" ", ""),
)


def _line(command: SystemCommand) -> Content:
    return Content.assemble(words(command.title).text, (f"  {words(command.help).text}", "dim not bold"))
