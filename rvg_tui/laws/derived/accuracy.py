"""How far into the tails a derivation goes, and the error that it has run up."""

from contextlib import AbstractContextManager
from contextvars import ContextVar
from dataclasses import dataclass

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.context import set_within


@dataclass(frozen=True, eq=False)
class Depth:
    cut_tails: tuple[float, ...]  # where a list of values may end: the first that fits is used
    log_odds: Array  # ln(F/(1 − F)) at the edges that a table starts from
    accurate_tail: float  # a table has about three digits here, and ends five powers of ten further out
    small_mass: float  # a lighter panel is split only a few times
    tail_power: float  # a panel's error is held in proportion to this power of its tail
    least_tail_ratio: float  # between a panel's ends, or rounding would swamp the thinner one
    gauss_points: int  # ten integrate the product of two panels exactly
    table_error: float  # of a tail from a table, unless a millionth of the tail is more


_LOG_ODDS = np.array([0, 1.5, 3, 5, 7.5, 10.5, 14, 18, 22, 27, 32, 37, 43, 49])
# Variates, charts and tests use the first. The second is for the events and quantiles that it cannot answer.
USUAL = Depth((1e-60, 1e-18, 1e-9), _LOG_ODDS, 1e-16, 1e-9, 0.7, 0, 7, 1e-13)
DEEP = Depth(
    (1e-290, 1e-140, 1e-60, 1e-18, 1e-9), np.r_[_LOG_ODDS, 55:142:6], 1e-56, 1e-50, 0.97, 1e-5, 10, 1e-55
)


@dataclass
class Accuracy:
    depth: Depth = USUAL
    error: float = 0  # the largest that was recorded


_current: ContextVar[Accuracy | None] = ContextVar("accuracy", default=None)


def track_accuracy(depth: Depth) -> AbstractContextManager[Accuracy]:
    return set_within(_current, Accuracy(depth))


def current_depth() -> Depth:
    return (_current.get() or Accuracy()).depth


def record_error(error: float) -> None:
    if accuracy := _current.get():
        accuracy.error = max(accuracy.error, error)


@dataclass
class Ends:
    """A quantile's last bits depend on the support, so seeded variates are drawn with its rough ends."""

    refined: bool = True
    differ: bool = False


_ends: ContextVar[Ends | None] = ContextVar("ends", default=None)


def track_ends(refined: bool) -> AbstractContextManager[Ends]:
    return set_within(_ends, Ends(refined))


def choose_ends(rough: Array, refined: Array) -> Array:
    ends = _ends.get() or Ends()
    ends.differ |= not np.array_equal(rough, refined, equal_nan=True)
    return refined if ends.refined else rough
