"""The parameters of `custom`: a function of x, and the ends of its range."""

import math
import re
from dataclasses import dataclass
from numbers import Real as RealNumber
from typing import Any

from rvg_tui.basics.errors import InputError, refusal
from rvg_tui.basics.formats import exact
from rvg_tui.basics.wording import parameter
from rvg_tui.distributions.parameters.constants import Constant
from rvg_tui.distributions.parameters.scalars import Parameter, Real
from rvg_tui.distributions.typed.unknown_constant import LETTERS, UnknownConstant, split_constant
from rvg_tui.formulas.errors import LocatedError, ParseError, locate_errors
from rvg_tui.formulas.parsing import heading_of
from rvg_tui.formulas.user_function import Function, read_function

_INFINITIES = {"inf": math.inf, "infinity": math.inf, "∞": math.inf, "oo": math.inf}
# What books mean by each heading, the likeliest first. Any other may be a survival or a hazard function.
_HEADINGS = {
    r"y|([fgq]|pdf)(_?X)?\(x\)": ("pdf", "pmf"),
    r"p(_?X)?\(x\)": ("pmf", "pdf"),
    r"(P|pmf)\(x\)|(P|Pr|p)\(.=x\)": ("pmf",),
    r"y|([FG]|cdf)(_?X)?\(x\)|(P|Pr|p)\(.(<=|≤)x\)": ("cdf",),
}


@dataclass(frozen=True)
class Typed:
    """`kind` is pdf, cdf or pmf."""

    kind: str
    function: Function
    is_example: bool = False
    constant: UnknownConstant | None = None
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True)
class FunctionOfX(Parameter):
    @property
    def rule(self) -> str:
        return "a function of x, such as 3x^2"

    def read(self, given: object) -> Typed:
        if isinstance(given, Typed):
            return given
        try:
            function = read_function(given, "x", self.name, LETTERS)
        except LocatedError as error:
            if not (advice := _advice_on_notation(str(given), error.place[0])):
                raise
            pointed = str(error).partition("'. ")[0].removesuffix("'.")
            raise LocatedError(f"{pointed}'. {advice}", self.name, error.place) from None
        with locate_errors(str(given), self.name):
            warnings = _check_heading(function.text, self.name)
            function, constant = split_constant(function)
        return Typed(self.name, function, constant=constant, warnings=warnings)

    def write(self, value: Typed) -> str:
        return value.function.text

    def write_in_call(self, value: Typed) -> str:
        return f'"{value.function.text}"'

    def to_json(self, value: Typed) -> str:
        return value.function.text


def _check_heading(text: str, kind: str) -> tuple[str, ...]:
    """Refuses `F(x) =` as a pdf, and returns a warning for `p(x) =`, which some books do use for one."""
    if not (heading := heading_of(text, "x").replace(" ", "").removesuffix("=")):
        return ()
    kinds = [each for form, meant in _HEADINGS.items() if re.fullmatch(form, heading) for each in meant]
    if kind not in kinds:
        otherwise = "If it is one, type only what follows the =."
        advice = f"Give it as {parameter(kinds[0])}." if kinds else otherwise
        raise ParseError(f"{heading} does not usually name a {kind}; got it", 0, advice)
    advice = f"For the mass at each whole number, give it as {parameter('pmf')}."
    return (f"{heading} was taken as a density. {advice}",) if (kind, kinds[0]) == ("pdf", "pmf") else ()


def _advice_on_notation(text: str, place: int) -> str:
    """For what is copied from a book along with the formula."""
    before, rest = text[:place], text[place:]
    if not before.strip() and re.match(r"\s*[A-Za-z]\s*(\(.*?\))?\s*=", rest):
        return "Type only what follows the = sign, with x as the variable."
    if re.match(r"\s*([,;]|for\b|on\b|if\b|where\b).*(x\s*[<>≤≥]|[<>≤≥]=?\s*x|\[)", rest) and before.strip():
        return f"Give the range with {parameter('low')} and {parameter('high')}, or use if(condition, a, b)."
    return ""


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
        return Constant.written(value, function.text)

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
