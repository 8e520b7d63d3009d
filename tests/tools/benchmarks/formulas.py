"""A million variates of a formula beside the same in NumPy, and the app's redraw when a sum is changed."""

from functools import partial

import numpy as np
from scipy import stats

import rvg_tui
from tests.tools.benchmarks.editing import last_digit_redraw
from tests.tools.benchmarks.timing import SIZE, print_rows, race, rng
from tests.tools.tables import print_table

IN_NUMPY = {
    "dice + dice": lambda: rng.integers(1, 7, SIZE) + rng.integers(1, 7, SIZE),
    "U1 + U2 + U3": lambda: rng.random(SIZE) + rng.random(SIZE) + rng.random(SIZE),
    "-ln(U)/2": lambda: -np.log(rng.random(SIZE)) / 2,
    "max(exponential, times=5)": lambda: rng.exponential(size=(5, SIZE)).max(axis=0),
    "truncate(normal, low=8)": lambda: stats.truncnorm.rvs(8, np.inf, size=SIZE, random_state=rng),
}
# Each with its size, and held to 5 times the time of NumPy's line.
MONTE_CARLO = {
    ("median(normal, times=100)", 10**4): lambda: np.median(rng.normal(size=(10**4, 100)), axis=1),
    ("poisson(rate=gamma(shape=2))", 10**5): lambda: rng.poisson(rng.gamma(2, size=10**5)),
}
# Each ends in a digit, which a key changes.
EDITED = ("U1 + U2 + U3/2", "dice + dice + dice*2", "exponential + Z + U/2", "Z1^2 + Z2^2 + Z3^2/2")


def redraw(text):
    return last_digit_redraw((text,), f"Formula({text[:-1]}{{}}):", text[-1])


def main():
    ours = partial(rvg_tui.sample, size=SIZE, seed=1, source="pcg64")
    rows = (
        race(f"`{text}`", partial(ours, text), "NumPy or SciPy", theirs, 3, rounds=5)
        for text, theirs in IN_NUMPY.items()
    )
    print_rows("A million variates of a formula", rows)
    rows = (
        race(f"{size:,} of `{text}`", partial(ours, text, size=size), "NumPy", theirs, 5, rounds=5)
        for (text, size), theirs in MONTE_CARLO.items()
    )
    print_rows("Statistics of samples, and random parameters", rows)
    times = ((text, 1000 * redraw(text)) for text in EDITED)
    cells = ([f"`{text}`", f"{ms:.0f} ms", "≤ 150 ms" + ", missed" * (ms > 150)] for text, ms in times)
    print_table("From a key to the verdict on a changed sum, n = 1,000", ["Formula", "Median", "Goal"], cells)
