"""The probability integral transform: under the right law, F(X) is uniform."""

from zlib import crc32

import numpy as np

from rvg_tui.analysis.sorting import sort_in_place
from rvg_tui.basics.arrays import BLOCK, Array, block_slices
from rvg_tui.basics.progress import Progress, portion
from rvg_tui.laws.law import Law
from rvg_tui.sources.pcg64 import Pcg64


def to_uniforms(
    values: Array, ordered: Array, law: Law, progress: Progress, step: float = 0
) -> tuple[Array, float]:
    """Sorted F(X), and the largest probability that any one of the values carries.

    Where the CDF jumps (a point mass, or a value that many reals round to), each value is placed
    at random within its jump. That makes F(X) exactly uniform again (Rüschendorf 2009), so the
    tests keep their false-alarm rate. The data seed the placing, so the same data get one verdict.
    """
    u = np.empty(len(ordered))
    spreader = Pcg64().open(crc32(values.tobytes())) if law.lumpy or law.blurred or step else None
    largest_jump = 0.0
    for block in block_slices(len(ordered), 2 * BLOCK):
        progress(0.8 * block.start / len(ordered))
        if spreader:
            below, through = _jumps(ordered[block], law, step)
            u[block] = below + (through - below) * spreader.take(len(below))
            largest_jump = max(largest_jump, float((through - below).max()))
        else:
            u[block] = law.cdf(ordered[block])
    if spreader:
        sort_in_place(u, portion(progress, 0.8, 1))
    return u, largest_jump


def _jumps(x: Array, law: Law, step: float) -> tuple[Array, Array]:
    if step:
        return law.cdf(x - step / 2), law.cdf(x + step / 2)
    if law.lumpy:
        below, through = law.step(x)
    else:
        below = law.cdf(x)
        through = below.copy()
    for low, high in law.blurred:
        inside = (x >= low) & (x <= high)
        before, after = law.step(np.array([low, high], dtype=float))
        below[inside], through[inside] = before[0], after[1]
    return below, through
