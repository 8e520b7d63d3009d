"""Inputs that have broken well-known libraries. Their laws' shapes are in `test_sampler_laws`."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import special

import rvg_tui
from rvg_tui import InputError
from rvg_tui.distributions.catalogue import distributions, read_expression
from tests.support.model_strategies import models_of
from tests.support.sampler_cases import (
    MODELS,
    affordable,
    drawn_at_the_ends,
    label,
    possible,
    request,
    valid_methods,
)

SIZE = 20_000
# Each statistical check here allows five standard errors: a false alarm once in 1.7 million.
ERRORS = 5 / math.sqrt(SIZE)


def draw(expression, source=None):
    return request(read_expression(expression, "case"), None, SIZE, source=source).draw()[0]


def test_a_beta_of_tiny_shapes_splits_between_its_ends():
    x = draw("beta(a=1e-4, b=1e-4)")
    assert np.all((x >= 0) & (x <= 1))
    assert [np.mean(x < 0.01), np.mean(x > 0.99)] == pytest.approx([0.5, 0.5], abs=ERRORS / 2)


def test_a_gamma_of_tiny_shape_underflows_as_often_as_it_must_and_says_so():
    x = draw("gamma(shape=0.005)")
    assert np.isfinite(x).all() and x.min() == 0
    below_every_double = 2 ** (-1075 * 0.005) / special.gamma(1.005)
    assert np.mean(x == 0) == pytest.approx(below_every_double, abs=ERRORS * below_every_double**0.5)
    warnings = rvg_tui.report("gamma", SIZE, shape=0.005, seed=1).to_dict()["warnings"]
    assert any(f"{np.sum(x == 0):,}" in warning for warning in warnings)


@pytest.mark.parametrize(
    ("expression", "mean", "variance", "excess_kurtosis"),
    [
        ("erlang(stages=1000)", 1000, 1000, 0),
        ("erlang(stages=1e15)", 1e15, 1e15, 0),
        *((f"poisson(rate={rate})", rate, rate, 0) for rate in (1000, 604800, 1e12, 1e15)),
        ("binomial(trials=1000, p=0.999001)", 999.001, 0.998, 1),
        ("binomial(trials=1e9, p=0.5)", 5e8, 2.5e8, 0),
        ("geometric(p=1e-12)", 1e12, 1e24, 6),
        ("geometric(p=1e-14)", 1e14, 1e28, 6),
        ("negative-binomial(successes=100, p=1e-12)", 1e14, 1e26, 0),
        ("hypergeometric(population=1e9, successes=5e8, draws=5e8)", 2.5e8, 6.25e7, 0),
    ],
)
def test_huge_parameters_give_the_right_mean_and_variance(expression, mean, variance, excess_kurtosis):
    z = (draw(expression) - mean) / math.sqrt(variance)
    assert z.mean() == pytest.approx(0, abs=ERRORS)
    assert z.var() == pytest.approx(1, abs=ERRORS * math.sqrt(2 + excess_kurtosis))


@pytest.mark.parametrize(
    "expression",
    [
        "discrete-uniform(high=1717986918)",
        "discrete-uniform(high=2^33)",
        "discrete-uniform(low=-1e15, high=1e15)",
        "geometric(p=1e-14)",
        "poisson(rate=1e15)",
        "binomial(trials=1e15, p=0.5)",
        "negative-binomial(successes=100, p=1e-12)",
    ],
)
# Scaling one uniform goes most wrong when the modulus is a power of two.
@pytest.mark.parametrize("source", ["mrg32k3a", "lcg(a=69069, c=1, m=2^32)"])
def test_the_last_bits_of_huge_counts_are_fair_though_the_source_has_32(expression, source):
    x = draw(expression, source)
    assert x.dtype == np.int64
    assert [np.mean(x >> bit & 1) for bit in range(4)] == pytest.approx([0.5] * 4, abs=ERRORS / 2)


def test_a_wide_discrete_uniform_is_exact_in_whole_numbers():
    low, high = -(10**15), 10**15 - 7
    digits = (rvg_tui.uniforms(4000, seed=1) * 2**16).astype(int).reshape(-1, 4).tolist()
    fractions = [a << 48 | b << 32 | c << 16 | d for a, b, c, d in digits]
    expected = [low + (fraction * (high - low + 1) >> 64) for fraction in fractions]
    assert rvg_tui.sample("discrete-uniform", 1000, low=low, high=high, seed=1).tolist() == expected


@pytest.mark.parametrize(
    ("expression", "value"),
    [
        ("bernoulli(p=0)", 0),
        ("bernoulli(p=1)", 1),
        ("binomial(p=0)", 0),
        ("binomial(trials=7, p=1)", 7),
        ("binomial(trials=0)", 0),
        ("geometric(p=1)", 1),
        ("geometric(q=0, counts=failures)", 0),
        ("poisson(rate=0)", 0),
        ("negative-binomial(successes=4, p=1)", 4),
        ("negative-binomial(successes=0.5, p=1, counts=failures)", 0),
        ("hypergeometric(population=9, successes=4, draws=9)", 4),
        ("discrete-uniform(low=3, high=3)", 3),
        ("categorical(values=1,2.5,3, weights=0,1,0)", 2.5),
        ("empirical(data=2,2,2)", 2),
    ],
)
def test_a_point_mass_is_exact_by_every_method(expression, value):
    model = read_expression(expression, "case")
    for method in valid_methods(model):
        assert request(model, method, 500).draw()[0].tolist() == [value] * 500, method.name
    assert (model.law.moments.mean, model.law.moments.sd) == (value, 0)


@pytest.mark.parametrize(
    ("expression", "limit"),
    [
        ("poisson(rate=1e16)", "from 0 to 1e15"),
        ("poisson(rate=inf)", "finite"),
        ("binomial(trials=1e16)", "from 0 to 1e15"),
        ("geometric(p=1e-20)", "from 1e-14 to 1"),
        ("geometric(p=0)", "from 1e-14 to 1"),
        ("geometric(q=1)", "from 1e-14 to 1"),
        ("negative-binomial(successes=1000, p=1e-12)", "at least 1e-11"),
    ],
)
def test_a_count_that_could_wrap_is_refused_with_the_limit(expression, limit):
    with pytest.raises(InputError, match=limit):
        read_expression(expression, "case")


@pytest.mark.parametrize(
    ("name", "parameters", "mean"),
    [
        ("cauchy", {}, None),
        ("student-t", {"df": 1}, None),
        ("student-t", {"df": 2}, 0),
        ("pareto", {"shape": 0.5}, None),
    ],
)
def test_heavy_tails_report_missing_moments_and_a_readable_histogram(name, parameters, mean):
    report = rvg_tui.report(name, SIZE, seed=1, **parameters).to_dict()
    assert [report["summary"][moment]["theory"] for moment in ("mean", "variance")] == [mean, None]
    counts = report["histogram"]["counts"]
    assert sum(counts) > 0.7 * SIZE and max(counts) < 0.6 * SIZE


@pytest.mark.parametrize(
    ("model", "method"),
    [(model, each) for model in MODELS for each in model.methods if each not in valid_methods(model)],
    ids=label,
)
def test_a_method_outside_its_range_is_refused_naming_one_that_works(model, method):
    with pytest.raises(InputError, match=f"method {method.name} needs ") as caught:
        request(model, method, 10)
    assert caught.value.field == "method" and method.valid.text in str(caught.value)
    named = str(caught.value).rpartition("Use ")[2].partition(",")[0]
    assert len(request(model, model.method(named), 10).draw()[0]) == 10


@pytest.mark.parametrize(
    ("below", "above", "methods"),
    [
        ("binomial(trials=40000000)", "binomial(trials=40000001)", ("inversion", "btrs")),
        ("poisson(rate=1e7)", "poisson(rate=10000001)", ("inversion", "ptrs")),
        ("erlang(stages=10)", "erlang(stages=11)", ("convolution", "marsaglia-tsang")),
        ("pascal(p=0.00071)", "pascal(p=0.00067)", ("inversion", "gamma-poisson")),
    ],
)
def test_the_cases_lie_on_both_sides_of_each_switch_of_default(below, above, methods):
    models = [read_expression(text, "case") for text in (below, above)]
    assert tuple(model.method().name for model in models) == methods
    assert {label(model) for model in models} <= set(map(label, MODELS))


def values_at_the_ends(model, method):
    """A formula may be undefined where its uniforms tie, which has probability 0, and nowhere else."""
    try:
        return drawn_at_the_ends(model, method)
    except InputError as error:
        assert model.name == "formula" and "undefined for one draw" in str(error)
        return drawn_at_the_ends(model, method, tied=False)


def test_a_t_statistic_is_refused_when_its_sample_is_tied_and_only_then():
    model = read_expression("S = sample(normal, times=5); mean(S)/(sd(S)/sqrt(5))", "case")
    with pytest.raises(InputError, match="undefined for one draw"):
        drawn_at_the_ends(model, None)
    assert np.isfinite(drawn_at_the_ends(model, None, tied=False)).all()


@pytest.mark.slow
@pytest.mark.parametrize("distribution", distributions(), ids=label)
@settings(max_examples=25)
@given(data=st.data())
def test_any_valid_parameters_give_finite_values_inside_the_support(distribution, data):
    model, seed = data.draw(models_of(distribution)), data.draw(st.integers(0, 1000))
    for method in valid_methods(model):
        size = affordable(model, method, 200, 20_000)
        values = request(model, method, size, seed).draw()[0]
        assert len(values) == size and possible(model, values).all(), method.name
        assert possible(model, values_at_the_ends(model, method)).all(), method.name
