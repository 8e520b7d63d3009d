"""The worker that runs jobs in the background, and the events that it sends back.

Jobs run in turn, so an old result can never arrive after a newer one. At most one job waits,
so a held key builds no backlog. A job that does not stop when cancelled, as one on half-typed
text may not, is left to finish, and its events are ignored while a spare thread takes the next.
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
_GRACE_SECONDS = 0.15
_STUCK_SECONDS, _THREADS = 0.4, 3
_REPORT_INTERVAL = 0.1


class Cancelled(Exception):
    pass


@dataclass(eq=False)
class JobHandle:
    job: Job
    # Called on the worker's thread.
    on_event: Callable[["JobEvent"], object]
    cancelled: threading.Event = field(default_factory=threading.Event)


@dataclass
class ProgressEvent:
    handle: JobHandle
    fraction: float


@dataclass
class ResultEvent:
    handle: JobHandle
    result: Any


@dataclass
class EndEvent:
    handle: JobHandle
    error: Exception | None


JobEvent = ProgressEvent | ResultEvent | EndEvent


class Worker:
    def __init__(self) -> None:
        self._condition = threading.Condition()
        self._waiting: JobHandle | None = None
        self._running: JobHandle | None = None
        self._running_since = 0.0
        self._stopping = False
        self._threads = [  # in our context, so that their errors use the app's wording
            threading.Thread(target=copy_context().run, args=(self._serve,), name="rvg-worker", daemon=True)
            for _ in range(_THREADS)
        ]

    def submit(self, job: Job, on_event: Callable[[JobEvent], object]) -> JobHandle:
        handle = JobHandle(job, on_event)
        with self._condition:
            if dropped := self._waiting:
                dropped.on_event(EndEvent(dropped, Cancelled()))
            self._waiting = handle
            self._condition.notify_all()
        for thread in self._threads:
            if thread.ident is None:
                thread.start()
        return handle

    def stop(self) -> None:
        """Give the running job a moment to clean up, as an unfinished save must."""
        with self._condition:
            self._stopping = True
            self._condition.notify_all()
            self._condition.wait_for(lambda: not self._running, timeout=3)

    def _serve(self) -> None:
        while handle := self._next():
            self._send(handle, EndEvent(handle, self._run(handle)))
            with self._condition:
                if self._running is handle:
                    self._running = None
                    self._condition.notify_all()
            del handle  # its job may hold a large sample

    def _next(self) -> JobHandle | None:
        with self._condition:
            while not self._stopping:
                timeout = self._running_since + _STUCK_SECONDS - time.monotonic() if self._running else 0
                if self._waiting and timeout <= 0:
                    if stuck := self._running:
                        stuck.cancelled.set()
                        stuck.on_event(EndEvent(stuck, Cancelled()))
                    self._running, self._waiting, self._running_since = self._waiting, None, time.monotonic()
                    return self._running
                self._condition.wait(timeout if self._waiting else None)
        return None

    def _run(self, handle: JobHandle) -> Exception | None:
        started = reported = time.monotonic()

        def progress(fraction: float) -> None:
            nonlocal reported
            now = time.monotonic()
            is_overtaken = self._waiting and now - started > _GRACE_SECONDS
            if handle.cancelled.is_set() or self._stopping or is_overtaken:
                raise Cancelled
            if now - reported > _REPORT_INTERVAL:
                reported = now
                self._send(handle, ProgressEvent(handle, fraction))

        try:
            for result in handle.job(progress):
                self._send(handle, ResultEvent(handle, result))
        except Exception as error:
            return error
        return None

    def _send(self, handle: JobHandle, event: JobEvent) -> None:
        if not self._stopping:
            handle.on_event(event)
