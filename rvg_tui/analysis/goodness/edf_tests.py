"""The Kolmogorov–Smirnov and Anderson–Darling tests, on sorted values of F(X)."""

import math
from functools import lru_cache, partial

import numpy as np

from rvg_tui.analysis.goodness.results import Result
from rvg_tui.basics.arrays import Array, block_slices
from rvg_tui.basics.lazy import optimize, special, stats
from rvg_tui.laws.law import SMALLEST_UNIFORM, TINY, Law

# Past this size SciPy's exact tail takes over 10 ms, and the corrected limit is within 2e-6 of it.
_LARGEST_EXACT = 10_000

# Marsaglia and Marsaglia (2004), "Evaluating the Anderson–Darling distribution"; highest power first.
_AD_BODY = (0.00168691, -0.011672, 0.0347962, -0.0649821, 0.247105, 2.00012)
_AD_TAIL = (-0.0003146, 0.008056, -0.082433, 0.43424, -2.30695, 1.0776)
_AD_FIX_MIDDLE = (1.91864, -8.259, 14.458, -14.6538, 6.54034, -0.00022633)
_AD_FIX_HIGH = (255.7844, -1116.360, 1950.646, -1705.091, 745.2337, -130.2137)
_AD_FAR = 6
# Further out than the first, u has lost digits. The floor on a logarithm keeps A² finite.
_FAR_TAIL, _LEAST_LOG_TAIL = 1e-9, -1e290


def ks_distance(u: Array) -> tuple[float, int, float]:
    """The K-S distance D, the index at which it occurs, and the empirical CDF's height there."""
    size, gaps = len(u), []
    for block in block_slices(len(u)):
        excess = u[block] - np.arange(block.start, block.stop, dtype=float) / size
        over, under = int(excess.argmax()), int(excess.argmin())
        gaps.append((float(excess[over]), block.start + over, (block.start + over) / size))
        gaps.append((float(1 / size - excess[under]), block.start + under, (block.start + under + 1) / size))
    return max(gaps)


def kolmogorov_smirnov(distance: float, size: int) -> Result:
    return Result(
        "kolmogorov-smirnov", distance, ks_p_value(distance, size), critical=partial(_ks_critical, size)
    )


def ks_p_value(distance: float, size: int) -> float:
    if size <= _LARGEST_EXACT or size * distance**2 < 2:  # in the body, SciPy is quick at any size
        return float(stats.kstwo.sf(distance, size))
    z = distance * math.sqrt(size)
    return float(special.kolmogorov(z + 1 / (6 * math.sqrt(size)) + (z - 1) / (4 * size)))  # Vrbik (2018)


@lru_cache(maxsize=256)
def _ks_critical(size: int, alpha: float) -> float:
    # The Dvoretzky–Kiefer–Wolfowitz inequality brackets the root closely.
    bound = min(1, math.sqrt(math.log(2 / alpha) / (2 * size)) * 1.01)
    return float(optimize.brentq(lambda d: ks_p_value(d, size) - alpha, 0, bound, rtol=1e-10))


def anderson_darling(u: Array, law: Law, ordered: Array) -> Result:
    """The distribution and the values behind u give far tails the digits that u has lost."""
    size, total = len(u), 0.0
    for block in block_slices(size):
        reaches_far = not _FAR_TAIL < u[block.start] <= u[block.stop - 1] < 1 - _FAR_TAIL
        inside = np.clip(u[block], TINY, 1 - SMALLEST_UNIFORM) if reaches_far else u[block]
        lower, upper = np.log(inside), np.log(1 - inside)
        if reaches_far:
            for logs, log_tail in ((lower, law.log_cdf), (upper, law.log_sf)):
                far = logs < math.log(_FAR_TAIL)
                found = log_tail(ordered[block][far])
                logs[far] = np.where(np.isfinite(found), np.maximum(found, _LEAST_LOG_TAIL), logs[far])
        odd = np.arange(2 * block.start + 1, 2 * block.stop, 2, dtype=float)
        total += float(np.einsum("i,i", odd, lower - upper) + 2 * size * upper.sum())
    statistic = -size - total / size
    return Result(
        "anderson-darling", statistic, _ad_p_value(statistic, size), critical=partial(_ad_critical, size)
    )


def _ad_p_value(z: float, size: int) -> float:
    if z > _AD_FAR:  # the paper's fit levels off here, so carry on with the limit's own decay
        return _ad_p_value(_AD_FAR, size) * math.erfc(math.sqrt(z)) / math.erfc(math.sqrt(_AD_FAR))
    if z <= 0:
        return 1.0
    if z < 2:
        limit = math.exp(-1.2337141 / z) / math.sqrt(z) * float(np.polyval(_AD_BODY, z))
    else:
        limit = math.exp(-math.exp(np.polyval(_AD_TAIL, z)))
    knee = 0.01265 + 0.1757 / size
    if limit > 0.8:
        fix = float(np.polyval(_AD_FIX_HIGH, limit))
    elif limit < knee:
        t = limit / knee
        fix = math.sqrt(t) * (1 - t) * (49 * t - 102) * (0.0037 / size**2 + 0.00078 / size + 0.00006)
    else:
        fix = float(np.polyval(_AD_FIX_MIDDLE, (limit - knee) / (0.8 - knee))) * (0.04213 + 0.01365 / size)
    return min(1.0, 1 - limit - fix / size)


@lru_cache(maxsize=256)
def _ad_critical(size: int, alpha: float) -> float:
    return float(optimize.brentq(lambda z: _ad_p_value(z, size) - alpha, 0, 30))
