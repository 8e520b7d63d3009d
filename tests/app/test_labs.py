"""The classroom labs, driven by keys."""

import pytest
from scipy import stats

from rvg_tui import uniforms
from rvg_tui.app.destination import Destination
from rvg_tui.app.opening.labs import lab_destination
from rvg_tui.charts.picture import Colour
from rvg_tui.labs.index import load_lab
from tests.support.chart_reader import Chart
from tests.support.driving import running


@pytest.mark.slow
async def test_typed_constants_become_the_source_and_a_source_fills_them_in():
    async with running(Destination("generator")) as app:
        await app.press("down")
        assert [app.page.form[name].text for name in "acm"] == ["16807", "0", "2147483647"]
        assert "Period 2,147,483,646, full" in app.text
        await app.fill(a="5", c="3", m="16", seed="7")
        await app.press("f4")
        assert "Period 16, full. Hull–Dobell" in app.text
        assert "1 6 0.37500000" in app.words  # (5·7 + 3) mod 16
        await app.fill(at="18")
        assert "State 18 is 1." in app.text


@pytest.mark.slow
async def test_randu_passes_in_pairs_until_its_triples_give_it_away():
    async with running(Destination("generator", {"source": "randu"})) as app:
        assert "✓ Consistent with uniform pairs" in app.text
        assert not any(word in app.text for word in ("Rejected", "planes"))
        await app.press("f3", "p")
        edge_on = app.text
        assert "✗ Rejected as uniform triples" in edge_on
        await app.press("right", "up")
        assert app.text != edge_on
        await app.press("p")
        assert app.text == edge_on


async def test_the_user_s_own_numbers_take_the_place_of_the_source():
    async with running(Destination("generator", view="tests")) as app:
        await app.fill(uniforms="-")
        assert "numbers or a file's name" in app.words
        await app.press("ctrl+n")
        assert "runs-up-and-down -4.449 8.6e-6" in app.words
        assert "Seed" not in app.text


async def test_many_kept_numbers_stay_in_use_while_other_fields_change():
    values = uniforms(2000, seed=1)
    async with running(lab_destination(load_lab("generator"), {"uniforms": values.tolist()})) as app:
        await app.fill(lag="3")
        assert app.page.result.values.tolist() == values.tolist()
        assert "--lag 3" in app.page.command()


@pytest.mark.slow
async def test_arrivals_have_a_trace_and_two_verdicts_and_may_be_thinned():
    async with running(Destination("arrivals")) as app:
        await app.press("ctrl+n")
        assert all(part in app.words for part in ("● kept", "× dropped", "Rescaled gaps.", "λ* = 3"))
        await app.press("up")
        assert app.page.form["rate"].text == "2 + sin(t)"
        await app.fill(rate="3", interval="2")
        assert all(part in app.text for part in ("λt", "Exponential(rate 3)", "Counts. ", "Poisson(rate 6)"))


@pytest.mark.slow
async def test_given_uniforms_set_their_own_horizon():
    async with running(Destination("arrivals", {"rate": "4"}, "steps")) as app:
        await app.press("ctrl+e")
        await app.fill(uniforms=".62 .15")
        assert "t = 0.2419 + 0.0406 = 0.2825" in app.text
        assert "Antithetic field" in app.words


@pytest.mark.slow
async def test_k_sweeps_by_key_and_stands_aside_for_the_running_mean():
    async with running(Destination("means")) as app:
        await app.press("up", "up")
        assert "σ/√k = 0.5" in app.text
        await app.press("f4", "up")
        assert "Draws k" not in app.text
        assert "no finite mean" in app.words  # the arrow went to the next field, and chose the Cauchy
        await app.press("f2")
        assert "Means of 4 from Cauchy" in app.text


@pytest.mark.slow
async def test_the_generator_lab_asks_for_the_modulus_and_keeps_randu_s_hint_for_randu():
    async with running(Destination("generator")) as app:
        await app.fill(a="5")
        assert "Now give the modulus m" in app.words
        await app.fill(m="64")
        assert "16 different pairs" in app.words
        await app.press("ctrl+t")
        assert "Arrows turn the cube." in app.words


@pytest.mark.slow
async def test_raising_k_keeps_the_wider_curve_that_the_sweep_began_with():
    async with running(Destination("means", {"k": "4"})) as app:
        await app.fill(k="16")
        assert "before: k 4" in app.text
        chart = Chart(app.page.view.panel.picture_of(app.page.result, 90, 30))
        chart.assert_curve(Colour.PREVIOUS, stats.norm(1, 1 / 2).pdf, covers=0.5)
        chart.assert_curve(Colour.THEORY, stats.norm(1, 1 / 4).pdf)
        await app.fill(of="uniform")
        assert "before" not in app.text
