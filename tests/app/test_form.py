"""What any form does: lists of choices, extra fields, examples, errors and scrolling."""

import threading

import pytest

from rvg_tui.app.destination import Destination
from rvg_tui.distributions.catalogue import find
from rvg_tui.sources.catalogue import SOURCES
from tests.support.driving import running


def in_view(app):
    return app.page.form.content_region.contains_region(app.app.focused.region)


@pytest.mark.slow
async def test_method_and_source_list_their_choices_each_with_its_line():
    async with running(Destination("exponential", {"method": "inversion"})) as app:
        await app.click("Method")
        assert all(method.summary[:30] in app.words for method in find("exponential").methods)
        await app.press("escape", "ctrl+e", "enter")
        assert all(source.summary[:30] in app.words for source in SOURCES)
        await app.press("down", "enter")
        assert app.page.result.report.origin.source.name == SOURCES[1].name
        await app.type("randu", "enter")
        assert app.page.result.report.origin.source.name == "randu"


@pytest.mark.slow
async def test_extra_fields_come_on_a_key_and_stay_while_they_hold_text():
    async with running(Destination("exponential", {"rate": "0.5"})) as app:
        assert "Uniforms" not in app.text
        assert "^E more fields" in app.text
        await app.press("ctrl+e")
        assert app.page.form["antithetic"].display
        await app.fill(uniforms="0.62, 0.15")
        await app.press("ctrl+e")
        assert "Antithetic" not in app.text
        assert "Seed" not in app.text
        assert "0.62, 0.15" in app.text
        await app.press("escape", "enter")
        assert "0.62, 0.15" in app.text


@pytest.mark.slow
async def test_the_example_key_goes_round_every_example():
    examples = find("custom").examples
    async with running(Destination("custom", dict(examples[0]))) as app:
        assert "^N" in app.text
        for example in (*examples[1:], examples[0]):
            await app.press("ctrl+n")
            assert app.page.form.texts().items() >= example.items()
            assert not app.page.problem


async def test_an_error_marks_its_place_in_a_long_formula():
    async with running(Destination("custom", {"pdf": "1 + x + x^2 + x^3 + x^4 + sqr(x) + x^5"})) as app:
        lines = app.text.splitlines()
        index = next(index for index, line in enumerate(lines) if "^^^" in line)
        assert lines[index - 1][lines[index].index("^^^") :].startswith("sqr(x)")
        assert "Did you mean sqrt?" in app.words


async def test_a_long_text_is_wrapped_again_when_its_form_narrows(every_frame):
    async with running(Destination("gamma")) as app:
        await app.press("ctrl+e", "tab", "tab", "ctrl+n", "ctrl+e")
        assert "0.47, 0.09, 0.73" in app.text


@pytest.mark.slow
async def test_the_focused_field_is_always_in_view():
    async with running(Destination("mixture")) as app:
        await app.press("f6")
        assert in_view(app)
        await app.press("ctrl+e")
        await app.pilot.resize_terminal(70, 18)
        for _ in [field for field in app.page.form.fields if field.display]:
            await app.press("tab")
            assert in_view(app) or not app.page.form.has_focus_within


@pytest.mark.slow
async def test_work_that_will_not_give_way_does_not_hold_up_the_next(monkeypatch):
    release = threading.Event()
    async with running(Destination("normal")) as app:
        job = app.page.job
        monkeypatch.setattr(
            app.page,
            "job",
            lambda texts, afresh: (
                job(texts, afresh)
                if texts["size"] != "3"
                else lambda progress: release.wait(60) and job(texts, afresh)(progress)
            ),
        )
        await app.send("3")
        await app.until(lambda: "Esc cancels" in app.text)
        await app.press("0")
        assert "n = 30 " in app.text
        release.set()
        await app.pilot.pause(0.2)
        assert "n = 30 " in app.text


@pytest.mark.slow
async def test_typing_in_a_list_goes_to_the_name_and_ctrl_u_clears_every_row():
    async with running(Destination("formula", {"of": " + ".join(["dice"] * 8)})) as app:
        await app.press("tab", "end", "ctrl+u")
        await app.type("dice + * 2", "enter")
        assert app.page.form["of"].text == "dice + * 2"
        assert app.words.count("is missing") == 1
        await app.press("ctrl+e", "tab", "enter")
        await app.type("ran", "enter")
        assert app.page.form["source"].text == "randu"


@pytest.mark.slow
async def test_categorical_opens_on_names_and_suggests_events_of_them():
    async with running(Destination("categorical")) as app:
        assert "green" in app.text
        assert "no weights" not in app.words
        await app.press("f6", "ctrl+n")
        assert app.page.form["event"].text == "X != blue"
        assert "0.66667" in app.text
