"""Sample means: the central limit theorem, the law of large numbers, and where both fail."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import numpy as np

from rvg_tui.analysis.goodness.results import Findings
from rvg_tui.analysis.goodness.univariate import Rules
from rvg_tui.analysis.goodness.verdict import Verdict, word_verdict
from rvg_tui.analysis.marginal_sample import MarginalSample
from rvg_tui.analysis.mean_interval import lacks_variance
from rvg_tui.basics import limits
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError, refusal
from rvg_tui.basics.formats import brief
from rvg_tui.basics.plottable import Plottable
from rvg_tui.basics.progress import Progress, portion
from rvg_tui.distributions.bootstrap_advice import BOOTSTRAP_NOTE, bootstrap_warnings
from rvg_tui.distributions.catalogue import model_of, read_expression
from rvg_tui.distributions.model import Model
from rvg_tui.distributions.parameters.scalars import Parameter, Whole
from rvg_tui.experiment import fields
from rvg_tui.experiment.command import command_line
from rvg_tui.experiment.dataset import Dataset
from rvg_tui.experiment.documents import document
from rvg_tui.experiment.fields import FieldSpec
from rvg_tui.experiment.hypothesis_test import ALPHA, HypothesisTest
from rvg_tui.experiment.report import check
from rvg_tui.experiment.request import SIZE, Request, request_for
from rvg_tui.experiment.streams import SeededSource
from rvg_tui.labs.lab import Given, Lab, Work, stream_given_in, stream_of, value_of
from rvg_tui.laws.law import Law

_PARENTS = {
    "exponential(rate=1)": "skewed, so the bell comes slowly",
    "uniform(low=0, high=1)": "flat: a bell by k = 4",
    "bernoulli(p=0.1)": "rare successes, whose means are proportions",
    "discrete-uniform(low=1, high=6)": "a die",
    "lognormal(meanlog=0, sdlog=1)": "a long tail: slower still",
    "pareto(shape=1.5)": "a mean, but no variance",
    "cauchy(location=0, scale=1)": "not even a mean",
}
PARENT = Parameter("of", "Drawn from", next(iter(_PARENTS)), "any univariate distribution, or a formula")
DRAWS = Whole("k", "Draws k", 2, "how many draws go into each mean", 1, 10_000)
MEANS = replace(SIZE, default=2000, meaning="how many means to take, and draws for the running mean", low=2)


@dataclass(frozen=True, eq=False)
class RunningMean:
    """The mean of the first `counts` draws, ± 1.96 standard errors."""

    counts: Array
    means: Array
    margins: Array


@dataclass(frozen=True, eq=False, repr=False)
class MeansStudy(Plottable, result_type="means"):
    """`values` and `to_dict()` are public. Without a normal `limit`, `margin` has one draw's distribution."""

    request: Request
    k: int
    values: Array
    limit: Model | None
    margin: MarginalSample
    verdict: Verdict
    running: RunningMean

    def __repr__(self) -> str:
        return f"<Study of {len(self.values):,} means. {self.verdict.message}>"

    @property
    def stream(self) -> SeededSource:
        return SeededSource(self.request.source, self.request.seed)

    @property
    def true_mean(self) -> float:
        return self.request.model.law.moments.mean

    @property
    def last_margin(self) -> float | None:
        """Of the final running mean, unless the variance that it rests on is infinite, or does not show."""
        law, margin = self.request.model.law, float(self.running.margins[-1])
        return None if lacks_variance(law) or margin == 0 != law.moments.sd else margin

    @property
    def lesson(self) -> str:
        return _lesson(self.request.model, self.k, self._gap_from_jumps)

    @cached_property
    def _gap_from_jumps(self) -> float:
        """The least D against any continuous CDF, where that is most of the reason for a rejection."""
        if not self.request.model.law.discrete or self.verdict.outcome != "rejected":
            return 0
        gap = np.unique(self.values, return_counts=True)[1].max() / len(self.values) / 2
        return float(gap) if 2 * gap > (self.verdict.statistic or 0) else 0

    @property
    def warnings(self) -> list[str]:
        return [*self.request.model.warnings, *bootstrap_warnings(self.request.model)]

    @property
    def notes(self) -> list[str]:
        return [note for note in self.request.notes if note != BOOTSTRAP_NOTE]

    @property
    def command(self) -> str:
        words = f"of={self.request.model.expression}", f"k={self.k}"
        settings = self.stream.source.settings(self.stream.seed) | HypothesisTest(self.verdict.alpha).settings
        return command_line("means", *words, size=len(self.values), **settings)

    def heading(self) -> dict[str, Any]:
        return document(
            result="means",
            parameters={"of": self.request.model.expression, "k": self.k},
            size=len(self.values),
            **self.request.source.to_json(self.request.seed),
            alpha=self.verdict.alpha,
            command=self.command,
        )

    def to_dict(self) -> dict[str, Any]:
        mean, margin, limit = self.running.means[-1], self.last_margin, self.limit
        interval = None if margin is None else [mean - margin, mean + margin]
        return self.heading() | document(
            warnings=self.warnings,
            notes=self.notes,
            lesson=self.lesson,
            limit=limit.to_json() if limit else None,
            summary={
                name: {"sample": pair.sample, "limit": pair.theory if limit else None}
                for name, pair in self.margin.summary.items()
            },
            running_mean={"mean": mean, "interval": interval, "true": self.true_mean},
            verdict=self.verdict.to_json(),
            means=self.values,
        )


