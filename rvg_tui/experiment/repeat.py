"""The same experiment many times over, on independent streams."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from rvg_tui.analysis.generators.period import worth_another_seed
from rvg_tui.analysis.goodness.multinormal import tester_for
from rvg_tui.analysis.intervals import proportion_interval
from rvg_tui.basics import limits
from rvg_tui.basics.errors import refusal
from rvg_tui.basics.formats import percent
from rvg_tui.basics.lazy import special
from rvg_tui.basics.plottable import Plottable
from rvg_tui.basics.progress import Progress, ignore_progress, portion
from rvg_tui.distributions.parameters.scalars import Size
from rvg_tui.experiment.documents import document
from rvg_tui.experiment.hypothesis_test import HypothesisTest
from rvg_tui.experiment.request import Request

TIMES = Size("times", "Runs", 1000, "how many samples to draw and test", high=limits.REPEATS)


def most_runs(request: Request) -> int:
    return limits.REPEAT_VARIATES // (request.size * request.model.dimensions)


@dataclass(eq=False)
class Repeats(Plottable, result_type="repeat"):
    """Fills as `runs` is iterated. An inconclusive run's p-value is NaN."""

    request: Request
    question: HypothesisTest
    times: int
    p_values: list[float] = field(default_factory=list)

    def __post_init__(self) -> None:
        most = most_runs(self.request)
        if self.times > most:
            raise refusal("times", f"at most {most:,} for samples of {self.request.size:,}", self.times)

    def runs(self, progress: Progress = ignore_progress) -> Iterator[None]:
        request, law = self.request, (self.question.against or self.request.model).joint
        judge = tester_for(law, request.size, replace(self.question.rules, step=0))
        for run, stream in zip(
            range(self.times), request.source.independent_streams(request.seed), strict=False
        ):
            now = portion(progress, run / self.times, run / self.times)
            values, _ = request.draw(now, stream)
            findings = judge.examine(values, None, now, full=False)
            decided = findings.outcome(self.question.alpha) != "inconclusive"
            self.p_values.append(findings.deciding.p_value if decided and findings.deciding else math.nan)
            yield

    def complete(self, progress: Progress = ignore_progress) -> "Repeats":
        for _ in self.runs(progress):
            pass
        return self

    @property
    def rejections(self) -> int:
        return int((np.array(self.p_values) <= self.question.alpha).sum())

    @property
    def inconclusive(self) -> int:
        return int(np.isnan(self.p_values).sum())

    @property
    def rejection_rate(self) -> float:
        return self.rejections / len(self.p_values)

    @property
    def interval(self) -> tuple[float, float]:
        return proportion_interval(self.rejections, len(self.p_values))

    @property
    def message(self) -> str:
        (low, high), alpha = self.interval, self.question.alpha
        rate = f"{self.rejections:,} of {len(self.p_values):,} runs rejected: {percent(self.rejection_rate)}"
        text = f"{rate} (95% interval {percent(low)} to {percent(high)}), beside α = {percent(alpha)}."
        if self.inconclusive:
            text += f" {self.inconclusive:,} were inconclusive."
        if self.question.against:
            null = self.question.against.title
            return f"{text} Where {null} is the wrong distribution, this rate is the test's power."
        if self.inconclusive == len(self.p_values):
            return text
        if special.bdtrc(self.rejections - 1, len(self.p_values), alpha) < limits.SMALLEST_ALPHA:
            cells = ", or cells too thin for the curve" if self.question.rules.own_cells else ""
            return f"{text} That is far more than chance gives: suspect the source{cells}."
        if low > alpha and not worth_another_seed(self.request.source, self.request.seed, self.request.size):
            return f"{text} That is more than chance usually gives, and the source's period is short."
        if low > alpha:
            return (
                f"{text} That is more than chance usually gives: try another seed, then suspect the source."
            )
        return f"{text} A correct generator is rejected in {percent(alpha)} of runs, or a little less."

    @property
    def command(self) -> str:
        return self.request.command("repeat", times=self.times, **self.question.settings)

    @property
    def warnings(self) -> list[str]:
        models = self.request.model, self.question.against or self.request.model
        return list(dict.fromkeys(text for model in models for text in model.warnings))

    def to_dict(self) -> dict[str, Any]:
        against = self.question.against
        return document(
            result="repeat",
            **self.request.to_json(),
            cuts=self.question.rules.cuts,
            intervals=self.question.rules.intervals,
            against=against.expression if against else None,
            command=self.command,
            times=self.times,
            alpha=self.question.alpha,
            rejection_rate=self.rejection_rate,
            interval=self.interval,
            inconclusive=self.inconclusive,
            message=self.message,
            warnings=self.warnings,
            p_values=self.p_values,
        )
