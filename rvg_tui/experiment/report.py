"""A sample, drawn or the user's own, with its statistics and verdict."""

from dataclasses import asdict, dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from rvg_tui.analysis.goodness.comparison import reference_sample, two_sample, two_sample_vectors
from rvg_tui.analysis.goodness.findings import Findings, Result
from rvg_tui.analysis.goodness.judge import Judge
from rvg_tui.analysis.goodness.vectors import examine_vectors
from rvg_tui.analysis.goodness.verdict import Verdict, word_verdict
from rvg_tui.analysis.margin import Margin
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError
from rvg_tui.basics.progress import Progress, portion, stages, unwatched
from rvg_tui.distributions.model import Model
from rvg_tui.experiment.command import command_line
from rvg_tui.experiment.dataset import Dataset
from rvg_tui.experiment.documents import document
from rvg_tui.experiment.request import Question, Request, model_words
from rvg_tui.experiment.rounding import RoundingWatch
from rvg_tui.laws.multinormal import Multinormal
from rvg_tui.methods.samplers import Tally


@dataclass(frozen=True, eq=False)
class Comparison:
    margins: list[Margin]
    test: Result


@dataclass(frozen=True, eq=False, repr=False)
class Report:
    """`values` and `to_dict()` are public; the rest serves the charts."""

    values: Array
    origin: Request | Dataset
    model: Model
    question: Question
    margins: list[Margin]
    findings: Findings
    verdict: Verdict
    warnings: list[str]
    tally: Tally | None = None
    comparison: Comparison | None = None
    bins: int | None = None

    def __repr__(self) -> str:
        return f"<Report on {len(self.values):,} values. {self.verdict.message}>"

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

    @cached_property
    def covariance(self) -> Array:
        """The sample covariance of vectors."""
        with np.errstate(all="ignore"):
            centred = self.values - self.values.mean(axis=0)
            return centred.T @ centred / np.float64(len(centred) - 1)

    @property
    def command(self) -> str:
        settings = self.question.settings | {"bins": self.bins}
        if isinstance(self.origin, Dataset):
            words = self.origin.argument, *model_words(self.model)
            return command_line("check", *words, **self.origin.options, **settings)
        return self.origin.command("report", **settings, compare=bool(self.comparison))

    def to_dict(self) -> dict[str, Any]:
        law, alpha, against = self.tested.law, self.question.alpha, self.question.against
        histograms = [asdict(margin.histogram(self.bins)) for margin in self.margins]
        summary: dict[str, Any] = {name: pair._asdict() for name, pair in self.margins[0].summary.items()}
        extras: dict[str, Any] = {}
        if isinstance(law, Multinormal):
            for name, pair in summary.items():
                summary[name] = {
                    key: [getattr(each.summary[name], key) for each in self.margins] for key in pair
                }
            extras = {"covariance": {"sample": self.covariance, "theory": law.cov}, "marginals": histograms}
        table = self.findings.table
        return document(
            **self._origin_keys(),
            against=against.expression if against else None,
            bins=self.bins,
            command=self.command,
            warnings=self.warnings,
            uniforms_per_variate=self.uniforms_per_variate,
            acceptance_rate=self.acceptance_rate,
            summary=summary,
            verdict=self.verdict.to_json(),
            tests=[test.to_json(alpha) for test in self.tests],
            chi_square_table=table
            and {"cuts": table.cuts(), "observed": table.observed, "expected": table.expected},
            histogram=histograms[0],
            **extras,
        )

    def _origin_keys(self) -> dict[str, Any]:
        if isinstance(self.origin, Request):
            return self.origin.to_json()
        return {
            "distribution": self.model.distribution.name,
            "parameters": self.model.to_json(),
            "size": len(self.values),
            **dict.fromkeys(("seed", "source", "method")),
            "file": self.origin.file,
            "file_options": self.origin.options,
        }


def run(
    request: Request, question: Question, bins: int | None = None, progress: Progress = unwatched
) -> Report:
    values, tally = request.draw(portion(progress, 0, 0.4))
    rounding = RoundingWatch(request.model)
    rounding.see(values)
    report = _examined(
        values, request, request.model, question, rounding.warnings(), portion(progress, 0.4, 1)
    )
    return replace(report, tally=tally, bins=bins)


def check(
    dataset: Dataset,
    model: Model,
    question: Question,
    bins: int | None = None,
    progress: Progress = unwatched,
) -> Report:
    values = dataset.values
    shape = (model.dimensions,) if isinstance(model.law, Multinormal) else ()
    if values.size != len(values) * model.dimensions:
        wanted = f"rows of {model.dimensions} numbers" if shape else "a flat list of numbers"
        got = f"rows of {values.size // len(values)}"
        raise InputError(f"data must be {wanted} for {model.distribution.name}; got {got}", "data")
    report = _examined(values.reshape(-1, *shape), dataset, model, question, list(dataset.warnings), progress)
    return replace(report, bins=bins)


def compared(report: Report, progress: Progress = unwatched) -> Report:
    """The report of a drawn sample, with SciPy's own sample of the same law beside it."""
    assert isinstance(report.origin, Request)
    law = report.model.law
    theirs = reference_sample(law, len(report.values), report.origin.seed, portion(progress, 0, 0.4))
    margins, testing = _margins(theirs, report.model, portion(progress, 0.4, 0.6)), portion(progress, 0.6, 1)
    if isinstance(law, Multinormal):
        test = two_sample_vectors(report.values, theirs, law, testing)
    else:
        test = two_sample(report.margins[0].ordered, margins[0].ordered, law, testing)
    return replace(report, comparison=Comparison(margins, test))


def _examined(
    values: Array,
    origin: Request | Dataset,
    model: Model,
    question: Question,
    warnings: list[str],
    progress: Progress,
) -> Report:
    tested = question.against or model
    margins = _margins(values, tested, portion(progress, 0, 0.3))
    if isinstance(tested.law, Multinormal):
        findings = examine_vectors(values, tested.law, portion(progress, 0.3, 1))
    else:
        findings = Judge(tested.law, len(values)).examine(
            values, margins[0].ordered, portion(progress, 0.3, 1)
        )
    seeded = isinstance(origin, Request) and not question.against
    verdict = word_verdict(findings, tested.title, question.alpha, seeded)
    warnings = list(dict.fromkeys([*model.warnings, *tested.warnings, *warnings, *findings.warnings]))
    return Report(values, origin, model, question, margins, findings, verdict, warnings)


def _margins(values: Array, model: Model, progress: Progress) -> list[Margin]:
    law = model.law
    if not isinstance(law, Multinormal):
        return [Margin(values, law, progress=progress)]
    return [
        Margin(values[:, index], law.marginal(index), progress=stage)
        for index, stage in enumerate(stages(progress, model.dimensions))
    ]
