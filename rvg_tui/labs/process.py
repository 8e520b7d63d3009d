"""The Poisson process: exponential gaps, laid end to end, give Poisson counts.

A rate that varies is simulated by thinning (Lewis and Shedler 1979). Candidates come at the steady rate λ*,
and each takes a second uniform, which keeps it with probability λ(t)/λ*. In the time Λ(t), the integral of
the rate, the kept ones are a process of rate 1, and are tested as that.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError
from rvg_tui.basics.formats import brief, exact, plural
from rvg_tui.basics.plottable import Plottable
from rvg_tui.basics.wording import parameter, switch
from rvg_tui.distributions.catalogue import model_of
from rvg_tui.distributions.model import Model
from rvg_tui.experiment.command import command_line, pair_words
from rvg_tui.experiment.dataset import Dataset
from rvg_tui.experiment.documents import document
from rvg_tui.experiment.hypothesis_test import HypothesisTest
from rvg_tui.experiment.report import Report, check, run
from rvg_tui.experiment.request import left_over_note, request_for
from rvg_tui.experiment.streams import SeededSource
from rvg_tui.labs.rates import Rate, VaryingRate
from rvg_tui.methods.show import SILENT, Transcript

STEPS_SHOWN = 100
_END_TOLERANCE = 1e-12  # rounding must not lose an interval that ends at the horizon


@dataclass(frozen=True, eq=False)
class Candidates:
    """The points up to the horizon, and then the first beyond it if there is a horizon."""

    times: Array
    # For each point up to the horizon.
    kept: Array
    # Those that were used, in order.
    uniforms: Array


@dataclass(frozen=True, eq=False, repr=False)
class Arrivals(Plottable, result_type="arrivals"):
    """`values` and `to_dict()` are public. With no `horizon`, the process ends where given uniforms do."""

    rate: Rate
    horizon: float | None
    interval: float
    stream: SeededSource
    question: HypothesisTest
    candidates: Candidates

    def __repr__(self) -> str:
        return f"<{plural(len(self.values), 'arrival')} up to t = {brief(self.end)}>"

    @property
    def end(self) -> float:
        return self.horizon or float(self.candidates.times[-1])

    @cached_property
    def values(self) -> Array:
        return self.candidates.times[np.flatnonzero(self.candidates.kept)]

    @cached_property
    def dropped(self) -> Array:
        return self.candidates.times[np.flatnonzero(~self.candidates.kept)]

    @cached_property
    def mean_count(self) -> float:
        return float(self.rate.cumulative(np.array([self.end]))[0])

    @cached_property
    def gaps(self) -> Report:
        """Taking just the gaps that fit the horizon would favour short ones."""
        if self.rate.varies:
            ends = self.rate.cumulative(self.values)
            if self.horizon or not len(ends):  # the gap that spans the horizon is finished at the rate λ*
                beyond = self.rate.bound * (self.candidates.times[-1] - self.end)
                ends = np.append(ends, self.mean_count + beyond)
            return check(Dataset(np.maximum(np.diff(ends, prepend=0), 0)), _exponential(1), self.question)
        given = self.stream.source.given
        size = len(self.candidates.times) if given is not None else max(1, round(self.mean_count))
        return run(request_for(_exponential(self.rate.bound), size, self.stream), self.question)

    @cached_property
    def counts(self) -> Report:
        """Under a rate that varies, the intervals stretch so that each expects the same count."""
        ends = self.interval * np.arange(math.floor(self.end / self.interval * (1 + _END_TOLERANCE)) + 1)
        times, mean = self.values, self.rate.bound * self.interval
        if self.rate.varies:
            times = self.rate.cumulative(times) / self.mean_count * self.end
            mean = self.mean_count / self.end * self.interval
        counts = np.diff(np.searchsorted(times, ends, side="right"))
        return check(Dataset(counts), model_of("poisson", {"rate": mean}), self.question)

    @property
    def warnings(self) -> list[str]:
        return []

    @property
    def left_over(self) -> int | None:
        given = self.stream.source.given
        return None if given is None else len(given) - len(self.candidates.uniforms)

    @property
    def notes(self) -> list[str]:
        source, seed = self.stream
        notes = list(source.notes(seed))
        if self.rate.varies:
            kept = f"{len(self.values):,} of {plural(len(self.candidates.kept), 'candidate')}"
            notes.append(
                f"Thinning at λ* = {brief(self.rate.bound)} kept {kept}; "
                f"the mean count is {brief(self.mean_count)}."
            )
        if source.given is not None:
            made = plural(len(self.values), "arrival")
            notes.append(left_over_note(len(source.given), made, self.left_over))
            if not source.antithetic and not self.rate.varies:
                notes.append(
                    f"Many books write ln U for ln(1 − U). For their answer, use {switch('antithetic')}."
                )
        return notes

    @cached_property
    def steps(self) -> list[str]:
        """The working of the first candidates, a line for each."""
        return [self._step(index) for index in range(min(len(self.candidates.times), STEPS_SHOWN))]

    def _step(self, index: int) -> str:
        times, kept, rate = self.candidates.times, self.candidates.kept, self.rate
        u, show = self.candidates.uniforms[index * rate.width :], Transcript()
        gap = _exponential(rate.bound).inverse().attempt(u[None, :1], show)
        show("t = {} + {} = {}", times[index - 1] if index else 0, gap, times[index])
        if index == len(kept):
            show("past the horizon, so stop")
        elif rate.varies:
            height = rate.at(times[index : index + 1])
            sign, fate = ("≤", "keep") if kept[index] else (">", "drop")
            show(f"U = {{}} {sign} {{}}/{{}} = {{}} → {fate}", u[1], height, rate.bound, height / rate.bound)
        return "; ".join(show.steps())

    @property
    def parameters(self) -> dict[str, Any]:
        return self.rate.parameters | {"horizon": self.horizon, "interval": self.interval}

    @property
    def command(self) -> str:
        texts = {
            name: value if isinstance(value, str) else exact(value)
            for name, value in self.parameters.items()
            if value is not None
        }
        settings = self.stream.source.settings(self.stream.seed) | self.question.settings
        return command_line("arrivals", *pair_words(texts), **settings)

    def heading(self) -> dict[str, Any]:
        return document(
            result="arrivals",
            parameters=self.parameters,
            size=len(self.values),
            **self.stream.source.to_json(self.stream.seed),
            alpha=self.question.alpha,
            command=self.command,
        )

    def to_dict(self) -> dict[str, Any]:
        thinned = {"bound": self.rate.bound, "dropped": self.dropped}
        worked = {} if self.left_over is None else {"uniforms_left_over": self.left_over, "steps": self.steps}
        return self.heading() | document(
            warnings=self.warnings,
            notes=self.notes,
            times=self.values,
            mean_count=self.mean_count,
            **(thinned if self.rate.varies else {}),
            **worked,
            gaps={"size": len(self.gaps.values), "verdict": self.gaps.verdict.to_json()},
            counts={"values": self.counts.values, "verdict": self.counts.verdict.to_json()},
        )


def candidate_times(bound: float, u: Array) -> Array:
    return np.cumsum(_exponential(bound).inverse().attempt(u[None], SILENT))


def draw_candidates(rate: Rate, horizon: float | None, stream: SeededSource) -> Candidates:
    source, width = stream.source, rate.width
    expected = rate.bound * (horizon or 0)
    # By Chernoff's bound, more candidates than this have a probability below e^-50.
    plenty = math.ceil(expected + 10 * math.sqrt(expected) + 100)
    count = plenty * width if source.given is None else len(source.given)
    u = source.open(stream.seed).take(count if horizon else count - count % width)
    times = candidate_times(rate.bound, u[::width])
    inside = int(np.searchsorted(times, horizon, side="right")) if horizon else len(times)
    kept = np.ones(inside, bool)
    if isinstance(rate, VaryingRate):
        deciding = u[1::width][:inside]
        kept = deciding <= rate.chances(times[: len(deciding)])
    if horizon and inside == len(times):
        if source.given is None:
            problem = f"is too far from random: {plenty:,} gaps did not reach the horizon"
            raise InputError(f"source {source.name} {problem}. Choose another.", "source")
        bound = f" and give {parameter('bound', exact(rate.bound))}" if rate.varies else ""
        raise InputError(
            f"your {plural(len(u), 'uniform')} ran out after making {plural(int(kept.sum()), 'arrival')}, "
            f"at t = {brief(times[-1])}; horizon is {brief(horizon)}. "
            f"To have what they make, leave out {parameter('horizon')}{bound}.",
            "horizon",
        )
    return Candidates(times[: inside + 1], kept, u[: inside * width + 1])


def _exponential(rate: float) -> Model:
    return model_of("exponential", {"rate": rate})
