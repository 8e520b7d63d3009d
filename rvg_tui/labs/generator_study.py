"""The generator lab's result: a generator's states, its period and the tests of its uniforms."""

import math
from dataclasses import asdict, dataclass, replace
from typing import Any

import numpy as np

from rvg_tui.analysis.generators.battery import Choices, Examination, digits_written, examine_uniforms
from rvg_tui.analysis.generators.period import Period, period_of, worth_another_seed
from rvg_tui.analysis.goodness.results import Findings
from rvg_tui.analysis.goodness.verdict import Verdict, word_verdict
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.plottable import Plottable
from rvg_tui.basics.progress import Progress, portion
from rvg_tui.experiment.command import command_line
from rvg_tui.experiment.documents import document
from rvg_tui.experiment.hypothesis_test import HypothesisTest
from rvg_tui.experiment.request import uniform_blocks, uniforms_heading
from rvg_tui.experiment.streams import SeededSource
from rvg_tui.sources.recurrence import Modular, Recurrence
from rvg_tui.sources.source import Source

# A cycle is listed whole, with any states that lead into it, up to so many.
SHORT_CYCLE = 256
_FIRST_STATES = 10
# JSON readers, Python's among them, refuse numbers of thousands of digits.
_LONGEST_IN_JSON = 10**300


@dataclass(frozen=True)
class GeneratorRequest:
    stream: SeededSource
    size: int
    alpha: float
    choices: Choices
    states: int | None
    at: int | None

    @property
    def settings(self) -> dict[str, int]:
        """The lab's own, where they differ from the defaults."""
        usual = asdict(Choices())
        chosen = {"states": self.states, "at": self.at, **asdict(self.choices)}
        return {name: value for name, value in chosen.items() if value != usual.get(name)}


@dataclass(frozen=True, eq=False)
class StateListing:
    """A generator's first states, with each one's x/m where it has one, and the uniform that it gives."""

    generator: Recurrence
    period: Period
    states: list[str]
    fractions: list[float] | None
    uniforms: Array
    state_at: str | None


@dataclass(frozen=True, eq=False, repr=False)
class GeneratorStudy(Plottable, result_type="generator"):
    """`values` and `to_dict()` are public. Given uniforms have nothing `listed`."""

    asked: GeneratorRequest
    values: Array
    examination: Examination
    listed: StateListing | None

    def __repr__(self) -> str:
        return f"<Study of {len(self.values):,} uniforms. {self.verdict.message}>"

    @property
    def stream(self) -> SeededSource:
        return self.asked.stream

    @property
    def verdict(self) -> Verdict:
        findings = self.examination.findings
        verdict = self._word_verdict(findings, "independent uniforms")
        if verdict.outcome != "rejected":
            return verdict
        worst = min(findings.tests, key=lambda test: test.p_value)
        return replace(verdict, message=f"{verdict.message} The worst test is {worst.name}.")

    def verdict_of(self, name: str) -> Verdict | None:
        """One test's alone, if it was run."""
        for test in self.examination.findings.tests:
            if test.name == name:
                return self._word_verdict(Findings(replace(test, name="chi-square")), f"uniform {name}")
        return None

    def _word_verdict(self, findings: Findings, title: str) -> Verdict:
        retry = worth_another_seed(*self.stream, len(self.values))
        return word_verdict(findings, title, self.asked.alpha, retry)

    @property
    def warnings(self) -> list[str]:
        warnings = [*self.stream.source.warnings, *self.examination.findings.warnings]
        period = self.listed and self.listed.period
        if period and period.lead_in + period.length < len(self.values):
            warnings.append(
                f"The period, {period.length:,}, is shorter than the sample, so the uniforms repeat."
            )
        return warnings

    @property
    def notes(self) -> list[str]:
        source, seed = self.stream
        if self.listed:
            generator, has_zero = self.listed.generator, "0" in self.listed.states
            zero = [generator.zero_note] if has_zero and isinstance(generator, Modular) else []
            return [*generator.notes(seed), *zero]
        left = 0 if source.given is None else len(source.given) - len(self.values)
        read = [] if source.given is None else source.notes(seed)[len(source.warnings) :]
        return [*read, *self.examination.notes, *[f"Of your uniforms, {left:,} were left over."] * bool(left)]

    @property
    def command(self) -> str:
        drawing = self.stream.source.settings(self.stream.seed)
        words = [drawing.pop("source")] if "source" in drawing else []
        settings = HypothesisTest(self.asked.alpha).settings | self.asked.settings
        return command_line("generator", *words, size=len(self.values), **drawing, **settings)

    def heading(self) -> dict[str, Any]:
        return uniforms_heading(*self.stream, len(self.values))

    def to_dict(self) -> dict[str, Any]:
        examination, alpha = self.examination, self.asked.alpha
        return document(
            result="generator",
            **self.stream.source.to_json(self.stream.seed),
            size=len(self.values),
            settings=self.asked.settings,
            command=self.command,
            warnings=self.warnings,
            notes=self.notes,
            **self._listed_keys(),
            tests=[
                test.to_json(alpha) | {"counts": examination.counts[test.name]}
                for test in examination.findings.tests
            ],
            left_out=examination.left_out,
            verdict=self.verdict.to_json(),
        )

    def _listed_keys(self) -> dict[str, Any]:
        listed = self.listed
        if listed is None:
            absent = ("x_over_m", "state_at", "period", "period_log2", "full_period", "reason")
            return {"states": [], **dict.fromkeys(absent)}
        period = listed.period
        return {
            "states": listed.states,
            "uniforms": listed.uniforms,
            "x_over_m": listed.fractions,
            "state_at": listed.state_at,
            "period": period.length if period.length < _LONGEST_IN_JSON else None,
            "period_log2": math.log2(period.length),
            "full_period": period.full,
            "reason": period.reason,
        }


def generator_of(source: Source) -> Recurrence | None:
    return source if isinstance(source, Recurrence) else None


def study_generator(asked: GeneratorRequest, progress: Progress) -> GeneratorStudy:
    (source, seed), digits = asked.stream, None
    if source.given is None:
        values = np.concatenate(list(uniform_blocks(source, seed, asked.size, portion(progress, 0, 0.3))))
    else:
        values = source.given[: asked.size]
        digits = digits_written(values)
        if source.antithetic:  # 0 stays 0, so that numbers of few digits keep the same possible values
            values = (1 - values) % 1
    examination = examine_uniforms(values, digits, asked.choices, portion(progress, 0.3, 1))
    generator = generator_of(source)
    return GeneratorStudy(asked, values, examination, _list_states(generator, asked) if generator else None)


def _list_states(generator: Recurrence, asked: GeneratorRequest) -> StateListing:
    source, seed = asked.stream
    period = period_of(generator, seed)
    whole = max(period.lead_in - 1, 0) + period.length
    count = asked.states or max(_FIRST_STATES, whole if whole <= SHORT_CYCLE else 0)
    states, at = generator.states(seed, count), generator.state_at(seed, asked.at) if asked.at else None
    return StateListing(
        generator, period, states, generator.fractions(states), source.open(seed).take(count), at
    )
