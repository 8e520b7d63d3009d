"""Work on a second core. NumPy lets other threads run while it works on an array."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextvars import copy_context
from functools import partial
from typing import TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")


def map_on_two_threads(work: Callable[[Item], Result], items: Iterable[Item], ahead: int) -> Iterator[Result]:
    """The results in order. `items` is read on the caller's thread, at most `ahead` before its results."""
    pool, waiting = None, deque[Callable[[], Result]]()
    try:
        for item in items:
            try:
                from concurrent.futures import ThreadPoolExecutor

                pool = pool or ThreadPoolExecutor(2)
                waiting.append(pool.submit(copy_context().run, work, item).result)
            except RuntimeError:  # the system allows no more threads, or the main thread has ended
                waiting.append(partial(work, item))
            if len(waiting) > ahead:
                yield waiting.popleft()()
        while waiting:
            yield waiting.popleft()()
    finally:
        if pool:
            pool.shutdown(wait=False, cancel_futures=True)
