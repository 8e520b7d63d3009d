"""Name resolution, from a formula's tree to its plan: each name and each mention becomes a variable."""

import math
from dataclasses import dataclass, field
from functools import cache
from itertools import count

from rvg_tui.basics import limits
from rvg_tui.basics.errors import InputError
from rvg_tui.basics.formats import brief, short_text
from rvg_tui.distributions.bootstrap_advice import BOOTSTRAP_NOTE, bootstrap_warnings
from rvg_tui.distributions.catalogue import model_of, model_of_call
from rvg_tui.distributions.formulas.plan import Drawn, Kind, Kinds, Plan, Repeated, Variable, kind_of
from rvg_tui.distributions.formulas.sampler import standard_sampler
from rvg_tui.distributions.formulas.truncation import TruncatedModel, one_uniform_sampler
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
from rvg_tui.laws.no_exact_distribution import NoExactDistribution

_ARITHMETIC = {"+", "-", "*", "/", "^", "sum", "mean", "mod"}


@dataclass
class _Scope:
    """The top of a formula, or the inside of a `times` or a `truncate`, where U and Z are drawn afresh."""

    variables: dict[str, Variable] = field(default_factory=dict)
    standard: dict[str, str] = field(default_factory=dict)
    draw_order: dict[str, tuple[int, int]] = field(default_factory=dict)
    # The scope in which named variables are drawn: the top, or a truncate.
    owner: "_Scope | None" = None
    named: dict[str, Node] = field(default_factory=dict)


