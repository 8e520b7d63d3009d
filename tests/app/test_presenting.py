"""Presenting: the chart has the whole screen, and the arrows still sweep."""

import shutil

import pytest

from rvg_tui.charts.picture import Colour
from tests.support.driving import opened_by, running
from tests.support.known import DATA

pytestmark = pytest.mark.slow


def dots(app, colour):
    spans = (span for row in app.picture[1:] for span in row if span.colour == colour)
    return sum((ord(glyph) - 0x2800).bit_count() for span in spans for glyph in span.text if glyph > "⠀")


def has_bars(app):
    spans = (span for row in app.picture for span in row)
    return any(Colour.BAR in (span.colour, span.background) for span in spans)


async def test_the_chart_takes_the_screen_and_the_arrows_sweep_the_marked_parameter():
    async with running(opened_by("normal --pin laplace")) as app:
        await app.press("ctrl+a")
        assert app.page.view.panel.size == (78, 20)
        assert app.text.splitlines()[-2].startswith(" ✓ Consistent with Normal(mean 0, sd 1)")
        assert "b Bars" in app.text
        await app.press("up")
        assert app.page.result.model.values["mean"] > 0
        await app.press("tab", "up")
        sd = app.page.result.model.values["sd"]
        assert sd > 1
        assert f"= {sd:g}" in app.text.splitlines()[1].partition("▶")[2]

        axis = app.text.splitlines()[-3]
        assert has_bars(app)
        await app.press("b")
        assert not has_bars(app)
        assert dots(app, Colour.THEORY) > 0 < dots(app, Colour.PIN_1)
        assert app.text.splitlines()[-3] == axis

        await app.press("escape")
        assert has_bars(app)
        assert app.page.focused is app.page.form["sd"].editor


@pytest.mark.parametrize("line", ["normal --pin laplace", "exponential --view steps"])
async def test_the_curve_is_bold_even_on_a_small_chart_with_a_pin_and_in_steps(line):
    async with running(opened_by(f"{line} --present"), (80, 20)) as app:
        bold, panel = dots(app, Colour.THEORY), app.page.view.panel
        panel.bold = False
        panel.repaint()
        assert bold > dots(app, Colour.THEORY)


async def test_a_list_that_is_left_blank_is_not_offered_for_sweeping():
    async with running(opened_by("categorical values=a,b --present")) as app:
        await app.press("up")
        assert app.text.splitlines()[1].split() == ["Sample", "count", "=", "1000", "▶", "Seed", "=", "43"]


async def test_the_arrows_sweep_in_a_view_that_has_no_room_for_the_form():
    async with running(opened_by("poisson rate=4 --view compare --present")) as app:
        await app.press("up")
        assert app.page.result.model.values["rate"] > 4


async def test_a_lab_sweeps_its_own_parameter():
    async with running(opened_by("means k=2 --present")) as app:
        await app.press("up")
        assert app.page.form["k"].text == "3"
        assert "= 3" in app.text.splitlines()[1].partition("▶")[2]


async def test_the_arrows_go_through_the_fits():
    shutil.copy(DATA / "aircondit.csv", ".")
    async with running(opened_by("fit aircondit.csv --kind continuous --present")) as app:
        first, second = (fit.title for fit in app.page.result.ranking.fits[:2])
        assert app.text.splitlines()[1].strip() == first
        await app.press("down")
        assert app.text.splitlines()[1].strip() == second


async def test_the_keys_are_in_the_palette_and_the_help():
    async with running(opened_by("gamma")) as app:
        await app.choose("present")
        await app.choose("hide the bars")
        assert not has_bars(app)
        await app.press("question_mark", "right")
        listed = [binding.key for _, binding in app.app.screen_stack[-2].documented_bindings()]
        assert {"ctrl+a,f11", "b"} <= set(listed)
