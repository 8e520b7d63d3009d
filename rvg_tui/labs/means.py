"""Sample means: the central limit theorem, the law of large numbers, and where both fail."""

import math
from dataclasses import dataclass, replace

import numpy as np

from rvg_tui.analysis.goodness.verdict import Verdict
from rvg_tui.analysis.margin import Margin
from rvg_tui.basics import limits
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError, refusal
from rvg_tui.basics.formats import brief
from rvg_tui.basics.progress import Progress, unwatched
from rvg_tui.distributions.catalogue import model_of, read_expression
from rvg_tui.distributions.model import Model
from rvg_tui.distributions.parameters import Whole
from rvg_tui.experiment.command import command_line
from rvg_tui.experiment.dataset import Dataset
from rvg_tui.experiment.report import check
from rvg_tui.experiment.request import ALPHA, SIZE, Question, Request, request_for
from rvg_tui.experiment.streams import read_stream
from rvg_tui.laws.law import Law

DRAWS = Whole("k", "Draws k", 2, "how many draws go into each mean", 1, 10_000)
MEANS = replace(SIZE, label="Means", default=2000, meaning="how many means to take", low=2)
DEFAULT_PARENT = "exponential(rate=1)"


@dataclass(frozen=True, eq=False)
class RunningMean:
    """The mean of the first `counts` draws, ± 1.96 standard errors."""

    counts: Array
    means: Array
    margins: Array


@dataclass(frozen=True, eq=False)
class MeansStudy:
    """Without a normal limit there is no verdict, and `margin` holds the means against one draw's law."""

    request: Request
    k: int
    margin: Margin
    verdict: Verdict | None
    running: RunningMean
    true_mean: float
    lesson: str

    @property
    def command(self) -> str:
        request = self.request
        drawing = {"size": request.size // self.k, **request.stream_settings}
        return command_line("open", "means", f"of={request.model.expression}", f"k={self.k}", **drawing)


def study_means(
    parent: object, k: object, size: object, seed: object, source: object, progress: Progress = unwatched
) -> MeansStudy:
    model, draws, count = read_expression(parent, "of"), DRAWS.read(k), MEANS.read(size)
    if model.shape:
        raise InputError(f"of must be a univariate distribution; got {model.name}", "of")
    if draws * count > limits.REPORT_SIZE:
        raise refusal("k", f"at most {limits.REPORT_SIZE // count:,} for {count:,} means", draws)
    request, law = request_for(model, draws * count, read_stream(seed, source)), model.law
    values = request.draw(progress)[0].astype(float, copy=False)
    centre = float(np.median(values[:101]))  # sums about the centre keep the digits of values near 1e15
    means = centre + (values - centre).reshape(count, draws).mean(axis=1)
    limit = _normal_limit(law, draws)
    verdict = check(Dataset(means), limit, Question(ALPHA.default)).verdict if limit else None
    if verdict and verdict.outcome == "rejected":
        verdict = replace(verdict, message=verdict.message.replace("Rejected as", "Not yet the limit,", 1))
    margin = Margin(means, limit.law if limit else law, law.whole / draws)
    running = _running(values[:count], centre)
    return MeansStudy(request, draws, margin, verdict, running, law.moments.mean, _lesson(model, law, draws))


def _normal_limit(law: Law, k: int) -> Model | None:
    try:
        return model_of("normal", {"mean": law.moments.mean, "sd": law.moments.sd / math.sqrt(k)})
    except InputError:  # the moments are undefined, infinite or zero
        return None


def _running(values: Array, centre: float) -> RunningMean:
    unit = np.abs(values - centre).max() or 1
    scaled = (values - centre) / unit
    counts = np.unique(np.linspace(2, len(values), 400).astype(np.intp))
    sums, squares = np.cumsum(scaled)[counts - 1], np.cumsum(scaled * scaled)[counts - 1]
    variances = np.maximum(squares - sums**2 / counts, 0) / (counts - 1)
    return RunningMean(counts, centre + unit * sums / counts, 1.96 * unit * np.sqrt(variances / counts))


def _lesson(model: Model, law: Law, k: int) -> str:
    mean, sd = law.moments.mean, law.moments.sd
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
    return (
        f"Means of {k:,} centre on {brief(mean)} with sd σ/√k = {brief(sd / math.sqrt(k))}, "
        "and grow more normal as k grows."
    )
