"""The Steps view: the present sample, made again one variate at a time."""

import threading
import time
from collections.abc import Iterator
from dataclasses import replace

from textual.binding import Binding

from rvg_tui.app.keys import local_key
from rvg_tui.app.services import record_fault
from rvg_tui.app.widgets.chart_canvas import ChartCanvas
from rvg_tui.app.workbench.results import Results
from rvg_tui.basics import limits
from rvg_tui.basics.formats import brief
from rvg_tui.charts.drawing import draw_in_state
from rvg_tui.charts.histogram import growing_chart
from rvg_tui.charts.picture import Colour, Picture, Row, beside, fit_to_width, shorten, spread, words
from rvg_tui.charts.remarks import note_rows
from rvg_tui.charts.steps import diagram_chart
from rvg_tui.charts.view_state import ViewState
from rvg_tui.charts.working import closed_form_rows, steps_rows
from rvg_tui.distributions.model import Model
from rvg_tui.experiment.closed_form import (
    ClosedForm,
    TypedProblem,
    find_closed_form,
    known_closed_form,
    typed_problem,
)
from rvg_tui.experiment.explanation import Explanation
from rvg_tui.experiment.request import Request
from rvg_tui.methods.samplers import WorkedVariate

_PACES = (1, 2, 5, 10, 20, 50, 100)  # variates a second
_FRAME = 0.05
_LEAST_CHART_ROWS = 13
_NOTE_ROWS = 2
# A long jump is made in slices this long, so that keys are heard between them.
_SLICE = 0.04
# SymPy is not started for a density that is typed over within this time.
_TYPING_PAUSE = 0.2


