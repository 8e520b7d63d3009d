import numpy as np

from rvg_tui.basics import limits
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError, quoted, refusal
from rvg_tui.basics.formats import exact
from rvg_tui.distributions.distribution import Distribution
from rvg_tui.distributions.lists import Numbers, python_list, r_vector
from rvg_tui.distributions.model import Calls
from rvg_tui.laws.discrete import Finite
from rvg_tui.methods.alias import alias_sampler
from rvg_tui.methods.inversion import TABLE_SUMMARY, CumulativeTable, inverting
from rvg_tui.methods.method import Inversion, Method


def check(values: Array, weights: Array) -> None:
    if len(weights) != len(values):
        raise InputError(
            f"weights must have one number for each of the {len(values):,} values; "
            f"got {len(weights):,}: {quoted(','.join(map(exact, weights[:30].tolist())), 30)}",
            "weights",
        )
    if weights.min() < 0:
        raise refusal("weights", "0 or more each", weights.min())
    if not weights.any():
        raise InputError("weights must have one above 0; got all zeros", "weights")


def _masses(values: Array, weights: Array) -> tuple[Array, Array]:
    """The possible values in increasing order, repeats merged, with their probabilities."""
    whole = (values % 1 == 0).all() and np.abs(values).max() <= 2**53
    distinct, index = np.unique(values[weights > 0], return_inverse=True)
    totals = np.bincount(index, weights[weights > 0])
    return distinct.astype(np.int64 if whole else float), totals / totals.sum()


def calls(n: int, values: Array, weights: Array) -> Calls:
    distinct, p = _masses(values, weights)
    return Calls(
        f"rng.choice({python_list(distinct)}, {n}, p={python_list(p)})",
        f"np.take({python_list(distinct)}, stats.rv_discrete(values=(range({len(p)}), "
        f"{python_list(p)})).rvs(size={n}))",
        f"{r_vector(values)}[sample.int({len(values)}, {n}, replace=TRUE, prob={r_vector(weights)})]",
    )


DISTRIBUTION = Distribution(
    name="categorical",
    kind="discrete",
    aliases=("finite",),
    story="A loaded die: your own values, each with its own weight.",
    formula="P(value) = its weight / the sum of the weights",
    support="the listed values",
    moments="mean Σ x·P(x), variance Σ x²·P(x) − mean²",
    conventions="Weights are relative and need not add up to 1. The table is in increasing order.",
    parameters=(
        Numbers("values", "Values", "1,2,3", "what can come up", most=limits.CATEGORIES),
        Numbers(
            "weights",
            "Weights",
            "0.2,0.5,0.3",
            "one for each value",
            most=limits.CATEGORIES,
            symbols=("p", "prob"),
        ),
    ),
    check=check,
    law=lambda values, weights: Finite(*_masses(values, weights)),
    methods=(
        Inversion(
            TABLE_SUMMARY,
            lambda values, weights: inverting(CumulativeTable(*_masses(values, weights)).invert),
        ),
        Method(
            "alias",
            "Walker's method: pick a column, then its value or its alias",
            lambda values, weights: alias_sampler(*_masses(values, weights)),
        ),
    ),
    estimator="it copies any data exactly, so there is nothing to rank",
    calls=calls,
)
