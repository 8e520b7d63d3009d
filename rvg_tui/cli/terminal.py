"""Detecting the terminal's abilities, and writing pages, messages and progress bars to it."""

import json
import os
import shutil
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from io import TextIOWrapper
from typing import TYPE_CHECKING, Any

from rvg_tui.basics.ascii_fallback import ascii_cells, is_ascii, transliterate, use_ascii
from rvg_tui.basics.errors import InputError
from rvg_tui.basics.progress import Progress, ignore_progress
from rvg_tui.cli.windows import turn_on_escape_codes

if TYPE_CHECKING:
    from rvg_tui.app.destination import Destination
    from rvg_tui.charts.picture import Row

# The terminal's own eight colours, which suit its background. By the colour's name, as Rich loads late.
_COLOURS = {
    **dict.fromkeys(("FAINT", "PREVIOUS", "BAND"), "dim"),
    **dict.fromkeys(("SAMPLE", "BAR"), "blue"),
    **dict.fromkeys(("MARK", "SHADE", "PIN_2"), "magenta"),
    **dict.fromkeys(("THEORY", "CAUTION"), "yellow"),
    **dict.fromkeys(("GOOD", "PIN_1"), "green"),
    "STRONG": "bold",
    "BAD": "red",
    "PIN_3": "cyan",
}
_SET_BY_PYTHON = ("C.UTF-8", "C.utf8")
_WIDEST_PAGE = 120
_BAR_DELAY, _BAR_INTERVAL, _BAR_WIDTH = 0.5, 0.1, 30


def prepare() -> None:
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:  # closed by whoever started us
            setattr(sys, name, open(os.devnull, "w"))  # noqa: SIM115
        if isinstance(stream := getattr(sys, name), TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    use_ascii(not _shows_unicode())


def write_data(texts: Iterable[str]) -> None:
    """A pipe or a file gets UTF-8, as a saved file does: Windows's default there cannot hold every name."""
    if isinstance(sys.stdout, TextIOWrapper) and not sys.stdout.isatty():
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")
    sys.stdout.writelines(texts)


def _shows_unicode() -> bool:
    if os.environ.get("TERM") == "linux":  # the console's font has no braille
        return False
    if "utf" not in (sys.stdout.encoding or "").lower():
        return False
    if not sys.flags.utf8_mode or os.name != "posix":
        return True
    # In UTF-8 mode, which Python enters by itself in the C locale, only the locale tells what can be shown.
    asked = os.environ.get("LC_ALL") or _given_ctype() or os.environ.get("LANG") or "C"
    if asked in ("C", "POSIX"):
        return bool(os.environ.get("PYTHONUTF8"))
    return "." not in asked or "utf" in asked.lower()


def _given_ctype() -> str | None:
    """As the user had it: Python overwrites it on leaving the C locale, but Linux keeps the first."""
    now = os.environ.get("LC_CTYPE")
    if now not in _SET_BY_PYTHON:
        return now
    with suppress(OSError), open("/proc/self/environ", "rb") as first:
        pairs = (os.fsdecode(pair).partition("=") for pair in first.read().split(b"\0"))
        return next((value for name, _, value in pairs if name == "LC_CTYPE"), None)
    return now


def shows_colour() -> bool:
    if not sys.stdout.isatty() or os.environ.get("NO_COLOR") or os.environ.get("TERM") == "dumb":
        return False
    return sys.platform != "win32" or turn_on_escape_codes()


def take_keyboard() -> None:
    """After a pipe has been read to its end, let the app read the terminal in its place."""
    if sys.stdout.isatty() and not (sys.stdin and sys.stdin.isatty()):
        with suppress(OSError):
            os.dup2(os.open("CONIN$" if os.name == "nt" else "/dev/tty", os.O_RDWR), 0)


def launch(destination: "Destination | None", read_command: Callable[[Sequence[str]], "Destination"]) -> int:
    if not (sys.stdin and sys.stdin.isatty() and sys.stdout.isatty()) or os.environ.get("TERM") == "dumb":
        raise InputError("the app needs a terminal. Without one, try `rvg report normal` or `rvg --help`.")
    from rvg_tui.app.application import run_app

    return run_app(destination, read_command)


def page_width() -> int:
    return max(40, min(shutil.get_terminal_size().columns or 80, _WIDEST_PAGE))


def show(rows: "Iterable[Row]") -> None:
    from rich.color import ColorSystem
    from rich.style import Style

    from rvg_tui.charts.picture import Colour, segments

    colourless = not shows_colour()
    palette = {colour: Style.parse(_COLOURS.get(colour.name, "none")) for colour in Colour}
    for row in rows:
        line = "".join(
            text if colourless or not style else style.render(text, color_system=ColorSystem.STANDARD)
            for text, style, _ in segments(row, palette, colourless)
        )
        print((ascii_cells(line) if is_ascii() else line).rstrip())


def show_json(document: dict[str, Any]) -> None:
    print(json.dumps(document, indent=2, allow_nan=False))


def tell(message: str) -> None:
    """A line on standard error, which keeps it out of the data."""
    with suppress(OSError):
        print(transliterate(message), file=sys.stderr)


@contextmanager
def progress_bar(printing: bool = False) -> Iterator[Progress]:
    """A bar on a terminal's standard error, once the work proves long, unless values are printing there."""
    if not sys.stderr.isatty() or (printing and sys.stdout.isatty()):
        yield ignore_progress
        return
    due, drawn = time.monotonic() + _BAR_DELAY, 0

    def draw(fraction: float) -> None:
        nonlocal due, drawn
        if time.monotonic() >= due:
            bar = f"[{'#' * int(fraction * _BAR_WIDTH):{_BAR_WIDTH}}] {fraction:4.0%}"
            due, drawn = time.monotonic() + _BAR_INTERVAL, len(bar)
            print("\r" + bar, end="", file=sys.stderr, flush=True)

    try:
        yield draw
    finally:
        if drawn:
            print("\r" + " " * drawn, end="\r", file=sys.stderr, flush=True)
