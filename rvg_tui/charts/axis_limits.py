"""Axis limits, kept fixed while a parameter changes so that it is the shape that moves."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from rvg_tui.analysis.marginal_sample import MarginalSample
from rvg_tui.charts.chart import Range
from rvg_tui.charts.overlays import HARDLY_IN_VIEW, Layer

# The limits are held while this much of a law is in view, and it fills this much of the width and height.
_LEAST_IN_VIEW = 2 / 3
_LEAST_FILL = 0.15
# The axes make room for another curve, a pin or the previous one, only while the sample keeps this much.
_LEAST_BESIDE_ANOTHER = 1 / 3
# The range grows up to this many times, to show a bounded law from end to end.
_MOST_FOR_THE_ENDS = 2
# The room left ahead of a law that has moved out of view, in its own widths.
_AHEAD = 0.2
# How far a tail is shown, in interquartile ranges. Pinned laws are told apart by their middles.
_REACH, _REACH_AMONG_PINS = 4, 2.5
# Room above the tallest bar: on a lone chart, on one that may be swept, and once a sweep has outgrown it.
_HEADROOM, _SWEEP_HEADROOM, _GROWTH = 1.02, 1.12, 1.6


@dataclass
class HeldLimits:
    """What one chart last showed, before it was fitted to the cells. An empty one lets the chart choose."""

    range: Range | None = None
    top: float = 0
    # The columns of the y axis, and of the whole chart.
    margin: int = 0
    width: int = 0
    # Limits that the user gave hold at any width.
    given: bool = False


def wanted_range(margin: MarginalSample, layers: Sequence[Layer]) -> tuple[Range, list[Layer]]:
    """The range that shows the sample and every law that matters, and the pins too far off to share it."""
    layout, (least, most) = margin.layout, margin.law.support
    low, high = layout.low, layout.high
    plain = not (margin.law.discrete or layout.grain) and layout.classes is None
    if plain and most - least <= _MOST_FOR_THE_ENDS * (high - low):
        low, high = min(low, least), max(high, most)
    reach = _REACH_AMONG_PINS if any(layer.pinned for layer in layers) else _REACH
    if plain and reach == _REACH_AMONG_PINS and not np.isfinite(most - least):
        q1, q3 = margin.summary["q1"].theory, margin.summary["q3"].theory
        if low < q1 < q3 < high:
            low, high = max(low, q1 - reach * (q3 - q1)), min(high, q3 + reach * (q3 - q1))
    span, left_out, far = max(high - low, margin.layout.grain), [], []
    for layer in layers:
        if layer.sets_limits and layer.curve.name:
            first, last = layer.curve.central_range(reach)
            wider = min(low, first), max(high, last)
            if layer.pinned and layer.curve.law.names != margin.law.names:
                left_out.append(layer)
            elif layer.pinned and span < _LEAST_BESIDE_ANOTHER * (wider[1] - wider[0]):
                far.append(layer)
            elif np.isfinite(wider[1] - wider[0]):
                low, high = wider
    left_out += [pin for pin in far if pin.curve.probability_in(low, high) < HARDLY_IN_VIEW]
    return (low, high), left_out


def shows_well(held: Range, wanted: Range, margin: MarginalSample, layers: Sequence[Layer]) -> bool:
    held_span, wanted_span = (high - low + margin.layout.grain for low, high in (held, wanted))
    if min(held_span, wanted_span) < _LEAST_FILL * max(held_span, wanted_span):
        return False
    ends = np.array([np.nextafter(held[0], -np.inf), held[1], np.nextafter(wanted[0], -np.inf), wanted[1]])
    totals = [layer.curve.law.cdf(ends) for layer in layers if layer.sets_limits] or [margin.ecdf(ends)]
    return all(each[1] - each[0] >= _LEAST_IN_VIEW * (each[3] - each[2]) for each in totals)


def widen_range(held: Range, wanted: Range, discrete: bool = False) -> Range:
    """A range for a law that has left the held one: as much of the old place as can show, and room ahead."""
    low, high = min(held[0], wanted[0]), max(held[1], wanted[1])
    span = wanted[1] - wanted[0]
    if span < _LEAST_BESIDE_ANOTHER * (high - low):
        kept = (span / _LEAST_BESIDE_ANOTHER - span) / (high - low - span)
        low, high = wanted[0] - kept * (wanted[0] - low), wanted[1] + kept * (high - wanted[1])
    # Counts need their columns, and a law that spreads both ways is going nowhere.
    moves = wanted[0] < held[0], wanted[1] > held[1]
    ahead = 0 if discrete or all(moves) else _AHEAD * span
    lower = low - ahead * moves[0]
    return max(lower, 0) if low >= 0 else lower, high + ahead * moves[1]


def top_for(tallest: float, held: HeldLimits | None) -> float:
    if held is None or not held.top:
        return tallest * (_HEADROOM if held is None else _SWEEP_HEADROOM)
    if tallest < _LEAST_FILL * held.top:  # it stays low, or a falling curve would seem to have risen
        return tallest / _LEAST_BESIDE_ANOTHER
    return held.top if tallest <= held.top else tallest * _GROWTH
