import pytest


@pytest.fixture
def small_figures(monkeypatch):
    """The same layout and the same glyphs, in a sixteenth of the pixels."""
    monkeypatch.setattr("rvg_tui.charts.figure._DOTS_PER_INCH", 50)
