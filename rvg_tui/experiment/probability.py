"""The probability of an event, and quantiles: from the distribution, and estimated from a sample."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from rvg_tui.analysis.intervals import proportion_interval, quantile_intervals
from rvg_tui.analysis.marginal_sample import MarginalSample
from rvg_tui.basics import limits
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError, refusal
from rvg_tui.basics.formats import brief, exact
from rvg_tui.basics.plottable import Plottable
from rvg_tui.basics.progress import Progress, ignore_progress
from rvg_tui.basics.wording import setting
from rvg_tui.distributions.formulas.event_letter import check_event_letter
from rvg_tui.distributions.model import Model
from rvg_tui.distributions.parameters.lists import Numbers
from rvg_tui.distributions.parameters.scalars import Parameter
from rvg_tui.experiment.command import command_line
from rvg_tui.experiment.documents import document
from rvg_tui.experiment.error_bounds import LogOdds, event_odds, quantiles_of, range_ends
from rvg_tui.experiment.request import Request, model_words
from rvg_tui.formulas.events import Event, Region, read_event
from rvg_tui.laws.law import QUANTILE_SLACK, is_coarse

EVENT = Parameter("event", "Event", None, "such as X >= 3, X = 3, 2 <= X < 5, or X > 5 | X > 2")
QUANTILES = Numbers(
    "quantiles", "Quantiles", None, "levels from 0 to 1, such as 0.1, 0.5, 0.9", 1, limits.QUANTILES
)
# A simulation of no given size draws the first, or the second where a variate takes over so many uniforms.
_USUAL_SIZE, _SMALLER_SIZE, _COSTLY = 100_000, 10_000, 100
_PILOT_SIZE = 20


@dataclass(frozen=True, eq=False)
class Simulation:
    """A drawn sample, in which the event held `hits` times out of the `trials` that met its condition."""

    request: Request
    margin: MarginalSample
    hits: int
    trials: int
    quantile_intervals: Array

    @property
    def interval(self) -> tuple[float, float]:
        return proportion_interval(self.hits, self.trials)


@dataclass(frozen=True, eq=False)
class Probabilities(Plottable, result_type="probability"):
    """Without an exact distribution, or without a sample, that side's numbers are NaN."""

    model: Model
    event: Event | None
    levels: Array
    odds: LogOdds
    quantiles: Array
    sample_probability: float
    sample_quantiles: Array
    # As it was typed, since the event's own text is rounded for reading.
    typed: str | None = None
    simulation: Simulation | None = None

    @property
    def log_probability(self) -> float:
        """NaN also where the error leaves only bounds."""
        return self.odds.logs[0] if self.odds.is_known else math.nan

    @property
    def bounds(self) -> list[float]:
        return [math.exp(log) if self.event else math.nan for log in self.odds.logs[1:]]

    def require_known(self) -> "Probabilities":
        """For a caller that returns bare numbers, and so has no place for a bound."""
        if not self.model.law.known:
            advice = f"To estimate it by simulation, give {setting('size', str(_USUAL_SIZE))}."
            reason = getattr(self.model.law, "reason", "")
            raise InputError(
                f"no exact distribution is known for {self.model.title}, since {reason}. {advice}"
            )
        why = "cannot be worked out so far into a tail of this distribution"
        if self.event and not self.odds.is_known:
            low, high = (brief(bound, 2) for bound in self.bounds)
            raise InputError(f"P({self.event.text}) {why}; it lies from about {low} to {high}", "of")
        for level in self.levels[np.isnan(self.quantiles)][:1]:
            raise InputError(f"the {exact(level)} quantile {why}", "quantiles")
        return self

    @property
    def probability(self) -> float:
        return math.exp(self.log_probability)

    @property
    def command(self) -> str:
        asked = {"of": self.typed, "quantiles": QUANTILES.write(self.levels) or None}
        if self.simulation:
            return self.simulation.request.command("probability", **asked)
        return command_line("probability", *model_words(self.model), **asked)

    @property
    def warnings(self) -> list[str]:
        drawn = self.simulation
        found = [*self.model.warnings, *(drawn.request.source.warnings if drawn else ())]
        if drawn and self.event and not drawn.trials:
            found.append(
                f"No variate met the condition, so nothing is estimated. Try a larger {setting('size')}."
            )
        return found

    @property
    def notes(self) -> list[str]:
        return [*self.simulation_notes, *(self.simulation.request if self.simulation else self.model).notes]

    @property
    def simulation_notes(self) -> list[str]:
        if not (drawn := self.simulation):
            return []
        notes = (
            [] if self.model.law.known else ["Estimated by simulation, as no exact distribution is known."]
        )
        if self.event and self.event.condition and drawn.trials:
            notes.append(f"{drawn.trials:,} of the {drawn.margin.size:,} variates met the condition.")
        return notes

    def to_dict(self) -> dict[str, Any]:
        return document(
            result="probability",
            distribution=self.model.name,
            parameters=self.model.to_json(),
            command=self.command,
            of=self.typed,
            probability=self.probability,
            log_probability=self.log_probability,
            probability_bounds=self.bounds,
            shares=self.levels,
            quantiles=self.with_names(self.quantiles),
            simulated=self.simulation and self._simulated_keys(self.simulation),
            warnings=self.warnings,
            notes=self.notes,
        )

    def _simulated_keys(self, drawn: Simulation) -> dict[str, Any]:
        event = {"interval": drawn.interval, "hits": drawn.hits, "trials": drawn.trials}
        drawing = drawn.request.to_json()
        return {
            "probability": self.sample_probability,
            **(event if self.event else dict.fromkeys(event)),
            "quantiles": self.with_names(self.sample_quantiles),
            "quantile_intervals": [self.with_names(ends) for ends in drawn.quantile_intervals],
            **{key: value for key, value in drawing.items() if key not in ("distribution", "parameters")},
        }

    def with_names(self, values: Array) -> list[Any]:
        names = self.model.names
        return [names[int(value)] if names and math.isfinite(value) else value for value in values.tolist()]


