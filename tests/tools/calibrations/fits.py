"""How often a fit's verdict rejects, its intervals cover and its advice is given, and what leads the list."""

from collections import Counter
from zlib import crc32

import numpy as np
from scipy import stats

from rvg_tui.analysis.goodness.diagnostics import heaping_warning
from rvg_tui.analysis.peaks import clear_peaks
from rvg_tui.basics.observations import Observations
from rvg_tui.distributions.catalogue import read_expression
from rvg_tui.experiment.dataset import dataset_of
from rvg_tui.fitting.candidates import fit_families, outlier_candidates
from rvg_tui.fitting.ranking import rank
from rvg_tui.fitting.request import read_fit_request
from rvg_tui.fitting.sample import Sample
from tests.tools.tables import print_table

# Each law is fitted by its own family, unless another is named. Few trials are the binomial's hardest case.
LAWS = {
    **dict.fromkeys(("normal", "exponential", "gamma", "weibull", "lognormal", "beta", "uniform")),
    **dict.fromkeys(("triangular", "erlang", "cauchy", "laplace", "pareto", "log-logistic")),
    "5 + exponential": "shifted-exponential",
    "5 + weibull": "shifted-weibull",
    "3 + 2*student-t(df=4)": "scaled-t",
    **dict.fromkeys(("poisson", "geometric", "binomial(trials=4, p=0.5)", "negative-binomial")),
}


def generator_of(*cell):
    return np.random.default_rng(crc32(repr(cell).encode()))


def censored(values, limits):
    cut = values > limits
    held = np.ones(len(values), bool)
    return Observations(
        np.where(cut, limits, values), np.where(cut, np.inf, values), held.astype(int), held, ~cut
    )


def below_a_limit(values, limit):
    return dataset_of([f"<{limit}" if each < limit else each for each in values.tolist()]).content


def readings(drawn, size, runs, family=None, step=0.0, censoring=None):
    """A family fitted afresh to each sample. `step` is in standard deviations."""
    model, generator = read_expression(drawn, "drawn"), generator_of(drawn, size, family, step, censoring)
    law = model.law
    width = step and step * law.moments.sd
    for run in range(runs):
        data = law.reference_sample(size, generator).astype(float)
        data = (data + np.pi) % (2 * np.pi) - np.pi if law.circular else data
        data = np.round(data / width) * width if width else data
        if censoring == "from below":
            data = below_a_limit(data, law.quantile(np.array([0.3]))[0])
        elif censoring:
            fixed = censoring == "at one time"
            data = censored(
                data,
                law.quantile(np.full(size, 0.7)) if fixed else 1.5 * law.reference_sample(size, generator),
            )
        request = read_fit_request(family or model.name, seed=run)
        yield fit_families(Sample.of(data, law.discrete, width), [request.family], request.testing)


def outcomes(*cell, **how):
    return Counter(each.outcome(fit) for each in readings(*cell, **how) for fit in each.fits)


def leaders(drawn, size, runs, whole=False):
    law, generator = read_expression(drawn, "drawn").law, generator_of("leaders", drawn, size)
    samples = (law.reference_sample(size, generator) for _ in range(runs))
    datasets = (dataset_of(np.round(each) if whole else each) for each in samples)
    return Counter(rank(each, read_fit_request()).fits[0].family.name for each in datasets)


def sample_with_p(p_value, size=100):
    """Values at which Lilliefors's test of normality has this p, by 100,000 plain refits."""
    z = stats.zscore(np.sort(generator_of("lilliefors").normal(size=(100_000, size))), axis=1)
    critical = np.quantile(_distance(z), 1 - p_value)
    scores = stats.norm.ppf((np.arange(size) + 0.5) / size)
    bent = np.exp(np.arange(0.1, 1, 0.0002)[:, None] * scores)  # lognormal, ever more skewed
    return bent[np.searchsorted(_distance(stats.zscore(bent, axis=1)), critical)]


def _distance(z):
    excess = stats.norm.cdf(z) - np.arange(z.shape[1]) / z.shape[1]
    return np.maximum(excess.max(axis=1), 1 / z.shape[1] - excess.min(axis=1))


def rejections_by_seed(values, seeds):
    rankings = (rank(dataset_of(values), read_fit_request("normal", seed=seed)) for seed in range(seeds))
    return sum(each.reading.outcome(each.fits[0]) == "rejected" for each in rankings)


def rate(counted):
    return (
        "inconclusive"
        if counted["inconclusive"] == counted.total()
        else f"{counted['rejected'] / counted.total():.1%}"
    )


def true_families(runs):
    sizes = (24, 200)
    yield f"Fits of the true family rejected, {runs} runs a cell"
    yield ["Drawn from", *(f"n = {size}" for size in sizes)]
    totals = {size: Counter() for size in sizes}
    for drawn, family in LAWS.items():
        cells = {size: outcomes(drawn, size, runs, family) for size in sizes}
        for size, cell in cells.items():
            totals[size] += cell
        yield [f"`{drawn}`", *map(rate, cells.values())]
    yield ["All together", *map(rate, totals.values())]


def rounded(runs):
    cells = [(150, 0.25), (150, 0.5), (1000, 0.1), (1000, 0.5)]
    yield f"Fits to rounded data rejected, {runs} runs a cell"
    yield ["Drawn from", "Fitted", *(f"n = {size:,}, step {step} sd" for size, step in cells)]
    for drawn, family in (
        ("normal", "normal"),
        ("exponential", "exponential"),
        ("gamma(shape=10)", "normal"),
    ):
        yield [
            f"`{drawn}`",
            family,
            *(rate(outcomes(drawn, size, runs, family, step)) for size, step in cells),
        ]


