"""Typed functions, each beside its distribution from SciPy or a CDF worked by hand."""

import math
from types import SimpleNamespace

import numpy as np
from scipy import special, stats

from rvg_tui.distributions.catalogue import model_of

INF = math.inf


def custom(kind, text, low=-INF, high=INF):
    return model_of("custom", {kind: text, "low": low, "high": high})


def by_hand(cdf):
    return SimpleNamespace(cdf=cdf)


def blend(*parts):
    total = sum(weight for weight, _ in parts)
    return by_hand(lambda x: sum(weight * law.cdf(x) for weight, law in parts) / total)


def bell(centre, width):
    """The distribution of exp(-((x - centre)/width)^2), with its area over √π."""
    return width, stats.norm(centre, width / math.sqrt(2))


def cut_to(law, low, high):
    return by_hand(lambda x: (law.cdf(x) - law.cdf(low)) / (law.cdf(high) - law.cdf(low)))


def series(coefficient):
    """The area from 0 under a power series."""
    return by_hand(lambda x: sum(coefficient(k) * x ** (k + 1) / (k + 1) for k in range(20)))


def spikes(count):
    """The distribution of sin(x) > 0.99999 over so many periods."""
    start, width = math.asin(0.99999), 2 * math.acos(0.99999)

    def cdf(x):
        whole, part = np.divmod(x - start, 2 * math.pi)
        return (whole + np.minimum(part / width, 1)) / count

    return by_hand(cdf)


# The area from 0 under (1 − cos x)/x².
FEJER = by_hand(lambda x: special.sici(x)[0] - x / 2 * np.sinc(x / 2 / math.pi) ** 2)
# SciPy's own arcsine loses half its digits beside 1.
ARCSINE = by_hand(lambda x: np.arctan2(np.sqrt(x), np.sqrt(1 - x)) * 2 / math.pi)

