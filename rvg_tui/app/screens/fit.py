"""The ranking of fits, each shown over the data."""

import os
from collections.abc import Iterator
from dataclasses import dataclass, replace

from textual.binding import Binding
from textual.containers import Vertical
from textual.content import Content
from textual.widget import Widget
from textual.widgets import OptionList, Static

from rvg_tui.analysis.margin import Margin
from rvg_tui.app.destination import Destination
from rvg_tui.app.screens.bench import Bench, View
from rvg_tui.app.screens.dialogs import Export, document_export
from rvg_tui.app.widgets.canvas import Canvas, Scroller
from rvg_tui.basics.alphabet import spelled
from rvg_tui.basics.errors import printable
from rvg_tui.basics.formats import brief, exact
from rvg_tui.basics.progress import Progress
from rvg_tui.charts import curves, tables
from rvg_tui.charts.histogram import histogram
from rvg_tui.charts.pages import fit_page
from rvg_tui.charts.picture import Ink, Picture, paragraph
from rvg_tui.distributions.catalogue import find
from rvg_tui.experiment.ranking import BOOTSTRAP_SEED, KIND, Ranking, rank
from rvg_tui.experiment.request import ALPHA
from rvg_tui.laws.piecewise import Piecewise

_COLOURS = {"consistent": "$success", "rejected": "$error", "inconclusive": "$warning"}


@dataclass(frozen=True, eq=False)
class Choice:
    """The list's rows are the fits, then the empirical distribution, then the families that could not fit."""

    ranking: Ranking
    index: int
    margin: Margin

    @property
    def command(self) -> str:
        return self.ranking.command


