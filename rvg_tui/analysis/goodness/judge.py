"""Goodness of fit: which test decides, and the others beside it. docs/tests.md has the reasons."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from rvg_tui.analysis.goodness import cautions
from rvg_tui.analysis.goodness.cells import LEAST_EXPECTED, Cells, equal_cell_count, plan_cells
from rvg_tui.analysis.goodness.findings import CellTable, Findings, Gap, Result, chi_square_result, pearson
from rvg_tui.analysis.goodness.transform import to_uniforms
from rvg_tui.analysis.goodness.uniformity import anderson_darling, kolmogorov_smirnov, widest_gap
from rvg_tui.analysis.sorting import sorted_copy
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.formats import exact, plural
from rvg_tui.basics.lazy import special
from rvg_tui.basics.progress import Progress, unwatched
from rvg_tui.laws.law import Law

FEWEST_VALUES = 5
TOO_FEW = f"a test needs at least {FEWEST_VALUES} values"


class Judge:
    """Tests samples of one size against one law, of whose parameters `estimated` came from the data."""

    def __init__(self, law: Law, size: int, estimated: int = 0) -> None:
        self._law, self._size, self._estimated = law, size, estimated

    @cached_property
    def cells(self) -> Cells:
        return plan_cells(self._law, self._size)

    def examine(
        self, values: Array, ordered: Array | None = None, progress: Progress = unwatched, full: bool = True
    ) -> Findings:
        """`ordered` spares a sort. With `full` off, only the deciding test is run."""
        ordered = sorted_copy(values, progress) if ordered is None else ordered
        if self._law.discrete:
            findings = self._discrete(ordered, full)
        else:
            findings = self._continuous(values, ordered, progress, full)
        if full:
            findings.warnings.extend(cautions.correlated(values, ordered))
        possible = self._law.possible(ordered)
        if not possible.all():
            return with_impossible(findings, possible, exact(ordered[possible.argmin()]))
        if self._size < FEWEST_VALUES:
            return replace(findings, deciding=None, obstacle=TOO_FEW, warnings=[])
        return findings

    def _continuous(self, values: Array, ordered: Array, progress: Progress, full: bool) -> Findings:
        u, largest_jump = to_uniforms(values, ordered, self._law, progress)
        if ordered[0] == ordered[-1] and min(largest_jump, 1) ** self._size > 0.5:
            return Findings(None, obstacle=f"every value is {exact(ordered[0])}, as this law makes likely")
        distance, index, height = widest_gap(u)
        deciding = kolmogorov_smirnov(distance, self._size)
        if not full:
            return Findings(deciding)
        tests, table = [deciding, anderson_darling(u)], None
        if (count := equal_cell_count(self._size)) > 1:
            cuts = np.arange(1, count) / count
            cells = Cells(cuts, np.full(count, 1 / count), self._size)
            table = CellTable(lambda: self._law.quantile(cuts), cells.observed(u), cells.expected)
            tests.append(
                chi_square_result("chi-square", float(pearson(table.observed, table.expected)), count - 1)
            )
        warnings = cautions.too_good(1 - deciding.p_value) + cautions.tied(ordered, largest_jump)
        return Findings(
            deciding, tests, table=table, gap=Gap(ordered[index], height, u[index]), warnings=warnings
        )

    def _discrete(self, ordered: Array, full: bool) -> Findings:
        cells, (first, last) = self.cells, self._law.support
        if not len(cells.cuts):
            nearly = "" if first == last else "all but "
            return Findings(None, obstacle=f"one value is {nearly}certain, which leaves nothing to test")
        observed = cells.observed(ordered)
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


def with_impossible(findings: Findings, possible: Array, example: str) -> Findings:
    """One value that a law cannot produce rejects it, whatever the tests say."""
    count = int((~possible).sum())
    support = Result("support", count, 0.0, basis="exact")
    impossible = example if count == 1 else f"{plural(count, 'value')} here, such as {example}"
    return replace(
        findings, deciding=support, tests=[support, *findings.tests], impossible=impossible, warnings=[]
    )
