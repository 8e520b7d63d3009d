"""The candidate families fitted to one reading of the data (counts or measurements), and its outliers."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from rvg_tui.analysis.cumulative_counts import CumulativeCounts
from rvg_tui.analysis.goodness.extremes import far_value
from rvg_tui.analysis.goodness.results import Findings
from rvg_tui.analysis.goodness.univariate import FEWEST_VALUES
from rvg_tui.basics.lazy import special
from rvg_tui.basics.progress import Progress, ignore_progress
from rvg_tui.distributions.catalogue import distributions
from rvg_tui.distributions.estimators import CannotFit
from rvg_tui.fitting.aic_order import END_PENALTY, FAMILIAR, AicOrder, order_by_aic
from rvg_tui.fitting.family import Family
from rvg_tui.fitting.fit import Fit, fit_family
from rvg_tui.fitting.goodness_of_fit import VerdictSettings, examine_fit
from rvg_tui.fitting.location_scale import Shifted, location_scale_families
from rvg_tui.fitting.modified_poisson import modified_poisson_families
from rvg_tui.fitting.request import FitRequest
from rvg_tui.fitting.sample import Sample
from rvg_tui.fitting.uncertainty import Uncertainty, uncertainties

# Several values may be outliers together, up to this many and this fraction of the data.
_MOST_OUTLIERS, _OUTLIER_FRACTION = 5, 0.05
# A fit explains extreme values if this fraction of its samples hold some as far out.
_EXPLAINED = 0.01
# The rarer families are slow, so they are first tried on about this many values of a long list.
_TRIAL_VALUES = 5000


@dataclass(frozen=True)
class Outliers:
    values: list[float]
    without: Fit


@dataclass(frozen=True, eq=False)
class Reading:
    sample: Sample
    order: AicOrder
    unfitted: dict[Family, str]
    testing: VerdictSettings
    found: dict[Fit, Findings] = field(default_factory=dict)
    _uncertainties: dict[Fit, dict[str, Uncertainty]] = field(default_factory=dict)

    @property
    def fits(self) -> list[Fit]:
        return self.order.fits

    @property
    def kind(self) -> str:
        return "discrete" if self.sample.discrete else "continuous"

    def findings(self, fit: Fit, progress: Progress = ignore_progress) -> Findings:
        if fit not in self.found:
            self.found[fit] = examine_fit(fit, self.testing, progress)
        return self.found[fit]

    def uncertainties(self, fit: Fit) -> dict[str, Uncertainty]:
        if fit not in self._uncertainties:
            self._uncertainties[fit] = uncertainties(fit, self.testing.alpha)
        return self._uncertainties[fit]

    def outcome(self, fit: Fit) -> str:
        return self.findings(fit).outcome(self.testing.alpha)

    @cached_property
    def first_consistent(self) -> Fit | None:
        return next((fit for fit in self.order.ties + self.fits if self.outcome(fit) == "consistent"), None)

    @property
    def all_rejected(self) -> bool:
        return bool(self.fits) and all(self.outcome(fit) == "rejected" for fit in self.fits)

    @property
    def tried(self) -> set[str]:
        return {fit.family.name for fit in self.fits} | {family.name for family in self.unfitted}

    def with_rare_if_needed(self, progress: Progress = ignore_progress) -> "Reading":
        """With the rarer families too, if all the others are rejected."""
        if not self.all_rejected:
            return self
        untried = [each for each in families_of(self.sample.discrete, True) if each.name not in self.tried]
        poor = self._poor_on_a_trial(untried)
        promising = [each for each in untried if each not in poor]
        rare = fit_families(self.sample, promising, self.testing, progress)
        unfitted = self.unfitted | rare.unfitted | poor
        return replace(self, order=order_by_aic(self.fits + rare.fits), unfitted=unfitted)

    def _poor_on_a_trial(self, families: list[Family]) -> dict[Family, str]:
        """Those not worth fitting to a long list: on a part, they are rejected and trail the best so far."""
        part = self.sample.thinned(_TRIAL_VALUES)
        if part is self.sample:
            return {}
        trial = fit_families(part, families, self.testing.without_rules)
        trailing = (fit for fit in trial.fits if fit.log_likelihood < part.log_likelihood(self.fits[0].law))
        reason = f"it is a poor fit to {part.size:,} of the values; name it to fit it to them all"
        return {fit.family: reason for fit in trailing if trial.outcome(fit) == "rejected"}

    @property
    def best(self) -> Fit:
        """The first, unless it is rejected and another is consistent."""
        first = self.fits[0]
        return self.first_consistent or first if self.outcome(first) == "rejected" else first

    @cached_property
    def outliers(self) -> Outliers | None:
        """A few values at one end that no good fit explains, if a familiar family fits the rest."""
        rows = self.sample.rows
        if not self.fits or self.sample.size <= FEWEST_VALUES:
            return None
        families = [fit.family for fit in self.fits] + list(self.unfitted)
        families = [each for each in families if each.name in FAMILIAR or each is self.fits[0].family]
        for values, kept, apart in outlier_candidates(self.sample):
            if self._explains(values, below=kept.stop is None):
                continue
            rest = fit_families(self.sample.only(kept), families, self.testing.without_rules)
            if not rest.fits or rest.outcome(best := rest.fits[0]) != "consistent":
                continue
            far = far_value(best.law, CumulativeCounts.of_rows(rows, best.law), self.sample.step)
            if (apart and far and far.value in values) or self.outcome(self.fits[0]) == "rejected":
                return Outliers(values, best)
        return None

    def _explains(self, values: list[float], below: bool) -> bool:
        inner = np.array([max(values) if below else np.nextafter(min(values), -np.inf)])
        for fit in (*self.order.ties, self.best):
            # Tails of infinite variance take in any slip, so they count only if the user has chosen them.
            if self.outcome(fit) == "consistent" and (fit.law.moments.sd < np.inf or len(self.tried) == 1):
                expected = self.sample.size * (fit.law.cdf(inner) if below else fit.law.sf(inner))[0]
                if fit.wrapped or special.gammainc(len(values), expected) >= _EXPLAINED:  # a Poisson's tail
                    return True
        return False

    spoiler = property(lambda self: self.outliers)  # its name in releases, reached through `fit(...).reading`


def outlier_candidates(sample: Sample) -> Iterator[tuple[list[float], slice, bool]]:
    """Values at one end, the other rows, and whether the two stand apart or differ only in their sign."""
    rows, spread = sample.rows, sample.stand_ins
    most = max(1, min(_MOST_OUTLIERS, int(_OUTLIER_FRACTION * sample.size)))
    for length in range(1, min(most + 1, len(rows.counts) - 1)):
        for end, kept, inward, far_end in (
            (slice(-length, None), slice(-length), rows.low[-length - 1], spread[0]),
            (slice(length), slice(length, None), rows.low[length], spread[-1]),
        ):
            if not rows.exact[end].all() or rows.counts[end].sum() > most:
                continue
            values = np.repeat(rows.low[end], rows.counts[end])
            # Several must stand further off than one, since a long tail often has such a group.
            apart = np.abs(values - inward).min() > abs(inward - far_end) * (0.5 if len(values) == 1 else 2)
            if apart or (len(values) == 1 and values[0] < 0 < inward):
                yield values.tolist(), kept, bool(apart)


def families_of(discrete: bool, rare_too: bool) -> list[Family]:
    kind = "discrete" if discrete else "continuous"
    declared = [Family(each) for each in distributions() if each.kind == kind and (rare_too or not each.rare)]
    if discrete:
        return [*declared, *modified_poisson_families()] if rare_too else declared
    return [*declared, *location_scale_families()]


def fit_all(sample: Sample, request: FitRequest, progress: Progress = ignore_progress) -> Reading:
    return fit_families(sample, families_of(sample.discrete, request.rare_too), request.testing, progress)


def fit_families(
    sample: Sample, families: Sequence[Family], testing: VerdictSettings, progress: Progress = ignore_progress
) -> Reading:
    fits: dict[str, Fit] = {}
    unfitted: dict[Family, str] = {}
    for index, family in enumerate(families):
        progress(index / len(families))
        try:
            fit = fit_family(family, sample)
            if isinstance(family, Shifted) and not _shift_improves_aic(fit, fits):
                raise CannotFit("the shift does not improve AIC enough")
            fits[family.name] = fit
        except CannotFit as reason:
            unfitted[family] = str(reason)
    return Reading(sample, order_by_aic(list(fits.values())), unfitted, testing)


def _shift_improves_aic(shifted: Fit, fits: dict[str, Fit]) -> bool:
    # Far enough off, a shift only makes a normal of any family.
    penalties = {shifted.family.distribution.name: END_PENALTY, "normal": 0}
    return all(shifted.aic + penalty < fits[name].aic for name, penalty in penalties.items() if name in fits)
