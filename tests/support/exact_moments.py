"""Moments from textbook formulas, in arithmetic long enough that nothing cancels.

Each entry gives E[X^k]: infinite when it diverges, and NaN when it does so in both directions.
"""

import math
from functools import cache

import numpy as np
from mpmath import mp, mpf
from scipy import special

from rvg_tui.basics.observations import Observations

DIGITS = 900
LEGENDRE = np.transpose(special.roots_legendre(100)).tolist()


def from_factorial(factorial, shift=0):
    """From E[X(X − 1)…(X − k + 1)], by Stirling numbers."""
    factorial = cache(factorial)
    return affine(
        lambda k: mp.fsum(mp.stirling2(k, j, exact=True) * factorial(j) for j in range(k + 1)), shift, 1
    )


def affine(raw, location, scale):
    """Of location + scale·X."""
    raw = cache(raw)
    return lambda k: mp.fsum(math.comb(k, j) * location ** (k - j) * scale**j * raw(j) for j in range(k + 1))


def from_cumulants(c1, c2, c3, c4, location, scale):
    central = [1, 0, c2, c3, c4 + 3 * c2**2]
    return affine(central.__getitem__, location + scale * c1, scale)


def rising(x, k):
    return mp.fprod(x + j for j in range(k))


def falling(x, k):
    return mp.fprod(x - j for j in range(k))


def weighted(weights, parts):
    weights = list(map(mpf, weights))
    return lambda k: mp.fsum(w * part(k) for w, part in zip(weights, parts, strict=True) if w) / sum(weights)


def uniform(low, high):
    return affine(lambda k: mpf(1) / (k + 1), mpf(low), mpf(high) - low)


def triangular(low, high, mode):
    def slope(foot):
        return affine(lambda k: mpf(2) / (k + 2), foot, mode - foot)

    return weighted([mode - low, high - mode], [slope(low), slope(high)])


def gamma(shape, rate):
    return lambda k: rising(shape, k) / rate**k


def weibull(shape, scale):
    with mp.workdps(60):  # the gamma function is slow to start at full length
        gammas = [mp.gamma(1 + k / shape) for k in range(5)]
    return lambda k: scale**k * gammas[k]


def negative_binomial(successes, p, counts):
    return from_factorial(lambda k: rising(successes, k) * (1 / p - 1) ** k, successes * (counts == "trials"))


def discrete_uniform(low, high):
    return from_factorial(lambda k: falling(high - low, k) / (k + 1), low)


def hypergeometric(population, successes, draws):
    return from_factorial(lambda k: falling(successes, k) * falling(draws, k) / (falling(population, k) or 1))


def f(df1, df2):
    return lambda k: (
        (df2 / df1) ** k * rising(df1 / 2, k) / falling(df2 / 2 - 1, k) if 2 * k < df2 else mp.inf
    )


