"""Hypothesis strategies for valid models, over the whole of each parameter's stated range."""

import math
from functools import cache, singledispatch

import numpy as np
from hypothesis import reject
from hypothesis import strategies as st

from rvg_tui import InputError
from rvg_tui.distributions.catalogue import distributions
from rvg_tui.distributions.formulas.mixture import ComponentList
from rvg_tui.distributions.parameter_binding import read_model
from rvg_tui.distributions.parameters.lists import Matrix, Numbers
from rvg_tui.distributions.parameters.scalars import Choice, Real, Whole


# Hypothesis validates each new strategy, which takes longer than most of the tests that draw from it.
@cache
def between(low, high):
    """The ends, everyday numbers, numbers just under 1, and every order of magnitude alike."""
    smallest, largest = math.log10(max(low, 1e-100)), math.log10(high)
    sizes = st.integers(0, 10_000).map(lambda step: 10 ** (smallest + (largest - smallest) * step / 10_000))
    return st.one_of(
        st.sampled_from([low, high]),
        st.integers(0, 40),
        st.integers(1, 999).map(lambda step: step / 1000 * min(high, 20)),
        st.integers(1, 16).map(lambda digits: 1 - 10.0**-digits),
        sizes,
        sizes.map(lambda size: -size) if low < 0 else sizes,
    ).map(lambda value: min(max(value, low), high))


@cache
def values_of(parameter, length):
    return _strategy(parameter, length)


@singledispatch
def _strategy(parameter, length):
    raise NotImplementedError(f"no strategy for {type(parameter).__name__}")


@_strategy.register
def _(parameter: Real, length):
    return between(parameter.low, parameter.high)


@_strategy.register
def _(parameter: Whole, length):
    return between(parameter.low, parameter.high).map(round)


@_strategy.register
def _(parameter: Choice, length):
    return st.sampled_from(parameter.choices)


@_strategy.register
def _(parameter: Numbers, length):
    length = max(length, parameter.fewest)
    items = st.sampled_from([between(0, 1e100), between(-1e100, 1e100)])
    return items.flatmap(lambda item: st.lists(item, min_size=length, max_size=length))


@_strategy.register
def _(parameter: Matrix, length):
    """A·Aᵀ, singular when A is narrow, with rows of any size."""

    def covariance(rank, seed, sds):
        factor = np.random.default_rng(seed).normal(size=(length, rank)) * np.array(sds)[:, None]
        return factor @ factor.T

    sds = st.lists(st.just(0) | between(1e-40, 1e40), min_size=length, max_size=length)
    return st.builds(covariance, st.integers(1, length), st.integers(0, 1000), sds)


@_strategy.register
def _(parameter: ComponentList, length):
    def terms(kind):
        families = [each for each in distributions() if each.kind == kind and not each.examples]
        parts = st.sampled_from(families).flatmap(models_of)
        term = st.builds(lambda weight, model: f"{weight}*{model.expression}", between(0, 1e100), parts)
        return st.lists(term, min_size=1, max_size=3).map(" + ".join)

    return terms("discrete") | terms("continuous")


@st.composite
def models_of(draw, distribution):
    if distribution.examples:  # what users write themselves has no range to search
        return read_model(distribution, draw(st.sampled_from([{}, *distribution.examples])))
    length = draw(st.integers(1, 5))
    for _ in range(10):  # rules that tie parameters together turn many draws away
        arguments = {each.name: draw(values_of(each, length)) for each in distribution.parameters}
        try:
            return read_model(distribution, arguments)
        except InputError:
            continue
    return reject()
