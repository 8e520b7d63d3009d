"""Goodness of fit: which test decides, and the others beside it. docs/tests.md has the reasons."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from rvg_tui.analysis.cumulative_counts import Counted
from rvg_tui.analysis.goodness import diagnostics as cautions
from rvg_tui.analysis.goodness import textbook_chi_square as textbook
from rvg_tui.analysis.goodness.censored_ks import examine_overlapping
from rvg_tui.analysis.goodness.discrete_cells import (
    LEAST_EXPECTED,
    Cells,
    equal_cell_count,
    plan_cells,
    pooled_cuts,
)
from rvg_tui.analysis.goodness.edf_tests import anderson_darling, kolmogorov_smirnov, widest_gap
from rvg_tui.analysis.goodness.extremes import with_extremes
from rvg_tui.analysis.goodness.grouped_ks import edges_for, kolmogorov_smirnov_at
from rvg_tui.analysis.goodness.probability_transform import to_uniforms
from rvg_tui.analysis.goodness.results import CellTable, Findings, Gap, chi_square_result, pearson
from rvg_tui.analysis.rounding import check_step, find_step, makes_ties, rounding_note, step_that_matters
from rvg_tui.analysis.sorting import sorted_copy
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.formats import exact
from rvg_tui.basics.lazy import special
from rvg_tui.basics.observations import Observations
from rvg_tui.basics.progress import Progress, unwatched
from rvg_tui.laws.law import Law

FEWEST_VALUES = 5
TOO_FEW = f"a test needs at least {FEWEST_VALUES} values"


@dataclass(frozen=True)
class Rules:
    """The user's own cells, if any, and the step of the data's rounding: 0 for none, `None` to find it."""

    cuts: tuple[float, ...] | None = None
    intervals: int | None = None
    step: float | None = 0

    @property
    def own_cells(self) -> bool:
        return self.cuts is not None or self.intervals is not None


def _without_ties(findings: Findings) -> Findings:
    return replace(findings, warnings=[each for each in findings.warnings if cautions.TIES not in each])


class UnivariateTester:
    """Tests samples of one size against one law, of whose parameters `estimated` came from the data."""

    def __init__(self, law: Law, size: int, estimated: int = 0, rules: Rules | None = None) -> None:
        self._law, self._size, self._estimated, self._rules = law, size, estimated, rules or Rules()

    @cached_property
    def cells(self) -> Cells:
        return plan_cells(self._law, self._size)

    def examine(
        self, values: Array, ordered: Array | None = None, progress: Progress = unwatched, full: bool = True
    ) -> Findings:
        """`ordered` spares a sort. With `full` off, only the deciding test is run."""
        if not self._law.known:
            return self._without_theory()
        ordered = sorted_copy(values, progress) if ordered is None else ordered
        counted, (found, step) = Counted.of_sorted(ordered), self._steps(ordered)
        if self._rules.own_cells:
            findings = self._on_own_cells(counted, step)
        elif self._law.discrete:
            findings = self._discrete(counted, full)
        elif step:
            findings = self._at_edges(counted, step, full)
            if full and findings.deciding:
                beside = anderson_darling(
                    to_uniforms(values, ordered, self._law, progress, step)[0], self._law, ordered
                )
                findings = replace(findings, tests=[findings.deciding, beside, *findings.tests[1:]])
        else:
            findings = self._continuous(values, ordered, progress, full)
            findings = _without_ties(findings) if found and makes_ties(ordered, found) else findings
        if full:
            findings.warnings.extend(cautions.correlated(values, ordered))
        return self._settled(self._heaped(findings, ordered) if full else findings, counted, found)

    def examine_rows(self, rows: Observations, full: bool = True) -> Findings:
        """For counts, classes and censored values."""
        law = self._law
        if not law.known:
            return self._without_theory()
        counted, (found, step) = Counted.of_rows(rows, law), self._steps(rows)
        if self._rules.own_cells:
            findings = self._on_own_cells(counted, step)
        elif counted.overlapping:
            findings = examine_overlapping(rows.seen, law, found)
        elif law.discrete and rows.exact.all():
            findings = self._discrete(counted, full)
        elif not law.discrete and len(counted.points) and (rows.exact | rows.open_ended).all():
            findings = self._at_edges(counted, step, full)
        else:
            written = np.concatenate(rows.ends(law.discrete))
            findings = textbook.on_classes(
                law, counted, np.floor(written) if law.whole else written, self._estimated
            )
        return self._settled(self._heaped(findings, rows), counted, found)

    def _steps(self, data: Array | Observations) -> tuple[float, float]:
        """The step of the rounding, and the same if the test must allow for it or else 0."""
        given = self._rules.step
        if self._law.discrete or given == 0:
            return 0, 0
        if given:
            check_step(data, given)
            return given, given
        found = find_step(data)
        return found, step_that_matters(data, found)

    def _without_theory(self) -> Findings:
        reason = getattr(self._law, "reason", "its law is not known")
        return Findings(None, obstacle=f"there is no theory, since {reason}")

    def _heaped(self, findings: Findings, data: Array | Observations) -> Findings:
        if (
            self._law.discrete
            or self._law.has_atoms
            or self._law.unresolved
            or not (heap := cautions.heaped(data))
        ):
            return findings
        return replace(findings, warnings=[*heap, *_without_ties(findings).warnings])

    def _settled(self, findings: Findings, counted: Counted, step: float) -> Findings:
        if self._size < FEWEST_VALUES:
            findings = replace(findings, deciding=None, obstacle=TOO_FEW, warnings=[])
        return with_extremes(findings, self._law, counted, step)

    def _on_own_cells(self, counted: Counted, step: float) -> Findings:
        if self._rules.intervals:
            findings = textbook.on_equal_cells(self._law, counted, self._rules.intervals, self._estimated)
        else:
            findings = textbook.on_given_cuts(self._law, counted, np.array(self._rules.cuts), self._estimated)
        if step and findings.table:
            findings.warnings.extend(cautions.cut_off_centre(findings.table.cuts(), counted.points[0], step))
        return findings

    def _at_edges(self, counted: Counted, step: float, full: bool) -> Findings:
        edges = edges_for(self._law, counted, step)
        notes = [rounding_note(step)] if step else []
        if not len(edges):
            return Findings(
                None, obstacle="the data are too coarse to tell where the law's values fall", notes=notes
            )
        deciding, gap = kolmogorov_smirnov_at(edges, self._law, counted)
        findings = Findings(deciding, [deciding], gap=gap, notes=notes, step=step)
        cuts = (
            edges_for(self._law, counted, step, max(2, equal_cell_count(self._size))) if full else edges[:0]
        )
        cuts = cuts[pooled_cuts(self._law.cdf(cuts), self._size)]
        if len(cuts) <= self._estimated:
            return findings
        beside = textbook.on_given_cuts(self._law, counted, cuts, self._estimated)
        return replace(findings, tests=[deciding, *beside.tests], table=beside.table)

    def _continuous(self, values: Array, ordered: Array, progress: Progress, full: bool) -> Findings:
        u, largest_jump = to_uniforms(values, ordered, self._law, progress)
        if ordered[0] == ordered[-1] and min(largest_jump, 1) ** self._size > 0.5:
            return Findings(None, obstacle=f"every value is {exact(ordered[0])}, as this law makes likely")
        distance, index, height = widest_gap(u)
        deciding = kolmogorov_smirnov(distance, self._size)
        if not full:
            return Findings(deciding)
        tests, table = [deciding, anderson_darling(u, self._law, ordered)], None
        if (count := equal_cell_count(self._size)) > 1:
            cuts = np.arange(1, count) / count
            observed = Counted.of_sorted(u).observed(cuts)
            table = CellTable(
                lambda: self._law.quantile(cuts), observed, np.full(count, self._size * (1 / count))
            )
            tests.append(
                chi_square_result("chi-square", float(pearson(table.observed, table.expected)), count - 1)
            )
        warnings = cautions.too_good(1 - deciding.p_value) + cautions.tied(ordered, largest_jump)
        return Findings(
            deciding, tests, table=table, gap=Gap(ordered[index], height, u[index]), warnings=warnings
        )

    def _discrete(self, counted: Counted, full: bool) -> Findings:
        cells, (first, last) = self.cells, self._law.support
        if not len(cells.cuts):
            nearly = "" if first == last else "all but "
            return Findings(None, obstacle=f"one value is {nearly}certain, which leaves nothing to test")
        observed = counted.observed(cells.cuts)
        table = CellTable(lambda: cells.cuts, observed, cells.expected)
        if len(observed) - 1 <= self._estimated:
            return Findings(
                None, obstacle="estimating the parameters used up every degree of freedom", table=table
            )
        tests = [cells.exact_binomial(observed)] if len(observed) == 2 else []
        thin = cells.expected.min() < LEAST_EXPECTED * (1 - 1e-9)
        if not thin:
            tests.append(cells.chi_square(observed, self._estimated))
        warnings = cautions.weak(cells.expected.min()) if thin else []
        if full and not thin and tests[-1].df:
            # With few cells a perfect match is common, so it is unusual only if these very counts are.
            as_close = max(special.chdtr(tests[-1].df, tests[-1].statistic), cells.chance_of(observed))
            warnings += cautions.too_good(as_close) if tests[0].p_value > 0.999 else []
        return Findings(tests[0], tests, table=table, warnings=warnings)
