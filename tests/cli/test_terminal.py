"""The installed `rvg`, in a real pseudo-terminal."""

import os
import re
import shutil
import signal

import pytest

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")

from tests.support.terminal import RVG, Terminal  # noqa: E402

QUIT, INTERRUPT, ESCAPE = "\x04", "\x03", "\x1b"


def assert_left_usable(terminal):
    for mode in (b"1049", b"1000", b"2004"):  # the second screen, the mouse, bracketed paste
        assert (
            terminal.received.rfind(b"\x1b[?%sl" % mode) > terminal.received.rfind(b"\x1b[?%sh" % mode) >= 0
        )
    assert terminal.received.rfind(b"\x1b[?25h") > terminal.received.rfind(b"\x1b[?25l")  # the cursor
    assert b"Traceback" not in terminal.received


@pytest.mark.slow
def test_menu_to_verdict_with_every_key_typed_at_once(tmp_path):
    with Terminal(RVG, cwd=tmp_path) as terminal:
        terminal.wait_for("Negative binomial")
        terminal.send("gamma\r5000\t3\r")
        terminal.wait_for("Gamma(shape 3, rate 1), n = 5,000", "█", "sd 1.702 1.732", "Kolmogorov–Smirnov D")
        terminal.send(QUIT)
        assert terminal.status() == 0
        assert_left_usable(terminal)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("flags", "settings"), [(["--ascii"], {}), ([], {"LANG": "C"}), ([], {"TERM": "linux"})]
)
def test_limited_terminals_get_only_ascii(flags, settings):
    with Terminal(RVG, "open", "gamma", *flags, **settings) as terminal:
        terminal.wait_for("####", "(alpha = 0.05)")
        terminal.send(ESCAPE)
        terminal.wait_for("Negative binomial")
        terminal.send(INTERRUPT)  # nothing is selected on the menu, so it quits
        assert terminal.status() == 130
        assert terminal.received.isascii()
        assert_left_usable(terminal)


@pytest.mark.slow
def test_keys_that_come_in_one_burst_act_in_their_order():
    """As they do over a slow link."""
    backspace, left = "\x7f", "\x1b[D"
    with Terminal(RVG, "open", "custom") as terminal:
        terminal.wait_for("Consistent")
        terminal.send(f"123{backspace * 2}45{left}6\t3x^2{backspace * 3}+1{left}x+")
        terminal.wait_for("Typed density(pdf 3+x+1, low 0, high 1), n = 1,465", seconds=30)


@pytest.mark.slow
def test_shrinks_and_grows_while_working_and_cancels():
    with Terminal(RVG, "open", "normal", "--view", "repeat", "-n", "1e6", size=(0, 0)) as terminal:
        terminal.wait_for("Esc cancels")
        terminal.resize(20, 5)
        terminal.wait_for("needs more room")
        terminal.resize(100, 30)
        terminal.wait_for("runs rejected")
        terminal.send(INTERRUPT)
        terminal.wait_for("Cancelled")
        terminal.child.kill(signal.SIGTERM)
        assert terminal.status() == 143
        assert_left_usable(terminal)


@pytest.mark.slow
@pytest.mark.parametrize(("settings", "coloured"), [({}, True), ({"NO_COLOR": "1"}, False)])
def test_report_is_coloured_unless_told_not_to(settings, coloured):
    with Terminal(RVG, "report", "normal", **settings) as terminal:
        assert terminal.status() == 0
        assert bool(re.search(rb"\x1b\[", terminal.received)) == coloured


@pytest.mark.slow
@pytest.mark.parametrize(("stop", "status"), [(signal.SIGINT, 130), (signal.SIGTERM, 143)])
def test_a_long_save_shows_progress_and_a_stop_leaves_the_old_file(tmp_path, stop, status):
    (tmp_path / "x.csv").write_text("old")
    with Terminal(RVG, "sample", "normal", "-n", "1e9", "-o", "x.csv", cwd=tmp_path) as terminal:
        terminal.wait_for("] 0%")
        terminal.child.kill(stop)
        assert terminal.status() == status
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("x.csv", "old")]


@pytest.mark.slow
def test_the_app_ends_when_its_terminal_is_closed():
    with Terminal(RVG, "open", "normal", "--view", "repeat", "-n", "1e5") as terminal:
        terminal.wait_for("runs rejected")
        terminal.child.ptyproc.fileobj.close()
        assert terminal.child.wait() == 128 + signal.SIGHUP


@pytest.mark.slow
def test_the_form_shows_while_scipy_loads_and_a_copy_reaches_both_clipboards(tmp_path):
    program = tmp_path / "wl-copy"
    program.write_text(f"#!/bin/sh\n{shutil.which('cat')} > copied\n")
    program.chmod(0o755)
    local = dict.fromkeys(("SSH_CONNECTION", "SSH_CLIENT", "SSH_TTY", "DISPLAY"), "")
    (tmp_path / "pbcopy").symlink_to(program)
    with Terminal(
        RVG, "open", "normal", "-n", "1234", cwd=tmp_path, PATH=str(tmp_path), WAYLAND_DISPLAY="none", **local
    ) as terminal:
        terminal.wait_for("Consistent")
        assert 0 < terminal.received.find("Working…".encode()) < terminal.received.find(b"Consistent")
        terminal.send(INTERRUPT)
        terminal.wait_for("Copied", "1234")
        terminal.send(QUIT)
        assert terminal.status() == 0
    assert b"\x1b]52;c;MTIzNA==" in terminal.received
    assert (tmp_path / "copied").read_text() == "1234"
