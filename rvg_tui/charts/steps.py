"""The diagram of how one variate was made, for each kind of method."""

import math
from collections.abc import Sequence
from typing import TypeVar

import numpy as np

from rvg_tui.analysis.marginal_sample import MarginalSample
from rvg_tui.basics.formats import brief, percent
from rvg_tui.charts.axis_limits import wanted_range
from rvg_tui.charts.curves import value_scale
from rvg_tui.charts.picture import Colour, Picture, Span, fit_to_width, paragraph, words
from rvg_tui.charts.plot import BAR, LINE, POINT, Plot
from rvg_tui.charts.scale import Scale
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
_CELLS_PER_SYMBOL = 8
_ROOMY = 14  # rows
_Kind = TypeVar("_Kind")


def diagram_chart(
    history: Sequence[WorkedVariate], margin: MarginalSample, law: JointLaw, width: int, height: int
) -> Picture:
    """The making of the last variate in `history`. It is empty where there is nothing to draw."""
    worked = history[-1]
    match worked.diagrams[-1] if worked.diagrams else None:
        case InversionDiagram() as inverted if law.marginals[0].known:
            return _inversion(inverted, worked.value, margin, law.marginals[0], width, height)
        case RejectionDiagram() as candidate:
            return _rejection(candidate, history, width, height)
        case ConvolutionDiagram() as terms:
            return _convolution(terms, width, height)
        case CompositionDiagram() as chosen:
            return _composition(chosen, width, height)
        case BoxMullerDiagram() as angle:
            return _box_muller(angle, history, width, height)
    return []


def _inversion(
    diagram: InversionDiagram, value: float, margin: MarginalSample, law: Law, width: int, height: int
) -> Picture:
    plot = Plot(value_scale(margin, value, *wanted_range(margin, ())[0]), Scale(0, 1), width, height)
    x = plot.x.across(4 * plot.columns)
    plot.line(x, law.cdf(x), Colour.THEORY)
    plot.line([plot.x.low, value, value], [diagram.u, diagram.u, 0], Colour.MARK)
    for across, up, symbol in ((plot.x.low, diagram.u, "▶"), (value, 0, "▼"), (value, diagram.u, POINT)):
        plot.dots([across], [up], Colour.MARK, symbol)
    return plot.picture(
        [(LINE, "CDF", Colour.THEORY), ("▶", diagram.symbol, Colour.MARK), ("▼", "X", Colour.MARK)]
    )


def _rejection(last: RejectionDiagram, history: Sequence[WorkedVariate], width: int, height: int) -> Picture:
    outlines = last.outlines()
    x, y = (np.asarray(each, float) for each in outlines.envelope)
    drawn = np.isfinite(x + y)
    caption = _caption(outlines.caption, width, height)
    across = Scale.around(x[drawn].min(), x[drawn].max(), 0.01)
    plot = Plot(
        across, Scale.around(min(y[drawn].min(), 0), y[drawn].max() * 1.03), width, height - len(caption)
    )
    past = _recent(history, RejectionDiagram)
    # A crowd of symbols would fill every cell, so they shrink to dots. The outlines lie over them all.
    crowded = len(past) * _CELLS_PER_SYMBOL > plot.columns * plot.rows
    symbols = {True: "•", False: "×"}
    for accepted, colour in ((True, Colour.GOOD), (False, Colour.BAD)):
        points = [each for each in past if each.accepted == accepted]
        symbol = "braille" if crowded else symbols[accepted]
        plot.dots([each.x for each in points], [each.y for each in points], colour, symbol)
    plot.line(x, y, Colour.FAINT, shares=True)
    plot.line(*outlines.target, Colour.THEORY, bold=height >= _ROOMY and not crowded, shares=True)
    plot.dots([last.x], [last.y], Colour.MARK, POINT)
    if not across.low <= last.x <= across.high:
        plot.remark("off chart →" if last.x > across.high else "← off chart", at_right=last.x > across.high)
    attempts, kept = sum(each.attempts for each in history), sum(each.attempts > 0 for each in history)
    legend = [("•", f"{kept:,} kept", Colour.GOOD), ("×", f"{attempts - kept:,} rejected", Colour.BAD)]
    return [*plot.picture(legend, percent(kept / attempts)), *caption]


