"""Axis limits, kept fixed while a parameter changes so that it is the shape that moves."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from rvg_tui.analysis.marginal_sample import MarginalSample
from rvg_tui.charts.columns import Range
from rvg_tui.charts.overlays import Layer
from rvg_tui.charts.scale import Scale
from rvg_tui.laws.law import Law

# A law shows well while this much of it is in view, and it fills this much of the width and the height.
LEAST_IN_VIEW = 0.8
LEAST_FILL = 0.2
# The axes make room for a pin only while the sample keeps this much of each.
LEAST_BESIDE_A_PIN = 1 / 3
# A pin with less of itself than this in view is not drawn.
_LEAST_OF_A_PIN = 0.01
# The range grows up to this many times, to show a bounded law from end to end.
_MOST_FOR_THE_ENDS = 2
_AHEAD = 0.2
# How far a tail is shown, in interquartile ranges. Pinned laws are told apart by their middles.
_REACH, _REACH_AMONG_PINS = 4, 2.5
# Room above the tallest bar: on a lone chart, on one that may be swept, and once a sweep has outgrown it.
_HEADROOM, _SWEEP_HEADROOM, _GROWTH = 1.08, 1.2, 1.6


@dataclass
class Held:
    """What one chart last showed. An empty one lets the chart fit itself."""

    range: Range | None = None
    top: float = 0
    gutter: int = 0
    width: int = 0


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
        if layer.needed and layer.curve.name:
            first, last = layer.curve.body(reach)
            wider = min(low, first), max(high, last)
            if layer.pinned and layer.curve.law.names != margin.law.names:
                left_out.append(layer)
            elif layer.pinned and span < LEAST_BESIDE_A_PIN * (wider[1] - wider[0]):
                far.append(layer)
            elif np.isfinite(wider[1] - wider[0]):
                low, high = wider
    return (low, high), left_out + [pin for pin in far if pin.curve.share_in(low, high) < _LEAST_OF_A_PIN]


def cut_pins(layers: Sequence[Layer], scale: Scale) -> list[Layer]:
    """The pins of which much lies past the ends of this axis."""
    pins = [layer for layer in layers if layer.pinned and scale.names is None]
    return [pin for pin in pins if pin.curve.share_in(scale.low, scale.high) < LEAST_IN_VIEW]


def shows_well(held: Range, wanted: Range, margin: MarginalSample, laws: Sequence[Law]) -> bool:
    if not LEAST_FILL <= (wanted[1] - wanted[0]) / (held[1] - held[0]) <= 1 / LEAST_FILL:
        return False
    ends = np.array([np.nextafter(held[0], -np.inf), held[1], np.nextafter(wanted[0], -np.inf), wanted[1]])
    totals = [law.cdf(ends) for law in laws] or [margin.ecdf(ends)]
    return all(each[1] - each[0] >= LEAST_IN_VIEW * (each[3] - each[2]) for each in totals)


def widened(held: Range, wanted: Range, whole: bool = False) -> Range:
    """A range for a law that has left the held one: the old place too if both can show, and room ahead."""
    low, high = min(held[0], wanted[0]), max(held[1], wanted[1])
    span = wanted[1] - wanted[0]
    if span < 2 * LEAST_FILL * (high - low):
        kept = span / (high - low - span)  # as much again, towards the old place, so that the move shows
        low, high = wanted[0] - kept * (wanted[0] - low), wanted[1] + kept * (high - wanted[1])
    ahead = 0 if whole else _AHEAD  # counts need their columns
    lower = low - ahead * span * (wanted[0] < held[0])
    return max(lower, 0) if low >= 0 else lower, high + ahead * span * (wanted[1] > held[1])


def top_for(tallest: float, held: Held | None) -> float:
    if held is None or not held.top:
        return tallest * (_HEADROOM if held is None else _SWEEP_HEADROOM)
    return held.top if LEAST_FILL * held.top <= tallest <= held.top else tallest * _GROWTH
