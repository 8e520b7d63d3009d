"""What a formula's tree says of independence and monotonicity. Different names are independent."""

from collections import Counter
from collections.abc import Sequence

from rvg_tui.basics.arrays import Array
from rvg_tui.formulas.evaluation import evaluate
from rvg_tui.formulas.tree import Apply, ComparisonChain, Name, Node, Number, names_in, walk

# In any one of their values, while the others are fixed.
_MONOTONE = {
    *("+", "-", "*", "/", "negative", "sum", "mean", "min", "max", "floor", "ceil", "round", "sign"),
    *("ln", "log10", "log2", "exp", "sqrt", "atan", "sinh", "tanh", "erf", "erfc", "Phi"),
}


def linear_form(node: Node) -> tuple[dict[Node, float], float]:
    """The node as a sum of multiples of other nodes, and a constant."""
    match node:
        case Number(value):
            return {}, value
        case Apply("negative", (inside,)):
            return _linear_combination([(inside, -1)])
        case Apply("+" | "sum", parts):
            return _linear_combination([(part, 1) for part in parts])
        case Apply("mean", parts):
            return _linear_combination([(part, 1 / len(parts)) for part in parts])
        case Apply("-", (left, right)):
            return _linear_combination([(left, 1), (right, -1)])
        case Apply("*", (Number(factor), inside)) | Apply("*", (inside, Number(factor))):
            return _linear_combination([(inside, factor)])
        case Apply("/", (inside, Number(divisor))) if divisor:
            return _linear_combination([(inside, 1 / divisor)])
    return {node: 1.0}, 0.0


def _linear_combination(parts: Sequence[tuple[Node, float]]) -> tuple[dict[Node, float], float]:
    terms: dict[Node, float] = {}
    constant = 0.0
    for part, factor in parts:
        inner, shift = linear_form(part)
        constant += factor * shift
        for node, scale in inner.items():
            terms[node] = terms.get(node, 0) + factor * scale
    return {node: scale for node, scale in terms.items() if scale}, constant


def independent_factors(node: Node) -> tuple[Node, Node, int] | None:
    """The node as A·B^power, where A and B share no name and the power is ±1."""
    powers = _powers(node, 1)
    random = [group for group in independent_groups([each for each, _ in powers]) if names_in(group[0])]
    if len(random) < 2:
        return None
    last = [(each, power) for each, power in powers if each in random[-1]]
    sign = max(power for _, power in last)
    rest = [(each, power) for each, power in powers if each not in random[-1]]
    return _product(rest), _product([(each, power * sign) for each, power in last]), sign


def _powers(node: Node, power: int) -> list[tuple[Node, int]]:
    match node:
        case Apply("*" | "/" as function, (left, right)):
            return _powers(left, power) + _powers(right, power if function == "*" else -power)
    return [(node, power)]


def _product(powers: list[tuple[Node, int]]) -> Node:
    node = powers[0][0] if powers[0][1] > 0 else Apply("/", (Number(1), powers[0][0]))
    for factor, power in powers[1:]:
        node = Apply("*" if power > 0 else "/", (node, factor))
    return node


def independent_groups(nodes: Sequence[Node]) -> list[list[Node]]:
    """The nodes, gathered so that no two groups share a name."""
    groups: list[tuple[set[str], list[Node]]] = []
    for node in nodes:
        names = names_in(node)
        joined = [group for group in groups if group[0] & names]
        groups = [group for group in groups if not group[0] & names]
        members = [member for _, group in joined for member in group]
        groups.append((names.union(*(each for each, _ in joined)), [*members, node]))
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


def is_monotone(node: Node, ends: Array) -> bool:
    """Whether a function of x is sure to be monotone between these two values of x."""
    random = [child for child in node.children if names_in(child)]
    if not random:
        return True
    if len(random) > 1 or not is_monotone(random[0], ends):
        return False
    if isinstance(node, ComparisonChain):
        return len(node.relations) == 1 and node.relations[0] not in ("=", "!=")
    assert isinstance(node, Apply)
    inside, is_first = evaluate(random[0], {"x": ends}), random[0] is node.arguments[0]
    if node.function == "/" and not is_first:
        return bool((inside > 0).all() or (inside < 0).all())
    if node.function == "abs" or (node.function == "^" and is_first):
        return bool((inside >= 0).all())
    return bool(evaluate(node.arguments[0]) > 0) if node.function == "^" else node.function in _MONOTONE