# formula, low, high, reference
DENSITIES = [
    ("3x^2", 0, 1, stats.powerlaw(3)),
    ("1", 2, 5, stats.uniform(2, 3)),
    ("x*exp(-x^2)", 0, INF, stats.weibull_min(2)),
    ("exp(-x^2/2)", -INF, INF, stats.norm()),
    ("exp(-x^2/2)", 8, INF, stats.truncnorm(8, INF)),
    ("exp(-x^4)", -INF, INF, stats.gennorm(4)),
    ("exp(x)", -INF, 0, stats.weibull_max(1)),
    ("sin(x)", 0, "pi", by_hand(lambda x: (1 - np.cos(x)) / 2)),
    ("1 + cos(x)", "-pi", "pi", stats.cosine()),
    ("exp(2cos(x))", "-pi", "pi", by_hand(stats.vonmises(2).cdf)),
    ("sqrt(1 - x^2)", -1, 1, stats.semicircular()),
    ("exp(-ln(x)^2/2)/x", 0, INF, stats.lognorm(1)),
    ("exp(-x - exp(-x))", -INF, INF, stats.gumbel_r()),
    ("1/cosh(x)", -INF, INF, stats.hypsecant()),
    ("exp(-(x-1)^2/(2x))/x^1.5", 0, INF, stats.invgauss(1)),
    # poles
    ("1/sqrt(x)", 0, 1, stats.powerlaw(0.5)),
    ("x^-0.95", 0, 1, stats.powerlaw(0.05)),
    ("exp(-x)/sqrt(x)", 0, INF, stats.gamma(0.5)),
    ("1/sqrt(x(1-x))", 0, 1, ARCSINE),
    ("1/sqrt(4 - x^2)", -2, 2, by_hand(lambda x: 0.5 + np.arcsin(x / 2) / math.pi)),
    ("x(1-x)^-0.8", 0, 1, stats.beta(2, 0.2)),
    ("exp(1000-x)/sqrt(x-1000)", 1000, INF, stats.gamma(0.5, 1000)),
    ("exp(-abs(x-3))/sqrt(abs(x-3))", -INF, INF, stats.dgamma(0.5, 3)),
    ("-ln(x)", 0, 1, by_hand(lambda x: x - special.xlogy(x, x))),
    ("-ln(1-x)", 0, 1, by_hand(lambda x: x + special.xlogy(1 - x, 1 - x))),
    ("exp(-x)/sqrt(1 - exp(-x))", 0, INF, stats.exponweib(0.5, 1)),
    ("cos(x)/sqrt(sin(x))", 0, "pi/2", by_hand(lambda x: np.sqrt(np.sin(x)))),
    # jumps, kinks and gaps
    ("exp(-abs(x))", -INF, INF, stats.laplace()),
    ("if(x < 1, x, 2 - x)", 0, 2, stats.triang(0.5, 0, 2)),
    ("max(0, 1 - abs(x - 50))", -INF, INF, stats.triang(0.5, 49, 2)),
    ("if(0 < x < 1, 2x, 0)", -INF, INF, stats.powerlaw(2)),
    ("(x > 0)*exp(-x)", -INF, INF, stats.expon()),
    ("if(x < 1, 1, if(x < 2, 0, 3))", 0, 3, blend((1, stats.uniform()), (3, stats.uniform(2)))),
    ("abs(x)", -1, 1, by_hand(lambda x: (1 + x * np.abs(x)) / 2)),
    ("ceil(x)", 0, 4, blend(*((k + 1, stats.uniform(k)) for k in range(4)))),
    ("2^-floor(x)", 0, INF, by_hand(lambda x: 1 - 2 ** -np.floor(x) * (1 - x % 1 / 2))),
    ("if(abs(x - 7) < 1e-4, 1, 0)", -INF, INF, stats.uniform(7 - 1e-4, 2e-4)),
    ("1 + 1000(0.3 < x < 0.3001)", 0, 1, blend((1, stats.uniform()), (0.1, stats.uniform(0.3, 1e-4)))),
    # heavy tails
    ("1/(1+x^2)", -INF, INF, stats.cauchy()),
    ("1/x^2", 1, INF, stats.pareto(1)),
    ("1/x^3", 1, INF, stats.pareto(2)),
    ("x^-1.1", 1, INF, stats.pareto(0.1)),
    ("x^-5.5", 1, INF, stats.pareto(4.5)),
    ("x/(1+x^2)^2", 0, INF, stats.fisk(2)),
    ("(1 + x^2/3)^-2", -INF, INF, stats.t(3)),
    ("(1 + x^2/5)^-3", -INF, INF, stats.t(5)),
    ("exp(-1/(2x))/x^1.5", 0, INF, stats.levy()),
    ("1/x", 1e-50, 1e50, by_hand(stats.loguniform(1e-50, 1e50).cdf)),
    # far, narrow and several
    ("exp(-(x-1000)^2)", -INF, INF, bell(1000, 1)[1]),
    ("exp(-(x+123456.7)^2)", -INF, INF, bell(-123456.7, 1)[1]),
    ("exp(-x^2 + 200x - 1e4)", -INF, INF, bell(100, 1)[1]),
    ("exp(-1e10(x-0.37)^2)", 0, 1, bell(0.37, 1e-5)[1]),
    ("exp(-(x/1e-40)^2)", -INF, INF, bell(0, 1e-40)[1]),
    ("exp(-x/1e60)", 0, INF, stats.expon(0, 1e60)),
    (
        "exp(-x^2) + exp(-(x-5000)^2) + exp(-(100(x+77))^2)",
        -INF,
        INF,
        blend(bell(0, 1), bell(5000, 1), bell(-77, 0.01)),
    ),
    ("exp(-(x-1000)^2) + exp(-(x-1030)^2)", -INF, INF, blend(bell(1000, 1), bell(1030, 1))),
    ("1/(1e-8 + (x-3)^2)", -INF, INF, stats.cauchy(3, 1e-4)),
    # oscillating
    ("2 + sin(x)", 0, 3000, by_hand(lambda x: (2 * x + 1 - np.cos(x)) / (6001 - math.cos(3000)))),
    (
        "exp(-x)(1 + cos(10x))",
        0,
        INF,
        by_hand(lambda x: 1 - np.exp(-x) * (101 + np.cos(10 * x) - 10 * np.sin(10 * x)) / 102),
    ),
    ("sin(x) > 0.99999", 0, 200, spikes(32)),
    ("sin(x) > 0.99999", 0, 5000, spikes(796)),
    ("x - floor(x)", 0, 500, by_hand(lambda x: (np.floor(x) + (x % 1) ** 2) / 500)),
    # a fall that is over between two of the meshes' points
    ("exp(-x^6)", -2, 3, cut_to(stats.gennorm(6), -2, 3)),
    ("exp(-x^100)", -1.9, 2.1, stats.gennorm(100)),
    # parts that overflow or cancel
    ("x^50*exp(-x)", 0, INF, stats.gamma(51)),
    ("30(x^2 - 2x^3 + x^4)", 0, 1, stats.beta(3, 3)),
    ("1/(x+1) - 1/(x+2)", 0, INF, by_hand(lambda x: 1 - np.log1p(1 / (x + 1)) / math.log(2))),
    ("1 - x^2/(1+x^2)", -INF, INF, stats.cauchy()),
    ("ln(1 + 1/x^2)", 0, INF, by_hand(lambda x: (x * np.log1p(x**-2) + 2 * np.arctan(x)) / math.pi)),
    ("1/sqrt(x) - 1/sqrt(x+1)", 1, INF, by_hand(lambda x: 1 - (1 + 2**0.5) / (x**0.5 + (x + 1) ** 0.5))),
    ("(1 - cos(x))/x^2", -10, 10, cut_to(FEJER, -10, 10)),
    ("(1 - cos(x-1))/(x-1)^2", -3, 3, cut_to(by_hand(lambda x: FEJER.cdf(x - 1)), -3, 3)),
    ("(exp(x) - 1 - x)/x^2", 0, 1, cut_to(series(lambda k: 1 / math.factorial(k + 2)), 0, 1)),
    ("exp(x)/(1+exp(x))^2", -INF, INF, stats.logistic()),
    ("x^200*exp(-x)", 0, INF, stats.gamma(201)),
    ("x^900*(1-x)^1100", 0, 1, stats.beta(901, 1101)),
    ("exp(x)", 0, 1000, stats.weibull_max(1, 1000)),
    ("x/(exp(x) - 1)", 0, INF, by_hand(lambda x: special.spence(np.exp(-x)) * 6 / math.pi**2)),
]

