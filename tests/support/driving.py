"""Driving the app with real key presses, and reading its screen."""

import asyncio
import os
import shlex
import unicodedata
from contextlib import asynccontextmanager
from unittest.mock import patch

from textual.events import Key, Paste
from textual.widgets import Input, OptionList

from rvg_tui.app.application import RvgApp
from rvg_tui.app.workbench.screen import Workbench
from rvg_tui.app.workbench.steps import Steps
from rvg_tui.cli import terminal
from rvg_tui.cli.dispatch import read_open_command
from rvg_tui.cli.entry import run
from tests.support import quick_pilot

quick_pilot.install()


class Driver:
    waits_for_working = True

    def __init__(self, app, pilot):
        self.app, self.pilot = app, pilot

    @property
    def page(self):
        return self.app.screen

    @property
    def strips(self):
        return self.app.screen._compositor.render_strips()

    @property
    def text(self):
        return "\n".join(strip.text.rstrip() for strip in self.strips)

    @property
    def words(self):
        """The screen as one line, for finding a phrase however it was wrapped."""
        return " ".join(self.text.split())

    @property
    def picture(self):
        """The rows of the chart in view."""
        panel = self.page.view.panel
        return panel.rows(*panel.size)

    @property
    def theory(self):
        """Theory's column of the statistics under the form, from the top down."""
        rows = self.page.form.summary.rows(self.page.form.summary.size.width)
        assert " ".join("".join(span.text for span in rows[-1]).split()) in self.words
        return " ".join(row[-1].text.strip() for row in rows[1:])

    async def send(self, *keys):
        """Press keys without waiting for long work to end."""
        await self.app._press_keys(keys)

    async def press(self, *keys):
        await self.send(*keys)
        await self.settle()

    async def type(self, text, *then):
        """As a quick typist does, without waiting for the screen between letters."""
        for letter in text:
            key = letter if letter.isalnum() else unicodedata.name(letter).lower().replace(" ", "_")
            self.app.post_message(Key(key, letter))
        await self.idle()
        await self.press(*then)

    def paste(self, text):
        self.app.post_message(Paste(text))

    async def fill(self, **texts):
        """Type into fields by name, each followed by Enter."""
        for name, text in texts.items():
            self.page.form.go_to(self.page.form[name])
            await self.idle()
            self.page.form[name].editor.select_all()
            if text or self.page.form[name].text:  # Enter on a choice that is left as it was opens its list
                await self.type(text, *["backspace"] * (not text), "enter")

    async def click(self, phrase):
        """Click where a phrase first appears."""
        y, line = next((y, line) for y, line in enumerate(self.text.splitlines()) if phrase in line)
        await self.pilot.click(offset=(line.index(phrase), y))
        await self.settle()

    async def choose(self, text):
        """Run the palette's best match."""
        await self.press("ctrl+x")
        for widget in self.page.query(Input):
            widget.value = text
        found = self.page.query_one(OptionList)
        await self.until(lambda: found.option_count and found.get_option_at_index(0).hit.score > 0)
        await self.press("enter")

    async def until(self, condition):
        async with asyncio.timeout(120):
            while not condition():
                await asyncio.sleep(0.01)

    async def idle(self):
        """Wait for the messages that are on their way. Pilot would also send one to every widget."""
        await (self.pilot.pause() if os.name == "nt" else quick_pilot.wait_for_idle())

    async def settle(self):
        """A finished job may open another screen, which has a job of its own."""
        page = self.page
        await self.idle()
        while self._busy() or self.page is not page:
            page = self.page
            await self.until(lambda: not self._busy())
            await self.idle()

    def _busy(self):
        steps = self.page.view.panel if isinstance(self.page, Workbench) else None
        if self.waits_for_working and isinstance(steps, Steps) and steps.closed_form is None:
            return True
        return (hasattr(self.page, "jobs") and self.page.jobs.running) or getattr(
            self.page, "error_timer", None
        )


def opened_by(line):
    """Where `rvg open LINE` would start the app."""
    with patch.object(terminal, "launch", return_value=0) as launch:
        assert run(["open", *shlex.split(line)]) == 0
    return launch.call_args.args[0]


@asynccontextmanager
async def running(destination=None, size=(80, 24)):
    app = RvgApp(destination, read_open_command)
    async with app.run_test(size=size, notifications=True) as pilot:
        driver = Driver(app, pilot)
        await driver.settle()
        yield driver
    if app.faults:
        raise app.faults[0]
