"""Formulas with their laws, from SciPy, closed forms and quadrature, and never from `rvg_tui.laws`."""

import math
from collections import Counter
from fractions import Fraction
from itertools import product

import numpy as np
from scipy import special, stats

PHI = special.ndtr
DIE = range(1, 7)


def sum_of(first, second):
    """The CDF of the sum of two SciPy laws, as the mean of the second's CDF over the first's quantiles."""
    nodes, weights = special.roots_legendre(200)
    # The sine crowds the nodes towards both ends of a piece, where the integrand may be singular.
    fractions = (1 + np.sin(np.pi / 2 * nodes)) / 2
    weights = weights * np.pi / 4 * np.cos(np.pi / 2 * nodes)

    def cdf(s):
        breaks = first.cdf(s - np.array([*second.support(), second.median()]))
        edges = np.unique([0, 1e-4, *breaks, 1 - 1e-4, 1])
        u = edges[:-1, None] + np.outer(np.diff(edges), fractions)
        return np.diff(edges) @ second.cdf(s - first.ppf(u)) @ weights

    return np.vectorize(cdf)


def shifted_by(counts, law, values):
    return lambda x: law.cdf(x[:, None] - values) @ counts.pmf(values)


def of_dice(function, dice):
    """Every throw, in exact fractions."""
    counts = Counter(float(function(*map(Fraction, throw))) for throw in product(DIE, repeat=dice))
    return lambda x: sum(count * (x >= value - 1e-12) for value, count in counts.items()) / 6**dice


def irwin_hall(n):
    def cdf(x):
        terms = ((-1) ** k * math.comb(n, k) * (Fraction(x) - k) ** n for k in range(int(min(x, n)) + 1))
        return float(sum(terms) / math.factorial(n)) if x > 0 else 0.0

    return np.vectorize(cdf)


def _sine_of_normal(y):
    turns, angle = 2 * np.pi * np.arange(-3, 4)[:, None], np.arcsin(np.clip(y, -1, 1))
    return (PHI(angle + turns) - PHI(-np.pi - angle + turns)).sum(axis=0)


def _parabola(law, y):
    """X − X² ≤ y outside its two roots."""
    root = np.sqrt(np.maximum(0.25 - y, 0))
    return law.cdf(0.5 - root) + law.sf(0.5 + root)


def _between(law, low, high):
    return lambda x: (law.sf(low) - law.sf(np.clip(x, low, high))) / (law.sf(low) - law.sf(high))


def _product_of_uniforms(x):
    return x - x * np.log(x)


