"""The Kolmogorov–Smirnov test for censored values that overlap, by random imputation."""

from dataclasses import replace
from zlib import crc32

import numpy as np

from rvg_tui.analysis.cumulative_counts import cdf_at_ends
from rvg_tui.analysis.goodness.edf_tests import kolmogorov_smirnov, ks_distance
from rvg_tui.analysis.goodness.results import Findings
from rvg_tui.basics.observations import Observations
from rvg_tui.laws.law import Law
from rvg_tui.sources.pcg64 import Pcg64

_MOST_OBSERVATIONS = 10**7


def examine_overlapping(rows: Observations, law: Law, step: float) -> Findings:
    """Each F(X) is placed at random within its interval, which leaves it uniform under the hypothesis."""
    if rows.size > _MOST_OBSERVATIONS:
        return Findings(None, obstacle=f"rows that overlap can be tested up to {_MOST_OBSERVATIONS:,} values")
    ends = np.array(rows.ends(law.discrete)) + np.outer([-step / 2, step / 2], rows.exact)
    order = np.lexsort(ends)  # so that the order of the rows cannot change the verdict
    ends, counts = ends[:, order], rows.counts[order]
    below, through = np.repeat(cdf_at_ends(law.cdf, ends), counts, axis=1)
    u = np.sort(below + (through - below) * Pcg64().open(crc32(ends.tobytes())).take(rows.size))
    test = replace(kolmogorov_smirnov(ks_distance(u)[0], rows.size), basis="censored values placed at random")
    note = (
        "The test places each censored value at random where the distribution would put it. "
        "That assumes that being censored tells nothing more about a value."
    )
    return Findings(test, [test], notes=[note])
