"""What a tree's shape says about independence. Different names are independent; one name is one value."""

from collections import Counter
from collections.abc import Sequence

from rvg_tui.formulas.tree import Apply, Name, Node, Number, names_in, walk


def linear_form(node: Node) -> tuple[dict[Node, float], float]:
    """The node as a sum of multiples of other nodes, and a constant."""
    match node:
        case Number(value):
            return {}, value
        case Apply("negative", (inside,)):
            return _combined([(inside, -1)])
        case Apply("+" | "sum", parts):
            return _combined([(part, 1) for part in parts])
        case Apply("mean", parts):
            return _combined([(part, 1 / len(parts)) for part in parts])
        case Apply("-", (left, right)):
            return _combined([(left, 1), (right, -1)])
        case Apply("*", (Number(factor), inside)) | Apply("*", (inside, Number(factor))):
            return _combined([(inside, factor)])
        case Apply("/", (inside, Number(divisor))) if divisor:
            return _combined([(inside, 1 / divisor)])
    return {node: 1.0}, 0.0


def _combined(parts: Sequence[tuple[Node, float]]) -> tuple[dict[Node, float], float]:
    terms: dict[Node, float] = {}
    constant = 0.0
    for part, factor in parts:
        inner, shift = linear_form(part)
        constant += factor * shift
        for node, scale in inner.items():
            terms[node] = terms.get(node, 0) + factor * scale
    return {node: scale for node, scale in terms.items() if scale}, constant


def independent_groups(nodes: Sequence[Node]) -> list[list[Node]]:
    """The nodes, gathered so that no two groups share a name."""
    groups: list[tuple[set[str], list[Node]]] = []
    for node in nodes:
        names = names_in(node)
        joined = [group for group in groups if group[0] & names]
        groups = [group for group in groups if not group[0] & names]
        groups.append(
            (names.union(*(each for each, _ in joined)), [*(n for _, each in joined for n in each), node])
        )
    return [members for _, members in groups]


def blocks_of(node: Node) -> list[Node]:
    """The largest parts below the node that are independent of one another, and of which it is a function.

    A part is a block if its names occur nowhere but in copies of it.
    """
    copies = Counter(walk(node))
    blocks: dict[Node, None] = {}
    waiting = list(node.children)[::-1]
    while waiting:
        part = waiting.pop()
        own = Counter(each for each in walk(part) if isinstance(each, Name))
        if own and all(count * copies[part] == copies[name] for name, count in own.items()):
            blocks[part] = None
        else:
            waiting += part.children[::-1]
    return list(blocks)
