"""The tokeniser: it cuts a text into the grammar's tokens.

What a word is depends on the names on offer: `x(1-x)` is a product, `ln(x)` a function, and
`student-t(df=3)` a distribution, which is one token together with its arguments.
"""

import math
import re
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from rvg_tui.basics.errors import quote
from rvg_tui.formulas.builtin_functions import CONSTANTS, FUNCTIONS, KEYWORDS, SPELLINGS
from rvg_tui.formulas.calls import Call, argument_delimiters, catalogue_key, split_arguments
from rvg_tui.formulas.errors import ParseError, suggestion
from rvg_tui.formulas.tree import Draw

STANDARD_DRAW = re.compile(r"([UZ])(\d{0,9})", re.ASCII)

_LETTERS = r"[^\W\d²³¹⁰⁴-⁹π]"
_WORD = re.compile(rf"π|∞|{_LETTERS}(?:{_LETTERS}|[0-9])*")
_JOINED_WORD = re.compile(rf"(?:-|\s+)({_WORD.pattern})")
_NUMBER = re.compile(r"((?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+−]?[0-9]+)?)(%|[kM](?!\w))?")
_SUFFIXES = {"%": "1e-2", "k": "1e3", "M": "1e6"}
_SUPERSCRIPT = re.compile("⁻?[⁰¹²³⁴-⁹]+")
_FROM_SUPERSCRIPT = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹−", "-0123456789-")
_EQUALS = re.compile(r"\s*(?:=(?!=)|~)")
_NAMED_VALUE = re.compile(r"\s*\(\s*\w+\s*=(?!=)")
_BRACKET = re.compile(r"\s*[(\[]")
_TWO_VALUES = re.compile(r"\s*[(\[][^()\[\],]*,")
_TEXTBOOK_NOTATION = {"U": "uniform(low=…, high=…)", "N": "normal(mean=…, sd=…)"}
_SYMBOLS = {
    **dict.fromkeys(("**", "^"), ("POWER", "^")),
    **dict.fromkeys(("<=", "=<", "≤", "⩽"), ("RELATION", "<=")),
    **dict.fromkeys((">=", "=>", "≥", "⩾"), ("RELATION", ">=")),
    **dict.fromkeys(("!=", "<>", "≠"), ("RELATION", "!=")),
    **dict.fromkeys(("==", "="), ("RELATION", "=")),
    **dict.fromkeys("*·×⋅∙∗", ("TIMES", "*")),
    **dict.fromkeys("/÷", ("TIMES", "/")),
    **dict.fromkeys("-−–—", ("SIGN", "-")),
    **dict.fromkeys("([", ("OPEN", "(")),
    **dict.fromkeys(")]", ("CLOSE", ")")),
    "<": ("RELATION", "<"),
    ">": ("RELATION", ">"),
    "+": ("SIGN", "+"),
    "!": ("FACTORIAL", "!"),
    "√": ("ROOT", "√"),
    ",": ("COMMA", ","),
    ";": ("SEMICOLON", ";"),
    "|": ("GIVEN", "|"),
}
_ENDS_AN_OPERAND = {"NUMBER", "CONSTANT", "NAME", "DRAW", "CLOSE", "CLOSE_BAR", "FACTORIAL", "SUPERSCRIPT"}
_MOST_WORDS_IN_A_NAME = 4
# A letter for each token that matters there: 9 is a number, and x whatever may begin an implied product.
_IN_EXPONENTS = {"^": "^", "-": "-", "/": "/", "NUMBER": "9", "SUPERSCRIPT": "²"} | dict.fromkeys(
    ("NAME", "OPEN", "FUNCTION", "OPEN_BAR", "ROOT", "CONSTANT"), "x"
)
_LOOSE_EXPONENT = re.compile(r"e\^-?(9x|x(\^9|²)?/9)")


class Token(NamedTuple):
    kind: str
    value: str | Draw
    at: int


@dataclass(frozen=True)
class Vocabulary:
    """A function has a variable, an event has one too, and a formula has the distributions' names."""

    variable: str = ""
    is_event: bool = False
    categories: Mapping[str, int] = field(default_factory=dict)
    models: Collection[str] = ()


