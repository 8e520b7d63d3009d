"""A million variates beside NumPy's."""

from collections.abc import Iterator
from functools import partial
from itertools import chain
from statistics import geometric_mean

import rvg_tui
from tests.tools.benchmarks.timing import SIZE, Row, print_rows, race, rng


def uniforms() -> Iterator[Row]:
    ours = partial(rvg_tui.uniforms, SIZE, seed=1)
    yield race("10^6 `mrg32k3a` uniforms", ours, "`Generator.random`", partial(rng.random, SIZE), 4)


# NumPy's call for each of our distributions at its defaults. Its Pareto starts at 0 and its
# negative binomial counts failures; it is not charged for the shift.
NUMPY = {
    "bernoulli": partial(rng.binomial, 1, 0.5),
    "binomial": partial(rng.binomial, 10, 0.5),
    "geometric": partial(rng.geometric, 0.3),
    "poisson": partial(rng.poisson, 4),
    "uniform": partial(rng.uniform, 0, 1),
    "exponential": partial(rng.exponential, 1),
    "normal": partial(rng.normal, 0, 1),
    "erlang": partial(rng.gamma, 3, 1),
    "triangular": partial(rng.triangular, 0, 0.5, 1),
    "gamma": partial(rng.gamma, 2, 1),
    "weibull": partial(rng.weibull, 1.5),
    "negative-binomial": partial(rng.negative_binomial, 3, 0.5),
    "discrete-uniform": partial(rng.integers, 1, 7),
    "hypergeometric": partial(rng.hypergeometric, 20, 30, 10),
    "categorical": partial(rng.choice, [1, 2, 3], p=[0.2, 0.5, 0.3]),
    "beta": partial(rng.beta, 2, 5),
    "cauchy": partial(rng.standard_cauchy),
    "chi-square": partial(rng.chisquare, 4),
    "f": partial(rng.f, 5, 10),
    "student-t": partial(rng.standard_t, 5),
    "lognormal": partial(rng.lognormal, 0, 0.5),
    "logistic": partial(rng.logistic, 0, 1),
    "pareto": partial(rng.pareto, 3),
    "quadratic": partial(rng.power, 2),
    "laplace": partial(rng.laplace, 0, 1),
    "gumbel": partial(rng.gumbel, 0, 1),
    "rayleigh": partial(rng.rayleigh, 1),
    "multinormal": partial(rng.multivariate_normal, [0, 0], [[1, 0.5], [0.5, 1]]),
}


def samples() -> Iterator[Row]:
    rows = {}
    for name, call in NUMPY.items():
        ours, beside = partial(rvg_tui.sample, name, SIZE, seed=1), f"`Generator.{call.func.__name__}`"
        rows[name] = race(f"10^6 {name} variates", ours, beside, partial(call, size=SIZE), 5)
        yield rows[name]
    mean = geometric_mean(row.ratio for row in rows.values())
    yield Row(f"**Geometric mean of the {len(rows)}**", "`Generator`", mean, 1.5)
    worst = max(rows, key=lambda name: rows[name].ratio)
    yield Row(f"**The worst, {worst}**", "`Generator`", rows[worst].ratio, 5)


def hard_samples() -> Iterator[Row]:
    """Parameters at which our method changes, or at which NumPy has a short cut."""
    for name, parameters, call in [
        ("poisson", {"rate": 1e7}, partial(rng.poisson, 1e7)),
        ("poisson", {"rate": 1e12}, partial(rng.poisson, 1e12)),
        ("binomial", {"trials": 1e9}, partial(rng.binomial, 10**9, 0.5)),
        ("negative-binomial", {"p": 1e-5}, partial(rng.negative_binomial, 3, 1e-5)),
        ("erlang", {"stages": 10}, partial(rng.gamma, 10)),
        ("gamma", {"shape": 0.5}, partial(rng.gamma, 0.5)),
        ("gamma", {"shape": 1}, partial(rng.gamma, 1)),
        ("discrete-uniform", {"high": 1e9}, partial(rng.integers, 1, 10**9)),
    ]:
        yield race_at(name, parameters, call, 5)


# NumPy's arguments are ours, in the same order. The first of each family is our default.
RARER = [
    ("inverse-gaussian", rng.wald, {"mean": 1, "shape": 3}),
    ("von-mises", rng.vonmises, {"mean": 0, "concentration": 2}),
    ("von-mises", rng.vonmises, {"mean": 0, "concentration": 100}),
    ("lomax", rng.pareto, {"shape": 3}),
    ("noncentral-chi-square", rng.noncentral_chisquare, {"df": 4, "noncentrality": 3}),
    ("noncentral-chi-square", rng.noncentral_chisquare, {"df": 2, "noncentrality": 3}),
    ("noncentral-chi-square", rng.noncentral_chisquare, {"df": 3, "noncentrality": 2}),
    ("noncentral-chi-square", rng.noncentral_chisquare, {"df": 0.5, "noncentrality": 3}),
    ("zipf", rng.zipf, {"exponent": 2}),
    ("zipf", rng.zipf, {"exponent": 1.5}),
    ("log-series", rng.logseries, {"p": 0.7}),
    ("log-series", rng.logseries, {"p": 0.1}),
    ("log-series", rng.logseries, {"p": 0.999}),
]


def rarer_samples() -> Iterator[Row]:
    for name, call, parameters in RARER:
        yield race_at(name, parameters, partial(call, *parameters.values()), 3)


def race_at(name, parameters, call, limit) -> Row:
    ours = partial(rvg_tui.sample, name, SIZE, seed=1, **parameters)
    work = f"10^6 {name} variates, " + ", ".join(f"{key}={value:g}" for key, value in parameters.items())
    return race(work, ours, f"`Generator.{call.func.__name__}`", partial(call, size=SIZE), limit, 9)


def main():
    print_rows("Samples", chain(uniforms(), samples(), hard_samples(), rarer_samples()))
