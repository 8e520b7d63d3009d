"""The base class of screens that show one result: a form or a list, tabs of views, and a verdict."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from textual.app import ComposeResult, SystemCommand
from textual.binding import Binding
from textual.containers import Container, Horizontal
from textual.timer import Timer
from textual.widget import Widget
from textual.widgets import Static, Tab

from rvg_tui.app.destination import Destination
from rvg_tui.app.jobs.worker import Job
from rvg_tui.app.keys import local_key, priority_key, wait_for_keys
from rvg_tui.app.screens.command_writer import CommandDialog
from rvg_tui.app.screens.export import Export, screenshot_export, view_exports
from rvg_tui.app.screens.page import WIDE, Page
from rvg_tui.app.screens.presenter import Presenter, verdict_line
from rvg_tui.app.screens.save_dialog import SaveDialog
from rvg_tui.app.screens.view import View, ViewTabs, find_view
from rvg_tui.app.services import services
from rvg_tui.app.widgets.canvas import Caption
from rvg_tui.app.widgets.field import Field
from rvg_tui.app.widgets.form import Form
from rvg_tui.basics.ascii_fallback import transliterate
from rvg_tui.basics.errors import InputError
from rvg_tui.charts.picture import Colour, Picture, paragraph, words
from rvg_tui.experiment.fields import FieldSpec
from rvg_tui.sources.catalogue import DEFAULT_SOURCE, read_source
from rvg_tui.sources.source import Source

# "0." is on its way to "0.5", so an error waits this long for the next key.
_ERROR_DELAY = 0.4
# What the heading, the tabs, the form's keys, the statistics, the verdict and the footer take.
_ROWS_BESIDE_FIELDS = 15


class ResultScreen(Page):
    AUTO_FOCUS = ""
    ALL_WARNINGS_IN = "a taller terminal"
    # Whether the statistics may stand under a short form.
    summary_fits_side = True
    BINDINGS = [
        local_key("escape", "back", "Cancel long work, or go back", "Back"),
        priority_key("ctrl+a,f11", "present", "Present: give the chart the whole screen, or stop", "Present"),
        priority_key("ctrl+t", "turn_view(1)", "Go to the next view", "View"),
        priority_key("ctrl+b", "turn_view(-1)", "Go to the previous view"),
        priority_key("f2", "view(0)", "Go straight to a view", label="F2 to F10"),
        *(Binding(f"f{index + 2}", f"view({index})", show=False, priority=True) for index in range(1, 9)),
        Binding("pagedown", "page(1)", show=False),
        Binding("pageup", "page(-1)", show=False),
        priority_key("ctrl+s", "save", "Save the values, the report or the chart", "Save"),
        priority_key("ctrl+y", "command", "Copy and show the command for this result", "Copy"),
        priority_key("ctrl+r", "new_seed", "Draw a new seed", "Seed"),
        priority_key("ctrl+e", "more_fields", "Show or hide the extra fields"),
        priority_key("ctrl+n", "example", "Try the next example"),
        local_key("enter", "submit", "Generate at once"),
    ]

    def __init__(
        self,
        title: str,
        destination: Destination,
        views: Sequence[View],
        specs: Sequence[FieldSpec] = (),
        examples: Sequence[Mapping[str, str]] = (),
    ) -> None:
        super().__init__(title)
        self.destination, self.views = destination, views
        self.view = find_view(views, destination.view)
        summary = Caption(self._summary_rows, id="side-summary")
        self.form = Form(specs, destination.texts, examples, self.view.name, summary, self._lay_out)
        self.error_timer: Timer | None = None
        self._typing = False
        self.result: Any = None
        # The form's texts for the work last begun, and for the result in view.
        self._asked: dict[str, str] = {}
        self._answered: dict[str, str] = {}
        # Why the result in view is out of date, if it is.
        self.problem = ""
        self._answer = Caption(lambda *given: self.view.answer_rows(*given), id="answer")
        self._summary = Caption(self._summary_rows, id="summary")
        self._presenter = self.presenter()
        self._captions = self._answer, self._summary, summary, self._presenter
        self._status = Caption(lambda _, width: self._status_rows(width), subject=self, id="status")
        self._waiting = Static(transliterate("Working…"), id="waiting")
        self._tabs = ViewTabs(*(Tab(view.title, id=view.name) for view in views), active=self.view.name)

    def job(self, texts: dict[str, str], afresh: bool) -> Job:
        """The work that these texts ask for. Unless `afresh`, it may keep parts of the last result."""
        raise NotImplementedError

    def side(self) -> Widget:
        return self.form

    def presenter(self) -> Presenter:
        return Presenter(self.form)

    def focus_side(self) -> None:
        self.form.focus_field()

    def update_other_fields(self, field: Field) -> None:
        """Keep the fields that depend on this one in step with it."""

    def source(self) -> Source:
        return read_source(self.form["source"].text)

    def command(self) -> str:
        return self.result.command

    def texts_in_force(self) -> dict[str, str]:
        """What the form holds, without the settings that are left as they start."""
        usual = {
            each.key for each in self.form.fields if each.spec.advanced and each.text == each.spec.default
        }
        return {name: text for name, text in self.form.texts().items() if name not in usual}

    def snapshot(self) -> Destination:
        """The destination that opens this screen as it is now."""
        return replace(
            self.destination, texts=self._answered, view=self.view.name, pins=(), axes="", chosen=""
        )

    def exports(self) -> list[Export]:
        """What can be saved, apart from the view in sight."""
        raise NotImplementedError

    def handle_view_change(self) -> None:
        """Called when another view has opened."""
        if self.result is None:
            self.generate()

    def compose_body(self) -> ComposeResult:
        self._set_view_classes()
        yield from (self._tabs, self._presenter, self._answer)
        with Horizontal(id="body"):
            yield self.side()
            yield Container(self._waiting, *(view.panel for view in self.views), id="views")
        yield from (self._summary, self._status)

    def on_mount(self) -> None:
        if self.destination.present or services(self).presenting:
            self._presenter.switch(True)
        self._open_view(self.view)

    def show_result(self, result: Any) -> None:
        self.result, self._answered = result, self._asked
        for widget in (*(view.panel for view in self.views), *self._captions):
            widget.show(result)
        self.set_problem("")

    def set_problem(self, problem: str) -> None:
        self.problem = problem
        self._waiting.display = False
        self._status.set_class(bool(problem), "-stale")  # on the screen, it would restyle every widget
        for widget in (*(view.panel for view in self.views), *self._captions):
            widget.fade(bool(problem))
        self._status.repaint()
        self.heading.repaint()

    def generate(self, typing: bool = False, afresh: bool = False) -> None:
        self._typing = typing
        if self.error_timer:
            self.error_timer.stop()
            self.error_timer = None
        if not self.destination.dataset:
            services(self).remembered[self.destination.name] = self.form.texts(hidden_too=True)
        self._asked = self.texts_in_force()
        self.jobs.start(self.job(self.form.texts(), afresh), self.handle_result)

    def restart_job(self) -> None:
        self.generate()

    def handle_result(self, result: Any) -> None:
        self.form.mark(None, "")
        self.show_result(result)

    def handle_failure(self, problem: str, field: str | None) -> None:
        def show_error() -> None:
            self.error_timer = None
            if field is None:
                self.form.mark(None, "")
                self.set_problem(problem + " Enter generates again.")
            else:
                self.form.mark(field, problem, getattr(self.jobs.error, "place", None))
                self.set_problem(self.form.reword(field, problem))

        if self._typing and field:
            self.error_timer = self.set_timer(_ERROR_DELAY, show_error)
        else:
            show_error()

    def on_field_changed(self, event: Field.Changed) -> None:
        if not event.submitted:
            self.update_other_fields(event.field)
            self.form.show_fields()
        # Enter after typing must not throw away the long draw that the typing has already begun.
        if event.submitted and self.jobs.running:
            self._typing = False
        else:
            self.generate(typing=not event.submitted, afresh=event.submitted and "file" in self.form.texts())

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        offered = {
            "new_seed": "seed" in self.form and self.form["seed"].applies,
            "more_fields": self.form.advanced,
            "example": self.form.has_examples,
        }
        return bool(offered.get(action, True))

    def action_present(self) -> None:
        self._presenter.toggle()
        self._open_view(self.view)

    def focus_next(self, selector: Any = "*") -> Widget | None:
        if self.focused is not self._presenter:
            return super().focus_next(selector)
        self._presenter.action_pick(1)
        return self._presenter

    def action_more_fields(self) -> None:
        self._make_room_for_form()
        self.form.toggle_advanced()

    async def action_example(self) -> None:
        await wait_for_keys(self.focused or self)
        for field in self.form.next_example():
            self.update_other_fields(field)
        self.form.show_fields()
        self.generate()

    def on_resize(self) -> None:
        self._lay_out()
        if self._form_is_hidden and self.form.has_focus_within:
            self.action_enter_view()

    def action_enter_view(self) -> None:
        if self.view.takes_focus or self._form_is_hidden:
            self.view.panel.can_focus = True
            self.set_focus(self.view.panel)
        elif self._presenter.active:
            self.set_focus(self._presenter)
        else:
            self.focus_side()

    def action_submit(self) -> None:
        self.generate()

    def action_new_seed(self) -> None:
        source: Source = DEFAULT_SOURCE
        with suppress(InputError):
            source = self.source()
        self.form["seed"].write(str(source.read_seed(None)))
        self.generate()

    def commands(self) -> Iterable[SystemCommand]:
        yield from super().commands()
        for view in self.views:
            yield SystemCommand(f"View: {view.title}", view.about, partial(self._open_view, view))
        for field in self.form.fields:
            if field.applies:
                yield SystemCommand(
                    f"Field: {field.parameter.label}", field.parameter.meaning, partial(self._go_to, field)
                )

    def on_tabs_tab_activated(self) -> None:
        view = next(view for view in self.views if view.name == self._tabs.active)
        if view is not self.view:
            self._open_view(view)

    def action_back(self) -> None:
        if self._presenter.active and not self.jobs.visibly_busy:
            self.action_present()
        elif self.result is None:  # there is nothing here to stay for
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
            screen = self.snapshot()
            shown = view_exports(screen, self.view.panel, self.views[0].panel, finished=not self.jobs.running)
            exports = [*self.exports(), *shown, screenshot_export(self.app)]
            await self.app.push_screen(SaveDialog(screen, exports, bool(self.problem)))

    def action_command(self) -> None:
        if self.result is not None:
            self.app.push_screen(CommandDialog(self.snapshot(), self.command(), bool(self.problem)))

    def _open_view(self, view: View) -> None:
        self.view, self._tabs.active = view, view.name
        for each in self.views:
            each.panel.display = each is view
        self._set_view_classes()
        self.form.show_fields(view.name)
        self._lay_out()
        self.handle_view_change()
        for widget in (*self._captions, self._status):
            widget.repaint()
        if self.focused is not self._tabs:
            self.action_enter_view()

    def _set_view_classes(self) -> None:
        self.set_class(self.view.wide, "-needs-width")
        self.set_class(self.view.tall, "-needs-height")

    def _lay_out(self) -> None:
        """On a narrow terminal a short form has the statistics under it, and the chart takes their rows."""
        columns, rows = self.app.size
        rows -= len(self.caption.rows(columns - 2))
        is_short = not self.form.expanded and self.form.rows_needed <= rows - _ROWS_BESIDE_FIELDS
        compact = (
            columns < WIDE and is_short and self.summary_fits_side and not (self.view.tall or self.view.wide)
        )
        self.form.set_class(compact, "-compact")
        self.form.lay_out_strip(columns < WIDE and self.view.tall)
        # On a low terminal a lesson's caption takes the statistics' rows.
        captioned = self.caption.subject and self.summary_fits_side and not self.has_class("-tall")
        self._summary.display = not (compact or captioned or self.view.tall or self._presenter.active)
        self.form.summary.display = compact
        self.heading.repaint()
        self.refresh_bindings()

    def _summary_rows(self, result: Any, width: int) -> Picture:
        return self.view.summary_rows(result, width)

    @property
    def _form_is_hidden(self) -> bool:
        return self.view.wide and self.app.size.width < WIDE and not self._presenter.active

    def _make_room_for_form(self) -> None:
        if self._presenter.active:
            self.action_present()
        if self._form_is_hidden:
            self._open_view(next(view for view in self.views if not view.wide))

    def _go_to(self, field: Field) -> None:
        self._make_room_for_form()
        self.form.go_to(field)

    def _status_rows(self, width: int) -> Picture:
        if self.problem:
            lead = "Out of date. " if self.result is not None else "No result. "
            first = self.problem.split()[0]  # a field's name keeps its case
            is_field = first in self.form.texts(hidden_too=True)
            problem = self.problem if is_field else first[0].upper() + self.problem[1:]
            rows = paragraph(problem, width, Colour.CAUTION, words(f"! {lead}", Colour.CAUTION))
        elif self.result is None:
            return [[], []]
        elif self._presenter.active:
            return verdict_line(self.view, self.result, width)
        else:
            rows = self.view.verdict_rows(self.result, width)
        most = max(3, self.app.size.height // 4)
        if len(rows) > most:
            where = "a taller terminal" if self.problem else self.ALL_WARNINGS_IN
            rows = [*rows[: most - 1], [words(f"  … {where} shows the rest", Colour.FAINT)]]
        # A verdict takes one row or two, and the chart must not jump between them.
        return [*rows, []] if len(rows) == 1 else rows
