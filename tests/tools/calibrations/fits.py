"""How often a fit's verdict rejects, how steady it is from seed to seed, and what leads the list."""

from collections import Counter
from zlib import crc32

import numpy as np
from scipy import stats

from rvg_tui.basics.observations import Observations
from rvg_tui.distributions.catalogue import read_expression
from rvg_tui.experiment.dataset import dataset_of
from rvg_tui.fitting.candidates import fit_families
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


def outcomes(drawn, size, runs, family=None, step=0.0, censoring=None):
    """The verdicts on a family fitted afresh to each sample. `step` is in standard deviations."""
    model, generator = read_expression(drawn, "drawn"), generator_of(drawn, size, family, step, censoring)
    law, counted = model.law, Counter()
    width = step and step * law.moments.sd
    for run in range(runs):
        data = law.reference_sample(size, generator).astype(float)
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
        reading = fit_families(Sample.of(data, law.discrete, width), [request.family], request.testing)
        counted.update(reading.outcome(fit) for fit in reading.fits)
    return counted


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


def main(runs=400):
    for table in (true_families, rounded, censored_lifetimes, seeds, leading):
        lines = table(runs)
        print_table(next(lines), next(lines), lines)
