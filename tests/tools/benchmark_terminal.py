"""The benchmark's rows that need a process and a terminal."""

import statistics
import subprocess
import sys
import time

from tests.support.terminal import RVG, Terminal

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


def _best_of_each(ours, theirs, rounds=9):
    return [min(times) for times in zip(*((ours(), theirs()) for _ in range(rounds)), strict=True)]


def launch_times():
    return _best_of_each(
        lambda: _launch("Fit your data", RVG), lambda: _launch("painted", sys.executable, "-c", _BARE_APP)
    )


def verdict_times():
    """`rvg open normal` to its verdict, beside importing the three libraries that it cannot do without."""
    imports = "import textual.app, scipy.stats, plotext; print('loaded'); input()"
    return _best_of_each(
        lambda: _launch("Consistent", RVG, "open", "normal"),
        lambda: _launch("loaded", sys.executable, "-c", imports),
    )


def command_times():
    return _best_of_each(
        lambda: _run(RVG, "sample", "normal", "-n", "10"), lambda: _run(sys.executable, "-c", "import numpy")
    )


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
