"""The screen that ranks the fits, and shows each over the data."""

import os
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

from textual.containers import Vertical
from textual.widget import Widget

from rvg_tui.analysis.grouped_sample import marginal_sample_of
from rvg_tui.analysis.marginal_sample import MarginalSample
from rvg_tui.app.destination import Destination
from rvg_tui.app.fit.distribution_dialog import open_check_dialog
from rvg_tui.app.fit.ranking_list import RankingList, row_names, unfitted_families
from rvg_tui.app.jobs.worker import Job
from rvg_tui.app.keys import local_key, priority_key
from rvg_tui.app.screens.export import Export, document_export
from rvg_tui.app.screens.page import TALL
from rvg_tui.app.screens.presenter import Presenter
from rvg_tui.app.screens.result import ResultScreen
from rvg_tui.app.screens.view import View
from rvg_tui.app.services import services, show_notice
from rvg_tui.app.widgets.canvas import Scroller
from rvg_tui.app.widgets.chart_canvas import ChartCanvas
from rvg_tui.basics.ascii_fallback import transliterate
from rvg_tui.basics.errors import quote
from rvg_tui.basics.formats import exact, plural
from rvg_tui.basics.progress import Progress
from rvg_tui.charts import fits, tables
from rvg_tui.charts.picture import Colour, Picture, paragraph, words
from rvg_tui.charts.remarks import remark_rows, warning_rows
from rvg_tui.charts.view_state import ViewState
from rvg_tui.experiment.fields import SEED, FieldSpec
from rvg_tui.experiment.hypothesis_test import CUTS, INTERVALS, STEP
from rvg_tui.fitting import advice
from rvg_tui.fitting.ranking import Ranking, rank
from rvg_tui.fitting.request import ALL, FAMILY, FIT_ALPHA, KIND, request_in
from rvg_tui.laws.discrete import Finite
from rvg_tui.laws.piecewise_uniform import Piecewise

_MOST_REMARKS = 2
_FIELDS = (
    FieldSpec(FAMILY, "all of them", examples=("normal", "binomial trials=10"), long=True, advanced=True),
    FieldSpec(STEP, "as found", advanced=True),
    FieldSpec(CUTS, "automatic", advanced=True),
    FieldSpec(INTERVALS, "automatic", advanced=True),
    FieldSpec(FIT_ALPHA, advanced=True),
    FieldSpec(replace(SEED, meaning="the bootstrap's seed"), advanced=True),
)


@dataclass(frozen=True, eq=False)
class SelectedFit:
    """The row of the list that is chosen, with its distribution beside the data."""

    ranking: Ranking
    index: int
    margin: MarginalSample

    @property
    def command(self) -> str:
        return self.ranking.command


class _FitPresenter(Presenter):
    """The arrows go through the hidden list of fits, and the line names the one in view."""

    async def action_sweep(self, direction: int) -> None:
        await self.screen.query_one(RankingList).run_action("cursor_up" if direction > 0 else "cursor_down")

    def _line(self, width: int) -> Picture:
        ranking, index = self.subject.ranking, self.subject.index
        title = ranking.fits[index].title if index < len(ranking.fits) else ranking.dataset.label
        return [[words(title.center(width), Colour.STRONG)]]


