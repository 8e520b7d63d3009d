"""From text to a tree: a function, an event, a formula, a call or a constant expression."""

import math
import re
from collections.abc import Collection, Sequence
from functools import partial

from rvg_tui.basics import limits
from rvg_tui.basics.errors import either, quote
from rvg_tui.basics.numbers import is_real
from rvg_tui.formulas.builtin_functions import CONSTANTS, KEYWORDS, OPERATIONS, VALUE_COUNTS
from rvg_tui.formulas.calls import Call
from rvg_tui.formulas.errors import ParseError, locate_errors, suggestion
from rvg_tui.formulas.tokens import Scanner
from rvg_tui.formulas.tree import Apply, Argument, Conditional, Defined, Draw, Node, with_depths
from rvg_tui.formulas.vocabulary import Vocabulary

_HEADING = r"\s*(?:y|([^\W\d]\w*)\s*\(\s*(?:[A-Z]\s*(?:=|<=|≤)\s*)?{x}\s*\))\s*=(?![=<>])"
_LONE_LETTER = re.compile(r"(?<![\w.])(?!e)[A-Za-z](?!\w|\s*[(\[{])")
_USAGE = {"order": "order(U, 2, times=10)", "quantile": "quantile(U, 0.9, times=10)"}
_USAGE |= {"sample": "sample(U, times=10)", "pdf": "pdf(normal, X)", "cdf": "cdf(normal, X)"}


def parse_function(text: str, variable: str, field: str, unknowns: Collection[str] = ()) -> Node:
    """`unknowns` are letters that may stand beside the variable."""
    with locate_errors(text, field):
        return _parse(text, Vocabulary(variable, unknowns=unknowns), len(heading_of(text, variable)))


def heading_of(text: str, variable: str) -> str:
    """The `f(x) =` or `P(X = x) =` that a function starts with, if any. `sin(x) =` begins a comparison."""
    heading, words = re.match(_HEADING.format(x=variable), text), Vocabulary(variable)
    name = (heading and heading[1]) or "y"
    is_known = name.lower() in (variable, *CONSTANTS) or words.function(name) or words.first_name(name)
    return heading[0] if heading and not is_known else ""


def event_letter(text: str) -> str:
    """What an event calls the variable: X, unless it uses just one other letter, as `T > 2` does."""
    letters = set(_LONE_LETTER.findall(text))
    return letters.pop() if len(letters) == 1 and letters != {"x"} else "X"


def parse_event(text: str, letter: str, names: Sequence[str]) -> Node:
    """A tree in one name, which a leading comparison implies. A category's name becomes its index."""
    categories = {name: index for index, name in enumerate(names)}
    return _parse(text, Vocabulary(letter, True, categories))


def parse_formula(text: str, field: str, models: Collection[str]) -> Node:
    """`models` holds the catalogue's names and aliases."""
    with locate_errors(text, field):
        return _parse(text, Vocabulary(models=models))


def parse_argument(source: str, argument: Argument, models: Collection[str], names: Collection[str]) -> Node:
    """A distribution's argument as a formula, in which the `names` have been given values."""
    text = source[: argument.at + len(argument.text)]
    tree = _parse(text, Vocabulary(models=models, defined=names), argument.at)
    if isinstance(tree, Defined):
        raise ParseError("names are given at the start of a formula; got one inside brackets", argument.at)
    return tree


def parse_call(source: str, call: Call, at: int = 0) -> Draw:
    """The node of a call that stands in `source` at index `at`."""
    arguments = (
        Argument(name, text, parse_constant(source[: start + len(text)], start), at=start)
        for name, text, start in call.arguments
    )
    return Draw(call.name, tuple(arguments), at=at)


def parse_constant(text: str, start: int = 0) -> Node | None:
    """The tree of `2*pi` or `gamma(5)`, which is Γ(5). None for a plain number, and for any other text."""
    if len(text) > limits.EXPRESSION_LENGTH or is_real(text[start:]):
        return None
    try:
        return _parse(text, Vocabulary(), start)
    except ParseError:
        return None


def _parse(text: str, vocabulary: Vocabulary, start: int = 0) -> Node:
    from rvg_tui.formulas.grammar import parse  # a call with plain numbers never waits for Lark

    tree = parse(Scanner(text, start, vocabulary, partial(parse_call, text)).tokens(), text)
    for node, depth in with_depths(tree):
        if depth > limits.EXPRESSION_DEPTH + 1:
            raise ParseError(f"operations nest at most {limits.EXPRESSION_DEPTH} deep; got deeper", node.at)
        if isinstance(node, Conditional) and depth > 1:
            raise ParseError("a condition follows the whole event; got one inside it", node.at)
        if isinstance(node, Apply):
            _check_arguments(node)
    return tree


def _check_arguments(node: Apply) -> None:
    name, count = node.function, len(node.arguments)
    operation = OPERATIONS.get(name)
    fewest, most = (operation.fewest, operation.most) if operation else VALUE_COUNTS.get(name, (1, math.inf))
    if not fewest <= count <= most:
        wanted = "one value" if most == 1 else f"{most} values"
        advice = f"Write it like {_USAGE[name]}." if name in _USAGE else ""
        raise ParseError(f"{name} takes {wanted}; got {count}", node.at, advice)
    offered, seen = KEYWORDS.get(name, ()), set()
    for keyword, value in node.keywords:
        if keyword not in offered:
            listing = f"It takes {either(offered, 'and')}." if offered else ""
            advice = suggestion(keyword, offered) or listing
            raise ParseError(f"{name} takes no {quote(keyword, 30)}; got one", value.at, advice)
        if keyword in seen:
            raise ParseError(f"{keyword} is given twice, the second time", value.at)
        seen.add(keyword)
