"""The kinds of single-valued parameter. One declaration gives the rule, the error and the form field."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

from rvg_tui.basics.errors import either, refusal
from rvg_tui.basics.formats import brief, exact, short_text
from rvg_tui.basics.limits import LARGEST_COUNT, LARGEST_NUMBER, SMALLEST_NUMBER
from rvg_tui.basics.numbers import is_real, read_real, read_whole, whole_rule

# 1e-400 is out of range and 5e is unfinished. As expressions they would pass, as 0 and 5·e.
_SCIENTIFIC_NOTATION = re.compile(r"\s*[-+−]?[\d.]+[eE][-+−]?\d*\s*")
# Expressions are evaluated in doubles, which hold every whole number up to here.
_LARGEST_EXACT_WHOLE = 2**53
# The round values that the arrows visit in each decade, so that a held key crosses one in about a second.
_ROUND_LEADS = (1, 1.2, 1.5, 1.8, 2, 2.5, 3, 3.5, 4, 4.5, 5, 6, 7, 8, 9)
# A place on the line, such as a mean of 170, takes smaller steps than a scale does.
_FINE_LEADS = tuple(tenths / 10 for tenths in range(10, 100))
_SCALE_OF = {"mean": "sd", "meanlog": "sdlog", "location": "scale"}


@dataclass(frozen=True)
class ReadValue:
    """A value read, with its warnings and notes. `supplies` holds defaults for the parameters after it."""

    value: Any
    warnings: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    supplies: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Parameter:
    """Plain text, and the base of the other kinds. A callable default is computed from the other values."""

    name: str
    label: str
    default: Any
    meaning: str
    _: KW_ONLY
    symbols: tuple[str, ...] = ()
    alternatives: tuple["Alternative", ...] = ()

    @property
    def rule(self) -> str:
        return "text"

    def read(self, given: object) -> Any:
        return str(given)

    def load(self, given: object) -> ReadValue:
        value = self.read(given)
        return ReadValue(value, getattr(value, "warnings", ()))

    def write(self, value: Any) -> str:
        """Text that `read` turns back into the same value."""
        return str(value)

    def write_in_call(self, value: Any) -> str:
        """The same for inside an expression's brackets, where it may need quotes."""
        return self.write(value)

    def placeholder(self, value: Any) -> str:
        """What an empty field shows for the value that it stands for."""
        return self.write(value)

    def write_in_title(self, value: Any) -> str:
        """The name and the value, for a title."""
        return f"{self.name} {self.write(value)}"

    def to_json(self, value: Any) -> Any:
        return value

    def next_value(self, value: Any, direction: int) -> Any:
        """The next value up (+1) or down (−1), for sweeping by key."""
        return value

    @property
    def forms(self) -> tuple["Parameter", ...]:
        return (self, *(alternative.parameter for alternative in self.alternatives))

    @property
    def rival(self) -> "Alternative | None":
        """The other form that a value given without a name could be meant for."""
        return next((other for other in self.alternatives if not other.named_only), None)


@dataclass(frozen=True)
class Alternative:
    """Another way to give a parameter. Conversions get the value and the values read before it."""

    parameter: Parameter
    to_main: Callable[[Any, dict[str, Any]], Any]
    from_main: Callable[[Any, dict[str, Any]], Any] | None
    companions: tuple[Parameter, ...] = ()
    # Forms of later parameters that `to_main` gets too, when they were given.
    looks_ahead: tuple[Parameter, ...] = ()
    # No book writes this form without its name.
    named_only: bool = False
    # Whether `to_main` can convert many drawn values at once.
    takes_arrays: bool = True


@dataclass(frozen=True)
class Real(Parameter):
    low: float = -LARGEST_NUMBER
    high: float = LARGEST_NUMBER

    @property
    def rule(self) -> str:
        kind = "a positive number" if self.low > 0 else "a number"
        return f"{kind} from {_format_limit(self.low)} to {_format_limit(self.high)}"

    def read(self, given: object) -> float:
        return self.read_number(_evaluate_if_constant(given))

    def read_number(self, given: object) -> float:
        """A plain number only, where `read` takes a constant expression too."""
        value = read_real(given, self.name)
        if not self.low <= value <= self.high:
            raise refusal(self.name, self.rule, given)
        if 0 < abs(value) < SMALLEST_NUMBER:
            raise refusal(self.name, f"0 or at least {_format_limit(SMALLEST_NUMBER)} in size", given)
        return value

    def write(self, value: float) -> str:
        return exact(value)

    def write_in_title(self, value: float) -> str:
        """Typed digits are kept, since a small spread makes them matter. A computed value is rounded."""
        typed = float(f"{value:.{14 if self.low < 0 else 11}g}") == value
        return f"{self.name} {exact(value) if typed else short_text(value)}"

    def placeholder(self, value: float) -> str:
        return brief(value, 8)

    def next_value(self, value: float, direction: int) -> float:
        values = _decades_around(value, _ROUND_LEADS)
        if self.low <= 0:  # tenths lead to 0, which no number of decades reaches
            values = [each for each in values if each > 1] + [tenths / 10 for tenths in range(11)]
        if self.low < 0:
            values = [each for each in values if each < 10]
            values += [each for each in _decades_around(value, _FINE_LEADS) if each >= 10]
            values += [-each for each in values if each]
        return _next_among(values, value, direction, self.low, self.high)


