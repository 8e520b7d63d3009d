"""Each distribution in SciPy's terms, written without reference to `rvg_tui.laws`."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np
from mpmath import mp
from scipy import interpolate, special, stats

from rvg_tui.basics.observations import Observations


@dataclass
class Curve:
    """The two functions that the tests need, for a law that SciPy lacks or cannot reach."""

    cdf: object
    ppf: object


def counts(law):
    """SciPy's quantiles fail for huge counts, and a cut between cells need only be near its quantile."""
    mean, variance, skew = law.stats("mvs")
    if variance < 1e6 or skew > 0.1:
        return law
    ppf = lambda q: np.floor(mean + variance**0.5 * special.ndtri(q))  # noqa: E731
    if variance < 1e8:
        return Curve(law.cdf, ppf)

    def edgeworth(k):  # its error is about 1/variance
        z = (np.floor(k) + 0.5 - mean) / variance**0.5
        return special.ndtr(z) - skew / 6 * (z * z - 1) * stats.norm.pdf(z)

    return Curve(edgeworth, ppf)


def finite(values, weights):
    values, weights = np.asarray(values), np.asarray(weights) / np.sum(weights)
    return Curve(
        lambda x: np.minimum((values <= np.asarray(x)[..., None]) @ weights, 1),
        lambda q: np.quantile(values, q, weights=weights, method="inverted_cdf"),
    )


def categorical(values, weights):
    if isinstance(values, tuple):
        values = [sorted(set(values), key=values.index).index(name) for name in values]
    return finite(values, weights if len(weights) else np.ones(len(values)))


def binomial(trials, p):
    return counts(stats.binom(trials, p)) if trials * p > 1e5 else stats.binom(trials, p)


def negative_binomial(successes, p, counts):
    first = successes if counts == "trials" else 0
    return stats.nbinom(successes, p, loc=first)


def geometric(p, counts):
    return stats.geom(p, loc=-(counts == "failures")) if p != 1 else negative_binomial(1, p, counts)


def hypergeometric(population, successes, draws):
    mean = draws * successes // population
    k = np.arange(max(0, mean - 3000), min(successes, draws, mean + 3000) + 1)
    return finite(k, np.exp(stats.hypergeom.logpmf(k, population, successes, draws)))


def gamma(shape, rate):
    # SciPy's far tails fail at huge shapes, where the skewness is below 1e-6.
    return stats.gamma(shape, scale=1 / rate) if shape < 1e13 else stats.norm(shape / rate, shape**0.5 / rate)


def f(df1, df2):
    # Older SciPy's own F fails at both ends of the range.
    return stats.f(df1, df2) if 1 < df2 < 1e6 else stats.betaprime(df1 / 2, df2 / 2, 0, df2 / df1)


def blend(weights, parts):
    return Curve(
        lambda x: np.minimum(sum(w * part.cdf(x) for w, part in zip(weights, parts, strict=True)), 1),
        lambda q: np.concatenate([part.ppf(q) for part in parts]),
    )


def empirical(data):
    if isinstance(data, Observations):
        low, high = data.ends(discrete=False)
        if data.exact.all():
            return empirical(np.repeat(low, data.counts.astype(int)))
        pieces = [empirical([a, b]) for a, b in zip(low, high, strict=True)]
        return blend(data.counts / data.counts.sum(), pieces)
    data = np.sort(data)
    pieces = [stats.uniform(a, b - a) if a < b else finite([a], [1]) for a, b in pairwise(data)]
    return Curve(blend([1 / len(pieces)] * len(pieces), pieces).cdf, lambda q: np.quantile(data, q))


def pert(low, mode, high):
    """By its defining mean, with shapes that add up to 6."""
    a = 6 * ((4 * (mode - low) + (high - low)) / 6) / (high - low)
    return stats.beta(a, 6 - a, low, high - low)


def von_mises(mean, concentration):
    """Past a concentration of 50, SciPy's CDF is an approximation, so its density is integrated."""
    law = stats.vonmises_line(concentration, mean)
    if concentration < 50:
        return law
    x = mean + np.linspace(-1, 1, 20_001) * 9 / concentration**0.5
    cdf = interpolate.CubicSpline(x, law.pdf(x)).antiderivative()
    return Curve(lambda at: cdf(np.clip(at, x[0], x[-1])), lambda q: np.interp(q, cdf(x), x))


def by_masses(law, last):
    """SciPy adds up these masses anew for each point."""
    k = np.arange(law.support()[0], last + 1)
    totals = np.append(0, np.cumsum(law.pmf(k)))
    curve = Curve(
        lambda x: totals[np.searchsorted(k, x, "right")], lambda q: k[np.searchsorted(totals[1:-1], q)]
    )
    curve.logpmf = law.logpmf
    return curve