def prepare(given: Given) -> Work:
    model = read_expression(given.get("of", PARENT.default), "of")
    k, count = value_of(DRAWS, given), value_of(MEANS, given)
    if model.shape or model.names:
        raise InputError(f"of must be a univariate distribution of numbers; got {model.title}", "of")
    if k * count > limits.REPORT_SIZE:
        raise refusal("k", f"at most {limits.REPORT_SIZE // count:,} for {count:,} means", k)
    request = request_for(model, k * count, stream_of(given))
    return partial(_study, request, k, value_of(ALPHA, given))


def _study(request: Request, k: int, alpha: float, progress: Progress) -> MeansStudy:
    law, count = request.model.law, request.size // k
    draws = request.draw(portion(progress, 0, 0.8))[0].astype(float, copy=False)
    centre = float(np.median(draws[:101]))  # sums about the centre keep the digits of values near 1e15
    means = centre + (draws - centre).reshape(count, k).mean(axis=1)
    limit = _normal_limit(law, k)
    if limit:
        verdict = check(Dataset(means), limit, HypothesisTest(alpha, rules=Rules(step=0))).verdict
        verdict = replace(verdict, message=verdict.message.replace("Rejected as", "Not yet the limit,", 1))
    else:
        obstacle = "there is none" if law.known else "its mean and sd are not known"
        verdict = word_verdict(Findings(None, obstacle=obstacle), "a normal limit", alpha)
    margin = MarginalSample(means, limit.law if limit else law, law.whole / k)
    return MeansStudy(request, k, means, limit, margin, verdict, _running_mean(draws[:count], centre))


def _normal_limit(law: Law, k: int) -> Model | None:
    try:
        return model_of("normal", {"mean": law.moments.mean, "sd": law.moments.sd / math.sqrt(k)})
    except InputError:  # the moments are unknown, undefined, infinite or zero
        return None


def _running_mean(values: Array, centre: float) -> RunningMean:
    unit = np.abs(values - centre).max() or 1
    scaled = (values - centre) / unit
    counts = np.unique(np.linspace(2, len(values), 400).astype(np.intp))
    sums, squares = np.cumsum(scaled)[counts - 1], np.cumsum(scaled * scaled)[counts - 1]
    variances = np.maximum(squares - sums**2 / counts, 0) / (counts - 1)
    return RunningMean(counts, centre + unit * sums / counts, 1.96 * unit * np.sqrt(variances / counts))


def _lesson(model: Model, k: int, gap_from_jumps: float) -> str:
    mean, sd = model.law.moments.mean, model.law.moments.sd
    if not model.law.known and not math.isinf(mean) and math.isnan(sd):
        return (
            f"No exact distribution is known for {model.title}. If its variance is finite, "
            "the means grow normal as k grows, and the running mean settles inside its band."
        )
    if not math.isfinite(mean):
        same = " The mean of k Cauchys is that same Cauchy." if model.name == "cauchy" else ""
        return (
            f"{model.title} has no finite mean: one wild value can outweigh all the rest, "
            f"so the running mean never settles and there is no normal limit.{same}"
        )
    if not math.isfinite(sd):
        return (
            f"{model.title} has infinite variance. Its running mean settles, slowly, "
            "but the central limit theorem does not apply and the band cannot be trusted."
        )
    if not sd:
        return f"{model.title} is always {brief(mean)}, and so is every mean."
    centre = f"Means of {k:,} centre on {brief(mean)} with sd σ/√k = {brief(sd / math.sqrt(k))}"
    if gap_from_jumps:
        return (
            f"{centre}. Their values come in steps, which no smooth curve can follow: "
            f"that alone gives D = {brief(gap_from_jumps, 2)}. A larger k makes finer steps."
        )
    return f"{centre}, and grow more normal as k grows."


def reopen(content: Mapping[str, Any]) -> Given:
    return content["parameters"] | stream_given_in(content) | {key: content[key] for key in ("size", "alpha")}


LAB = Lab(
    name="means",
    usage="""Take many means of k draws, and test them against their normal limit.

    OF is a distribution or a formula, and k= is the number of draws in each mean.

    rvg means exponential k=30 --seed 42
    rvg means of="max(U1, U2)" k=5 -n 5000
    rvg open means cauchy --view running-mean
    """,
    about="""
    The central limit theorem: the mean of k independent draws is close to normal once k is large, whatever
    they are drawn from, provided that its variance is finite. Hold ↑ on k and watch the bars settle under
    the normal curve. A rejection means that this many means can still tell the difference.

    The law of large numbers: the running mean of single draws settles on the true mean, inside a band of
    ±1.96 standard errors.

    The Cauchy has no mean, so neither holds. The mean of k Cauchys is the same Cauchy, and its running mean
    jumps for ever. Choose it in “Drawn from”, which also takes a formula such as max(U1, U2).
    """,
    fields=(
        FieldSpec(DRAWS, views=("means", "qq")),
        FieldSpec(PARENT, choices=_PARENTS, examples=("max(U1, U2)", "dice + dice", "1/U"), long=True),
        FieldSpec(MEANS),
        fields.SEED_FIELD,
        fields.SOURCE_FIELD,
        fields.ANTITHETIC_FIELD,
        FieldSpec(ALPHA, advanced=True),
    ),
    parameters=("of", "k"),
    prepare=prepare,
    reopen=reopen,
    values="Means",
    subject="of",
)