class Resolver:
    def __init__(self, tree: Node) -> None:
        self._definitions = dict(tree.definitions) if isinstance(tree, Defined) else {}
        self._result = tree.result if isinstance(tree, Defined) else tree
        self._variables: dict[str, Variable] = {}
        self._kind = Kinds(self._variables)
        self._owners: dict[str, _Scope] = {}
        self._keys = (f"#{number}" for number in count())
        self.warnings: list[str] = []
        self.notes: list[str] = []

    def plan(self) -> Plan:
        self._check_size()
        plan = self._make_plan(self._result, _Scope())
        if not plan.variables:
            raise ParseError("nothing is random in the formula that starts", 0, "Use U, Z or a distribution.")
        self._warn_of_bootstrap(plan)
        return plan

    def _warn_of_bootstrap(self, plan: Plan, times: int = 1) -> None:
        """Where the same data are drawn from more than once for one value."""
        drawn = [each.model for each in plan.variables.values() if isinstance(each, Drawn)]
        for model in drawn:
            warnings = bootstrap_warnings(model)
            if warnings and times * sum(other.texts == model.texts for other in drawn) > 1:
                self.warnings += warnings
                self.notes = [note for note in self.notes if note != BOOTSTRAP_NOTE]

    def _check_size(self) -> None:
        sizes: dict[str, tuple[int, int]] = {}
        for name, tree in (*self._definitions.items(), ("", self._result)):
            parts = [
                (*(sizes.get(node.name, (1, 0)) if isinstance(node, Name) else (1, 0)), depth)
                for node, depth in with_depths(tree)
            ]
            sizes[name] = sum(part[0] for part in parts), max(part[1] + part[2] for part in parts)
            if sizes[name][0] > limits.FORMULA_PARTS or sizes[name][1] > limits.EXPRESSION_DEPTH + 1:
                rule = f"at most {limits.FORMULA_PARTS:,} parts, nested {limits.EXPRESSION_DEPTH} deep"
                raise ParseError(f"with its names written out, a formula has {rule}; got more", tree.at)

    def _make_plan(self, node: Node, scope: _Scope) -> Plan:
        tree = self._resolve(node, scope)
        variables = {
            key: scope.variables[key] for key in sorted(scope.variables, key=scope.draw_order.__getitem__)
        }
        inner = [each.plan.borrowed for each in variables.values() if isinstance(each, Repeated)]
        plan = Plan(
            tree, variables, self._kind(tree), frozenset(names_in(tree).union(*inner) - set(variables))
        )
        if plan.width > limits.UNIFORMS_PER_VARIATE:
            rule = f"one value may take at most {limits.UNIFORMS_PER_VARIATE:,} uniforms"
            raise ParseError(f"{rule}; got {plan.width:,}", node.at)
        return plan

    def _resolve(self, node: Node, scope: _Scope, label: str = "") -> Node:
        """`label` names the node if it is a draw."""
        match node:
            case Name(name):
                return self._resolve_name(node, scope, is_defined=self._is_defined(name, node.at))
            case Draw(name):
                try:
                    return self._add_draw(label or name, model_of_call(node), node.at, scope)
                except (InputError, NoExactDistribution) as error:
                    raise ParseError(f"{name} is refused", node.at, _as_sentence(error)) from None
            case Apply("truncate"):
                return self._resolve_truncate(node, scope, label)
            case Apply(_, _, (("times", times),)):
                return self._resolve_repeat(node, self._resolve_constant(times, "times", scope), scope, label)
            case Apply("+", parts) if any(map(_is_weighted_constant, parts)):
                self.warnings.append(
                    "Here * multiplies and + adds. To choose a term by its weight, write mixture(…)."
                )
            case Apply("exp", (Number(power),)) if 0 < power < 700:
                number, rate = brief(math.exp(power), 6), brief(power, 6)
                self.notes.append(
                    f"exp({rate}) is the number {number}. The distribution is exp(rate={rate})."
                )
        return self._fold_constants(node, [self._resolve(child, scope) for child in node.children])

    def _is_defined(self, name: str, at: int) -> bool:
        """In `U = 2U; U^2`, the U before the first semicolon is still the uniform."""
        if name not in self._definitions or not STANDARD_DRAW.fullmatch(name):
            return name in self._definitions
        return at > max(node.at for node in walk(self._definitions[name]))

    def _resolve_name(self, node: Name, scope: _Scope, is_defined: bool) -> Node:
        name, owner = node.name, scope.owner or scope
        if is_defined:
            if name not in owner.named:
                owner.named[name] = self._resolve(self._definitions[name], owner, name)
            if names_in(owner.named[name]):
                self._require_one_scope(node, owner)
            return owner.named[name]
        if name not in scope.standard:
            if scope is owner:
                self._require_one_scope(node, owner)
            is_uniform = name.startswith("U")
            model = _standard_model("uniform" if is_uniform else "normal")
            number = int(name[1:] or -1) if is_uniform else None
            drawn = Drawn(name, model, standard_sampler(name), Kind.REAL)
            scope.standard[name] = self._add_variable(drawn, node.at, scope, number).name
        return Name(scope.standard[name], at=node.at)

    def _require_one_scope(self, node: Name, owner: _Scope) -> None:
        if self._owners.setdefault(node.name, owner) is not owner:
            problem = (
                f"truncate makes a draw of its own, so {node.name} cannot be both inside it and elsewhere"
            )
            raise ParseError(
                f"{problem}; it is used again", node.at, "Name the result: T = truncate(…); T + T^2."
            )

    def _add_variable(self, variable: Variable, at: int, scope: _Scope, number: int | None = None) -> Name:
        """A uniform has a `number`, and is drawn before the rest."""
        if len(self._variables) == limits.FORMULA_DRAWS:
            raise ParseError(f"a formula mentions at most {limits.FORMULA_DRAWS} draws; got more", at)
        key = next(self._keys)
        self._variables[key] = scope.variables[key] = variable
        scope.draw_order[key] = (1, at) if number is None else (0, number)
        return Name(key)

    def _add_draw(self, label: str, model: Model, at: int, scope: _Scope) -> Node:
        if model.shape:
            raise InputError("a formula works on numbers; got vectors")
        if model.names:
            raise InputError("named categories have no numbers to work with")
        self.warnings += model.warnings
        self.notes += model.notes
        sampler = one_uniform_sampler(model)
        return self._add_variable(Drawn(label, model, sampler, kind_of(model, sampler)), at, scope)

    def _resolve_truncate(self, node: Apply, scope: _Scope, label: str) -> Node:
        inside, *ends = node.arguments
        given = dict(zip(("low", "high"), ends, strict=False))
        for name, value in node.keywords:
            if given.setdefault(name, value) is not value:
                raise ParseError(f"{name} is given twice, the second time", value.at)
        if not given:
            raise ParseError("truncate needs low, high or both; got neither", node.at)
        bounds = {"low": -math.inf, "high": math.inf}
        bounds |= {name: self._resolve_constant(value, name, scope) for name, value in given.items()}
        plan = self._make_plan(inside, _Scope())
        if not plan.variables:
            raise ParseError("truncate needs something random; got a number", inside.at)
        try:
            return self._add_draw(label or "truncate", TruncatedModel(plan, **bounds), node.at, scope)
        except (InputError, NoExactDistribution) as error:
            raise ParseError("truncate is refused", node.at, _as_sentence(error)) from None

    def _resolve_repeat(self, node: Apply, times: float, scope: _Scope, label: str) -> Node:
        function, at = node.function, node.keywords[0][1].at
        if not (1 <= times <= limits.FORMULA_TIMES and times % 1 == 0):
            rule = f"times must be a whole number from 1 to {limits.FORMULA_TIMES:,}"
            raise ParseError(f"{rule}; got {short_text(times)}", at)
        if len(node.arguments) > 1:
            raise ParseError(f"with times, {function} takes one value; got {len(node.arguments)}", node.at)
        plan = self._make_plan(node.arguments[0], _Scope(owner=scope.owner or scope))
        self._warn_of_bootstrap(plan, int(times))
        if plan.variables:
            kind = max(plan.kind, Kind.DISCRETE) if function == "mean" else plan.kind
            return self._add_variable(Repeated(label, function, plan, int(times), kind), node.at, scope)
        if plan.borrowed and times > 1:
            self.warnings.append(
                f"A name keeps one draw, so the {brief(times, 6)} terms of the {function} are all the same. "
                "For a fresh draw each time, write the distribution inside the brackets."
            )
        if function == "sum":
            return self._fold_constants(Apply("*", ()), [Number(times), plan.tree])
        return plan.tree

    def _resolve_constant(self, node: Node, name: str, scope: _Scope) -> float:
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
        if math.isnan(value) or (
            math.isinf(value) and all(math.isfinite(evaluate(each)) for each in children)
        ):
            problem = "is undefined" if math.isnan(value) else "is infinite or too large"
            raise ParseError(f"the number {problem}", node.at)
        return Number(value, at=node.at)


@cache
def _standard_model(name: str) -> Model:
    """One for Z1, Z2, …, so that their distribution is set up only once."""
    return model_of(name, {})


def _is_weighted_constant(node: Node) -> bool:
    """The `0.3*0` of a zero-inflated mixture, which nobody would write in a sum."""
    match node:
        case Apply("*", (Number(weight), Number(0))):
            return 0 < weight < 1
    return False


def _as_sentence(error: Exception) -> str:
    text = str(error)
    return text if text.endswith((".", "?")) else text + "."
