"""How often the labs' verdicts reject."""

from itertools import islice

import numpy as np

from rvg_tui.analysis.generators.battery import examine_uniforms
from rvg_tui.labs.index import load_lab
from rvg_tui.sources.catalogue import read_source
from tests.tools.tables import print_table

ALPHA = 0.05
RUNS = 2000
SIZES = (10, 20, 30, 50, 100, 200, 500, 501, 2000, 10_000)
RATES = (("3t^2", 2), ("2 + sin(t)", 20), ("if(t < 5, 1, 30)", 10), ("1 + t", 60))


def generator_rejections(size, runs, digits=None, source="pcg64", alpha=ALPHA):
    """Of true uniforms, cut to so many decimals as a table of random numbers is."""
    count = 0
    for stream in islice(read_source(source).independent_streams(1), runs):
        u = stream.take(size)
        u = np.floor(u * 10**digits) / 10**digits if digits else u
        count += examine_uniforms(u, digits).findings.outcome(alpha) == "rejected"
    return count


def arrival_outcomes(rate, horizon, runs):
    """For the gaps and for the counts, each run's outcome."""
    lab = load_lab("arrivals")
    processes = (lab.study({"rate": rate, "horizon": horizon, "seed": seed}) for seed in range(runs))
    return np.array([[each.gaps.verdict.outcome, each.counts.verdict.outcome] for each in processes]).T


def main(runs=RUNS):
    def share(count, of=runs):
        return f"{100 * count / of:.1f}%"

    print_table(
        f"Generator lab on true uniforms, {runs:,} runs a cell",
        ["n", "Every digit", "3 decimals", "2 decimals", "1 decimal"],
        (
            [f"{size:,}", *(share(generator_rejections(size, runs, digits)) for digits in (None, 3, 2, 1))]
            for size in SIZES
        ),
    )
    few, sizes = runs // 4, (200, 10_000, 100_000)
    print_table(
        f"Generator lab by source, {few:,} runs a cell",
        ["Source", *(f"n = {size:,}" for size in sizes)],
        (
            [f"`{name}`", *(share(generator_rejections(size, few, source=name), few) for size in sizes)]
            for name in ("mrg32k3a", "r-mersenne", "randu")
        ),
    )
    few = runs // 2
    print_table(
        f"Arrivals, {few:,} runs a row",
        ["Rate", "Horizon", "Gaps", "Counts"],
        (
            [
                f"`{rate}`",
                str(horizon),
                *(share(sum(each == "rejected"), few) for each in arrival_outcomes(rate, horizon, few)),
            ]
            for rate, horizon in (("2", 50), *RATES)
        ),
    )
