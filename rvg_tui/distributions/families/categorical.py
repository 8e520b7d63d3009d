"""The categorical distribution."""

import json
from typing import NamedTuple

import numpy as np

from rvg_tui.basics import limits
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError, quote, refusal
from rvg_tui.basics.formats import exact
from rvg_tui.basics.wording import parameter
from rvg_tui.distributions.distribution import Calls, Distribution
from rvg_tui.distributions.parameters.categories import EQUAL, Categories, Names, Weights, observed_categories
from rvg_tui.distributions.parameters.lists import python_list, r_vector
from rvg_tui.distributions.parameters.scalars import ReadValue
from rvg_tui.distributions.parameters.tables import file_form
from rvg_tui.laws.discrete import Finite
from rvg_tui.laws.law import Law
from rvg_tui.methods.alias import alias_sampler
from rvg_tui.methods.inversion import TABLE_SUMMARY, table_sampler
from rvg_tui.methods.method import Inversion, Method

# Seeds keep their variates, and these go with any three numbers that come without weights.
_WEIGHTS_OF_THREE = "0.2,0.5,0.3"
_NAMES_IN_A_CALL = 30


class _Masses(NamedTuple):
    """The possible values in increasing order, repeats merged. Names are numbered as they first appear."""

    values: Array
    probabilities: Array
    names: Names


def default_weights(values: Array | Names) -> ReadValue:
    if isinstance(values, tuple) or len(values) != 3:
        return ReadValue(EQUAL)
    advice = f"For equal chances, use {parameter('weights', EQUAL)}."
    return ReadValue(_WEIGHTS_OF_THREE, (f"Three numbers with no weights take 0.2, 0.5 and 0.3. {advice}",))


def check(values: Array | Names, weights: Array) -> None:
    if not len(weights):
        return
    if len(weights) != len(values):
        got = f"{len(weights):,}: {quote(','.join(map(exact, weights[:30].tolist())), 30)}"
        rule = f"weights must have one number for each of the {len(values):,} values"
        raise InputError(f"{rule}; got {got}", "weights")
    if weights.min() < 0:
        raise refusal("weights", "0 or more each", weights.min())
    if not weights.any():
        raise InputError("weights must have one above 0; got all zeros", "weights")


def names(values: Array | Names, weights: Array) -> Names:
    return tuple(dict.fromkeys(values)) if isinstance(values, tuple) else ()


def law(values: Array | Names, weights: Array) -> Law:
    masses = _masses(values, weights)
    finite = Finite(masses.values, masses.probabilities)
    finite.names = masses.names
    return finite


def _masses(values: Array | Names, weights: Array) -> _Masses:
    number = {name: index for index, name in enumerate(names(values, weights))}
    points = np.array([number[name] for name in values]) if number else np.asarray(values)
    weights = weights if len(weights) else np.ones(len(points))
    whole = (points % 1 == 0).all() and np.abs(points).max() <= 2**53
    distinct, index = np.unique(points[weights > 0], return_inverse=True)
    totals = np.bincount(index, weights[weights > 0])
    return _Masses(distinct.astype(np.int64 if whole else float), totals / totals.sum(), tuple(number))


def calls(n: int, values: Array | Names, weights: Array) -> Calls:
    masses = _masses(values, weights)
    listed, p = python_list(masses.values), masses.probabilities
    if len(p) <= _NAMES_IN_A_CALL and masses.names:
        listed = json.dumps([masses.names[index] for index in masses.values], ensure_ascii=False)
    elif masses.names:
        listed = "your_names"
    in_r = f"c({listed[1:-1]})" if listed.startswith("[") else listed
    return Calls(
        f"rng.choice({listed}, {n}, p={python_list(p)})",
        f"np.take({listed}, stats.rv_discrete(values=(range({len(p)}), {python_list(p)})).rvs(size={n}))",
        f"{in_r}[sample.int({len(p)}, {n}, replace=TRUE, prob={r_vector(p)})]",
    )


DISTRIBUTION = Distribution(
    name="categorical",
    aliases=("finite",),
    story="A loaded die: your own numbers or names, each with its own weight.",
    formula="P(value) = its weight / the sum of the weights",
    support="the listed values",
    moments="mean Σ x·P(x), variance Σ x²·P(x) − mean²",
    conventions="Weights are relative and need not add up to 1. Left out, they are equal, except that three "
    "numbers take 0.2, 0.5 and 0.3. Numbers are looked up in increasing order, and names as listed. "
    "A file, a pasted table or pairs like red:5, green:3 give the values and their weights at once.",
    relatives={"1 + (U > 0.2) + (U > 0.7)": "categorical(values=1,2,3, weights=0.2,0.5,0.3): by inversion"},
    uses=("loaded die", "names", "colours", "choices", "spinner", "frequency table", "resampling"),
    parameters=(
        Categories(
            "values",
            "Values",
            "1,2,3",
            "what can come up: numbers, or names like red,green,blue",
            most=limits.CATEGORIES,
            alternatives=(file_form(observed_categories, named=True),),
        ),
        Weights(
            "weights",
            "Weights",
            default_weights,
            "one for each value, or equal",
            most=limits.CATEGORIES,
            symbols=("p", "prob"),
        ),
    ),
    check=check,
    law=law,
    names=names,
    methods=(
        Inversion(TABLE_SUMMARY, lambda values, weights: table_sampler(*_masses(values, weights))),
        Method(
            "alias",
            "Walker's method: pick a column, then its value or its alias",
            lambda values, weights: alias_sampler(*_masses(values, weights)),
        ),
    ),
    estimator="it copies any data exactly, so there is nothing to rank",
    calls=calls,
)
