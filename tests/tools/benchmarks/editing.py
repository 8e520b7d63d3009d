"""Timing the real app while a formula in its form is edited."""

import statistics
import time

from tests.support.terminal import RVG, Terminal

_TAB, _END, _BACKSPACE = "\t", "\x1b[F", "\x7f"


def last_digit_redraw(arguments, verdict, first_digit):
    """The median seconds from typing a new last digit to the `verdict` that holds it at its {}."""
    with Terminal(RVG, "open", *arguments, size=(120, 30)) as terminal:
        terminal.wait_for(verdict.format(first_digit))
        for key in (_TAB, _END):
            terminal.send(key)
            terminal.skim(0.5)
        times = []
        for digit in "3456789":
            terminal.send(_BACKSPACE)
            terminal.skim(0.3)
            pressed = time.perf_counter()
            terminal.send(digit)
            times.append(terminal.skim(20, until=verdict.format(digit).encode()) - pressed)
        return statistics.median(times)
