"""Goodness of fit in one dimension: which test decides, and which go beside it (docs/tests.md)."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from rvg_tui.analysis.cumulative_counts import CumulativeCounts
from rvg_tui.analysis.goodness import diagnostics
from rvg_tui.analysis.goodness import textbook_chi_square as textbook
from rvg_tui.analysis.goodness.censored_ks import examine_overlapping
from rvg_tui.analysis.goodness.discrete_cells import (
    LEAST_EXPECTED,
    ROUNDING_ALLOWANCE,
    DiscreteCells,
    equal_cell_count,
    plan_cells,
    pooled_cuts,
)
from rvg_tui.analysis.goodness.edf_tests import anderson_darling, kolmogorov_smirnov, ks_distance
from rvg_tui.analysis.goodness.extremes import with_extremes
from rvg_tui.analysis.goodness.grouped_ks import edges_for, kolmogorov_smirnov_at
from rvg_tui.analysis.goodness.probability_transform import to_uniforms
from rvg_tui.analysis.goodness.results import ChiSquareTable, Findings, Gap
from rvg_tui.analysis.rounding import check_step, find_step, makes_ties, step_that_matters
from rvg_tui.analysis.sorting import sorted_copy
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.formats import brief, exact
from rvg_tui.basics.lazy import special
from rvg_tui.basics.observations import Observations
from rvg_tui.basics.progress import Progress, ignore_progress
from rvg_tui.laws.law import Law

FEWEST_VALUES = 5
TOO_FEW = f"a test needs at least {FEWEST_VALUES} values"
_ROUNDED = "The values are rounded to steps of {}, and the test allows for that."


@dataclass(frozen=True)
class Rules:
    """The user's own cells, if any, and the step of the data's rounding: 0 for none, `None` to find it."""

    cuts: tuple[float, ...] | None = None
    intervals: int | None = None
    step: float | None = 0

    @property
    def own_cells(self) -> bool:
        return self.cuts is not None or self.intervals is not None


class UnivariateTester:
    """Tests samples of one size against a distribution, with so many parameters `estimated` from them."""

    def __init__(self, law: Law, size: int, estimated: int = 0, rules: Rules | None = None) -> None:
        self._law, self._size, self._estimated, self._rules = law, size, estimated, rules or Rules()

    @cached_property
    def cells(self) -> DiscreteCells:
        return plan_cells(self._law, self._size)

    def examine(
        self,
        values: Array,
        ordered: Array | None = None,
        progress: Progress = ignore_progress,
        full: bool = True,
    ) -> Findings:
        """`ordered` spares a sort. With `full` off, only the deciding test is run."""
        if not self._law.known:
            return self._untestable()
        ordered = sorted_copy(values, progress) if ordered is None else ordered
        counts, (found, step) = CumulativeCounts.of_sorted(ordered), self._rounding_steps(ordered)
        heaps = self._heaps(ordered) if full else []
        if self._rules.own_cells:
            findings = self._test_own_cells(counts, step)
        elif self._law.discrete:
            findings = self._test_discrete(counts, full)
        elif step:
            findings = self._test_grouped(counts, step, full)
            if full and findings.deciding:
                u, _ = to_uniforms(values, ordered, self._law, progress, step)
                beside = anderson_darling(u, self._law, ordered)
                findings = replace(findings, tests=[findings.deciding, beside, *findings.tests[1:]])
        else:
            ties_explained = bool(heaps or (found and makes_ties(ordered, found)))
            findings = self._test_continuous(values, ordered, progress, full, ties_explained)
        if full:
            serial = diagnostics.autocorrelation_warning(values, ordered)
            findings = replace(findings, warnings=heaps + findings.warnings + serial)
        return self._check_size_and_extremes(findings, counts, found)

    def examine_rows(self, rows: Observations) -> Findings:
        """For counts, classes and censored values."""
        law = self._law
        if not law.known:
            return self._untestable()
        counts, (found, step) = CumulativeCounts.of_rows(rows, law), self._rounding_steps(rows)
        if self._rules.own_cells:
            findings = self._test_own_cells(counts, step)
        elif counts.overlapping:
            findings = examine_overlapping(rows.seen, law, found)
        elif law.discrete and rows.exact.all():
            findings = self._test_discrete(counts, full=True)
        elif not law.discrete and len(counts.points) and (rows.exact | rows.open_ended).all():
            findings = self._test_grouped(counts, step, full=True)
        else:
            written = np.concatenate(rows.ends(law.discrete))
            written = np.floor(written) if law.whole else written
            findings = textbook.on_classes(law, counts, written, self._estimated)
        findings = replace(findings, warnings=self._heaps(rows) + findings.warnings)
        return self._check_size_and_extremes(findings, counts, found)

    def _rounding_steps(self, data: Array | Observations) -> tuple[float, float]:
        """The step of the rounding, and the same if the test must allow for it or else 0."""
        given = self._rules.step
        if self._law.discrete or given == 0:
            return 0, 0
        if given:
            check_step(data, given)
            return given, given
        found = find_step(data)
        return found, step_that_matters(data, found)

    def _untestable(self) -> Findings:
        reason = getattr(self._law, "reason", "none could be derived")
        return Findings(None, obstacle=f"no exact distribution is known, since {reason}")

    def _heaps(self, data: Array | Observations) -> list[str]:
        law = self._law
        return [] if law.discrete or law.has_atoms or law.unresolved else diagnostics.heaping_warning(data)

    def _check_size_and_extremes(self, findings: Findings, counts: CumulativeCounts, step: float) -> Findings:
        if self._size < FEWEST_VALUES:
            findings = replace(findings, deciding=None, obstacle=TOO_FEW, warnings=[])
        return with_extremes(findings, self._law, counts, step)

    def _test_own_cells(self, counts: CumulativeCounts, step: float) -> Findings:
        law, rules, estimated = self._law, self._rules, self._estimated
        if rules.intervals:
            findings = textbook.on_equal_cells(law, counts, rules.intervals, estimated)
        else:
            findings = textbook.on_given_cuts(law, counts, np.array(rules.cuts), estimated)
        if step and findings.table:
            cuts = findings.table.cuts()
            findings.warnings.extend(diagnostics.off_centre_cuts_warning(cuts, counts.points[0], step))
        return findings

    def _test_grouped(self, counts: CumulativeCounts, step: float, full: bool) -> Findings:
        edges = edges_for(self._law, counts, step)
        notes = [_ROUNDED.format(brief(step, 6))] if step else []
        if not len(edges):
            return Findings(None, obstacle="the data are too coarse to test this distribution", notes=notes)
        deciding, gap = kolmogorov_smirnov_at(edges, self._law, counts)
        findings = Findings(deciding, [deciding], gap=gap, notes=notes, step=step)
        if not full:
            return findings
        cuts = edges_for(self._law, counts, step, max(2, equal_cell_count(self._size)))
        cuts = cuts[pooled_cuts(self._law.cdf(cuts), self._size)]
        if len(cuts) <= self._estimated:
            return findings
        beside = textbook.on_given_cuts(self._law, counts, cuts, self._estimated)
        return replace(findings, tests=[deciding, *beside.tests], table=beside.table)

    def _test_continuous(
        self, values: Array, ordered: Array, progress: Progress, full: bool, ties_explained: bool
    ) -> Findings:
        u, largest_jump = to_uniforms(values, ordered, self._law, progress)
        if ordered[0] == ordered[-1] and min(largest_jump, 1) ** self._size > 0.5:
            return Findings(None, obstacle=f"every value is {exact(ordered[0])}, which is likely here")
        distance, index, height = ks_distance(u)
        deciding = kolmogorov_smirnov(distance, self._size)
        if not full:
            return Findings(deciding)
        tests, table = [deciding, anderson_darling(u, self._law, ordered)], None
        if (count := equal_cell_count(self._size)) > 1:
            cuts = np.arange(1, count) / count
            observed = CumulativeCounts.of_sorted(u).observed(cuts)
            expected = np.full(count, self._size * (1 / count))
            table = ChiSquareTable(lambda: self._law.quantile(cuts), observed, expected)
            tests.append(table.chi_square())
        warnings = diagnostics.too_good_warning(1 - deciding.p_value)
        warnings += diagnostics.ties_warning(ordered, ties_explained, largest_jump)
        gap = Gap(ordered[index], height, u[index])
        return Findings(deciding, tests, table=table, gap=gap, warnings=warnings)

    def _test_discrete(self, counts: CumulativeCounts, full: bool) -> Findings:
        cells, (first, last) = self.cells, self._law.support
        if not len(cells.cuts):
            nearly = "" if first == last else "all but "
            return Findings(None, obstacle=f"one value is {nearly}certain, which leaves nothing to test")
        observed = counts.observed(cells.cuts)
        table = ChiSquareTable(lambda: cells.cuts, observed, cells.expected)
        if len(observed) - 1 <= self._estimated:
            return Findings(None, obstacle=textbook.NO_DF_LEFT, table=table)
        tests = [cells.exact_binomial(observed)] if len(observed) == 2 else []
        sparse = cells.expected.min() < LEAST_EXPECTED * ROUNDING_ALLOWANCE
        if not sparse:
            tests.append(cells.chi_square(table, self._estimated))
        warnings = diagnostics.low_power_warning(cells.expected.min()) if sparse else []
        if full and tests[-1].df and tests[0].p_value > 1 - diagnostics.UNUSUAL:
            # With few cells a perfect match is common, so it is unusual only if these very counts are.
            as_close = max(special.chdtr(tests[-1].df, tests[-1].statistic), cells.probability_of(observed))
            warnings += diagnostics.too_good_warning(as_close)
        return Findings(tests[0], tests, table=table, warnings=warnings)
