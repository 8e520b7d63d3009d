"""A result screen's views, each with all that differs while it is open, and their row of tabs."""

from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

from textual.widgets import Tab, Tabs

from rvg_tui.app.keys import local_key
from rvg_tui.app.widgets.canvas import PictureWidget
from rvg_tui.basics.errors import unknown
from rvg_tui.charts.picture import Picture

Rows = Callable[[Any, int], Picture]


def no_rows(result: Any, width: int) -> Picture:
    return []


@dataclass(frozen=True, eq=False)
class View:
    """`name` is public, since `--view` takes it; `title` is free to change."""

    name: str
    title: str
    # One line, for the palette.
    about: str
    panel: PictureWidget
    _: KW_ONLY
    # A wide view hides the form on a narrow terminal, and a tall one hides the statistics and the verdict.
    # On a narrow terminal, a tall one has the form as a strip above it.
    wide: bool = False
    tall: bool = False
    takes_focus: bool = False
    # The answer to its own question, which stands above it, and the statistics and the verdict below it.
    answer_rows: Rows = no_rows
    summary_rows: Rows = no_rows
    verdict_rows: Rows = no_rows


class ViewTabs(Tabs):
    KEY_GROUP = "On the tabs"
    BINDINGS = [
        local_key("right", "next_tab", "Move along the views", "Move", label="←→"),
        local_key("down,enter", "screen.enter_view", "Go into the open view", "Use", label="↓"),
    ]

    async def on_tab_clicked(self, event: Tab.Clicked) -> None:
        """A click goes into the view, so that what is typed next is not lost on the tabs."""
        event.stop()
        event.prevent_default()
        self.screen.set_focus(None)
        await self.run_action(f"screen.view({list(self.query(Tab)).index(event.tab)})")


def find_view(views: Sequence[View], wanted: str | None) -> View:
    """By name or by title, whatever the case and the punctuation. With neither, the first."""
    if not wanted:
        return views[0]
    known = {_normalise(view.title): view for view in views} | {_normalise(view.name): view for view in views}
    if _normalise(wanted) not in known:
        raise unknown("view", wanted, [view.name for view in views])
    return known[_normalise(wanted)]


def _normalise(title: str) -> str:
    return "".join(filter(str.isalnum, title.lower()))
