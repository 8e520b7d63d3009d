"""A result screen's row of tabs."""

from textual.widgets import Tab, Tabs

from rvg_tui.app.keys import local_key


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
