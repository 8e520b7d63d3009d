"""The help dialog: a screen's description, its keys, and the related distributions."""

from textual.app import ComposeResult
from textual.binding import Binding
from textual.widgets import OptionList, Tab, Tabs

from rvg_tui.app.destination import Destination
from rvg_tui.app.keys import key_name
from rvg_tui.app.screens.page import Page
from rvg_tui.app.widgets.canvas import Scroller
from rvg_tui.app.widgets.dialogs import Dialog, described_list
from rvg_tui.charts.picture import Colour, Picture, Span, paragraph, stack, words

_KEY_WIDTH = 16


class HelpScreen(Dialog):
    AUTO_FOCUS = "Scroller"
    BINDINGS = [
        Binding("right,tab,ctrl+t", "turn(1)", priority=True),
        Binding("left,shift+tab,ctrl+b", "turn(-1)", priority=True),
        Binding("q", "close"),
        *(Binding(str(index + 1), f"open({index})") for index in range(9)),
    ]

    def __init__(self, page: Page) -> None:
        relatives = page.relatives()
        opening = "   1, 2, … open a relative" if relatives else ""
        super().__init__("Help", f"←→ page   ↑↓ scroll{opening}   Esc close")
        self._page, self._formulas = page, list(relatives)
        titles = ("About", "Keys", "Relatives") if relatives else ("About", "Keys")
        self._tabs = Tabs(*(Tab(title, id=title.lower()) for title in titles))
        self._tabs.can_focus = False
        self._text = Scroller(self._rows, subject="about")
        self._relatives = described_list(
            [(f"{number} {formula}", what) for number, (formula, what) in enumerate(relatives.items(), 1)]
        )
        self._relatives.display = False

    def compose(self) -> ComposeResult:
        yield self.frame(self._tabs, self._text, self._relatives)

    def action_turn(self, direction: int) -> None:
        if direction > 0:
            self._tabs.action_next_tab()
        else:
            self._tabs.action_previous_tab()

    def action_open(self, index: int) -> None:
        if index < len(self._formulas):
            self.answer(Destination("formula", {"of": self._formulas[index]}))

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        self.action_open(event.option_index)

    def on_tabs_tab_activated(self) -> None:
        listing = self._tabs.active == "relatives"
        self._relatives.display, self._text.display = listing, not listing
        self.set_focus(self._relatives if listing else self._text)
        self._text.show(self._tabs.active)
        self._text.scroll_home(animate=False)

    def _rows(self, tab: str, width: int) -> Picture:
        if tab != "keys":
            caption = self._page.caption.subject
            return stack(caption(width) if caption else [], self._page.about(width))
        groups: dict[str, Picture] = {"On this screen": []}
        for node, binding in self._page.documented_bindings():
            rows = groups.setdefault(getattr(node, "KEY_GROUP", "On this screen"), [])
            rows += paragraph(
                binding.tooltip, width, lead=Span(key_name(binding).ljust(_KEY_WIDTH), Colour.THEORY)
            )
        advice = "In the footer, ^ stands for Ctrl. If your terminal keeps a key for itself, use Ctrl+X."
        return [
            *(row for title, rows in groups.items() for row in ([words(title, Colour.STRONG)], *rows, [])),
            *paragraph(advice, width, Colour.FAINT),
        ]
