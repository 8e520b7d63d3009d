"""The menu and the workbench, driven by keys."""

import threading

import pytest

import rvg_tui
from rvg_tui.app.destination import Destination
from rvg_tui.app.jobs import worker
from rvg_tui.app.menu.screen import MenuScreen
from rvg_tui.app.menu_entries import DISTRIBUTIONS
from rvg_tui.app.workbench import results
from rvg_tui.experiment.fields import SOURCE_CHOICES
from tests.support.driving import running


def values(driver):
    return driver.page.result.report.values.tolist()


@pytest.mark.slow
@pytest.mark.parametrize("part", range(4))
async def test_every_distribution_goes_from_menu_to_all_three_results(part):
    async with running() as app:
        for entry in DISTRIBUTIONS[part::4]:
            app.paste(entry.number)
            await app.until(lambda: app.page.grid.chosen is entry)  # noqa: B023
            await app.press("enter")
            opening = {"values": "red,green,blue"} if entry.name == "categorical" else {}
            expected = rvg_tui.report(entry.name, 1000, seed=42, **opening)
            assert values(app) == expected.values.tolist()
            assert expected.verdict.message in app.words
            assert all(part in app.text for part in ("└", "sample ", "theory", "Help")), entry.name
            await app.app.pop_screen()


@pytest.mark.slow
async def test_the_form_follows_typing_nudges_and_is_remembered():
    async with running(Destination("gamma")) as app:
        await app.press("tab")
        await app.type("1/2")
        assert "Gamma(shape 0.5, rate 1)" in app.text
        await app.press("tab", "up", "up", "down", "ctrl+o")
        assert "scale 0.83333" in app.text
        await app.press("ctrl+e", "down", "down", "down")
        assert app.page.result.report.origin.method.name == "inversion"
        before = values(app)
        await app.press("escape")
        assert isinstance(app.page, MenuScreen)
        await app.type("gamma", "enter")
        assert values(app) == before
        await app.press("ctrl+r")
        seed = int(app.page.form["seed"].text)
        assert values(app) != before
        assert (
            values(app)
            == rvg_tui.sample(
                "gamma", shape=0.5, scale=0.833333333333, method="inversion", seed=seed
            ).tolist()
        )


@pytest.mark.slow
async def test_bad_fields_are_marked_in_place_and_the_last_result_stays():
    async with running(Destination("gamma"), (140, 40)) as app:
        await app.fill(shape="[/bold]", rate="1,500")
        bad = [field.key for field in app.page.form.fields if field.has_class("-bad")]
        assert bad == ["shape", "rate"]
        assert all(part in app.words for part in ("Out of date", "'[/bold]'", "1500", "1.5", "█"))
        await app.fill(shape="3", rate="2")
        assert "Out of date" not in app.text
        assert "✗ shape" not in app.text


async def test_a_source_s_bad_constant_is_not_blamed_on_a_parameter_of_the_same_name():
    async with running(Destination("beta", {"source": "lcg(a=0, m=16)"})) as app:
        assert [field.key for field in app.page.form.fields if field.has_class("-bad")] == ["source"]


@pytest.mark.slow
async def test_long_work_shows_progress_can_be_cancelled_and_builds_no_backlog(monkeypatch):
    release, sizes, real_run = threading.Event(), [], results.run

    def held_run(request, question, bins, progress):
        sizes.append(request.size)
        while request.size == 2000 and not release.wait(0.01):
            pass
        progress(0.5)
        return real_run(request, question, bins, progress)

    async with running(Destination("normal")) as app:
        monkeypatch.setattr(results, "run", held_run)
        monkeypatch.setattr(worker, "_STUCK_SECONDS", 600)  # or a spare thread would take the keys' jobs
        await app.send("up")
        await app.until(lambda: "Esc cancels" in app.text)
        await app.press("escape")
        assert "Out of date. Cancelled." in app.text
        await app.send("up", "up", "up")
        release.set()
        await app.settle()
        assert sizes == [2000, 20_000]
        assert "n = 20,000" in app.text


