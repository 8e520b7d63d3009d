"""Windows and macOS, each by simulating what differs there."""

import ctypes
import errno
import subprocess
import sys
from types import SimpleNamespace

import pytest
import shellingham

import rvg_tui
from rvg_tui.basics import shells
from rvg_tui.basics.shells import user_shell
from rvg_tui.cli import terminal
from tests.support.terminal import environment


@pytest.mark.parametrize(
    ("word", "cmd", "pwsh", "powershell"),
    [
        ("rate=0.5", "rate=0.5", None, None),
        ("C:\\data\\x.csv", "C:\\data\\x.csv", None, None),
        ("normal(mean=0, sd=1)", '"normal(mean=0, sd=1)"', None, None),
        ("pdf=3x^2", '"pdf=3x^2"', None, None),
        ("0,1,2", '"0,1,2"', None, None),
        ("-0.5", '"-0.5"', None, None),
        ("X > 5 | X > 2", '"X > 5 | X > 2"', None, None),
        ("it's & more", '"it\'s & more"', None, None),
        ("%PATH%", '^%"PATH"^%', "'%PATH%'", "'%PATH%'"),
        ("$(it's)", '"$(it\'s)"', "'$(it''s)'", "'$(it''s)'"),
        ('say "a&b"', '"say ""a&b"""', "'say \"a&b\"'", "'say \\\"a&b\\\"'"),
    ],
)
def test_words_are_quoted_for_each_windows_shell(word, cmd, pwsh, powershell):
    found = [shells.join_command([word], shell) for shell in ("cmd", "pwsh", "powershell")]
    assert found == [cmd, pwsh or cmd, powershell or cmd]


@pytest.mark.parametrize(("parent", "quote"), [("cmd", '"'), ("powershell", '"'), ("bash", "'"), (None, '"')])
def test_a_results_command_suits_the_shell_that_started_us(monkeypatch, parent, quote):
    def detect():
        if parent is None:
            raise shellingham.ShellDetectionFailure
        return parent, f"{parent}.exe"

    result = rvg_tui.report("normal", 10, seed=1, against="normal(mean=1, sd=2)")
    monkeypatch.setattr(shellingham, "detect_shell", detect)
    monkeypatch.setattr(shells, "os", SimpleNamespace(name="nt", environ={}))
    monkeypatch.setattr(shells, "_windows_shell", shells._windows_shell.__wrapped__)
    monkeypatch.setattr(shells, "user_shell", user_shell)
    assert result.command.endswith(f"--against {quote}normal(mean=1, sd=2){quote}")


@pytest.mark.parametrize("capable", [True, False])
def test_colour_is_written_only_once_the_console_takes_it(rvg, monkeypatch, capable):
    modes = []

    def read_mode(handle, mode):
        mode._obj.value = 3
        return 1

    kernel = SimpleNamespace(
        GetStdHandle=lambda number: 7,
        GetConsoleMode=read_mode,
        SetConsoleMode=lambda handle, mode: modes.append(mode) or capable,
    )
    monkeypatch.setattr(ctypes, "windll", SimpleNamespace(kernel32=kernel), raising=False)
    monkeypatch.setattr(terminal, "sys", SimpleNamespace(**vars(sys) | {"platform": "win32"}))
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    monkeypatch.setenv("TERM", "xterm")
    assert ("\x1b[" in rvg("list")[1], modes) == (capable, [3 | 4])


@pytest.mark.parametrize(("platform", "status"), [("win32", 0), ("linux", 1)])
def test_a_closed_pipe_is_einval_on_windows(rvg, monkeypatch, platform, status):
    def closed(_):
        raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr("rvg_tui.cli.windows.sys", SimpleNamespace(platform=platform))
    monkeypatch.setattr("rvg_tui.cli.entry._discard_output", lambda: None)
    monkeypatch.setattr(sys.stdout, "writelines", closed)
    assert rvg("sample normal --seed 1")[0] == status


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's locales")
@pytest.mark.parametrize(
    ("locale", "unicode"),
    [
        ({"LC_CTYPE": "UTF-8"}, True),  # as macOS Terminal sets it
        ({"LC_CTYPE": "C.UTF-8", "LANG": "C"}, True),
        ({"LC_CTYPE": "C", "LANG": "C.UTF-8"}, False),
        ({"LC_CTYPE": "de_DE.ISO-8859-1", "LANG": "C.UTF-8"}, False),
        ({"LC_ALL": "C", "LC_CTYPE": "C.UTF-8"}, False),
        ({}, False),
    ],
)
def test_the_locale_decides_under_utf8_mode(locale, unicode):
    script = "from rvg_tui.cli.terminal import _shows_unicode; print(_shows_unicode())"
    command = [sys.executable, "-X", "utf8", "-c", script]
    done = subprocess.run(
        command, env=environment(LANG="") | locale, capture_output=True, text=True, check=True
    )
    assert done.stdout.strip() == str(unicode)


def test_names_survive_a_pipe_whose_encoding_lacks_them():
    command = [sys.executable, "-m", "rvg_tui", "sample", "categorical", "values=Łódź,café"]
    done = subprocess.run(
        [*command, "--uniforms", "0.1,0.9"],
        env=environment(PYTHONIOENCODING="cp1252"),
        capture_output=True,
        check=True,
    )
    assert done.stdout.decode("utf-8").split() == ["Łódź", "café"]
