"""A screen's command, and a result saved from it, open it again with the same chart."""

import shlex
from unittest.mock import patch

import pytest

from rvg_tui.app.routing import page_for
from rvg_tui.cli import terminal
from rvg_tui.cli.entry import run
from tests.support.driving import opened_by, running

pytestmark = pytest.mark.slow


def chart_of(app):
    panel = app.page.view.panel
    return app.page.view.name, [panel.render_line(y) for y in range(panel.size.height)]


@pytest.mark.parametrize(
    ("line", "keys", "wanted"),
    [
        ("gamma shape=4 scale=2", "tab up up up ctrl+g", "--axes"),
        ("student-t df=3 --pin normal --pin cauchy --antithetic", "f3", "--view cdf"),
        ("normal --axes -6,6,0.6 -n 300", "", "--axes -6,6,0.6"),
        ("poisson rate=4 --of 'X >= 3' -n 50 --seed 7", "", "--of 'X >= 3'"),
        ("multivariate-normal --pair 2,1", "", "--pair 2,1"),
        (
            "generator --source randu --view triples",
            "right up",
            "generator --source randu --seed 1 --view triples --axes",
        ),
        ("generator a=21 c=3 m=1000", "f3", "a=21"),
        ("mixture", "", "components="),
        ("means of=cauchy k=4 -n 200", "", "of=cauchy"),
        ("arrivals rate=3t^2 horizon=2", "", "horizon=2"),
        ("fit times.csv --view qq", "down", "--choose"),
        ("check times.csv exponential mean=9 --column t --pin gamma", "", "check times.csv exponential"),
    ],
)
async def test_the_command_and_the_saved_file_give_the_same_chart(tmp_path, line, keys, wanted):
    (tmp_path / "times.csv").write_text("t\n1.2\n3.4\n4.1\n5.9\n7.3\n9.9\n12.5\n21.7\n")
    async with running(opened_by(line)) as app:
        await app.press(*keys.split())
        chart = chart_of(app)
        await app.press("ctrl+y")
        command = app.app.clipboard
        await app.press("escape", "ctrl+s")
        await app.type("a.json", "enter")
    assert wanted in command and "\n" not in command
    for again in (shlex.join(shlex.split(command)[2:]), "a.json"):
        async with running(opened_by(again)) as app:
            assert chart_of(app) == chart, again


@pytest.mark.parametrize(
    ("line", "rule"),
    [
        ("normal --axes 3,1", "low below high"),
        ("normal --axes 0,1,-1", "top above 0"),
        ("normal --axes 0,1 --view qq", "histogram, cdf or probability"),
        ("means --axes 0,1", "--axes needs"),
        ("generator --view triples --axes 1,1,1,1,1,1", "at right angles"),
        ("normal --choose gamma", "a list of fits"),
    ],
)
def test_a_state_that_the_screen_cannot_take_is_refused(capsys, line, rule):
    with patch.object(terminal, "launch", lambda destination, _: page_for(destination, {}) and 0):
        assert run(["open", *line.split()]) == 2
    assert rule in capsys.readouterr().err
