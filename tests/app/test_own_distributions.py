"""Typed densities and formulas in the workbench: every view, half-typed text, and opening one again."""

import json

import pytest

from rvg_tui import report
from rvg_tui.app.destination import Destination
from rvg_tui.app.opening.files import saved_destination
from tests.support.driving import opened_by, running

NOT_KNOWN = "no exact distribution is known"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("line", "phrase"),
    [
        ("custom -n 200", "Consistent with"),
        ('custom pdf="1/(sqrt(x)*(1+x))" low=0 -n 100', "Consistent with"),
        ("custom pmf=1/x^2 low=1 -n 100", "Consistent with"),
        ('"dice + dice" -n 200', "Consistent with"),
        ('"max(Z, 0)"', "0.3722 0.3989"),
        ('"U1*Z + U2^Z" -n 200', NOT_KNOWN),
        ('"sin(U1 + U2)*U1"', NOT_KNOWN),
    ],
)
async def test_every_view_shows_something_of_its_own(line, phrase):
    async with running(opened_by(f"{line} --times 5")) as app:
        assert phrase in app.words
        assert app.page.result.margin.law.known == (NOT_KNOWN not in app.words)
        panels = set()
        for _ in app.page.views:
            await app.press("ctrl+t")
            text, region = app.text, app.page.view.panel.region
            assert not app.page.problem and "nan" not in text
            panels.add(
                "".join(row[region.x :] for row in text.splitlines()[region.y : region.bottom]).strip()
            )
        assert len(panels - {""}) == 9


@pytest.mark.slow
async def test_half_typed_text_keeps_the_last_result_until_it_is_whole():
    async with running(Destination("formula")) as app:
        await app.press("tab", "end")
        await app.type("+", "enter")
        assert "is missing at the end" in app.words and app.theory.startswith("7 ")
        app.page.form["of"].editor.focus()
        await app.press("end")
        await app.type("1", "enter")
        assert app.theory.startswith("8 ") and not app.page.problem


@pytest.mark.slow
async def test_a_missing_range_gets_advice_and_the_text_is_kept():
    async with running(Destination("custom", {})) as app:
        assert "Consistent with Typed density(pdf 3x^2" in app.words
        await app.fill(pdf="2x(")
        assert app.page.problem and app.page.form["pdf"].text == "2x("
        await app.fill(pdf="2x", high="")
        assert "“1” in the High field" in app.page.problem
        await app.fill(high="1")
        assert "Consistent with Typed density(pdf 2x" in app.words


@pytest.mark.slow
async def test_a_saved_rejection_opens_again_and_its_steps_show_the_envelope(tmp_path):
    saved = report("custom", size=50, seed=7, pdf="exp(-x^2/2)", envelope="cauchy", c=2)
    (path := tmp_path / "bell.json").write_text(json.dumps(saved.to_dict()), encoding="utf-8")
    async with running(saved_destination(str(path), {}, {}, "steps")) as app:
        assert app.page.result.report.values.tolist() == saved.values.tolist()
        await app.press(*["up"] * 20)  # to the top of the working
        assert "c = 2: 50% accepted" in app.words and "envelope cauchy" in app.words
        await app.fill(c="1.5")
        assert "c must be at least 1.520347" in app.page.problem
