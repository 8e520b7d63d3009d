"""The one thread that does the work, and the news it sends back.

Jobs run in turn, so an old result can never arrive after a newer one. At most one job waits,
so a held key builds no backlog.
"""

import threading
import time
from collections.abc import Callable, Iterable
from contextvars import copy_context
from dataclasses import dataclass, field
from typing import Any

from rvg_tui.basics.progress import Progress

# A job may yield several results, each fuller than the last.
Job = Callable[[Progress], Iterable[Any]]

# A job this young may finish though a newer one waits. Otherwise a held key would show nothing until let go.
_GRACE = 0.15
_REPORT_INTERVAL = 0.1


class Cancelled(Exception):
    pass


@dataclass(eq=False)
class Ticket:
    job: Job
    # Called on the worker's thread.
    tell: Callable[["News"], object]
    cancelled: threading.Event = field(default_factory=threading.Event)


@dataclass
class Advanced:
    ticket: Ticket
    fraction: float


@dataclass
class Produced:
    ticket: Ticket
    result: Any


@dataclass
class Ended:
    ticket: Ticket
    error: Exception | None


News = Advanced | Produced | Ended


class Worker:
    def __init__(self) -> None:
        self._changed = threading.Condition()
        self._waiting: Ticket | None = None
        self._stopping = False
        self._thread = threading.Thread(  # in our context, so that its errors are in the app's words
            target=copy_context().run, args=(self._serve,), name="rvg-worker", daemon=True
        )

    def submit(self, job: Job, tell: Callable[[News], object]) -> Ticket:
        ticket = Ticket(job, tell)
        with self._changed:
            if dropped := self._waiting:
                dropped.tell(Ended(dropped, Cancelled()))
            self._waiting = ticket
            self._changed.notify()
        if self._thread.ident is None:
            self._thread.start()
        return ticket

    def stop(self) -> None:
        """Give the running job a moment to clear up, as an unfinished save must."""
        with self._changed:
            self._stopping = True
            self._changed.notify()
        if self._thread.ident is not None:
            self._thread.join(timeout=3)

    def _serve(self) -> None:
        while True:
            with self._changed:
                self._changed.wait_for(lambda: self._waiting or self._stopping)
                ticket, self._waiting = self._waiting, None
            if self._stopping or ticket is None:
                return
            self._send(ticket, Ended(ticket, self._run(ticket)))
            del ticket  # its job may hold a large sample

    def _run(self, ticket: Ticket) -> Exception | None:
        started = reported = time.monotonic()

        def progress(fraction: float) -> None:
            nonlocal reported
            now = time.monotonic()
            if ticket.cancelled.is_set() or self._stopping or (self._waiting and now - started > _GRACE):
                raise Cancelled
            if now - reported > _REPORT_INTERVAL:
                reported = now
                self._send(ticket, Advanced(ticket, fraction))

        try:
            for result in ticket.job(progress):
                self._send(ticket, Produced(ticket, result))
        except Exception as error:
            return error
        return None

    def _send(self, ticket: Ticket, news: News) -> None:
        if not self._stopping:
            ticket.tell(news)
