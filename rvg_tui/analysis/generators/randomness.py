"""The textbook tests of a uniform source (Knuth, TAOCP volume 2, section 3.3.2)."""

import math

import numpy as np

from rvg_tui.analysis.goodness.cells import LEAST_EXPECTED
from rvg_tui.analysis.goodness.findings import Findings, Result, chi_square_result, combined, pearson
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.lazy import special

FEWEST_UNIFORMS = 200


def examine_uniforms(u: Array) -> Findings:
    tests = [
        _serial("uniformity", u, 1, 100),
        _runs_up_and_down(u),
        _autocorrelation(u),
        _serial("pairs", u, 2, 50),
        _serial("triples", u, 3, 20),
    ]
    return Findings(combined("combined", [test.p_value for test in tests]), tests)


def _serial(name: str, u: Array, dimensions: int, most_divisions: int) -> Result:
    """Chi-square on a grid. The tuples must not overlap, or their counts would not be independent."""
    points = u[: len(u) - len(u) % dimensions].reshape(-1, dimensions)
    divisions = min(most_divisions, int((len(points) / LEAST_EXPECTED) ** (1 / dimensions)))
    cells = (points * divisions).astype(np.intp) @ divisions ** np.arange(dimensions)
    observed = np.bincount(cells, minlength=divisions**dimensions)
    return chi_square_result(name, float(pearson(observed, len(points) / len(observed))), len(observed) - 1)


def _runs_up_and_down(u: Array) -> Result:
    rising = u[1:] > u[:-1]
    runs, size = 1 + np.count_nonzero(rising[1:] != rising[:-1]), len(u)
    return _normal_result("runs-up-and-down", (runs - (2 * size - 1) / 3) / math.sqrt((16 * size - 29) / 90))


def _autocorrelation(u: Array) -> Result:
    centred = u - 0.5
    return _normal_result("autocorrelation", 12 * float(centred[1:] @ centred[:-1]) / math.sqrt(len(u) - 1))


def _normal_result(name: str, z: float) -> Result:
    p_value = math.erfc(abs(z) / math.sqrt(2))
    return Result(name, float(z), p_value, critical=lambda alpha: float(-special.ndtri(alpha / 2)))
