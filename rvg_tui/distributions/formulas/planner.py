"""From a formula's tree to its plan: the variable that each draw, statistic or special function makes."""

import math
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial

from rvg_tui.basics import limits
from rvg_tui.basics.errors import InputError
from rvg_tui.basics.formats import brief, short_text
from rvg_tui.distributions.bootstrap_advice import BOOTSTRAP_NOTE, bootstrap_warnings
from rvg_tui.distributions.catalogue import (
    call_arguments,
    find,
    model_names,
    named_arguments,
    random_names,
    read_expression,
)
from rvg_tui.distributions.distribution import Distribution
from rvg_tui.distributions.formulas.curves import curve_of
from rvg_tui.distributions.formulas.name_resolution import Resolver, Scope
from rvg_tui.distributions.formulas.plan import (
    AntitheticPair,
    Drawn,
    Kind,
    Plan,
    Repeated,
    is_ragged,
    kind_of,
)
from rvg_tui.distributions.formulas.random_parameters import read_hierarchical
from rvg_tui.distributions.formulas.resample import resample_model
from rvg_tui.distributions.formulas.truncation import one_uniform_sampler, truncated_draw
from rvg_tui.distributions.model import Model
from rvg_tui.distributions.parameters.constants import Constant
from rvg_tui.distributions.rejection.parameters import read_with_envelope
from rvg_tui.formulas.builtin_functions import OPERATIONS, STATISTICS
from rvg_tui.formulas.errors import ParseError
from rvg_tui.formulas.evaluation import LOG_NEAR_OVERFLOW
from rvg_tui.formulas.parsing import parse_argument
from rvg_tui.formulas.statistics import fewest_terms, statistic_of_values
from rvg_tui.formulas.tree import Apply, Computed, Defined, Draw, Name, Node, Number, names_in
from rvg_tui.laws.no_exact_distribution import NoExactDistribution

_KEEPS_KIND = {"sum", "min", "max", "order", "sample"}
# The statistics whose second argument says where to look in the sorted sample, each with an example.
_RANKED: dict[str, tuple[str, str, Callable[[float], bool], str]] = {
    "order": ("the rank", "a whole number from 1 up", lambda k: k >= 1 and k % 1 == 0, ", 2"),
    "quantile": ("the level", "from 0 to 1", lambda level: 0 <= level <= 1, ", 0.9"),
}


