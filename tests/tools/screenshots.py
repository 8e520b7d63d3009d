"""Remake screenshots/: `python -m tests.tools.screenshots [NAME…]`. It needs Chromium and Fira Code."""

import asyncio
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from unittest.mock import patch

from rvg_tui.cli import terminal
from rvg_tui.cli.entry import run
from tests.support.driving import running

FOLDER = Path(__file__).parents[2] / "screenshots"
_FLAGS = (
    *(
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-sync",
        "--hide-scrollbars",
    ),
    *("--disable-background-networking", "--disable-component-update", "--default-background-color=00000000"),
)
FIGURE = 'report gamma shape=3 -n 2000 --seed 42 --pin "normal(mean=3, sd=1.732)"'


def scenes():
    """Each picture's command, its size and its keys."""
    pins = '--pin "gamma(shape=2)" --pin "gamma(shape=7)" --axes 0,14,0.4'
    working = 'custom pdf="2(1-x)" low=0 high=1 --view steps --present'
    return {
        "sweep": (f"open gamma shape=4 -n 10000 {pins}", (114, 32), ["tab", "end"]),
        "lesson": ("lesson parameters --step 2", (96, 30), ["ctrl+l"]),
        "working": (f"open {working}", (96, 30), ["pagedown"] * 8 + ["right"] * 2),
        "density": ('open custom pdf="(1+sin(3x))/e^(x/2)" low=0 high=8 -n 10000', (110, 32), []),
        "menu": ("", (100, 30), [*"10", "escape"]),
        "randu": ("open generator randu --view triples --axes planes", (100, 30), []),
        "fit": ("open fit aircondit.csv --kind continuous", (104, 30), ["ctrl+l"]),
    }


async def capture(line, size, keys):
    with patch.object(terminal, "launch", return_value=0) as launch:
        assert run(shlex.split(line)) == 0
    async with running(next(iter(launch.call_args.args), None), size) as app:
        await app.press(*keys)
        await app.pilot.pause(1)
        return app.app.export_screenshot()


def render(browser, svg, png):
    width, height = (
        round(float(number)) for number in re.search(r'viewBox="0 0 (\S+) (\S+?)"', svg).groups()
    )
    local = re.sub(r"@font-face\s*{.*?}", "", svg, flags=re.DOTALL)  # the installed font, not a download
    with tempfile.TemporaryDirectory() as scratch:
        page = Path(scratch, "page.html")
        page.write_text(
            f'<meta charset="utf-8"><body style="margin:0;width:{width}px">{local}', encoding="utf-8"
        )
        as_root = ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
        window = [f"--user-data-dir={scratch}", f"--window-size={width},{height}", f"--screenshot={png}"]
        subprocess.run([browser, *_FLAGS, *as_root, *window, page.as_uri()], check=True, capture_output=True)


def main():
    browser = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if not browser:
        sys.exit("Chromium is not on the PATH.")
    os.environ["COLORTERM"] = "truecolor"
    FOLDER.mkdir(exist_ok=True)
    os.chdir(FOLDER.parent / "rvg_tui/lessons/built_in")  # for its data, so that no picture shows a path
    wanted = sys.argv[1:] or [*scenes(), "figure"]
    for name in wanted:
        png = FOLDER / f"{name}.png"
        if name == "figure":
            assert run([*shlex.split(FIGURE), "-o", str(png)]) == 0
        else:
            render(browser, asyncio.run(capture(*scenes()[name])), png)


if __name__ == "__main__":
    main()
