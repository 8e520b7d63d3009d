"""A function to be integrated over a range, and the errors that name a point where it fails."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError
from rvg_tui.basics.formats import brief, digits_to_resolve, exact
from rvg_tui.basics.wording import parameter

Vectorised = Callable[[Array], Array]


class InvalidIntegrand(InputError):
    """The function breaks a rule on its range. `problem` is the message without its advice."""

    def __init__(self, problem: str, advice: str = "", field: str | None = None) -> None:
        super().__init__(problem + advice, field)
        self.problem = problem


@dataclass(frozen=True, eq=False)
class Subexpression:
    """A function inside the integrand, whose zeros and extrema are breakpoints of the whole.

    `noise` bounds its rounding error where its terms cancel.
    """

    function: Vectorised
    noise: Vectorised = np.zeros_like
    maxima_only: bool = False


@dataclass(frozen=True)
class Integrand:
    """`function` on the range from `low` to `high`. `field` and `letter` name it and its variable.

    The rest is optional. `log` gives its logarithm where the value itself underflows. `breakpoints` are
    its known peaks, poles, jumps and kinks; more are sought at the zeros and extrema of `subexpressions`.
    """

    function: Vectorised
    low: float
    high: float
    field: str = "pdf"
    letter: str = "x"
    log: Vectorised | None = None
    breakpoints: Sequence[float] | Array = ()
    subexpressions: Sequence[Subexpression] = ()
    # It has floor, mod or the like, and so may jump at any number of places.
    has_steps: bool = False
    # What messages call its total, and the parameters that would narrow the range.
    total: str = "integral"
    limits: tuple[str, ...] = ("low", "high")

    def __call__(self, x: Array) -> Array:
        with np.errstate(all="ignore"):
            return np.asarray(self.function(x.ravel()), dtype=float).reshape(x.shape)

    def at(self, x: float) -> float:
        return float(self(np.array([x], dtype=float))[0])

    def log_at(self, x: float) -> float:
        with np.errstate(all="ignore"):
            return float(self.log(np.array([x], dtype=float))[0] if self.log else np.log(self.at(x)))

    def format_point(self, x: float, digits: int = 10) -> str:
        return f"{self.letter} = {brief(x, digits)}"

    def round_point(self, x: float, shows: Callable[[float], bool]) -> float:
        """The shortest rounding of x at which the value still shows the fault."""
        roundings = (float(f"{x:.{digits}g}") for digits in range(1, 17))
        return next((y for y in roundings if self.low < y < self.high and shows(self.at(y))), x)

    def rule_error(self, rule: str, x: float, shows: Callable[[float], bool]) -> InputError:
        """The function must keep a rule, and breaks it at x."""
        x = self.round_point(x, shows)
        return self.error(f"must {rule}; it is {brief(self.at(x), 10)} at {self.letter} = {exact(x)}")

    def value_error(self, x: float) -> InputError:
        """The function is negative, infinite or undefined at x."""
        if self.at(x) < 0:
            return self.rule_error("not be negative", x, lambda f: f < 0)
        if self.log and math.isfinite(self.log_at(x)):
            return self.overflow_error(x)
        return self.rule_error("be a finite number throughout", x, lambda f: not math.isfinite(f))

    def overflow_error(self, x: float) -> InputError:
        point = self.format_point(self.round_point(x, math.isinf))
        return self.accuracy_error(f"it is infinite, or too large to compute, at {point}")

    def nowhere_positive_error(self) -> InputError:
        tried = f"{self.format_point(min(max(0, self.low), self.high))} and wherever else it was tried"
        return self.error(f"must be positive on some range; it is 0 beside {tried}")

    def oscillation_error(self, start: float, stop: float) -> InputError:
        digits = digits_to_resolve(max(abs(start), abs(stop)), stop - start, 4)
        span = f"from {self.format_point(start, digits)} to {self.format_point(stop, digits)}"
        return self.accuracy_error(f"it turns or jumps too often {span}")

    def error(self, problem: str) -> InputError:
        unbounded = math.isinf(self.low) or math.isinf(self.high)
        advice = f". If it holds on a range only, give {self._limits}." if unbounded else ""
        return InvalidIntegrand(f"{self.field} {problem}", advice, self.field)

    def accuracy_error(self, reason: str) -> InputError:
        """The function may be valid, but cannot be integrated to the promised accuracy."""
        problem = f"{self.field} cannot be worked out for sure: {reason}."
        return InputError(f"{problem} Narrow the range with {self._limits}.", self.field)

    @property
    def _limits(self) -> str:
        return " and ".join(map(parameter, self.limits))
