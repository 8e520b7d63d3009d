"""The k of `k*x^2`: a letter that multiplies or divides a whole typed function, and the note on its value."""

import math
import re
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from rvg_tui.basics.errors import InputError
from rvg_tui.basics.formats import brief
from rvg_tui.basics.wording import parameter
from rvg_tui.formulas.errors import ParseError
from rvg_tui.formulas.evaluation import LOG_NEAR_OVERFLOW
from rvg_tui.formulas.tree import Apply, Name, Node, Number, names_in, substitute, walk
from rvg_tui.formulas.user_function import Function

LETTERS = tuple("kKcCaA")
# A constant this close, for its size, to a fraction with a small denominator is that fraction.
_FRACTION_TOLERANCE, _LARGEST_DENOMINATOR = 1e-9, 1000


class UnknownConstant(NamedTuple):
    """`power` is 1 if it multiplies the function, and −1 if it divides it."""

    letter: str
    power: int

    def equation(self, log_total: float) -> str:
        """Its value, where the function's total with the constant left out is e^log_total."""
        log = -self.power * log_total
        if abs(log) > LOG_NEAR_OVERFLOW:
            return f"{self.letter} = e^{brief(log, 10)}"
        value = math.exp(log)
        near = Fraction(min(value, 1 / value)).limit_denominator(_LARGEST_DENOMINATOR)
        near = 1 / near if near and value > 1 else near
        is_fraction = near.denominator > 1 and abs(near / value - 1) < _FRACTION_TOLERANCE
        return f"{self.letter} = {f'{near} = ' * is_fraction}{brief(value, 7)}"


def split_constant(function: Function) -> tuple[Function, UnknownConstant | None]:
    """The function with its unknown constant, if it has one, set to 1."""
    found = [node for node in walk(function.tree) if isinstance(node, Name) and node.name in LETTERS]
    if not found:
        return function, None
    letter, advice = found[0].name, "Write a number in its place."
    if other := next((node for node in found if node.name != letter), None):
        raise ParseError(f"only one constant can be found; got {letter}, and {other.name}", other.at, advice)
    if letter == "k" and (thousand := re.search(r"\dk(?!\w)", function.text)):
        raise ParseError("k after a number means a thousand; got one", thousand.start(), "Write *k.")
    if (power := _power_of(letter, function.tree)) not in (1, -1):
        problem = f"{letter} can be found only if it multiplies the whole function; got it otherwise"
        raise ParseError(problem, found[-1].at, advice)
    tree = substitute(function.tree, {Name(letter): Number(1)})
    return replace(function, tree=tree), UnknownConstant(letter, int(power))


def scale_cdf(function: Function, high: float) -> tuple[Function, float]:
    """The function divided by its value at `high`, and that value."""
    top = float(function(high))
    if not 0 < top < math.inf:
        rule = "cdf must have a positive, finite value at high for its constant to be found"
        advice = f"Give a finite {parameter('high')}, or a number for the constant."
        raise InputError(f"{rule}; got {brief(top)}. {advice}", "cdf")
    return replace(function, tree=Apply("/", (function.tree, Number(top)))), top


def _power_of(letter: str, node: Node) -> float:
    """The n for which the node is letter^n times something without the letter. NaN if there is none."""
    if letter not in names_in(node):
        return 0
    match node:
        case Name():
            return 1
        case Apply("*" | "/" as sign, (left, right)):
            return _power_of(letter, left) + (1 if sign == "*" else -1) * _power_of(letter, right)
        case Apply("+" | "-" | "negative" | "if" as function, parts):
            if function == "if" and letter in names_in(parts[0]):
                return math.nan
            powers = {_power_of(letter, part) for part in parts[function == "if" :] if part != Number(0)}
            return powers.pop() if len(powers) == 1 else math.nan
    return math.nan
