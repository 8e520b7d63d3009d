"""Two-sample tests of our sample against SciPy's, which is asked to sample nowhere else."""

import math
from dataclasses import replace

import numpy as np

from rvg_tui.analysis.cumulative_counts import CumulativeCounts
from rvg_tui.analysis.goodness.discrete_cells import plan_cells
from rvg_tui.analysis.goodness.multinormal import whiten_in_blocks
from rvg_tui.analysis.goodness.results import Result, chi_square_result, sidak
from rvg_tui.analysis.sorting import sort_in_place
from rvg_tui.basics.arrays import Array, block_slices
from rvg_tui.basics.lazy import stats
from rvg_tui.basics.progress import Progress, ignore_progress, portion, stages
from rvg_tui.laws.law import JointLaw, Law
from rvg_tui.laws.multinormal import Multinormal

NAME = "two-sample"


def reference_sample(law: JointLaw, size: int, seed: int, progress: Progress = ignore_progress) -> Array:
    # The spawn key sets this stream apart from the pcg64 source's, which has the same seed.
    generator = np.random.default_rng(np.random.SeedSequence(abs(seed), spawn_key=(1,)))
    values = np.empty((size, *law.shape))
    for block in block_slices(size, 2**16):
        progress(block.start / size)
        values[block] = law.reference_sample(block.stop - block.start, generator)
    return values


def two_sample(first: Array, second: Array, law: Law, progress: Progress = ignore_progress) -> Result:
    """Tests that two sorted samples of one size have one distribution. `law` only chooses the test."""
    if law.discrete:
        return _homogeneity(first, second, law)
    for low, high in law.unresolved:  # the two samplers need not round alike beside a pole
        first, second = (np.where((x >= low) & (x <= high), low, x) for x in (first, second))
    return _smirnov(first, second, progress)


def two_sample_vectors(
    ours: Array, theirs: Array, law: Multinormal, progress: Progress = ignore_progress
) -> Result:
    """Each whitened coordinate, and the length of the whitened vector, under one corrected p-value."""
    first = whiten_in_blocks(ours, law, portion(progress, 0, 0.1))[0]
    second = whiten_in_blocks(theirs, law, portion(progress, 0.1, 0.2))[0]

    def p_value(view: int, stage: Progress) -> float:
        one, other, testing = stages(stage, 3)
        return _smirnov(_sorted_view(first, view, one), _sorted_view(second, view, other), testing).p_value

    p_values = [p_value(*each) for each in enumerate(stages(portion(progress, 0.2, 1), law.rank + 1))]
    return replace(sidak(NAME, p_values), basis="Kolmogorov–Smirnov, smallest p")


def _sorted_view(z: Array, index: int, progress: Progress) -> Array:
    return sort_in_place(z[:, index].copy() if index < z.shape[1] else np.einsum("ij,ij->i", z, z), progress)


def _smirnov(first: Array, second: Array, progress: Progress) -> Result:
    size, lead = len(first), 0
    for block in block_slices(size):
        progress(block.start / size)
        # One empirical CDF leads most just after a value of `first`, and the other just before one.
        x, before = first[block], np.arange(block.start, block.stop)
        start = int(second.searchsorted(x[0]))
        near = second[start : second.searchsorted(x[-1], "right")]
        ahead = before + 1 - start - near.searchsorted(x, "right")
        behind = start + near.searchsorted(x) - before
        lead = max(lead, int(ahead.max()), int(behind.max()))
    return Result(NAME, lead / size, _smirnov_p_value(lead, size), basis="Kolmogorov–Smirnov D")


def _smirnov_p_value(lead: int, size: int) -> float:
    """Exact at any size: 2·Σ (−1)^(j+1)·C(2n, n − j·lead)/C(2n, n) (Gnedenko and Korolyuk 1951)."""
    if lead <= 1:
        return 1.0
    # Past 30√n, the ratio of the binomial coefficients is below e^-900.
    steps = np.arange(min(size, max(lead, 30 * math.isqrt(size) + 30)))
    ratios = np.cumprod((size - steps) / (size + steps + 1))[lead - 1 :: lead]
    return min(1.0, 2 * float(ratios[0::2].sum() - ratios[1::2].sum()))


def _homogeneity(first: Array, second: Array, law: Law) -> Result:
    cells = plan_cells(law, len(first))
    ours, theirs = (CumulativeCounts.of_sorted(each).observed(cells.cuts) for each in (first, second))
    seen = ours + theirs > 0
    if seen.sum() <= 2:
        cell = np.flatnonzero(seen)[-1]
        a, b, size = int(ours[cell]), int(theirs[cell]), len(first)
        tail = float(stats.hypergeom.cdf(min(a, b), 2 * size, a + b, size))  # the two tails are equal
        return Result(NAME, a - b, min(1.0, 2 * tail), basis="Fisher's exact, difference")
    statistic = float(((ours - theirs)[seen] ** 2 / (ours + theirs)[seen]).sum())
    return replace(chi_square_result(NAME, statistic, int(seen.sum()) - 1), basis="chi-square χ²")
