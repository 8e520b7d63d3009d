"""The result of `fit`: every candidate family ranked and tested, or one family in full."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import cache
from itertools import islice
from typing import Any

import numpy as np

from rvg_tui.analysis.goodness.univariate import FEWEST_VALUES, Rules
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
from rvg_tui.fitting.candidates import (
    Reading,
    families_of,
    fit_families,
    look_like_counts,
    more_plausible,
    plainly_counts,
)
from rvg_tui.fitting.family import Family
from rvg_tui.fitting.fit import Fit
from rvg_tui.fitting.location_scale import ScaledT
from rvg_tui.fitting.request import FitRequest
from rvg_tui.fitting.sample import LONGEST_WRITTEN_OUT, Sample


@dataclass(eq=False, repr=False)
class Ranking(Plottable, result_type="fit"):
    """Fits, best first. `to_dict()` is public; `verdicts` and `advice` fill as `judging` is iterated.

    Whole numbers have an `other` reading beside the one that leads, which is fitted when it is first needed.
    """

    dataset: Dataset
    request: FitRequest
    reading: Reading
    find_other: Callable[[], Reading | None] = lambda: None
    about_data: list[str] = field(default_factory=list)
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
        return list(
            dict.fromkeys([*self.dataset.notes, *advice.notes(self.request, self.reading), *other, *own])
        )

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

    find_other: Callable[[], Reading | None] = lambda: None  # noqa: E731
    if request.family:
        reading = _fit_one_family(sample, request.family, request)
    elif kind or not _could_be_counts(sample):
        reading = _fit_all(sample, request, portion(progress, 0, 0.6))
        reading = reading.with_rare_if_needed(portion(progress, 0.6, 1))
    else:
        reading, find_other = _read_both_ways(counts, sample, request, progress)
    ranking = Ranking(dataset, request, reading, find_other, advice.data_warnings(dataset, reading))
    if not reading.fits:
        ranking.advice = [advice.OUT_OF_RANGE]
    return ranking


def _fit_all(sample: Sample, request: FitRequest, progress: Progress = ignore_progress) -> Reading:
    return fit_families(sample, families_of(sample.discrete, request.rare_too), request.testing, progress)


def _read_both_ways(
    counts: Sample, measurements: Sample, request: FitRequest, progress: Progress
) -> tuple[Reading, Callable[[], Reading | None]]:
    """The more plausible reading of whole numbers, and the way to the other."""
    if measurements.size > LONGEST_WRITTEN_OUT > 10 * len(measurements.rows.counts):
        measurements = replace(measurements, ordered=None)  # a short table is quicker than the closed forms
    reading, second = _fit_all(counts, request, portion(progress, 0, 0.2)), None
    if look_like_counts(counts):
        reading = reading.with_rare_if_needed()
    if not plainly_counts(reading):
        readings = reading, _fit_all(measurements, request, portion(progress, 0.2, 0.7))
        reading = more_plausible(*readings)
        second = readings[reading is readings[0]]
        reading = reading.with_rare_if_needed(portion(progress, 0.7, 1))

    @cache
    def find_other() -> Reading | None:
        if reading.sample.discrete and len(counts.rows.counts) < 3:
            return None  # two values, as of a coin, are no measurements
        # The user's cells were meant for one reading, and may not suit the other.
        testing = replace(request.testing, rules=Rules())
        other = replace(second or _fit_all(measurements, request), testing=testing, found={})
        return (other.with_rare_if_needed() if reading.all_rejected else other) if other.fits else None

    return reading, find_other


def _checked_sample(dataset: Dataset, step: float | None, kind: str | None) -> Sample:
    if dataset.plain and dataset.values.ndim != 1:
        raise refusal("data", "a flat list of numbers", f"an array of shape {dataset.values.shape}")
    if dataset.size < FEWEST_VALUES:
        problem = f"data must hold at least {FEWEST_VALUES} values to fit; got {dataset.size}"
        # How the file was read may be why there are so few.
        raise InputError(
            f"{problem}. {' '.join(dataset.warnings + dataset.notes)}".removesuffix(". "), "data"
        )
    sample = Sample.of(dataset.content, discrete=False)
    rows = sample.rows
    if len(rows.counts) == 1:
        raise InputError(f"data must vary to be fitted; got {rows.texts[0]} throughout", "data")
    if rows.low.max() <= rows.high.min() and not rows.exact.any() and sample.censored:
        raise InputError("data must hold some value that is not censored, to be fitted; got none", "data")
    if kind == "discrete":
        return sample
    values = rows if sample.ordered is None else sample.ordered
    if step is not None:
        check_step(values, step)
    return replace(sample, step=find_step(values) if step is None else step)


def _first_non_integer(sample: Sample) -> list[float]:
    ends = np.concatenate([sample.rows.low, sample.rows.high])
    ends = ends[np.isfinite(ends)]
    return ends[(ends != np.floor(ends)) | (np.abs(ends) > math.ldexp(1, 53))][:1].tolist()


def _could_be_counts(sample: Sample) -> bool:
    """Classes that share their ends, as 0-10 and 10-20 do, are of measurements."""
    rows = sample.rows
    touching = sample.in_classes and (rows.low[1:] == rows.high[:-1]).any()
    return not (_first_non_integer(sample) or touching or sample.stand_ins[0] < 0)


def _check_counts(sample: Sample, request: FitRequest) -> None:
    if stray := _first_non_integer(sample):
        who, name = (request.family.name, "distribution") if request.family else ("kind discrete", "kind")
        raise InputError(f"{who} needs whole numbers below 2^53; got {exact(stray[0])}", name)


def _fit_one_family(sample: Sample, family: Family, request: FitRequest) -> Reading:
    reading = fit_families(sample, [family], request.testing)
    if family.name == "student-t" and sample.size > FEWEST_VALUES:
        scaled = fit_families(sample, [ScaledT(family.distribution, family.held)], request.testing)
        if scaled.fits and (not reading.fits or scaled.fits[0].aic < reading.fits[0].aic - 2 * TIE):
            return scaled
    if not reading.fits:
        raise InputError(
            f"{family.name} cannot be fitted to these data: {reading.unfitted[family]}", "distribution"
        )
    return reading
