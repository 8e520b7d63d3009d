"""The worker that does the jobs, and the news it sends back.

Jobs run in turn, so an old result can never arrive after a newer one. At most one job waits,
so a held key builds no backlog. A job that does not give way, as one on half-typed text may
not, is left to end unheard while a spare thread takes the next.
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
_STUCK, _THREADS = 0.4, 3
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
        self._running: Ticket | None = None
        self._running_since = 0.0
        self._stopping = False
        self._threads = [  # in our context, so that their errors are in the app's words
            threading.Thread(target=copy_context().run, args=(self._serve,), name="rvg-worker", daemon=True)
            for _ in range(_THREADS)
        ]

    def submit(self, job: Job, tell: Callable[[News], object]) -> Ticket:
        ticket = Ticket(job, tell)
        with self._changed:
            if dropped := self._waiting:
                dropped.tell(Ended(dropped, Cancelled()))
            self._waiting = ticket
            self._changed.notify_all()
        for thread in self._threads:
            if thread.ident is None:
                thread.start()
        return ticket

    def stop(self) -> None:
        """Give the running job a moment to clear up, as an unfinished save must."""
        with self._changed:
            self._stopping = True
            self._changed.notify_all()
            self._changed.wait_for(lambda: not self._running, timeout=3)

    def _serve(self) -> None:
        while ticket := self._next():
            self._send(ticket, Ended(ticket, self._run(ticket)))
            with self._changed:
                if self._running is ticket:
                    self._running = None
                    self._changed.notify_all()
            del ticket  # its job may hold a large sample

    def _next(self) -> Ticket | None:
        with self._changed:
            while not self._stopping:
                patience = self._running_since + _STUCK - time.monotonic() if self._running else 0
                if self._waiting and patience <= 0:
                    if stuck := self._running:
                        stuck.cancelled.set()
                        stuck.tell(Ended(stuck, Cancelled()))
                    self._running, self._waiting, self._running_since = self._waiting, None, time.monotonic()
                    return self._running
                self._changed.wait(patience if self._waiting else None)
        return None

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
