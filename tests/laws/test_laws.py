"""The laws that verdicts are judged against: their CDFs, quantiles, densities and moments."""

import math
from dataclasses import astuple

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from mpmath import mp

from rvg_tui.distributions.catalogue import distributions, read_expression
from tests.support.exact_moments import RAW, exact_moments
from tests.support.harness import LEVELS, are_quantiles, cuts, p_value
from tests.support.model_strategies import models_of
from tests.support.sampler_cases import DEFAULTS, MODELS, label
from tests.support.scipy_laws import scipy_law

UNIVARIATE = [model for model in MODELS if model.distribution.kind != "multivariate"]
INF, NAN = math.inf, math.nan


def law_of(expression):
    return read_expression(expression, "case").law


@pytest.mark.slow
@pytest.mark.parametrize("model", UNIVARIATE, ids=label)
def test_the_cdf_is_scipy_s_and_the_quantiles_invert_it(model):
    reference = scipy_law(model)
    x = cuts(reference)
    with np.errstate(all="ignore"):
        assert model.law.cdf(x) == pytest.approx(reference.cdf(x), abs=1e-7)
    assert are_quantiles(model, model.law.quantile(LEVELS), LEVELS).all()


@pytest.mark.parametrize("model", [model for model in DEFAULTS if model in UNIVARIATE], ids=label)
def test_the_density_is_the_slope_or_the_jump_of_the_cdf(model):
    reference, law = scipy_law(model), model.law
    x = np.asarray(reference.ppf(np.array([0.013, 0.31, 0.62, 0.97])), dtype=float)
    half = 0.5 if law.discrete else 1e-6
    slope = (reference.cdf(x + half) - reference.cdf(x - half)) / (2 * half)
    assert law.density(x) == pytest.approx(slope, rel=1e-6)
    assert law.log_density(x) == pytest.approx(np.log(slope), abs=1e-6)


def assert_exact_moments(model):
    mean, sd, skewness, kurtosis = exact_moments(model)
    ours = model.law.moments
    assert ours.mean == pytest.approx(
        mean, rel=1e-12, abs=1e-8 * sd if math.isfinite(sd) else 1e-12, nan_ok=True
    )
    assert ours.sd == pytest.approx(sd, rel=1e-6, abs=0, nan_ok=True)
    # These two are shown to three digits.
    assert (ours.skewness, ours.kurtosis) == pytest.approx(
        (skewness, kurtosis), rel=1e-3, abs=1e-6, nan_ok=True
    )


@pytest.mark.parametrize("model", [model for model in UNIVARIATE if model.name in RAW], ids=label)
def test_moments_equal_the_textbook_s(model):
    assert_exact_moments(model)


# A mixture is left out: where a part's moment overflows a double, the mixture's cannot be recovered.
@pytest.mark.slow
@pytest.mark.parametrize(
    "distribution",
    [each for each in distributions() if each.name in RAW and each.kind != "either"],
    ids=label,
)
@settings(max_examples=15)
@given(data=st.data())
def test_moments_hold_over_the_whole_range(distribution, data):
    assert_exact_moments(data.draw(models_of(distribution)))


@pytest.mark.parametrize(
    ("expression", "moments"),
    [
        ("cauchy", (NAN, NAN, NAN, NAN)),
        ("student-t(df=1)", (NAN, NAN, NAN, NAN)),
        ("student-t(df=2)", (0, INF, NAN, NAN)),
        ("student-t(df=3)", (0, 3**0.5, NAN, INF)),
        ("pareto(shape=0.5)", (INF, INF, NAN, NAN)),
        ("pareto(shape=3)", (1.5, 0.75**0.5, INF, INF)),
        ("f(df1=2, df2=6)", (1.5, 6.75**0.5, INF, INF)),
        ("mixture(0.99*normal + 0.01*cauchy)", (NAN, NAN, NAN, NAN)),
        ("mixture(0.5*normal + 0.5*pareto(shape=2))", (1, INF, NAN, NAN)),
        ("categorical(values=-1e100,3, weights=1e-90,1)", (-1e10 + 3, 1e55, -1e45, 1e90)),
        ("binomial(trials=4, p=0.999999999999999)", (4, 6.322e-8, -1.5818e7, 2.502e14)),
    ],
)
def test_moments_that_diverge_or_nearly_vanish(expression, moments):
    assert astuple(law_of(expression).moments) == pytest.approx(moments, rel=1e-4, abs=0, nan_ok=True)