class RankingScreen(ResultScreen):
    ABOUT = """
    Every family that can apply to your data is fitted by maximum likelihood and ranked by AIC, which rewards
    a close fit and charges for each parameter. ΔAIC is the distance from the least: within 4 is a tie, of
    which the most familiar family is suggested, and over 10 is far worse. An end taken from the data must
    gain 4. D is the widest gap between the two CDFs. Each estimate has its standard error and interval.

    AIC only compares. The verdict says whether a fit is good at all, and it allows for the rounding, the
    censoring, and the parameters having been estimated from these same data.

    Whole numbers are tried as counts and as measurements; k shows the other reading. Ctrl+E has fields for
    one family with parameters held fixed, your own chi-square cells, and the step of the rounding. When
    nothing fits, e opens the distribution that follows the data themselves.
    """
    BINDINGS = [
        priority_key("enter", "generate", "Generate from the chosen fit", "Generate", label="Enter"),
        local_key("k", "switch_kind", "Take the data as counts, or as measurements", "Kind"),
        local_key("a", "switch_all", "Try the rarer families too, or leave them out", "All"),
        local_key("e", "own_model", "Generate from the data's own distribution"),
        local_key("c", "check", "Check the data against a distribution of your own"),
    ]
    ALL_WARNINGS_IN = "the Table view"
    summary_fits_side = False
    result: SelectedFit | None

    def __init__(self, destination: Destination) -> None:
        assert destination.dataset
        view = partial(View, summary_rows=self._estimates, verdict_rows=_verdict)
        bars, cdf, qq = (ChartCanvas(name, _chosen_fit) for name in ("histogram", "cdf", "qq"))
        views = [
            view("histogram", "Histogram", "The chosen fit over the data", bars),
            view("cdf", "CDF", "Its CDF over the data's, or the Kaplan–Meier curve", cdf),
            view("qq", "Q-Q", "Its quantiles against the data's", qq),
            view("table", "Table", "Every fit, note and warning", Scroller(_table), wide=True, tall=True),
            view("tests", "Tests", "Its estimates, tests and chi-square cells", Scroller(_tests)),
        ]
        observations = destination.dataset.observations
        censored = observations.open_ended.any() and observations.exact.any()
        opening = replace(destination, view=destination.view or ("cdf" if censored else None))
        super().__init__("Fit your data", opening, views, _FIELDS)
        self._dataset = destination.dataset
        # The settings that have a key and no field.
        self._key_settings = {
            each.name: destination.texts[each.name] for each in (KIND, ALL) if each.name in destination.texts
        }
        self._list = RankingList(destination.chosen)

    def side(self) -> Widget:
        self.form.set_styles("width: 100%; height: 1; max-height: 75%; padding: 0;")
        return Vertical(self._list.heads, self._list, self.form, id="side")

    def presenter(self) -> Presenter:
        return _FitPresenter(self.form)

    def focus_side(self) -> None:
        self.set_focus(self._list)

    def on_descendant_focus(self) -> None:
        """The form takes from the list only the rows that its fields need, and two for a hint or an error."""
        rows = sum(1 + field.spec.long for field in self.form.fields if field.display)
        self.form.styles.height = 1 + rows + 2 * self.form.has_focus_within

    def texts_in_force(self) -> dict[str, str]:
        """A family of the user's choice settles the kind."""
        texts = super().texts_in_force()
        return texts if FAMILY.name in texts else self._key_settings | texts

    def snapshot(self) -> Destination:
        assert self.result
        index = self.result.index
        return replace(super().snapshot(), chosen=row_names(self.result.ranking)[index] if index else "")

    def job(self, texts: dict[str, str], afresh: bool) -> Job:
        given = self.texts_in_force()

        def job(progress: Progress) -> Iterator[Ranking]:
            ranking = rank(self._dataset, request_in(given), progress)
            yield replace(ranking, verdicts=[])
            for _ in ranking.judging(progress):
                yield replace(ranking, verdicts=list(ranking.verdicts))

        return job

    def handle_result(self, ranking: Ranking) -> None:
        self.form.mark(None, "")
        if self.result is None and self.destination.chosen not in ("", *row_names(ranking)):
            show_notice(self, f"No fit is named {quote(self.destination.chosen)}, so the first is shown.")
        index = self._list.show(ranking)
        self.on_descendant_focus()
        self._select(ranking, index)

    def handle_failure(self, problem: str, field: str | None) -> None:
        if field == KIND.name and self.result:
            del self._key_settings[KIND.name]
            self.notify(transliterate(problem), markup=False, severity="warning")
            self.generate()
        elif field is None and self.result and not self.result.ranking.judged:
            show_notice(self, f"Some verdicts are missing. {problem}")
        elif field and field not in self.form and FAMILY.name in self.form.texts():
            super().handle_failure(problem, FAMILY.name)  # one of the parameters typed there
        else:
            super().handle_failure(problem, field)

    def on_option_list_option_highlighted(self) -> None:
        if self.result and (index := self._list.chosen) != self.result.index:
            self._select(self.result.ranking, index)

    def headings(self) -> tuple[str, str]:
        if self.result is None:
            return super().headings()
        kind = "counts" if self.result.ranking.reading.sample.discrete else "continuous"
        return f"{self._dataset.size:,} values, taken as {kind}: {self._dataset.label}", ""

    def _estimates(self, selected: SelectedFit, width: int) -> Picture:
        ranking, summary = selected.ranking, tables.summary_table(selected.margin, width)
        if selected.index >= len(ranking.fits) or not (fit := ranking.fits[selected.index]).free:
            return summary
        return [*summary, []] * (self.app.size.height >= TALL) + fits.estimates_strip(ranking, fit, width)

    def exports(self) -> list[Export]:
        assert self.result
        ranking = self.result.ranking
        return [document_export("Fits", ranking.to_dict, self._dataset)] if ranking.judged else []

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action in ("generate", "new_seed"):
            return self.form.has_focus_within == (action == "new_seed")
        if action in ("switch_kind", "switch_all"):
            return FAMILY.name not in self.form.texts()
        return super().check_action(action, parameters)

    def action_more_fields(self) -> None:
        super().action_more_fields()
        if not any(field.display for field in self.form.fields):
            self.focus_side()

    def action_switch_kind(self) -> None:
        if self.result:
            self._key_settings[KIND.name] = KIND.next_value(self.result.ranking.reading.kind, 1)
            self.generate()

    def action_switch_all(self) -> None:
        self._key_settings[ALL.name] = ALL.next_value(self._key_settings.get(ALL.name, ALL.default), 1)
        self.generate()

    def action_check(self) -> None:
        open_check_dialog(self, self._dataset)

    def action_generate(self) -> None:
        if self.result is None:
            return
        ranked, index = self.result.ranking.fits, self.result.index
        if index < len(ranked):
            model = ranked[index].family.model(ranked[index].shown)
            services(self).open(Destination(model.name, model.texts))
        elif index == len(ranked):
            self.action_own_model()

    def action_own_model(self) -> None:
        if self.result is None:
            return
        dataset, reading = self._dataset, self.result.ranking.reading
        if (own := advice.own_model(dataset, reading, self.result.ranking.other)) is None:
            self.notify("Censored values cannot be drawn from as they stand.", severity="warning")
            return
        name, texts = own
        if not texts or not os.path.isfile(os.path.expanduser(dataset.file)):
            values = dataset.values if dataset.plain else reading.sample.stand_ins
            listed = {"data": ",".join(map(exact, values.tolist()))} if name == "empirical" else None
            texts = listed or advice.as_weights(reading)
        services(self).open(Destination(name, texts))

    def _select(self, ranking: Ranking, index: int) -> None:
        before, sample = self.result, ranking.reading.sample
        if before and before.index == index and before.ranking.reading is ranking.reading:
            margin = before.margin
        elif index < len(ranking.fits):
            fit = ranking.fits[index]
            margin = marginal_sample_of(fit.data_beside(self._dataset.content), fit.law)
        elif sample.discrete and sample.rows.exact.all():
            margin = marginal_sample_of(
                self._dataset.content, Finite(sample.rows.low.astype(int), sample.rows.counts)
            )
        else:
            margin = marginal_sample_of(self._dataset.content, Piecewise(sample.stand_ins))
        self.show_result(SelectedFit(ranking, index, margin))


