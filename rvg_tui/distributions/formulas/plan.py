"""A formula's plan: its random variables in the order of their draws, and the arithmetic on them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cached_property
from typing import Any, TypeGuard

import numpy as np

from rvg_tui.distributions.distribution import Distribution
from rvg_tui.distributions.model import Model
from rvg_tui.distributions.parameter_binding import read_model
from rvg_tui.formulas.evaluation import is_condition
from rvg_tui.formulas.tree import Apply, Name, Node, Number, names_in, substitute
from rvg_tui.laws.law import TINY, Law
from rvg_tui.methods.samplers import FixedWidth
from rvg_tui.methods.show import SILENT

_ALWAYS_WHOLE = {"floor", "ceil", "round", "sign"}
_KEEPS_WHOLE = {"+", "-", "*", "negative", "abs", "min", "max", "sum", "mod", "choose", "factorial", "if"}


class Kind(IntEnum):
    """What values can be, judged without the exact distribution. Each kind includes those before it."""

    WHOLE = 0
    DISCRETE = 1
    REAL = 2


@dataclass(frozen=True, eq=False)
class Drawn:
    """One draw of a model, or of a truncation's distribution."""

    label: str
    source: Model | Law
    sampler: FixedWidth
    kind: Kind
    needs: frozenset[str] = frozenset()

    @property
    def width(self) -> int:
        return self.sampler.width

    @property
    def law(self) -> Law:
        return self.source.law if isinstance(self.source, Model) else self.source

    @property
    def model(self) -> Model | None:
        """None for a formula or a truncation, which are made of other draws."""
        return self.source if isinstance(self.source, Model) and self.source.name != "formula" else None

    @property
    def family(self) -> str:
        return self.model.name if self.model else ""


@dataclass(frozen=True, eq=False)
class Hierarchical:
    """One draw of a family, given its random parameters. Both dictionaries go by the names of the forms."""

    label: str
    distribution: Distribution
    fixed: dict[str, Any]
    random: dict[str, Node]
    kind: Kind
    width: int = 1

    @cached_property
    def needs(self) -> frozenset[str]:
        return frozenset().union(*map(names_in, self.random.values()))

    def model_at(self, drawn: Mapping[str, float]) -> Model:
        return read_model(self.distribution, self.fixed | dict(drawn))


@dataclass(frozen=True, eq=False)
class Repeated:
    """A statistic of `times` runs of a plan, which may use variables from outside it.

    The function `sample` keeps every term. A statistic of such a sample has a plan that draws nothing,
    and borrows the sample's values one at a time. `position` is the k of order, or the level of quantile.
    """

    label: str
    function: str
    plan: "Plan"
    times: int | Node
    kind: Kind
    position: float = 0

    @property
    def width(self) -> int:
        return self.times * self.plan.width if isinstance(self.times, int) else 0

    @cached_property
    def needs(self) -> frozenset[str]:
        return self.plan.borrowed.union(() if isinstance(self.times, int) else names_in(self.times))


@dataclass(frozen=True, eq=False)
class AntitheticPair:
    """The mean of a plan's values at U and at 1 − U."""

    label: str
    plan: "Plan"
    kind: Kind

    @property
    def width(self) -> int:
        return self.plan.width

    @property
    def needs(self) -> frozenset[str]:
        return self.plan.borrowed


Variable = Drawn | Hierarchical | Repeated | AntitheticPair


@dataclass(frozen=True, eq=False)
class Plan:
    """The tree's names, and those that a variable `needs`, are keys of `variables` or else `borrowed`."""

    tree: Node
    variables: dict[str, Variable]
    kind: Kind
    borrowed: frozenset[str] = frozenset()

    @cached_property
    def width(self) -> int:
        """The uniforms that one value takes, apart from the terms of random counts."""
        return sum(variable.width for variable in self.variables.values())

    @property
    def only_variable(self) -> Variable | None:
        """The variable that is the plan's value, with no arithmetic on it."""
        return self.variables[self.tree.name] if isinstance(self.tree, Name) else None

    @property
    def models(self) -> list[Model]:
        return [each.model for each in self.variables.values() if isinstance(each, Drawn) and each.model]

    @cached_property
    def is_ragged(self) -> bool:
        return any(map(is_ragged, self.variables.values()))

    @cached_property
    def evaluation_order(self) -> list[str]:
        return needs_first(self.variables, self.variables)

    @cached_property
    def counting_keys(self) -> set[str]:
        """The variables whose values decide how many uniforms are taken."""
        needed = [key for each in self.variables.values() if is_ragged(each) for key in each.needs]
        return set(needs_first(needed, self.variables))


