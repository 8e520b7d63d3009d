"""The tokeniser: it cuts a text into the grammar's tokens.

What a word is depends on the names on offer: `x(1-x)` is a product, `ln(x)` a function, and
`student-t(df=3)` a distribution, which is one token together with its arguments.
"""

import math
import re
from collections.abc import Callable, Iterator
from itertools import pairwise

from rvg_tui.basics.errors import quote
from rvg_tui.formulas.builtin_functions import CONSTANTS, FUNCTIONS
from rvg_tui.formulas.calls import ArgumentText, Call, argument_delimiters, catalogue_key, split_arguments
from rvg_tui.formulas.errors import ParseError
from rvg_tui.formulas.tree import Apply, Draw, Node, Number
from rvg_tui.formulas.vocabulary import STANDARD_DRAW, SYMBOLS, Token, Vocabulary, refuse_loose_exponent

_LETTERS = r"[^\W\d²³¹⁰⁴-⁹π]"
_WORD = re.compile(rf"π|∞|{_LETTERS}(?:{_LETTERS}|[0-9])*")
_JOINED_WORD = re.compile(rf"(?:-|\s+)({_WORD.pattern})")
_NUMBER = re.compile(r"((?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+−]?[0-9]+)?)(%|[kM](?!\w))?")
_SUFFIXES = {"%": "1e-2", "k": "1e3", "M": "1e6"}
_SUPERSCRIPT = re.compile("⁻?[⁰¹²³⁴-⁹]+")
_FROM_SUPERSCRIPT = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹−", "-0123456789-")
_DICE = re.compile(r"([0-9]{0,9})([dD]([0-9]+))(?![\w.])")
_DIE_AS_NAME = re.compile(r"(?:^|;)\s*[dD][0-9]+\s*(?:=(?!=|\s*[0-9]+\s*$)|~)")
_RAISED_NUMBER = re.compile(r"(?>[0-9]+\.?[0-9]*|\.[0-9]+)\s*(?:\^|\*\*)")
_FUNCTION_POWER = re.compile(rf"\s*(?:\^|\*\*)\s*[({{]?([-−]?[0-9]+)[)}}]?|({_SUPERSCRIPT.pattern})")
_BARE_ARGUMENT = re.compile(rf"\s*(?>[0-9]+\.?[0-9]*)?(?:(?:π|pi) ?)?({_WORD.pattern})")
_AFTER_BARE_ARGUMENT = re.compile(rf"\s*(?:$|[-−+·×)\]}}|,;<>=≤≥]|\*(?!\*)|({_WORD.pattern}))")
_EQUALS = re.compile(r"\s*(?:=(?!=)|~)")
_NAMED_VALUE = re.compile(r"\s*\(\s*\w+\s*=(?!=)")
_BRACKET = re.compile(r"\s*[(\[]")
_ANY_BRACKET = re.compile(r"\s*[(\[{]")
_TWO_VALUES = re.compile(r"\s*[(\[][^()\[\],]*,")
_TEXTBOOK_NOTATION = {"U": "uniform(low=…, high=…)", "N": "normal(mean=…, sd=…)"}
_ENDS_AN_OPERAND = {"NUMBER", "CONSTANT", "NAME", "DRAW", "CLOSE", "CLOSE_BAR", "FACTORIAL", "SUPERSCRIPT"}
_MOST_WORDS_IN_A_NAME = 4


