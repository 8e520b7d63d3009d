"""Remake screenshots/ from the app: `python -m tests.tools.screenshots`. It needs Chromium and Fira Code."""

import asyncio
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.support.driving import opened_by, running
from tests.support.known import DATA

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


def scenes():
    """Each picture's arguments of `rvg open`, its size and its keys."""
    pinning = [key for shape in "642" for key in ("ctrl+g", shape)]
    uniforms = "0.62,0.15,0.88,0.47,0.09,0.73"
    return {
        "sweep": ("gamma shape=9 -n 5000", (110, 34), ["tab", *pinning, "ctrl+f"]),
        "density": ('custom pdf="(1 + sin(3x))*exp(-x/2)" low=0 high=8 -n 5000', (100, 30), ["tab"]),
        "steps": (f"exponential rate=0.5 --uniforms {uniforms} --view steps", (100, 30), ["right"] * 2),
        "menu": (None, (80, 24), [*"10", "escape"]),
        "randu": ("generator randu --view triples", (100, 30), ["p"]),
        "fit": ("fit aircondit.csv --kind continuous", (100, 30), ["ctrl+l"]),
    }


async def capture(line, size, keys):
    async with running(line and opened_by(line), size) as app:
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
    os.chdir(DATA)  # so that no picture shows a path
    for name, scene in scenes().items():
        render(browser, asyncio.run(capture(*scene)), FOLDER / f"{name}.png")


if __name__ == "__main__":
    main()
