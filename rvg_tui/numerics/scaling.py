"""Rescaling, by its logarithm, an integrand that underflows or overflows, such as x^900·(1 − x)^900."""

import math
from dataclasses import replace

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.numerics.integrand import Integrand
from rvg_tui.numerics.meshes import evaluate_on, geometric_meshes

# An integrand whose greatest logarithm lies between these is left as it is.
_LEAST_LOG, _GREATEST_LOG = -200, 500
# Without a limit on a cell's width, a constant on an infinite range would be scaled until it underflowed.
_WIDEST_CELL = 1e100


def scale_into_range(integrand: Integrand, breakpoints: Array) -> tuple[Integrand, float]:
    """The integrand divided by e^scale, so that doubles can hold it; and the scale."""
    if not (log := integrand.log):
        return integrand, 0
    logs = log(breakpoints)
    scale = float(logs[np.isfinite(logs)].max(initial=-math.inf))
    if scale < _LEAST_LOG and integrand.low < integrand.high:
        # The breakpoints may all lie where there is no mass.
        meshes = geometric_meshes(breakpoints, integrand.low, integrand.high)
        widths = np.minimum(np.concatenate([mesh.distances for mesh in meshes]), _WIDEST_CELL)
        areas = np.concatenate(evaluate_on(meshes, log)) + np.log(widths)
        scale = float(np.fmax.reduce(areas, initial=-math.inf))
        scale = scale if -math.inf < scale < _LEAST_LOG else 0
    if _LEAST_LOG <= scale < _GREATEST_LOG:
        return integrand, 0

    def function(x: Array) -> Array:
        f = np.exp(log(x) - scale)
        # Where there is no logarithm, the function's own value shows why.
        faulty = np.isnan(f)
        f[faulty] = np.minimum(integrand(x[faulty]), -math.ulp(0))
        return f

    return replace(integrand, function=function, log=lambda x: log(x) - scale), scale