def zipf(exponent):
    """By mpmath's Hurwitz zeta function. A cut between cells need only be near its quantile."""
    tail = np.vectorize(lambda x: float(mp.zeta(exponent, max(np.floor(x), 0) + 1) / mp.zeta(exponent)))
    curve = Curve(lambda x: 1 - tail(x), lambda q: np.floor((1 - q) ** (1 / (1 - exponent))))
    curve.logpmf = stats.zipf(exponent).logpmf
    return curve


LAWS = {
    "bernoulli": lambda p: binomial(1, p),
    "binomial": binomial,
    "geometric": geometric,
    "poisson": lambda rate: counts(stats.poisson(rate)) if rate > 1e5 else stats.poisson(rate),
    "uniform": lambda low, high: stats.uniform(low, high - low),
    "exponential": lambda rate: stats.expon(0, 1 / rate),
    "normal": lambda mean, sd: stats.norm(mean, sd),
    "erlang": lambda stages, rate: gamma(stages, rate),
    "triangular": lambda low, high, mode: stats.trapezoid(
        *[(mode - low) / (high - low)] * 2, low, high - low
    ),
    "gamma": gamma,
    "weibull": lambda shape, scale: stats.weibull_min(shape, 0, scale),
    "negative-binomial": negative_binomial,
    "discrete-uniform": lambda low, high: stats.randint(low, high + 1),
    "hypergeometric": hypergeometric,
    "categorical": categorical,
    "beta": lambda a, b: stats.beta(a, b),
    "cauchy": lambda location, scale: stats.cauchy(location, scale),
    "chi-square": lambda df: stats.chi2(df),
    "f": f,
    "student-t": lambda df: stats.t(df),
    "lognormal": lambda meanlog, sdlog: stats.lognorm(sdlog, 0, np.exp(meanlog)),
    "logistic": lambda location, scale: stats.logistic(location, scale),
    "pareto": lambda shape, minimum: stats.pareto(shape, 0, minimum),
    "quadratic": lambda high: stats.beta(2, 1, 0, high),
    "laplace": lambda location, scale: stats.laplace(location, scale),
    "gumbel": lambda location, scale: stats.gumbel_r(location, scale),
    "rayleigh": lambda scale: stats.weibull_min(2, 0, scale * 2**0.5),
    "log-logistic": lambda shape, scale: stats.fisk(shape, 0, scale),
    "inverse-gamma": lambda shape, scale: stats.invgamma(shape, 0, scale),
    "beta-prime": lambda a, b, scale: stats.betaprime(a, b, 0, scale),
    "johnson-sb": lambda a, b, low, high: stats.johnsonsb(a, b, low, high - low),
    "johnson-su": lambda a, b, location, scale: stats.johnsonsu(a, b, location, scale),
    "pert": pert,
    "inverse-gaussian": lambda mean, shape: stats.invgauss(mean / shape, 0, shape),
    "von-mises": von_mises,
    "half-normal": lambda scale: stats.chi(1, 0, scale),
    "lomax": lambda shape, scale: stats.pareto(shape, -scale, scale),
    "gev": lambda shape, location, scale: stats.genextreme(-shape, location, scale),
    "generalised-pareto": lambda shape, location, scale: stats.genpareto(shape, location, scale),
    "noncentral-chi-square": lambda df, noncentrality: stats.ncx2(df, noncentrality),
    "beta-binomial": lambda trials, a, b: by_masses(stats.betabinom(trials, a, b), trials),
    "zipf": zipf,
    "log-series": lambda p: by_masses(stats.logser(p), 30 / (1 - p)),
    "empirical": empirical,
    "mixture": lambda components: blend(components.weights, [scipy_law(each) for each in components.models]),
}


@lru_cache(256)
def scipy_law(model):
    """A distribution that has no entry above is held to the law that it declares."""
    if written := LAWS.get(model.name):
        return written(**model.values)
    return Curve(model.law.cdf, model.law.quantile)


def projections(model, values):
    """Univariate samples. Vectors give each coordinate, and sums across them."""
    return [values @ each for each in _directions(model)] if model.shape else [values]


def projected_laws(model):
    if not model.shape:
        return [scipy_law(model)]
    mean, cov = model.values["mean"], model.values["cov"]
    moments = [(each @ mean, (each @ cov @ each) ** 0.5) for each in _directions(model)]
    return [stats.norm(centre, sd) if sd else finite([centre], [1]) for centre, sd in moments]


def _directions(model):
    axes = np.eye(model.dimensions)
    return [*axes, *(axes + np.roll(axes, 1, axis=0) / 3), axes.sum(axis=0)]
