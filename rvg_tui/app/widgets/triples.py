"""The generator lab's cube of triples, turned from the keyboard."""

from typing import Any

import numpy as np
from textual.binding import Binding

from rvg_tui.app.keys import local_key
from rvg_tui.app.widgets.chart_canvas import ChartCanvas
from rvg_tui.basics.errors import refusal
from rvg_tui.charts.labs.cube import OPENING_VIEW, PLANES_VIEW, rotate
from rvg_tui.charts.picture import Colour, Picture, words
from rvg_tui.charts.view_state import ViewState
from rvg_tui.distributions.parameters.lists import read_list

_DEGREES = 5
_RANDU = 65539, 2**31  # a and m


class Triples(ChartCanvas, can_focus=True):
    KEY_GROUP = "In Triples"
    BINDINGS = [
        local_key("right", "turn(1, 0)", "Turn the cube of triples", "Turn", label="←→↑↓"),
        Binding("left", "turn(-1, 0)", show=False),
        Binding("up", "turn(0, 1)", show=False),
        Binding("down", "turn(0, -1)", show=False),
        local_key("p", "planes", "Look along RANDU's planes"),
    ]

    def __init__(self, view: str) -> None:
        super().__init__(view, lambda study: (study, ViewState(rotation=self._view)))
        self._view = OPENING_VIEW

    @property
    def axes(self) -> str:
        """As `--axes` takes them: the directions that point right and up."""
        if self._view is OPENING_VIEW or self._view is PLANES_VIEW:
            return "planes" * (self._view is PLANES_VIEW)
        return ",".join(f"{each:.7f}" for each in self._view[:2].flat)

    def turn_to(self, axes: str) -> None:
        if axes == "planes":
            self._view = PLANES_VIEW
            return
        rows = np.resize(numbers := read_list(axes, "axes"), (2, 3))
        if len(numbers) != rows.size or not np.allclose(rows.clip(-2, 2) @ rows.T, np.eye(2), atol=0.01):
            raise refusal("axes", "planes, or two unit vectors at right angles, like 1,0,0,0,1,0", axes)
        self._view = np.array([*rows, np.cross(*rows)])

    def action_turn(self, right: int, up: int) -> None:
        self._view = rotate(self._view, right * _DEGREES, up * _DEGREES)
        self.repaint()

    def action_planes(self) -> None:
        self._view = PLANES_VIEW
        self.repaint()

    def picture_of(self, study: Any, width: int, height: int) -> Picture:
        source = study.stream.source
        is_randu = (getattr(source, "a", None), getattr(source, "m", None)) == _RANDU
        planes = "; p looks along RANDU's planes" * is_randu
        advice = words(f"Arrows turn the cube{planes}.".center(width), Colour.FAINT)
        return [*super().picture_of(study, width, height - 1), [advice]]
