"""The parameter that holds a formula."""

import dataclasses
from contextvars import ContextVar
from dataclasses import dataclass

from rvg_tui.basics import limits
from rvg_tui.basics.errors import InputError
from rvg_tui.distributions.catalogue import model_names
from rvg_tui.distributions.formulas.name_resolution import Resolver
from rvg_tui.distributions.formulas.plan import Kind, Plan
from rvg_tui.distributions.parameters.scalars import Parameter
from rvg_tui.formulas.calls import limit_nesting, require_text
from rvg_tui.formulas.errors import locate_errors
from rvg_tui.formulas.parsing import parse_formula
from rvg_tui.formulas.tree import Defined
from rvg_tui.laws.derived.work_budget import work_budget

_RULE = "a formula of random variables, such as dice + dice or -ln(U)/2"
_nested = ContextVar("nested", default=0)


@dataclass(frozen=True)
class Formula:
    """Equal when their texts are, so that the exact distribution is derived only once."""

    text: str
    plan: Plan = dataclasses.field(compare=False)
    # What the steps call its value.
    result: str
    warnings: tuple[str, ...]
    notes: tuple[str, ...]

    @property
    def kind(self) -> Kind:
        return self.plan.kind


def read_formula(given: object, field: str) -> Formula:
    text = require_text(given, field, _RULE)
    if _nested.get() == limits.FORMULA_NESTING:
        rule = f"formulas stand inside one another at most {limits.FORMULA_NESTING} deep"
        raise InputError(f"{rule}; got deeper", field)
    tree = parse_formula(text, field, model_names())
    resolver, outer = Resolver(tree), _nested.set(_nested.get() + 1)
    try:
        with limit_nesting(text, field), locate_errors(text, field), work_budget():
            plan = resolver.plan()
    finally:
        _nested.reset(outer)
    result = "result" if isinstance(tree, Defined) and "X" in dict(tree.definitions) else "X"
    warnings, notes = (tuple(dict.fromkeys(lines)) for lines in (resolver.warnings, resolver.notes))
    return Formula(" ".join(text.split()), plan, result, warnings, notes)


@dataclass(frozen=True)
class FormulaText(Parameter):
    @property
    def rule(self) -> str:
        return _RULE

    def read(self, given: object) -> Formula:
        return given if isinstance(given, Formula) else read_formula(given, self.name)

    def write(self, value: Formula) -> str:
        return value.text

    def write_in_title(self, value: Formula) -> str:
        return value.text

    def to_json(self, value: Formula) -> str:
        return value.text