@pytest.mark.parametrize("shape", [999_999, 1_000_001, 1e9, 1e15])
def test_a_gamma_of_huge_shape_is_right_in_its_tails(shape):
    law, sd = law_of(f"gamma(shape={shape})"), shape**0.5
    with mp.workdps(35):
        constant = mp.loggamma(shape)

        def density(x):
            return mp.exp((shape - 1) * mp.log(x) - x - constant)

        x = round(shape - 5 * sd)
        tail = mp.quad(density, [x - 5 * sd, x], method="gauss-legendre")
        assert law.cdf(np.array([x], dtype=float))[0] == pytest.approx(float(tail), rel=1e-4)
        assert law.density(np.array([x], dtype=float))[0] == pytest.approx(
            float(density(mp.mpf(x))), rel=1e-4
        )


@pytest.mark.parametrize("trials", [10**8, 10**9, 10**15])
def test_a_binomial_of_huge_size_has_the_right_cdf(trials):
    """P(X ≤ k) is the chance that the (k + 1)-th smallest of n uniforms lies above p."""
    sd = (trials * 0.25 * 0.75) ** 0.5
    counts = [int(trials / 4 + z * sd) for z in (-4, 0)]
    with mp.workdps(35):
        exact = [
            mp.quad(
                lambda u, k=k: u**k * (1 - u) ** (trials - k - 1),
                mp.linspace(0.25, 0.25 + 8 * sd / trials, 5),
                method="gauss-legendre",
                maxdegree=3,
            )
            / mp.beta(k + 1, trials - k)
            for k in counts
        ]
    ours = law_of(f"binomial(trials={trials}, p=0.25)").cdf(np.array(counts, dtype=float))
    assert ours == pytest.approx(list(map(float, exact)), rel=1e-6)


def test_a_beta_s_far_quantile_follows_from_its_cdf():
    # Near 0, the CDF of beta(½, 2) is 3√x/2.
    assert law_of("beta(0.5, 2)").quantile(np.array([3e-9]))[0] == pytest.approx(4e-18, rel=1e-9, abs=0)


def test_neighbouring_doubles_share_the_gap_between_them():
    below, through = law_of("empirical(data=5e-324,1e-323)").step(np.array([5e-324, 1e-323]))
    assert (below.tolist(), through.tolist()) == ([0, 0.5], [0.5, 1])


def test_an_empirical_law_has_no_density_beyond_a_repeated_end():
    assert law_of("empirical(data=1,1,3)").density(np.array([0.0, 2, 4])).tolist() == [0, 0.25, 0]


@pytest.mark.parametrize(
    ("expression", "k", "exact"),
    [
        ("bernoulli(p=1e-20)", 1, lambda k: mp.log(1e-20)),
        ("laplace", -2000, lambda x: x - mp.log(2)),
        ("pareto(shape=500)", 10, lambda x: mp.log(500) - 501 * mp.log(x)),
        ("poisson(rate=4)", 60, lambda k: k * mp.log(4) - 4 - mp.loggamma(k + 1)),
        ("poisson(rate=1e15)", 10**15 + 10**7, lambda k: k * mp.log(10**15) - 10**15 - mp.loggamma(k + 1)),
        ("binomial(trials=1e15)", 5 * 10**14, lambda k: mp.log(mp.binomial(10**15, k)) - 10**15 * mp.log(2)),
        (
            "pascal(successes=1e13)",
            2 * 10**13,
            lambda k: mp.log(mp.binomial(k - 1, 10**13 - 1)) - k * mp.log(2),
        ),
    ],
)
def test_log_densities_hold_for_rare_values_and_huge_counts(expression, k, exact):
    with mp.workdps(50):
        assert law_of(expression).log_density(np.array([float(k)]))[0] == pytest.approx(
            float(exact(k)), abs=1e-4
        )


@pytest.mark.parametrize("model", DEFAULTS, ids=label)
def test_scipy_s_own_sample_has_the_same_law(model):
    values = model.joint.reference_sample(5000, np.random.default_rng(1))
    assert len(values) == 5000 and p_value(model, values) > 0.001 / len(DEFAULTS)
