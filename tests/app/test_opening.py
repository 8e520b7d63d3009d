"""From `rvg open` to a screen: every option has its place in the app, and every saved result reopens."""

import io
import json
import re

import pytest

from rvg_tui.app.destination import Destination
from rvg_tui.app.routing import page_for
from tests.support.driving import opened_by, running
from tests.support.known import DATA

UNIFORMS = "0.62,0.15,0.88,0.47,0.09,0.73"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("line", "phrase"),
    [
        ("uniforms -n 5 --seed 3", "States 5"),
        ("sample gamma shape=3 -n 20 --seed 3 --antithetic", "Gamma(shape 3, rate 1), n = 20"),
        (f"sample custom pdf=3x^2 low=0 high=1 --uniforms {UNIFORMS}", "n = 6"),
        ("sample categorical values=red,green -n 20 --seed 3", "red green"),
        ("report 'dice + dice' -n 200 --seed 3 --cuts 4,7", "on 2 df"),
        ("repeat normal -n 20 --times 7 --seed 3", "of 7 runs rejected"),
        ("probability poisson rate=4 --of 'X >= 3' --quantiles 0.5", "0.76190"),
        (f"generator --uniforms {UNIFORMS},0.3,0.4,0,0.5,0.2,0.9 --lag 2 --start 2", "your own numbers"),
        ("arrivals rate=3t^2 horizon=2 --seed 3", "the mean count is 8"),
        ("means uniform k=3 -n 100 --seed 3", "Means of 3 from Uniform"),
        ("fit DATA/aircondit.csv exponential --column hours --intervals 4", "on 2 df"),
    ],
    ids=lambda value: value.split()[0],
)
async def test_every_kind_of_saved_result_reopens(rvg, tmp_path, line, phrase):
    assert rvg(f"{line} -o saved.json")[0] == 0
    saved = json.loads((tmp_path / "saved.json").read_text(encoding="utf-8"))
    async with running(opened_by("saved.json"), (120, 40)) as app:
        assert not app.page.problem
        assert phrase in app.words
        if line.startswith(("uniforms", "sample gamma", "sample custom")):
            result = app.page.result  # five uniforms are too few to test, so the lab draws more
            assert getattr(result, "report", result).values[: saved["size"]].tolist() == saved["values"]
        elif not line.startswith(("sample", "arrivals")):
            assert app.page.command() == saved["command"]


# Options that are a view, a dialog or a key in the app, and not a field.
NOT_FIELDS = {"view", "help", "output", "json", "ascii", "compare", "cells", "pin"}


@pytest.mark.parametrize(
    ("commands", "target"),
    [
        ("sample explain report repeat probability", "normal"),
        ("generator uniforms", "generator"),
        ("arrivals", "arrivals"),
        ("means", "means"),
    ],
)
def test_every_option_of_a_command_is_a_field_and_an_option_of_open(rvg, commands, target):
    def options(command):
        return set(re.findall(r"^  (?:-\w, )?--(\w+)", rvg(f"{command} --help")[1], re.MULTILINE))

    wanted = set().union(*map(options, commands.split())) - NOT_FIELDS
    assert wanted <= options("open")
    form = page_for(opened_by(target), {}).form
    assert [name for name in wanted if {"of": "event"}.get(name, name) not in form] == []


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "texts", "phrase"),
    [
        ("categorical", {"values": "1,2,3"}, "“equal” in the Weights field"),
        ("formula", {"of": "U1*Z + U2^Z"}, "the Test against field"),
        ("empirical", {"file": str(DATA / "faithful.csv")}, "the Column field"),
        ("custom", {"pdf": "exp(-x^2)", "method": "rejection"}, "the Envelope field"),
        ("arrivals", {"uniforms": UNIFORMS}, "the Antithetic field"),
    ],
)
async def test_advice_names_a_field_and_never_a_flag(name, texts, phrase):
    async with running(Destination(name, texts), (200, 50)) as app:
        assert phrase in app.words
        assert not re.search(r"--[a-z]|rvg [a-z]+ |[a-z]=True", app.text)


@pytest.mark.slow
@pytest.mark.parametrize("target", ["exponential", "generator"])
async def test_a_warning_from_reading_standard_input_reaches_the_screen(target, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(b"0.62\nNA\n" + b"0.15\n0.88\n" * 6)))
    monkeypatch.setattr("rvg_tui.cli.terminal.take_keyboard", lambda: None)
    async with running(opened_by(f"{target} --uniforms -")) as app:
        await app.until(lambda: "Skipped 1 empty" in app.words)
