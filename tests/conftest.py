import gc
import os
import shlex

import pytest
from hypothesis import HealthCheck, settings

from rvg_tui.basics import limits, shells
from rvg_tui.basics.ascii_fallback import use_ascii
from rvg_tui.cli import terminal
from rvg_tui.cli.entry import run
from tests.support.known import DATA

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("seeded")


def pytest_collection_finish():
    """As `rvg` does. With its defaults, the collector takes a sixth of the time."""
    gc.freeze()
    gc.set_threshold(50_000)


@pytest.fixture(autouse=True)
def capable_terminal(monkeypatch):
    """Tests see the same terminal, whichever one they are run from."""
    monkeypatch.setattr(terminal, "_shows_unicode", lambda: True)
    if os.name == "nt":
        monkeypatch.setattr(shells, "user_shell", lambda: shells.POSIX)
    for name in ("NO_COLOR", "RVG_THEME"):
        monkeypatch.delenv(name, raising=False)
    yield
    use_ascii(False)


@pytest.fixture(autouse=True)
def patient_with_sympy(monkeypatch):
    """On a busy machine, what SymPy finds must not depend on the clock."""
    monkeypatch.setattr(limits, "SYMBOLIC_SECONDS", 100)


@pytest.fixture
def rvg(capsys, monkeypatch, tmp_path):
    """Run a command line in this process, and return its status, output and errors."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "80")

    def call(line):
        status = run(shlex.split(line.replace("DATA", shlex.quote(str(DATA)))))
        return (status, *capsys.readouterr())

    return call
