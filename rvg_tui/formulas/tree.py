"""The nodes of a syntax tree, and ways to walk one. `at` is a node's index in the parsed text."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any


@dataclass(frozen=True)
class Node:
    at: int = field(default=0, compare=False, repr=False, kw_only=True)

    @property
    def children(self) -> tuple["Node", ...]:
        return ()


@dataclass(frozen=True)
class Number(Node):
    value: float


@dataclass(frozen=True)
class Name(Node):
    name: str


@dataclass(frozen=True)
class Argument(Node):
    """One value in a distribution's brackets; `name` is empty if it is positional.

    An expression has a `tree`. A plain number, list, matrix, word or file name is a leaf, and its parameter
    reads the `text` just as it reads name=value.
    """

    name: str
    text: str
    tree: Node | None = None

    @property
    def children(self) -> tuple[Node, ...]:
        return (self.tree,) if self.tree else ()


@dataclass(frozen=True)
class Draw(Node):
    """A mention of a distribution. Its children are the arguments that are expressions."""

    name: str
    arguments: tuple[Argument, ...] = ()

    @property
    def children(self) -> tuple[Node, ...]:
        return tuple(argument for argument in self.arguments if argument.tree)


@dataclass(frozen=True)
class Apply(Node):
    """A function, or an operator: + - * / ^ and or, with `negative` for a leading minus."""

    function: str
    arguments: tuple[Node, ...]
    keywords: tuple[tuple[str, Node], ...] = ()

    @property
    def children(self) -> tuple[Node, ...]:
        return (*self.arguments, *(value for _, value in self.keywords))


@dataclass(frozen=True)
class Fractional(Apply):
    """Arithmetic on discrete values that need not be whole, where equal results must be equal doubles."""


@dataclass(frozen=True)
class Computed(Apply):
    """A function that a formula brings with it, such as one distribution's pdf. Its name tells it apart."""

    compute: Callable[..., Any] = field(compare=False, repr=False, kw_only=True)


@dataclass(frozen=True)
class ComparisonChain(Node):
    """A chain, with one of < <= > >= = != between each operand and the next."""

    relations: tuple[str, ...]
    operands: tuple[Node, ...]

    @property
    def children(self) -> tuple[Node, ...]:
        return self.operands


@dataclass(frozen=True)
class Conditional(Node):
    """`event | condition`, which stands only at the top of an event's tree."""

    event: Node
    condition: Node

    @property
    def children(self) -> tuple[Node, ...]:
        return self.event, self.condition


@dataclass(frozen=True)
class Defined(Node):
    """`X = …; Y = …; result`, which stands only at the top of a formula's tree."""

    definitions: tuple[tuple[str, Node], ...]
    result: Node

    @property
    def children(self) -> tuple[Node, ...]:
        return (*(value for _, value in self.definitions), self.result)


def function_of(node: Node) -> str:
    """Empty if the node applies none."""
    return node.function if isinstance(node, Apply) else ""


def with_depths(tree: Node) -> Iterator[tuple[Node, int]]:
    """Every node, from the top and from the left. A loop, since the tree may not yet be checked for depth."""
    stack = [(tree, 1)]
    while stack:
        node, depth = stack.pop()
        yield node, depth
        stack += [(child, depth + 1) for child in reversed(node.children)]


def walk(tree: Node) -> Iterator[Node]:
    return (node for node, _ in with_depths(tree))


def names_in(tree: Node) -> set[str]:
    return {node.name for node in walk(tree) if isinstance(node, Name)}


def with_children(node: Node, children: Sequence[Node]) -> Node:
    if isinstance(node, ComparisonChain):
        return replace(node, operands=tuple(children))
    return replace(node, arguments=tuple(children)) if isinstance(node, Apply) else node


def substitute(tree: Node, parts: Mapping[Node, Node]) -> Node:
    return parts.get(tree) or with_children(tree, [substitute(child, parts) for child in tree.children])


def is_constant(tree: Node) -> bool:
    return not any(isinstance(node, Name | Draw) for node in walk(tree))
