"""The screen of any lab, made from its declaration and its charts."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from rvg_tui.app.destination import Destination
from rvg_tui.app.jobs.worker import Job
from rvg_tui.app.opening.arguments import typed_uniforms
from rvg_tui.app.opening.labs import opening_texts, with_kept
from rvg_tui.app.screens.export import Export, document_export, value_exports
from rvg_tui.app.screens.result import ResultScreen
from rvg_tui.app.screens.view import View, no_rows
from rvg_tui.app.widgets.canvas import PictureWidget, Scroller
from rvg_tui.app.widgets.chart_canvas import ChartCanvas, Select
from rvg_tui.app.widgets.field import Field
from rvg_tui.app.widgets.triples import Triples
from rvg_tui.app.widgets.values import ValueRows
from rvg_tui.basics.errors import refusal
from rvg_tui.basics.formats import brief
from rvg_tui.basics.progress import Progress
from rvg_tui.charts.labs.display import LabView, display_of
from rvg_tui.charts.overlays import Overlays
from rvg_tui.charts.view_state import ViewState
from rvg_tui.labs.index import LABS, load_lab
from rvg_tui.labs.lab import Study
from rvg_tui.sources.source import Source


class LabScreen(ResultScreen):
    def __init__(self, destination: Destination) -> None:
        self._lab, self._pictures = load_lab(destination.name), display_of(destination.name)
        self.ABOUT = self._lab.about
        self._sweep_start: Study | None = None
        texts = opening_texts(self._lab, destination.texts)
        view = destination.view or (self._pictures.for_given if texts.get("uniforms") else None)
        super().__init__(
            LABS[destination.name].title,
            replace(destination, texts=texts, view=view),
            [_view(each, self._select) for each in self._pictures.views],
            self._lab.fields,
            self._lab.examples,
        )
        self.summary_fits_side = destination.name != "generator"  # whose summary is a paragraph
        if destination.axes and isinstance(self.view.panel, Triples):
            self.view.panel.turn_to(destination.axes)

    def texts_in_force(self) -> dict[str, str]:
        """A field keeps its effect while another view hides it."""
        typed = self.form.texts(hidden_too=True)
        return {
            spec.parameter.name: text
            for spec in self._lab.fields
            if spec.when(typed) and ((text := typed[spec.parameter.name]).strip() or not spec.blank)
        }

    def snapshot(self) -> Destination:
        screen, panel = super().snapshot(), self.view.panel
        usual = {(spec.parameter.name, spec.default) for spec in self._lab.fields if spec.advanced}
        if (constants := self._lab.follow(screen.texts, "source").items()) <= screen.texts.items():
            usual |= constants  # the source's name gives them all
        texts = dict(
            each for each in screen.texts.items() if each not in usual or each[0] in self._lab.opening
        )
        if not isinstance(with_kept(texts, screen.dataset).get("uniforms", ""), str):
            texts["uniforms"] = typed_uniforms(self.result.stream.source)
        return replace(
            screen, texts=texts, dataset=None, axes=panel.axes if isinstance(panel, Triples) else ""
        )

    def job(self, texts: dict[str, str], afresh: bool) -> Job:
        texts = self.texts_in_force()

        def work(progress: Progress) -> Iterator[Study]:
            if texts.get("uniforms", "").strip() == "-":
                raise refusal("uniforms", "numbers or a file's name", "-")
            study = self._lab.study(with_kept(texts, self.destination.dataset), progress)
            self._pictures.work_out(study)
            yield study

        return work

    def source(self) -> Source:
        return self.result.stream.source if self.result and not self.problem else super().source()

    def update_other_fields(self, field: Field) -> None:
        for name, text in self._lab.follow(self.form.texts(hidden_too=True), field.key).items():
            self.form[name].write(text)

    def handle_result(self, study: Any) -> None:
        for name, value in self._pictures.implied(study).items():
            self.form[name].implied = value
            self.form[name].suggest(brief(value, 6))
        if not (self._sweep_start and self._pictures.first_curve(self._sweep_start, study)):
            self._sweep_start = study
        super().handle_result(study)

    def _select(self, study: Study) -> tuple[Study, ViewState]:
        return study, ViewState(
            overlays=Overlays(previous=self._pictures.first_curve(self._sweep_start, study))
        )

    def headings(self) -> tuple[str, str]:
        if not self.result:
            return super().headings()
        if own := self._pictures.views[self.views.index(self.view)].headings:
            return own(self.result)
        title, aside = self._pictures.headings(self.result)
        source = self.form["source"]
        return title, aside or f"source {source.text}" * (source.applies and not source.display)

    def exports(self) -> list[Export]:
        study = self.result
        values = value_exports(self._lab.values, study.values, study.heading)
        return [*values, document_export("Report", study.to_dict)]


def _view(view: LabView, select: Select) -> View:
    return View(
        view.name,
        view.title,
        view.about,
        _panel(view, select),
        wide=view.turns,
        takes_focus=view.turns or bool(view.listing),
        summary_rows=view.summary or no_rows,
        verdict_rows=view.verdict,
    )


def _panel(view: LabView, select: Select) -> PictureWidget:
    if view.charts:
        return Triples(view.name) if view.turns else ChartCanvas(view.name, select)
    if view.text:
        return Scroller(view.text)
    listing = view.listing
    assert listing
    return Scroller(lambda study, _: ValueRows(listing(study)))
