"""From text to a tree: functions, events and formulas."""

from collections.abc import Collection, Sequence

from rvg_tui.basics import limits
from rvg_tui.basics.errors import either, quoted
from rvg_tui.formulas.calls import checked_text, parsed
from rvg_tui.formulas.errors import ParseError, locate_errors, suggestion
from rvg_tui.formulas.operations import KEYWORDS, OPERATIONS, Operation
from rvg_tui.formulas.tokens import Scanner, Vocabulary
from rvg_tui.formulas.tree import Apply, Conditional, Node, with_depths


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


def _tree(text: str, field: str, vocabulary: Vocabulary) -> Node:
    with locate_errors(text, field):
        tree = parsed(Scanner(text, vocabulary).tokens(), text)
        for node, depth in with_depths(tree):
            if depth > limits.EXPRESSION_DEPTH + 1:
                raise ParseError(
                    f"operations nest at most {limits.EXPRESSION_DEPTH} deep; got deeper", node.at
                )
            if isinstance(node, Conditional) and depth > 1:
                raise ParseError("a condition follows the whole event; got one inside it", node.at)
            if isinstance(node, Apply):
                _check_arguments(node)
    return tree


def _check_arguments(node: Apply) -> None:
    name, count = node.function, len(node.arguments)
    operation = OPERATIONS.get(name) or Operation(float, 1, 3)  # type: ignore[arg-type]
    if not operation.fewest <= count <= operation.most:
        wanted = "one value" if operation.most == 1 else f"{operation.most} values"
        raise ParseError(f"{name} takes {wanted}; got {count}", node.at)
    offered, seen = KEYWORDS.get(name, ()), set()
    for keyword, value in node.keywords:
        if keyword not in offered:
            advice = suggestion(keyword, offered) or (
                f"It takes {either(offered, 'and')}." if offered else ""
            )
            raise ParseError(f"{name} takes no {quoted(keyword, 30)}; got one", value.at, advice)
        if keyword in seen:
            raise ParseError(f"{keyword} is given twice, the second time", value.at)
        seen.add(keyword)