def censored_lifetimes(runs):
    cells = [(size, how) for how in ("at one time", "at random", "from below") for size in (40, 200)]
    yield f"Fits to censored data rejected, {runs} runs a cell"
    yield ["Drawn from", "Fitted", *(f"n = {size}, {how}" for size, how in cells)]
    for drawn, family in (("weibull", "weibull"), ("weibull", "exponential")):
        yield [
            f"`{drawn}`",
            family,
            *(rate(outcomes(drawn, size, runs, family, censoring=how)) for size, how in cells),
        ]


def seeds(runs):
    yield f"One sample, rejected by so many of {runs} seeds"
    yield ["True p", "Rejected"]
    for p_value in (0.035, 0.065):
        yield [str(p_value), str(rejections_by_seed(sample_with_p(p_value), runs))]


def leading(runs):
    runs = max(1, runs // 2)
    yield f"What leads the list, {runs} runs a row"
    yield ["Drawn from", "n", "Its own family", "Uniform or triangular"]
    for drawn, size, whole in (
        *(("normal(mean=10, sd=2)", size, False) for size in (12, 20, 30, 50, 100)),
        ("normal(mean=170, sd=7)", 12, True),
        ("uniform", 100, False),
        ("exponential", 100, False),
        ("poisson(rate=4)", 100, False),
    ):
        led = leaders(drawn, size, runs, whole)
        shares = led[drawn.partition("(")[0]], led["uniform"] + led["triangular"] + led["discrete-uniform"]
        name = f"`{drawn}`{', to whole numbers' if whole else ''}"
        yield [name, str(size), *(f"{share / runs:.0%}" for share in shares)]


# What is drawn, the family fitted, the true values, and how the data are recorded.
COVERAGE = [
    ("normal", None, {"mean": 0, "sd": 1}, {}),
    ("normal", None, {"mean": 0, "sd": 1}, {"step": 1}),
    ("gamma(shape=2, rate=1)", None, {"shape": 2, "rate": 1}, {}),
    ("weibull(shape=1.5, scale=1)", None, {"shape": 1.5, "scale": 1}, {"censoring": "at random"}),
    ("laplace", None, {"location": 0, "scale": 1}, {}),
    ("gev(shape=0.1)", None, {"shape": 0.1, "location": 0, "scale": 1}, {}),
    ("von-mises(mean=2, concentration=1)", None, {"mean": 2, "concentration": 1}, {}),
    ("poisson(rate=3)", None, {"rate": 3}, {}),
    ("if(U < 0.3, 0, poisson(rate=3))", "zero-inflated-poisson", {"zeros": 0.3, "rate": 3}, {}),
    ("uniform", None, {"low": 0, "high": 1}, {}),
    ("pareto(shape=3, minimum=1)", None, {"shape": 3, "minimum": 1}, {}),
    ("5 + weibull(shape=2, scale=1)", "shifted-weibull", {"shape": 2, "scale": 1}, {}),
    ("student-t(df=4)", "scaled-t", {"location": 0, "scale": 1, "df": 4}, {}),
]


def coverage(runs):
    sizes = (24, 200)
    yield f"95% intervals that hold the true value, of those given, {runs} runs a cell"
    yield ["Drawn from", "Parameters", *(f"n = {size}" for size in sizes)]
    for drawn, family, truth, how in COVERAGE:
        cells = []
        for size in sizes:
            found = [
                each.uncertainties(fit)
                for each in readings(drawn, size, runs, family, **how)
                for fit in each.fits
            ]
            given = {name: [each[name].interval for each in found if each[name].interval] for name in truth}
            held = [np.mean([low <= truth[name] <= high for low, high in given[name]]) for name in truth]
            fewest = min(map(len, given.values())) / runs
            cells.append(
                ", ".join(f"{each:.0%}" for each in held) + f" (given in {fewest:.0%})" * (fewest < 0.98)
            )
        recorded = "".join(f", {name} {value}" for name, value in how.items())
        yield [f"`{drawn}`{recorded}", ", ".join(truth), *cells]


def advice(runs):
    """Peaks are counted even where a consistent fit would keep them from being named."""
    yield f"Advice given, {runs} runs a cell, at n = 30 and 200"
    yield ["Drawn from", "Peaks", "Heap at the minimum, rounded to 0.1 sd", "Outlier"]
    for drawn in (
        "normal(mean=10, sd=2)",
        "uniform",
        "5 + exponential",
        "lognormal",
        "gev(shape=0.1, location=9)",
        "student-t(df=4)",
        "poisson(rate=4)",
        "4*bernoulli(p=0.5) + normal",
    ):
        law, found = read_expression(drawn, "drawn").law, {}
        for size in (30, 200):
            generator, step = generator_of("advice", drawn, size), 0.1 * law.moments.sd
            samples = [np.sort(law.reference_sample(size, generator)).astype(float) for _ in range(runs)]
            found[size] = [
                np.mean([bool(clear_peaks(x, law.discrete)) for x in samples]),
                np.mean(["minimum" in str(heaping_warning(np.round(x / step) * step)) for x in samples]),
                np.mean([has_outliers(x) for x in samples]),
            ]
        yield [
            f"`{drawn}`",
            *(f"{small:.1%}, {large:.1%}" for small, large in zip(*found.values(), strict=True)),
        ]


def has_outliers(values):
    apart = any(outlier_candidates(Sample.of(values, discrete=False)))
    return bool(apart and rank(dataset_of(values), read_fit_request()).reading.outliers)


def main(runs=400):
    for table in (true_families, rounded, censored_lifetimes, seeds, leading, coverage, advice):
        lines = table(runs)
        print_table(next(lines), next(lines), lines)
