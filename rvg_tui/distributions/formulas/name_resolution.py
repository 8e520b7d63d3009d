"""Name resolution: the scopes of a formula, and the variable that each of its names stands for."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from functools import cache

from rvg_tui.basics import limits
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.lazy import special
from rvg_tui.distributions.catalogue import model_of
from rvg_tui.distributions.formulas.plan import (
    Drawn,
    Kind,
    Kinds,
    Plan,
    Repeated,
    Variable,
    arrange,
    is_sample,
)
from rvg_tui.distributions.formulas.random_parameters import with_quick_gammas
from rvg_tui.distributions.model import Model
from rvg_tui.formulas.errors import ParseError
from rvg_tui.formulas.evaluation import evaluate
from rvg_tui.formulas.tree import (
    Apply,
    Defined,
    Draw,
    Fractional,
    Name,
    Node,
    Number,
    names_in,
    walk,
    with_children,
    with_depths,
)
from rvg_tui.formulas.vocabulary import STANDARD_DRAW
from rvg_tui.methods.samplers import FixedWidth
from rvg_tui.methods.show import Show

_ARITHMETIC = {"+", "-", "*", "/", "^", "sum", "mean", "mod"}


@dataclass
class Scope:
    """A formula's top, or the inside of a times, truncate or antithetic, where U and Z are drawn afresh."""

    variables: dict[str, Variable] = field(default_factory=dict)
    standard: dict[str, str] = field(default_factory=dict)
    draw_order: dict[str, tuple[int, int]] = field(default_factory=dict)
    # The scope in which named variables are drawn: the top, a truncate or an antithetic.
    owner: "Scope | None" = None
    named: dict[str, Node] = field(default_factory=dict)


