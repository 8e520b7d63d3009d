"""The parameters of `custom`: a function of x, and the ends of its range."""

import math
from dataclasses import dataclass
from numbers import Real as RealNumber
from typing import Any

from rvg_tui.basics.errors import InputError, refusal
from rvg_tui.basics.formats import exact
from rvg_tui.distributions.parameters import Parameter, Real
from rvg_tui.formulas.functions import Function, read_function

_INFINITIES = {"inf": math.inf, "infinity": math.inf, "∞": math.inf, "oo": math.inf}


@dataclass(frozen=True)
class Typed:
    """`kind` is pdf, cdf or pmf."""

    kind: str
    function: Function
    is_example: bool = False


@dataclass(frozen=True)
class FunctionOfX(Parameter):
    @property
    def rule(self) -> str:
        return "a function of x, such as 3x^2"

    def read(self, given: object) -> Typed:
        return given if isinstance(given, Typed) else Typed(self.name, read_function(given, "x", self.name))

    def write(self, value: Typed) -> str:
        return value.function.text

    def embedded(self, value: Typed) -> str:
        return f'"{value.function.text}"'

    def to_json(self, value: Typed) -> str:
        return value.function.text


class Constant(float):
    """A number that remembers how it was written, as pi/2 is."""

    text: str


@dataclass(frozen=True)
class Limit(Real):
    """An end of a range."""

    @property
    def rule(self) -> str:
        return f"{super().rule}, a constant such as pi/2, -inf or inf"

    def read(self, given: object) -> float:
        if isinstance(given, RealNumber) and given in (math.inf, -math.inf):
            return float(given)
        if not isinstance(given, str) or not any(letter.isalpha() or letter in "∞√^(" for letter in given):
            return super().read(given)
        word = given.strip().lower().replace("−", "-")
        if infinity := _INFINITIES.get(word.removeprefix("-").removeprefix("+").strip()):
            return -infinity if word.startswith("-") else infinity
        try:
            return super().read(given)
        except InputError:
            function = read_function(given, "x", self.name)
        if not function.is_constant or not self.low <= (value := float(function(0))) <= self.high:
            raise refusal(self.name, self.rule, given)
        constant = Constant(value)
        constant.text = function.text
        return constant

    def write(self, value: float) -> str:
        return value.text if isinstance(value, Constant) else exact(value)

    def suggested(self, value: float) -> str:
        return self.write(value)

    def briefly(self, value: float) -> str:
        if math.isinf(value):
            return ""
        return f"{self.name} {value.text}" if isinstance(value, Constant) else super().briefly(value)

    def to_json(self, value: float) -> Any:
        """JSON has no infinity."""
        return exact(value) if math.isinf(value) else float(value)

    def nudged(self, value: float, direction: int) -> float:
        return value if math.isinf(value) else super().nudged(value, direction)
