"""Walker's (1977) alias method, with Vose's (1991) set-up.

1. Once, share the probabilities among n equal columns: each has its own value, a cut and an alias.
2. U1 picks column ⌊n·U1⌋ + 1.
3. If U2 is at most the column's cut, return its own value; otherwise its alias.
"""

from collections.abc import Sequence
from functools import cache

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.methods.diagrams import CompositionDiagram
from rvg_tui.methods.samplers import FixedWidth
from rvg_tui.methods.show import Show, label


def alias_tables(probabilities: Array) -> tuple[Array, Array]:
    """Equal columns, each split between its own value (a fraction `keep`) and one alias."""
    heights = (probabilities * len(probabilities)).tolist()
    keep, alias = np.ones(len(heights)), np.arange(len(heights))
    short = [column for column, height in enumerate(heights) if height < 1]
    tall = [column for column, height in enumerate(heights) if height >= 1]
    while short and tall:
        column, donor = short.pop(), tall.pop()
        keep[column], alias[column] = heights[column], donor
        heights[donor] -= 1 - heights[column]
        (short if heights[donor] < 1 else tall).append(donor)
    return keep, alias


def alias_sampler(values: Array, probabilities: Array, names: Sequence[str] = ()) -> FixedWidth:
    keep, alias = alias_tables(probabilities)
    labels = cache(lambda: [label(value, names) for value in values.tolist()])

    def attempt(u: Array, show: Show) -> Array:
        column = (u[0] * len(values)).astype(np.intp)
        own = u[1] <= keep[column]
        index = np.where(own, column, alias[column])
        x = values[index]
        if show:
            show("U1 = {} → column ⌊{}·U1⌋ + 1 = {}", u[0], len(values), column + 1)
            relation, whose = ("≤", "its own value") if own[0] else (">", "its alias")
            show.lead("U2 = {} {} {}, the column's cut → ", u[1], relation, keep[column])
            show("{}, X = {}", whose, label(x[0], names) if names else x)
            show.diagram(CompositionDiagram(labels(), probabilities, index[0]))
        return x

    return FixedWidth(attempt, width=2)
