"""Goodness of fit for the multinormal.

Whitening turns the vectors into independent standard normals. Their means, their covariance
and their shape are tested apart, and one corrected p-value decides.
"""

import math

import numpy as np

from rvg_tui.analysis.goodness.diagnostics import autocorrelation_warning
from rvg_tui.analysis.goodness.edf_tests import kolmogorov_smirnov, ks_distance
from rvg_tui.analysis.goodness.extremes import reject_impossible
from rvg_tui.analysis.goodness.results import Findings, Result, chi_square_result, sidak
from rvg_tui.analysis.goodness.univariate import FEWEST_VALUES, TOO_FEW, Rules, UnivariateTester
from rvg_tui.analysis.sorting import sort_in_place, sorted_copy
from rvg_tui.basics.arrays import Array, block_slices
from rvg_tui.basics.formats import brief
from rvg_tui.basics.lazy import special
from rvg_tui.basics.progress import Progress, ignore_progress, portion
from rvg_tui.laws.law import JointLaw
from rvg_tui.laws.multinormal import Multinormal


class MultinormalTester:
    def __init__(self, law: Multinormal) -> None:
        self._law = law

    def examine(
        self,
        values: Array,
        ordered: Array | None = None,
        progress: Progress = ignore_progress,
        full: bool = True,
    ) -> Findings:
        law = self._law
        if law.coarse:
            return Findings(None, obstacle="numbers this far from 0 are too coarse for so small a variance")
        z, possible = whiten_in_blocks(values, law, portion(progress, 0, 0.3))
        if not possible.all():
            example = ", ".join(brief(x) for x in values[possible.argmin()][:3])
            return reject_impossible(Findings(None), possible, f"({example}{', …' * (values.shape[1] > 3)})")
        if len(z) < FEWEST_VALUES or not law.rank:
            certain = "one vector is certain, which leaves nothing to test"
            return Findings(None, obstacle=TOO_FEW if law.rank else certain)
        mean = chi_square_result("mean", len(z) * float(np.square(z.mean(axis=0)).sum()), law.rank)
        covariance = _covariance_test(z)
        last = z[:, -1]
        sorting = portion(progress, 0.3, 0.5)
        warnings = autocorrelation_warning(last, sorted_copy(last, sorting)) if full else []
        pooled = sort_in_place(z.reshape(-1), portion(progress, 0.5, 0.9))
        for block in block_slices(len(pooled)):
            progress(0.9 + 0.1 * block.start / len(pooled))
            special.ndtr(pooled[block], out=pooled[block])
        shape = kolmogorov_smirnov(ks_distance(pooled)[0], len(pooled))
        deciding = sidak("multinormal", [mean.p_value, covariance.p_value, shape.p_value])
        return Findings(deciding, [deciding, mean, covariance, shape], warnings=warnings)


def tester_for(law: JointLaw, size: int, rules: Rules) -> UnivariateTester | MultinormalTester:
    if isinstance(law, Multinormal):
        return MultinormalTester(law)
    return UnivariateTester(law.marginals[0], size, rules=rules)


def whiten_in_blocks(vectors: Array, law: Multinormal, progress: Progress) -> tuple[Array, Array]:
    """`law.whiten`, a block at a time to spare memory."""
    z, possible = np.empty((len(vectors), law.rank)), np.empty(len(vectors), bool)
    for block in block_slices(len(vectors)):
        progress(block.start / len(vectors))
        z[block], possible[block] = law.whiten(vectors[block])
    # The bounds keep squares finite against a wildly wrong distribution.
    return np.clip(z, -1e50, 1e50, out=z), possible


def _covariance_test(z: Array) -> Result:
    """Exact tests that each variance is 1 (chi-square) and each correlation is 0 (beta)."""
    size = len(z)
    centred = z - z.mean(axis=0)
    scatter = centred.T @ centred
    squares = np.diag(scatter)
    lower = special.chdtr(size - 1, squares)
    p_values = (2 * np.minimum(lower, special.chdtrc(size - 1, squares))).tolist()
    for i, j in zip(*np.triu_indices(len(scatter), 1), strict=True):
        r = scatter[i, j] / (math.sqrt(squares[i] * squares[j]) or math.inf)
        p_values.append(special.betaincc(0.5, (size - 2) / 2, min(r * r, 1)))
    return sidak("covariance", p_values)
