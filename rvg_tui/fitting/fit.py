"""Maximum likelihood for one family: by its closed form for a list of values, and by a search otherwise."""

import math
from dataclasses import dataclass, field, replace
from functools import cache, cached_property

import numpy as np

from rvg_tui.analysis.angles import why_not_angles, wrap_data
from rvg_tui.analysis.rounding import find_step
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError
from rvg_tui.basics.observations import Observations
from rvg_tui.distributions.estimators import CannotFit, CannotGiveZero, edges_allowed
from rvg_tui.distributions.model import Model
from rvg_tui.distributions.parameters.scalars import Real
from rvg_tui.fitting.family import Family
from rvg_tui.fitting.numerical_mle import (
    IMPOSSIBLE,
    PROBES,
    Loss,
    Number,
    Values,
    feasible_start,
    law_or_none,
    minimise_loss,
    on_bounds,
)
from rvg_tui.fitting.sample import Sample
from rvg_tui.laws.law import Law

_END_NAMES = ("low", "high", "minimum", "location", "shift")
_LEAST_DIGITS = 5
# A printed estimate moves the CDF by less than the first, and than the second over √n.
_CDF_SLACK, _SCALED_CDF_SLACK = 0.002, 0.03
# A printed end moves the log-likelihood by less than this, and so cuts off no value.
_LIKELIHOOD_SLACK = 0.05
# Rounding shows in D past the first level of `coarseness`, and in the estimates past the second.
_NOTICED, _BIASING = 0.02, 0.2


@dataclass(frozen=True, eq=False)
class Fit:
    family: Family
    sample: Sample
    values: Values
    free: list[Number]
    log_likelihood: float
    # The parameters that stopped at the edge of their search.
    edges: tuple[str, ...] = ()
    # For a 0 or a 1 that had to be taken as rounded, the width that it was allowed.
    widened: dict[int, float] = field(default_factory=dict)
    # The note on any angles that were moved by whole turns.
    wrapped: tuple[str, ...] = ()

    @cached_property
    def law(self) -> Law:
        return self.family.law(self.values)

    def data_beside(self, content: Array | Observations) -> Array | Observations:
        """The user's data as they are compared with this fit: angles lie within π of its mean."""
        return wrap_data(content, self.law.moments.mean).content if self.wrapped else content

    @cached_property
    def model(self) -> Model:
        return self.family.model(self.values)

    @property
    def aic(self) -> float:
        return 2 * len(self.free) - 2 * self.log_likelihood

    @property
    def bic(self) -> float:
        return len(self.free) * math.log(self.sample.size) - 2 * self.log_likelihood

    @cached_property
    def distance(self) -> float:
        return self.sample.distance(self.law)

    @cached_property
    def ends(self) -> list[str]:
        """The estimates that are ends of the support."""
        names = (each.name for each in self.free if each.name in _END_NAMES)
        return [name for name in names if self.values[name] in self.law.support]

    @property
    def df_lost(self) -> int:
        """Integer ends, estimated by the extremes, converge so fast that they cost chi-square no df."""
        exact_counts = self.sample.discrete and self.sample.rows.exact.all()
        return len(self.free) - (len(self.ends) if exact_counts else 0)

    @cached_property
    def shown(self) -> Values:
        """The estimates, each with the fewest digits that keep the CDF and leave every value possible."""
        probes, shown = self.law.quantile(PROBES), dict(self.values)
        cdf, slack = self.law.cdf(probes), min(_CDF_SLACK, _SCALED_CDF_SLACK / math.sqrt(self.sample.size))

        def same(values: Values, is_end: bool) -> bool:
            law = law_or_none(self.family.law, values)
            if law is None or not np.abs(law.cdf(probes) - cdf).max() <= slack:
                return False
            change = self.sample_as_fitted.log_likelihood(law) - self.log_likelihood if is_end else 0
            return abs(change) < _LIKELIHOOD_SLACK

        for name in (each.name for each in self.free if isinstance(each, Real)):
            roundings = (float(f"{shown[name]:.{digits}g}") for digits in range(_LEAST_DIGITS, 17))
            faithful = (each for each in roundings if same(shown | {name: each}, name in self.ends))
            shown[name] = next(faithful, shown[name])
        return shown

    @property
    def sample_as_fitted(self) -> Sample:
        bounds_rounded = self.sample.with_bounds_rounded
        return bounds_rounded[0] if self.widened and bounds_rounded else self.sample

    @property
    def texts(self) -> dict[str, str]:
        return self.family.texts(self.shown)

    @property
    def title(self) -> str:
        return self.family.as_title(self.texts)

    @property
    def as_typed(self) -> str:
        return self.family.as_typed(self.texts)

    @cached_property
    def coarseness(self) -> float:
        """√n times the probability of one step of the rounding."""
        sample = self.sample
        if not sample.step or not len(sample.exact_values):
            return 0
        at = self.law.quantile(PROBES[1:-1])
        probabilities = self.law.cdf(at + sample.step / 2) - self.law.cdf(at - sample.step / 2)
        return math.sqrt(sample.size) * float(probabilities.max())

    @property
    def feels_rounding(self) -> bool:
        return self.coarseness > _NOTICED

    @property
    def biased(self) -> bool:
        return self.coarseness > _BIASING

    @cached_property
    def allowing_for_rounding(self) -> "Fit":
        """The fit to the intervals that the values were rounded from."""
        return _maximise_numerically(self.family, self.sample.as_rounded, self.values, self.free)


