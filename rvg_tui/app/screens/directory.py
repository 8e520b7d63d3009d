"""Which screen a destination leads to."""

from dataclasses import replace

from rvg_tui.app.destination import Destination
from rvg_tui.app.screens.base import Page
from rvg_tui.app.screens.data import DataScreen
from rvg_tui.app.screens.fit import FitScreen
from rvg_tui.app.screens.labs import ArrivalsLab, GeneratorLab, MeansLab
from rvg_tui.app.workbench.screen import Workbench

_LABS = {"generator": GeneratorLab, "arrivals": ArrivalsLab, "means": MeansLab}


def page_for(destination: Destination, remembered: dict[str, dict[str, str]]) -> Page:
    if not destination.texts and not destination.dataset:
        destination = replace(destination, texts=remembered.get(destination.name, {}))
    if destination.name == "fit":
        return FitScreen(destination) if destination.dataset else DataScreen(destination)
    return _LABS[destination.name](destination) if destination.name in _LABS else Workbench(destination)
