"""The parameters of `custom`: a function of x, and the ends of its range."""

import math
import re
from dataclasses import dataclass
from numbers import Real as RealNumber
from typing import Any

from rvg_tui.basics.errors import InputError, refusal
from rvg_tui.basics.formats import exact
from rvg_tui.basics.wording import parameter
from rvg_tui.distributions.parameters.scalars import Parameter, Real
from rvg_tui.formulas.errors import LocatedError
from rvg_tui.formulas.user_function import Function, read_function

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
        if isinstance(given, Typed):
            return given
        try:
            return Typed(self.name, read_function(given, "x", self.name))
        except LocatedError as error:
            if not (advice := _advice_on_notation(str(given), error.place[0], self.name)):
                raise
            pointed = str(error).partition("'. ")[0].removesuffix("'.")
            raise LocatedError(f"{pointed}'. {advice}", self.name, error.place) from None

    def write(self, value: Typed) -> str:
        return value.function.text

    def write_in_call(self, value: Typed) -> str:
        return f'"{value.function.text}"'

    def to_json(self, value: Typed) -> str:
        return value.function.text


def _advice_on_notation(text: str, place: int, kind: str) -> str:
    """For what is copied from a book along with the formula."""
    before, rest = text[:place], text[place:]
    if not before.strip() and re.match(r"\s*[A-Za-z]\s*(\(.*?\))?\s*=", rest):
        return "Type only what follows the = sign."
    if re.match(r"\s*([,;]|for\b|on\b|if\b|where\b).*(x\s*[<>≤≥]|[<>≤≥]=?\s*x|\[)", rest) and before.strip():
        return f"Give the range with {parameter('low')} and {parameter('high')}, or use if(condition, a, b)."
    if not before.strip() and re.match(r"\s*[ckCK]\s*[*·(x]", rest) and kind != "cdf":
        return "Leave the constant out: rvg finds it, as 1 over what it divides by."
    return ""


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
            return self.read_number(given)
        except InputError:
            function = read_function(given, "x", self.name)
        if not function.is_constant or not self.low <= (value := float(function(0))) <= self.high:
            raise refusal(self.name, self.rule, given)
        constant = Constant(value)
        constant.text = function.text
        return constant

    def write(self, value: float) -> str:
        return value.text if isinstance(value, Constant) else exact(value)

    def placeholder(self, value: float) -> str:
        return self.write(value)

    def write_in_title(self, value: float) -> str:
        if math.isinf(value):
            return ""
        return f"{self.name} {value.text}" if isinstance(value, Constant) else super().write_in_title(value)

    def to_json(self, value: float) -> Any:
        """JSON has no infinity."""
        return exact(value) if math.isinf(value) else float(value)

    def next_value(self, value: float, direction: int) -> float:
        return value if math.isinf(value) else super().next_value(value, direction)
