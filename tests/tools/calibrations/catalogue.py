"""False alarms and power over the catalogue.

Every cell has its own seed; with a shared one, all inversion methods would give the same p-values.
"""

from collections import Counter
from zlib import crc32

from rvg_tui.distributions.catalogue import distributions, read_expression
from rvg_tui.experiment.hypothesis_test import read_hypothesis_test
from rvg_tui.experiment.repeat import Repeats
from rvg_tui.experiment.request import request_for
from rvg_tui.experiment.streams import read_stream
from tests.tools.tables import print_table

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


def seed_of(*cell):
    return crc32(repr(cell).encode())


def repeats(drawn, size, runs, against=None):
    model = read_expression(drawn, "drawn")
    request = request_for(model, size, read_stream(seed_of(drawn, size)))
    return Repeats(request, read_hypothesis_test(model, ALPHA, against), runs).complete()


def rate(rejected, runs, inconclusive=0):
    return "inconclusive" if inconclusive == runs else f"{rejected / runs:.1%}"


def false_alarms():
    totals = Counter()
    cases = [*(each.name for each in distributions()), *HARD_CASES]
    for drawn in cases:
        cells = {size: repeats(drawn, size, RUNS) for size in SIZES}
        totals.update({size: cell.rejections for size, cell in cells.items()})
        yield [f"`{drawn}`", *(rate(cell.rejections, RUNS, cell.inconclusive) for cell in cells.values())]
    yield ["All together", *(rate(totals[size], RUNS * len(cases)) for size in SIZES)]


def power(runs):
    for drawn, against in NEAR_MISSES:
        rates = (rate(repeats(drawn, size, runs, against).rejections, runs) for size in SIZES)
        yield [f"`{drawn}`", f"`{against}`", *rates]


def main():
    sizes = [f"n = {size:,}" for size in SIZES]
    print_table(f"False alarms, {RUNS:,} runs a cell", ["Law", *sizes], false_alarms())
    print_table("Power, 500 runs a cell", ["Drawn from", "Tested against", *sizes], power(500))
