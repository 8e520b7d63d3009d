"""Sweeps, pins and probabilities in the app, driven by keys and read back from the chart."""

import re

import numpy as np
import pytest
from scipy import stats

from rvg_tui.app.destination import Destination
from rvg_tui.charts.picture import Colour
from tests.support.chart_reader import Chart
from tests.support.driving import opened_by, running


def chart(app):
    return Chart(app.picture)


def axes(app):
    return chart(app).x.ticks, chart(app).y.ticks


@pytest.mark.slow
async def test_a_sweep_holds_the_axes_over_the_first_curve_until_a_key_or_the_law_refits_them():
    async with running(Destination("normal"), (100, 30)) as app:
        first = axes(app)
        await app.press("tab", "tab", *"1.75")
        assert axes(app) == first
        chart(app).assert_curve(Colour.THEORY, stats.norm(0, 1.75).pdf, within=1.3)
        chart(app).assert_curve(
            Colour.PREVIOUS, stats.norm.pdf, within=1.3, covers=0.7
        )  # not the 1.7 on the way
        await app.press("ctrl+f")
        assert "before" not in chart(app).legend
        assert chart(app).x.values[-1] >= 4
        await app.press("shift+tab", *"50")
        assert chart(app).x.values[0] < 50 < chart(app).x.values[-1]


@pytest.mark.slow
async def test_pins_outlive_the_menu_three_at_a_time_until_one_key_clears_them():
    async with running(Destination("normal"), (120, 36)) as app:
        await app.press("ctrl+g", "escape", *"20", "enter")
        assert "Student's t" in app.text
        assert "Normal(mean 0, sd 1)" in chart(app).legend
        chart(app).assert_curve(Colour.PIN_1, stats.norm.pdf, within=1.3, covers=0.7)
        await app.press("tab", "1", "ctrl+g", "2", "ctrl+g", "3", "ctrl+g")
        assert re.findall(r"\(df (\d+)\)", chart(app).legend) == ["1", "2", "3"]
        assert "Normal(mean 0, sd 1) was removed" in app.words
        assert app.page.command().count("--pin") == 3
        await app.press("ctrl+k")
        assert "df" not in chart(app).legend


async def test_a_pin_waits_for_the_curve_that_was_just_typed():
    async with running(Destination("exponential")) as app:
        await app.press("tab")
        app.app.simulate_key("7")
        await app.press("ctrl+g")
        assert [pin.name for pin in app.app.pins] == ["Exponential(rate 7)"]


async def test_open_takes_pins_and_a_law_to_test_against():
    destination = opened_by('poisson rate=4 --pin "binomial(trials=10, p=0.4)" --against "poisson(rate=5)"')
    async with running(destination, (120, 36)) as app:
        counts = np.arange(11)
        chart(app).assert_marks(counts[counts != 4], stats.binom.pmf(counts[counts != 4], 10, 0.4))
        assert chart(app).points(Colour.PIN_1, "◆")[0] == pytest.approx([4], abs=0.5)
        chart(app).assert_marks(counts, stats.poisson.pmf(counts, 5))
        assert "Poisson(rate 5) 5 5 2.236" in app.words  # the theory row says whose it is


@pytest.mark.parametrize("line", ["generator --pin normal", "multinormal --pin normal", "normal --pin nope"])
def test_open_refuses_a_pin_that_it_cannot_draw(rvg, line):
    status, _, errors = rvg(f"open {line}")
    assert status == 2
    assert "--pin" in errors or "nope" in errors


@pytest.mark.slow
async def test_probability_takes_the_event_as_written_and_shades_it():
    async with running(opened_by("poisson rate=4 --view probability")) as app:
        for typed, shown, shaded in [
            (">=3", "P(X ≥ 3) 0.76190", [3, 4, 5, 6]),
            ("X=3", "P(X = 3) 0.19537", [3]),
            ("2<=X<=5", "P(2 ≤ X ≤ 5) 0.69355", [2, 3, 4, 5]),
            ("X>40", f"P(X > 40) {stats.poisson.sf(40, 4):.4e}", []),
        ]:
            app.paste(typed)
            await app.press("enter")
            assert shown in app.words
            drawn = chart(app)
            middles = [
                drawn.x.value((bar.start + bar.end) / 2) for bar in drawn.bars() if bar.colour == Colour.SHADE
            ]
            assert [round(middle) for middle in middles if middle < 6.5] == shaded
            assert f"■ {shown[2 : shown.index(')')]}" in drawn.legend


@pytest.mark.slow
async def test_the_binomial_keeps_its_bar_at_5_for_every_seed():
    async with running(opened_by("binomial --view probability")) as app:
        app.page.form["seed"].editor.focus()
        for seed in range(42, 56):
            drawn, report = chart(app), app.page.result.report
            assert report.origin.seed == seed
            bar = next(bar for bar in drawn.bars() if bar.start <= drawn.x.place(5) < bar.end)
            assert drawn.y.value(bar.rows) == pytest.approx(np.mean(report.values == 5), abs=0.02)
            await app.press("up")


@pytest.mark.slow
async def test_steps_let_a_parameter_change_and_keep_the_variate():
    async with running(opened_by("exponential rate=0.5 --uniforms 0.62,0.15,0.88 --view steps")) as app:
        await app.press("right", "tab", "tab", "2")
        assert "Variate 2 of 3: 0.081259" in app.text  # −ln(0.85)/2
        await app.press("ctrl+e", "up")
        assert "Variate 2 of 3: 0.94855" in app.text  # antithetic: −ln(0.15)/2


@pytest.mark.slow
async def test_names_are_on_the_chart_in_the_table_and_in_the_saved_file(tmp_path):
    async with running(opened_by("categorical values=red,green,blue -n 30")) as app:
        assert list(chart(app).x.ticks.values()) == ["red", "green", "blue"]
        assert app.theory == "0.3333 0.3333 0.3333"
        await app.press("ctrl+s")
        await app.press("enter")
    assert set((tmp_path / "categorical.csv").read_text().split()[1:]) == {"red", "green", "blue"}
