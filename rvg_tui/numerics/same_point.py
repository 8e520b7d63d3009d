"""The one rule for whether two numbers are the same point, reached by arithmetic in different orders."""

import numpy as np

from rvg_tui.basics.arrays import Array

# Rounding may move a result by this part of its size. The cap keeps 1e12 + 0.01 apart from 1e12, and
# gives way only to the last few doubles.
_RELATIVE, _CAP, _DOUBLES = 1e-13, 1e-6, 4


def rounding_slack(size: Array | float) -> Array:
    """How far apart two results of this size may lie and still be the same point."""
    size = np.where(np.isfinite(size), np.abs(size), 0)
    return np.maximum(np.minimum(_RELATIVE * size, _CAP), _DOUBLES * np.finfo(float).eps * size)


def is_same_point(first: Array | float, second: Array | float) -> Array:
    slack = rounding_slack(second)
    return (first >= second - slack) & (first <= second + slack)


def atom_window(x: Array, whole: bool = False, size: float = 0) -> tuple[Array, Array]:
    """The least and greatest atom that is the same point as x. Two integers are never the same.

    `size` is that of the terms whose difference an atom may be, as 0 is that of 3/10 and 0.3.
    """
    if whole:
        nearest = np.where(is_same_point(x, np.rint(x)), np.rint(x), x)
        return nearest, nearest
    slack = rounding_slack(np.maximum(np.abs(x), size))
    return x - slack, x + slack
