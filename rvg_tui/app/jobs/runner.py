"""A screen's job runner: its newest job, that job's progress bar, and the message if it fails."""

from collections.abc import Callable
from functools import partial
from typing import Any

from textual.screen import Screen

from rvg_tui.app.jobs.worker import Cancelled, EndEvent, Job, JobEvent, JobHandle, ProgressEvent, ResultEvent
from rvg_tui.app.services import record_fault, services
from rvg_tui.basics.errors import FileError, InputError
from rvg_tui.charts.picture import Colour, Row, Span, words

# Work that ends sooner than this shows no progress bar.
_PROGRESS_DELAY = 0.3
_BAR_WIDTH = 16


class JobRunner:
    """Runs one screen's jobs. Only the newest job's progress and failure reach the screen."""

    def __init__(
        self,
        screen: Screen[Any],
        on_failure: Callable[[str, str | None], None],
        on_progress: Callable[[], None],
        restart: Callable[[], None] = lambda: None,
    ) -> None:
        self._screen, self._restart = screen, restart
        self._on_failure, self._on_progress = on_failure, on_progress
        self._handle: JobHandle | None = None
        self._fraction = 0.0
        self._preempted = False
        self.visibly_busy = False
        # What the newest job raised, if it failed.
        self.error: Exception | None = None

    @property
    def running(self) -> bool:
        return self._handle is not None

    def start(self, job: Job, on_result: Callable[[Any], None], show_progress: bool = True) -> None:
        worker = services(self._screen).worker
        on_event = partial(self._screen.call_later, self._handle_event, on_result)
        self._handle = handle = worker.submit(job, on_event)
        self._fraction, self._preempted, self.error = 0, False, None
        if show_progress:
            self._screen.set_timer(
                _PROGRESS_DELAY, lambda: self._set_busy(True) if self._handle is handle else None
            )

    def cancel(self) -> None:
        if self.running:
            self.abandon()
            self._set_busy(False)
            self._on_failure("Cancelled.", None)

    def abandon(self) -> None:
        if self._handle:
            self._handle.cancelled.set()
            self._handle = None

    def resume(self) -> None:
        """Restart a job that another screen's job preempted."""
        if self._preempted and self._screen.is_active:
            self._restart()

    def progress_row(self) -> Row:
        done = round(self._fraction * _BAR_WIDTH)
        bar = [Span("█" * done, Colour.SAMPLE), Span("─" * (_BAR_WIDTH - done), Colour.FAINT)]
        return [*bar, words(f" {self._fraction:4.0%}  Esc cancels")]

    def _handle_event(self, on_result: Callable[[Any], None], event: JobEvent) -> None:
        match event:
            case ResultEvent(handle, result) if not handle.cancelled.is_set():
                try:
                    on_result(result)
                except Exception as error:  # our own fault, which must not cost the user the form
                    self._fail(error)
            case ProgressEvent(handle, fraction) if handle is self._handle:
                self._fraction = fraction
                self._on_progress()
            case EndEvent(handle, error) if handle is self._handle:
                self._handle, self.error = None, error
                self._set_busy(False)
                if error:
                    self._fail(error)

    def _fail(self, error: Exception) -> None:
        if isinstance(error, Cancelled):  # another screen needed the worker
            self._preempted = True
            self.resume()
        elif isinstance(error, InputError | FileError):
            self._on_failure(str(error), getattr(error, "field", "file"))
        elif isinstance(error, MemoryError):
            self._on_failure("out of memory; try a smaller size", "size")
        else:
            self._on_failure(record_fault(self._screen, error), None)

    def _set_busy(self, busy: bool) -> None:
        if busy != self.visibly_busy:
            self.visibly_busy = busy
            self._on_progress()
