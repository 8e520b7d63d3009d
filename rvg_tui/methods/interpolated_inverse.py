"""A quicker form of a slow and smooth inverse CDF of positive values, such as the gamma's.

ln X is interpolated by cubics in ln(U/(1 − U)), to a relative error of about 1e-11/shape.
"""

from functools import cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from rvg_tui.basics.arrays import Array
from rvg_tui.methods.samplers import FixedWidth
from rvg_tui.methods.show import SILENT, Show

# The table covers log-odds up to ±_REACH, which leaves 1 uniform in 1,500 to the inverse itself.
_REACH, _CELLS_PER_UNIT = 8, 128
_CELLS = 2 * _REACH * _CELLS_PER_UNIT
_LEAST_INTERPOLATED = 1e-100  # nearer to 0, a neighbour in the table may have underflowed


def interpolate_inverse(inverse: FixedWidth) -> FixedWidth:
    @cache
    def cubics() -> Array:
        odds = np.exp(np.arange(-1, _CELLS + 2) / _CELLS_PER_UNIT - _REACH)
        logs = np.log(inverse.attempt((odds / (1 + odds))[None], SILENT))
        return np.linalg.inv(np.vander([-1, 0, 1, 2])) @ sliding_window_view(logs, 4).T

    def attempt(u: Array, show: Show) -> Array:
        place = (np.log(u[0] / (1 - u[0])) + _REACH) * _CELLS_PER_UNIT
        cell = place.astype(np.intp)
        log_x, fraction = 0, place - cell
        for coefficients in cubics():
            log_x = log_x * fraction + coefficients.take(cell, mode="clip")
        x = np.exp(log_x)
        direct = np.flatnonzero((place < 0) | (place >= _CELLS) | ~(x > _LEAST_INTERPOLATED))
        if len(direct):
            x[direct] = inverse.attempt(u[:, direct], SILENT)
        if show:
            inverse.attempt(u, show)
        return x

    return FixedWidth(attempt)