class FitScreen(Bench):
    ABOUT = """
    Every family that can apply to your data is fitted by maximum likelihood and ranked by AIC, which rewards
    a close fit and charges for each parameter. ΔAIC is the distance from the best: under 2 is as good, and
    over 10 is far worse.

    AIC only compares. The verdict says whether a fit is good at all, and it allows for the parameters having
    been estimated from these same data.

    Whole numbers are taken as counts. If yours are rounded measurements, press k. When nothing fits, use the
    empirical distribution, which follows the data themselves.
    """
    BINDINGS = [
        Binding(
            "enter",
            "generate",
            "Generate",
            priority=True,
            key_display="Enter",
            tooltip="Open the workbench on the chosen fit",
        ),
        Binding("k", "switch_kind", "Kind", tooltip="Take the data as counts, or as continuous"),
        Binding("e", "empirical", show=False, tooltip="Open the workbench on the empirical distribution"),
    ]
    ALL_WARNINGS_IN = "the Table view"
    result: Choice | None

    def __init__(self, destination: Destination) -> None:
        assert destination.dataset
        views = [
            View(
                "Histogram",
                Canvas(lambda choice, width, height: histogram(choice.margin, width, height, name="data")),
            ),
            View("CDF", Canvas(lambda choice, *room: curves.cdf_chart(choice.margin, None, *room))),
            View("Q-Q", Canvas(lambda choice, *room: curves.qq_chart(choice.margin, *room))),
            View(
                "Table", Scroller(lambda choice, width: fit_page(choice.ranking, width)), wide=True, tall=True
            ),
        ]
        super().__init__("Fit your data", destination, views)
        self._dataset, self._kind = destination.dataset, destination.texts.get("kind")
        self._list = OptionList(compact=True)

    def side(self) -> Widget:
        return Vertical(
            Static(spelled(f"  {'best first':18}{'ΔAIC':>8}"), classes="faint"), self._list, id="side"
        )

    def focus_side(self) -> None:
        self.set_focus(self._list)

    def on_mount(self) -> None:
        self.work_again()

    def work_again(self) -> None:
        kind, texts = self._kind, self.destination.texts

        def job(progress: Progress) -> Iterator[Ranking]:
            ranking = rank(
                self._dataset,
                kind,
                texts.get("alpha", ALPHA.default),
                texts.get("seed", BOOTSTRAP_SEED),
                progress,
            )
            yield replace(ranking, verdicts=[])
            for _ in ranking.judging(progress):
                yield replace(ranking, verdicts=list(ranking.verdicts))

        self.start(job)

    def produced(self, ranking: Ranking) -> None:
        same_fits = self.result is not None and self.result.ranking.kind == ranking.kind
        index = self._list.highlighted or 0 if same_fits else 0
        self._list.set_options(_rows(ranking))
        self._list.highlighted = index
        self._choose(ranking, index, self.result if same_fits else None)

    def failed(self, problem: str, field: str | None) -> None:
        if field == "kind" and self.result:
            self._kind = self.result.ranking.kind
            self.notify(spelled(problem), markup=False, severity="warning")
            self.work_again()
        elif field is None and self.result:
            self.notify(spelled(printable(f"Some verdicts are missing. {problem}")), markup=False)
        else:
            super().failed(problem, field)

    def on_option_list_option_highlighted(self) -> None:
        if self.result and (index := self._list.highlighted or 0) != self.result.index:
            self._choose(self.result.ranking, index, self.result)

    def headings(self) -> tuple[str, str]:
        if self.result is None:
            return super().headings()
        ranking = self.result.ranking
        kind = "counts" if ranking.kind == "discrete" else "continuous"
        return f"{len(ranking.ordered):,} values, taken as {kind}: {self._dataset.label}", ""

    def summary_rows(self, choice: Choice, width: int) -> Picture:
        return tables.summary_table(choice.margin, width)

    def verdict_rows(self, choice: Choice, width: int) -> Picture:
        ranking, index = choice.ranking, choice.index
        if index < len(ranking.verdicts):
            rows = tables.verdict_rows(ranking.verdicts[index], width)
        elif index < len(ranking.fits):
            rows = paragraph(f"{ranking.fits[index].model.title}: no verdict yet.", width, Ink.FAINT)
        elif index == len(ranking.fits):
            rows = paragraph(
                "The empirical distribution follows your data, so there is nothing to test.", width
            )
        else:
            name, reason = list(_unfitted(ranking).items())[index - len(ranking.fits) - 1]
            rows = paragraph(f"{find(name).title} is not fitted: {reason}.", width)
        advice = ["Nothing fits. Press e for the empirical distribution."] * ranking.nothing_fits
        if ranking.assumed and ranking.kind == "discrete":
            advice.append("Whole numbers are taken as counts. For measurements, press k.")
        warnings = tables.warning_rows([*advice, *ranking.notes], width)
        return warnings[:1] + rows + warnings[1:] if ranking.nothing_fits else rows + warnings

    def exports(self) -> list[Export]:
        assert self.result
        ranking = self.result.ranking
        return [document_export("Fits", ranking.to_dict, self._dataset)] * (
            len(ranking.verdicts) == len(ranking.fits)
        )

    def action_switch_kind(self) -> None:
        if self.result:
            self._kind = KIND.nudged(self.result.ranking.kind, 1)
            self.work_again()

    def action_generate(self) -> None:
        if self.result is None:
            return
        fits, index = self.result.ranking.fits, self.result.index
        if index < len(fits):
            model = fits[index].model
            self.app.open(Destination(model.name, model.texts))
        elif index == len(fits):
            self.action_empirical()

    def action_empirical(self) -> None:
        dataset = self._dataset
        if dataset.file == "-" or not os.path.isfile(os.path.expanduser(dataset.file)):
            texts = {"data": ",".join(map(exact, dataset.values.tolist()))}
        else:
            texts = {"file": dataset.file, **dataset.options}
        self.app.open(Destination("empirical", texts))

    def _choose(self, ranking: Ranking, index: int, previous: Choice | None) -> None:
        if previous and previous.index == index:
            margin = previous.margin
        elif index < len(ranking.fits):
            margin = Margin(ranking.ordered, ranking.fits[index].model.law)
        else:
            margin = Margin(ranking.ordered, Piecewise(ranking.ordered))
        self.present(Choice(ranking, index, margin))


def _unfitted(ranking: Ranking) -> dict[str, str]:
    return {name: reason for name, reason in ranking.unfitted.items() if name != "empirical"}


def _rows(ranking: Ranking) -> list[Content]:
    rows = []
    for index, fit in enumerate(ranking.fits):
        sign = ("·", "$faint")
        if index < len(ranking.verdicts):
            outcome = ranking.verdicts[index].outcome
            sign = tables.SIGNS[outcome][0], _COLOURS[outcome]
        behind = fit.aic - ranking.fits[0].aic
        distance = f"{behind:.1f}" if behind < 1e5 else brief(behind, 2)
        rows.append(Content.assemble(sign, f" {fit.model.distribution.title:18}{distance:>8}"))
    rows.append(Content("  Empirical (the data)"))
    return rows + [
        Content.styled(f"  {find(name).title:18}{'no fit':>8}", "$faint") for name in _unfitted(ranking)
    ]
