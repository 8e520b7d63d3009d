"""Windows consoles: escape codes, and the error for a closed pipe."""

import errno
import sys
from typing import Any

_STANDARD_OUTPUT = -11
_VIRTUAL_TERMINAL_PROCESSING = 4


def turn_on_escape_codes() -> bool:
    """The classic console prints colour codes as text until it is asked not to. False if it cannot be."""
    import ctypes

    windows: Any = ctypes
    kernel, mode = windows.windll.kernel32, ctypes.c_ulong()
    kernel.GetStdHandle.restype = ctypes.c_void_p
    handle = ctypes.c_void_p(kernel.GetStdHandle(_STANDARD_OUTPUT))
    return bool(
        kernel.GetConsoleMode(handle, ctypes.byref(mode))
        and kernel.SetConsoleMode(handle, mode.value | _VIRTUAL_TERMINAL_PROCESSING)
    )


def is_closed_pipe(error: OSError) -> bool:
    return isinstance(error, BrokenPipeError) or (sys.platform == "win32" and error.errno == errno.EINVAL)
