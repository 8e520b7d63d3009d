"""A result screen's row of tabs."""

from textual.binding import Binding
from textual.widgets import Tabs


class ViewTabs(Tabs):
    KEY_GROUP = "On the tabs"
    BINDINGS = [
        Binding("right", "next_tab", "Move", key_display="←→", tooltip="Move along the views"),
        Binding("down,enter", "screen.enter_view", "Use", key_display="↓", tooltip="Go into the open view"),
    ]
