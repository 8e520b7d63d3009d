"""The generator lab: a source's first states, its period, and tests of its uniforms."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from rvg_tui.analysis.generators.period import Period, period_of
from rvg_tui.analysis.generators.randomness import FEWEST_UNIFORMS, examine_uniforms
from rvg_tui.analysis.goodness.findings import Findings
from rvg_tui.analysis.goodness.verdict import Verdict, word_verdict
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.progress import Progress, portion, unwatched
from rvg_tui.experiment.command import command_line
from rvg_tui.experiment.documents import document
from rvg_tui.experiment.request import ALPHA, SIZE, Question, uniform_blocks
from rvg_tui.sources.source import Source

# Enough for an 18×18×18 grid of triples, on which RANDU's planes cannot hide.
UNIFORMS = replace(SIZE, label="Uniforms", default=100_000, meaning="how many to test", low=FEWEST_UNIFORMS)
_STATES_KEPT = 64


@dataclass(frozen=True, eq=False)
class SourceStudy:
    source: Source
    seed: int
    uniforms: Array
    states: list[str]
    period: Period
    findings: Findings
    verdict: Verdict

    @property
    def warnings(self) -> list[str]:
        if self.period.length >= len(self.uniforms):
            return []
        return [f"The period, {self.period.length:,}, is shorter than the sample, so the uniforms repeat."]

    @property
    def command(self) -> str:
        drawing = {"size": len(self.uniforms), "seed": self.seed}
        return command_line("generator", self.source.name, **drawing, **Question(self.verdict.alpha).settings)

    def to_dict(self) -> dict[str, Any]:
        return document(
            source=self.source.name,
            seed=self.seed,
            size=len(self.uniforms),
            command=self.command,
            warnings=self.warnings,
            states=self.states[:10],
            uniforms=self.uniforms[:10],
            period=self.period.length,
            full_period=self.period.full,
            reason=self.period.reason,
            tests=[test.to_json(self.verdict.alpha) for test in self.findings.tests],
            verdict=self.verdict.to_json(),
        )


def study_source(
    source: Source,
    seed: object = None,
    size: object = UNIFORMS.default,
    alpha: object = ALPHA.default,
    progress: Progress = unwatched,
) -> SourceStudy:
    start, level = source.read_seed(seed), ALPHA.read(alpha)
    uniforms = np.concatenate(
        list(uniform_blocks(source, start, UNIFORMS.read(size), portion(progress, 0, 0.5)))
    )
    findings = examine_uniforms(uniforms)
    progress(0.9)
    verdict = word_verdict(findings, "independent uniforms", level, seeded=True)
    if verdict.outcome == "rejected":
        worst = min(findings.tests, key=lambda test: test.p_value)
        verdict = replace(verdict, message=f"{verdict.message} The worst test is {worst.name}.")
    states = source.states(start, _STATES_KEPT)
    return SourceStudy(source, start, uniforms, states, period_of(source, start), findings, verdict)
