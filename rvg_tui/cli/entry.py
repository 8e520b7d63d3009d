"""The entry point of `rvg`, which turns every failure into one message and an exit status."""

import gc
import os
import signal
import sys
from collections.abc import Sequence
from contextlib import suppress
from typing import TYPE_CHECKING

from rvg_tui.basics.errors import FileError, InputError
from rvg_tui.basics.lazy import LazyModule
from rvg_tui.basics.wording import using_wording
from rvg_tui.cli.windows import is_closed_pipe

if TYPE_CHECKING:
    from rvg_tui.app.destination import Destination

BAD_INPUT, FAILED, INTERRUPTED = 2, 1, 130


def main() -> None:
    # Threads only slow down matrix products as small as ours, and take time to start.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # A new chart waits for the next frame. Frames are drawn only when something has changed.
    os.environ.setdefault("TEXTUAL_FPS", "120")
    # Figures need no backend, and a notebook's, which may not be installed here, would stop Matplotlib.
    os.environ.pop("MPLBACKEND", None)
    # Start-up makes many objects and no garbage, so the collector is asked to come less often.
    gc.set_threshold(300_000)
    LazyModule.sparing = True
    # An exception, unlike the default, lets an unfinished save clear up after itself.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    status = run(sys.argv[1:])
    gc.freeze()  # or Python would take a tenth of a second to dismantle the libraries on its way out
    sys.exit(status)


def run(arguments: list[str]) -> int:
    from rvg_tui.cli import terminal

    try:
        try:
            terminal.prepare()
            if not arguments:  # the menu appears sooner without the argument parser
                return terminal.launch(None, _read_open_command)
            from rvg_tui.cli.dispatch import dispatch
            from rvg_tui.cli.wording import CommandWording

            with using_wording(CommandWording()):
                return dispatch(arguments)
        finally:
            sys.stdout.flush()
    except KeyboardInterrupt:
        return INTERRUPTED
    except InputError as error:
        terminal.tell(f"rvg: {error}")
        return BAD_INPUT
    except FileError as error:
        terminal.tell(f"rvg: {error}")
    except OSError as error:
        _discard_output()
        if is_closed_pipe(error):
            return 0
        terminal.tell(f"rvg: cannot write the output: {str(error.strerror or error).lower()}")
    except MemoryError:
        terminal.tell("rvg: out of memory; try a smaller size")
    return FAILED


def _read_open_command(words: Sequence[str]) -> "Destination":
    from rvg_tui.cli.dispatch import read_open_command

    return read_open_command(words)


def _discard_output() -> None:
    """Or Python would try to write it again on its way out, and complain."""
    with suppress(OSError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
