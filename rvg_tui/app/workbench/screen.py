"""The workbench: one distribution's form, and the views of its sample."""

from functools import partial

from rvg_tui.analysis.goodness.verdict import word_comparison
from rvg_tui.app import forms
from rvg_tui.app.destination import Destination
from rvg_tui.app.screens.dialogs import Export, document_export, value_exports
from rvg_tui.app.screens.form_bench import FormBench
from rvg_tui.app.workbench import views
from rvg_tui.app.workbench.work import Results, results_for, usual_times
from rvg_tui.app.worker import Job
from rvg_tui.basics.formats import brief, digits_to_resolve
from rvg_tui.charts import tables, vectors
from rvg_tui.charts.guide import guide
from rvg_tui.charts.picture import Picture, paragraph
from rvg_tui.distributions.catalogue import find
from rvg_tui.distributions.declared import read_model
from rvg_tui.experiment.request import SIZE, Request
from rvg_tui.experiment.saved import save_report


class Workbench(FormBench):
    """With a dataset, it holds that against the law instead of drawing a sample."""

    ALL_WARNINGS_IN = "the Tests view"
    result: Results | None

    def __init__(self, destination: Destination) -> None:
        self.distribution = distribution = find(destination.name)
        specs = (forms.for_checking if destination.dataset else forms.for_workbench)(distribution)
        tabs = views.for_workbench(distribution.kind == "multivariate", drawn=not destination.dataset)
        super().__init__(distribution.title, destination, specs, tabs)

    def job(self, texts: dict[str, str], afresh: bool) -> Job:
        previous = None if afresh else self.result
        return partial(
            results_for, self.distribution, self.destination.dataset, texts, self.view.title, previous
        )

    def view_changed(self) -> None:
        self.form.show_fields(self.view.title)
        if self.view.title == "Probability":
            self._suggest_region()
        self.generate()

    def produced(self, results: Results) -> None:
        report = results.report
        for main in self.distribution.parameters:
            field = self.form[main.name]
            field.values, field.implied = report.model.values, report.model.values[main.name]
            if callable(main.default):
                field.suggest(brief(field.implied, 8))
        self.form["bins"].implied = len(results.margin.layout.edges()) - 1
        self.form["above"].implied = self.form["up_to"].implied = results.margin.summary["median"].theory
        if isinstance(report.origin, Request):
            self.form["method"].suggest(report.origin.method.name)
            self.form["times"].implied = usual_times(report.origin)
            self.form["times"].suggest(str(usual_times(report.origin)))
        first = self.result is None
        super().produced(results)
        if first and self.view.title == "Probability":
            self.view_changed()

    def failed(self, problem: str, field: str | None) -> None:
        for each in self.form.fields:
            each.values = None
        super().failed(problem, field)

    def headings(self) -> tuple[str, str]:
        if self.result is None:
            return super().headings()
        report = self.result.report
        aside = self.destination.dataset.label if self.destination.dataset else tables.cost_text(report)
        count, title = f", n = {len(report.values):,}", report.model.title
        room = self.heading.size.width - len(count) - 1
        return (title if len(title) <= room else f"{title[: room - 4]}...)") + count, aside

    def summary_rows(self, results: Results, width: int) -> Picture:
        if len(results.report.margins) > 1:
            return vectors.pair_table(results.vectors, results.pair, width)
        return tables.summary_table(results.margin, width)

    def verdict_rows(self, results: Results, width: int) -> Picture:
        report = results.report
        if self.view.title == "Repeat":
            return paragraph(results.repeats.message, width) if results.repeats else []
        if self.view.title == "Compare" and report.comparison:
            return tables.verdict_rows(word_comparison(report.comparison.test, report.question.alpha), width)
        return tables.verdict_rows(report.verdict, width) + tables.warning_rows(report.warnings, width)

    def about(self, width: int) -> Picture:
        report = self.result and self.result.report
        model = self.result.model if self.result else read_model(self.distribution, {})
        return guide(model, len(report.values) if report else SIZE.default, width)

    def command(self) -> str:
        assert self.result
        if self.view.title == "Repeat" and self.result.repeats:
            return self.result.repeats.command
        return self.result.report.command

    def exports(self) -> list[Export]:
        assert self.result
        report, repeats = self.result.report, self.result.repeats
        exports = [
            Export("Report", ending, lambda path, _: save_report(path, report)) for ending in ("json", "md")
        ]
        if isinstance(request := report.origin, Request):
            exports[:0] = value_exports("Variates", report.values, request.heading)
        if self.view.title == "Repeat" and repeats and len(repeats.p_values) == repeats.times:
            exports.append(document_export("Repeats", repeats.to_dict))
        return exports

    def _suggest_region(self) -> None:
        """An empty calculator starts on the middle of the law, so that there is something to see."""
        if self.result is None or self.form["above"].text or self.form["up_to"].text:
            return
        low, high = (self.result.margin.summary[name].theory for name in ("q1", "q3"))
        for name, value in (("above", low - (low == high)), ("up_to", high)):
            self.form[name].write(brief(value, digits_to_resolve(value, (high - low) / 10 or 1, 1)))
