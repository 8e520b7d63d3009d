"""Root finders that work on many brackets at once, each to the last bits of a double.

Which one to call:
- `bisect`, `bisect_doubles`: where a yes-or-no condition first holds. The answer is exact.
- `first_change`: the same for a few brackets and a label that may change more than once.
- `find_sign_changes`: a sign change in each of very many narrow brackets, by nested grids.
- `solve`: a monotone function takes a value. `newton` is for one whose derivative is at hand.

For one scalar equation use SciPy's `brentq`, and for one range of integers the standard `bisect` module.
"""

from collections.abc import Callable

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.numerics.meshes import MOST_GRID_STEPS, sample_brackets, spacing

# After so many secant steps, every second step bisects: 64 of those close any bracket of doubles.
_SECANT_STEPS, _ALTERNATING_STEPS = 8, 130
# Relative. The secant method stops when both its step and its residual are this small.
_STEP_TOLERANCE, _RESIDUAL_TOLERANCE = 1e-15, 1e-13
# A relative residual that rounding alone could cause counts as none.
_ROUNDING = 2e-16
# Newton's method stops at this relative step, and so leaves an error of about its square.
_NEWTON_TOLERANCE, _NEWTON_STEPS = 1e-13, 60
_SECTIONS = 32


def bisect(holds: Callable[[Array], Array], below: Array, above: Array) -> Array:
    """The first integer past `below` at which the condition holds, given that it does at `above`."""
    while np.any(below < above - 1):
        middle = (below >> 1) + (above >> 1) + ((below | above) & 1)  # the upper midpoint, without overflow
        held = holds(middle)
        below, above = np.where(held, below, middle), np.where(held, middle, above)
    return above


def bisect_doubles(holds: Callable[[Array], Array], low: Array, high: Array) -> Array:
    """The first double from `low` on at which the condition holds, given that it does at `high`."""
    return _double(bisect(lambda ranks: holds(_double(ranks)), _rank(low) - 1, _rank(high)))


def first_change(label: Callable[[Array], Array], left: Array, right: Array) -> tuple[Array, Array]:
    """Neighbouring doubles between which the label changes from its value at `left`, as it has by `right`.

    By multisection, which takes a fifth of bisection's calls.
    """
    start, rows = label(left)[:, None], np.arange(len(left))
    low, high = _rank(left), _rank(right)
    while (low < high - 1).any():
        stride = np.maximum(high // _SECTIONS - low // _SECTIONS, 1)
        trials = np.minimum(low[:, None] + stride[:, None] * np.arange(_SECTIONS + 1), high[:, None])
        trials[:, -1] = high
        changed = label(_double(trials).ravel()).reshape(trials.shape) != start
        changed[:, 0], changed[:, -1] = False, True
        first = changed.argmax(axis=1)
        low, high = trials[rows, first - 1], trials[rows, first]
    return _double(low), _double(high)


def solve(function: Callable[[Array], Array], target: Array, ends: Array, heights: Array) -> Array:
    """The x with function(x) = target, by the secant method safeguarded by bisection.

    The two rows of `ends` bracket x. The function has `heights` there, and the first row's is the lower.
    """
    under, over = np.array(ends, dtype=float)
    with np.errstate(all="ignore"):
        (old, new), (old_residual, residual) = (under, over), heights - target
        found, active = over.copy(), np.arange(len(target))
        for step in range(_SECANT_STEPS + _ALTERNATING_STEPS):
            x = new - residual * ((new - old) / (residual - old_residual))
            # A short step proves nothing if the secant was far too steep, as it is from e^700.
            short = (np.abs(x - new) <= _STEP_TOLERANCE * np.abs(x)) & np.isfinite(old_residual)
            converged = residual == 0
            if short.any():
                converged |= short & (np.abs(residual) <= _RESIDUAL_TOLERANCE * np.abs(target))
                inward = np.where(new == under, over, under)
                x = np.where(short, new + 2 * np.copysign(np.spacing(new), inward - new), x)
            first, second = _rank(under), _rank(over)
            middle = _double((first >> 1) + (second >> 1) + (first & second & 1))
            found[active] = np.where(converged, new, over)
            going = np.flatnonzero(~converged & (middle != under) & (middle != over))
            if not len(going):
                break
            bracketed = (np.minimum(under, over) < x) & (x < np.maximum(under, over))
            x = (np.where(bracketed, x, middle) if step < _SECANT_STEPS or step % 2 else middle)[going]
            active, old, old_residual, new = active[going], new[going], residual[going], x
            target = target[going]
            residual = function(x) - target
            residual[np.abs(residual) <= _ROUNDING * np.abs(target)] = 0
            under, over = np.where(residual < 0, x, under[going]), np.where(residual < 0, over[going], x)
    return found


def newton(residual_and_slope: Callable[[Array, Array], tuple[Array, Array]], start: Array) -> Array:
    """The root in [0, 1] of each increasing function, by Newton's method safeguarded by bisection.

    The callable takes the indices of the unfinished equations and their t. `solve` would round the last
    bit otherwise, and seeded variates depend on both.
    """
    t = start.copy()
    below, above, active = np.zeros(len(t)), np.ones(len(t)), np.arange(len(t))
    with np.errstate(all="ignore"):
        for _ in range(_NEWTON_STEPS):
            here = t[active]
            residual, slope = residual_and_slope(active, here)
            below, above = np.where(residual < 0, here, below), np.where(residual < 0, above, here)
            step = here - residual / slope
            t[active] = np.where((step >= below) & (step <= above), step, (below + above) / 2)
            moving = np.abs(t[active] - here) > _NEWTON_TOLERANCE * here
            if not moving.any():
                break
            active, below, above = active[moving], below[moving], above[moving]
    return t


def _rank(x: Array) -> Array:
    """Doubles numbered in order, so that bisection ends on an exact double in 64 steps at any scale."""
    return np.sign(x).astype(np.int64) * np.abs(x).view(np.int64)


def _double(ranks: Array) -> Array:
    return np.sign(ranks) * np.abs(ranks).view(float)


def find_sign_changes(function: Callable[[Array], Array], left: Array, right: Array) -> Array:
    """Where the function changes sign in each bracket: the nearer of two neighbouring doubles.

    It cuts by width where `first_change` cuts by rank. Where rounding makes the sign change several times
    they find different doubles, and seeded variates depend on both.
    """
    rows = np.arange(len(left))
    for _ in range(MOST_GRID_STEPS):
        x, y = sample_brackets(function, left, right)
        after = np.maximum((np.sign(y) != np.sign(y[:, :1])).argmax(axis=1), 1)
        left, right = x[rows, after - 1], x[rows, after]
        if np.all(right - left <= spacing(left, right)):
            break
    return np.where(np.abs(y[rows, after - 1]) < np.abs(y[rows, after]), left, right)
