"""A screen to open, and what its form holds."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rvg_tui.charts.overlays import OverlayCurve
    from rvg_tui.experiment.dataset import Dataset
    from rvg_tui.lessons.reader import Lesson


@dataclass(frozen=True)
class Destination:
    """`name` is a menu entry's. With a `dataset`, the screen shows that and draws nothing."""

    name: str
    texts: dict[str, str] = field(default_factory=dict)
    view: str | None = None
    dataset: "Dataset | None" = None
    # The curves that the app starts with pinned.
    pins: tuple["OverlayCurve", ...] = ()
    present: bool = False
    # A lesson to play in place of one screen, from this step on.
    lesson: "Lesson | None" = None
    step: int = 0
    # The view's axes as `--axes` takes them, and the family that is chosen in a list of fits.
    axes: str = ""
    chosen: str = ""
    # From reading standard input, which the screen cannot read again.
    warnings: tuple[str, ...] = ()


# The parser of `rvg open`, which the commands lend to the app for a lesson's steps.
ReadCommand = Callable[[Sequence[str]], Destination]
