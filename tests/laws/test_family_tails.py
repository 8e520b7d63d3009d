"""Each family's far tails, and the moments that they make infinite."""

import math
from dataclasses import astuple

import numpy as np
import pytest
from mpmath import mp, mpf
from scipy import stats

from rvg_tui import InputError
from rvg_tui.distributions.catalogue import model_of, read_expression
from rvg_tui.distributions.parameters.scalars import Real
from rvg_tui.laws.continuous import Continuous
from rvg_tui.laws.law import Moments
from tests.support.sampler_cases import DEFAULTS, label

FAMILIES = [model for model in DEFAULTS if not model.shape and not model.distribution.examples]


def tail_indices(law):
    """For the left tail and the right, the α for which it falls like |x|^−α; infinite if it falls faster."""
    levels = np.array([1e-9, 1e-12, 1e-15])
    middle = law.quantile(np.array([0.5]))
    for end, far in zip(law.support, (law.quantile(levels), law.upper_quantile(levels)), strict=True):
        with np.errstate(all="ignore"):
            nearer, further = math.log(1000) / np.diff(np.log(np.abs(far - middle)))
        yield further if math.isinf(end) and abs(further / nearer - 1) < 0.03 else math.inf


def wrong_moments(law):
    """The orders of the moments that disagree with the law's own tails."""
    left, right = tail_indices(law)
    for order, moment in enumerate(astuple(law.moments), 1):
        # A moment of the tail's own order diverges, and the index is measured to about 1%.
        heavy_left, heavy_right = order > 0.97 * left, order > 0.97 * right
        cancels = heavy_left and heavy_right and (order % 2 or math.isnan(law.moments.mean))
        if cancels or (order > 2 and not 0 < law.moments.sd < math.inf):
            expected = math.nan
        elif heavy_left or heavy_right:
            expected = -math.inf if heavy_left and order % 2 else math.inf
        elif math.isfinite(moment):
            continue
        else:
            expected = 0
        if not np.array_equal(moment, expected, equal_nan=True):
            yield order


def sweep_parameters(model):
    """The model with each real parameter in turn on either side of where a moment could diverge."""
    for parameter in model.distribution.parameters:
        for value in (0.3, 0.4, 0.7, 1.5, 2.5, 3.5, 4.5, 7) if isinstance(parameter, Real) else ():
            try:
                yield model_of(model.name, {parameter.name: value})
            except InputError:
                continue


@pytest.mark.slow
@pytest.mark.parametrize("model", FAMILIES, ids=label)
def test_a_moment_is_infinite_just_where_a_tail_is_too_heavy_for_it(model):
    for each in (model, *sweep_parameters(model)):
        assert not list(wrong_moments(each.law)), (each.expression, each.law.moments)


@pytest.mark.parametrize(
    ("shape", "moments", "orders"),
    [
        (0.7, Moments(math.nan, math.nan, math.nan, math.nan), [1, 2]),
        (1.5, Moments(2.418, math.nan, math.nan, math.nan), [2]),
        (3.5, Moments(1.148, 0.7, 8.5, math.nan), [4]),
        (3.5, Moments(1.148, 0.7, math.inf, 12), [3, 4]),
    ],
)
def test_a_declaration_with_the_wrong_kind_of_moment_is_caught(shape, moments, orders):
    assert list(wrong_moments(Continuous(stats.fisk, shape, moments=moments))) == orders


def normal_above(z):
    return mp.erfc(z / mp.sqrt(2)) / 2


def inverse_gaussian_above(x, mean, shape):
    root = mp.sqrt(shape / x)
    return normal_above(root * (x / mean - 1)) - mp.exp(2 * shape / mean) * normal_above(
        root * (x / mean + 1)
    )


def von_mises_above(x, mean, concentration):
    angle = abs(x - mean)
    with mp.workdps(25):
        points = [angle + (mp.pi - angle) * mpf(4) ** -power for power in range(7, -1, -1)]
        area = mp.quad(lambda t: mp.exp(concentration * (mp.cos(t) - mp.cos(angle))), [angle, *points])
        beyond = area * mp.exp(concentration * mp.cos(angle)) / (2 * mp.pi * mp.besseli(0, concentration))
    return beyond if x > mean else 1 - beyond


def noncentral_above(x, df, noncentrality):
    mean = noncentrality / 2
    with mp.workdps(70):
        weight, total = mp.exp(-mean), 0
        above = mp.gammainc(df / 2, x / 2, regularized=True)
        rise = (x / 2) ** (df / 2) * mp.exp(-x / 2) / mp.gamma(df / 2 + 1)
        for count in range(1, 600):
            total += weight * above
            weight, above, rise = weight * mean / count, above + rise, rise * x / (df + 2 * count)
    return total


def sum_masses(mass, last):
    return lambda x, **values: mp.fsum(mass(k, **values) for k in range(int(x) + 1, int(last(**values)) + 1))


