"""Rates of `check` on data as people write them: rounded, in tables and censored."""

from zlib import crc32

import numpy as np
from scipy import stats

from rvg_tui import check
from tests.tools.tables import print_table

SIZES = (30, 150, 1000)


def rounded(step):
    return lambda x, generator: (np.round((x - 0.3 * step) / step) * step + 0.3 * step, {})


def in_classes(x, generator):
    counts = np.histogram(x, [-np.inf, -1, -0.5, 0, 0.5, 1, np.inf])[0]
    return ["<-1", "-1 to -0.5", "-0.5 to 0", "0 to 0.5", "0.5 to 1", "1+"], {"frequencies": counts}


def censored(limits):
    def written(x, generator):
        ends = np.broadcast_to(limits(generator, len(x)), len(x))
        return [
            f">{end}" if value > end else value for value, end in zip(x.tolist(), ends.tolist(), strict=True)
        ], {}

    return written


WRITINGS = {
    "Exact": lambda x, generator: (x, {}),
    "Rounded to a tenth of an sd": rounded(0.1),
    "Rounded to a quarter of an sd": rounded(0.25),
    "Rounded to half an sd": rounded(0.5),
    "In six classes": in_classes,
    "On five equal cells": lambda x, generator: (x, {"intervals": 5}),
    "Censored at one limit": censored(lambda generator, size: 0.7),
    "Censored at random": censored(lambda generator, size: generator.normal(0.8, 1, size)),
}


def rate(writing, size, runs, mean=0):
    generator = np.random.default_rng(crc32(f"{writing} {size} {mean}".encode()))
    rejected = 0
    for _ in range(runs):
        values, settings = WRITINGS[writing](
            stats.norm.rvs(mean, size=size, random_state=generator), generator
        )
        rejected += check(values, "normal", **settings).verdict.outcome == "rejected"
    return f"{rejected / runs:.1%}"


def main(runs=1000):
    print_table(
        f"Normal data as people write them, {runs:,} runs a cell",
        ["Data", *(f"n = {size:,}" for size in SIZES), "Mean off by 0.25, n = 150"],
        (
            [writing, *(rate(writing, size, runs) for size in SIZES), rate(writing, 150, runs, 0.25)]
            for writing in WRITINGS
        ),
    )
