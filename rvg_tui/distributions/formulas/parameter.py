"""The parameter that holds a formula."""

from contextvars import ContextVar
from dataclasses import dataclass, field, replace

from rvg_tui.basics import limits
from rvg_tui.basics.context import set_within
from rvg_tui.basics.errors import InputError
from rvg_tui.distributions.catalogue import model_names
from rvg_tui.distributions.formulas.independence import linear_form
from rvg_tui.distributions.formulas.plan import AntitheticPair, Kind, Plan
from rvg_tui.distributions.formulas.planner import Planner
from rvg_tui.distributions.formulas.resample import ResamplingParameter, with_data_written_out
from rvg_tui.distributions.model import Model
from rvg_tui.distributions.parameter_binding import read_model
from rvg_tui.formulas.calls import limit_nesting, require_text
from rvg_tui.formulas.errors import locate_errors
from rvg_tui.formulas.parsing import parse_formula
from rvg_tui.formulas.tree import Defined, Name, substitute
from rvg_tui.laws.derived.work_budget import work_budget

_RULE = "a formula of random variables, such as dice + dice or -ln(U)/2"
_nested = ContextVar("nested", default=0)


@dataclass(frozen=True)
class Formula:
    """Equal when their texts are, so that the exact distribution is derived only once."""

    text: str
    plan: Plan = field(compare=False)
    # What the steps call its value.
    result: str
    warnings: tuple[str, ...]
    notes: tuple[str, ...]
    standalone: str
    is_bootstrap: bool

    @property
    def kind(self) -> Kind:
        return self.plan.kind


def read_formula(given: object, field: str) -> Formula:
    text = require_text(given, field, _RULE)
    if _nested.get() == limits.FORMULA_NESTING:
        rule = f"formulas stand inside one another at most {limits.FORMULA_NESTING} deep"
        raise InputError(f"{rule}; got deeper", field)
    tree = parse_formula(text, field, model_names())
    planner, one_deeper = Planner(tree, text), set_within(_nested, _nested.get() + 1)
    with one_deeper, limit_nesting(text, field), locate_errors(text, field), work_budget():
        plan = planner.plan()
    result = "result" if isinstance(tree, Defined) and "X" in dict(tree.definitions) else "X"
    warnings, notes = (tuple(dict.fromkeys(lines)) for lines in (planner.warnings, planner.notes))
    shown, standalone = (" ".join(each.split()) for each in (text, with_data_written_out(text)))
    return Formula(shown, plan, result, warnings, notes, standalone, planner.is_bootstrap)


def antithetic_inner(model: Model) -> Model | None:
    """For antithetic(f), or a constant plus a multiple of it: the same formula with f in its place."""
    formula = model.values.get("of")
    if not isinstance(formula, Formula):
        return None
    (key, pair), *others = formula.plan.variables.items()
    terms, _ = linear_form(formula.plan.tree)
    if others or not isinstance(pair, AntitheticPair) or set(terms) != {Name(key)}:
        return None
    tree = substitute(formula.plan.tree, {Name(key): pair.plan.tree})
    plan = replace(pair.plan, tree=tree, kind=formula.kind)
    half = replace(formula, text=f"one half of {formula.text}", plan=plan)
    return read_model(model.distribution, {"of": half})


@dataclass(frozen=True)
class FormulaText(ResamplingParameter):
    @property
    def rule(self) -> str:
        return _RULE

    def read(self, given: object) -> Formula:
        return given if isinstance(given, Formula) else read_formula(given, self.name)
