"""A mixture's parameter: `0.3*normal(mean=-2) + 0.7*normal(mean=2)`."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from rvg_tui.basics import limits
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.calls import read_call, split_outside_brackets
from rvg_tui.basics.errors import InputError, refusal
from rvg_tui.basics.formats import brief
from rvg_tui.distributions.catalogue import find, model_of_call
from rvg_tui.distributions.declared import DeclaredModel
from rvg_tui.distributions.model import Model
from rvg_tui.distributions.parameters import Parameter, Real

_WEIGHT = Real("weight", "Weight", 1, "a component's share", low=0)


@dataclass(frozen=True, eq=False)
class Components:
    """Nested mixtures are flattened, and the weights add up to 1."""

    text: str
    weights: Array
    models: tuple[Model, ...]
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class ComponentList(Parameter):
    @property
    def rule(self) -> str:
        return f"up to {limits.MIXTURE_COMPONENTS} terms like 0.3*normal(mean=2, sd=1), joined by +"

    def read(self, given: object) -> Components:
        if not isinstance(given, str) or not given.strip():
            raise refusal(self.name, self.rule, given)
        if len(given) > limits.EXPRESSION_LENGTH:
            raise refusal(self.name, f"at most {limits.EXPRESSION_LENGTH:,} characters long", given)
        text = " ".join(given.split())
        warnings: list[str] = []
        parts: list[tuple[float, DeclaredModel]] = []
        try:
            for part in _parts(text, 1, warnings):
                parts.append(part)
                if len(parts) > limits.MIXTURE_COMPONENTS:
                    raise InputError(
                        f"a mixture has at most {limits.MIXTURE_COMPONENTS} components; got more"
                    )
            _check_kinds([model for _, model in parts])
        except InputError as error:
            raise InputError(f"{self.name}: {error}", self.name) from None
        weights, models = zip(*(part for part in parts if part[0]), strict=True)
        return Components(text, np.array(weights), models, tuple(warnings))

    def write(self, value: Components) -> str:
        return value.text

    def briefly(self, value: Components) -> str:
        return value.text

    def to_json(self, value: Components) -> str:
        return value.text


def _parts(text: str, depth: int, warnings: list[str]) -> Iterator[tuple[float, DeclaredModel]]:
    if depth > limits.MIXTURE_DEPTH:
        raise InputError(f"mixtures nest at most {limits.MIXTURE_DEPTH} deep; got deeper")
    terms = [_weighted(term) for term in split_outside_brackets(text, "+", "the mixture")]
    total = math.fsum(weight for weight, _ in terms)
    if not total:
        raise InputError("one weight must be above 0; got all zeros")
    if abs(total - 1) > 1e-9:
        warnings.append(f"The mixture's weights add up to {brief(total, 10)}, so each was divided by that.")
    for weight, term in terms:
        call = read_call(
            "mixture" + term if term.startswith("(") else term, "each term", "0.3*normal(mean=2, sd=1)"
        )
        if find(call.name).name != "mixture":
            yield weight / total, model_of_call(call)
        elif len(call.positional) + len(call.named) == 1 and set(call.named) <= {"components"}:
            for share, model in _parts([*call.positional, *call.named.values()][0], depth + 1, warnings):
                yield weight / total * share, model
        else:
            raise refusal("an inner mixture", "written like mixture(0.5*normal + 0.5*cauchy)", term)


def _weighted(term: str) -> tuple[float, str]:
    *weight, rest = split_outside_brackets(term, "*", "each term")
    return _WEIGHT.read("*".join(weight).strip().strip("()")) if weight else 1, rest.strip()


def _check_kinds(models: list[DeclaredModel]) -> None:
    first = models[0].distribution
    for model in models:
        each = model.distribution
        if each.kind == "multivariate":
            raise InputError(f"each component must be univariate; got {each.name}")
        if each.kind != first.kind:
            got = f"{first.name} ({first.kind}) and {each.name} ({each.kind})"
            raise InputError(f"all must be continuous or all discrete; got {got}")
        model.inverse()