def student_t(df):
    def raw(k):
        if k >= df:
            return mp.nan if k % 2 else mp.inf
        return 0 if k % 2 else f(mpf(1), df)(k // 2)

    return raw


def categorical(values, weights):
    if isinstance(values, tuple):
        values = [sorted(set(values), key=values.index).index(name) for name in values]
    return weighted(weights if len(weights) else [1] * len(values), [uniform(x, x) for x in values])


def beta_prime(a, b, scale):
    return lambda k: scale**k * rising(a, k) / falling(b - 1, k) if k < b else mp.inf


def tabled(raw):
    """For functions that are slow at full length."""
    with mp.workdps(60):
        return [mpf(1), *map(raw, range(1, 5))].__getitem__


def of_a_power(power, shape, location, scale):
    """Of location + scale·(W − 1)/shape, from E[W^k]. That diverges from k·shape = 1, and so does this."""
    finite = affine(power, location - scale / shape, scale / shape)
    return lambda k: finite(k) if k * shape < 1 else mp.inf


def gev(shape, location, scale):
    if abs(shape) < 1e-10:
        return RAW["gumbel"](location, scale)
    return of_a_power(
        tabled(lambda k: mp.gamma(1 - k * shape) if k * shape < 1 else 0), shape, location, scale
    )


def generalised_pareto(shape, location, scale):
    if not shape:
        return affine(gamma(1, 1), location, scale)
    return of_a_power(lambda k: 1 / (1 - k * shape), shape, location, scale)


def by_quadrature(value, nodes):
    """E[value(T)^k], from pairs of a value of T and its weight."""
    with mp.workdps(40):
        values, weights = zip(*((value(t), weight) for t, weight in nodes), strict=True)
    return lambda k: mp.fdot(weights, (x**k for x in values)) / mp.fsum(weights)


@cache
def normal_nodes():
    with mp.workdps(40):
        return [(z, mp.npdf(z)) for z in mp.linspace(-32, 32, 641)]


def johnson_sb(a, b, low, high):
    fraction = by_quadrature(lambda z: 1 / (1 + mp.exp((abs(a) - z) / b)), normal_nodes())
    return affine(fraction, low, high - low) if a > 0 else affine(fraction, high, low - high)


def johnson_su(a, b, location, scale):
    """A power of sinh is a sum of powers of a lognormal."""

    def power(k):
        lognormal = RAW["lognormal"](-a / b, 1 / b)
        return mp.fsum(mp.binomial(k, j) * (-1) ** j * lognormal(k - 2 * j) for j in range(k + 1)) / 2**k

    return affine(tabled(power), location, scale)


def von_mises(mean, concentration):
    reach = min(mp.pi, 15 / mp.sqrt(concentration)) if concentration else mp.pi
    nodes = ((reach * t, w * mp.exp(concentration * (mp.cos(reach * t) - 1))) for t, w in LEGENDRE)
    return affine(by_quadrature(mpf, nodes), mean, 1)


def pert(low, mode, high):
    a = 1 + 4 * (mode - low) / (high - low)
    return affine(RAW["beta"](a, 6 - a), low, high - low)


def inverse_gaussian(mean, shape):
    r = mean / shape
    return from_cumulants(1, r, 3 * r**2, 15 * r**3, 0, mean)


def noncentral_chi_square(df, noncentrality):
    cumulants = (2 ** (k - 1) * mp.factorial(k - 1) * (df + k * noncentrality) for k in range(1, 5))
    return from_cumulants(*cumulants, 0, 1)


def log_series(p):
    return from_factorial(lambda k: mp.factorial(k - 1) * (p / (1 - p)) ** k / -mp.log1p(-p) if k else 1)


def empirical(data):
    if isinstance(data, Observations):
        low, high = data.ends(discrete=False)
        if not data.exact.all():
            return weighted(data.counts.tolist(), list(map(uniform, low, high)))
        data = np.repeat(low, data.counts.astype(int))
    data = sorted(data)
    return weighted([1] * (len(data) - 1), list(map(uniform, data[:-1], data[1:])))


RAW = {
    "bernoulli": lambda p: lambda k: p,
    "binomial": lambda trials, p: from_factorial(lambda k: falling(trials, k) * p**k),
    "geometric": lambda p, counts: negative_binomial(mpf(1), p, counts),
    "poisson": lambda rate: from_factorial(lambda k: rate**k),
    "uniform": uniform,
    "exponential": lambda rate: gamma(1, rate),
    "normal": lambda mean, sd: from_cumulants(0, 1, 0, 0, mean, sd),
    "erlang": lambda stages, rate: gamma(stages, rate),
    "triangular": triangular,
    "gamma": gamma,
    "weibull": weibull,
    "negative-binomial": negative_binomial,
    "discrete-uniform": discrete_uniform,
    "hypergeometric": hypergeometric,
    "categorical": categorical,
    "beta": lambda a, b: lambda k: rising(a, k) / rising(a + b, k),
    "cauchy": lambda location, scale: student_t(mpf(1)),
    "chi-square": lambda df: gamma(df / 2, mpf(0.5)),
    "f": f,
    "student-t": student_t,
    "lognormal": lambda meanlog, sdlog: lambda k: mp.exp(k * meanlog + (k * sdlog) ** 2 / 2),
    "logistic": lambda location, scale: from_cumulants(
        0, mp.pi**2 / 3, 0, 2 * mp.pi**4 / 15, location, scale
    ),
    "pareto": lambda shape, minimum: lambda k: shape * minimum**k / (shape - k) if k < shape else mp.inf,
    "quadratic": lambda high: triangular(mpf(0), high, high),
    "laplace": lambda location, scale: from_cumulants(0, 2, 0, 12, location, scale),
    "gumbel": lambda location, scale: from_cumulants(
        mp.euler, mp.pi**2 / 6, 2 * mp.apery, mp.pi**4 / 15, location, scale
    ),
    "rayleigh": lambda scale: weibull(mpf(2), scale * mp.sqrt(2)),
    "log-logistic": lambda shape, scale: (
        lambda k: scale**k / mp.sinc(k * mp.pi / shape) if k < shape else mp.inf
    ),
    "inverse-gamma": lambda shape, scale: lambda k: scale**k / falling(shape - 1, k) if k < shape else mp.inf,
    "beta-prime": beta_prime,
    "johnson-sb": johnson_sb,
    "johnson-su": johnson_su,
    "pert": pert,
    "inverse-gaussian": inverse_gaussian,
    "von-mises": von_mises,
    "half-normal": lambda scale: lambda k: scale**k * [1, 1, 1, 2, 3][k] * mp.sqrt(2 / mp.pi) ** (k % 2),
    "lomax": lambda shape, scale: beta_prime(1, shape, scale),
    "gev": gev,
    "generalised-pareto": generalised_pareto,
    "noncentral-chi-square": noncentral_chi_square,
    "beta-binomial": lambda trials, a, b: from_factorial(
        lambda k: falling(trials, k) * rising(a, k) / rising(a + b, k)
    ),
    "zipf": lambda exponent: tabled(
        lambda k: mp.zeta(exponent - k) / mp.zeta(exponent) if k < exponent - 1 else mp.inf
    ),
    "log-series": log_series,
    "empirical": empirical,
    "mixture": lambda components: weighted(components.weights, list(map(_raw, components.models))),
}


def _raw(model):
    values = {
        name: mpf(each) if isinstance(each, int | float) else each for name, each in model.values.items()
    }
    return RAW[model.name](**values)


def exact_moments(model):
    """The mean, sd, skewness and excess kurtosis, as floats."""
    with mp.workdps(DIGITS):
        m1, m2, m3, m4 = map(_raw(model), (1, 2, 3, 4))
        if not mp.isfinite(m2):
            return float(m1), float(mp.nan if mp.isnan(m1) else mp.inf), float("nan"), float("nan")
        variance = m2 - m1**2
        if variance <= m2 * mpf(10) ** (10 - DIGITS):
            return float(m1), 0.0, float("nan"), float("nan")
        third = m3 - 3 * m1 * m2 + 2 * m1**3
        fourth = m4 - 4 * m1 * m3 + 6 * m1**2 * m2 - 3 * m1**4 if mp.isfinite(m4) else mp.inf
        return tuple(map(float, (m1, mp.sqrt(variance), third / variance**1.5, fourth / variance**2 - 3)))
