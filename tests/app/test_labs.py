"""The classroom labs, driven by keys."""

from rvg_tui.app.destination import Destination
from tests.support.driving import running


async def test_typed_constants_become_the_source_and_a_source_fills_them_in():
    async with running(Destination("generator")) as app:
        await app.press("down")
        assert [app.page.form[name].text for name in "acm"] == ["16807", "0", "2147483647"]
        assert "Period 2,147,483,646, full" in app.text
        await app.fill(a="5", c="3", m="16", seed="7")
        await app.press("f4")
        assert "Period 16, full. Hull–Dobell" in app.text
        assert "1 6 0.37500000" in app.words  # (5·7 + 3) mod 16


async def test_randu_is_rejected_and_its_triples_turn():
    async with running(Destination("generator", {"source": "randu"}, "triples")) as app:
        assert "✗ Rejected" in app.text
        await app.press("p")
        edge_on = app.text
        await app.press("right", "up")
        assert app.text != edge_on
        await app.press("p")
        assert app.text == edge_on


async def test_arrivals_have_a_trace_and_two_verdicts():
    async with running(Destination("arrivals")) as app:
        await app.fill(rate="3", interval="2")
        assert all(
            part in app.text
            for part in ("λt", "Gaps. ", "Exponential(rate 3)", "Counts. ", "Poisson(rate 6)")
        )


async def test_k_sweeps_by_key_and_the_cauchy_says_why_it_fails():
    async with running(Destination("means")) as app:
        await app.press("up", "up")
        assert "σ/√k = 0.5" in app.text
        await app.press("tab", "up", "f4")
        assert "no finite mean" in app.words
        assert "95% band" in app.text
