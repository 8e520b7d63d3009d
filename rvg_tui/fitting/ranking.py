"""The result of `fit`: every candidate family ranked and tested, or one family in full."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import Any

from rvg_tui.analysis.goodness.univariate import FEWEST_VALUES
from rvg_tui.analysis.goodness.verdict import Verdict, word_verdict
from rvg_tui.analysis.rounding import check_step, find_step
from rvg_tui.basics.errors import InputError, refusal
from rvg_tui.basics.formats import exact
from rvg_tui.basics.plottable import Plottable
from rvg_tui.basics.progress import Progress, ignore_progress, portion, stages
from rvg_tui.experiment.command import command_line
from rvg_tui.experiment.dataset import Dataset
from rvg_tui.experiment.documents import document
from rvg_tui.fitting import advice
from rvg_tui.fitting.aic_order import TIE
from rvg_tui.fitting.candidates import Reading, fit_all, fit_families
from rvg_tui.fitting.family import Family
from rvg_tui.fitting.fit import Fit
from rvg_tui.fitting.location_scale import ScaledT
from rvg_tui.fitting.request import FitRequest
from rvg_tui.fitting.sample import Sample
from rvg_tui.fitting.whole_numbers import FindOther, could_be_counts, first_non_integer, read_both_ways


@dataclass(eq=False, repr=False)
class Ranking(Plottable, result_type="fit"):
    """Fits, best first. `to_dict()` is public; `verdicts` and `advice` fill as `judging` is iterated.

    Whole numbers have an `other` reading beside the one that leads, which is fitted when it is first needed.
    """

    dataset: Dataset
    request: FitRequest
    reading: Reading
    find_other: FindOther
    about_data: list[str]
    verdicts: list[Verdict] = field(default_factory=list)
    advice: list[str] = field(default_factory=list)
    # How many of the fits get a verdict and a row of the page, if not all. `to_dict()` has them all.
    most_judged: int | None = None

    def __repr__(self) -> str:
        leaders = ", ".join(fit.title for fit in self.fits[:3])
        return f"<Ranking of {len(self.fits)} fits, best first: {leaders}>"

    @property
    def fits(self) -> list[Fit]:
        return self.reading.fits

    @property
    def other(self) -> Reading | None:
        return self.find_other()

    @property
    def alpha(self) -> float:
        return self.request.testing.alpha

    @property
    def judged(self) -> bool:
        return len(self.verdicts) == len(self.fits[: self.most_judged])

    def judging(self, progress: Progress = ignore_progress) -> Iterator[None]:
        fits = self.fits[: self.most_judged]
        work = zip(fits, stages(progress, len(fits)), strict=True)
        for fit, stage in islice(work, len(self.verdicts), None):  # carries on after a cancel
            stage(0)
            verdict = word_verdict(self.reading.findings(fit, stage), fit.title, self.alpha)
            if fit is fits[-1]:
                self.advice = advice.recommendations(
                    self.dataset, self.request, self.reading, self.find_other
                )
            self.verdicts.append(verdict)
            yield

    def complete(self, progress: Progress = ignore_progress) -> "Ranking":
        for _ in self.judging(progress):
            pass
        return self

    @property
    def warnings(self) -> list[str]:
        return [*self.dataset.warnings, *self.about_data, *self.advice]

    @property
    def notes(self) -> list[str]:
        own = self.reading.findings(self.fits[0]).notes if self.request.family and self.judged else []
        other = advice.other_reading_note(self.reading, self.find_other) if self.judged else []
        notes = [*self.dataset.notes, *advice.notes(self.request, self.reading), *other, *own]
        return list(dict.fromkeys(notes))

    @property
    def command(self) -> str:
        kind = None if self.request.family else self.reading.kind
        words = self.dataset.argument, *self.request.words
        return command_line("fit", *words, **self.dataset.options, kind=kind, **self.request.settings)

    def to_dict(self) -> dict[str, Any]:
        other = self.other
        return document(
            result="fit",
            size=self.dataset.size,
            file=self.dataset.file,
            file_options=self.dataset.options,
            kind=self.reading.kind,
            **self.request.to_json(),
            rounding=self.reading.sample.step or None,
            command=self.command,
            warnings=self.warnings,
            notes=self.notes,
            fits=[_fit_to_json(self.reading, fit) for fit in self.fits],
            not_fitted=[
                {"distribution": family.name, "reason": reason}
                for family, reason in self.reading.unfitted.items()
            ],
            other_reading={"kind": other.kind, "best": _fit_to_json(other, other.best)} if other else None,
        )


def _fit_to_json(reading: Reading, fit: Fit) -> dict[str, Any]:
    findings, alpha = reading.findings(fit), reading.testing.alpha
    errors = reading.uncertainties(fit).items()
    return {
        "distribution": fit.model.name,
        "parameters": fit.model.to_json(),
        "expression": fit.model.expression,
        "family": fit.family.name,
        "estimates": {each.name: fit.values[each.name] for each in fit.free},
        "standard_errors": {name: each.standard_error for name, each in errors},
        "confidence_intervals": {name: each.interval for name, each in errors},
        "no_standard_error": {name: each.reason for name, each in errors if each.reason},
        "log_likelihood": fit.log_likelihood,
        "aic": fit.aic,
        "bic": fit.bic,
        "distance": fit.distance,
        "tied": reading.order.tied > 1 and fit in reading.order.ties,
        "at_edge": fit.edges,
        "verdict": word_verdict(findings, fit.title, alpha).to_json(),
        "tests": [test.to_json(alpha) for test in findings.tests],
        "chi_square_table": findings.table and findings.table.to_json(),
        "warnings": findings.warnings,
    }


def rank(dataset: Dataset, request: FitRequest, progress: Progress = ignore_progress) -> Ranking:
    dataset = dataset.as_numbers()
    kind = request.family.distribution.kind if request.family else request.kind
    sample = _checked_sample(dataset, request.testing.rules.step, kind)
    counts = replace(sample, discrete=True, step=0)
    if kind == "discrete":
        _check_counts(sample, request)
        sample = counts

    find_other: FindOther = lambda: None  # noqa: E731
    if request.family:
        reading = _fit_one_family(sample, request.family, request)
    elif kind or not could_be_counts(sample):
        reading = fit_all(sample, request, portion(progress, 0, 0.6))
        reading = reading.with_rare_if_needed(portion(progress, 0.6, 1))
    else:
        reading, find_other = read_both_ways(counts, sample, request, progress)
    ranking = Ranking(dataset, request, reading, find_other, advice.data_warnings(dataset, reading))
    if not reading.fits:
        ranking.advice = [advice.OUT_OF_RANGE]
    return ranking


def _checked_sample(dataset: Dataset, step: float | None, kind: str | None) -> Sample:
    if dataset.plain and dataset.values.ndim != 1:
        raise refusal("data", "a flat list of numbers", f"an array of shape {dataset.values.shape}")
    if dataset.size < FEWEST_VALUES:
        problem = f"data must hold at least {FEWEST_VALUES} values to fit; got {dataset.size}"
        # How the file was read may be why there are so few.
        remarks = " ".join(dataset.warnings + dataset.notes)
        raise InputError(f"{problem}. {remarks}" if remarks else problem, "data")
    sample = Sample.of(dataset.content, discrete=False)
    rows = sample.rows
    if len(rows.counts) == 1:
        raise InputError(f"data must vary to be fitted; got {rows.texts[0]} throughout", "data")
    if rows.low.max() <= rows.high.min() and not rows.exact.any() and sample.censored:
        raise InputError("data must hold some value that is not censored, to be fitted; got none", "data")
    if kind == "discrete":
        return sample
    if step is not None:
        check_step(sample.content, step)
    return replace(sample, step=find_step(sample.content) if step is None else step)


def _check_counts(sample: Sample, request: FitRequest) -> None:
    if stray := first_non_integer(sample):
        who, name = (request.family.name, "distribution") if request.family else ("kind discrete", "kind")
        raise InputError(f"{who} needs whole numbers below 2^53; got {exact(stray[0])}", name)


def _fit_one_family(sample: Sample, family: Family, request: FitRequest) -> Reading:
    reading = fit_families(sample, [family], request.testing)
    if family.name == "student-t" and sample.size > FEWEST_VALUES:
        scaled = fit_families(sample, [ScaledT(family.distribution, family.held)], request.testing)
        if scaled.fits and (not reading.fits or scaled.fits[0].aic < reading.fits[0].aic - 2 * TIE):
            return scaled
    if not reading.fits:
        reason = reading.unfitted[family]
        raise InputError(f"{family.name} cannot be fitted to these data: {reason}", "distribution")
    return reading
