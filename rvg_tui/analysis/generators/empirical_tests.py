"""Empirical tests of uniforms: frequency, serial, runs, autocorrelation, gap and poker.

The frequency, runs, autocorrelation, gap and poker tests follow Banks, Carson, Nelson and Nicol,
Discrete-Event System Simulation; the serial tests follow Law, Simulation Modeling and Analysis.
Each takes many samples at once, one to a row, so that the verdict can be simulated by the same code.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from rvg_tui.analysis.goodness.discrete_cells import LEAST_EXPECTED
from rvg_tui.analysis.goodness.edf_tests import kolmogorov_smirnov
from rvg_tui.analysis.goodness.results import Result, chi_square_result, pearson
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.lazy import special

# The chances that three digits are all different, hold one pair, and are all alike.
POKER_HANDS = {"all different": 0.72, "one pair": 0.27, "three alike": 0.01}
_GAP_CLASS = 4
_CELLS_LISTED = 100
_EDGE_MARGIN = 1e-12  # puts 0.29 in the cell that starts there


@dataclass(frozen=True)
class BatchResult:
    """A test's statistic and p-value for each sample, with the counts and the result of the first."""

    statistics: Array
    p_values: Array
    counts: dict[str, Any]
    result_of: Callable[[str, float], Result]


def _cells_of(u: Array, divisions: int) -> Array:
    """Which of the equal cells each number is in."""
    return np.minimum(u * divisions + _EDGE_MARGIN, divisions - 1).astype(np.int32)


def serial_chi_square(u: Array, dimensions: int, divisions: int) -> BatchResult:
    """Chi-square on equal cells. The tuples must not overlap, or their counts would not be independent."""
    tuples, cells = u.shape[1] // dimensions, divisions**dimensions
    places = np.zeros((len(u), tuples), np.intp)
    for axis in range(dimensions):
        places = places * divisions + _cells_of(u[:, axis : tuples * dimensions : dimensions], divisions)
    observed = _count_by_row(places, cells)
    listed = observed[0].tolist() if dimensions == 1 or cells <= _CELLS_LISTED else None
    counts = {"divisions": divisions, "tuples": tuples, "expected": tuples / cells, "observed": listed}
    return _chi_square(observed, tuples / cells, counts)


def kolmogorov_smirnov_test(u: Array) -> BatchResult:
    size = u.shape[1]
    excess = np.sort(u) - np.arange(size) / size
    above, below = 1 / size - excess.min(axis=1), excess.max(axis=1)
    distances, root = np.maximum(above, below), math.sqrt(size)
    p_values = special.kolmogorov((root + 0.12 + 0.11 / root) * distances)  # Stephens (1970)
    counts = {"d_plus": above[0], "d_minus": below[0]}
    return BatchResult(distances, p_values, counts, lambda _, d: kolmogorov_smirnov(d, size))


def runs_up_and_down(u: Array) -> BatchResult:
    size, runs = u.shape[1], _count_runs(u[:, 1:] > u[:, :-1])
    mean, variance = (2 * size - 1) / 3, (16 * size - 29) / 90
    ties = np.count_nonzero(u[0, 1:] == u[0, :-1])
    counts = {"runs": runs[0], "expected": mean, "variance": variance, "ties": ties}
    return _z_test((runs - mean) / math.sqrt(variance), counts)


def runs_above_and_below(u: Array) -> BatchResult:
    """The mean has Banks's ½, which is the exact 1 less a correction for continuity."""
    size, high = u.shape[1], u >= 0.5
    runs, above = _count_runs(high), high.sum(axis=1)
    twice = 2.0 * above * (size - above)
    mean, variance = twice / size + 0.5, twice * (twice - size) / (size**2 * (size - 1.0))
    z = np.divide(runs - mean, np.sqrt(variance), out=np.zeros(len(u)), where=variance > 0)
    sides = {"above": above[0], "below": size - above[0]}
    return _z_test(z, {"runs": runs[0], **sides, "expected": mean[0], "variance": variance[0]})


