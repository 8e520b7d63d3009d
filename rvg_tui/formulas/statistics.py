"""The statistics of samples. Each sample is a column of terms, and NaN marks an undefined result."""

import math
from functools import partial, reduce

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.formulas.evaluation import arithmetic

_FEWEST_TERMS = {"sum": 0, "var": 2, "sd": 2, "skewness": 2, "kurtosis": 2}
MOMENT_ORDER = {"var": 2, "sd": 2, "skewness": 3, "kurtosis": 4}


def fewest_terms(function: str, position: float = 0) -> int:
    return int(position) if function == "order" else _FEWEST_TERMS.get(function, 1)


def statistic(function: str, terms: Array, position: float = 0, is_discrete: bool = False) -> Array:
    """`position` is the k of order, or the level of quantile. Equal discrete results are equal doubles."""
    n = len(terms)
    if n < fewest_terms(function, position):
        return np.full(terms.shape[1:], math.nan)
    if function in ("min", "max"):
        return terms.min(axis=0) if function == "min" else terms.max(axis=0)
    if function in ("sum", "mean"):
        if is_discrete and n and (terms % 1).any():
            total = reduce(partial(arithmetic, "+"), terms)
        else:
            total = _add_in_order(terms)
        return total if function == "sum" else arithmetic("/", total, n, is_discrete)
    if function in MOMENT_ORDER:
        value = _moment_statistic(function, np.sort(terms, axis=0) if is_discrete else terms)
        if not is_discrete:
            return value
        if MOMENT_ORDER[function] > 2:
            return _to_12_digits(value, 1)
        return np.where((terms % 1).any(axis=0), _to_12_digits(value, 1e-280), value)
    ordered, (index, fraction) = np.sort(terms, axis=0), rank_of(function, n, position)
    value = ordered[index]
    if fraction:
        value = arithmetic("+", value, fraction * (ordered[index + 1] - value), is_discrete)
    return np.where(np.isnan(ordered[-1]), math.nan, value)


def statistic_of_values(function: str, is_discrete: bool, *values: Array) -> Array:
    """As in median(U1, U2, U3)."""
    terms = np.array(np.broadcast_arrays(*values), float)
    return statistic(function, terms.reshape(len(terms), -1), 0, is_discrete).reshape(terms.shape[1:])


def rank_of(function: str, n: int, position: float) -> tuple[int, float]:
    """An index into the sorted terms, and how far on towards the next. This is R's quantile of type 7."""
    place = position - 1 if function == "order" else (n - 1) * (0.5 if function == "median" else position)
    index, fraction = divmod(round(place, 9), 1)  # 0.7·10 is to be 7
    return int(index), round(fraction, 9)


def _add_in_order(terms: Array) -> Array:
    """So that the last bit of a sum is the same however many samples there are."""
    if not len(terms):
        return np.zeros(terms.shape[1:])
    return np.cumsum(terms, axis=0)[-1] if terms[0].size < 256 else reduce(np.add, terms)


def _moment_statistic(function: str, terms: Array) -> Array:
    """Skewness and excess kurtosis are the plain moment ratios, as in a report."""
    n, shifted = len(terms), terms - terms[0]
    # n times the deviations: exact for whole numbers, and exactly 0 for equal terms.
    deviations = n * shifted - _add_in_order(shifted)
    squares = deviations * deviations
    total = _add_in_order(squares)
    if function in ("var", "sd"):
        variance = total / (n * n * (n - 1))
        return variance if function == "var" else np.sqrt(variance)
    if function == "skewness":
        return _add_in_order(squares / total * deviations) / np.sqrt(total / n)
    return n * _add_in_order(np.square(squares / total)) - 3


def _to_12_digits(value: Array, least_size: float) -> Array:
    """Samples that differ only by a shift or a scale may differ in the last bits of a statistic."""
    scale = 10.0 ** (11 - np.floor(np.log10(np.maximum(np.abs(value), least_size))))
    return np.rint(value * scale) / scale + 0.0
