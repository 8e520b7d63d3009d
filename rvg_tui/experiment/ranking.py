"""Every family that could describe a user's data, ranked and judged."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import Any

import numpy as np

from rvg_tui.analysis.fitting.fit import Fit, examine_fit, fit_family
from rvg_tui.analysis.goodness import cautions
from rvg_tui.analysis.goodness.judge import FEWEST_VALUES
from rvg_tui.analysis.goodness.verdict import Verdict, word_verdict
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError, refusal
from rvg_tui.basics.formats import exact
from rvg_tui.basics.progress import Progress, stages, unwatched
from rvg_tui.basics.wording import sampling, setting
from rvg_tui.distributions.catalogue import distributions
from rvg_tui.distributions.estimation import CannotFit
from rvg_tui.distributions.parameters import Choice
from rvg_tui.experiment.command import command_line
from rvg_tui.experiment.dataset import Dataset
from rvg_tui.experiment.documents import document
from rvg_tui.experiment.request import ALPHA, Question
from rvg_tui.sources.catalogue import DEFAULT_SOURCE

KIND = Choice("kind", "Kind", None, "how to take the data", ("continuous", "discrete"))
# The same data get the same verdicts, unless the user asks for another seed.
BOOTSTRAP_SEED = 42
# The bootstrap makes 10/α replicates.
_ALPHA = replace(ALPHA, low=0.001)


@dataclass(eq=False, repr=False)
class Ranking:
    """Fits, best first. `to_dict()` is public; `verdicts` fills as `judging` is iterated."""

    dataset: Dataset
    ordered: Array
    kind: str
    assumed: bool
    alpha: float
    seed: int
    fits: list[Fit] = field(default_factory=list)
    unfitted: dict[str, str] = field(default_factory=dict)
    verdicts: list[Verdict] = field(default_factory=list)
    about_data: list[str] = field(default_factory=list)

    def __repr__(self) -> str:
        return (
            f"<Ranking of {len(self.fits)} fits, best first: "
            f"{', '.join(fit.model.title for fit in self.fits[:3])}>"
        )

    def judging(self, progress: Progress = unwatched) -> Iterator[None]:
        streams = DEFAULT_SOURCE.independent_streams(self.seed)
        work = zip(self.fits, stages(progress, len(self.fits)), streams, strict=False)
        for fit, stage, stream in islice(work, len(self.verdicts), None):  # carries on after a cancel
            findings = examine_fit(fit, self.ordered, self.alpha, stream, stage)
            self.verdicts.append(word_verdict(findings, fit.model.title, self.alpha))
            yield

    def complete(self, progress: Progress = unwatched) -> "Ranking":
        for _ in self.judging(progress):
            pass
        return self

    @property
    def nothing_fits(self) -> bool:
        return len(self.verdicts) == len(self.fits) and all(
            each.outcome == "rejected" for each in self.verdicts
        )

    @property
    def notes(self) -> list[str]:
        """Warnings that hold however the result is shown."""
        return [*self.dataset.warnings, *self._bounded_best(), *self.about_data]

    def _bounded_best(self) -> list[str]:
        if not self.fits or self.nothing_fits or "high" not in self.fits[0].model.values:
            return []
        return [
            f"The {self.fits[0].model.name} takes its ends from the data, "
            "which flatters its AIC, and never draws beyond them. "
            "Use it only if the quantity really is bounded."
        ]

    @property
    def warnings(self) -> list[str]:
        warnings = self.notes
        if self.assumed and self.kind == "discrete":
            warnings.insert(
                0,
                "Whole numbers are taken as counts (discrete). "
                f"For measurements, use {setting('kind', 'continuous')}.",
            )
        if not self.fits:
            warnings.append("Nothing fits: no family can be estimated from these values. Try other units.")
        elif self.nothing_fits:
            file, advice = self.dataset.file, "Use the empirical distribution"
            if file != "-":
                advice += f": {sampling('empirical', {'file': file, **self.dataset.options})}"
            warnings.append(f"Nothing fits: every family is rejected. {advice}")
        return warnings

    @property
    def command(self) -> str:
        settings = {"kind": self.kind, "seed": self.seed, **Question(self.alpha).settings}
        return command_line("fit", self.dataset.argument, **self.dataset.options, **settings)

    def to_dict(self) -> dict[str, Any]:
        fits = [
            {
                "distribution": fit.model.name,
                "parameters": fit.model.to_json(),
                "log_likelihood": fit.log_likelihood,
                "aic": fit.aic,
                "bic": fit.bic,
                "verdict": verdict.to_json(),
            }
            for fit, verdict in zip(self.fits, self.verdicts, strict=True)
        ]
        return document(
            size=len(self.ordered),
            file=self.dataset.file,
            file_options=self.dataset.options,
            kind=self.kind,
            alpha=self.alpha,
            seed=self.seed,
            command=self.command,
            warnings=self.warnings,
            fits=fits,
            not_fitted=[{"distribution": name, "reason": reason} for name, reason in self.unfitted.items()],
        )


def rank(
    dataset: Dataset,
    kind: object = None,
    alpha: object = ALPHA.default,
    seed: object = BOOTSTRAP_SEED,
    progress: Progress = unwatched,
) -> Ranking:
    if dataset.values.ndim != 1:
        raise refusal("data", "a flat list of numbers", f"an array of shape {dataset.values.shape}")
    ordered = np.sort(dataset.values)
    if len(ordered) < FEWEST_VALUES:
        raise InputError(f"data must hold at least {FEWEST_VALUES} values to fit; got {len(ordered)}", "data")
    if ordered[0] == ordered[-1]:
        raise InputError(f"data must vary to be fitted; got {exact(ordered[0])} throughout", "data")
    not_counts = ordered[(ordered != np.floor(ordered)) | (np.abs(ordered) > math.ldexp(1, 53))]
    chosen = KIND.read(kind) if kind is not None else "continuous" if len(not_counts) else "discrete"
    if chosen == "discrete" and len(not_counts):
        raise InputError(f"kind discrete needs whole numbers below 2^53; got {exact(not_counts[0])}", "kind")

    ranking = Ranking(
        dataset, ordered, chosen, kind is None, _ALPHA.read(alpha), DEFAULT_SOURCE.read_seed(seed)
    )
    ties = cautions.tied(ordered) if chosen == "continuous" else []
    ranking.about_data = ties + cautions.correlated(dataset.values, ordered)
    families = [distribution for distribution in distributions() if distribution.kind == chosen]
    for index, distribution in enumerate(families):
        progress(index / len(families))
        try:
            ranking.fits.append(fit_family(distribution, ordered))
        except CannotFit as reason:
            ranking.unfitted[distribution.name] = str(reason)
    ranking.fits.sort(key=lambda fit: fit.aic)
    return ranking