def autocorrelation(u: Array) -> BatchResult:
    """Of neighbours, about the mean ½. Centring makes it 13 times as efficient as the plain products."""
    centred, pairs = u - 0.5, u.shape[1] - 1
    r = 12 * np.einsum("ij,ij->i", centred[:, 1:], centred[:, :-1]) / pairs
    return _z_test(r * math.sqrt(pairs), {"products": pairs, "correlation": r[0]})


def autocorrelation_at_lag(u: Array, lag: int, start: int) -> BatchResult:
    """Of every lag-th number from the start-th. Law's estimate is 12 times Banks's, and z is the same."""
    chain = u[:, start - 1 :: lag]
    products = chain.shape[1] - 1  # Banks's M + 1
    rho = np.einsum("ij,ij->i", chain[:, 1:], chain[:, :-1]) / products - 0.25
    sd = math.sqrt(13 * (products - 1) + 7) / (12 * products)
    return _z_test(rho / sd, {"lag": lag, "start": start, "products": products, "rho": rho[0], "sd": sd})


def gaps(u: Array) -> BatchResult:
    """How many numbers lie between two with the same first digit, against F(x) = 1 − 0.9^(x + 1)."""
    digits = _cells_of(u, 10).astype(np.int8)
    places = np.argsort(digits, kind="stable")
    ordered = np.take_along_axis(digits, places, axis=1)
    classes = np.where(ordered[:, 1:] == ordered[:, :-1], (np.diff(places) - 1) // _GAP_CLASS + 1, 0)
    # Class 0 takes the neighbours that are no gap. Past the last class, F is 1 to a double's precision.
    last = min(int(classes.max()), 100)
    observed = _count_by_row(np.minimum(classes, last), last + 1)[:, 1:]
    totals = observed.sum(axis=1)
    theory = 1 - 0.9 ** (_GAP_CLASS * np.arange(1, last + 1))
    distances = np.abs(observed.cumsum(axis=1) / totals[:, None] - theory).max(axis=1)
    root = math.sqrt(totals[0])

    def result_of(name: str, d: float) -> Result:
        p_value = float(special.kolmogorov(root * d))
        return Result(name, d, p_value, critical=lambda alpha: float(special.kolmogi(alpha)) / root)

    counts = {"gaps": totals[0], "class_width": _GAP_CLASS, "observed": observed[0].tolist()}
    return BatchResult(distances, special.kolmogorov(np.sqrt(totals) * distances), counts, result_of)


def poker(u: Array) -> BatchResult:
    """Each number's first three digits are a hand. Three alike count as a pair while too few are expected."""
    size, hand = u.shape[1], _cells_of(u, 1000)
    a, b, c = hand // 100, hand // 10 % 10, hand % 10
    observed = _count_by_row(np.minimum((a == b).astype(np.intp) + (b == c) + (a == c), 2), 3)
    expected = size * np.array([*POKER_HANDS.values()])
    pooled = bool(expected[-1] < LEAST_EXPECTED)
    counts = {"observed": observed[0].tolist(), "expected": expected.tolist(), "pooled": pooled}
    if pooled:
        observed, expected = (np.add.reduceat(each, [0, 1], axis=-1) for each in (observed, expected))
    return _chi_square(observed, expected, counts)


def _count_by_row(places: Array, cells: int) -> Array:
    offsets = cells * np.arange(len(places))[:, None]
    return np.bincount((places + offsets).ravel(), minlength=cells * len(places)).reshape(-1, cells)


def _count_runs(signs: Array) -> Array:
    return 1 + np.count_nonzero(signs[:, 1:] != signs[:, :-1], axis=1)


def _chi_square(observed: Array, expected: Array | float, counts: dict[str, Any]) -> BatchResult:
    statistics, df = pearson(observed, expected), observed.shape[1] - 1
    return BatchResult(statistics, special.chdtrc(df, statistics), counts, partial(chi_square_result, df=df))


def _z_test(z: Array, counts: dict[str, Any]) -> BatchResult:
    def result_of(name: str, z: float) -> Result:
        p_value = math.erfc(abs(z) / math.sqrt(2))
        return Result(name, z, p_value, critical=lambda alpha: float(-special.ndtri(alpha / 2)))

    return BatchResult(z, special.erfc(np.abs(z) / math.sqrt(2)), counts, result_of)
