"""The probability integral transform: under the right distribution, F(X) is uniform."""

from zlib import crc32

import numpy as np

from rvg_tui.analysis.sorting import sort_in_place
from rvg_tui.basics.arrays import BLOCK, Array, block_slices
from rvg_tui.basics.progress import Progress, portion
from rvg_tui.laws.law import Law
from rvg_tui.sources.pcg64 import Pcg64

# From this size on, neighbours lie so close that a parabola gives the CDF of a run of them.
_MANY = 100_000
_RUN = 128
_KNOTS = np.array([0, _RUN // 2, _RUN - 1, _RUN // 4, 3 * _RUN // 4])
# The parabola's error, relative to the nearer tail: far too small to move D or A².
_PARABOLA_TOLERANCE = 1e-8


def to_uniforms(
    values: Array, ordered: Array, law: Law, progress: Progress, step: float = 0
) -> tuple[Array, float]:
    """Sorted F(X), and the largest probability that any one of the values carries.

    Where the CDF jumps (an atom, or a value that many reals round to), each value is placed
    at random within its jump. That makes F(X) exactly uniform again (Rüschendorf 2009), so the
    tests keep their false-alarm rate. The data seed the placing, so the same data get one verdict.
    """
    u = np.empty(len(ordered))
    randomiser = Pcg64().open(crc32(values.tobytes())) if law.has_atoms or law.unresolved or step else None
    largest_jump = 0.0
    for block in block_slices(len(ordered), 8 * BLOCK):
        progress(0.8 * block.start / len(ordered))
        if randomiser:
            below, through = _jumps(ordered[block], law, step)
            u[block] = below + (through - below) * randomiser.take(len(below))
            largest_jump = max(largest_jump, float((through - below).max()))
        else:
            u[block] = sorted_cdf(ordered[block], law) if len(ordered) >= _MANY else law.cdf(ordered[block])
    if randomiser:
        sort_in_place(u, portion(progress, 0.8, 1))
    return u, largest_jump


def sorted_cdf(ordered: Array, law: Law) -> Array:
    """The CDF, by a parabola through three values of each run, wherever two more bear it out."""
    whole = len(ordered) // _RUN * _RUN
    u = np.empty(len(ordered))
    x, runs = ordered[:whole].reshape(-1, _RUN), u[:whole].reshape(-1, _RUN)
    known = law.cdf(x[:, _KNOTS].ravel()).reshape(-1, len(_KNOTS))
    (x0, x1, x2), (u0, u1, u2) = x[:, _KNOTS[:3]].T[..., None], known[:, :3].T[..., None]
    with np.errstate(all="ignore"):
        slope = (u1 - u0) / (x1 - x0)
        bend = ((u2 - u1) / (x2 - x1) - slope) / (x2 - x0)
        np.subtract(x, x1, out=runs)
        runs *= bend
        runs += slope
        runs *= x - x0
        runs += u0
        error = np.abs(runs[:, _KNOTS] - known).max(axis=1)
        doubtful = ~(error <= _PARABOLA_TOLERANCE * np.minimum(known[:, 0], 1 - known[:, 2]))
    runs[doubtful] = law.cdf(x[doubtful].ravel()).reshape(-1, _RUN)
    u[whole:] = law.cdf(ordered[whole:])
    return u


def _jumps(x: Array, law: Law, step: float) -> tuple[Array, Array]:
    if step:
        return law.cdf(x - step / 2), law.cdf(x + step / 2)
    if law.has_atoms:
        below, through = law.step(x)
    else:
        below = law.cdf(x)
        through = below.copy()
    for low, high in law.unresolved:
        inside = (x >= low) & (x <= high)
        before, after = law.step(np.array([low, high], dtype=float))
        below[inside], through[inside] = before[0], after[1]
    return below, through
