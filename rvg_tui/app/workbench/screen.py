"""The workbench: one distribution's form, and the views of its sample."""

from dataclasses import replace
from functools import partial

from rvg_tui.app.destination import Destination
from rvg_tui.app.jobs.worker import Job
from rvg_tui.app.keys import priority_key, wait_for_keys
from rvg_tui.app.screens.export import Export, document_export, value_exports
from rvg_tui.app.screens.result import ResultScreen
from rvg_tui.app.services import services, show_notice
from rvg_tui.app.widgets.field import Field
from rvg_tui.app.workbench.fields import workbench_fields
from rvg_tui.app.workbench.results import Results, compute_results
from rvg_tui.app.workbench.sweep import Sweep
from rvg_tui.app.workbench.tabs import views_for
from rvg_tui.app.workbench.view import WorkbenchView
from rvg_tui.basics.shells import join_command
from rvg_tui.charts import tables
from rvg_tui.charts.distribution_help import help_page
from rvg_tui.charts.picture import Picture, shorten
from rvg_tui.distributions.catalogue import find, model_of
from rvg_tui.distributions.parameter_binding import declared_names
from rvg_tui.experiment.request import SIZE, Request


class Workbench(ResultScreen):
    """With a dataset, it tests that against the distribution instead of drawing a sample."""

    ALL_WARNINGS_IN = "the Tests view"
    BINDINGS = [
        priority_key("ctrl+g", "pin", "Pin the present curve, to compare others with", footer="Pin"),
        priority_key("ctrl+k", "clear_pins", "Clear the pinned curves"),
        priority_key("ctrl+f", "refit", "Refit the axes to the present distribution"),
    ]
    result: Results | None
    view: WorkbenchView

    def __init__(self, destination: Destination) -> None:
        self.distribution = distribution = find(destination.name)
        self.sweep, drawn = Sweep(), not destination.dataset
        views = views_for(self.sweep, distribution, drawn)
        specs = workbench_fields(distribution, views, drawn)
        if distribution.examples and not declared_names(distribution).keys() & destination.texts.keys():
            destination = replace(destination, texts={**distribution.examples[0], **destination.texts})
        super().__init__(distribution.title, destination, views, specs, distribution.examples)
        self._pin_next = False
        if destination.axes:
            self.sweep.hold(self.view.name, destination.axes)

    def on_mount(self) -> None:
        self.sweep.pins = services(self).pins
        if self.destination.pins:
            self.sweep.pins[:] = self.destination.pins

    def job(self, texts: dict[str, str], afresh: bool) -> Job:
        previous = None if afresh else self.result
        return partial(
            compute_results, self.distribution, self.destination.dataset, texts, self.view.work, previous
        )

    def handle_view_change(self) -> None:
        self._write_starting_texts()
        self.generate()

    def handle_result(self, results: Results) -> None:
        first, model = self.result is None, results.report.model
        # With a random parameter the model is a formula, which has no values for these fields.
        values = model.values if model.name == self.distribution.name else {}
        for main in self.distribution.parameters:
            field = self.form[main.name]
            field.values, field.implied = values, values.get(main.name)
            if callable(main.default):
                field.suggest(main.placeholder(field.implied) if values else "")
        self.form["bins"].implied = len(results.margin.layout.edges()) - 1
        if isinstance(results.report.origin, Request):
            self.form["method"].suggest(results.request.method.name)
        self.view.suggest(results, self.form)
        self.sweep.follow(results)
        super().handle_result(results)
        if self._pin_next:
            self._pin()
        if first and self._write_starting_texts():
            self.generate()

    def handle_failure(self, problem: str, field: str | None) -> None:
        self._pin_next = False
        for each in self.form.fields:
            each.values = None
        super().handle_failure(problem, field)

    def headings(self) -> tuple[str, str]:
        if self.result is None:
            return super().headings()
        report = self.result.report
        count, width = f", n = {report.size:,}", self.heading.size.width
        if self.destination.dataset:
            return shorten(report.model.title, width - len(count) - 1) + count, self.destination.dataset.label
        method, source = self.result.request.method.name, self.result.request.source
        source_name = source.name if source.given is None else "your uniforms"
        named, cost = f"method {method}, source {source_name}", tables.cost_text(report)
        # The cost belongs with the Method field. Of these, the first that fits is shown.
        if cost and self.form["method"].display:
            asides = [f"{named}; {cost}", cost]
        else:
            asides = [named, shorten(f"{method}, {source_name}", width // 2)]
        room = width - len(count) - 2
        aside = next((text for text in asides if len(report.model.title + text) <= room), asides[-1])
        return shorten(report.model.title, room - len(aside)) + count, aside

    def about(self, width: int) -> Picture:
        if self.result is None:
            return help_page(model_of(self.distribution.name, {}), SIZE.default, width)
        return help_page(self.result.model, self.result.report.size, width)

    def relatives(self) -> dict[str, str]:
        return dict(self.distribution.relatives)

    def command(self) -> str:
        assert self.result
        command = self.view.command(self.result)
        pins = [word for pin in self.sweep.pins if self.view.sweeps for word in ("--pin", pin.expression)]
        return f"{command} {join_command(pins)}" if pins else command

    def snapshot(self) -> Destination:
        pins = () if self.distribution.kind == "multivariate" else tuple(self.sweep.pins)
        screen, written = super().snapshot(), self.result.model.texts if self.result else {}
        # A matrix or a list may take several lines in its field, and must take one in a command.
        lines = {
            key: written.get(key, " ".join(text.split()))
            for key, text in screen.texts.items()
            if "\n" in text
        }
        return replace(screen, texts=screen.texts | lines, pins=pins, axes=self.sweep.axes(self.view.name))

    def exports(self) -> list[Export]:
        assert self.result
        report = self.result.report
        exports = [document_export("Report", report.to_dict, self.destination.dataset)]
        if isinstance(request := report.origin, Request):
            exports[:0] = value_exports("Variates", report.values, request.heading, report.model.names)
        return exports + self.view.exports(self.result)

    def on_field_changed(self, event: Field.Changed) -> None:
        if event.submitted:
            self.sweep.end_typing()
        else:
            self.sweep.record_change(None if event.nudged else event.field)

    def on_descendant_focus(self) -> None:
        self.sweep.end_typing()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action in ("pin", "clear_pins", "refit"):
            return self.view.sweeps
        return super().check_action(action, parameters)

    async def action_example(self) -> None:
        self.sweep.reset()
        await super().action_example()
        self.refresh_bindings()

    async def action_pin(self) -> None:
        await wait_for_keys(self.focused or self)
        await wait_for_keys(self)
        self.sweep.end_typing()
        if self.form.has_focus_within:
            self.form.last_focused.editor.select_all()  # ready for the next value
        if self.jobs.running:  # the curve of what was just typed is on its way
            self._pin_next = True
        else:
            self._pin()

    def _pin(self) -> None:
        self._pin_next = False
        if self.result is None:
            return
        if remark := self.sweep.pin(self.result.report.model):
            show_notice(self, remark)
        self._repaint_views()

    def action_clear_pins(self) -> None:
        self.sweep.pins.clear()
        self.action_refit()

    def action_refit(self) -> None:
        self.sweep.refit()
        self._repaint_views()

    def _repaint_views(self) -> None:
        for view in self.views:
            view.panel.repaint()

    def _write_starting_texts(self) -> bool:
        """A view whose fields are all empty starts on an example, so that there is something to see."""
        texts = self.view.starting_texts(self.result) if self.result else {}
        if any(self.form[name].text for name in texts):
            return False
        for name, text in texts.items():
            self.form[name].write(text)
        return bool(texts)