def _chosen_fit(selected: SelectedFit) -> tuple[Ranking, ViewState]:
    return selected.ranking, ViewState(fit=selected.index, margin=selected.margin)


def _verdict(selected: SelectedFit, width: int) -> Picture:
    ranking, index = selected.ranking, selected.index
    if index < len(ranking.verdicts):
        rows = tables.verdict_rows(ranking.verdicts[index], width)
    elif index < len(ranking.fits):
        rows = paragraph(f"{ranking.fits[index].title}: no verdict yet.", width, Colour.FAINT)
    else:
        rows = _no_fit(selected, width)
    # Advice that concerns every fit comes first, since the rows at the foot are few.
    first = [each for each in ranking.advice if each.startswith(advice.NOTHING_FITS)]
    warnings = [*ranking.dataset.warnings, *ranking.advice, *ranking.about_data]
    shown = [each for each in warnings if each not in first][: _MOST_REMARKS - len(first)]
    own = fits.why_no_interval(ranking, ranking.fits[index]) if index < len(ranking.fits) else []
    notes = [] if warnings else ranking.notes[:1]
    below = remark_rows(shown, own[:1] or notes, width)
    if hidden := len(warnings + ranking.notes) - len(first + shown) - (0 if own else len(notes)):
        below += paragraph(f"· {plural(hidden, 'more remark')} in the Table view.", width, Colour.FAINT)
    return warning_rows(first, width) + rows + below


def _table(selected: SelectedFit, width: int) -> Picture:
    return fits.fit_page(selected.ranking, width, alone=False)


def _tests(selected: SelectedFit, width: int) -> Picture:
    if selected.index < len(selected.ranking.fits):
        return fits.fit_report(selected.ranking, selected.index, width)
    return _no_fit(selected, width)


def _no_fit(selected: SelectedFit, width: int) -> Picture:
    if (place := selected.index - len(selected.ranking.fits)) == 0:
        return paragraph("This distribution follows your data, so there is nothing to test.", width)
    family, reason = unfitted_families(selected.ranking)[place - 1]
    return paragraph(f"{family.title} is not fitted: {reason}.", width)
