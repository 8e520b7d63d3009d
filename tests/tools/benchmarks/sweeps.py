"""From a key to the new chart, with and without pins."""

import statistics
import time

from tests.support.terminal import RVG, Terminal
from tests.tools.benchmarks.timing import print_rows, timed

_UP, _DOWN, _TAB, _PIN = "\x1b[A", "\x1b[B", "\t", "\x07"
_SIZES = ((80, 24), (200, 50))
# Each sweeps its first parameter to and fro among these.
_VALUES = (10, 12, 15, 18, 20)
_LAWS = {("gamma", "shape=10"): "Gamma(shape {}, rate 1):", ("poisson", "rate=10"): "Poisson(rate {}):"}


def key_times(law, verdict, size, keys):
    """The median seconds to the new verdict, first with no pins and then with three."""
    with Terminal(RVG, "open", *law, size=size) as terminal:
        place = 0

        def nudge(direction):
            nonlocal place
            place += direction
            terminal.skim(0.3)
            pressed = time.perf_counter()
            terminal.send(_UP if direction > 0 else _DOWN)
            return terminal.skim(20, until=verdict.format(_VALUES[place]).encode()) - pressed

        terminal.wait_for(verdict.format(_VALUES[0]))
        terminal.send(_TAB)
        plain = statistics.median(nudge((-1) ** key) for key in range(keys))
        for _ in range(3):
            terminal.send(_PIN)
            nudge(1)
        return plain, statistics.median(nudge((-1) ** key) for key in range(keys))


def rows():
    for law, verdict in _LAWS.items():
        for size in _SIZES:
            for pins, seconds in zip(("no", "three"), key_times(law, verdict, size, 16), strict=True):
                yield timed(
                    f"A key, {law[0]} with {pins} pins, {size[0]}×{size[1]}", seconds, "100 ms", 0.1, 1
                )


def main():
    print_rows("Sweeps", rows())