class Resolver(ABC):
    def __init__(self, tree: Node) -> None:
        self._definitions = dict(tree.definitions) if isinstance(tree, Defined) else {}
        self._ends = {name: max(map(_last_index, walk(each))) for name, each in self._definitions.items()}
        self._result = tree.result if isinstance(tree, Defined) else tree
        self._variables: dict[str, Variable] = {}
        self._kind = Kinds(self._variables)
        self._owners: dict[str, Scope] = {}
        self._sizes: dict[str, tuple[int, int]] = {}

    def plan(self) -> Plan:
        for name, tree in (*self._definitions.items(), ("", self._result)):
            self._sizes[name] = self._checked_size(tree)
        plan = self._make_plan(self._result, Scope())
        if not plan.variables:
            raise ParseError("nothing is random in the formula that starts", 0, "Use U, Z or a distribution.")
        return plan

    def _checked_size(self, tree: Node) -> tuple[int, int]:
        """The parts and the depth, with names written out."""
        size = depth = 0
        for node, level in with_depths(tree):
            parts, below = self._sizes.get(node.name, (1, 0)) if isinstance(node, Name) else (1, 0)
            size, depth = size + parts, max(depth, level + below)
        if size > limits.FORMULA_PARTS or depth > limits.EXPRESSION_DEPTH + 1:
            rule = f"at most {limits.FORMULA_PARTS:,} parts, nested {limits.EXPRESSION_DEPTH} deep"
            raise ParseError(f"with its names written out, a formula has {rule}; got more", tree.at)
        return size, depth

    def _make_plan(self, node: Node, scope: Scope) -> Plan:
        tree = self._resolve_number(node, scope)
        written = sorted(scope.variables, key=scope.draw_order.__getitem__)
        variables = with_quick_gammas(arrange({key: scope.variables[key] for key in written}))
        borrowed = names_in(tree).union(*(each.needs for each in variables.values())) - set(variables)
        if any(is_sample(self._variables[key]) for key in borrowed):
            advice = "Inside times, use a statistic of the sample, such as mean(S)."
            raise ParseError("a named sample cannot be combined with fresh draws; it is", node.at, advice)
        plan = Plan(tree, variables, self._kind(tree), frozenset(borrowed))
        if plan.width > limits.UNIFORMS_PER_VARIATE:
            rule = f"one value may take at most {limits.UNIFORMS_PER_VARIATE:,} uniforms"
            raise ParseError(f"{rule}; got {plan.width:,}", node.at)
        return plan

    @abstractmethod
    def _resolve(self, node: Node, scope: Scope, label: str = "") -> Node:
        """The node in terms of variables. `label` names it if it is a draw."""

    def _names_before(self, at: int) -> list[str]:
        return [name for name, end in self._ends.items() if end < at]

    def _resolve_name(self, node: Name, scope: Scope) -> Node:
        name, owner = node.name, scope.owner or scope
        # In `U = 2U; U^2`, the U before the first semicolon is still the uniform.
        if name in (self._names_before(node.at) if STANDARD_DRAW.fullmatch(name) else self._definitions):
            if name not in owner.named:
                owner.named[name] = self._resolve(self._definitions[name], owner, name)
            if names_in(owner.named[name]):
                self._require_one_scope(node, owner)
            return owner.named[name]
        if name not in scope.standard:
            if scope is owner:
                self._require_one_scope(node, owner)
            number = int(name[1:] or -1) if name.startswith("U") else None
            scope.standard[name] = self._add_variable(_standard_draw(name), node.at, scope, number).name
        return Name(scope.standard[name], at=node.at)

    def _require_one_scope(self, node: Name, owner: Scope) -> None:
        if self._owners.setdefault(node.name, owner) is not owner:
            owners = "truncate and antithetic make draws of their own"
            problem = f"{owners}, so {node.name} cannot be both inside one and elsewhere"
            advice = "Name the result: T = truncate(…); T + T^2."
            raise ParseError(f"{problem}; it is used again", node.at, advice)

    def _add_variable(self, variable: Variable, at: int, scope: Scope, number: int | None = None) -> Name:
        """A uniform has a `number`, and is drawn before the rest."""
        if len(self._variables) == limits.FORMULA_DRAWS:
            raise ParseError(f"a formula mentions at most {limits.FORMULA_DRAWS} draws; got more", at)
        key = f"#{len(self._variables)}"
        self._variables[key] = scope.variables[key] = variable
        scope.draw_order[key] = (1, at) if number is None else (0, number)
        return Name(key)

    def _samples_in(self, tree: Node) -> list[Repeated]:
        return [each for name in sorted(names_in(tree)) if is_sample(each := self._variables[name])]

    def _resolve_number(self, node: Node, scope: Scope) -> Node:
        resolved = self._resolve(node, scope)
        if samples := self._samples_in(resolved):
            advice = f"Take a statistic of it, such as mean({samples[0].label or '…'}), which needs no times."
            raise ParseError("one number is needed; got a whole sample", node.at, advice)
        return resolved

    def _resolve_constant(self, node: Node, name: str, scope: Scope) -> float:
        resolved = self._resolve(node, scope)
        if not isinstance(resolved, Number):
            raise ParseError(f"{name} must be a fixed number; got a random one", node.at)
        return resolved.value

    def _fold_constants(self, node: Node, children: list[Node]) -> Node:
        if not children:
            return node
        resolved = with_children(node, children)
        match resolved:
            case Apply(function) if function in _ARITHMETIC and self._kind(resolved) == Kind.DISCRETE:
                resolved = Fractional(function, resolved.arguments, at=resolved.at)
        if not all(isinstance(child, Number) for child in children):
            return resolved
        value = float(evaluate(resolved))
        if math.isnan(value):
            raise ParseError("the number is undefined", node.at)
        if math.isinf(value) and all(math.isfinite(evaluate(each)) for each in children):
            raise ParseError("the number is infinite or too large", node.at)
        return Number(value, at=node.at)


def _standard_draw(name: str) -> Drawn:
    """U, U1, … or Z, Z1, …"""

    def uniform(u: Array, show: Show) -> Array:
        show(f"{name} = {{}}", u[0])
        return u[0]

    def normal(u: Array, show: Show) -> Array:
        z = special.ndtri(u[0])
        show(f"{name} = Φ⁻¹({{}}) = {{}}", u[0], z)
        return z

    family, attempt = ("uniform", uniform) if name.startswith("U") else ("normal", normal)
    return Drawn(name, _standard_model(family), FixedWidth(attempt), Kind.REAL)


@cache
def _standard_model(name: str) -> Model:
    """One for Z1, Z2, …, so that their distribution is set up only once."""
    return model_of(name, {})


def _last_index(node: Node) -> int:
    arguments = node.arguments if isinstance(node, Draw) else ()
    return max([node.at, *(each.at + len(each.text) for each in arguments)])