# P(X > x) by each law's definition.
ABOVE = {
    "log-logistic": lambda x, shape, scale: 1 / (1 + (x / scale) ** shape),
    "inverse-gamma": lambda x, shape, scale: mp.gammainc(shape, 0, scale / x, regularized=True),
    "beta-prime": lambda x, a, b, scale: mp.betainc(b, a, 0, scale / (scale + x), regularized=True),
    "f": lambda x, df1, df2: mp.betainc(df2 / 2, df1 / 2, 0, df2 / (df2 + df1 * x), regularized=True),
    "johnson-sb": lambda x, a, b, low, high: normal_above(a + b * mp.log((x - low) / (high - x))),
    "johnson-su": lambda x, a, b, location, scale: normal_above(a + b * mp.asinh((x - location) / scale)),
    "pert": lambda x, low, mode, high: mp.betainc(3, 3, 0, 1 - x, regularized=True),
    "inverse-gaussian": inverse_gaussian_above,
    "von-mises": von_mises_above,
    "half-normal": lambda x, scale: 2 * normal_above(x / scale),
    "lomax": lambda x, shape, scale: (1 + x / scale) ** -shape,
    "gev": lambda x, shape, location, scale: (
        -mp.expm1(-((1 + shape * x) ** (-1 / shape) if shape else mp.exp(-x)))
    ),
    "generalised-pareto": lambda x, shape, location, scale: (1 + shape * x) ** (-1 / shape),
    "noncentral-chi-square": noncentral_above,
    "zipf": lambda x, exponent: mp.zeta(exponent, x + 1) / mp.zeta(exponent),
    "log-series": lambda x, p: mp.fsum(p ** (x + j) / (x + j) for j in range(1, 2500)) / -mp.log1p(-p),
    "beta-binomial": sum_masses(
        lambda k, trials, a, b: mp.binomial(trials, k) * mp.beta(k + a, trials - k + b) / mp.beta(a, b),
        lambda trials, a, b: trials,
    ),
    "hypergeometric": sum_masses(
        lambda k, population, successes, draws: (
            (mp.binomial(successes, k) * mp.binomial(population - successes, draws - k))
            / mp.binomial(population, draws)
        ),
        lambda population, successes, draws: draws,
    ),
}


@pytest.mark.parametrize(
    ("expression", "lower", "upper"),
    [
        ("log-logistic", [1e-12], [1e4, 1e100]),
        ("inverse-gamma", [0.01], [1e4, 1e100]),
        ("beta-prime", [1e-20], [1e4, 1e100]),
        ("f", [1e-20], [1e4, 1e100]),
        ("johnson-sb", [1e-4], [0.999, 1 - 1e-15]),
        ("johnson-su", [-1e4], [1e3, 1e100]),
        ("pert", [1e-12], [1 - 1e-9]),
        ("inverse-gaussian", [0.01], [30, 1e4, 1e9]),
        ("inverse-gaussian(mean=1, shape=1e-6)", [1e-8], [1e8, 1e11, 1e14]),
        ("von-mises", [1e-5 - math.pi], [3.1415]),
        ("von-mises(mean=1, concentration=500)", [0.4], [1.5, 4]),
        ("half-normal", [1e-30], [10, 100]),
        ("lomax", [1e-30], [1e6, 1e200]),
        ("gev", [-4], [1e3, 1e100]),
        ("gev(shape=0)", [-5], [50, 2000]),
        ("gev(shape=-0.25)", [-10], [3.9999]),
        ("generalised-pareto", [1e-30], [1e3, 1e100]),
        ("noncentral-chi-square", [1e-12], [200, 3000]),
        ("noncentral-chi-square(df=3000, noncentrality=2)", [2200], [4000, 9000]),
        ("zipf", [], [10, 99_999, 100_000, 1e18]),
        ("zipf(exponent=50)", [], [1, 1e5, 1e9]),
        ("log-series", [], [100, 1800, 10_000]),
        ("log-series(p=0.99)", [], [5e3, 1e5]),
        ("beta-binomial(trials=120, a=50, b=50)", [0], [118]),
        ("hypergeometric(population=100000, successes=100, draws=100)", [], [20, 98]),
    ],
)
def test_far_tails_keep_their_digits(expression, lower, upper):
    model = read_expression(expression, "case")
    law, values = model.law, {name: mpf(value) for name, value in model.values.items()}
    with mp.workdps(120):
        above = [ABOVE[model.name](mpf(x), **values) for x in upper]
        below = [1 - ABOVE[model.name](mpf(x), **values) for x in lower]
        for x, exact, tail, log_tail in (
            (upper, above, law.sf, law.log_sf),
            (lower, below, law.cdf, law.log_cdf),
        ):
            at = np.array(x, dtype=float)
            assert log_tail(at) == pytest.approx([float(mp.log(p)) for p in exact], rel=1e-7, abs=1e-6)
            assert tail(at) == pytest.approx(list(map(float, exact)), rel=1e-6, abs=1e-280)
    if not law.discrete:
        assert law.upper_quantile(np.array([float(above[0])])) == pytest.approx(upper[0], rel=1e-6)
        assert law.quantile(np.array([float(below[0])])) == pytest.approx(lower[0], rel=1e-6, abs=0)


@pytest.mark.parametrize("x", [1e-200, 1e-9, 1e-6, 0.2, 0.3, 5])
def test_a_far_noncentral_chi_square_has_tails_beside_zero(x):
    law = read_expression("ncx2(df=0.5, nc=400)", "case").law
    terms = (
        mp.exp(-200) * 200**j / mp.factorial(j) * mp.gammainc(0.25 + j, 0, x / 2, True) for j in range(99)
    )
    assert law.log_cdf(np.array([x]))[0] == pytest.approx(float(mp.log(sum(terms))), abs=1e-4)
    assert law.sf(np.array([x]))[0] == 1