# Each is a SciPy law, whose moments are checked too, or a CDF.
LAWS = {
    # Shifts, scales and truncation
    "15 + exponential(rate=2)": stats.expon(15, 0.5),
    "3 - 2Z": stats.norm(3, 2),
    "1e6 + U/1000": stats.uniform(1e6, 1e-3),
    "-gumbel": stats.gumbel_l(),
    "poisson(rate=4) - 2": stats.poisson(4, -2),
    "truncate(normal, low=8)": stats.truncnorm(8, np.inf),
    "truncate(normal, high=-30)": lambda x: np.exp(special.log_ndtr(x) - special.log_ndtr(-30)),
    "truncate(normal(mean=5, sd=2), low=0, high=10)": stats.truncnorm(-2.5, 2.5, 5, 2),
    "truncate(truncate(Z, low=5), high=5.5)": stats.truncnorm(5, 5.5),
    "truncate(2*truncate(Z, low=6) + 1, low=21)": stats.truncnorm(10, np.inf, 1, 2),
    "truncate(exponential, low=1000)": stats.expon(1000),
    "truncate(pareto(shape=5), low=1e6)": stats.pareto(5, 0, 1e6),
    "truncate(cauchy, -1, 3)": _between(stats.cauchy(), -1, 3),
    "truncate(poisson(rate=2), low=1)": _between(stats.poisson(2), 0, np.inf),
    "truncate(poisson(rate=2), low=40)": _between(stats.poisson(2), 39, np.inf),
    "truncate(geometric(p=0.5), low=101)": stats.geom(0.5, 100),
    "truncate(max(Z, 0), high=1)": lambda y: PHI(np.minimum(y, 1)) / PHI(1) * (y >= 0),
    "truncate(Z*Z, low=100)": _between(stats.chi2(1), 100, np.inf),
    "truncate(exponential + exponential, low=20)": _between(stats.gamma(2), 20, np.inf),
    "truncate(Z1 + Z2, low=7)": stats.truncnorm(7 / 2**0.5, np.inf, 0, 2**0.5),
    # Functions of one variable
    "-ln(U)/2": stats.expon(0, 0.5),
    "-ln(1 - U)": stats.expon(),
    "Z^2": stats.chi2(1),
    "normal(mean=0, sd=3)^2": stats.chi2(1, 0, 9),
    "Z*Z": stats.chi2(1),
    "(Z + 2)^2": stats.ncx2(1, 4),
    "abs(Z - 1)": stats.foldnorm(1),
    "exp(2Z)": stats.lognorm(2),
    "1/Z^2": stats.levy(),
    "exp(exponential(rate=2))": stats.pareto(2),
    "1/U": stats.pareto(1),
    "U^(-1/3)": stats.pareto(3),
    "(1 - U)^(-1/4.5)": stats.pareto(4.5),
    "U^10": stats.beta(0.1, 1),
    "1 - sqrt(U)": stats.beta(1, 2),
    "tan(pi*(U - 1/2))": stats.cauchy(),
    "tan(2*pi*U)": stats.cauchy(),
    "1/cauchy": stats.cauchy(),
    "atan(cauchy)": stats.uniform(-np.pi / 2, np.pi),
    "sin(pi*U)^2": stats.arcsine(),
    "cos(20*pi*U)": stats.arcsine(-1, 2),
    "4U(1 - U)": stats.beta(1, 0.5),
    "ln(U/(1 - U))": stats.logistic(),
    "-ln(-ln(U))": stats.gumbel_r(),
    "2*(-ln(U))^(1/3)": stats.weibull_min(3, 0, 2),
    "sqrt(-2ln(U))": stats.rayleigh(),
    "if(U < 0.5, ln(2U), -ln(2(1 - U)))": stats.laplace(),
    "-sign(U - 0.5)*ln(1 - 2|U - 0.5|)": stats.laplace(),
    "if(U < 1/4, sqrt(4U), 4 - sqrt(12(1 - U)))": stats.triang(0.25, 0, 4),
    "mod(7U, 1)": stats.uniform(),
    "X = exponential; X - floor(X)": stats.truncexpon(1),
    "1/gamma(shape=6)": stats.invgamma(6),
    "ln(gamma(shape=0.1))": stats.loggamma(0.1),
    "X = beta(a=2, b=6); X/(1 - X)": stats.betaprime(2, 6),
    "student-t(df=10)^2": stats.f(1, 10),
    "sinh(Z)": stats.johnsonsu(0, 1),
    "1/(1 + exp(-Z))": stats.johnsonsb(0, 1),
    "1/Z": lambda y: np.where(y < 0, 0.5 - PHI(1 / y), 1.5 - PHI(1 / y)),
    "Z^3": lambda y: PHI(np.cbrt(y)),
    "sin(Z)": _sine_of_normal,
    "X = gamma(shape=2); X - X^2": lambda y: _parabola(stats.gamma(2), y),
    "X = Z; X + X": stats.norm(0, 2),
    # Atoms beside a density
    "max(Z, 0)": lambda y: PHI(y) * (y >= 0),
    "min(exponential, 2)": lambda y: np.where(y < 2, stats.expon.cdf(y), 1),
    "max(0, 100*exp(0.2Z) - 110)": lambda y: PHI(np.log((np.abs(y) + 110) / 100) / 0.2) * (y >= 0),
    "bernoulli(p=0.3)*exponential": lambda y: (0.7 + 0.3 * stats.expon.cdf(y)) * (y >= 0),
    "max(dice, 7U)": lambda y: stats.randint(1, 7).cdf(y) * stats.uniform(0, 7).cdf(y),
    "max(Z1, 0) + max(Z2, 0)": lambda y: (y >= 0) * (PHI(y) - 0.25 + (2 * PHI(y / 2**0.5) - 1) ** 2 / 4),
    "max(exponential - exponential, 0)": lambda y: stats.laplace.cdf(y) * (y >= 0),
    # Rounding
    "floor(6U) + 1": stats.randint(1, 7),
    "ceil(ln(U)/ln(0.7))": stats.geom(0.3),
    "floor(exponential(rate=0.001))": stats.geom(-math.expm1(-0.001), -1),
    "round(3Z)": lambda y: PHI((np.floor(y) + 0.5) / 3),
    "round(10Z)/10": lambda y: PHI((np.floor(10 * y + 1e-9) + 0.5) / 10),
    "floor(1/U)": lambda y: 1 - 1 / (np.floor(np.maximum(y, 0)) + 1),
    "floor(U1 + U2 + U3)": lambda y: irwin_hall(3)(np.floor(y) + 1),
    "cos(16*pi*U) > 0.9999": stats.bernoulli(math.acos(0.9999) / math.pi),
    "exp(-1e9*(U - 0.3)*(U - 0.3)) > 1/e": stats.bernoulli(2 / 1e9**0.5),
    "U < 0.3": stats.bernoulli(0.3),
    "abs(Z) > 1.96": stats.bernoulli(2 * PHI(-1.96)),
    "exponential(rate=2) < exponential(rate=3)": stats.bernoulli(0.4),
    "4*(U1^2 + U2^2 <= 1)": lambda y: stats.bernoulli(np.pi / 4).cdf(y / 4),
    "U1^2 + U2^2 + U3^2 <= 1": stats.bernoulli(np.pi / 6),
    "abs(U1 - U2) < 1/4": stats.bernoulli(7 / 16),
    # Discrete variables
    "dice + dice": of_dice(lambda a, b: a + b, 2),
    "dice*dice": of_dice(lambda a, b: a * b, 2),
    "dice/dice": of_dice(lambda a, b: a / b, 2),
    "abs(dice - dice)": of_dice(lambda a, b: abs(a - b), 2),
    "0.1*dice + 0.2*dice": of_dice(lambda a, b: (a + 2 * b) / 10, 2),
    "mean(dice, times=3)": of_dice(lambda *throw: sum(throw) / 3, 3),
    "A = dice; B = dice; max(A, B) - min(A, B)": of_dice(lambda a, b: abs(a - b), 2),
    "A=dice; B=dice; C=dice; D=dice; A+B+C+D - min(A,B,C,D)": of_dice(lambda *all: sum(all) - min(all), 4),
    "max(dice = 6, times=4)": stats.bernoulli(1 - (5 / 6) ** 4),
    "sum(dice = 6, times=600)": stats.binom(600, 1 / 6),
    "sum(bernoulli(p=0.3), times=10000)": stats.binom(10000, 0.3),
    "sum(geometric(p=0.2), times=5)": stats.nbinom(5, 0.2, 5),
    "poisson(rate=3) - poisson(rate=5)": stats.skellam(3, 5),
    "poisson(rate=1e4) + poisson(rate=2e4)": stats.poisson(3e4),
    "min(geometric(p=0.1), times=3)": stats.geom(1 - 0.9**3),
    "sum(2*(U < 0.5) - 1, times=100)": lambda y: stats.binom(100, 0.5).cdf((y + 100) / 2),
    "mod(poisson(rate=1), 2)": stats.bernoulli((1 - math.exp(-2)) / 2),
    "2*zipf(exponent=2)": lambda y: stats.zipf(2).cdf(y / 2),
    "1/zipf(exponent=2)": lambda y: stats.zipf(2).sf(np.rint(1 / y) - 1),
    "min(zipf(exponent=2), 10)": lambda y: np.where(y < 10, stats.zipf(2).cdf(y), 1),
    "truncate(ln(zipf(exponent=2)), low=2)": lambda y: _between(stats.zipf(2), 7, np.inf)(np.rint(np.exp(y))),
    "floor(1e9*U)/1e9": stats.uniform(),
    # Sums and differences
    "U1 + U2": stats.triang(0.5, 0, 2),
    "U1 + U2 + U3": irwin_hall(3),
    "U1 - 3U2": stats.trapezoid(0.25, 0.75, -3, 4),
    "sum(U, times=12) - 6": lambda y: irwin_hall(12)(y + 6),
    "exponential - exponential": stats.laplace(),
    "gumbel - gumbel": stats.logistic(),
    "Z1 + 1e-6*Z2": stats.norm(0, math.hypot(1, 1e-6)),
    "normal(mean=1e6, sd=3) - normal(mean=5, sd=4)": stats.norm(1e6 - 5, 5),
    "Z1^2 + Z2^2 + Z3^2": stats.chi2(3),
    "gamma(shape=0.1) + gamma(shape=0.2)": stats.gamma(0.3),
    "cauchy + cauchy": stats.cauchy(0, 2),
    "mean(cauchy, times=100)": stats.cauchy(),
    "1/Z1^2 + 1/Z2^2": stats.levy(0, 4),
    "sum(exponential, times=1000)": stats.gamma(1000),
    "mean(Z, times=10000)": stats.norm(0, 0.01),
    "sum(Z^2, times=30)": stats.chi2(30),
    "Z + exponential": stats.exponnorm(1),
    "dice + U": stats.uniform(1, 6),
    "poisson(rate=3) + Z/10": shifted_by(stats.poisson(3), stats.norm(0, 0.1), np.arange(40)),
    "geometric(p=0.01) + Z/10": shifted_by(stats.geom(0.01), stats.norm(0, 0.1), np.arange(3000)),
    "discrete-uniform(high=5000) - U": stats.uniform(0, 5000),
    "lognormal(sdlog=1) + pareto(shape=1.5)": sum_of(stats.lognorm(1), stats.pareto(1.5)),
    "beta(a=0.5, b=0.5) + beta(a=0.5, b=0.5)": sum_of(stats.arcsine(), stats.arcsine()),
    # The same by way of tables, where the sums above keep to a family
    "-ln(U1) - ln(U2) - ln(U3)": stats.gamma(3),
    "tan(pi*U1) + cauchy": stats.cauchy(0, 2),
    "sum(Z*Z, times=40)": stats.chi2(40),
    "truncate(-ln(U1) - ln(U2), low=20)": _between(stats.gamma(2), 20, np.inf),
    "exponential(rate=1) + exponential(rate=2)": stats.exponweib(2, 1),
    "-2*exponential - gamma(shape=2, scale=2)": lambda y: stats.gamma(3, 0, 2).sf(-y),
    # Maxima and minima
    "max(exponential, times=5)": stats.exponweib(5, 1),
    "min(U, times=10000)": stats.beta(1, 10000),
    "max(U1, U2, U3)": stats.beta(3, 1),
    "min(exponential(rate=2), exponential(rate=3))": stats.expon(0, 0.2),
    "max(Z1, Z2)": stats.skewnorm(1),
    "max(gumbel, times=1000) - ln(1000)": stats.gumbel_r(),
    "min(pareto(shape=1), times=5)": stats.pareto(5),
    "max(U, 1 - U)": stats.uniform(0.5, 0.5),
    # Products and ratios
    "U1*U2": _product_of_uniforms,
    "U1*U2*U3": lambda y: stats.gamma(3).sf(-np.log(y)),
    "U1/U2": lambda y: np.where(y < 1, y / 2, 1 - 0.5 / y),
    "Z1/Z2": stats.cauchy(),
    "Z1*Z2 + Z3*Z4": stats.laplace(),
    "Z/sqrt(chi-square(df=5)/5)": stats.t(5),
    "(chi-square(df=3)/3)/(chi-square(df=10)/10)": stats.f(3, 10),
    "sqrt(-2*ln(U1)) * cos(2*pi*U2)": stats.norm(),
    "X = gamma(shape=2); Y = gamma(shape=3); X/(X + Y)": stats.beta(2, 3),
    "U1^(1/(1 + U2))": lambda y: (y * y - y) / np.log(y),
    "-exponential/exponential": lambda y: 1 / (1 - y),
    "poisson(rate=2)*U": lambda y: sum(
        stats.poisson.pmf(k, 2) * (np.minimum(y / k, 1) if k else 1) for k in range(40)
    ),
    "max(Z1, 0)/abs(Z2)": stats.cauchy().cdf,
    # Statistics of samples
    "order(U, 2, times=10)": stats.beta(2, 9),
    "median(U, times=1001)": stats.beta(501, 501),
    "quantile(U, 0.25, times=9)": stats.beta(3, 7),
    "order(poisson(rate=4), 2, times=5)": lambda k: stats.binom.sf(1, 5, stats.poisson.cdf(k, 4)),
    "median(max(Z, 0), times=3)": lambda y: stats.binom.sf(1, 3, stats.norm.cdf(y)),
    "var(normal(mean=3, sd=2), times=5)": stats.chi2(4),
    "antithetic(U^2)": lambda y: np.sqrt(4 * y - 1),
    # One random parameter or count
    "poisson(rate=gamma(shape=2))": stats.nbinom(2, 0.5),
    "P = beta(a=2, b=3); binomial(trials=10, p=P)": stats.betabinom(10, 2, 3),
    "P = U; bernoulli(p=P) + binomial(trials=2, p=P)": stats.randint(0, 4),
    "binomial(trials=poisson(rate=20), p=0.3)": stats.poisson(6),
    "geometric(p=U)": lambda k: k / (k + 1),
    "chi-square(df=3 + 2*poisson(rate=2))": stats.ncx2(3, 4),
    "exponential(rate=gamma(shape=5))": stats.lomax(5),
    "normal(mean=normal(mean=1, sd=3), sd=4)": stats.norm(1, 5),
    "normal(mean=2, variance=exponential(mean=2))": stats.laplace(2),
    "uniform(low=0, high=U)": _product_of_uniforms,
    "uniform(low=U, high=1)": lambda y: 1 - _product_of_uniforms(1 - y),
    "pareto(shape=1 + gamma(shape=2), minimum=1)": lambda y: 1 - (1 + np.log(y)) ** -2 / y,
    "X = Z; sum(X + normal, times=3)": stats.norm(0, 12**0.5),
    "sum(exponential, times=geometric(p=0.2))": stats.expon(0, 5),
    "sum(bernoulli(p=0.3), times=poisson(rate=20))": stats.poisson(6),
    "sum(-ln(U), times=geometric(p=0.5))": stats.expon(0, 2),
    "max(U, times=1 + poisson(rate=4))": lambda y: y * np.exp(4 * (y - 1)),
    # These nested
    "sqrt(Z1^2 + Z2^2)": stats.rayleigh(),
    "sqrt(sum(Z^2, times=3))": stats.maxwell(),
    "abs(U1 - U2)": stats.beta(1, 2),
    "mod(U1 + U2, 1)": stats.uniform(),
    "exp(Z1 + Z2)": stats.lognorm(2**0.5),
    "1/mean(exponential, times=10)": stats.invgamma(10, 0, 10),
    "exp(ln(U1) + ln(U2))": _product_of_uniforms,
    "min(max(U1, U2), max(U3, U4))": lambda y: 1 - (1 - np.clip(y, 0, 1) ** 2) ** 2,
    "max(exponential + exponential, times=4)": lambda y: stats.gamma(2).cdf(y) ** 4,
    "sum(min(exponential, times=4), times=3)": stats.gamma(3, 0, 0.25),
    "if(U < 0.5, exponential, -exponential)": stats.laplace(),
    "(2*bernoulli(p=0.5) - 1)*abs(Z)": stats.norm(),
    "mixture(0.5*exponential + 0.5*formula(-exponential)) + 1": stats.laplace(1),
}
