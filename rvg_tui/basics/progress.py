"""Progress callbacks for long work. A listener cancels the work by raising from the call."""

from collections.abc import Callable

Progress = Callable[[float], None]


def ignore_progress(fraction: float) -> None:
    """The listener for work that nobody is watching."""


def portion(progress: Progress, start: float, end: float) -> Progress:
    """A listener for one stage, which fills `start` to `end` of the whole."""
    return lambda fraction: progress(start + (end - start) * fraction)


def stages(progress: Progress, count: int) -> list[Progress]:
    """A listener for each of `count` equal parts."""
    return [portion(progress, index / count, (index + 1) / count) for index in range(count)]
