"""Finding the step to which data were rounded."""

import math

import numpy as np

from rvg_tui.analysis.summary import sample_quartiles
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError
from rvg_tui.basics.formats import exact
from rvg_tui.basics.observations import Observations

# A double holds 15 digits, and the last three would lie on a grid by chance.
_MOST_DIGITS = 12
# Relative: how far a decimal may lie from its double, once it is divided by a power of 10.
_DECIMAL_ERROR = 4e-15
# In steps: how far a value may lie from a grid that its digits show, and from one that they do not.
_OFF_GRID, _OFF_SPACING = 0.1, 1e-6
# Rounding matters when it moves √n·D by more than this.
_NOTICED = 0.01
_PROBE = 2000
# A coarser step than the last digit's is believed when chance would give it less often than this.
_COINCIDENCE = 0.01
_NORMAL_IQR = 1.349


def find_step(data: Array | Observations) -> float:
    """The spacing of the grid that the exact values lie on, or else 0. An array must be sorted."""
    values = _exact_values(data)
    probe = np.unique(values[:: max(1, len(values) // _PROBE)])
    if len(probe) < 2:
        return 0.0
    unit = _unit_of_last_digit(probe)
    step = _step_by_gcd(probe, unit) if unit else 0.0
    for candidate in (_step_by_spacing(probe, unit, step), step):
        slack = max(_OFF_GRID * candidate, unit * (candidate > step))
        if candidate and _distances_from_grid(values, candidate).max() <= slack:
            return candidate
    return find_step(np.unique(values)) if len(values) >= 2 * _PROBE > len(np.unique(values)) else 0.0


def step_that_matters(data: Array | Observations, step: float) -> float:
    """The step, or 0 if it is too fine to move the K-S distance of a sample this size.

    Rounding adds half a step's probability to D, and coarse steps hide about 0.58·√probability/√n of it.
    """
    values = _exact_values(data)
    if not step or not len(values):
        return 0.0
    if isinstance(data, Observations) and data.counts[data.exact].max() > 1:
        return step
    q1, q3 = sample_quartiles(values)
    probability = min(1, step * _NORMAL_IQR / math.sqrt(2 * math.pi) / max(q3 - q1, step))
    moved = math.sqrt(len(values)) * probability / 2 - 0.58 * math.sqrt(probability)
    return step if moved > _NOTICED else 0.0


def makes_ties(ordered: Array, step: float) -> bool:
    """Whether this step, even if too fine to matter, would tie about one value in 20 or more."""
    q1, q3 = sample_quartiles(ordered)
    return bool(4 * len(ordered) * step > q3 - q1)


def check_step(data: Array | Observations, step: float) -> None:
    values = _exact_values(data)
    if step and len(values) and (distances := _distances_from_grid(values, step)).max() > step / 4:
        pair = f"{exact(values[0])} and {exact(values[distances.argmax()])}"
        problem = f"step must be the spacing of the values; got {exact(step)}"
        raise InputError(f"{problem}, and {pair} are not a whole number of steps apart", "step")


def _exact_values(data: Array | Observations) -> Array:
    return np.sort(data.low[data.exact]) if isinstance(data, Observations) else data


def _distances_from_grid(values: Array, step: float) -> Array:
    with np.errstate(all="ignore"):
        steps = (values - values[0]) / step
        return np.nan_to_num(np.abs(steps - np.round(steps)) * step)


def _unit_of_last_digit(distinct: Array) -> float:
    largest = np.abs(distinct).max()
    top = math.floor(math.log10(largest))
    for power in range(top, max(top - _MOST_DIGITS, -300), -1):
        unit = float(f"1e{power}")
        digits = distinct / unit
        if np.abs(digits - np.round(digits)).max() <= _DECIMAL_ERROR * largest / unit:
            return unit
    return 0.0


def _step_by_gcd(distinct: Array, unit: float) -> float:
    divisor = int(np.gcd.reduce(np.diff(np.round(distinct / unit).astype(np.int64))))
    if not divisor:  # the values differ only in a double's last digits
        return 0.0
    significant = (len(distinct) - 1) * math.log(divisor) > -math.log(_COINCIDENCE) + math.log(divisor)
    return float(f"{divisor * unit:.15g}") if significant else unit


def _step_by_spacing(distinct: Array, unit: float, finer: float) -> float:
    """A step that the last digit does not show, such as seconds written as minutes, or inches as cm."""
    gaps = np.diff(distinct)
    least = gaps.min()
    if len(distinct) < 5 or least < 4 * finer or gaps.max() > 1e6 * least:
        return 0.0
    steps = np.concatenate([[0], np.cumsum(np.round(gaps / gaps[gaps < 1.5 * least].mean()))])
    step = float((distinct[-1] - distinct[0]) / steps[-1])
    slack = max(unit / step, _OFF_SPACING)
    by_chance = (len(distinct) - 2) * math.log(2 * slack) > math.log(_COINCIDENCE / 100)
    return step if _distances_from_grid(distinct, step).max() / step <= slack and not by_chance else 0.0
