"""Starting, and answering a key, in a real terminal."""

import statistics
import subprocess
import sys
import time

from tests.support.terminal import RVG, Terminal
from tests.tools.benchmarks.timing import best_of_each, print_rows, timed

_BARE_APP = """
from textual.app import App
from textual.widgets import Footer, Static

class Bare(App):
    def compose(self):
        yield Static("painted")
        yield Footer()

Bare().run()
"""
_UP, _TAB = "\x1b[A", "\t"
_KEY_REPEAT = 1 / 30


def _launch(phrase, *command):
    started = time.perf_counter()
    with Terminal(*command) as terminal:
        return terminal.wait_for(phrase) - started


def _run(*command):
    started = time.perf_counter()
    subprocess.run(command, check=True, capture_output=True)
    return time.perf_counter() - started


def starts():
    imports = "import textual.app, scipy.stats, plotext; print('loaded'); input()"
    for work, ours, beside, theirs, limit in (
        (
            "Launch to a painted menu",
            lambda: _launch("Fit your data", RVG),
            "a bare Textual app",
            lambda: _launch("painted", sys.executable, "-c", _BARE_APP),
            1.5,
        ),
        (
            "`rvg open normal` to its verdict",
            lambda: _launch("Consistent", RVG, "open", "normal"),
            "importing Textual, `scipy.stats` and plotext",
            lambda: _launch("loaded", sys.executable, "-c", imports),
            1.25,
        ),
        (
            "`rvg sample normal -n 10`",
            lambda: _run(RVG, "sample", "normal", "-n", "10"),
            '`python -c "import numpy"`',
            lambda: _run(sys.executable, "-c", "import numpy"),
            3,
        ),
    ):
        best, their_best = best_of_each(ours, theirs, 9)
        yield timed(work, best, beside, their_best, limit)


def key_times(size):
    """Seconds from a key to the new verdict: the median, and the wait after a key held for two seconds."""
    with Terminal(RVG, "open", "gamma", "shape=10", "-n", "10000", size=size) as terminal:
        terminal.wait_for("Gamma(shape 10, rate 1):")
        terminal.send(_TAB)
        delays = []
        for shape in range(11, 32):
            terminal.skim(0.3)
            pressed = time.perf_counter()
            terminal.send(_UP)
            delays.append(terminal.skim(10, until=f"Gamma(shape {shape}, rate 1):".encode()) - pressed)
        for _ in range(60):
            terminal.skim(_KEY_REPEAT)
            released = time.perf_counter()
            terminal.send(_UP)
        return statistics.median(delays), terminal.skim(10, until=b"Gamma(shape 91, rate 1):") - released


def keys():
    for size in ((80, 24), (200, 50)):
        (single, held), where = key_times(size), f"n = 10,000, {size[0]}×{size[1]}"
        yield timed(f"A key to the redrawn result, {where}", single, "100 ms", 0.1, 1)
        # With no backlog, the last key waits for the redraw under way and then for its own.
        yield timed(f"The last of 60 held keys, {where}", held, "two redraws of 100 ms", 0.2, 1)


def main():
    print_rows("Starting", starts())
    print_rows("Keys", keys())
