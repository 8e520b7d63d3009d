"""From text to a tree: calls, a mixture's choices, functions, events and formulas."""

import re
from collections.abc import Collection, Iterable, Sequence
from itertools import chain
from typing import Any

from rvg_tui.basics import limits
from rvg_tui.basics.errors import either, quoted, refusal
from rvg_tui.formulas.mistakes import Mistake, placed, suggestion
from rvg_tui.formulas.operations import KEYWORDS, OPERATIONS, Operation
from rvg_tui.formulas.tokens import Scanner, Token, Vocabulary, plain_tokens
from rvg_tui.formulas.tree import Apply, Call, Given, Node, Term, with_depths

_CALL_NAME = re.compile(r"\s*[^\W\d][\w -]*")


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
    with placed(text, field):
        brackets = list(plain_tokens(text, name.end(), one_group=True))
        if text[brackets[-1].at :].strip() != ")":
            return None
        return _parse([Token("IS_CALL", "", 0), Token("MODEL", name[0], 0), *brackets], text)


def read_choices(text: str, field: str) -> list[Term]:
    """`0.3*this + 0.7*that`."""
    with placed(text, field):
        return _parse(chain([Token("IS_CHOICES", "", 0)], plain_tokens(text)), text)


def parse_function(text: str, variable: str, field: str) -> Node:
    return _tree(text, field, Vocabulary(variable))


def parse_event(text: object, field: str, names: Sequence[str] = ()) -> Node:
    """A tree in `Name("X")`, which a leading comparison implies. A category's name becomes its index."""
    categories = {name: index for index, name in enumerate(names)}
    return _tree(
        checked_text(text, field, "an event, such as X >= 3"), field, Vocabulary("X", True, categories)
    )


def parse_formula(text: str, field: str, models: Collection[str]) -> Node:
    """`models` holds the catalogue's names and aliases."""
    return _tree(text, field, Vocabulary(models=models))


def checked_text(text: object, field: str, rule: str) -> str:
    if not isinstance(text, str) or not text.strip():
        raise refusal(field, rule, text)
    if len(text) > limits.EXPRESSION_LENGTH:
        raise refusal(field, f"at most {limits.EXPRESSION_LENGTH:,} characters long", text)
    return text


def _parse(tokens: Iterable[Token], text: str) -> Any:
    from rvg_tui.formulas.grammar import parse  # a plain name never waits for Lark

    return parse(tokens, text)


def _tree(text: str, field: str, vocabulary: Vocabulary) -> Node:
    with placed(text, field):
        tree = _parse(Scanner(text, vocabulary).tokens(), text)
        for node, depth in with_depths(tree):
            if depth > limits.EXPRESSION_DEPTH + 1:
                raise Mistake(f"operations nest at most {limits.EXPRESSION_DEPTH} deep; got deeper", node.at)
            if isinstance(node, Given) and depth > 1:
                raise Mistake("a condition follows the whole event; got one inside it", node.at)
            if isinstance(node, Apply):
                _check_arguments(node)
    return tree


def _check_arguments(node: Apply) -> None:
    name, count = node.function, len(node.arguments)
    operation = OPERATIONS.get(name) or Operation(float, 1, 3)  # type: ignore[arg-type]
    if not operation.fewest <= count <= operation.most:
        wanted = "one value" if operation.most == 1 else f"{operation.most} values"
        raise Mistake(f"{name} takes {wanted}; got {count}", node.at)
    offered, seen = KEYWORDS.get(name, ()), set()
    for keyword, value in node.keywords:
        if keyword not in offered:
            advice = suggestion(keyword, offered) or (
                f"It takes {either(offered, 'and')}." if offered else ""
            )
            raise Mistake(f"{name} takes no {quoted(keyword, 30)}; got one", value.at, advice)
        if keyword in seen:
            raise Mistake(f"{keyword} is given twice, the second time", value.at)
        seen.add(keyword)