def _caption(text: str, width: int, height: int) -> Picture:
    most = 2 if height >= _ROOMY else 1
    lines = ("".join(span.text for span in row) for row in paragraph(text, width)[:most])
    return [[Span(line.center(width), Colour.FAINT)] for line in lines]


def _convolution(terms: ConvolutionDiagram, width: int, height: int) -> Picture:
    running = terms.running.astype(float)
    ends = [0, running.min(), running.max(), terms.threshold or 0]
    x = Scale(0.5, max(len(running), 4) + 0.5, whole=True)
    caption = _caption(terms.caption, width, height)
    plot = Plot(x, Scale.around(min(ends) * 1.2, max(ends) * 1.08), width, height - len(caption))
    term = np.rint(x.across(plot.columns)).astype(int) - 1
    heights = np.where(term < len(running), running.take(term, mode="clip"), -math.inf)
    if plot.columns >= 3 * len(running):
        heights[np.diff(term, prepend=-1) > 0] = -math.inf
    plot.bars(heights, np.where(term == min(term[-1], len(running) - 1), Colour.MARK, Colour.SAMPLE))
    legend = [(BAR, "after each term", Colour.SAMPLE)]
    if terms.threshold is not None:
        plot.line([x.low, x.high], [terms.threshold] * 2, Colour.THEORY)
        legend.append((LINE, "stop", Colour.THEORY))
    return [*plot.picture(legend), *caption]


def _composition(chosen: CompositionDiagram, width: int, height: int) -> Picture:
    """Each choice with a bar as long as its weight. A long list is shown around the chosen one."""
    most = max(1, (height - 1) // 2)
    first = max(0, min(int(chosen.index) - most // 2, len(chosen.labels) - most))
    picture = [[words("Chosen by weight:", Colour.FAINT)]]
    for index in range(first, min(first + most, len(chosen.labels))):
        weight, colour = float(chosen.weights[index]), Colour.MARK if index == chosen.index else Colour.SAMPLE
        length = max(1, round((width - 10) * weight / chosen.weights.max()))
        pointer = Span("▶ " if index == chosen.index else "  ", colour)
        picture.append(fit_to_width([pointer, words(chosen.labels[index])], width))
        picture.append([Span("  " + "█" * length, colour), words(f" {brief(weight, 3)}", Colour.FAINT)])
    return picture


def _box_muller(last: BoxMullerDiagram, history: Sequence[WorkedVariate], width: int, height: int) -> Picture:
    reach = max(2.5, 1.1 * last.radius)
    aspect = max(width - 3, 4) / (2 * max(height - 3, 2))  # a cell is twice as tall as it is wide
    across, up = reach * max(aspect, 1), reach / min(aspect, 1)
    plot = Plot(Scale(-across, across), Scale(-up, up), width, height)
    radii, angles = np.array([(each.radius, each.angle) for each in _recent(history, BoxMullerDiagram)]).T
    plot.dots(radii * np.cos(angles), radii * np.sin(angles), Colour.SAMPLE)
    turn = np.linspace(0, 2 * math.pi, 91)
    plot.line(last.radius * np.cos(turn), last.radius * np.sin(turn), Colour.THEORY)
    x, y = last.radius * math.cos(last.angle), last.radius * math.sin(last.angle)
    plot.line([0, last.radius], [0, 0], Colour.FAINT)
    plot.line([0, x], [0, y], Colour.MARK)
    plot.dots([x], [y], Colour.MARK, POINT)
    radius, angle = f"R = {last.radius:.2f}", f"θ = {last.angle:.2f}"
    return plot.picture([(LINE, radius, Colour.THEORY), (POINT, angle, Colour.MARK)])


def _recent(history: Sequence[WorkedVariate], kind: type[_Kind]) -> list[_Kind]:
    diagrams = [each for worked in history[-_PAST_SHOWN:] for each in worked.diagrams[-_PAST_SHOWN:]]
    return [each for each in diagrams[-_PAST_SHOWN:] if isinstance(each, kind)]
