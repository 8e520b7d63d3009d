"""The Poisson process: exponential gaps, laid end to end, give Poisson counts."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from rvg_tui.basics import limits
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError, refusal, unknown
from rvg_tui.basics.formats import brief, exact
from rvg_tui.basics.progress import Progress, unwatched
from rvg_tui.distributions.catalogue import model_of
from rvg_tui.distributions.common import RATE_SYMBOLS
from rvg_tui.distributions.parameters import Positive
from rvg_tui.experiment.command import command_line
from rvg_tui.experiment.dataset import Dataset
from rvg_tui.experiment.documents import document
from rvg_tui.experiment.report import Report, check, run
from rvg_tui.experiment.request import ALPHA, Question, Request, request_for
from rvg_tui.experiment.streams import read_stream

RATE = Positive("rate", "Rate λ", 2, "arrivals per unit of time", symbols=RATE_SYMBOLS)
HORIZON = Positive("horizon", "Horizon", 10, "how long to watch")
INTERVAL = Positive("interval", "Interval", None, "the length of time in which arrivals are counted")


@dataclass(frozen=True, eq=False)
class Arrivals:
    request: Request
    horizon: float
    interval: float
    question: Question
    times: Array

    @property
    def rate(self) -> float:
        return self.request.model.values["rate"]

    @cached_property
    def gaps(self) -> Report:
        """The first rate × horizon gaps. Taking just those that fit the horizon would favour short ones."""
        return run(replace(self.request, size=max(1, round(self.rate * self.horizon))), self.question)

    @cached_property
    def counts(self) -> Report:
        ends = self.interval * np.arange(math.floor(self.horizon / self.interval * (1 + 1e-12)) + 1)
        counts = np.diff(np.searchsorted(self.times, ends, side="right"))
        return check(Dataset(counts), model_of("poisson", {"rate": self.rate * self.interval}), self.question)

    @property
    def command(self) -> str:
        values = {"rate": self.rate, "horizon": self.horizon, "interval": self.interval}
        words = [f"{name}={exact(value)}" for name, value in values.items()]
        return command_line("arrivals", *words, **self.request.stream_settings, **self.question.settings)

    def heading(self) -> dict[str, Any]:
        """What a JSON file of the times says before them."""
        return document(
            parameters={"rate": self.rate, "horizon": self.horizon, "interval": self.interval},
            size=len(self.times),
            seed=self.request.seed,
            source=self.request.source.name,
            alpha=self.question.alpha,
            command=self.command,
        )

    def to_dict(self) -> dict[str, Any]:
        return self.heading() | document(
            times=self.times,
            gaps={"size": len(self.gaps.values), "verdict": self.gaps.verdict.to_json()},
            counts={"values": self.counts.values, "verdict": self.counts.verdict.to_json()},
        )


def simulate_arrivals(
    parameters: Mapping[str, object],
    seed: object = None,
    source: object = None,
    alpha: object = ALPHA.default,
    progress: Progress = unwatched,
) -> Arrivals:
    rate, horizon, interval = _read(parameters)
    # By Chernoff's bound, more arrivals than this have a chance below e^-50.
    plenty = math.ceil(rate * horizon + 10 * math.sqrt(rate * horizon) + 100)
    request = request_for(model_of("exponential", {"rate": rate}), plenty, read_stream(seed, source))
    times = np.cumsum(request.draw(progress)[0])
    if times[-1] <= horizon:
        problem = f"{plenty:,} gaps did not reach the horizon"
        raise InputError(
            f"source {request.source.name} is too far from random: {problem}. Choose another.", "source"
        )
    return Arrivals(request, horizon, interval, Question(ALPHA.read(alpha)), times[times <= horizon])


def _read(parameters: Mapping[str, object]) -> tuple[float, float, float]:
    names = {name: each.name for each in (RATE, HORIZON, INTERVAL) for name in (each.name, *each.symbols)}
    given: dict[str, object] = {}
    for key, value in parameters.items():
        if key not in names:
            raise unknown("parameter", key, names, "Arrivals take rate, horizon and interval.")
        if names[key] in given:
            raise InputError(f"{names[key]} is given twice", names[key])
        given[names[key]] = value
    rate, horizon = (each.read(given.get(each.name, each.default)) for each in (RATE, HORIZON))
    if not 1e-6 <= rate * horizon <= limits.ARRIVALS:
        raise InputError(
            f"rate × horizon must be from 1e-6 to {limits.ARRIVALS:,}; got {brief(rate * horizon)}", "horizon"
        )
    shortest = horizon / limits.ARRIVALS
    interval = INTERVAL.read(given.get("interval", 1.0 if shortest <= 1 <= horizon else horizon / 100))
    if not shortest <= interval <= horizon:
        raise refusal("interval", f"from {brief(shortest)} to the horizon, {brief(horizon)}", interval)
    return rate, horizon, interval