CDFS = [
    ("1 - exp(-x^2)", 0, INF, stats.weibull_min(2)),
    ("x^3", 0, 1, stats.powerlaw(3)),
    ("3x^2 - 2x^3", 0, 1, stats.beta(2, 2)),
    ("1 - (1-x)^0.1", 0, 1, stats.beta(1, 0.1)),
    ("1 - exp(-(x/3)^50)", 0, INF, stats.weibull_min(50, 0, 3)),
    ("1/2 + x/(2sqrt(2 + x^2))", -INF, INF, stats.t(2)),
    ("x^0.05", 0, 1, stats.powerlaw(0.05)),
    ("1/(1 + exp(-x))", -INF, INF, stats.logistic()),
    ("exp(x)/(1 + exp(x))", -INF, INF, stats.logistic()),
    ("1/(1 + exp(5000 - x))", -INF, INF, stats.logistic(5000)),
    ("exp(-exp(-x))", -INF, INF, stats.gumbel_r()),
    ("1/2 + atan(x)/pi", -INF, INF, stats.cauchy()),
    ("x/(1 + x)", 0, INF, stats.lomax(1)),
    ("1 - 1/x^2", 1, INF, stats.pareto(2)),
    ("1 - (1 + x)^-4.5", 0, INF, stats.lomax(4.5)),
    ("x^3/(1 + x^3)", 0, INF, stats.fisk(3)),
    ("exp(-x^-2.5)", 0, INF, stats.invweibull(2.5)),
    ("2atan(sqrt(x/(1-x)))/pi", 0, 1, ARCSINE),
    ("sqrt(1 - exp(-x))", 0, INF, stats.exponweib(0.5, 1)),
    ("1 - (1 + x)exp(-x)", 0, INF, stats.gamma(2)),
    ("if(x < 0, 0, if(x < 2, x^2/4, 1))", -INF, INF, stats.powerlaw(2, 0, 2)),
    ("if(x < 1, x/2, if(x < 2, 1/2, (x-1)/2))", 0, 3, blend((1, stats.uniform()), (1, stats.uniform(2)))),
]

MASSES = [
    ("1/(x*(x+1))", 1, 20, by_hand(lambda k: np.minimum(k / (k + 1) * 21 / 20, 1))),
    ("1/(x*(x+1))", 1, INF, stats.yulesimon(1)),
    ("x", 0.5, 6.5, stats.rv_discrete(values=(range(1, 7), np.arange(1, 7) / 21))),
    ("1", 3, 3, by_hand(lambda k: 1.0 * (k >= 3))),
    ("1", 1, 1e9, by_hand(lambda k: k / 1e9)),
    ("0.5^x", 1, INF, stats.geom(0.5)),
    ("0.99999^x", 1, INF, stats.geom(1e-5)),
    ("0.5^abs(x)", -INF, INF, stats.dlaplace(math.log(2))),
    ("4^x/x!", 0, INF, stats.poisson(4)),
    ("60^x/x!", 0, INF, stats.poisson(60)),
    ("5000^x/x!", 0, INF, stats.poisson(5000)),
    ("choose(10, x)*0.3^x*0.7^(10-x)", 0, 10, stats.binom(10, 0.3)),
    ("choose(2000, x)", 0, 2000, stats.binom(2000, 0.5)),
    ("0.9^x/x", 1, INF, stats.logser(0.9)),
    ("1/x^2", 1, INF, by_hand(lambda k: 1 - special.zeta(2, k + 1) / special.zeta(2))),
    ("1/x^3", 1, INF, by_hand(lambda k: 1 - special.zeta(3, k + 1) / special.zeta(3))),
    ("1/x - 1/(x+1)", 1, INF, stats.yulesimon(1)),
    ("x*0.5^x", 1, INF, stats.nbinom(2, 0.5, 1)),
    ("choose(13, x)*choose(39, 5-x)", -INF, INF, stats.hypergeom(52, 13, 5)),
    ("1000!/(x!(1000-x)!)*0.01^x*0.99^(1000-x)", 0, 1000, stats.binom(1000, 0.01)),
    ("mod(x, 7) = 3", 1, 7e4, by_hand(lambda k: (k + 4) // 7 / 1e4)),
    ("1 + (-1)^x", 1, 1e5, by_hand(lambda k: k // 2 / 5e4)),
    ("(x = 2) + 3(x = 5000000)", -INF, INF, by_hand(lambda k: 0.25 * (k >= 2) + 0.75 * (k >= 5e6))),
    ("(1 + (-1)^x)/2^x", 0, INF, by_hand(lambda k: 1 - 0.25 ** (k // 2 + 1))),
]
