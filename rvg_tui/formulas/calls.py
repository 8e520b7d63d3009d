"""Where a call's arguments and a mixture's terms begin and end. It loads neither the tokeniser nor Lark."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import pairwise
from typing import NamedTuple

from rvg_tui.basics import limits
from rvg_tui.basics.errors import InputError, refusal
from rvg_tui.formulas.errors import ParseError, locate_errors

_CALL_NAME = re.compile(r"\s*[^\W\d][\w -]*")
_KEYWORD = re.compile(r"\s*([^\W\d]\w*)\s*=")
# A quotation and the + of 1e+3 are matched only to be passed over.
_DELIMITER = re.compile(r""""[^"]*"|'[^']*'|[\d.][eE]\+|["'()\[\],+*]""")
# These have a limit of their own, on the number of values.
_RESAMPLED_DATA = re.compile(r"(?<=resample\(data=)[-+\d.,:e ]*+(?=\))")


class ArgumentText(NamedTuple):
    """`name` is empty for a positional argument. `text` is without its quotes, and starts at index `at`."""

    name: str
    text: str
    at: int


class Call(NamedTuple):
    """`name(value, key=value)` as it was written."""

    name: str
    arguments: tuple[ArgumentText, ...] = ()

    @property
    def positional(self) -> list[str]:
        return [each.text for each in self.arguments if not each.name]

    @property
    def named(self) -> dict[str, str]:
        return {each.name: each.text for each in self.arguments if each.name}


class Term(NamedTuple):
    """One of a mixture's terms. The weight is the text before its last `*`, if it has one."""

    weight: str | None
    text: str


def read_call(text: object, field: str, example: str) -> Call:
    """`name(value, key=value)`, or a name alone."""
    call = match_call(require_text(text, field, f"written like {example}"), field)
    if call is None:
        raise refusal(field, f"written like {example}", text)
    return call


def match_call(text: str, field: str) -> Call | None:
    """The call that is the whole of this text, if it is one."""
    if not (name := _CALL_NAME.match(text)):
        return None
    if not text[name.end() :].strip():
        return Call(name[0].strip())
    if text[name.end()] != "(":
        return None
    with locate_errors(text, field):
        delimiters = argument_delimiters(text, name.end())
        if text[delimiters[-1] :].strip() != ")":
            return None
        return Call(name[0].strip(), split_arguments(text, delimiters))


def argument_delimiters(text: str, opening: int) -> list[int]:
    """The indices of an opening bracket, of the commas directly inside it, and of its closing bracket."""
    found = [opening]
    for at, depth in _delimiters(text, opening):
        if depth == 0 or (depth == 1 and text[at] == ","):
            found.append(at)
        if depth == 0:
            break
    return found


def split_arguments(text: str, delimiters: list[int]) -> tuple[ArgumentText, ...]:
    """A named value may hold commas, as in `values=1,2,3`: it runs on until the next name."""
    pieces = [(before + 1, after) for before, after in pairwise(delimiters)]
    if not text[slice(*pieces[-1])].strip():
        pieces.pop()
    if len(pieces) == 1 and pieces[0][0] == pieces[0][1]:
        return ()
    positional: list[ArgumentText] = []
    named: dict[str, tuple[int, int]] = {}
    name, value_start = "", 0
    for start, end in pieces:
        if keyword := _KEYWORD.match(text, start, end):
            name, value_start = keyword[1], keyword.end()
            if name in named:
                raise ParseError(f"{name} is given twice, the second time", start)
        if name:
            named[name] = value_start, end
        else:
            positional.append(_argument("", text[start:end], start))
    return (*positional, *(_argument(name, text[start:end], start) for name, (start, end) in named.items()))


def split_terms(text: str, field: str) -> list[Term]:
    """`0.3*this + 0.7*that`."""
    with locate_errors(text, field):
        outermost = [at for at, depth in _delimiters(text) if depth == 0 and text[at] in "+*"]
    terms, start, weight = [], 0, None
    for before, at in pairwise([-1, *outermost, len(text)]):
        if text.startswith("*", at):
            weight = text[start:at].strip()
        else:
            terms.append(Term(weight, text[before + 1 : at].strip()))
            start, weight = at + 1, None
    return terms


def require_text(text: object, field: str, rule: str) -> str:
    if not isinstance(text, str) or not text.strip():
        raise refusal(field, rule, text)
    if len(_RESAMPLED_DATA.sub("", text)) > limits.EXPRESSION_LENGTH:
        raise refusal(field, f"at most {limits.EXPRESSION_LENGTH:,} characters long", text)
    return text


@contextmanager
def limit_nesting(text: str, field: str) -> Iterator[None]:
    """Inner formulas and envelopes are each within their own limits, but their depths add up."""
    rule = f"{field}: calls nest at most {limits.CALL_DEPTH} deep"
    depths = [0]
    for name, bracket in re.findall(r"(\w\s*+)?([()\[\]])", text):
        if bracket in "([":
            depths.append(depths[-1] + bool(name))
        elif len(depths) > 1:
            depths.pop()
        if depths[-1] > limits.CALL_DEPTH:
            raise InputError(f"{rule}; got deeper", field)
    try:
        yield
    except RecursionError:
        raise InputError(f"{rule}, and less around long formulas; got deeper", field) from None


def catalogue_key(name: str) -> str:
    return "-".join(name.lower().replace("_", " ").split())


def _argument(name: str, written: str, start: int) -> ArgumentText:
    text, at = written.strip(), start + len(written) - len(written.lstrip())
    is_quoted = len(text) > 1 and text[0] == text[-1] and text[0] in "\"'"
    return ArgumentText(name, text[1:-1], at + 1) if is_quoted else ArgumentText(name, text, at)


def _delimiters(text: str, start: int = 0) -> Iterator[tuple[int, int]]:
    """The index of each bracket, comma, + and * outside quotes, and how many brackets are open after it."""
    opened: list[int] = []
    for match in _DELIMITER.finditer(text, start):
        mark, at = match[0], match.start()
        if mark in ('"', "'"):
            raise ParseError("every bracket and quote must be closed; a quote opens", at)
        if mark in ("(", "["):
            opened.append(at)
        elif mark in (")", "]"):
            if not opened:
                raise ParseError("every bracket and quote must be closed once; one too many closes", at)
            opened.pop()
        if len(mark) == 1:
            yield at, len(opened)
    if opened:
        raise ParseError("every bracket and quote must be closed; a bracket opens", opened[-1])