class Scanner:
    """Reads from index `start`. `parse_call` makes a distribution's node from its call and its index."""

    def __init__(
        self, text: str, start: int, vocabulary: Vocabulary, parse_call: Callable[[Call, int], Draw]
    ) -> None:
        self._text, self._at = text, start
        self._vocabulary, self._parse_call = vocabulary, parse_call
        self._tokens: list[Token] = []
        self._opened: list[Token] = []
        self._defined = set(vocabulary.defined)
        self._being_defined = ""
        # Where the bracket that `sin x` leaves out would close.
        self._bare_end = -1

    def tokens(self) -> Iterator[Token]:
        """One at a time, so that the first error is the one reported, be it a word's or the grammar's."""
        end = len(self._text.rstrip().removesuffix(";").rstrip())
        while self._at < end:
            count = len(self._tokens)
            if self._text[self._at].isspace():
                self._at += 1
            elif not (self._category() or self._dice() or self._number() or self._word()):
                self._symbol()
            if self._at == self._bare_end:
                self._add("CLOSE", ")", self._at)
            yield from self._tokens[count:]
        if self._opened and self._after_operand:
            raise ParseError("every bracket must be closed; one opens", self._opened[-1].at)
        refuse_loose_exponent(self._tokens)

    @property
    def _last(self) -> str:
        return self._tokens[-1].kind if self._tokens else "SEMICOLON"

    @property
    def _after_operand(self) -> bool:
        return self._last in _ENDS_AN_OPERAND

    def _add(self, kind: str, value: str | Node, end: int) -> bool:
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

    def _dice(self) -> bool:
        """`3d6` is the sum of three dice with six sides."""
        dice = _DICE.match(self._text, self._at) if self._vocabulary.models else None
        if not dice or dice[2] in self._defined:
            return False
        # In D1 + D2, and wherever such a name is given, the number is a subscript.
        if not dice[1] and (dice[3] in ("1", "2") or _DIE_AS_NAME.search(self._text)):
            return False
        if self._last == "NUMBER":
            advice = f"Write 2{dice[2]} for two dice, or 2*{dice[2]} for one doubled."
            raise ParseError("an operator is missing", self._at, advice)
        at = self._at
        die = self._parse_call(Call("dice", (ArgumentText("high", dice[3], dice.start(3)),)), at)
        times = Number(float(dice[1] or 1), at=at)
        node = die if times.value == 1 else Apply("sum", (die,), (("times", times),), at=at)
        return self._add("DRAW", node, dice.end())

    def _imply_product(self) -> None:
        """Before the number in `(1-x)0.3^x`. Without its power, as in `(1-x)2`, it may be a lost exponent."""
        in_exponent = any(token.kind == "POWER" for token in self._tokens[-3:-1])
        if not self._after_operand or (self._last == "NUMBER" and not in_exponent):
            return
        depth = 0
        for (kind, value, _), before in pairwise(reversed(self._tokens)):
            depth += kind.startswith("CLOSE") - kind.startswith("OPEN")
            if depth == 0 and value == "/":
                advice = "Put it in brackets, or write * for a product."
                raise ParseError("it is unclear where the denominator ends", self._at, advice)
            starts_term = kind in ("TIMES", "COMMA", "RELATION", "SIGN") and before.kind != "POWER"
            if depth < 0 or (depth == 0 and starts_term):
                break
        self._add("TIMES", "*", self._at)

    def _number(self) -> bool:
        if superscript := _SUPERSCRIPT.match(self._text, self._at):
            return self._add("SUPERSCRIPT", superscript[0].translate(_FROM_SUPERSCRIPT), superscript.end())
        if not (number := _NUMBER.match(self._text, self._at)):
            return False
        value, end = float(number[1].translate(_FROM_SUPERSCRIPT)), number.end(1)
        if _RAISED_NUMBER.match(self._text, self._at):
            self._imply_product()
        if number[2] and number[2] not in self._defined:
            value, end = float(f"{value * float(_SUFFIXES[number[2]]):.15g}"), number.end()
        if value == math.inf:
            raise ParseError("a number must be below 1e308; got a larger one", self._at)
        return self._add("NUMBER", repr(value), end)

    def _word(self, stop: int | None = None) -> bool:
        if not (match := _WORD.match(self._text, self._at, stop or len(self._text))):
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
        if vocabulary.is_event and word.lower() == "given":
            return self._add("GIVEN", "|", end)
        if vocabulary.is_event and _ANY_BRACKET.match(self._text, end) and word.lower() in ("p", "pr"):
            self._at = end
            return True
        if self._model(word, end):
            return True
        if constant := CONSTANTS.get(word if len(word) == 1 else word.lower()):
            return self._add("CONSTANT", repr(constant), end)
        if word == "C" and _TWO_VALUES.match(self._text, end):
            return self._add("FUNCTION", "choose", end)
        if function := vocabulary.function(word):
            return self._function(function, word, end)
        if word in vocabulary.unknowns:
            self._defined.add(word)
            return self._add("NAME", word, end)
        # In 0.3^x0.7^(1-x), the word x0 ends too late.
        number = _RAISED_NUMBER.match(self._text, self._at + 1) if word[0] == vocabulary.variable else None
        if first := word[0] if number else vocabulary.first_name(word):
            return self._word(self._at + len(first))
        raise vocabulary.unknown_name(word, self._at, self._defined)

    def _function(self, name: str, word: str, end: int) -> bool:
        """`sin(x)`, `sin^2(x)`, and `sin 2x` where what follows could not belong to the argument."""
        if power := _FUNCTION_POWER.match(self._text, end):
            exponent = (power[1] or power[2]).translate(_FROM_SUPERSCRIPT)
            if exponent.startswith("-"):
                inverse = f"a{name}(…) for the inverse, or " * (f"a{name}" in FUNCTIONS)
                advice = f"Write {inverse}1/{word}(…) for the reciprocal."
                raise ParseError(f"a negative power of {word} is unclear", end, advice)
            self._add("FUNCTION_POWER", exponent, self._at)
        start = power.end() if power else end
        self._add("FUNCTION", name, start)
        if _ANY_BRACKET.match(self._text, start):
            return True
        bare = _BARE_ARGUMENT.match(self._text, start)
        after = _AFTER_BARE_ARGUMENT.match(self._text, bare.end()) if bare else None
        names = (self._vocabulary.variable, *self._defined)
        is_name = bare and (bare[1] in names or STANDARD_DRAW.fullmatch(bare[1]))
        if not (bare and is_name and after) or (after[1] and not self._vocabulary.function(after[1])):
            raise ParseError(f"{word} needs brackets", start, f"Write {word}(…).")
        self._bare_end = bare.end()
        return self._add("OPEN", "(", start)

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
        if self._vocabulary.function(word) == "resample":  # its data are read as a distribution's are
            named = [end]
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

    def _symbol(self) -> None:
        symbol = self._text[self._at : self._at + 2]
        symbol = symbol if symbol in SYMBOLS else symbol[0]
        if symbol not in SYMBOLS:
            raise ParseError(f"{quote(symbol)} has no meaning", self._at)
        kind, text = SYMBOLS[symbol]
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
