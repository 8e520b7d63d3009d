"""Running `solver.py` in a child process, since SymPy may never return and a thread cannot be stopped."""

import os
import pickle
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path
from typing import Any

from rvg_tui.basics import limits

# The child times its own work. This much more is allowed for loading SymPy from a slow disk.
_LOADING_SECONDS = 10


def run_solver(problem: object, stop: threading.Event) -> dict[str, Any]:
    """What the solver had reported by the time it ended, ran out of time, or `stop` was set."""
    # Not multiprocessing, which on Windows and macOS would run the user's script again.
    command = [sys.executable, "-P", "-m", "rvg_tui.symbolic.solver"]
    path = os.pathsep.join([*filter(None, map(str, sys.path)), str(Path(__file__).parents[2])])
    found: dict[str, Any] = {}
    with (
        suppress(OSError, EOFError, pickle.UnpicklingError),
        subprocess.Popen(
            command,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env={**os.environ, "PYTHONPATH": path, "PYTHONHASHSEED": "0"},  # SymPy's forms depend on hashes
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        ) as child,
    ):
        assert child.stdin and child.stdout
        try:
            threading.Thread(target=_kill_when_due, args=(child, stop), daemon=True).start()
            pickle.dump((problem, limits.SYMBOLIC_SECONDS), child.stdin)
            child.stdin.flush()
            while "finished" not in found:
                found |= pickle.load(child.stdout)
        finally:
            child.kill()
    return found


def _kill_when_due(child: "subprocess.Popen[bytes]", stop: threading.Event) -> None:
    for _ in range(round(10 * (limits.SYMBOLIC_SECONDS + _LOADING_SECONDS))):
        if stop.wait(0.1) or child.returncode is not None:
            break
    child.kill()
