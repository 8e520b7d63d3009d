"""The candidate families fitted to one reading of the data (counts or measurements), and its outliers."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from rvg_tui.analysis.cumulative_counts import CumulativeCounts
from rvg_tui.analysis.goodness.extremes import far_value
from rvg_tui.analysis.goodness.results import Findings
from rvg_tui.analysis.goodness.univariate import FEWEST_VALUES, Rules
from rvg_tui.basics.progress import Progress, ignore_progress
from rvg_tui.distributions.catalogue import distributions
from rvg_tui.distributions.estimators.estimator import CannotFit
from rvg_tui.fitting.aic_order import END_PENALTY, FAMILIAR, TIE, AicOrder, order_by_aic
from rvg_tui.fitting.family import Family
from rvg_tui.fitting.fit import Fit, fit_family
from rvg_tui.fitting.goodness_of_fit import examine_fit
from rvg_tui.fitting.location_scale import Shifted, location_scale_families
from rvg_tui.fitting.sample import Sample

# Whole numbers that hold a 0, or whose median is below this, look like counts.
SMALL_COUNTS = 20
_FEWEST_LEVELS = 8
# Several values may be outliers together, up to this many and this fraction of the data.
_MOST_OUTLIERS, _OUTLIER_FRACTION = 5, 0.05


@dataclass(frozen=True)
class Testing:
    rules: Rules
    alpha: float
    seed: int


@dataclass(frozen=True)
class Outliers:
    values: list[float]
    without: Fit


@dataclass(frozen=True, eq=False)
class Reading:
    sample: Sample
    order: AicOrder
    unfitted: dict[Family, str]
    testing: Testing
    found: dict[Fit, Findings] = field(default_factory=dict)

    @property
    def fits(self) -> list[Fit]:
        return self.order.fits

    @property
    def kind(self) -> str:
        return "discrete" if self.sample.discrete else "continuous"

    def findings(self, fit: Fit, progress: Progress = ignore_progress) -> Findings:
        if fit not in self.found:
            testing = self.testing
            self.found[fit] = examine_fit(fit, testing.rules, testing.alpha, testing.seed, progress)
        return self.found[fit]

    def outcome(self, fit: Fit) -> str:
        return self.findings(fit).outcome(self.testing.alpha)

    @cached_property
    def first_consistent(self) -> Fit | None:
        return next((fit for fit in self.fits if self.outcome(fit) == "consistent"), None)

    @property
    def best(self) -> Fit:
        """The first, unless it is rejected and another is consistent."""
        first = self.fits[0]
        return self.first_consistent or first if self.outcome(first) == "rejected" else first

    @cached_property
    def outliers(self) -> Outliers | None:
        """The smallest or largest few values, if they stand apart and a familiar family fits the rest."""
        rows = self.sample.rows
        if not self.fits or self.sample.size <= FEWEST_VALUES:
            return None
        families = [fit.family for fit in self.fits] + list(self.unfitted)
        families = [each for each in families if each.name in FAMILIAR or each is self.fits[0].family]
        for values, kept, apart in _outlier_candidates(self.sample):
            rest = fit_families(self.sample.only(kept), families, replace(self.testing, rules=Rules()))
            if not rest.fits or rest.outcome(best := rest.fits[0]) != "consistent":
                continue
            far = far_value(best.law, CumulativeCounts.of_rows(rows, best.law), self.sample.step)
            if (apart and far and far.value in values) or self.outcome(self.fits[0]) == "rejected":
                return Outliers(values, best)
        return None

    spoiler = property(lambda self: self.outliers)  # its name in releases, reached through `fit(...).reading`


def _outlier_candidates(sample: Sample) -> Iterator[tuple[list[float], slice, bool]]:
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
    return declared if discrete else [*declared, *location_scale_families()]


def fit_families(
    sample: Sample, families: Sequence[Family], testing: Testing, progress: Progress = ignore_progress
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


def more_plausible(counts: Reading, measurements: Reading) -> Reading:
    """Of the two readings of whole numbers, none of them negative."""
    if not counts.fits or not measurements.fits:
        return counts if counts.fits else measurements
    values, best, leader = counts.sample.stand_ins, measurements.fits[0], counts.fits[0]
    if values[0] <= 0 or np.median(values) < SMALL_COUNTS:
        if len(counts.sample.rows.counts) < _FEWEST_LEVELS or counts.first_consistent or counts.outliers:
            return counts
        # Chance rejects true count distributions too, so the measurements must also be clearly likelier.
        consistent = measurements.outcome(best) == "consistent" and not best.widened
        return measurements if consistent and best.allowing_for_rounding.aic < leader.aic - TIE else counts
    # A count family of two parameters can mimic any bell, so only the Poisson wins by a tie.
    to_beat = best.allowing_for_rounding.aic + (TIE / 2 if leader.family.name == "poisson" else -TIE)
    return counts if leader.aic < to_beat else measurements
