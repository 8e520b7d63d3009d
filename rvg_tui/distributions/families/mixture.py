"""The catalogue's entry for a finite mixture, drawn by composition."""

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.distributions.distribution import Calls, Distribution
from rvg_tui.distributions.formulas.mixture import ComponentList, Components
from rvg_tui.distributions.formulas.plan import Kind, kind_of
from rvg_tui.distributions.formulas.steps import ComponentSteps
from rvg_tui.distributions.parameters.lists import python_list, r_vector
from rvg_tui.laws.derived.mixture import mixture_of
from rvg_tui.laws.law import Law
from rvg_tui.methods.diagrams import CompositionDiagram
from rvg_tui.methods.inversion import CumulativeTable
from rvg_tui.methods.method import Method
from rvg_tui.methods.samplers import FixedWidth
from rvg_tui.methods.show import Show


def law(components: Components) -> Law:
    return mixture_of(components.weights, [model.law for model in components.models])


def composition(components: Components) -> FixedWidth:
    """Each component is inverted: one that rejected would come up less often than its weight."""
    parts = [model.inverse() for model in components.models]
    table = CumulativeTable(np.arange(len(parts)), components.weights)
    whole = all(kind_of(*pair) == Kind.WHOLE for pair in zip(components.models, parts, strict=True))
    titles = [model.title for model in components.models]

    def attempt(u: Array, show: Show) -> Array:
        chosen = table.search(u[0] * (1 - show.slack))
        if show:
            first, reached = chosen[0], table.cumulative[chosen]
            show("U = {} ≤ cumulative weight {} → component {}, {}", u[0], reached, first + 1, titles[first])
            show.diagram(CompositionDiagram(titles, components.weights, first))
        x = np.empty(len(chosen), np.int64 if whole else float)
        for index, part in enumerate(parts):
            columns = np.flatnonzero(chosen == index)
            if len(columns):
                x[columns] = part.attempt(u[1 : 1 + part.width].take(columns, axis=1), ComponentSteps(show))
        return x

    return FixedWidth(attempt, 1 + max(part.width for part in parts), concurrent=False)


def open_ends(components: Components) -> tuple[float, ...]:
    return tuple(sorted({end for model in components.models for end in model.open_ends}))


def calls(n: int, components: Components) -> Calls | None:
    parts = [part for model in components.models if (part := model.calls(n))]
    if len(parts) < len(components.models):
        return None
    numpy, scipy, r = (", ".join(library) for library in zip(*parts, strict=True))
    count, weights = len(components.models), components.weights
    pick = f"[rng.choice({count}, {n}, p={python_list(weights)}), range({n})]"
    return Calls(
        f"np.array([{numpy}]){pick}",
        f"np.array([{scipy}]){pick}",
        f"cbind({r})[cbind(1:{n}, sample.int({count}, {n}, replace=TRUE, prob={r_vector(weights)}))]",
    )


DISTRIBUTION = Distribution(
    name="mixture",
    story="Several populations in one: choose a component by its weight, then draw from it.",
    formula="F(x) = w1·F1(x) + w2·F2(x) + …",
    support="wherever any component reaches",
    moments="mean Σ w·mean, variance Σ w·(variance + mean²) − mean²",
    conventions="Components are all continuous or all discrete, each within the range of its own inversion. "
    "Weights that do not add up to 1 are rescaled, with a warning. The + chooses; it does not add variates. "
    "A component may be a formula, such as truncate(normal, low=0) or formula(dice + dice), "
    "or a constant, as in 0.3*0 + 0.7*poisson(rate=4).",
    parameters=(
        ComponentList(
            "components",
            "Components",
            "0.3*normal(mean=-2, sd=0.5) + 0.7*normal(mean=2, sd=1)",
            "the parts and their weights",
        ),
    ),
    law=law,
    methods=(Method("composition", "one uniform chooses the component, the next inverts it", composition),),
    open_ends=open_ends,
    estimator="its components are yours to choose",
    calls=calls,
)
