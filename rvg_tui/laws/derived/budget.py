"""A limit on the work that one formula's law may take.

Work is counted and not timed, so that a formula has a theory on every machine or on none.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from rvg_tui.basics import limits
from rvg_tui.basics.arrays import Array
from rvg_tui.formulas.functions import Function
from rvg_tui.formulas.tree import walk
from rvg_tui.laws.no_exact_distribution import NoExactDistribution

_left: ContextVar[list[float] | None] = ContextVar("left", default=None)


@contextmanager
def work_budget() -> Iterator[None]:
    """Inside another such block, the outer one's limit holds for both."""
    outer = _left.set(_left.get() or [limits.EXACT_STEPS])
    try:
        yield
    finally:
        _left.reset(outer)


def spend(steps: float) -> None:
    """A step is about one of NumPy's operations on one number."""
    if left := _left.get():
        left[0] -= steps
        if left[0] < 0:
            raise NoExactDistribution("it would take too long to work out")


class Metered(Function):
    def __call__(self, x: Array | float) -> Array:
        spend(sum(1 for _ in walk(self.tree)) * (getattr(x, "size", 1) + 2000))
        return super().__call__(x)
