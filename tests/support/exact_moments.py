"""Moments from textbook formulas, in arithmetic long enough that nothing cancels.

Each entry gives E[X^k]: infinite when it diverges, and NaN when it does so in both directions.
"""

from mpmath import mp, mpf

DIGITS = 900


def from_factorial(factorial, shift=0):
    """From E[X(X − 1)…(X − k + 1)], by Stirling numbers."""
    raw = lambda k: mp.fsum(mp.stirling2(k, j) * factorial(j) for j in range(k + 1))  # noqa: E731
    return moved(raw, shift, 1)


def moved(raw, location, scale):
    return lambda k: mp.fsum(
        mp.binomial(k, j) * location ** (k - j) * scale**j * raw(j) for j in range(k + 1)
    )


def from_cumulants(c1, c2, c3, c4, location, scale):
    central = [1, 0, c2, c3, c4 + 3 * c2**2]
    return moved(central.__getitem__, location + scale * c1, scale)


def rising(x, k):
    return mp.fprod(x + j for j in range(k))


def falling(x, k):
    return mp.fprod(x - j for j in range(k))


def weighted(weights, parts):
    weights = list(map(mpf, weights))
    return lambda k: mp.fsum(w * part(k) for w, part in zip(weights, parts, strict=True) if w) / sum(weights)


def uniform(low, high):
    return moved(lambda k: mpf(1) / (k + 1), mpf(low), mpf(high) - low)


def triangular(low, high, mode):
    def slope(foot):
        return moved(lambda k: mpf(2) / (k + 2), foot, mode - foot)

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


def empirical(data):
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
    "categorical": lambda values, weights: weighted(weights, [uniform(x, x) for x in values]),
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
