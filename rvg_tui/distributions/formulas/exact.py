"""A formula's exact distribution: its tree is split into independent parts, whose laws are then combined."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cache, reduce

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError
from rvg_tui.distributions.formulas.dependence import (
    first_shared,
    fold_constants,
    live_names,
    standardise,
    with_node,
)
from rvg_tui.distributions.formulas.independence import (
    blocks_of,
    independent_factors,
    independent_groups,
    is_monotone,
    linear_form,
)
from rvg_tui.distributions.formulas.plan import (
    AntitheticPair,
    Drawn,
    Hierarchical,
    Kind,
    Kinds,
    Plan,
    Variable,
)
from rvg_tui.distributions.formulas.repetition import law_of_statistic
from rvg_tui.formulas.evaluation import evaluate
from rvg_tui.formulas.tree import (
    Apply,
    ComparisonChain,
    Name,
    Node,
    Number,
    function_of,
    names_in,
    substitute,
    walk,
)
from rvg_tui.laws.derived.accuracy import DEEP, USUAL, Depth, current_depth, record_error, track_accuracy
from rvg_tui.laws.derived.conditioning import OUT_OF_RANGE, Given, compound_sum, mix_over
from rvg_tui.laws.derived.enumeration import (
    NEGLIGIBLE,
    Enumerated,
    enumerate_function,
    outcomes_of,
    point_mass,
)
from rvg_tui.laws.derived.mixture import mixture_of
from rvg_tui.laws.derived.operations import (
    convolve,
    extreme_of,
    is_too_long_to_list,
    map_monotone,
    round_to_integers,
    shift_and_scale,
    transform,
)
from rvg_tui.laws.derived.products import moments_of_product, multiply
from rvg_tui.laws.derived.work_budget import MeteredFunction, work_budget
from rvg_tui.laws.law import Law, with_error
from rvg_tui.laws.no_exact_distribution import UNDEFINED, NoExactDistribution, Unknown, require_exact
from rvg_tui.numerics.same_point import rounding_slack

# Values of discrete parts, each of which leaves a continuous formula to be worked out.
_MOST_CASES = 24
_MOST_PARTS = 600  # whose laws are worked out for one formula
_X = Name("x")
_SYMMETRIC = ("uniform", "normal")
_ROUNDINGS = ("floor", "ceil", "round")
_NO_RULE = "it joins continuous variables by more than sums, products and extremes of independent ones"


def law_of(plan: Plan, depth: Depth = USUAL) -> Law:
    try:
        with np.errstate(all="ignore"), work_budget(), track_accuracy(depth) as accuracy:
            law = _of_plan(plan)
        if isinstance(law, Enumerated) and any(map(_is_trigonometric, walk(plan.tree))):
            law.atom_size = _size_beside_zero(np.append(law.outcomes[0], _is_trigonometric(plan.tree)))
        return with_error(law, accuracy.error, lambda: law_of(plan, DEEP))
    except NoExactDistribution as obstacle:
        unknown = Unknown(str(obstacle))
        unknown.discrete, unknown.whole = plan.kind <= Kind.DISCRETE, plan.kind == Kind.WHOLE
        return unknown


def _is_trigonometric(node: Node) -> bool:
    return function_of(node) in ("sin", "cos", "tan")


def _size_beside_zero(values: Array) -> float:
    """The least true size, if some values are 0 but for rounding, as cos(π/2) is. Otherwise 0."""
    sizes = np.unique(np.abs(values[values != 0]))
    return float(sizes[1:][sizes[:-1] < rounding_slack(sizes[1:])].max(initial=0))


def _of_plan(plan: Plan) -> Law:
    """What parts share is fixed at each of its values in turn, which leaves them independent."""
    for name in live_names(plan):
        if found := standardise(plan, name):
            scale = _of_plan(replace(plan, tree=found[1]))
            if not scale.cdf(np.zeros(1))[0] <= NEGLIGIBLE:
                raise NoExactDistribution(OUT_OF_RANGE)
            plan = found[0]
    if (shared := first_shared(plan)) is None:
        return _Derivation(plan).law(plan.tree)

    def given(value: float) -> Law | None:
        try:
            return _of_plan(with_node(plan, shared, Number(value)))
        except NoExactDistribution as obstacle:
            if str(obstacle) != OUT_OF_RANGE:
                raise
            return None

    return mix_over(_Derivation(plan).law(Name(shared)), given)


class _Derivation:
    def __init__(self, plan: Plan) -> None:
        self._variables, self._kinds = plan.variables, Kinds(plan.variables)
        self._transform = cache(transform)  # Z1² and Z2² have one law
        self._found: dict[Node, Law | NoExactDistribution] = {}

    def law(self, node: Node) -> Law:
        if node not in self._found:
            if len(self._found) > _MOST_PARTS:
                raise NoExactDistribution("it has too many parts to work out")
            try:
                self._found[node] = self._derive(node)
            except NoExactDistribution as obstacle:
                self._found[node] = obstacle
        found = self._found[node]
        if isinstance(found, NoExactDistribution):
            raise found
        return found

    def _derive(self, node: Node) -> Law:
        if isinstance(node, Name):
            return self._of_variable(self._variables[node.name])
        if not names_in(node):
            if not math.isfinite(value := float(evaluate(node))):
                raise NoExactDistribution(UNDEFINED)
            return point_mass(value)
        function = function_of(node)
        if law := self._of_linear(node):
            return law
        if function in _ROUNDINGS and not (inside := self.law(node.children[0])).discrete:
            return round_to_integers(inside, function)
        if function in ("min", "max") and (law := self._of_extreme(node, function)):
            return law
        blocks = blocks_of(node)
        if len(blocks) == 1:
            return self._of_one_block(node, blocks[0])
        return self._of_blocks(node, blocks)

    def _of_variable(self, variable: Variable) -> Law:
        if isinstance(variable, Drawn):
            return _at_current_depth(variable.law)
        if isinstance(variable, Hierarchical):
            return self._of_hierarchical(variable)
        if isinstance(variable, AntitheticPair):
            return _of_antithetic(variable.plan)
        if variable.function == "sample":
            raise NoExactDistribution("its statistics share one sample, and so are not independent")
        term = require_exact(law_of(variable.plan, current_depth()))
        times = Number(variable.times) if isinstance(variable.times, int) else variable.times
        if variable.function == "sum" and names_in(times):
            return compound_sum(term, self.law(times))
        return self._mix_over(times, lambda count: law_of_statistic(variable, term, count))

    def _of_hierarchical(self, drawn: Hierarchical) -> Law:
        random = [key for key, node in drawn.random.items() if names_in(node)]
        if len(random) > 1:
            raise NoExactDistribution("one of its draws has more than one random parameter")
        fixed = {key: float(evaluate(node)) for key, node in drawn.random.items() if key not in random}

        def given(value: float) -> Law | None:
            try:
                return _at_current_depth(drawn.model_at(fixed | dict.fromkeys(random, value)).law)
            except InputError:
                return None

        return self._mix_over(drawn.random[random[0]] if random else Number(0), given)

    def _mix_over(self, node: Node, given: Given) -> Law:
        law = mix_over(self.law(node), given) if names_in(node) else given(float(evaluate(node)))
        if law is None:
            raise NoExactDistribution(OUT_OF_RANGE)
        return law

    def _of_linear(self, node: Node) -> Law | None:
        """A constant plus multiples of independent parts."""
        terms, shift = linear_form(node)
        if node in terms or not all(map(math.isfinite, (shift, *terms.values()))):
            return None
        groups = independent_groups(list(terms))
        if len(groups) == 1 and len(terms) > 1:
            return None
        scaled = [
            (group[0], terms[group[0]]) if len(group) == 1 else (_sum(group, terms), 1.0) for group in groups
        ]
        laws = [self.law(part) for part, _ in scaled]
        # Fractions of discrete values must come out as the very doubles that the draws give.
        exact = all(law.whole for law in laws) and all(n % 1 == 0 for n in (shift, *terms.values()))
        # So must what is left where terms cancel, as in U + 1 − U.
        exact &= self._kinds(node) == Kind.WHOLE
        if all(law.discrete for law in laws) and not (laws and exact):
            return None
        summands = [shift_and_scale(law, 0, scale) for law, (_, scale) in zip(laws, scaled, strict=True)]
        summands.sort(key=lambda law: not law.discrete)
        return shift_and_scale(reduce(convolve, summands), shift, 1)

    def _of_extreme(self, node: Node, function: str) -> Law | None:
        random = [child for child in node.children if names_in(child)]
        groups = independent_groups(random)
        if len(groups) < 2:
            return None
        fixed = [child for child in node.children if not names_in(child)]
        laws = [self.law(group[0] if len(group) == 1 else Apply(function, tuple(group))) for group in groups]
        laws += [self.law(Apply(function, tuple(fixed)))] if fixed else []
        return extreme_of(laws, [1] * len(laws), function == "max")

    def _of_one_block(self, node: Node, block: Node) -> Law:
        """A function of one variable, taken back as far as that stays one function of one variable."""
        while not isinstance(block, Name) and len(inner := blocks_of(block)) == 1:
            if function_of(block) in _ROUNDINGS:
                break
            block = inner[0]
        law, tree = self.law(block), substitute(node, {block: _X})
        if is_too_long_to_list(law) and is_monotone(tree, np.array(law.support)):
            return map_monotone(law, lambda k: evaluate(tree, {"x": k}), self._kinds(node) == Kind.WHOLE)
        # 1 − U has the law of U, in which a tail can be resolved far past the last double below 1.
        if self._is_standard_uniform(block) and "x" not in names_in(
            reflected := substitute(tree, {Apply("-", (Number(1), _X)): Name("v")})
        ):
            tree = substitute(reflected, {Name("v"): _X})
        return self._transform(law, MeteredFunction(tree))

    def _is_standard_uniform(self, node: Node) -> bool:
        variable = self._variables[node.name] if isinstance(node, Name) else None
        is_uniform = isinstance(variable, Drawn) and variable.family == "uniform"
        return is_uniform and self.law(node).support == (0, 1)

    def _of_blocks(self, node: Node, blocks: Sequence[Node]) -> Law:
        try:
            laws = [self.law(block) for block in blocks]
        except NoExactDistribution:
            if law := self._of_comparison(node):
                return law
            raise
        if all(law.discrete for law in laws):
            keys = [f"x{index}" for index in range(len(blocks))]
            tree = substitute(node, {block: Name(key) for block, key in zip(blocks, keys, strict=True)})
            return enumerate_function(
                laws, lambda values: evaluate(tree, dict(zip(keys, values, strict=True)))
            )
        if law := self._of_comparison(node):
            return law
        for block, part in zip(blocks, laws, strict=True):
            if part.discrete and part.points(*part.support, _MOST_CASES) is not None:
                cases = outcomes_of([part])[0]
                trees = (fold_constants(substitute(node, {block: Number(x)})) for x in cases.values.tolist())
                return mixture_of(cases.masses, [self.law(tree) for tree in trees])
        return self._of_product(node)

    def _of_product(self, node: Node) -> Law:
        match node:
            case Apply("^", (base, exponent)) if self.law(base).support[0] >= 0:
                return self.law(Apply("exp", (Apply("*", (exponent, Apply("ln", (base,)))),)))
            case Apply("/", (part, Apply("+", terms))) if part in terms:  # A/(A + B) is 1/(1 + B/A)
                ratio = Apply("/", (terms[terms[0] == part], part))
                return self.law(Apply("/", (Number(1), Apply("+", (Number(1), ratio)))))
        if not (split := independent_factors(node)):
            raise NoExactDistribution(_NO_RULE)
        first, second, power = split
        law = multiply(self.law(first), self.law(second), power)
        try:
            factor = self.law(second if power > 0 else Apply("/", (Number(1), second)))
        except NoExactDistribution:
            return law
        law.moments = moments_of_product(self.law(first), factor)
        return law

    def _of_comparison(self, node: Node) -> Law | None:
        """A < B is A − B < 0."""
        match node:
            case ComparisonChain(relations, (left, right)) if names_in(left) and names_in(right):
                tree = ComparisonChain(relations, (_X, Number(0)))
                return transform(self.law(Apply("-", (left, right))), MeteredFunction(tree))
        return None


def _sum(parts: Sequence[Node], scales: dict[Node, float]) -> Node:
    terms = [part if scales[part] == 1 else Apply("*", (Number(scales[part]), part)) for part in parts]
    return reduce(lambda left, right: Apply("+", (left, right)), terms)


def _at_current_depth(law: Law) -> Law:
    law = require_exact(law if current_depth() is USUAL else law.deeper())
    record_error(max(law.error, *law.tail_rounding))
    return law


def _of_antithetic(plan: Plan) -> Law:
    """1 − U reflects a symmetric draw in its mean."""
    mirrored: dict[Node, Node] = {}
    for name, drawn in plan.variables.items():
        if not (isinstance(drawn, Drawn) and drawn.family in _SYMMETRIC):
            raise NoExactDistribution("the two values of a pair are not independent")
        mirrored[Name(name)] = Apply("-", (Number(2 * drawn.law.moments.mean), Name(name)))
    return _of_plan(replace(plan, tree=Apply("mean", (plan.tree, substitute(plan.tree, mirrored)))))
