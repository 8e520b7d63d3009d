"""A sample, drawn or the user's own, with its statistics and verdict."""

from dataclasses import KW_ONLY, asdict, dataclass, replace
from functools import cached_property, partial
from typing import Any

import numpy as np

from rvg_tui.analysis.angles import why_not_angles, wrap_data
from rvg_tui.analysis.generators.period import worth_another_seed
from rvg_tui.analysis.goodness.multinormal import tester_for
from rvg_tui.analysis.goodness.results import Findings, Result
from rvg_tui.analysis.goodness.two_sample import reference_sample, two_sample, two_sample_vectors
from rvg_tui.analysis.goodness.univariate import UnivariateTester
from rvg_tui.analysis.goodness.verdict import Verdict, word_verdict
from rvg_tui.analysis.grouped_sample import GroupedSample
from rvg_tui.analysis.marginal_sample import MarginalSample
from rvg_tui.analysis.mean_interval import bootstrap_note, mean_interval, mean_notes, mean_warnings
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError
from rvg_tui.basics.observations import Observations
from rvg_tui.basics.plottable import Plottable
from rvg_tui.basics.progress import Progress, ignore_progress, portion, stages
from rvg_tui.basics.wording import setting
from rvg_tui.distributions.model import Model
from rvg_tui.experiment.antithetic_pairs import saving_note, variance_saved
from rvg_tui.experiment.command import command_line
from rvg_tui.experiment.dataset import Dataset
from rvg_tui.experiment.documents import document
from rvg_tui.experiment.hypothesis_test import HypothesisTest
from rvg_tui.experiment.request import Request, model_words
from rvg_tui.experiment.underflow import UnderflowWatch
from rvg_tui.laws.derived.circular import CutCircle
from rvg_tui.laws.derived.work_budget import watch_work
from rvg_tui.laws.law import Law
from rvg_tui.laws.multinormal import Multinormal
from rvg_tui.methods.samplers import Tally

_UNPAIRED = "1 − U alone saves no variance. To pair it with U, write a formula such as antithetic(exp(U))."
_STAND_IN = "SciPy has no sampler for this distribution, so its side is NumPy's uniforms, by inversion."


@dataclass(frozen=True, eq=False)
class Comparison:
    margins: list[MarginalSample]
    test: Result


@dataclass(frozen=True, eq=False, repr=False)
class Report(Plottable, result_type="report"):
    """`values` and `to_dict()` are public; the rest serves the charts."""

    content: Array | Observations
    origin: Request | Dataset
    model: Model
    question: HypothesisTest
    margins: list[MarginalSample]
    findings: Findings
    verdict: Verdict
    warnings: list[str]
    notes: list[str]
    tally: Tally | None = None
    comparison: Comparison | None = None
    bins: int | None = None
    variance_saved: float | None = None

    def __repr__(self) -> str:
        return f"<Report on {self.size:,} values. {self.verdict.message}>"

    @property
    def values(self) -> Array:
        if isinstance(self.content, Observations):
            raise InputError("a report on counts, classes or censored values has no list of single values")
        return self.content

    @property
    def size(self) -> int:
        return self.margins[0].size

    @property
    def tested(self) -> Model:
        return self.question.against or self.model

    @property
    def tests(self) -> list[Result]:
        return [*self.findings.tests, *([self.comparison.test] if self.comparison else [])]

    @property
    def uniforms_per_variate(self) -> float | None:
        return self.tally.uniforms / len(self.values) if self.tally else None

    @property
    def acceptance_rate(self) -> float | None:
        return self.tally.accepted / self.tally.attempts if self.tally and self.tally.attempts else None

    @property
    def command(self) -> str:
        settings = self.question.settings | {"bins": self.bins}
        if isinstance(self.origin, Dataset):
            words = self.origin.argument, *model_words(self.model)
            return command_line("check", *words, **self.origin.options, **settings)
        return self.origin.command("report", **settings, compare=bool(self.comparison))

    def to_dict(self) -> dict[str, Any]:
        alpha, against, table = self.question.alpha, self.question.against, self.findings.table
        return document(
            result="report",
            **self._origin_keys(),
            against=against.expression if against else None,
            bins=self.bins,
            **asdict(self.question.rules),
            rounding=self.findings.step or None,
            command=self.command,
            warnings=self.warnings,
            notes=self.notes,
            mean_interval=None if self.model.shape else mean_interval(self.margins[0]),
            variance_saved=self.variance_saved,
            uniforms_per_variate=self.uniforms_per_variate,
            acceptance_rate=self.acceptance_rate,
            c=getattr(self.origin.sampler, "c", None) if isinstance(self.origin, Request) else None,
            summary=self._summary_keys(),
            verdict=self.verdict.to_json(),
            tests=[test.to_json(alpha) for test in self.tests],
            chi_square_table=table and table.to_json(),
            histogram=asdict(self.margins[0].histogram(self.bins)),
        )

    def two_sample(self, theirs: Array, margins: list[MarginalSample], progress: Progress) -> Result:
        return two_sample(self.margins[0].ordered, margins[0].ordered, self.model.law, progress)

    def _summary_keys(self) -> dict[str, Any]:
        return {name: pair._asdict() for name, pair in self.margins[0].summary.items()}

    def _origin_keys(self) -> dict[str, Any]:
        if isinstance(self.origin, Request):
            return self.origin.to_json()
        return {
            "distribution": self.model.name,
            "parameters": self.model.to_json(),
            "size": self.size,
            **dict.fromkeys(("seed", "source", "method")),
            "file": self.origin.file,
            "file_options": self.origin.options,
        }


