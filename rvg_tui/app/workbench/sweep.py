"""What the charts remember from one result to the next: their axes, the first curve, and the pins."""

from collections import defaultdict
from copy import deepcopy
from dataclasses import replace

from rvg_tui.app.workbench.results import Results
from rvg_tui.basics.errors import refusal
from rvg_tui.charts.axis_limits import HeldLimits
from rvg_tui.charts.overlays import MOST_PINS, OverlayCurve, Overlays
from rvg_tui.distributions.model import Model
from rvg_tui.distributions.parameters.lists import read_list

_LONGEST_VALUE = 12


class Sweep:
    def __init__(self) -> None:
        # The app's own list, once there is an app, so that pins outlive the screen.
        self.pins: list[OverlayCurve] = []
        self.held: dict[str, HeldLimits] = defaultdict(HeldLimits)
        self.previous: OverlayCurve | None = None
        self._last: Results | None = None
        # Whether the axes were fitted to something other than what they now show.
        self._outlived = False
        self._refit_next = False
        # The parameters being stepped by key. While they stay the same, so does the previous curve.
        self._stepped: list[str] | None = None
        # On the way to 25 a field holds 2. So while typing goes on, each change is measured from its start.
        self._typing_field: object = None
        self._typed = False
        self._start: tuple[OverlayCurve, dict[str, HeldLimits]] | None = None

    def overlays(self, results: Results) -> Overlays:
        pinned = self.previous and self._is_pinned(self.previous.expression)
        return replace(
            results.overlays,
            pins=tuple(self.pins),
            previous=None if pinned else self.previous,
            hint="^F refit  " * bool(self.previous) + "^K unpin" * bool(self.pins),
        )

    def axes(self, view: str) -> str:
        """As `--axes` takes them, or nothing if a new chart would choose the same."""
        held = self.held.get(view)
        if not (held and held.range and (self._outlived or held.given)):
            return ""
        return ",".join([*(f"{end:.15g}" for end in held.range), *[f"{held.top:.6g}"] * bool(held.top)])

    def hold(self, view: str, axes: str) -> None:
        if view not in ("histogram", "cdf", "probability"):
            raise refusal("view", "histogram, cdf or probability, to have its axes given", view)
        ends = read_list(axes, "axes").tolist()
        if len(ends) not in (2, 3) or ends[0] >= ends[1] or min(ends[2:], default=1) <= 0:
            raise refusal("axes", "low,high or low,high,top, with low below high and top above 0", axes)
        self.held[view] = HeldLimits((ends[0], ends[1]), sum(ends[2:]), given=True)

    def record_change(self, typed_in: object = None) -> None:
        """A field has changed: by typing, or with `None` in one stroke."""
        if typed_in is not None and typed_in is not self._typing_field:
            self._start = None
        self._typing_field, self._typed = typed_in, typed_in is not None

    def end_typing(self) -> None:
        self._typing_field = None

    def follow(self, results: Results) -> None:
        last, self._last = self._last, results
        if last is None:
            if self._refit_next:
                self.refit()
            return
        self._outlived |= (last.parameters, last.drawing) != (results.parameters, results.drawing)
        if results.report.model.shape or _axis_settings(last) != _axis_settings(results):
            self.refit()
        elif last.parameters != results.parameters:
            changed = [name for name, text in results.parameters.items() if last.parameters.get(name) != text]
            stepped = None if self._typed else changed
            if self._start is None or stepped != self._stepped:
                self._start, self._stepped = (_previous_curve(last, changed), deepcopy(self.held)), stepped
            previous = self._start[0]
            if self._typed:
                self.held = deepcopy(self._start[1])
            self.previous = None if previous.expression == results.report.model.expression else previous
        elif last.drawing != results.drawing:
            self.previous = self._start = None

    def reset(self) -> None:
        """The next result has nothing to do with the last."""
        self._last, self._refit_next = None, True

    def refit(self) -> None:
        self.held.clear()
        self._outlived = self._refit_next = False
        self.previous = self._start = None

    def pin(self, model: Model) -> str:
        """Pin the model's curve, and give what the user must be told, if anything."""
        if not model.law.known:
            return "No exact distribution is known, so there is no curve to pin."
        if self._is_pinned(model.expression):
            return "This curve is pinned already. Change a parameter, or open another distribution."
        self.pins.append(OverlayCurve.of(model))
        self._outlived = True
        self.previous = self._start = None
        if len(self.pins) > MOST_PINS:
            return f"{MOST_PINS} pins fit, so {self.pins.pop(0).name} was removed."
        return ""

    def _is_pinned(self, expression: str) -> bool:
        return any(pin.expression == expression for pin in self.pins)


def _previous_curve(last: Results, changed: list[str]) -> OverlayCurve:
    """Named by the value that it had, where that is short."""
    was = ", ".join(f"{name} {last.parameters.get(name, '')}".strip() for name in changed)
    short = all(last.parameters.get(name) for name in changed) and 0 < len(was) <= _LONGEST_VALUE
    return replace(OverlayCurve.of(last.report.model), name=f"before: {was}" if short else "before")


def _axis_settings(results: Results) -> tuple[object, ...]:
    """What the axes were fitted for, apart from the parameters."""
    # Given uniforms make more or fewer variates as the parameters change.
    asked = (results.drawing.get(name) for name in ("size", "uniforms", "against"))
    return *asked, results.margin.law.names
