"""The probability of an event, and quantiles: from the distribution, and beside it from a sample."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from rvg_tui.analysis.marginal_sample import MarginalSample
from rvg_tui.basics import limits
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError, refusal
from rvg_tui.basics.formats import brief, exact
from rvg_tui.basics.plottable import Plottable
from rvg_tui.distributions.formulas.event_letter import check_event_letter
from rvg_tui.distributions.model import Model
from rvg_tui.distributions.parameters.lists import Numbers
from rvg_tui.distributions.parameters.scalars import Parameter
from rvg_tui.experiment.command import command_line
from rvg_tui.experiment.documents import document
from rvg_tui.experiment.error_bounds import LogOdds, event_odds, quantiles_of, range_ends
from rvg_tui.experiment.request import model_words
from rvg_tui.formulas.events import Event, Region, read_event

EVENT = Parameter("event", "Event", None, "such as X >= 3, X = 3, 2 <= X < 5, or X > 5 | X > 2")
QUANTILES = Numbers(
    "quantiles", "Quantiles", None, "levels from 0 to 1, such as 0.1, 0.5, 0.9", 1, limits.QUANTILES
)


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

    @property
    def log_probability(self) -> float:
        """NaN also where the error leaves only bounds."""
        return self.odds.logs[0] if self.odds.is_known else math.nan

    @property
    def bounds(self) -> list[float]:
        return [math.exp(log) if self.event else math.nan for log in self.odds.logs[1:]]

    def require_known(self) -> "Probabilities":
        """For a caller that returns bare numbers, and so has no place for a bound."""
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
        levels = QUANTILES.write(self.levels) or None
        return command_line("probability", *model_words(self.model), of=self.typed, quantiles=levels)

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
            quantiles=self.named_quantiles,
            warnings=self.model.warnings,
            notes=self.model.notes,
        )

    @property
    def named_quantiles(self) -> list[Any]:
        names = self.model.names
        return [
            names[int(value)] if names and not math.isnan(value) else value
            for value in self.quantiles.tolist()
        ]


def compute_probabilities(
    model: Model,
    event: object = None,
    quantiles: object = None,
    margin: MarginalSample | None = None,
    field: str = "of",
) -> Probabilities:
    """`margin` holds a sample of the model. `field` is what the event's setting is called."""
    law = model.law
    if not law.known and margin is None:
        advice = "The app's Probability view estimates it from a sample."
        raise InputError(
            f"no exact distribution is known for {model.title}, since {getattr(law, 'reason', '')}. {advice}"
        )
    parsed = None if event is None else read_event(event, field, law.names)
    if parsed:
        check_event_letter(model, str(event), field)
    levels = np.empty(0) if quantiles is None else read_levels(quantiles)
    theory = event_odds(parsed, law) if parsed and law.known else LogOdds()
    if theory is None:
        raise refusal(field, "an event whose condition has a probability above 0", event)
    sample = math.nan
    if parsed and margin:
        whole = _sample_fraction(parsed.condition, margin) if parsed.condition else 1
        part = _sample_fraction(
            parsed.region & parsed.condition if parsed.condition else parsed.region, margin
        )
        sample = part / whole if whole else math.nan
    drawn = margin.sample_quantiles(levels) if margin else np.full(len(levels), math.nan)
    typed = None if event is None else str(event).strip()
    return Probabilities(model, parsed, levels, theory, quantiles_of(law, levels), sample, drawn, typed)


def read_levels(given: object) -> Array:
    levels = QUANTILES.read([given] if isinstance(given, int | float | np.number) else given)
    for level in levels[(levels < 0) | (levels > 1)][:1]:
        percent = f" For a percentage, write {exact(level)}%." if 1 < level < 100 else ""
        raise InputError(
            f"quantiles must each be a level from 0 to 1; got {exact(level)}.{percent}", "quantiles"
        )
    return levels


def _sample_fraction(region: Region, margin: MarginalSample) -> float:
    return float(margin.fraction_between(*range_ends(region, margin.law)).sum())
