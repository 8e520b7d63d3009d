"""Random variate generation from textbook algorithms.

The names in `__all__` are the public interface. They load on first use, so that the app
and the commands start without paying for what they do not need.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from rvg_tui.basics.errors import InputError
from rvg_tui.basics.plottable import Plottable

if TYPE_CHECKING:
    from rvg_tui.api.fitting import fit
    from rvg_tui.api.labs import arrivals, generator, means
    from rvg_tui.api.probabilities import probability, quantile
    from rvg_tui.api.sampling import check, explain, repeat, report, sample, uniforms

__version__ = "1.2.1"
__all__ = [
    "InputError",
    "arrivals",
    "check",
    "explain",
    "fit",
    "generator",
    "means",
    "probability",
    "quantile",
    "repeat",
    "report",
    "sample",
    "uniforms",
]
_SUBJECTS = ("sampling", "probabilities", "fitting", "labs")


def _plot_result(*arguments: Any) -> Any:
    from rvg_tui.charts.drawing import plot_result

    return plot_result(*arguments)


def _save_result(result: Any, path: str, view: str | None, pins: Any) -> None:
    from rvg_tui.charts.drawing import read_pins, state_with_pins
    from rvg_tui.charts.saving import save_result

    save_result(path, result, view, state_with_pins(result, view, read_pins(pins)))


Plottable.plotter, Plottable.saver = _plot_result, _save_result


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module 'rvg_tui' has no attribute {name!r}")
    modules = (import_module(f"rvg_tui.api.{subject}") for subject in _SUBJECTS)
    return next(getattr(module, name) for module in modules if hasattr(module, name))


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
