"""Printing or saving a page of results, or the same as JSON."""

from collections.abc import Callable, Sequence
from typing import Any

from rvg_tui.basics.errors import refusal
from rvg_tui.charts import pages
from rvg_tui.charts.colours import as_svg
from rvg_tui.charts.overlays import MOST_PINS
from rvg_tui.charts.picture import Picture
from rvg_tui.cli import terminal
from rvg_tui.distributions.catalogue import read_expression
from rvg_tui.distributions.model import Model
from rvg_tui.experiment.dataset import Dataset
from rvg_tui.experiment.report import Report
from rvg_tui.experiment.saved import save_document, save_report
from rvg_tui.files.write.saving import format_of, save_text

PAGE_FORMATS = ("json", "svg")
REPORT_FORMATS = ("json", "md", "svg")
_SAVED_WIDTH = 100


def check_name(output: str | None, formats: tuple[str, ...]) -> None:
    """Before the work, so that a slip in the name does not waste it."""
    if output is not None:
        format_of(output, formats)


def read_pins(texts: list[str] | None) -> list[Model]:
    if len(texts or ()) > MOST_PINS:
        raise refusal("pin", f"given at most {MOST_PINS} times", len(texts or ()))
    pins = [read_expression(text, "pin") for text in texts or ()]
    for pin in pins:
        if pin.shape or not pin.law.known:
            raise refusal("pin", "univariate, with a known exact distribution", pin.title)
    return list(pins)


def deliver_report(
    result: Report, cells: bool, output: str | None, as_json: bool, pins: Sequence[Model] = ()
) -> None:
    if output is not None and format_of(output, REPORT_FORMATS) != "svg":
        save_report(output, result)
        output = None
    deliver(result.to_dict, lambda width: pages.report_page(result, width, cells, pins), output, as_json)


def deliver(
    content: Callable[[], dict[str, Any]],
    page: Callable[[int], Picture],
    output: str | None,
    as_json: bool,
    dataset: Dataset | None = None,
) -> None:
    if output is not None and format_of(output, PAGE_FORMATS) == "svg":
        save_text(output, as_svg(page(_SAVED_WIDTH), _SAVED_WIDTH))
    elif output is not None:
        save_document(output, content(), dataset)
    if as_json:
        terminal.show_json(content())
    else:
        terminal.show(page(terminal.page_width()))
