"""A page that shows one result: something to choose with on the left, tabs of views, and a verdict."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from textual.app import ComposeResult, SystemCommand
from textual.binding import Binding
from textual.containers import Container, Horizontal
from textual.widget import Widget
from textual.widgets import Tab, Tabs

from rvg_tui.app.destination import Destination
from rvg_tui.app.screens.base import WIDE, Page
from rvg_tui.app.screens.dialogs import CommandDialog, Export, SaveDialog
from rvg_tui.app.widgets.canvas import Caption, Painted
from rvg_tui.basics.errors import unknown
from rvg_tui.charts.picture import Ink, Picture, paragraph, words
from rvg_tui.files.write.saving import save_text


@dataclass(frozen=True)
class View:
    """One tab. A `wide` one hides the form on a narrow terminal; a `tall` one hides the statistics."""

    title: str
    panel: Painted
    wide: bool = False
    tall: bool = False
    takes_focus: bool = False

    @property
    def name(self) -> str:
        return _simple(self.title)


def _simple(title: str) -> str:
    return "".join(filter(str.isalnum, title.lower()))


class Bench(Page):
    AUTO_FOCUS = ""
    ALL_WARNINGS_IN = "a taller terminal"
    BINDINGS = [
        Binding("escape", "back", "Back", tooltip="Cancel long work, or go back"),
        Binding("ctrl+t", "turn_view(1)", "View", priority=True, tooltip="Go to the next view"),
        Binding("ctrl+b", "turn_view(-1)", show=False, priority=True, tooltip="Go to the previous view"),
        Binding(
            "f2",
            "view(0)",
            show=False,
            priority=True,
            key_display="F2 to F10",
            tooltip="Go straight to a view",
        ),
        *(Binding(f"f{index + 2}", f"view({index})", show=False, priority=True) for index in range(1, 9)),
        Binding("pagedown", "page(1)", show=False),
        Binding("pageup", "page(-1)", show=False),
        Binding("ctrl+s", "save", "Save", priority=True, tooltip="Save the values, the report or the screen"),
        Binding(
            "ctrl+y", "command", "Copy", priority=True, tooltip="Copy and show the command for this result"
        ),
    ]

    def __init__(self, title: str, destination: Destination, views: Sequence[View]) -> None:
        super().__init__(title)
        self.destination, self.views = destination, views
        by_name = {view.name: view for view in views}
        if destination.view and _simple(destination.view) not in by_name:
            raise unknown("view", destination.view, by_name)
        self.view = by_name[_simple(destination.view)] if destination.view else views[0]
        self.result: Any = None
        # Why the result in view is out of date, if it is.
        self.problem = ""
        self._summary = Caption(self.summary_rows, id="summary")
        self._status = Caption(lambda _, width: self._status_rows(width), subject=self, id="status")
        self._tabs = Tabs(*(Tab(view.title, id=view.name) for view in views), active=self.view.name)
        self._tabs.can_focus = False

    def side(self) -> Widget:
        raise NotImplementedError

    def focus_side(self) -> None:
        raise NotImplementedError

    def summary_rows(self, result: Any, width: int) -> Picture:
        return []

    def verdict_rows(self, result: Any, width: int) -> Picture:
        raise NotImplementedError

    def command(self) -> str:
        return self.result.command

    def exports(self) -> list[Export]:
        """What can be saved, apart from the screen."""
        return []

    def view_changed(self) -> None:
        """Another view has opened."""

    def compose_body(self) -> ComposeResult:
        yield self._tabs
        with Horizontal(id="body"):
            yield self.side()
            yield Container(*(view.panel for view in self.views), id="views")
        yield from (self._summary, self._status)

    def on_mount(self) -> None:
        self._open_view(self.view)

    def present(self, result: Any) -> None:
        self.result = result
        for widget in (*(view.panel for view in self.views), self._summary):
            widget.show(result)
        self.set_problem("")

    def set_problem(self, problem: str) -> None:
        self.problem = problem
        self.set_class(bool(problem), "-stale")
        for widget in (*(view.panel for view in self.views), self._summary):
            widget.fade(bool(problem))
        self._status.repaint()
        self.heading.repaint()

    def produced(self, result: Any) -> None:
        self.present(result)

    def failed(self, problem: str, field: str | None) -> None:
        self.set_problem(problem)

    def commands(self) -> Iterable[SystemCommand]:
        yield from super().commands()
        for view in self.views:
            yield SystemCommand(f"View: {view.title}", "Ctrl+T", partial(self._open_view, view))

    def on_tabs_tab_activated(self) -> None:
        view = next(view for view in self.views if view.name == self._tabs.active)
        if view is not self.view:
            self._open_view(view)

    def action_back(self) -> None:
        if self.result is None:  # there is nothing here to stay for
            self.app.pop_screen()
        else:
            super().action_back()

    def action_turn_view(self, direction: int) -> None:
        self.action_view((self.views.index(self.view) + direction) % len(self.views))

    def action_view(self, index: int) -> None:
        if index < len(self.views):
            self._open_view(self.views[index])

    def action_page(self, direction: int) -> None:
        panel = self.view.panel
        panel.scroll_relative(y=direction * max(1, panel.size.height - 1), animate=False)

    async def action_save(self) -> None:
        if self.result is not None:
            picture = self.app.export_screenshot()
            screen = Export("Screen", "svg", lambda path, _: save_text(path, picture))
            await self.app.push_screen(
                SaveDialog(self.destination.name, [*self.exports(), screen], bool(self.problem))
            )

    def action_command(self) -> None:
        if self.result is not None:
            self.app.push_screen(CommandDialog(self.command(), bool(self.problem)))

    def _open_view(self, view: View) -> None:
        self.view, self._tabs.active = view, view.name
        for each in self.views:
            each.panel.display = each is view
        self.set_class(view.wide, "-needs-width").set_class(view.tall, "-needs-height")
        self.view_changed()
        self._summary.repaint()
        self._status.repaint()
        self.heading.repaint()
        if view.takes_focus or (view.wide and self.app.size.width < WIDE):
            view.panel.can_focus = True
            self.set_focus(view.panel)
        else:
            self.focus_side()

    def _status_rows(self, width: int) -> Picture:
        if self.problem:
            lead = "Out of date. " if self.result is not None else "No result. "
            rows = paragraph(self.problem, width, Ink.CAUTION, words(f"! {lead}", Ink.CAUTION))
        else:
            rows = [] if self.result is None else self.verdict_rows(self.result, width)
        most = max(3, self.app.size.height // 4)
        if len(rows) > most:
            where = "a taller terminal" if self.problem else self.ALL_WARNINGS_IN
            rows = [*rows[: most - 1], [words(f"  … {where} shows the rest", Ink.FAINT)]]
        return rows
