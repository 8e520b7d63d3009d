"""The least c with f ≤ c·g everywhere, for rejection under an envelope."""

import math
from functools import partial

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.distributions.typed.continuous import TypedCdf
from rvg_tui.laws.derived.from_log_tails import Derived
from rvg_tui.laws.law import UNDERFLOW, Law
from rvg_tui.numerics.supremum import Greatest, greatest

_SHARES = np.concatenate([10 ** np.arange(-12, -3, 0.25), np.arange(1, 500) / 1000])
_SHARES = np.concatenate([_SHARES, [0.5], 1 - _SHARES[::-1]])
_MOST_ANCHORS = 200
# A formula's density is the slope of its CDF, and has few digits with so little left before an end.
_ROUGH_END = 1e-8


def greatest_ratio(target: Law, envelope: Law | None = None) -> Greatest:
    """Of the target's density to the envelope's, or to 1."""
    laws = [target, *([envelope] if envelope else [])]
    low, high = target.support
    quantiles = [law.quantile(_SHARES) for law in laws]
    marks = np.concatenate([law.breakpoints for law in laws])
    ends = [end for law in laws for end in law.support]
    anchors = np.concatenate([ends, [np.median(quantiles[0])], marks[:_MOST_ANCHORS]])
    anchors = np.unique(anchors[np.isfinite(anchors) & (anchors >= low) & (anchors <= high)])
    grid = np.concatenate([*quantiles, marks[_MOST_ANCHORS:]])
    log = partial(_log_ratio, target, envelope) if envelope else partial(_log_density, target)
    return greatest(log, anchors, grid, low, high)


def _log_density(law: Law, x: Array) -> Array:
    logs = law.log_density(x)
    if isinstance(law, TypedCdf):
        return np.where(law.rough(x) & law.possible(x), math.nan, logs)
    if isinstance(law, Derived):
        for end, beyond in zip(law.support, (law.cdf, law.sf), strict=True):
            if math.isfinite(end):
                logs = np.where((beyond(x) < _ROUGH_END) & law.possible(x), math.nan, logs)
    return logs


def _log_ratio(target: Law, envelope: Law, x: Array) -> Array:
    """NaN where underflow or rounding leaves it unknown."""
    f, g = _log_density(target, x), _log_density(envelope, x)
    ratio, size = f - g, np.abs(f) + np.abs(g)
    underflows = (f < UNDERFLOW + 30) & ((g == -math.inf) | ((g < UNDERFLOW) & (g > UNDERFLOW - 60)))
    rounded = (size > 1e7) & (np.abs(ratio) < 1e-9 * size)
    return np.where(f == -math.inf, -math.inf, np.where(underflows | rounded, math.nan, ratio))
