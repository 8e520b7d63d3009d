"""The symbols and names that a text may use, and the tokens that they become."""

import math
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from rvg_tui.basics.errors import quote
from rvg_tui.basics.wording import entry
from rvg_tui.formulas.builtin_functions import CONSTANTS, FUNCTIONS, KEYWORDS, SPELLINGS
from rvg_tui.formulas.errors import ParseError, suggestion
from rvg_tui.formulas.tree import Node

STANDARD_DRAW = re.compile(r"([UZ])(\d{0,9})", re.ASCII)
SYMBOLS = {
    **dict.fromkeys(("**", "^"), ("POWER", "^")),
    **dict.fromkeys(("<=", "=<", "≤", "⩽"), ("RELATION", "<=")),
    **dict.fromkeys((">=", "=>", "≥", "⩾"), ("RELATION", ">=")),
    **dict.fromkeys(("!=", "<>", "≠"), ("RELATION", "!=")),
    **dict.fromkeys(("==", "="), ("RELATION", "=")),
    **dict.fromkeys("*·×⋅∙∗", ("TIMES", "*")),
    **dict.fromkeys("/÷", ("TIMES", "/")),
    **dict.fromkeys("-−–—", ("SIGN", "-")),
    **dict.fromkeys("([{", ("OPEN", "(")),
    **dict.fromkeys(")]}", ("CLOSE", ")")),
    **dict.fromkeys(("&&", "&", "∩"), ("AND", "and")),
    "∪": ("OR", "or"),
    "<": ("RELATION", "<"),
    ">": ("RELATION", ">"),
    "+": ("SIGN", "+"),
    "!": ("FACTORIAL", "!"),
    "√": ("ROOT", "√"),
    ",": ("COMMA", ","),
    ";": ("SEMICOLON", ";"),
    "|": ("GIVEN", "|"),
}
# A letter for each token that matters there: 9 is a number, and x whatever may begin an implied product.
_IN_EXPONENTS = {"^": "^", "-": "-", "/": "/", "NUMBER": "9", "SUPERSCRIPT": "²"} | dict.fromkeys(
    ("NAME", "OPEN", "FUNCTION", "OPEN_BAR", "ROOT", "CONSTANT"), "x"
)
_LOOSE_EXPONENT = re.compile(r"e\^-?(9x|x(\^9|²)?/9)")
# asinh is no multiple of sinh, and a doubled letter or a long word is a slip.
_NOT_A_PRODUCT = re.compile(r"^a(sin|cos|tan)h|^(.)\2$|.{13}", re.IGNORECASE)


class Token(NamedTuple):
    kind: str
    value: str | Node
    at: int


@dataclass(frozen=True)
class Vocabulary:
    """A function has a variable, an event has one too, and a formula has the distributions' names."""

    variable: str = ""
    is_event: bool = False
    categories: Mapping[str, int] = field(default_factory=dict)
    models: Collection[str] = ()
    # The letters that may stand for a density's unknown constant.
    unknowns: Collection[str] = ()
    # The names that an earlier part of a formula has given values.
    defined: Collection[str] = ()

    def function(self, word: str) -> str | None:
        """Case matters only between Phi and phi."""
        key = word if word in FUNCTIONS or word in SPELLINGS else word.lower()
        name = SPELLINGS.get(key, key)
        return name if word != "PHI" and (name in FUNCTIONS or (self.models and name in KEYWORDS)) else None

    def first_name(self, word: str) -> str:
        """Of names run together: `xe`, `2pit`, `kxe`, `sinx`. `ex` is more likely a mistyped exp."""
        x = self.variable
        if not x or _NOT_A_PRODUCT.search(word):
            return ""
        if word.endswith(x) and self.function(word.removesuffix(x)):
            return word.removesuffix(x)
        for first in (*self.unknowns, "pi", x):
            rest = word.removeprefix(first)
            if rest != word and (rest in (x, *CONSTANTS) or self.function(rest) or self.first_name(rest)):
                return first
        return ""

    def unknown_name(self, word: str, at: int, defined: Collection[str]) -> ParseError:
        names = [*FUNCTIONS, *SPELLINGS, "pi", "e", *self.categories, *defined]
        if self.models:
            names += [*self.models, *KEYWORDS, "U", "Z"]
            names += [word.upper()] if STANDARD_DRAW.fullmatch(word.upper()) else []
            otherwise = "Use U, Z, a distribution, or a name given earlier, as in X = normal; X^2."
            if word == "x" and "X" not in defined:
                advice = f"A density or CDF in x belongs in {entry('custom', 'Typed density')}."
                return ParseError("unknown name 'x'", at, advice)
        else:
            otherwise = f"The variable is {self.variable}."
            if self.is_event:  # a word in an event is seldom a mistyped function
                names = [*self.categories]
                otherwise += " Write it like X >= 3 or 2 <= X < 5."
        return ParseError(f"unknown name {quote(word, 30)}", at, suggestion(word, names) or otherwise)


def refuse_loose_exponent(tokens: list[Token]) -> None:
    """`e^-2x` would be e⁻²·x, and `e^-x/2` half of e⁻ˣ. Books mean neither."""
    kinds = "".join(
        "e"
        if token.value == repr(math.e)
        else _IN_EXPONENTS.get(str(token.value)) or _IN_EXPONENTS.get(token.kind, "?")
        for token in tokens
    )
    if loose := _LOOSE_EXPONENT.search(kinds):
        advice = "Put the whole of it in brackets, as in e^(-2x) or e^(-x/2)."
        raise ParseError("it is unclear where the exponent ends", tokens[loose.start() + 2].at, advice)
