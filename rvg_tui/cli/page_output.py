"""Printing or saving a result: its page, its figure, or its JSON."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from rvg_tui.charts.picture import PageRows
from rvg_tui.cli import terminal
from rvg_tui.distributions.model import Model


@dataclass(frozen=True)
class Output:
    """Made before the work, so that a slip in the file's or the view's name does not waste it.

    The views load only if one is wanted, since a command starts sooner without them.
    """

    result_type: str
    path: str | None
    view: str | None
    as_json: bool

    def __post_init__(self) -> None:
        if self.path is not None or self.view is not None:
            from rvg_tui.cli.view_output import check_names

            check_names(self.result_type, self.path, self.view)

    def deliver(self, result: Any, page: PageRows | None, pins: Sequence[Model] = ()) -> None:
        if page is None or self.path is not None or self.view is not None:
            from rvg_tui.cli.view_output import save_and_choose_page

            page = save_and_choose_page(result, page, self.path, self.view, pins)
        if self.as_json:
            terminal.show_json(result.to_dict())
        else:
            terminal.show(page(terminal.page_width()))
