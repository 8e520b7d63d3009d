"""Presenting: the line that stands in for the form while the chart has the whole screen, and its keys."""

import re
from typing import Any

from textual.binding import Binding

from rvg_tui.app.keys import local_key
from rvg_tui.app.screens.view import View
from rvg_tui.app.services import services
from rvg_tui.app.widgets.canvas import Caption
from rvg_tui.app.widgets.chart_canvas import ChartCanvas
from rvg_tui.app.widgets.field import Field
from rvg_tui.app.widgets.form import Form
from rvg_tui.charts.picture import UNWRAPPED, Colour, Picture, Row, shorten, width_of, words
from rvg_tui.charts.tables import SIGNS


def verdict_line(view: View, result: Any, width: int) -> Picture:
    """The verdict without the remarks. To fit, it gives up its statistic, and then its last clauses."""
    rows = view.verdict_rows(result, UNWRAPPED)
    signs = [words(f"{sign} ").text for sign, _ in SIGNS.values()]
    row = next((row for row in rows if row and row[0].text in signs), rows[0] if rows else [])
    if width_of(row) <= width:
        return [row]
    *lead, last = row
    text, room = re.sub(r": [^:]*?, (?=p [=<])", ": ", last.text, count=1), width - width_of(lead)
    clauses = re.match(r"(.*)[.:;] ", text[: room + 1]) if len(text) > room else None
    return [[*lead, last._replace(text=clauses[1] + "." if clauses else shorten(text, room))]]


class Presenter(Caption, can_focus=True):
    """The arrows work the hidden form, just as they do when it is in sight."""

    KEY_GROUP = "While presenting"
    BINDINGS = [
        local_key("up", "sweep(1)", "Sweep the marked parameter, or go through the fits", "Sweep", "↑↓"),
        Binding("down", "sweep(-1)", show=False),
        local_key("right", "pick(1)", "Mark the next parameter", label="Tab ←→"),
        Binding("left", "pick(-1)", show=False),
        local_key("b", "switch_bars", "Hide or show the bars, to compare curves", "Bars"),
    ]

    def __init__(self, form: Form) -> None:
        super().__init__(lambda _, width: self._line(width), id="presenter")
        self._form = form
        self.active = False
        self._marked: Field | None = None

    @property
    def _fields(self) -> list[Field]:
        shown = (field for field in self._form.fields if field.display and field.check_action("nudge", ()))
        return [field for field in shown if field.text or field.implied is not None]

    @property
    def _swept(self) -> Field | None:
        """Until one is marked, the first that is not the sample count."""
        if self._marked in self._fields:
            return self._marked
        return min(self._fields, key=lambda field: field.key == "size", default=None)

    def toggle(self) -> None:
        """The user's own choice holds for the screens that follow, as a lesson's does not."""
        services(self).presenting = not self.active
        self.switch(not self.active)

    def switch(self, active: bool) -> None:
        self.active = active
        if not active:
            self._form.last_focused = self._swept or self._form.last_focused
        elif self.subject and self._form.last_focused.key != "size":
            self._marked = self._form.last_focused
        self.screen.set_class(active, "-presenting").set_focus(None)
        for canvas in self.screen.query(ChartCanvas):
            canvas.bold, canvas.bars = active, True
            canvas.repaint()

    def on_focus(self) -> None:
        self.repaint()

    def action_switch_bars(self) -> None:
        for canvas in self.screen.query(ChartCanvas):
            canvas.bars = not canvas.bars
            canvas.repaint()

    def action_pick(self, direction: int) -> None:
        if swept := self._swept:
            fields = self._fields
            self._marked = fields[(fields.index(swept) + direction) % len(fields)]
            self.repaint()

    async def action_sweep(self, direction: int) -> None:
        if self._swept:
            await self._swept.action_nudge(direction)

    def _line(self, width: int) -> Picture:
        row: Row = [span for field in self._fields for span in self._setting(field)]
        if width_of(row) > width and self._swept:
            row = self._setting(self._swept)
        return [[words(" " * ((width - width_of(row)) // 2)), *row]]

    def _setting(self, field: Field) -> Row:
        text = f"{field.parameter.label} = {field.text or field.editor.placeholder}"
        return [
            words(f" ▶ {text} ", Colour.STRONG)
            if field is self._swept and self.screen.focused is self
            else words(f"   {text} ", Colour.FAINT)
        ]
