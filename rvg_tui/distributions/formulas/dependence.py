"""Plans whose variables depend on one another: what they share, and the same plan with less dependence."""

import math
from collections import Counter
from dataclasses import replace

from rvg_tui.basics import limits
from rvg_tui.distributions.formulas.independence import linear_form
from rvg_tui.distributions.formulas.plan import Drawn, Hierarchical, Kind, Plan, Repeated, Variable
from rvg_tui.formulas.evaluation import evaluate
from rvg_tui.formulas.tree import Apply, Name, Node, Number, names_in, substitute, with_children

# The power of a parameter to which a continuous variable is proportional, in any family or in one.
_SCALES = {"scale": 1, "rate": -1}
_OWN_SCALES: dict[str, dict[str, float]] = {
    "normal": {"sd": 1, "variance": 0.5},
    "exponential": {"mean": 1},
    "erlang": {"mean": 1},
    "pareto": {"minimum": 1},
    "quadratic": {"high": 1},
}


def live_names(plan: Plan) -> list[str]:
    """The variables on which the value depends, in the order of their draws."""
    names = set(names_in(plan.tree))
    for name, variable in reversed(plan.variables.items()):
        if name in names:
            names |= variable.needs
    return [name for name in plan.variables if name in names]


def first_shared(plan: Plan) -> str | None:
    """The first name that a parameter, a count or repeated terms share with any other part."""
    uses, names = Counter(names_in(plan.tree)), live_names(plan)
    for variable in map(plan.variables.__getitem__, names):
        if isinstance(variable, Hierarchical):
            uses.update(name for node in variable.random.values() for name in names_in(node))
        elif not isinstance(variable, Drawn):  # what it borrows counts twice, as its terms share it
            uses.update([*variable.needs, *variable.plan.borrowed])
    return next((name for name in names if uses[name] > 1), None)


def fold_constants(node: Node) -> Node:
    """With constants evaluated, and the branch that a constant condition does not take left out."""
    node = with_children(node, [fold_constants(child) for child in node.children])
    if not names_in(node):
        return Number(float(evaluate(node)))
    match node:
        case Apply("if", (Number(condition), then, otherwise)) if not math.isnan(condition):
            return then if condition else otherwise
    return node


def with_node(plan: Plan, name: str, node: Node) -> Plan:
    """The plan with the node wherever the name is used. Inside repeated terms, it must be a number."""

    def put(tree: Node) -> Node:
        return fold_constants(substitute(tree, {Name(name): node}))

    def put_inside(variable: Variable) -> Variable:
        if isinstance(variable, Drawn) or name not in variable.needs:
            return variable
        if isinstance(variable, Hierarchical):
            return replace(variable, random={key: put(each) for key, each in variable.random.items()})
        if isinstance(variable, Repeated) and not isinstance(variable.times, int):
            variable = replace(variable, times=put(variable.times))
        if name in variable.plan.borrowed:
            variable = replace(variable, plan=with_node(variable.plan, name, node))
        return variable

    variables = {key: put_inside(variable) for key, variable in plan.variables.items()}
    return Plan(put(plan.tree), variables, plan.kind, plan.borrowed - {name})


def standardise(plan: Plan, name: str) -> tuple[Plan, Node] | None:
    """With a random location or scale, a draw is location + scale·(a fixed draw). The scale comes too."""
    drawn = plan.variables[name]
    is_borrowed = any(name in each.plan.borrowed for each in plan.variables.values() if hasattr(each, "plan"))
    if not isinstance(drawn, Hierarchical) or drawn.kind != Kind.REAL or is_borrowed or not drawn.needs:
        return None
    family, random = drawn.distribution.name, drawn.random
    node: Node = Name(name)
    positive: Node
    if family == "uniform":
        widest = {"low": -limits.LARGEST_NUMBER, "high": limits.LARGEST_NUMBER}
        fixed = drawn.model_at({key: widest[key] for key in random}).values
        low, high = (random.get(key) or Number(fixed[key]) for key in ("low", "high"))
        terms, constant = linear_form(difference := Apply("-", (high, low)))
        positive, standard = difference if terms else Number(constant), {"low": 0, "high": 1}
        sign, end = ("+", low) if "high" in random else ("-", high)  # so that a random end is used only once
        node = Apply(sign, (end, Apply("*", (positive, node))))
    else:
        centre, powers = "mean" if family == "normal" else "location", _SCALES | _OWN_SCALES.get(family, {})
        if random.keys() - {centre, *powers}:
            return None
        standard, positive = dict.fromkeys(random, 1), Number(1)
        for key in random.keys() - {centre}:
            positive = random[key]
            factor = Apply("sqrt", (positive,)) if powers[key] == 0.5 else positive
            node = Apply("/" if powers[key] < 0 else "*", (node, factor))
        if centre in (fixed := drawn.model_at(standard).values):
            node, standard[centre] = Apply("+", (random.get(centre) or Number(fixed[centre]), node)), 0
    plan = with_node(plan, name, node)
    plan.variables[name] = replace(drawn, fixed=drawn.fixed | standard, random={})
    return plan, positive
