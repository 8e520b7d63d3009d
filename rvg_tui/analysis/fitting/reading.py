"""One reading of the data, as counts or as measurements, with every family fitted to it."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from rvg_tui.analysis.counted import Counted
from rvg_tui.analysis.fitting.family import Family
from rvg_tui.analysis.fitting.fit import Fit, fit_family
from rvg_tui.analysis.fitting.moved import Shifted, moved_families
from rvg_tui.analysis.fitting.order import FAMILIAR, PRICE_OF_AN_END, TIE, Order, in_order
from rvg_tui.analysis.fitting.sample import Sample
from rvg_tui.analysis.fitting.verdict import examine_fit
from rvg_tui.analysis.goodness.extremes import far_value
from rvg_tui.analysis.goodness.findings import Findings
from rvg_tui.analysis.goodness.judge import FEWEST_VALUES, Rules
from rvg_tui.basics.progress import Progress, unwatched
from rvg_tui.distributions.catalogue import distributions
from rvg_tui.distributions.estimation import CannotFit

# Whole numbers that hold a 0, or whose median is below this, look like counts.
SMALL_COUNTS = 20
_FEWEST_LEVELS = 8


@dataclass(frozen=True)
class Testing:
    rules: Rules
    alpha: float
    seed: int


@dataclass(frozen=True)
class Spoiler:
    value: float
    without: Fit


@dataclass(frozen=True, eq=False)
class Reading:
    sample: Sample
    order: Order
    unfitted: dict[Family, str]
    testing: Testing
    found: dict[Fit, Findings] = field(default_factory=dict)

    @property
    def fits(self) -> list[Fit]:
        return self.order.fits

    @property
    def kind(self) -> str:
        return "discrete" if self.sample.discrete else "continuous"

    def findings(self, fit: Fit, progress: Progress = unwatched) -> Findings:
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
    def spoiler(self) -> Spoiler | None:
        """The smallest or the largest value, if it stands apart and a plain law fits all the others."""
        rows, values = self.sample.rows, self.sample.stand_ins
        if not self.fits or len(rows.counts) < 3 or self.sample.size <= FEWEST_VALUES:
            return None
        families = [fit.family for fit in self.fits] + list(self.unfitted)
        families = [each for each in families if each.name in FAMILIAR or each is self.fits[0].family]
        for row, inward in ((-1, -2), (0, 1)):
            value, gap = float(rows.low[row]), abs(rows.low[row] - rows.low[inward])
            apart = gap > (values[-1] - values[0] - gap) / 2
            if not rows.exact[row] or rows.counts[row] > 1 or not (apart or value < 0 < rows.low[inward]):
                continue
            rest = read(self.sample.without(row), families, replace(self.testing, rules=Rules()))
            if not rest.fits or rest.outcome(best := rest.fits[0]) != "consistent":
                continue
            far = far_value(best.law, Counted.of_rows(rows, best.law), self.sample.step)
            if (apart and far and far.value == value) or self.outcome(self.fits[0]) == "rejected":
                return Spoiler(value, best)
        return None


def families_of(discrete: bool, rare_too: bool) -> list[Family]:
    kind = "discrete" if discrete else "continuous"
    declared = [Family(each) for each in distributions() if each.kind == kind and (rare_too or not each.rare)]
    return declared if discrete else [*declared, *moved_families()]


def read(
    sample: Sample, families: Sequence[Family], testing: Testing, progress: Progress = unwatched
) -> Reading:
    fits: dict[str, Fit] = {}
    unfitted: dict[Family, str] = {}
    for index, family in enumerate(families):
        progress(index / len(families))
        try:
            fit = fit_family(family, sample)
            if isinstance(family, Shifted) and not _shift_pays(fit, fits):
                raise CannotFit("the shift does not pay for itself in AIC")
            fits[family.name] = fit
        except CannotFit as reason:
            unfitted[family] = str(reason)
    return Reading(sample, in_order(list(fits.values())), unfitted, testing)


def _shift_pays(shifted: Fit, fits: dict[str, Fit]) -> bool:
    # Far enough off, a shift only makes a normal of any family.
    prices = {shifted.family.distribution.name: PRICE_OF_AN_END, "normal": 0}
    return all(shifted.aic + price < fits[name].aic for name, price in prices.items() if name in fits)


def more_plausible(counts: Reading, measurements: Reading) -> Reading:
    """Of the two readings of whole numbers, none of them negative."""
    if not counts.fits or not measurements.fits:
        return counts if counts.fits else measurements
    values, best = counts.sample.stand_ins, measurements.fits[0]
    if values[0] <= 0 or np.median(values) < SMALL_COUNTS:
        if len(counts.sample.rows.counts) < _FEWEST_LEVELS or counts.first_consistent or counts.spoiler:
            return counts
        return measurements if measurements.outcome(best) == "consistent" and not best.widened else counts
    # A count family of two parameters can mimic any bell, so only the Poisson wins by a tie.
    to_beat = 2 * len(best.free) - 2 * measurements.sample.as_rounded.log_likelihood(best.law)
    leader = counts.fits[0]
    return (
        counts
        if leader.aic < to_beat + (TIE / 2 if leader.family.name == "poisson" else -TIE)
        else measurements
    )
