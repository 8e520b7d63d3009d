"""Starting, and answering a key, in a real terminal."""

import re
import statistics
import subprocess
import sys
import time
from contextlib import contextmanager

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
_UP, _DOWN, _TAB = "\x1b[A", "\x1b[B", "\t"
_KEY_REPEAT = 1 / 30


def launch_time(phrase, *command, cwd=None):
    started = time.perf_counter()
    with Terminal(*command, cwd=cwd) as terminal:
        return terminal.wait_for(phrase) - started


def run_time(*command, cwd=None):
    started = time.perf_counter()
    subprocess.run(command, check=True, capture_output=True, cwd=cwd)
    return time.perf_counter() - started


def starts():
    imports = "import textual.app, scipy.stats, plotext; print('loaded'); input()"
    for work, ours, beside, theirs, limit in (
        (
            "Launch to a painted menu",
            lambda: launch_time("Fit your data", RVG),
            "a bare Textual app",
            lambda: launch_time("painted", sys.executable, "-c", _BARE_APP),
            1.5,
        ),
        (
            "`rvg open normal` to its verdict",
            lambda: launch_time("Consistent", RVG, "open", "normal"),
            "importing Textual, `scipy.stats` and plotext",
            lambda: launch_time("loaded", sys.executable, "-c", imports),
            1.25,
        ),
        (
            "`rvg sample normal -n 10`",
            lambda: run_time(RVG, "sample", "normal", "-n", "10"),
            '`python -c "import numpy"`',
            lambda: run_time(sys.executable, "-c", "import numpy"),
            3,
        ),
    ):
        best, their_best = best_of_each(ours, theirs, 9)
        yield timed(work, best, beside, their_best, limit)


@contextmanager
def gamma_workbench(*program, **settings):
    """The app with the cursor on a gamma's shape of 10."""
    with Terminal(*program, "open", "gamma", "shape=10", "-n", "10000", **settings) as terminal:
        terminal.wait_for("Gamma(shape 10, rate 1):")
        terminal.send(_TAB)
        yield terminal


def key_times(terminal, keys):
    """Seconds from each key to the next verdict, whatever the steps: half go up, and half come back."""
    shape = b"10"
    for key in [_UP] * (keys // 2) + [_DOWN] * (keys // 2):
        terminal.skim(0.3)
        pressed, verdict = time.perf_counter(), re.compile(rb"Gamma\(shape (?!%s,)(\d+), rate 1\):" % shape)
        terminal.send(key)
        yield terminal.skim(10, until=verdict) - pressed
        shape = terminal.match[1]


def held_key_time(terminal):
    """The wait after keys are held for two seconds, up and then back to 10."""
    for key in [_UP] * 30 + [_DOWN] * 30:
        terminal.skim(_KEY_REPEAT)
        released = time.perf_counter()
        terminal.send(key)
    return terminal.skim(10, until=b"Gamma(shape 10, rate 1):") - released


def keys():
    for size in ((80, 24), (200, 50)):
        with gamma_workbench(RVG, size=size) as terminal:
            single, held = statistics.median(key_times(terminal, 20)), held_key_time(terminal)
        where = f"n = 10,000, {size[0]}×{size[1]}"
        yield timed(f"A key to the redrawn result, {where}", single, "100 ms", 0.1, 1)
        # With no backlog, the last key waits for the redraw under way and then for its own.
        yield timed(f"The last of 60 held keys, {where}", held, "two redraws of 100 ms", 0.2, 1)


def main():
    print_rows("Starting", starts())
    print_rows("Keys", keys())