class Steps(ChartCanvas, can_focus=True):
    KEY_GROUP = "In Steps"
    BINDINGS = [
        local_key("right", "step(1)", "Step to the next or the previous variate", "Step", label="←→"),
        Binding("left", "step(-1)", show=False),
        local_key("space", "play", "Play or pause the steps", "Play"),
        local_key("plus,equals_sign", "pace(1)", "Play faster or slower", label="+ -"),
        Binding("minus", "pace(-1)", show=False),
        local_key("pagedown", "step(100)", "Jump 100 variates", label="PgUp PgDn"),
        Binding("pageup", "step(-100)", show=False),
        local_key(
            "home", f"step(-{limits.EXPLAIN_SIZE})", "Jump to the first or the last variate", label="Home End"
        ),
        Binding("end", f"step({limits.EXPLAIN_SIZE})", show=False),
        local_key("up", "look_back(1)", "Scroll a long working", label="↑↓"),
        Binding("down", "look_back(-1)", show=False),
    ]

    def __init__(self) -> None:
        super().__init__("steps", self._select)
        self._request: Request | None = None
        self._walk: Iterator[WorkedVariate] = iter([])
        self._notes: list[str] = []
        self._history: list[WorkedVariate] = []
        self._wanted = 1.0
        self._pace = _PACES[1]
        self._playing = False
        self._text_rows = self._looking_back = 0
        # None while it is being looked for.
        self.closed_form: ClosedForm | None = ClosedForm()
        self._searched: TypedProblem | None = None
        self._stop_search = threading.Event()

    def on_mount(self) -> None:
        self._clock = self.set_interval(_FRAME, self._tick, pause=True)

    def on_show(self) -> None:
        self._move(0)

    def on_unmount(self) -> None:
        self._stop_search.set()

    def on_hide(self) -> None:
        self._playing = False

    def show(self, results: Results) -> None:
        if (request := results.report.origin) is not self._request and isinstance(request, Request):
            self._request, self._walk, self._history = request, request.walk(), []
            # The last note says what became of given uniforms. The others are under the other views.
            self._notes = [] if request.source.given is None else request.notes[-1:]
            # The same variate stays in view, to show what a parameter does to it.
            self._wanted, self._text_rows = min(self._wanted, self._last), 0
            if self.display:
                self._move(0)
        super().show(results)

    @property
    def position(self) -> int:
        """The number of the variate in view, from 1."""
        return max(1, min(int(self._wanted), len(self._history)))

    def action_step(self, count: int) -> None:
        self._playing, self._wanted = False, int(self._wanted)
        self._move(count)

    def action_play(self) -> None:
        self._playing = not self._playing
        restart = self._playing and self._wanted >= self._last
        self._move(-self._wanted if restart else self.position - self._wanted)

    def action_pace(self, direction: int) -> None:
        self._pace = _PACES[min(max(_PACES.index(self._pace) + direction, 0), len(_PACES) - 1)]
        self.repaint()

    def action_look_back(self, rows: int) -> None:
        self._looking_back = max(0, self._looking_back + rows)
        self.repaint()

    @property
    def _last(self) -> int:
        return min(self._request.size, limits.EXPLAIN_SIZE) if self._request else 1

    def _move(self, count: float) -> None:
        self._wanted, self._looking_back = min(max(self._wanted + count, 1), self._last), 0
        self._start_search()
        self._catch_up()
        self._clock.resume()
        self.repaint()

    def _start_search(self) -> None:
        """On a thread of its own, so that neither keys nor the worker's jobs wait for SymPy."""
        if not self._request or typed_problem(model := self._request.model) == self._searched:
            return
        self._stop_search.set()
        self._searched, self._stop_search = typed_problem(model), threading.Event()
        self.closed_form = known_closed_form(model)
        if not self.closed_form:
            threading.Thread(target=self._search, args=(model, self._stop_search), daemon=True).start()

    def _search(self, model: Model, stop: threading.Event) -> None:
        if stop.wait(_TYPING_PAUSE):
            return
        try:
            found = find_closed_form(model, stop)
        except Exception as error:
            found = ClosedForm(lines=(record_fault(self, error),))
        if not stop.is_set():
            self.call_later(self._show_closed_form, found, stop)

    def _show_closed_form(self, found: ClosedForm, stop: threading.Event) -> None:
        if not stop.is_set():
            self.closed_form, self._text_rows = found, 0
            self.repaint()

    def _tick(self) -> None:
        before = self.position, self._playing
        if self._playing and len(self._history) >= int(self._wanted):
            self._wanted = min(self._wanted + self._pace * _FRAME, self._last)
            self._playing = self._wanted < self._last
        self._catch_up()
        if (self.position, self._playing) != before:
            self.repaint()
        elif not self._playing:
            self._clock.pause()

    def _catch_up(self) -> None:
        deadline = time.monotonic() + _SLICE
        while self._request and len(self._history) < int(self._wanted) and time.monotonic() < deadline:
            self._history.append(next(self._walk))

    def _history_in_view(self) -> list[WorkedVariate]:
        if not self._history:
            self._history.append(next(self._walk))
        return self._history[: self.position]

    def _select(self, results: Results) -> tuple[Explanation, ViewState]:
        history = self._history_in_view()
        first = Explanation(replace(results.request, size=len(history)))
        return first, ViewState(pair=results.pair, margin=results.margin, history=history)

    def picture_of(self, results: Results, width: int, height: int) -> Picture:
        history = self._history_in_view()
        if form := self.closed_form:
            general, worked = closed_form_rows(form.lines, width), form.substitute(history[-1])
        else:
            general, worked = closed_form_rows(["Working out F(x)…"], width, Colour.FAINT), history[-1]
        working, notes = general + steps_rows(worked, width), note_rows(self._notes, width)[:_NOTE_ROWS]
        height -= len(notes)
        # The text's room only grows, so the charts do not jump about while playing.
        self._text_rows = max(self._text_rows, len(working))
        most = max(height - _LEAST_CHART_ROWS - 1, height // (2 if general else 4))
        room = max(1, min(self._text_rows, most))
        self._looking_back = min(self._looking_back, max(0, len(working) - room))
        end = len(working) - self._looking_back

        shown = working[max(0, end - room) : end]
        return [
            *_charts(results, history, ViewState(bold=self.bold), width, height - room - 1),
            self._title(history[-1], end > room, width),
            *shown,
            *[[]] * (room - len(shown)),
            *notes,
        ]

    def _title(self, worked: WorkedVariate, more_above: bool, width: int) -> Row:
        assert self._request
        if isinstance(value := worked.shown, list):
            text = ", ".join(brief(x, 5) for x in value)
        else:
            text = brief(value, 16 if isinstance(value, int) else 8)
        if names := self._request.model.names:
            text = shorten(names[value], width // 3)
        of = f"{self._last:,}" if self._last == self._request.size else f"the first {self._last:,}"
        state = f"playing {self._pace} a second (+ -)" if self._playing else self._request.method.name
        title = [words(f"Variate {self.position:,} of {of}: ", Colour.STRONG), words(text, Colour.MARK)]
        aside = words(" " + "↑ more  " * more_above + state, Colour.FAINT)
        return fit_to_width(spread(title, [aside], width), width)


def _charts(
    results: Results, history: list[WorkedVariate], state: ViewState, width: int, height: int
) -> Picture:
    """The last variate's diagram beside the sample so far, which takes the room of a method with none."""
    report, half = results.report, width // 2
    values = report.values[: len(history)].reshape(len(history), -1)[:, results.pair[0]]
    diagram = diagram_chart(history, results.margin, report.model.joint, (half - 1, height))
    size = (width - half - 1 if diagram else width, height)
    so_far = draw_in_state(growing_chart(results.margin, values, size), state, *size)
    return beside(draw_in_state(diagram, state, half - 1, height), so_far, half + 1) if diagram else so_far
