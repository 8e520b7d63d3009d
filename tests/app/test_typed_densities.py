"""A typed density in the workbench: every view, half-typed text, rejection, and opening it again."""

import json

import pytest

from rvg_tui import report
from rvg_tui.app.destination import Destination
from rvg_tui.app.opening.files import saved_destination
from tests.support.driving import running


@pytest.mark.slow
@pytest.mark.parametrize("texts", [{"pdf": "1/(sqrt(x)*(1+x))", "low": "0"}, {"pmf": "1/x^2", "low": "1"}])
async def test_every_view_shows_a_typed_law(texts):
    async with running(Destination("custom", texts | {"size": "100", "times": "20"})) as app:
        seen = set()
        for _ in app.page.views:
            assert app.page.result and not app.page.problem
            seen.add(app.page.view.name)
            await app.press("ctrl+t")
        assert seen == {view.name for view in app.page.views}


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