class Planner(Resolver):
    def __init__(self, tree: Node, text: str) -> None:
        super().__init__(tree)
        self._text = text
        self._statistics: dict[object, Node] = {}
        self._resampled: list[Model] = []
        self.warnings: list[str] = []
        self.notes: list[str] = []
        self.is_bootstrap = False

    def plan(self) -> Plan:
        plan = super().plan()
        self._warn_of_bootstrap(plan, 1)
        if any(each.texts != self._resampled[0].texts for each in self._resampled):
            self.notes.append("Each resample picks its own data, so paired data do not stay in their pairs.")
        return plan

    def _resolve(self, node: Node, scope: Scope, label: str = "") -> Node:
        match node:
            case Name():
                return self._resolve_name(node, scope)
            case Draw(name):
                with _locate_refusal(name, node.at):
                    return self._resolve_draw(node, scope, label or name)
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
            case Apply("exp", (Number(power),)) if 0 < power < LOG_NEAR_OVERFLOW:
                number, rate = brief(math.exp(power), 6), brief(power, 6)
                advice = f"The distribution is exp(rate={rate})."
                self.notes.append(f"exp({rate}) is the number {number}. {advice}")
        return self._fold_constants(node, [self._resolve(child, scope) for child in node.children])

    def _resolve_draw(self, node: Draw, scope: Scope, label: str) -> Node:
        if node.name.lower() == "resample":
            self._resampled.append(model := resample_model(node.arguments))
            return self._add_draw(label, model, node.at, scope)
        family = find(node.name)
        given: dict[str, object] = dict(call_arguments(family, node))
        written = named_arguments(family, node)
        names = self._names_before(node.at)
        for name in random_names(family, given) + self._shadowed(family, given, names):
            self._checked_size(tree := parse_argument(self._text, written[name], model_names(), names))
            resolved = self._resolve_number(tree, scope)
            given[name] = resolved.value if isinstance(resolved, Number) else resolved
        if any(isinstance(each, Node) for each in given.values()):
            return self._add_variable(read_hierarchical(label, family, given), node.at, scope)
        return self._add_draw(label, read_with_envelope(family, given, read_expression), node.at, scope)

    def _shadowed(self, family: Distribution, given: dict[str, object], names: list[str]) -> list[str]:
        """After `pi = beta;` the pi of `p=pi` is the constant, as ever, unless that is out of range."""
        texts = {key: each.text for key, each in given.items() if isinstance(each, Constant)}
        keys = [key for key, text in texts.items() if set(re.findall(r"[^\W\d]+", text)) & set(names)]
        if not keys or random_names(family, given):
            return keys
        try:
            read_with_envelope(family, given, read_expression)
        except InputError:
            return keys
        self.warnings.append(
            f"{keys[0]}={texts[keys[0]]} is a constant. To use your draw there, give it another name."
        )
        return []

    def _add_draw(self, label: str, model: Model, at: int, scope: Scope) -> Node:
        if model.shape:
            raise InputError("a formula works on numbers; got vectors")
        if model.names:
            raise InputError("named categories have no numbers to work with")
        self.warnings += model.warnings
        self.notes += model.notes
        sampler = one_uniform_sampler(model)
        return self._add_variable(Drawn(label, model, sampler, kind_of(model, sampler)), at, scope)

    def _resolve_truncate(self, node: Apply, scope: Scope, label: str) -> Node:
        inside, *ends = node.arguments
        given = dict(zip(("low", "high"), ends, strict=False))
        for name, value in node.keywords:
            if given.setdefault(name, value) is not value:
                raise ParseError(f"{name} is given twice, the second time", value.at)
        if not given:
            raise ParseError("truncate needs low, high or both; got neither", node.at)
        bounds = {"low": -math.inf, "high": math.inf}
        bounds |= {name: self._resolve_constant(value, name, scope) for name, value in given.items()}
        plan = self._make_plan(inside, Scope())
        if not plan.variables:
            raise ParseError("truncate needs something random; got a number", inside.at)
        with _locate_refusal("truncate", node.at):
            return self._add_variable(truncated_draw(label or "truncate", plan, **bounds), node.at, scope)

    def _resolve_repeat(self, node: Apply, count: Node, scope: Scope, label: str) -> Node:
        function, position = node.function, self._position(node, scope)
        if isinstance(count, Number) and (count.value % 1 or not 1 <= count.value <= limits.FORMULA_TIMES):
            rule = f"times must be a whole number from 1 to {limits.FORMULA_TIMES:,}"
            raise ParseError(f"{rule}; got {short_text(count.value)}", node.keywords[0][1].at)
        if len(node.arguments) > 1 and function not in _RANKED:
            raise ParseError(f"with times, {function} takes one value; got {len(node.arguments)}", node.at)
        times = int(count.value) if isinstance(count, Number) else count
        plan = self._make_plan(node.arguments[0], Scope(owner=scope.owner or scope))
        self._warn_of_bootstrap(plan, times if isinstance(times, int) else 2)
        if isinstance(times, int):
            self._note_bootstrap(plan, function, times)
        if any(each.width or is_ragged(each) for each in plan.variables.values()):
            return self._add_repeat(node, plan, times, position, scope, label)
        if function == "sum" and not isinstance(times, int) and self._kind.is_count(count):
            return self._fold_constants(Apply("*", ()), [count, plan.tree])
        advice = "For a fresh draw each time, write the distribution inside the brackets."
        if function not in OPERATIONS or not isinstance(times, int):
            raise ParseError(f"the terms of the {function} would all be the same", node.at, advice)
        if plan.borrowed and times > 1:
            terms = f"the {brief(times, 6)} terms of the {function}"
            self.warnings.append(f"A name keeps one draw, so {terms} are all the same. {advice}")
        if function == "sum":
            return self._fold_constants(Apply("*", ()), [Number(times), plan.tree])
        return plan.tree

    def _resolve_statistic(self, node: Apply, scope: Scope, label: str) -> Node:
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
            compute = partial(statistic_of_values, function, max(map(self._kind, parts)) < Kind.REAL)
            return self._fold_constants(Computed(function, (), compute=compute, at=node.at), parts)
        if any(each.times != samples[0].times for each in samples):
            raise ParseError("samples that are combined must have the same times; got others", node.at)
        plan = Plan(parts[0], {}, self._kind(parts[0]), frozenset(names_in(parts[0])))
        if (key := (function, position, plan.tree)) not in self._statistics:
            # What uses no draw of a repeat's own is worked out once, outside it.
            home = scope if plan.borrowed & scope.variables.keys() else scope.owner or scope
            self._statistics[key] = self._add_repeat(node, plan, samples[0].times, position, home, label)
        return self._statistics[key]

    def _add_repeat(
        self, node: Apply, plan: Plan, times: int | Node, position: float, scope: Scope, label: str
    ) -> Node:
        function = node.function
        if isinstance(times, int) and times < (fewest := fewest_terms(function, position)):
            raise ParseError(f"this {function} needs at least {fewest:,} values; got {times:,}", node.at)
        kind = plan.kind if function in _KEEPS_KIND else max(plan.kind, Kind.DISCRETE)
        return self._add_variable(Repeated(label, function, plan, times, kind, position), node.at, scope)

    def _position(self, node: Apply, scope: Scope) -> float:
        if node.function not in _RANKED:
            return 0
        name, rule, is_valid, _ = _RANKED[node.function]
        if not is_valid(position := self._resolve_constant(node.arguments[1], name, scope)):
            raise ParseError(f"{name} must be {rule}; got {short_text(position)}", node.arguments[1].at)
        return position

    def _resolve_pair(self, node: Apply, scope: Scope, label: str) -> Node:
        """It mirrors the named draws that it uses, except in a repeat, where a name keeps its draw."""
        plan = self._make_plan(node.arguments[0], Scope(owner=scope.owner))
        if not plan.variables:
            advice = "Write the distribution inside the brackets."
            raise ParseError("antithetic needs a draw of its own; got none", node.at, advice)
        return self._add_variable(AntitheticPair(label, plan, max(plan.kind, Kind.DISCRETE)), node.at, scope)

    def _resolve_curve(self, node: Apply, scope: Scope) -> Node:
        """The first argument only names a distribution, and takes no uniform."""
        inside, x = node.arguments
        resolver = Planner(Defined(tuple(self._definitions.items()), inside), self._text)
        curve = curve_of(node, resolver.plan())
        self.warnings += resolver.warnings
        return self._fold_constants(curve, [self._resolve(x, scope)])

    def _note_bootstrap(self, plan: Plan, function: str, times: int) -> None:
        """A statistic of resampled data is a bootstrap if it draws as many values as there are data."""
        for model in self._resampled:
            if model in plan.models:
                size = model.values["weights"].sum() or len(model.values["values"])
                self.is_bootstrap |= bool(times == size)
                if times != size and function != "sum":
                    self.notes.append(f"A bootstrap of these data takes times={brief(size, 9)}; got {times}.")

    def _warn_of_bootstrap(self, plan: Plan, times: int) -> None:
        """Where the same data are drawn from more than once for one value."""
        for model in plan.models:
            warnings = bootstrap_warnings(model)
            if warnings and times * sum(other.texts == model.texts for other in plan.models) > 1:
                self.warnings += warnings
                self.notes = [note for note in self.notes if note != BOOTSTRAP_NOTE]


def _is_weighted_constant(node: Node) -> bool:
    """The `0.3*0` of a zero-inflated mixture, which nobody would write in a sum."""
    match node:
        case Apply("*", (Number(weight), Number(0))):
            return 0 < weight < 1
    return False


@contextmanager
def _locate_refusal(name: str, at: int) -> Iterator[None]:
    try:
        yield
    except (InputError, NoExactDistribution) as error:
        reason = str(error) if str(error).endswith((".", "?")) else f"{error}."
        raise ParseError(f"{name} is refused", at, reason) from None
