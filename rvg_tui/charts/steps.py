"""The diagram of how one variate was made, for each kind of method."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np

from rvg_tui.analysis.marginal_sample import MarginalSample
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.formats import percent
from rvg_tui.charts.axis_limits import wanted_range
from rvg_tui.charts.chart import Axis, Bars, CanvasSize, Chart, Curve, Marks, Points, Rule, Series
from rvg_tui.charts.curves import value_axis
from rvg_tui.charts.picture import Colour
from rvg_tui.laws.law import JointLaw, Law
from rvg_tui.methods.diagrams import (
    BoxMullerDiagram,
    CompositionDiagram,
    ConvolutionDiagram,
    InversionDiagram,
    RejectionDiagram,
)
from rvg_tui.methods.samplers import WorkedVariate

_PAST_SHOWN = 400
_CELLS_PER_SYMBOL = 12
_CHOICES_SHOWN = 8
_ROOMY = 14  # rows
_Kind = TypeVar("_Kind")


def diagram_chart(
    history: Sequence[WorkedVariate], margin: MarginalSample, law: JointLaw, size: CanvasSize | None = None
) -> Chart | None:
    """The making of the last variate in `history`, if its method has a diagram."""
    worked = history[-1]
    match worked.diagrams[-1] if worked.diagrams else None:
        case InversionDiagram() as inverted if law.marginals[0].known:
            return _inversion(inverted, worked.value, margin, law.marginals[0])
        case RejectionDiagram() as candidate:
            return _rejection(candidate, history, size)
        case ConvolutionDiagram() as terms:
            return _convolution(terms)
        case CompositionDiagram() as chosen:
            return _composition(chosen)
        case BoxMullerDiagram() as angle:
            return _box_muller(angle, history)
    return None


def _inversion(diagram: InversionDiagram, value: float, margin: MarginalSample, law: Law) -> Chart:
    axis, u = value_axis(margin, value, *wanted_range(margin, ())[0]), diagram.u
    x = axis.midpoints(800)
    series: list[Series] = [
        Curve(x, law.cdf(x), label="CDF"),
        Curve([axis.low, value, value], [u, u, 0], Colour.MARK),
        Points([axis.low], [u], Colour.MARK, diagram.symbol, marker="▶"),
        Points([value], [0], Colour.MARK, "X", marker="▼"),
        Points([value], [u], Colour.MARK, marker="●"),
    ]
    return Chart(axis, Axis(0, 1, "F(x)"), series)


def _rejection(last: RejectionDiagram, history: Sequence[WorkedVariate], size: CanvasSize | None) -> Chart:
    outlines = last.outlines()
    x, y = (np.asarray(each, float) for each in outlines.envelope)
    drawn = np.isfinite(x + y)
    polar = bool(y[drawn].min() < 0)  # its candidates are points of a plane, and have no height
    across = Axis.around(x[drawn].min(), x[drawn].max(), "V1" if polar else "candidate", margin=0.01)
    past = _recent(history, RejectionDiagram)
    # A crowd of symbols would fill every cell, so they shrink to dots. The outlines lie over them all.
    crowded = size is not None and len(past) * _CELLS_PER_SYMBOL > size[0] * size[1]
    attempts, kept = sum(each.attempts for each in history), sum(each.attempts > 0 for each in history)

    def candidates(accepted: bool, colour: Colour, label: str, marker: str) -> Points:
        points = np.reshape([(each.x, each.y) for each in past if each.accepted == accepted], (-1, 2))
        return Points(points[:, 0], points[:, 1], colour, label, marker="" if crowded else marker)

    named = size is None  # a screen's legend has room for the counts alone
    bold = named or (not crowded and size is not None and size[1] >= _ROOMY)
    series: list[Series] = [
        candidates(True, Colour.GOOD, f"{kept:,} kept", "•"),
        candidates(False, Colour.BAD, f"{attempts - kept:,} rejected", "×"),
        Curve(x, y, Colour.FAINT, "envelope" * named),
        Curve(*outlines.target, label="target" * named, bold=bold),
        Points([last.x], [last.y], Colour.MARK, "this variate" * named, marker="●"),
    ]
    if outlines.discrete:  # nothing lies between the values, so each has a bar with its ceiling above it
        half = 0.4 * (np.diff(x).min() if len(x) > 1 else 1)
        across = Axis.around(x[0] - half, x[-1] + half, "candidate", margin=0.01)
        across = replace(across, integer=bool((x % 1 == 0).all()), names=outlines.names or None)
        target = Bars(x - half, x + half, outlines.target[1], Colour.BAND, "target" * named)
        series = [target, *series[:2], Marks(x - half, x + half, y, label="envelope" * named), series[-1]]
    return Chart(
        across,
        Axis.around(min(y[drawn].min(), 0), y[drawn].max() * 1.03, "V2" if polar else "height"),
        series,
        note=percent(kept / attempts) + " so far" * named,
        caption=outlines.caption,
        equal_aspect=polar and named,
        off_chart=("← off chart" * bool(last.x < across.low), "off chart →" * bool(last.x > across.high)),
    )


def _bars_with_one_marked(places: Array, heights: Array, index: int, *labels: str) -> list[Series]:
    left, right, one = places - 0.35, places + 0.35, slice(index, index + 1)
    return [
        Bars(left, right, heights, label=labels[0]),
        Bars(left[one], right[one], heights[one], Colour.MARK, *labels[1:]),
    ]


def _convolution(terms: ConvolutionDiagram) -> Chart:
    running, count = terms.running.astype(float), len(terms.running)
    ends = [0, running.min(), running.max(), terms.threshold or 0]
    series = _bars_with_one_marked(np.arange(1, count + 1), running, count - 1, "after each term")
    return Chart(
        Axis(0.5, max(count, 4) + 0.5, "term", integer=True),
        Axis.around(min(ends) * 1.2, max(ends) * 1.08, "value"),
        series if terms.threshold is None else [*series, Rule(terms.threshold, label="stop")],
        caption=terms.caption,
    )


def _composition(chosen: CompositionDiagram) -> Chart:
    """A bar for each choice's weight. A long list is shown around the chosen one."""
    index = int(chosen.index)
    first = max(0, min(index - _CHOICES_SHOWN // 2, len(chosen.labels) - _CHOICES_SHOWN))
    shown = slice(first, first + _CHOICES_SHOWN)
    names, weights = tuple(chosen.labels[shown]), np.asarray(chosen.weights[shown], float)
    return Chart(
        Axis(-0.5, len(names) - 0.5, "component", integer=True, names=names),
        Axis(0, 1.08 * weights.max(), "weight"),
        _bars_with_one_marked(np.arange(len(names)), weights, index - first, "weight", "chosen"),
        caption=f"Chosen by weight: {chosen.labels[index]}",
    )


def _box_muller(last: BoxMullerDiagram, history: Sequence[WorkedVariate]) -> Chart:
    reach, turn = max(2.5, 1.1 * last.radius), np.linspace(0, 2 * math.pi, 91)
    radii, angles = np.array([(each.radius, each.angle) for each in _recent(history, BoxMullerDiagram)]).T
    x, y = last.radius * math.cos(last.angle), last.radius * math.sin(last.angle)
    series: list[Series] = [
        Points(radii * np.cos(angles), radii * np.sin(angles)),
        Curve(last.radius * np.cos(turn), last.radius * np.sin(turn), label=f"R = {last.radius:.2f}"),
        Curve([0, last.radius], [0, 0], Colour.FAINT),
        Curve([0, x], [0, y], Colour.MARK),
        Points([x], [y], Colour.MARK, f"θ = {last.angle:.2f}", marker="●"),
    ]
    return Chart(Axis(-reach, reach, "R cos θ"), Axis(-reach, reach, "R sin θ"), series, equal_aspect=True)


def _recent(history: Sequence[WorkedVariate], kind: type[_Kind]) -> list[_Kind]:
    diagrams = [each for worked in history[-_PAST_SHOWN:] for each in worked.diagrams[-_PAST_SHOWN:]]
    return [each for each in diagrams[-_PAST_SHOWN:] if isinstance(each, kind)]
