"""A million variates of a formula beside the same in NumPy, and the app's redraw when a sum is changed."""

import statistics
import time
from functools import partial

import numpy as np
from scipy import stats

import rvg_tui
from tests.support.terminal import RVG, Terminal
from tests.tools.benchmarks.timing import SIZE, print_rows, race, rng
from tests.tools.tables import print_table

IN_NUMPY = {
    "dice + dice": lambda: rng.integers(1, 7, SIZE) + rng.integers(1, 7, SIZE),
    "U1 + U2 + U3": lambda: rng.random(SIZE) + rng.random(SIZE) + rng.random(SIZE),
    "-ln(U)/2": lambda: -np.log(rng.random(SIZE)) / 2,
    "max(exponential, times=5)": lambda: rng.exponential(size=(5, SIZE)).max(axis=0),
    "truncate(normal, low=8)": lambda: stats.truncnorm.rvs(8, np.inf, size=SIZE, random_state=rng),
}
# Each ends in a digit, which a key changes.
EDITED = ("U1 + U2 + U3/2", "dice + dice + dice*2", "exponential + Z + U/2", "Z1^2 + Z2^2 + Z3^2/2")
_TAB, _END, _BACKSPACE = "\t", "\x1b[F", "\x7f"


def redraw(text):
    """The median seconds from typing a new last digit to the verdict on the new formula."""
    with Terminal(RVG, "open", text, size=(120, 30)) as terminal:
        terminal.wait_for(f"Formula({text}):")
        for key in (_TAB, _END):
            terminal.send(key)
            terminal.skim(0.5)
        times = []
        for digit in "3456789":
            terminal.send(_BACKSPACE)
            terminal.skim(0.3)
            pressed = time.perf_counter()
            terminal.send(digit)
            times.append(terminal.skim(20, until=f"Formula({text[:-1]}{digit}):".encode()) - pressed)
        return statistics.median(times)


def main():
    ours = partial(rvg_tui.sample, size=SIZE, seed=1, source="pcg64")
    rows = (
        race(f"`{text}`", partial(ours, text), "NumPy or SciPy", theirs, 3, rounds=5)
        for text, theirs in IN_NUMPY.items()
    )
    print_rows("A million variates of a formula", rows)
    times = ((text, 1000 * redraw(text)) for text in EDITED)
    cells = ([f"`{text}`", f"{ms:.0f} ms", "≤ 150 ms" + ", missed" * (ms > 150)] for text, ms in times)
    print_table("From a key to the verdict on a changed sum, n = 1,000", ["Formula", "Median", "Goal"], cells)
