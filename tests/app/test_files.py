"""Data into the app, and results out of it."""

import json
import os
import shlex
import shutil
from xml.etree import ElementTree

import numpy as np
import pytest

from rvg_tui.app.destination import Destination
from rvg_tui.app.opening.files import fit_destination, saved_destination
from rvg_tui.cli.entry import run
from tests.support.driving import running
from tests.support.known import DATA, column, leaves


async def save(app, name):
    await app.press("ctrl+s")
    await app.type(name, "enter")


@pytest.mark.slow
async def test_every_format_saves_and_a_report_reopens(tmp_path):
    texts = {"size": "30", "scale": "2", "alpha": "0.1", "bins": "5", "against": "exponential(rate=1)"}
    async with running(Destination("gamma", texts)) as app:
        for name in ("x", "x.npy", "x.md", "x.svg"):
            await save(app, name)
        await app.press("ctrl+s", "down", "down", "down", "enter")
        report = app.page.result.report
    assert np.array_equal(np.loadtxt("x.csv", skiprows=1), report.values)
    assert np.array_equal(np.load("x.npy"), report.values)
    assert (tmp_path / "x.md").read_text(encoding="utf-8").startswith("# Gamma(shape 2, scale 2)")
    assert "Sample\xa0count" in "".join(ElementTree.parse("x.svg").getroot().itertext())
    async with running(saved_destination("gamma.json", {}, {}, None)) as app:
        assert app.page.result.report.to_dict() == report.to_dict()


@pytest.mark.slow
async def test_saving_asks_before_replacing_and_keeps_the_name_after_a_failure(tmp_path):
    (tmp_path / "[b]x.csv").write_text("old")
    async with running(Destination("uniform")) as app:
        await save(app, "[b]x.csv")
        assert "'[b]x.csv' already exists" in app.text
        await app.press("enter")
        assert (tmp_path / "[b]x.csv").read_text() == "old"
        await app.press("enter", "y")
        assert "Saved [b]x.csv" in app.text
        assert len((tmp_path / "[b]x.csv").read_text().split()) == 1001
        await save(app, "no/x.csv")
        assert "folder does not exist" in app.words
        assert app.text.count("no/x.csv") == 2


async def test_the_copied_command_is_shown_and_reproduces_the_result(tmp_path, capsys):
    name = "it's $(x).csv"
    (tmp_path / name).write_text("a b,c\n1,2.5\n5,3\n9,4\n")
    async with running(Destination("empirical", {"file": name, "column": "a b"})) as app:
        report = app.page.result.report
        await app.press("ctrl+y", "tab")
        assert "rvg report empirical" in app.text
        words = shlex.split(app.app.clipboard)
    assert run([*words[1:], "--json"]) == 0
    assert json.loads(capsys.readouterr().out) == report.to_dict()


@pytest.mark.slow
@pytest.mark.skipif(os.name != "posix", reason="needs a named pipe")
@pytest.mark.parametrize("name", ["-", "pipe"])
async def test_a_file_that_could_never_end_is_refused(name):
    os.mkfifo("pipe")
    async with running(Destination("empirical", {"file": name})) as app:
        assert "ordinary file" in app.words


@pytest.mark.slow
async def test_from_a_file_to_a_fit_to_the_workbench():
    shutil.copy(DATA / "aircondit.csv", ".")
    async with running() as app:
        await app.type("fit", "enter")
        await app.type("air", "enter")
        assert "hours 3 5 5 13" in app.words
        await app.press("enter")
        assert "24 values, taken as continuous" in app.text
        await app.press("k")
        assert "24 values, taken as counts" in app.text
        await app.press("k")
        assert "✓ Exponential 0.0" in app.words
        await app.press("enter")
        assert app.page.result.report.model.values["rate"] == pytest.approx(
            1 / column(DATA / "aircondit.csv", "hours").mean(), rel=1e-4
        )
        await app.press("escape")
        assert "taken as continuous" in app.text


@pytest.mark.slow
async def test_when_nothing_fits_one_key_opens_the_empirical_distribution():
    async with running(fit_destination(str(DATA / "faithful.csv"), {}, None)) as app:
        await app.until(lambda: "Which column?" in app.text)
        await app.press("enter")
        assert "Nothing fits" in app.text
        await app.press("end")
        assert "is not fitted: " in app.words
        await app.press("e")
        assert np.array_equal(
            app.page.result.report.model.values["data"], column("faithful.csv", "eruptions")
        )


@pytest.mark.slow
async def test_ambiguous_pasted_numbers_are_kept_until_the_mark_is_given():
    async with running(Destination("fit", {"pasted": "[red]x\n1,234\n2,345\n1,456\n3,567\n2,678\n"})) as app:
        await app.press("ctrl+g")
        assert "“point” in the Decimal field" in app.words
        await app.type("comma", "enter")
        assert app.page.result.ranking.dataset.values.tolist() == [1.234, 2.345, 1.456, 3.567, 2.678]
        assert "column [red]x" in app.text


