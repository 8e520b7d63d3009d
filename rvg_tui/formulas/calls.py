"""Calls and a mixture's choices, whose values stay text. A name alone is read without the grammar."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any, NamedTuple

from rvg_tui.basics import limits
from rvg_tui.basics.errors import refusal
from rvg_tui.formulas.errors import ParseError, locate_errors

_CALL_NAME = re.compile(r"\s*[^\W\d][\w -]*")
_PLAIN = re.compile(r"""("[^"]*"|'[^']*'|(?:[\d.][eE]\+|[^"'()\[\],+*])+)|.""", re.DOTALL)
_PLAIN_KINDS = {"(": "OPEN", "[": "OPEN", ")": "CLOSE", "]": "CLOSE", ",": "COMMA", "+": "PLUS", "*": "STAR"}


class Token(NamedTuple):
    kind: str
    text: str
    at: int


class Call(NamedTuple):
    """`name(value, key=value)`. The values stay text, for each parameter to read in its own way."""

    name: str
    positional: tuple[str, ...] = ()
    named: tuple[tuple[str, str], ...] = ()


class Term(NamedTuple):
    """One of a mixture's choices. The weight is the text before its last `*`, if it has one."""

    weight: str | None
    text: str


def read_call(text: object, field: str, example: str) -> Call:
    """`name(value, key=value)`, or a name alone."""
    call = call_in(checked_text(text, field, f"written like {example}"), field)
    if call is None:
        raise refusal(field, f"written like {example}", text)
    return call


def call_in(text: str, field: str) -> Call | None:
    """The call that is the whole of this text, if it is one."""
    if not (name := _CALL_NAME.match(text)):
        return None
    if not text[name.end() :].strip():
        return Call(name[0].strip())
    if text[name.end()] != "(":
        return None
    with locate_errors(text, field):
        brackets = list(plain_tokens(text, name.end(), one_group=True))
        if text[brackets[-1].at :].strip() != ")":
            return None
        return parsed([Token("IS_CALL", "", 0), Token("MODEL", name[0], 0), *brackets], text)


def read_choices(text: str, field: str) -> list[Term]:
    """`0.3*this + 0.7*that`."""
    with locate_errors(text, field):
        return parsed(chain([Token("IS_CHOICES", "", 0)], plain_tokens(text)), text)


def checked_text(text: object, field: str, rule: str) -> str:
    if not isinstance(text, str) or not text.strip():
        raise refusal(field, rule, text)
    if len(text) > limits.EXPRESSION_LENGTH:
        raise refusal(field, f"at most {limits.EXPRESSION_LENGTH:,} characters long", text)
    return text


def parsed(tokens: Iterable[Token], text: str) -> Any:
    from rvg_tui.formulas.grammar import parse  # a plain name never waits for Lark

    return parse(tokens, text)


def catalogue_key(name: str) -> str:
    return "-".join(name.lower().replace("_", " ").split())


def plain_tokens(text: str, start: int = 0, one_group: bool = False) -> Iterator[Token]:
    """Text in which only brackets, quotes and , + * mean anything; the + of `1e+3` does not."""
    opened: list[int] = []
    for match in _PLAIN.finditer(text, start):
        kind = "TEXT" if match[1] else _PLAIN_KINDS.get(match[0])
        if kind is None:
            raise ParseError("every bracket and quote must be closed; a quote opens", match.start())
        if kind == "CLOSE" and not opened:
            raise ParseError(
                "every bracket and quote must be closed once; one too many closes", match.start()
            )
        opened = [*opened, match.start()] if kind == "OPEN" else opened[:-1] if kind == "CLOSE" else opened
        yield Token(kind, match[0], match.start())
        if one_group and not opened:
            return
    if opened:
        raise ParseError("every bracket and quote must be closed; a bracket opens", opened[-1])
