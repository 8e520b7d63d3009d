"""What a view of a result depends on, beside the result: the canvas, the pins, and the user's choices."""

from collections.abc import Sequence
from dataclasses import dataclass

from rvg_tui.analysis.marginal_sample import MarginalSample
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError
from rvg_tui.charts.axis_limits import HeldLimits
from rvg_tui.charts.chart import CanvasSize
from rvg_tui.charts.overlays import NO_OVERLAYS, Overlays
from rvg_tui.experiment.report import Report
from rvg_tui.methods.samplers import WorkedVariate

_FIGURE_POINTS = 10_000


@dataclass(frozen=True, eq=False)
class ViewState:
    """With no `size`, the charts are for a figure."""

    size: CanvasSize | None = None
    overlays: Overlays = NO_OVERLAYS
    held: HeldLimits | None = None
    # The coordinates of a vector, the place of a fit in its ranking, and the way that the cube is turned.
    pair: tuple[int, int] = (0, 1)
    fit: int = 0
    rotation: Array | None = None
    # The sample to draw, where the result holds none ready, and the variates up to the one in view.
    margin: MarginalSample | None = None
    history: Sequence[WorkedVariate] = ()
    # The report whose sample an event is shaded on.
    report: Report | None = None
    # On a projector the curve is bold at any size, and the bars may be hidden.
    bold: bool = False
    bars: bool = True


class NoChartError(InputError):
    """The view exists, but has nothing to draw for this result."""


def most_points(size: CanvasSize | None) -> int:
    """How many points a scatter plot shows. More would only fill it in."""
    return max((size[0] - 5) * (size[1] - 3), 8) if size else _FIGURE_POINTS
