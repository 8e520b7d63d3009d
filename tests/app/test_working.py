"""Steps shows the table's steps at once, and the closed forms when they arrive."""

import threading

import pytest

from rvg_tui.experiment import closed_form
from tests.support.driving import Driver, opened_by, running


@pytest.mark.slow
async def test_keys_work_while_sympy_does_and_a_new_density_stops_it(monkeypatch):
    searches, release, run_solver = [], threading.Event(), closed_form.run_solver

    def held(problem, stop):
        searches.append(stop)
        release.wait(100)
        return run_solver(problem, stop)

    monkeypatch.setattr(closed_form, "_found", {})
    monkeypatch.setattr(closed_form, "run_solver", held)
    monkeypatch.setattr(Driver, "waits_for_working", False)
    line = 'custom pdf="2(1-x)" low=0 high=0.5 --uniforms 0.1,0.36 --view steps'
    async with running(opened_by(line)) as app:
        await app.until(lambda: searches)
        await app.press("right")
        assert "Variate 2 of 2" in app.words and "the table has" in app.words
        await app.fill(high="1")
        await app.until(lambda: len(searches) == 2)
        assert [stop.is_set() for stop in searches] == [True, False]
        release.set()
        await app.until(lambda: "F(x) = 2x - x^2" in app.words)
        assert "X = 1 - sqrt(1 - 0.3600) = 0.2000" in app.words and "the table has" not in app.words
        await app.fill(uniforms="0.75, 0.75")
        assert "X = 1 - sqrt(1 - 0.7500) = 0.5000" in app.words
    assert len(searches) == 2 and searches[1].is_set()
