"""The screen for each destination. Each is imported only when asked for, so the first opens sooner."""

from dataclasses import replace

from rvg_tui.app.destination import Destination
from rvg_tui.app.screens.page import Page
from rvg_tui.labs.index import LABS

# The command's default, three numbers, brings a warning about weights and hides that names work.
_STARTING_TEXTS = {"categorical": {"values": "red,green,blue"}}


def page_for(destination: Destination, remembered: dict[str, dict[str, str]]) -> Page:
    if not destination.texts and not destination.dataset:
        destination = replace(destination, texts=(_STARTING_TEXTS | remembered).get(destination.name, {}))
    if destination.name in LABS:
        from rvg_tui.app.lab_screen import LabScreen

        return LabScreen(destination)
    if destination.name != "fit":
        from rvg_tui.app.workbench.screen import Workbench

        return Workbench(destination)
    from rvg_tui.app.fit.data_screen import DataScreen
    from rvg_tui.app.fit.ranking_screen import RankingScreen

    return RankingScreen(destination) if destination.dataset else DataScreen(destination)
