"""The three classroom labs."""

from collections.abc import Iterator
from contextlib import suppress

from rvg_tui.app.destination import Destination
from rvg_tui.app.forms import FOR_LAB
from rvg_tui.app.screens.bench import View
from rvg_tui.app.screens.dialogs import Export, document_export, value_exports
from rvg_tui.app.screens.form_bench import FormBench
from rvg_tui.app.widgets.canvas import Canvas, Scroller
from rvg_tui.app.widgets.field import Field
from rvg_tui.app.widgets.triples import Triples
from rvg_tui.app.widgets.values import ValueRows
from rvg_tui.app.worker import Job
from rvg_tui.basics.errors import InputError
from rvg_tui.basics.formats import brief
from rvg_tui.basics.progress import Progress
from rvg_tui.charts import labs, tables
from rvg_tui.charts.curves import qq_chart
from rvg_tui.charts.histogram import histogram
from rvg_tui.charts.picture import Picture, paragraph
from rvg_tui.experiment.request import uniforms_heading
from rvg_tui.labs.arrivals import Arrivals, simulate_arrivals
from rvg_tui.labs.generator import SourceStudy, study_source
from rvg_tui.labs.means import MeansStudy, study_means
from rvg_tui.sources.catalogue import read_constants, read_source
from rvg_tui.sources.congruential import Congruential
from rvg_tui.sources.source import Source

_CONSTANTS = ("a", "c", "m")


class GeneratorLab(FormBench):
    ABOUT = """
    A congruential generator steps by x ← (a·x + c) mod m and gives U = x/m. Step through the sources with
    the arrows, or type your own a, c and m.

    The period is how many steps pass before the states repeat. It is worked out by number theory, so m may
    be as large as 2^64.

    Pairs plots each uniform against the next, and Triples does so in three dimensions. A good source fills
    both evenly. RANDU passes in two dimensions and fails in three: all its triples lie on 15 planes.

    The verdict combines five tests, corrected for their number, so a sound source is still rejected in a
    share α of runs.
    """

    def __init__(self, destination: Destination) -> None:
        views = [
            View("Pairs", Canvas(lambda study, *room: labs.pairs_chart(study.uniforms, *room))),
            View("Triples", Triples(), wide=True, takes_focus=True),
            View("States", Canvas(labs.states_chart)),
            View("Tests", Scroller(self._tests)),
        ]
        texts = destination.texts
        if any(texts.get(name) for name in _CONSTANTS) and "source" not in texts:
            texts = texts | {"source": "lcg"}
        elif not any(texts.get(name) for name in _CONSTANTS):
            texts = texts | _constants_of(texts.get("source", ""))
        super().__init__(
            "Generator lab",
            Destination(destination.name, texts, destination.view),
            FOR_LAB["generator"],
            views,
        )

    def source(self) -> Source:
        return _source_of(self.form.texts())

    def edited(self, field: Field) -> None:
        if field.key in _CONSTANTS:
            self.form["source"].write("lcg")
        elif field.key == "source":
            for name, text in _constants_of(field.text).items():
                self.form[name].write(text)

    def job(self, texts: dict[str, str], afresh: bool) -> Job:
        return lambda progress: [
            study_source(_source_of(texts), texts["seed"], texts["size"], texts["alpha"], progress)
        ]

    def headings(self) -> tuple[str, str]:
        return (
            (f"Generator lab: {self.result.source.name}", self.result.source.summary)
            if self.result
            else super().headings()
        )

    def summary_rows(self, study: SourceStudy, width: int) -> Picture:
        return labs.period_rows(study, width)

    def verdict_rows(self, study: SourceStudy, width: int) -> Picture:
        return tables.verdict_rows(study.verdict, width) + tables.warning_rows(study.warnings, width)

    def exports(self) -> list[Export]:
        study = self.result
        heading = uniforms_heading(study.source, study.seed, len(study.uniforms))
        return [
            *value_exports("Uniforms", study.uniforms, lambda: heading),
            document_export("Report", study.to_dict),
        ]

    @staticmethod
    def _tests(study: SourceStudy, width: int) -> Picture:
        return [[], *tables.tests_table(study.findings.tests, None, study.verdict.alpha, width)]


def _source_of(texts: dict[str, str]) -> Source:
    if texts["source"].strip().lower() == "lcg":
        return read_constants(texts.get("a", ""), texts.get("c", 0), texts.get("m", ""))
    return read_source(texts["source"])