@dataclass(frozen=True, eq=False, repr=False)
class VectorReport(Report, result_type="report"):
    """A report on vectors, which has a margin for each coordinate."""

    _: KW_ONLY
    law: Multinormal

    @cached_property
    def covariance(self) -> Array:
        with np.errstate(all="ignore"):
            centred = self.values - self.values.mean(axis=0)
            return centred.T @ centred / np.float64(len(centred) - 1)

    def to_dict(self) -> dict[str, Any]:
        histograms = [asdict(margin.histogram(self.bins)) for margin in self.margins]
        covariance = {"sample": self.covariance, "theory": self.law.cov}
        return super().to_dict() | document(covariance=covariance, marginals=histograms)

    def two_sample(self, theirs: Array, margins: list[MarginalSample], progress: Progress) -> Result:
        drawn = self.model.joint
        assert isinstance(drawn, Multinormal)
        return two_sample_vectors(self.values, theirs, drawn, progress)

    def _summary_keys(self) -> dict[str, Any]:
        return {
            name: {key: [getattr(margin.summary[name], key) for margin in self.margins] for key in pair}
            for name, pair in super()._summary_keys().items()
        }


def run(
    request: Request, question: HypothesisTest, bins: int | None = None, progress: Progress = ignore_progress
) -> Report:
    values, tally = request.draw(portion(progress, 0, 0.4))
    underflow = UnderflowWatch(request.model)
    underflow.see(values)
    report = _build_report(values, request, request.model, question, portion(progress, 0.4, 0.8))
    report.warnings.extend(underflow.warnings())
    saved = variance_saved(request, values, portion(progress, 0.8, 1))
    if saved is not None:
        report.notes.append(saving_note(saved, request.size))
    elif request.source.antithetic and request.source.given is None:
        report.notes.append(_UNPAIRED)
    if request.model.name == "formula":
        # With no exact distribution, the one that it is tested against says whether a mean exists.
        is_own = question.against and request.model.law.known
        margin = MarginalSample(values, request.model.law) if is_own else report.margins[0]
        # A student would take the mean's interval for the bootstrap's. A condition's mean is the answer.
        is_bootstrap = (
            request.model.values["of"].is_bootstrap and len(values) > 1 and not np.isin(values, (0, 1)).all()
        )
        report.notes.extend([bootstrap_note(margin)] if is_bootstrap else mean_notes(margin))
        report.warnings.extend(mean_warnings(margin))
    return replace(report, tally=tally, bins=bins, variance_saved=saved)


