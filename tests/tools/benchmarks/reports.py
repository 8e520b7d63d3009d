"""A whole report beside a SciPy script, and how the time grows with the size."""

from collections.abc import Iterator
from functools import partial
from itertools import chain

import numpy as np
from scipy import stats

import rvg_tui
from tests.tools.benchmarks.timing import SIZE, Row, print_rows, race, rng


def scipy_script(law) -> None:
    x = law.rvs(SIZE, random_state=rng)
    stats.describe(x)
    np.quantile(x, [0.25, 0.5, 0.75])
    np.histogram(x, 40)
    if x.dtype.kind == "f":
        stats.kstest(x, law.cdf)
    else:
        observed = np.bincount(x)
        stats.chisquare(observed, SIZE * np.diff(law.cdf(np.arange(len(observed) - 1)), prepend=0, append=1))


def reports() -> Iterator[Row]:
    for name, law in {"normal": stats.norm(), "gamma": stats.gamma(2), "poisson": stats.poisson(4)}.items():
        ours = partial(lambda name: rvg_tui.report(name, SIZE, seed=1).to_dict(), name)
        yield race(
            f"Report on 10^6 {name} variates", ours, "a SciPy script", partial(scipy_script, law), 0.5, 7
        )


def scaling() -> Iterator[Row]:
    for function in (rvg_tui.sample, rvg_tui.report):
        for name in ("normal", "gamma", "poisson"):
            large, small = (partial(function, name, size, seed=1) for size in (10 * SIZE, SIZE))
            yield race(
                f"`{function.__name__}` of 10^7 {name} variates", large, "the same of 10^6", small, 13, 5
            )


def main():
    print_rows("Reports", chain(reports(), scaling()))
