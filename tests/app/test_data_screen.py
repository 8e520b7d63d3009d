"""Picking a file, pasting a table, and choosing its columns."""

import os

import pytest

from rvg_tui.app.application import RvgApp
from rvg_tui.app.destination import Destination
from rvg_tui.app.widgets.file_picker import plain_path
from tests.support.driving import running

WEEK = "Obs,mon,tue,calls\n1,4.5,3,2\n2,3,4,5\n3,5,6,1\n"


@pytest.fixture
def opened(monkeypatch):
    """The datasets that go on to be fitted, kept from the fitting, which is slow."""
    datasets = []
    monkeypatch.setattr(RvgApp, "open", lambda app, destination: datasets.append(destination.dataset))
    return datasets


@pytest.mark.parametrize(
    "pasted",
    [
        "{}/my data.csv ",
        '"{}/my data.csv"',
        "'{}/my data.csv' ",
        "& '{}/my data.csv'",
        "file://{}/my%20data.csv",
    ],
)
def test_a_path_is_taken_as_it_is_pasted(pasted):
    assert plain_path(pasted.format("/home/ann")) == "/home/ann/my data.csv"


@pytest.mark.skipif(os.name != "posix", reason="a backslash separates folders on Windows")
def test_escapes_are_undone_unless_the_name_has_them(tmp_path):
    assert plain_path(r"my\ data\ \(1\).csv ") == "my data (1).csv"
    for name in (r"a\ b.csv", "'quoted'", "space "):
        (tmp_path / name).touch()
        assert plain_path(name) == name


async def test_the_picker_lists_only_data_and_takes_a_pasted_path(tmp_path, opened):
    for name in ("my data.csv", "plot.PNG", "notes.pdf", "readings"):
        (tmp_path / name).write_text("1\n2\n")
    async with running(Destination("fit")) as app:
        assert "my data.csv" in app.text
        assert "readings" in app.text
        assert "plot" not in app.text
        assert "notes" not in app.text
        await app.type("x")
        app.paste(f"'{tmp_path / 'my data.csv'}' \n")
        await app.settle()
        await app.press("enter")
        await app.press("enter")
    assert [each.file for each in opened] == [str(tmp_path / "my data.csv")]


async def test_numbers_typed_in_the_picker_are_the_data(opened):
    async with running(Destination("fit")) as app:
        await app.type("3, 1/2, 4", "enter")
        assert "'1/2' is not a number" in app.words
        assert "3, 1/2, 4" in app.text
        app.page.query_one("#path").focus()
        await app.type("3 1.5 9+", "enter")
    assert opened[0].observations.texts == ["3", "1.5", ">=9"]


async def test_numbers_pasted_at_the_file_box_go_whole_to_the_paste_box(opened):
    async with running(Destination("fit")) as app:
        app.paste("3.2\r1.5\r4.4\r2.5\r9.1\r0.3")
        await app.settle()
        await app.press("enter")
    assert opened[0].values.tolist() == [3.2, 1.5, 4.4, 2.5, 9.1, 0.3]


async def test_a_pasted_table_is_offered_as_frequencies(opened):
    async with running(Destination("fit")) as app:
        app.paste("x\t0\t1\t2\rf\t21\t33\t25")
        await app.settle()
        await app.press("enter")
        assert "A frequency table: row 'f' counts 'x'" in app.text
        await app.press("enter")
    assert opened[0].observations.counts.tolist() == [21, 33, 25]


async def test_the_likelier_reading_is_highlighted_with_what_it_gives(opened):
    goals = "Goals,Matches\n0,22\n1,37\n2,20\n3,13\n4,6\n5+,2"
    async with running(Destination("fit", {"pasted": goals})) as app:
        await app.press("ctrl+g")
        assert "Gives 100 values from 0 to 5, 2 of them censored" in app.words
        await app.press("up")
        assert "Gives 6 values from 2 to 37, with mean 16.67" in app.words
        await app.press("down", "enter")
    assert opened[0].options == {"frequencies": "Matches"}


@pytest.mark.slow
async def test_columns_are_marked_as_values_or_as_counts(tmp_path, opened):
    (tmp_path / "week.csv").write_text(WEEK)
    async with running(Destination("fit", {"file": "week.csv"})) as app:
        await app.until(lambda: "Which column?" in app.text)
        await app.press("space", "down", "space")
        assert "✓ 2 mon" in app.text
        await app.press("enter")
        await app.press("enter")
        await app.press("down", "down", "f", "down")
        assert "f 4 calls" in app.text
        await app.press("enter")
        await app.press("enter")
        await app.press("up", "space", "down", "space")
        assert "i as the ends of intervals" in app.words
        await app.press("i")
    several, table, intervals = opened
    assert intervals.observations.texts == ["[1, 4.5]", "[2, 3]", "[3, 5]"]
    assert (several.values.tolist(), several.options) == ([4.5, 3, 3, 4, 5, 6], {"column": "mon,tue"})
    assert table.options == {"column": "mon", "frequencies": "calls"}
    assert (table.observations.low.tolist(), table.size) == ([4.5, 3, 5], 8)


@pytest.mark.slow
async def test_the_data_are_checked_against_a_law_of_one_s_own():
    async with running(Destination("fit", {"pasted": "3 1 4 1 5 9 2 6"})) as app:
        await app.press("ctrl+k")
        await app.type("poisson(rate=-1)", "enter")
        assert "rate must be" in app.words
        await app.press(*["backspace"] * 3)
        await app.type("4)", "enter")
        report = app.page.result.report
        assert (report.model.expression, report.origin.size) == ("poisson(rate=4)", 8)
        await app.press("escape", "ctrl+k")
        await app.type("expo", "enter")
        assert app.page.result.report.model.name == "exponential"


@pytest.mark.slow
async def test_a_pasted_table_of_names_is_checked_against_equal_chances():
    async with running(Destination("fit", {"pasted": "colour count\nred 21\ngreen 33\nblue 25"})) as app:
        await app.press("ctrl+k")
        await app.press("enter")
        assert "Consistent with Categorical(values red,green,blue" in app.words
        assert "χ² = 2.84 on 2 df" in app.words  # (5.33² + 6.67² + 1.33²) / 26.33


@pytest.mark.slow
@pytest.mark.parametrize(
    ("pasted", "keys"),
    [
        ("Day,Mon,Tue,Wed,Thu,Fri,Total\nAccidents,24,17,14,19,26,100", ["enter"]),
        ("Mon,Tue,Wed,Thu,Fri\n24,17,14,19,26", ["down", "enter", *"categ", "enter"]),
    ],
    ids=["as a table", "as numbers, against a bare categorical"],
)
async def test_names_across_the_page_are_checked_against_equal_chances(pasted, keys):
    async with running(Destination("fit", {"pasted": pasted})) as app:
        await app.press("ctrl+k")
        for key in keys:
            await app.press(key)
        assert "χ² = 4.9" in app.words
