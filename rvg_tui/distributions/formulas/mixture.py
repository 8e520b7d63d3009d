"""A mixture's parameter: `0.3*normal(mean=-2) + 0.7*normal(mean=2)`."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rvg_tui.basics import limits
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError, quote, refusal
from rvg_tui.basics.formats import brief
from rvg_tui.basics.numbers import is_real, read_real
from rvg_tui.basics.wording import sampling
from rvg_tui.distributions.catalogue import expression_model, model_of
from rvg_tui.distributions.formulas.plan import Kind, kind_of
from rvg_tui.distributions.formulas.resample import ResamplingParameter, with_data_written_out
from rvg_tui.distributions.model import Model
from rvg_tui.distributions.parameters.scalars import Real
from rvg_tui.formulas.calls import Term, match_call, require_text, split_terms

_WEIGHT = Real("weight", "Weight", 1, "a component's probability", low=0)
# Weights that miss 1 by rounding alone get no warning.
_WEIGHT_SUM_TOLERANCE = 1e-9
_NUMBER = re.compile(r"[-−]?[\d.]+(?:[eE][-+]?\d+)?")


@dataclass(frozen=True, eq=False)
class Components:
    """Nested mixtures are flattened, and the weights add up to 1."""

    text: str
    weights: Array
    models: tuple[Model, ...]
    warnings: tuple[str, ...]
    kind: Kind
    standalone: str


class PointMass(Model):
    """A component that is a number: the categorical distribution of that one value."""

    @cached_property
    def title(self) -> str:
        return f"the constant {self.texts['values']}"


@dataclass(frozen=True)
class ComponentList(ResamplingParameter):
    @property
    def rule(self) -> str:
        return f"up to {limits.MIXTURE_COMPONENTS} terms like 0.3*normal(mean=2, sd=1), joined by +"

    def read(self, given: object) -> Components:
        text = " ".join(require_text(given, self.name, self.rule).split())
        warnings: list[str] = []
        parts: list[tuple[float, Model]] = []
        try:
            for part in _read_components(text, 1, warnings):
                parts.append(part)
                if len(parts) > limits.MIXTURE_COMPONENTS:
                    rule = f"a mixture has at most {limits.MIXTURE_COMPONENTS} components"
                    raise InputError(f"{rule}; got more")
            kind = _common_kind([model for _, model in parts])
        except InputError as error:
            raise InputError(f"{self.name}: {error}", self.name) from None
        weights, models = zip(*(part for part in parts if part[0]), strict=True)
        return Components(
            text, np.array(weights), models, tuple(dict.fromkeys(warnings)), kind, with_data_written_out(text)
        )


def _read_components(text: str, depth: int, warnings: list[str]) -> Iterator[tuple[float, Model]]:
    if depth > limits.MIXTURE_DEPTH:
        raise InputError(f"mixtures nest at most {limits.MIXTURE_DEPTH} deep; got deeper")
    terms = split_terms(text, "the mixture")
    weights = [_read_weight(term) for term in terms]
    total = math.fsum(weights)
    if not total:
        raise InputError("one weight must be above 0; got all zeros")
    if len(terms) > 1 and all(term.weight is None for term in terms):
        as_sum = sampling("formula", {"of": text if len(text) <= 60 else "…"})
        warnings.append(
            f"With no weights, + chooses one of the {len(terms)} components, each as likely as the next. "
            f"It does not add them: for a sum, use {as_sum}."
        )
    elif abs(total - 1) > _WEIGHT_SUM_TOLERANCE:
        warnings.append(f"The mixture's weights add up to {brief(total, 10)}, so each was divided by that.")
    for weight, term in zip(weights, terms, strict=True):
        if is_real(term.text.strip("()")):
            yield weight / total, _point_mass(term)
        elif (inner := _inner_mixture(term.text)) is None:
            model = expression_model(term.text, "each term")
            warnings += model.warnings
            yield weight / total, model
        else:
            for inner_weight, model in _read_components(inner, depth + 1, warnings):
                yield weight / total * inner_weight, model


def _point_mass(term: Term) -> PointMass:
    if term.weight is None:  # more likely a shift, as in 2d6 + 3
        advice = "For a shift, write the sum inside formula(…)."
        raise InputError(f"a constant needs a weight, as in 0.3*0; got {quote(term.text)} alone. {advice}")
    model = model_of("categorical", {"values": [read_real(term.text.strip("()"), "a constant")]})
    return PointMass(model.distribution, model.values, model.given)


def _read_weight(term: Term) -> float:
    """A plain number only: as an expression, the 5 - 2 of `5 - 2*exponential` would be a weight of 3."""
    try:
        return 1 if term.weight is None else _WEIGHT.read_number(term.weight.strip("()"))
    except InputError as error:
        if not re.search("[a-zA-Z]", term.weight or ""):
            raise
        raise InputError(f"{error}. Here * gives a weight; write a product inside formula(…).") from None


def _inner_mixture(term: str) -> str | None:
    """The components of `mixture(…)` or `(…)`. With a number, as in (5 + gamma), they are a formula."""
    call = match_call("mixture" + term if term.startswith("(") else term, "each term")
    if call is None or call.name.lower() != "mixture":
        return None
    texts = [argument.text for argument in call.arguments]
    if len(texts) != 1 or call.named.keys() - {"components"}:
        raise refusal("an inner mixture", "written like mixture(0.5*normal + 0.5*cauchy)", term)
    shifts = (_NUMBER.fullmatch(each.text) for each in split_terms(texts[0], "each term"))
    return None if term.startswith("(") and any(shifts) else texts[0]


def _common_kind(models: list[Model]) -> Kind:
    for model in models:
        if model.shape:
            raise InputError(f"each component must be univariate; got {model.name}")
        if model.names:
            raise InputError("named categories have no numbers to work with")
    kinds = [kind_of(model, model.inverse()) for model in models]
    first: dict[str, str] = {}
    for model, kind in zip(models, kinds, strict=True):
        if not isinstance(model, PointMass):
            first.setdefault("continuous" if kind == Kind.REAL else "discrete", model.name)
    if len(first) > 1:
        got = " and ".join(f"{name} ({word})" for word, name in first.items())
        raise InputError(f"all must be continuous or all discrete; got {got}")
    return max(kinds)
