"""The `plot` and `save` methods that every public result has."""

import os
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, ClassVar

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Plottable:
    """A result knows nothing of the charts above it, so `rvg_tui/__init__.py` supplies the functions."""

    plotter: ClassVar[Callable[..., "Axes"]]
    saver: ClassVar[Callable[..., None]]
    result_type: ClassVar[str]

    def __init_subclass__(cls, result_type: str) -> None:
        """`result_type` names the result's views in `charts/views.py`."""
        cls.result_type = result_type

    def plot(
        self, view: str | None = None, ax: "Axes | None" = None, *, pins: str | Sequence[str] = ()
    ) -> "Axes":
        """Draw one of this result's charts with Matplotlib.

        Parameters
        ----------
        view : str, optional
            A name that `--view` takes, such as "histogram", "cdf" or "qq". By default the result's first.
        ax : matplotlib.axes.Axes, optional
            Where to draw. By default a new figure, which `matplotlib.pyplot.show()` shows.
        pins : str or list of str, optional
            Up to three other distributions to lay over a histogram or a CDF, such as "normal(sd=2)".

        Returns
        -------
        matplotlib.axes.Axes
            The axes that were drawn on. `.figure.savefig("plot.png")` saves them.
        """
        return Plottable.plotter(self, view, ax, pins)

    def save(
        self, path: str | os.PathLike[str], view: str | None = None, *, pins: str | Sequence[str] = ()
    ) -> None:
        """Save this result as `-o` does: .md to hand in, with its figure beside it, or .png, .pdf or .json.

        `view` and `pins` are as for `plot`.
        """
        Plottable.saver(self, os.fspath(path), view, pins)
