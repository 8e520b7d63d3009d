"""Screens kept as text, with the rows that each colour is on. RVG_UPDATE_SNAPSHOTS=1 writes them anew."""

import os
import re
from collections import defaultdict
from dataclasses import asdict
from itertools import groupby
from pathlib import Path

from rvg_tui.app.themes import colours_for

FOLDER = Path(__file__).parents[1] / "app" / "snapshots"


async def assert_snapshot(driver, name):
    before = None
    while before != (before := driver.text):  # a form takes a few passes to settle its layout
        await driver.pilot.pause(0.05)
    # Which dots a cell holds is plotext's business, and the tests that read the charts check them.
    text = re.sub("[\u2801-\u28ff]", "⠶", driver.text)
    shot = f"{text}\n\n{_colour_summary(driver)}\n"
    path = FOLDER / f"{name}.txt"
    if os.environ.get("RVG_UPDATE_SNAPSHOTS"):
        path.write_text(shot, encoding="utf-8", newline="\n")
    assert shot == path.read_text(encoding="utf-8")


def _colour_summary(driver):
    dark = driver.app.current_theme.dark
    roles = {colour: role for role, colour in asdict(colours_for(driver.app.console, dark)).items()}
    rows = defaultdict(set)
    for number, strip in enumerate(driver.strips, 1):
        for text, style, _ in strip:
            colour = style and style.color and style.color.get_truecolor().hex
            if text.strip() and colour in roles:
                rows[roles[colour]].add(number)
    lines = (f"{role}: {_ranges(sorted(rows[role]))}" for role in sorted(rows))
    return "\n".join(["Rows in each colour, " + ("dark" if dark else "light"), *lines])


def _ranges(numbers):
    runs = [[number for _, number in run] for _, run in groupby(enumerate(numbers), lambda at: at[1] - at[0])]
    return " ".join(f"{run[0]}-{run[-1]}" if run[1:] else str(run[0]) for run in runs)
