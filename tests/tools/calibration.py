"""Measures how often each verdict rejects, and prints the tables of docs/tests.md.

Run `python -m tests.tools.calibration`, followed by the tables wanted if not all: `power fits`.
Every cell has its own seed; with a shared one, all inversion methods would give the same p-values.
"""

import sys
from collections import Counter
from itertools import islice
from zlib import crc32

import numpy as np

from rvg_tui.analysis.fitting.fit import examine_fit, fit_family
from rvg_tui.analysis.generators.randomness import examine_uniforms
from rvg_tui.basics.progress import unwatched
from rvg_tui.distributions.catalogue import distributions, read_expression
from rvg_tui.distributions.estimation import CannotFit
from rvg_tui.experiment.repeat import Repeats
from rvg_tui.experiment.request import read_question, request_for
from rvg_tui.experiment.streams import read_stream
from rvg_tui.labs.generator import UNIFORMS
from rvg_tui.sources.catalogue import DEFAULT_SOURCE, read_source

ALPHA = 0.05
RUNS = 2000
SIZES = (20, 1000, 10_000)
HARD_CASES = (
    "bernoulli(p=0.001)",
    "poisson(rate=1e6)",
    "empirical(data=1,2,2,2,5,9,9)",
    "gamma(shape=0.005)",
    "beta(a=0.01, b=0.01)",
    "normal(mean=1e15, sd=1)",
)
NEAR_MISSES = (
    ("normal(mean=0.1, sd=1)", "normal(mean=0, sd=1)"),
    ("exponential(rate=1.05)", "exponential(rate=1)"),
    ("student-t(df=30)", "normal(mean=0, sd=1)"),
    ("student-t(df=5)", "normal(mean=0, sd=1)"),
    ("binomial(trials=1000, p=0.004)", "poisson(rate=4)"),
    ("binomial(trials=40, p=0.1)", "poisson(rate=4)"),
    ("bernoulli(p=0.52)", "bernoulli(p=0.5)"),
    ("multinormal(cov=1,0.55;0.55,1)", "multinormal(cov=1,0.5;0.5,1)"),
)
# Few trials are the binomial's hardest case.
FITTED_FORMS = {"binomial": "binomial(trials=4, p=0.5)"}


def seed_of(*cell):
    return crc32(repr(cell).encode())


def repeats(drawn, size, runs, against=None):
    model = read_expression(drawn, "drawn")
    request = request_for(model, size, read_stream(seed_of(drawn, size)))
    return Repeats(request, read_question(model, ALPHA, against), runs).complete()


def source_rejections(name, size, runs):
    streams = islice(read_source(name).independent_streams(1), runs)
    return sum(examine_uniforms(stream.take(size)).outcome(ALPHA) == "rejected" for stream in streams)


def fit_outcomes(drawn, size, runs):
    """The verdicts on the true family, fitted afresh to each sample. Samples it cannot fit get none."""
    model, seed = read_expression(drawn, "drawn"), seed_of("fit", drawn, size)
    request, outcomes = request_for(model, size, read_stream(seed)), Counter()
    for stream in islice(DEFAULT_SOURCE.independent_streams(seed), runs):
        ordered = np.sort(request.draw(stream=stream)[0].astype(float))
        try:
            fit = fit_family(model.distribution, ordered)
        except CannotFit:
            continue
        outcomes[examine_fit(fit, ordered, ALPHA, stream, unwatched).outcome(ALPHA)] += 1
    return outcomes


def rate(rejected, runs, inconclusive=0):
    return "inconclusive" if inconclusive == runs else f"{rejected / runs:.1%}"


def false_alarms():
    yield f"False alarms, {RUNS:,} runs a cell"
    yield ["Law", *(f"n = {size:,}" for size in SIZES)]
    totals = Counter()
    cases = [*(each.name for each in distributions()), *HARD_CASES]
    for drawn in cases:
        cells = {size: repeats(drawn, size, RUNS) for size in SIZES}
        totals.update({size: cell.rejections for size, cell in cells.items()})
        yield [f"`{drawn}`", *(rate(cell.rejections, RUNS, cell.inconclusive) for cell in cells.values())]
    yield ["All together", *(rate(totals[size], RUNS * len(cases)) for size in SIZES)]


def power(runs=500):
    yield f"Power, {runs:,} runs a cell"
    yield ["Drawn from", "Tested against", *(f"n = {size:,}" for size in SIZES)]
    for drawn, against in NEAR_MISSES:
        rates = (rate(repeats(drawn, size, runs, against).rejections, runs) for size in SIZES)
        yield [f"`{drawn}`", f"`{against}`", *rates]


def generators():
    sizes = (UNIFORMS.low, 10_000, UNIFORMS.default)
    yield f"Generator lab, {RUNS:,} runs a cell"
    yield ["Source", *(f"n = {size:,}" for size in sizes)]
    for name in ("mrg32k3a", "pcg64", "randu"):
        yield [f"`{name}`", *(rate(source_rejections(name, size, RUNS), RUNS) for size in sizes)]


def fits():
    sizes, runs = (24, 200), {"continuous": 100, "discrete": 500}
    yield f"Fits of the true family, {runs['continuous']} runs a cell ({runs['discrete']} for counts)"
    yield ["Family", *(f"n = {size:,}" for size in sizes)]
    totals = {(kind, size): Counter() for kind in runs for size in sizes}

    def row(name, cells):
        return [name, *(rate(cell["rejected"], cell.total(), cell["inconclusive"]) for cell in cells)]

    for family in distributions():
        if not isinstance(family.estimator, str):
            drawn = FITTED_FORMS.get(family.name, family.name)
            cells = [fit_outcomes(drawn, size, runs[family.kind]) for size in sizes]
            for size, cell in zip(sizes, cells, strict=True):
                totals[family.kind, size] += cell
            yield row(f"`{drawn}`", cells)
    for kind in runs:
        yield row(f"All {kind}", [totals[kind, size] for size in sizes])


TABLES = {table.__name__: table for table in (false_alarms, power, generators, fits)}


def main(names):
    if unknown := set(names) - set(TABLES):
        sys.exit(f"unknown table {unknown.pop()}; choose from {', '.join(TABLES)}")
    for name in names or TABLES:
        lines = TABLES[name]()
        title, heads = next(lines), next(lines)
        print(f"### {title}\n\n| {' | '.join(heads)} |\n|{'---|' * len(heads)}")
        for row in lines:
            print(f"| {' | '.join(row)} |", flush=True)
        print()


if __name__ == "__main__":
    main(sys.argv[1:])
