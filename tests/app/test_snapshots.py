"""The main screens at 80×24, reached by keys. They show what changed; other tests show what is right."""

import pytest

from rvg_tui.app.destination import Destination
from rvg_tui.basics.ascii_fallback import use_ascii
from rvg_tui.experiment.dataset import dataset_of
from tests.support.driving import running
from tests.support.known import DATA, column
from tests.support.snapshots import assert_snapshot


@pytest.fixture(autouse=True)
def full_colour(monkeypatch, every_frame):
    monkeypatch.setenv("COLORTERM", "truecolor")


@pytest.mark.slow
async def test_from_the_menu_through_a_sweep():
    async with running() as app:
        await app.until(lambda: "█" in app.text)
        await assert_snapshot(app, "menu")
        await app.type("7", "enter")
        await assert_snapshot(app, "normal")
        await app.press("ctrl+g", "tab", "1", "tab", "2", "ctrl+l")
        await assert_snapshot(app, "sweep-light")
        await app.press("ctrl+e", "tab", "enter")
        await assert_snapshot(app, "sources")


@pytest.mark.slow
async def test_a_discrete_law_and_its_probabilities():
    async with running(Destination("poisson")) as app:
        await app.press("f6")
        await app.type(">=3")
        await assert_snapshot(app, "probability")
        await app.press("ctrl+b")
        await assert_snapshot(app, "tests")


@pytest.mark.slow
async def test_steps_of_a_typed_density_on_given_uniforms():
    async with running(Destination("custom")) as app:
        await assert_snapshot(app, "density")
        await app.press("ctrl+e", "tab", "tab", "ctrl+n", "ctrl+e", "f7", "right")
        await assert_snapshot(app, "steps")


async def test_randu_s_planes():
    async with running(Destination("generator", {"source": "randu"})) as app:
        await app.press("ctrl+t", "p")
        await assert_snapshot(app, "randu")


@pytest.mark.slow
async def test_a_fit():
    hours = dataset_of(column(DATA / "aircondit.csv", "hours"))
    async with running(Destination("fit", {"kind": "continuous"}, dataset=hours)) as app:
        await app.press("down")
        await assert_snapshot(app, "fit")


async def test_ascii():
    use_ascii(True)
    async with running(Destination("geometric")) as app:
        await app.press("tab", "up")
        assert app.text.isascii()
        await assert_snapshot(app, "ascii")
