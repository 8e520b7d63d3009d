"""Log-probabilities of large counts, by Loader's (2000) saddle-point form.

The plain k·ln λ − λ − ln k! subtracts numbers near 3e13 at λ = 1e12, and keeps two digits.
"""

import math

import numpy as np

from rvg_tui.basics.arrays import Array

_SMALL = 16
_STIRLING_ERRORS = np.array(
    [0] + [math.lgamma(k + 1) - k * math.log(k) + k - math.log(2 * math.pi * k) / 2 for k in range(1, _SMALL)]
)


def log_poisson(k: Array, rate: Array | float) -> Array:
    """ln P(k) for whole k ≥ 0."""
    safe = np.maximum(k, 1)
    deviance = safe * np.log1p((safe - rate) / rate) - (safe - rate)
    return np.where(k == 0, -rate, -deviance - _stirling_error(safe) - np.log(2 * math.pi * safe) / 2)


def log_binomial(k: Array, trials: int, p: float) -> Array:
    """ln P(k): a binomial is one of two Poisson counts, given their total."""
    both = log_poisson(k, trials * p) + log_poisson(trials - k, trials * (1 - p))
    return both - log_poisson(np.array([float(trials)]), trials)


def _stirling_error(k: Array) -> Array:
    r = 1 / (k * k)
    series = (1 / 12 - r * (1 / 360 - r * (1 / 1260 - r / 1680))) / k
    return np.where(k < _SMALL, _STIRLING_ERRORS.take(k.astype(np.intp), mode="clip"), series)