@pytest.mark.slow
async def test_views_of_a_continuous_sample():
    async with running(Destination("exponential", {"rate": "2", "seed": "0", "times": "40"})) as app:
        assert app.page.result.report.comparison is app.page.result.repeats is None
        await app.press("ctrl+t")
        assert f"K-S gap {app.page.result.report.verdict.statistic:.3g}" in app.text
        await app.press("ctrl+t")
        assert "against theory" in app.text
        await app.press("ctrl+t")
        assert all(part in app.text for part in ("Anderson–Darling", "critical", "observed"))
        await app.press("ctrl+t")
        await app.fill(event="0 < X <= 1")
        assert "P(0 < X ≤ 1) 0.86466" in app.words  # 1 − e^−2
        assert "0.95 quantile 1.49787" in app.words  # ln(20)/2
        await app.press("ctrl+t")
        assert "U = 0.1270 → X = −ln(1 − 0.1270)/2 = 0.0679" in app.text
        await app.press("ctrl+t")
        assert "SciPy's own sample: two-sample" in app.words
        await app.press("ctrl+t")
        assert "of 40 runs rejected" in app.words
        await app.press("ctrl+t", "end")
        assert f"1,000 {values(app)[-1]!r}" in app.words


@pytest.mark.slow
async def test_steps_go_forward_and_back_and_play_to_the_end():
    async with running(Destination("poisson", {"size": "12"}, "steps")) as app:
        await app.press("right", "right", "left")
        assert f"Variate 2 of 12: {values(app)[1]}" in app.text
        await app.press("plus", "plus", "plus", "space")
        await app.until(lambda: f"Variate 12 of 12: {values(app)[-1]}" in app.text)
        await app.press("home")
        assert "Variate 1 of 12" in app.text


async def test_against_draws_and_tests_the_other_distribution():
    async with running(Destination("student-t", {"df": "3", "size": "5000"})) as app:
        await app.fill(against="normal(mean=0, sd=1)")
        assert "against Normal(mean 0, sd 1)" in app.text
        assert "✗ Rejected as Normal(mean 0, sd 1)" in app.text


@pytest.mark.slow
async def test_a_multinormal_shows_the_chosen_pair():
    async with running(Destination("multinormal", {"mean": "0,5,9", "cov": "1,0,0;0,4,-3;0,-3,9"})) as app:
        await app.fill(pair="2,3")
        assert "X2 → X3 ↑" in app.text
        assert app.theory == "5 9 4 9 -3 -0.5"
        await app.fill(pair="2,4")
        assert "from 1 to 3" in app.words


@pytest.mark.slow
async def test_the_chart_follows_the_terminal_s_size():
    async with running(Destination("normal")) as app:
        for columns, rows in ((200, 50), (80, 24)):
            await app.pilot.resize_terminal(columns, rows)
            await app.settle()
            axis = next(line for line in app.text.splitlines() if "└" in line)
            assert columns - 2 <= len(axis) <= columns
            assert sum("│" in line or "┤" in line for line in app.text.splitlines()) >= rows // 2


async def test_errors_use_the_form_s_names_and_a_long_title_leaves_room_for_the_count():
    async with running(
        Destination("multinormal", {"mean": "0.123,0.456,0.789", "cov": "1.5,0,0;0,2.5,0;0,0,3.5"}), (70, 24)
    ) as app:
        assert "…, n = 1,000" in app.text
        await app.fill(size="many")
        assert "Out of date. Sample count must be" in app.words


@pytest.mark.slow
async def test_every_source_that_the_arrows_reach_takes_the_first_seed():
    async with running(Destination("uniform")) as app:
        await app.press("ctrl+e", "tab")
        for _ in SOURCE_CHOICES:
            await app.press("down")
            assert not app.page.problem
        assert app.page.form["source"].text == "mrg32k3a"


@pytest.mark.slow
async def test_a_family_s_field_takes_a_random_parameter():
    async with running(Destination("normal")) as app:
        await app.press("tab")
        await app.type("Z")
        await app.press("tab")
        await app.type("Z")
        assert "sd must" in app.text and "finite" not in app.text
        await app.type("^2")
        await app.press("ctrl+o")
        assert "normal(mean=Z, variance=Z^2)" in app.text