def check(
    dataset: Dataset,
    model: Model,
    question: HypothesisTest,
    bins: int | None = None,
    progress: Progress = ignore_progress,
) -> Report:
    if not dataset.plain and not model.shape:
        read = dataset.as_numbers(model.names)
        # The origin keeps the words, with which a saved report opens again.
        report = _build_report(read.content, read, model, question, progress)
        return replace(report, origin=dataset, bins=bins)
    values, shape = dataset.values, model.shape
    if values.size != len(values) * model.dimensions:
        wanted = f"rows of {model.dimensions} numbers" if shape else "a flat list of numbers"
        got = f"rows of {values.size // len(values)}"
        raise InputError(f"data must be {wanted} for {model.name}; got {got}", "data")
    report = _build_report(values.reshape(-1, *shape), dataset, model, question, progress)
    return replace(report, bins=bins)


def add_comparison(report: Report, progress: Progress = ignore_progress) -> Report:
    """The report of a drawn sample, with SciPy's own sample of the same distribution beside it."""
    assert isinstance(report.origin, Request)
    law = report.model.joint
    if not law.marginals[0].known:
        raise InputError(
            f"SciPy has no sample to compare, as no exact distribution is known for {report.model.title}"
        )
    theirs = reference_sample(law, len(report.values), report.origin.seed, portion(progress, 0, 0.4))
    margins = _margins(theirs, report.model, portion(progress, 0.4, 0.6))
    test = report.two_sample(theirs, margins, portion(progress, 0.6, 1))
    notes = report.notes if law.in_scipy else [*report.notes, _STAND_IN]
    return replace(report, comparison=Comparison(margins, test), notes=notes)


def _build_report(
    content: Array | Observations,
    origin: Request | Dataset,
    model: Model,
    question: HypothesisTest,
    progress: Progress,
) -> Report:
    tested, drawn = question.against or model, isinstance(origin, Request)
    with watch_work(portion(progress, 0, 0.3)):
        law = tested.joint
    progress, rules = portion(progress, 0.3, 1), replace(question.rules, step=0) if drawn else question.rules
    cautions: list[str] = []
    wrapped: list[str] = []
    if not drawn and isinstance(law, Law) and law.circular:
        if problem := why_not_angles(
            content if isinstance(content, Observations) else Observations.of(content)
        ):
            cautions = [f"The von Mises {problem}."]
        else:
            content, centre, wrapped = wrap_data(content, law.moments.mean)
            law = CutCircle(law, centre)
    margins: list[MarginalSample]
    if isinstance(content, Observations):
        findings = UnivariateTester(law.marginals[0], content.size, rules=rules).examine_rows(content)
        margins = [GroupedSample(content, tested.law, findings.step)]
    else:
        margins = _margins(content, tested, portion(progress, 0, 0.3))
        judge = tester_for(law, len(content), rules)
        findings = judge.examine(content, margins[0].ordered, portion(progress, 0.3, 1))
        margins = (
            [MarginalSample(margins[0].ordered, tested.law, findings.step)] if findings.step else margins
        )
    if drawn and not question.against and not law.marginals[0].known:
        advice = f"To test a distribution of your own, name it with {setting('against')}"
        findings = replace(findings, obstacle=f"{findings.obstacle}. {advice}")
    seeded = isinstance(origin, Request) and (
        not question.against
        and findings.outcome(question.alpha) == "rejected"
        and worth_another_seed(origin.source, origin.seed, origin.size)
    )
    verdict = word_verdict(findings, tested.title, question.alpha, seeded)
    read = origin.warnings if isinstance(origin, Dataset) else origin.source.warnings
    warnings = list(dict.fromkeys([*model.warnings, *tested.warnings, *read, *cautions, *findings.warnings]))
    said = dict.fromkeys([*origin.notes, *model.notes, *tested.notes, *wrapped, *findings.notes])
    notes = [note for note in said if note not in warnings]
    report = partial(VectorReport, law=law) if isinstance(law, Multinormal) else Report
    return report(content, origin, model, question, margins, findings, verdict, warnings, notes)


def _margins(values: Array, model: Model, progress: Progress) -> list[MarginalSample]:
    columns, laws = values.reshape(len(values), -1).T, model.joint.marginals
    return [
        MarginalSample(column, law, progress=stage)
        for column, law, stage in zip(columns, laws, stages(progress, len(laws)), strict=True)
    ]
