"""A result screen's row of tabs."""

from textual.widgets import Tabs

from rvg_tui.app.keys import local_key


class ViewTabs(Tabs):
    KEY_GROUP = "On the tabs"
    BINDINGS = [
        local_key("right", "next_tab", "Move along the views", "Move", label="←→"),
        local_key("down,enter", "screen.enter_view", "Go into the open view", "Use", label="↓"),
    ]
