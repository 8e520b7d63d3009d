"""A formula once its names are settled: variables in the order that they are drawn, and arithmetic on them."""

from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property

import numpy as np

from rvg_tui.distributions.declared import DeclaredModel
from rvg_tui.distributions.model import Model
from rvg_tui.formulas.tree import Node
from rvg_tui.methods.samplers import FixedWidth
from rvg_tui.methods.show import SILENT


class Kind(IntEnum):
    """What values can be, as far as can be told without the law. Each kind includes those before it."""

    WHOLE = 0
    DISCRETE = 1
    REAL = 2


@dataclass(frozen=True, eq=False)
class Drawn:
    """One draw of a model."""

    label: str
    model: Model
    sampler: FixedWidth
    kind: Kind

    @property
    def width(self) -> int:
        return self.sampler.width


@dataclass(frozen=True, eq=False)
class Repeated:
    """The sum, mean, min or max of `times` runs of a plan, which may use variables from outside it."""

    label: str
    function: str
    plan: "Plan"
    times: int
    kind: Kind

    @property
    def width(self) -> int:
        return self.times * self.plan.width


Variable = Drawn | Repeated


@dataclass(frozen=True, eq=False)
class Plan:
    """The tree's names are the keys of `variables`, or else those in `borrowed`."""

    tree: Node
    variables: dict[str, Variable]
    kind: Kind
    borrowed: frozenset[str] = frozenset()

    @cached_property
    def width(self) -> int:
        """The uniforms that one value takes."""
        return sum(variable.width for variable in self.variables.values())


def kind_of(model: Model, sampler: FixedWidth) -> Kind:
    for value in model.values.values():
        if isinstance(kind := getattr(value, "kind", None), Kind):
            return kind
    with np.errstate(all="ignore"):
        if sampler.attempt(np.full((sampler.width, 1), 0.5), SILENT).dtype.kind == "i":
            return Kind.WHOLE
    declared = model.distribution.kind if isinstance(model, DeclaredModel) else "either"
    is_discrete = model.law.discrete if declared == "either" else declared == "discrete"
    return Kind.DISCRETE if is_discrete else Kind.REAL
