"""A real pseudo-terminal, with an emulated screen to read."""

import os
import re
import shutil
import sys
import time
from contextlib import suppress

import pexpect
import pyte

RVG = shutil.which("rvg", path=os.path.dirname(sys.executable))
_INHERITED_LOOKS = (
    "NO_COLOR",
    "LC_ALL",
    "LC_CTYPE",
    "COLUMNS",
    "LINES",
    "PYTHONUTF8",
    "PYTHONIOENCODING",
    "RVG_THEME",
)


def environment(**settings):
    kept = {name: value for name, value in os.environ.items() if name not in _INHERITED_LOOKS}
    return kept | {"TERM": "xterm-256color", "LANG": "C.UTF-8"} | settings


class Terminal:
    def __init__(self, *command, size=(80, 24), cwd=None, **settings):
        self.received = b""
        self._screen = pyte.Screen(size[0] or 80, size[1] or 24)
        self._stream = pyte.ByteStream(self._screen)
        self.child = pexpect.spawn(
            command[0], list(command[1:]), env=environment(**settings), dimensions=size[::-1], cwd=cwd
        )
        self.child.delaybeforesend = self.child.delayafterread = None

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.child.close(force=True)

    @property
    def text(self):
        return "\n".join(self._screen.display)

    def send(self, keys):
        self.child.send(keys)

    def resize(self, columns, rows):
        self._screen.resize(rows, columns)
        self.child.setwinsize(rows, columns)

    def wait_for(self, *phrases, seconds=90):
        """The time at which the bytes arrived that put every phrase on the screen."""
        deadline = time.monotonic() + seconds
        arrived = time.perf_counter()
        while not all(phrase in " ".join(self.text.split()) for phrase in phrases):
            assert time.monotonic() < deadline, f"{phrases} never appeared on:\n{self.text}"
            arrived = self._read()
        return arrived

    def skim(self, seconds, until=None):
        """Take the output without emulating it, which would be slower than the app.

        `until` is bytes or a pattern, and `match` is then what was found.
        """
        pattern = re.compile(re.escape(until)) if isinstance(until, bytes) else until
        deadline, data, self.match = time.perf_counter() + seconds, b"", None
        while (left := deadline - time.perf_counter()) > 0 and not self.match:
            with suppress(pexpect.TIMEOUT):
                data += self.child.read_nonblocking(1 << 20, timeout=left)
                self.match = pattern and pattern.search(data)
        assert self.match or not until, f"{until} never came"
        return time.perf_counter()

    def status(self):
        """Wait for the program to end."""
        deadline = time.monotonic() + 90
        with suppress(pexpect.EOF):
            while time.monotonic() < deadline:
                self._read()
        self.child.close()
        return self.child.exitstatus

    def _read(self):
        data = b""
        with suppress(pexpect.TIMEOUT):
            data = self.child.read_nonblocking(1 << 20, timeout=0.2)
        arrived = time.perf_counter()
        self.received += data
        self._stream.feed(data)
        return arrived
