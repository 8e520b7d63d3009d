import pytest
from textual.screen import Screen

from tests.support import quick_pilot


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def every_frame(monkeypatch):
    """As in a terminal, for the faults that only a frame on the way can cause."""
    monkeypatch.setattr(Screen, "_compositor_refresh", quick_pilot.paint_at_once)
