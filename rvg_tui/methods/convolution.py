"""Convolution: a variate as the sum of simpler ones."""

from collections.abc import Callable
from functools import reduce
from typing import Any

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.limits import UNIFORMS_PER_VARIATE
from rvg_tui.methods.diagrams import ConvolutionDiagram
from rvg_tui.methods.method import Method, Range, fixed_width
from rvg_tui.methods.show import Show, abridge


def convolution(
    attempt: Callable[..., Array], summary: str, terms: str, needs: str, uniforms: Callable[[Any], int] = int
) -> Method:
    """The method for `attempt(u, show, **parameters)`, where the parameter named `terms` counts the terms."""
    valid = Range(
        needs, lambda **values: values[terms] % 1 == 0 and 0 < values[terms] <= UNIFORMS_PER_VARIATE
    )
    return Method(
        "convolution", summary, fixed_width(attempt, lambda **values: uniforms(values[terms])), valid
    )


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
