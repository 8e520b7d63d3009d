"""Warnings beside a verdict: ties, autocorrelation, heaping, low power."""

import math

import numpy as np

from rvg_tui.analysis.summary import LEAST_SPREAD, sample_quantiles
from rvg_tui.basics.arrays import Array, block_slices
from rvg_tui.basics.formats import brief, exact, percent
from rvg_tui.basics.lazy import special
from rvg_tui.basics.observations import Observations

# Each of the two statistical warnings is a false alarm in about one run in 1,000.
UNUSUAL = 0.001
_UNUSUAL_Z = 3.29
# A heap at the minimum is compared with this many distinct values, and must be this unlikely among them.
_NEIGHBOURS, _UNUSUAL_HEAP = 10, 1e-4
# A value with more probability than the first accounts for ties. Otherwise the second fraction is too many.
_LEAST_ATOM, _MANY_TIES = 1e-4, 0.1
_OFF_CENTRE = 0.1  # of a step
_IN_ORDER = (
    "The values are in order of size. That is harmless if they were sorted, "
    "but if they arose in this order they are not a random sample."
)


def too_good_warning(lower_tail: float) -> list[str]:
    if lower_tail >= UNUSUAL:
        return []
    return [
        "The fit is too good: chance comes this close in under 1 run in 1,000. Is the source too regular?"
    ]


def autocorrelation_warning(values: Array, ordered: Array) -> list[str]:
    """Lag-1 correlation. The outer tenths are winsorised, or heavy tails and rare events would fake it."""
    low, high = sample_quantiles(ordered, np.array([0.1, 0.9]))
    size = len(values)
    if size < 20 or not high - low > LEAST_SPREAD:
        return []
    total = squares = products = 0.0
    for block in block_slices(size):
        scores = (np.clip(values[block.start : block.stop + 1], low, high) - low) / (high - low)
        own = scores[: block.stop - block.start]
        total += own.sum()
        squares += (own * own).sum()
        products += (scores[1:] * scores[:-1]).sum()
    first, last = (np.clip(values[[0, -1]], low, high) - low) / (high - low)
    mean = total / size
    r = (products - mean * (2 * total - first - last) + (size - 1) * mean**2) / (squares - size * mean**2)
    if abs(r + 1 / size) * math.sqrt(size) < _UNUSUAL_Z:
        return []
    if np.array_equal(values, ordered) or np.array_equal(values[::-1], ordered):
        return [_IN_ORDER]
    meaning = "a sample can have the right histogram and not be random"
    return [f"Successive values are correlated (lag-1 r = {brief(r, 2)}): {meaning}."]


def ties_warning(ordered: Array, explained: bool, largest_jump: float = 0) -> list[str]:
    """Ties are harmless if the distribution accounts for them, or a heap or a step has `explained` them."""
    fraction = np.count_nonzero(ordered[1:] == ordered[:-1]) / len(ordered)
    if fraction > 0 and largest_jump > _LEAST_ATOM:
        return ["Single values have positive probability here, so the tests break their ties at random."]
    if explained or fraction < _MANY_TIES:
        return []
    effect = "makes tests of a continuous distribution reject too readily"
    return [f"{percent(fraction)} of the values are ties. Rounding like this {effect}."]


def off_centre_cuts_warning(cuts: Array, value: float, step: float) -> list[str]:
    """Rounded values land on the wrong side of a cut that is not halfway between two of them."""
    if np.abs((cuts - value) / step % 1 - 0.5).max() < _OFF_CENTRE:
        return []
    return [
        f"The values are rounded to steps of {brief(step, 6)}, and not every cut lies halfway between two "
        "steps, so the test may reject too readily."
    ]


def heaping_warning(data: Array | Observations) -> list[str]:
    """A heap at either extreme, far above the counts beside it. An array must be sorted."""
    warnings = []
    for top in (True, False):
        values, counts = _outermost(data, top)
        if len(counts) < 4 or counts[0] < max(4, 3 * counts[1:4].max()):
            continue
        end, heap = exact(values[0]), f"{counts[0]:,} values are heaped at the"
        if top:
            advice = f"If they mean {end} or more, write them as {end}+."
            warnings.append(f"{heap} maximum, {end}, which looks like censoring. {advice}")
        elif values[0] > 0 and _beyond_chance(values, counts):
            advice = f"If they mean less than {end}, write them as <{end}."
            warnings.append(f"{heap} minimum, {end}, which looks like a detection limit. {advice}")
    return warnings


def _beyond_chance(values: Array, counts: Array) -> bool:
    """Many densities are highest at their start, so the first step must hold far more than its share."""
    steps = 1 + (values[-1] - values[0]) / np.diff(values).min()
    return bool(special.betainc(counts[0], counts[1:].sum() + 1, 1 / steps) < _UNUSUAL_HEAP)


def _outermost(data: Array | Observations, top: bool) -> tuple[Array, Array]:
    """The distinct values from one end inward, with their counts."""
    if isinstance(data, Observations):
        values = np.unique(data.low)[:: -1 if top else 1][: _NEIGHBOURS if data.exact.all() else 0]
        return values, np.array([data.counts[data.low == each].sum() for each in values])
    found: dict[float, int] = {}
    while len(data) and len(found) < _NEIGHBOURS:
        value = data[-1 if top else 0]
        start, stop = data.searchsorted(value), data.searchsorted(value, "right")
        found[value], data = int(stop - start), data[:start] if top else data[stop:]
    return np.array(list(found)), np.array(list(found.values()))


def low_power_warning(expected: float) -> list[str]:
    return [
        f"Only {brief(expected, 2)} values are expected in the rarer cell, "
        "so the test can notice only a gross error."
    ]
