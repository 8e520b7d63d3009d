"""Copying through the system's own programs, on simulated systems."""

import subprocess
import sys

import pytest

from rvg_tui.app import clipboard

TEXT = 'rvg report formula of="π − U"'


@pytest.fixture
def copied(monkeypatch):
    """What each program was given. They all exist, and wl-copy fails."""
    given = {}

    def run(command, input, **_):
        if command[0] == "wl-copy":
            raise subprocess.CalledProcessError(1, command)
        given[command[0]] = input

    for name in ("SSH_CONNECTION", "SSH_CLIENT", "SSH_TTY", "DISPLAY", "WAYLAND_DISPLAY"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setattr(clipboard.shutil, "which", lambda name: name)
    monkeypatch.setattr(clipboard.subprocess, "run", run)
    return given


@pytest.mark.parametrize(
    ("platform", "variables", "expected"),
    [
        ("darwin", [], {"pbcopy": TEXT.encode()}),
        ("win32", [], {"clip": TEXT.encode("utf-16-le")}),
        ("linux", ["WAYLAND_DISPLAY", "DISPLAY"], {"xclip": TEXT.encode()}),
        ("linux", [], {}),
        ("darwin", ["SSH_CONNECTION"], {}),
        ("linux", ["DISPLAY", "SSH_TTY"], {}),
    ],
)
def test_a_local_session_uses_its_system_s_clipboard(platform, variables, expected, copied, monkeypatch):
    for name in variables:
        monkeypatch.setenv(name, "set")
    with monkeypatch.context() as simulated:
        simulated.setattr(sys, "platform", platform)
        clipboard.copy_locally(TEXT)
    assert copied == expected
