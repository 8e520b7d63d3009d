"""The probability of an event, and quantiles: from the distribution, and beside it from a sample."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from rvg_tui.analysis.marginal_sample import MarginalSample
from rvg_tui.basics import limits
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError, refusal
from rvg_tui.basics.formats import exact
from rvg_tui.distributions.model import Model
from rvg_tui.distributions.parameters.lists import Numbers
from rvg_tui.distributions.parameters.scalars import Parameter
from rvg_tui.experiment.command import command_line
from rvg_tui.experiment.documents import document
from rvg_tui.experiment.request import model_words
from rvg_tui.formulas.events import Event, Region, read_event
from rvg_tui.laws.law import Law

EVENT = Parameter("event", "Event", None, "such as X >= 3, X = 3, 2 <= X < 5, or X > 5 | X > 2")
QUANTILES = Numbers(
    "quantiles", "Quantiles", None, "levels from 0 to 1, such as 0.1, 0.5, 0.9", 1, limits.QUANTILES
)
# Less than this on a single value of a continuous distribution is the rounding of its CDF.
_LEAST_ATOM = 1e-12


@dataclass(frozen=True, eq=False)
class Probabilities:
    """Without an exact distribution, or without a sample, that side's numbers are NaN."""

    model: Model
    event: Event | None
    levels: Array
    log_probability: float
    quantiles: Array
    sample_probability: float
    sample_quantiles: Array
    # As it was typed, since the event's own text is rounded for reading.
    typed: str | None = None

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
            shares=self.levels,
            quantiles=self.named_quantiles,
            warnings=self.model.warnings,
            notes=self.model.notes,
        )

    @property
    def named_quantiles(self) -> list[Any]:
        names = self.model.names
        return [names[int(value)] if names else value for value in self.quantiles.tolist()]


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
    levels = np.empty(0) if quantiles is None else read_levels(quantiles)
    theory = sample = math.nan
    if parsed and law.known:
        theory = _log_event_probability(parsed, law)
        if math.isnan(theory):
            raise refusal(field, "an event whose condition has a probability above 0", event)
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


def quantiles_of(law: Law, levels: Array) -> Array:
    """The least x with F(x) ≥ the level; at 0 and 1, the ends of the support."""
    found = np.where(levels == 0, *law.support) if law.known else np.full(len(levels), math.nan)
    inside = (levels > 0) & (levels < 1)
    if inside.any():
        found[inside] = law.quantile(levels[inside])
    return found


def _log_event_probability(event: Event, law: Law) -> float:
    if event.condition is None:
        found = _log_probability(event.region, law)
        # Near 1, only the opposite event keeps the digits.
        return found if found < -0.01 else math.log1p(-math.exp(_log_probability(~event.region, law)))
    condition = _log_probability(event.condition, law)
    return (
        min(_log_probability(event.region & event.condition, law) - condition, 0)
        if condition > -math.inf
        else math.nan
    )


def _ends(region: Region, atoms: bool) -> tuple[Array, Array]:
    """(above, up_to) of each range. Without atoms, it matters not whether a range holds its ends."""
    spans = np.array(region.spans, dtype=float).reshape(-1, 4)
    low, high, holds_low, holds_high = (spans[:, column] for column in range(4))
    if not atoms:
        return low, high
    above = np.where(holds_low > 0, np.nextafter(low, -np.inf), low)
    return above, np.where((holds_high > 0) | np.isinf(high), high, np.nextafter(high, -np.inf))


def _log_probability(region: Region, law: Law) -> float:
    above, up_to = _ends(region, law.discrete or law.has_atoms)
    if not len(above):
        return -math.inf
    logs = law.log_between(above, up_to)
    if law.whole:
        single = np.isfinite(above) & (np.floor(above) + 1 == np.floor(up_to))
    else:
        single = np.nextafter(above, np.inf) == up_to
    if law.discrete:
        values = np.floor(up_to[single]) if law.whole else up_to[single]
        with np.errstate(all="ignore"):  # a mass keeps digits that a difference of the CDF has lost
            logs[single] = np.where(law.possible(values), law.log_density(values), -np.inf)
    else:
        logs[single & (logs < math.log(_LEAST_ATOM))] = -np.inf
    return float(np.logaddexp.reduce(logs))


def _sample_fraction(region: Region, margin: MarginalSample) -> float:
    return float(margin.fraction_between(*_ends(region, atoms=True)).sum())
