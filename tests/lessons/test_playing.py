"""A lesson in the app: turning its steps, leaving it, and adding a screen to one."""

import pytest

from rvg_tui.app.destination import Destination
from rvg_tui.lessons.reader import read_lesson
from tests.support.driving import opened_by, running

pytestmark = pytest.mark.slow

LESSON = """# Title
## First [bold]step[/]
[red]Plain[/red] [@click=app.quit]text \x1b[2J &#x202e;here.
```
rvg open gamma shape=2 --pin exponential
```
## Words
Only words.
## Data
```
rvg open empirical file=data.csv
```
"""


@pytest.fixture
def lesson(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "week").mkdir()
    (tmp_path / "week/a.md").write_text(LESSON, encoding="utf-8")
    (tmp_path / "week/data.csv").write_text("1\n2\n4\n")
    (tmp_path / "data.csv").write_text("101\n102\n104\n")
    return Destination("lessons", lesson=read_lesson("week/a.md"))


async def test_a_step_is_live_and_coming_back_resets_it(lesson):
    async with running(lesson) as app:
        assert "First [bold]step[/] 1 of 3" in app.words
        assert r"[red]Plain[/red] [@click=app.quit]text \x1b[2J \u202ehere." in app.words
        await app.fill(shape="7")
        await app.press("ctrl+g", "pageup")
        assert (app.page.result.model.values["shape"], len(app.app.pins)) == (7, 2)
        await app.press("question_mark", "pagedown", "escape")  # the help keeps the key for itself
        assert "1 of 3" in app.text
        await app.press("ctrl+a", "pagedown")
        assert "Only words." in app.text
        await app.press("pageup")
        assert (app.page.result.model.values["shape"], len(app.app.pins)) == (2, 1)
        assert app.page.has_class("-presenting")


async def test_files_are_the_lesson_s_until_it_is_left(lesson):
    async with running(lesson) as app:
        await app.press("pagedown", "pagedown", "pagedown")
        assert app.page.result.report.values.max() < 4
        await app.fill(data="../data.csv")
        assert "its own folder" in app.page.problem
        await app.press("escape")
        assert (app.app.pins, app.app.remembered) == ([], {})
        await app.app.open(Destination("empirical", {"file": "data.csv"}))
        await app.settle()
        assert app.page.result.report.values.min() > 101


async def test_a_step_whose_data_have_gone_says_so(lesson, tmp_path):
    async with running(lesson) as app:
        (tmp_path / "week/data.csv").unlink()
        await app.press("pagedown", "pagedown")
        assert "line 11:" in app.words


async def test_a_long_caption_leaves_room_for_the_chart_and_is_whole_in_the_help(tmp_path):
    (tmp_path / "a.md").write_text(f"## Long\n{'word ' * 200}last\n```\nrvg open normal\n```")
    async with running(Destination("lessons", lesson=read_lesson(str(tmp_path / "a.md")))) as app:
        assert "? shows the rest" in app.text
        assert app.page.view.panel.size.height >= 10
        await app.press("question_mark")
        assert "word last" in app.words


async def test_the_menu_leads_to_the_tour_and_to_every_lesson():
    async with running() as app:
        await app.type("tour", "enter")
        assert "1 of 7" in app.text
        await app.choose("open lessons")
        await app.type("arr", "enter")
        assert "Arrivals at random" in app.text
        await app.press("escape", "escape")
        assert (app.page, app.app.player) == (app.app.menu, None)


async def test_a_screen_is_added_with_its_view_pins_and_axes(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    async with running(opened_by("normal sd=3 --pin laplace --view cdf")) as app:
        await app.fill(sd="1")
        await app.choose("add this screen")
        await app.press("tab", "tab")
        await app.type("Look here.", "enter")
    lesson = read_lesson("lesson.md")
    assert lesson.steps[0].paragraphs == ["Look here."]
    async with running(Destination("lessons", lesson=lesson)) as app:
        assert (app.page.view.name, app.page.result.model.values["sd"]) == ("cdf", 1)
        assert [pin.name[:7] for pin in app.app.pins] == ["Laplace"]
        assert app.text.splitlines()[-4].split()[-1] == "10"  # as it was fitted to an SD of 3


async def test_a_screen_whose_data_the_lesson_could_not_read_is_not_added(lesson, tmp_path):
    async with running(opened_by("empirical file=data.csv")) as app:
        await app.press("f12")
        await app.type("week/a.md", "enter")
        assert "Not added" in app.text
    assert (tmp_path / "week/a.md").read_text(encoding="utf-8") == LESSON