async def test_a_report_on_data_reopens_when_the_file_is_gone(tmp_path):
    shutil.copy(DATA / "aircondit.csv", "hours.csv")
    assert run(["check", "hours.csv", "exponential", "mean=60", "-o", "saved.json"]) == 0
    os.remove("hours.csv")
    saved = json.loads((tmp_path / "saved.json").read_text())
    async with running(saved_destination("saved.json", {}, {}, None)) as app:
        assert saved["verdict"]["message"] in app.words


@pytest.mark.slow
async def test_a_long_list_is_kept_whole_without_being_shown():
    data = np.arange(20_000.0)
    async with running(Destination("empirical", {"data": ",".join(map(str, data))})) as app:
        await app.press("tab", "tab", "ctrl+r")
        assert "characters" in app.text
        assert np.array_equal(app.page.result.report.model.values["data"], data)


@pytest.mark.skipif(os.name != "posix", reason="needs a file name with an escape in it")
async def test_a_file_s_name_cannot_control_the_terminal(tmp_path):
    (tmp_path / "a\x1b[2J.csv").write_text("1\n2\n")
    async with running(Destination("empirical", {"file": "a\x1b[2J.csv"})) as app:
        assert app.page.result is not None
        assert "a[2J.csv" in app.text
        assert "\x1b" not in app.text


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "phrase"),
    [
        ("fit", "24 values, taken as continuous: gone.csv, column hours"),
        ("repeat", "of 20 runs rejected"),
        ("generator", "Generator lab: lcg(a=21, c=3, m=1000)"),
        ("arrivals", "Poisson(rate 6)"),
        ("times", "Poisson(rate 6)"),
    ],
)
async def test_the_other_results_of_format_1_open_as_they_were_saved(name, phrase):
    path = DATA / "format-1" / f"{name}.json"
    async with running(saved_destination(str(path), {}, {}, None)) as app:
        assert phrase in app.words
        await app.press("ctrl+y", "tab")
        assert app.app.clipboard == json.loads(path.read_text())["command"]


async def reopened_numbers(name, document):
    """The numbers that a file of format 1 holds, and all that its screen's result holds now."""
    path = DATA / "format-1" / f"{name}.json"
    async with running(saved_destination(str(path), {}, {}, None)) as app:
        found = leaves(document(app.page.result))
    stored = leaves(json.loads(path.read_text()))
    return {at: leaf for at, leaf in stored.items() if type(leaf) in (int, float)}, found


@pytest.mark.slow
@pytest.mark.parametrize("lab", ["generator", "arrivals", "means"])
async def test_a_lab_of_format_1_gives_every_saved_number_again(lab):
    stored, found = await reopened_numbers(
        f"{lab}-lab", lambda study: {"values": study.values.tolist()} | study.to_dict()
    )
    assert {at: found[at] for at in stored} == pytest.approx(stored, rel=1e-9)


@pytest.mark.slow
async def test_a_table_of_format_1_gives_its_best_fit_again():
    stored, found = await reopened_numbers("table-fit", lambda choice: choice.ranking.to_dict())
    best = {at: leaf for at, leaf in stored.items() if at[:2] == ("fits", 0) or at == ("size",)}
    assert ("fits", 0, "estimates", "rate") in best
    assert {at: found[at] for at in best} == pytest.approx(best, rel=1e-9)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "phrases"),
    [("probability", ["X >= 9 | X > 4", "0.33333"]), ("explain", ["2(1-x)", "0.19"])],
)
async def test_answers_and_steps_of_format_1_open_on_their_view(name, phrases):
    path = DATA / "format-1" / f"{name}.json"
    async with running(saved_destination(str(path), {}, {}, None), size=(140, 40)) as app:
        assert all(phrase in app.words for phrase in phrases)


@pytest.mark.slow
async def test_saving_or_copying_an_out_of_date_result_says_so():
    async with running(Destination("normal")) as app:
        await app.fill(sd="x")
        for key in ("ctrl+s", "ctrl+y"):
            await app.press(key)
            assert "last good result" in app.text
            await app.press("escape")


@pytest.mark.skipif(os.name != "posix", reason="needs a name that ends in a dot")
async def test_saving_asks_before_replacing_a_file_with_no_ending(tmp_path):
    (tmp_path / "x.").write_text("old")
    async with running(Destination("uniform")) as app:
        await save(app, "x.")
        assert "already exists" in app.text
    assert (tmp_path / "x.").read_text() == "old"


@pytest.mark.slow
async def test_the_view_in_sight_saves_as_a_figure_with_its_pins(tmp_path, monkeypatch):
    drawn = []
    monkeypatch.setattr("rvg_tui.charts.figure.write_figure", lambda file, *given: drawn.append(given))
    async with running(Destination("gamma", {"size": "30"}, "cdf")) as app:
        await app.press("ctrl+g")
        await save(app, "x.pdf")
    ((ending, (chart,), title, lines),) = drawn
    assert (ending, title) == ("pdf", "Gamma(shape 2, rate 1), n = 30")
    assert chart.y.label == "cumulative probability"
    assert "Gamma(shape 2, rate 1)" in [series.label for series in chart.series]
    assert lines[-1].endswith("seed 42")