def compute_probabilities(
    model: Model,
    event: object = None,
    quantiles: object = None,
    margin: MarginalSample | None = None,
    field: str = "of",
) -> Probabilities:
    """`margin` holds a sample of the model. `field` is what the event's setting is called."""
    law = model.law
    parsed = None if event is None else read_event(event, field, law.names)
    if parsed:
        check_event_letter(model, str(event), field)
    levels = np.empty(0) if quantiles is None else read_levels(quantiles)
    theory = event_odds(parsed, law) if parsed and law.known else LogOdds()
    if theory is None:
        raise refusal(field, "an event whose condition has a probability above 0", event)
    typed = None if event is None else str(event).strip()
    unknown = np.full(len(levels), math.nan)
    answers = Probabilities(
        model, parsed, levels, theory, quantiles_of(law, levels), math.nan, unknown, typed
    )
    if margin is None:
        return answers
    part, whole = _sample_fractions(parsed, margin)
    sample = part / whole if whole else math.nan
    return replace(answers, sample_probability=sample, sample_quantiles=margin.sample_quantiles(levels))


def add_simulation(answers: Probabilities, request: Request, margin: MarginalSample) -> Probabilities:
    """With the estimates from the sample that the request drew."""
    ordered, levels, size = margin.ordered, answers.levels, margin.size
    hits, trials = (round(size * fraction) for fraction in _sample_fractions(answers.event, margin))
    if margin.law.discrete or (ordered[1:] == ordered[:-1]).any():  # a point between two atoms is no value
        quantiles = ordered.take(np.ceil(size * levels * QUANTILE_SLACK).astype(int) - 1, mode="clip")
    else:
        quantiles = margin.sample_quantiles(levels)
    return replace(
        answers,
        sample_probability=hits / trials if trials else math.nan,
        sample_quantiles=quantiles,
        simulation=Simulation(request, margin, hits, trials, quantile_intervals(ordered, levels)),
    )


def simulate(answers: Probabilities, request: Request, progress: Progress = ignore_progress) -> Probabilities:
    return add_simulation(answers, request, MarginalSample(request.draw(progress)[0], request.model.law))


def with_usual_size(request: Request) -> Request:
    uniforms = replace(request, size=_PILOT_SIZE).draw()[1].uniforms / _PILOT_SIZE
    return replace(request, size=_SMALLER_SIZE if uniforms > _COSTLY else _USUAL_SIZE)


def read_levels(given: object) -> Array:
    levels = QUANTILES.read([given] if isinstance(given, int | float | np.number) else given)
    for level in levels[(levels < 0) | (levels > 1)][:1]:
        percent = f" For a percentage, write {exact(level)}%." if 1 < level < 100 else ""
        raise InputError(
            f"quantiles must each be a level from 0 to 1; got {exact(level)}.{percent}", "quantiles"
        )
    return levels


def _sample_fractions(event: Event | None, margin: MarginalSample) -> tuple[float, float]:
    """The fractions of the sample that lie in the event with its condition, and in the condition."""
    if event is None:
        return 0, 0
    # With no distribution to ask, any value may be an atom, unless doubles are coarse for the spread.
    mean, sd = (0, 0) if margin.law.known else (margin.summary[name].sample for name in ("mean", "sd"))
    has_atoms = not (margin.law.known or (sd > 0 and is_coarse(mean, sd)))

    def fraction(region: Region) -> float:
        return float(margin.fraction_between(*range_ends(region, margin.law, has_atoms=has_atoms)).sum())

    if event.condition:
        return fraction(event.region & event.condition), fraction(event.condition)
    return fraction(event.region), 1
