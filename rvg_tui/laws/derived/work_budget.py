"""The work budget for deriving one formula's distribution.

Work is counted and not timed, so that a formula has an exact distribution on every machine or on none.
"""

from contextlib import AbstractContextManager
from contextvars import ContextVar
from functools import cached_property

from rvg_tui.basics import limits
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.context import set_within
from rvg_tui.basics.progress import Progress, ignore_progress
from rvg_tui.formulas.tree import walk
from rvg_tui.formulas.user_function import Function
from rvg_tui.laws.no_exact_distribution import NoExactDistribution

_CALL_COST = 2000  # of one call of NumPy, whatever the array's size
_left: ContextVar[list[float] | None] = ContextVar("left", default=None)
_listener: ContextVar[Progress] = ContextVar("listener", default=ignore_progress)


def watch_work(progress: Progress) -> AbstractContextManager[object]:
    """Derivations in this block report the part of their budget that is spent, and so can be cancelled."""
    return set_within(_listener, progress)


def work_budget() -> AbstractContextManager[object]:
    """Inside another such block, the outer one's limit holds for both."""
    return set_within(_left, _left.get() or [limits.EXACT_STEPS])


def spend(steps: float) -> None:
    """A step is about one of NumPy's operations on one number."""
    if left := _left.get():
        left[0] -= steps
        if left[0] < 0:
            raise NoExactDistribution("it would take too long to work out")
        _listener.get()(1 - left[0] / limits.EXACT_STEPS)


class MeteredFunction(Function):
    """A function whose evaluations are charged to the budget."""

    @cached_property
    def _nodes(self) -> int:
        return sum(1 for _ in walk(self.tree))

    def __call__(self, x: Array | float) -> Array:
        spend(self._nodes * (getattr(x, "size", 1) + _CALL_COST))
        return super().__call__(x)