def arrange(written: dict[str, Variable]) -> dict[str, Variable]:
    """In the order in which they take uniforms: as written, but each after those that it needs."""
    if all(map(_keeps_its_place, written.values())):
        return written
    variables = {key: written[key] for key in needs_first(written, written)}
    # The only statistic of a sample draws the terms itself, a form whose distribution may be known.
    for key, sample in written.items():
        users = [other for other, each in variables.items() if key in each.needs]
        user = variables[users[0]] if len(users) == 1 else None
        if is_sample(sample) and isinstance(user, Repeated) and user.plan.borrowed == {key}:
            tree = substitute(user.plan.tree, {Name(key): sample.plan.tree})
            merged = replace(user, plan=replace(sample.plan, tree=tree, kind=user.plan.kind))
            del variables[users[0]]
            variables = dict((users[0], merged) if pair[0] == key else pair for pair in variables.items())
    return variables


def _keeps_its_place(variable: Variable) -> bool:
    """Seeds keep their variates, and a plain repeat may come before a name that it uses."""
    is_plain = isinstance(variable, Repeated) and variable.function in ("sum", "mean", "min", "max")
    return isinstance(variable, Drawn) or (is_plain and not is_ragged(variable))


def needs_first(keys: Iterable[str], variables: Mapping[str, Variable]) -> list[str]:
    """The keys, each after all those of the `variables` that it needs, directly or not."""
    placed: dict[str, None] = {}

    def place(key: str) -> None:
        if key in variables and key not in placed:
            for other in variables:
                if other in variables[key].needs:
                    place(other)
            placed[key] = None

    for key in keys:
        place(key)
    return list(placed)


def is_sample(variable: Variable) -> TypeGuard[Repeated]:
    return isinstance(variable, Repeated) and variable.function == "sample"


def is_ragged(variable: Variable) -> bool:
    """Whether a random count makes the number of its uniforms vary."""
    if isinstance(variable, Repeated) and not isinstance(variable.times, int):
        return bool(variable.plan.variables)
    return isinstance(variable, Repeated | AntitheticPair) and variable.plan.is_ragged


def kind_of(model: Model, sampler: FixedWidth) -> Kind:
    for value in model.values.values():
        if isinstance(kind := getattr(value, "kind", None), Kind):
            return kind
    with np.errstate(all="ignore"):
        if sampler.attempt(np.full((sampler.width, 1), 0.5), SILENT).dtype.kind == "i":
            return Kind.WHOLE
    declared = model.distribution.kind
    is_discrete = model.law.discrete if declared == "either" else declared == "discrete"
    return Kind.DISCRETE if is_discrete else Kind.REAL


class Kinds:
    """Tells the kind of any tree in these variables."""

    def __init__(self, variables: Mapping[str, Variable]) -> None:
        self._variables = variables
        self._found: dict[int, tuple[Node, Kind]] = {}

    def __call__(self, node: Node) -> Kind:
        if id(node) not in self._found:
            self._found[id(node)] = node, self._infer(node)  # held, so that its id is not used again
        return self._found[id(node)][1]

    def _infer(self, node: Node) -> Kind:
        if isinstance(node, Number):
            return Kind.WHOLE if node.value % 1 == 0 else Kind.DISCRETE
        if isinstance(node, Name):
            return self._variables[node.name].kind
        if is_condition(node):
            return Kind.WHOLE
        assert isinstance(node, Apply)
        if node.function in _ALWAYS_WHOLE:
            return Kind.WHOLE
        widest = max(map(self, node.arguments[1:] if node.function == "if" else node.arguments))
        is_power = node.function == "^" and self._is_never_negative(node.arguments[1])
        return widest if is_power or node.function in _KEEPS_WHOLE else max(widest, Kind.DISCRETE)

    def is_count(self, node: Node) -> bool:
        return self(node) == Kind.WHOLE and self._is_never_negative(node)

    def _is_never_negative(self, node: Node) -> bool:
        if isinstance(node, Name) and isinstance(drawn := self._variables[node.name], Drawn):
            is_whole = drawn.kind == Kind.WHOLE and drawn.model is not None
            return is_whole and drawn.sampler.attempt(np.full((drawn.width, 1), TINY), SILENT)[0] >= 0
        is_natural = isinstance(node, Number) and node.value >= 0
        return is_natural or is_condition(node)
