"""Name resolution, from a formula's tree to its plan: each name and each mention becomes a variable."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache, partial
from itertools import count

from rvg_tui.basics import limits
from rvg_tui.basics.errors import InputError
from rvg_tui.basics.formats import brief, short_text
from rvg_tui.distributions.bootstrap_advice import BOOTSTRAP_NOTE, bootstrap_warnings
from rvg_tui.distributions.catalogue import (
    call_arguments,
    find,
    model_names,
    model_of,
    named_arguments,
    random_names,
    read_expression,
)
from rvg_tui.distributions.formulas.curves import curve_of
from rvg_tui.distributions.formulas.plan import (
    AntitheticPair,
    Drawn,
    Kind,
    Kinds,
    Plan,
    Repeated,
    Variable,
    arrange,
    is_ragged,
    is_sample,
    kind_of,
)
from rvg_tui.distributions.formulas.random_parameters import read_hierarchical
from rvg_tui.distributions.formulas.resample import resample_model
from rvg_tui.distributions.formulas.sampler import standard_sampler
from rvg_tui.distributions.formulas.truncation import TruncatedModel, one_uniform_sampler
from rvg_tui.distributions.model import Model
from rvg_tui.distributions.rejection.parameters import read_with_envelope
from rvg_tui.formulas.builtin_functions import OPERATIONS, STATISTICS
from rvg_tui.formulas.errors import ParseError
from rvg_tui.formulas.evaluation import evaluate
from rvg_tui.formulas.parsing import parse_argument
from rvg_tui.formulas.statistics import fewest_terms, statistic_of_values
from rvg_tui.formulas.tree import (
    Apply,
    Computed,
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
_KEEPS_KIND = {"sum", "min", "max", "order", "sample"}
# The statistics whose second argument says where to look in the sorted sample, each with an example.
_RANKED: dict[str, tuple[str, str, Callable[[float], bool], str]] = {
    "order": ("the rank", "a whole number from 1 up", lambda k: k >= 1 and k % 1 == 0, ", 2"),
    "quantile": ("the level", "from 0 to 1", lambda level: 0 <= level <= 1, ", 0.9"),
}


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
    def __init__(self, tree: Node, text: str) -> None:
        self._text = text
        self._definitions = dict(tree.definitions) if isinstance(tree, Defined) else {}
        self._ends = {name: max(map(_last_index, walk(each))) for name, each in self._definitions.items()}
        self._result = tree.result if isinstance(tree, Defined) else tree
        self._variables: dict[str, Variable] = {}
        self._kind = Kinds(self._variables)
        self._owners: dict[str, _Scope] = {}
        self._sizes: dict[str, tuple[int, int]] = {}
        self._statistics: dict[object, Node] = {}
        self._keys = (f"#{number}" for number in count())
        self.warnings: list[str] = []
        self.notes: list[str] = []

    def plan(self) -> Plan:
        for name, tree in (*self._definitions.items(), ("", self._result)):
            self._sizes[name] = self._checked_size(tree)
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

    def _checked_size(self, tree: Node) -> tuple[int, int]:
        """The parts and the depth, with names written out."""
        parts = [
            (*(self._sizes.get(node.name, (1, 0)) if isinstance(node, Name) else (1, 0)), depth)
            for node, depth in with_depths(tree)
        ]
        size, depth = sum(part[0] for part in parts), max(part[1] + part[2] for part in parts)
        if size > limits.FORMULA_PARTS or depth > limits.EXPRESSION_DEPTH + 1:
            rule = f"at most {limits.FORMULA_PARTS:,} parts, nested {limits.EXPRESSION_DEPTH} deep"
            raise ParseError(f"with its names written out, a formula has {rule}; got more", tree.at)
        return size, depth

    def _make_plan(self, node: Node, scope: _Scope) -> Plan:
        tree = self._resolve_number(node, scope)
        written = sorted(scope.variables, key=scope.draw_order.__getitem__)
        variables = arrange({key: scope.variables[key] for key in written})
        borrowed = names_in(tree).union(*(each.needs for each in variables.values())) - set(variables)
        if any(is_sample(self._variables[key]) for key in borrowed):
            advice = "Inside times, use a statistic of the sample, such as mean(S)."
            raise ParseError("a named sample cannot be combined with fresh draws; it is", node.at, advice)
        plan = Plan(tree, variables, self._kind(tree), frozenset(borrowed))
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
                    return self._resolve_draw(node, scope, label or name)
                except (InputError, NoExactDistribution) as error:
                    raise ParseError(f"{name} is refused", node.at, _as_sentence(error)) from None
            case Apply("truncate"):
                return self._resolve_truncate(node, scope, label)
            case Apply("antithetic"):
                return self._resolve_pair(node, scope, label)
            case Apply("pdf" | "pmf" | "cdf"):
                return self._resolve_curve(node, scope)
            case Apply(_, _, (("times", times),)):
                return self._resolve_repeat(node, self._resolve_number(times, scope), scope, label)
            case Apply(function) if function in (*STATISTICS, "sample"):
                return self._resolve_statistic(node, scope, label)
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
        return name in (self._names_before(at) if STANDARD_DRAW.fullmatch(name) else self._definitions)

    def _names_before(self, at: int) -> list[str]:
        return [name for name, end in self._ends.items() if end < at]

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
            owners = "truncate and antithetic make draws of their own"
            problem = f"{owners}, so {node.name} cannot be both inside one and elsewhere"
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

    def _resolve_draw(self, node: Draw, scope: _Scope, label: str) -> Node:
        if node.name.lower() == "resample":
            return self._add_draw(label, resample_model(node.arguments), node.at, scope)
        family = find(node.name)
        given: dict[str, object] = dict(call_arguments(family, node))
        written = named_arguments(family, node)
        for name in random_names(family, given):
            names = self._names_before(node.at)
            self._checked_size(tree := parse_argument(self._text, written[name], model_names(), names))
            resolved = self._resolve_number(tree, scope)
            given[name] = resolved.value if isinstance(resolved, Number) else resolved
        if any(isinstance(each, Node) for each in given.values()):
            return self._add_variable(read_hierarchical(label, family, given), node.at, scope)
        return self._add_draw(label, read_with_envelope(family, given, read_expression), node.at, scope)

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

    def _resolve_repeat(self, node: Apply, count: Node, scope: _Scope, label: str) -> Node:
        function, position = node.function, self._position(node, scope)
        if isinstance(count, Number) and not (
            1 <= count.value <= limits.FORMULA_TIMES and count.value % 1 == 0
        ):
            rule = f"times must be a whole number from 1 to {limits.FORMULA_TIMES:,}"
            raise ParseError(f"{rule}; got {short_text(count.value)}", node.keywords[0][1].at)
        if len(node.arguments) > 1 and function not in _RANKED:
            raise ParseError(f"with times, {function} takes one value; got {len(node.arguments)}", node.at)
        times = int(count.value) if isinstance(count, Number) else count
        plan = self._make_plan(node.arguments[0], _Scope(owner=scope.owner or scope))
        self._warn_of_bootstrap(plan, times if isinstance(times, int) else 2)
        if any(each.width or is_ragged(each) for each in plan.variables.values()):
            return self._add_repeat(node, plan, times, position, scope, label)
        if function not in OPERATIONS or not isinstance(times, int):
            advice = "For a fresh draw each time, write the distribution inside the brackets."
            raise ParseError(f"the terms of the {function} would all be the same", node.at, advice)
        if plan.borrowed and times > 1:
            self.warnings.append(
                f"A name keeps one draw, so the {brief(times, 6)} terms of the {function} are all the same. "
                "For a fresh draw each time, write the distribution inside the brackets."
            )
        if function == "sum":
            return self._fold_constants(Apply("*", ()), [Number(times), plan.tree])
        return plan.tree

    def _resolve_statistic(self, node: Apply, scope: _Scope, label: str) -> Node:
        """Without times: of a sample, or of the values listed."""
        function, position = node.function, self._position(node, scope)
        parts = [self._resolve(each, scope) for each in node.arguments[: 1 if function in _RANKED else None]]
        samples = [each for part in parts for each in self._samples_in(part)]
        if function in OPERATIONS and (len(parts) > 1 or not samples):
            return self._fold_constants(node, parts)
        if function == "sample" or (len(parts) == 1) != bool(samples):
            like = f"{function}(normal{_RANKED[function][3] if function in _RANKED else ''}, times=10)"
            advice = f"Write it like {like}. A name keeps a sample: S = sample(normal, times=10); sd(S)."
            raise ParseError(f"{function} needs times or one sample; got neither", node.at, advice)
        if not samples:
            listed = Computed(function, (), compute=partial(statistic_of_values, function), at=node.at)
            return self._fold_constants(listed, parts)
        if any(each.times != samples[0].times for each in samples):
            raise ParseError("samples that are combined must have the same times; got others", node.at)
        plan = Plan(parts[0], {}, self._kind(parts[0]), frozenset(names_in(parts[0])))
        if (key := (function, position, plan.tree)) not in self._statistics:
            # What uses no draw of a repeat's own is worked out once, outside it.
            home = scope if plan.borrowed & scope.variables.keys() else scope.owner or scope
            self._statistics[key] = self._add_repeat(node, plan, samples[0].times, position, home, label)
        return self._statistics[key]

    def _add_repeat(
        self, node: Apply, plan: Plan, times: int | Node, position: float, scope: _Scope, label: str
    ) -> Node:
        function = node.function
        if isinstance(times, int) and times < (fewest := fewest_terms(function, position)):
            raise ParseError(f"this {function} needs at least {fewest:,} values; got {times:,}", node.at)
        kind = plan.kind if function in _KEEPS_KIND else max(plan.kind, Kind.DISCRETE)
        return self._add_variable(Repeated(label, function, plan, times, kind, position), node.at, scope)

    def _position(self, node: Apply, scope: _Scope) -> float:
        if node.function not in _RANKED:
            return 0
        name, rule, is_valid, _ = _RANKED[node.function]
        if not is_valid(position := self._resolve_constant(node.arguments[1], name, scope)):
            raise ParseError(f"{name} must be {rule}; got {short_text(position)}", node.arguments[1].at)
        return position

    def _resolve_pair(self, node: Apply, scope: _Scope, label: str) -> Node:
        """It mirrors the named draws that it uses, except in a repeat, where a name keeps its draw."""
        plan = self._make_plan(node.arguments[0], _Scope(owner=scope.owner))
        if not plan.variables:
            advice = "Write the distribution inside the brackets."
            raise ParseError("antithetic needs a draw of its own; got none", node.at, advice)
        return self._add_variable(AntitheticPair(label, plan, max(plan.kind, Kind.DISCRETE)), node.at, scope)

    def _resolve_curve(self, node: Apply, scope: _Scope) -> Node:
        """The first argument only names a distribution, and takes no uniform."""
        inside, x = node.arguments
        resolver = Resolver(Defined(tuple(self._definitions.items()), inside), self._text)
        curve = curve_of(node, resolver.plan())
        self.warnings += resolver.warnings
        return self._fold_constants(curve, [self._resolve(x, scope)])

    def _samples_in(self, tree: Node) -> list[Repeated]:
        return [each for name in sorted(names_in(tree)) if is_sample(each := self._variables[name])]

    def _resolve_number(self, node: Node, scope: _Scope) -> Node:
        resolved = self._resolve(node, scope)
        for sample in self._samples_in(resolved):
            advice = f"Take a statistic of it, such as mean({sample.label or '…'}), which needs no times."
            raise ParseError("one number is needed; got a whole sample", node.at, advice)
        return resolved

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


def _last_index(node: Node) -> int:
    return (
        max([node.at, *(each.at + len(each.text) for each in node.arguments)])
        if isinstance(node, Draw)
        else node.at
    )


def _is_weighted_constant(node: Node) -> bool:
    """The `0.3*0` of a zero-inflated mixture, which nobody would write in a sum."""
    match node:
        case Apply("*", (Number(weight), Number(0))):
            return 0 < weight < 1
    return False


def _as_sentence(error: Exception) -> str:
    text = str(error)
    return text if text.endswith((".", "?")) else text + "."
