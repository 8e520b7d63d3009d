"""Chi-square as a textbook does it: on the user's cells or the data's own classes, with p from the curve."""

import numpy as np

from rvg_tui.analysis.cumulative_counts import Counted
from rvg_tui.analysis.goodness.discrete_cells import LEAST_EXPECTED, pooled_cuts
from rvg_tui.analysis.goodness.results import CellTable, Findings, chi_square_result, pearson
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError
from rvg_tui.basics.formats import brief, plural
from rvg_tui.basics.wording import setting
from rvg_tui.laws.law import Law


def on_given_cuts(
    law: Law, counted: Counted, cuts: Array, estimated: int = 0, field: str = "cuts"
) -> Findings:
    """Nothing is pooled. Only a cell that the law leaves empty is dropped."""
    cuts = np.unique(np.floor(cuts)) if law.whole else cuts
    if (inside := counted.splits(cuts)).any():
        problem = f"{field} must give cuts that fall between the data's classes"
        raise InputError(f"{problem}; got a cut at {brief(cuts[inside][0], 8)}, which is inside one", field)
    shares = _shares(law, cuts)
    needed = (shares[:-1] > 0) & (np.cumsum(shares[::-1])[::-1][1:] > 0)
    findings = _chi_square(law, counted, cuts[needed], estimated)
    if not needed.all():
        dropped = plural(int((~needed).sum()), "cell")
        findings.notes.append(f"The law gives no probability to {dropped}, which the test leaves out.")
    return findings


def on_equal_cells(law: Law, counted: Counted, count: int, estimated: int = 0) -> Findings:
    cuts = np.unique(law.quantile(np.arange(1, count) / count))
    findings = on_given_cuts(law, counted, cuts, estimated, "intervals")
    if law.discrete:
        findings.notes.append("Single values cannot be split, so the cells are only about equally likely.")
    return findings


def on_classes(law: Law, counted: Counted, written: Array, estimated: int = 0) -> Findings:
    """A cell for each row, with the ends `written`. The outer ones hold the tails, and thin ones pool."""
    cuts = np.unique(written[np.isfinite(written)])
    inner = (cuts > written.min()) & (cuts < written.max())
    cuts = cuts[inner & ~counted.splits(cuts)]
    kept = cuts[pooled_cuts(law.cdf(cuts), counted.size)]
    findings = _chi_square(
        law, counted, kept if len(kept) > estimated else cuts[_useful(law, cuts)], estimated
    )
    if findings.table and len(findings.table.observed) <= _useful(law, cuts).sum():
        findings.notes.append(
            f"Classes were pooled until each expects {LEAST_EXPECTED}; "
            f"to choose the cells, use {setting('cuts')}."
        )
    return findings


def _useful(law: Law, cuts: Array) -> Array:
    cdf = law.cdf(cuts)
    return (np.diff(cdf, prepend=0) > 0) & (cdf < 1)


def _shares(law: Law, cuts: Array) -> Array:
    return np.exp(law.log_between(np.append(-np.inf, cuts), np.append(cuts, np.inf)))


def _chi_square(law: Law, counted: Counted, cuts: Array, estimated: int) -> Findings:
    if not len(cuts):
        return Findings(None, obstacle="one cell holds all the probability, which leaves nothing to test")
    table = CellTable(lambda: cuts, counted.observed(cuts), counted.size * _shares(law, cuts))
    if len(cuts) <= estimated:
        return Findings(
            None, obstacle="estimating the parameters used up every degree of freedom", table=table
        )
    with np.errstate(over="ignore"):
        statistic = float(pearson(table.observed, table.expected))
    test = chi_square_result("chi-square", statistic, len(cuts) - estimated)
    return Findings(test, [test], table=table, warnings=_thin(table.expected))


def _thin(expected: Array) -> list[str]:
    count = int((expected < LEAST_EXPECTED * (1 - 1e-9)).sum())
    if not count:
        return []
    least = f"{'the thinnest expects' if count > 1 else 'it expects'} {brief(expected.min(), 3)}"
    return [
        f"{plural(count, 'cell')} {'expect' if count > 1 else 'expects'} fewer than {LEAST_EXPECTED} "
        f"({least}), so the p-value from the chi-square curve is doubtful."
    ]