@dataclass(frozen=True)
class Positive(Real):
    low: float = SMALLEST_NUMBER


@dataclass(frozen=True)
class Probability(Real):
    low: float = 0
    high: float = 1

    @property
    def rule(self) -> str:
        return f"a probability from {_format_limit(self.low)} to {_format_limit(self.high)}"

    def next_value(self, value: float, direction: int) -> float:
        rare = [0.001, 0.002, 0.005, 0.01, 0.02, *(10.0**-power for power in range(4, 15) if self.low)]
        values = [*rare, *(twentieths / 20 for twentieths in range(21))]
        values += [round(1 - each, 15) for each in rare if each >= 0.001 or self.high < 1]
        return _next_among(values, value, direction, self.low, self.high)


@dataclass(frozen=True)
class Whole(Parameter):
    low: int = 0
    high: int = LARGEST_COUNT

    @property
    def rule(self) -> str:
        return whole_rule(self.low, self.high)

    def read(self, given: object) -> int:
        number = _evaluate_if_constant(given) if self.high <= _LARGEST_EXACT_WHOLE else given
        return read_whole(number, self.name, self.low, self.high)

    def next_value(self, value: int, direction: int) -> int:
        values = [*range(40), *(round(each) for each in _decades_around(value, _ROUND_LEADS) if each >= 40)]
        return _next_among([*values, *(-each for each in values)], value, direction, self.low, self.high)


@dataclass(frozen=True)
class Size(Whole):
    """A number of values or runs, swept as 1, 2, 5, 10, 20, …"""

    low: int = 1

    def next_value(self, value: int, direction: int) -> int:
        sizes = [round(each) for each in _decades_around(value, (1, 2, 5))]
        return _next_among(sizes, value, direction, self.low, self.high)


@dataclass(frozen=True)
class Choice(Parameter):
    choices: tuple[str, ...] = ()

    @property
    def rule(self) -> str:
        return either(self.choices)

    def read(self, given: object) -> str:
        if not isinstance(given, str) or given.strip().lower() not in self.choices:
            raise refusal(self.name, self.rule, given)
        return given.strip().lower()

    def next_value(self, value: str, direction: int) -> str:
        return self.choices[(self.choices.index(value) - direction) % len(self.choices)]


def next_location(name: str, value: float, direction: int, values: Mapping[str, Any]) -> float | None:
    """A round step of about a tenth of the scale among `values`. None unless `name` is its location."""
    scale = values.get(_SCALE_OF.get(name, ""))
    if not isinstance(scale, float | int) or not abs(value) < 1e12 * scale < LARGEST_NUMBER:
        return None
    step = max(each for each in _decades_around(scale, (1, 2, 5)) if each <= scale / 6)
    multiples = (float(f"{(round(value / step) + each) * step:.15g}") for each in (0, direction))
    return next(each for each in multiples if (each - value) * direction > 0)


def reciprocal(name: str, label: str, meaning: str, symbols: tuple[str, ...] = ()) -> Alternative:
    """A scale in place of a rate, or a rate in place of a scale."""
    parameter = Positive(name, label, None, meaning, symbols=symbols)
    return Alternative(parameter, lambda value, _: 1 / value, lambda value, _: 1 / value)


def _decades_around(value: float, leads: Sequence[float]) -> list[float]:
    """The leading digits in the decade of `value`, and in the one on each side of it."""
    power = math.floor(math.log10(abs(value) or 1))
    return [float(f"{lead}e{each}") for each in range(power - 1, power + 2) for lead in leads]


def _next_among(values: Sequence[float], value: float, direction: int, low: float, high: float) -> Any:
    beyond = [each for each in values if (each - value) * direction > 0]
    return min([high, *beyond]) if direction > 0 else max([low, *beyond])


def _evaluate_if_constant(given: object) -> object:
    """`sqrt(2)` as a number. Anything else is left for the parameter to read or refuse."""
    if not isinstance(given, str) or is_real(given) or _SCIENTIFIC_NOTATION.fullmatch(given):
        return given
    from rvg_tui.formulas.parsing import parse_constant
    from rvg_tui.formulas.user_function import constant_value  # a plain number never waits for the parser

    value = constant_value(parse_constant(given))
    return given if value is None else value


def _format_limit(value: float) -> str:
    return exact(value) if abs(value) < 1e5 else f"{value:.0e}".replace("e+0", "e").replace("e+", "e")
