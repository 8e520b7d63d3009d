"""Each pair is timed in turns and keeps its best times, so a busy machine slows both sides alike."""

import time
from dataclasses import dataclass

import numpy as np

from tests.tools.tables import print_table

SIZE = 10**6
rng = np.random.default_rng(1)


@dataclass(frozen=True)
class Row:
    work: str
    beside: str
    ratio: float
    limit: float
    seconds: tuple[float, float] | None = None

    @property
    def cells(self):
        times = (f"{1000 * each:.1f}" for each in self.seconds) if self.seconds else ("", "")
        goal = f"≤ {self.limit:g}×" + ("" if self.ratio <= self.limit else ", missed")
        return [self.work, self.beside, *times, f"{self.ratio:.2f}×", goal]


def timed(work, ours, beside, theirs, limit):
    return Row(work, beside, ours / theirs, limit, (ours, theirs))


def best_of_each(ours, theirs, rounds):
    """Both return their own seconds."""
    return [min(times) for times in zip(*((ours(), theirs()) for _ in range(rounds)), strict=True)]


def race(work, ours, beside, theirs, limit, rounds=15):
    best, their_best = best_of_each(lambda: seconds(ours), lambda: seconds(theirs), rounds)
    return timed(work, best, beside, their_best, limit)


def seconds(work):
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def print_rows(title, rows):
    heads = ["Work", "Beside", "Ours, ms", "Theirs, ms", "Ratio", "Goal"]
    print_table(title, heads, (row.cells for row in rows))
