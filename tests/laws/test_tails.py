"""Far tails, against mpmath."""

import mpmath as mp
import numpy as np
import pytest
from scipy import stats

from rvg_tui.distributions.catalogue import read_expression


def law_of(expression):
    return read_expression(expression, "law").law


def masses(term, counts):
    return mp.fsum(term(k) for k in counts)


def poisson(rate):
    return lambda k: mp.exp(-rate) * mp.mpf(rate) ** k / mp.factorial(k)


def binomial(trials, p):
    return lambda k: mp.binomial(trials, k) * mp.mpf(p) ** k * (1 - mp.mpf(p)) ** (trials - k)


@pytest.mark.parametrize(
    ("expression", "x", "tail"),
    [
        ("normal", 10, lambda: mp.ncdf(-10)),
        ("normal", 300, lambda: mp.ncdf(-300)),
        ("exponential(rate=2)", 1000, lambda: mp.exp(-2000)),
        ("gamma(shape=3, rate=1)", 60, lambda: mp.gammainc(3, 60, regularized=True)),
        ("gamma(shape=3, rate=1)", 2000, lambda: mp.gammainc(3, 2000, regularized=True)),
        ("chi-square(df=4)", 5000, lambda: mp.gammainc(2, 2500, regularized=True)),
        ("cauchy", 1e30, lambda: mp.atan(mp.mpf(1e-30)) / mp.pi),
        ("laplace", 900, lambda: mp.exp(-900) / 2),
        ("poisson(rate=3)", 59, lambda: masses(poisson(3), range(60, 150))),
        ("poisson(rate=3)", 999, lambda: masses(poisson(3), range(1000, 1050))),
        ("binomial(trials=5000, p=0.1)", 3000, lambda: masses(binomial(5000, 0.1), range(3001, 3100))),
        ("geometric(p=0.5)", 2000, lambda: mp.mpf(2) ** -2000),
        ("categorical(values=1,2, weights=1,1e-30)", 1, lambda: mp.mpf(1e-30)),
    ],
)
def test_the_upper_tail_keeps_its_digits(expression, x, tail):
    assert law_of(expression).log_sf(np.array([x], float))[0] == pytest.approx(
        float(mp.log(tail())), abs=1e-6
    )


@pytest.mark.parametrize(
    ("expression", "x", "tail"),
    [
        ("normal", -50, lambda: mp.ncdf(-50)),
        ("gamma(shape=500, rate=1)", 10, lambda: mp.gammainc(500, 0, 10, regularized=True)),
        ("poisson(rate=2000)", 10, lambda: masses(poisson(2000), range(11))),
    ],
)
def test_the_lower_tail_keeps_its_digits(expression, x, tail):
    assert law_of(expression).log_cdf(np.array([x], float))[0] == pytest.approx(
        float(mp.log(tail())), abs=1e-6
    )


def test_an_interval_is_measured_from_its_nearer_tail():
    above, up_to = np.array([20, -21, -1, -np.inf, 3]), np.array([21, -20, 2, np.inf, 3])
    far = mp.ncdf(-20) - mp.ncdf(-21)
    expected = [float(far), float(far), float(mp.ncdf(2) - mp.ncdf(-1)), 1, 0]
    assert np.exp(law_of("normal").log_between(above, up_to)) == pytest.approx(expected, rel=1e-10, abs=0)


@pytest.mark.parametrize(
    ("expression", "reference"),
    [
        ("normal", stats.norm()),
        ("gamma(shape=1e7, rate=1)", stats.gamma(1e7)),
        ("poisson(rate=4)", stats.poisson(4)),
    ],
)
def test_upper_quantiles(expression, reference):
    q = np.array([0.5, 0.01, 1e-4])
    assert law_of(expression).upper_quantile(q) == pytest.approx(reference.isf(q), rel=1e-8, abs=1e-12)


def test_an_upper_quantile_is_not_moved_by_the_rounding_of_a_tie():
    """By symmetry, P(X > 3) is exactly a half."""
    assert law_of("beta-binomial(trials=7, a=0.001, b=0.001)").upper_quantile(np.array([0.5])) == 3