class Scanner:
    """Reads from index `start`. `parse_call` makes a distribution's node from its call and its index."""

    def __init__(
        self, text: str, start: int, vocabulary: Vocabulary, parse_call: Callable[[Call, int], Draw]
    ) -> None:
        self._text, self._at = text, start
        self._vocabulary, self._parse_call = vocabulary, parse_call
        self._tokens: list[Token] = []
        self._opened: list[Token] = []
        self._defined: set[str] = set()
        self._being_defined = ""

    def tokens(self) -> Iterator[Token]:
        """One at a time, so that the first error is the one reported, be it a word's or the grammar's."""
        end = len(self._text.rstrip().removesuffix(";").rstrip())
        while self._at < end:
            count = len(self._tokens)
            if self._text[self._at].isspace():
                self._at += 1
            elif not (self._category() or self._number() or self._word()):
                self._symbol()
            yield from self._tokens[count:]
        if self._opened and self._after_operand:
            raise ParseError("every bracket must be closed; one opens", self._opened[-1].at)
        self._refuse_loose_exponent()

    def _refuse_loose_exponent(self) -> None:
        """`e^-2x` would be e⁻²·x, and `e^-x/2` half of e⁻ˣ. Books mean neither."""
        kinds = "".join(
            "e"
            if token.value == repr(math.e)
            else _IN_EXPONENTS.get(str(token.value)) or _IN_EXPONENTS.get(token.kind, "?")
            for token in self._tokens
        )
        if loose := _LOOSE_EXPONENT.search(kinds):
            advice = "Put the whole of it in brackets, as in e^(-2x) or e^(-x/2)."
            raise ParseError(
                "it is unclear where the exponent ends", self._tokens[loose.start() + 2].at, advice
            )

    @property
    def _last(self) -> str:
        return self._tokens[-1].kind if self._tokens else "SEMICOLON"

    @property
    def _after_operand(self) -> bool:
        return self._last in _ENDS_AN_OPERAND

    def _add(self, kind: str, value: str | Draw, end: int) -> bool:
        self._tokens.append(Token(kind, value, self._at))
        self._at = end
        return True

    def _category(self) -> bool:
        if self._after_operand:
            return False
        for name in sorted(self._vocabulary.categories, key=len, reverse=True):
            for written in (name, f'"{name}"', f"'{name}'"):
                end = self._at + len(written)
                is_variable = written == self._vocabulary.variable and self._last != "RELATION"
                found = self._text.startswith(written, self._at) and not self._text[end : end + 1].isalnum()
                if found and not is_variable and not _BRACKET.match(self._text, end):
                    return self._add("NUMBER", str(self._vocabulary.categories[name]), end)
        return False

    def _number(self) -> bool:
        if superscript := _SUPERSCRIPT.match(self._text, self._at):
            return self._add("SUPERSCRIPT", superscript[0].translate(_FROM_SUPERSCRIPT), superscript.end())
        if not (number := _NUMBER.match(self._text, self._at)):
            return False
        value, end = float(number[1].translate(_FROM_SUPERSCRIPT)), number.end(1)
        if number[2] and number[2] not in self._defined:
            value, end = float(f"{value * float(_SUFFIXES[number[2]]):.15g}"), number.end()
        if value == math.inf:
            raise ParseError("a number must be below 1e308; got a larger one", self._at)
        return self._add("NUMBER", repr(value), end)

    def _word(self) -> bool:
        if not (match := _WORD.match(self._text, self._at)):
            return False
        word, end, vocabulary = match[0], match.end(), self._vocabulary
        if vocabulary.models and (equals := _EQUALS.match(self._text, end)) and self._label(word, equals):
            return True
        if vocabulary.models and word in _TEXTBOOK_NOTATION and _TWO_VALUES.match(self._text, end):
            raise ParseError(f"{word} takes no values; got two", end, f"Write {_TEXTBOOK_NOTATION[word]}.")
        if word in self._defined or (vocabulary.models and STANDARD_DRAW.fullmatch(word)):
            return self._add("NAME", word, end)
        if word.lower() == vocabulary.variable.lower():
            return self._add("NAME", vocabulary.variable, end)
        if word.lower() in ("and", "or"):
            return self._add(word.upper(), word.lower(), end)
        bracket = _BRACKET.match(self._text, end)
        if vocabulary.is_event and bracket and word.lower() in ("p", "pr"):
            self._at = end
            return True
        if self._model(word, end):
            return True
        if constant := CONSTANTS.get(word if len(word) == 1 else word.lower()):
            return self._add("CONSTANT", repr(constant), end)
        if function := self._function(word):
            if not bracket:
                raise ParseError(f"{word} needs brackets", end, f"Write {word}(…).")
            return self._add("FUNCTION", function, end)
        return self._split_joined_names(word) or self._refuse(word)

    def _function(self, word: str) -> str | None:
        name = SPELLINGS.get(word.lower(), word.lower())
        return name if name in FUNCTIONS or (self._vocabulary.models and name in KEYWORDS) else None

    def _label(self, word: str, equals: re.Match[str]) -> bool:
        """`times=12` and `X = gamma;` give names. Any other = compares."""
        is_draw = word in self._defined or STANDARD_DRAW.fullmatch(word)
        is_known = is_draw or catalogue_key(word) in self._vocabulary.models
        if self._last == "COMMA" and not is_known:
            return self._add("KEYWORD", word.lower(), equals.end())
        if self._last == "SEMICOLON" and (not is_known or ";" in self._text[equals.end() :].rstrip("; \n")):
            if word in self._defined:
                raise ParseError(f"one name keeps one value; {word} is given another", self._at)
            self._being_defined = word
            return self._add("DEFINED", word, equals.end())
        return False

    def _model(self, word: str, end: int) -> bool:
        """The longest of the catalogue's names that starts here, with its arguments."""
        ends = [end]
        while len(ends) < _MOST_WORDS_IN_A_NAME and (more := _JOINED_WORD.match(self._text, ends[-1])):
            ends.append(more.end())
        named = [end for end in ends if catalogue_key(self._text[self._at : end]) in self._vocabulary.models]
        if not named:
            return False
        bracket = _BRACKET.match(self._text, named[-1])
        is_exp = named[-1] == end and word.lower() == "exp"
        if is_exp and bracket and not _NAMED_VALUE.match(self._text, end):
            return False
        follows_a_name = self._last == "DRAW" and self._text[: self._at].rstrip()[-1] not in ")]"
        if follows_a_name:  # more likely one mistyped name than a product
            raise ParseError("an operator is missing", self._at, "Write * for a product.")
        call, end = Call(self._text[self._at : named[-1]]), named[-1]
        if bracket:
            delimiters = argument_delimiters(self._text, bracket.end() - 1)
            call, end = Call(call.name, split_arguments(self._text, delimiters)), delimiters[-1] + 1
        return self._add("DRAW", self._parse_call(call, self._at), end)

    def _split_joined_names(self, word: str) -> bool:
        """`xe^-x`, `xexp(-x)` and `2pit`, but not `ex`, which is more likely a mistyped exp."""
        variable = self._vocabulary.variable
        rest = word.removeprefix(variable)
        if rest != word and (rest in CONSTANTS or self._function(rest)):
            return self._add("NAME", variable, self._at + len(variable))
        return word == "pi" + variable and self._add("CONSTANT", repr(math.pi), self._at + 2)

    def _refuse(self, word: str) -> bool:
        vocabulary = self._vocabulary
        names = [*FUNCTIONS, *SPELLINGS, "pi", "e", *vocabulary.categories, *self._defined]
        if vocabulary.models:
            names += [*vocabulary.models, *KEYWORDS, "U", "Z"]
            names += [word.upper()] if STANDARD_DRAW.fullmatch(word.upper()) else []
            otherwise = "Use U, Z, a distribution, or a name given earlier, as in X = normal; X^2."
            if word == "x" and "X" not in self._defined:
                raise ParseError("unknown name 'x'", self._at, "A density or CDF in x belongs in custom.")
        else:
            otherwise = f"The variable is {vocabulary.variable}."
            if vocabulary.is_event:  # a word in an event is seldom a mistyped function
                names, otherwise = (
                    [*vocabulary.categories],
                    f"{otherwise} Write it like X >= 3 or 2 <= X < 5.",
                )
        raise ParseError(f"unknown name {quote(word, 30)}", self._at, suggestion(word, names) or otherwise)

    def _symbol(self) -> None:
        symbol = self._text[self._at : self._at + 2]
        symbol = symbol if symbol in _SYMBOLS else symbol[0]
        if symbol not in _SYMBOLS:
            raise ParseError(f"{quote(symbol)} has no meaning", self._at)
        kind, text = _SYMBOLS[symbol]
        if kind == "GIVEN":
            kind = self._bar()
        if kind == "RELATION" and self._vocabulary.is_event and not self._after_operand:
            if self._last in ("SEMICOLON", "OPEN", "AND", "OR", "GIVEN"):
                self._add("NAME", self._vocabulary.variable, self._at)
        elif kind == "SEMICOLON":
            self._defined.add(self._being_defined)
        elif kind in ("OPEN", "OPEN_BAR"):
            self._opened.append(Token(kind, text, self._at))
        elif kind in ("CLOSE", "CLOSE_BAR") and self._opened:
            self._opened.pop()
        self._add(kind, text, self._at + len(symbol))

    def _bar(self) -> str:
        if self._after_operand and self._opened and self._opened[-1].kind == "OPEN_BAR":
            return "CLOSE_BAR"
        return "GIVEN" if self._after_operand and self._vocabulary.is_event else "OPEN_BAR"
