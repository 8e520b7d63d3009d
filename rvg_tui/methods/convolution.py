"""Convolution: a variate as the sum of simpler ones."""

from functools import reduce

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.methods.diagrams import ConvolutionDiagram
from rvg_tui.methods.show import Show, abridge


def add_up(terms: Array, show: Show, what: str) -> Array:
    """The sum of each column, first term to last.

    `np.sum` picks its order by the array's shape, which would let a variate's last digit
    depend on the sample size.
    """
    total = reduce(np.add, terms) if len(terms) <= 32 else np.cumsum(terms, axis=0)[-1]
    if show:
        show("X = {} = {}", abridge(terms, " + "), total)
        show.diagram(ConvolutionDiagram(np.cumsum(terms[:, 0]), f"running total of {what}"))
    return total


def sum_of_exponentials(u: Array, show: Show, rate: float) -> Array:
    """Logarithms are added, since a product of a thousand uniforms would underflow."""
    terms = np.log1p(-u) / -rate
    if show:
        show.note_antithetic()
        show("U = {}", abridge(u, ", "))
        show("each term is −ln(1 − U)/{}, the first −ln(1 − {})/{} = {}", rate, u[0], rate, terms[0])
    return add_up(terms, show, "exponentials")
