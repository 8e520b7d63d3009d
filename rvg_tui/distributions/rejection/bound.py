"""The least c with f ≤ c·g everywhere, for rejection under an envelope."""

import math
from functools import partial

import numpy as np

from rvg_tui.basics import limits
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError
from rvg_tui.distributions.typed.continuous import TypedCdf
from rvg_tui.laws.derived.base import Derived
from rvg_tui.laws.law import MAX_EXACT_INTEGER, UNDERFLOW, Law
from rvg_tui.numerics.supremum import Supremum, find_supremum

# The search starts from both distributions' quantiles at these levels.
_LEVELS = np.concatenate([10 ** np.arange(-12, -3, 0.25), np.arange(1, 500) / 1000])
_LEVELS = np.concatenate([_LEVELS, [0.5], 1 - _LEVELS[::-1]])
# Breakpoints past so many get no geometric meshes, which keeps the search quick.
_MOST_MESHED = 200
# A formula's density is the slope of its CDF, and has few digits with so little left before an end.
_ROUGH_END = 1e-8
# Margins on ln f and ln g about underflow: within them, a ratio of 0 to 0 or of subnormals means nothing.
_ABOVE_UNDERFLOW, _BELOW_UNDERFLOW = 30, 60
# A difference of logarithms over the first in size is rounding while it is under the second fraction of them.
_HUGE_LOG, _LOG_ROUNDING = 1e7, 1e-9
# A mass so many times a distribution's error has enough digits for c.
_ABOVE_ERROR = 1e9


def density_ratio_supremum(target: Law, envelope: Law | None = None) -> Supremum:
    """Of the target's density to the envelope's, or to 1."""
    laws = [target, *([envelope] if envelope else [])]
    low, high = target.support
    quantiles = [law.quantile(_LEVELS) for law in laws]
    known = np.concatenate([law.breakpoints for law in laws])
    ends = [end for law in laws for end in law.support]
    breakpoints = np.concatenate([ends, [np.median(quantiles[0])], known[:_MOST_MESHED]])
    inside = np.isfinite(breakpoints) & (breakpoints >= low) & (breakpoints <= high)
    grid = np.concatenate([*quantiles, known[_MOST_MESHED:]])
    log = partial(_log_ratio, target, envelope) if envelope else partial(_log_density, target)
    return find_supremum(log, np.unique(breakpoints[inside]), grid, low, high)


def mass_ratio_supremum(target: Law, envelope: Law) -> Supremum:
    """Over every value where they can be listed. Otherwise over the bulk, with a search of the tails."""
    if (values := listed_values(target, *target.support)) is not None:
        logs = np.fmax(_log_mass_ratio(target, envelope, values), -np.inf)
        return Supremum(float(values[logs.argmax()]), float(logs.max()))
    grid = target.quantile(_LEVELS)
    bulk = listed_values(target, grid[0], grid[-1])
    if bulk is None and not target.whole:
        raise InputError("method rejection needs whole numbers, or few enough values to list", "method")
    grid = np.union1d(grid, envelope.quantile(_LEVELS)) if bulk is None else bulk

    def value_near(x: Array) -> Array:
        return np.rint(x) if target.whole else grid[((grid[:-1] + grid[1:]) / 2).searchsorted(x)]

    def log(x: Array) -> Array:
        is_known = (np.abs(x) < MAX_EXACT_INTEGER) if target.whole else x <= grid[-1]
        return np.where(is_known, _log_mass_ratio(target, envelope, value_near(x * is_known)), math.nan)

    ends = [end for end in (*target.support, np.median(grid)) if math.isfinite(end)]
    top = find_supremum(log, np.unique(ends), grid, *target.support)
    return top._replace(x=float(value_near(np.array(top.x))))


def _log_mass_ratio(target: Law, envelope: Law, x: Array) -> Array:
    """NaN where the tails that a formula's table leaves out may matter."""
    is_known = np.exp(target.log_density(x)) >= _ABOVE_ERROR * (target.error + envelope.error)
    return np.where(is_known, _log_ratio(target, envelope, x), math.nan)


def listed_values(law: Law, low: float, high: float) -> Array | None:
    """The values of a discrete distribution from low to high, unless they are too many or endless."""
    values = law.points(low, high, limits.LISTED_MASSES) if math.isfinite(high - low) else None
    return None if values is None else values[law.log_density(values) > -math.inf]


def _log_density(law: Law, x: Array) -> Array:
    logs = law.log_density(x)
    if isinstance(law, TypedCdf):
        return np.where(law.imprecise(x) & law.possible(x), math.nan, logs)
    if isinstance(law, Derived) and not law.discrete:
        for end, beyond in zip(law.support, (law.cdf, law.sf), strict=True):
            if math.isfinite(end):
                logs = np.where((beyond(x) < _ROUGH_END) & law.possible(x), math.nan, logs)
    return logs


def _log_ratio(target: Law, envelope: Law, x: Array) -> Array:
    """NaN where underflow or rounding leaves it unknown."""
    f, g = _log_density(target, x), _log_density(envelope, x)
    ratio, size = f - g, np.abs(f) + np.abs(g)
    is_subnormal = (g < UNDERFLOW) & (g > UNDERFLOW - _BELOW_UNDERFLOW)
    underflows = (f < UNDERFLOW + _ABOVE_UNDERFLOW) & ((g == -math.inf) | is_subnormal)
    rounded = (size > _HUGE_LOG) & (np.abs(ratio) < _LOG_ROUNDING * size)
    return np.where(f == -math.inf, -math.inf, np.where(underflows | rounded, math.nan, ratio))
