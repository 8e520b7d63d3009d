"""The system's own clipboard, for terminals that ignore a request to copy, as macOS Terminal does."""

import os
import shutil
import subprocess
import sys
from contextlib import suppress

_TIMEOUT_SECONDS = 5


def copy_locally(text: str) -> None:
    """Over SSH this machine's clipboard is not the user's, so it is left alone."""
    if any(os.environ.get(name) for name in ("SSH_CONNECTION", "SSH_CLIENT", "SSH_TTY")):
        return
    for name, *arguments in _programs():
        if program := shutil.which(name):
            with suppress(OSError, subprocess.SubprocessError):
                subprocess.run(
                    [program, *arguments],
                    input=text.encode("utf-16-le" if name == "clip" else "utf-8", "replace"),
                    stdout=subprocess.DEVNULL,
                    stderr=subprocess.DEVNULL,
                    env=os.environ | {"LC_ALL": "en_US.UTF-8"} if name == "pbcopy" else None,
                    timeout=_TIMEOUT_SECONDS,
                    check=True,
                )
                return


def _programs() -> list[list[str]]:
    native = {"darwin": "pbcopy", "win32": "clip"}.get(sys.platform)
    if native:
        return [[native]]
    wayland = [["wl-copy"]] if os.environ.get("WAYLAND_DISPLAY") else []
    x11 = [["xclip", "-selection", "clipboard"], ["xsel", "--clipboard", "--input"]]
    return wayland + (x11 if os.environ.get("DISPLAY") else [])
