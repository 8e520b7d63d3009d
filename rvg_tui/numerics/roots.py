"""Solving many equations at once, each within a bracket and to the last bits of a double."""

from collections.abc import Callable

import numpy as np

from rvg_tui.basics.arrays import Array

_SECANT_STEPS = 8
_SECTIONS = 32


def rank(x: Array) -> Array:
    """Doubles numbered in order, so that bisection ends on an exact double in 64 steps at any scale."""
    return np.sign(x).astype(np.int64) * np.abs(x).view(np.int64)


def double(ranks: Array) -> Array:
    return np.sign(ranks) * np.abs(ranks).view(float)


def solve(function: Callable[[Array], Array], target: Array, ends: Array, heights: Array) -> Array:
    """The x with function(x) = target, between the two rows of `ends`, where the function has `heights`.

    The first row's height is the lower. Secant steps are tried first, and halving takes over where they fail.
    """
    under, over = np.array(ends, dtype=float)
    with np.errstate(all="ignore"):
        (old, new), (old_miss, new_miss) = (under, over), heights - target
        found, active = over.copy(), np.arange(len(target))
        for step in range(_SECANT_STEPS + 130):
            x = new - new_miss * ((new - old) / (new_miss - old_miss))
            # A short step proves nothing if the secant was far too steep, as it is from e^700.
            short = (np.abs(x - new) <= 1e-15 * np.abs(x)) & np.isfinite(old_miss)
            settled = short & (np.abs(new_miss) <= 1e-13 * np.abs(target[active])) | (new_miss == 0)
            inward = np.where(new == under, over, under)
            x = np.where(short, new + 2 * np.copysign(np.spacing(new), inward - new), x)
            middle = double((rank(under) >> 1) + (rank(over) >> 1) + (rank(under) & rank(over) & 1))
            found[active] = np.where(settled, new, over)
            going = np.flatnonzero(~settled & (middle != under) & (middle != over))
            if not len(going):
                break
            trusted = (np.minimum(under, over) < x) & (x < np.maximum(under, over))
            x = np.where(trusted & (step < _SECANT_STEPS or step % 2 == 1), x, middle)[going]
            active, old, old_miss, new = active[going], new[going], new_miss[going], x
            new_miss = function(x) - target[active]
            # A miss that rounding alone could cause is none.
            new_miss[np.abs(new_miss) <= 2e-16 * np.abs(target[active])] = 0
            under, over = np.where(new_miss < 0, x, under[going]), np.where(new_miss < 0, over[going], x)
    return found


def first_change(label: Callable[[Array], Array], left: Array, right: Array) -> tuple[Array, Array]:
    """Neighbouring doubles between which the label changes from its value at `left`, as it has by `right`."""
    start, rows = label(left)[:, None], np.arange(len(left))
    low, high = rank(left), rank(right)
    while (low < high - 1).any():
        stride = np.maximum(high // _SECTIONS - low // _SECTIONS, 1)
        trials = np.minimum(low[:, None] + stride[:, None] * np.arange(_SECTIONS + 1), high[:, None])
        trials[:, -1] = high
        changed = label(double(trials).ravel()).reshape(trials.shape) != start
        changed[:, 0], changed[:, -1] = False, True
        first = changed.argmax(axis=1)
        low, high = trials[rows, first - 1], trials[rows, first]
    return double(low), double(high)