def fit_family(family: Family, sample: Sample) -> Fit:
    """Raises CannotFit, with the reason."""
    if family.name == "von-mises":
        return _fit_angles(family, sample)
    try:
        return _estimate(family, sample)
    except CannotFit as first:
        if sample.with_bounds_rounded is None:
            raise
        widened, widths = sample.with_bounds_rounded
        try:
            return replace(_estimate(family, widened), sample=sample, widened=widths)
        except CannotFit as second:
            raise (second if isinstance(first, CannotGiveZero) else first) from None


def _fit_angles(family: Family, sample: Sample) -> Fit:
    """The likelihood is periodic. The tests are not, so they get the angles within π of the fitted mean."""
    if problem := why_not_angles(sample.rows):
        raise CannotFit(problem)
    fit = _estimate(family, sample)
    content, centre, notes = wrap_data(sample.content, fit.law.moments.mean)
    if notes:
        wrapped = Sample.of(content, discrete=False)
        sample = replace(wrapped, step=sample.step and find_step(wrapped.rows))
    return replace(fit, family=replace(family, centre=centre), sample=sample, wrapped=tuple(notes))


def _estimate(family: Family, sample: Sample) -> Fit:
    try:
        with np.errstate(all="ignore"), edges_allowed() as edges:
            free = family.free(sample)
            if sample.in_classes and len(sample.rows.counts) <= len(free):
                raise CannotFit(f"{len(sample.rows.counts)} classes cannot determine {len(free)} parameters")
            start = _starting_values(family, sample, free)
            if family.held or sample.ordered is None:
                fit = _maximise_numerically(family, sample, start, free)
            else:
                fit = Fit(family, sample, start, free, sample.log_likelihood(family.law(start)), tuple(edges))
    except InputError as error:
        raise CannotFit(f"its best estimate is out of range: {error}") from None
    except (ArithmeticError, ValueError):
        raise CannotFit("its likelihood cannot be computed for values of this size") from None
    if not math.isfinite(fit.log_likelihood):
        raise CannotFit("its best estimate leaves some value no probability")
    return fit


def _starting_values(family: Family, sample: Sample, free: list[Number]) -> Values:
    unheld = family.unheld
    try:
        estimate = family.estimate(sample)
    except (CannotFit, ValueError):
        if not family.held:
            raise
        estimate = {each.name: each.default for each in unheld if not callable(each.default)}
    start = {each.name: each.read(estimate.get(each.name, float(sample.stand_ins.mean()))) for each in unheld}
    loss = _loss_function(family, sample)
    if not family.held or loss(start) < IMPOSSIBLE:
        return start
    start = feasible_start(loss, start, free, sample.stand_ins)
    if loss(start) < IMPOSSIBLE:
        return start
    if not free:
        family.law(start)  # raises, if the held values break a rule of their own
    raise CannotFit("with what is held fixed, it cannot give all of these values")


def _loss_function(family: Family, sample: Sample) -> Loss:
    """Minus the mean log-likelihood. A search that meets a bound or a corner asks again for many."""

    @cache
    def loss(**values: object) -> float:
        law = law_or_none(family.law, values)
        return min(-sample.log_likelihood(law) / sample.size, IMPOSSIBLE) if law else IMPOSSIBLE

    return lambda values: loss(**values)


def _maximise_numerically(family: Family, sample: Sample, start: Values, free: list[Number]) -> Fit:
    loss, ends = _loss_function(family, sample), Fit(family, sample, start, free, 0).ends
    # An end that stands on an exact value can only move outwards, which only lowers the likelihood.
    moving = [each for each in free if each.name not in ends or not sample.count_of(start[each.name])]
    values = minimise_loss(loss, family.law, start, moving) if loss(start) < IMPOSSIBLE else start
    edges = on_bounds([each for each in moving if isinstance(each, Real)], values)
    return Fit(family, sample, values, free, sample.log_likelihood(family.law(values)), edges)
