"""A view: one tab of a result screen, with all that differs while it is open."""

from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import TYPE_CHECKING, Any

from rvg_tui.app.widgets.canvas import PictureWidget
from rvg_tui.basics.errors import unknown
from rvg_tui.charts.picture import Picture

if TYPE_CHECKING:
    from rvg_tui.app.screens.export import Export


@dataclass(frozen=True, eq=False)
class View:
    """`name` is public, since `--view` takes it; `title` is free to change."""

    name: str
    title: str
    panel: PictureWidget
    _: KW_ONLY
    # One line, for the palette.
    about: str = ""
    # A wide view hides the form on a narrow terminal, and a tall one hides the statistics and the verdict.
    # On a narrow terminal, a tall one has the form as a strip above it.
    wide: bool = False
    tall: bool = False
    takes_focus: bool = False
    # Each takes the result, and stands in for the screen's method of the same name.
    headings: Callable[[Any], tuple[str, str]] | None = None
    summary_rows: Callable[[Any, int], Picture] | None = None
    verdict_rows: Callable[[Any, int], Picture] | None = None
    # The answer to the view's own question, which stands above all else.
    answer_rows: Callable[[Any, int], Picture] = lambda *_: []
    # What can be saved from this view, beside the screen's own exports.
    exports: Callable[[Any], list["Export"]] = lambda _: []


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
