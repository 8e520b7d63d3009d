"""The outline of a distribution at its defaults, for the menu's preview."""

from dataclasses import replace

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.charts.bins import BAR_FRACTION
from rvg_tui.charts.cells import draw_chart
from rvg_tui.charts.chart import Axis, Bars, Chart
from rvg_tui.charts.picture import Picture
from rvg_tui.distributions.distribution import Distribution
from rvg_tui.distributions.parameter_binding import read_model


def outline(distribution: Distribution) -> tuple[Array, Array, bool]:
    """Points on the density or mass function, and whether the distribution is discrete."""
    law = read_model(distribution, {}).joint.marginals[0]
    low, q1, q3, high = law.quantile(np.array([0.002, 0.25, 0.75, 0.998])).tolist()
    if law.discrete:
        x = np.arange(low, high + 1)
    else:
        x = np.linspace(max(low, q1 - 3 * (q3 - q1)), min(high, q3 + 4 * (q3 - q1)), 400)
    return x, law.density(x), law.discrete


def shape_chart(x: Array, heights: Array, discrete: bool, width: int, height: int) -> Picture:
    axis = Axis.around(x[0], x[-1], integer=discrete)
    half = (BAR_FRACTION if discrete and 3 * len(x) < width else 1) * (x[1] - x[0]) / 2
    if discrete:
        axis = replace(axis, ticked=(x[0], x[-1]), unit=1)
    seen = heights > 0.004 * heights.max()
    bars = Bars(x[seen] - half, x[seen] + half, heights[seen])
    return draw_chart(Chart(axis, Axis(0, float(heights.max()), ticked=(0, 0)), [bars]), width, height)
