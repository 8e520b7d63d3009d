"""What the workbench shows at 80×24, what waits to be asked for, and what a key costs."""

from unittest.mock import patch

import pytest
from textual.screen import Screen

from rvg_tui.app.destination import Destination
from rvg_tui.charts.picture import width_of
from rvg_tui.charts.tables import sample_beside_theory
from tests.support.driving import running


def shown(app):
    return [field.key for field in app.page.form.fields if field.display]


def plotting_area(app):
    """The columns and rows inside the first chart's axes."""
    lines = app.text.splitlines()
    base = next(index for index, line in enumerate(lines) if "└" in line)
    left = lines[base].index("└")
    rows = sum(line[left : left + 1] in ("│", "┤") for line in lines[:base])
    return len(lines[base][left + 1 :].split()[0]), rows


@pytest.mark.slow
async def test_the_first_screen_is_mostly_chart_and_each_view_brings_its_own():
    async with running(Destination("gamma")) as app:
        columns, rows = plotting_area(app)
        assert columns * rows >= 760
        assert shown(app) == ["size", "shape", "rate", "seed"]
        assert all(part in app.words for part in ("marsaglia-tsang, source mrg32k3a", "sd 1.404 1.414", "✓"))
        assert "skewness" not in app.text
        await app.press("ctrl+e")
        assert all(part in app.text for part in ("skewness", "Source", "Bins", "Test against", "per variate"))
        await app.press("ctrl+e")
        assert plotting_area(app) == (columns, rows)

        await app.click("Probability")
        await app.type("X > 3")
        assert "P(X > 3) 0.19915" in " ".join(app.text.splitlines()[3].split())  # 4e^−3
        assert not any(part in app.text for part in ("Kolmogorov", "variance"))
        await app.press("f5")
        assert shown(app)[4:] == ["alpha", "against", "cuts", "intervals"]
        await app.press("f10")
        assert "variance" not in app.text


@pytest.mark.slow
async def test_a_field_that_holds_something_or_is_wrong_shows_in_every_view():
    async with running(Destination("beta", {"method": "rejection", "alpha": "7"}, "steps")) as app:
        for key in ("f7", "f2", "f10"):
            await app.press(key)
            assert all(part in app.text for part in ("Method", "Alpha", "No result"))
        await app.fill(alpha="0.05")
        await app.press("ctrl+e", "ctrl+e", "f7")
        assert plotting_area(app)[1] >= 9


async def test_the_form_above_the_steps_has_its_boxes_in_columns_and_nothing_cut_short():
    async with running(Destination("gamma", view="steps")) as app:
        first, second = app.text.splitlines()[2:4]
        assert [first.index(each) for each in ("1000", "2")] == [
            second.index(each) for each in ("42", "mars")
        ]
        assert first.rindex("1") == second.index("e.g.")
        assert "marsaglia-tsang" in second and second.endswith("0.62, 0.15, 0.88")


@pytest.mark.slow
async def test_a_sweep_returns_to_the_typed_value_and_lays_nothing_out():
    async with running(Destination("normal", {"sd": "1.37"})) as app:
        await app.press("tab", "tab")
        seen = []
        with patch.object(Screen, "_refresh_layout") as lay_out:
            for key in ("up", "up", "down", "down", "down", "up"):
                await app.press(key)
                seen.append(app.page.form["sd"].text)
        assert seen == ["1.5", "1.8", "1.5", "1.37", "1.2", "1.37"]
        lay_out.assert_not_called()


@pytest.mark.parametrize("number", ["2", "-3.646e-5", "-1000000000.125"])
def test_statistics_beside_the_chart_never_lose_a_digit(number):
    picture = sample_beside_theory({"variance": [number, number]}, ["variance"], 24)
    assert max(map(width_of, picture)) <= 24
    assert " ".join(span.text for row in picture for span in row).split().count(number) == 2


@pytest.mark.slow
async def test_a_wide_form_leaves_the_p_values_in_view():
    async with running(Destination("beta", {"method": "rejection"}, "tests")) as app:
        for test in app.page.result.report.to_dict()["tests"]:
            assert f"{test['p_value']:.4g}" in app.words
