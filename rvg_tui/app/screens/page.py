"""The base class of every full screen: its heading, its footer, its jobs and the list of its keys."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

from textual import actions, events
from textual.app import ComposeResult, SystemCommand
from textual.binding import Binding
from textual.dom import DOMNode
from textual.screen import Screen
from textual.widgets import Static

from rvg_tui.app.jobs.runner import JobRunner
from rvg_tui.app.keys import key_name, priority_key
from rvg_tui.app.widgets.canvas import Canvas, Caption
from rvg_tui.app.widgets.footer import Footer
from rvg_tui.charts.picture import Colour, Picture, Span, paragraph, spread, words

# From this many columns, there is room for the form beside any view.
WIDE = 120
# From this many rows, there is room for the statistics under any chart.
TALL = 32
# The style sheet's names for a screen's width and height, each from this many cells.
_WIDTHS = [(0, "-cramped"), (60, "-narrow"), (WIDE, "-wide")]
_HEIGHTS = [(0, "-flat"), (16, "-low"), (TALL, "-tall")]
_UNLISTED = ("command_palette", "app.focus_next", "interrupt")


class Page(Screen[Any]):
    """A full screen: a heading, a body and a footer, or a notice that the terminal is too small."""

    ABOUT = ""
    HORIZONTAL_BREAKPOINTS, VERTICAL_BREAKPOINTS = _WIDTHS, _HEIGHTS
    BINDINGS = [
        priority_key("tab", "app.focus_next", "Go to the next field, or to the tabs", "Next"),
        Binding("shift+tab", "app.focus_previous", show=False, priority=True),
    ]

    def __init__(self, title: str) -> None:
        super().__init__()
        self.page_title = title
        self._shown_before = False
        self.heading = Canvas(self._heading_picture, subject=self, id="heading")
        self.jobs = JobRunner(self, self.handle_failure, self.heading.repaint, self.restart_job)
        # A lesson's words on this screen. Its subject gives the rows for a width.
        self.caption = Caption(self._caption_rows, id="caption")

    def compose(self) -> ComposeResult:
        # Set before there are widgets to restyle, which would take as long as styling them did.
        for cells, names in zip(self.app.size, (_WIDTHS, _HEIGHTS), strict=True):
            self.add_class(max(each for each in names if each[0] <= cells)[1])
        if self.caption.subject:
            yield self.caption
        yield self.heading
        yield from self.compose_body()
        yield Footer()
        yield Static("rvg needs more room: 80x24 is best. Ctrl+D quits.", id="room")

    def compose_body(self) -> ComposeResult:
        raise NotImplementedError

    def headings(self) -> tuple[str, str]:
        """The heading's left and right ends."""
        return self.page_title, ""

    def about(self, width: int) -> Picture:
        """This page's help."""
        texts = (" ".join(text.split()) for text in self.ABOUT.split("\n\n"))
        return [row for text in texts for row in (*paragraph(text, width), [])]

    def documented_bindings(self) -> list[tuple[DOMNode, Binding]]:
        """The keys of this page and of its widgets that say what they do, once each."""
        found = {
            binding.tooltip: (node, binding)
            for node in (self, *self.query("*"), self.app)
            for binding in _own_bindings(type(node))
            if binding.tooltip and _is_enabled(node, binding)
        }
        return list(found.values())

    def commands(self) -> Iterable[SystemCommand]:
        """What the command palette offers here."""
        reachable = self.focused.ancestors_with_self if self.focused else [self, self.app]
        for node, binding in self.documented_bindings():
            # A key with its own display stands for several, such as the arrows.
            is_one_key = binding.key_display in (None, "Enter")
            if node in reachable and is_one_key and binding.action not in _UNLISTED:
                run = partial(self.app.run_action, binding.action, node)
                yield SystemCommand(binding.tooltip, key_name(binding), run)

    def relatives(self) -> dict[str, str]:
        """Formulas that the help offers to open, each with what it is."""
        return {}

    def handle_failure(self, problem: str, field: str | None) -> None:
        """Show why the newest job failed, or that it was cancelled."""

    def restart_job(self) -> None:
        """Restart a job that another screen's job preempted."""

    def on_screen_resume(self, event: events.ScreenResume) -> None:
        event.refresh_styles &= self._shown_before
        self._shown_before = True
        self.jobs.resume()

    def on_unmount(self) -> None:
        self.jobs.abandon()

    def action_back(self) -> None:
        if self.jobs.visibly_busy:
            self.jobs.cancel()
        else:
            self.app.pop_screen()

    def _caption_rows(self, write: Callable[[int], Picture], width: int) -> Picture:
        rows, most = write(width), self.app.size.height // 3
        return rows if len(rows) <= most else [*rows[: most - 1], [words("… ? shows the rest", Colour.FAINT)]]

    def _heading_picture(self, _: object, width: int, height: int) -> Picture:
        title, aside = self.headings()
        right = [words(aside, Colour.FAINT)] if len(title + aside) + 2 <= width else []
        if self.jobs.visibly_busy:
            right = self.jobs.progress_row()
        return [spread([words(title, Colour.STRONG)], [Span(" "), *right], width)]


def _own_bindings(kind: type[DOMNode]) -> list[Binding]:
    """Our own bindings of a class. One for the same key replaces an inherited one."""
    bindings: list[Binding] = []
    for each in reversed(kind.__mro__):
        if each.__module__.startswith("rvg_tui"):
            own = vars(each).get("BINDINGS", ())
            bindings = [old for old in bindings if all(old.key != new.key for new in own)] + list(own)
    return bindings


def _is_enabled(node: DOMNode, binding: Binding) -> bool:
    _, name, parameters = actions.parse(binding.action)
    return node.check_action(name, parameters) is not False
