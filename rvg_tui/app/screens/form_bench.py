from collections.abc import Sequence
from typing import Any

from rvg_tui.app.destination import Destination
from rvg_tui.app.screens.bench import Bench


class FormBench(Bench):
    def __init__(self, title: str, destination: Destination, specs: Any, views: Sequence[Any]) -> None:
        super().__init__(title, destination, views, specs)