def _constants_of(name: str) -> dict[str, str]:
    with suppress(InputError):
        source = read_source(name)
        return {
            each: str(getattr(source, each)) if isinstance(source, Congruential) else ""
            for each in _CONSTANTS
        }
    return {}


class ArrivalsLab(FormBench):
    ABOUT = """
    In a Poisson process of rate λ, the gaps between arrivals are independent exponentials with mean 1/λ.
    Adding them up gives the arrival times.

    Trace counts the arrivals over time, beside the line λt that they follow on average. Gaps tests the gaps
    against the exponential. Counts cuts the horizon into intervals, and tests the number of arrivals in each
    against the Poisson with mean λ × interval.
    """

    def __init__(self, destination: Destination) -> None:
        views = [
            View("Trace", Canvas(labs.trace_chart)),
            View(
                "Gaps",
                Canvas(
                    lambda process, width, height: histogram(
                        process.gaps.margins[0], width, height, name="gaps"
                    )
                ),
            ),
            View(
                "Counts",
                Canvas(
                    lambda process, width, height: histogram(
                        process.counts.margins[0], width, height, name="counts"
                    )
                ),
            ),
            View("Times", Scroller(lambda process, _: ValueRows(process.times)), takes_focus=True),
        ]
        super().__init__("Poisson process", destination, FOR_LAB["arrivals"], views)

    def job(self, texts: dict[str, str], afresh: bool) -> Job:
        def simulate(progress: Progress) -> Iterator[Arrivals]:
            parameters = {
                name: text for name, text in texts.items() if name in ("rate", "horizon", "interval")
            }
            process = simulate_arrivals(parameters, texts["seed"], texts["source"], texts["alpha"], progress)
            _ = process.gaps.margins[0].summary, process.counts.margins[0].summary
            yield process

        return simulate

    def produced(self, process: Arrivals) -> None:
        self.form["interval"].implied = process.interval
        self.form["interval"].suggest(brief(process.interval, 6))
        super().produced(process)

    def summary_rows(self, process: Arrivals, width: int) -> Picture:
        report = {"Gaps": process.gaps, "Counts": process.counts}.get(self.view.title)
        return tables.summary_table(report.margins[0], width) if report else []

    def verdict_rows(self, process: Arrivals, width: int) -> Picture:
        reports = {"Gaps": process.gaps, "Counts": process.counts}
        shown = [self.view.title] if self.view.title in reports else reports
        return [
            row for name in shown for row in tables.verdict_rows(reports[name].verdict, width, f"{name}. ")
        ]

    def exports(self) -> list[Export]:
        process = self.result
        return [
            *value_exports("Times", process.times, process.heading),
            document_export("Report", process.to_dict),
        ]


class MeansLab(FormBench):
    ABOUT = """
    The central limit theorem: the mean of k independent draws is close to normal once k is large, whatever
    they are drawn from, provided that its variance is finite. Hold ↑ on k and watch the bars settle under
    the normal curve. A rejection means that this many means can still tell the difference.

    The law of large numbers: the running mean of single draws settles on the true mean, inside a band of
    ±1.96 standard errors.

    The Cauchy has no mean, so neither holds. The mean of k Cauchys is the same Cauchy, and its running mean
    jumps for ever. Step to it with the arrows on “Drawn from”.
    """

    def __init__(self, destination: Destination) -> None:
        views = [
            View("Means", Canvas(labs.means_chart)),
            View("Q-Q", Canvas(lambda study, *room: qq_chart(study.margin, *room))),
            View("Running mean", Canvas(labs.running_mean_chart)),
        ]
        super().__init__("Sample means", destination, FOR_LAB["means"], views)

    def job(self, texts: dict[str, str], afresh: bool) -> Job:
        return lambda progress: [
            study_means(texts["of"], texts["k"], texts["size"], texts["seed"], texts["source"], progress)
        ]

    def headings(self) -> tuple[str, str]:
        study = self.result
        if study is None:
            return super().headings()
        what = "Running mean of draws" if self.view.title == "Running mean" else f"Means of {study.k:,}"
        return f"{what} from {study.request.model.title}", ""

    def summary_rows(self, study: MeansStudy, width: int) -> Picture:
        return tables.summary_table(study.margin, width) if self.view.title != "Running mean" else []

    def verdict_rows(self, study: MeansStudy, width: int) -> Picture:
        rows = paragraph(study.lesson, width)
        if study.verdict and self.view.title != "Running mean":
            rows += tables.verdict_rows(study.verdict, width)
        return rows
