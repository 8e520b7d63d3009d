"""Chi-square as a textbook does it: on the user's cells or the data's classes, with the asymptotic p."""

import numpy as np

from rvg_tui.analysis.cumulative_counts import CumulativeCounts
from rvg_tui.analysis.goodness.discrete_cells import LEAST_EXPECTED, ROUNDING_ALLOWANCE, pooled_cuts
from rvg_tui.analysis.goodness.results import ChiSquareTable, Findings
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError
from rvg_tui.basics.formats import brief, plural
from rvg_tui.basics.wording import setting
from rvg_tui.laws.law import Law

NO_DF_LEFT = "estimating the parameters used up every degree of freedom"


def on_given_cuts(
    law: Law, counts: CumulativeCounts, cuts: Array, estimated: int = 0, field: str = "cuts"
) -> Findings:
    """Nothing is pooled. Only a cell of probability 0 is dropped."""
    cuts = np.unique(np.floor(cuts)) if law.whole else cuts
    if (inside := counts.splits(cuts)).any():
        problem = f"{field} must give cuts that fall between the data's classes"
        raise InputError(f"{problem}; got a cut at {brief(cuts[inside][0], 8)}, which is inside one", field)
    p = _cell_probabilities(law, cuts)
    needed = (p[:-1] > 0) & (np.cumsum(p[::-1])[::-1][1:] > 0)
    findings = _chi_square(law, counts, cuts[needed], estimated)
    if not needed.all():
        dropped = plural(int((~needed).sum()), "cell")
        findings.notes.append(f"The test leaves out {dropped} of probability 0.")
    return findings


def on_equal_cells(law: Law, counts: CumulativeCounts, count: int, estimated: int = 0) -> Findings:
    cuts = np.unique(law.quantile(np.arange(1, count) / count))
    findings = on_given_cuts(law, counts, cuts, estimated, "intervals")
    if law.discrete:
        findings.notes.append("Single values cannot be split, so the cells are only about equally likely.")
    return findings


def on_classes(law: Law, counts: CumulativeCounts, written: Array, estimated: int = 0) -> Findings:
    """A cell for each row, with the ends `written`. The outer ones hold the tails, and small ones pool."""
    cuts = np.unique(written[np.isfinite(written)])
    inner = (cuts > written.min()) & (cuts < written.max())
    cuts = cuts[inner & ~counts.splits(cuts)]
    cdf = law.cdf(cuts)
    kept = cuts[pooled_cuts(cdf, counts.size)]
    unpooled = cuts[(np.diff(cdf, prepend=0) > 0) & (cdf < 1)]
    findings = _chi_square(law, counts, kept if len(kept) > estimated else unpooled, estimated)
    if findings.table and len(findings.table.observed) <= len(unpooled):
        findings.notes.append(
            f"Classes were pooled until each expects {LEAST_EXPECTED}; "
            f"to choose the cells, use {setting('cuts')}."
        )
    return findings


def _cell_probabilities(law: Law, cuts: Array) -> Array:
    return np.exp(law.log_between(np.append(-np.inf, cuts), np.append(cuts, np.inf)))


def _chi_square(law: Law, counts: CumulativeCounts, cuts: Array, estimated: int) -> Findings:
    if not len(cuts):
        return Findings(None, obstacle="one cell holds all the probability, which leaves nothing to test")
    table = ChiSquareTable(lambda: cuts, counts.observed(cuts), counts.size * _cell_probabilities(law, cuts))
    if len(cuts) <= estimated:
        return Findings(None, obstacle=NO_DF_LEFT, table=table)
    with np.errstate(over="ignore"):
        test = table.chi_square(estimated)
    return Findings(test, [test], table=table, warnings=_small_expected_warning(table.expected))


def _small_expected_warning(expected: Array) -> list[str]:
    count = int((expected < LEAST_EXPECTED * ROUNDING_ALLOWANCE).sum())
    if not count:
        return []
    least = f"{'the thinnest expects' if count > 1 else 'it expects'} {brief(expected.min(), 3)}"
    return [
        f"{plural(count, 'cell')} {'expect' if count > 1 else 'expects'} fewer than {LEAST_EXPECTED} "
        f"({least}), so the p-value from the chi-square curve is doubtful."
    ]
