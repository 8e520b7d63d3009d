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
from rvg_tui.distributions.formulas.event_letter import check_event_letter
from rvg_tui.distributions.model import Model
from rvg_tui.distributions.parameters.lists import Numbers
from rvg_tui.distributions.parameters.scalars import Parameter
from rvg_tui.experiment.command import command_line
from rvg_tui.experiment.documents import document
from rvg_tui.experiment.request import model_words
from rvg_tui.formulas.events import Event, Region, read_event
from rvg_tui.laws.derived.from_log_tails import log_mass
from rvg_tui.laws.law import Law
from rvg_tui.laws.mixture import components_of
from rvg_tui.numerics.same_point import atom_window

EVENT = Parameter("event", "Event", None, "such as X >= 3, X = 3, 2 <= X < 5, or X > 5 | X > 2")
QUANTILES = Numbers(
    "quantiles", "Quantiles", None, "levels from 0 to 1, such as 0.1, 0.5, 0.9", 1, limits.QUANTILES
)
_MOST_MASSES = 1000  # a range of a discrete distribution with no more values is added up from their masses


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
    if parsed:
        check_event_letter(model, str(event), field)
    levels = np.empty(0) if quantiles is None else read_levels(quantiles)
    theory = sample = math.nan
    if parsed and law.known:
        with np.errstate(all="ignore"):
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


def _ends(region: Region, law: Law, atoms: bool) -> tuple[Array, Array]:
    """(above, up_to) of each range. An end holds or leaves out every atom that is the same point as it."""
    spans = np.array(region.spans, dtype=float).reshape(-1, 4)
    ends, (holds_low, holds_high) = spans.T[:2], spans.T[2:] > 0
    if not atoms:
        return ends[0], ends[1]
    least, most = atom_window(ends, law.whole) if law.discrete or law.has_atoms else (ends, ends)
    before = np.where(np.isinf(least), least, np.nextafter(least, -np.inf))
    above, up_to = np.where(holds_low, before[0], most[0]), np.where(holds_high, most[1], before[1])
    above[1:] = np.maximum(above[1:], np.maximum.accumulate(up_to)[:-1])
    return above, np.maximum(up_to, above)


def _log_probability(region: Region, law: Law) -> float:
    logs = [math.log(weight) + _log_masses(region, part) for weight, part in components_of(law)]
    return float(np.logaddexp.reduce(np.concatenate(logs)))


def _log_masses(region: Region, law: Law) -> Array:
    """Of each range, for a distribution that is not a mixture."""
    above, up_to = _ends(region, law, law.discrete or law.has_atoms)
    if not len(above):
        return above
    logs = log_mass(law, above, up_to)
    for index in np.flatnonzero(np.isfinite(above) & np.isfinite(up_to) & law.discrete):
        # Masses keep digits that a difference of the CDF has lost.
        values = law.points(np.nextafter(above[index], np.inf), up_to[index], _MOST_MASSES)
        if values is not None:
            logs[index] = np.logaddexp.reduce(law.log_density(values)) if len(values) else -np.inf
    return logs


def _sample_fraction(region: Region, margin: MarginalSample) -> float:
    return float(margin.fraction_between(*_ends(region, margin.law, atoms=True)).sum())
