"""The workbench on formulas: with a curve and atoms, with no exact distribution, and half typed."""

import pytest

from rvg_tui.app.destination import Destination
from tests.support.driving import running


@pytest.mark.slow
@pytest.mark.parametrize(
    ("text", "words"), [("max(Z, 0)", "0.3722 0.3989"), ("sin(U1 + U2)*U1", "no exact distribution is known")]
)
async def test_every_view_works(text, words):
    async with running(Destination("formula", {"of": text})) as app:
        assert words in app.words
        screens = set()
        for _ in range(9):
            await app.press("ctrl+t")
            screens.add(app.text)
            assert not app.page.problem and "nan" not in app.text
        assert len(screens) == 9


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
