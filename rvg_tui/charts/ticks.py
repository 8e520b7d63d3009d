"""Fitting an axis to a number of cells, so that its round ticks are a whole number of cells apart."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import product
from typing import NamedTuple

import numpy as np

from rvg_tui.basics.formats import brief
from rvg_tui.charts.chart import Axis

# When the ends of an axis agree to this many digits, labels count from a round origin between them.
_SHARED_DIGITS = 4
_NUMERAL = re.compile(r"[-\d.e]+")
# In cells. It keeps a value on a cell's boundary from falling either way by rounding.
CELL_TOLERANCE = 1e-6
# A name can be cut to this length, and a number cannot.
_SHORTEST_NAME = 3


class FittedAxis(NamedTuple):
    axis: Axis
    # Each tick's cell, counted from the low end, and its label.
    ticks: dict[int, str]

    @property
    def label_width(self) -> int:
        return max(map(len, self.ticks.values()), default=1)


@lru_cache(maxsize=64)
def fit_axis(axis: Axis, cells: int, vertical: bool = False, on_edges: bool = False) -> FittedAxis:
    """The axis, widened as little as gives good ticks.

    A tick's value lies in the middle of its cell, or with `on_edges` at its low edge, as a bar's base does.
    """
    origin, offset = _origin(axis), 0 if on_edges else 0.5
    first, last = axis.ticked if axis.names is None else (0, len(axis.names) - 1)
    first, last = first - origin, last - origin
    shifted = replace(axis, low=axis.low - origin, high=axis.high - origin)
    options = []
    for step, start, width in _tick_steps(shifted, cells, offset):
        low, high = max(start + offset * width, first), min(start + (cells - 1 + offset) * width, last)
        slack = CELL_TOLERANCE * width
        multiples = range(math.ceil((low - slack) / step), math.floor((high + slack) / step) + 1)
        longest = max((len(_label(axis, k * step)) for k in (*multiples[:2], *multiples[-2:])), default=0)
        if axis.names and not all(map(_NUMERAL.fullmatch, axis.names)):
            longest = min(longest, _SHORTEST_NAME)
        least = 2 if vertical else longest + 3 - axis.integer
        best = max(3, cells / 7) if vertical else max(least, cells / 25 if axis.integer else cells / 8)
        apart, unused = step / width, 1 - (shifted.high - shifted.low) / (width * cells)
        # Each fault outweighs all those after it.
        faults = (
            axis.integer and step % 1 != 0,
            round(apart, 3) < least,
            len(multiples) < 2,
            round(apart, 3) % 1 != 0,
            unused
            + abs(math.log2(apart / best)) * (1 if axis.names else 0.08)
            + 0.1 * (len(multiples) < 3)
            + 0.06 * f"{step:e}".startswith("2.5"),
        )
        options.append((faults, [k * step for k in multiples], start, width, least))
    _, values, start, width, least = min(options, key=lambda option: option[0])
    if axis.integer and values and first >= start and round((values[0] - first) / width) >= least - 1:
        values.insert(0, first)  # where a distribution starts is worth a label, round or not
    ticks = {round((value - start) / width - offset): _label(axis, value) for value in values}
    if axis.cells != cells:
        axis = replace(axis, low=origin + start, high=origin + (start + cells * width), cells=cells)
    return FittedAxis(axis, ticks)


def origin_note(axis: Axis, name: str) -> str:
    """What must be said beside labels that count from an origin."""
    if not (origin := _origin(axis)):
        return ""
    forms = [brief(abs(origin), 17), np.format_float_scientific(abs(origin), trim="-")]
    return f"{name} {'−' if origin > 0 else '+'} {min(forms, key=len).replace('e+', 'e')} shown"


def _tick_steps(axis: Axis, cells: int, offset: float) -> Iterator[tuple[float, float, float]]:
    """Round steps, each with the low end and the width of a cell that make it a whole number of cells."""
    span = axis.high - axis.low
    coarsest = math.ceil(math.log10(span))
    for power, lead in product(range(coarsest - 3, coarsest + 1), (1, 2, 2.5, 5)):
        step = lead * 10.0**power
        most = math.floor(cells * (step / span) + CELL_TOLERANCE)
        if most < 1 or span / step > 50:
            continue
        if axis.cells == cells:
            yield step, axis.low, span / cells
            continue
        units = max(round(step / axis.unit), 1) if axis.unit and cells * axis.unit > 2 * span else 1
        for apart in range(most - most % units, 0, -units):
            width = step / apart
            first = math.floor(axis.low / width + offset + CELL_TOLERANCE)
            spare = cells - math.ceil(axis.high / width + offset - CELL_TOLERANCE) + first
            if spare >= 0:
                # The ends share the spare cells, but an axis that starts at 0 or above stays there.
                before = min(spare // 2, first) if first >= 0 else spare // 2
                yield step, (first - before - offset) * width, width
                break


def _origin(axis: Axis) -> float:
    size = max(abs(axis.low), abs(axis.high))
    shared = _SHARED_DIGITS - 2 * (size >= 1e7)  # labels with exponents grow long sooner
    if axis.names is not None or size <= 10**shared * (axis.high - axis.low):
        return 0
    middle = (axis.low + axis.high) / 2
    roundings = (float(f"{middle:.{digits}e}") for digits in range(17))
    return next(value for value in roundings if axis.low <= value <= axis.high)


def _label(axis: Axis, value: float) -> str:
    return _numeral(value) if axis.names is None else axis.names[round(value)]


@lru_cache(maxsize=1024)
def _numeral(value: float) -> str:
    text = brief(value, 7)
    short = np.format_float_scientific(float(text), trim="-", exp_digits=1).replace("e+", "e")
    return short if len(text) > 5 and len(short) < len(text) - 1 else text
