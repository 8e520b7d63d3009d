"""A screen's background work: its newest job, that job's progress, and the wording of its failure."""

from collections.abc import Callable
from typing import Any

from textual.screen import Screen

from rvg_tui.app.jobs.worker import Advanced, Cancelled, Ended, Job, News, Produced, Ticket
from rvg_tui.app.services import record_fault, services
from rvg_tui.basics.errors import FileError, InputError
from rvg_tui.charts.picture import Ink, Row, Span, words

# Work that ends sooner than this shows no progress bar.
_PATIENCE = 0.3
_BAR_WIDTH = 16


class Jobs:
    """Only the newest job's failure is worth telling, so a screen hears of no other."""

    def __init__(
        self,
        screen: Screen[Any],
        produced: Callable[[Any], None],
        failed: Callable[[str, str | None], None],
        progressed: Callable[[], None],
        again: Callable[[], None] = lambda: None,
    ) -> None:
        self._screen = screen
        self._produced, self._failed, self._progressed, self._again = produced, failed, progressed, again
        self._ticket: Ticket | None = None
        self._fraction = 0.0
        self._pushed_aside = False
        self.visibly_busy = False
        # What the newest job raised, if it failed.
        self.error: Exception | None = None

    @property
    def running(self) -> bool:
        return self._ticket is not None

    def start(self, job: Job, announced: bool = True) -> None:
        worker = services(self._screen).worker
        self._ticket = ticket = worker.submit(job, lambda news: self._screen.call_later(self._hear, news))
        self._fraction, self._pushed_aside, self.error = 0, False, None
        if announced:
            self._screen.set_timer(
                _PATIENCE, lambda: self._set_busy(True) if self._ticket is ticket else None
            )

    def cancel(self) -> None:
        if self.running:
            self.abandon()
            self._set_busy(False)
            self._failed("Cancelled.", None)

    def abandon(self) -> None:
        if self._ticket:
            self._ticket.cancelled.set()
            self._ticket = None

    def resume(self) -> None:
        """Start afresh a job that another screen's job pushed aside."""
        if self._pushed_aside and self._screen.is_active:
            self._again()

    def progress_row(self) -> Row:
        done = round(self._fraction * _BAR_WIDTH)
        bar = [Span("█" * done, Ink.SAMPLE), Span("─" * (_BAR_WIDTH - done), Ink.FAINT)]
        return [*bar, words(f" {self._fraction:4.0%}  Esc cancels")]

    def _hear(self, news: News) -> None:
        match news:
            case Produced(ticket, result) if not ticket.cancelled.is_set():
                try:
                    self._produced(result)
                except Exception as error:  # our own fault, which must not cost the user the form
                    self._fail(error)
            case Advanced(ticket, fraction) if ticket is self._ticket:
                self._fraction = fraction
                self._progressed()
            case Ended(ticket, error) if ticket is self._ticket:
                self._ticket, self.error = None, error
                self._set_busy(False)
                if error:
                    self._fail(error)

    def _fail(self, error: Exception) -> None:
        if isinstance(error, Cancelled):  # another screen needed the worker
            self._pushed_aside = True
            self.resume()
        elif isinstance(error, InputError | FileError):
            self._failed(str(error), getattr(error, "field", "file"))
        elif isinstance(error, MemoryError):
            self._failed("out of memory; try a smaller size", "size")
        else:
            self._failed(record_fault(self._screen, error), None)

    def _set_busy(self, busy: bool) -> None:
        if busy != self.visibly_busy:
            self.visibly_busy = busy
            self._progressed()
