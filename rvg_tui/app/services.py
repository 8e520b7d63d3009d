"""What screens and widgets may ask of the application, which they never import."""

from collections.abc import Awaitable
from typing import TYPE_CHECKING, Protocol, cast

from textual.dom import DOMNode

from rvg_tui.app.destination import Destination
from rvg_tui.app.jobs.worker import Worker
from rvg_tui.basics.ascii_fallback import transliterate
from rvg_tui.basics.errors import printable

if TYPE_CHECKING:
    from rvg_tui.charts.overlays import OverlayCurve


class Services(Protocol):
    worker: Worker
    # What each screen's form last held, by the screen's name.
    remembered: dict[str, dict[str, str]]
    # The curves that the user has pinned, which outlive a trip to the menu.
    pins: list["OverlayCurve"]
    # Whether the user has chosen to present, which holds from one screen to the next.
    presenting: bool
    # Errors that are our fault. They are shown as messages, so that nothing typed is lost.
    faults: list[Exception]

    def open(self, destination: Destination, from_menu: bool = False) -> Awaitable[None]:
        """Show a screen above the present one, or with `from_menu` in place of all but the menu."""


def services(node: DOMNode) -> Services:
    return cast(Services, node.app)


def record_fault(node: DOMNode, error: Exception) -> str:
    """Keep an error that is ours and not the user's, and return the message to show."""
    services(node).faults.append(error)
    return f"This failed, by a fault in rvg itself ({type(error).__name__}: {error})."


def show_notice(node: DOMNode, text: str, timeout: float | None = None) -> None:
    """A notice that may hold the user's own text, which is never read as markup."""
    node.app.notify(transliterate(printable(text)), markup=False, timeout=timeout)
